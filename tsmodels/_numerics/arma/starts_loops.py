"""Hannan and Rissanen's regression of a series on its lags and on a long AR's errors."""

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops, interrupts, matrix_loops


def _has_died_out(partials: ndarray, size: int) -> bool:
    """Whether the last eight partial autocorrelations look like those of noise."""
    total = 0.0
    for k in range(max(partials.shape[0] - 8, 0), partials.shape[0]):
        total += partials[k] * partials[k]
    return size * total < 20.0  # the 99% point of chi-squared


def long_ar_errors(rows: ndarray, least: int, order: int) -> None:
    """Fill rows[1] with the errors of a Yule-Walker AR of rows[0].

    Beyond `least` lags, the AR stops short of `order` once more of them add nothing.
    """
    size, pool = rows.shape[1], np.zeros((3, order + 4))
    acov, phi = pool[0], pool[1]
    for lag in range(order + 1):
        acov[lag] = matrix_loops.dot(rows, 0, 0, lag, size - lag)
        if lag == order or (lag >= least and lag % 8 == 0):
            arma_loops.levinson(acov, pool[2, :lag], phi)
            if _has_died_out(pool[2, :lag], size):
                order = lag
                break
        if lag % 32 == 31:
            interrupts.poll()
    for t in range(size):
        rows[1, t] = rows[0, t]
    for j in range(0, order, 4):  # the time goes on the passes, so each takes four lags
        for t in range(j + 1, min(j + 4, size)):
            for i in range(j, t):
                rows[1, t] -= phi[i] * rows[0, t - 1 - i]
        a, b, c, d = phi[j], phi[j + 1], phi[j + 2], phi[j + 3]
        for t in range(size - j - 4):
            near, far = a * rows[0, t + 3] + b * rows[0, t + 2], c * rows[0, t + 1] + d * rows[0, t]
            rows[1, t + j + 4] -= near + far
        if j % 32 == 28:
            interrupts.poll()


def _product(rows: ndarray, a: int, lag_a: int, b: int, lag_b: int) -> float:
    """The inner product of two lagged rows, with zeros before the sample."""
    if lag_a > lag_b:
        return _product(rows, b, lag_b, a, lag_a)
    return matrix_loops.dot(rows, a, b, lag_b - lag_a, max(rows.shape[1] - lag_b, 0))


def regress(rows: ndarray, sizes: tuple[int, ...], period: int, coefs: ndarray) -> None:
    """Fill `coefs` from a series of unit length, rows[0], and its errors, rows[1].

    Products of regular and seasonal terms are ignored, and the result is forced to be
    stationary and invertible.
    """
    count = coefs.shape[0]
    terms, pool = np.empty((2, count), np.intp), np.empty((2 * count + 1, count))
    sources, lags, gram, factor = terms[0], terms[1], pool[:count], pool[count + 1 :]
    first = 0
    for k in range(4):
        order = sizes[k]
        for i in range(order):
            sources[first + i], lags[first + i] = k % 2, (i + 1) * (period if k > 1 else 1)
        first += order
    for i in range(count):
        coefs[i] = _product(rows, 0, 0, sources[i], lags[i])
        for j in range(i, count):
            gram[i, j] = _product(rows, sources[i], lags[i], sources[j], lags[j])
        interrupts.poll()
    matrix_loops.cholesky(gram, 1e-6, factor)
    matrix_loops.solve_transposed(factor, coefs)
    matrix_loops.solve_upper(factor, coefs)
    first = 0
    for k in range(4):
        order = sizes[k]
        arma_loops.shrink(coefs, first, order, 1.0 - 2.0 * (k % 2), pool[count])
        first += order


def with_factors(
    base: ndarray, sizes: tuple[int, ...], block: int, factors: ndarray, out: ndarray
) -> None:
    """Fill each row of `out` with `base`, of orders `sizes`, times one of `factors`.

    A factor holds the coefficients of two polynomials, for the AR polynomial `block` and
    for the MA one after it. `out` starts as zeros.
    """
    source = target = 0
    for k in range(4):
        order, degree = sizes[k], factors.shape[2] if block <= k <= block + 1 else 0
        lead = -1.0 if k == block else 1.0
        for row in range(out.shape[0]):
            for i in range(order):
                out[row, target + i] = base[source + i]
            for lag in range(degree):
                weight = factors[row, k - block, lag]
                out[row, target + lag] += weight * lead
                for i in range(order):
                    out[row, target + lag + 1 + i] += weight * base[source + i]
        source, target = source + order, target + order + degree
