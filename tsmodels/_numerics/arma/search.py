"""Finding the highest maximum of an ARMA likelihood.

With AR and MA terms together the likelihood has several maxima, most of them where
an AR and an MA root nearly cancel close to the unit circle. Each start is climbed
roughly by Levenberg-Marquardt, and the highest is then polished.
"""

import math
from typing import NamedTuple

import numpy as np

from tsmodels._numerics import polynomials
from tsmodels._numerics.arma import starts as arma_starts
from tsmodels._numerics.arma.climb_loops import Climber
from tsmodels._numerics.arma.problem import ArmaProblem, Orders

# Climbing stops when a step gains less than this in log-likelihood.
ROUGH, FINE = 2e-3, 1e-9
MAXITER = 500
_ROUGH_ITERATIONS = 20
_LEG = 50
# A start this far below a known summit, in log-likelihood, is not worth the climb.
_HOPELESS = 200.0
# A longer series is scouted on its last values, and only the summits see all of it.
_SCOUTING_WINDOW = 4_000


class Summit(NamedTuple):
    """Where a climb ended. A smaller `objective` is a higher likelihood."""

    objective: float
    coefs: np.ndarray
    converged: bool


def _climber(problem: ArmaProblem, fixed: np.ndarray) -> Climber:
    return Climber(problem.kernel, problem.nobs, fixed)


def _climb(
    climber: Climber, start: np.ndarray, tolerance: float, maxiter: int, ceiling: float = math.inf
) -> Summit:
    coefs = start.copy()
    return Summit(climber.climb(coefs, tolerance, maxiter, ceiling), coefs, climber.converged)


def _polish(climber: Climber, start: np.ndarray, maxiter: int) -> Summit:
    """Climb to the top, afresh if flipping a root or a stale curvature held it back."""
    summit = _climb(climber, start, FINE, min(maxiter, _LEG))
    for done in range(_LEG, maxiter, _LEG):
        if summit.converged:
            break
        summit = _climb(climber, summit.coefs, FINE, min(maxiter - done, _LEG))
    return summit


def _differ(first: np.ndarray, second: np.ndarray) -> bool:
    return max(map(abs, (first - second).tolist())) > 0.1


def _contenders(summits: list[Summit], nobs: int, margin: float) -> list[Summit]:
    """Up to three distinct summits within `margin` of the best log-likelihood."""
    if len(summits) == 1:
        return summits
    ranked = sorted(summits, key=lambda summit: summit.objective)
    kept, ceiling = ranked[:1], ranked[0].objective * math.exp(2 * margin / nobs)
    for summit in ranked[1:]:
        if summit.objective > ceiling or len(kept) == 3:
            break
        if all(_differ(summit.coefs, other.coefs) for other in kept):
            kept.append(summit)
    return kept


def _scout(problem: ArmaProblem, climber: Climber, fixed: np.ndarray) -> list[Summit]:
    """Climb roughly from every start."""
    window = max(_SCOUTING_WINDOW, 30 * problem.orders.period)
    if problem.nobs > 2 * window:
        part = ArmaProblem(
            problem.series[-window:], np.zeros((0, window)), problem.orders._replace(d=0, sd=0)
        )
        found = _scout(part, _climber(part, fixed), fixed)
        starts = [summit.coefs for summit in _contenders(found, window, 5.0)]
        # The window may be unlike the rest, which a first estimate from all would show.
        overall = arma_starts.first_estimate(problem.series, problem.orders)
        if climber.height(overall) < min(map(climber.height, starts)):
            starts = [overall, *(start for start in starts if _differ(start, overall))]
    else:
        starts = arma_starts.starts(problem.series, problem.orders, climber.height)
    if len(starts) == 1:
        return [Summit(0.0, starts[0], False)]
    summits = [_climb(climber, starts[0], ROUGH, _ROUGH_ITERATIONS)]
    ceiling = summits[0].objective * math.exp(2 * _HOPELESS / problem.nobs)
    return summits + [
        _climb(climber, start, ROUGH, _ROUGH_ITERATIONS, ceiling) for start in starts[1:]
    ]


def _may_be_trapped(orders: Orders, coefs: np.ndarray) -> bool:
    """Whether a pure MA, which has one start, ended on the unit circle, where maxima crowd."""
    if orders.p or orders.q < 2:
        return False
    partials = polynomials.to_partials(-coefs[: orders.q])
    return partials is None or max(map(abs, partials.tolist())) > 0.999


def nearest(problem: ArmaProblem, tolerance: float) -> Summit:
    """The summit above the first estimate alone, which is enough to rank orders."""
    size = sum(problem.orders.sizes)
    if not size:
        return Summit(0.0, polynomials.EMPTY, True)
    start = arma_starts.first_estimate(problem.series, problem.orders)
    return _climb(_climber(problem, np.array([math.nan] * size)), start, tolerance, 50)


def maximise(
    problem: ArmaProblem, fixed: np.ndarray, start: np.ndarray | None = None, maxiter: int = MAXITER
) -> Summit:
    """The ARMA coefficients of highest likelihood; `fixed` is NaN where free."""
    free = [math.isnan(value) for value in fixed.tolist()]
    if not any(free):
        return Summit(0.0, fixed, True)
    climber = _climber(problem, fixed)
    if start is None:
        found = _contenders(_scout(problem, climber, fixed), problem.nobs, 0.5)
        starts = [summit.coefs for summit in found]
    else:
        starts = [start]
    # Held values can make every other start non-stationary.
    if not all(free) and (start is None or not problem.kernel.place(np.where(free, start, fixed))):
        starts.append(arma_starts.stationary_around(fixed, problem.orders))
    summits = [_polish(climber, point, maxiter) for point in starts]
    if start is None and all(free) and _may_be_trapped(problem.orders, summits[0].coefs):
        summits.append(_polish(climber, np.zeros(len(fixed)), maxiter))
    return min(summits, key=lambda summit: summit.objective)
