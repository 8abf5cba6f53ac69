"""Sample autocovariances and the recursions that turn them into predictors."""

import math

import numpy as np
from scipy import fft

from tsmodels._numerics import arma_loops


def lagged_products(values: np.ndarray, nlags: int) -> np.ndarray:
    """The sums of x[t] x[t-k] for k = 0..nlags, by FFT where that is faster."""
    size = len(values)
    # A transform and its inverse cost about as much as this many dot products.
    if nlags < 8 * math.log2(size + 1):
        return np.correlate(np.concatenate((values, np.zeros(nlags))), values, "valid")
    length = fft.next_fast_len(size + nlags + 1, real=True)
    spectrum = fft.rfft(values, length)
    return fft.irfft(spectrum.real**2 + spectrum.imag**2, length)[: nlags + 1]


def levinson(acov: np.ndarray) -> np.ndarray:
    """Partial autocorrelations at lags 1..len(acov) - 1 (Durbin-Levinson)."""
    partials = np.zeros(len(acov) - 1)
    arma_loops.levinson(np.array(acov, dtype=float), partials, np.zeros(len(partials)))
    return partials


def burg(values: np.ndarray, order: int) -> np.ndarray:
    """Partial autocorrelations that minimise forward and backward errors together."""
    forward = backward = values
    partials = np.zeros(order)
    for k in range(order):
        forward, backward = forward[1:], backward[:-1]
        energy = forward @ forward + backward @ backward
        partials[k] = partial = 2 * (forward @ backward) / energy if energy else 0.0
        forward, backward = forward - partial * backward, backward - partial * forward
    return partials


def bartlett_weights(lags: int) -> np.ndarray:
    """Newey-West weights at lags 1..lags."""
    return 1 - np.arange(1, lags + 1) / (lags + 1)


def long_run_variance(values: np.ndarray, lags: int) -> float:
    """The Newey-West variance of a series with mean zero."""
    products = lagged_products(values, lags)
    return float(products[0] + 2 * bartlett_weights(lags) @ products[1:]) / len(values)
