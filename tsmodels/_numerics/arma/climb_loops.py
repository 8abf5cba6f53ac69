"""A local climb of the ARMA likelihood: Levenberg-Marquardt with a trust region (Moré 1978).

SciPy's optimisers spend more on each call than a short series does on its likelihood.
"""

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops, interrupts, matrix_loops, polynomials
from tsmodels._numerics.arma import likelihood_loops, surface_loops


class Climber:
    """Local maximisation of a `Likelihood` over the coefficients where `fixed` is NaN.

    Attributes
    ----------
    converged
        Whether the last climb reached its tolerance.
    """

    def __init__(self, likelihood: likelihood_loops.Likelihood, nobs: int, fixed: ndarray) -> None:
        self.surface = surface_loops.Surface(likelihood, nobs, fixed)
        self.value, self.radius, self.converged = 0.0, 0.0, False
        self._allocate(self.surface.size)

    def _allocate(self, size: int) -> None:
        pool = np.zeros((size + 4, size))
        self.x, self.trial, self.step, self.work = pool[0], pool[1], pool[2], pool[3]
        self.factor = pool[4:]

    def height(self, coefs: ndarray) -> float:
        """The objective at `coefs`. A smaller one is a higher likelihood."""
        self.surface.encode(coefs, self.x)
        return self.surface.objective(self.x)

    def climb(self, coefs: ndarray, tolerance: float, maxiter: int, ceiling: float) -> float:
        """Move `coefs` uphill until a step gains less than `tolerance` in log-likelihood.

        Returns the objective there. A start whose objective is above `ceiling` is left alone.
        """
        surface = self.surface
        self.value = self.height(coefs)
        if self.value > ceiling:
            return self.value
        self.converged = surface.factor == 0.0  # an inadmissible start has no slope
        self.radius = matrix_loops.norm(self.x) or 1.0
        small = max(2.0 * tolerance / surface.nobs, 1e-15)
        for iteration in range(maxiter):
            if self.converged:
                break
            interrupts.poll()
            surface.expand(self.x, self.value, iteration == 0)
            while not (self._try_step(small) or self.converged):
                pass
        surface.decode(self.x, coefs)
        for k in range(4):
            if surface.strays(coefs, k):
                self._flip(coefs, surface.firsts[k], surface.orders[k])
        return self.value

    def _flip(self, coefs: ndarray, first: int, order: int) -> None:
        if order <= 2:
            factor = arma_loops.flip_short(coefs, first, order)
        else:
            theta = np.array([coefs[i] for i in range(first, first + order)])
            flipped, factor = polynomials.flip_inside(theta)
            for i in range(order):
                coefs[first + i] = flipped[i]
        # Roots that were apart may be free to merge, and climb on, once flipped.
        self.converged = self.converged and factor < 1.001

    def _try_step(self, small: float) -> bool:
        """Take the best step within `radius` if it gains, and revise the radius either way.

        Gains are shares of the objective, and two that are `small` end the climb.
        """
        surface, step = self.surface, self.step
        damping, length = self._find_step(), matrix_loops.norm(self.step)
        linear = 0.0
        for i in range(step.shape[0]):
            self.trial[i] = self.x[i] + step[i]
            linear -= surface.slope[i] * step[i] / self.value
        expected = linear + damping * length * length / self.value
        if not expected > 0.0:
            self.converged = True
            return False
        value = surface.objective(self.trial)
        actual = 1.0 - value / self.value

        if actual <= 0.25 * expected:
            # After a loss, go to the bottom of the parabola along the step.
            share = 0.5 if actual >= 0.0 else max(linear / (2.0 * linear - actual), 0.1)
            self.radius = share * min(self.radius, length)
        elif damping == 0.0 or actual >= 0.75 * expected:
            self.radius = 2.0 * length
        gains = actual >= 1e-4 * expected
        if gains:
            self.value = value
            for i in range(step.shape[0]):
                self.x[i] = self.trial[i]
        flat = abs(actual) <= small and expected <= small and actual <= 2.0 * expected
        self.converged = flat or not self.radius > 1e-10 * matrix_loops.norm(self.x) + 1e-20
        return gains

    def _find_step(self) -> float:
        """Fill `step`, damped until it is about as short as `radius`; return the damping.

        The reciprocal of the length is nearly linear in the damping, and concave, so
        Newton's method approaches from below.
        """
        surface, step, work = self.surface, self.step, self.work
        damping = 0.0
        for _ in range(30):
            matrix_loops.cholesky(surface.curvature, damping, self.factor)
            for i in range(step.shape[0]):
                step[i] = -surface.slope[i]
            matrix_loops.solve_transposed(self.factor, step)
            matrix_loops.solve_upper(self.factor, step)
            length = matrix_loops.norm(step)
            if not length > 1.1 * self.radius:
                break
            for i in range(step.shape[0]):
                work[i] = step[i] / length
            matrix_loops.solve_transposed(self.factor, work)
            damping += (length / self.radius - 1.0) / matrix_loops.norm(work) ** 2
        return damping
