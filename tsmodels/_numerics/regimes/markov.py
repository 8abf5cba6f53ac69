"""The likelihood of Hamilton's switching autoregression, its gradient, and the regimes' odds.

Everything here takes a batch of parameter sets, a row each, so that the starts of a search
or the points of a Hessian share one round of Python calls.
"""

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tsmodels._numerics.regimes import markov_loops

# No move is quite impossible, so the chain has one ergodic distribution and any data a likelihood.
RAREST = 1e-13
# The state probabilities held at once. A longer series is filtered in blocks.
_CELLS = 4_000_000


class Chain(NamedTuple):
    """Parameter sets by regime. ``transition[b, i, j]`` is the chance of going from i to j."""

    means: np.ndarray
    ar: np.ndarray
    variances: np.ndarray
    slopes: np.ndarray
    transition: np.ndarray


def _fundamental(transition: np.ndarray) -> np.ndarray:
    """The inverse of I - P + 11'. Its column sums are the ergodic distribution."""
    return np.linalg.inv(np.eye(transition.shape[-1]) - transition + 1.0)


def ergodic(transition: np.ndarray) -> np.ndarray:
    """The long-run share of each regime."""
    return _shares(_fundamental(transition))


def _shares(fundamental: np.ndarray) -> np.ndarray:
    shares = np.maximum(fundamental.sum(axis=-2), RAREST)
    return shares / shares.sum(axis=-1, keepdims=True)


def depth(order: int, switching: Collection[str]) -> int:
    """How many past regimes a row's distribution depends on. The chain itself needs one."""
    return max(order, 1) if "mean" in switching else 1


