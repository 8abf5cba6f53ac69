import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import tsmodels as tsm


def test_the_scores_by_hand():
    scores = tsm.accuracy([10, 20], [12, 16], train=[1, 3, 7, 4], period=1)
    assert scores.index.tolist() == ["mae", "rmse", "mape", "smape", "mase"]
    assert_allclose(scores, [3, 10**0.5, 50 * (2 / 12 + 4 / 16), 50 * (2 / 11 + 4 / 18), 1])
    assert tsm.accuracy([10, 20], [12, 16], [1, 3, 7, 4], 2)["mase"] == 3 / 3.5
    assert np.isnan(tsm.accuracy([10, 20], [12, 16])["mase"])


def test_zeros_and_gaps():
    assert tsm.accuracy([0, 1, 5], [0, 2, np.nan])[["mae", "mape"]].tolist() == [0.5, 25]
    assert tsm.accuracy([1.0], [0.0])[["mape", "smape"]].tolist() == [np.inf, 200]


@pytest.mark.parametrize("alpha", [0.05, 0.5])
def test_a_prediction_knows_its_history_and_is_scored_on_its_interval(airline, alpha):
    train, test = airline[:-24], airline[-24:]
    prediction = tsm.ARIMAModel(train, seasonal_order=(0, 1, 0, 12)).fit().get_forecast(24)
    scores = tsm.accuracy(prediction, airline, alpha=alpha)
    scale, (lower, upper) = train.diff(12).abs().mean(), prediction.conf_int(alpha).to_numpy().T
    penalties = [
        high - low + 2 / alpha * (low - y if y < low else y - high if y > high else 0)
        for low, high, y in zip(lower, upper, test, strict=True)
    ]
    assert scores["mase"] == pytest.approx((test - np.tile(train[-12:], 2)).abs().mean() / scale)
    assert scores["msis"] == pytest.approx(np.mean(penalties) / scale)
    assert 0 < scores["coverage"] == test.between(lower, upper).mean() < 1
    assert_allclose(tsm.accuracy(prediction, test.to_numpy(), train, alpha=alpha), scores)


def test_values_are_matched_by_date_however_it_is_written(airline):
    forecast, test = airline[-3:] + np.array([1, 2, 6]), airline[-3:]
    for actual in (test[::-1], test.to_period(), test.set_axis(test.index.astype(str)), airline):
        assert tsm.accuracy(forecast, actual)["mae"] == 3
    assert tsm.accuracy(forecast, test[1:])["mae"] == 4
    assert tsm.accuracy(forecast[:1], airline)["mae"] == 1
    numbered = pd.Series([5.0, 7.0], [3, 4])
    assert tsm.accuracy(numbered, [0, 0, 0, 5, 5])["mae"] == 1
    assert tsm.accuracy(numbered, pd.Series([5, 5]))["mae"] == 1


def test_values_that_cannot_be_matched(airline):
    with pytest.raises(tsm.DataError, match="no value at any date"):
        tsm.accuracy(airline[-3:], airline[:3])
    for forecast in (airline[-3:], [1, 2, 3]):
        with pytest.raises(tsm.DataError, match="same length"):
            tsm.accuracy(forecast, airline.to_numpy())


def test_the_scale_does_not_depend_on_the_model(rng):
    days = pd.bdate_range("2021-01-04", periods=124).delete([20, 55, 90, 111])
    y = pd.Series(20 * days.day_of_week + rng.normal(size=120), days)
    for model in (tsm.TrendModel(y, period=5), tsm.ARModel(y, 1)):
        scores = tsm.backtest(model, days[100]).scores()
        assert_allclose(scores["mae"] / scores["mase"], y[:100].diff().abs().mean())


def test_a_dynamic_prediction_is_scaled_by_what_it_saw(airline):
    found = tsm.ARIMAModel(airline, (0, 1, 0)).fit().get_prediction("1953-01", dynamic=True)
    scores = tsm.accuracy(found, airline)
    assert scores["mae"] / scores["mase"] == pytest.approx(airline[:48].diff(12).abs().mean())
    scores = tsm.accuracy(tsm.ARModel(airline, 2).fit().get_prediction(dynamic=True), airline)
    assert scores["mae"] / scores["mase"] == pytest.approx(airline.diff(12).abs().mean())


def test_held_out_values_are_not_taken_for_the_whole_array(airline):
    values = airline.to_numpy()
    res = tsm.ARIMAModel(values[:40], (0, 1, 0)).fit()
    expected = np.abs(values[40:52] - values[39]).mean()
    assert tsm.accuracy(res.get_forecast(12), values)["mae"] == pytest.approx(expected)
    assert tsm.accuracy(res.get_forecast(12), values + 0.4)["mae"] == pytest.approx(expected, 0.02)
    with pytest.raises(tsm.DataError, match="same length"):
        tsm.accuracy(res.get_forecast(12), values[40:])
    lines = res.plot_forecast(12, actual=values[40:], ax=Figure().add_subplot()).axes[0].lines
    assert any(np.array_equal(line.get_ydata()[-12:], values[40:52]) for line in lines)


PAIRED = [
    tsm.accuracy,
    tsm.stats.ccf,
    tsm.stats.diebold_mariano,
    lambda first, second: tsm.stats.exceedance_test(first, second, 0.1),
]


@pytest.mark.parametrize("function", PAIRED)
@pytest.mark.parametrize("order", [1, -1])
def test_a_pair_whose_labels_mean_different_things(function, order, airline):
    quarters = airline.resample("QS").sum().to_period()
    for other, message in (
        (quarters, "different calendars"),
        ([[1, 2], [3]], "one series"),
        ([], "same length|is empty"),
    ):
        with pytest.raises(tsm.DataError, match=message):
            function(*(other, airline)[::order])


def test_labels_by_origin_are_not_target_dates(airline):
    test = tsm.backtest(tsm.ARModel(airline, 1), "1955-01")
    with pytest.raises(tsm.DataError, match="origin of each forecast"):
        tsm.accuracy(test.forecasts[1], airline)
    found = tsm.accuracy(test.forecasts[1], test.actual[1])
    assert found["mae"] == pytest.approx(test.scores()["mae"][1])
    naive = airline.diff().shift(-1)  # a user's own errors, by origin
    assert tsm.stats.diebold_mariano(test.errors[1], naive).nobs == 72


def test_a_series_meets_an_array_by_position(rng):
    first, second = rng.normal(size=(2, 60))
    folds = pd.Series(first, np.tile(np.arange(30), 2))
    found, plain = (tsm.stats.diebold_mariano(e, second, 2) for e in (folds, first))
    assert found.statistic == plain.statistic
