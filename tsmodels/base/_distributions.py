"""Predictive distributions of some dates, on the model's scale."""

import functools
import math
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy import special

from tsmodels._numerics import shocks
from tsmodels._numerics.shocks import NORMAL, Distribution
from tsmodels.data._boxcox import BoxCox

_NODES = 2000


class Part(Protocol):
    """The distribution of each of some consecutive dates of a forecast."""

    @property
    def tail(self) -> float:
        """The lowest moment that is infinite, if any is."""

    def quantile(self, q: float) -> np.ndarray:
        """On the model's scale."""

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        """Means and standard deviations on the data's scale."""

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        """The mean below the quantile `q`, on the data's scale."""


@functools.cache
def _hermite() -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    return nodes, weights / weights.sum()


def least_level(part: Part) -> float:
    """The level below which `part` has no quantiles, if they come from a few errors."""
    return getattr(part, "least_level", 0.0)


def integrated_shortfall(part: Part, q: float, transform: BoxCox) -> np.ndarray:
    """The mean of the quantiles below `q`.

    The levels are q v^6, which crowds them into the tail, where the quantiles diverge.
    """
    nodes, weights = np.polynomial.legendre.leggauss(48)
    v = 0.5 * (nodes + 1)
    levels = np.maximum(q * v**6, min(least_level(part), q))
    values = [transform.inverse(part.quantile(level)) for level in levels]
    return np.asarray((3 * weights * v**5) @ np.array(values))


def mean_of_lowest(values: np.ndarray, q: float) -> np.ndarray:
    """The mean of the lowest share `q` of each row."""
    count = values.shape[-1]
    weights = np.clip(q * count - np.arange(math.ceil(q * count)), 0, 1)
    return np.asarray(np.sort(values)[..., : len(weights)] @ weights / weights.sum())


class Moments(NamedTuple):
    """Means and variances, with the shape of the standardised `shocks`."""

    mean: np.ndarray
    variance: np.ndarray
    shocks: Distribution = NORMAL

    @property
    def tail(self) -> float:
        return shocks.tail_index(self.shocks)

    def rows(self, rows: Any) -> "Moments":
        return Moments(self.mean[rows], self.variance[rows], self.shocks)

    def quantile(self, q: float) -> np.ndarray:
        shock = np.asarray(self.shocks.ppf(np.array([q]))).item(0)
        return self.mean + np.sqrt(self.variance) * shock

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        if transform.power is None:
            return self.mean, np.sqrt(self.variance)
        if self.shocks != NORMAL:
            nodes, weights = shocks.spread(self.shocks, _NODES), np.full(_NODES, 1 / _NODES)
        elif transform.power == 0:
            mean = np.exp(self.mean + 0.5 * self.variance)
            return mean - transform.shift, mean * np.sqrt(np.expm1(self.variance))
        else:
            nodes, weights = _hermite()
        deviation, centre = np.sqrt(self.variance), transform.inverse(self.mean)
        first, second = np.zeros((2, len(centre)))
        for node, weight in zip(nodes, weights, strict=True):
            gap = transform.inverse(self.mean + node * deviation) - centre
            first += weight * gap
            second += weight * gap**2
        return centre + first, np.sqrt(np.maximum(second - first**2, 0.0))

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        if transform.power is None and isinstance(self.shocks, shocks.Empirical):
            return self.mean + np.sqrt(self.variance) * mean_of_lowest(self.shocks.values, q)
        return integrated_shortfall(self, q, transform)


class Mixture(NamedTuple):
    """Mixtures of normals, with a row per date and a column per component."""

    weights: np.ndarray
    means: np.ndarray
    variances: np.ndarray

    @property
    def tail(self) -> float:
        return math.inf

    def rows(self, rows: Any) -> "Mixture":
        return Mixture(self.weights[rows], self.means[rows], self.variances[rows])

    def quantile(self, q: float) -> np.ndarray:
        if q > 0.5:  # the lower tail of the mirror image keeps more digits
            return -self._replace(means=-self.means).quantile(1 - q)
        deviations = np.sqrt(self.variances)
        own = np.where(self.weights > 0, self.means + deviations * special.ndtri(q), np.nan)
        low, high = np.fmin.reduce(own, axis=1), np.fmax.reduce(own, axis=1)
        for _ in range(50):
            middle = 0.5 * (low + high)
            shares = special.ndtr((middle[:, None] - self.means) / deviations)
            below = np.nansum(self.weights * shares, axis=1) < q
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return 0.5 * (low + high)

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        each = Moments(self.means.ravel(), self.variances.ravel()).moments(transform)
        means, deviations = (values.reshape(self.means.shape) for values in each)
        mean = (self.weights * means).sum(axis=1)
        squares = deviations**2 + (means - mean[:, None]) ** 2
        return mean, np.sqrt((self.weights * squares).sum(axis=1))

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        if transform.power is not None:
            return integrated_shortfall(self, q, transform)
        deviations = np.sqrt(self.variances)
        z = (self.quantile(q)[:, None] - self.means) / deviations
        density = np.exp(-0.5 * z**2) / math.sqrt(2 * math.pi)
        return (self.weights * (self.means * special.ndtr(z) - deviations * density)).sum(1) / q


class Paths(NamedTuple):
    """Simulated values, a row per date."""

    values: np.ndarray
    tail: float = math.inf

    def quantile(self, q: Any) -> np.ndarray:
        return np.asarray(np.quantile(self.values, q, axis=1, method="hazen"))

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        values = transform.inverse(self.values)
        return values.mean(axis=1), values.std(axis=1)

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        return mean_of_lowest(transform.inverse(self.values), q)


def half_width(part: Part, transform: BoxCox | None = None) -> np.ndarray:
    """Half the central 68% interval: the standard deviation, if the distribution is normal."""
    low, high = (part.quantile(special.ndtr(z)) for z in (-1.0, 1.0))
    if transform is not None:
        low, high = transform.inverse(low), transform.inverse(high)
    return 0.5 * (high - low)
