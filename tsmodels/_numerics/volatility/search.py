"""The search for the highest maximum of a volatility likelihood.

Clear clusters of volatility give one summit, which three climbs confirm. Faint ones give
several, and an outlier gives many, so those get more climbs.
"""

import math
from typing import NamedTuple

import numpy as np

from tsmodels._numerics.optimisation import Optimum
from tsmodels._numerics.volatility import starts
from tsmodels._numerics.volatility.ascent_loops import Ascent
from tsmodels._numerics.volatility.likelihood import MAX_PERSISTENCE
from tsmodels._numerics.volatility.variance_loops import Recursion

MAXITER = 500
# Summits are compared after climbs to this tolerance, of at most so many steps.
_ROUGH, _ROUGH_STEPS = 1e-5, 100
# A climb that levels off this far below a known summit is given up.
_HOPELESS = 20.0
# A fit has converged if a fresh step promises no more than this.
_LEVEL = 1e-4
# Clusters are clear if they raise the log-likelihood by this much over a constant variance.
_CLEAR = 40.0
# An outlier has this share of the squared standardised errors.
_OUTLIER = 0.05


class Summit(NamedTuple):
    """Where a climb ended. `x` is in the climb's own coordinates."""

    llf: float
    x: np.ndarray
    #: False for a spike of EGARCH's likelihood, where the recursion never forgets its start.
    sound: bool = True


