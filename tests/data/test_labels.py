"""The rarer ways to write time labels, and labels of one kind met with another."""

import datetime

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import monthly, regressors, sample_values

import tsmodels as tsm

MONTHS = pd.date_range("2001", periods=62, freq="MS")
QUARTERS = pd.date_range("2001", periods=62, freq="QS")
DAYS = pd.date_range("2021-12-01", periods=62)
HOURS = pd.date_range("2021-03-26", periods=62, freq="h")
MONDAYS = pd.date_range("2020-01-06", periods=62, freq="W-MON")
PRAGUE = pd.date_range("2021-03-27", periods=62, freq="h", tz="Europe/Prague")
SPELLINGS = {
    "200101": (MONTHS.strftime("%Y%m").astype(int), MONTHS),
    "20211201": (DAYS.strftime("%Y%m%d"), DAYS),
    "2001.10": (MONTHS.strftime("%Y.%m"), MONTHS),
    "2001M1": ([f"{date.year}M{date.month}" for date in MONTHS], MONTHS),
    "01/2001": (MONTHS.strftime("%m/%Y"), MONTHS),
    "Q1 2001": ([f"Q{date.quarter} {date.year}" for date in QUARTERS], QUARTERS),
    "2020-W02": (MONDAYS.strftime("%G-W%V"), MONDAYS),
    "1:00 PM": (HOURS.strftime("%m/%d/%Y %I:%M %p"), HOURS),
    "two offsets": (PRAGUE.astype(str), PRAGUE),
    "years as text": (np.arange(1900, 1962).astype(str), pd.RangeIndex(1900, 1962)),
    "fractions of a year": (pd.Index(1990 + np.arange(62) / 4),) * 2,
    "elapsed time": (pd.to_timedelta(np.arange(62) * 5, "s"),) * 2,
    "period objects": (MONTHS.to_period().astype(object), MONTHS.to_period()),
}


def fit(labels, **options):
    return tsm.ARModel(pd.Series(sample_values(len(labels)), labels), 1, **options).fit()


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_spelling(spelling, tmp_path):
    labels, expected = SPELLINGS[spelling]
    fit(labels[:60]).save(tmp_path / "fit.json")
    res = tsm.load(tmp_path / "fit.json")
    assert res.forecast(2).index.tolist() == expected[60:].tolist()
    assert res.predict(expected[58], expected[61]).index.tolist() == expected[58:].tolist()


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (MONTHS.strftime("%b-%y"), "four-digit year"),
        ([*MONTHS.strftime("%Y-%m"), "Total"], "'Total' cannot be read"),
        ([*MONTHS, 7], "of one kind"),
        ([*range(20), np.inf], "infinite label"),
        (pd.MultiIndex.from_product([range(5), range(5)]), "forecast_many"),
    ],
)
def test_labels_that_are_refused(labels, cause):
    with pytest.raises(tsm.DataError, match=cause):
        fit(labels)


def test_a_label_off_the_given_calendar():
    with pytest.raises(tsm.DataError, match="2021-03-26 01:00:00 does not fit"):
        fit(HOURS, freq="D")


@pytest.mark.parametrize(
    "relabel",
    [
        lambda index: index.to_period(),
        lambda index: index.strftime("%Y-%m"),
        lambda index: pd.Index(index.date),
    ],
)
@pytest.mark.parametrize("swap", [False, True])
def test_regressors_labelled_in_another_way(relabel, swap):
    y, x = monthly(), regressors()
    expected = tsm.ARModel(y, 1, exog=x).fit().forecast(4, exog=x)
    y, x = (y.set_axis(relabel(y.index)), x) if swap else (y, x.set_axis(relabel(x.index)))
    assert_allclose(tsm.ARModel(y, 1, exog=x).fit().forecast(4, exog=x), expected)


def test_regressors_in_another_zone():
    x = regressors(62).set_axis(PRAGUE)
    expected = fit(PRAGUE[:60], exog=x).forecast(2, exog=x)
    tokyo = x.tz_convert("Asia/Tokyo")
    pd.testing.assert_series_equal(fit(PRAGUE[:60], exog=tokyo).forecast(2, exog=tokyo), expected)


def test_future_regressors_reveal_the_holidays():
    days = pd.bdate_range("2021", periods=66).delete([10, 30, 63])
    x = regressors(63).set_axis(days)
    assert fit(days[:60], exog=x).forecast(3, exog=x).index.tolist() == days[60:].tolist()


def test_a_working_day_of_hours_is_saved(tmp_path):
    shift = pd.offsets.BusinessHour(start=datetime.time(8), end=datetime.time(14))
    hours = pd.date_range("2021-03-01 08:00", periods=62, freq=shift)
    fit(hours[:60]).save(tmp_path / "fit.json")
    assert tsm.load(tmp_path / "fit.json").forecast(2).index.tolist() == hours[60:].tolist()


@pytest.mark.parametrize(
    ("labels", "season"),
    [
        (MONTHS + pd.Timedelta(days=14), 12),
        (QUARTERS.to_period(), 4),
        (DAYS, 7),
        (pd.bdate_range("2021", periods=62).delete(9).to_period("D"), 5),
        (HOURS, 24),
    ],
)
def test_the_season_of_a_calendar(labels, season):
    y = pd.Series(sample_values(len(labels)), labels)
    assert tsm.transforms.decompose(y).period == season
