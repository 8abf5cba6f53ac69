"""Tests of a unit root, and of stationarity."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._numerics import correlation, least_squares
from tsmodels._numerics.least_squares import Matrix, Regression, lagged, side_by_side
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.stats import _null_distributions as null
from tsmodels.stats import _root_tables
from tsmodels.stats._result import LEVELS, HypothesisTest

AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend"}


def read_with_terms(
    y: Any, trend: str, what: str, minimum: int = 6
) -> tuple[np.ndarray, np.ndarray]:
    """The values, without a level that the test ignores, and the deterministic terms."""
    powers = _design.trend_terms(_checks.choice(trend, "trend", AROUND), "const")
    values = read_random(y, what, minimum + 2 * (trend == "ct"))
    terms = _design.powers_of_time(list(powers.values()), 0, len(values))
    return values - values.mean() if powers else values, terms


def _schwert(nobs: int) -> int:
    return math.ceil(12 * (nobs / 100) ** 0.25)


def lagged_changes(values: np.ndarray, lags: int) -> tuple[Matrix, np.ndarray, np.ndarray]:
    """The earlier changes, the last level and the change, on the rows that have all three."""
    changes = np.diff(values)
    return lagged(changes, range(1, lags + 1))[lags:], values[lags:-1], changes[lags:]


class LagRule(NamedTuple):
    """How many lagged changes a test takes: `most`, or with `ic` the best number up to it."""

    most: int
    ic: str | None

    def choose(self, values: np.ndarray, terms: np.ndarray) -> int:
        """The number for a Dickey-Fuller regression with these deterministic terms."""
        if self.ic is None:
            return self.most
        past, level, change = lagged_changes(values, self.most)
        nobs, design = len(change), side_by_side(terms[self.most + 1 :], level, past, change)
        parts = least_squares.triangle(design)[terms.shape[1] + 1 :, -1] ** 2
        ssr = np.cumsum(parts[::-1])[::-1]
        penalty = {"aic": 2, "bic": math.log(nobs), "hqic": 2 * math.log(math.log(nobs))}[self.ic]
        return int(np.argmin(nobs * np.log(ssr) + penalty * np.arange(self.most + 1)))


def read_lags(
    lags: int | None, max_lags: int | None, ic: str, size: int, count: int, what: str
) -> LagRule:
    """The rule for `size` values and `count` regressors besides the level and the lags."""
    _checks.choice(ic, "ic", ("aic", "bic", "hqic"))
    given = max_lags if lags is None else lags
    most = min(_schwert(size), size // 2 - count - 1, (size - count - 3) // 2)
    if given is not None:
        most = _checks.integer(given, "max_lags" if lags is None else "lags", 0, _checks.MAX_ORDER)
        _design.require_observations(size, 2 * most + count + 3, f"{what} with {most} lags")
    return LagRule(most, ic if lags is None else None)


def _tau(values: np.ndarray, terms: np.ndarray, lags: int, what: str) -> tuple[float, Regression]:
    past, level, change = lagged_changes(values, lags)
    fit = Regression(side_by_side(terms[lags + 1 :], past, level), change)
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
        f"stationary around {AROUND[trend]}",
        nobs,
        null.tau_critical(trend, nobs),
        lags,
    )


@_checks.public
def adf(
    y: SeriesLike,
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
    values, terms = read_with_terms(y, trend, what)
    rule = read_lags(lags, max_lags, ic, len(values), terms.shape[1], what)
    lags = rule.choose(values, terms)
    tau, _ = _tau(values, terms, lags, what)
    name = "Augmented Dickey-Fuller test" if lags else "Dickey-Fuller test"
    return _unit_root_test(name, tau, trend, len(values) - 1 - lags, lags)


def gls_ratio(values: np.ndarray, terms: np.ndarray, lags: int) -> float:
    """The Dickey-Fuller t-ratio after detrending by GLS, under a root a little below 1."""
    distance = 7.0 if terms.shape[1] == 1 else 13.5
    table = np.column_stack((terms, values))
    table[1:] -= (1 - distance / len(values)) * table[:-1]
    detrended = values - terms @ Regression(table[:, :-1], table[:, -1]).coef
    return _tau(detrended, terms[:, :0], lags, "The DF-GLS test")[0]


@_checks.public
def dfgls(
    y: SeriesLike,
    trend: str = "c",
    lags: int | None = None,
    *,
    max_lags: int | None = None,
    ic: str = "aic",
) -> HypothesisTest:
    """Elliott, Rothenberg and Stock's (1996) test of a unit root, more powerful than `adf`.

    It is the Dickey-Fuller test of the series detrended by GLS. The p-value allows for
    the length of the series and for the choice of lags.

    Parameters
    ----------
    y : array_like
    trend : {"c", "ct"}
    lags, max_lags, ic
        As in `adf`. Lags are chosen after detrending by OLS (Perron and Qu 2007).

    Returns
    -------
    HypothesisTest
    """
    what = "The DF-GLS test"
    values, terms = read_with_terms(y, _checks.choice(trend, "trend", ("c", "ct")), what)
    size = len(values)
    rule = read_lags(lags, max_lags, ic, size, 0, what)
    lags = rule.choose(Regression(terms, values).resid, terms[:, :0])
    tau = gls_ratio(values, terms, lags)
    distribution = _root_tables.distribution(f"dfgls {trend}", size, *rule)
    return HypothesisTest(
        "DF-GLS test",
        tau,
        distribution.pvalue(tau),
        "a unit root",
        f"stationary around {AROUND[trend]}",
        size - 1 - lags,
        distribution.critical_values(),
        lags,
    )


def _bandwidth(lags: Any, nobs: int, what: str) -> int:
    count = _checks.integer(lags, "lags")
    _design.require_observations(nobs, count + 2, f"{what} with {count} lags")
    return count


@_checks.public
def phillips_perron(y: SeriesLike, trend: str = "c", lags: int | None = None) -> HypothesisTest:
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
    values, terms = read_with_terms(y, trend, what)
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
def kpss(y: SeriesLike, trend: str = "c", lags: int | None = None) -> HypothesisTest:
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
    values, terms = read_with_terms(y, trend, what)
    resid = Regression(terms, values).resid
    lags = _hobijn_bandwidth(resid) if lags is None else _bandwidth(lags, len(values), what)
    statistic = kpss_statistic(resid, lags)
    return HypothesisTest(
        "KPSS test",
        statistic,
        null.kpss_pvalue(statistic, trend),
        f"stationary around {AROUND[trend]}",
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
def stationarity(y: SeriesLike, trend: str = "c", *, alpha: float = 0.05) -> Stationarity:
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
