"""Correlations between two series, which show by how much one leads the other."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import correlation, polynomials
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._pairs import read_pair
from tsmodels.data._series import read_varying
from tsmodels.stats._ndiffs import bridged, count_differences


class CrossCorrelations(NamedTuple):
    """Correlations by lag, their standard error if the series are unrelated, and labels."""

    values: pd.Series
    error: float
    names: tuple[str, str]
    season: int


def _paired(x: SeriesLike, y: SeriesLike) -> tuple[list[np.ndarray], tuple[str, str], int]:
    """Both series over the rows that they share: by label if both have labels."""
    first, second, labels = read_pair(x, y, ("x", "y"), lend=True)
    rows = first.index.get_indexer(labels)
    shared = np.flatnonzero(rows >= 0)
    if not len(shared):
        raise DataError("x and y have no label in common. Label both in the same way.")
    rows = rows[shared]
    if np.median(np.diff(rows, prepend=rows[0] - 1)) * np.median(np.diff(shared, prepend=-1)) > 1:
        raise DataError("x and y have different calendars. Resample one to the other's.")
    aligned = np.full(rows[-1] + 1 - rows[0], np.nan)
    aligned[rows - rows[0]] = second.values[shared]
    names = ("x" if first.name is None else first.name, "y" if second.name is None else second.name)
    pair = [first.values[rows[0] : rows[-1] + 1], aligned]
    return pair, (str(names[0]), str(names[1])), first.timeline.calendar.season


def _whitening_filter(x: np.ndarray) -> np.ndarray:
    """The differences that KPSS asks of `x`, times its autoregression of least AIC."""
    filled = bridged(x)
    d = count_differences(filled, "kpss", 0.05, 2, filled)
    changes = polynomials.difference(filled, d)
    if _design.is_constant(changes, filled):
        _design.refuse_exact("The prewhitened ccf")
    most = min(int(10 * math.log10(len(changes))), len(changes) // 4)
    partials = correlation.burg(changes - changes.mean(), most)
    aic = np.cumsum(len(changes) * np.log1p(-np.minimum(partials**2, 1 - 1e-16)) + 2)
    phi = polynomials.from_partials(partials[: int(np.argmin(np.append(0.0, aic)))])
    return np.convolve(polynomials.ar_polynomial(phi), polynomials.differencing(d))


def _sums(x: np.ndarray, y: np.ndarray, nlags: int) -> np.ndarray:
    """The sums of x[t - k] y[t] for k = -nlags..nlags."""
    size = 1 << (len(x) + nlags).bit_length()
    circular = np.fft.irfft(np.fft.rfft(x, size).conj() * np.fft.rfft(y, size), size)
    return circular[np.arange(-nlags, nlags + 1)]


def cross_correlations(
    x: SeriesLike, y: SeriesLike, nlags: int | None, prewhiten: bool
) -> CrossCorrelations:
    """`ccf`, with what its plot needs."""
    pair, names, season = _paired(x, y)
    if _checks.flag(prewhiten, "prewhiten"):
        read_varying(pair[0], "The prewhitened ccf", 10, gaps=True)
        polynomial = _whitening_filter(pair[0])
        pair = [np.convolve(values, polynomial, "valid") for values in pair]
    present = [~np.isnan(values) for values in pair]
    nobs = int(np.count_nonzero(present[0] & present[1]))
    if nlags is None:
        nlags = max(min(int(10 * math.log10(max(nobs, 1))), nobs - 1), 0)
    nlags = _checks.integer(nlags, "nlags")
    _design.require_observations(nobs, max(nlags + 1, 2), f"ccf to lag {nlags}")
    if any(_design.is_constant(values) for values in pair):
        _design.refuse_exact("ccf")

    scores = [np.nan_to_num((values - np.nanmean(values)) / np.nanstd(values)) for values in pair]
    lags = pd.RangeIndex(-nlags, nlags + 1, name="lag")
    pairs = _sums(1.0 * present[0], 1.0 * present[1], nlags).round()
    # Each lag divides by its complete pairs plus the lag, as acf does. Without gaps that is n.
    values = np.clip(_sums(scores[0], scores[1], nlags) / (pairs + np.abs(lags)), -1, 1)
    values = np.where(pairs > 0, values, np.nan)
    return CrossCorrelations(pd.Series(values, lags, name="ccf"), nobs**-0.5, names, season)


@_checks.public
def ccf(
    x: SeriesLike, y: SeriesLike, nlags: int | None = None, *, prewhiten: bool = False
) -> pd.Series:
    """Sample cross-correlations: at lag k, that of x[t - k] with y[t].

    Parameters
    ----------
    x, y : array_like
        Matched by date where both have dates. Across gaps, each lag uses its complete pairs.
    nlags : int, optional
        The last lag on each side; by default 10 log10(n).
    prewhiten : bool
        First pass both through the filter that whitens `x`: differences by KPSS, then an
        autoregression by AIC. The result is then proportional to the response of `y` to
        `x`, and its first large value is at the `delay` of a `terms.Transfer`.

    Returns
    -------
    Series
        On lags -nlags..nlags. A positive lag means that `x` leads, the opposite of R's sign.
    """
    return cross_correlations(x, y, nlags, prewhiten).values
