"""How many regular and seasonal differences a series needs."""

import math

import numpy as np

from tsmodels import _checks
from tsmodels._numerics import polynomials, stl
from tsmodels._numerics.least_squares import Regression, lagged, side_by_side
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._sample import read_sample
from tsmodels.data._series import read_period, read_varying, require_two_seasons
from tsmodels.stats import _null_distributions, _unit_roots

METHODS = ("kpss", "adf", "pp", "variance", "ic")
SEASONAL_STRENGTH = 0.64


def bridged(values: np.ndarray, period: int = 1) -> np.ndarray:
    """Gaps filled by lines, around the seasonal means. Good enough to choose differences."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    rows = np.arange(len(values))
    known, season = rows[~missing], rows % period
    counts = np.maximum(np.bincount(season[known], minlength=period), 1)
    line = np.polyval(np.polyfit(known, values[known], 1), known) if len(known) > 1 else 0.0
    effects = (np.bincount(season[known], values[known] - line, period) / counts)[season]
    return np.where(missing, effects + np.interp(rows, known, (values - effects)[known]), values)


def _looks_stationary(values: np.ndarray, method: str, alpha: float) -> bool:
    if method == "kpss":
        lags = int(3 * math.sqrt(len(values)) / 13)
        statistic = _unit_roots.kpss_statistic(values - values.mean(), lags)
        return statistic <= _null_distributions.kpss_critical(alpha, "c")
    if _design.is_constant(np.diff(values), values):
        return False
    test = _unit_roots.adf if method == "adf" else _unit_roots.phillips_perron
    return test(values).pvalue < alpha


def _by_criterion(values: np.ndarray, max_d: int) -> int:
    """The d of the ARIMA(p, d, 0) with the least BIC, all conditioned on the same rows.

    Imposing a unit root saves a parameter, and is favoured twice over: an estimated
    one improves the fit by a Dickey-Fuller statistic, which is larger than chi-squared.
    """
    most = min(int(len(values) ** (1 / 3)) + max_d, (len(values) - 4) // 2)
    nobs, scores = len(values) - most, []
    for d in range(min(max_d, most) + 1):
        changes = polynomials.difference(values, d)
        design = side_by_side(np.ones(nobs), lagged(changes, range(1, most - d + 1))[-nobs:])
        ssr = np.maximum(
            Regression(design, changes[-nobs:]).nested_ssr[1:], 1e-24 * values @ values
        )
        scores.append(np.min(nobs * np.log(ssr) + math.log(nobs) * (np.arange(len(ssr)) - 0.5 * d)))
    return int(np.argmin(scores))


def count_differences(
    values: np.ndarray, method: str, alpha: float, max_d: int, scale: np.ndarray
) -> int:
    """`ndiffs` of checked values, whose rounding is that of numbers the size of `scale`."""
    if method == "variance":
        spreads = [polynomials.difference(values, d).std() for d in range(max_d + 1)]
        return int(np.argmin(np.maximum(spreads, 1e-13 * np.abs(scale).max())))
    if method == "ic":
        return _by_criterion(values - values.mean(), max_d)
    for d in range(max_d):
        if _design.is_constant(values, scale) or _looks_stationary(values, method, alpha):
            return d
        values = np.diff(values)
    return max_d


@_checks.public
def ndiffs(y: SeriesLike, method: str = "kpss", *, alpha: float = 0.05, max_d: int = 2) -> int:
    """The number of differences that make a series stationary.

    Parameters
    ----------
    y : array_like
        Gaps are bridged by lines.
    method : {"kpss", "adf", "pp", "variance", "ic"}
        Difference until the test finds stationarity; or take the smallest standard
        deviation; or the least BIC among autoregressions on the same rows.
    alpha : float
        The level of the tests. KPSS uses 3 sqrt(n)/13 lags.
    max_d : int
    """
    _checks.choice(method, "method", METHODS)
    max_d = _checks.integer(max_d, "max_d", 0, _checks.MAX_DIFFERENCES)
    values = bridged(read_varying(y, "ndiffs", 6 + max_d, gaps=True))
    return count_differences(values, method, _checks.level(alpha), max_d, values)


def count_seasonal_differences(values: np.ndarray, period: int, max_d: int) -> int:
    """`nsdiffs` of checked values."""
    scale = values
    for d in range(max_d):
        if len(values) <= 2 * period or _design.is_constant(np.diff(values), scale):
            return d
        values = values - values.mean()
        trend, season = stl.decompose(values, period, 11, degree=0, inner=2)
        if np.var(values - trend - season) >= (1 - SEASONAL_STRENGTH) * np.var(values - trend):
            return d
        values = polynomials.difference(values, 0, 1, period)
    return max_d


@_checks.public
def nsdiffs(y: SeriesLike, period: int | None = None, *, max_d: int = 1) -> int:
    """The number of seasonal differences: one while the seasonal strength exceeds 0.64.

    The strength is the share of the detrended variance that STL's season explains.

    Parameters
    ----------
    y : array_like
    period : int, optional
        By default the index's own season. With none, the answer is 0.
    max_d : int
    """
    sample = read_sample(y)
    period = read_period(sample, period)
    sample = sample.with_season(period)
    max_d = _checks.integer(max_d, "max_d", 0, _checks.MAX_DIFFERENCES)
    values = read_varying(sample, "nsdiffs", 4, gaps=True)
    if period == 1:
        return 0
    require_two_seasons(len(values), period)
    return count_seasonal_differences(bridged(values, period), period, max_d)
