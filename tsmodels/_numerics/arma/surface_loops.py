# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: cpow=True, infer_types=True, annotation_typing=False, initializedcheck=False
"""The ARMA likelihood as a small least-squares problem for MINPACK.

Least squares on the innovations times (prod F)^(1/2n) is exact maximum likelihood. The
optimiser needs only the lengths of these errors and of their derivatives, and the angles
between them, so it is given them rotated into one more dimension than it has parameters.
"""

import math
from typing import Any

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops
from tsmodels._numerics.arma import likelihood_loops

# Stands in for the errors' length in an inadmissible model, so that the optimiser retreats.
PENALTY = 1e5
STEP = 1e-7


def _cholesky(gram: ndarray, out: ndarray) -> None:
    """The lower triangular factor of a matrix that rounding may have made singular."""
    for a in range(gram.shape[0]):
        for b in range(a + 1):
            total = gram[a, b]
            for k in range(b):
                total -= out[a, k] * out[b, k]
            if b == a:
                out[a, a] = math.sqrt(max(total, 1e-14 * abs(gram[a, a])))
            elif out[b, b] > 0.0:
                out[a, b] = total / out[b, b]


class Surface:
    """A `Likelihood` with `nobs` terms, as a function of the coefficients at `free`.

    The others keep their values. `mapped` has a row (first, order, sign) for each
    polynomial that is given by the inverse tanh of its partial autocorrelations, which
    keeps its roots outside the unit circle.
    """

    def __init__(self, likelihood: Any, nobs: int, free: ndarray, mapped: ndarray) -> None:
        self.likelihood, self.nobs, self.free, self.mapped = likelihood, nobs, free, mapped
        size = len(free) + 1
        self.point, self.anchor, self.moved, self.bent = np.zeros((4, size))
        self.gram, self.previous = np.zeros((2, size, size))
        self.slopes: ndarray = np.empty((size, likelihood.white.shape[1]))
        self.factor, self.current, self.budget = 0.0, False, 0

    def restart(self, budget: int) -> None:
        """Forget the last climb, and allow the next one `budget` iterations.

        After those the surface looks flat, which stops MINPACK without a warning, and
        `budget` is negative.
        """
        self.current, self.previous[0, 0], self.budget = False, 0.0, budget

    def move_to(self, x: ndarray) -> None:
        """Set the likelihood's coefficients from the optimiser's parameters."""
        coefs = self.likelihood.coefs
        for i in range(self.free.shape[0]):
            coefs[self.free[i]] = x[i]
        for k in range(self.mapped.shape[0]):
            first, order = self.mapped[k, 0], self.mapped[k, 1]
            for i in range(first, first + order):
                coefs[i] = math.tanh(coefs[i])
            arma_loops.step_up(coefs, first, order)
            for i in range(first, first + order):
                coefs[i] *= self.mapped[k, 2]

    def _visit(self, x: ndarray) -> float:
        """Evaluate at `x`; return the factor that scales the innovations, or 0."""
        self.move_to(x)
        self.current = False
        if not self.likelihood.evaluate():
            return 0.0
        return math.exp(0.5 * self.likelihood.logdet / self.nobs)

    def objective(self, x: ndarray) -> float:
        """The sum of squared errors, which falls as the likelihood rises."""
        same = self.current
        for i in range(x.shape[0]):
            same = same and x[i] == self.point[i]
            self.point[i] = x[i]
        if not same:
            self.factor = self._visit(x)
            self.current = True
        triangle = self.likelihood.triangle
        last = triangle.shape[0] - 1
        length = self.factor * triangle[last, last] if self.factor > 0.0 else PENALTY
        return length * length

    def residuals(self, x: ndarray) -> ndarray:
        """The errors, rotated so that their whole length is in the first entry."""
        result = np.zeros(x.shape[0] + 1)
        result[0] = math.sqrt(self.objective(x))
        return result

    def jacobian(self, x: ndarray) -> ndarray:
        """The errors' derivatives in that rotation, a row per parameter."""
        size = x.shape[0] + 1
        result, known = np.zeros((size, size)), self.previous[0, 0] > 0.0
        for i in range(size - 1):
            known = known and x[i] == self.anchor[i]
        if not known:
            self.objective(x)
            self.budget -= 1
            if self.factor == 0.0 or self.budget < 0:
                return result[1:]
            self._differentiate(x)
            self._correct_curvature(x)
            self.previous[:, :] = self.gram
            for i in range(size - 1):
                self.anchor[i] = x[i]
        _cholesky(self.previous, result)
        return result[1:]

    def _differentiate(self, x: ndarray) -> None:
        """Fill `gram` with the inner products of the errors and their forward differences."""
        slopes, white, moved = self.slopes, self.likelihood.white, self.moved
        last, factor, size = white.shape[0] - 1, self.factor, x.shape[0]
        for t in range(white.shape[1]):
            slopes[0, t] = factor * white[last, t]
        for i in range(size):
            moved[i] = x[i]
        for i in range(size):
            # Stepping towards zero moves away from the edge of stationarity.
            step = -STEP * (1.0 + x[i] * x[i]) * (1.0 if x[i] > 0.0 else -1.0)
            moved[i] = x[i] + step
            factor, inverse = self._visit(moved), 1.0 / step
            moved[i] = x[i]
            for t in range(white.shape[1]):
                slopes[i + 1, t] = (factor * white[last, t] - slopes[0, t]) * inverse
            if factor == 0.0:
                slopes[i + 1, :] = 0.0
        for i in range(size + 1):
            for j in range(i + 1):
                self.gram[i, j] = self.gram[j, i] = likelihood_loops.dot(slopes, i, j)

    def _correct_curvature(self, x: ndarray) -> None:
        """Near a summit, replace the Gauss-Newton curvature by a BFGS update of the last.

        Gauss-Newton alone converges slowly, and at an MA root on the unit circle, where
        the errors have no slope by symmetry, it sees no curvature at all.
        """
        gram, previous, step, bent = self.gram, self.previous, self.moved, self.bent
        size = x.shape[0]
        # Near means that the last step gained less than 1 in log-likelihood.
        if not 0.0 < previous[0, 0] < gram[0, 0] * (1.0 + 2.0 / self.nobs):
            return
        actual = expected = 0.0
        for i in range(size):
            step[i] = x[i] - self.anchor[i]
        for i in range(size):
            bent[i] = 0.0
            for j in range(size):
                bent[i] += previous[i + 1, j + 1] * step[j]
            expected += step[i] * bent[i]
            actual += step[i] * (gram[0, i + 1] - previous[0, i + 1])
        if not (expected > 0.0 and actual > 0.0):
            return
        for i in range(size):
            change = (gram[0, i + 1] - previous[0, i + 1]) / actual
            for j in range(size):
                gained = change * (gram[0, j + 1] - previous[0, j + 1])
                gram[i + 1, j + 1] = previous[i + 1, j + 1] + gained - bent[i] * bent[j] / expected
