"""The thresholds of least total SSR: sort once, then sweep."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsmodels._numerics.regimes import threshold_loops

# With three or more regimes the joint search costs rows^2. Beyond this it uses a grid.
EXACT_ROWS = 5_000
GRID = 200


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


def standardised(design: np.ndarray, y: np.ndarray, centre: bool) -> np.ndarray:
    """Regressors of unit size beside `y`. With `centre`, column 0 is an intercept."""
    columns = np.empty((design.shape[1] + 1, len(y)))  # NumPy reduces along rows much faster
    columns[:-1], columns[-1] = design.T, y
    if centre:
        columns[1:] -= columns[1:].mean(axis=1, keepdims=True)
    columns[:-1] /= np.maximum(np.abs(columns[:-1]).max(axis=1, keepdims=True), 1e-300)
    return np.ascontiguousarray(columns.T)


class Sweep:
    """The rows sorted by the threshold variable `z`.

    `tables` has an entry per regime, from `standardised`. A *cut* is the number of rows
    at or below a threshold, so ties are never separated.
    """

    def __init__(self, z: np.ndarray, tables: Sequence[np.ndarray], trim: float) -> None:
        order = np.argsort(z)
        self.z, self.size = z[order], len(z)
        distinct = {id(table): table for table in tables}
        ordered = {key: np.take(table, order, axis=0) for key, table in distinct.items()}
        self._tables = [ordered[id(table)] for table in tables]
        share = smallest_regime(trim, len(z))
        self._smallest = [max(share, table.shape[1]) for table in tables]
        self._barred = np.zeros(len(z) + 1)
        self._barred[1:-1][self.z[1:] == self.z[:-1]] = np.inf

    def _work(self, regime: int) -> np.ndarray:
        columns = self._tables[regime].shape[1]
        return np.empty((columns + 2, columns))

    def _running(self, regime: int, start: int, stop: int, step: int) -> np.ndarray:
        """The SSR of `regime` on one side of each cut from `start` to `stop`."""
        out, first = np.empty(stop - start + 1), start if step > 0 else stop - 1
        table, work = self._tables[regime], self._work(regime)
        threshold_loops.running_ssr(table, first, stop - start, step, work, out)
        out[: self._smallest[regime]] = np.inf
        return out[::step]

    def between(self, lower: int, start: int, stop: int) -> np.ndarray:
        """The SSR of regimes `lower` and `lower + 1` at each cut from `start` to `stop`."""
        both = self._running(lower, start, stop, 1) + self._running(lower + 1, start, stop, -1)
        return both + self._barred[start : stop + 1]

    def _joint(self, barred: np.ndarray) -> tuple[float, list[int]]:
        size, count = self.size, len(self._tables)
        best, origins = self._running(0, 0, size, 1) + barred, []
        for regime in range(1, count - 1):
            after, origin = np.full(size + 1, np.inf), np.zeros(size + 1, dtype=np.intp)
            threshold_loops.add_regime(
                self._tables[regime],
                best,
                self._smallest[regime],
                size - sum(self._smallest[regime + 1 :]),
                self._work(regime),
                np.empty(size + 1),
                after,
                origin,
            )
            best = after + barred
            origins.append(origin)
        best += self._running(count - 1, 0, size, -1)
        cuts = [int(np.argmin(best))]
        for origin in reversed(origins):
            cuts.insert(0, int(origin[cuts[0]]))
        return float(best[cuts[-1]]), cuts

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

    def search(self, exact_rows: int = EXACT_ROWS, grid: int = GRID) -> Split:
        """The joint minimum; beyond `exact_rows`, that on a `grid`, refined."""
        if sum(self._smallest) > self.size:
            return Split(math.inf, np.zeros(0))
        allowed = np.flatnonzero(self._barred == 0)
        exact = len(self._tables) == 2 or len(allowed) <= exact_rows + 1
        barred = self._barred
        if not exact:
            barred = np.full(self.size + 1, np.inf)
            barred[allowed[:: max(len(allowed) // grid, 1)]] = 0.0
        ssr, cuts = self._joint(barred)
        if not exact and ssr < math.inf:
            ssr, cuts = self._refined(ssr, cuts)
        return Split(ssr, self.z[np.array(cuts) - 1], exact)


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
        np.array(coefs, order="C"), np.array(thresholds), delay, rows, len(history)
    )
    return rows[:, len(history) :].T
