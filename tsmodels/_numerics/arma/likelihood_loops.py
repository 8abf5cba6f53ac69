"""The exact ARMA likelihood, with the regression projected out (GLS) and sigma^2 concentrated.

The slope of that likelihood in the ARMA coefficients is its slope at a fixed regression. So
derivatives come from two *probes*, which filter only the residual and run in lockstep.
"""

import math

import numpy as np
from numpy import ndarray

from tsmodels._numerics import interrupts, matrix_loops
from tsmodels._numerics.arma import filter_loops

NAN = float("nan")
TINY = 1e-140


class Likelihood:
    """The likelihood of the rows of the filter `main`: regressors, and then the series.

    The first `gaps` rows are dummies for missing values, which are integrated out rather
    than estimated. The first `early` of them are conditioned on. `spare` has rows like
    ``main.white``: ``gaps + 1`` for each probe, and then one for each coefficient.

    Attributes
    ----------
    triangle
        What `evaluate` leaves: the triangular factor of the whitened rows. ``main.white``
        then holds those rows made orthogonal, so the last is the GLS residual.
    left, right
        The probes, which `aim` makes.
    """

    def __init__(self, main: filter_loops.Filter, gaps: int, early: int, spare: ndarray) -> None:
        self.main = self.left = self.right = main
        self.spare, self.early = spare, early
        self.gaps, count = gaps, self.main.rows.shape[0]
        self.triangle = np.zeros((count, count))

    @property
    def logdet(self) -> float:
        """The log determinant of the covariance, at the last `evaluate`."""
        return self.main.logdet

    def place(self, coefs: ndarray) -> bool:
        """`evaluate` at other coefficients."""
        for i in range(self.main.coefs.shape[0]):
            self.main.coefs[i] = coefs[i]
        return self.evaluate()

    def evaluate(self) -> bool:
        """Whiten and orthogonalise the rows at ``main.coefs``. False if inadmissible."""
        filter_loops.whiten(self.main, self.main)
        self._project(self.main, self.triangle.shape[0])
        return not math.isnan(self.main.logdet)

    def _project(self, own: filter_loops.Filter, count: int) -> None:
        """Modified Gram-Schmidt, which takes the first `count` rows out of the later ones."""
        white, size = own.white, own.white.shape[1]
        for a in range(count):
            if white.shape[0] * size > filter_loops.CHUNK:
                interrupts.poll()
            square = matrix_loops.dot(white, a, a, 0, size) if abs(own.logdet) < 1e300 else NAN
            if not square < 1e300:
                own.logdet = NAN
                return
            norm = max(math.sqrt(square), TINY)
            if a < self.early:  # it acts only through phi, so its length can vanish
                own.logdet += math.log1p(square)
            elif a < self.gaps:
                own.logdet += 2.0 * math.log(norm)
            if own is self.main:
                self.triangle[a, a] = norm
            for b in range(a + 1, white.shape[0]):
                length = matrix_loops.dot(white, a, b, 0, size) / norm
                if own is self.main:
                    self.triangle[a, b] = length
                weight = length / norm
                for t in range(size):
                    white[b, t] -= weight * white[a, t]

    def aim(self, weights: ndarray) -> None:
        """Give the probes the dummies, and the sum of the other rows with these `weights`."""
        rows, gaps = self.main.rows, self.gaps
        if self.left is self.main:
            shared = np.empty((gaps + 1, rows.shape[1]))
            self.left = self.main.twin(shared, self.spare[: gaps + 1])
            self.right = self.main.twin(shared, self.spare[gaps + 1 : 2 * gaps + 2])
            self.left.rows[:gaps] = rows[:gaps]
        own, last = self.left.rows, rows.shape[0] - 1
        weight = weights[last - gaps]
        for t in range(rows.shape[1]):
            own[gaps, t] = weight * rows[last, t]
        for a in range(gaps, last):
            weight = weights[a - gaps]
            for t in range(rows.shape[1]):
                own[gaps, t] += weight * rows[a, t]

    def aim_at_residual(self, work: ndarray) -> None:
        """`aim` at the GLS residual of the last `evaluate`. `work` has room for the weights."""
        last = self.triangle.shape[0] - 1 - self.gaps
        self._solve(work[:last])
        for a in range(last):
            work[a] = -work[a]
        work[last] = 1.0
        self.aim(work)

    def probe(self, both: bool) -> None:
        """Whiten the left probe at its ``coefs``, or `both`. Each one's last row is its errors."""
        filter_loops.whiten(self.left, self.right if both else self.left)
        self._project(self.left, self.gaps)
        if both:
            self._project(self.right, self.gaps)

    def standardise(self, factor: ndarray) -> None:
        """Make the rows, all but the dummies, orthonormal under white noise.

        `factor` receives the triangle that undoes this.
        """
        self.evaluate()
        rows = self.main.rows[self.gaps :]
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

    def residual(self) -> ndarray:
        """The whitened GLS residual of the last `evaluate`, scaled to length one."""
        last = self.triangle.shape[0] - 1
        return np.asarray(self.main.white[last]) / self.triangle[last, last]

    def _solve(self, beta: ndarray) -> None:
        last, own = beta.shape[0], self.triangle[self.gaps :, self.gaps :]
        for a in range(last):
            beta[a] = own[a, last]
        matrix_loops.solve_upper(own, beta)

    def regress(self, factor: ndarray, beta: ndarray) -> float:
        """Fill `beta` with the GLS coefficients, in the units that `factor` restores.

        Returns the sum of squared errors.
        """
        last = beta.shape[0]
        self._solve(beta)
        for a in range(last):
            beta[a] = beta[a] * factor[last, last] + factor[a, last]
        matrix_loops.solve_upper(factor, beta)
        length = self.triangle[self.gaps + last, self.gaps + last] * factor[last, last]
        return length * length
