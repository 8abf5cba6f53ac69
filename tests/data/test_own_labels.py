"""Labels that mean what the series' own calendar says: fiscal periods, holidays and zones."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsmodels as tsm
from tsmodels import terms

HOLIDAYS = pd.DatetimeIndex(["2023-02-13", "2023-04-17", "2023-06-05", "2023-07-17"])
DAYS = pd.bdate_range("2023-01-02", periods=200).difference(HOLIDAYS)
SESSIONS = DAYS.repeat(3) + pd.to_timedelta(np.tile([9, 10, 11], len(DAYS)), "h")


def noise(index, seed=0):
    return pd.Series(np.random.default_rng(seed).normal(size=len(index)), index, name="x")


def mean(y, **options):
    return tsm.ARMAModel(y, **options).fit()


@pytest.mark.parametrize("freq", ["Q-MAR", "Q-SEP", "Y-JUN", "Y-JAN"])
def test_text_names_a_fiscal_period(freq):
    periods = pd.period_range("1980", periods=50, freq=freq)
    text, y = periods.astype(str), noise(periods)
    res = mean(y[:40], terms=[terms.Pulse(text[20])])
    assert res.effects.iloc[:, 0].ne(0).tolist() == (periods[:40] == periods[20]).tolist()
    assert res.predict(text[5], text[44]).index.equals(periods[5:45])
    assert res.forecast(text[41:43]).index.equals(periods[41:43])
    assert res.append(y[40:].set_axis(text[40:])).resid.index.equals(periods)
    assert res.apply(y[10:].set_axis(text[10:])).resid.index.equals(periods[10:])


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024", periods=60, freq="h", tz="Europe/Berlin"),
        pd.date_range("2024-03-20", periods=60, tz="Europe/Berlin"),
        *(pd.period_range("1980", periods=60, freq=freq) for freq in ("W", "Y", "Q-MAR", "M")),
    ],
)
def test_holidays_take_the_series_own_labels(index, tmp_path):
    mean(noise(index), terms=[terms.Holidays(index[[9, 30]])]).save(tmp_path / "fit.json")
    assert np.flatnonzero(tsm.load(tmp_path / "fit.json").model.exog).tolist() == [9, 30]


@pytest.mark.parametrize("index", [DAYS, DAYS.to_period("D"), SESSIONS])
def test_a_ramp_remembers_the_holidays_before_other_data(index, tmp_path):
    y = 1e-3 * noise(index) + np.arange(len(index))
    moved = mean(y, terms=[terms.Ramp(index[1])]).apply(y[-90:])
    moved = moved.apply(y[-45:].set_axis(DAYS[-45:].as_unit("s")) if index is DAYS else y[-45:])
    moved.save(tmp_path / "fit.json")
    for res in (moved, tsm.load(tmp_path / "fit.json")):
        assert_allclose(res.forecast(1), len(index), atol=0.01)


def test_a_term_on_elapsed_time_is_saved(tmp_path):
    y = noise(pd.timedelta_range(0, periods=60, freq="h"))
    res = mean(y, terms=[terms.Step(y.index[30]), terms.Pulse(y.index.values[5])])
    res.save(tmp_path / "fit.json")
    assert tsm.load(tmp_path / "fit.json").params.equals(res.params)
    assert res.model.exog.sum(axis=0).tolist() == [30, 1]


def test_predictions_pass_over_holidays_without_regressors():
    y, x = noise(DAYS, 1) + 10 * DAYS.day_of_week, noise(DAYS)
    freq = pd.offsets.CDay(holidays=HOLIDAYS)
    res = tsm.ARIMAModel(y[:130], seasonal_order=(0, 1, 1, 5), exog=x, freq=freq).fit()
    found = res.predict(DAYS[120], DAYS[150], exog=x)
    assert found.index.tolist() == DAYS[120:151].tolist()
    assert_allclose(found[10:], res.forecast(DAYS[150], exog=x))
    assert_allclose(res.predict(DAYS[130], DAYS[150], exog=x[130:151].to_numpy()), found[10:])
    found = res.predict(DAYS[100], DAYS[115], dynamic=True)
    assert found.index.tolist() == DAYS[100:116].tolist()
    assert_allclose(found, res.apply(y[:100], x).forecast(DAYS[115], exog=x))


def test_a_prediction_still_needs_regressors_after_the_last_value():
    y, x = noise(DAYS[:25], 1), noise(DAYS[:25])
    y.iloc[22:], x.iloc[23] = np.nan, np.nan
    with pytest.raises(tsm.DataError, match="no value of 'x'"):
        mean(y, exog=x).predict()


@pytest.mark.parametrize("written", [list, lambda dates: dates.astype(str)])
@pytest.mark.parametrize("hours", [(0, 0), (16, 15)])
def test_each_series_of_a_panel_keeps_its_zone(written, hours):
    zones = dict(zip(["America/New_York", "Asia/Tokyo"], hours, strict=True))
    days = {
        zone: pd.date_range(f"2015-01-01 {hour}:00", periods=101, tz=zone)
        for zone, hour in zones.items()
    }
    table = pd.concat(
        pd.DataFrame({"zone": zone, "day": written(own[:-1]), "y": noise(own[:-1]).to_numpy()})
        for zone, own in days.items()
    )
    found = tsm.forecast_many(table, mean, 1, by="zone", time="day")
    assert found["day"].tolist() == [own[-1] for own in days.values()]


def test_a_series_of_easters_has_no_season():
    easters = pd.date_range("1950", periods=61, freq=pd.offsets.Easter())
    res = mean(noise(easters[:-1]))
    assert res.forecast().index[0] == easters[-1]
    assert res.diagnostics().loc["Ljung-Box", "lags"] == 10


@pytest.mark.parametrize("column", [DAYS.to_period("Q"), pd.to_timedelta(DAYS.day_of_week, "D")])
def test_a_formula_refuses_a_column_of_times(column):
    with pytest.raises(tsm.SpecificationError, match="cannot be evaluated"):
        tsm.ARMAModel.from_formula("y ~ t", pd.DataFrame({"y": noise(DAYS), "t": column}))


def test_a_zoned_midnight_names_its_own_day():
    days = pd.date_range("2024-03-01", periods=60, tz="America/New_York")
    holidays = [terms.Holidays(pd.to_datetime(["2024-03-20"], utc=True))]
    for index in (days, days.tz_localize(None)):
        assert np.flatnonzero(tsm.ARMAModel(noise(index), terms=holidays).exog).tolist() == [19]


def test_fiscal_quarters_meet_text_by_name():
    periods = pd.period_range("1980", periods=50, freq="Q-MAR")
    x = noise(periods)
    model = tsm.ARMAModel(
        noise(periods.astype(str)[:40], 1), exog=x, terms=[terms.Pulse(periods[20])]
    )
    assert_allclose(model.exog, np.column_stack((x[:40], np.arange(40) == 20)))


@pytest.mark.parametrize("seasonal", [(0, 0, 0, 0), (0, 1, 1, 5)])
def test_regressors_show_the_holidays_up_to_a_date(seasonal):
    y, x = noise(DAYS, 1) + 10 * DAYS.day_of_week, noise(DAYS)
    res = tsm.ARIMAModel(y[:130], seasonal_order=seasonal, exog=x).fit()
    expected = res.forecast(21, exog=x)
    assert expected.index.tolist() == DAYS[130:151].tolist()
    pd.testing.assert_series_equal(res.forecast(DAYS[150], exog=x), expected)
    for first in (120, 133, 145):
        found = res.predict(DAYS[first], DAYS[150], exog=x)
        assert found.index.tolist() == DAYS[first:151].tolist()
        assert_allclose(found[-6:], expected[-6:])
    if not any(seasonal):  # a position counts the open days
        assert res.predict(137, exog=x).index.tolist() == [DAYS[137]]
    with pytest.raises(tsm.DataError, match="2023-07-17"):
        res.predict("2023-07-17", "2023-07-17", exog=x)


@pytest.mark.parametrize("options", [{"refit": True}, {"method": "simulation", "paths": 200}])
def test_a_backtest_goes_on_past_a_holiday_without_regressors(options):
    y, x = noise(DAYS, 1) + 10 * DAYS.day_of_week, noise(DAYS)
    model = tsm.ARIMAModel(y[:120], seasonal_order=(0, 1, 1, 5), exog=x)
    found, plain = (tsm.backtest(model, DAYS[100], 5, **own) for own in (options, {}))
    assert found.forecasts.isna().equals(found.actual.isna())
    assert_allclose(found.forecasts, plain.forecasts, atol=0.5)


@pytest.mark.parametrize(
    "times",
    [
        {"Europe/London": "16:30", "Europe/Berlin": "22:00"},
        {"America/New_York": "00:00", "Asia/Shanghai": "00:00"},
    ],
)
def test_zones_that_look_like_one_are_kept_apart(times):
    days = [pd.date_range(f"2023-07-01 {at}", periods=140, tz=zone) for zone, at in times.items()]
    table = pd.concat(
        pd.DataFrame({"id": k, "day": own[:100], "y": noise(own[:100]).to_numpy()})
        for k, own in enumerate(days)
    )
    found = tsm.forecast_many(table, mean, 40, by="id", time="day")
    assert found["day"].tolist() == [*days[0][100:], *days[1][100:]]
