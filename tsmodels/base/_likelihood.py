"""The one path from `fit()` to Results, with estimators that need only a likelihood."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks, _versions
from tsmodels._errors import ConvergenceWarning, EstimationError, SpecificationError, warn
from tsmodels._numerics import covariance, derivatives, optimisation
from tsmodels._numerics.least_squares import Matrix
from tsmodels._types import Params
from tsmodels.base import _estimate, _hooks, _power, _rule, _starts
from tsmodels.base._estimate import (
    LEAST_SQUARES_COVS,
    LIKELIHOOD_COVS,
    METHODS,
    Estimate,
    with_free,
)
from tsmodels.base._fit import fit_of, likelihood_rows
from tsmodels.base._model import Model
from tsmodels.base._results import Results
from tsmodels.data import _boxcox, _design
from tsmodels.process._paths import frozen


def _checked(model: "LikelihoodModel", found: Any) -> Estimate:
    """What `estimate` returned, as an Estimate whose ``llf`` can be trusted."""
    if not isinstance(found, Estimate):
        found = Estimate(found)
    if not _hooks.overridden(model, LikelihoodModel, ["estimate"]):
        return found
    labels = model.param_labels
    expected = f"an Estimate or a value for each of {', '.join(labels)}"
    params = _hooks.shaped(found.params, (len(labels),), "estimate", expected)
    # An override may have changed the parameters and kept its parent's likelihood.
    has_likelihood = _hooks.overridden(model, Model, ("loglikeobs", "one_step"))
    return replace(found, params=params, llf=None if has_likelihood else found.llf)


@_checks.public
class LikelihoodModel(Model):
    """A model fitted by maximum likelihood. The arguments are those of `Model`.

    A subclass gives `param_names`, `start_params` and `loglikeobs`, and gets estimates,
    standard errors and a summary. `one_step`, `forecast_moments` and `simulate_paths`
    add residuals, forecasts and simulation, and `estimate` replaces the estimator.

    Attributes
    ----------
    param_names : sequence of str
    start_params : sequence of float
        Either may be a property. `start_params` may also be a sequence of starts.
    bounds : dict
        Labels mapped to ``(low, high)``, with None for no bound.
    methods : tuple of str
        What ``fit(method=...)`` allows, the default first.
    """

    start_params: Any = None
    bounds: ClassVar[Mapping[str, tuple[float | None, float | None]]] = MappingProxyType({})
    methods: ClassVar[tuple[str, ...]] = ("mle",)

    def fit(
        self,
        method: str | None = None,
        *,
        cov_type: str | None = None,
        cov_kwds: Mapping[str, int] | None = None,
        fixed: Mapping[str, float] | None = None,
        start_params: Params | Sequence[Params] | None = None,
        maxiter: int | None = None,
    ) -> Results:
        """Estimate the model.

        Parameters
        ----------
        method : str, optional
            One of the class's ``methods``; by default the first.
        cov_type : str, optional
            For a likelihood fit ``"oim"`` (default), ``"opg"``, ``"robust"``, or for ARMA
            ``"asymptotic"``. For least squares ``"nonrobust"`` (default), ``"HC0"`` or
            ``"HAC"``.
        cov_kwds : dict, optional
            ``{"maxlags": lags}`` sets the bandwidth of ``"HAC"``.
        fixed : dict, optional
            Parameters to hold at given values, by label.
        start_params : sequence or dict, optional
            Where an iterative fit starts, or a list of such. It climbs from there alone.
        maxiter : int, optional
            The most iterations of an iterative fit.

        Returns
        -------
        Results
        """
        method = self.methods[0] if method is None else method
        allowed = self._allowed_covs(_checks.choice(method, "method", self.methods))
        cov_type = allowed[0] if cov_type is None else cov_type
        _checks.choice(cov_type, f"cov_type for method={method!r}", allowed)
        options: dict[str, Any] = {"method": method, "cov_type": cov_type}
        if (maxlags := _estimate.read_maxlags(cov_type, cov_kwds)) is not None:
            options["cov_kwds"] = {"maxlags": maxlags}
        iterates = method not in METHODS or METHODS[method].iterates
        if not iterates and (start_params is not None or maxiter is not None):
            raise SpecificationError(
                f"method={method!r} does not iterate. Leave start_params and maxiter out."
            )
        if maxiter is not None:
            options["maxiter"] = maxiter = _checks.integer(maxiter, "maxiter", 1)
        held = _estimate.by_label(fixed, self.param_labels, "fixed")
        if fixed is not None:
            options["fixed"] = self._recorded(held, "fixed")
        starts: list[Any] = [None]
        if start_params is not None:
            starts = _estimate.read_starts(start_params, self.param_labels)
            recorded = [self._recorded(start, "start_params") for start in starts]
            options["start_params"] = recorded if len(recorded) > 1 else recorded[0]
        _versions.warn_once_if_interpreted()

        def run(model: "LikelihoodModel") -> Estimate:
            found = [model.estimate(method, held.copy(), start, maxiter) for start in starts]
            return _starts.highest(model, [_checked(model, estimate) for estimate in found])

        profiled = self.transform == _boxcox.ESTIMATED and self._setup.transform.power is None
        estimate = _power.estimate_power(self, run) if profiled else run(self)
        res = self.results_class(self, estimate, options)
        if _design.is_line(self.endog) and np.isnan(held).any() and fit_of(res).is_exact is False:
            _design.refuse_exact(self.describe())  # rather than forecast a turn that is not there
        if not estimate.converged:
            warn(
                f"The fit of {self.describe()} did not converge, so the estimates may not "
                "be optimal. Raise maxiter, give start_params, or simplify the model.",
                ConvergenceWarning,
            )
        return res

    def _recorded(self, values: np.ndarray, name: str) -> dict[str, float]:
        _estimate.require_within(values, self.param_bounds, self.param_labels, name)
        pairs = zip(self.param_labels, values.tolist(), strict=True)
        return {label: value for label, value in pairs if not np.isnan(value)}

    def _allowed_covs(self, method: str) -> tuple[str, ...]:
        allowed = self.cov_types(method)
        if "loglikeobs" in _hooks.broken_assumptions(self, "fast_estimate"):
            return tuple(dict.fromkeys((*LIKELIHOOD_COVS, *allowed)))  # it is not least squares
        return allowed

    def param_limits(self) -> Mapping[str, tuple[float | None, float | None]]:
        """Hook: bounds that the model itself needs, which a subclass's `bounds` cannot lift."""
        return {}

    @cached_property
    def param_bounds(self) -> np.ndarray:
        """`bounds` and `param_limits` together, as a row of lower and a row of upper ones."""
        given = _estimate.read_bounds(self.bounds, self.param_labels)
        own = _estimate.read_bounds(self.param_limits(), self.param_labels)
        return frozen(np.array([np.maximum(own[0], given[0]), np.minimum(own[1], given[1])]))

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Those at one of `param_bounds`."""
        bounds = self.param_bounds
        return (np.isfinite(bounds) & (np.abs(params - bounds) <= 1e-9 * np.abs(bounds))).any(0)

    def _require_finite_start(self, terms: np.ndarray, hook: str) -> None:
        if np.isfinite(terms).all():
            return
        if hook == "loglikeobs" and _hooks.overridden(self, Model, ["loglikeobs"]):
            self._setup.sample.complete(f"{type(self).__name__}.loglikeobs")
        raise SpecificationError(
            f"{hook} is not finite at the starting values. Choose start_params at which "
            "it is, with variances above zero, and keep parameters valid with bounds."
        )

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Hook: the covariance types that suit `method`, the default first."""
        return LIKELIHOOD_COVS

    def loglike(self, params: Params) -> float:
        """The log-likelihood at `params`, on the model's scale."""
        return float(np.sum(self.loglikeobs(np.asarray(params, dtype=float))))

    def estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Hook: the estimator. By default it maximises the sum of `loglikeobs`.

        `fixed` is NaN for each parameter to be estimated, and `start` is None or NaN
        where the caller gave no value. Return an `Estimate`, or just the parameters.
        """
        return _rule.estimate(self, method, fixed, start, maxiter)

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate | None:
        """Hook: an estimator that knows the class's own `assumed_hooks`, or None.

        It need not heed `bounds`. Where a subclass's hooks or bounds make its answer
        wrong, `estimate` only starts from it.
        """
        return None

    def maximise(self, fixed: np.ndarray, start: np.ndarray, maxiter: int | None) -> Estimate:
        """Hook: climb `loglikeobs` from `start`, a value for every parameter, within bounds."""
        free, params = np.isnan(fixed), np.where(np.isnan(fixed), start, fixed)
        first = self.loglikeobs(params.copy())
        if np.ndim(first) != 1 or not 0 < len(first) <= len(self.endog):
            _design.require_observations(len(self.endog), free.sum() + 1, self.describe())
            raise SpecificationError(
                "loglikeobs must return a flat array with a term for each observation, "
                f"not their sum; it returned shape {np.shape(first)} for "
                f"{len(self.endog)} observations."
            )
        observed = _design.count_observed(self.endog)
        need = max(observed - len(first), 0) + int(free.sum()) + 1
        _design.require_observations(observed, need, self.describe())
        if free.any() and _design.is_constant(self.endog):
            _design.refuse_exact(self.describe())
        self._require_finite_start(np.asarray(first), "loglikeobs")
        if not free.any():
            return Estimate(params)
        terms = self._terms(params, free)
        found = optimisation.maximise(terms, params[free], self.param_bounds[:, free], maxiter)
        return Estimate(with_free(fixed, found.x), found.converged)

    def _terms(self, params: np.ndarray, free: np.ndarray) -> derivatives.Function:
        """`loglikeobs` as a function of the free parameters; NaN where inadmissible."""
        fixed, (low, high) = np.where(free, np.nan, params), self.param_bounds[:, free]
        invalid = np.full(len(self.loglikeobs(params.copy())), np.nan)

        def terms(x: np.ndarray) -> np.ndarray:
            if not ((low <= x) & (x <= high)).all():
                return invalid
            try:
                values = np.asarray(self.loglikeobs(with_free(fixed, x)), dtype=float)
            except EstimationError:
                return invalid
            return values if len(values) == len(invalid) else invalid

        return terms

    def score_obs(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Hook: derivatives of `loglikeobs`, a column for each `free` parameter."""
        terms, x = self._terms(params, free), params[free]
        moves = np.diag(1e-4 * derivatives.natural_scales(terms, x))
        return derivatives.jacobian(terms, x, moves)

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Hook: second derivatives of the log-likelihood in the `free` parameters."""
        terms, x = self._terms(params, free), params[free]
        steps = 2e-3 * derivatives.natural_scales(terms, x)
        # At a bound the differences are centred just inside it.
        low, high = self.param_bounds[:, free]
        steps = np.minimum(steps, 0.2 * (high - low))
        x = np.clip(x, low + 1.5 * steps, high - 1.5 * steps)
        origin = terms(x)

        def total(point: np.ndarray) -> np.ndarray:
            return (terms(point) - origin).sum(keepdims=True)

        return derivatives.expansion(total, x, np.diag(steps))[2]

    def _own_jacobian(self, params: np.ndarray, free: np.ndarray) -> Matrix | None:
        """A built-in class's `mean_jacobian`, made in blocks if it is large; or None."""
        return None

    def mean_jacobian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Hook: derivatives of the `one_step` means, for least-squares covariances."""
        if (own := self._own_jacobian(params, free)) is not None:
            return np.asarray(own)
        fixed, used = np.where(free, np.nan, params), likelihood_rows(self, params)
        deviation = np.sqrt(_hooks.one_step(self, params)[1][used])

        def terms(x: np.ndarray) -> np.ndarray:
            try:
                return _hooks.one_step(self, with_free(fixed, x))[0][used] / deviation
            except EstimationError:
                return np.nan * deviation

        moves = np.diag(1e-3 * derivatives.natural_scales(terms, params[free]))
        result = np.zeros((len(used), len(moves)))
        result[used] = deviation[:, None] * derivatives.jacobian(terms, params[free], moves)
        return result

    def covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray:
        """Hook: the covariance of ``params[free]``, given the `options` of the fit."""
        result = self._covariance(params, free, options)
        if np.count_nonzero(np.isnan(result)):
            # Estimates on a boundary may spoil it. That of the others is then given those.
            inner = free & ~self.on_boundary(params)
            if inner.any() and not inner[free].all():
                result[np.ix_(inner[free], inner[free])] = self._covariance(params, inner, options)
        return result

    def fast_covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray | None:
        """Hook: `covariance` by a route that knows the class's `assumed_hooks`, or None."""
        return None

    def _covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray:
        if (found := self.fast_covariance(params, free, options)) is not None:
            return found
        cov_type = options.get("cov_type", "oim")
        if cov_type in LEAST_SQUARES_COVS:
            lags = options.get("cov_kwds", {}).get("maxlags")
            return self._least_squares_cov(params, free, cov_type, lags)
        if cov_type == "oim":
            return covariance.invert_information(-self.hessian(params, free))
        scores = self.score_obs(params, free)
        if cov_type == "opg":
            return covariance.invert_information(scores.T @ scores)
        bread = scores @ covariance.invert_information(-self.hessian(params, free))
        return bread.T @ bread

    def _least_squares_cov(
        self, params: np.ndarray, free: np.ndarray, cov_type: str, lags: int | None
    ) -> np.ndarray:
        is_variance = np.array([label in self.variance_names for label in self.param_labels])
        used, slopes = likelihood_rows(self, params), free & ~is_variance
        mean, variance = _hooks.one_step(self, params)
        result = np.zeros((len(params),) * 2)
        if slopes.any():
            weights, first = np.where(used, 1 / np.sqrt(variance), 0.0), np.argmax(used)
            changed = _hooks.overridden(self, LikelihoodModel, ["mean_jacobian"])
            design = None if changed else self._own_jacobian(params, slopes)
            if design is None:
                design = self.mean_jacobian(params, slopes)
            jacobian = covariance.weighted(design, weights)[first:]
            resid = np.where(used, (self.endog - mean) * weights, 0.0)[first:]
            result[np.ix_(slopes, slopes)] = covariance.least_squares_cov(
                jacobian, resid, cov_type, lags
            )
        for k in np.flatnonzero(free & is_variance):
            doubled = np.where(np.arange(len(params)) == k, 2 * params, params)
            governed = np.count_nonzero((_hooks.one_step(self, doubled)[1] != variance)[used])
            result[k, k] = 2 * params[k] ** 2 / np.float64(governed)
        return result[np.ix_(free, free)]
