# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: cpow=True, infer_types=True, annotation_typing=False, initializedcheck=False
"""The exact ARMA likelihood, at O(r) per observation.

For a stationary model the Kalman covariance changes by rank one at each step, so the
Chandrasekhar recursions (Melard 1984) carry two vectors instead of a matrix. Applied to
the AR-filtered series they reduce to Schur's algorithm, and they stop once the gain has
settled. Regression coefficients are projected out (GLS) and sigma^2 is concentrated out.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops

# Beyond this ratio of variance to innovation variance, rounding swamps the recursions.
MAX_VARIANCE = 1e11
TINY = 1e-140


def _multiply(
    values: ndarray,
    first: int,
    order: int,
    seasonal_first: int,
    seasonal_order: int,
    period: int,
    sign: float,
    out: ndarray,
) -> None:
    """Expand a regular and a seasonal factor; `sign` is -1 for AR and 1 for MA."""
    for i in range(out.shape[0]):
        out[i] = values[first + i] if i < order else 0.0
    for k in range(seasonal_order):
        seasonal, lag = values[seasonal_first + k], (k + 1) * period
        out[lag - 1] += seasonal
        for i in range(order):
            out[lag + i] += sign * seasonal * values[first + i]


def dot(rows: ndarray, a: int, b: int) -> float:
    """Inner product of two rows, in four sums so that the additions overlap."""
    size = rows.shape[1]
    s0 = s1 = s2 = s3 = 0.0
    for block in range(size // 4):
        t = 4 * block
        s0 += rows[a, t] * rows[b, t]
        s1 += rows[a, t + 1] * rows[b, t + 1]
        s2 += rows[a, t + 2] * rows[b, t + 2]
        s3 += rows[a, t + 3] * rows[b, t + 3]
    for t in range(size - size % 4, size):
        s0 += rows[a, t] * rows[b, t]
    return (s0 + s1) + (s2 + s3)


class Likelihood:
    """Whitens `rows` (regressors, then the series) under a seasonal ARMA model.

    Parameters
    ----------
    sizes, period
        ``(p, q, P, Q)`` and the season. Coefficients are stacked in this order.
    rows
        Differenced data. The first `gaps` rows are dummies for missing values, which
        are integrated out rather than estimated.
    conditional
        Condition on the first p + sP values and on zero earlier errors.
    whiten
        Replaces the recursions here, for series that need the full Kalman filter.

    Attributes
    ----------
    coefs
        The coefficients that `evaluate` reads.
    logdet, triangle, white
        What `evaluate` leaves: the log determinant of the covariance, the triangular
        factor of the whitened rows, and those rows made orthogonal.
    """

    def __init__(
        self,
        sizes: tuple[int, int, int, int],
        period: int,
        rows: ndarray,
        gaps: int,
        conditional: bool,
        whiten: Callable[[ndarray, ndarray, ndarray], float] | None,
    ) -> None:
        self.p, self.q, self.sp, self.sq = sizes
        self.period, self.gaps = period, gaps
        self.conditional, self.whiten = conditional, whiten
        self.rows = rows
        self.white: ndarray = np.empty(rows.shape)
        self.triangle = np.zeros((len(rows), len(rows)))
        self.coefs = np.zeros(sum(sizes))
        self.logdet = 0.0

        ar_order, ma_order = self.p + period * self.sp, self.q + period * self.sq
        size = max(ar_order, ma_order + 1)
        self.phi, self.theta = np.zeros(ar_order), np.zeros(ma_order)
        self.gamma, self.pure = np.zeros(size + 1), np.zeros(3 * size + 2)
        self.gain, self.change = np.zeros(size), np.zeros(size)
        self.lags = np.zeros(size, dtype=np.intp)

    def evaluate(self) -> bool:
        """Whiten and orthogonalise the rows at `coefs`. False if inadmissible."""
        p, q, sp, period = self.p, self.q, self.sp, self.period
        _multiply(self.coefs, 0, p, p + q, sp, period, -1.0, self.phi)
        _multiply(self.coefs, p, q, p + q + sp, self.sq, period, 1.0, self.theta)
        variance = arma_loops.autocovariances(
            self.phi, self.theta, self.gamma, self.gain, self.pure
        )
        if not 0.0 < variance < MAX_VARIANCE:
            return False

        if self.whiten is not None:
            self.logdet = self.whiten(self.phi, self.theta, self.white)
        elif self.conditional:
            self._filter_ar(self.phi.shape[0])
            for i in range(self.gain.shape[0]):
                self.gain[i] = self.theta[i] if i < self.theta.shape[0] else 0.0
            self.logdet = 0.0
            self._steady(0, 1.0)
        else:
            self._filter_ar(0)
            if not self._recurse():
                return False
        return abs(self.logdet) < 1e300 and self._project()

    def _filter_ar(self, skip: int) -> None:
        """Apply phi(B), with zeros before the sample; blank the first `skip` values."""
        rows, white = self.rows, self.white
        size = rows.shape[1]
        for k in range(rows.shape[0]):
            for t in range(size):
                white[k, t] = rows[k, t]
            for j in range(self.phi.shape[0]):
                coefficient = self.phi[j]
                if coefficient != 0.0:
                    for t in range(j + 1, size):
                        white[k, t] -= coefficient * rows[k, t - j - 1]
            for t in range(min(skip, size)):
                white[k, t] = 0.0

    def _recurse(self) -> bool:
        """Turn the AR-filtered rows into standardised innovations."""
        white, gain, change = self.white, self.gain, self.change
        size, last = white.shape[1], gain.shape[0] - 1
        variance = self.gamma[0]
        arma_loops.state_covariances(self.phi, self.gamma, change)
        for i in range(last + 1):
            gain[i] = change[i]
        for i in range(self.phi.shape[0]):
            gain[i] -= self.phi[i] * variance

        self.logdet, product = 0.0, 1.0
        for t in range(size):
            if not 0.99 < variance < 1e100:  # in exact arithmetic it is at least 1
                return False
            if t % 8 == 0 and self._largest_change() < 1e-7 * variance:
                self.logdet += (size - t) * math.log(variance)
                self._steady(t, variance)
                break
            product *= variance
            if product > 1e100:
                self.logdet += math.log(product)
                product = 1.0

            inverse = 1.0 / variance
            scale, reach = math.sqrt(inverse), min(last, size - 1 - t)
            for k in range(white.shape[0]):
                weight = white[k, t] * inverse
                white[k, t] *= scale
                for i in range(reach):
                    white[k, t + 1 + i] -= weight * gain[i]

            partial = change[0] * inverse
            variance -= partial * change[0]
            for i in range(last):
                old, shifted = gain[i], change[i + 1]
                change[i] = shifted - partial * old
                gain[i] = old - partial * shifted
            change[last] = 0.0
        self.logdet += math.log(product)
        return True

    def _largest_change(self) -> float:
        largest = 0.0
        for i in range(self.change.shape[0]):
            largest = max(largest, abs(self.change[i]))
        return largest

    def _steady(self, start: int, variance: float) -> None:
        """Finish with a constant gain, visiting only the lags that it has.

        Each step waits for the last, so the two nearest lags stay in registers, and two
        rows advance together. A row without a partner pairs with itself.
        """
        white, gain, lags, weights = self.white, self.gain, self.lags, self.change
        size, scale, count = white.shape[1], 1.0 / math.sqrt(variance), 0
        first = gain[0] / variance
        second = gain[1] / variance if gain.shape[0] > 1 else 0.0
        for i in range(2, gain.shape[0]):
            if abs(gain[i]) > 1e-15 * variance:
                lags[count], weights[count] = i + 1, gain[i] / variance
                count += 1
        for pair in range((white.shape[0] + 1) // 2):
            a, b = 2 * pair, min(2 * pair + 1, white.shape[0] - 1)
            a1 = a2 = b1 = b2 = 0.0
            for t in range(start, size):
                a0, b0 = scale * white[a, t] - second * a2, scale * white[b, t] - second * b2
                for i in range(count):
                    if t - lags[i] >= start:
                        a0 -= weights[i] * white[a, t - lags[i]]
                        b0 -= weights[i] * white[b, t - lags[i]]
                a2, b2 = a1, b1
                a1, b1 = a0 - first * a2, b0 - first * b2
                white[a, t], white[b, t] = a1, b1

    def _project(self) -> bool:
        """Modified Gram-Schmidt, which leaves the GLS residuals in the last row."""
        white = self.white
        for a in range(white.shape[0]):
            square = dot(white, a, a)
            if not square < 1e300:
                return False
            norm = max(math.sqrt(square), TINY)
            self.triangle[a, a] = norm
            if a < self.gaps:
                self.logdet += 2.0 * math.log(norm)
            for b in range(a + 1, white.shape[0]):
                length = dot(white, a, b) / norm
                self.triangle[a, b] = length
                weight = length / norm
                for t in range(white.shape[1]):
                    white[b, t] -= weight * white[a, t]
        return True
