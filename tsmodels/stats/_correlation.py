"""Sample autocorrelations, and the table of them that identifies a model."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import correlation
from tsmodels.data import _design
from tsmodels.data._series import read_varying
from tsmodels.process._paths import by_lag


class Correlations:
    """Autocovariances of checked values at lags 0..nlags.

    Across gaps each lag uses its complete pairs, and divides by their number plus the
    lag, as R does. Without gaps that is n.
    """

    def __init__(self, values: np.ndarray, nlags: Any, what: str, low: int = 0) -> None:
        present = ~np.isnan(values)
        self.nobs = int(np.count_nonzero(present))
        if nlags is None:
            nlags = min(int(10 * math.log10(self.nobs)), self.nobs - 1)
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
def acovf(y: Any, nlags: int | None = None, *, adjusted: bool = False) -> pd.Series:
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
def acf(y: Any, nlags: int | None = None, *, adjusted: bool = False) -> pd.Series:
    """Sample autocorrelations on lags 0..nlags. The arguments are those of `acovf`."""
    return by_lag(read_correlations(y, nlags, "acf").acf(adjusted), "acf")


@_checks.public
def pacf(y: Any, nlags: int | None = None, *, adjusted: bool = False) -> pd.Series:
    """Sample partial autocorrelations on lags 0..nlags, by Durbin-Levinson.

    The arguments are those of `acovf`. The values stay within -1 and 1.
    """
    return by_lag(read_correlations(y, nlags, "pacf").pacf(adjusted), "pacf")


@_checks.public
def correlogram(
    y: Any, nlags: int | None = None, *, alpha: float = 0.05, model_df: int = 0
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
