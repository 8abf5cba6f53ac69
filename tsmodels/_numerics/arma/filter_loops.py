"""Whitening under an ARMA model, exactly and at O(r) per observation.

For a stationary model the Kalman covariance changes by rank one at each step, so the
Chandrasekhar recursions (Melard 1984) carry two vectors instead of a matrix. Applied to
the AR-filtered series they reduce to Schur's algorithm, and they stop once the gain has
settled. From there each step only waits for the last, so two rows or filters run in lockstep.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops, interrupts

NAN = float("nan")
# Beyond this ratio of variance to innovation variance, rounding swamps the recursions.
MAX_VARIANCE = 1e11
# Added to the data, so that a pulse never decays into subnormal numbers, which are slow.
_FLOOR = 1e-153
# Ctrl-C is looked for after this many values.
CHUNK = 16384


class Filter:
    """Whitens `rows` into `white` under a seasonal ARMA model.

    Parameters
    ----------
    sizes, period
        ``(p, q, P, Q)`` and the season. Coefficients are stacked in this order.
    rows, white
        Differenced data, and room for it once whitened.
    conditional
        Condition on the first p + sP values and on zero earlier errors.
    kalman
        Replaces the recursions here, for series that need the full Kalman filter. It takes
        phi, theta, `rows` and `white`, and returns the log determinant.

    Attributes
    ----------
    coefs
        The coefficients that `whiten` reads.
    logdet
        The log determinant of the covariance; NaN if the model is inadmissible.
    persistence
        The variance of the AR part alone. Rounding errors grow in proportion.
    """

    def __init__(
        self,
        sizes: tuple[int, int, int, int],
        period: int,
        rows: ndarray,
        white: ndarray,
        conditional: bool,
        kalman: Callable[[ndarray, ndarray, ndarray, ndarray], float] | None,
    ) -> None:
        self.p, self.q, self.sp, self.sq = sizes
        self.period, self.conditional, self.kalman = period, conditional, kalman
        self.rows, self.white = rows, white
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
        self.gain, self.change = pool[5, : size + 3], pool[6, : size + 3]
        self.lags, self.count = np.empty(size, np.intp), 0

    def twin(self, rows: ndarray, white: ndarray) -> "Filter":
        """A filter of the same orders for other `rows`."""
        sizes = self.p, self.q, self.sp, self.sq
        return Filter(sizes, self.period, rows, white, self.conditional, self.kalman)

    def order(self, k: int) -> int:
        """The number of coefficients in polynomial `k` of the four."""
        return self.p if k == 0 else self.q if k == 1 else self.sp if k == 2 else self.sq

    def begin(self) -> None:
        """Apply the AR side of the model at `coefs`, and ready the recursions for the rest."""
        p, q, sp, period = self.p, self.q, self.sp, self.period
        arma_loops.multiply_out(self.coefs, 0, p, p + q, sp, period, -1.0, self.phi)
        arma_loops.multiply_out(self.coefs, p, q, p + q + sp, self.sq, period, 1.0, self.theta)
        self.persistence = arma_loops.autocovariances(
            self.phi, self.theta, self.gamma, self.gain, self.pure
        )
        self.logdet, self.variance = 0.0, 1.0
        if not 0.0 < self.persistence < MAX_VARIANCE:
            self._give_up()
        elif self.kalman is not None:
            self.logdet = self.kalman(self.phi, self.theta, self.rows, self.white)
        elif self.conditional:
            self._filter_ar(self.phi.shape[0])
            for i in range(self.size):
                self.gain[i] = self.theta[i] if i < self.theta.shape[0] else 0.0
                self.change[i] = 0.0
        else:
            self._filter_ar(0)
            self.variance = self.gamma[0]
            arma_loops.generators(self.phi, self.gamma, self.gain, self.change)

    def _give_up(self) -> None:
        """Go on as white noise, so that the other filter of a pair need not wait."""
        self.logdet, self.variance = NAN, 1.0
        for i in range(self.size):
            self.gain[i] = self.change[i] = 0.0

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
            if size > CHUNK:
                interrupts.poll()

    def advance(self, start: int, least: int) -> int:
        """Turn values from `start` on into standardised innovations; return where it stopped.

        It goes as far as `least`, and then until the gain has settled. The time goes on
        writing the vectors, so one pass over them takes two steps and serves the last row
        too. The pass leaves out the lags that the sample no longer reaches.
        """
        white, gain, change, last = self.white, self.gain, self.change, self.white.shape[0] - 1
        size, variance, product, t = white.shape[1], self.variance, 1.0, start
        work = 0
        while t + 1 < size:
            first = change[0]
            if t >= least and abs(first) < 1e-7 * variance and self._has_settled(variance):
                break
            # This step's variance times the next one's, each at least 1 in exact arithmetic.
            both = (variance - first) * (variance + first)
            if not (0.99 < variance < 1e50 and both > 0.99 * variance):
                self._give_up()
                return t
            shared = 1.0 / (variance * both)
            inverse, later_inverse = shared * both, shared * (variance * variance)
            partial = first * inverse
            later_change = change[1] - partial * gain[0]
            later_partial = later_change * later_inverse
            variance -= partial * first + later_partial * later_change

            scale, later_scale = math.sqrt(inverse), math.sqrt(later_inverse)
            reach = min(self.size + self.size % 2, size - 2 - t)
            for k in range(last):
                weight = white[k, t] * inverse
                error = white[k, t + 1] - weight * gain[0]
                later_weight = error * later_inverse
                white[k, t], white[k, t + 1] = white[k, t] * scale, error * later_scale
                for i in range(reach):
                    later_gain = gain[i] - partial * change[i + 1]
                    white[k, t + 2 + i] -= weight * gain[i + 1] + later_weight * later_gain
            weight = white[last, t] * inverse
            error = white[last, t + 1] - weight * gain[0]
            later_weight = error * later_inverse
            white[last, t], white[last, t + 1] = white[last, t] * scale, error * later_scale
            for i in range(reach):
                ahead, later_gain = gain[i + 1], gain[i] - partial * change[i + 1]
                shifted = change[i + 2] - partial * ahead
                change[i] = shifted - later_partial * later_gain
                gain[i] = later_gain - later_partial * shifted
                white[last, t + 2 + i] -= weight * ahead + later_weight * later_gain

            product *= both
            t += 2
            if product > 1e100:
                self.logdet += math.log(product)
                product = 1.0
            work += (last + 1) * reach
            if work > CHUNK:
                interrupts.poll()
                work = 0
        self.logdet += math.log(product)
        self.variance = variance
        return t

    def _has_settled(self, variance: float) -> bool:
        i = 0
        while i < self.size and abs(self.change[i]) < 1e-7 * variance:
            i += 1
        return i == self.size

    def settle(self, start: int) -> None:
        """Hold the gain from `start` on, and list the lags beyond the second that it has."""
        if not 0.99 < self.variance < 1e50:
            self._give_up()
        rest = self.white.shape[1] - start
        self.logdet += rest * math.log(self.variance)
        self.count = 0
        for i in range(self.size):
            self.gain[i] /= self.variance
            if i > 1 and abs(self.gain[i]) > 1e-15:
                self.lags[self.count], self.change[self.count] = i + 1, self.gain[i]
                self.count += 1

    def distant(self, k: int, t: int, start: int) -> float:
        """What the lags that `settle` listed add to row `k` at `t`."""
        total = 0.0
        for i in range(self.count):
            if t - self.lags[i] >= start:
                total += self.change[i] * self.white[k, t - self.lags[i]]
        return total


def _steady(one: Filter, a: int, two: Filter, b: int, start: int) -> None:
    """Finish row `a` of one settled filter and row `b` of another, which may be the same.

    The two nearest lags of each stay in registers.
    """
    size, is_short = one.white.shape[1], one.count + two.count == 0
    a_scale, a_first, a_second = 1.0 / math.sqrt(one.variance), one.gain[0], one.gain[1]
    b_scale, b_first, b_second = 1.0 / math.sqrt(two.variance), two.gain[0], two.gain[1]
    a1 = a2 = b1 = b2 = 0.0
    for chunk in range((size - start + CHUNK - 1) // CHUNK):
        if chunk > 0:
            interrupts.poll()
        begin = start + chunk * CHUNK
        for t in range(begin, min(begin + CHUNK, size)):
            a0 = a_scale * one.white[a, t] - a_second * a2
            b0 = b_scale * two.white[b, t] - b_second * b2
            if not is_short:
                a0 -= one.distant(a, t, start)
                b0 -= two.distant(b, t, start)
            a2, b2 = a1, b1
            a1, b1 = a0 - a_first * a2, b0 - b_first * b2
            one.white[a, t], two.white[b, t] = a1, b1


def whiten(one: Filter, two: Filter) -> None:
    """Run two filters of one shape; or a single one, if it is given twice."""
    is_pair = two is not one
    one.begin()
    if is_pair:
        two.begin()
    if one.kalman is not None or (math.isnan(one.logdet) and math.isnan(two.logdet)):
        return
    count, t = one.white.shape[0], one.advance(0, 0)
    if is_pair:
        other = two.advance(0, t)
        while t < other:  # they must settle at the same step
            t = one.advance(t, other)
            other = two.advance(other, t)
    one.settle(t)
    if is_pair:
        two.settle(t)
        for k in range(count):
            _steady(one, k, two, k, t)
    else:
        for k in range(0, count, 2):
            _steady(one, k, one, min(k + 1, count - 1), t)
