"""Tests of a unit root, and of stationarity."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels._numerics import correlation
from tsmodels._numerics.least_squares import Regression, lag_matrix
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.stats import _null_distributions as null
from tsmodels.stats._result import LEVELS, HypothesisTest

_AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend"}
_MINIMUM = 6


def _read(y: Any, trend: str, what: str) -> tuple[np.ndarray, np.ndarray]:
    """The values, without a level that the test ignores, and the deterministic terms."""
    powers = _design.trend_terms(_checks.choice(trend, "trend", _AROUND), "const")
    values = read_random(y, what, _MINIMUM + 2 * (trend == "ct"))
    terms = _design.powers_of_time(list(powers.values()), 0, len(values))
    return values - values.mean() if powers else values, terms


def _schwert(nobs: int) -> int:
    return math.ceil(12 * (nobs / 100) ** 0.25)


def _dickey_fuller(values: np.ndarray, terms: np.ndarray, lags: int, first: int) -> Regression:
    """Changes on the terms, `first` lagged changes, the level, and the other lags."""
    changes = np.diff(values)
    past = lag_matrix(changes, range(1, lags + 1))[lags:]
    columns = (terms[lags + 1 :], past[:, :first], values[lags:-1], past[:, first:])
    return Regression(np.column_stack(columns), changes[lags:])


def _tau(values: np.ndarray, terms: np.ndarray, lags: int, what: str) -> tuple[float, Regression]:
    fit = _dickey_fuller(values, terms, lags, lags)
    if fit.singular is not None or fit.exact:
        _design.refuse_exact(what)
    deviation = math.sqrt(fit.ssr / (len(fit.resid) - len(fit.coef)))
    return float(fit.coef[-1] * abs(fit.factor[-2, -2]) / deviation), fit


def _unit_root_test(name: str, tau: float, trend: str, nobs: int, lags: int) -> HypothesisTest:
    return HypothesisTest(
        name,
        tau,
        null.tau_pvalue(tau, trend),
        "a unit root",
        f"stationary around {_AROUND[trend]}",
        nobs,
        null.tau_critical(trend, nobs),
        lags,
    )


@_checks.public
def adf(
    y: Any,
    trend: str = "c",
    lags: int | None = None,
    *,
    max_lags: int | None = None,
    ic: str = "aic",
) -> HypothesisTest:
    """The augmented Dickey-Fuller test of a unit root, with MacKinnon's p-values.

    Parameters
    ----------
    y : array_like
    trend : {"c", "n", "ct"}
        The deterministic terms.
    lags : int, optional
        Lagged changes to include; 0 is the plain Dickey-Fuller test. By default they
        are chosen by `ic` on a common sample.
    max_lags : int, optional
        The most to consider; by default 12 (n/100)^(1/4), rounded up.
    ic : {"aic", "bic", "hqic"}

    Returns
    -------
    HypothesisTest
    """
    what = "The Dickey-Fuller test"
    values, terms = _read(y, trend, what)
    size, count = terms.shape
    _checks.choice(ic, "ic", ("aic", "bic", "hqic"))
    given = max_lags if lags is None else lags
    most = min(_schwert(size), size // 2 - count - 1, (size - count - 3) // 2)
    if given is not None:
        most = _checks.integer(given, "max_lags" if lags is None else "lags", 0, _checks.MAX_ORDER)
        _design.require_observations(size, 2 * most + count + 3, f"{what} with {most} lags")
    if lags is None:
        nobs = size - 1 - most
        ssr = _dickey_fuller(values, terms, most, 0).nested_ssr[count + 1 :]
        penalty = {"aic": 2, "bic": math.log(nobs), "hqic": 2 * math.log(math.log(nobs))}[ic]
        most = int(np.argmin(nobs * np.log(ssr) + penalty * np.arange(most + 1)))
    tau, _ = _tau(values, terms, most, what)
    name = "Augmented " * bool(most) + "Dickey-Fuller test"
    return _unit_root_test(name, tau, trend, size - 1 - most, most)


def _bandwidth(lags: Any, nobs: int, what: str) -> int:
    count = _checks.integer(lags, "lags")
    _design.require_observations(nobs, count + 2, f"{what} with {count} lags")
    return count


@_checks.public
def phillips_perron(y: Any, trend: str = "c", lags: int | None = None) -> HypothesisTest:
    """The Phillips-Perron Z-tau test of a unit root.

    Parameters
    ----------
    y : array_like
    trend : {"c", "n", "ct"}
    lags : int, optional
        The Newey-West bandwidth; by default 12 (n/100)^(1/4), rounded up.

    Returns
    -------
    HypothesisTest
    """
    what = "The Phillips-Perron test"
    values, terms = _read(y, trend, what)
    nobs = len(values) - 1
    lags = min(_schwert(nobs + 1), nobs - 1) if lags is None else _bandwidth(lags, nobs + 1, what)
    tau, fit = _tau(values, terms, 0, what)
    short, long = fit.ssr / nobs, correlation.long_run_variance(fit.resid, lags)
    correction = 0.5 * (long - short) / math.sqrt(long) * nobs / abs(fit.factor[-2, -2])
    statistic = float(math.sqrt(short / long) * tau - correction)
    return _unit_root_test("Phillips-Perron test", statistic, trend, nobs, lags)


def _hobijn_bandwidth(resid: np.ndarray) -> int:
    """The automatic choice of Hobijn, Franses and Ooms (1998)."""
    size = len(resid)
    products = correlation.lagged_products(resid, int(size ** (2 / 9)))
    ratio = 2 * (np.arange(len(products)) @ products) / (2 * products.sum() - products[0])
    return int(np.fmin(1.1447 * (ratio * ratio * size) ** (1 / 3), size - 1))


def kpss_statistic(resid: np.ndarray, lags: int) -> float:
    """The statistic, from the residuals of the deterministic terms."""
    sums = np.cumsum(resid)
    return float(sums @ sums / len(resid) ** 2 / correlation.long_run_variance(resid, lags))


@_checks.public
def kpss(y: Any, trend: str = "c", lags: int | None = None) -> HypothesisTest:
    """The KPSS test of stationarity, with p-values from its limiting distribution.

    Parameters
    ----------
    y : array_like
    trend : {"c", "n", "ct"}
    lags : int, optional
        The Newey-West bandwidth; by default that of Hobijn, Franses and Ooms.

    Returns
    -------
    HypothesisTest
    """
    what = "The KPSS test"
    values, terms = _read(y, trend, what)
    resid = Regression(terms, values).resid
    lags = _hobijn_bandwidth(resid) if lags is None else _bandwidth(lags, len(values), what)
    statistic = kpss_statistic(resid, lags)
    return HypothesisTest(
        "KPSS test",
        statistic,
        null.kpss_pvalue(statistic, trend),
        f"stationary around {_AROUND[trend]}",
        "a unit root",
        len(values),
        {level: null.kpss_critical(level, trend) for level in LEVELS},
        lags,
    )


@dataclass(frozen=True, repr=False, eq=False)
class Stationarity:
    """The joint reading of the ADF and KPSS tests.

    Attributes
    ----------
    verdict : str
        ``"stationary"`` or ``"nonstationary"`` if they agree, else ``"inconclusive"``.
    advice : str
        What that means for modelling.
    adf, kpss : HypothesisTest
    """

    verdict: str
    advice: str
    adf: HypothesisTest
    kpss: HypothesisTest

    def __repr__(self) -> str:
        rows = [
            f"  {name:<5}{test.statistic:8.3f}  p = {test.pvalue:<10.3g}null: {test.null}"
            for name, test in (("ADF", self.adf), ("KPSS", self.kpss))
        ]
        return "\n".join([f"Verdict: {self.verdict}", *rows, self.advice])


@_checks.public
def stationarity(y: Any, trend: str = "c", *, alpha: float = 0.05) -> Stationarity:
    """Run `adf` and `kpss`, whose nulls are opposite, and say whether they agree.

    With ``trend="ct"`` this separates a deterministic trend from a stochastic one.
    """
    alpha, tests = _checks.level(alpha), (adf(y, trend), kpss(y, trend))
    no_root, drifts = (test.pvalue < alpha for test in tests)
    if no_root and not drifts:
        advice = "Model the series as it is."
        if trend == "ct":
            advice = "Any trend is deterministic: remove it by regression, as with trend='ct'."
        return Stationarity("stationary", advice, *tests)
    if drifts and not no_root:
        return Stationarity(
            "nonstationary", "The trend is stochastic: difference the series.", *tests
        )
    advice = "Neither test rejects: the sample says too little to tell."
    if no_root:
        advice = "Both tests reject: look for a break, a trend or long memory."
    return Stationarity("inconclusive", advice, *tests)
