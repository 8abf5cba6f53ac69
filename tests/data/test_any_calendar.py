"""Drawn calendars and spellings, through CSV: the true positions and next labels, or an error."""

import io
import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

import tsmodels as tsm
from tsmodels.data._sample import read_sample

AHEAD = 30
ZONES = [None] * 6 + ["Europe/Prague", "America/New_York", "Australia/Sydney", "Asia/Tokyo"]
WEEKS = [range(5), range(5), range(6), range(7), (6, 0, 1, 2, 3), (1, 2, 3, 4, 5), range(4)]
DAY_LAYOUTS = [
    "%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%a %d/%m/%Y", "%A, %m/%d/%Y", "%d %b %Y", "%Y/%m/%d",
    "%d-%m-%Y", "%B %d, %Y",
]  # fmt: skip
CODES = {
    "hours": ["%Y%m%d%H%M"],
    "days": ["%Y%m%d", "%d%m%Y", "%y%m%d", "%Y%j"],
    "months": ["%Y%m", "%Y.%m", "%m.%Y", "%m/%Y", "%YM%m", "%b %Y", "%Y%m%d", "%y%m%d", "%m%Y"],
}


class Drawn(NamedTuple):
    """Every open slot, of which the last are to come, with a season and the holidays."""

    slots: pd.DatetimeIndex
    season: int
    week: int
    is_holiday: np.ndarray


def sessions(rng, weekdays, times, weeks):
    start = pd.Timestamp("2019-01-01") + pd.Timedelta(days=int(rng.integers(1200)))
    days = pd.date_range(start, periods=7 * weeks + 70)
    days = days[days.day_of_week.isin(weekdays)]
    slots = pd.DatetimeIndex((days.values[:, None] + times.values).ravel())
    size = len(weekdays) * weeks
    holidays = rng.choice(np.arange(1, size - 1), rng.integers(1 + size // 25), replace=False)
    slots = slots[: size * len(times) + AHEAD - rng.integers(len(times))]
    is_holiday = np.isin(np.arange(len(slots)) // len(times), holidays)
    season = len(times) if len(times) > 1 else len(weekdays)
    return Drawn(slots, season, len(times) * len(weekdays), is_holiday)


def draw_hours(rng):
    weekdays, step = WEEKS[rng.integers(len(WEEKS))], rng.choice([5, 15, 30, 60, 120])
    if rng.random() < 0.2 and 6 not in weekdays:
        minutes = np.arange(0, 1440, max(step, 60))
    else:
        opens = rng.choice([360, 540, 570, 1080 if 5 not in weekdays else 600])
        minutes = opens + np.arange(0, rng.choice([390, 480, 600]), step)
        if rng.random() < 0.4:
            minutes = np.delete(minutes, len(minutes) // 2 + np.arange(max(60 // step, 1)))
    return sessions(rng, weekdays, pd.to_timedelta(minutes, "min"), rng.integers(4, 10))


def draw_days(rng):
    weekdays = WEEKS[rng.integers(len(WEEKS))]
    drawn = sessions(rng, weekdays, pd.to_timedelta([0]), rng.integers(6, 70))
    return drawn._replace(is_holiday=drawn.is_holiday & (len(weekdays) < 7))


def draw_months(rng):
    count = rng.choice([12, 12, 9, 7, 5])
    months = (rng.integers(12) + np.arange(count)) % 12 + 1
    slots = pd.date_range(
        f"{rng.integers(1985, 2012)}-{rng.integers(1, 13)}", periods=300, freq="MS"
    )
    slots = slots[slots.month.isin(months)][: count * rng.integers(6, 12) + AHEAD]
    return Drawn(slots, count, count, np.zeros(len(slots), dtype=bool))


def spelt(rng, kind, labels):
    if labels.tz is not None or rng.random() < 0.1:
        return labels
    if rng.random() < 0.4:
        return labels.strftime(str(rng.choice(CODES[kind])))
    clock = rng.choice([" %H:%M", " %I:%M %p", " %H:%M:%S"]) if kind == "hours" else ""
    return labels.strftime(rng.choice(DAY_LAYOUTS) + clock)


def trial(kind, seed):
    """Whether the drawn series was read, and not refused."""
    rng = np.random.default_rng(seed)
    drawn = {"hours": draw_hours, "days": draw_days, "months": draw_months}[kind](rng)
    slots = drawn.slots.tz_localize(ZONES[rng.integers(len(ZONES))])
    past, is_holiday = slots[:-AHEAD], drawn.is_holiday[:-AHEAD]
    is_gap = rng.random(len(past)) < rng.choice([0, 0, 0.03])
    is_gap[[0, -1]] = False
    if kind == "days" and drawn.week < 7:  # a whole day absent is a holiday
        is_holiday, is_gap = is_holiday | is_gap, np.zeros(len(past), dtype=bool)
    given = ~(is_gap | is_holiday)
    y = pd.Series(np.flatnonzero(given), spelt(rng, kind, past[given]), name="position")
    y = pd.read_csv(io.StringIO(y[:: rng.choice([1, -1])].to_csv()), index_col=0)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            sample = read_sample(y)
        except tsm.DataError:
            return False
    assert len(caught) == (is_gap & ~is_holiday).any()
    positions = np.where(given, np.arange(len(past)), np.nan)
    np.testing.assert_array_equal(sample.values, positions[~is_holiday])
    assert sample.timeline.calendar.season == drawn.season
    seasonal = sample.with_season(drawn.week)
    np.testing.assert_array_equal(seasonal.values, positions)
    for found in (sample, seasonal):
        # One offset from UTC cannot foretell a clock change, so compare the wall clock.
        ahead = found.timeline.future(AHEAD).tz_localize(None)
        assert ahead.tolist() == drawn.slots[-AHEAD:].tolist()
        assert found.index[~np.isnan(found.values)].tolist() == past[given].tolist()
    return True


@pytest.mark.parametrize("kind", CODES)
def test_a_drawn_calendar_is_read_truly_or_refused(kind):
    assert np.mean([trial(kind, seed) for seed in range(25)]) >= 0.8
