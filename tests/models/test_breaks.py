import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats
from statsmodels.regression.linear_model import OLS

import tsmodels as tsm
from tsmodels import terms
from tsmodels._numerics.regimes import intervals


@pytest.fixture
def nile():
    return tsm.datasets.load("nile").set_axis(range(1871, 1971))


@pytest.fixture
def shifting(rng):
    """An AR(1) whose level, slope and noise change after 120 months."""
    x, e = rng.standard_normal((2, 200))
    late = np.arange(200) >= 120
    y = signal.lfilter([1], [1, -0.5], np.where(late, 4 - x + 2 * e, x + e))
    return pd.DataFrame({"y": y, "x": x}, pd.period_range("2000-01", periods=200, freq="M"))


def notes(res):
    return " ".join(res.summary_notes())


def test_the_nile(nile):
    """R strucchange, whose dates are the last of the old regime."""
    res = tsm.BreakModel(nile).fit()
    assert res.break_dates.tolist() == [1899]
    assert res.break_conf_int().to_numpy().tolist() == [[1896, 1903]]
    assert res.ssr == pytest.approx(1597457.19, abs=0.005)
    assert tsm.BreakModel(nile, breaks=2).fit().ssr == pytest.approx(1552923.62, abs=0.005)
    assert res.regime.tolist() == [1] * 28 + [2] * 72
    assert_allclose(res.forecast(3), nile.loc[1899:].mean())
    assert (res.df_model, tsm.BreakModel(nile, breaks=0).fit().df_model) == (5, 2)


@pytest.mark.parametrize("seed", range(6))
def test_the_count_and_the_dates_by_brute_force(seed):
    rng = np.random.default_rng(seed)
    y = np.repeat(rng.normal(0, 1.2, 4), 7) + rng.standard_normal(28)
    best = {}
    for count in range(4):
        for cuts in itertools.combinations(range(6, 23), count):
            if min(np.diff([0, *cuts, 28])) >= 6:
                ssr = sum(len(part) * part.var() for part in np.split(y, cuts))
                best[cuts] = 28 * np.log(ssr) + 2 * count * np.log(28)
    found = tsm.BreakModel(y, trim=0.2).fit().break_dates
    assert tuple(found) == min(best, key=best.get)


def test_each_regime_is_a_regression_and_the_last_goes_on(shifting):
    y, x = shifting["y"], shifting["x"]
    res = tsm.BreakModel(y, 1, exog=x).fit(cov_type="HC0")
    assert res.break_dates.tolist() == [pd.Period("2010-01")]
    design = np.column_stack((np.ones(200), x, y.shift(1)))
    for i, rows in enumerate((slice(1, 120), slice(120, 200)), start=1):
        ols = OLS(y.to_numpy()[rows], design[rows]).fit(cov_type="HC0")
        assert_allclose(res.params.filter(like=f"regime{i}"), [*ols.params, ols.ssr / ols.nobs])
        assert_allclose(res.bse.filter(like=f"regime{i}")[:-1], ols.bse)
    last = tsm.ARModel(y[119:], 1, exog=x[119:]).fit()
    frames = (fit.get_forecast(3, exog={"x": [1, 2, 3]}).summary_frame() for fit in (res, last))
    pd.testing.assert_frame_equal(*frames)
    assert_allclose(res.impulse_responses(4), last.impulse_responses(4))


def test_the_dates_stay_put_on_other_rows(shifting, tmp_path):
    y = shifting["y"]
    res = tsm.BreakModel(y[:180], 1, trend="ct").fit()
    for moved, count in ((res.apply(y[100:180]), 1), (res.apply(y[150:180]), 0)):
        assert_allclose(moved.forecast(3), res.forecast(3))
        assert moved.break_dates.equals(res.break_dates[:count])
        moved.save(tmp_path / "fit.json")
        assert str(tsm.load(tmp_path / "fit.json").summary()) == str(moved.summary())
    assert res.append(y[180:]).regime.iloc[-1] == 2
    with pytest.raises(tsm.DataError, match="0, 29"):
        moved.break_conf_int()


def test_gaps_and_terms(nile):
    y = nile.mask(nile.index.isin([1880, 1899, 1900]))
    res = tsm.BreakModel(y, terms=[terms.Pulse(1913, name="drought")]).fit()
    assert res.break_dates.tolist() == [1901]
    assert res.break_conf_int().loc["break1", "lower"] < 1899
    level = y.loc[1901:].drop(1913).mean()
    assert res.effects.loc[1913, "drought"] == pytest.approx(y[1913] - level)
    assert res.bse.isna().tolist() == (res.params.index == "regime1.drought").tolist()


def test_a_long_series_is_searched_on_a_grid(rng):
    cuts = [2345, 5001, 7777]
    y = 3 * (np.searchsorted(cuts, np.arange(10_000), "right") % 2) + rng.uniform(size=10_000)
    res = tsm.BreakModel(y).fit()
    assert res.break_dates.tolist() == cuts
    assert "grid" in notes(res)


def test_limits_are_noted_or_refused(nile):
    held = tsm.BreakModel(nile, trim=0.4).fit()
    assert "Break 1 is held by the trimming limit" in notes(held)
    assert held.break_conf_int().loc["break1", "lower"] <= 1899 < held.break_dates[0]
    assert "trimming" not in notes(tsm.BreakModel(nile).fit())
    with pytest.raises(
        tsm.DataError, match="7 regimes need at least 15 observations each.* 100 in all"
    ):
        tsm.BreakModel(nile, breaks=6).fit()
    with pytest.raises(
        tsm.DataError, match="2 regimes need at least 15 observations each.* 26 in all"
    ):
        tsm.BreakModel(nile.iloc[:30], 4).fit()
    with pytest.raises(tsm.SpecificationError, match="terms.Step"):
        tsm.BreakModel(nile, breaks=[1899])


