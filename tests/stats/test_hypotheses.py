"""Test statistics against peers and published tables."""

import numpy as np
import pytest
import scipy.stats
from arch.unitroot import PhillipsPerron
from numpy.testing import assert_allclose
from statsmodels.regression.linear_model import OLS
from statsmodels.stats import diagnostic
from statsmodels.tsa import adfvalues, stattools
from support import peer

import tsmodels as tsm
from tsmodels import stats
from tsmodels._numerics import least_squares

each_column = pytest.mark.parametrize("column", ["realgdp", "cpi", "tbilrate", "unemp"])


@each_column
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("ic", ["aic", "bic"])
def test_adf(macro, column, trend, ic):
    ours = stats.adf(macro[column], trend, ic=ic)
    with peer():
        statistic, pvalue, lags, nobs, critical, _ = stattools.adfuller(
            macro[column], None, trend, ic
        )
    assert (ours.statistic, ours.pvalue, ours.lags, ours.nobs) == pytest.approx(
        (statistic, pvalue, lags, nobs)
    )
    assert ours.critical_values == pytest.approx(
        {float(k[:-1]) / 100: v for k, v in critical.items()}
    )


@each_column
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_default_bandwidths(macro, column, trend):
    y = macro[column]
    with peer():
        statistic, _, lags, _ = stattools.kpss(y, trend)
        theirs = PhillipsPerron(y, trend=trend)
    assert (stats.kpss(y, trend).statistic, stats.kpss(y, trend).lags) == pytest.approx(
        (statistic, lags)
    )
    ours = stats.phillips_perron(y, trend)
    assert (ours.statistic, ours.lags) == pytest.approx((theirs.stat, theirs.lags))
    # arch simulates its own p-values; MacKinnon's are in statsmodels.
    assert ours.pvalue == pytest.approx(adfvalues.mackinnonp(theirs.stat, trend))


def test_kpss_pvalues_are_not_clipped(macro, rng):
    assert stats.kpss(macro["cpi"]).pvalue < 1e-4
    assert stats.kpss(rng.standard_normal(200)).pvalue > 0.1
    points = [stats.kpss(macro["cpi"], trend).critical_values[0.05] for trend in ("c", "ct")]
    assert_allclose(points, [0.461, 0.148], atol=5e-4)


def test_stationarity_separates_the_kinds_of_trend(rng):
    noise = rng.standard_normal(500)
    line = 0.1 * np.arange(500) + noise
    assert stats.stationarity(noise).verdict == "stationary"
    assert stats.stationarity(line).verdict == "nonstationary"
    assert stats.stationarity(line, "ct").verdict == "stationary"
    assert "deterministic" in stats.stationarity(line, "ct").advice
    assert "as it is" in stats.stationarity(noise).advice
    assert stats.stationarity(noise.cumsum(), "ct").verdict == "nonstationary"
    assert stats.stationarity(noise + (np.arange(500) > 250) * 0.6).verdict == "inconclusive"


@pytest.mark.parametrize("method", ["kpss", "adf", "pp", "variance", "ic"])
@pytest.mark.parametrize("d", [0, 1, 2])
def test_ndiffs(method, d):
    paths = tsm.ArmaProcess([0.2]).simulate(300, paths=40, rng=d)
    for _ in range(d):
        paths = paths.cumsum()
    assert np.mean([stats.ndiffs(y, method) == d for _, y in paths.items()]) >= 0.8


def test_nsdiffs(airline, macro):
    assert (
        stats.nsdiffs(airline),
        stats.nsdiffs(macro["tbilrate"]),
        stats.nsdiffs(airline, 1),
    ) == (1, 0, 0)


def test_white_noise_tests(huron):
    e = (huron - huron.mean()).to_numpy()
    with peer():
        arch = diagnostic.het_arch(e, 4)
        box = diagnostic.acorr_ljungbox(e, [8], model_df=2).iloc[0]
        squares = diagnostic.acorr_ljungbox(e**2, [8]).iloc[0]
    for ours, theirs in (
        (stats.arch_lm(e, 4), tuple(arch)[:2]),
        (stats.ljung_box(e, 8, 2), box),
        (stats.mcleod_li(e, 8), squares),
        (stats.jarque_bera(e), scipy.stats.jarque_bera(e)),
    ):
        assert_allclose([ours.statistic, ours.pvalue], theirs)
        assert ours.null in repr(ours)


def test_a_list_of_lags_gives_a_row_each(huron):
    with peer():
        theirs = diagnostic.acorr_ljungbox(huron, [2, 5, 12], boxpierce=True, model_df=2)
    for test, prefix in ((stats.ljung_box, "lb"), (stats.box_pierce, "bp")):
        ours = test(huron, np.array([12, 2, 5]), 2)
        assert ours.details.index.tolist() == [2, 5, 12]
        assert_allclose(ours.details[["statistic", "pvalue"]], theirs.filter(like=prefix))
        assert (ours.statistic, ours.df) == (test(huron, 12, 2).statistic, 10)
    for bad in ([], [0, 3], [1.5]):
        with pytest.raises(tsm.SpecificationError, match="lags"):
            stats.ljung_box(huron, bad)


