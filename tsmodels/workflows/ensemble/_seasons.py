"""Which seasons a series has, and estimates of them that are fit to forecast with.

STL finds a season in anything, so each is shrunk by the share of it that is noise.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from tsmodels._numerics import stl
from tsmodels.data import _calendars, _design
from tsmodels.data._sample import Sample
from tsmodels.transforms._decompose import MAX_PERIOD, in_phase

#: STL's seasonal window, as in `nsdiffs`, and the cycles that its last value averages in effect.
_WINDOW, _REMEMBERED = 11, 7
#: The harmonics that are shrunk together: as many as a year of months has.
_BAND = 6
#: The chance of accepting a longer season that is not there.
_ALPHA = 0.001


class Seasons(NamedTuple):
    """Additive effects, with a row for each period."""

    periods: Sequence[int]
    effects: np.ndarray
    #: For each period, the p-value of its being absent.
    pvalues: np.ndarray
    #: The variance of the estimates, as a share of that of the noise.
    error: float
    #: The mean square of what the trend and seasons leave.
    remainder: float

    def ahead(self, steps: int) -> np.ndarray:
        """The sum of the seasons, each repeating its last cycle."""
        each = zip(self.periods, self.effects, strict=True)
        return np.sum([np.resize(row[-period:], steps) for period, row in each], axis=0)


def net_of(values: np.ndarray, exog: np.ndarray | None, period: int = 0) -> np.ndarray:
    """The series less its regression on `exog`, estimated free of any trend and season."""
    if exog is None:
        return values
    known = ~np.isnan(values)
    scaled = (exog - exog[known].mean(axis=0)) / np.maximum(exog[known].std(axis=0), 1e-300)
    scaled[:, np.ptp(exog[known], axis=0) == 0] = 0.0
    table = np.column_stack((values, scaled))
    changes = np.diff((table[period:] - table[:-period] if period else table), axis=0)
    changes = changes[~np.isnan(changes).any(axis=1)]
    products = changes.T @ changes
    # The ridge leaves a regressor that is itself smooth or seasonal to the trend or season.
    slopes = np.linalg.solve(products[1:, 1:] + np.eye(exog.shape[1]), products[1:, 0])
    return values - scaled @ slopes


def _cycles(values: np.ndarray, period: int, padding: np.ndarray) -> np.ndarray:
    """A row per cycle, the last being complete, and the first begun from `padding`."""
    lacking = -len(values) % period
    return np.concatenate((padding[period - lacking : period], values)).reshape(-1, period)


def _gains(detrended: np.ndarray, period: int) -> tuple[np.ndarray, float]:
    """The share of each harmonic to keep, and the p-value of there being no season.

    A band of harmonics keeps 1 - 1/F, where F compares its mean over the cycles with its
    variation between them: James and Stein's rule.
    """
    count = np.count_nonzero(~np.isnan(detrended)) / period
    if count <= 1:
        return np.zeros(period // 2 + 1), 1.0
    means = stl.slot_means(detrended, period)
    departures = np.nan_to_num(detrended - np.resize(means, len(detrended)))
    spectra = np.abs(np.fft.rfft(_cycles(departures, period, np.zeros(period)))) ** 2
    bands = np.arange(period // 2) // _BAND
    signal = np.bincount(bands, np.abs(np.fft.rfft(means)[1:]) ** 2)
    noise = np.bincount(bands, spectra.sum(axis=0)[1:]) / (count * (count - 1))
    ratios = np.where(signal > 0, signal / noise, 0.0)
    # Only the slowest band is tested: a shorter season disturbs the noise in the others.
    freedom = 2 * np.count_nonzero(bands == 0)
    pvalue = special.fdtrc(freedom, freedom * (count - 1), ratios[0])
    return np.append(1.0, 1 - 1 / np.maximum(ratios, 1)[bands]), float(pvalue)


def estimate(values: np.ndarray, exog: np.ndarray | None, periods: Sequence[int]) -> Seasons:
    """The seasons of at least two cycles of `values`, which may have gaps."""
    net = net_of(values, exog, periods[-1])
    net = net - np.nanmean(net)
    trend, effects = stl.decompose_several(
        stl.filled(net, periods[-1]), periods, [_WINDOW] * len(periods), degree=0, inner=2
    )
    remainder = net - trend - effects.sum(axis=0)
    pvalues, error = np.ones(len(periods)), 0.0
    for i, period in enumerate(periods):
        gains, pvalues[i] = _gains(effects[i] + remainder, period)
        spectra = np.fft.rfft(_cycles(effects[i], period, effects[i]))
        effects[i] = np.fft.irfft(gains * spectra, period).ravel()[-len(net) :]
        cycles = np.clip(_design.count_observed(values) / period, 2, _REMEMBERED)
        error = max(error, gains[1:].mean() / cycles)
    return Seasons(periods, effects, pvalues, error, float(np.nanmean(remainder**2)))


def is_multiplicative(values: np.ndarray, exog: np.ndarray | None, periods: Sequence[int]) -> bool:
    """Whether the series is likelier as a product of its components than as their sum."""
    if not np.nanmin(values) > 0:
        return False
    logs = np.log(values)
    as_product = estimate(logs, exog, periods).remainder * np.exp(2 * np.nanmean(logs))
    return bool(as_product <= estimate(values, exog, periods).remainder)


def _longer_cycles(index: pd.Index) -> list[int]:
    """The rows in a day, a week and a year, for steps of a day or less."""
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return []
    days = _calendars.wall_times(_calendars.stamps(index)).astype("datetime64[D]")
    days = (days - days[0]).astype(int)
    # The first and last of each may be partial, and a few have holidays or a change of clock.
    counts = (np.unique(days // length, return_counts=True)[1][1:-1] for length in (1, 7))
    day, week = (int(np.quantile(c, 0.75, method="higher")) if len(c) else 0 for c in counts)
    return [day, week, round(week * 365.25 / 7)] if week >= 5 else [day]


def is_estimable(sample: Sample, period: int) -> bool:
    """Whether the sample spans the two cycles that a season takes."""
    return 1 < period <= MAX_PERIOD and sample.with_season(period).size >= 2 * period


def with_longer(sample: Sample, own: Sequence[int]) -> tuple[int, ...]:
    """The calendar's `own` season, and each longer one that the data bears out."""
    periods = list(own)
    for period in _longer_cycles(sample.index):
        if period > max(periods, default=1) and is_estimable(sample, period):
            rows = in_phase(sample, [*periods, period])
            exog = rows.exog[: rows.size] if rows.names else None
            if estimate(rows.values[: rows.size], exog, [*periods, period]).pvalues[-1] < _ALPHA:
                periods.append(period)
    return tuple(periods)
