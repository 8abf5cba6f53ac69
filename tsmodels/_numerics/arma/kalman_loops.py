"""The Kalman filter of an ARIMA model in companion form, with an exact diffuse start.

The transition is a shift plus one column, and the observation is the first state, so
a step costs O(r^2) rather than O(r^3). Until the first gap the covariance changes by rank
one, so its first row and that change stand for all of it, and a step costs O(r).

Variances are in units of sigma^2, and only the upper triangle of `cov` is kept. `vectors`
has the rows named below. They, the states and `cov` end in a zero, so that shifts need no
edge case.
"""

import math

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops, interrupts

INFINITE = float("inf")
# The AR side from lag 1 and the MA side from lag 0; the covariance's first row; its change
# in the next step, which is -outer(change, change) / first[0]; and room for the gain.
AR, MA, FIRST, CHANGE, GAIN = 0, 1, 2, 3, 4


def begin(phi: ndarray, theta: ndarray, delta: ndarray, vectors: ndarray) -> float:
    """Fill `vectors`, zeros at first, for a stationary start; return its variance, or else 0."""
    own = max(phi.shape[0], theta.shape[0] + 1)
    pool = np.empty((2, 3 * own + 2))
    gamma = pool[0, : own + 1]
    if not arma_loops.autocovariances(phi, theta, gamma, vectors[GAIN], pool[1]) > 0.0:
        return 0.0
    vectors[GAIN, :] = 0.0
    vectors[FIRST, 0], vectors[MA, 0] = gamma[0], 1.0
    arma_loops.generators(phi, gamma, vectors[FIRST, 1:], vectors[CHANGE])
    for j in range(theta.shape[0]):
        vectors[MA, j + 1] = theta[j]
    for lag in range(delta.shape[0]):
        if lag > 0:
            vectors[AR, lag - 1] -= delta[lag]
        if delta[lag] != 0.0:
            for j in range(phi.shape[0]):
                vectors[AR, lag + j] += delta[lag] * phi[j]
    return gamma[0]


def carry(phi: ndarray, delta: ndarray, head: ndarray, states: ndarray) -> None:
    """Fill `states`, zeros at first, with what each row of `head` adds to later values."""
    count = head.shape[1]
    for k in range(head.shape[0]):
        for lag in range(1, count + 1):
            if delta[lag] != 0.0:
                for i in range(lag):
                    states[k, i] -= delta[lag] * head[k, count + i - lag]
        for i in range(count - 1, -1, -1):
            for j in range(phi.shape[0]):
                states[k, i + 1 + j] -= phi[j] * states[k, i]
        if k % 16 == 15:
            interrupts.poll()


def spell_out(vectors: ndarray, cov: ndarray) -> None:
    """Fill `cov`, zeros at first, with the covariance that `vectors` stands for."""
    ma, first, change = vectors[MA], vectors[FIRST], vectors[CHANGE]
    size = cov.shape[0] - 1
    for i in range(size - 1, -1, -1):
        lost, seen = change[i] / first[0], first[i + 1] / first[0]
        for j in range(i, size):
            cov[i, j] = cov[i + 1, j + 1] + lost * change[j] - seen * first[j + 1] + ma[i] * ma[j]


def _after_observation(ma: ndarray, cov: ndarray, gain: ndarray) -> float:
    """Step the covariance past an observed value; return the trace left unknown."""
    size, unknown = ma.shape[0] - 1, 0.0
    variance = cov[0, 0]
    for i in range(size):
        weight, shock = gain[i + 1] * variance, ma[i]
        unknown += abs(cov[i + 1, i + 1] - weight * gain[i + 1])
        for j in range(i, size):
            cov[i, j] = cov[i + 1, j + 1] - weight * gain[j + 1] + shock * ma[j]
    return unknown


def _after_gap(ar: ndarray, ma: ndarray, cov: ndarray, row: ndarray) -> None:
    """Step the covariance past a missing value."""
    size = ar.shape[0] - 1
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


def _take(
    ar: ndarray, gain: ndarray, states: ndarray, rows: ndarray, t: int, deviation: float
) -> None:
    """Swap each value at `t` for its prediction, and move the states one step on.

    With a positive `deviation` the values are standardised shocks, and are swapped for
    simulated values. With a negative one they are missing.
    """
    for k in range(states.shape[0]):
        prediction, error = states[k, 0], 0.0
        if deviation > 0.0:
            error = rows[k, t] * deviation
            rows[k, t] = prediction + error
        else:
            if deviation == 0.0:
                error = rows[k, t] - prediction
            rows[k, t] = prediction
        value = prediction + error
        for i in range(ar.shape[0] - 1):
            states[k, i] = states[k, i + 1] + gain[i + 1] * error + ar[i] * value


def _drift(ar: ndarray, states: ndarray) -> None:
    """Move the states one step on, with no news."""
    for k in range(states.shape[0]):
        value = states[k, 0]
        for i in range(ar.shape[0] - 1):
            states[k, i] = states[k, i + 1] + ar[i] * value


