"""A regression with ARIMA errors, some of whose columns pass through 1 / delta(B).

Given the denominators it is an ordinary one, so they are found by climbing its profile
likelihood. Parameters here are the regression, the denominators, the ARMA terms and sigma2.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import optimize

from tsmodels._errors import DataError, EstimationError
from tsmodels._numerics import derivatives, polynomials
from tsmodels._numerics.arma import search as arma_search
from tsmodels._numerics.outliers.scan import Whitener
from tsmodels.base._estimate import Estimate, filled
from tsmodels.data import _design
from tsmodels.models.arima import _estimators as estimators
from tsmodels.terms._term import Filter

#: The largest partial autocorrelation of a denominator, which keeps it stable.
EDGE = 0.9999
_GRID = (-0.85, -0.5, -0.15, 0.15, 0.4, 0.6, 0.75, 0.87, 0.95, 0.99)
_STEP = 1e-6
_WORST = 1e100


class Denominators:
    """The `filters` of a design's columns, whose coefficients are stacked in `delta`."""

    def __init__(self, filters: Sequence[tuple[slice, Filter]], first: int) -> None:
        self.labels = [label for _, rule in filters for label in rule.labels]
        self.parts: list[tuple[slice, Filter, slice]] = []
        done = 0
        for block, rule in filters:
            columns = slice(first + block.start, first + block.stop)
            self.parts.append((columns, rule, slice(done, done + len(rule.labels))))
            done += len(rule.labels)

    def partials(self, delta: np.ndarray) -> np.ndarray:
        """The partial autocorrelations of each denominator, which must be stable."""
        result = np.empty(len(delta))
        for _, rule, own in self.parts:
            partials = polynomials.to_partials(delta[own])
            if partials is None:
                raise EstimationError(
                    f"The effect never settles at these values of {', '.join(rule.labels)}. Use "
                    "stable ones, such as a single value between -1 and 1."
                )
            result[own] = partials
        return result

    def apply(self, design: np.ndarray, delta: np.ndarray) -> np.ndarray:
        """`design`, from the sample's first row, with its columns filtered."""
        self.partials(delta)
        return self._filtered(design, delta)

    def _filtered(self, design: np.ndarray, delta: np.ndarray) -> np.ndarray:
        design = design.copy()
        for columns, rule, own in self.parts:
            design[:, columns] = rule.apply(design[:, columns], delta[own])
        return design

    def steps(self, delta: np.ndarray) -> np.ndarray:
        """Difference steps, shorter for a denominator near the edge."""
        room = 1 - np.abs(self.partials(delta))
        return np.concatenate([[1e-3 * room[own].min()] * len(room[own]) for *_, own in self.parts])

    def linearised(
        self, spec: estimators.Spec, params: np.ndarray
    ) -> tuple[estimators.Spec, np.ndarray]:
        """The ordinary regression with the same residuals and slopes, and its parameters.

        It has a column for each denominator coefficient, with a coefficient of zero.
        """
        own = slice(len(spec.labels), len(spec.labels) + len(self.labels))
        beta, delta = params[: own.start], params[own]
        moves = np.diag(0.1 * self.steps(delta))
        slopes = derivatives.jacobian(lambda x: self._filtered(spec.design, x) @ beta, delta, moves)
        design = np.hstack((self._filtered(spec.design, delta), slopes))
        centred = params.copy()
        centred[own] = 0.0
        return replace(spec, design=design, labels=[*spec.labels, *self.labels]), centred


def hessian(
    spec: estimators.Spec, filters: Denominators, params: np.ndarray, free: np.ndarray
) -> np.ndarray:
    """Second derivatives of the exact log-likelihood in the `free` parameters."""
    linear, centred = filters.linearised(spec, params)
    try:
        result = estimators.hessian(linear, centred, free, conditional=False)
    except DataError:  # a denominator has no effect, as when its numerator is zero
        return np.full((np.count_nonzero(free),) * 2, np.nan)

    # What linearising leaves out is the mean's curvature, weighted by the residuals.
    count, resid = len(spec.labels), spec.y - linear.design @ centred[: len(linear.labels)]
    beta, delta = params[:count], params[count : len(linear.labels)]
    whitener = Whitener(spec.orders, linear.coefs(centred), ~np.isnan(resid))
    weights = next(whitener.products(whitener.whiten(np.nan_to_num(resid)[None]), np.zeros(1)))[0]
    inputs = np.nan_to_num(spec.design)

    def scores(x: np.ndarray) -> np.ndarray:
        change = filters.apply(inputs, x) - np.nan_to_num(linear.design[:, :count])
        by_column = weights @ change / params[-1]
        return np.append(by_column @ beta, by_column)

    _, slopes, curvature = derivatives.expansion(scores, delta, np.diag(filters.steps(delta)))
    extra, own = np.zeros((len(params),) * 2), slice(count, len(linear.labels))
    extra[own, own] = curvature
    extra[own, :count] = slopes[:, 1:]
    extra[:count, own] = slopes[:, 1:].T
    return result + extra[np.ix_(free, free)]


