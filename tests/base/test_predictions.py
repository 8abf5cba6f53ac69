"""Conformal and bootstrap intervals, expected shortfall, and transforms that allow zeros."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats
from support import each_model, monthly, regressors

import tsmodels as tsm


def test_conformal_intervals_are_order_statistics_of_the_rolling_errors(rng):
    y = rng.standard_t(3, 120).cumsum()
    res = tsm.ARIMAModel(y, (0, 1, 0)).fit(fixed={"sigma2": 1})
    ahead = res.get_forecast(3, method="conformal")
    for h in (1, 2, 3):
        errors = np.sort(np.abs(y[59 + h :] - y[59:-h]))
        width = errors[int(np.ceil(0.9 * (len(errors) + 1))) - 1]
        assert_allclose(ahead.conf_int(0.1).iloc[h - 1], [y[-1] - width, y[-1] + width])
        assert ahead.se_mean.iloc[h - 1] == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert_allclose(ahead.predicted_mean, y[-1])
    assert_allclose(ahead.median, y[-1])


class Smug(tsm.ARModel):
    def forecast_moments(self, params, steps, exog):
        """A random walk's forecasts, with intervals that never widen."""
        return self.endog[-1], params[-1]


@pytest.mark.slow
@pytest.mark.parametrize("shocks", [stats.expon(-1), stats.t(3)], ids=["skewed", "heavy"])
def test_conformal_intervals_cover_where_the_model_is_wrong(shocks):
    inside = {None: [], "conformal": []}
    for seed in range(120):
        y = shocks.rvs(106, random_state=seed).cumsum()
        res = Smug(y[:100], 1).fit(fixed={"intercept": 0, "ar.L1": 1})
        for method, hits in inside.items():
            band = res.get_forecast(6, method=method).conf_int(0.2).to_numpy()
            hits.append((band[:, 0] < y[100:]) & (y[100:] < band[:, 1]))
    assert np.mean(inside[None]) < 0.7
    assert np.mean(inside["conformal"]) == pytest.approx(0.8, abs=0.07)


@each_model()
def test_every_model_has_conformal_intervals(build):
    res = build(monthly(), transform="log").fit()
    own, conformal = (res.get_forecast(2, method=m, paths=500) for m in (None, "conformal"))
    assert_allclose(conformal.predicted_mean, own.predicted_mean)
    widths = (np.ptp(ahead.conf_int(0.2).to_numpy(), axis=1) for ahead in (conformal, own))
    assert_allclose(*widths, rtol=0.5)


def test_too_few_origins_are_an_error():
    with pytest.raises(tsm.DataError, match="at least 19 origins.*gives 9"):
        tsm.ARModel(monthly(26), 1).fit().get_forecast(12, method="conformal")
    res = tsm.ARModel(monthly(), 1, exog=regressors()).fit()
    ahead = res.get_forecast(2, exog=regressors(), method="conformal")
    with pytest.raises(tsm.DataError, match="99.9% interval.*999 origins"):
        ahead.conf_int(0.001)
    with pytest.raises(tsm.SpecificationError, match="beyond the sample"):
        res.get_prediction(method="conformal")


@each_model()
def test_the_bootstrap_within_the_sample_takes_the_residuals_quantiles(build):
    res = build(monthly()).fit()
    found, z = res.get_prediction(method="bootstrap"), res.standardized_resid
    deviation = res.resid / z
    expected = res.fittedvalues + deviation * np.quantile(z, 0.05, method="hazen")
    assert_allclose(found.quantile(0.05), expected)
    lowest = np.sort(z)[:10].mean()
    assert_allclose(found.expected_shortfall(10 / len(z)), res.fittedvalues + deviation * lowest)
    with pytest.raises(tsm.SpecificationError, match="method must be"):
        res.get_prediction(method="guess")


