"""Prediction, forecasting and simulation of ARIMA series, across missing values."""

import copy

import numpy as np

from tsmodels._errors import EstimationError
from tsmodels._numerics.arma import kalman_loops

NOT_STATIONARY = (
    "The AR coefficients are not stationary, so the series has no exact "
    "likelihood. Use stationary values, or difference the series."
)
# The O(r) recursions never forget the rounding in their first variance. So beyond this
# variance the whole covariance is kept from the start, if it is small enough to be cheap.
_LARGE_VARIANCE, _SMALL_STATE = 1e4, 100
# Paths are simulated in groups whose states hold about this many numbers.
_GROUP = 2**17
_NO_GAINS = np.zeros((0, 0))


class KalmanFilter:
    """The state of phi(B) delta(B) y = theta(B) e, given the first values of y.

    `delta` is any polynomial that is conditioned on rather than started from a
    stationary distribution: the differences, or a whole autoregression. `head` has a
    row for each series, holding its first ``len(delta) - 1`` values. Those that are
    missing from the last row are diffuse. Variances are in units of sigma^2.
    """

    def __init__(
        self, phi: np.ndarray, theta: np.ndarray, delta: np.ndarray, head: np.ndarray
    ) -> None:
        phi, theta = np.array(phi, dtype=float), np.array(theta, dtype=float)
        size = max(len(phi) + len(delta) - 1, len(theta) + 1)
        self._vectors = vectors = np.zeros((5, size + 1))
        variance = kalman_loops.begin(phi, theta, delta, vectors)
        if not variance > 0:
            raise EstimationError(NOT_STATIONARY)
        self._states = np.zeros((len(head), size + 1))
        self._cov: np.ndarray | None = None
        self._diffuse, self.unknowns = self._states[:0], 0
        if head.size:
            missing = np.isnan(head[-1])
            self.unknowns = int(np.count_nonzero(missing))
            if self.unknowns:
                head = np.where(missing, 0.0, head)
                units = np.zeros((self.unknowns, len(missing)))
                units[np.arange(self.unknowns), np.flatnonzero(missing)] = 1.0
                self._diffuse = np.zeros((self.unknowns, size + 1))
                kalman_loops.carry(phi, delta, units, self._diffuse)
            kalman_loops.carry(phi, delta, head, self._states)
        if self.unknowns or (size <= _SMALL_STATE and variance > _LARGE_VARIANCE):
            self._cov = self._spelt_out()

    def _spelt_out(self) -> np.ndarray:
        cov = np.zeros((self._vectors.shape[1],) * 2)
        kalman_loops.spell_out(self._vectors, cov)
        return cov

    def _advance(
        self, rows: np.ndarray, generate: bool = False, gains: np.ndarray = _NO_GAINS
    ) -> np.ndarray:
        vectors, states = self._vectors, self._states
        variances, done = np.empty(rows.shape[1]), 0
        if self._cov is None:
            done = kalman_loops.advance_to_gap(vectors, states, rows, variances, generate)
            if done == len(variances):
                return variances
            self._cov = self._spelt_out()
        self.unknowns = kalman_loops.advance(
            vectors,
            states,
            self._cov,
            self._diffuse,
            self.unknowns,
            rows,
            done,
            variances,
            gains,
            generate,
        )
        return variances

    def _branch(self, series: int, steps: int) -> "KalmanFilter":
        """Copies of the last series, with as much of the state as `steps` more values read."""
        size = min(self._vectors.shape[1] - 1, steps)

        def cut(rows: np.ndarray) -> np.ndarray:
            result = np.zeros((len(rows), size + 1))
            result[:, :size] = rows[:, :size]
            return result

        branch = copy.copy(self)
        vars(branch).update(
            _vectors=cut(self._vectors),
            _states=np.repeat(cut(self._states[-1:]), series, axis=0),
            _diffuse=cut(self._diffuse),
            _cov=None if self._cov is None else cut(self._cov[: size + 1]),
        )
        return branch

    def update(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Take in more values; return their one-step predictions and variances."""
        predictions = np.array(rows, dtype=float, order="C")
        return predictions, self._advance(predictions)

    def whiten(self, rows: np.ndarray, out: np.ndarray) -> float:
        """Take in `rows`, and put their standardised errors in `out`.

        Returns the sum of the log variances. A value that is missing, or is used up by a
        diffuse start, gets an error of 0.
        """
        out[:] = rows
        return kalman_loops.standardise(rows, self._advance(out), out)

    def gains(self, observed: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Take in rows of zeros, `observed` or not; give the AR column, gains and variances.

        An error v moves the state to ``state[i + 1] + ar[i] * state[0] + gains[t, i] * v``.
        """
        if self._cov is None:
            self._cov = self._spelt_out()
        ar = self._vectors[0, :-1]
        gains, rows = np.zeros((len(observed), len(ar))), np.where(observed, 0.0, np.nan)
        return ar, gains, self._advance(np.tile(rows, (len(self._states), 1)), gains=gains)

    def forecast(self, steps: int) -> tuple[np.ndarray, np.ndarray]:
        """Means and variances of the next values of the last series."""
        if self._cov is not None and steps:
            rows, variances = self._branch(1, steps).update(np.full((1, steps), np.nan))
            return rows[0], variances
        means, variances = np.empty(steps), np.empty(steps)
        kalman_loops.forecast(self._vectors, self._states, means, variances)
        return means, variances

    def simulate(self, shocks: np.ndarray) -> np.ndarray:
        """Continue the last series with innovations `shocks`, steps by paths."""
        paths, steps = np.array(shocks.T, dtype=float, order="C"), len(shocks)
        if steps:
            count = max(_GROUP // min(self._vectors.shape[1], steps), 256)
            for first in range(0, len(paths), count):
                group = paths[first : first + count]
                self._branch(len(group), steps).generate(group)
        return paths.T

    def generate(self, rows: np.ndarray) -> None:
        """Take in standardised shocks, a row for each series, and swap them for values."""
        self._advance(rows, generate=True)
