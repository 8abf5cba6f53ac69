"""The ARMA likelihood as a least-squares problem in unbounded parameters.

Least squares on the innovations times (prod F)^(1/2n) is exact maximum likelihood.

A wholly free AR polynomial is given by the inverse tanh of its partial autocorrelations,
which keeps it stationary. MA coefficients roam freely, since flipping a root across the
unit circle leaves the exact likelihood unchanged: a maximum on the circle is then an
ordinary interior one. The conditional likelihood lacks that symmetry, so its MA
polynomials are mapped as well.
"""

import math

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops, interrupts, matrix_loops
from tsmodels._numerics.arma import filter_loops, likelihood_loops

# The objective of an inadmissible model, from which the optimiser retreats.
PENALTY = 1e10


class Surface:
    """A `Likelihood` with `nobs` terms, as a function of the coefficients where `fixed` is NaN.

    Attributes
    ----------
    size
        The number of free coefficients.
    slope, curvature
        What `expand` leaves: half the gradient and half the Hessian of the objective.
    """

    def __init__(self, likelihood: likelihood_loops.Likelihood, nobs: int, fixed: ndarray) -> None:
        self.likelihood, self.nobs, self.fixed = likelihood, nobs, fixed
        self._lay_out()

    def _lay_out(self) -> None:
        """List the free coefficients, and where each wholly free polynomial lies."""
        count, size = self.fixed.shape[0], 0
        table = np.zeros((3, max(count, 4)), np.intp)
        self.free, self.firsts, self.orders = table[0], table[1], table[2]
        first = 0
        for k in range(4):
            order, before = self.likelihood.main.order(k), size
            for i in range(first, first + order):
                if math.isnan(self.fixed[i]):
                    self.free[size] = i
                    size += 1
            self.firsts[k], self.orders[k] = first, order if size - before == order else 0
            first += order

        rows = self.likelihood.triangle.shape[0]
        self.size, pool = size, np.zeros((size + 5, max(count, rows)))
        self.slope, self.anchor = pool[0, :size], pool[1, :size]
        self.moved, self.change, self.work = pool[2, :size], pool[3, :size], pool[4]
        self.curvature = pool[5:, :size]
        self.errors = self.likelihood.spare[2 * self.likelihood.gaps + 2 :]
        self.factor = self.anchor_value = 0.0

    def _is_mapped(self, k: int) -> bool:
        return k % 2 == 0 or self.likelihood.main.conditional

    def encode(self, coefs: ndarray, x: ndarray) -> None:
        """Fill `x` with the parameters of `coefs`, moved inside the region if need be."""
        own, work = self.likelihood.main.coefs, self.work
        for i in range(own.shape[0]):
            own[i] = coefs[i]
        for k in range(4):
            if self._is_mapped(k):
                first, order, sign = self.firsts[k], self.orders[k], 1.0 - 2.0 * (k % 2)
                inside = arma_loops.roots_within(own, first, order, sign, 1.0, work)
                if not inside:
                    arma_loops.shrink(own, first, order, sign, work)
                    inside = arma_loops.roots_within(own, first, order, sign, 1.0, work)
                for i in range(order):
                    own[first + i] = math.atanh(work[i]) if inside else 0.0
        for i in range(self.size):
            x[i] = own[self.free[i]]

    def decode(self, x: ndarray, coefs: ndarray) -> None:
        """Fill `coefs` from the parameters `x`."""
        for i in range(coefs.shape[0]):
            coefs[i] = self.fixed[i]
        for i in range(self.size):
            coefs[self.free[i]] = x[i]
        for k in range(4):
            first, order = self.firsts[k], self.orders[k]
            if order > 0 and self._is_mapped(k):
                for i in range(first, first + order):
                    coefs[i] = math.tanh(coefs[i])
                arma_loops.step_up(coefs, first, order)
                for i in range(first, first + order):
                    coefs[i] *= 1.0 - 2.0 * (k % 2)

    def strays(self, coefs: ndarray, k: int) -> bool:
        """Whether polynomial `k` is a roaming MA that has a root to flip."""
        first, order = self.firsts[k], self.orders[k]
        return not (
            self._is_mapped(k) or arma_loops.roots_within(coefs, first, order, -1.0, 1.0, self.work)
        )

    def objective(self, x: ndarray) -> float:
        """The sum of squared errors, which falls as the likelihood rises."""
        self.decode(x, self.likelihood.main.coefs)
        if not self.likelihood.evaluate():
            self.factor = 0.0
            return PENALTY
        self.factor = math.exp(0.5 * self.likelihood.main.logdet / self.nobs)
        last = self.likelihood.triangle.shape[0] - 1
        length = self.factor * self.likelihood.triangle[last, last]
        return length * length

    def expand(self, x: ndarray, value: float, fresh: bool) -> None:
        """Find `slope` and `curvature` at `x`, where `objective` has just given `value`.

        Gauss-Newton alone converges slowly, and at an MA root on the unit circle, where
        the errors have no slope by symmetry, it sees no curvature at all. So near a
        summit, unless the climb is `fresh`, the last curvature gets a BFGS update instead.
        """
        white = self.likelihood.main.white
        self._differentiate(x)
        for i in range(self.size):
            slope = self.factor * matrix_loops.cross(self.errors, i, white, white.shape[0] - 1)
            self.change[i], self.slope[i] = slope - self.slope[i], slope
            self.moved[i], self.anchor[i] = x[i] - self.anchor[i], x[i]
        # Near means that the last step gained less than 1 in log-likelihood.
        near = not fresh and self.anchor_value < value * (1.0 + 2.0 / self.nobs)
        self.anchor_value = value
        if not (near and self._update_curvature()):
            self._gauss_newton()

    def _differentiate(self, x: ndarray) -> None:
        """Fill `errors` with forward differences of the errors at a fixed regression."""
        likelihood = self.likelihood
        likelihood.aim_at_residual(self.work)
        for i in range(0, self.size, 2):
            both = i + 1 < self.size
            left_step = self._nudge(x, i, likelihood.left)
            right_step = self._nudge(x, i + 1, likelihood.right) if both else 0.0
            likelihood.probe(both)
            self._difference(i, likelihood.left, left_step)
            if both:
                self._difference(i + 1, likelihood.right, right_step)

    def _nudge(self, x: ndarray, i: int, probe: filter_loops.Filter) -> float:
        """Put the `probe` a step from `x` along parameter `i`, and return the step."""
        # Near an AR unit root a short step would measure only rounding, and the climb stall.
        length = min(max(3e-8 * math.sqrt(self.likelihood.main.persistence), 1e-7), 1e-4)
        # Stepping towards zero moves away from the edge of stationarity.
        step = -length * (1.0 + x[i] * x[i]) * (1.0 if x[i] > 0.0 else -1.0)
        for j in range(self.size):
            self.moved[j] = x[j]
        self.moved[i] += step
        self.decode(self.moved, probe.coefs)
        return step

    def _difference(self, i: int, probe: filter_loops.Filter, step: float) -> None:
        errors, here, there = self.errors, self.likelihood.main.white, probe.white
        if not abs(probe.logdet) < 1e300:
            errors[i, :] = 0.0
            return
        a, b = here.shape[0] - 1, there.shape[0] - 1
        before, after = self.factor / step, math.exp(0.5 * probe.logdet / self.nobs) / step
        for t in range(errors.shape[1]):
            errors[i, t] = after * there[b, t] - before * here[a, t]

    def _gauss_newton(self) -> None:
        """The products of `errors`, less the part that the regression absorbs."""
        likelihood, errors, absorbed = self.likelihood, self.errors, self.work
        is_long = errors.shape[1] > filter_loops.CHUNK
        for i in range(self.size):
            if is_long:
                interrupts.poll()
            for j in range(i + 1):
                self.curvature[i, j] = self.curvature[j, i] = matrix_loops.cross(
                    errors, i, errors, j
                )
        for a in range(likelihood.gaps, likelihood.triangle.shape[0] - 1):
            if is_long:
                interrupts.poll()
            for i in range(self.size):
                product = matrix_loops.cross(errors, i, likelihood.main.white, a)
                absorbed[i] = product / likelihood.triangle[a, a]
            for i in range(self.size):
                for j in range(self.size):
                    self.curvature[i, j] -= absorbed[i] * absorbed[j]

    def _update_curvature(self) -> bool:
        """BFGS, from the step `moved` and the `change` in slope. False if it is not convex."""
        curvature, step, change, bent = self.curvature, self.moved, self.change, self.work
        actual = expected = 0.0
        for i in range(self.size):
            bent[i] = 0.0
            for j in range(self.size):
                bent[i] += curvature[i, j] * step[j]
            expected += step[i] * bent[i]
            actual += step[i] * change[i]
        if not (expected > 0.0 and actual > 0.0):
            return False
        for i in range(self.size):
            for j in range(self.size):
                curvature[i, j] += change[i] * change[j] / actual - bent[i] * bent[j] / expected
        return True
