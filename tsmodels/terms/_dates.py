"""Where a term's date lies among the rows, and which days a row stands for."""

import datetime
import numbers
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import SpecificationError
from tsmodels.data._calendars import stamps
from tsmodels.data._labels import show
from tsmodels.data._timeline import Timeline


def read_date(date: Any, name: str) -> Any:
    """Check a term's date as far as is possible without a series."""
    if isinstance(date, np.datetime64):
        date = str(date)
    elif isinstance(date, np.timedelta64 | datetime.timedelta):
        date = pd.Timedelta(date)  # each type prints in its own way, and the label must not vary
    elif isinstance(date, np.generic):
        date = date.item()
    known = isinstance(date, str | numbers.Real | datetime.date | datetime.timedelta | pd.Period)
    if not known or isinstance(date, bool) or pd.isna(date):
        raise SpecificationError(
            f"{name} must be one label of the series, such as 1899 or '1983-02'; got {date!r}."
        )
    return date


def is_dated(index: pd.Index) -> bool:
    """Whether the labels are dates or periods."""
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


class Span(NamedTuple):
    """The first and last moment of a date, comparable with the labels."""

    first: Any
    last: Any


def span_of(timeline: Timeline, date: Any, what: str) -> Span:
    """'1983' spans a year, and a timestamp a moment."""
    index = timeline.index
    if is_dated(index) and isinstance(date, numbers.Real) and timeline.as_code(date) is None:
        if float(date) < 1000:
            raise SpecificationError(
                f"{what} must be a label like the series' own, such as {show(index[-1])!r}; "
                f"got {date!r}. For a row by its number, use y.index[{date!r}]."
            )
        date = str(date)
    elif type(date) is datetime.date:
        date = date.isoformat()
    return Span(timeline.bound(date, what, False), timeline.bound(date, what, True))


def require_on_calendar(timeline: Timeline, span: Span, what: str, *, inside: bool) -> None:
    """Refuse a date between two labels, and one beyond them if it must be `inside`."""
    index = timeline.index
    if span.last < index[0] or span.first > index[-1]:
        if inside:
            raise SpecificationError(
                f"{what} lies outside the series, which runs from {show(index[0])} to "
                f"{show(index[-1])}, so its effect cannot be estimated. Correct the date, or "
                "leave the term out."
            )
        return
    row = int((index < span.first).sum())
    if index[row] > span.last:
        raise SpecificationError(
            f"{what} is not on the series' calendar. The nearest labels are "
            f"{show(index[row - 1])} and {show(index[row])}: use one of them."
        )


def labels_before(timeline: Timeline, moment: Any, what: str) -> pd.Index:
    """The calendar's labels from `moment` up to, but without, the first row."""
    labels = timeline.past(moment)
    if labels is None:
        raise SpecificationError(
            f"{what} is before these rows, and they have no calendar on which to count the "
            "steps since. Use data that starts by that date."
        )
    return labels


def covered(timeline: Timeline, labels: pd.Index, span: Span, *, ends: bool) -> np.ndarray:
    """Which `labels` lie from the start of `span` on, and up to its end if it `ends`."""
    if labels.dtype.kind != timeline.index.dtype.kind:  # without a calendar, steps are numbered
        last = timeline.index[-1]
        return np.full(len(labels), span.first <= last and (not ends or span.last > last))
    started = labels >= span.first
    return started & (labels <= span.last) if ends else started


class Days(NamedTuple):
    """The first day that each row stands for, and the day after its last."""

    start: np.ndarray
    stop: np.ndarray

    def tally(self, days: np.ndarray) -> np.ndarray:
        """How many of the sorted `days` fall in each row."""
        return np.searchsorted(days, self.stop) - np.searchsorted(days, self.start)


def wall_clock(labels: pd.Index) -> pd.DatetimeIndex:
    """Dates without their zone, or the starts of periods."""
    return labels.start_time if isinstance(labels, pd.PeriodIndex) else labels.tz_localize(None)


def times_of(timeline: Timeline, labels: pd.Index) -> pd.DatetimeIndex:
    """`wall_clock` for labels of the timeline, which a clock change may have moved."""
    return pd.DatetimeIndex(timeline.calendar.clock(stamps(labels)))


def months_per_step(timeline: Timeline) -> int:
    """1 for a monthly series, 3 for a quarterly one and so on; 0 if not whole months."""
    if timeline.calendar.consecutive:
        return 0
    coming = timeline.future(13)
    if coming.dtype.kind == "f":
        months = 12 * float(coming[1] - coming[0])
        return round(months) if abs(months - round(months)) < 0.05 else 0
    if not is_dated(coming):
        return 0
    times = wall_clock(coming).values
    if np.diff(times).min() < np.timedelta64(20, "D"):
        return 0
    return int(np.diff(times.astype("datetime64[M]").astype(np.int64)).min())


def season_by_date(timeline: Timeline, period: float) -> Callable[[pd.Index], np.ndarray] | None:
    """Gives each label's season from 0, if `period` steps make a year, a week or a day."""
    if not is_dated(timeline.index) or period % 1:
        return None
    if months := months_per_step(timeline):
        if months * period != 12 or timeline.calendar.season != period:
            return None
        return lambda labels: (labels.month.to_numpy() - 1) // months

    def since(labels: pd.Index, weekly: bool) -> np.ndarray:
        """The time on the clock since midnight, or since the start of Monday."""
        clock = times_of(timeline, labels)
        days = np.timedelta64(1, "D") * clock.day_of_week.to_numpy()
        return (clock - clock.normalize()).to_numpy() + (days if weekly else 0 * days)

    size = int(period)
    coming = timeline.future(6 * size + 30)
    for weekly in (False, True) if is_dated(coming) else ():
        times = since(coming, weekly)
        slots = np.unique(times)
        # A holiday or a clock change upsets the repetition for a while.
        if len(slots) == size and np.mean(times[size:] == times[:-size]) > 0.5:
            break
    else:
        return None
    return lambda labels: np.minimum(np.searchsorted(slots, since(labels, weekly)), size - 1)


def days_of(timeline: Timeline, labels: pd.Index, what: str) -> Days:
    """The month, quarter, week or day that each of `labels` stands for."""
    months = months_per_step(timeline)
    if labels.dtype.kind == "f" and months:
        first = np.round(12 * (labels.values - 1970)).astype(np.int64).astype("datetime64[M]")
        return Days(first.astype("datetime64[D]"), (first + months).astype("datetime64[D]"))
    if not is_dated(labels):
        raise SpecificationError(
            f"{what} is computed from dates, and these rows are only numbered. Give the series "
            "a DatetimeIndex or PeriodIndex with a regular calendar."
        )
    clock = wall_clock(labels)
    days = clock.values.astype("datetime64[D]")
    if isinstance(labels, pd.PeriodIndex):
        return Days(days, labels.end_time.values.astype("datetime64[D]") + 1)
    if months:
        month = days.astype("datetime64[M]")
        # A label opens its quarter, closes it, or lies within a quarter of the calendar.
        within = month.astype(np.int64) % months
        first = month - np.select([clock.day <= 7, clock.day >= 22], [0, months - 1], within)
        return Days(first.astype("datetime64[D]"), (first + months).astype("datetime64[D]"))
    length = 1
    if not timeline.calendar.consecutive:
        coming = wall_clock(timeline.future(8)).values.astype("datetime64[D]")
        length = max(int(np.diff(coming).astype(np.int64).min()), 1)
    if length % 7 == 0:  # pandas labels a week by its last day, and ISO by its Monday
        days = np.where(clock.day_of_week == 0, days, days - (length - 1))
    return Days(days, days + length)
