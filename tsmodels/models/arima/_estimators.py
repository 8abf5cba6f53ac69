"""The four estimators of an ARIMA model, and the information that goes with them."""

import math
from dataclasses import dataclass, field

import numpy as np

from tsmodels._errors import EstimationError, SpecificationError
from tsmodels._numerics import correlation, least_squares, polynomials
from tsmodels._numerics.arma import search as arma_search
from tsmodels._numerics.arma import starts as arma_starts
from tsmodels._numerics.arma import theory as arma_theory
from tsmodels._numerics.arma.problem import ArmaProblem, Orders
from tsmodels.base._estimate import Estimate, filled, with_free
from tsmodels.data import _design
from tsmodels.data._sample import Sample
from tsmodels.models._regression import without_fixed

_INEFFICIENT = (
    "The standard errors use the formulas of maximum likelihood, and understate those "
    "of this less efficient estimator. The log-likelihood is the exact one."
)
_CONDITIONAL = "The log-likelihood and residuals are the exact ones at these estimates."
_HELD = (
    "The {} coefficients are on a bound: this method keeps the model {}, so they are not "
    "the unconstrained least-squares ones, and their standard errors mean little."
)


@dataclass(eq=False)
class Spec:
    """The regression of `y` on `design`, whose columns have `labels`, with ARIMA errors."""

    y: np.ndarray
    design: np.ndarray
    labels: list[str]
    orders: Orders
    #: For error messages.
    name: str
    sample: Sample
    #: The data as `prepare` left it, which spares the standard errors from preparing it again.
    prepared: ArmaProblem | None = field(default=None, init=False)

    def coefs(self, params: np.ndarray) -> np.ndarray:
        """The ARMA coefficients among `params`."""
        return params[len(self.labels) : -1]


def needed_observations(orders: Orders, count: int) -> int:
    """The shortest series for `count` parameters, which must also span each seasonal lag."""
    if not any(orders.sizes):
        return orders.lost + max(count, 1)
    return orders.lost + max(count, max(orders.sp, orders.sq) * orders.period) + 1


def _all_free(fixed: np.ndarray) -> bool:
    return all(map(math.isnan, fixed.tolist()))  # for so few values, faster than NumPy


def prepare(spec: Spec, fixed: np.ndarray, conditional: bool = False) -> ArmaProblem:
    """The problem in the regressors that `fixed` leaves free, checked for collinearity."""
    held = fixed[: len(spec.labels)]
    is_usual = not conditional and _all_free(held)
    if is_usual and spec.prepared is not None:
        return spec.prepared.with_orders(spec.orders)
    design, y = (spec.design, spec.y) if is_usual else without_fixed(spec.design, spec.y, held)
    problem = ArmaProblem(y, design.T, spec.orders, conditional)
    dependent = [share < least_squares.NEGLIGIBLE for share in problem.remaining[:-1]]
    if any(dependent):
        labels = np.array(spec.labels)[np.isnan(held)].tolist()
        position = dependent.index(True)
        columns = problem.whitened.copy()
        if np.linalg.norm(columns[:, position]) < 1e-12 * np.nanmax(np.abs(design[:, position])):
            columns[:, position] = 0.0
        where = " after differencing" if spec.orders.lost else ""
        _design.refuse_collinear(columns, labels, position, where)
    if is_usual:
        spec.prepared = problem.at_rest()
    return problem


def is_exact(problem: ArmaProblem) -> bool:
    """Whether the regressors and differences leave nothing but rounding."""
    return problem.remaining[-1] < least_squares.NEGLIGIBLE


def _exact(spec: Spec, problem: ArmaProblem, fixed: np.ndarray) -> Estimate:
    if np.isnan(spec.coefs(fixed)).any():
        _design.refuse_exact(spec.name)
    factor = problem.whitened
    beta = np.linalg.solve(factor[:-1, :-1], factor[:-1, -1])
    sigma2 = _design.mean_square(factor[-1, -1:] / np.sqrt(problem.nobs), spec.y)
    return Estimate(np.append(with_free(fixed[:-1], beta), filled(fixed[-1:], np.array(sigma2))))


def _moments(problem: ArmaProblem) -> np.ndarray:
    orders = problem.orders
    if orders.sp or orders.sq:
        raise SpecificationError(
            "method='moments' has no seasonal AR or MA terms. Use 'mle', 'css' or "
            "'hannan_rissanen'."
        )
    white = problem.solve(np.zeros(orders.p + orders.q))
    acov = white.sigma2 * correlation.lagged_products(problem.series, orders.p + orders.q)
    phi, theta, sigma2 = arma_theory.match_moments(acov, orders.p, orders.q)
    return np.concatenate((white.beta, phi, theta, [sigma2]))


