"""A regression with ARMA errors whose variance is GARCH or EGARCH, as plain arrays."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy import special

from tsmodels._numerics.volatility.skewed_t import SkewedT
from tsmodels._numerics.volatility.variance_loops import Recursion

NORMAL_SIZE = math.sqrt(2 / math.pi)
NU_BOUNDS = (2.05, 500.0)
MAX_SKEW = 0.995
MAX_PERSISTENCE = 1 - 1e-6


class Parts(NamedTuple):
    """One value for each group of parameters, in their order. `shape` is nu and the skew."""

    const: np.ndarray
    exog: np.ndarray
    ar: np.ndarray
    ma: np.ndarray
    omega: np.ndarray
    alpha: np.ndarray
    gamma: np.ndarray
    beta: np.ndarray
    shape: np.ndarray


class Problem:
    """The model of `y` with `sizes` parameters in each of the groups of `Parts`.

    A row is `used` if it has a value and so have its AR lags. Other rows' errors are zero
    in the mean. The presample variance is the mean squared error. In GARCH so are the
    presample squares, and in EGARCH there is no presample news.
    """

    def __init__(
        self, y: np.ndarray, exog: np.ndarray | None, sizes: tuple[int, ...], logarithmic: bool
    ) -> None:
        self.y, self.sizes, self.logarithmic = y, sizes, logarithmic
        self.exog = np.empty((len(y), 0)) if exog is None else exog
        self.edges = [0, *itertools.accumulate(map(int, sizes))]
        self.groups = [slice(a, b) for a, b in itertools.pairwise(self.edges)]
        self.size = self.edges[-1]
        _, _, p, ma, _, arch, gamma, garch, shape = sizes
        self.known = ~(np.isnan(y) | np.isnan(self.exog).any(axis=1))
        self.predictable = np.arange(len(y)) >= p
        for lag in range(1, p + 1):
            self.predictable[lag:] &= self.known[:-lag]
        self.used = self.known & self.predictable
        self.count = int(np.count_nonzero(self.used))
        # The recursion starts at the first used row, with the AR lags in its padding.
        self.first = int(np.argmax(self.used))
        self.depth = max(arch, garch)
        self.pad = max(p, ma, self.depth)
        rows = np.zeros((2 + self.exog.shape[1], self.pad + len(y) - self.first))
        kept = slice(max(self.first - p, 0), None)
        place = rows.shape[1] - len(y[kept])
        rows[0, place:], rows[1, place:] = y[kept], self.used[kept]
        rows[2:, place:] = self.exog[kept].T
        rows[np.isnan(rows)] = 0.0
        self.padded = rows[0], rows[2:], rows[1]
        has_gaps = self.count < len(y) - self.first
        self.gaps_need_shape = has_gaps and (shape > 0 if logarithmic else shape > 1 and gamma > 0)

    def head(self, rows: int) -> "Problem":
        """The same model of the first so many rows."""
        return Problem(self.y[:rows], self.exog[:rows], self.sizes, self.logarithmic)

    def split(self, params: np.ndarray) -> Parts:
        """Views of each group."""
        return Parts(*[params[group] for group in self.groups])

    def distribution(self, params: np.ndarray) -> SkewedT:
        """That of the standardised errors."""
        return SkewedT(*params[self.groups[-1]].tolist())

    def expected_news(self, nu: float, skew: float) -> np.ndarray:
        """What stands in at a gap, and its slopes in nu and the skew.

        That is the mean of EGARCH's size, or of GARCH's sign per unit of variance.
        """

        def news(nu: float, skew: float) -> float:
            shocks = SkewedT(nu, skew)
            return shocks.mean_size - NORMAL_SIZE if self.logarithmic else shocks.fall_share

        across, aside = 1e-4 * (nu - 2), 1e-4 * (1 - abs(skew))
        by_nu = (news(nu + across, skew) - news(nu - across, skew)) / (2 * across)
        by_skew = (news(nu, skew + aside) - news(nu, skew - aside)) / (2 * aside)
        return np.array([news(nu, skew), by_nu, by_skew])

    def decay(self, params: np.ndarray) -> np.ndarray:
        """The AR coefficients of the expected variance, or in EGARCH of its logarithm."""
        parts, result = self.split(params), np.zeros(self.depth)
        result[: len(parts.beta)] = parts.beta
        if not self.logarithmic:
            result[: len(parts.alpha)] += parts.alpha
            result[: len(parts.gamma)] += self.distribution(params).fall_share * parts.gamma
        return result

    def feedback(self, params: np.ndarray) -> np.ndarray:
        """The share of an error in EGARCH's log variance that lives on, on average.

        Above 1 the recursion never forgets its start, and the likelihood is a field of
        spikes that say nothing about the data (Wintenberger 2013).
        """
        parts = self.split(params)
        return np.asarray(parts.beta.sum(axis=0) - 0.5 * NORMAL_SIZE * parts.alpha.sum(axis=0))

    def run(
        self, params: np.ndarray, slopes: bool = False, presample: float = math.nan
    ) -> Recursion:
        """The recursion at `params`."""
        recursion = Recursion(self, slopes)
        recursion.presample = presample
        recursion.evaluate(np.array(params, dtype=float))
        return recursion

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each row's conditional mean, NaN if its lags are missing, and variance."""
        parts, recursion = self.split(params), self.run(params)
        centred, e = np.asarray(recursion.centred), np.asarray(recursion.e)
        mean, variance = np.full((2, len(self.y)), np.nan)
        ahead = mean[self.first :]
        ahead[:] = parts.const.sum() + self.exog[self.first :] @ parts.exog
        for coefs, past in ((parts.ar, centred), (parts.ma, e)):
            for lag, coef in enumerate(coefs, start=1):
                ahead += coef * past[self.pad - lag : -lag]
        mean[~self.predictable] = np.nan
        state = np.asarray(recursion.state)[self.pad :]
        variance[self.first :] = np.exp(state) if self.logarithmic else state
        return mean, variance

    def scores(self, params: np.ndarray) -> np.ndarray:
        """The derivatives of each used row's term, a column per parameter."""
        recursion = self.run(params, slopes=True)
        recursion.differentiate(np.array(params, dtype=float), np.empty(self.size))
        recursion.make_scores()
        return np.asarray(recursion.slopes)[:, self.padded[2] > 0].T

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Central differences of the gradient in the `free` parameters."""
        x, recursion = np.array(params, dtype=float), self.run(params, slopes=True)
        information = np.empty((self.size, self.size))
        recursion.differentiate(x, np.empty(self.size))
        recursion.information(information)
        # A summit often lies on a kink of |z|, where a difference would see no end of curvature.
        recursion.hold_signs = True
        steps = 1e-4 / np.sqrt(np.where(information.diagonal() > 0, information.diagonal(), 1.0))
        if shape := self.split(x).shape.tolist():
            room = [shape[0] - 2, *(1 - abs(skew) for skew in shape[1:])]
            steps[self.groups[-1]] = np.minimum(steps[self.groups[-1]], 1e-3 * np.array(room))
        sides = np.full((2, self.size, self.size), np.nan)
        for j in np.flatnonzero(free):
            for side, step in zip(sides, (steps[j], -steps[j]), strict=True):
                x[j] = params[j] + step
                if recursion.evaluate(x) > -1e299:
                    recursion.differentiate(x, side[j])
            x[j] = params[j]
        result = ((sides[0] - sides[1]) / (2 * steps[:, None]))[free][:, free]
        return 0.5 * (result + result.T)

    def bounds(self) -> np.ndarray:
        """The range of a search, but for a floor under omega: a lower and an upper row."""
        box = np.repeat([[-np.inf], [np.inf]], self.size, axis=1)
        low, high = self.split(box[0]), self.split(box[1])
        if not self.logarithmic:
            low.omega[:], low.alpha[:] = np.finfo(float).tiny, 0.0
        low.beta[:], high.beta[:] = 0.0, 1.0
        if order := len(high.ma):
            high.ma[:] = special.comb(order, np.arange(1, order + 1))  # if invertible
            low.ma[:] = -high.ma
        low.shape[:1], high.shape[:1] = NU_BOUNDS
        low.shape[1:], high.shape[1:] = -MAX_SKEW, MAX_SKEW
        return box

    def on_boundary(self, params: np.ndarray, stationary: bool) -> np.ndarray:
        """Which parameters lie on a bound, or take part in a constraint that binds."""
        edge = np.isclose(params, self.bounds(), rtol=1e-6, atol=1e-10).any(axis=0)
        marks, parts = self.split(edge), self.split(params)
        if self.logarithmic and abs(self.feedback(params) - 1) < 1e-8:
            marks.alpha[:] = marks.beta[:] = True
        elif not self.logarithmic:
            marks.omega[:] = parts.omega < 1e-8 * self.run(params).mean_square
            marks.gamma[:] = parts.alpha[: len(parts.gamma)] + parts.gamma < 1e-10
            if marks.alpha.all() and marks.gamma.all():  # without news, beta is not identified
                marks.beta[:] = True
        if stationary and self.decay(params).sum() > MAX_PERSISTENCE - 1e-8:
            marks.beta[:] = True
            if not self.logarithmic:
                marks.alpha[:] = marks.gamma[:] = True
        return edge
