import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import each_model, monthly, regressors

import tsmodels as tsm

START = monthly().index[150]


@each_model()
@pytest.mark.parametrize(("refit", "window"), [(False, None), (True, None), (4, 100), (False, 100)])
def test_it_equals_a_loop_of_fits_and_appends(build, refit, window):
    y = monthly()
    found = tsm.backtest(build(y), START, 3, refit, window, paths=200)
    assert found.forecasts.index.equals(y.index[149:159])
    for k, origin in enumerate(range(150, 160)):
        if k % (refit or 99) == 0:
            res = build(y[origin - (window or origin) : origin]).fit()
        else:
            res = res.append(y[origin - 1 : origin])
        ahead = res.get_forecast(3, paths=200)
        assert_allclose(found.forecasts.iloc[k], ahead.predicted_mean)
        assert_allclose(found.upper.iloc[k], ahead.conf_int()["upper"])
        assert_allclose(found.errors.iloc[k], y.reindex(ahead.median.index) - ahead.predicted_mean)


@each_model()
@pytest.mark.parametrize("refit", [False, 3])
@pytest.mark.filterwarnings("ignore:Undoing the transform")  # after the values that are tripled
def test_the_future_does_not_reach_a_forecast(build, refit):
    y = monthly()
    changed = y.mask(np.arange(160) >= 155, 3 * y)
    first, second = (
        tsm.backtest(build(v, transform="boxcox"), START, 3, refit, paths=200) for v in (y, changed)
    )
    for name in ("forecasts", "lower", "upper"):
        assert_allclose(getattr(first, name)[:6], getattr(second, name)[:6], rtol=1e-12)
    assert not first.errors.equals(second.errors)


@each_model(exog=True)
def test_regressors_and_gaps(build):
    y, x = monthly().mask(np.arange(160) == 153), regressors()
    found = tsm.backtest(build(y, exog=x), START, 2, paths=200)
    res = build(y[:150], exog=x).fit()
    for origin in (152, 154, 155):
        expected = res.append(y[150:origin], x).forecast(2, exog=x, paths=200)
        assert_allclose(found.forecasts.iloc[origin - 150], expected)
    assert found.forecasts.iloc[-1].isna().tolist() == [False, True]
    assert found.scores()["count"].tolist() == [9, 8]


def test_a_formula_is_learnt_from_the_past_alone():
    data = regressors()[:160].assign(y=monthly())
    model = tsm.ARModel.from_formula("y ~ center(price)", data, 1, trend="n")
    past = tsm.ARModel.from_formula("y ~ center(price)", data[:150], 1, trend="n").fit()
    assert_allclose(tsm.backtest(model, START, 2).forecasts.iloc[0], past.forecast(2, exog=data))
    with pytest.raises(tsm.SpecificationError, match="reveal the future"):
        tsm.backtest(tsm.ARModel.from_formula("y ~ y.shift(1)", data, 0), START, 2)


def test_arima_filters_the_sample_once(monkeypatch):
    from tsmodels._numerics.arma.kalman import KalmanFilter

    rows, update = [], KalmanFilter.update
    monkeypatch.setattr(
        KalmanFilter, "update", lambda self, r: rows.append(r.size) or update(self, r)
    )
    tsm.backtest(tsm.ARIMAModel(monthly(), (1, 1, 1)), 60, 2)
    assert sum(rows) <= 160 + 100 * 2


def test_scores_of_a_random_walk(airline):
    found = tsm.backtest(tsm.ARIMAModel(airline, (0, 1, 0)), "1958", 2, alpha=0.2)
    errors, past = airline.diff()["1958":], airline[:"1957"]
    inside = errors.abs() <= 1.2815516 * np.sqrt((past.diff() ** 2).mean())
    mae = errors.abs().mean()
    expected = [
        mae,
        np.sqrt((errors**2).mean()),
        mae / past.diff(12).abs().mean(),
        inside.mean(),
        36,
    ]
    assert_allclose(found.scores().loc[1], expected)
    assert found.scores(period=1).loc[1, "mase"] == pytest.approx(mae / past.diff().abs().mean())
    found.plot().savefig(io.BytesIO(), dpi=30)


def test_results_lend_their_options(huron):
    model = tsm.ARModel(huron, 2)
    by_results = tsm.backtest(model.fit("burg"), 1960).forecasts
    pd.testing.assert_frame_equal(
        by_results, tsm.backtest(model, 1960, fit_options={"method": "burg"}).forecasts
    )
    assert not by_results.equals(tsm.backtest(model, 1960).forecasts)


def test_errors_and_warnings(huron):
    model = tsm.ARMAModel(huron, (2, 2))
    for start in (1875, 1990):
        with pytest.raises(tsm.SpecificationError, match="must leave rows"):
            tsm.backtest(model, start)
    with pytest.raises(tsm.DataError, match="up to 1877.*at least 7"):
        tsm.backtest(model, 1878)
    with pytest.warns(tsm.ConvergenceWarning, match="2 more warnings") as caught:
        tsm.backtest(model, 1970, refit=True, fit_options={"maxiter": 1})
    assert len(caught) == 1
