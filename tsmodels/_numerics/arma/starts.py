"""Closed-form ARMA estimates, and the starting points that are built from them."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from tsmodels._numerics import least_squares, polynomials
from tsmodels._numerics.arma import starts_loops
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
# From this length, the long AR would cost as much as the climb that it starts.
_LONG_SERIES = 2_000


def _long_order(size: int, orders: Orders) -> int:
    order = min(int(math.log(size) ** 2), _LONGEST_AR)
    return min(max(order, 2 * orders.ar_order, 2 * orders.ma_order), size // 3)


def _with_errors(series: np.ndarray, orders: Orders, is_start: bool = True) -> np.ndarray:
    """The series, and below it the errors of a long autoregression if they are needed."""
    if not orders.ma_order:
        return series[None]
    rows = np.empty((2, len(series)))
    rows[0] = series
    order = least = _long_order(len(series), orders)
    if is_start and len(series) >= _LONG_SERIES:
        least = max(16, 2 * orders.ar_order + 8, 2 * orders.ma_order + 8)
    starts_loops.long_ar_errors(rows, least, order)
    return rows


def hannan_rissanen(series: np.ndarray, orders: Orders) -> np.ndarray | None:
    """Regress on lags, and on the errors of a long autoregression. None if singular.

    Products of regular and seasonal terms are ignored.
    """
    rows, skip = _with_errors(series, orders, is_start=False), orders.ar_order
    if orders.ma_order:
        skip = max(skip, _long_order(len(series), orders) + orders.ma_order)
    steps = (1, 1, orders.period, orders.period)
    terms = [
        least_squares.lagged(rows[k % 2], range(step, step * size + 1, step))
        for k, (size, step) in enumerate(zip(orders.sizes, steps, strict=True))
        if size
    ]
    if not terms:
        return polynomials.EMPTY
    fit = least_squares.Regression(least_squares.side_by_side(*terms)[skip:], series[skip:])
    return fit.coef if fit.singular is None else None


def _regress(rows: np.ndarray, sizes: tuple[int, ...], period: int) -> np.ndarray:
    coefs = np.empty(sum(sizes))
    if len(coefs):
        starts_loops.regress(rows, sizes, period, coefs)
    return coefs


def first_estimate(series: np.ndarray, orders: Orders) -> np.ndarray:
    """An admissible estimate from a series of unit length."""
    return _regress(_with_errors(series, orders), orders.sizes, orders.period)


def _radius(x: np.ndarray, fixed: np.ndarray) -> float:
    """The largest inverse root of an AR with `x` where `fixed` is NaN, down to what is ample."""
    phi = fixed.copy()
    phi[np.isnan(fixed)] = x
    return float(np.abs(polynomials.inverse_roots(polynomials.ar_polynomial(phi))).max(initial=0.9))


def stationary_around(fixed: np.ndarray, orders: Orders) -> np.ndarray:
    """Zeros where `fixed` is NaN; but other AR coefficients, if stationarity needs them."""
    coefs = np.nan_to_num(fixed)
    for block in orders.blocks[::2]:
        free = np.isnan(fixed[block])
        if free.any() and polynomials.to_partials(coefs[block]) is None:
            simplex = -0.5 * np.eye(free.sum() + 1, free.sum(), -1)
            options = {"initial_simplex": simplex, "maxfev": 2000, "xatol": math.inf}
            found = optimize.minimize(
                _radius, simplex[0], (fixed[block],), "Nelder-Mead", options=options
            )
            coefs[block][free] = found.x
    return coefs


def _with_factors(rows: np.ndarray, orders: Orders, block: int, factors: np.ndarray) -> np.ndarray:
    """A lower-order estimate times each of `factors`, in the AR `block` and the MA after it."""
    sizes = list(orders.sizes)
    result = np.zeros((len(factors), sum(sizes)))
    sizes[block] -= factors.shape[2]
    sizes[block + 1] -= factors.shape[2]
    base = _regress(rows, tuple(sizes), orders.period)
    starts_loops.with_factors(base, tuple(sizes), block, factors, result)
    return result


def _peaks(points: np.ndarray, height: Callable[[np.ndarray], float]) -> list[np.ndarray]:
    """The best of the points that beat their neighbours in a scan over the frequencies."""
    peaks = []
    for scan in points.reshape(len(_COMPLEX_RADII), -1, points.shape[1]):
        heights = [math.inf, *map(height, scan), math.inf]
        for k, here in enumerate(heights[1:-1]):
            if heights[k] >= here < heights[k + 2]:
                peaks.append((here, scan[k]))
    peaks.sort(key=lambda peak: peak[0])
    return [coefs for _, coefs in peaks[:_COMPLEX_STARTS]]


def starts(
    series: np.ndarray, orders: Orders, height: Callable[[np.ndarray], float]
) -> list[np.ndarray]:
    """A first estimate, and lower-order ones times a factor that nearly cancels."""
    rows = _with_errors(series, orders)
    result = [_regress(rows, orders.sizes, orders.period)]
    if orders.p and orders.q:
        result.extend(_with_factors(rows, orders, 0, _REAL_FACTORS))
    if orders.sp and orders.sq:
        result.extend(_with_factors(rows, orders, 2, _SEASONAL_FACTORS))
    if orders.p > 1 and orders.q > 1:
        result.extend(_peaks(_with_factors(rows, orders, 0, _COMPLEX_FACTORS), height))
    return result
