"""Loops of threshold models: least squares row by row, and the recursion itself.

Rows enter a triangular factor by Givens rotations without square roots (Gentleman
1973). Unlike updated normal equations, that stays accurate in a nearly singular regime.
The long loops call `pause`, an interpreted function, so that Python can notice Ctrl-C.
"""

from collections.abc import Callable

from numpy import ndarray

INFINITE = float("inf")
# A column whose unexplained sum of squares is below this share of its own is dependent.
SINGULAR = 1e-20
# Below this share it is only rounding, which must not be fitted as if it were a regressor.
ROUNDING = 1e-26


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
        if total < 1e-200 or (work[k, j] == 0.0 and total < ROUNDING * work[k + 1, j]):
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
    rows: ndarray,
    required: int,
    first: int,
    count: int,
    step: int,
    work: ndarray,
    out: ndarray,
    pause: Callable[[], None],
) -> None:
    """Set out[i] to the SSR of the i rows from `first`.

    A row holds k regressors and then the target. `work` has shape (k + 3, k + 1). The
    SSR is infinite while the first `required` regressors are singular.
    """
    k = rows.shape[1] - 1
    for i in range(k + 3):
        for j in range(k + 1):
            work[i, j] = 0.0
    out[0], ssr = INFINITE, 0.0
    for i in range(count):
        if i % 1024 == 0:
            pause()
        ssr += _add_row(rows, first + step * i, work)
        out[i + 1] = ssr
        for j in range(required):
            if not work[k, j] > SINGULAR * work[k + 1, j]:
                out[i + 1] = INFINITE


def add_regimes(
    rows: ndarray,
    required: int,
    barred: ndarray,
    smallest: int,
    last: int,
    work: ndarray,
    running: ndarray,
    best: ndarray,
    origin: ndarray,
    pause: Callable[[], None],
) -> None:
    """Stages of the dynamic programme over sorted rows, for regimes that are alike.

    best[0, c] is the least SSR of the first c rows. For each c up to `last`, best[s, c]
    becomes the least with s more regimes, of which the last starts at row origin[s, c].
    No regime starts where `barred` is infinite.
    """
    for start in range(last - smallest + 1):
        swept = False
        for stage in range(1, best.shape[0]):
            before = best[stage - 1, start] + barred[start]
            if before < INFINITE:
                if not swept:
                    running_ssr(rows, required, start, last - start, 1, work, running, pause)
                    swept = True
                for size in range(smallest, last - start + 1):
                    total = before + running[size]
                    if total < best[stage, start + size]:
                        best[stage, start + size], origin[stage, start + size] = total, start


def iterate(
    coefs: ndarray,
    thresholds: ndarray,
    delay: int,
    rows: ndarray,
    start: int,
    pause: Callable[[], None],
) -> None:
    """Replace the standardised shocks in each row, from `start` on, by the process.

    A row of `coefs` holds a regime's sigma, intercept and AR coefficients.
    """
    done = 0
    for path in range(rows.shape[0]):
        for t in range(start, rows.shape[1]):
            done += 1
            if done % 65536 == 0:
                pause()
            regime = 0
            while regime < thresholds.shape[0] and rows[path, t - delay] > thresholds[regime]:
                regime += 1
            value = coefs[regime, 0] * rows[path, t] + coefs[regime, 1]
            for j in range(coefs.shape[1] - 2):
                value += coefs[regime, j + 2] * rows[path, t - 1 - j]
            rows[path, t] = value
