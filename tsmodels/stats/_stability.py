"""A test that a series behaves alike in each stretch of the sample."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._numerics.least_squares import Regression, lag_matrix
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.stats._result import HypothesisTest, chi2_test

_WHAT = "The stability test"


def _between(score: np.ndarray, dummies: np.ndarray) -> float:
    """N R^2 of a serially uncorrelated score on the segments."""
    centred = score - score.mean()
    if _design.is_constant(score):
        return 0.0
    return float(((centred @ dummies) ** 2 / dummies.sum(axis=0)).sum() / centred.var())


@_checks.public
def stability_test(y: Any, segments: int = 3, *, lags: int | None = None) -> HypothesisTest:
    """Test for equal mean, variance, autocorrelation and skewness across segments.

    An autoregression with a level per segment takes out the serial dependence. An F
    test compares the levels, and score tests on its residuals compare the rest.

    Parameters
    ----------
    y : array_like
    segments : int
        The number of equal stretches.
    lags : int, optional
        The order of the autoregression; by default chosen by AIC.

    Returns
    -------
    HypothesisTest
        The joint test, with each of the four in ``details``.
    """
    segments = _checks.integer(segments, "segments", 2, 100)
    values = read_random(y, f"{_WHAT} on {segments} segments", 10 * segments)
    values = (values - values.mean()) / values.std()
    most = int(len(values) ** (1 / 3))
    if lags is not None:
        most = _checks.integer(lags, "lags", 1, _checks.MAX_ORDER)
        _design.require_observations(len(values), 5 * segments + 2 * most, _WHAT)
    nobs = len(values) - most
    segment = np.arange(nobs) * segments // nobs
    dummies = 1.0 * (segment[:, None] == np.arange(segments))
    past, target = lag_matrix(values, range(1, most + 1))[most:], values[most:]
    order = most
    if lags is None:
        ssr = Regression(np.column_stack((dummies, past)), target).nested_ssr
        aic = nobs * np.log(ssr[segments + 1 :]) + 2 * np.arange(most)
        order = 1 + int(np.argmin(aic))

    design = np.column_stack((np.ones(nobs), past[:, :order], dummies[:, 1:]))
    fit = Regression(design, target)
    if fit.singular is not None or fit.exact:
        _design.refuse_exact(_WHAT)
    df, left = segments - 1, nobs - design.shape[1]
    ratio = (fit.nested_ssr[order + 1] - fit.ssr) / df / (fit.ssr / left)
    # Fitting the levels biases the AR sum down by about (1 + 2 rho + df (1 + rho))/n,
    # which would understate how far a persistent series wanders.
    room = max(1 - fit.coef[1 : order + 1].sum(), 1e-12)
    bias = max(3 + 2 * df - (2 + df) * room, 0.0) / nobs
    ratio /= 1 + bias / room
    mean = special.chdtri(df, max(special.fdtrc(df, left, ratio), 1e-300))

    e = fit.resid / math.sqrt(fit.ssr / nobs)
    previous = past[:, 0] - dummies @ (past[:, 0] @ dummies / dummies.sum(axis=0))
    skew = Regression(np.column_stack((np.ones(nobs), e, e**2)), e**3)
    parts = {
        "mean": mean,
        "variance": _between(e**2, dummies),
        "autocorrelation": _between(e * previous, dummies),
        "skewness": 0.0 if skew.singular or skew.exact else _between(skew.resid, dummies),
    }
    details = pd.Series(parts, name="statistic").to_frame().assign(df=df)
    details["pvalue"] = special.chdtrc(df, details["statistic"])
    return chi2_test(
        "Stability test",
        sum(parts.values()),
        4 * df,
        null="equal mean, variance, autocorrelation and skewness",
        alternative=f"some differ across {segments} segments",
        nobs=nobs,
        lags=order,
        details=details,
    )
