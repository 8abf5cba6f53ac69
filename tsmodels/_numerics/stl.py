"""Seasonal-trend decomposition by loess (Cleveland et al. 1990), for one season or several."""

import math
from collections.abc import Sequence

import numpy as np

from tsmodels._numerics import loess_loops

#: The seasonal window of a season that never changes.
PERIODIC = 0
#: Products per call of the compiled loop, which Ctrl-C cannot stop.
_CHUNK = 20_000_000
#: The window from which a convolution is quicker than the loop.
_WIDE = 40
#: Beyond this window the ends, whose cost is its square, are interpolated from so many fits.
_WIDEST, _END_FITS = 4_000, 100


def _convolve(values: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """The convolution wherever the window is full."""
    if len(kernel) < 4 * _WIDE:
        return np.convolve(values, kernel, "valid")
    size = 1 << (len(values) - 1).bit_length()
    product = np.fft.rfft(values, size) * np.fft.rfft(kernel, size)
    return np.fft.irfft(product, size)[len(kernel) - 1 : len(values)]


def _smooth(values: np.ndarray, weights: np.ndarray | None, window: int, degree: int) -> np.ndarray:
    """The loess fit at each point, and at one more beyond either end."""
    size, half = len(values), window // 2
    out, spans = np.empty(size + 2), [(-1, size + 1)]
    if weights is None and _WIDE < window < size:
        # Away from the ends a local line is a weighted mean, with the same weights everywhere.
        ratio = np.abs(np.arange(-half, half + 1)) / half
        kernel = np.where(ratio <= 0.001, 1.0, (1 - ratio**3) ** 3 * (ratio <= 0.999))
        out[half + 1 : size - half + 1] = _convolve(values, kernel / kernel.sum())
        spans = [(-1, half), (size - half, size + 1)]
    values, weights = np.array(values), np.ones(size) if weights is None else np.array(weights)
    step = max(_CHUNK // min(window, size), 2)
    for start, stop in spans:
        if window > _WIDEST and len(spans) == 2:
            points = np.linspace(start, stop - 1, _END_FITS).astype(int)
            for point in points.tolist():
                loess_loops.smooth(values, weights, window, degree, point, point + 1, out)
            out[start + 1 : stop + 1] = np.interp(np.arange(start, stop), points, out[points + 1])
            continue
        for first in range(start, stop, step):
            loess_loops.smooth(values, weights, window, degree, first, min(first + step, stop), out)
    return out


def _bisquare(resid: np.ndarray) -> np.ndarray | None:
    scale = 6 * np.median(np.abs(resid))
    if not scale:
        return None
    ratio = np.abs(resid) / scale
    return np.where(ratio <= 0.001, 1.0, np.where(ratio <= 0.999, (1 - ratio**2) ** 2, 0.0))


def slot_means(values: np.ndarray, period: int, weights: np.ndarray | None = None) -> np.ndarray:
    """The mean at each place in the season, without NaN; 0 where there is no value."""
    known = ~np.isnan(values)
    weights = known if weights is None else weights * known
    slots = np.arange(len(values)) % period
    totals = np.bincount(slots, weights * np.where(known, values, 0.0), period)
    return totals / np.maximum(np.bincount(slots, weights, period), 1e-300)


def _season(
    values: np.ndarray, weights: np.ndarray | None, period: int, window: int, degree: int
) -> np.ndarray:
    """Each place in the season smoothed across the cycles, less any drift in their level."""
    if window == PERIODIC:
        # A place whose values were all rejected takes their plain mean.
        means = slot_means(values, period, None if weights is None else weights + 1e-200)
        return np.resize(means - means.mean(), len(values))
    cycles = np.empty(len(values) + 2 * period)
    for k in range(period):
        own = None if weights is None else weights[k::period]
        cycles[k::period] = _smooth(values[k::period], own, window, degree)
    box = np.full(period, 1 / period)
    low_pass = np.convolve(np.convolve(box, box), np.full(3, 1 / 3))
    drift = _smooth(_convolve(cycles, low_pass), None, (period + 1) | 1, 1)
    return cycles[period:-period] - drift[1:-1]


def decompose(
    values: np.ndarray,
    period: int,
    window: int,
    *,
    trend_window: int | None = None,
    degree: int = 1,
    inner: int = 5,
    outer: int = 0,
) -> tuple[np.ndarray, np.ndarray]:
    """The trend and the season of at least two periods of `values`.

    `window` (odd, or `PERIODIC`) and `degree` smooth each season across the years.
    `outer` passes downweight outliers.
    """
    if trend_window is None:
        # A periodic season counts as a window of ten times the series, as in R.
        span = 10 * len(values) + 1 if window == PERIODIC else window
        trend_window = math.ceil(1.5 * period / (1 - 1.5 / span)) | 1
    trend, season, weights = np.zeros(len(values)), np.zeros(len(values)), None
    for run in range(outer + 1):
        if run:
            weights = _bisquare(values - trend - season)
        for _ in range(inner):
            season = _season(values - trend, weights, period, window, degree)
            trend = _smooth(values - season, weights, trend_window, 1)[1:-1]
    return trend, season


def decompose_several(
    values: np.ndarray,
    periods: Sequence[int],
    windows: Sequence[int],
    *,
    trend_window: int | None = None,
    degree: int = 1,
    inner: int = 5,
    outer: int = 0,
) -> tuple[np.ndarray, np.ndarray]:
    """The trend, and a row for each of the rising `periods` (Bandara et al. 2021).

    Each season is estimated from the series less the others, in two rounds.
    """
    trend, seasons = values, np.zeros((len(periods), len(values)))
    for _ in range(min(len(periods), 2)):
        for i, (period, window) in enumerate(zip(periods, windows, strict=True)):
            seasons[i] = 0.0
            trend, seasons[i] = decompose(
                values - seasons.sum(axis=0),
                period,
                window,
                trend_window=trend_window,
                degree=degree,
                inner=inner,
                outer=outer,
            )
    return trend, seasons


def interpolated(values: np.ndarray) -> np.ndarray:
    """With straight lines across the gaps."""
    rows, known = np.arange(len(values)), ~np.isnan(values)
    return np.asarray(np.interp(rows, rows[known], values[known]))


def filled(values: np.ndarray, period: int) -> np.ndarray:
    """With each gap as its neighbours' level plus the mean effect of its place in the season."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    result = interpolated(values)
    for _ in range(3):
        level = _smooth(result, None, 2 * period + 1, 1)[1:-1]
        season = np.resize(slot_means(values - level, period), len(values))
        result = np.where(missing, season + interpolated(values - season), values)
    return result
