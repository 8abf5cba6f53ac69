"""Closed-form ARMA estimates, and the starting points that are built from them."""

import math
from collections.abc import Callable

import numpy as np

from tsmodels._numerics import correlation, least_squares, polynomials
from tsmodels._numerics.arma_problem import Orders

# Inverse AR and MA roots of a factor that nearly cancels: a peak or a notch in the
# spectrum at frequency 0 or 1/2, or no feature at all.
_REAL_FACTORS = ((0.95, 0.85), (0.6, 0.97), (-0.92, -0.97), (-0.5, -0.5))
_SEASONAL_FACTORS = ((0.9, 0.7), (0.5, 0.9))
_COMPLEX_RADII = ((0.96, 0.88), (0.87, 0.97))
_FREQUENCIES = np.pi * np.arange(1, 24) / 24
_COMPLEX_STARTS = 4


def _long_ar_errors(series: np.ndarray, orders: Orders) -> tuple[np.ndarray, int]:
    size = len(series)
    order = max(int(math.log(size) ** 2), 2 * max(orders.ar_order, orders.ma_order))
    order = min(order, size // 3)
    partials = correlation.levinson(correlation.lagged_products(series, order))
    ar = polynomials.ar_polynomial(polynomials.from_partials(partials))
    return np.convolve(series, ar)[:size], order


def _lagged_terms(series: np.ndarray, errors: np.ndarray, orders: Orders) -> np.ndarray:
    """A row for each coefficient, ignoring products of regular and seasonal terms."""
    rows, size = np.zeros((sum(orders.sizes), len(series))), len(series)
    sources, steps = (series, errors) * 2, (1, 1, orders.period, orders.period)
    for block, source, step in zip(orders.blocks, sources, steps, strict=True):
        for k, row in enumerate(rows[block], start=1):
            row[k * step :] = source[: max(size - k * step, 0)]
    return rows


def hannan_rissanen(series: np.ndarray, orders: Orders) -> np.ndarray | None:
    """Regress on lags, and on the errors of a long autoregression. None if singular."""
    errors, skip = series, orders.ar_order
    if orders.ma_order:
        errors, long_order = _long_ar_errors(series, orders)
        skip = max(skip, long_order + orders.ma_order)
    design = _lagged_terms(series, errors, orders).T
    regression = least_squares.Regression(design[skip:], series[skip:])
    return regression.coef if regression.singular is None else None


def _regress(series: np.ndarray, errors: np.ndarray, orders: Orders) -> np.ndarray:
    """Hannan-Rissanen on all rows, forced to be stationary and invertible."""
    rows = _lagged_terms(series, errors, orders)
    gram = rows @ rows.T
    gram.flat[:: len(gram) + 1] += 1e-6  # the series has unit length
    coefs = np.linalg.solve(gram, rows @ series)
    for block, sign in zip(orders.blocks, (1, -1, 1, -1), strict=True):
        if block.stop > block.start:
            coefs[block] = sign * polynomials.shrink(sign * coefs[block], 0.98)
    return coefs


def first_estimate(series: np.ndarray, orders: Orders) -> np.ndarray:
    """An admissible estimate from a series of unit length."""
    errors = _long_ar_errors(series, orders)[0] if orders.ma_order else series
    return _regress(series, errors, orders)


def _with_factor(
    coefs: np.ndarray, orders: Orders, first: int, ar: list[float], ma: list[float]
) -> np.ndarray:
    """Multiply AR block `first`, and the MA block after it, by polynomials."""
    parts = [coefs[block] for block in orders.blocks]
    parts[first] = -np.convolve(polynomials.ar_polynomial(parts[first]), ar)[1:]
    parts[first + 1] = np.convolve(polynomials.ma_polynomial(parts[first + 1]), ma)[1:]
    return np.concatenate(parts)


def starts(
    series: np.ndarray, orders: Orders, height: Callable[[np.ndarray], float]
) -> list[np.ndarray]:
    """A first estimate, and lower-order ones times a factor that nearly cancels."""
    errors = _long_ar_errors(series, orders)[0] if orders.ma_order else series
    result = [_regress(series, errors, orders)]
    p, q, sp, sq = orders.sizes

    if p and q:
        lower = orders._replace(p=p - 1, q=q - 1)
        base = _regress(series, errors, lower)
        result += [_with_factor(base, lower, 0, [1, -a], [1, -b]) for a, b in _REAL_FACTORS]
    if sp and sq:
        lower = orders._replace(sp=sp - 1, sq=sq - 1)
        base = _regress(series, errors, lower)
        result += [_with_factor(base, lower, 2, [1, -a], [1, -b]) for a, b in _SEASONAL_FACTORS]
    if p > 1 and q > 1:
        lower = orders._replace(p=p - 2, q=q - 2)
        base, peaks = _regress(series, errors, lower), []
        for a, b in _COMPLEX_RADII:
            scan = [
                _with_factor(base, lower, 0, [1, -a * c, a * a], [1, -b * c, b * b])
                for c in 2 * np.cos(_FREQUENCIES)
            ]
            heights = np.array([np.inf, *map(height, scan), np.inf])
            best = (heights[1:-1] <= heights[:-2]) & (heights[1:-1] < heights[2:])
            peaks += [(heights[i + 1], scan[i]) for i in np.flatnonzero(best)]
        peaks.sort(key=lambda peak: peak[0])
        result += [coefs for _, coefs in peaks[:_COMPLEX_STARTS]]
    return result
