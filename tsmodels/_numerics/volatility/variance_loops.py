"""The likelihood of GARCH and EGARCH models, and its derivatives.

Both are one recursion, state[t] = omega + sum alpha size + gamma sign + beta state, over
earlier rows. In GARCH the state is the variance, size is e² and sign is min(e, 0)². In
EGARCH the state is the log variance, size is |z| - sqrt(2/pi) and sign is z.
"""

import math
from typing import Any

import numpy as np
from numpy import ndarray

from tsmodels._numerics.volatility import skewed_t

NORMAL_SIZE = 0.7978845608028654
LOG_TWO_PI = 1.8378770664093453
# A log variance is held this near the presample's, which keeps its exponential finite.
LOG_RANGE = 200.0
FAILED = -1e300


def _dot(left: ndarray, i: int, right: ndarray, j: int, first: int) -> float:
    """The inner product of two rows from `first` on, in four sums that run side by side."""
    end = left.shape[1]
    blocks = (end - first) // 4
    a = b = c = d = 0.0
    for block in range(blocks):
        t = first + 4 * block
        a += left[i, t] * right[j, t]
        b += left[i, t + 1] * right[j, t + 1]
        c += left[i, t + 2] * right[j, t + 2]
        d += left[i, t + 3] * right[j, t + 3]
    for t in range(first + 4 * blocks, end):
        a += left[i, t] * right[j, t]
    return (a + b) + (c + d)


