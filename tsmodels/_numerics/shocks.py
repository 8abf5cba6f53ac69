"""Standardised shocks: normal or Student t with unit variance, or a given pool."""

import math

import numpy as np
from scipy import special


def quantiles(levels: np.ndarray | float, df: float) -> np.ndarray:
    """Quantiles of a t with unit variance; an infinite `df` is the normal."""
    if df == math.inf:
        return np.asarray(special.ndtri(levels))
    return np.asarray(special.stdtrit(df, levels) * math.sqrt(1 - 2 / df))


def midpoints(count: int) -> np.ndarray:
    """The centres of `count` equal slices of (0, 1)."""
    return (np.arange(count) + 0.5) / count


def independent(shape: tuple[int, int], df: float, rng: np.random.Generator) -> np.ndarray:
    """Plain random draws."""
    if df == math.inf:
        return rng.standard_normal(shape)
    return rng.standard_t(df, shape) * math.sqrt(1 - 2 / df)


def balanced(pool: np.ndarray, steps: int, rng: np.random.Generator) -> np.ndarray:
    """A row per step, each a shuffle of the centred `pool`.

    Every step then has mean zero exactly, so whatever is linear in the shocks carries
    no Monte Carlo error in its mean. A longer horizon only adds rows.
    """
    result = np.tile(pool - pool.mean(), (steps, 1))
    for row in result:
        rng.shuffle(row)
    return result


def resampled(values: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """`count` of the values, each used as nearly equally often as that allows."""
    return np.resize(rng.permutation(values), count)