def test_a_subclass_is_obeyed(nile):
    class Bounded(tsm.BreakModel):
        bounds = {"regime1.intercept": (None, 1050)}

    class Bent(tsm.BreakModel):
        def conditional_mean(self, params, lags, inputs):
            return super().conditional_mean(params, lags, inputs) + 0.1 * np.maximum(
                lags[:, 0], 900
            )

    class Heavy(tsm.BreakModel):
        def loglikeobs(self, params):
            mean, variance = self.one_step(params)
            return stats.t.logpdf(self.endog, 4, mean, np.sqrt(variance))

    _, centre, _ = stats.t.fit(nile.loc[1899:], fdf=4)
    assert Heavy(nile).fit().params["regime2.intercept"] == pytest.approx(centre, abs=0.01)
    assert Bounded(nile).fit().params["regime1.intercept"] == 1050
    res = Bent(nile, 1, breaks=1).fit()
    assert res.resid.mean() == pytest.approx(0, abs=1e-2)
    assert res.forecast(1).iloc[0] == pytest.approx(res.params.iloc[3:5] @ [1, 740] + 90)


@pytest.mark.parametrize("ratio", [1 / 3, 1, 3])
def test_bais_distribution_is_that_of_a_random_walks_peak(ratio, rng):
    step = 0.1
    walks = np.cumsum(rng.normal(-step / 2, np.sqrt(step), (2, 3000, 500)), axis=2)
    wins = ratio * walks[0].max(axis=1) > walks[1].max(axis=1)
    distance = step * (1 + walks[0].argmax(axis=1))
    for far in (2, 8):
        assert np.mean(wins & (distance > far)) == pytest.approx(
            intervals.date_tail(far, ratio), abs=0.02
        )
    assert intervals.date_tail(11.03, 1) == pytest.approx(0.025, abs=1e-4)


def test_the_plot_shows_the_breaks(nile):
    ax = tsm.BreakModel(nile).fit().plot_regimes(figsize=(6, 3)).axes[0]
    series, before, after, mark = ax.lines
    assert_allclose(series.get_ydata(), nile)
    assert_allclose(before.get_ydata(), nile.loc[:1898].mean())
    assert (after.get_xdata()[0], mark.get_xdata()[0]) == (1899, 1899)
    band = ax.patches[0].get_extents().transformed(ax.transData.inverted())
    assert_allclose(band.intervalx, [1896, 1903])
    assert tsm.BreakModel(nile.loc[1899:]).fit().plot_regimes().axes[0].get_title() == "No break"


@pytest.mark.parametrize("options", [{}, {"order": 1, "breaks": 2, "trend": "ct"}])
def test_the_contract(options):
    assert tsm.testing.check_model(lambda y: tsm.BreakModel(y, **options)) is None


@pytest.mark.slow
def test_coverage_of_the_dates(rng):
    """Unequal variances, with a third each of normal, heavy-tailed and skewed shocks."""
    size, late, covered = (100, 200), np.arange(200) >= 80, []
    draws = (
        rng.normal(size=size),
        rng.standard_t(5, size) * 0.6**0.5,
        rng.exponential(size=size) - 1,
    )
    for shocks in np.vstack(draws):
        y = np.where(late, 1.3 + 1.5 * shocks, shocks)
        lower, upper = tsm.BreakModel(y, breaks=1).fit().break_conf_int().iloc[0]
        covered.append(lower <= 80 <= upper)
    assert 0.92 <= np.mean(covered) <= 0.985


@pytest.mark.slow
def test_coverage_where_a_trend_only_bends(rng):
    """Bai's formula would cover half the time, since the shift starts from nothing."""
    mean = 0.1 * np.maximum(np.arange(200) - 80, 0)
    fits = (
        tsm.BreakModel(mean + e, breaks=1, trend="ct").fit() for e in rng.normal(size=(100, 200))
    )
    lower, upper = np.vstack([res.break_conf_int() for res in fits]).T
    assert np.mean((lower <= 80) & (upper >= 80)) >= 0.92
    assert np.median(upper - lower) < 50


def test_the_breaks_are_counted_and_dated_under_an_estimated_power(rng):
    y = np.exp(np.repeat([1.0, 3.0, 2.0], 60) + 0.3 * rng.normal(size=180))
    res = tsm.BreakModel(y, transform="boxcox").fit()
    assert res.break_dates.tolist() == [60, 120]
    assert res.boxcox_power < 0.3


def test_a_dynamic_prediction_follows_the_breaks(nile):
    res = tsm.BreakModel(nile, breaks=1).fit()
    with pytest.raises(tsm.SpecificationError, match="break lies ahead"):
        res.predict(1890, 1910, dynamic=True, method="analytic")
    found = res.predict(1890, 1910, dynamic=True)
    means = nile.groupby(nile.index >= 1899).transform("mean")
    assert_allclose(found, means.loc[1890:1910], rtol=1e-4)


@pytest.mark.parametrize("model", [tsm.BreakModel, tsm.STARModel])
def test_the_summary_says_when_forecasts_may_explode(nile, model):
    assert "explode" not in str(model(nile, 1).fit().summary())
    res = model(nile.mask(nile.index == 1970, 10 * nile), 1).fit()
    assert abs(res.forecast(10).iloc[-1]) > 1e5
    assert "explode" in str(res.summary())
