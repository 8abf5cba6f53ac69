"""A fit remembers its time origin, its season's phase and the sample that it came from."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from support import monthly

import tsmodels as tsm

TRENDING = {
    "trend": lambda y: tsm.TrendModel(y, period=12, transform="log").fit(),
    "curve": lambda y: tsm.TrendModel(y, "exponential").fit(),
    "ar": lambda y: tsm.ARModel(y, 2, trend="ct").fit(),
    "exact ar": lambda y: tsm.ARModel(y, 2, trend="ct").fit("mle"),
    "arma": lambda y: tsm.ARMAModel(y, (2, 0), trend="ct").fit(),
    "tar": lambda y: tsm.TARModel(y, 1, trend="ct").fit(),
}
LABELS = {
    "months": lambda y: y,
    "periods": lambda y: y.to_period("M"),
    "years": lambda y: y.set_axis(np.arange(1801, 1945)),
    "row numbers": lambda y: y.reset_index(drop=True),
    "trading days": lambda y: y.set_axis(pd.bdate_range("2020", periods=146).delete([20, 100])),
}


@pytest.mark.parametrize("fit", TRENDING.values(), ids=TRENDING)
@pytest.mark.parametrize("label", LABELS.values(), ids=LABELS)
def test_the_series_own_tail_gives_the_same_forecast(airline, fit, label, tmp_path):
    y = label(airline)
    res = fit(y)
    tail = res.apply(y.iloc[50:]).apply(y.iloc[79:140]).append(y.iloc[140:])
    tail.save(tmp_path / "tail.json")
    for moved in (tail, tsm.load(tmp_path / "tail.json")):
        assert_allclose(moved.forecast(3, paths=50), res.forecast(3, paths=50))
        assert_allclose(moved.resid[-20:], res.resid[-20:], atol=1e-9)


def test_earlier_and_later_dates_lie_on_the_same_line(airline):
    res = tsm.TrendModel(airline["1953":"1956"]).fit()
    line = res.params["const"] + res.params["trend"] * (np.arange(144) - 47)
    for rows in (slice(0, 30), slice(120, 144)):
        moved = res.apply(airline[rows])
        assert_allclose(moved.trend, line[rows])
        assert_allclose(moved.model.time, (np.arange(144) - 47)[rows])


def test_undated_data_counts_from_its_first_row(airline):
    res = tsm.TrendModel(airline).fit()
    for y in (airline[79:].to_numpy(), airline[79:].reset_index(drop=True)):
        assert res.apply(y).fittedvalues.iloc[0] == pytest.approx(res.fittedvalues.iloc[0])
    numbered = tsm.TrendModel(airline.to_numpy()).fit()
    years = numbered.apply(tsm.datasets.load("nile"))
    assert years.fittedvalues.iloc[0] == pytest.approx(res.fittedvalues.iloc[0])


def test_a_refit_starts_afresh_unless_it_holds_parameters(airline):
    model, tail = tsm.TrendModel(airline), airline[79:]
    res = model.fit()
    assert_allclose(res.apply(tail, refit=True).params, tsm.TrendModel(tail).fit().params)
    assert_allclose(
        model.fit(fixed=res.params).apply(tail, refit=True).forecast(2), res.forecast(2)
    )


def test_a_backtest_window_keeps_the_origin(airline):
    model = tsm.TrendModel(airline, period=12, transform="log")
    early = tsm.TrendModel(airline[:"1955"], period=12, transform="log").fit()
    found = tsm.backtest(model, "1956", refit=1, window=48, fit_options={"fixed": early.params})
    assert_allclose(found.forecasts[1], early.forecast(60))


def uncertain(res, steps=1, **options):
    return res.get_forecast(steps, parameter_uncertainty=True, **options).se_mean.to_numpy()


def test_parameter_uncertainty_is_that_of_the_training_sample(tmp_path):
    y = monthly()
    res = tsm.ARModel(y, 2).fit()
    short = res.apply(y[-30:]).apply(y[-8:])
    short.save(tmp_path / "short.json")
    for moved in (short, tsm.load(tmp_path / "short.json")):
        assert_allclose(uncertain(moved, 3), uncertain(res, 3))
        assert "2000-01-01 to 2013-04-01" in moved.summary_notes()[0]


def test_fixed_parameters_add_no_uncertainty():
    y = monthly(20)
    fixed = {"intercept": 1, "ar.L1": 0.5, "sigma2": 1}
    assert_allclose(uncertain(tsm.ARModel(y, 1).fit(fixed=fixed)), 1)
    # With a known variance only the mean is uncertain, and with a known mean nothing is biased.
    assert_allclose(uncertain(tsm.ARModel(y, 0).fit(fixed={"sigma2": 4})), 2 * np.sqrt(1 + 1 / 20))
    known = tsm.ARModel(y, 0).fit(fixed={"intercept": 30})
    assert_allclose(uncertain(known), np.sqrt(np.mean((y - 30) ** 2)))


def test_a_regression_has_the_textbook_prediction_error(airline):
    """The trend and the dummies are correlated, so this needs their whole covariance."""
    design = np.column_stack((np.arange(42), np.eye(12)[np.arange(42) % 12]))
    ols = sm.OLS(airline.to_numpy()[:36], design[:36]).fit()
    expected = ols.get_prediction(design[36:]).se_obs
    assert_allclose(uncertain(tsm.TrendModel(airline[:36], period=12).fit(), 6), expected)
    for model in (tsm.ARModel, tsm.ARMAModel):
        order = 0 if model is tsm.ARModel else (0, 0)
        res = model(airline.to_numpy()[:36], order, trend="n", exog=design[:36]).fit()
        assert_allclose(uncertain(res, 6, exog=design[36:]), expected, rtol=1e-6)
