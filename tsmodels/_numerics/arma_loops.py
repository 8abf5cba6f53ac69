"""Loops over ARMA polynomials: filtering, partial autocorrelations, autocovariances.

``phi`` and ``theta`` are coefficients from lag 1 on, signed as in the equation
y[t] = phi[0] y[t-1] + e[t] + theta[0] e[t-1].
"""

import math

from numpy import ndarray

from tsmodels._numerics import interrupts


def recurse(phi: ndarray, rows: ndarray, start: int) -> None:
    """Run x[t] += sum_j phi[j] x[t-1-j] along each row, in place, from `start`."""
    order = phi.shape[0]
    for row in range(rows.shape[0]):
        for t in range(start, rows.shape[1]):
            total = rows[row, t]
            for j in range(min(order, t)):
                total += phi[j] * rows[row, t - 1 - j]
            rows[row, t] = total
            if t % 4096 == 4095:
                interrupts.poll()
        if row % 64 == 63:
            interrupts.poll()


def multiply_out(
    values: ndarray,
    first: int,
    order: int,
    seasonal_first: int,
    seasonal_order: int,
    period: int,
    sign: float,
    out: ndarray,
) -> None:
    """Expand a regular and a seasonal factor; `sign` is -1 for AR and 1 for MA."""
    for i in range(out.shape[0]):
        out[i] = values[first + i] if i < order else 0.0
    for k in range(seasonal_order):
        seasonal, lag = values[seasonal_first + k], (k + 1) * period
        out[lag - 1] += seasonal
        for i in range(order):
            out[lag + i] += sign * seasonal * values[first + i]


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


def roots_within(
    values: ndarray, first: int, order: int, sign: float, radius: float, work: ndarray
) -> bool:
    """Whether every inverse root of a polynomial has a modulus below `radius`.

    Its coefficients start at `first`, and `sign` is 1 for AR and -1 for MA. If so, `work`
    is left with the partial autocorrelations of the polynomial scaled to that radius.
    """
    scale = sign
    for i in range(order):
        scale /= radius
        work[i] = scale * values[first + i]
    return step_down(work, order)


def shrink(values: ndarray, first: int, order: int, sign: float, work: ndarray) -> None:
    """Scale a polynomial's inverse roots, in place, so that no modulus is above 0.98."""
    low = high = 0.98
    if roots_within(values, first, order, sign, low, work):
        return
    for i in range(order):  # Cauchy's bound
        high = max(high, 1.0 + abs(values[first + i]))
    for _ in range(16):
        middle = (low * high) ** 0.5
        if roots_within(values, first, order, sign, middle, work):
            high = middle
        else:
            low = middle
    scale = 1.0
    for i in range(order):
        scale *= 0.98 / high
        values[first + i] *= scale


def flip_short(values: ndarray, first: int, order: int) -> float:
    """Make an MA of order 1 or 2 invertible, in place; return the factor on its variance."""
    one, two = values[first], values[first + 1] if order == 2 else 0.0
    if abs(one) <= abs(1.0 + two):  # the roots lie on one side of the circle
        if abs(two) <= 1.0:
            return 1.0
        values[first], values[first + 1] = one / two, 1.0 / two
        return two * two
    outer = -0.5 * (one + math.copysign(math.sqrt(max(one * one - 4.0 * two, 0.0)), one))
    inner = two / outer
    values[first] = -inner - 1.0 / outer
    if order == 2:
        values[first + 1] = inner / outer
    return outer * outer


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
            if phi[j] != 0.0:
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


def generators(phi: ndarray, gamma: ndarray, gain: ndarray, change: ndarray) -> None:
    """The two vectors from which the Chandrasekhar recursions start.

    The state is that of the companion form, whose first entry is y itself, and `gamma`
    holds autocovariances from lag 0 to its size. `gain` receives the covariances of y[t]
    with the state's other entries, and `change` those with the whole state at t + 1.
    """
    size = gamma.shape[0] - 1
    for i in range(size):
        change[i] = gamma[i + 1]
    for j in range(phi.shape[0]):
        coefficient = phi[j]
        if coefficient != 0.0:
            for i in range(j + 1, size):
                change[i] -= coefficient * gamma[i - j]
    for i in range(size):
        gain[i] = change[i] - phi[i] * gamma[0] if i < phi.shape[0] else change[i]
    gain[size - 1] = 0.0
