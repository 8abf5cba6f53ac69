# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: cpow=True, infer_types=True, annotation_typing=False, initializedcheck=False
"""Loops over ARMA polynomials: filtering, partial autocorrelations, autocovariances.

``phi`` and ``theta`` are coefficients from lag 1 on, signed as in the equation
y[t] = phi[0] y[t-1] + e[t] + theta[0] e[t-1].
"""

from numpy import ndarray


def recurse(phi: ndarray, rows: ndarray, start: int) -> None:
    """Run x[t] += sum_j phi[j] x[t-1-j] along each row, in place, from `start`."""
    order = phi.shape[0]
    for row in range(rows.shape[0]):
        for t in range(start, rows.shape[1]):
            total = rows[row, t]
            for j in range(min(order, t)):
                total += phi[j] * rows[row, t - 1 - j]
            rows[row, t] = total


def _extend(values: ndarray, first: int, k: int) -> None:
    """Turn AR(k) coefficients and the partial autocorrelation after them into AR(k+1)."""
    partial = values[first + k]
    if partial != 0.0:
        for j in range((k + 1) // 2):
            low, high = values[first + j], values[first + k - 1 - j]
            values[first + j] = low - partial * high
            values[first + k - 1 - j] = high - partial * low


def levinson(acov: ndarray, partials: ndarray, phi: ndarray) -> None:
    """Durbin-Levinson. It leaves zeros once the series is predicted exactly."""
    variance = acov[0]
    for k in range(partials.shape[0]):
        if not variance > 1e-14 * acov[0]:
            return
        total = acov[k + 1]
        for j in range(k):
            total -= phi[j] * acov[k - j]
        phi[k] = partials[k] = min(1.0, max(-1.0, total / variance))
        variance *= 1.0 - phi[k] * phi[k]
        _extend(phi, 0, k)


def step_up(values: ndarray, first: int, order: int) -> None:
    """Turn partial autocorrelations into AR coefficients, in place."""
    for k in range(1, order):
        _extend(values, first, k)


def step_down(values: ndarray, order: int) -> bool:
    """Undo `step_up`. False, leaving `values` spoilt, if the AR is not stationary."""
    for k in range(order - 1, -1, -1):
        partial = values[k]
        if not abs(partial) < 1.0:
            return False
        if partial == 0.0:
            continue
        scale = 1.0 / ((1.0 - partial) * (1.0 + partial))
        for j in range((k + 1) // 2):
            low, high = values[j], values[k - 1 - j]
            values[j] = (low + partial * high) * scale
            values[k - 1 - j] = (high + partial * low) * scale
    return True


def _ar_autocovariances(phi: ndarray, work: ndarray, out: ndarray, size: int) -> float:
    """Fill out[:size], size > p, with an AR's autocorrelations; return its variance."""
    order = phi.shape[0]
    for j in range(order):
        work[j] = phi[j]
    if not step_down(work, order):
        return -1.0
    out[0] = 1.0
    unexplained = 1.0
    for k in range(order):
        partial = work[k]
        total = partial * unexplained
        for j in range(k):
            total += work[j] * out[k - j]
        out[k + 1] = total
        unexplained *= (1.0 - partial) * (1.0 + partial)
        _extend(work, 0, k)
    for k in range(order + 1, size):
        total = 0.0
        for j in range(order):
            total += phi[j] * out[k - 1 - j]
        out[k] = total
    return 1.0 / unexplained if unexplained > 0.0 else -1.0


def autocovariances(
    phi: ndarray, theta: ndarray, out: ndarray, work: ndarray, pure: ndarray
) -> float:
    """Fill `out` with exact autocovariances for unit innovation variance.

    `work` needs p entries and `pure` len(out) + p + q + 1. Returns the variance of the
    AR part alone, which measures nearness to a unit root, or -1 if not stationary.
    """
    count, q = out.shape[0], theta.shape[0]
    size = max(count + q, phi.shape[0] + 1)
    variance = _ar_autocovariances(phi, work, pure, size)
    if variance < 0.0:
        return variance
    for k in range(count):
        out[k] = 0.0
    for lag in range(q + 1):
        weight = 1.0 if lag == 0 else theta[lag - 1]
        for j in range(q - lag):
            weight += theta[j] * theta[j + lag]
        if weight == 0.0:
            continue
        weight *= variance * (0.5 if lag == 0 else 1.0)
        for k in range(count):
            out[k] += weight * (pure[k + lag] + pure[max(k - lag, lag - k)])
    return variance


def state_covariances(phi: ndarray, gamma: ndarray, out: ndarray) -> None:
    """Fill `out` with the covariances of y[t] with the state vector at t + 1.

    The state is that of the companion form, whose first entry is y itself. `gamma`
    holds autocovariances at lags 0..len(out).
    """
    size = out.shape[0]
    for i in range(size):
        out[i] = gamma[i + 1]
    for j in range(phi.shape[0]):
        coefficient = phi[j]
        if coefficient != 0.0:
            for i in range(j + 1, size):
                out[i] -= coefficient * gamma[i - j]
