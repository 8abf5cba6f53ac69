"""Second derivatives of the ARMA log-likelihood in (beta, coefficients, sigma^2).

Only the ARMA coefficients need differences; the rest is in closed form.
"""

import math

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops, interrupts, matrix_loops
from tsmodels._numerics.arma import filter_loops, likelihood_loops

NAN = float("nan")


def _step(partial: float) -> float:
    return min(max(0.01 * (1.0 - abs(partial)), 1e-13), 1e-4)


class Curvature:
    """The log-likelihood about `beta`, `sigma2` and those of `coefs` that are `free`.

    `factor` restores the units of the likelihood's standardised rows.
    """

    def __init__(
        self,
        likelihood: likelihood_loops.Likelihood,
        factor: ndarray,
        coefs: ndarray,
        free: ndarray,
        beta: ndarray,
        sigma2: float,
    ) -> None:
        self.likelihood, self.coefs, self.free, self.sigma2 = likelihood, coefs, free, sigma2
        self._weigh(factor, beta)

    def _weigh(self, factor: ndarray, beta: ndarray) -> None:
        """Write each regressor, and then y - X beta, in the standardised rows."""
        last, count, scale = beta.shape[0], self.coefs.shape[0], 1.0 / math.sqrt(self.sigma2)
        pool = np.zeros((2 * last + 4, max(last + 1, count)))
        self.weights, self.white = pool[: last + 1], pool[last + 1 : 2 * last + 2]
        self.work, self.bends = pool[2 * last + 2], pool[2 * last + 3]
        for a in range(last + 1):
            self.weights[last, a] = scale * factor[a, last]
            for b in range(a, last):
                self.weights[b, a] = scale * factor[a, b]
                self.weights[last, a] -= self.weights[b, a] * beta[b]

    def _choose_moves(self, moves: ndarray) -> None:
        """Difference steps, a row each, that stay well inside the stationary region.

        An AR step moves one partial autocorrelation, by less as it nears 1 or -1. Where
        some of the polynomial is fixed, it moves one coefficient by the least such step.
        """
        own, first = self.likelihood.main.coefs, 0
        for i in range(own.shape[0]):
            own[i], moves[i, i] = self.coefs[i], 1e-4
        for k in range(4):
            order = self.likelihood.main.order(k)
            if k % 2 == 0 and arma_loops.roots_within(own, first, order, 1.0, 1.0, self.work):
                whole, least = True, 1e-4
                for i in range(order):
                    whole = whole and self.free[first + i] != 0
                    least = min(least, _step(self.work[i]))
                for i in range(order):
                    move = moves[first + i]
                    if not whole:
                        move[first + i] = least
                        continue
                    for j in range(order):
                        move[first + j] = self.work[j]
                    move[first + i] += _step(self.work[i])
                    arma_loops.step_up(move, first, order)
                    for j in range(first, first + order):
                        move[j] -= own[j]
            first += order

    def _move(self, own: filter_loops.Filter, moves: ndarray, i: int, j: int, sign: float) -> None:
        """Put a filter at `sign` times the mean of two moves."""
        for k in range(self.coefs.shape[0]):
            own.coefs[k] = self.coefs[k] + 0.5 * sign * (moves[i, k] + moves[j, k])

    def _visit(self, moves: ndarray, i: int, sign: float) -> float:
        """The log-likelihood's varying part after `sign` times a move.

        The regressors and the residual are left whitened.
        """
        likelihood, last = self.likelihood, self.white.shape[0] - 1
        self._move(likelihood.main, moves, i, i, sign)
        interrupts.poll()
        admissible, gaps = likelihood.evaluate(), likelihood.gaps
        for column in range(last + 1):
            for a in range(last + 1):
                total = 0.0 if admissible else NAN
                for b in range(a, column + 1):
                    total += likelihood.triangle[gaps + a, gaps + b] * self.weights[column, b]
                self.white[column, a] = total
        return -0.5 * (likelihood.main.logdet + self._product(last, last))

    def _straddle(self, moves: ndarray, i: int, j: int) -> float:
        """The sum of that part on either side of the centre, by two moves together."""
        left, right, last = self.likelihood.left, self.likelihood.right, self.likelihood.gaps
        self._move(left, moves, i, j, 2.0)
        self._move(right, moves, i, j, -2.0)
        interrupts.poll()
        self.likelihood.probe(True)
        squares = matrix_loops.cross(left.white, last, left.white, last)
        squares += matrix_loops.cross(right.white, last, right.white, last)
        return -0.5 * (left.logdet + right.logdet + squares)

    def _product(self, a: int, b: int) -> float:
        total = 0.0
        for k in range(self.white.shape[0]):
            total += self.white[a, k] * self.white[b, k]
        return total

    def fill(self, nobs: int, basis: ndarray, out: ndarray) -> None:
        """Fill `basis` with steps, and `out` with the Hessian along them. Both start as zeros."""
        k, count, end = self.white.shape[0] - 1, self.coefs.shape[0], out.shape[0] - 1
        moves, bends, sigma2 = basis[k:end, k:end], self.bends, self.sigma2
        for a in range(end + 1):
            basis[a, a] = 1.0
        self._choose_moves(moves)
        centre = self._visit(moves, 0, 0.0)
        for a in range(k):
            for b in range(a + 1):
                out[a, b] = -self._product(a, b)
            out[end, a] = -self._product(a, k) / sigma2
        out[end, end] = (0.5 * nobs - self._product(k, k)) / (sigma2 * sigma2)

        if count > 1:
            self.likelihood.aim(self.weights[k])
        for i in range(count):
            if not self.free[i]:
                continue
            bends[i] = -2.0 * centre
            for side in range(2):
                sign = 1.0 - 2.0 * side
                bends[i] += self._visit(moves, i, sign)
                for a in range(k):
                    out[k + i, a] += 0.5 * sign * self._product(a, k)
                out[end, k + i] += 0.25 * sign * self._product(k, k) / sigma2
            out[k + i, k + i] = bends[i]
            for j in range(i):
                if not self.free[j]:
                    continue
                both = self._straddle(moves, i, j)
                out[k + i, k + j] = 0.5 * (both - 2.0 * centre - bends[i] - bends[j])
        for a in range(end + 1):
            for b in range(a):
                out[b, a] = out[a, b]
