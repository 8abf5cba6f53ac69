"""Lag polynomials. A *polynomial* starts with 1 at lag 0; *coefficients* start at lag 1."""

import functools
import math

import numpy as np

from tsmodels._numerics import arma_loops

EMPTY = np.zeros(0)


def ar_polynomial(phi: np.ndarray) -> np.ndarray:
    """1 - phi[0] B - ..."""
    return np.concatenate(([1.0], -phi))


def ma_polynomial(theta: np.ndarray) -> np.ndarray:
    """1 + theta[0] B + ..."""
    return np.concatenate(([1.0], theta))


def spread(polynomial: np.ndarray, period: int) -> np.ndarray:
    """Rewrite a polynomial in B^period as one in B."""
    if len(polynomial) == 1:
        return polynomial
    result = np.zeros((len(polynomial) - 1) * period + 1)
    result[::period] = polynomial
    return result


@functools.lru_cache(maxsize=64)
def differencing(d: int, seasonal_d: int = 0, period: int = 0) -> np.ndarray:
    """The polynomial (1 - B)^d (1 - B^period)^seasonal_d, read-only."""
    result = np.ones(1)
    for lag in [1] * d + [period] * seasonal_d:
        result = np.convolve(result, spread(np.array([1.0, -1.0]), lag))
    result.flags.writeable = False
    return result


def difference(values: np.ndarray, d: int, seasonal_d: int = 0, period: int = 0) -> np.ndarray:
    """Difference along the last axis, dropping the values that this uses up."""
    for lag in [1] * d + [period] * seasonal_d:
        values = values[..., lag:] - values[..., :-lag]
    return values


def recurse(phi: np.ndarray, values: np.ndarray, start: int = 0) -> np.ndarray:
    """Divide by 1 - phi[0] B - ... along the last axis, keeping values before `start`."""
    result = np.array(values, dtype=float, order="C")
    if result.size:
        rows = result.reshape(-1, result.shape[-1])
        arma_loops.recurse(np.array(phi, dtype=float), rows, start)
    return result


def divide(numerator: np.ndarray, denominator: np.ndarray, size: int) -> np.ndarray:
    """The first `size` terms of the power series of a ratio of polynomials."""
    series = np.zeros(size)
    series[: len(numerator)] = numerator[:size]
    return recurse(-denominator[1:], series)


def inverse_roots(polynomial: np.ndarray) -> np.ndarray:
    """Reciprocals of the roots, as complex numbers, largest modulus first."""
    nonzero = polynomial.nonzero()[0]
    polynomial = polynomial[: nonzero[-1] + 1]
    if len(polynomial) <= 2:
        return -polynomial[1:].astype(complex)
    if len(polynomial) == 3:
        # The eigenvalue solver costs more than a whole short fit.
        half, product = -0.5 * polynomial[1], polynomial[2]
        first = half + math.copysign(1.0, half) * complex(half * half - product) ** 0.5
        if half * half < product:
            return np.array([complex(half, s * abs(first.imag)) for s in (1, -1)])
        return np.array([first, product / first])
    period = int(np.gcd.reduce(nonzero))
    if period > 1:
        return spread_roots(inverse_roots(polynomial[::period]), period)
    return sort_roots(np.roots(polynomial).astype(complex))


def spread_roots(roots: np.ndarray, period: int) -> np.ndarray:
    """Inverse roots in B of a polynomial whose inverse roots in B^period are `roots`."""
    if not len(roots):
        return roots
    angles = (np.angle(roots)[:, None] + 2 * np.pi * np.arange(period)) / period
    result = (np.abs(roots)[:, None] ** (1 / period) * np.exp(1j * angles)).ravel()
    result.imag[np.abs(result.imag) < 1e-13] = 0.0
    return sort_roots(result)


def sort_roots(roots: np.ndarray) -> np.ndarray:
    """Largest modulus first, then by frequency, with conjugates side by side."""
    angle = np.angle(roots)
    return roots[np.lexsort((-angle, np.abs(angle).round(9), -np.abs(roots).round(9)))]


def from_inverse_roots(roots: np.ndarray) -> np.ndarray:
    """The real polynomial with these inverse roots."""
    result = np.ones(1, dtype=complex)
    remaining = list(roots)
    # Leja's order: multiplying neighbours on the circle first would lose every digit.
    distance = np.abs(np.array(remaining))
    while remaining:
        pick = int(np.argmax(distance))
        root = remaining.pop(pick)
        distance = np.delete(distance, pick) * np.abs(np.array(remaining) - root)
        result = np.convolve(result, [1.0, -root])
    return result.real.copy()


def to_partials(phi: np.ndarray) -> np.ndarray | None:
    """Partial autocorrelations of an AR, or None if it is not stationary."""
    partials = np.array(phi, dtype=float)
    return partials if arma_loops.step_down(partials, len(partials)) else None


def from_partials(partials: np.ndarray) -> np.ndarray:
    """AR coefficients with these partial autocorrelations."""
    phi = np.array(partials, dtype=float)
    arma_loops.step_up(phi, 0, len(phi))
    return phi


def flip_inside(theta: np.ndarray) -> tuple[np.ndarray, float]:
    """The invertible MA with the same autocorrelations, and its variance factor."""
    if to_partials(-theta) is not None:
        return theta, 1.0
    if len(theta) <= 2:
        flipped = np.array(theta, dtype=float)
        return flipped, float(arma_loops.flip_short(flipped, 0, len(flipped)))
    roots = inverse_roots(ma_polynomial(theta))
    outside = np.abs(roots) > 1
    factor = float(np.prod(np.abs(roots[outside])) ** 2)
    roots[outside] = 1 / roots[outside].conj()
    flipped = np.zeros(len(theta))
    flipped[: len(roots)] = from_inverse_roots(roots)[1:]
    return flipped, factor


def autocovariances(phi: np.ndarray, theta: np.ndarray, size: int) -> np.ndarray | None:
    """Exact autocovariances for unit innovation variance; None if not stationary."""
    out = np.empty(size)
    work, pure = np.empty(len(phi)), np.empty(size + len(phi) + len(theta) + 1)
    variance = arma_loops.autocovariances(np.array(phi), np.array(theta), out, work, pure)
    return out if variance > 0 else None
