"""The thresholds of least total SSR: sort once, then sweep."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsmodels._numerics.regimes import threshold_loops

# With three or more regimes the joint search costs rows^2. Beyond this it uses a grid.
EXACT_ROWS = 5_000
GRID = 200
# With fewer rows for each coefficient, a search finds the regime that is easiest to overfit.
ROWS_EACH = 3


class Split(NamedTuple):
    """The best thresholds found; `ssr` is infinite if no candidate is admissible."""

    ssr: float
    thresholds: np.ndarray
    exact: bool = True


def smallest_regime(trim: float, rows: int) -> int:
    """The ceiling of trim times rows, unmoved by rounding in the product."""
    return math.ceil(trim * rows - 1e-9)


def regimes_of(z: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
    """Regimes counted from 0. A value equal to a threshold belongs to the lower one."""
    regimes = np.full(np.shape(z), len(thresholds))
    for value in thresholds:  # several times as fast as a binary search among so few
        regimes -= z <= value
    return regimes


def changes(later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """Differences without their rounding error, so that 5.3 - 5.2 ties with 4.1 - 4.0."""
    size = np.maximum(np.maximum(np.abs(later), np.abs(earlier)), 1e-200)
    unit = 10.0 ** (13 - np.ceil(np.log10(size)))
    return np.round((later - earlier) * unit) / unit


def standardised(design: np.ndarray, y: np.ndarray, centre: bool) -> np.ndarray:
    """Regressors of unit size beside `y`. With `centre`, column 0 is an intercept."""
    columns = np.empty((design.shape[1] + 1, len(y)))  # NumPy reduces along rows much faster
    columns[:-1], columns[-1] = design.T, y
    if centre:
        columns[1:] -= columns[1:].mean(axis=1, keepdims=True)
    columns[:-1] /= np.maximum(np.abs(columns[:-1]).max(axis=1, keepdims=True), 1e-300)
    return np.ascontiguousarray(columns.T)


def _pause() -> None:
    """Do nothing, in the interpreter, which then acts on any Ctrl-C."""


class Sweep:
    """The rows sorted by the threshold variable `z`, which for breaks is time.

    `tables` has an entry per regime, from `standardised`. A *cut* is the number of rows
    at or below a threshold, so ties are never separated. A regime gets the share `trim`
    of the rows, and `rows_each` for each regressor. Its regression must not be singular,
    but for its last `optional` regressors, which it may do without.
    """

    def __init__(
        self,
        z: np.ndarray,
        tables: Sequence[np.ndarray],
        trim: float,
        rows_each: int = 1,
        optional: Sequence[int] | None = None,
    ) -> None:
        order = np.argsort(z)
        self.z, self.size = z[order], len(z)
        distinct = {id(table): table for table in tables}
        ordered = {key: np.take(table, order, axis=0) for key, table in distinct.items()}
        self._tables = [ordered[id(table)] for table in tables]
        widths = [table.shape[1] - 1 for table in tables]
        self._required = [k - n for k, n in zip(widths, optional or [0] * len(widths), strict=True)]
        share = smallest_regime(trim, len(z))
        self.smallest = [max(share, k + 1, rows_each * k) for k in widths]
        self._barred = np.zeros(len(z) + 1)
        self._barred[1:-1][self.z[1:] == self.z[:-1]] = np.inf

    def _work(self, regime: int) -> np.ndarray:
        columns = self._tables[regime].shape[1]
        return np.empty((columns + 2, columns))

    def _running(self, regime: int, start: int, stop: int, step: int) -> np.ndarray:
        """The SSR of `regime` on one side of each cut from `start` to `stop`."""
        out, first = np.empty(stop - start + 1), start if step > 0 else stop - 1
        table, required, work = self._tables[regime], self._required[regime], self._work(regime)
        threshold_loops.running_ssr(table, required, first, stop - start, step, work, out, _pause)
        out[: self.smallest[regime]] = np.inf
        return out[::step]

    def sides(self, lower: int, start: int, stop: int) -> tuple[np.ndarray, np.ndarray]:
        """The SSRs of regimes `lower` and `lower + 1` at each cut from `start` to `stop`."""
        below = self._running(lower, start, stop, 1) + self._barred[start : stop + 1]
        return below, self._running(lower + 1, start, stop, -1)

    def between(self, lower: int, start: int, stop: int) -> np.ndarray:
        """The sum of the two `sides`."""
        return np.add(*self.sides(lower, start, stop))

    def _programme(self, barred: np.ndarray, last: int) -> tuple[np.ndarray, np.ndarray]:
        """The least SSR of the rows below each cut in 1, 2, ... regimes, and their origins."""
        stages = len(self._tables) - 1
        best = np.full((stages, self.size + 1), np.inf)
        origin = np.zeros(best.shape, dtype=np.intp)
        best[0] = self._running(0, 0, self.size, 1)
        for _, alike in itertools.groupby(range(1, stages), lambda i: id(self._tables[i])):
            regimes = list(alike)
            first, span = regimes[0], slice(regimes[0] - 1, regimes[-1] + 1)
            threshold_loops.add_regimes(
                self._tables[first],
                self._required[first],
                barred,
                self.smallest[first],
                last,
                self._work(first),
                np.empty(self.size + 1),
                best[span],
                origin[span],
                _pause,
            )
        return best, origin

    def _refined(self, ssr: float, cuts: list[int]) -> tuple[float, list[int]]:
        """Move one cut at a time to its best place, until none gains."""
        edges, moved = [0, *cuts, self.size], True
        while moved:
            moved = False
            for k in range(len(cuts)):
                totals = self.between(k, edges[k], edges[k + 2])
                gain = totals[edges[k + 1] - edges[k]] - totals.min()
                if gain > 1e-12 * abs(ssr):
                    edges[k + 1], ssr, moved = edges[k] + int(totals.argmin()), ssr - gain, True
        return ssr, edges[1:-1]

    def _grid(self, allowed: np.ndarray, points: int) -> np.ndarray:
        """A copy of `_barred` that leaves about `points` cuts open."""
        barred = np.full(self.size + 1, np.inf)
        barred[allowed[:: max(len(allowed) // points, 1)]] = 0.0
        # The tightest packings are added, since a narrow trim may leave no other.
        packed = np.append(np.cumsum(self.smallest), self.size - np.cumsum(self.smallest[::-1]))
        packed = np.clip(packed, 0, self.size)
        barred[packed] = self._barred[packed]
        return barred

    def searches(
        self, counts: Sequence[int], exact_rows: int = EXACT_ROWS, grid: int = GRID
    ) -> list[Split]:
        """The joint minimum for each number of thresholds; beyond `exact_rows`, on a `grid`.

        Fewer thresholds than the tables imply make sense only if the tables are alike.
        """
        allowed = np.flatnonzero(self._barred == 0)
        exact = len(self._tables) == 2 or len(allowed) <= exact_rows + 1
        barred = self._barred if exact else self._grid(allowed, grid)
        best, origin = self._programme(barred, self.size - self.smallest[-1])
        top, splits = self._running(len(self._tables) - 1, 0, self.size, -1), []
        for count in counts:
            totals = best[count - 1] + top + (barred if count > 1 else self._barred)
            cuts = [int(np.argmin(totals))]
            ssr = float(totals[cuts[0]])
            for stage in range(count - 1, 0, -1):
                cuts.insert(0, int(origin[stage, cuts[0]]))
            if not exact and count > 1 and ssr < math.inf:
                ssr, cuts = self._refined(ssr, cuts)
            splits.append(Split(ssr, self.z[np.array(cuts) - 1], exact or count == 1))
        return splits

    def search(self, exact_rows: int = EXACT_ROWS, grid: int = GRID) -> Split:
        """The joint minimum with a regime for each table."""
        if sum(self.smallest) > self.size:
            return Split(math.inf, np.zeros(0))
        return self.searches([len(self._tables) - 1], exact_rows, grid)[0]


def iterate(
    coefs: np.ndarray, thresholds: np.ndarray, delay: int, history: np.ndarray, shocks: np.ndarray
) -> np.ndarray:
    """Continue `history` with `shocks`, which like the result are steps by paths.

    A row of `coefs` holds a regime's sigma, intercept and AR coefficients. `history`
    must be as long as the order and the delay.
    """
    rows = np.empty((shocks.shape[1], len(history) + len(shocks)))
    rows[:, : len(history)], rows[:, len(history) :] = history, shocks.T
    threshold_loops.iterate(
        np.array(coefs, order="C"), np.array(thresholds), delay, rows, len(history), _pause
    )
    return rows[:, len(history) :].T
