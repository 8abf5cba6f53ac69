"""Every model dates its forecasts, however the labels were written."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import each_model, monthly, sample_values

import tsmodels as tsm

SIZE = 160


def dates(start, freq, **options):
    """Labels for the sample and three more, stripped of their frequency."""
    return pd.DatetimeIndex(pd.date_range(start, periods=SIZE + 3, freq=freq, **options), freq=None)


MONTHS, QUARTERS, DAYS = dates("1990", "MS"), dates("1959", "QS"), dates("2020", "D")
CALENDARS = {
    "no freq": (MONTHS, MONTHS),
    "1949-01": (MONTHS.strftime("%Y-%m"), MONTHS),
    "Jan 2020": (MONTHS.strftime("%b %Y"), MONTHS),
    "1959Q1": (QUARTERS.to_period("Q").astype(str), QUARTERS),
    "31.01.2020": (dates("2000", "ME").strftime("%d.%m.%Y"), dates("2000", "ME")),
    "01.02.2020": (MONTHS.strftime("%d.%m.%Y"), MONTHS),
    "month first": (DAYS.strftime("%m/%d/%Y"), DAYS),
    "datetime.date": (pd.Index(DAYS.date), DAYS),
    "years": (pd.Index(np.arange(1800, 1963)),) * 2,
    "every fifth": (pd.Index(np.arange(0, 815, 5)),) * 2,
    "mid-month": (MONTHS + pd.Timedelta(days=14),) * 2,
    "last trading day": (dates("2000", "BME"),) * 2,
    "weekly": (dates("2000", "W-FRI"),) * 2,
    "periods": (pd.period_range("1980", periods=163, freq="Q"),) * 2,
    "holidays": (pd.bdate_range("2020", periods=166).delete([12, 40, 41]),) * 2,
    "clock goes back": (dates("2020-10-20", "h", tz="Europe/Prague"),) * 2,
    "clock goes on": (dates("2020-03-22 09:00", "h", tz="Europe/Prague"),) * 2,
    "zoned days": (dates("2020-02-01", "D", tz="America/New_York"),) * 2,
}


@each_model()
@pytest.mark.parametrize("calendar", CALENDARS)
def test_forecasts_continue_the_labels(build, calendar, tmp_path):
    labels, expected = CALENDARS[calendar]
    res = build(pd.Series(sample_values(), labels[:SIZE])).fit()
    res.save(tmp_path / "fit.json")
    for found in (res, tsm.load(tmp_path / "fit.json", model_class=type(res.model))):
        ahead = found.forecast(3)
        assert ahead.index.tolist() == expected[SIZE:].tolist()
        assert str(getattr(ahead.index, "tz", None)) == str(getattr(expected, "tz", None))
    assert_allclose(ahead, build(sample_values()).fit().forecast(3))


@each_model()
def test_order_and_repeats(build):
    y = monthly()
    for shuffled in (y[::-1], y.sample(frac=1, random_state=0)):
        assert_allclose(build(shuffled).fit().params, build(y).fit().params)
    with pytest.raises(tsm.DataError, match="2000-06-01 appears more than once"):
        build(pd.concat([y, y.iloc[[5]]]))


@each_model()
def test_absent_rows_are_missing_values(build):
    y = monthly()
    with pytest.warns(tsm.DataWarning, match="2003-05-01") as caught:
        res = build(y.drop(y.index[[40, 90]])).fit()
    y.iloc[[40, 90]] = np.nan
    assert len(caught) == 1
    assert_allclose(res.params, build(y).fit().params)


@each_model()
def test_irregular_stamps(build, rng):
    stamps = pd.Timestamp("2020") + pd.to_timedelta(rng.integers(1, 10**5, 163).cumsum(), "s")
    with pytest.warns(tsm.DataWarning, match="no regular calendar") as caught:
        res = build(pd.Series(sample_values(), stamps[:SIZE])).fit()
    assert len(caught) == 1
    assert res.forecast(3).index.tolist() == [160, 161, 162]
    assert res.forecast(stamps[SIZE:]).index.equals(stamps[SIZE:])


@each_model()
def test_a_trading_calendar(build):
    y = tsm.datasets.load("oil")[-SIZE:]
    assert build(y).fit().forecast(2).index[1] == pd.Timestamp("2019-01-01")
    calendar = pd.offsets.CustomBusinessDay(holidays=["2019-01-01"])
    assert build(y, freq=calendar).fit().forecast(2).index[1] == pd.Timestamp("2019-01-02")


@each_model()
def test_steps_as_a_count_a_date_or_labels(build):
    res = build(monthly()).fit()
    ahead = res.forecast(6)
    for steps in ("2013-10", pd.Timestamp("2013-10-01"), ahead.index):
        pd.testing.assert_series_equal(res.forecast(steps), ahead, check_freq=False)
    assert_allclose(res.forecast(ahead.index[[1, 4]]), ahead.iloc[[1, 4]])
    with pytest.raises(tsm.SpecificationError, match="not after the end"):
        res.forecast("2005")


def test_day_and_month_that_cannot_be_settled():
    labels = ["01/02/2020", "05/03/2020", "02/07/2020", "11/08/2020", "03/12/2020"]
    with pytest.raises(tsm.DataError, match="dayfirst"):
        tsm.ARModel(pd.Series(np.arange(5.0), labels), 1)
