"""Several forecasts of the same dates as one distribution, on the scale of the data."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from tsmodels._numerics import shocks
from tsmodels.base._distributions import (
    Moments,
    Part,
    half_width,
    integrated_shortfall,
    least_level,
)
from tsmodels.base._fit import Fit
from tsmodels.base._prediction import Forecast
from tsmodels.data._boxcox import BoxCox

# The default ensemble's three constants were fitted to its errors on M3 and M1.
#: The shape of its errors.
_SHOCKS = shocks.Student(5.0)
#: Its variance is widened by the first, plus the second times the horizon over the sample size.
_WIDENING = (1.15, 2.0)
#: The normal scores at which quantiles are tabulated for simulation.
_SCORES = np.linspace(-5, 5, 51)


def _disagreement(centres: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The variance between the members."""
    return np.asarray(weights @ (centres - weights @ centres) ** 2)


class Pooled(NamedTuple):
    """Each quantile's distance from the centre, pooled as standard deviations are in a mixture.

    Normal members give the normal with the mixture's mean and variance, and one member gives
    itself. Every distance grows with the level, so quantiles cannot cross.
    """

    forecasts: Sequence[Forecast]
    weights: np.ndarray
    #: A row for each member.
    medians: np.ndarray
    means: np.ndarray
    deviations: np.ndarray

    @property
    def tail(self) -> float:
        return min(part.tail for forecast in self.forecasts for part in forecast.parts)

    @property
    def least_level(self) -> float:
        return max(least_level(part) for forecast in self.forecasts for part in forecast.parts)

    def quantile(self, q: float) -> np.ndarray:
        distances = np.array([forecast.quantile(q) for forecast in self.forecasts]) - self.medians
        between = special.ndtri(q) ** 2 * _disagreement(self.medians, self.weights)
        distance = np.sqrt(self.weights @ distances**2 + between)
        return np.asarray(self.weights @ self.medians + np.sign(q - 0.5) * distance)

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        variance = self.weights @ self.deviations**2 + _disagreement(self.means, self.weights)
        return self.weights @ self.means, np.sqrt(variance)

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        return integrated_shortfall(self, q, transform)


class Floored(NamedTuple):
    """`part`, with its point forecast and every quantile held at or above `floor`."""

    part: Part
    floor: float

    @property
    def tail(self) -> float:
        return self.part.tail

    @property
    def least_level(self) -> float:
        return least_level(self.part)

    def quantile(self, q: float) -> np.ndarray:
        return np.maximum(self.part.quantile(q), self.floor)

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        # The members were fitted to data that obeys the floor, so their mean allows for it
        # already. The mean of the floored distribution would overstate sparse sales.
        mean, deviation = self.part.moments(transform)
        return np.maximum(mean, self.floor), deviation

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        return np.maximum(integrated_shortfall(self, q, transform), self.floor)


def pool(forecasts: Sequence[Forecast], weights: np.ndarray) -> tuple[Part, np.ndarray]:
    """The distribution that any members imply, and each one's point forecast."""
    medians = np.array([forecast.quantile(0.5) for forecast in forecasts])
    means, deviations = np.stack([forecast.moments for forecast in forecasts], axis=1)
    return Pooled(forecasts, weights, medians, means, deviations), means


def _centres(forecasts: Sequence[Forecast]) -> tuple[np.ndarray, np.ndarray]:
    """The medians and deviations of members in levels or in logs.

    A trend in logs grows without limit, so a member in logs may lead the others by one of
    their deviations at most.
    """
    centres = np.array([forecast.quantile(0.5) for forecast in forecasts])
    deviations = np.array([half_width(forecast.parts[0]) for forecast in forecasts])
    logged = np.array([forecast.transform.power is not None for forecast in forecasts])
    if not logged.all():
        highest = centres[~logged].max(axis=0) + deviations[~logged].mean(axis=0)
        centres[logged] = np.minimum(centres[logged], np.maximum(highest, 0.0))
    deviations[logged] *= centres[logged]
    return centres, deviations


def _recent_scale(fit: Fit) -> float:
    """The size of a member's recent errors, as a multiple of the size that it expects."""
    squares = fit.standardized[fit.rows] ** 2
    squares = squares[np.isfinite(squares)]
    if fit.is_exact or not len(squares):
        return 1.0
    return float(np.sqrt(np.average(squares, weights=np.arange(1.0, len(squares) + 1) ** 2)))


def calibrate(
    forecasts: Sequence[Forecast], weights: np.ndarray, fits: Sequence[Fit], reach: np.ndarray
) -> tuple[Part, np.ndarray]:
    """`pool` for the default members, whose errors on real series are known.

    `reach` is each date's horizon as a share of the sample's length.
    """
    centres, deviations = _centres(forecasts)
    within = (weights * [_recent_scale(fit) for fit in fits]) @ deviations
    widening = _WIDENING[0] + _WIDENING[1] * np.minimum(reach, 1.0)
    variance = widening * (within**2 + _disagreement(centres, weights))
    return Moments(weights @ centres, variance, _SHOCKS), centres


def pool_about_centres(
    forecasts: Sequence[Forecast], weights: np.ndarray
) -> tuple[Part, np.ndarray]:
    """`pool` for the default members, with the point forecast of `calibrate`."""
    centres, deviations = _centres(forecasts)
    medians = np.array([forecast.quantile(0.5) for forecast in forecasts])
    return Pooled(forecasts, weights, medians, centres, deviations), centres


def follow(paths: np.ndarray, count: int, forecast: Forecast, rng: np.random.Generator) -> Any:
    """The first `count` paths, keeping their ranks at each date but distributed as `forecast`."""
    ranks = paths.argsort(axis=1).argsort(axis=1)[:, :count]
    scores = special.ndtri((ranks + rng.uniform(size=ranks.shape)) / paths.shape[1])
    table = np.column_stack([forecast.quantile(level) for level in special.ndtr(_SCORES)])
    position = np.interp(scores, _SCORES, np.arange(len(_SCORES)))
    below = np.minimum(position.astype(int), len(_SCORES) - 2)
    low, high = (np.take_along_axis(table, columns, axis=1) for columns in (below, below + 1))
    return low + (position - below) * (high - low)
