"""A regression with seasonal ARIMA errors, prepared for repeated evaluation."""

import functools
import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from tsmodels._errors import DataError, EstimationError
from tsmodels._numerics import arma_loops, polynomials
from tsmodels._numerics.arma.curvature_loops import Curvature
from tsmodels._numerics.arma.filter_loops import Filter
from tsmodels._numerics.arma.kalman import NOT_STATIONARY, KalmanFilter
from tsmodels._numerics.arma.likelihood_loops import Likelihood

_MAX_DUMMY_CELLS = 5_000_000
_MAX_KEPT_CELLS = 250_000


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
        p, _, q, sp, _, sq, period = self
        coefs = np.asarray(coefs, dtype=float)
        phi, theta = np.empty(p + sp * period), np.empty(q + sq * period)
        arma_loops.multiply_out(coefs, 0, p, p + q, sp, period, -1.0, phi)
        arma_loops.multiply_out(coefs, p, q, p + q + sp, sq, period, 1.0, theta)
        return phi, theta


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
    whitened
        Columns with the inner products of the differenced regressors and series.
    series
        The differenced least-squares residuals, zero where missing.
    """

    def __init__(
        self, y: np.ndarray, regressors: np.ndarray, orders: Orders, conditional: bool = False
    ) -> None:
        self.orders, self.conditional = orders, conditional
        levels = np.empty((len(regressors) + 1, len(y)))
        levels[:-1], levels[-1] = regressors, y
        missing, lost = np.isnan(y), orders.lost
        gaps = int(np.count_nonzero(missing))
        self.nobs = len(y) - gaps - lost - (orders.ar_order if conditional else 0)
        if gaps:
            levels[:, missing] = 0.0
        sizes = [math.sqrt(row.dot(row)) for row in levels]

        self._dummies, self._kalman = 0, None
        self._early = int(np.count_nonzero(missing[: orders.ar_order])) if conditional else 0
        if not gaps:
            self._rows = orders.difference(levels) if lost else levels
        elif conditional or self._dummies_are_cheaper(gaps, len(y)):
            self._dummies, self._rows = gaps, self._with_dummies(levels, missing)
        else:
            # Differencing ignores a level, but rounding in the filter would not.
            self._rows = levels - levels[:, [np.argmin(missing)]] * bool(lost)
            self._rows[:, missing] = np.nan
            self._kalman = functools.partial(_whiten_levels, orders.delta)
        self.whitened = np.zeros((len(levels),) * 2)
        self._width = max(len(y) - lost, 0)
        self.kernel = self._kernel(orders)
        self._constant = self._gap_constant(missing) if self._dummies else 0.0
        self.kernel.standardise(self.whitened)
        self.series = self.kernel.residual() if gaps or conditional else self._rows[-1]
        self.remaining = [
            self.whitened.item(k, k) / size if size else 0.0 for k, size in enumerate(sizes)
        ]

    def _kernel(self, orders: Orders) -> Likelihood:
        sizes, count = orders.sizes, len(self._rows)
        # In several blocks, a long series' memory would be fetched from the system at each fit.
        pool = np.empty((count + 2 * (self._dummies + 1) + sum(sizes), self._width))
        white, spare = pool[:count], pool[count:]
        main = Filter(sizes, orders.period, self._rows, white, self.conditional, self._kalman)
        return Likelihood(main, self._dummies, self._early, spare)

    def _copy(self, **changes: object) -> "ArmaProblem":
        other = object.__new__(ArmaProblem)  # copy.copy takes several times as long
        vars(other).update(vars(self), **changes)
        return other

    def with_orders(self, orders: Orders) -> "ArmaProblem":
        """The same data and differences under other ARMA orders."""
        return self._copy(orders=orders, kernel=self._kernel(orders))

    def at_rest(self) -> "ArmaProblem | None":
        """A copy to keep for `with_orders`, without the working memory; None if it is bulky."""
        return self._copy(kernel=None) if self._rows.size <= _MAX_KEPT_CELLS else None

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
        zeros, none = np.where(missing, np.nan, 0.0)[None], polynomials.EMPTY
        out = np.empty((1, self._width))
        logdet = _whiten_levels(self.orders.delta, none, none, zeros, out)
        self.kernel.evaluate()
        return logdet - self.kernel.logdet

    def solve(self, coefs: np.ndarray, sigma2: float | None = None) -> Solution:
        """Maximise over the regression coefficients, and sigma^2 unless it is given."""
        if not self.kernel.place(coefs):
            raise EstimationError(NOT_STATIONARY)
        beta = np.empty(len(self.whitened) - 1)
        ssr = self.kernel.regress(self.whitened, beta)
        if sigma2 is None:
            sigma2 = ssr / self.nobs
        logdet = self.kernel.logdet + self._constant
        deviance = self.nobs * math.log(2 * math.pi * sigma2) + logdet + ssr / sigma2
        return Solution(beta, sigma2, -0.5 * deviance)

    def hessian(
        self, coefs: np.ndarray, beta: np.ndarray, sigma2: float, free: np.ndarray | None = None
    ) -> np.ndarray:
        """Second derivatives of the log-likelihood in (beta, coefs, sigma^2).

        They are left at zero for the coefficients that are not `free`.
        """
        free = np.ones(len(coefs), dtype=bool) if free is None else free
        size = len(beta) + len(coefs) + 1
        basis, along = np.zeros((size, size)), np.zeros((size, size))
        about = Curvature(self.kernel, self.whitened, coefs, free.view(np.uint8), beta, sigma2)
        about.fill(self.nobs, basis, along)
        inverse = lapack.dgetri(*lapack.dgetrf(basis)[:2])[0]
        return inverse.dot(along).dot(inverse.T)


def _whiten_levels(
    delta: np.ndarray, phi: np.ndarray, theta: np.ndarray, rows: np.ndarray, out: np.ndarray
) -> float:
    """Whiten undifferenced rows that have many gaps; return the log determinant."""
    levels, lost = np.asarray(rows), len(delta) - 1
    state = KalmanFilter(np.asarray(phi), np.asarray(theta), delta, levels[:, :lost])
    logdet = state.whiten(levels[:, lost:], np.asarray(out))
    if state.unknowns:
        raise DataError(
            "Too many values are missing to undo the differencing: some season is "
            "never observed. If those seasons are closed, as winter months may be, drop "
            "their rows and use the number of open ones as the period. Otherwise fill the "
            "gaps, or do not difference seasonally."
        )
    return logdet
