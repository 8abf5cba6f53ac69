"""Hamilton's filter and Kim's smoother, for a batch of parameter sets at once.

A *history* is the last few regimes, as the digits of a number with the latest first. A
*state* is today's regime followed by yesterday's history, so dropping its last digit
gives today's history. The first axis of every array but `used` is the parameter set.

In state s, with regime k, row t has the error
``series[t] - sum(ar[k, j] * series[t - 1 - j]) - levels[s]``. The caller sees to it that
a row which is `used` has all its lags.
"""

import math

from numpy import ndarray

LOG_TWO_PI = 1.8378770664093453
# Probabilities below this are dropped, because arithmetic on subnormal numbers is slow.
VANISHING = 1e-200


def _unexplained(series: ndarray, ar: ndarray, b: int, k: int, t: int) -> float:
    value = series[b, t]
    for j in range(ar.shape[2]):
        value -= ar[b, k, j] * series[b, t - 1 - j]
    return value


def forward(
    series: ndarray,
    used: ndarray,
    first: int,
    ar: ndarray,
    levels: ndarray,
    variances: ndarray,
    moves: ndarray,
    history: ndarray,
    joint: ndarray,
    terms: ndarray,
    work: ndarray,
) -> None:
    """Filter as many rows from `first` as `joint` has, and advance `history` past them.

    `moves` is the chance of each state given yesterday's history. `joint` receives the
    states' filtered probabilities, and `terms` the log-likelihood of each row. `work`
    has a place per state and two per regime.
    """
    regimes, size, states = ar.shape[1], history.shape[1], levels.shape[1]
    for b in range(joint.shape[0]):
        for k in range(regimes):
            work[states + k] = -0.5 * (LOG_TWO_PI + math.log(variances[b, k]))
            work[states + regimes + k] = 0.5 / variances[b, k]
        for i in range(joint.shape[1]):
            t = first + i
            for k in range(regimes):
                for h in range(size):
                    joint[b, i, k * size + h] = moves[b, k * size + h] * history[b, h]
            scale, terms[b, i] = 1.0, 0.0
            if used[t]:
                peak = -1e308
                for k in range(regimes):
                    value = _unexplained(series, ar, b, k, t)
                    height, steepness = work[states + k], work[states + regimes + k]
                    for s in range(k * size, (k + 1) * size):
                        error = value - levels[b, s]
                        work[s] = height - steepness * error * error
                        if joint[b, i, s] > 0.0:
                            peak = max(peak, work[s])
                total = 0.0
                for s in range(states):
                    if joint[b, i, s] > 0.0:
                        joint[b, i, s] *= math.exp(work[s] - peak)
                        total += joint[b, i, s]
                scale, terms[b, i] = 1.0 / total, peak + math.log(total)
            for h in range(size):
                total = 0.0
                for s in range(h * regimes, (h + 1) * regimes):
                    joint[b, i, s] *= scale
                    total += joint[b, i, s]
                history[b, h] = total if total > VANISHING else 0.0


def backward(
    series: ndarray,
    used: ndarray,
    first: int,
    ar: ndarray,
    levels: ndarray,
    variances: ndarray,
    history: ndarray,
    joint: ndarray,
    visits: ndarray,
    by_level: ndarray,
    by_ar: ndarray,
    by_variance: ndarray,
    by_series: ndarray,
) -> None:
    """Smooth `joint` in place, taking the smoothed `history` from its last row to before its first.

    `visits` gains each state's expected count. The `by_` arrays gain the derivatives of the
    log-likelihood, which are the smoothed means of those with the states known.
    """
    regimes, size = ar.shape[1], history.shape[1]
    for b in range(joint.shape[0]):
        for i in range(joint.shape[1] - 1, -1, -1):
            t = first + i
            for h in range(size):
                total = 0.0
                for s in range(h * regimes, (h + 1) * regimes):
                    total += joint[b, i, s]
                scale = history[b, h] / total if total > VANISHING else 0.0
                for s in range(h * regimes, (h + 1) * regimes):
                    joint[b, i, s] *= scale
                    visits[b, s] += joint[b, i, s]
            for h in range(size):
                total = 0.0
                for k in range(regimes):
                    total += joint[b, i, k * size + h]
                history[b, h] = total
            if not used[t]:
                continue
            for k in range(regimes):
                value, precision = _unexplained(series, ar, b, k, t), 1.0 / variances[b, k]
                pull, spread = 0.0, 0.0
                for s in range(k * size, (k + 1) * size):
                    error = (value - levels[b, s]) * precision
                    by_level[b, s] += joint[b, i, s] * error
                    pull += joint[b, i, s] * error
                    spread += joint[b, i, s] * (error * error - precision)
                by_variance[b, k] += 0.5 * spread
                by_series[b, t] -= pull
                for j in range(ar.shape[2]):
                    by_ar[b, k, j] += pull * series[b, t - 1 - j]
                    by_series[b, t - 1 - j] += pull * ar[b, k, j]