@pytest.mark.parametrize("df", [2.5, 5, np.inf])
@pytest.mark.parametrize("q", [0.001, 0.025, 0.6])
def test_expected_shortfall_has_its_closed_form(huron, df, q):
    res = type("T", (tsm.ARModel,), {"shock_df": lambda self, params: df})(huron, 1).fit()
    if df == np.inf:
        standard = -stats.norm.pdf(stats.norm.ppf(q)) / q
    else:
        x = stats.t.ppf(q, df)
        standard = -(df + x**2) / (df - 1) * stats.t.pdf(x, df) / q * np.sqrt(1 - 2 / df)
    ahead = res.get_forecast(2)
    found = (ahead.expected_shortfall(q) - ahead.predicted_mean) / ahead.se_mean
    assert_allclose(found, standard, rtol=1e-6)


def test_expected_shortfall_under_logs_and_by_simulation(airline):
    res = tsm.ARModel(airline, 1, transform="log").fit()
    ahead, sd = res.get_forecast(1), np.sqrt(res.params["sigma2"])
    expected = ahead.predicted_mean * stats.norm.cdf(stats.norm.ppf(0.05) - sd) / 0.05
    assert_allclose(ahead.expected_shortfall(0.05), expected)
    simulated = res.get_forecast(1, method="simulation").expected_shortfall([0.05, 0.5])
    assert_allclose(simulated[0.05], expected, rtol=1e-4)


class Mixed(tsm.Model):
    parts = ([0.8, 0.2], [0.0, 3.0], [0.25, 1.0])

    def fit(self):
        return tsm.Results(self, {"none": 0.0})

    def forecast_mixture(self, params, steps, exog):
        return tuple(np.tile(values, (steps, 1)) for values in self.parts)


def test_a_mixture_has_its_own_quantiles_and_moments(huron):
    def mix(function, x):
        return 0.8 * function(x, 0, 0.5) + 0.2 * function(x, 3, 1)

    ahead = Mixed(huron).fit().get_forecast(2)
    for q in (0.01, 0.5, 0.9):
        x = optimize.brentq(lambda x, q=q: mix(stats.norm.cdf, x) - q, -9, 9)
        assert_allclose(ahead.quantile(q), x)
    below = integrate.quad(lambda v: v * mix(stats.norm.pdf, v), -9, x)[0] / 0.9
    assert_allclose(ahead.expected_shortfall(0.9), below)
    assert_allclose(ahead.predicted_mean, 0.6)
    assert_allclose(ahead.var_pred_mean, 0.8 * 0.25 + 0.2 * 10 - 0.36)


@pytest.fixture
def sales(rng):
    y = 150 * np.exp(0.7 * rng.standard_normal(60))
    y[[4, 26, 28, 31, 41, 49, 55, 58]] = 0
    return y


def test_log1p_is_a_shift_that_is_undone():
    y = (monthly() - 28).clip(0)
    res, shifted = (
        tsm.ARModel(y, 1, transform="log1p").fit(),
        tsm.ARModel(y + 1, 1, transform="log").fit(),
    )
    assert res.llf == pytest.approx(shifted.llf)
    assert_allclose(res.fittedvalues, shifted.fittedvalues - 1)
    frames = [fit.get_forecast(3).summary_frame() for fit in (res, shifted)]
    assert_allclose(frames[0], frames[1] - [1, 0, 1, 1])
    assert "log1p(sales)" in str(res.summary())
    assert tsm.auto_arima(y, transform="log1p").forecast(2).between(0, 10).all()
    with pytest.raises(tsm.DataError, match="above -1"):
        tsm.ARModel(y - 1, 1, transform="log1p")


def test_a_positive_power_accepts_zeros(sales):
    res = tsm.ARModel(sales, 0, transform=0.5).fit()
    roots = np.sqrt(sales)
    assert res.get_forecast(1).median.iloc[0] == pytest.approx(roots.mean() ** 2)
    expected = stats.norm(roots.mean(), roots.std()).expect(lambda x: x**2, lb=0)
    assert res.forecast(1).iloc[0] == pytest.approx(expected, rel=1e-4)
    assert np.isfinite(res.llf)
    assert "cannot be compared" in res.summary_notes()[0]
    for transform in ("log", "boxcox", -0.5):
        with pytest.raises(tsm.DataError, match="positive values.*log1p"):
            tsm.ARModel(sales, 0, transform=transform)


