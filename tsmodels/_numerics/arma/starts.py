"""Closed-form ARMA estimates, and the starting points that are built from them."""

import math
from collections.abc import Callable

import numpy as np

from tsmodels._numerics import correlation, least_squares, polynomials
from tsmodels._numerics.arma.problem import Orders

# Inverse AR and MA roots of a factor that nearly cancels: a peak or a notch in the
# spectrum at frequency 0 or 1/2, or no feature at all.
_REAL_FACTORS = -np.array([(0.95, 0.85), (0.6, 0.97), (-0.92, -0.97), (-0.5, -0.5)])[..., None]
_SEASONAL_FACTORS = -np.array([(0.9, 0.7), (0.5, 0.9)])[..., None]
# A peak or a notch at each of a grid of frequencies in between.
_COMPLEX_RADII = ((0.96, 0.88), (0.87, 0.97))
_COMPLEX_FACTORS = np.array(
    [
        [(-2 * radius * math.cos(math.pi * k / 24), radius**2) for radius in radii]
        for radii in _COMPLEX_RADII
        for k in range(1, 24)
    ]
)
_COMPLEX_STARTS = 4
_LONGEST_AR = 100


def _long_ar_errors(series: np.ndarray, orders: Orders) -> tuple[np.ndarray, int]:
    size = len(series)
    order = max(
        min(int(math.log(size) ** 2), _LONGEST_AR), 2 * max(orders.ar_order, orders.ma_order)
    )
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


def _with_factors(
    series: np.ndarray, errors: np.ndarray, orders: Orders, first: int, factors: np.ndarray
) -> np.ndarray:
    """A lower-order estimate times each of `factors`, a row each.

    A factor holds the coefficients of two polynomials, for AR block `first` and for the
    MA block after it.
    """
    degree, sizes = factors.shape[2], list(orders.sizes)
    sizes[first] -= degree
    sizes[first + 1] -= degree
    lower = Orders(sizes[0], 0, sizes[1], sizes[2], 0, sizes[3], orders.period)
    base = _regress(series, errors, lower) if any(sizes) else polynomials.EMPTY
    result = np.zeros((len(factors), len(base) + 2 * degree))
    for k, (small, large) in enumerate(zip(lower.blocks, orders.blocks, strict=True)):
        part, size = result[:, large], sizes[k]
        part[:, :size] = base[small]
        if k in (first, first + 1):
            polynomial = np.concatenate(([-1.0 if k == first else 1.0], base[small]))
            for lag in range(degree):
                part[:, lag : lag + size + 1] += factors[:, k - first, lag, None] * polynomial
    return result


def starts(
    series: np.ndarray, orders: Orders, height: Callable[[np.ndarray], float]
) -> list[np.ndarray]:
    """A first estimate, and lower-order ones times a factor that nearly cancels."""
    errors = _long_ar_errors(series, orders)[0] if orders.ma_order else series
    result = [_regress(series, errors, orders)]
    if orders.p and orders.q:
        result.extend(_with_factors(series, errors, orders, 0, _REAL_FACTORS))
    if orders.sp and orders.sq:
        result.extend(_with_factors(series, errors, orders, 2, _SEASONAL_FACTORS))
    if orders.p > 1 and orders.q > 1:
        points, peaks = _with_factors(series, errors, orders, 0, _COMPLEX_FACTORS), []
        for scan in np.split(points, len(_COMPLEX_RADII)):
            heights = np.array([np.inf, *map(height, scan), np.inf])
            best = (heights[1:-1] <= heights[:-2]) & (heights[1:-1] < heights[2:])
            peaks += [(heights[i + 1], scan[i]) for i in np.flatnonzero(best)]
        peaks.sort(key=lambda peak: peak[0])
        result += [coefs for _, coefs in peaks[:_COMPLEX_STARTS]]
    return result
