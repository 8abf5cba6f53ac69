"""Tests that a series, usually of residuals, is Gaussian white noise."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import lagged, side_by_side
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.stats._correlation import Correlations
from tsmodels.stats._result import HypothesisTest, chi2_test

_MINIMUM = 4
_UNCORRELATED = {"null": "no autocorrelation", "alternative": "autocorrelation"}
_NO_ARCH = {
    "null": "no ARCH effects",
    "alternative": "the variance depends on recent squared values",
}


def default_lags(nobs: int, period: int = 1, model_df: int = 0) -> int:
    """Ten lags or two seasons, within a fifth of the sample but beyond `model_df`."""
    return max(min(max(10, 2 * period), nobs // 5), model_df + 3 if model_df else 1)


def standardised(values: np.ndarray) -> np.ndarray:
    """Complete values with mean 0 and variance 1."""
    centred = values - values.sum() / len(values)
    return np.asarray(centred / math.sqrt(centred @ centred / len(values)))


def _portmanteau(
    name: str, values: np.ndarray, lags: Any, model_df: int, hypotheses: dict[str, str]
) -> HypothesisTest:
    model_df, listed = _checks.integer(model_df, "model_df"), None
    if lags is None:
        lags = default_lags(len(values), model_df=model_df)
    elif _checks.is_sequence(lags):
        listed = np.array(_checks.lag_set(lags, "lags", 1, _checks.MAX_CELLS))
        if not len(listed):
            raise SpecificationError("lags must have at least one entry, or be None.")
        lags = int(listed[-1])
    found = Correlations(values, lags, f"The {name}", 1)
    if found.nlags <= model_df:
        raise SpecificationError(
            f"lags={lags} leaves no degrees of freedom after {model_df} estimated "
            f"coefficients. Use at least {model_df + 1} lags."
        )
    if name.startswith("Box-Pierce"):
        q = np.cumsum(found.sizes[1:] * found.acf()[1:] ** 2)
    else:
        q = found.ljung_box()
    details = None
    if listed is not None:
        df = np.maximum(listed - model_df, 0)
        pvalues = special.chdtrc(np.where(df > 0, df, np.nan), q[listed - 1])
        columns = {"statistic": q[listed - 1], "df": df, "pvalue": pvalues}
        details = pd.DataFrame(columns, pd.Index(listed, name="lag"))
    return chi2_test(
        name,
        q[-1],
        found.nlags - model_df,
        lags=found.nlags,
        nobs=found.nobs,
        details=details,
        **hypotheses,
    )


@_checks.public
def ljung_box(
    y: SeriesLike, lags: int | Sequence[int] | None = None, model_df: int = 0
) -> HypothesisTest:
    """Test for autocorrelation with Q = n(n + 2) sum r_k^2/(n - k).

    Parameters
    ----------
    y : array_like
    lags : int or sequence of int, optional
        How many autocorrelations to include; by default min(10, n/5). With several, the
        test is that of the largest, and ``details`` has a row for each.
    model_df : int
        For residuals, the number of estimated ARMA coefficients.

    Returns
    -------
    HypothesisTest
    """
    values = read_random(y, "The Ljung-Box test", _MINIMUM, gaps=True)
    return _portmanteau("Ljung-Box test", values, lags, model_df, _UNCORRELATED)


@_checks.public
def box_pierce(
    y: SeriesLike, lags: int | Sequence[int] | None = None, model_df: int = 0
) -> HypothesisTest:
    """Test for autocorrelation with Q = n sum r_k^2. Arguments as in `ljung_box`."""
    values = read_random(y, "The Box-Pierce test", _MINIMUM, gaps=True)
    return _portmanteau("Box-Pierce test", values, lags, model_df, _UNCORRELATED)


def _squares(values: np.ndarray, demean: bool, what: str) -> np.ndarray:
    observed = ~np.isnan(values)
    count = np.count_nonzero(observed)
    squares = (values - values[observed].sum() / count if demean else values) ** 2
    if _design.is_constant(squares):
        _design.refuse_exact(what)
    return np.asarray(squares / (squares[observed].sum() / count))


@_checks.public
def mcleod_li(
    y: SeriesLike, lags: int | Sequence[int] | None = None, *, demean: bool = True
) -> HypothesisTest:
    """Test for ARCH effects by Ljung-Box on the squares. Arguments as in `arch_lm`."""
    what = "The McLeod-Li test"
    squares = _squares(read_random(y, what, _MINIMUM, gaps=True), demean, what)
    return _portmanteau("McLeod-Li test", squares, lags, 0, _NO_ARCH)


@_checks.public
def arch_lm(y: SeriesLike, lags: int | None = None, *, demean: bool = True) -> HypothesisTest:
    """Engle's test for ARCH effects: n R^2 of the squares on their own lags.

    Parameters
    ----------
    y : array_like
    lags : int, optional
        By default min(10, n/5).
    demean : bool
        Square the deviations from the mean, rather than the values themselves.

    Returns
    -------
    HypothesisTest
    """
    what = "The ARCH-LM test"
    squares = _squares(read_random(y, what, _MINIMUM), demean, what)
    if lags is None:
        lags = default_lags(len(squares))
    lags = _checks.integer(lags, "lags", 1, _checks.MAX_ORDER)
    _design.require_observations(len(squares), 2 * lags + 2, f"{what} with {lags} lags")
    nobs = len(squares) - lags
    table = side_by_side(np.ones(nobs), lagged(squares, [*range(1, lags + 1), 0])[lags:])
    factor = least_squares.triangle(table)
    if least_squares.remaining(factor).min() < least_squares.NEGLIGIBLE:
        _design.refuse_exact(what)
    parts = factor[1:, -1] ** 2  # what each lag explains, and then the rest
    statistic = nobs * (1 - parts[-1] / parts.sum())
    return chi2_test("ARCH-LM test", statistic, lags, lags=lags, nobs=nobs, **_NO_ARCH)


@_checks.public
def jarque_bera(y: SeriesLike) -> HypothesisTest:
    """Test for normality by skewness and kurtosis. Missing values are skipped."""
    values = read_random(y, "The Jarque-Bera test", _MINIMUM, gaps=True)
    values = values[~np.isnan(values)]
    z = standardised(values)
    squares = z * z
    skewness, excess = squares @ z / len(z), squares @ squares / len(z) - 3
    return chi2_test(
        "Jarque-Bera test",
        len(z) / 6 * (skewness**2 + excess**2 / 4),
        2,
        null="a normal distribution",
        alternative="skewness or kurtosis unlike a normal's",
        nobs=len(z),
    )