def test_a_mean_far_above_its_median_gets_a_warning(sales):
    ahead = tsm.ARIMAModel(sales + 0.01, (0, 1, 1), transform="log").fit().get_forecast(1)
    assert ahead.median.iloc[0] < sales.max()
    with pytest.warns(tsm.TSModelsWarning, match="far above the median"):
        assert ahead.predicted_mean.iloc[0] > sales.max()


def test_the_fan_shows_held_out_values_and_where_a_dynamic_prediction_starts(airline):
    res = tsm.ARIMAModel(airline[:132], (0, 1, 1)).fit()
    for actual in (airline, airline[132:].to_numpy(), airline[132:].to_period("M")):
        lines = {a.get_label(): a for a in res.plot_forecast(6, actual=actual).axes[0].lines}
        assert_allclose(lines["Actual"].get_ydata(), airline[132:138])
        assert (lines["Actual"].get_xydata()[:, 0] == lines["Forecast"].get_xydata()[:, 0]).all()
    with pytest.raises(tsm.DataError, match="no value at any date"):
        res.plot_forecast(6, actual=airline[:12])
    lines = {a.get_label(): a for a in res.plot_predict("1958", dynamic="1959").axes[0].lines}
    assert lines["Dynamic from here"].get_xydata()[0, 0] == lines["Forecast"].get_xydata()[12, 0]
    assert len(res.plot_predict("1958").axes[0].lines) == 2


def test_statsmodels_names_have_their_meaning(huron):
    res = tsm.ARModel(huron, 2).fit()
    lags = sm.add_constant(pd.concat([huron.shift(1), huron.shift(2)], axis=1).to_numpy()[2:])
    ols = sm.OLS(huron.to_numpy()[2:], lags).fit()
    assert_allclose([res.sse, res.mse, res.mae], [ols.ssr, ols.ssr / 96, np.abs(ols.resid).mean()])
    theirs, ours = ols.t_test("x1 + x2 = 1, x2 = 0"), res.t_test("ar.L1 + ar.L2 = 1, ar.L2 = 0")
    assert_allclose(ours.effect, theirs.effect)
    assert_allclose(ours.tvalue, theirs.tvalue * np.sqrt(96 / 93))
    one = res.t_test("ar.L2 = 0")
    assert (one.pvalue, one.sd) == pytest.approx((res.pvalues["ar.L2"], res.bse["ar.L2"]))
    assert_allclose(one.conf_int().iloc[0], res.conf_int().loc["ar.L2"])
    assert "ar.L2 = 0" in repr(one)


def test_conformal_shortfall_is_the_mean_below_the_quantile(rng):
    ahead = tsm.ARMAModel(rng.normal(size=2000)).fit().get_forecast(1, method="conformal")
    assert ahead.expected_shortfall(0.1).item() == pytest.approx(-1.755, abs=0.12)


def test_simulation_keeps_only_the_labels_asked_for(huron):
    res = tsm.ARModel(huron, 1).fit()
    every = res.simulate(5, paths=3, rng=0)
    assert res.simulate([1974, 1977], paths=3, rng=0).equals(every.loc[[1974, 1977]])


def test_undated_regressors_belong_to_the_labels_asked_for(huron, rng):
    res = tsm.ARMAModel(huron, exog=rng.normal(size=98)).fit()
    const, slope = res.params.iloc[:2]
    assert_allclose(res.forecast([1974, 1977], exog=[1.0, 2.0]), const + slope * np.array([1, 2]))


def test_two_paths_are_enough_to_simulate(huron):
    res = tsm.ARModel(huron, 1).fit()
    assert_allclose(res.forecast(2, method="simulation", paths=2), res.forecast(2))
