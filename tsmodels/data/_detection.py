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
from tsmodels.data import _closures
from tsmodels.data._calendars import (
    DAY,
    Calendar,
    Counter,
    Dates,
    Periods,
    TradingPeriods,
    Years,
    meant_times,
    month_numbers,
    utc_times,
)
from tsmodels.data._cycles import Cycle, Rota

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
#: The `doubt` of labels that follow no calendar.
IRREGULAR = 9
_STEPS_IN_A_YEAR = (2, 3, 4, 6, 12, 13, 24, 26, 52, 365.25 / 7, 365, 365.25)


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
    if isinstance(offset, offsets.BusinessHour) and (hours := _closures.business_hours(offset)):
        return hours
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

    mask = _closures.open_weekdays(days)
    if 1 < mask.sum() < 7 and _closures.share_successive(days, mask) >= 0.7:
        week = " ".join(_WEEKDAYS[mask])
        offset = offsets.BDay() if week == "Mon Tue Wed Thu Fri" else offsets.CDay(weekmask=week)
        yield Dates(offset, "trading")
    if day_step and not month_step:
        yield Dates(offsets.Day(day_step), "wall")


def _candidates(index: pd.DatetimeIndex) -> Iterator[Calendar]:
    """Calendars without closed slots, weekends aside, the most exact first."""
    wall = meant_times(index)
    dates = wall.astype("datetime64[D]")
    time_of_day = wall - dates
    if (time_of_day == time_of_day[0]).all() and dates[0] != dates[1]:
        yield from _whole_days(index, dates)
    else:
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
        if len(index) > 3 and all(map(offset.is_on_offset, index)):
            calendar = Dates(offset, "wall")
            slots = calendar.slots(index)
            if slots is not None and _step(slots) == 1:
                yield calendar


def _decimal_years(index: pd.Index) -> Calendar | None:
    """Years cut into months, quarters, weeks or days, to however many decimals."""
    values, gaps = index.values, np.diff(index.values)
    is_year = values[0] >= 1000 and values[-1] < 2500
    unit = next((10.0**-k for k in range(1, 5) if (values.round(k) == values).all()), 0.0)
    if np.ptp(gaps) < 1e-9 * gaps[0]:
        unit = 0.0  # even steps of 0.02 are not rounded weeks
    for per_year in _STEPS_IN_A_YEAR:
        # Halves and quarters are just as often of a second, or of a metre.
        if not 0.5 < np.median(gaps) * per_year < 1.5 or (per_year in (2, 4) and not is_year):
            continue
        allowed = max(0.5 * unit * per_year + 1e-6, 0.1 if is_year else 1e-6)
        centre = np.angle(np.exp(2j * np.pi * per_year * values).mean()) / (2 * np.pi)
        for shift in (0.0, 0.5, float(centre)):
            calendar = Years(per_year, shift)
            errors = values * per_year - shift - calendar.numbers(index)
            slots = calendar.slots(index)
            if np.abs(errors).max() <= allowed and slots is not None and _step(slots) == 1:
                return calendar
    return None


def _grid(index: pd.Index) -> Calendar | None:
    """The even grid that two or more labels lie on, however many rows it lacks."""
    if isinstance(index, pd.DatetimeIndex):
        return next(_candidates(index), None)
    if isinstance(index, pd.PeriodIndex):
        if index.freqstr == "D":
            days = _grid(index.to_timestamp())
            if isinstance(days, Dates) and days.consecutive:
                return TradingPeriods(days.offset)
        step = _step(index.asi8)
        return Periods(int(step), index.freq) if step else None
    if index.dtype.kind == "f":
        if years := _decimal_years(index):
            return years
        span = index[-1] - index[0]
        calendar = Counter(float(span / round(span / np.median(np.diff(index)))))
        slots = calendar.slots(index)
        return calendar if slots is not None and _step(slots) == 1 else None
    step = _step(index.values)
    return Counter(int(step) if index.dtype.kind == "i" else step) if step else None


def _every_month(index: pd.Index) -> Calendar | None:
    """The grid of months, for labels too scattered to show it by their usual step."""
    if isinstance(index, pd.PeriodIndex) and index.freqstr == "M":
        return Periods(1, index.freq)
    if isinstance(index, pd.DatetimeIndex) and index.is_normalized:
        if index.is_month_start.all():
            return _monthly("start", 1, 1)
        if index.is_month_end.all():
            return _monthly("end", 1, 1)
    return None


def evident(index: pd.Index) -> Calendar | None:
    """The calendar of labels that are plainly in order and complete, and so need no checks.

    They are dates with a frequency, or rise by one and are too small to be coded dates.
    """
    if isinstance(index, pd.DatetimeIndex):
        freq = index.freq
        return from_offset(freq, index) if freq is not None and freq.n > 0 else None
    if type(index) is not pd.Index or index.dtype != np.int64 or len(index) < 2:
        return None
    values = index.values
    if values[-1] >= 10**4 or np.count_nonzero(values[1:] - values[:-1] - 1):
        return None
    return Counter(1)


def infer(index: pd.Index) -> Calendar:
    """The calendar of a sorted index without repeats; the plain one if it has none."""
    if calendar := evident(index):
        return calendar
    if index.dtype.kind == "i" and (codes := _closures.codes(index)):
        return codes
    if isinstance(index, pd.RangeIndex):
        return Counter(index.step if len(index) > 1 else 1)
    if len(index) < 2:
        if isinstance(index, pd.PeriodIndex):
            return Periods(index.freq.n, index.freq)
        return Counter(1) if index.dtype.kind == "i" else Calendar()
    grid = _grid(index)
    slots = None if grid is None else grid.slots(index)
    absent = np.inf if slots is None else slots[-1] + 1 - len(index)
    if absent:
        if hours := _closures.hours(index, absent):
            return hours
        if rota := _closures.part_of_year(index, grid or _every_month(index)):
            return rota
    if grid is None or slots is None:
        return Calendar()
    # To invent more rows than were given, the given ones must mostly be neighbours.
    return Calendar() if absent > len(index) and np.mean(np.diff(slots) == 1) < 0.8 else grid


def doubt(labels: pd.Index) -> int:
    """How much a reading of the labels takes for granted: 0 if they fill a calendar."""
    if len(labels) == 1:
        return 0
    labels = labels.sort_values() if labels.is_unique else labels[:0]
    calendar = infer(labels) if len(labels) else Calendar()
    slots = None if type(calendar) is Calendar else calendar.slots(labels)
    if slots is None:
        return IRREGULAR
    absent = int(slots[-1]) + 1 - len(labels)
    closed = int(isinstance(calendar, Cycle))
    if isinstance(calendar, Rota) and isinstance(calendar.unit, int):
        if not _closures.is_year(labels[0] // calendar.unit):
            closed = 3  # any two fields side by side make such a cycle
        elif calendar.counts_whole_years:
            closed = 0
    return closed + (absent > 0) + 2 * (absent > len(labels))
