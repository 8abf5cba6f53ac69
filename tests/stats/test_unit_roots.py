"""The DF-GLS, Zivot-Andrews and Enders-Granger tests: peers, published tables and simulations."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import DFGLS, ZivotAndrews
from numpy.testing import assert_allclose
from statsmodels.regression.linear_model import OLS

import tsmodels as tsm
from tsmodels import stats
from tsmodels._numerics import least_squares
from tsmodels.stats import _root_tables

PEERS = [
    (stats.dfgls, DFGLS, "c"),
    (stats.dfgls, DFGLS, "ct"),
    (stats.zivot_andrews, ZivotAndrews, "c"),
    (stats.zivot_andrews, ZivotAndrews, "t"),
    (stats.zivot_andrews, ZivotAndrews, "ct"),
]
each_peer = pytest.mark.parametrize(("test", "peer", "trend"), PEERS)


@each_peer
def test_the_statistic_and_lags_are_archs(test, peer, trend, macro, rng):
    for y in (macro["realgdp"], macro["unemp"], rng.standard_normal(111).cumsum()):
        for lags, ic in ((None, "aic"), (None, "bic"), (2, "aic")):
            ours, theirs = test(y, trend, lags, ic=ic), peer(y, lags, trend, method=ic)
            assert (ours.statistic, ours.lags, ours.nobs) == pytest.approx(
                (theirs.stat, theirs.lags, theirs.nobs)
            )


@each_peer
def test_in_a_long_series_the_tail_is_archs(test, peer, trend):
    y = tsm.ArmaProcess([0.98]).simulate(2000, rng=0)
    ours, theirs = test(y, trend, 0), peer(y, 0, trend)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=0.01)
    for level in (10, 5):
        expected = theirs.critical_values[f"{level}%"]
        assert ours.critical_values[level / 100] == pytest.approx(expected, abs=0.05)


def test_critical_values_of_a_short_series(rng):
    """Elliott, Rothenberg and Stock's (1996) 5% points with a trend."""
    found = [stats.dfgls(rng.standard_normal(n), "ct", 0).critical_values[0.05] for n in (50, 100)]
    assert_allclose(found, [-3.19, -3.03], atol=0.05)


@pytest.mark.parametrize(
    "name", ["dfgls c", "dfgls ct", *(f"zivot_andrews {t}" for t in ("c", "t", "ct"))]
)
def test_a_pvalue_rises_with_the_statistic(name):
    for size in (6, 20, 100, 10**6):
        for rule in ((0, None), (size // 2, None), (size // 2, "aic"), (3, "bic")):
            distribution = _root_tables.distribution(name, size, *rule)
            pvalues = [distribution.pvalue(x) for x in np.linspace(-40, 15, 150)]
            assert np.diff(pvalues).min() >= 0
            assert_allclose([pvalues[0], pvalues[-1]], [0, 1], atol=1e-6)


def test_zivot_andrews_dates_the_fall_of_the_nile():
    found = stats.zivot_andrews(tsm.datasets.load("nile"))
    assert found.pvalue < 0.01
    assert str(found.details["break_date"].iloc[0]).startswith("1899")
    assert "1899" in found.alternative


def test_zivot_andrews_sees_through_a_kink(rng):
    y = 0.5 * np.maximum(np.arange(200) - 119, 0) + 0.1 * rng.standard_normal(200)
    found = stats.zivot_andrews(y, "t")
    assert found.details["break_date"].iloc[0] == 120
    assert found.pvalue < 0.001 < 0.1 < stats.adf(y, "ct").pvalue


@pytest.mark.parametrize("test", [stats.dfgls, stats.zivot_andrews, stats.threshold_unit_root])
def test_neither_blocks_nor_units_matter(test, rng, monkeypatch):
    y, options = rng.standard_normal(400).cumsum(), {"trend": "ct", "max_lags": 3}
    if test is stats.threshold_unit_root:
        options["reps"] = 19
    whole = test(y, **options)
    monkeypatch.setattr(least_squares, "_BLOCK", 1)
    moved = 1e-12 * (y + 1e4 + 3 * np.arange(400))
    assert test(moved, **options).statistic == pytest.approx(whole.statistic, rel=1e-7)


@pytest.mark.parametrize("momentum", [False, True])
def test_enders_and_grangers_regression(momentum, macro):
    y = macro["tbilrate"] - macro["tbilrate"].mean()
    above = (y.diff() if momentum else y).shift() >= 0
    columns = (y.diff(), y.shift() * above, y.shift() * ~above, y.diff().shift())
    rows = pd.concat(columns, axis=1).dropna().to_numpy()
    fit = OLS(rows[:, 0], rows[:, 1:]).fit()
    ours = stats.threshold_unit_root(macro["tbilrate"], lags=1, momentum=momentum, reps=19)
    assert ours.statistic == pytest.approx(fit.f_test(np.eye(3)[:2]).fvalue)
    assert_allclose(ours.details.iloc[:2, :2].T, [fit.params[:2], fit.tvalues[:2]])
    assert ours.details["pvalue"]["difference"] == pytest.approx(fit.f_test([1, -1, 0]).pvalue)


def test_a_one_sided_pull_is_found():
    y = tsm.TarProcess([[0.5], [0.95]], [0]).simulate(300, rng=0)
    found = stats.threshold_unit_root(y, "n", 0, reps=199)
    assert found.pvalue < 0.01
    assert_allclose(found.details["coef"].iloc[:2], [-0.05, -0.5], atol=0.15)
    assert found.details["pvalue"]["difference"] < 0.01


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y: stats.dfgls(y, "n"), "'c', 'ct'"),
        (lambda y: stats.dfgls(y[:12], lags=8), "at least 19"),
        (lambda y: stats.zivot_andrews(y[:15]), "at least 22"),
        (lambda y: stats.zivot_andrews(y, trim=0.5), "trim"),
        (lambda y: stats.zivot_andrews(np.arange(100) >= 40, lags=0), "exact pattern"),
        (lambda y: stats.threshold_unit_root(y + 100, "n"), "both sides"),
        (lambda y: stats.threshold_unit_root(y, rng=-1), "rng"),
    ],
)
def test_refusals(call, message, rng):
    with pytest.raises(tsm.TSModelsError, match=message):
        call(rng.standard_normal(100))


@pytest.mark.slow
@pytest.mark.parametrize("test", [stats.dfgls, stats.zivot_andrews, stats.threshold_unit_root])
def test_size_in_a_short_walk(test, rng):
    walks = rng.standard_normal((600, 100)).cumsum(axis=1)
    assert 0.03 <= np.mean([test(y).pvalue <= 0.05 for y in walks]) <= 0.07


def test_the_wild_bootstrap_tells_one_large_shock_from_a_break(rng):
    noise, jump = rng.standard_normal(150), 25.0 * (np.arange(150) >= 70)
    walk, broken = noise.cumsum() + jump, noise + jump
    assert stats.zivot_andrews(walk).pvalue < 0.01
    assert stats.zivot_andrews(walk, robust=True, reps=99).pvalue > 0.05
    assert stats.zivot_andrews(broken, robust=True, reps=99).pvalue == 0.01
