"""Least squares for a smooth transition between two regressions.

Given its speed and centre the model is linear, so only those two are searched: on a
grid, and then downhill from the best few points. The switching variable `z` is in units
of its own deviation, so nothing depends on those of the data.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, optimize, special

from tsmodels._numerics import least_squares
from tsmodels._numerics.regimes import threshold

SHAPES = ("logistic", "exponential")
SLOWEST, FASTEST = 0.01, 1000.0
_SPEEDS = {"logistic": np.geomspace(0.5, 128, 9), "exponential": np.geomspace(0.04, 160, 11)}
_CENTRES, _STARTS = 25, 4
_GRID_ROWS = 2_000


class Transition(NamedTuple):
    """The best speed and centre found."""

    ssr: float
    speed: float
    centre: float
    converged: bool = True


def weights(shape: str, speed: float, distance: np.ndarray) -> np.ndarray:
    """The weight G of the second regime, at each `distance` from the centre."""
    if shape == "logistic":
        return special.expit(speed * distance)
    return -np.expm1(-speed * distance**2)


def slopes(shape: str, speed: float, distance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The derivatives of G in the speed and in the centre."""
    if shape == "logistic":
        density = special.expit(speed * distance) * special.expit(-speed * distance)
        return density * distance, -density * speed
    bell = np.exp(-speed * distance**2)
    return bell * distance**2, -2 * speed * bell * distance


