# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: cpow=True, infer_types=True, annotation_typing=False, initializedcheck=False
"""The Kalman filter of an ARIMA model in companion form, with an exact diffuse start.

The transition is a shift plus one column, and the observation is the first state, so
a step costs O(r^2) rather than O(r^3). Variances are in units of sigma^2, and only the
upper triangle of `cov` is kept.
"""

import math

from numpy import ndarray

INFINITE = float("inf")


def stationary_cov(ar: ndarray, ma: ndarray, first: ndarray, cov: ndarray) -> None:
    """Complete the stationary state covariance from its first row, `first`.

    Here and below `ar` holds lags 1..r and `ma` lags 0..r-1. `first` and each row and
    column of `cov` have one extra entry, a zero, so that shifts need no edge case.
    """
    size = ar.shape[0]
    for i in range(size - 1, -1, -1):
        for j in range(i, size):
            cov[i, j] = (
                cov[i + 1, j + 1]
                + ar[i] * (ar[j] * first[0] + first[j + 1])
                + ar[j] * first[i + 1]
                + ma[i] * ma[j]
            )


def _after_observation(ma: ndarray, cov: ndarray, gain: ndarray) -> float:
    """Step the covariance past an observed value; return the trace left unknown."""
    size, unknown = ma.shape[0], 0.0
    variance = cov[0, 0]
    for i in range(size):
        weight, shock = gain[i + 1] * variance, ma[i]
        unknown += abs(cov[i + 1, i + 1] - weight * gain[i + 1])
        for j in range(i, size):
            cov[i, j] = cov[i + 1, j + 1] - weight * gain[j + 1] + shock * ma[j]
    return unknown


def _after_gap(ar: ndarray, ma: ndarray, cov: ndarray, row: ndarray) -> None:
    """Step the covariance past a missing value."""
    size = ar.shape[0]
    for j in range(size):
        row[j] = cov[0, j]
    for i in range(size):
        own, weight, shock = ar[i], ar[i] * row[0] + row[i + 1], ma[i]
        for j in range(i, size):
            cov[i, j] = cov[i + 1, j + 1] + own * row[j + 1] + weight * ar[j] + shock * ma[j]


def _spend_diffuse(diffuse: ndarray, norm: float, cov: ndarray, gain: ndarray) -> None:
    """Let an observation pin down one direction of the unknown starting values."""
    size = gain.shape[0] - 1
    for i in range(size):
        gain[i] = 0.0
        for k in range(diffuse.shape[0]):
            gain[i] += diffuse[k, i] * diffuse[k, 0] / norm
    for k in range(diffuse.shape[0]):
        head = diffuse[k, 0]
        for i in range(size):
            diffuse[k, i] -= gain[i] * head
    for i in range(1, size):
        for j in range(i, size):
            cov[i, j] += gain[i] * (gain[j] * cov[0, 0] - cov[0, j])
            cov[i, j] -= cov[0, i] * gain[j]
    for j in range(size):
        cov[0, j] = 0.0


def _shift(ar: ndarray, states: ndarray, k: int, gain: ndarray, error: float) -> None:
    """Correct row `k` of `states` by `error` and move it one step on."""
    value = states[k, 0] + error
    for i in range(ar.shape[0]):
        states[k, i] = states[k, i + 1] + gain[i + 1] * error + ar[i] * value


def advance(
    ar: ndarray,
    ma: ndarray,
    states: ndarray,
    cov: ndarray,
    diffuse: ndarray,
    unknowns: int,
    gain: ndarray,
    observed: ndarray,
    rows: ndarray,
    variances: ndarray,
    generate: bool,
) -> int:
    """Filter each of `rows`, replacing its values by their one-step predictions.

    `states` (one per row), `cov` and `diffuse` move on in place. `diffuse` has a row
    for each missing starting value, of which `unknowns` are not yet pinned down; the
    new count is returned. A prediction that depends on one has infinite variance.
    With `generate`, `rows` holds standardised shocks and receives simulated values.
    """
    size, settled = ar.shape[0], False
    for t in range(rows.shape[1]):
        norm = 0.0
        if unknowns > 0:
            for k in range(diffuse.shape[0]):
                norm += diffuse[k, 0] * diffuse[k, 0]
        variance = INFINITE if norm > 1e-9 else cov[0, 0]
        variances[t] = variance

        if not observed[t]:
            _after_gap(ar, ma, cov, gain)
            settled = False
        elif norm > 1e-9:
            _spend_diffuse(diffuse, norm, cov, gain)
            for i in range(size):
                for j in range(i, size):
                    cov[i, j] = cov[i + 1, j + 1] + ma[i] * ma[j]
            unknowns -= 1
            settled = False
        else:
            for i in range(size):
                gain[i] = cov[0, i] / variance
            if not settled:
                settled = _after_observation(ma, cov, gain) < 1e-14

        for k in range(rows.shape[0]):
            prediction = states[k, 0]
            if generate:
                error = rows[k, t] * math.sqrt(abs(variance))
                rows[k, t] = prediction + error
            else:
                error = rows[k, t] - prediction if observed[t] else 0.0
                rows[k, t] = prediction
            _shift(ar, states, k, gain, error)
        if unknowns > 0:
            for k in range(diffuse.shape[0]):
                _shift(ar, diffuse, k, gain, 0.0)
    return unknowns


def standardise(rows: ndarray, observed: ndarray, variances: ndarray, out: ndarray) -> float:
    """Turn the predictions in `out` into errors of unit variance; return the log determinant."""
    logdet = log = scale = 0.0
    last = -1.0
    for t in range(out.shape[1]):
        variance = variances[t]
        used = observed[t] != 0 and variance != INFINITE
        if used and variance != last:
            if not variance > 0.99:  # in exact arithmetic it is at least 1
                return INFINITE
            last, log, scale = variance, math.log(variance), 1.0 / math.sqrt(variance)
        logdet += log if used else 0.0
        for k in range(out.shape[0]):
            out[k, t] = (rows[k, t] - out[k, t]) * scale if used else 0.0
    return logdet
