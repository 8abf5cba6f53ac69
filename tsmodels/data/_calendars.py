"""Calendars: rules that number a series' labels, and continue them."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries import offsets

DAY = pd.Timedelta(days=1)
#: The values of `Dates.match`.
MATCHES = ("elapsed", "wall", "month", "week", "trading", "weekdays")
_SHORT_HORIZON = 1_000
_CHANGES_APART = np.timedelta64(100, "D")
_PER_YEAR = {"M": 12, "Q": 4, "W": 52, "SM": 24, "WOM": 12, "LWOM": 12}


def localise(wall: pd.DatetimeIndex, zone: Any) -> pd.DatetimeIndex:
    """Put wall-clock times in a zone, through the hours that a clock change upsets."""
    if zone is None:
        return wall
    summer = np.ones(len(wall), dtype=bool)
    return wall.tz_localize(zone, ambiguous=summer, nonexistent="shift_forward")


def month_numbers(index: pd.DatetimeIndex) -> np.ndarray:
    """Months since 1970, by the wall clock."""
    return wall_times(index).astype("datetime64[M]").astype(np.int64)


def wall_times(index: pd.DatetimeIndex) -> np.ndarray:
    """The labels as the local clock shows them."""
    return (index if index.tz is None else index.tz_localize(None)).values


def meant_times(index: pd.DatetimeIndex, step: pd.Timedelta = DAY) -> np.ndarray:
    """`wall_times` of labels on a grid of this `step`, undoing what `localise` moved.

    Where summer time starts at midnight, as in Chile, that day's label is 01:00.
    """
    wall = wall_times(index)
    if index.tz is None:
        return wall
    for anchor in (*wall[:1].astype("datetime64[D]"), *wall[:2]):
        late = ((wall - anchor) % step.to_timedelta64()).astype(f"timedelta64[{index.unit}]")
        moved, meant = np.flatnonzero(late), wall - late
        if not len(moved):
            break
        is_rare = len(moved) <= 1 + np.ptp(wall) / _CHANGES_APART  # localising is slow
        if is_rare and (localise(pd.DatetimeIndex(meant[moved]), index.tz) == index[moved]).all():
            return meant
    return wall


def utc_times(index: pd.DatetimeIndex) -> np.ndarray:
    """The labels in absolute time."""
    return (index if index.tz is None else index.tz_convert(None)).values


def stamps(index: pd.Index) -> pd.DatetimeIndex:
    """Dates as they are, and periods as their first moments."""
    return index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index


def _days(index: pd.Index) -> np.ndarray:
    return wall_times(stamps(index)).astype("datetime64[D]")


def _whole(distances: np.ndarray, step: Any) -> np.ndarray | None:
    slots, rest = np.divmod(distances - distances[0], step)
    return None if rest.astype(bool).any() else slots.astype(np.int64)


def working_days(offset: offsets.BaseOffset) -> np.busdaycalendar:
    """The weekdays and holidays of a business offset."""
    return getattr(offset, "calendar", None) or np.busdaycalendar()


def _season_of(offset: offsets.BaseOffset, step: int = 1) -> int:
    """The number of steps in the year, week, day or hour that they subdivide."""
    step *= offset.n
    if type(offset) is pd.DateOffset:
        months = offset.kwds.get("months", 0) + 12 * offset.kwds.get("years", 0)
        cycle, step = (12, step * months) if months else (1, 1)
    elif isinstance(offset, offsets.BusinessHour):
        cycle = 1
    elif isinstance(offset, offsets.BusinessDay):
        cycle = int(working_days(offset).weekmask.sum())
    elif isinstance(offset, offsets.Day):
        cycle = 364 if step % 7 == 0 else 7
    elif isinstance(offset, offsets.Tick):
        step *= offset.nanos // offset.n
        seconds = 604_800 if step == DAY.value else 86_400 if step >= 3e11 else 3_600
        cycle = 10**9 * (seconds if step >= 6e10 else 60)
    elif isinstance(offset, offsets.Easter):  # the one offset without a code
        cycle = 1
    else:
        code = offset.rule_code.split("-")[0].lstrip("CB")
        cycle = _PER_YEAR.get(code) or _PER_YEAR.get(code[:-1], 1)
    return cycle // step if cycle % step == 0 and cycle // step <= 364 else 1


class Calendar:
    """Labels with no pattern. They are consecutive, and continue as step numbers."""

    #: Whether a day without a row is passed over, rather than being a gap.
    consecutive = True
    #: How far a rounded label may lie from the one that it stands for.
    tolerance = 0.0
    #: Whether some of the coming labels are closed, and have a row only to keep a phase.
    skips = False

    @property
    def season(self) -> int:
        """The number of observations in the natural cycle; 1 if there is none."""
        return 1

    def slots(self, index: pd.Index) -> np.ndarray | None:
        """Each sorted label's position after the first, or None if one does not fit."""
        return np.arange(len(index))

    def after(self, index: pd.Index, count: int) -> pd.Index:
        """The `count` labels that follow the last of `index`."""
        first = len(index)
        if index.dtype.kind == "i":  # step numbers must not be mistaken for labels
            first = int(index[-1]) + 1
        return pd.RangeIndex(first, first + count)

    def before(self, index: pd.Index, moment: Any) -> pd.Index | None:
        """The labels from `moment` up to the first of `index`, or None if they are unknown."""
        return None

    def filled(self, index: pd.Index, slots: np.ndarray) -> pd.Index:
        """The sorted labels in their `slots`, with the calendar's own in between."""
        grid = self.after(index[:1], int(slots[-1]))
        picks = np.arange(len(index) - 1, len(index) + len(grid))
        picks[slots] = np.arange(len(index))
        return index.append(grid)[picks].rename(index.name)

    def clock(self, index: pd.DatetimeIndex) -> np.ndarray:
        """The local times that dates stand for."""
        return wall_times(index)

    def is_open(self, index: pd.Index) -> np.ndarray:
        """Which labels are neither closed nor known to be holidays."""
        return np.ones(len(index), dtype=bool)

    def strays(self, index: pd.Index) -> np.ndarray:
        """Which labels lie outside the cycle, as a special Saturday session does."""
        return np.zeros(len(index), dtype=bool)

    def with_season(self, period: float) -> "Calendar":
        """The calendar on which a season of `period` keeps its phase."""
        return self

    def with_holidays(self, index: pd.Index) -> "Calendar":
        """The calendar that knows the days which these sorted labels pass over to be holidays."""
        return self

    def strict(self) -> "Calendar":
        """The calendar on which holidays are gaps, and no label may stray."""
        return self

    def relaxed(self) -> "Calendar":
        """The calendar on which holidays are passed over, and labels may stray."""
        return self


