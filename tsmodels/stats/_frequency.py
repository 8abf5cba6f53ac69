"""The periodogram, and the cycles that stand out in it."""

import math

import numpy as np
import pandas as pd
from scipy import fft, special

from tsmodels import _checks
from tsmodels._numerics.least_squares import Regression
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._series import read_random


def _transform(y: SeriesLike, trend: str, what: str, minimum: int) -> tuple[np.ndarray, int]:
    """The Fourier transform of the detrended series from frequency 1/n on, and n."""
    powers = _design.trend_terms(_checks.choice(trend, "trend", ("c", "ct")), "const")
    values = read_random(y, what, minimum)
    fit = Regression(_design.powers_of_time(list(powers.values()), 0, len(values)), values)
    if fit.exact:
        _design.refuse_exact(what)
    return fft.rfft(fit.resid)[1:], len(values)


@_checks.public
def periodogram(y: SeriesLike, *, trend: str = "c") -> pd.Series:
    """The periodogram, on the scale of `ArmaProcess.spectrum`.

    Parameters
    ----------
    y : array_like
    trend : {"c", "ct"}
        Remove the mean first, or a line.

    Returns
    -------
    Series
        The squared modulus of the Fourier transform, divided by n, at the frequencies
        1/n, 2/n, ... up to 0.5 cycles per observation.
    """
    transform, size = _transform(y, trend, "The periodogram", 3)
    index = pd.Index(np.arange(1, len(transform) + 1) / size, name="frequency")
    return pd.Series(np.abs(transform) ** 2 / size, index=index, name="periodogram")


def fisher_pvalue(g: float, count: int) -> float:
    """The chance that the largest of `count` white-noise ordinates has a share above `g`."""
    if g >= 1:
        return 0.0
    expected = count * math.exp((count - 1) * math.log1p(-g))
    if expected > 15:  # the series below would cancel, and its sum is 1 to six digits
        return 1.0
    j = np.arange(1, min(count, math.ceil(1 / g) - 1, 200) + 1)
    choices = -math.log(count + 1) - special.betaln(count - j + 1, j + 1)
    terms = np.exp(choices + (count - 1) * np.log1p(-np.minimum(j * g, 1.0)))
    return float(np.clip(terms @ (-1.0) ** (j - 1), 0.0, 1.0))


@_checks.public
def hidden_periods(
    y: SeriesLike, max_periods: int = 10, *, alpha: float = 0.05, trend: str = "c"
) -> pd.DataFrame:
    """Find the cycles that stand out from white noise, by Fisher's g test.

    The largest periodogram ordinate is tested, then the largest of the rest, until one
    is not significant. Autocorrelated noise also has peaks, which this test will report.

    Parameters
    ----------
    y : array_like
    max_periods : int
    alpha : float
    trend : {"c", "ct"}
        Remove the mean first, or a line.

    Returns
    -------
    DataFrame
        A row per significant peak, the strongest first: ``period``, ``frequency``,
        ``amplitude``, ``g`` and ``pvalue``. An ordinate beside a higher one is leakage
        from it, and gets no row.
    """
    alpha, most = _checks.level(alpha), _checks.integer(max_periods, "max_periods", 1)
    transform, size = _transform(y, trend, "hidden_periods", 7)
    power = np.abs(transform) ** 2
    # At frequency 1/2 an ordinate has one degree of freedom; halved, it is conservative.
    alternating = size % 2 == 0
    power[-1] /= 1 + alternating
    ranked = np.argsort(-power, kind="stable")
    left = np.cumsum(power[ranked][::-1])[::-1]
    rows: list[tuple[float, ...]] = []
    for rank, k in enumerate(ranked[:-1]):
        g = power[k] / left[rank]
        if len(rows) == most or left[rank] < 1e-24 * left[0]:
            break
        if (pvalue := fisher_pvalue(g, len(power) - rank)) >= alpha:
            break
        if power[k] >= power[max(k - 1, 0) : k + 2].max():
            amplitude = abs(transform[k]) / size * (1 if 2 * (k + 1) == size else 2)
            rows.append((size / (k + 1), (k + 1) / size, amplitude, g, pvalue))
    return pd.DataFrame(
        rows, columns=["period", "frequency", "amplitude", "g", "pvalue"], dtype=float
    )
