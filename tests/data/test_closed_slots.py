"""Holidays, opening hours and seasonal months, against the same values on a plain index."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsmodels as tsm
from tsmodels.data._sample import read_sample

WEEK = [100, 120, 140, 200, 80]
WEEKDAYS = pd.bdate_range("2022-01-03", periods=505)
HOURS = pd.date_range("2021-03-01", periods=24 * 49, freq="h")
OFFICE = (HOURS.hour >= 9) & (HOURS.hour < 17)
WORKING = HOURS.day_of_week < 5
MONTHS = pd.date_range("2015", "2023-12-31", freq="ME")
SUMMER = MONTHS[(MONTHS.month > 4) & (MONTHS.month < 12)]
DAYS = pd.date_range("2018", "2022-05-03")
BERLIN = pd.date_range("2021-03-01", periods=24 * 49, freq="h", tz="Europe/Berlin")
CYCLES = {
    "office": (HOURS[OFFICE & WORKING], 8),
    "lunch": (HOURS[OFFICE & WORKING & (HOURS.hour != 12)], 7),
    "round the clock": (HOURS[WORKING], 24),
    "short saturday": (
        HOURS[OFFICE & (WORKING | (HOURS.day_of_week == 5) & (HOURS.hour < 13))],
        44,
    ),
    "nights": (HOURS[(OFFICE & WORKING)] + pd.Timedelta(hours=12), 8),
    "from sunday evening": (HOURS[WORKING] - pd.Timedelta(hours=7), 24),
    "three readings": (HOURS[HOURS.hour.isin([7, 14, 21])], 3),
    "periods": (HOURS[OFFICE & WORKING].to_period("h"), 8),
    "in UTC": (BERLIN[(BERLIN.hour >= 9) & (BERLIN.hour < 17)].tz_convert("UTC"), 8),
    "six days": (DAYS[DAYS.day_of_week < 6][:200], 6),
    "four days": (DAYS[DAYS.day_of_week < 4][:200], 4),
    "summer": (SUMMER, 7),
    "summer periods": (SUMMER.to_period("M"), 7),
    "summer days": (DAYS[(DAYS.month > 4) & (DAYS.month < 12)], 7),
}


def noise(size):
    return np.random.default_rng(0).normal(size=size)


def seasonal(y, period, **options):
    return tsm.ARIMAModel(y, seasonal_order=(0, 1, 1, period), **options).fit()


@pytest.fixture
def shop():
    full = pd.Series(np.tile(WEEK, 100) + 5 * noise(500), WEEKDAYS[:500])
    return full.drop(full.index[[12, 140, 300, 497]])


@pytest.mark.parametrize("name", CYCLES)
def test_closed_slots_are_not_data(name, tmp_path):
    labels, season = CYCLES[name]
    y = pd.Series(100 + noise(len(labels)), labels)
    assert tsm.transforms.decompose(y).period == season
    assert tsm.transforms.log_returns(y).count() == len(y) - 1
    assert tsm.stats.adf(y).statistic == tsm.stats.adf(y.to_numpy()).statistic
    tsm.ARModel(y[:-9], 2).fit().save(tmp_path / "fit.json")
    res = tsm.load(tmp_path / "fit.json")
    plain = tsm.ARModel(y.to_numpy()[:-9], 2).fit()
    assert res.forecast(9).index.tolist() == labels[-9:].tolist()
    assert len(res.forecast(labels[-1])) == 9
    assert_allclose(res.forecast(9), plain.forecast(9))
    for new in (y[-9:-2], y.to_numpy()[-9:-2]):
        ahead = res.append(new).forecast(2)
        assert ahead.index.tolist() == labels[-2:].tolist()
        assert_allclose(ahead, plain.append(y.to_numpy()[-9:-2]).forecast(2))
    many = tsm.forecast_many(y[:-9].to_frame(), lambda y: tsm.ARModel(y, 2).fit(), 9)
    assert many["time"].tolist() == labels[-9:].tolist()


@pytest.mark.parametrize("name", CYCLES)
def test_steps_are_counted_on_the_calendar(name):
    labels = CYCLES[name][0]
    whole = read_sample(pd.Series(1.0, labels)).timeline
    assert whole[:20].steps_to(whole[45:]) == 45 == -whole[45:].steps_to(whole[:20])
    assert whole.steps_to(whole[11:]) == 11
    assert whole[45:].past(labels[3]).tolist() == labels[3:45].tolist()
    assert whole.steps_to(read_sample(np.ones(9)).timeline) is None


def test_half_hours_of_a_shop():
    days = pd.bdate_range("2023-01-02", periods=50)
    times = pd.timedelta_range("9h", periods=14, freq="30min")
    y = pd.Series(np.tile(np.arange(14), 50) + noise(700), [d + t for d in days for t in times])
    ahead = tsm.auto_arima(y).forecast(5)
    assert ahead.index[0] == pd.Timestamp("2023-03-13 09:00")
    assert_allclose(ahead, np.arange(5), atol=0.5)
    returns = tsm.datasets.load("dem_gbp").to_numpy()[:700]
    assert (
        tsm.GARCHModel(pd.Series(returns, y.index)).fit().llf == tsm.GARCHModel(returns).fit().llf
    )


def test_an_absent_slot_is_a_gap_and_an_absent_day_a_holiday():
    labels = CYCLES["office"][0]
    y = pd.Series(noise(len(labels)), labels)
    y.iloc[[30, *range(80, 88)]] = np.nan
    for period, expected in ((8, y.drop(labels[80:88])), (40, y)):
        with pytest.warns(tsm.DataWarning, match="no row for 1 of.*2021-03-04 15:00") as caught:
            res = seasonal(y.dropna(), period)
        assert len(caught) == 1
        assert res.llf == pytest.approx(seasonal(expected.to_numpy(), period).llf)


def test_holidays_keep_the_week_in_phase(shop):
    # statsmodels, given NaN at the holidays.
    expected = [99.5, 119.5, 140.7, 198.9, 80.8]
    for res in (seasonal(shop, 5), seasonal(shop, 5, freq="B"), seasonal(shop.to_period("D"), 5)):
        assert_allclose(res.forecast(5), expected, atol=0.06)
    assert_allclose(tsm.auto_arima(shop).forecast(5), WEEK, atol=3)
    effects = tsm.transforms.decompose(shop).seasonal
    assert_allclose(effects.groupby(effects.index.day_of_week).mean(), np.add(WEEK, -128), atol=1.5)
    changes = tsm.transforms.difference(shop, 0, period=5)
    assert_allclose(changes, shop.asfreq("B").diff(5)[5:])
    assert tsm.ARModel(shop, 2).fit().llf == tsm.ARModel(shop.to_numpy(), 2).fit().llf


def test_the_phase_outlasts_saving_appending_and_applying(shop, tmp_path):
    seasonal(shop[:130], 5).save(tmp_path / "fit.json")
    res = tsm.load(tmp_path / "fit.json")
    expected = res.apply(shop.asfreq("B").to_numpy()).forecast(5)
    assert_allclose(res.append(shop[130:]).forecast(5), expected)
    assert_allclose(res.apply(shop).forecast(5), expected)


def test_a_seasonal_forecast_steps_over_a_coming_holiday(shop):
    every, open_days = seasonal(shop, 5).forecast(5), WEEKDAYS[[500, 502, 503, 504]]
    res = seasonal(shop, 5, freq=pd.offsets.CDay(holidays=[WEEKDAYS[501]]))
    for steps in (4, WEEKDAYS[504]):
        assert res.forecast(steps).to_dict() == pytest.approx(every[open_days].to_dict())
    x = pd.DataFrame({"x": noise(505)[::-1]}, WEEKDAYS).drop(WEEKDAYS[501])
    ahead = seasonal(shop, 5, exog=x).forecast(4, exog=x)
    assert ahead.index.equals(open_days)
    assert_allclose(ahead, every[open_days], atol=2)


def test_a_special_saturday_does_not_shift_the_week(shop):
    special = pd.concat([shop, pd.Series([50.0], [pd.Timestamp("2023-11-18")])]).sort_index()
    assert tsm.ARModel(special, 1).fit().nobs == len(shop)
    with pytest.warns(tsm.DataWarning, match="no place for 1 .*2023-11-18"):
        assert_allclose(seasonal(special, 5).forecast(5), seasonal(shop, 5).forecast(5))


def test_may_to_november():
    pattern = [21, 24, 25, 23, 19, 14, 9]
    y = pd.Series(np.tile(pattern, 8) + 0.3 * noise(56), SUMMER[:56])
    whole_year = tsm.ARIMAModel(y, seasonal_order=(1, 0, 0, 12)).fit()
    for res in (tsm.auto_arima(y), whole_year):
        assert res.forecast(7).index.tolist() == SUMMER[56:].tolist()
        assert_allclose(res.forecast(7), pattern, atol=0.8)


def test_a_slot_that_a_clock_change_removes():
    labels = BERLIN[(BERLIN.hour >= 20) | (BERLIN.hour < 5)]
    y = pd.Series(labels.hour + 0.01 * noise(len(labels)), labels)
    ahead = seasonal(y[:200], 9).forecast(100)
    assert ahead.index.tolist() == labels[200:300].tolist()
    assert_allclose(ahead, labels.hour[200:300], atol=0.1)
    assert_allclose(seasonal(y[:-9], 9).forecast(9), labels.hour[-9:], atol=0.1)


def test_gaps_at_random_close_nothing(rng):
    minutes = pd.date_range("2021", periods=3 * 1440, freq="min")
    kept = np.r_[True, rng.random(len(minutes) - 2) > 0.2, True]
    with pytest.warns(tsm.DataWarning, match=f"no row for {(~kept).sum()} "):
        assert read_sample(pd.Series(1.0, minutes[kept])).index.tolist() == minutes.tolist()


def test_uneven_dates_get_no_grid():
    years = (1990, 1993, 1995, 2000, 2004, 2005, 2008, 2010, 2013, 2016, 2020)
    with pytest.warns(tsm.DataWarning, match="no regular calendar"):
        assert len(read_sample(pd.Series(1.0, [f"{y}-01-01" for y in years])).values) == 11


@pytest.mark.parametrize("year", [1918, 2014, 2118])
@pytest.mark.parametrize("labels", [MONTHS[:40], WEEKDAYS[:60], CYCLES["office"][0]])
def test_a_mistyped_year_is_named(labels, year):
    typed = list(labels)
    typed[10] = typed[10].replace(year=year)
    for given in [typed, sorted(typed)][: 1 + (year != 2014)]:
        with pytest.raises(tsm.DataError, match=f"label {year}-.*mistyped"):
            read_sample(pd.Series(1.0, given))


def test_the_error_for_a_gap_does_not_advise_inventing_returns():
    with pytest.raises(tsm.DataError, match="without gaps") as caught:
        read_sample([0.1, np.nan, -0.2]).complete("This test")
    assert "interpolat" not in str(caught.value)


def test_a_season_of_the_whole_clock_makes_the_nights_gaps(rng):
    hours = pd.date_range("2024-01-01", periods=24 * 30, freq="h")
    hours = hours[(hours.hour >= 9) & (hours.hour < 16)]
    y = pd.Series(rng.normal(size=len(hours)), hours)
    with pytest.warns(tsm.DataWarning, match="no row for"):
        res = tsm.ARIMAModel(y, seasonal_order=(1, 0, 0, 24)).fit()
    by_slots = tsm.ARIMAModel(y, seasonal_order=(1, 0, 0, 7)).fit()
    assert_allclose(res.params, by_slots.params, rtol=1e-4)


def test_without_a_season_auto_arima_keeps_trading_days_consecutive(rng):
    y = pd.Series(rng.normal(size=300).cumsum(), pd.bdate_range("2024-01-01", periods=300))
    res = tsm.auto_arima(y[:290])
    assert res.model.season_length == 1
    assert res.append(y[290:].drop(y.index[295])).nobs == res.nobs + 9