@dataclass(frozen=True)
class Counter(Calendar):
    """Numbers, or elapsed times, a fixed step apart."""

    step: Any
    consecutive = False

    @property
    def tolerance(self) -> float:  # type: ignore[override]
        return 0.1 * self.step if isinstance(self.step, float) else 0.0

    def slots(self, index: pd.Index) -> np.ndarray | None:
        if index.dtype.kind != "f":
            return _whole(index.values, self.step)
        exact = (index.values - index[0]) / self.step
        slots = np.round(exact)
        return slots.astype(np.int64) if np.abs(exact - slots).max() < 0.1 else None

    def after(self, index: pd.Index, count: int) -> pd.Index:
        if index.dtype.kind == "i":
            first = int(index[-1]) + self.step
            stop = first + count * self.step
            return pd.RangeIndex(first, stop, self.step, name=index.name)
        steps = self.step * np.arange(1, count + 1)
        return pd.Index(index.values[-1] + steps, name=index.name)

    def before(self, index: pd.Index, moment: Any) -> pd.Index:
        count = int((index[0] - moment) // self.step)
        return pd.Index(index.values[0] - self.step * np.arange(count, 0, -1))


@dataclass(frozen=True)
class Years(Calendar):
    """Decimal years, perhaps rounded: `per_year` steps, each `shift` of a step late."""

    per_year: float
    shift: float
    consecutive = False

    @property
    def season(self) -> int:
        return 7 if self.per_year > 364 else round(self.per_year)

    @property
    def tolerance(self) -> float:  # type: ignore[override]
        return 0.4 / self.per_year

    def numbers(self, index: pd.Index) -> np.ndarray:
        """The steps since the year 0."""
        return np.round(index.values * self.per_year - self.shift).astype(np.int64)

    def slots(self, index: pd.Index) -> np.ndarray | None:
        numbers = self.numbers(index)
        errors = np.abs(index.values - (numbers + self.shift) / self.per_year)
        return numbers - numbers[0] if errors.max() < self.tolerance else None

    def after(self, index: pd.Index, count: int) -> pd.Index:
        numbers = self.numbers(index[-1:]) + np.arange(1, count + 1)
        return pd.Index((numbers + self.shift) / self.per_year, name=index.name)

    def before(self, index: pd.Index, moment: Any) -> pd.Index:
        first = np.ceil(moment * self.per_year - self.shift)
        return pd.Index((np.arange(first, self.numbers(index[:1])[0]) + self.shift) / self.per_year)


@dataclass(frozen=True)
class Periods(Calendar):
    """Every `step`-th period of a PeriodIndex."""

    step: int
    freq: offsets.BaseOffset
    consecutive = False

    @property
    def season(self) -> int:
        return _season_of(self.freq.base, self.step)

    def slots(self, index: pd.Index) -> np.ndarray | None:
        return _whole(index.asi8, self.step)

    def after(self, index: pd.Index, count: int) -> pd.Index:
        ordinals = index.asi8[-1] + self.step * np.arange(1, count + 1)
        return pd.PeriodIndex.from_ordinals(ordinals, freq=self.freq, name=index.name)

    def before(self, index: pd.Index, moment: Any) -> pd.Index:
        ordinals = np.arange(index.asi8[0] - self.step, moment.ordinal - 1, -self.step)
        return pd.PeriodIndex.from_ordinals(ordinals[::-1], freq=self.freq)


@dataclass(frozen=True)
class Dates(Calendar):
    """Dates that follow a pandas offset.

    `match` says how a label finds its slot: ``"elapsed"`` and ``"wall"`` need it to
    lie on the grid, in absolute or local time; ``"month"`` and ``"week"`` take any day
    of its month or week; ``"trading"`` days are consecutive whatever lies between; and
    ``"weekdays"`` are trading days whose holidays are gaps.
    """

    offset: offsets.BaseOffset
    match: str

    @property
    def consecutive(self) -> bool:  # type: ignore[override]
        return self.match == "trading"

    @property
    def season(self) -> int:
        return _season_of(self.offset)

    @property
    def skips(self) -> bool:  # type: ignore[override]
        return self.match == "weekdays" and len(working_days(self.offset).holidays) > 0

    def clock(self, index: pd.DatetimeIndex) -> np.ndarray:
        if self.match == "elapsed" or index.tz is None:
            return wall_times(index)
        step = self.offset.nanos if isinstance(self.offset, offsets.Tick) else 0
        return meant_times(index, pd.Timedelta(math.gcd(step, DAY.value)))

    def is_open(self, index: pd.Index) -> np.ndarray:
        if self.match not in ("trading", "weekdays"):
            return super().is_open(index)
        return np.is_busday(_days(index), busdaycal=working_days(self.offset))

    def strays(self, index: pd.Index) -> np.ndarray:
        if self.match not in ("trading", "weekdays"):
            return super().strays(index)
        return ~np.is_busday(_days(index), weekmask=working_days(self.offset).weekmask)

    def with_season(self, period: float) -> Calendar:
        return self.strict() if self.match == "trading" and period % self.season == 0 else self

    def with_holidays(self, index: pd.Index) -> Calendar:
        days, known = _days(index), working_days(self.offset)
        absent = np.setdiff1d(np.arange(days[0], days[-1]), days)
        absent = absent[np.is_busday(absent, busdaycal=known)]
        if not len(absent):
            return self
        return replace(self, offset=self._week(np.union1d(known.holidays, absent)))

    def strict(self) -> Calendar:
        return replace(self, match="weekdays") if self.match == "trading" else self

    def relaxed(self) -> Calendar:
        return replace(self, match="trading") if self.match == "weekdays" else self

    def _week(self, holidays: Iterable[np.datetime64] = ()) -> offsets.CDay:
        week = "".join(str(int(day)) for day in working_days(self.offset).weekmask)
        return offsets.CDay(weekmask=week, holidays=list(holidays))

    def _every_weekday(self) -> "Dates":
        return replace(self, offset=self._week())

    def _months(self) -> int:
        per_step = {"Q": 3, "Y": 12}.get(type(self.offset).__name__.lstrip("B")[0], 1)
        return int(self.offset.n * self.offset.kwds.get("months", per_step))

    def _on_grid(self, label: pd.Timestamp) -> pd.Timestamp:
        """The grid's own date for a wall-clock label that a holiday may have moved."""
        if self.match == "week":
            return self.offset.rollforward(label - 3 * DAY)
        if self.match == "month" and type(self.offset) is not pd.DateOffset:
            return self.offset.rollforward(label.replace(day=1))
        return label

    def slots(self, index: pd.Index) -> np.ndarray | None:
        if self.match == "trading":
            return np.arange(len(index))
        if self.match == "weekdays":
            days, week = _days(index), working_days(self.offset).weekmask
            return None if self.strays(index).any() else np.busday_count(days[0], days, week)
        if self.match == "month":
            return _whole(month_numbers(index), self._months())
        times = utc_times(index) if self.match == "elapsed" else self.clock(index)
        if self.match == "week":
            days = times.astype("datetime64[D]").astype(np.int64)
            return _whole((days - self.offset.weekday + 6) // 7, self.offset.n)
        if isinstance(self.offset, offsets.Tick | offsets.Day):
            return _whole(times, pd.Timedelta(self.offset.nanos).to_timedelta64())
        grid = pd.date_range(times[0], times[-1], freq=self.offset)
        slots = grid.get_indexer(pd.DatetimeIndex(times))
        return slots if slots.min() >= 0 else None

    def after(self, index: pd.Index, count: int) -> pd.Index:
        if self.skips:
            return self._every_weekday().after(index, count)
        is_local = index.tz is not None and self.match != "elapsed"
        times = self.clock(index[-2:]) if is_local else utc_times(index)
        key = (times[-1], index.dtype, index.name, count)
        if count > _SHORT_HORIZON or getattr(self.offset, "weekmask", None) is not None:
            return self.following(*key)  # a custom week may not be hashable
        return _recent(self, *key).view()

    def following(self, time: np.datetime64, dtype: Any, name: Any, count: int) -> pd.Index:
        """The `count` labels after `time`, as an index of this type and name.

        `time` is in UTC if steps are of elapsed time, and otherwise local.
        """
        zone, last = getattr(dtype, "tz", None), pd.Timestamp(time)
        unit, wall = last.unit, self.match != "elapsed"
        if zone is not None and not wall:
            last = last.tz_localize("UTC").tz_convert(zone)
        first = self._on_grid(last) + self.offset
        options = {"periods": count, "freq": self.offset, "name": name}
        try:
            future = pd.date_range(first, unit=unit, **options)
        except (pd.errors.OutOfBoundsDatetime, OverflowError):  # nanoseconds end in 2262
            future = pd.date_range(first.as_unit("us"), unit="us", **options)
        return localise(future, zone) if wall else future

    def before(self, index: pd.Index, moment: Any) -> pd.Index:
        if self.skips:
            return self._every_weekday().before(index, moment)
        ends = index[:1].insert(0, moment)
        if self.match == "elapsed":
            return pd.date_range(ends[1], ends[0], freq=-self.offset)[:0:-1]
        first, last = ends[0].tz_localize(None), pd.Timestamp(self.clock(index[:2])[0])
        dates = pd.date_range(self._on_grid(last), first, freq=-self.offset)[:0:-1]
        return localise(dates, index.tz)


# The series of a panel, and the models of a search, ask for the same few labels again and again.
_recent = functools.lru_cache(maxsize=32)(Dates.following)


@dataclass(frozen=True)
class TradingPeriods(Dates):
    """Daily periods that skip weekends and holidays."""

    match: str = "trading"

    def after(self, index: pd.Index, count: int) -> pd.Index:
        return Dates(self.offset, self.match).after(stamps(index[-1:]), count).to_period("D")

    def before(self, index: pd.Index, moment: Any) -> pd.Index:
        days = Dates(self.offset, self.match).before(stamps(index[:1]), moment.start_time)
        return days.to_period("D")


#: Each calendar's name in a saved file, which holds its fields in order. The cycles add theirs.
KINDS: dict[str, type[Calendar]] = {
    "steps": Calendar,
    "counter": Counter,
    "years": Years,
    "periods": Periods,
    "trading periods": TradingPeriods,
    "dates": Dates,
}
