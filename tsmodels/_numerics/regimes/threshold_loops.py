# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: cpow=True, infer_types=True, annotation_typing=False, initializedcheck=False
"""Loops of threshold models: least squares row by row, and the recursion itself.

Rows enter a triangular factor by Givens rotations without square roots (Gentleman
1973). Unlike updated normal equations, that stays accurate in a nearly singular regime.
"""

from numpy import ndarray

INFINITE = float("inf")
# A column whose unexplained sum of squares is below this share of its own is dependent.
SINGULAR = 1e-20


def _add_row(rows: ndarray, t: int, work: ndarray) -> float:
    """Rotate row `t` into the factor; return what it adds to the squared residuals.

    `work` holds the unit triangle, then its diagonal weights, the columns' sums of
    squares, and room for the row.
    """
    k = rows.shape[1] - 1
    for j in range(k + 1):
        work[k + 2, j] = rows[t, j]
        work[k + 1, j] += rows[t, j] * rows[t, j]
    weight = 1.0
    for j in range(k):
        x = work[k + 2, j]
        total = work[k, j] + weight * x * x
        if total < 1e-200:
            continue
        inverse = 1.0 / total
        cosine, sine = work[k, j] * inverse, weight * x * inverse
        work[k, j] = total
        weight *= cosine
        for i in range(j + 1, k + 1):
            value = work[k + 2, i]
            work[k + 2, i] = value - x * work[j, i]
            work[j, i] = cosine * work[j, i] + sine * value
    return weight * work[k + 2, k] * work[k + 2, k]


def running_ssr(
    rows: ndarray, first: int, count: int, step: int, work: ndarray, out: ndarray
) -> None:
    """Set out[i] to the SSR of the i rows from `first`, or infinity if they are singular.

    A row holds k regressors and then the target. `work` has shape (k + 3, k + 1).
    """
    k = rows.shape[1] - 1
    for i in range(k + 3):
        for j in range(k + 1):
            work[i, j] = 0.0
    out[0], ssr = INFINITE, 0.0
    for i in range(count):
        ssr += _add_row(rows, first + step * i, work)
        out[i + 1] = ssr
        for j in range(k):
            if not work[k, j] > SINGULAR * work[k + 1, j]:
                out[i + 1] = INFINITE


def add_regime(
    rows: ndarray,
    before: ndarray,
    smallest: int,
    last: int,
    work: ndarray,
    running: ndarray,
    after: ndarray,
    origin: ndarray,
) -> None:
    """One stage of the dynamic programme over sorted rows.

    before[s] is the least SSR of the first s rows. For each c up to `last`, after[c]
    becomes the least with one more regime, which then starts at row origin[c].
    """
    for start in range(last - smallest + 1):
        if before[start] < INFINITE:
            running_ssr(rows, start, last - start, 1, work, running)
            for size in range(smallest, last - start + 1):
                total = before[start] + running[size]
                if total < after[start + size]:
                    after[start + size], origin[start + size] = total, start


def iterate(coefs: ndarray, thresholds: ndarray, delay: int, rows: ndarray, start: int) -> None:
    """Replace the standardised shocks in each row, from `start` on, by the process.

    A row of `coefs` holds a regime's sigma, intercept and AR coefficients.
    """
    for path in range(rows.shape[0]):
        for t in range(start, rows.shape[1]):
            regime = 0
            while regime < thresholds.shape[0] and rows[path, t - delay] > thresholds[regime]:
                regime += 1
            value = coefs[regime, 0] * rows[path, t] + coefs[regime, 1]
            for j in range(coefs.shape[1] - 2):
                value += coefs[regime, j + 2] * rows[path, t - 1 - j]
            rows[path, t] = value
