"""Standardised shocks: their distributions, and draws from them."""

import math
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import special


class Distribution(Protocol):
    """Anything with a quantile function, such as a frozen SciPy distribution."""

    def ppf(self, q: Any) -> Any: ...


@dataclass(frozen=True)
class Student:
    """Student's t with unit variance; with an infinite `df`, the normal."""

    df: float = math.inf

    def ppf(self, q: Any) -> np.ndarray:
        """The quantile function."""
        if self.df == math.inf:
            return np.asarray(special.ndtri(q))
        return np.asarray(special.stdtrit(self.df, q) * math.sqrt(1 - 2 / self.df))

    def cdf(self, x: Any) -> np.ndarray:
        """The distribution function."""
        if self.df == math.inf:
            return np.asarray(special.ndtr(x))
        return np.asarray(special.stdtr(self.df, x / math.sqrt(1 - 2 / self.df)))


NORMAL = Student()


@dataclass(frozen=True, eq=False)
class Empirical:
    """The distribution of some `values`."""

    values: np.ndarray

    def ppf(self, q: Any) -> np.ndarray:
        """The quantile function."""
        return np.asarray(np.quantile(self.values, q, method="hazen"))


def tail_index(distribution: Distribution) -> float:
    """The lowest power of a shock whose mean the upper tail makes infinite, if any does."""
    if isinstance(distribution, Student):
        return distribution.df
    near, far = np.asarray(distribution.ppf(np.array([1 - 1e-9, 1 - 1e-12])), dtype=float)
    index = math.log(1000) / math.log(far / near) if 0 < near < far < math.inf else math.inf
    return index if index < 15 else math.inf  # an exponential tail measures about 24


def midpoints(count: int) -> np.ndarray:
    """The centres of `count` equal slices of (0, 1)."""
    return (np.arange(count) + 0.5) / count


def spread(distribution: Distribution, count: int) -> np.ndarray:
    """The quantiles at `midpoints`."""
    return np.asarray(distribution.ppf(midpoints(count)), dtype=float)


def independent(
    shape: tuple[int, int], distribution: Distribution, rng: np.random.Generator
) -> np.ndarray:
    """Plain random draws."""
    if not isinstance(distribution, Student):
        levels = rng.uniform(np.finfo(float).tiny, 1.0, shape[0] * shape[1])
        return np.asarray(distribution.ppf(levels), dtype=float).reshape(shape)
    if distribution == NORMAL:
        return rng.standard_normal(shape)
    draws = rng.standard_t(distribution.df, shape)
    draws *= math.sqrt(1 - 2 / distribution.df)
    return draws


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