def _hannan_rissanen(problem: ArmaProblem) -> np.ndarray:
    orders = problem.orders
    coefs = arma_starts.hannan_rissanen(problem.series, orders)
    if coefs is None or any(polynomials.to_partials(coefs[b]) is None for b in orders.blocks[::2]):
        raise EstimationError(
            "The Hannan-Rissanen regression has no stationary solution for this sample: "
            "it needs enough rows, and AR roots outside the unit circle. Use method='mle'."
        )
    for block in orders.blocks[1::2]:
        coefs[block] = polynomials.flip_inside(coefs[block])[0]
    solution = problem.solve(coefs)
    return np.concatenate((solution.beta, coefs, [solution.sigma2]))


def _held(orders: Orders, coefs: np.ndarray) -> list[str]:
    """Notes on the polynomials that a conditional fit left against the unit circle."""
    factors, notes = orders.factors(coefs), []
    for part, kept, own in (
        ("AR", "stationary", factors[::2]),
        ("MA", "invertible", factors[1::2]),
    ):
        if any((np.abs(polynomials.inverse_roots(factor)) > 1 - 1e-5).any() for factor in own):
            notes.append(_HELD.format(part, kept))
    return notes


def at_summit(problem: ArmaProblem, summit: arma_search.Summit, fixed: np.ndarray) -> Estimate:
    """Complete the ARMA coefficients with the regression and sigma^2."""
    solution = problem.solve(summit.coefs, None if math.isnan(fixed[-1]) else fixed[-1])
    beta = solution.beta
    if len(beta) + len(summit.coefs) + 1 < len(fixed):
        beta = with_free(fixed[: -1 - len(summit.coefs)], beta)
    params = np.concatenate((beta, summit.coefs, [solution.sigma2]))
    if problem.conditional:
        return Estimate(
            params, summit.converged, notes=(_CONDITIONAL, *_held(problem.orders, summit.coefs))
        )
    return Estimate(params, summit.converged, solution.llf)


def estimate(
    spec: Spec,
    method: str,
    fixed: np.ndarray,
    start: np.ndarray | None,
    maxiter: int | None,
) -> Estimate:
    """Run the estimator `method`."""
    orders, held = spec.orders, spec.coefs(fixed)
    count = sum(map(math.isnan, fixed.tolist()))
    need = needed_observations(orders, count) if count else orders.lost + 1
    need += orders.ar_order * (method == "css")
    have = _design.count_observed(spec.y)
    if have < need:
        _design.require_observations(have, need, spec.name)
    if not count:
        return Estimate(fixed)
    problem = prepare(spec, fixed, conditional=method == "css")
    if is_exact(problem):
        return _exact(spec, problem, fixed)

    if method in ("moments", "hannan_rissanen"):
        if count < len(fixed):
            raise SpecificationError(
                f"method={method!r} cannot hold parameters fixed. Use 'mle' or 'css'."
            )
        spec.sample.complete(f"method={method!r}")
        params = _moments(problem) if method == "moments" else _hannan_rissanen(problem)
        return Estimate(params, notes=(_INEFFICIENT,) * bool(orders.ma_order))

    first = None
    if start is not None:
        first = filled(spec.coefs(start), arma_starts.first_estimate(problem.series, orders))
    summit = arma_search.maximise(problem, held, first, maxiter or arma_search.MAXITER)
    return at_summit(problem, summit, fixed)


def hessian(spec: Spec, params: np.ndarray, free: np.ndarray, conditional: bool) -> np.ndarray:
    """Second derivatives of the log-likelihood in the `free` parameters."""
    coefs, count = spec.coefs(params), len(spec.labels)
    problem = prepare(spec, np.where(free, np.nan, params), conditional)
    if is_exact(problem):
        return np.full((np.count_nonzero(free),) * 2, np.nan)
    beta = params[:count][free[:count]]
    result = problem.hessian(coefs, beta, params[-1], spec.coefs(free))
    if all(free.tolist()):
        return result
    kept = np.append(free[:count][free[:count]], free[count:])
    return result[np.ix_(kept, kept)]


def information(spec: Spec, params: np.ndarray, free: np.ndarray, nobs: int) -> np.ndarray:
    """The expected information: exact for the regression, asymptotic for the rest."""
    orders, coefs = spec.orders, spec.coefs(params)
    count = len(spec.labels)
    result = np.zeros((len(params),) * 2)
    result[count:-1, count:-1] = nobs * arma_theory.information(orders, coefs)
    result[-1, -1] = 0.5 * nobs / params[-1] ** 2
    slopes = free & (np.arange(len(params)) < count)
    if slopes.any():
        result[np.ix_(slopes, slopes)] = -hessian(spec, params, slopes, conditional=False)
    return result[np.ix_(free, free)]
