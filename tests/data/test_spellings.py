"""One spelling for the index and for every later label, coded periods among them."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsmodels as tsm
from tsmodels.data._sample import read_sample

MONTHS = pd.date_range("2018", periods=40, freq="MS")
QUARTERS = pd.date_range("2013", periods=28, freq="QS")
WEEKS = pd.date_range("2018-12-31", periods=160, freq="W-MON")
DAYS = pd.date_range("2020-01-01", periods=64)
HOURS = pd.date_range("2020-02-27", periods=100, freq="h")
RETAIL = [100 * year + week for year in range(2019, 2023) for week in range(1, 53)][:160]


def quarters(layout):
    return [layout.format(year=date.year, quarter=date.quarter) for date in QUARTERS]


CODES = {
    "201801": (MONTHS.strftime("%Y%m"), MONTHS, 12),
    "2018.01": (MONTHS.strftime("%Y.%m"), MONTHS, 12),
    "01.2018": (MONTHS.strftime("%m.%Y"), MONTHS, 12),
    "12018": (MONTHS.strftime("%m%Y"), MONTHS, 12),
    "20181": ([f"{date.year}{date.month}" for date in MONTHS], MONTHS, 12),
    "20131": (quarters("{year}{quarter}"), list(map(int, quarters("{year}{quarter}"))), 4),
    "2013.1": (quarters("{year}.{quarter}"), QUARTERS, 4),
    "2013-1": (quarters("{year}-{quarter}"), QUARTERS, 4),
    "1Q2013": (quarters("{quarter}Q{year}"), QUARTERS, 4),
    "ISO weeks": (WEEKS.strftime("%G%V"), WEEKS.strftime("%G%V").astype(int), 52),
    "2019.01 as a week": (WEEKS.strftime("%G.%V"), WEEKS, 52),
    "years of 52 weeks": (RETAIL, RETAIL, 52),
    "52 weeks as text": ([f"{code // 100}-W{code % 100}" for code in RETAIL], RETAIL, 52),
    "2020001": (DAYS.strftime("%Y%j"), DAYS, 7),
    "20200101": (DAYS.strftime("%Y%m%d"), DAYS, 7),
    "01.01.2020": (DAYS.strftime("%d.%m.%Y"), DAYS, 7),
    "Wed 01/01/2020": (DAYS.strftime("%a %d/%m/%Y"), DAYS, 7),
    "2020022700": (HOURS.strftime("%Y%m%d%H"), HOURS, 24),
    "00:00 27/02/2020": (HOURS.strftime("%H:%M %d/%m/%Y"), HOURS, 24),
    "2 decimals": (np.round(1949 + np.arange(64) / 12, 2), 1949 + np.arange(64) / 12, 12),
    "1 decimal": (np.round(1949 + np.arange(64) / 4, 1), 1949 + np.arange(64) / 4, 4),
}


def line(labels):
    """Through CSV, a series that rises by 1 a row."""
    values = np.arange(len(labels)) + 1e-4 * np.sin(np.arange(len(labels)) ** 2)
    return pd.read_csv(io.StringIO(pd.Series(values, labels).to_csv()), index_col=0).iloc[:, 0]


def drift(y, **options):
    return tsm.ARIMAModel(y, (0, 1, 0), trend="drift", **options).fit()


@pytest.mark.parametrize("code", CODES)
def test_every_later_label_is_read_as_the_index_was(code, tmp_path):
    labels, expected, season = CODES[code]
    y, size, expected = line(labels), len(labels) - 4, list(expected)
    drift(y.iloc[:size]).save(tmp_path / "fit.json")
    res = tsm.load(tmp_path / "fit.json")
    assert read_sample(y).timeline.calendar.season == season
    assert res.forecast(4).index.tolist() == expected[size:]
    assert_allclose(res.forecast(str(labels[-1])), y.iloc[size:], atol=0.01)
    assert_allclose(res.forecast(y.index[[size + 1]]), size + 1, atol=0.01)
    assert_allclose(res.predict(y.index[9], y.index[10]), [9, 10], atol=0.01)
    with pytest.warns(tsm.DataWarning, match="no row for 2"):
        assert_allclose(res.append(y.iloc[[-2]]).forecast(1), size + 3, atol=0.01)
    assert res.apply(y.iloc[-4:-1]).forecast(1).index[0] == expected[-1]

    x = np.cos(y**2).to_frame("x")
    res = tsm.ARModel((5 * x["x"] + 1e-4 * y).iloc[:size], 0, exog=x).fit()
    assert_allclose(
        res.forecast(2, exog=x.iloc[[size + 1, size]]), 5 * x["x"].iloc[size:-2], atol=0.05
    )


def test_dates_find_their_week_codes():
    x = np.cos(line(WEEKS) ** 2).to_frame("x")
    y = (5 * x["x"] + 1e-4 * line(WEEKS)).set_axis(WEEKS.strftime("%G%V").astype(int))
    ahead = tsm.ARModel(y.iloc[:-2], 0, exog=x).fit().forecast(2, exog=x)
    pd.testing.assert_series_equal(ahead, y.iloc[-2:], atol=0.05, check_names=False)


def test_codes_within_one_year_or_month_are_dates_and_serial_numbers_are_not():
    assert drift(line(np.arange(201801, 201813))).forecast(1).index[0] == MONTHS[12]
    assert drift(line(np.arange(20200101, 20200132))).forecast(1).index[0] == DAYS[31]
    for first in (20001, 200001, 2000001):
        assert drift(line(first + np.arange(52))).forecast(1).index[0] == first + 52


@pytest.mark.parametrize("layout", ["%y%m%d", "%y%m", "%m%y", "%y.%m", "%m/%y"])
def test_the_refusal_of_a_short_year_gives_the_line_that_converts_it(layout):
    months = pd.date_range("1998", periods=50, freq="MS")
    y = line(months.strftime(layout))
    with pytest.raises(tsm.DataError, match="four-digit year") as caught:
        drift(y)
    code = re.search(r"pd\.to_datetime\(.*?format='.*?'\)", str(caught.value))[0]
    assert eval(code, {"pd": pd, "index": y.index}).tolist() == months.tolist()


def test_a_count_that_looks_like_a_label():
    for labels, steps in ((quarters("{year}{quarter}"), 20204), (range(1990, 2020), 2025)):
        with pytest.warns(tsm.DataWarning, match=f"as text: '{steps}'"):
            assert len(drift(line(labels)).forecast(steps)) == steps
    with pytest.warns(tsm.DataWarning, match="as text: '202106'"):
        assert read_sample(line(MONTHS.strftime("%Y%m"))).timeline.is_count(202106)
    with pytest.raises(tsm.SpecificationError, match="as text: '20200310'"):
        drift(line(DAYS.strftime("%Y%m%d"))).forecast(20200310)
    assert len(drift(line(range(1200))).forecast(1300)) == 1300


def test_a_lone_date_that_could_be_read_two_ways():
    res = drift(line(DAYS[:60]))
    with pytest.raises(tsm.SpecificationError, match="day or the month first"):
        res.forecast("05.03.2020")
    with pytest.warns(tsm.DataWarning, match="month first"):
        assert len(res.forecast("03/05/2020")) == 5
    assert len(res.forecast("13.03.2020")) == 13
    assert len(drift(line(QUARTERS)).forecast("2020Q2")) == 2


def test_weekday_names_settle_day_and_month():
    months = MONTHS[:12]
    assert drift(line(months.strftime("%a %d/%m/%Y"))).model.index.tolist() == months.tolist()
    with pytest.raises(tsm.DataError, match="2018-02-01 or 2018-01-02"):
        drift(line(months.strftime("%d/%m/%Y")))


@pytest.mark.parametrize("zone", ["Europe/Prague", "America/Santiago", "Australia/Hobart"])
@pytest.mark.parametrize(("freq", "size"), [("MS", 60), ("B", 400), ("W-MON", 90)])
def test_zoned_days_keep_their_wall_clock(zone, freq, size):
    labels = pd.date_range("2015-01-01", periods=size + 8, freq=freq, tz=zone)
    for options in ({}, {"freq": freq}):
        assert (
            drift(line(labels[:size]), **options).forecast(8).index.tolist()
            == labels[size:].tolist()
        )


@pytest.mark.parametrize(
    ("zone", "change"), [("America/Santiago", "2023-09-03"), ("Europe/London", "2023-03-26 01:30")]
)
@pytest.mark.parametrize("row", [0, 20, 39, 40, 41])
def test_days_go_through_a_time_that_the_clock_skips(zone, change, row, tmp_path):
    """The change falls on the first row, within the sample, on its last row or after it."""
    wall = pd.date_range(pd.Timestamp(change) - pd.Timedelta(days=row), periods=50)
    days = wall.tz_localize(zone, nonexistent="shift_forward")
    y = pd.Series(np.arange(50) + 1e-3 * np.sin(np.arange(50) ** 2), days)
    panel = tsm.forecast_many(y.iloc[:40].to_frame("y"), drift, 10)
    assert panel.reset_index().select_dtypes("datetimetz").squeeze().tolist() == days[40:].tolist()
    drift(y.iloc[:40]).save(tmp_path / "fit.json")
    res = tsm.load(tmp_path / "fit.json")
    assert res.forecast(10).index.tolist() == days[40:].tolist()
    assert res.append(y.iloc[40:45]).forecast(1).index[0] == days[45]

    weekly = y - np.arange(50) + wall.day_of_week.to_numpy()
    terms = [tsm.terms.Seasonal(), tsm.terms.Holidays([str(wall[5].date())])]
    res = tsm.ARMAModel(weekly.iloc[:40], terms=terms).fit()
    for steps in (1, 10):
        assert_allclose(res.forecast(steps), wall.day_of_week[40 : 40 + steps], atol=0.01)


@pytest.mark.parametrize("end", ["2023-03-12 12:00-04:00", "2023-11-05 12:00-05:00"])
def test_a_summary_of_hours_on_a_day_with_no_midnight_or_two(end):
    hours = pd.date_range(end=end, periods=60, freq="h").tz_convert("America/Havana")
    assert end[:10] in str(
        tsm.ARModel(pd.Series(np.sin(np.arange(60) ** 2), hours), 1).fit().summary()
    )


def test_days_of_one_winter_go_on_into_summer():
    days = pd.date_range("2021-01-01", periods=120, tz="Europe/Prague")
    y = line(days)
    assert_allclose(drift(y.iloc[:60]).append(y.iloc[60:]).forecast(1), 120, atol=0.01)


@pytest.mark.parametrize(
    "labels", [range(1990, 2020), MONTHS.to_pydatetime(), DAYS.strftime("%d.%m.%Y")]
)
@pytest.mark.parametrize("place", [0, 99])
def test_the_label_at_fault_is_blamed(labels, place):
    labels = list(labels)
    labels.insert(place, "Total")
    for y in (line(labels), pd.Series(1.0, labels)):
        with pytest.raises(tsm.DataError, match="(label|has) 'Total'"):
            drift(y)


@pytest.mark.parametrize(
    ("dates", "levels"),
    [
        (MONTHS, [MONTHS.year, MONTHS.month]),
        (MONTHS, [MONTHS.month.rename("month"), MONTHS.year.rename("year")]),
        (MONTHS, [MONTHS.year, MONTHS.strftime("%b")]),
        (QUARTERS, [QUARTERS.year, QUARTERS.quarter]),
        (HOURS, [HOURS.year, HOURS.month, HOURS.day, HOURS.hour]),
    ],
)
def test_an_index_of_several_levels(dates, levels):
    y = line(dates).set_axis(pd.MultiIndex.from_arrays(levels))
    assert drift(y.iloc[:-1]).forecast(1).index[0] == dates[-1]


def test_a_level_that_may_number_series_is_no_quarter():
    index = pd.MultiIndex.from_product([range(2000, 2009), range(1, 5)], names=["year", "shop"])
    with pytest.raises(tsm.DataError, match="forecast_many"):
        drift(pd.Series(1.0, index))


@pytest.mark.parametrize(
    "dates", [MONTHS, MONTHS.strftime("%d.%m.%Y"), MONTHS.strftime("%Y%m").astype(int)]
)
def test_a_table_of_dates_and_values(dates):
    table = pd.DataFrame({"sales": line(MONTHS).to_numpy(), "when": dates})
    ahead = drift(table[:-3]).append(table[-3:-1]).forecast(1)
    assert ahead.index[0] == MONTHS[-1]
    assert_allclose(ahead, 39, atol=0.01)


def test_decimal_years_have_their_season():
    air = tsm.datasets.load("airline").set_axis(1949 + np.arange(144) / 12)
    # R's auto.arima on the monthly series.
    assert_allclose(tsm.auto_arima(air).forecast(3), [445.6, 420.4, 449.2], atol=0.06)


def test_a_date_and_an_hour_make_one_label():
    hours = pd.date_range("2024-01-01", periods=72, freq="h")
    index = pd.MultiIndex.from_arrays(
        [hours.strftime("%Y-%m-%d"), hours.hour], names=["date", "hour"]
    )
    assert read_sample(pd.Series(np.arange(72.0), index)).index.tolist() == hours.tolist()


def test_datetime_objects_with_changing_offsets_keep_their_wall_clock():
    days = pd.date_range("2024-03-01", periods=60, tz="Europe/Berlin")
    labels = pd.Index([pd.Timestamp(str(day)) for day in days], dtype=object)
    sample = read_sample(pd.Series(np.arange(60.0), labels))
    assert str(sample.timeline.future(1)[0]) == "2024-04-30 00:00:00+02:00"


def test_a_masked_value_is_a_gap():
    values = read_sample(np.ma.masked_equal([1, -99, 3], -99)).values
    assert_allclose(values, [1, np.nan, 3])