def _rotate(first: ndarray, change: ndarray) -> None:
    """One step of the Chandrasekhar recursions."""
    partial = change[0] / first[0]
    first[0] -= partial * change[0]
    for i in range(change.shape[0] - 1):
        old, shifted = first[i + 1], change[i + 1]
        change[i] = shifted - partial * old
        first[i + 1] = old - partial * shifted


def _is_below(values: ndarray, limit: float) -> bool:
    i = 0
    while i < values.shape[0] and abs(values[i]) < limit:
        i += 1
    return i == values.shape[0]


def advance_to_gap(
    vectors: ndarray, states: ndarray, rows: ndarray, variances: ndarray, generate: bool
) -> int:
    """`advance` in O(r) a step, as far as the first gap; return the number of steps."""
    ar, first, change, gain = vectors[AR], vectors[FIRST], vectors[CHANGE], vectors[GAIN]
    last, settled = rows.shape[0] - 1, False
    for t in range(rows.shape[1]):
        if not generate and math.isnan(rows[last, t]):
            return t
        variances[t] = variance = first[0]
        if not settled:
            inverse = 1.0 / variance
            for i in range(gain.shape[0]):
                gain[i] = first[i] * inverse
            settled = _is_below(change, 1e-9 * variance)
            _rotate(first, change)
        _take(ar, gain, states, rows, t, math.sqrt(abs(variance)) if generate else 0.0)
        if t % 64 == 63:
            interrupts.poll()
    return rows.shape[1]


def forecast(vectors: ndarray, states: ndarray, means: ndarray, variances: ndarray) -> None:
    """Forecast from the last of `states`, while `vectors` stands for the covariance.

    One more step adds the variance that the next value would explain, less the amount by
    which the filter is still settling. Both follow the recursion of the mean.
    """
    size = min(vectors.shape[1], means.shape[0] + 1)
    ar, paths = vectors[AR, :size], np.zeros((3, size))
    for i in range(size - 1):
        paths[0, i] = states[states.shape[0] - 1, i]
        paths[1, i], paths[2, i] = vectors[FIRST, i], vectors[CHANGE, i]
    total, inverse = 0.0, 1.0 / vectors[FIRST, 0]
    for t in range(means.shape[0]):
        total += paths[1, 0] * inverse * paths[1, 0]
        means[t], variances[t] = paths[0, 0], total
        total -= paths[2, 0] * inverse * paths[2, 0]
        _drift(ar, paths)
        if t % 64 == 63:
            interrupts.poll()


def advance(
    vectors: ndarray,
    states: ndarray,
    cov: ndarray,
    diffuse: ndarray,
    unknowns: int,
    rows: ndarray,
    start: int,
    variances: ndarray,
    gains: ndarray,
    generate: bool,
) -> int:
    """Filter each of `rows` from `start`, replacing its values by their predictions.

    `states` (one per row), `cov` and `diffuse` move on in place. `diffuse` has a row
    for each missing starting value, of which `unknowns` are not yet pinned down; the
    new count is returned. A prediction that depends on one has infinite variance.
    A value is missing where the last row is NaN. With `generate`, `rows` holds
    standardised shocks and receives simulated values. If `gains` has rows, each receives
    the effect of an observed value's error on the next state.
    """
    ar, ma, gain = vectors[AR], vectors[MA], vectors[GAIN]
    size, last, settled = ar.shape[0] - 1, rows.shape[0] - 1, False
    for t in range(start, rows.shape[1]):
        norm = 0.0
        if unknowns > 0:
            for k in range(diffuse.shape[0]):
                norm += diffuse[k, 0] * diffuse[k, 0]
        variances[t] = variance = INFINITE if norm > 1e-9 else cov[0, 0]
        deviation = math.sqrt(abs(variance)) if generate else 0.0

        if not generate and math.isnan(rows[last, t]):
            _after_gap(ar, ma, cov, gain)
            settled, deviation = False, -1.0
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

        if gains.shape[0] > 0 and deviation >= 0.0:
            for i in range(size):
                gains[t, i] = gain[i + 1] + ar[i]
        _take(ar, gain, states, rows, t, deviation)
        if unknowns > 0:
            _drift(ar, diffuse)
        if t % 64 == 63 or size > 200:
            interrupts.poll()
    return unknowns


def standardise(rows: ndarray, variances: ndarray, out: ndarray) -> float:
    """Turn the predictions in `out` into errors of unit variance; return the log determinant."""
    logdet = log = scale = 0.0
    last = -1.0
    for t in range(out.shape[1]):
        variance = variances[t]
        used = variance != INFINITE and not math.isnan(rows[rows.shape[0] - 1, t])
        if used and variance != last:
            if not variance > 0.99:  # in exact arithmetic it is at least 1
                return INFINITE
            last, log, scale = variance, math.log(variance), 1.0 / math.sqrt(variance)
        logdet += log if used else 0.0
        for k in range(out.shape[0]):
            out[k, t] = (rows[k, t] - out[k, t]) * scale if used else 0.0
    return logdet