@pytest.mark.parametrize(
    "name", ["adf", "phillips_perron", "arch_lm", "stability_test", "tsay_test", "keenan_test"]
)
def test_working_in_blocks_changes_nothing(name, rng, monkeypatch):
    y = tsm.ArmaProcess([0.5, 0.3]).simulate(500, rng=rng)
    whole = getattr(stats, name)(y)
    monkeypatch.setattr(least_squares, "_BLOCK", 1)
    assert getattr(stats, name)(y).statistic == pytest.approx(whole.statistic, rel=1e-9)


def test_the_stability_tests_parts_are_regressions_on_the_segments(rng):
    y = rng.exponential(size=301)
    dummies = np.repeat(np.eye(3), 100, axis=0)
    e = OLS(y[1:], np.column_stack((dummies, y[:-1]))).fit().resid
    e /= e.std()
    skew = OLS(e**3 - 3 * e, np.column_stack((e**0, e**2))).fit().resid
    scores = (e**2, e * OLS(y[:-1], dummies).fit().resid, skew)
    assert_allclose(
        stats.stability_test(y, lags=1).details["statistic"].iloc[1:],
        [300 * OLS(score, dummies).fit().rsquared for score in scores],
    )


def test_residual_degrees_of_freedom_count_only_arma_terms(huron):
    assert (
        tsm.ARMAModel(huron, (2, 1), trend="ct")
        .fit(fixed={"ar.L2": 0})
        .test_serial_correlation(10)
        .df
        == 8
    )


def test_quadratic_tests_are_f_tests(lynx):
    y, first, second = (lynx.shift(k).to_numpy()[2:] for k in range(3))
    linear = OLS(y, np.column_stack((first**0, first, second))).fit()
    for test, terms in (
        (stats.tsay_test, [first**2, first * second, second**2]),
        (stats.keenan_test, [linear.fittedvalues**2]),
    ):
        wider = OLS(y, np.column_stack((linear.model.exog, *terms))).fit()
        assert_allclose(
            [test(lynx, 2).statistic, test(lynx, 2).pvalue], wider.compare_f_test(linear)[:2]
        )


CHAN = {
    1: ([9.27, 11.18, 12.94, 15.16, 20.45], [11.05, 12.85, 14.55, 16.72, 21.94]),
    2: ([11.34, 13.38, 15.26, 17.60, 23.13], [13.26, 15.18, 16.98, 19.25, 24.69]),
    3: ([13.25, 15.42, 17.39, 19.83, 25.57], [15.30, 17.31, 19.19, 21.57, 27.20]),
    6: ([18.48, 20.93, 23.14, 25.85, 32.13], [20.82, 23.07, 25.16, 27.77, 33.90]),
    18: ([36.45, 39.67, 42.52, 45.96, 53.74], [39.54, 42.45, 45.11, 48.39, 55.92]),
}


@pytest.mark.parametrize("order", CHAN)
def test_chans_table(order, rng):
    """Chan (1991)."""
    for trim, row in zip((0.25, 0.1), CHAN[order], strict=True):
        found = stats.threshold_test(rng.standard_normal(300), order, trim=trim, method="chan")
        assert_allclose(list(found.critical_values.values()), row, atol=0.0051)


def test_the_lynx_have_two_regimes(lynx):
    chan = stats.threshold_test(lynx, 2, 2, method="chan")
    assert (chan.statistic, chan.pvalue) == pytest.approx((36.9468, 2.13e-6), rel=2e-3)
    assert stats.threshold_test(lynx, 2, None).pvalue == 0.001
    assert stats.threshold_test(lynx, 2, 2, robust=True).pvalue < 0.01
    assert stats.regime_test(lynx, 2, 2, reps=199).pvalue > 0.05


def test_chans_pvalue_never_rises_with_the_statistic():
    from tsmodels.stats._null_distributions import chan_pvalue

    for order, delay in ((1, 1), (6, 2), (2, 5)):
        pvalues = [chan_pvalue(x, order, delay, 0.25) for x in np.linspace(0, 40, 200)]
        assert pvalues[0] == 1
        assert np.diff(pvalues).max() <= 0


def test_diebold_mariano_is_a_t_test_at_one_step(rng):
    first, second = rng.standard_normal((2, 60)) * [[1], [1.3]]
    for alternative in ("two-sided", "less", "greater"):
        ours = stats.diebold_mariano(first, second, alternative=alternative)
        theirs = scipy.stats.ttest_1samp(first**2 - second**2, 0, alternative=alternative)
        assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))
    with pytest.raises(tsm.DataError, match="different forecasts"):
        stats.diebold_mariano(first, first)


def test_hidden_periods_parts_two_waves_with_one_ordinate_between_them(rng):
    angle = 2 * np.pi * np.arange(200) / 200
    y = 3 * np.sin(20 * angle) + 2 * np.sin(22 * angle) + 0.1 * rng.normal(size=200)
    assert_allclose(stats.hidden_periods(y, 2)["period"], [10, 200 / 22])


def test_diebold_mariano_takes_bartletts_weights_where_equal_ones_fail(rng):
    first, second = np.resize([1.0, 3.0], 40) + 0.1 * rng.normal(size=40), np.ones(40)
    centred = first**2 - np.mean(first**2)
    assert centred @ centred + 2 * centred[1:] @ centred[:-1] < 0
    variance = (centred @ centred + centred[1:] @ centred[:-1]) / 40
    expected = np.mean(first**2 - 1) * np.sqrt((37 + 2 / 40) / variance)
    assert stats.diebold_mariano(first, second, horizon=2).statistic == pytest.approx(expected)
