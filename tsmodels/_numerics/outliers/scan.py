"""The exact t-statistic of an outlier at every row, in time linear in the rows.

Each kind of outlier is the pattern rate^k: 0 gives a pulse and 1 a step. Its statistic is
that of generalised least squares, beside the other regressors. Running the Kalman filter
backwards gives all of them at once (de Jong and Penzer 1998), at the ends of the series
and beside its gaps as well.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import linalg

from tsmodels._numerics import polynomials
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.outliers import scan_loops

_WORK_PER_CALL = 100_000_000  # so that Ctrl-C is heard
_MAD_TO_DEVIATION = 1.4826
_EFFICIENCY = 0.876  # of the mean absolute error as a measure of a normal's deviation


class Whitener:
    """The linear map from a series to its standardised one-step errors, and its transpose."""

    def __init__(self, orders: Orders, coefs: np.ndarray, observed: np.ndarray) -> None:
        unknown = np.full((1, orders.lost), np.nan)
        state = KalmanFilter(*orders.expand(coefs), orders.delta, unknown)
        self._ar, self._gains, variances = state.gains(observed)
        self.scales = np.where(observed, variances**-0.5, 0.0)

    def _pieces(self, cost: int) -> Iterator[slice]:
        size = max(_WORK_PER_CALL // (max(cost, 1) * len(self._ar)), 1)
        return (slice(start, start + size) for start in range(0, len(self.scales), size))

    def whiten(self, rows: np.ndarray) -> np.ndarray:
        """The errors of each of `rows`, which may hold anything finite at the gaps."""
        rows, states = np.array(rows, order="C"), np.zeros((len(rows), len(self._ar) + 1))
        for at in self._pieces(len(rows)):
            scan_loops.forward(self._ar, self._gains[at], self.scales[at], states, rows[:, at])
        return rows

    def products(self, white: np.ndarray, rates: np.ndarray) -> Iterator[np.ndarray]:
        """For each rate, the inner products of the rows `white` with its whitened patterns."""
        rows, states = np.array(white, order="C"), np.zeros((len(white), len(self._ar) + 1))
        for at in reversed(list(self._pieces(len(rows)))):
            scan_loops.backward(self._ar, self._gains[at], self.scales[at], states, rows[:, at])
        for rate in rates:
            if not rate:
                yield rows
                continue
            # The offset keeps the recursion from fading into subnormal numbers, which are slow.
            yield polynomials.recurse(np.array([rate]), rows[:, ::-1] + 1e-100)[:, ::-1]

    def lengths(self, rates: np.ndarray) -> np.ndarray:
        """The squared length of the whitened pattern that starts at each row, by rate."""
        size, out = len(self._ar), np.empty((len(rates), len(self.scales)))
        form = (np.zeros((size, size)), np.zeros((len(rates), size + 1)), np.zeros(len(rates)))
        work = np.zeros((2, size))
        for at in reversed(list(self._pieces(4 * size))):
            gains, scales = self._gains[at], self.scales[at]
            scan_loops.lengths(self._ar, gains, scales, rates, *form, out[:, at], work)
        return out


class Scan:
    """The least-squares fit of the whitened `y` on `regressors`, and what a pattern would add."""

    def __init__(
        self, whitener: Whitener, y: np.ndarray, regressors: np.ndarray, rates: np.ndarray
    ) -> None:
        self.whitener, self._rates = whitener, rates
        white = whitener.whiten(np.vstack((regressors, y)))
        basis, triangle = linalg.qr(white.T, overwrite_a=True, mode="economic", check_finite=False)
        #: Orthonormal rows that span the regressors, and the coordinates of those and of `y`.
        self.basis, self.triangle = basis.T[:-1], triangle
        self.resid = basis[:, -1] * triangle[-1, -1]
        self._used = whitener.scales > 0
        self.df = int(np.count_nonzero(self._used)) - len(regressors)

    @cached_property
    def _lengths(self) -> np.ndarray:
        """What the regressors leave of each pattern's squared length; infinite if nothing."""
        whole = self.whitener.lengths(self._rates)
        left = whole - self._explained(self.basis)
        return np.where(left > 1e-7 + 1e-10 * whole, left, np.inf)

    def _explained(self, basis: np.ndarray) -> np.ndarray:
        products = self.whitener.products(basis, self._rates)
        return np.array([np.einsum("ij,ij->j", rows, rows) for rows in products])

    def gains(self) -> np.ndarray:
        """The fall in the sum of squares from adding each pattern, by rate and first row."""
        return self._explained(self.resid[None]) / self._lengths

    def add(self, regressor: np.ndarray) -> None:
        """Take one more regressor into `resid` and `gains`."""
        white = self.whitener.whiten(regressor[None])[0]
        white -= (self.basis @ white) @ self.basis
        white /= np.linalg.norm(white)
        left = self._lengths - self._explained(white[None])
        self._lengths = np.where(left > 1e-7, left, np.inf)
        self.basis = np.vstack((self.basis, white))
        self.resid = self.resid - (self.resid @ white) * white
        self.df -= 1

    def robust_variance(self, skipped: list[int]) -> float:
        """From the median absolute deviation of the residuals, but for the rows `skipped`."""
        used = self._used.copy()
        used[skipped] = False
        resid = self.resid[used]
        robust = (_MAD_TO_DEVIATION * np.median(np.abs(resid - np.median(resid)))) ** 2
        ordinary = self.resid @ self.resid / self.df
        # Where most values tie, as the zeros of a count do, the median says nothing.
        return float(min(robust, ordinary) if robust > 1e-12 * ordinary else ordinary)

    def local_variances(self, rows: list[int]) -> tuple[np.ndarray, np.ndarray] | None:
        """The variance at `rows` over the average one, and its degrees of freedom.

        They come from a line through the sizes of the other residuals (Glejser 1969), and
        are None unless that slopes, at the one-sided 5% level.
        """
        used = self._used.copy()
        used[rows] = False
        times, sizes = np.flatnonzero(used), np.abs(self.resid[used])
        centre, spread = times.mean(), times.std()
        slope = (times - centre) @ sizes / (spread * len(sizes))
        if not abs(slope) * np.sqrt(len(sizes)) > 1.645 * sizes.std():
            return None
        distances = (np.array(rows) - centre) / spread
        deviations = np.maximum(sizes.mean() + slope * distances, 0.0)
        ratios = deviations**2 / (sizes.mean() ** 2 + slope**2)
        return ratios, _EFFICIENCY * len(sizes) / (1 + distances**2)

    def losses(self) -> np.ndarray:
        """The rise in the sum of squares from dropping each of the first regressors."""
        inverse = np.linalg.inv(self.triangle[:-1, :-1])
        return (inverse @ self.triangle[:-1, -1]) ** 2 / np.einsum("ij,ij->i", inverse, inverse)
