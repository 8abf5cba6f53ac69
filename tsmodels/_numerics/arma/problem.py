"""A regression with seasonal ARIMA errors, prepared for repeated evaluation."""

import math
from typing import NamedTuple

import numpy as np

from tsmodels._errors import DataError, EstimationError
from tsmodels._numerics import derivatives, polynomials
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.likelihood_loops import Likelihood

_MAX_DUMMY_CELLS = 5_000_000


class Orders(NamedTuple):
    """(p, d, q)(P, D, Q)s. Coefficients are stacked as AR, MA, seasonal AR and MA."""

    p: int = 0
    d: int = 0
    q: int = 0
    sp: int = 0
    sd: int = 0
    sq: int = 0
    period: int = 0

    @property
    def sizes(self) -> tuple[int, int, int, int]:
        """The number of coefficients in each of the four polynomials."""
        return self.p, self.q, self.sp, self.sq

    @property
    def blocks(self) -> tuple[slice, slice, slice, slice]:
        """Where each of the four polynomials lies in the stacked coefficients."""
        a, b, c = self.p, self.p + self.q, self.p + self.q + self.sp
        return slice(0, a), slice(a, b), slice(b, c), slice(c, c + self.sq)

    @property
    def lost(self) -> int:
        """The number of observations that differencing uses up."""
        return self.d + self.sd * self.period

    @property
    def ar_order(self) -> int:
        """The degree of the AR polynomial once multiplied out."""
        return self.p + self.sp * self.period

    @property
    def ma_order(self) -> int:
        """The degree of the MA polynomial once multiplied out."""
        return self.q + self.sq * self.period

    @property
    def delta(self) -> np.ndarray:
        """The differencing polynomial."""
        return polynomials.differencing(self.d, self.sd, self.period)

    def difference(self, values: np.ndarray) -> np.ndarray:
        """Difference along the last axis."""
        return polynomials.difference(values, self.d, self.sd, self.period)

    def factors(self, coefs: np.ndarray) -> list[np.ndarray]:
        """The four polynomials; the seasonal ones are in B^period."""
        return [
            polynomials.ma_polynomial(sign * coefs[block])
            for sign, block in zip((-1, 1, -1, 1), self.blocks, strict=True)
        ]

    def expand(self, coefs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """AR and MA coefficients with the seasonal factors multiplied in."""
        ar, ma, seasonal_ar, seasonal_ma = self.factors(coefs)
        ar = np.convolve(ar, polynomials.spread(seasonal_ar, self.period))
        ma = np.convolve(ma, polynomials.spread(seasonal_ma, self.period))
        return 0.0 - ar[1:], ma[1:]

    def moves(self, coefs: np.ndarray) -> np.ndarray:
        """Difference steps, a row each, that stay well inside the stationary region.

        Each moves one partial autocorrelation, by less as it nears 1 or -1.
        """
        moves = np.diag(np.full(len(coefs), 1e-4))
        for block in self.blocks[::2]:
            partials = polynomials.to_partials(coefs[block])
            if partials is not None and len(partials):
                sizes = np.clip(0.01 * (1 - np.abs(partials)), 1e-13, 1e-4)
                moves[block, block] = [
                    polynomials.from_partials(partials + move) - coefs[block]
                    for move in np.diag(sizes)
                ]
        return moves


class Solution(NamedTuple):
    """Regression coefficients, sigma^2 and log-likelihood, given ARMA coefficients."""

    beta: np.ndarray
    sigma2: float
    llf: float


class ArmaProblem:
    """The likelihood of `y`, whose NaNs are missing, with `regressors` as rows.

    The data is differenced, and its rows are made orthonormal under white noise, so
    the optimiser sees the same problem whatever the units and level of the data.

    Attributes
    ----------
    remaining
        For each regressor and then `y`, the length of the part that differencing and
        the earlier regressors leave, relative to its length in levels.
    series
        The differenced least-squares residuals, zero where missing.
    """

    def __init__(
        self, y: np.ndarray, regressors: np.ndarray, orders: Orders, conditional: bool = False
    ) -> None:
        self.orders, self.conditional = orders, conditional
        levels = np.concatenate((regressors, y[None]))
        missing = np.isnan(y)
        gaps = int(np.count_nonzero(missing))
        self.nobs = len(y) - gaps - orders.lost - conditional * orders.ar_order
        if gaps:
            levels[:, missing] = 0.0
        sizes = np.sqrt(np.einsum("ij,ij->i", levels, levels))

        self._dummies, self._whitener = 0, None
        if not gaps:
            rows = orders.difference(levels)
        elif conditional or self._dummies_are_cheaper(gaps, len(y)):
            self._dummies, rows = gaps, self._with_dummies(levels, missing)
        else:
            self._whitener = _KalmanWhitener(levels, missing, orders)
            rows = levels[:, orders.lost :]
        self._rows = np.ascontiguousarray(rows)
        self._build()
        self._constant = self._gap_constant(missing) if self._dummies else 0.0
        self._standardise(sizes)

    def _build(self) -> None:
        orders = self.orders
        self.kernel = Likelihood(
            orders.sizes,
            orders.period,
            self._rows,
            self._dummies,
            self.conditional,
            self._whitener,
        )
        self.coefs = np.asarray(self.kernel.coefs)
        own = slice(self._dummies, None)
        self._triangle = np.asarray(self.kernel.triangle)[own, own]

    def with_orders(self, orders: Orders) -> "ArmaProblem":
        """The same data and differences under other ARMA orders."""
        other = object.__new__(ArmaProblem)
        vars(other).update(vars(self), orders=orders)
        other._build()
        return other

    def _dummies_are_cheaper(self, gaps: int, size: int) -> bool:
        """A dummy per gap keeps the O(r) recursions; the Kalman filter is O(r^2)."""
        orders = self.orders
        state = max(orders.ar_order + orders.lost, orders.ma_order + 1)
        return gaps * (state + gaps) < state**2 and gaps * size < _MAX_DUMMY_CELLS

    def _with_dummies(self, levels: np.ndarray, missing: np.ndarray) -> np.ndarray:
        holes, known = np.flatnonzero(missing), np.flatnonzero(~missing)
        for row in levels:  # any filler gives the same answer; a near one, more digits
            row[holes] = np.interp(holes, known, row[known])
        dummies = np.zeros((len(holes), len(missing)))
        dummies[np.arange(len(holes)), holes] = 1.0
        return self.orders.difference(np.concatenate((dummies, levels)))

    def _gap_constant(self, missing: np.ndarray) -> float:
        """What turns the dummies' log determinant into the Kalman filter's.

        They differ, by a constant, only when a starting value is missing: the filter
        then conditions on the first observation that reveals it.
        """
        if self.conditional or not missing[: self.orders.lost].any():
            return 0.0
        zeros = np.zeros((1, len(missing)))
        whitener = _KalmanWhitener(zeros, missing, self.orders)
        none = polynomials.EMPTY
        logdet = whitener(none, none, zeros[:, self.orders.lost :].copy())
        self.kernel.evaluate()
        return logdet - self.kernel.logdet

    def _standardise(self, sizes: np.ndarray) -> None:
        self.kernel.evaluate()
        self._factor = factor = self._triangle.copy()
        lengths = factor.diagonal().copy()
        self.remaining = np.where(sizes > 0, lengths / np.maximum(sizes, 1e-300), 0.0)
        self.series = np.asarray(self.kernel.white)[-1] / lengths[-1]
        self._unit = float(lengths[-1])
        self._inverse = np.linalg.inv(factor) if len(factor) > 1 else 1 / factor
        rows = self._whitener.levels if self._whitener else self._rows[self._dummies :]
        rows[:] = self._inverse.T @ rows

    @property
    def whitened(self) -> np.ndarray:
        """Columns with the inner products of the differenced regressors and series."""
        return self._factor

    def _evaluate(self, coefs: np.ndarray) -> bool:
        self.coefs[:] = coefs
        return bool(self.kernel.evaluate())

    def solve(self, coefs: np.ndarray, sigma2: float | None = None) -> Solution:
        """Maximise over the regression coefficients, and sigma^2 unless it is given."""
        if not self._evaluate(coefs):
            raise EstimationError(
                "The AR coefficients are not stationary, so the series has no exact "
                "likelihood. Use stationary values, or difference the series."
            )
        triangle, inverse = self._triangle, self._inverse
        beta = polynomials.EMPTY
        if len(triangle) > 1:
            shift = np.linalg.solve(triangle[:-1, :-1], triangle[:-1, -1])
            beta = self._unit * (inverse[:-1, :-1] @ shift - inverse[:-1, -1])
        ssr = float(triangle[-1, -1] * self._unit) ** 2
        if sigma2 is None:
            sigma2 = ssr / self.nobs
        logdet = self.kernel.logdet + self._constant
        deviance = self.nobs * math.log(2 * math.pi * sigma2) + logdet + ssr / sigma2
        return Solution(beta, sigma2, -0.5 * deviance)

    def hessian(self, coefs: np.ndarray, beta: np.ndarray, sigma2: float) -> np.ndarray:
        """Second derivatives of the log-likelihood in (beta, coefs, sigma^2).

        Only the ARMA coefficients need differences; the rest is in closed form.
        """
        k, size = len(beta), len(beta) + len(coefs) + 1
        # These map beta, and the residual y - X beta, to the orthonormal rows.
        basis = self._factor / math.sqrt(sigma2)
        residual = basis @ np.append(-beta, 1.0)
        weights = np.column_stack((basis[:, :k], residual))

        def terms(point: np.ndarray) -> np.ndarray:
            """The log-likelihood's varying part, then its scores in beta and sigma^2."""
            result = np.full(k + 2, np.nan)
            if self._evaluate(point):
                white = self._triangle @ weights
                result[1:] = white[:, -1] @ white
                result[0] = -0.5 * (self.kernel.logdet + result[-1])
            return result

        centre, slopes, curvature = derivatives.expansion(terms, coefs, self.orders.moves(coefs))
        self._evaluate(coefs)
        white = self._triangle @ weights
        result = np.zeros((size, size))
        result[:k, :k] = -white[:, :k].T @ white[:, :k]
        result[k:-1, k:-1] = curvature
        result[k:-1, :k] = slopes[:, 1:-1]
        result[-1, :k] = -centre[1:-1] / sigma2
        result[-1, k:-1] = 0.5 * slopes[:, -1] / sigma2
        result[-1, -1] = (0.5 * self.nobs - centre[-1]) / sigma2**2
        return np.tril(result) + np.tril(result, -1).T


class _KalmanWhitener:
    """Whitens undifferenced rows that have many gaps."""

    def __init__(self, levels: np.ndarray, missing: np.ndarray, orders: Orders) -> None:
        self._delta, self._lost = orders.delta, orders.lost
        # Differencing ignores a level, but rounding in the filter would not.
        self.levels = levels - levels[:, [np.argmin(missing)]] * bool(self._lost)
        self.levels[:, missing] = np.nan

    def __call__(self, phi: np.ndarray, theta: np.ndarray, out: np.ndarray) -> float:
        head, body = self.levels[:, : self._lost], self.levels[:, self._lost :]
        state = KalmanFilter(np.asarray(phi), np.asarray(theta), self._delta, head)
        logdet = state.whiten(body, np.asarray(out))
        if state.unknowns:
            raise DataError(
                "Too many values are missing to undo the differencing: some season is "
                "never observed. Fill the gaps, or do not difference seasonally."
            )
        return logdet