class Recursion:
    """The errors and variances of a `likelihood.Problem`, at the last point evaluated.

    Every array over time starts with `pad` presample rows. `used` is 1 where a row has
    an error and 0 elsewhere. An unused row's size and sign are their expectations.

    A search sets `anchor`, and then the constant is the intercept of the series less
    that, since a level has a pole at a unit root. It sets `inverse_nu` too, since the
    likelihood is far nearer to a quadratic in 1/nu. A `presample` that is not NaN
    replaces the mean squared error.
    """

    def __init__(self, problem: Any, slopes: bool) -> None:
        self.y, self.design, self.used = problem.padded
        self.pad, self.count, self.logarithmic = problem.pad, problem.count, problem.logarithmic
        self.expected_news = problem.expected_news if problem.gaps_need_shape else None
        edges = problem.edges
        self.exog, self.ar, self.ma, self.omega = edges[1:5]
        self.alpha, self.gamma, self.beta, self.shape, self.width = edges[5:]
        self.anchor = self.presample = np.nan
        self.inverse_nu = self.hold_signs = False
        length = len(self.y)
        self.centred, self.e, self.state, self.size, self.sign, self.side = np.zeros((6, length))
        self.weights: ndarray = np.zeros((2 + self.width - self.shape, length))
        self.coefs: ndarray = np.zeros((3, max(self.gamma - self.alpha, self.shape - self.beta)))
        self.gap_news = np.array([0.0 if self.logarithmic else 0.5, 0.0, 0.0])
        if slopes:
            self.links: ndarray = np.zeros((4, length))
            self.error_slopes: ndarray = np.zeros((self.omega, length))
            self.slopes: ndarray = np.zeros((self.width, length))

    def evaluate(self, x: ndarray) -> float:
        """The log-likelihood, or `FAILED`."""
        self.nu, self.skew = 0.0, 0.0
        if self.width > self.shape:
            self.nu = 1.0 / x[self.shape] if self.inverse_nu else x[self.shape]
            if self.width > self.shape + 1:
                self.skew = x[self.shape + 1]
            if self.expected_news is not None:
                self.gap_news = self.expected_news(self.nu, self.skew)
        for i in range(self.gamma - self.alpha):
            self.coefs[0, i] = x[self.alpha + i]
        for i in range(self.beta - self.gamma):
            self.coefs[1, i] = x[self.gamma + i]
        for i in range(self.shape - self.beta):
            self.coefs[2, i] = x[self.beta + i]
        self._errors(x)
        if self.logarithmic:
            self._log_variances(x[self.omega])
        else:
            self._variances(x[self.omega])
        total = self._student() if self.width > self.shape else self._normal()
        return total if FAILED < total < -FAILED else FAILED

    def _errors(self, x: ndarray) -> None:
        y, centred, e, used, pad = self.y, self.centred, self.e, self.used, self.pad
        end, level, intercept = y.shape[0], 0.0, 0.0
        if self.anchor == self.anchor:
            level, intercept = self.anchor, x[0]
        elif self.exog:
            level = x[0]
        for t in range(end):
            centred[t] = y[t] - level
        for j in range(self.exog, self.ar):
            coef = x[j]
            for t in range(end):
                centred[t] -= coef * self.design[j - self.exog, t]
        for t in range(pad, end):
            e[t] = used[t] * (centred[t] - intercept)
        for lag in range(1, self.ma - self.ar + 1):
            coef = x[self.ar + lag - 1]
            for t in range(pad, end):
                e[t] -= used[t] * coef * centred[t - lag]
        if self.omega > self.ma:
            for t in range(pad, end):
                for j in range(self.ma, self.omega):
                    e[t] -= used[t] * x[j] * e[t - 1 - j + self.ma]
        even = odd = 0.0
        for t in range(end - 1, pad - 1, -2):
            even += e[t] * e[t]
            odd += e[t - 1] * e[t - 1]
        self.mean_square = (even + odd) / self.count
        if self.presample == self.presample:
            self.mean_square = self.presample

    def _older_lags(self, t: int) -> float:
        total = 0.0
        for i in range(1, self.coefs.shape[1]):
            total += self.coefs[0, i] * self.size[t - 1 - i]
            total += self.coefs[1, i] * self.sign[t - 1 - i]
            total += self.coefs[2, i] * self.state[t - 1 - i]
        return total

    def _variances(self, omega: float) -> None:
        e, state, size, sign, used = self.e, self.state, self.size, self.sign, self.used
        alpha, gamma, beta = self.coefs[0, 0], self.coefs[1, 0], self.coefs[2, 0]
        h, share, deep = self.mean_square, self.gap_news[0], self.coefs.shape[1] > 1
        for t in range(self.pad):
            state[t], size[t], sign[t] = h, h, 0.5 * h
        for t in range(self.pad, e.shape[0]):
            fall = 0.5 * (e[t] - math.fabs(e[t]))
            size[t], sign[t] = e[t] * e[t], fall * fall
        for t in range(self.pad, e.shape[0]):
            known = omega + alpha * size[t - 1] + gamma * sign[t - 1]
            if deep:
                known += self._older_lags(t)
            state[t] = h = known + beta * h
            if used[t] == 0.0:
                size[t], sign[t] = h, share * h

    def _log_variances(self, omega: float) -> None:
        e, state, size, sign, side = self.e, self.state, self.size, self.sign, self.side
        alpha, gamma, beta = self.coefs[0, 0], self.coefs[1, 0], self.coefs[2, 0]
        centre = math.log(max(self.mean_square, 1e-200))
        for t in range(self.pad):
            state[t] = centre
        if not self.hold_signs:
            for t in range(self.pad, e.shape[0]):
                side[t] = math.copysign(1.0, e[t])
        for t in range(self.pad, e.shape[0]):
            now = omega + beta * state[t - 1] + self._older_lags(t)
            now += alpha * size[t - 1] + gamma * sign[t - 1]
            state[t] = now = min(max(now, centre - LOG_RANGE), centre + LOG_RANGE)
            sign[t] = z = e[t] * math.exp(-0.5 * now)
            size[t] = side[t] * z - NORMAL_SIZE if self.used[t] else self.gap_news[0]

    def _log_determinant(self) -> float:
        """The sum of the log variances, taken of products since logarithms are slow."""
        state, used, total, product = self.state, self.used, 0.0, 1.0
        if self.logarithmic:
            for t in range(self.pad, state.shape[0]):
                total += used[t] * state[t]
            return total
        for t in range(self.pad, state.shape[0]):
            if not state[t] > 1e-250:
                return -2.0 * FAILED
            if used[t] != 0.0:
                product *= state[t]
                if not 1e-50 < product < 1e50:
                    total, product = total + math.log(product), 1.0
        return total + math.log(product)

    def _normal(self) -> float:
        """The log-likelihood. `weights` gets its slopes in each state and error."""
        e, state, used, weights = self.e, self.state, self.used, self.weights
        determinant, total = self._log_determinant(), 0.0
        if not determinant < -FAILED:
            return FAILED
        if self.logarithmic:
            for t in range(self.pad, e.shape[0]):
                weights[0, t] = 0.5 * (self.sign[t] * self.sign[t] - used[t])
                weights[1, t] = -self.sign[t] * self.sign[t] / e[t] if e[t] else 0.0
                total -= e[t] * weights[1, t]
        else:
            for t in range(self.pad, e.shape[0]):
                precision = 1.0 / state[t]
                square = e[t] * e[t] * precision
                weights[0, t] = 0.5 * (square - used[t]) * precision
                weights[1, t] = -e[t] * precision
                total += square
        return -0.5 * (self.count * LOG_TWO_PI + determinant + total)

    def _student(self) -> float:
        """The same for the skewed t, with slopes in nu and the skew as further `weights`."""
        e, state, weights, nu, skew = self.e, self.state, self.weights, self.nu, self.skew
        determinant, total = self._log_determinant(), 0.0
        if not determinant < -FAILED:
            return FAILED
        log_peak, shift, scale = skewed_t.constants(nu, skew)
        peak_nu, shift_nu, scale_nu, shift_skew, scale_skew = skewed_t.constant_slopes(nu, skew)
        spread, chain = 1.0 / (nu - 2.0), -nu * nu if self.inverse_nu else 1.0
        by_nu, by_skew, even = peak_nu + scale_nu / scale, scale_skew / scale, 1 / (1 - skew * skew)
        for t in range(self.pad, e.shape[0]):
            if self.used[t] == 0.0:
                continue
            root = math.exp(-0.5 * state[t]) if self.logarithmic else 1.0 / math.sqrt(state[t])
            z = e[t] * root
            side = math.copysign(1.0, scale * z + shift)
            squeeze = (1.0 - side * skew) * even
            w = (scale * z + shift) * squeeze
            base = 1.0 + w * w * spread
            kernel, pull = math.log(base), (nu + 1.0) * w * spread / base
            total += kernel
            along = pull * squeeze
            weights[0, t] = 0.5 * (along * scale * z - 1.0)
            if not self.logarithmic:
                weights[0, t] *= root * root
            weights[1, t] = -along * scale * root
            own = 0.5 * (pull * w * spread - kernel) - along * (scale_nu * z + shift_nu)
            weights[2, t] = chain * (by_nu + own)
            if weights.shape[0] > 3:
                weights[3, t] = by_skew - along * (scale_skew * z + shift_skew - side * w)
        return self.count * (log_peak + math.log(scale)) - 0.5 * (determinant + (nu + 1) * total)

    def _differentiate_errors(self, x: ndarray) -> None:
        slopes, used, pad, end = self.error_slopes, self.used, self.pad, self.e.shape[0]
        for j in range(self.exog):
            coef = -1.0
            if self.anchor != self.anchor:
                for i in range(self.ar, self.ma):
                    coef += x[i]
            for t in range(pad, end):
                slopes[j, t] = coef * used[t]
        for j in range(self.exog, self.ar):
            for t in range(pad, end):
                total = -self.design[j - self.exog, t]
                for i in range(self.ar, self.ma):
                    total += x[i] * self.design[j - self.exog, t - 1 - i + self.ar]
                slopes[j, t] = used[t] * total
        for j in range(self.ar, self.ma):
            for t in range(pad, end):
                slopes[j, t] = -used[t] * self.centred[t - 1 - j + self.ar]
        for j in range(self.ma, self.omega):
            for t in range(pad, end):
                slopes[j, t] = -used[t] * self.e[t - 1 - j + self.ma]
        if self.omega > self.ma:
            for t in range(pad, end):
                for i in range(self.ma, self.omega):
                    coef = used[t] * x[i]
                    for j in range(self.omega):
                        slopes[j, t] -= coef * slopes[j, t - 1 - i + self.ma]

    def _link(self) -> None:
        """Fill `links`: the slopes of size and sign in the error, then in the state."""
        links, e, used, share = self.links, self.e, self.used, self.gap_news[0]
        if self.logarithmic:
            for t in range(self.pad, e.shape[0]):
                root = self.sign[t] / e[t] if e[t] else math.exp(-0.5 * self.state[t])
                links[0, t], links[1, t] = self.side[t] * root, root
                links[2, t], links[3, t] = -0.5 * self.side[t] * self.sign[t], -0.5 * self.sign[t]
            return
        for t in range(self.pad):
            links[2, t], links[3, t] = 1.0, 0.5
        for t in range(self.pad, e.shape[0]):
            links[0, t], links[1, t] = 2.0 * e[t], e[t] - math.fabs(e[t])
        for t in range(self.pad, e.shape[0]):
            links[2, t], links[3, t] = 1.0 - used[t], share * (1.0 - used[t])

    def _drive(self) -> None:
        """Fill `slopes` with each parameter's direct effect on the state."""
        slopes, errors, links, pad = self.slopes, self.error_slopes, self.links, self.pad
        end = slopes.shape[1]
        for j in range(self.omega):
            # The mean moves the presample too.
            total = 0.0
            for t in range(pad, end):
                total += self.e[t] * errors[j, t]
            total *= 2.0 / (self.count * self.mean_square if self.logarithmic else self.count)
            slopes[j, :pad] = total
            slopes[j, pad:] = 0.0
            for lag in range(1, self.gamma - self.alpha + 1):
                alpha, gamma = self.coefs[0, lag - 1], self.coefs[1, lag - 1]
                for t in range(pad - lag, end - lag):
                    slopes[j, t + lag] += (alpha * links[0, t] + gamma * links[1, t]) * errors[j, t]
        slopes[self.omega, pad:] = 1.0
        self._delay(self.size, self.alpha, self.gamma)
        self._delay(self.sign, self.gamma, self.beta)
        self._delay(self.state, self.beta, self.shape)
        for j in range(self.shape, self.width):
            slopes[j, :] = 0.0
            if self.expected_news is None:
                continue
            moved = self.gap_news[1 + j - self.shape]
            if j == self.shape and self.inverse_nu:
                moved *= -self.nu * self.nu
            for i in range(self.gamma - self.alpha):
                for t in range(pad, end - 1 - i):
                    coef = (
                        self.coefs[0, i] if self.logarithmic else self.coefs[1, i] * self.state[t]
                    )
                    slopes[j, t + 1 + i] += (1.0 - self.used[t]) * coef * moved

    def _delay(self, values: ndarray, first: int, last: int) -> None:
        slopes = self.slopes
        for j in range(first, last):
            for t in range(self.pad, slopes.shape[1]):
                slopes[j, t] = values[t - 1 - j + first]

    def _carry(self, count: int) -> None:
        """Add to the first `count` of `slopes` what comes through earlier states."""
        slopes, links, coefs, pad = self.slopes, self.links, self.coefs, self.pad
        # With one lag, two slopes at a time stay in registers, which is twice as fast.
        paired = count - count % 2 if coefs.shape[1] == 1 else 0
        alpha, gamma, beta = coefs[0, 0], coefs[1, 0], coefs[2, 0]
        for j in range(0, paired, 2):
            first, second = slopes[j, pad - 1], slopes[j + 1, pad - 1]
            for t in range(pad, slopes.shape[1]):
                carry = beta + alpha * links[2, t - 1] + gamma * links[3, t - 1]
                slopes[j, t] = first = slopes[j, t] + carry * first
                slopes[j + 1, t] = second = slopes[j + 1, t] + carry * second
        for t in range(pad, slopes.shape[1] if paired < count else pad):
            for i in range(coefs.shape[1]):
                past = t - 1 - i
                carry = coefs[2, i] + coefs[0, i] * links[2, past] + coefs[1, i] * links[3, past]
                for j in range(paired, count):
                    slopes[j, t] += carry * slopes[j, past]

    def differentiate(self, x: ndarray, gradient: ndarray) -> None:
        """Fill `gradient`, just after `evaluate` at the same `x`."""
        slopes, pad = self.slopes, self.pad
        self._differentiate_errors(x)
        self._link()
        self._drive()
        self._carry(self.shape if self.expected_news is None else self.width)
        for j in range(self.width):
            gradient[j] = _dot(slopes, j, self.weights, 0, pad)
        for j in range(self.omega):
            gradient[j] += _dot(self.error_slopes, j, self.weights, 1, pad)
        for j in range(self.shape, self.width):
            for t in range(pad, slopes.shape[1]):
                gradient[j] += self.weights[2 + j - self.shape, t]

    def make_scores(self) -> None:
        """After `differentiate`, turn `slopes` into the slopes of each row's term."""
        slopes, weights, pad, end = self.slopes, self.weights, self.pad, self.e.shape[0]
        for j in range(self.width):
            for t in range(pad, end):
                slopes[j, t] *= weights[0, t]
        for j in range(self.omega):
            for t in range(pad, end):
                slopes[j, t] += self.error_slopes[j, t] * weights[1, t]
        for j in range(self.shape, self.width):
            for t in range(pad, end):
                slopes[j, t] += weights[2 + j - self.shape, t]

    def information(self, out: ndarray) -> None:
        """After `differentiate`, which it uses up, fill `out` with a curvature for steps.

        That is the scores' outer product, but under normal errors Fisher's information,
        since there one outlier would swamp the product.
        """
        slopes, errors, links, pad = self.slopes, self.error_slopes, self.links, self.pad
        normal, end = self.width == self.shape, slopes.shape[1]
        if normal:
            for t in range(pad, end):
                precision = links[1, t] * links[1, t] if self.logarithmic else 1.0 / self.state[t]
                links[0, t] = precision
                links[1, t] = self.used[t] * (1.0 if self.logarithmic else precision)
            for j in range(self.width):
                for t in range(pad, end):
                    slopes[j, t] *= links[1, t]
        else:
            self.make_scores()
        for i in range(self.width):
            if normal and i < self.omega:
                for t in range(pad, end):
                    links[1, t] = links[0, t] * errors[i, t]
            for j in range(i + 1):
                total = _dot(slopes, i, slopes, j, pad)
                if normal:
                    total = 0.5 * total + (_dot(links, 1, errors, j, pad) if i < self.omega else 0)
                out[i, j] = out[j, i] = total