class Blend:
    """The SSR as a function of the speed and the centre.

    `tables` holds each regime's regressors and target, from `threshold.standardised`.
    """

    def __init__(self, shape: str, z: np.ndarray, tables: Sequence[np.ndarray]) -> None:
        self.shape, self.z = shape, z
        self.tables = [np.asfortranarray(table) for table in tables]
        self.widths = [table.shape[1] - 1 for table in tables]

    def _joined(self, weight: np.ndarray) -> least_squares.Matrix:
        (low, high), (split, rest) = self.tables, self.widths

        def some(rows: least_squares.Rows) -> np.ndarray:
            share = weight[rows, None]
            table = np.empty((len(share), split + rest + 1), order="F")
            np.multiply(high[rows], share, out=table[:, split:])
            first = low[rows] * (1 - share)
            table[:, :split] = first[:, :-1]
            table[:, -1] += first[:, -1]
            return table

        return least_squares.Tall((len(weight), split + rest + 1), some)

    def _solve(self, weight: np.ndarray) -> tuple[float, np.ndarray]:
        """The SSR and the coefficients. A dependent column gains nothing."""
        factor = least_squares.triangle(self._joined(weight))
        if len(factor) == 1:
            return max(factor[0, 0] ** 2, 1e-300), np.zeros(0)
        if least_squares.remaining(factor).min() > 1e-8:
            return factor[-1, -1] ** 2, linalg.lapack.dtrtrs(factor[:-1, :-1], factor[:-1, -1])[0]
        coef = np.linalg.lstsq(factor[:-1, :-1], factor[:-1, -1], rcond=1e-10)[0]
        errors = factor @ np.append(-coef, 1.0)
        return max(float(errors @ errors), 1e-300), coef

    def _loss(self, speed: float, centre: float) -> tuple[float, np.ndarray]:
        """The log of the SSR, and its gradient in the log of the speed and in the centre."""
        distance = self.z - centre
        weight = weights(self.shape, speed, distance)
        ssr, coef = self._solve(weight)
        parts = zip(self.tables, np.split(coef, self.widths[:1]), strict=True)
        low, high = (table @ np.append(-part, 1.0) for table, part in parts)
        pull = (low + weight * (high - low)) * (high - low) * (2 / ssr)
        by_speed, by_centre = slopes(self.shape, speed, distance)
        return math.log(ssr), np.array([speed * (pull @ by_speed), pull @ by_centre])

    def _spare_rows(self, speed: float, centre: float) -> np.ndarray:
        """By how much each regime's total weight exceeds the rows that its coefficients need."""
        upper = weights(self.shape, speed, self.z - centre).sum()
        return np.array([len(self.z) - upper, upper]) - threshold.ROWS_EACH * np.array(self.widths)

    def is_balanced(self, speed: float, centre: float) -> bool:
        """Whether both regimes have enough rows, to the nearest one."""
        return bool(self._spare_rows(speed, centre).min() >= -0.5)

    def descend(self, start: Transition, box: np.ndarray, maxiter: int | None) -> Transition:
        """The nearest minimum in `box`, whose rows are the lower and upper bounds.

        From a start that leaves both regimes their rows, it ends at such a point.
        """
        origin = np.clip([start.speed, start.centre], *box)
        if (box[0] == box[1]).all():
            return Transition(math.exp(self._loss(*origin)[0]), *origin)
        # A step of one moves the centre by about the transition's width.
        reach = origin[0] if self.shape == "logistic" else math.sqrt(origin[0])
        units = np.array([1.0, 1 / max(reach, 2.0)])
        level = self._loss(*origin)[0]

        def point(u: np.ndarray) -> np.ndarray:
            return np.array([origin[0] * math.exp(u[0]), origin[1] + units[1] * u[1]])

        def loss(u: np.ndarray) -> tuple[float, np.ndarray]:
            value, gradient = self._loss(*point(u))
            return 100 * (value - level), 100 * units * gradient

        speeds = np.log(box[:, 0] / origin[0]) if origin[0] else np.zeros(2)
        bounds = np.array([speeds, (box[:, 1] - origin[1]) / units[1]])

        def run(method: str, options: dict[str, float], **more: Any) -> Transition:
            options = {"maxiter": maxiter or 200, **options}
            found = optimize.minimize(
                loss, np.zeros(2), jac=True, method=method, bounds=bounds, options=options, **more
            )
            edges = [found.x <= bounds[:, 0] + 1e-10, found.x >= bounds[:, 1] - 1e-10]
            speed, centre = np.select(edges, box, point(found.x))
            # Any other failure is a line search lost in rounding, which happens at the bottom.
            converged = found.nit < options["maxiter"]
            return Transition(math.exp(level + found.fun / 100), speed, centre, converged)

        end = run("L-BFGS-B", {"ftol": 1e-13, "gtol": 1e-7})
        if self.is_balanced(end.speed, end.centre) or not self.is_balanced(*origin):
            return end
        spare = {"type": "ineq", "fun": lambda u: self._spare_rows(*point(u))}
        end = run("SLSQP", {"ftol": 1e-10}, constraints=spare)
        if self.is_balanced(end.speed, end.centre):
            return end
        return Transition(math.exp(level), *origin)

    def starts(self, box: np.ndarray) -> list[Transition]:
        """The lowest points of a grid that no neighbour beats."""
        speeds = np.unique(np.clip(_SPEEDS[self.shape], *box[:, 0]))
        inside = np.append(self.z[(box[0, 1] < self.z) & (self.z < box[1, 1])], box[:, 1])
        centres = np.unique(np.quantile(inside, np.linspace(0, 1, _CENTRES)))
        grid = np.full((len(speeds) + 2, len(centres) + 2), np.inf)
        points = [(i, j) for i in range(len(speeds)) for j in range(len(centres))]
        balanced = [(i, j) for i, j in points if self.is_balanced(speeds[i], centres[j])]
        for i, j in balanced or points:
            weight = weights(self.shape, speeds[i], self.z - centres[j])
            grid[i + 1, j + 1] = self._solve(weight)[0]
        pits = [
            Transition(grid[i + 1, j + 1], speeds[i], centres[j])
            for i, j in balanced or points
            if grid[i + 1, j + 1] <= grid[i : i + 3, j : j + 3].min()
        ]
        return sorted(pits)[:_STARTS]

    def step(self, optional: Sequence[int] | None = None) -> Transition:
        """The best abrupt switch, which is the limit of a logistic transition."""
        split = threshold.Sweep(self.z, self.tables, 0.0, threshold.ROWS_EACH, optional).search()
        if split.ssr == math.inf:
            return Transition(math.inf, FASTEST, 0.0)
        below = split.thresholds[0]
        return Transition(split.ssr, FASTEST, (below + self.z[self.z > below].min()) / 2)

    def search(
        self, box: np.ndarray, maxiter: int | None, optional: Sequence[int] | None = None
    ) -> Transition:
        """The least SSR in `box` that leaves both regimes their rows, if any point does."""
        if len(self.z) <= _GRID_ROWS:
            starts = self.starts(box)
        else:
            rows = np.argsort(self.z)[:: len(self.z) // _GRID_ROWS + 1]
            scout = Blend(self.shape, self.z[rows], [table[rows] for table in self.tables])
            ends = sorted(scout.descend(start, box, None) for start in scout.starts(box))
            starts = ends[:2]
        best = min(self.descend(start, box, maxiter) for start in starts)
        if not best.converged and maxiter is None:
            # Beside a step the SSR is flat, and a constrained descent may circle there for ever.
            again = self.descend(best, box, None)
            settled = again.converged or again.ssr > (1 - 1e-8) * best.ssr
            best = min(best, again)._replace(converged=settled)
        if self.shape == "logistic" and (step := self.step(optional)).ssr < best.ssr * 1.001:
            best = min(best, self.descend(step, box, maxiter))
        return best
