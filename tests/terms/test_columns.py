"""Each term's column, against values written out by hand, in the sample and beyond it."""

import dataclasses
import datetime
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.tseries.holiday import USFederalHolidayCalendar

import tsmodels as tsm
from tsmodels import terms as T


def columns(index, *terms, exog=None, **options):
    y = pd.Series(np.random.default_rng(0).standard_normal(len(index)), index)
    model = tsm.ARMAModel(y, terms=terms, exog=exog, **options)
    return pd.DataFrame(model.exog, model.index, model.exog_names)


def column(index, term):
    return columns(index, term).iloc[:, 0]


@pytest.mark.parametrize(
    ("term", "label", "values"),
    [
        (T.Step(2002), "step.2002", [0, 0, 1, 1, 1, 1]),
        (T.Pulse(2002), "pulse.2002", [0, 0, 1, 0, 0, 0]),
        (T.Pulse(2001, 2003, name="war"), "war", [0, 1, 1, 1, 0, 0]),
        (T.Pulse(2004, end=2030), "pulse.2004", [0, 0, 0, 0, 1, 1]),
        (T.Ramp(2002), "ramp.2002", [0, 0, 1, 2, 3, 4]),
        (T.Ramp(2001, 2003), "ramp.2001", [0, 1, 2, 3, 3, 3]),
        (T.Decay(2002, 0.5), "decay.2002", [0, 0, 1, 0.5, 0.25, 0.125]),
        (T.Holidays([2001, 2004]), "holidays", [0, 1, 0, 0, 1, 0]),
    ],
    ids=repr,
)
@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(2000, 2006),
        pd.date_range("2000", periods=6, freq="YS"),
        pd.date_range("2000", periods=6, freq="YE"),
        pd.period_range("2000", periods=6, freq="Y"),
    ],
    ids=["integers", "starts", "ends", "periods"],
)
def test_an_event(index, term, label, values):
    found = column(index, term)
    assert (found.name, found.tolist()) == (label, values)


@pytest.mark.parametrize(
    "date", ["2020-03", "2020-03-31", datetime.date(2020, 3, 31), pd.Period("2020-03"), "2020Q1"]
)
def test_spellings_of_a_date(date):
    found = column(pd.date_range("2020", periods=5, freq="ME"), T.Ramp("2020-01", date))
    assert found.tolist() == [1, 2, 3, 3, 3]


def test_a_day_covers_its_hours():
    hours = pd.date_range("2021-03-27", periods=90, freq="h", tz="Europe/Paris")
    for term in (T.Pulse("2021-03-28"), T.Holidays([datetime.date(2021, 3, 28)])):
        assert column(hours, term).tolist() == (hours.day == 28).tolist()
    assert column(hours, T.Holidays(["2021-03-28 05:00"])).sum() == 1


@pytest.mark.parametrize(
    ("term", "message"),
    [
        (T.Step("1955-03-15"), "nearest labels are 1955-03-01 and 1955-04-01"),
        (T.Pulse("1955-03", "1955-06-02"), "nearest labels are 1955-06-01 and 1955-07-01"),
        (T.Step("1975-01"), "runs from 1949-01-01 to 1960-12-01"),
        (T.Decay(1931, 0.5), "runs from 1949-01-01 to 1960-12-01"),
        (T.Step(50), r"y\.index\[50\]"),
        (T.Step("soon"), "label like the series' own"),
        (T.Ramp("1956-01", "1955-01"), "ends before it starts"),
        (T.Lags("price", 2), "there is no exog"),
        (T.Step, "the class Step"),
        ("1955-01", "Columns of your own go in exog="),
    ],
    ids=str,
)
def test_a_term_that_does_not_fit(airline, term, message):
    with pytest.raises(tsm.SpecificationError, match=message):
        tsm.ARMAModel(airline, terms=[term])


@pytest.mark.parametrize(
    "make",
    [
        lambda: T.Step([1, 2]),
        lambda: T.Step(pd.NaT),
        lambda: T.Step(1, name=3),
        lambda: T.Decay(1, 1.0),
        lambda: T.Fourier(4, 3),
        lambda: T.Seasonal(1),
        lambda: T.Lags("x", 0),
        lambda: T.Lags("x", [-1]),
        lambda: T.Transfer(pd.Series([1.0])),
        lambda: T.Holidays([]),
        lambda: T.Holidays({datetime.date(2020, 1, 1): "New Year"}),
        lambda: T.Step(1, start=2),
    ],
)
def test_bad_arguments(make):
    with pytest.raises(tsm.SpecificationError):
        make()