class Layout:
    """Where each regime's values stand among the parameters.

    The order is means, AR coefficients, slopes, variances, and the chances of moving from each
    regime to each other one. `positions` is a Chain of indices, in which regimes that share a
    value share its place, and the chances of staying come after the last parameter.
    """

    def __init__(self, order: int, regimes: int, switching: Collection[str], slopes: int) -> None:
        self.order, self.regimes, self.switching, self.count = order, regimes, switching, 0
        means = self._take(1, "mean" in switching)[:, 0]
        ar = self._take(order, "ar" in switching)
        columns = self._take(slopes, False)[0]
        variances = self._take(1, "variance" in switching)[:, 0]
        self.leaving = ~np.eye(regimes, dtype=bool)
        transition = np.empty((regimes, regimes), dtype=int)
        transition[self.leaving] = self._take(regimes - 1, True).ravel()
        transition[~self.leaving] = self.count + np.arange(regimes)
        self.positions = Chain(means, ar, variances, columns, transition)

        self.depth = depth(order, switching)
        self.states = regimes ** (self.depth + 1)
        #: The regime at each lag from 0, in each state.
        self.digits = np.indices((regimes,) * (self.depth + 1)).reshape(self.depth + 1, -1)
        lags = np.minimum(np.arange(order + 1), self.depth)  # beyond it the means are all equal
        self._lagged = self.digits[lags].T.reshape(regimes, -1, order + 1)
        self._indicators = np.eye(regimes)[self._lagged]

    @cached_property
    def _gather(self) -> np.ndarray:
        places = np.concatenate([part.ravel() for part in self.positions])
        return np.asarray(np.eye(self.count + self.regimes)[places])

    def _take(self, size: int, switches: bool) -> np.ndarray:
        first = self.count + size * switches * np.arange(self.regimes)
        self.count += size * (self.regimes if switches else 1)
        return first[:, None] + np.arange(size)

    def completed(self, params: np.ndarray) -> np.ndarray:
        """Rows of parameters, followed by the chances of staying."""
        leaving = params[:, self.positions.transition[self.leaving]]
        staying = 1 - leaving.reshape(len(params), self.regimes, -1).sum(axis=2)
        return np.hstack((params, staying))

    def chain(self, completed: np.ndarray) -> Chain:
        """The Chain of `completed` rows."""
        parts = [completed.take(places, axis=1) for places in self.positions]
        np.maximum(parts[-1], RAREST, out=parts[-1])
        return Chain(*parts)

    def gathered(self, chain: Chain) -> np.ndarray:
        """The sum of the values of `chain` that belong to each place of a completed row."""
        size = len(chain.means)
        return np.concatenate([part.reshape(size, -1) for part in chain], axis=1) @ self._gather

    def pooled(self, chain: Chain) -> np.ndarray:
        """Completed rows, with the mean over regimes of each value that they share."""
        return np.asarray(self.gathered(chain) / self._gather.sum(axis=0))

    def levels(self, means: np.ndarray, ar: np.ndarray) -> np.ndarray:
        """Each state's intercept: today's mean less the AR terms in the earlier ones."""
        past = means.take(self._lagged, axis=1)
        return (past[..., 0] - np.einsum("bkhj,bkj->bkh", past[..., 1:], ar)).reshape(len(ar), -1)

    def through_levels(
        self, means: np.ndarray, ar: np.ndarray, by_level: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Derivatives in the means and AR coefficients, given those in the `levels`."""
        by_level = by_level.reshape(len(ar), self.regimes, -1)
        weights = np.einsum("bkh,khjm->bkjm", by_level, self._indicators)
        by_mean = weights[:, :, 0].sum(axis=1) - np.einsum("bkjm,bkj->bm", weights[:, :, 1:], ar)
        return by_mean, -np.einsum("bkjm,bm->bkj", weights[:, :, 1:], means)


class Rows(NamedTuple):
    """A series with its regressors, both finite, and the rows that have all their lags."""

    values: np.ndarray
    exog: np.ndarray
    used: np.ndarray


class Filter:
    """The passes of some parameter sets over `rows`.

    A row that is not used tells nothing, and the chain moves on through it. The first `order`
    rows are such, so the history that the first used row meets is an ergodic one.
    """

    def __init__(self, layout: Layout, chain: Chain, rows: Rows) -> None:
        self.layout, self.chain, self.rows = layout, chain, rows
        batch, self.size = len(chain.means), len(rows.values)
        # Taking out a level keeps the digits of a series that lies far from zero.
        self.centre = chain.means[:, :1]
        self.means = chain.means - self.centre
        self.series = rows.values - self.centre
        if rows.exog.shape[1]:
            self.series -= chain.slopes @ rows.exog.T
        self.levels = layout.levels(self.means, chain.ar)
        self.moves = np.ascontiguousarray(chain.transition[:, layout.digits[1], layout.digits[0]])
        self.fundamental = _fundamental(chain.transition)
        self.shares = _shares(self.fundamental)
        self.step = max(_CELLS // (batch * layout.states), 1)
        self.terms = np.empty((batch, self.size))

    def _start(self) -> np.ndarray:
        batch, regimes = self.shares.shape
        history = np.zeros((batch, regimes, self.layout.states // regimes**2))
        history[:, :, 0] = self.shares
        return history.reshape(batch, -1)

    def _given(
        self, first: int
    ) -> tuple[np.ndarray, np.ndarray, int, np.ndarray, np.ndarray, np.ndarray]:
        used = self.rows.used.view(np.uint8)
        return self.series, used, first, self.chain.ar, self.levels, self.chain.variances

    def _forward(self, first: int, history: np.ndarray) -> np.ndarray:
        count, states = min(self.step, self.size - first), self.layout.states
        joint, terms = np.empty((len(history), count, states)), np.empty((len(history), count))
        work = np.empty(states + 2 * self.layout.regimes)
        markov_loops.forward(*self._given(first), self.moves, history, joint, terms, work)
        self.terms[:, first : first + count] = terms
        return joint

    def blocks(self) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
        """Each block's first row, the history before it, and its filtered states."""
        self.history = self._start()
        for first in range(0, self.size, self.step):
            before = self.history.copy()
            yield first, before, self._forward(first, self.history)

    def run(self) -> "Filter":
        """Fill in `terms`, the log-likelihood of each row, and the last `history`."""
        for _ in self.blocks():
            pass
        return self

    def _by_regime(self, joint: np.ndarray) -> np.ndarray:
        return np.asarray(joint.reshape(*joint.shape[:2], self.layout.regimes, -1).sum(axis=3))

    def filtered(self) -> np.ndarray:
        """Each regime's probability at each row, given the rows so far."""
        return np.concatenate([self._by_regime(joint) for *_, joint in self.blocks()], axis=1)

    def _backward(self) -> Iterator[np.ndarray]:
        """The smoothed states, last block first. The others are filtered again to save memory."""
        earlier = []
        for first, before, last in self.blocks():
            earlier.append((first, before))
            joint = last
        self.visits, self.by_level = np.zeros((2, *self.levels.shape))
        self.by_ar, self.by_variance = np.zeros(self.chain.ar.shape), np.zeros(self.means.shape)
        self.by_series = np.zeros(self.series.shape)
        sums = (self.visits, self.by_level, self.by_ar, self.by_variance, self.by_series)
        for first, before in reversed(earlier):
            if first + self.step < self.size:
                joint = self._forward(first, before)
            markov_loops.backward(*self._given(first), self.history, joint, *sums)
            yield joint

    def smoothed(self) -> np.ndarray:
        """Each regime's probability at each row, given all rows."""
        return np.concatenate([self._by_regime(joint) for joint in self._backward()][::-1], axis=1)

    def gradient(self) -> np.ndarray:
        """The derivatives of the log-likelihood in each place of a completed row.

        This also fills in `terms`, and `counts`, the expected number of rows in each regime.
        """
        for _ in self._backward():
            pass
        batch, regimes = self.means.shape
        arrivals = self.visits.reshape(batch, regimes, regimes, -1).sum(axis=3)
        self.counts = arrivals.sum(axis=2)
        by_share = self.history.reshape(batch, regimes, -1).sum(axis=2) / self.shares
        through_start = self.shares[:, :, None] * (
            by_share[:, None] @ self.fundamental.swapaxes(1, 2)
        )
        by_move = arrivals.swapaxes(1, 2) / self.chain.transition + through_start
        by_mean, by_ar = self.layout.through_levels(self.means, self.chain.ar, self.by_level)
        by_slope = -self.by_series @ self.rows.exog
        found = Chain(by_mean, by_ar + self.by_ar, self.by_variance, by_slope, by_move)
        return self.layout.gathered(found)


def gradients(layout: Layout, params: np.ndarray, rows: Rows) -> np.ndarray:
    """The gradient of the log-likelihood at each row of `params`."""
    step = max(_CELLS // len(rows.values), 1)
    batches = np.split(layout.completed(params), range(step, len(params), step))
    slopes = np.vstack([Filter(layout, layout.chain(part), rows).gradient() for part in batches])
    places = layout.positions.transition
    # A greater chance of leaving is a smaller one of staying.
    slopes[:, places] -= slopes[:, places.diagonal(), None]
    return slopes[:, : layout.count]


def hessian(layout: Layout, params: np.ndarray, free: np.ndarray, rows: Rows) -> np.ndarray:
    """Second derivatives in the `free` parameters, from differences of the gradient."""
    chain, places = layout.chain(layout.completed(params[None])), layout.positions
    deviation, transition = np.sqrt(chain.variances.min()), chain.transition[0]
    scales = np.ones(layout.count + layout.regimes)
    scales[places.means], scales[places.variances] = deviation, chain.variances[0]
    scales[places.ar] = min(deviation / rows.values[rows.used].std(), 1.0)
    scales[places.slopes] = deviation / np.abs(rows.exog).max(axis=0)
    scales[places.transition] = np.minimum(transition, transition.diagonal()[:, None])
    moves = np.diag(1e-4 * scales[: layout.count])[free]
    up, down = params + moves, params - moves
    above, below = np.split(gradients(layout, np.vstack((up, down)), rows)[:, free], 2)
    result = (above - below) / (up - down).sum(axis=1, keepdims=True)
    return np.asarray(0.5 * (result + result.T))