class _Profile:
    """The likelihood in the free denominator coefficients, at its best in all the others.

    A wholly free denominator moves by its partial autocorrelations, which keeps it stable.
    """

    def __init__(self, spec: estimators.Spec, filters: Denominators, fixed: np.ndarray) -> None:
        self._spec, self._filters = spec, filters
        self.own = np.arange(len(filters.labels)) + len(spec.labels)
        self.held, self.others = fixed[self.own], np.delete(fixed, self.own)
        self.free = np.isnan(self.held)
        self._mapped = [own for *_, own in filters.parts if self.free[own].all()]
        self.is_boxed = sum(own.stop - own.start for own in self._mapped) == self.free.sum()
        self.coefs: np.ndarray | None = None

    def delta(self, x: np.ndarray) -> np.ndarray:
        delta = self.held.copy()
        delta[self.free] = x
        for own in self._mapped:
            delta[own] = polynomials.from_partials(delta[own])
        return delta

    def point(self, delta: np.ndarray) -> np.ndarray:
        x = filled(self.held, np.nan_to_num(delta))
        for own in self._mapped:
            x[own] = self._filters.partials(x)[own]
        return x[self.free]

    def spec(self, x: np.ndarray) -> estimators.Spec:
        return replace(self._spec, design=self._filters.apply(self._spec.design, self.delta(x)))

    def loss(self, x: np.ndarray, climb: bool = True) -> float:
        """The negative log-likelihood; without `climb`, at the last ARMA coefficients."""
        try:
            spec = self.spec(x)
            problem = estimators.prepare(spec, self.others)
            if climb or self.coefs is None:
                self.coefs = arma_search.maximise(problem, spec.coefs(self.others)).coefs
            return -problem.solve(self.coefs).llf
        except (DataError, EstimationError):  # unstable, or collinear at just these values
            return _WORST

    def with_slopes(self, x: np.ndarray) -> tuple[float, np.ndarray]:
        """At their best, the ARMA coefficients can be held while taking differences."""
        loss, moves = self.loss(x), _STEP * np.eye(len(x))
        changes = [self.loss(x + move, False) - self.loss(x - move, False) for move in moves]
        return loss, np.array(changes) / (2 * _STEP)

    def scout(self) -> np.ndarray:
        """The best point of a grid, taken one coordinate at a time."""
        x = np.zeros(np.count_nonzero(self.free))
        grid = _GRID if self.is_boxed else np.linspace(-1.9, 1.9, 20)
        for k in [*range(len(x))] * min(len(x), 2):
            points = np.where(np.arange(len(x)) == k, np.array(grid)[:, None], x)
            x = min(points, key=self.loss)
        return x


def estimate(
    spec: estimators.Spec,
    filters: Denominators,
    fixed: np.ndarray,
    start: np.ndarray | None,
    maxiter: int | None,
) -> Estimate:
    """Exact maximum likelihood."""
    profile, converged = _Profile(spec, filters, fixed), True
    x = np.zeros(0)
    if profile.free.any():
        need = estimators.needed_observations(spec.orders, int(np.isnan(fixed).sum()))
        _design.require_observations(_design.count_observed(spec.y), need, spec.name)
        given = start is not None and not np.isnan(start[profile.own]).all()
        x = profile.point(start[profile.own]) if start is not None and given else profile.scout()
        limit = maxiter or arma_search.MAXITER
        if profile.is_boxed:
            options = {"maxiter": limit, "ftol": 1e-14, "gtol": 1e-5}
            bounds = [(-EDGE, EDGE)] * len(x)
            found = optimize.minimize(
                profile.with_slopes, x, method="L-BFGS-B", jac=True, bounds=bounds, options=options
            )
        else:
            options = {"maxiter": limit, "xatol": 1e-7, "fatol": 1e-9}
            found = optimize.minimize(profile.loss, x, method="Nelder-Mead", options=options)
        x, converged = found.x, found.nit < limit and math.isfinite(found.fun)
    first = None if start is None else np.delete(start, profile.own)
    rest = estimators.estimate(profile.spec(x), "mle", profile.others, first, maxiter)
    params = np.insert(rest.params, len(spec.labels), profile.delta(x))
    return replace(rest, params=params, converged=rest.converged and converged)
