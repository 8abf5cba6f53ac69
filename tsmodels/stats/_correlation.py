"""Sample autocorrelations, and the table of them that identifies a model."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import correlation, least_squares
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._series import read_varying
from tsmodels.process._paths import by_lag

_PACF_METHODS = ("yule_walker", "ols", "burg")
# statsmodels' names for Yule-Walker, and whether each divides by n - k.
_YULE_WALKER = dict.fromkeys(("ywm", "ywmle", "ldb", "ldbiased"), False)
_YULE_WALKER |= dict.fromkeys(("yw", "ywadjusted", "ld", "ldadjusted"), True)


def _default_lags(nobs: int) -> int:
    return min(int(10 * math.log10(nobs)), nobs - 1)


class Correlations:
    """Autocovariances of checked values at lags 0..nlags.

    Across gaps each lag uses its complete pairs, and divides by their number plus the
    lag, as R does. Without gaps that is n.
    """

    def __init__(self, values: np.ndarray, nlags: Any, what: str, low: int = 0) -> None:
        present = ~np.isnan(values)
        self.nobs = int(np.count_nonzero(present))
        if nlags is None:
            nlags = _default_lags(self.nobs)
        self.nlags = _checks.integer(nlags, "The number of lags", low)
        _design.require_observations(self.nobs, self.nlags + 1, f"{what} to lag {nlags}")
        lags = np.arange(self.nlags + 1)
        if self.nobs == len(values):
            centred, self.pairs = values - values.mean(), self.nobs - lags
        else:
            centred = np.where(present, values - values[present].mean(), 0.0)
            self.pairs = correlation.lagged_products(1.0 * present, self.nlags).round()
            if not self.pairs.all():
                raise DataError(
                    f"No two observations lie {np.argmin(self.pairs)} steps apart, so "
                    f"{what} is undefined there. Use fewer lags, or fill the gaps."
                )
        self.sizes = self.pairs + lags
        self.products = correlation.lagged_products(centred, self.nlags)

    def acovf(self, adjusted: bool = False) -> np.ndarray:
        """Autocovariances from lag 0."""
        return np.asarray(self.products / (self.pairs if adjusted else self.sizes))

    def acf(self, adjusted: bool = False) -> np.ndarray:
        """Autocorrelations from lag 0."""
        values = self.acovf(adjusted)
        return np.asarray(values / values[0])

    def pacf(self, adjusted: bool = False) -> np.ndarray:
        """Partial autocorrelations from lag 0."""
        _checks.integer(self.nlags, "nlags", 0, _checks.MAX_PARTIALS)
        return np.r_[1.0, correlation.levinson(self.acovf(adjusted))]

    def ljung_box(self) -> np.ndarray:
        """Q at lags 1..nlags."""
        terms = self.sizes * (self.sizes + 2) * self.acf() ** 2 / self.pairs
        return np.cumsum(terms[1:])

    def bartlett(self) -> np.ndarray:
        """Standard errors of the ACF beyond cut-offs at 0..nlags - 1."""
        return np.sqrt((2 * np.cumsum(self.acf()[:-1] ** 2) - 1) / self.nobs)


def read_correlations(y: Any, nlags: Any, what: str, low: int = 0) -> Correlations:
    """The correlations of the user's series."""
    return Correlations(read_varying(y, what, 2, gaps=True), nlags, what, low)


@_checks.public
def acovf(y: SeriesLike, nlags: int | None = None, *, adjusted: bool = False) -> pd.Series:
    """Sample autocovariances.

    Parameters
    ----------
    y : array_like
        The series. Across gaps, each lag uses its complete pairs.
    nlags : int, optional
        The last lag; by default 10 log10(n).
    adjusted : bool
        Divide by n - k rather than n.

    Returns
    -------
    Series
        On lags 0..nlags.
    """
    return by_lag(read_correlations(y, nlags, "acovf").acovf(adjusted), "acovf")


@_checks.public
def acf(y: SeriesLike, nlags: int | None = None, *, adjusted: bool = False) -> pd.Series:
    """Sample autocorrelations on lags 0..nlags. The arguments are those of `acovf`."""
    return by_lag(read_correlations(y, nlags, "acf").acf(adjusted), "acf")


