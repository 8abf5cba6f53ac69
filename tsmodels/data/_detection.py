"""Which calendar a sorted index follows, allowing for holidays and absent rows.

``pandas.infer_freq`` is of no use here, as it gives up at the first gap.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries import offsets
from pandas.tseries.frequencies import to_offset

from tsmodels._errors import SpecificationError
from tsmodels.data._calendars import (
    DAY,
    Calendar,
    Counter,
    Dates,
    Periods,
    TradingPeriods,
    month_numbers,
    utc_times,
    wall_times,
)

_WEEKDAYS = np.array(["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"])
_MONTHLY = {
    "start": (offsets.MonthBegin, offsets.QuarterBegin, offsets.YearBegin),
    "end": (offsets.MonthEnd, offsets.QuarterEnd, offsets.YearEnd),
    "first trading day": (offsets.BMonthBegin, offsets.BQuarterBegin, offsets.BYearBegin),
    "last trading day": (offsets.BMonthEnd, offsets.BQuarterEnd, offsets.BYearEnd),
}
_MONTHLY_TYPES = tuple(kind for kinds in _MONTHLY.values() for kind in kinds)
# Absent rows may lengthen a series this many times before it counts as irregular.
MAX_STRETCH = 10


def _step(positions: np.ndarray) -> Any:
    """The usual distance between labels, if every distance is a multiple of it."""
    gaps = np.diff(positions)
    step = gaps.min()
    if not step:
        return None
    single = np.count_nonzero(gaps == step)
    if single == len(gaps):
        return step
    dense = (positions[-1] - positions[0]) // step < MAX_STRETCH * len(positions)
    if dense and 2 * single >= len(gaps) and not (gaps % step).astype(bool).any():
        return step
    return None


def from_offset(freq: Any, index: pd.Index) -> Calendar:
    """The calendar of a pandas frequency."""
    try:
        offset = to_offset(freq)
    except (TypeError, ValueError):
        offset = None
    if isinstance(index, pd.PeriodIndex) and (freq == index.freqstr or offset == index.freq):
        return Periods(index.freq.n, index.freq)
    if offset is None or offset.n < 1:
        raise SpecificationError(
            "freq must be a pandas frequency, such as 'MS', 'ME', 'QS', 'W-FRI', 'B', "
            f"'D', 'h' or an offset object; got {freq!r}."
        )
    if not isinstance(index, pd.DatetimeIndex):
        raise SpecificationError(
            f"freq={freq!r} needs a DatetimeIndex, and the index holds {index.dtype}. "
            "Index the series by dates, or leave freq out."
        )
    if isinstance(offset, _MONTHLY_TYPES):
        return Dates(offset, "month")
    if isinstance(offset, offsets.Week) and offset.weekday is not None:
        return Dates(offset, "week")
    if isinstance(offset, offsets.BusinessDay) and offset.n == 1:
        return Dates(offset, "trading")
    clock = isinstance(offset, offsets.Tick) and not isinstance(offset, offsets.Day)
    return Dates(offset, "elapsed" if clock else "wall")


def _monthly(rule: str | int, step: int, month: int) -> Dates:
    if isinstance(rule, int):
        return Dates(pd.DateOffset(months=step, day=rule), "month")
    monthly, quarterly, yearly = _MONTHLY[rule]
    if step % 12 == 0:
        return Dates(yearly(step // 12, month=month), "month")
    if step % 3 == 0:
        # The anchors that pandas itself writes as QS and QE.
        anchor = (month - 1) % 3 + (10 if rule in ("end", "last trading day") else 1)
        return Dates(quarterly(step // 3, startingMonth=anchor), "month")
    return Dates(monthly(step), "month")


def _whole_days(index: pd.DatetimeIndex, dates: np.ndarray) -> Iterator[Calendar]:
    """Calendars for labels that share a time of day, the most exact first."""
    months, days = month_numbers(index), dates.astype(np.int64)
    month_step, month = int(_step(months) or 0), int(months[0] % 12 + 1)
    if month_step:
        starts = months.astype("datetime64[M]")
        day = (dates - starts).astype(np.int64) + 1
        if day.max() == 1:
            yield _monthly("start", month_step, month)
        left = ((starts + 1) - dates).astype(np.int64) - 1
        if not left.any():
            yield _monthly("end", month_step, month)
        if ((day == day.max()) | (left == 0)).all():
            yield _monthly(int(day.max()), month_step, month)

    weekday, day_step = (days + 3) % 7, int(_step(days) or 0)
    counts = np.bincount(weekday, minlength=7)
    usual = int(counts.argmax())
    even = day_step and days[-1] - days[0] == day_step * (len(days) - 1)
    if even and day_step % 7:
        yield Dates(offsets.Day(day_step), "wall")
    if month_step and not even:
        working = not counts[5:].any()
        if working and left.max() <= 5:
            yield _monthly("last trading day", month_step, month)
        if working and day.max() <= 6:
            yield _monthly("first trading day", month_step, month)
        if np.ptp(day) <= 4:
            yield _monthly(int(np.median(day)), month_step, month)
    week_step = _step((days - usual + 6) // 7)
    if week_step and counts[usual] >= 0.8 * len(days) and (even or not month_step):
        yield Dates(offsets.Week(int(week_step), weekday=usual), "week")

    span = days[-1] - days[0]
    for mask in (np.arange(7) < 5, counts > 0 if span >= 21 else np.zeros(7, dtype=bool)):
        if 1 < mask.sum() < 7 and not counts[~mask].any():
            apart = np.busday_count(dates[:-1], dates[1:], weekmask=mask.tolist())
            if np.mean(apart == 1) >= 0.7:
                week = " ".join(_WEEKDAYS[mask])
                standard = week == "Mon Tue Wed Thu Fri"
                offset = offsets.BDay() if standard else offsets.CDay(weekmask=week)
                yield Dates(offset, "trading")
    if day_step and not month_step:
        yield Dates(offsets.Day(day_step), "wall")


def _business_hours(wall: np.ndarray, time_of_day: np.ndarray) -> Iterator[Calendar]:
    """The same hours on each working day, if the labels are exactly those."""
    hour = np.timedelta64(1, "h")
    if np.diff(wall).min() == hour < np.diff(wall).max() and np.ptp(time_of_day) < 23 * hour:
        ends = (time_of_day.min(), time_of_day.max() + hour)
        start, end = ((pd.Timestamp(0) + edge).strftime("%H:%M") for edge in ends)
        offset = offsets.BusinessHour(start=start, end=end)
        if (pd.date_range(wall[0], periods=len(wall), freq=offset).values == wall).all():
            yield Dates(offset, "wall")


def _candidates(index: pd.DatetimeIndex) -> Iterator[Calendar]:
    if index.freq is not None:
        yield from_offset(index.freq, index)
    if len(index) < 2:
        return
    wall = wall_times(index)
    dates = wall.astype("datetime64[D]")
    time_of_day = wall - dates
    if (time_of_day == time_of_day[0]).all() and dates[0] != dates[1]:
        yield from _whole_days(index, dates)
    else:
        yield from _business_hours(wall, time_of_day)
        for times, match in ((utc_times(index), "elapsed"), (wall, "wall")):
            if step := _step(times):
                step = pd.Timedelta(step)
                hours = offsets.Hour(24 * step.days) if step % DAY == 0 * DAY else None
                yield Dates(hours or to_offset(step), match)
    if _step(month_numbers(index)) == 1 and np.ptp(index.day_of_week) == 0:
        weekday, week = index[0].day_of_week, (index[0].day - 1) // 7
        for offset in (
            offsets.WeekOfMonth(week=min(week, 3), weekday=weekday),
            offsets.LastWeekOfMonth(weekday=weekday),
        ):
            if all(map(offset.is_on_offset, index)):
                yield Dates(offset, "wall")
    for offset in (offsets.SemiMonthEnd(), offsets.SemiMonthBegin()):
        if all(map(offset.is_on_offset, index)) and len(index) > 3:
            yield Dates(offset, "wall")


def infer(index: pd.Index) -> Calendar:
    """The calendar of a sorted index without repeats; the plain one if it has none."""
    if isinstance(index, pd.RangeIndex):
        return Counter(index.step if len(index) > 1 else 1)
    if isinstance(index, pd.DatetimeIndex):
        return next(_candidates(index), Calendar())
    if isinstance(index, pd.PeriodIndex):
        step = _step(index.asi8) if len(index) > 1 else index.freq.n
        if index.freqstr == "D" and len(index) > 1:
            days = infer(index.to_timestamp())
            if isinstance(days, Dates) and days.consecutive:
                return TradingPeriods(days.offset)
        return Periods(int(step), index.freq) if step else Calendar()
    if len(index) < 2:
        return Counter(1) if index.dtype.kind == "i" else Calendar()
    if index.dtype.kind == "f":
        span = index[-1] - index[0]
        calendar = Counter(float(span / round(span / np.median(np.diff(index)))))
        slots = calendar.slots(index)
        return calendar if slots is not None and _step(slots) == 1 else Calendar()
    if not (step := _step(index.values)):
        return Calendar()
    return Counter(int(step) if index.dtype.kind == "i" else step)


def is_regular(dates: pd.DatetimeIndex) -> bool:
    """Whether the dates, once sorted, fill a calendar with nothing absent."""
    dates = dates.sort_values()
    if not dates.is_unique:
        return False
    calendar = infer(dates)
    slots = calendar.slots(dates)
    return isinstance(calendar, Dates) and slots is not None and slots[-1] < len(dates)
