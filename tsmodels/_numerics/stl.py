"""Seasonal-trend decomposition by loess (Cleveland et al. 1990)."""

import math

import numpy as np

from tsmodels._numerics import loess_loops


def _smooth(values: np.ndarray, weights: np.ndarray, window: int, degree: int) -> np.ndarray:
    out = np.empty(len(values) + 2)
    loess_loops.smooth(np.array(values), np.array(weights), window, degree, out)
    return out


def _bisquare(resid: np.ndarray) -> np.ndarray:
    scale = 6 * np.median(np.abs(resid))
    if not scale:
        return np.ones(len(resid))
    ratio = np.abs(resid) / scale
    return np.where(ratio <= 0.001, 1.0, np.where(ratio <= 0.999, (1 - ratio**2) ** 2, 0.0))


def decompose(
    values: np.ndarray, period: int, window: int, *, degree: int = 1, inner: int = 5, outer: int = 0
) -> tuple[np.ndarray, np.ndarray]:
    """The trend and the season of at least two periods of `values`.

    `window` (odd) and `degree` smooth each season across the years. `outer` passes
    downweight outliers.
    """
    size = len(values)
    trend_window = math.ceil(1.5 * period / (1 - 1.5 / window)) | 1
    trend, season, cycles = np.zeros(size), np.zeros(size), np.empty(size + 2 * period)
    weights = ones = np.ones(size)
    box = np.full(period, 1 / period)
    low_pass = np.convolve(np.convolve(box, box), np.full(3, 1 / 3))
    for run in range(outer + 1):
        if run:
            weights = _bisquare(values - trend - season)
        for _ in range(inner):
            detrended = values - trend
            for k in range(period):
                cycles[k::period] = _smooth(
                    detrended[k::period], weights[k::period], window, degree
                )
            drift = _smooth(np.convolve(cycles, low_pass, "valid"), ones, (period + 1) | 1, 1)
            season = cycles[period:-period] - drift[1:-1]
            trend = _smooth(values - season, weights, trend_window, 1)[1:-1]
    return trend, season
