"""Finding the highest maximum of an ARMA likelihood.

With AR and MA terms together the likelihood has several maxima, most of them where
an AR and an MA root nearly cancel close to the unit circle. Each start is climbed
roughly with MINPACK's Levenberg-Marquardt, and the highest is then polished.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize

from tsmodels._numerics import polynomials
from tsmodels._numerics.arma import starts as arma_starts
from tsmodels._numerics.arma.problem import ArmaProblem
from tsmodels._numerics.arma.surface_loops import Surface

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


class Climber:
    """Local maximisation over the coefficients where `fixed` is NaN.

    A wholly free AR polynomial is kept stationary through its partial
    autocorrelations. MA coefficients roam freely, since flipping a root across the
    unit circle leaves the exact likelihood unchanged: a maximum on the circle is then
    an ordinary interior one. The conditional likelihood lacks that symmetry, so
    its MA polynomials are mapped as well.
    """

    def __init__(self, problem: ArmaProblem, fixed: np.ndarray) -> None:
        self._problem, bounded_ma = problem, problem.conditional
        is_free = np.isnan(fixed)
        self._free = np.flatnonzero(is_free)
        blocks = problem.orders.blocks
        whole = [b.stop > b.start and bool(is_free[b].all()) for b in blocks]
        mapped = tuple(w and (i % 2 == 0 or bounded_ma) for i, w in enumerate(whole))
        self._mapped = [(blocks[i], (-1) ** i) for i in range(4) if mapped[i]]
        self._flippable = [blocks[i] for i in (1, 3) if whole[i] and not mapped[i]]
        self._units = np.ones(len(self._free))
        problem.coefs[:] = np.where(is_free, 0.0, fixed)
        rows = [(block.start, block.stop - block.start, sign) for block, sign in self._mapped]
        table = np.array(rows, dtype=np.intp).reshape(-1, 3)
        self._surface = Surface(problem.kernel, problem.nobs, self._free, table)

    def _encode(self, coefs: np.ndarray) -> np.ndarray:
        x = coefs.copy()
        for block, sign in self._mapped:
            partials = polynomials.to_partials(sign * coefs[block])
            if partials is None:
                inside = polynomials.shrink(sign * coefs[block], 0.98)
                partials = polynomials.to_partials(inside)
            x[block] = 0.0 if partials is None else np.arctanh(partials)
        return x[self._free]

    def height(self, coefs: np.ndarray) -> float:
        """The objective at `coefs`."""
        return float(self._surface.objective(self._encode(coefs)))

    def _summit(self, x: np.ndarray, objective: float, converged: bool) -> Summit:
        self._surface.move_to(x)
        coefs = self._problem.coefs.copy()
        for block in self._flippable:
            coefs[block], factor = polynomials.flip_inside(coefs[block])
            # Roots that were apart may be free to merge, and climb on, once flipped.
            converged = converged and factor < 1.001
        return Summit(objective, coefs, converged)

    def climb(self, start: np.ndarray, tolerance: float, maxiter: int) -> Summit:
        """Levenberg-Marquardt, until a step gains less than `tolerance`."""
        surface = self._surface
        surface.restart(maxiter)
        # Its full output would cost as much as a short climb. Without that, MINPACK warns
        # of its own limit on evaluations and of tolerances below rounding: none is in reach.
        x, _ = optimize.leastsq(
            surface.residuals,
            self._encode(start),
            Dfun=surface.jacobian,
            col_deriv=True,
            ftol=max(2 * tolerance / self._problem.nobs, 1e-15),
            xtol=1e-10,
            gtol=1e-15,
            maxfev=100 * (min(maxiter, MAXITER) + 1),
            factor=1.0,
            diag=self._units,
        )
        return self._summit(x, surface.objective(x), surface.budget >= 0)

    def polish(self, start: np.ndarray, maxiter: int) -> Summit:
        """Climb to the top, afresh if flipping a root or a stale curvature held it back."""
        summit = self.climb(start, FINE, min(maxiter, _LEG))
        for done in range(_LEG, maxiter, _LEG):
            if summit.converged:
                break
            summit = self.climb(summit.coefs, FINE, min(maxiter - done, _LEG))
        return summit


def _differ(first: np.ndarray, second: np.ndarray) -> bool:
    return bool(np.abs(first - second).max() > 0.1)


def _contenders(summits: list[Summit], nobs: int, margin: float) -> list[Summit]:
    """Up to three distinct summits within `margin` of the best log-likelihood."""
    ranked = sorted(summits, key=lambda summit: summit.objective)
    kept, ceiling = ranked[:1], ranked[0].objective * np.exp(2 * margin / nobs)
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
        found = _scout(part, Climber(part, fixed), fixed)
        starts = [summit.coefs for summit in _contenders(found, window, 5.0)]
        # The window may be unlike the rest, which a first estimate from all would show.
        overall = arma_starts.first_estimate(problem.series, problem.orders)
        if climber.height(overall) < min(map(climber.height, starts)):
            starts = [overall, *(start for start in starts if _differ(start, overall))]
    else:
        starts = arma_starts.starts(problem.series, problem.orders, climber.height)
    if len(starts) == 1:
        return [Summit(0.0, starts[0], False)]
    summits = [climber.climb(starts[0], ROUGH, _ROUGH_ITERATIONS)]
    ceiling = summits[0].objective * np.exp(2 * _HOPELESS / problem.nobs)
    return summits + [
        climber.climb(start, ROUGH, _ROUGH_ITERATIONS)
        for start in starts[1:]
        if climber.height(start) < ceiling
    ]


def nearest(problem: ArmaProblem, tolerance: float) -> Summit:
    """The summit above the first estimate alone, which is enough to rank orders."""
    size = sum(problem.orders.sizes)
    if not size:
        return Summit(0.0, polynomials.EMPTY, True)
    start = arma_starts.first_estimate(problem.series, problem.orders)
    return Climber(problem, np.full(size, np.nan)).climb(start, tolerance, 50)


def maximise(
    problem: ArmaProblem, fixed: np.ndarray, start: np.ndarray | None = None, maxiter: int = MAXITER
) -> Summit:
    """The ARMA coefficients of highest likelihood; `fixed` is NaN where free."""
    if not np.isnan(fixed).any():
        return Summit(0.0, fixed, True)
    climber = Climber(problem, fixed)
    if start is None:
        found = _contenders(_scout(problem, climber, fixed), problem.nobs, 0.5)
        starts = [summit.coefs for summit in found]
    else:
        starts = [start]
    summits = [climber.polish(point, maxiter) for point in starts]
    return min(summits, key=lambda summit: summit.objective)