def test_terms_are_frozen_values():
    term = T.Holidays({"a": ["2020-01-01"], "b": pd.Timestamp("2020-02-01")})
    assert {term, pickle.loads(pickle.dumps(term)), dataclasses.replace(term)} == {term}
    assert T.Lags("x", 2) == T.Lags("x", [2, 1])
    with pytest.raises(dataclasses.FrozenInstanceError):
        term.name = "c"


def test_a_pulse_on_a_gap(airline):
    with pytest.raises(tsm.DataError, match="needs no term"):
        tsm.ARMAModel(airline.mask(airline.index == "1950-03-01"), terms=[T.Pulse("1950-03")])


def test_one_label_twice(airline):
    with pytest.raises(tsm.SpecificationError, match="name="):
        tsm.ARMAModel(airline, terms=[T.Easter(), T.Easter(3)])


@pytest.mark.parametrize("freq", ["MS", "ME", "BME", "QS", "QE", "QE-NOV"])
def test_trading_days_and_easter_by_counting_days(freq):
    index = pd.date_range("2014-01-01", "2019-12-31", freq=freq)
    days = pd.date_range("2013-01-01", "2020-12-31")
    sundays = pd.to_datetime(["2014-04-20", "2015-04-05", "2016-03-27", "2017-04-16"])
    sundays = sundays.append(pd.to_datetime(["2018-04-01", "2019-04-21"]))
    before = [sunday - pd.Timedelta(days=k) for sunday in sundays for k in range(1, 9)]
    daily = pd.DataFrame(
        {"trading_days": np.where(days.day_of_week < 5, 1, -2.5), "easter": days.isin(before) / 8},
        days,
    )
    found = columns(index, T.TradingDays(), T.Easter())
    assert_allclose(found, daily.resample(freq.lstrip("B")).sum()["2014":"2019"])


def test_terms_that_need_dates():
    for term in (T.TradingDays(), T.Easter()):
        with pytest.raises(tsm.SpecificationError, match="dates"):
            column(pd.RangeIndex(30), term)


def test_holidays_by_calendar_name_and_week():
    days = pd.date_range("2023-06-15", "2023-09-10")
    found = column(days, T.Holidays(USFederalHolidayCalendar()))
    assert list(days[found == 1].strftime("%m-%d")) == ["06-19", "07-04", "09-04"]
    named = columns(days, T.Holidays({"fair": ["2023-07-01", "2024-07-01"], "race": "2023-08-05"}))
    assert named.idxmax().astype(str).to_dict() == {"fair": "2023-07-01", "race": "2023-08-05"}
    for freq, label in (("W-SUN", "2023-07-09"), ("W-MON", "2023-07-03")):
        weeks = pd.date_range("2023-06-01", periods=12, freq=freq)
        assert column(weeks, T.Holidays(["2023-07-05"])).idxmax() == pd.Timestamp(label)


def test_seasonal_dummies_follow_the_dates_and_the_level():
    months = pd.date_range("2020-04-01", periods=30, freq="MS")
    assert_allclose(columns(months, T.Seasonal()), pd.get_dummies(months.month).iloc[:, 1:])
    assert_allclose(columns(months, T.Seasonal(), trend="n"), pd.get_dummies(months.month))
    assert_allclose(columns(months, T.Seasonal(7)), np.eye(7)[np.arange(30) % 7, 1:])


def test_a_week_keeps_its_phase_across_holidays():
    days = pd.bdate_range("2022-01-05", periods=300).delete([12, 140, 201])
    found = columns(days, T.Seasonal(5))
    assert_allclose(found, pd.get_dummies(days.day_of_week).iloc[:, 1:])
    waves = columns(days, T.Fourier(5, 2))
    assert (waves.groupby(days.day_of_week).std() < 1e-12).all().all()


