"""Local regression on equally spaced points, as STL defines it (Cleveland et al. 1990)."""

from numpy import ndarray


def _local_fit(
    values: ndarray, weights: ndarray, window: int, degree: int, at: int, fallback: float
) -> float:
    """The tricube-weighted level or line through the `window` points nearest to `at`."""
    size = values.shape[0]
    left = max(min(at - window // 2, size - window), 0)
    right = min(left + window, size)
    reach = 1.0 * (max(at - left, right - 1 - at) + max(window - size, 0) // 2)
    total = mean_x = mean_y = square = product = 0.0
    for t in range(left, right):
        x = 1.0 * (t - at)
        if abs(x) <= 0.999 * reach:
            ratio = abs(x) / reach if abs(x) > 0.001 * reach else 0.0
            weight = 1.0 - ratio * ratio * ratio
            weight = weight * weight * weight * weights[t]
            total += weight
            mean_x += weight * x
            mean_y += weight * values[t]
            square += weight * x * x
            product += weight * x * values[t]
    if total <= 0.0:
        return fallback
    mean_x, mean_y = mean_x / total, mean_y / total
    spread = square / total - mean_x * mean_x
    # The method fits no slope to points bunched within a thousandth of the range.
    if degree == 0 or spread <= 1e-6 * (size - 1.0) * (size - 1.0):
        return mean_y
    return mean_y - mean_x * (product / total - mean_x * mean_y) / spread


def smooth(
    values: ndarray, weights: ndarray, window: int, degree: int, start: int, stop: int, out: ndarray
) -> None:
    """Put the fit at each point from `start` up to `stop` in `out`, one place later.

    The points run from -1 to the length of `values`, one beyond either end.
    """
    size = values.shape[0]
    for t in range(max(start, 0), min(stop, size)):
        out[t + 1] = _local_fit(values, weights, window, degree, t, values[t])
    if start < 0:
        out[0] = _local_fit(values, weights, window, degree, -1, out[1])
    if stop > size:
        out[size + 1] = _local_fit(values, weights, window, degree, size, out[size])
