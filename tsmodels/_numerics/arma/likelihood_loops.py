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

from tsmodels._numerics import arma_loops, interrupts, matrix_loops

# Beyond this ratio of variance to innovation variance, rounding swamps the recursions.
MAX_VARIANCE = 1e11
TINY = 1e-140
# Added to the data, so that a pulse never decays into subnormal numbers, which are slow.
_FLOOR = 1e-153
# Ctrl-C is looked for after this many values.
_CHUNK = 16384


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
    persistence
        The variance of the AR part alone. Rounding errors grow in proportion.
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
        self.white = np.empty((rows.shape[0], rows.shape[1]))
        self.triangle = np.zeros((len(rows), len(rows)))
        self.logdet = self.persistence = 0.0
        self._allocate()

    def _allocate(self) -> None:
        """One allocation costs as much as filtering a hundred values, so the vectors share it."""
        count = self.p + self.q + self.sp + self.sq
        ar_order, ma_order = self.p + self.period * self.sp, self.q + self.period * self.sq
        self.size = size = max(ar_order, ma_order + 1)
        pool = np.zeros((7, 3 * size + 2))
        self.coefs, self.pure = pool[0, :count], pool[1]
        self.phi, self.theta = pool[2, :ar_order], pool[3, :ma_order]
        self.gamma = pool[4, : size + 1]
        self.gain, self.change = pool[5, : size + 2], pool[6, : size + 2]
        self.lags = np.empty(size, np.intp)

    def order(self, k: int) -> int:
        """The number of coefficients in polynomial `k` of the four."""
        return self.p if k == 0 else self.q if k == 1 else self.sp if k == 2 else self.sq

    def place(self, coefs: ndarray) -> bool:
        """`evaluate` at other coefficients."""
        for i in range(self.coefs.shape[0]):
            self.coefs[i] = coefs[i]
        return self.evaluate()

    def evaluate(self) -> bool:
        """Whiten and orthogonalise the rows at `coefs`. False if inadmissible."""
        p, q, sp, period = self.p, self.q, self.sp, self.period
        arma_loops.multiply_out(self.coefs, 0, p, p + q, sp, period, -1.0, self.phi)
        arma_loops.multiply_out(self.coefs, p, q, p + q + sp, self.sq, period, 1.0, self.theta)
        self.persistence = variance = arma_loops.autocovariances(
            self.phi, self.theta, self.gamma, self.gain, self.pure
        )
        if not 0.0 < variance < MAX_VARIANCE:
            return False

        if self.whiten is not None:
            self.logdet = self.whiten(self.phi, self.theta, self.white)
        elif self.conditional:
            self._filter_ar(self.phi.shape[0])
            for i in range(self.size):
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
        size, order = rows.shape[1], self.phi.shape[0]
        # The time goes on the passes over the rows, so the first takes two lags.
        first = self.phi[0] if order > 0 else 0.0
        second = self.phi[1] if order > 1 else 0.0
        for k in range(rows.shape[0]):
            if size > 0:
                white[k, 0] = rows[k, 0] + _FLOOR
            if size > 1:
                white[k, 1] = rows[k, 1] + _FLOOR - first * rows[k, 0]
            for t in range(2, size):
                white[k, t] = rows[k, t] + _FLOOR - first * rows[k, t - 1] - second * rows[k, t - 2]
            for j in range(2, order):
                coefficient = self.phi[j]
                if coefficient != 0.0:
                    for t in range(j + 1, size):
                        white[k, t] -= coefficient * rows[k, t - j - 1]
            for t in range(min(skip, size)):
                white[k, t] = 0.0
            if size > _CHUNK:
                interrupts.poll()

    def _recurse(self) -> bool:
        """Turn the AR-filtered rows into standardised innovations.

        The time goes on writing the vectors, so each sweep over them takes two steps.
        """
        white, gain, change = self.white, self.gain, self.change
        size, variance = white.shape[1], self.gamma[0]
        arma_loops.generators(self.phi, self.gamma, gain, change)

        self.logdet, product = 0.0, 1.0
        for sweep in range((size + 1) // 2):
            t = 2 * sweep
            if not 0.99 < variance < 1e50:  # in exact arithmetic it is at least 1
                return False
            if t + 1 == size or (t % 4 == 0 and self._has_settled(variance)):
                self.logdet += (size - t) * math.log(variance)
                self._steady(t, variance)
                break
            inverse = 1.0 / variance
            partial = change[0] * inverse
            later = variance - partial * change[0]
            if not later > 0.99:
                return False
            later_inverse, later_change = 1.0 / later, change[1] - partial * gain[0]
            later_partial = later_change * later_inverse

            scale, later_scale = math.sqrt(inverse), math.sqrt(later_inverse)
            reach = min(self.size - 1, size - 2 - t)
            for k in range(white.shape[0]):
                weight = white[k, t] * inverse
                error = white[k, t + 1] - weight * gain[0]
                later_weight = error * later_inverse
                white[k, t], white[k, t + 1] = white[k, t] * scale, error * later_scale
                for i in range(reach):
                    later_gain = gain[i] - partial * change[i + 1]
                    white[k, t + 2 + i] -= weight * gain[i + 1] + later_weight * later_gain
            for i in range(self.size):
                later_gain = gain[i] - partial * change[i + 1]
                shifted = change[i + 2] - partial * gain[i + 1]
                change[i] = shifted - later_partial * later_gain
                gain[i] = later_gain - later_partial * shifted

            product *= variance * later
            variance = later - later_partial * later_change
            if product > 1e100:
                self.logdet += math.log(product)
                product = 1.0
            if sweep % 128 == 127:
                interrupts.poll()
        self.logdet += math.log(product)
        return True

    def _has_settled(self, variance: float) -> bool:
        i = 0
        while i < self.size and abs(self.change[i]) < 1e-7 * variance:
            i += 1
        return i == self.size

    def _steady(self, start: int, variance: float) -> None:
        """Finish with a constant gain, visiting only the lags that it has.

        Each step waits for the last, so the two nearest lags stay in registers, and two
        rows advance together. A row without a partner pairs with itself.
        """
        white, gain, lags, weights = self.white, self.gain, self.lags, self.change
        size, scale, count = white.shape[1], 1.0 / math.sqrt(variance), 0
        first = gain[0] / variance
        second = gain[1] / variance
        for i in range(2, self.size):
            if abs(gain[i]) > 1e-15 * variance:
                lags[count], weights[count] = i + 1, gain[i] / variance
                count += 1
        for pair in range((white.shape[0] + 1) // 2):
            a, b = 2 * pair, min(2 * pair + 1, white.shape[0] - 1)
            a1 = a2 = b1 = b2 = 0.0
            for chunk in range((size - start + _CHUNK - 1) // _CHUNK):
                if chunk > 0:
                    interrupts.poll()
                begin = start + chunk * _CHUNK
                for t in range(begin, min(begin + _CHUNK, size)):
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
        white, size = self.white, self.white.shape[1]
        for a in range(white.shape[0]):
            if white.shape[0] * size > _CHUNK:
                interrupts.poll()
            square = matrix_loops.dot(white, a, a, 0, size)
            if not square < 1e300:
                return False
            norm = max(math.sqrt(square), TINY)
            self.triangle[a, a] = norm
            if a < self.gaps:
                self.logdet += 2.0 * math.log(norm)
            for b in range(a + 1, white.shape[0]):
                length = matrix_loops.dot(white, a, b, 0, size) / norm
                self.triangle[a, b] = length
                weight = length / norm
                for t in range(size):
                    white[b, t] -= weight * white[a, t]
        return True

    def standardise(self, rows: ndarray, factor: ndarray, series: ndarray) -> None:
        """Make `rows`, the data without the dummies, orthonormal under white noise.

        `factor` receives the triangle that undoes this, and `series` the least-squares
        residuals, scaled to length one.
        """
        self.evaluate()
        for b in range(rows.shape[0]):
            for a in range(b + 1):
                factor[a, b] = self.triangle[self.gaps + a, self.gaps + b]
            for a in range(b):
                weight = factor[a, b]
                for t in range(rows.shape[1]):
                    rows[b, t] -= weight * rows[a, t]
            scale = 1.0 / factor[b, b]
            for t in range(rows.shape[1]):
                rows[b, t] *= scale
            interrupts.poll()
        last = self.white.shape[0] - 1
        scale = 1.0 / self.triangle[last, last]
        for t in range(series.shape[0]):
            series[t] = scale * self.white[last, t]

    def regress(self, factor: ndarray, beta: ndarray) -> float:
        """Fill `beta` with the GLS coefficients, in the units that `factor` restores.

        Returns the sum of squared errors.
        """
        last, own = beta.shape[0], self.triangle[self.gaps :, self.gaps :]
        for a in range(last):
            beta[a] = own[a, last]
        matrix_loops.solve_upper(own, beta)
        for a in range(last):
            beta[a] = beta[a] * factor[last, last] + factor[a, last]
        matrix_loops.solve_upper(factor, beta)
        length = own[last, last] * factor[last, last]
        return length * length