def _successive_regressions(values: np.ndarray, nlags: Any) -> np.ndarray:
    """The last coefficient of the regression on a constant and k lags, for k = 1..nlags.

    Each uses every row that has its lags. From the longest down, one QR factor loses a
    column and gains the rows that only that lag ruled out.
    """
    times, missing = np.arange(len(values)), np.isnan(values)
    depth = times - 1 - np.maximum.accumulate(np.where(missing, times, -1))
    if nlags is None:
        lags = np.arange(1, _default_lags(int(np.count_nonzero(~missing))) + 1)
        nlags = max(sum(np.count_nonzero(depth >= lag) >= lag + 2 for lag in lags), 1)
    nlags = _checks.integer(nlags, "nlags for method='ols'", 0, _checks.MAX_ORDER)
    rows = np.flatnonzero(depth >= nlags)
    if len(rows) < nlags + 2:
        raise DataError(
            f"The regression on {nlags} lags needs {nlags + 2} complete rows, and the series "
            f"has {len(rows)}. Use fewer lags, or the default method."
        )
    centred = values - np.nanmean(values)
    lagged = least_squares.lagged(centred, range(1, nlags + 1))
    table = least_squares.side_by_side(np.ones(len(values)), lagged, centred)
    factor, partials = least_squares.triangle(table[rows]), np.zeros(nlags)
    for lag in range(nlags, 0, -1):
        if least_squares.remaining(factor)[:-1].min() < least_squares.NEGLIGIBLE:
            raise DataError(
                f"The series' first {lag} lags are collinear, so their regression has no "
                "solution. Use fewer lags, or the default method."
            )
        partials[lag - 1] = factor[lag, -1] / factor[lag, lag]
        gained = np.flatnonzero(depth == lag - 1)[:, None]
        fresh = np.hstack([np.ones(gained.shape), centred[gained - np.r_[1:lag, 0]]])
        factor = least_squares.triangle(np.vstack([np.delete(factor, lag, axis=1), fresh]))
    return partials


@_checks.public
def pacf(
    y: SeriesLike,
    nlags: int | None = None,
    *,
    adjusted: bool = False,
    method: str = "yule_walker",
) -> pd.Series:
    """Sample partial autocorrelations.

    Parameters
    ----------
    y, nlags, adjusted
        As in `acovf`. `adjusted` is for Yule-Walker alone.
    method : {"yule_walker", "ols", "burg"}
        Durbin-Levinson on the autocovariances, which stays within -1 and 1; the last
        coefficient of a regression on a constant and k lags, over every row that has
        them; or Burg's recursion. statsmodels' names for the first, such as ``"ywm"``,
        are accepted.

    Returns
    -------
    Series
        On lags 0..nlags.
    """
    if isinstance(method, str) and method in _YULE_WALKER:
        method, adjusted = "yule_walker", adjusted or _YULE_WALKER[method]
    if _checks.choice(method, "method", _PACF_METHODS) == "yule_walker":
        return by_lag(read_correlations(y, nlags, "pacf").pacf(adjusted), "pacf")
    if adjusted:
        raise SpecificationError(f"adjusted is for method='yule_walker', not {method!r}.")
    values = read_varying(y, f"pacf by {method}", 2, gaps=method == "ols")
    if method == "ols":
        partials = _successive_regressions(values, nlags)
    else:
        nlags = _default_lags(len(values)) if nlags is None else nlags
        nlags = _checks.integer(nlags, "nlags for method='burg'", 0, _checks.MAX_ORDER)
        _design.require_observations(len(values), nlags + 1, f"pacf to lag {nlags}")
        partials = correlation.burg(values - values.mean(), nlags)
    return by_lag(np.r_[1.0, partials], "pacf")


@_checks.public
def correlogram(
    y: SeriesLike, nlags: int | None = None, *, alpha: float = 0.05, model_df: int = 0
) -> pd.DataFrame:
    """Tabulate the ACF and PACF with their bands and Ljung-Box tests.

    Parameters
    ----------
    y : array_like
    nlags : int, optional
        The last lag; by default 10 log10(n).
    alpha : float
        The level of the bands.
    model_df : int
        For residuals, the number of estimated ARMA coefficients.

    Returns
    -------
    DataFrame
        On lags 1..nlags: ``acf``, ``acf_band`` (Bartlett's half-width for a cut-off just
        before that lag), ``pacf``, ``pacf_band`` (Quenouille's), ``q`` and ``pvalue``.
    """
    z = -special.ndtri(_checks.level(alpha) / 2)
    found = read_correlations(y, nlags, "correlogram", 1)
    lags, q = pd.RangeIndex(1, found.nlags + 1, name="lag"), found.ljung_box()
    df = lags.to_numpy() - _checks.integer(model_df, "model_df")
    columns = {
        "acf": found.acf()[1:],
        "acf_band": z * found.bartlett(),
        "pacf": found.pacf()[1:],
        "pacf_band": z / math.sqrt(found.nobs),
        "q": q,
        "pvalue": special.chdtrc(np.where(df > 0, df, np.nan), q),
    }
    return pd.DataFrame(columns, index=lags)
