"""What a volatility model implies beyond its data: moments, paths and the long run."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from tsmodels._numerics import polynomials
from tsmodels._numerics.volatility import variance_path_loops
from tsmodels._numerics.volatility.likelihood import NORMAL_SIZE, Problem
from tsmodels._numerics.volatility.skewed_t import SkewedT

# The most numbers to work on at once.
_BLOCK = 1_000_000


class Recent(NamedTuple):
    """The series of `Recursion` before some origins: a row for each, the newest value last."""

    centred: np.ndarray
    e: np.ndarray
    size: np.ndarray
    sign: np.ndarray
    state: np.ndarray


def _carried(coefs: np.ndarray, past: np.ndarray, steps: int) -> np.ndarray:
    """What lags of the `past` contribute to each of the next steps."""
    result = np.zeros((len(past), steps))
    for lag, coef in enumerate(coefs, start=1):
        result[:, :lag] += coef * past[:, -lag:][:, :steps]
    return result


def _log_mean_exp(shocks: SkewedT, size: np.ndarray, sign: np.ndarray) -> np.ndarray:
    """The log of the mean of exp(size (|z| - sqrt(2/pi)) + sign z), for each pair of weights.

    Under a t that mean is infinite, through shocks too rare for any sample to show. So the
    distribution is cut into slices, each standing at its own mean, and the last on either
    side holds one shock in 10,000.
    """
    if shocks.nu == math.inf:
        halves = (0.5 * a * a + special.log_ndtr(a) for a in (size + sign, size - sign))
        return np.logaddexp(*halves) - size * NORMAL_SIZE
    edges = shocks.ppf(special.ndtr(np.linspace(-3.72, 3.72, 200)))
    edges[np.argmin(np.abs(edges))] = 0.0
    below = shocks.lower_moments(edges)
    mass = np.diff(below[0], prepend=0.0, append=1.0)
    z = np.diff(below[1], prepend=0.0, append=0.0) / mass
    news, result = np.array([np.abs(z) - NORMAL_SIZE, z]), np.zeros(len(size))
    felt = np.flatnonzero(np.abs(size) + np.abs(sign) > 1e-17)
    for rows in np.array_split(felt, 1 + len(felt) * len(z) // _BLOCK):
        result[rows] = np.log1p(np.expm1(np.column_stack((size[rows], sign[rows])) @ news) @ mass)
    return result


class Outlook:
    """The future of a `Problem` at `params`."""

    def __init__(self, problem: Problem, params: np.ndarray) -> None:
        self.problem, self.params, self.parts = problem, params, problem.split(params)
        self.decay, self.shocks = problem.decay(params), problem.distribution(params)

    def _history(self, problem: Problem, since: int, presample: float = math.nan) -> np.ndarray:
        """The fields of `Recent` as rows, with gaps predicted as far back as `since` needs."""
        recursion, parts, pad = (
            problem.run(self.params, presample=presample),
            self.parts,
            problem.pad,
        )
        history = np.array([getattr(recursion, name) for name in Recent._fields])
        if len(parts.ar):
            centred, e = history[:2]
            last = np.flatnonzero(problem.used[:since])[-1]
            for t in np.flatnonzero(~problem.known[last:]) + last + pad - problem.first:
                centred[t] = parts.ar @ centred[t - len(parts.ar) : t][::-1]
                centred[t] += parts.ma @ e[t - len(parts.ma) : t][::-1]
        return history

    def recent(self, problem: Problem | None = None) -> Recent:
        """That at the end of the sample."""
        problem = problem or self.problem
        return Recent(*self._history(problem, len(problem.y))[:, None, -problem.pad :])

    def _news_weights(self, steps: int) -> tuple[np.ndarray, np.ndarray]:
        """The effects of a size and of a sign on EGARCH's state, from one step later on."""
        weights = np.zeros((2, max(steps, self.problem.depth)))
        weights[0, : len(self.parts.alpha)] = self.parts.alpha
        weights[1, : len(self.parts.gamma)] = self.parts.gamma
        size, sign = polynomials.recurse(self.decay, weights)[:, :steps]
        return size, sign

    def variances(self, recent: Recent, steps: int) -> np.ndarray:
        """The expected conditional variances, origins by steps."""
        parts = self.parts
        known = parts.omega[0] + _carried(parts.alpha, recent.size, steps)
        known += _carried(parts.gamma, recent.sign, steps) + _carried(
            parts.beta, recent.state, steps
        )
        states = polynomials.recurse(self.decay, known)
        if not self.problem.logarithmic:
            return states
        states[:, 1:] += np.cumsum(_log_mean_exp(self.shocks, *self._news_weights(steps - 1)))
        return np.exp(states)

    def long_run_variance(self) -> float:
        """The limit of `variances`; infinite at a persistence of 1 or more."""
        if self.decay.sum() >= 1:
            return math.inf
        level = float(self.parts.omega[0] / (1 - self.decay.sum()))
        if not self.problem.logarithmic:
            return level
        size, sign = self._news_weights(2000)
        level += _log_mean_exp(self.shocks, size, sign).sum()
        if abs(size[-1]) + abs(sign[-1]) > 1e-14:
            # From here on the weights shrink by one ratio, so slowly that the sum is an integral.
            ratio = abs(polynomials.inverse_roots(polynomials.ar_polynomial(self.decay))[0])
            nodes, weights = np.polynomial.legendre.leggauss(20)
            shares = 0.5 * (nodes + 1) * math.sqrt(ratio)
            terms = _log_mean_exp(self.shocks, size[-1] * shares, sign[-1] * shares)
            level -= weights @ (terms / (nodes + 1)) / np.log(ratio)
        return float(np.exp(level))

    def news_impact(self, errors: np.ndarray, variance: float) -> np.ndarray:
        """The variance after each of `errors`, had it stood at `variance` with no other news."""
        if self.problem.logarithmic:
            z = errors / math.sqrt(variance)
            usual = (self.shocks.mean_size - NORMAL_SIZE, 0.0, math.log(variance))
            news = (np.abs(z) - NORMAL_SIZE, z)
        else:
            usual = (variance, self.shocks.fall_share * variance, variance)
            news = (errors**2, np.minimum(errors, 0) ** 2)
        past = np.ones((5, len(errors), self.problem.pad)) * np.reshape((0, 0, *usual), (5, 1, 1))
        past[2:4, :, -1] = news
        return self.variances(Recent(*past), 1)[:, 0]

    def _levels(self, recent: Recent, errors: np.ndarray, exog: np.ndarray | None) -> np.ndarray:
        """The series that follows from future `errors`, with steps along the last axis."""
        parts, steps = self.parts, errors.shape[1]
        values = errors + _carried(parts.ma, recent.e, steps)
        for lag, coef in enumerate(parts.ma, start=1):
            values[:, lag:] += coef * errors[:, :-lag]
        if len(parts.ar):
            values += _carried(parts.ar, recent.centred, steps)
            values = polynomials.recurse(parts.ar, values)
        values += parts.const.sum() + (0.0 if exog is None else exog @ parts.exog)
        return values

    def moments(
        self, recent: Recent, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The means and variances of the series, origins by steps."""
        parts, variances = self.parts, self.variances(recent, steps)
        ma, ar = polynomials.ma_polynomial(parts.ma), polynomials.ar_polynomial(parts.ar)
        weights = polynomials.divide(ma, ar, steps) ** 2
        weights = weights[: np.flatnonzero(~(weights < 1e-20))[-1] + 1]
        total = variances.copy()
        for lag in range(1, len(weights)):
            total[:, lag:] += weights[lag] * variances[:, :-lag]
        return self._levels(recent, np.zeros(total.shape), exog), total

    def paths(self, recent: Recent, shocks: np.ndarray, exog: np.ndarray | None) -> np.ndarray:
        """The series that standardised `shocks`, steps by paths, lead to."""
        parts, depth = self.parts, self.problem.depth
        coefs, errors = np.zeros((depth, 3)), np.array(shocks, dtype=float, order="C")
        for column, values in zip(coefs.T, (parts.alpha, parts.gamma, parts.beta), strict=True):
            column[: len(values)] = values
        newest_first = np.concatenate((recent.size, recent.sign, recent.state)).T[::-1][:depth]
        states = np.tile(newest_first, (errors.shape[1], 1, 1)).copy()
        for block in np.array_split(errors, min(1 + errors.size * depth // _BLOCK, len(errors))):
            variance_path_loops.scale_shocks(
                parts.omega[0], coefs, states, block, self.problem.logarithmic
            )
        return self._levels(recent, errors.T, exog).T

    def rolling(
        self, origins: np.ndarray, steps: int, check: Callable[[np.ndarray], None]
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """`moments` from the first so many rows, for each of the rising `origins`.

        Each origin has its own presample, the mean squared error so far. GARCH is linear in
        that, so two runs give every origin's state. So they do in EGARCH once they agree.
        `check` sees the variances, many origins at a time.
        """
        problem, pad = self.problem, self.problem.pad
        rows = np.arange(1, len(problem.y) + 1)
        seen = np.maximum.accumulate(rows * problem.known)[np.minimum(origins, len(rows)) - 1]
        ends = seen + pad - problem.first
        squares = np.cumsum(np.asarray(problem.run(self.params).e) ** 2)
        presamples = squares[ends - 1] / np.cumsum(problem.padded[2])[ends - 1]
        low, high = presamples.min(), presamples.max()
        runs = [self._history(problem, seen[0], presample) for presample in (low, high)]
        shares = (presamples - low) / (high - low or 1.0)
        reach = steps + int((origins - seen).max())
        effects = np.append(problem.exog @ self.parts.exog, np.zeros(reach))
        effects[len(rows) :] = np.nan if len(self.parts.exog) else 0.0
        batches = min(1 + len(origins) * (reach + 5 * pad) // _BLOCK, len(origins))
        for batch in np.array_split(np.arange(len(origins)), batches):
            lower, upper = (run[:, ends[batch, None] + np.arange(-pad, 0)] for run in runs)
            past = lower + shares[batch, None] * (upper - lower)
            if problem.logarithmic:
                for k in np.flatnonzero(np.abs(upper[-1] - lower[-1]).max(axis=1) > 1e-11):
                    past[:, k] = np.concatenate(self.recent(problem.head(seen[batch[k]])))
            means, variances = self.moments(Recent(*past), reach, None)
            check(variances.ravel())
            for origin, known, mean, variance in zip(
                origins[batch].tolist(), seen[batch].tolist(), means, variances, strict=True
            ):
                wanted = slice(origin - known, origin - known + steps)
                yield mean[wanted] + effects[origin : origin + steps], variance[wanted]
