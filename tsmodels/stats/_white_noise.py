"""Tests that a series, usually of residuals, is Gaussian white noise."""

from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics.least_squares import Regression, lag_matrix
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


def _portmanteau(
    name: str, values: np.ndarray, lags: Any, model_df: int, hypotheses: dict[str, str]
) -> HypothesisTest:
    model_df = _checks.integer(model_df, "model_df")
    if lags is None:
        lags = default_lags(len(values), model_df=model_df)
    found = Correlations(values, lags, f"The {name}", 1)
    if found.nlags <= model_df:
        raise SpecificationError(
            f"lags={lags} leaves no degrees of freedom after {model_df} estimated "
            f"coefficients. Use at least {model_df + 1} lags."
        )
    if name.startswith("Box-Pierce"):
        statistic = found.sizes[1:] @ found.acf()[1:] ** 2
    else:
        statistic = found.ljung_box()[-1]
    df = found.nlags - model_df
    return chi2_test(name, statistic, df, lags=found.nlags, nobs=found.nobs, **hypotheses)


@_checks.public
def ljung_box(y: Any, lags: int | None = None, model_df: int = 0) -> HypothesisTest:
    """Test for autocorrelation with Q = n(n + 2) sum r_k^2/(n - k).

    Parameters
    ----------
    y : array_like
    lags : int, optional
        How many autocorrelations to include; by default min(10, n/5).
    model_df : int
        For residuals, the number of estimated ARMA coefficients.

    Returns
    -------
    HypothesisTest
    """
    values = read_random(y, "The Ljung-Box test", _MINIMUM, gaps=True)
    return _portmanteau("Ljung-Box test", values, lags, model_df, _UNCORRELATED)


@_checks.public
def box_pierce(y: Any, lags: int | None = None, model_df: int = 0) -> HypothesisTest:
    """Test for autocorrelation with Q = n sum r_k^2. Arguments as in `ljung_box`."""
    values = read_random(y, "The Box-Pierce test", _MINIMUM, gaps=True)
    return _portmanteau("Box-Pierce test", values, lags, model_df, _UNCORRELATED)


def _squares(values: np.ndarray, demean: bool, what: str) -> np.ndarray:
    squares = (values - np.nanmean(values) if demean else values) ** 2
    if _design.is_constant(squares):
        _design.refuse_exact(what)
    return np.asarray(squares / np.nanmean(squares))


@_checks.public
def mcleod_li(y: Any, lags: int | None = None, *, demean: bool = True) -> HypothesisTest:
    """Test for ARCH effects by Ljung-Box on the squares. Arguments as in `arch_lm`."""
    what = "The McLeod-Li test"
    squares = _squares(read_random(y, what, _MINIMUM, gaps=True), demean, what)
    return _portmanteau("McLeod-Li test", squares, lags, 0, _NO_ARCH)


@_checks.public
def arch_lm(y: Any, lags: int | None = None, *, demean: bool = True) -> HypothesisTest:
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
    design = np.column_stack((np.ones(nobs), lag_matrix(squares, range(1, lags + 1))[lags:]))
    fit = Regression(design, squares[lags:])
    if fit.singular is not None or fit.exact:
        _design.refuse_exact(what)
    statistic = nobs * (1 - fit.ssr / fit.nested_ssr[1])
    return chi2_test("ARCH-LM test", statistic, lags, lags=lags, nobs=nobs, **_NO_ARCH)


@_checks.public
def jarque_bera(y: Any) -> HypothesisTest:
    """Test for normality by skewness and kurtosis. Missing values are skipped."""
    values = read_random(y, "The Jarque-Bera test", _MINIMUM, gaps=True)
    values = values[~np.isnan(values)]
    z = (values - values.mean()) / values.std()
    skewness, excess = np.mean(z**3), np.mean(z**4) - 3
    return chi2_test(
        "Jarque-Bera test",
        len(z) / 6 * (skewness**2 + excess**2 / 4),
        2,
        null="a normal distribution",
        alternative="skewness or kurtosis unlike a normal's",
        nobs=len(z),
    )
