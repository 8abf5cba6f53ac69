"""Calendar inference against pandas' own date ranges."""

import numpy as np
import pandas as pd
import pytest

import tsmodels as tsm
from tsmodels.data._sample import read_sample

SEASONS = {
    "YS": 1, "YE-JUN": 1, "2YS": 1, "QS": 4, "QE": 4, "QS-FEB": 4, "BQE": 4, "6MS": 2, "MS": 12,
    "ME": 12, "2ME": 6, "BMS": 12, "BME": 12, "SMS": 24, "SME": 24, "WOM-3FRI": 12, "W-MON": 52,
    "2W": 26, "B": 5, "D": 7, "3D": 1, "bh": 8, "h": 24, "30min": 48, "min": 60, "s": 60,
}  # fmt: skip


@pytest.mark.parametrize(("freq", "season"), SEASONS.items())
@pytest.mark.parametrize("unit", ["s", "ns"])
@pytest.mark.parametrize("zone", [None, "Australia/Sydney"])
def test_inference_continues_a_date_range(freq, season, unit, zone):
    index = pd.date_range("2001-02-03", periods=45, freq=freq, unit=unit, tz=zone)
    for labels in (index[:40], pd.DatetimeIndex(index[:40], freq=None)):
        timeline = read_sample(pd.Series(1.0, labels)).timeline
        assert timeline.future(5).tolist() == index[40:].tolist()
        assert timeline.calendar.season == season


@pytest.mark.parametrize("freq", ["YS", "QE", "MS", "ME", "BME", "W-WED", "D", "h"])
def test_absent_rows_are_restored(freq):
    index = pd.date_range("2001-02-03", periods=40, freq=freq)
    with pytest.warns(tsm.DataWarning):
        sample = read_sample(pd.Series(1.0, index.delete([1, 20, 21])))
    assert sample.index.tolist() == index.tolist()
    assert np.flatnonzero(np.isnan(sample.values)).tolist() == [1, 20, 21]


def test_last_trading_days_that_holidays_moved():
    oil = tsm.datasets.load("oil")
    ends = oil.groupby(oil.index.to_period("M")).tail(1)
    ahead = tsm.ARModel(ends, 1).fit().forecast(3).index
    assert ahead.strftime("%Y-%m-%d").tolist() == ["2019-01-31", "2019-02-28", "2019-03-29"]


def test_an_integer_is_a_label_on_an_integer_index(huron):
    res = tsm.ARModel(huron, 1).fit()
    assert res.predict(1970, 1974).index.tolist() == list(range(1970, 1975))
    with pytest.raises(tsm.SpecificationError, match="before the sample"):
        res.predict(5, 10)


def test_every_dataset_loads_and_is_credited():
    for name, description in tsm.datasets.available().items():
        assert len(tsm.datasets.load(name)) > 90
        assert "Source" in description
    with pytest.raises(tsm.SpecificationError, match="airline"):
        tsm.datasets.load("airlines")


@pytest.mark.parametrize(("months", "season"), [(1, 12), (2, 6), (3, 4), (5, 1), (12, 1)])
def test_the_season_of_mid_month_dates(months, season):
    index = pd.DatetimeIndex(
        [pd.Timestamp("2000-01-15") + pd.DateOffset(months=months * k) for k in range(30)]
    )
    assert read_sample(pd.Series(np.arange(30.0), index)).timeline.calendar.season == season


def test_thirteen_periods_a_year_have_no_months_to_close():
    years = [year + part / 13 for year in range(2010, 2018) for part in range(3, 10)]
    with pytest.warns(tsm.DataWarning, match="no row for 42"):
        assert read_sample(pd.Series(np.arange(56.0), years)).timeline.calendar.season == 13