class Climber:
    """An `Ascent` with its constraints, and the change to and from its coordinates."""

    def __init__(self, points: starts.Starts, free: np.ndarray) -> None:
        self.points, self.problem = points, points.problem
        problem = self.problem
        self.recursion = Recursion(problem, True)
        self.recursion.inverse_nu = True
        self.last = len(self.recursion.state) - 1
        self.lost = False
        self.ar, self.nu = problem.groups[2], problem.edges[-2]
        self.as_intercept = problem.edges[1] == 1 and free[0] and self.ar.stop > self.ar.start
        self.as_intercept &= bool(np.isinf(points.box[:, 0]).all())
        if self.as_intercept:
            self.recursion.anchor = points.base[0]
        box = points.box.copy()
        box[:, self.nu : self.nu + 1] = 1 / box[::-1, self.nu : self.nu + 1]
        self.rows, self.floors = self._constraints(box, free)
        self.ascent = Ascent(self.recursion, np.flatnonzero(free), box, self.rows, self.floors)
        parts = problem.split(free)
        # With a skew, the share of gamma in the persistence moves with the shape.
        self.curved = points.stationary and len(parts.shape) > 1 and len(parts.gamma) > 0
        self.curved &= not problem.logarithmic

    def _constraints(self, box: np.ndarray, free: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Rows and floors. The last row is the persistence's, if that is limited."""
        unit = np.eye(self.problem.size)
        parts = self.problem.split(unit)
        rows, floors = [unit[free], -unit[free]], [box[0, free], -box[1, free]]
        if len(parts.ma) > 1:  # no MA root passes 1 or -1
            signs = (-1.0) ** np.arange(1, len(parts.ma) + 1)
            rows.append(np.array([parts.ma.sum(axis=0), signs @ parts.ma]))
            floors.append(np.full(2, -1.0))
        if len(parts.gamma) and not self.problem.logarithmic:
            rows.append(parts.alpha + parts.gamma)
            floors.append(np.zeros(len(parts.gamma)))
        if self.problem.logarithmic and self.problem.split(free).alpha.all():
            rows.append(-self.problem.feedback(unit)[None])
            floors.append(np.array([-1.0]))
        if self.points.stationary:
            row = parts.beta.sum(axis=0)
            if not self.problem.logarithmic:
                row += parts.alpha.sum(axis=0) + 0.5 * parts.gamma.sum(axis=0)
            rows.append(-row[None])
            floors.append(np.array([-MAX_PERSISTENCE]))
        stacked = np.concatenate(floors)
        finite = np.isfinite(stacked)
        return np.concatenate(rows)[finite], stacked[finite]

    def inward(self, params: np.ndarray) -> np.ndarray:
        """The climb's coordinates of `params`."""
        x = params.copy()
        if self.nu < len(x):
            x[self.nu] = 1 / x[self.nu]
        if self.as_intercept:
            x[0] = (x[0] - self.recursion.anchor) * (1 - x[self.ar].sum())
        return x

    def outward(self, x: np.ndarray) -> np.ndarray:
        """The parameters at `x`."""
        params = np.array(x)
        if self.nu < len(x):
            params[self.nu] = 1 / x[self.nu]
        if self.as_intercept:
            params[0] = self.recursion.anchor + params[0] / (1 - params[self.ar].sum())
        coefs = params[self.problem.edges[5] : self.nu]
        coefs[np.abs(coefs) < 1e-13] = 0.0  # rounding, where two constraints meet
        return self.points.admissible(params) + 0.0  # which is never -0

    def _flatten(self, x: np.ndarray) -> None:
        """Replace a curved limit on the persistence by its tangent at `x`."""
        nu, row = 1 / x[self.nu], self.problem.split(self.rows[-1])
        share, by_nu, by_skew = self.problem.expected_news(nu, x[-1])
        row.gamma[:] = -share
        row.shape[:] = -self.problem.split(x).gamma.sum() * np.array([-nu * nu * by_nu, by_skew])
        self.floors[-1] = row.shape @ x[self.nu :] - MAX_PERSISTENCE

    def _ascend(self, tolerance: float, steps: int, known: list[Summit]) -> None:
        ascent = self.ascent
        while ascent.gain > tolerance and ascent.iterations < steps and ascent.advance():
            if ascent.gain < 0.5:
                for summit in known:
                    behind = summit.llf - ascent.value
                    hopeless = behind > _HOPELESS and summit.sound and ascent.gain < 0.1
                    if hopeless or (behind > 0 and ascent.distance(summit.x) < 0.05):
                        self.merged, self.lost = True, self.lost or hopeless
                        return

    def _forgets(self, x: np.ndarray) -> bool:
        """Whether a nudge to EGARCH's presample has stayed small by the end of the sample."""
        recursion = self.recursion
        recursion.evaluate(x)
        last, recursion.presample = recursion.state[self.last], recursion.mean_square * (1 + 1e-7)
        recursion.evaluate(x)
        recursion.presample = math.nan
        return abs(recursion.state[self.last] - last) < 3e-7

    def climb(self, x: np.ndarray, tolerance: float, steps: int, known: list[Summit]) -> Summit:
        """Climb from `x` until a step promises less than `tolerance`.

        If it is bound for one of the `known` summits, it stops early and sets `merged`.
        """
        self.merged = False
        for _ in range(10):
            if self.curved:
                self._flatten(x)
            if not self.ascent.begin(x):
                return Summit(-math.inf, x, False)
            before = self.ascent.value
            self._ascend(tolerance, steps, known)
            x = np.array(self.ascent.x)
            if self.merged or not self.curved:
                sound = self.merged or not self.problem.logarithmic or self._forgets(x)
                return Summit(self.ascent.value, x, sound)
            loose = self.rows[-1] @ x > self.floors[-1] + 1e-6
            params = self.outward(x)
            x = self.inward(params)
            if loose and self.problem.decay(params).sum() < MAX_PERSISTENCE - 1e-6:
                break
            if self.ascent.value - before <= tolerance or self.ascent.iterations >= steps:
                break
        return Summit(self.recursion.evaluate(x), x)

    def finish(self, x: np.ndarray, steps: int) -> tuple[Summit, bool]:
        """Climb afresh until that gains nothing; and whether the `steps` were enough."""
        summit = Summit(-math.inf, x)
        while steps > 0:
            before, summit = summit.llf, self.climb(summit.x, 1e-10, steps, [])
            steps -= max(self.ascent.iterations, 1)
            if not summit.llf > before + 1e-7:
                return summit, True
        return summit, False

    def survey(self, summit: Summit) -> tuple[bool, bool]:
        """Whether the clusters of volatility are clear, and whether an outlier remains."""
        recursion, used = self.recursion, self.problem.padded[2] > 0
        recursion.evaluate(summit.x)
        state, squares = np.asarray(recursion.state)[used], np.asarray(recursion.e)[used] ** 2
        squares /= np.exp(state) if self.problem.logarithmic else state
        flat = summit.x.copy()
        parts = self.problem.split(flat)
        parts.alpha[:] = parts.gamma[:] = parts.beta[:] = 0.0
        # Under heavy tails the best constant variance is nearer the typical one than the mean.
        levels = [recursion.mean_square]
        if len(parts.shape):
            nu = 1 / parts.shape[0]
            levels.append(self.points.typical * (nu - 0.8) / (nu - 2))
        best = -math.inf
        for level in np.log(levels) if self.problem.logarithmic else levels:
            parts.omega[0] = level
            best = max(best, recursion.evaluate(flat))
        return summit.llf > best + _CLEAR, not squares.max() < _OUTLIER * squares.sum()


def _explore(climber: Climber, steps: int) -> Summit:
    """The highest of the summits that the data call for."""
    points, problem = climber.points, climber.problem
    summits: list[Summit] = []

    def visit(places: list[np.ndarray]) -> Summit:
        for place in places:
            found = climber.climb(climber.inward(place), _ROUGH, steps, summits)
            if not climber.merged:
                summits.append(found)
                summits.sort(key=lambda summit: (not summit.sound, -summit.llf))
        return summits[0]

    best = visit([points.point(kind) for kind in starts.USUAL])
    clear, outlier = climber.survey(best) if best.llf > -math.inf else (False, True)
    kinds = []
    if (
        outlier
        or not clear
        or climber.lost
        or any(abs(other.llf - best.llf) > 0.01 for other in summits)
    ):
        kinds += [*starts.FAINT, *points.variants(starts.USUAL + starts.FAINT)]
    elif problem.depth > 1:
        kinds += points.variants(starts.USUAL[:1])
    if outlier:
        kinds += [*starts.WILD, *points.variants(starts.WILD)]
    places = [points.point(kind) for kind in kinds]
    if kinds and points.free[gamma := problem.groups[6]].any():
        # From the symmetric model's summit too, so that adding gamma never fits worse.
        fixed = points.fixed.copy()
        fixed[gamma] = np.nan_to_num(fixed[gamma])
        nested = starts.Starts(problem, fixed, points.box, points.stationary)
        symmetric = Climber(nested, nested.free)
        places.append(points.admissible(symmetric.outward(_explore(symmetric, steps).x)))
    best = visit(places)
    if problem.edges[4] > problem.edges[3]:
        best = visit(points.other_means(climber.outward(best.x)))
    return best


def maximise(
    points: starts.Starts, start: np.ndarray | None, maxiter: int | None
) -> tuple[Optimum, float]:
    """The highest summit and its height; or that above `start`, which may hold NaN."""
    climber, steps = Climber(points, points.free), maxiter or MAXITER
    if start is None:
        x = _explore(climber, min(steps, _ROUGH_STEPS)).x
    else:
        usual = points.point(starts.USUAL[0])
        x = climber.inward(points.admissible(np.where(np.isnan(start), usual, start)))
    summit, stopped = climber.finish(x, steps)
    params = climber.outward(summit.x)
    rest = points.free & (np.arange(len(params)) >= points.problem.edges[4])
    if stopped and climber.ascent.gain > _LEVEL and rest.any():
        # The mean is stuck on a kink of |z| or at the edge of invertibility: finish the rest.
        climber = Climber(points, rest)
        summit, stopped = climber.finish(climber.inward(params), steps)
        params = climber.outward(summit.x)
    return Optimum(params, stopped and climber.ascent.gain <= _LEVEL), summit.llf
