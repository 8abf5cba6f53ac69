"""Prediction, forecasting and simulation of ARIMA series, across missing values."""

import copy

import numpy as np

from tsmodels._errors import EstimationError
from tsmodels._numerics import arma_loops, polynomials
from tsmodels._numerics.arma import kalman_loops


def _padded(values: np.ndarray, size: int) -> np.ndarray:
    result = np.zeros(size)
    result[: len(values)] = values
    return result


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
        stationary = polynomials.ar_polynomial(phi)
        full = -np.convolve(stationary, delta)[1:]
        size = max(len(full), len(theta) + 1)
        self._ar = _padded(full, size)
        self._ma = _padded(polynomials.ma_polynomial(theta), size)
        self._cov = self._stationary_cov(phi, theta)

        def state(values: np.ndarray) -> np.ndarray:
            if not len(values):
                return np.zeros(size + 1)
            carried = -np.convolve(delta, values)[len(values) :]
            return _padded(np.convolve(stationary, carried), size + 1)

        missing = np.isnan(head[-1])
        self._states = np.array([state(np.where(missing, 0.0, row)) for row in head])
        self.unknowns = int(missing.sum())
        self._diffuse = np.zeros((self.unknowns, size + 1))
        for row, position in zip(self._diffuse, np.flatnonzero(missing), strict=True):
            row[:] = state(np.eye(1, len(missing), int(position))[0])

    def _stationary_cov(self, phi: np.ndarray, theta: np.ndarray) -> np.ndarray:
        own = max(len(phi), len(theta) + 1)
        gamma = polynomials.autocovariances(phi, theta, own + 1)
        if gamma is None:
            raise EstimationError(
                "The AR coefficients are not stationary, so the series has no exact "
                "likelihood. Use stationary values, or difference the series."
            )
        ar, first = _padded(phi, own), np.zeros(own + 1)
        arma_loops.state_covariances(ar, gamma, first[1:])
        first[1:] -= ar * gamma[0]
        first[0], first[own] = gamma[0], 0.0
        cov = np.zeros((len(self._ar) + 1,) * 2)
        kalman_loops.stationary_cov(ar, self._ma, first, cov)
        return cov

    def _advance(self, rows: np.ndarray, observed: np.ndarray, generate: bool) -> np.ndarray:
        variances = np.empty(rows.shape[1])
        self.unknowns = kalman_loops.advance(
            self._ar,
            self._ma,
            self._states,
            self._cov,
            self._diffuse,
            self.unknowns,
            np.zeros(len(self._ar) + 1),
            observed.view(np.uint8),
            rows,
            variances,
            generate,
        )
        return variances

    def _branch(self, series: int) -> "KalmanFilter":
        branch = copy.copy(self)
        branch._states = np.repeat(self._states[-1:], series, axis=0)
        branch._cov, branch._diffuse = self._cov.copy(), self._diffuse.copy()
        return branch

    def update(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Take in more values; return their one-step predictions and variances."""
        predictions = np.array(rows, dtype=float, order="C")
        return predictions, self._advance(predictions, ~np.isnan(rows[-1]), False)

    def whiten(self, rows: np.ndarray, out: np.ndarray) -> float:
        """Take in `rows`, and put their standardised errors in `out`.

        Returns the sum of the log variances. A value that is missing, or is used up by a
        diffuse start, gets an error of 0.
        """
        out[:], observed = rows, ~np.isnan(rows[-1])
        variances = self._advance(out, observed, False)
        return kalman_loops.standardise(rows, observed.view(np.uint8), variances, out)

    def forecast(self, steps: int) -> tuple[np.ndarray, np.ndarray]:
        """Means and variances of the next values of the last series."""
        means, variances = self._branch(1).update(np.full((1, steps), np.nan))
        return means[0], variances

    def simulate(self, shocks: np.ndarray) -> np.ndarray:
        """Continue the last series with innovations `shocks`, steps by paths."""
        paths = np.array(shocks.T, dtype=float, order="C")
        self._branch(len(paths))._advance(paths, np.ones(len(shocks), dtype=bool), True)
        return paths.T