def test_fourier_terms_agree_with_the_table(airline):
    found = columns(airline.index, T.Fourier(12, 6), T.Fourier(7.3, 1))
    tables = [tsm.transforms.fourier_terms(airline, *args) for args in ((12, 6), (7.3, 1))]
    pd.testing.assert_frame_equal(found, pd.concat(tables, axis=1), check_freq=False)


def test_lags_leave_out_rows_and_a_transfer_does_not():
    x = pd.DataFrame({"x": np.arange(5.0, 13), "z": np.arange(8.0) ** 2})
    found = columns(x.index, T.Lags("x", [0, 2]), exog=x)
    expected = pd.DataFrame({"z": x.z, "x.L0": x.x, "x.L2": x.x.shift(2)}).iloc[2:]
    pd.testing.assert_frame_equal(found, expected)
    padded = columns(x.index, T.Transfer("x", 2, 0, 0), exog=x)
    assert padded["x.L2"].tolist() == [5, 5, 5, 6, 7, 8, 9, 10]


INDEXES = [
    pd.RangeIndex(1950, 2010),
    pd.Index(np.round(1990 + np.arange(60) / 12, 3)),
    pd.period_range("1990", periods=60, freq="Q"),
    pd.date_range("1990", periods=60, freq="ME"),
    pd.date_range("2020-03-01", periods=60, freq="D", tz="Europe/Paris"),
    pd.bdate_range("2020-03-01", periods=60),
]


@settings(max_examples=20)
@given(st.sampled_from(INDEXES), st.integers(3, 36), st.integers(0, 20), st.integers(0, 20))
def test_any_window_continues_as_the_whole_series_does(index, row, length, first):
    """With every coefficient 1 and no noise, the forecast is the sum of the columns."""
    date, end = index[row], index[row + length]
    x = pd.DataFrame({"x": np.sin(np.arange(60.0))}, index)
    terms = [T.Step(date), T.Pulse(date, end), T.Ramp(date, end), T.Decay(date, 0.8)]
    terms += [T.Seasonal(3), T.Fourier(7.5, 1), T.Lags("x", 2)]
    total = columns(index, *terms, exog=x).sum(axis=1)
    y = pd.Series(np.cos(np.arange(40.0)), index[:40])
    model = tsm.ARMAModel(y, exog=x.iloc[:40], terms=terms)
    res = model.fit(fixed=dict.fromkeys(model.param_names, 1.0))
    moved = res.apply(y.iloc[first:], x.iloc[first:40])
    assert_allclose(moved.forecast(20, exog=x.iloc[40:]), 1 + total.iloc[-20:], atol=1e-12)


def test_events_continue_on_dates_without_a_calendar():
    index = pd.to_datetime("2000-01-01") + pd.to_timedelta(np.arange(12) ** 3 * 977, "min")
    y, terms = pd.Series(np.cos(np.arange(12)), index), [T.Step(index[4]), T.Pulse(index[-1])]
    with pytest.warns(tsm.DataWarning, match="no regular calendar"):
        res = tsm.ARMAModel(y, terms=terms).fit()
    assert_allclose(res.forecast(2), y.iloc[4:-1].mean())


def test_calendar_terms_read_decimal_years_as_their_months():
    y = tsm.datasets.load("airline")
    decimal = y.set_axis(np.round(1949 + np.arange(144) / 12, 3))
    dated, numbered = (tsm.ARMAModel(v, terms=[T.TradingDays(), T.Easter()]) for v in (y, decimal))
    assert_allclose(numbered.exog, dated.exog)
    assert_allclose(numbered.fit().forecast(6), dated.fit().forecast(6))


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-03-08", periods=90, freq="h", tz="America/New_York"),
        pd.bdate_range("2024-01-01", periods=90).to_period("D"),
        pd.bdate_range("2024-01-01", periods=90, freq="C", holidays=["2024-02-19"]),
    ],
    ids=["hours", "trading periods", "known holidays"],
)
def test_a_ramp_keeps_counting_on_rows_that_start_after_it(index):
    y = pd.Series(np.random.default_rng(0).normal(size=90), index)
    res = tsm.ARMAModel(y, terms=[T.Ramp(index[10])]).fit()
    assert res.apply(y[60:]).model.exog[:, 0].tolist() == list(range(51, 81))
