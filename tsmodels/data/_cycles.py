"""Calendars with slots that never open: nights, lunch breaks, weekends, winter months.

A closed slot is not data. The season counts the open ones, and forecasts go to the next.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries.frequencies import to_offset

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels.data._calendars import KINDS, Calendar, Dates, Years, stamps, utc_times, wall_times

#: Times of day are counted in microseconds.
DAY = 86_400 * 10**6
#: What a cycle holds in step. Under ``"rows"`` nothing: holidays are passed over, and a stray
#: label has a row. ``"slots"`` refuses strays, and ``"time"`` also has a row for each holiday.
PHASES = ("rows", "slots", "time")


def microseconds(times: np.ndarray) -> np.ndarray:
    """Datetimes as integers."""
    return times.astype("datetime64[us]").astype(np.int64)


def weekday(days: np.ndarray) -> np.ndarray:
    """Monday is 0, for days counted from 1970."""
    return (days + 3) % 7


def has_week_53(years: np.ndarray) -> np.ndarray:
    """Whether each ISO year is a long one, which starts or ends on a Thursday."""
    edges = (years[:, None] - 1970 + [0, 1]).astype("datetime64[Y]").astype("datetime64[D]")
    return (weekday(edges.astype(np.int64) - [0, 1]) == 3).any(axis=1)


class Cycle(Calendar):
    """What the calendars with closed slots share. See `PHASES`."""

    phase: str

    def _through(self, index: pd.Index) -> tuple[pd.Index, np.ndarray] | None:
        """Every row from the first label to the last, and which of them the labels are."""
        raise NotImplementedError

    def _holding(self, phase: str) -> Calendar:
        if PHASES.index(phase) <= PHASES.index(self.phase):
            return self
        return replace(self, phase=phase)  # type: ignore[type-var]

    def slots(self, index: pd.Index) -> np.ndarray | None:
        if self.phase != "rows" and self.strays(index).any():
            return None
        found = self._through(index)
        return None if found is None else found[1]

    def filled(self, index: pd.Index, slots: np.ndarray) -> pd.Index:
        found = self._through(index)
        assert found is not None
        return found[0]


@dataclass(frozen=True)
class Hours(Cycle):
    """Opening hours, by the wall clock. A session without any row is a holiday.

    A session lasts a day from the time of day `start`. `times` has the open slots of each
    weekday's session, counted from its start, and `holidays` the days known to be closed.
    Labels in UTC may follow the clock of another `zone`.
    """

    times: tuple[tuple[int, ...], ...]
    start: int = 0
    holidays: tuple[int, ...] = ()
    zone: str | None = None
    phase: str = "rows"

    @property
    def consecutive(self) -> bool:  # type: ignore[override]
        return self.phase != "time"

    @property
    def skips(self) -> bool:  # type: ignore[override]
        return self.phase != "rows"

    @property
    def season(self) -> int:
        days = {day for day in self.times if day}
        count = len(days.pop()) if len(days) == 1 else self._per_week
        return count if count <= _checks.MAX_SEASON else 1

    @property
    def _per_week(self) -> int:
        return sum(map(len, self.times))

    def with_season(self, period: float) -> Calendar:
        if period % self._per_week == 0:
            return self._holding("time")
        if self.season > 1 and period % self.season == 0:
            return self._holding("slots")
        # A season of 24 on hourly opening hours can only mean the whole clock.
        step = int(np.gcd.reduce(np.diff(self._week(), append=self._week()[0] + 7 * DAY)))
        if period * step in (DAY, 7 * DAY):
            return Dates(to_offset(pd.Timedelta(microseconds=step)), "wall")
        return self

    def with_holidays(self, index: pd.Index) -> Calendar:
        days = np.unique(self._clock(index) // DAY)
        absent = [
            d for d in np.setdiff1d(np.arange(days[0], days[-1]), days) if self.times[weekday(d)]
        ]
        return replace(self, holidays=tuple(sorted({*self.holidays, *map(int, absent)})))

    def strict(self) -> Calendar:
        return self._holding("time")

    def relaxed(self) -> Calendar:
        return self if self.phase == "rows" else replace(self, phase="rows")

    def _week(self) -> np.ndarray:
        """The open slots, counted from the start of Monday's session."""
        return np.concatenate(
            [np.array(day, dtype=np.int64) + k * DAY for k, day in enumerate(self.times)]
        )

    def _local(self, index: pd.Index) -> pd.DatetimeIndex:
        dates = stamps(index)
        return dates if self.zone is None or dates.tz is None else dates.tz_convert(self.zone)

    def _clock(self, index: pd.Index) -> np.ndarray:
        return microseconds(wall_times(self._local(index))) - self.start

    def strays(self, index: pd.Index) -> np.ndarray:
        strays = ~np.isin((self._clock(index) + 3 * DAY) % (7 * DAY), self._week())
        if strays.any() and self.phase != "rows" and getattr(index, "tz", None) is not None:
            strays &= ~index.isin(self._labels(np.unique(self._clock(index) // DAY), index))
        if getattr(index, "tz", None) is not None:
            strays |= (
                self._local(index).tz_localize(None).duplicated()
            )  # the hour that autumn repeats
        return strays

    def is_open(self, index: pd.Index) -> np.ndarray:
        return ~(self.relaxed().strays(index) | np.isin(self._clock(index) // DAY, self.holidays))

    def _labels(self, days: np.ndarray, like: pd.Index) -> pd.Index:
        """The open slots of these sessions, as the same kind of index as `like`."""
        sizes = np.array([len(day) for day in self.times])
        counts = sizes[weekday(days)]
        if counts.sum() > _checks.MAX_CELLS:
            raise DataError("The dates span too many slots. Look for a mistyped date.")
        firsts = (np.cumsum(sizes) - sizes)[weekday(days)] - (np.cumsum(counts) - counts)
        times = (self._week() % DAY)[np.repeat(firsts, counts) + np.arange(counts.sum())]
        clock = np.repeat(days * DAY + self.start, counts) + times
        wall = pd.DatetimeIndex(clock.astype("datetime64[us]"), name=like.name)
        if isinstance(like, pd.PeriodIndex):
            return wall.to_period(like.freq)
        wall = wall.as_unit(like.unit)
        if like.tz is None:
            return wall
        summer = np.ones(len(wall), dtype=bool)
        labels = wall.tz_localize(self.zone or like.tz, ambiguous=summer, nonexistent="NaT")
        labels = labels.tz_convert(like.tz)
        if self.phase == "rows" or not labels.hasnans:
            return labels.dropna()
        # A slot in the hour that spring skips holds its place, just after the slot before.
        rows = np.arange(len(labels))
        before = np.maximum.accumulate(np.where(labels.isna(), 0, rows))
        tick = "us" if like.unit == "ns" else like.unit
        return (labels[before] + (rows - before).astype(f"timedelta64[{tick}]")).dropna()

    def _through(self, index: pd.Index) -> tuple[pd.Index, np.ndarray]:
        days = np.unique(self._clock(index) // DAY)
        if self.phase == "time":
            days = np.arange(days[0], days[-1] + 1)
        rows = self._labels(days, index)
        rows = rows[(rows > index[0]) & (rows < index[-1])].append(index).unique().sort_values()
        return rows, np.searchsorted(utc_times(stamps(rows)), utc_times(stamps(index)))

    def after(self, index: pd.Index, count: int) -> pd.Index:
        first = int(self._clock(index[-1:])[0] // DAY)
        closed = [day for day in self.holidays if day > first and self.phase != "time"]
        weeks = count // self._per_week + 3 + len(closed)
        days = np.setdiff1d(np.arange(first, first + 7 * weeks), closed)
        labels = self._labels(days, index)
        return labels[labels > index[-1]][:count]

    def before(self, index: pd.Index, moment: Any) -> pd.Index:
        first, last = self._clock(index[:1].insert(0, moment)) // DAY
        closed = self.holidays if self.phase != "time" else ()
        labels = self._labels(np.setdiff1d(np.arange(first, last + 1), closed).astype(int), index)
        return labels[(labels >= moment) & (labels < index[0])]


def parts_of_year(index: pd.Index, unit: str | int, grid: Calendar) -> np.ndarray:
    """Each label's place in its year: by month, week or day, or as a code's last digits."""
    if isinstance(unit, int):
        return np.asarray(index) % unit
    if isinstance(grid, Years):
        return grid.numbers(index) % grid.season
    dates = stamps(index)
    if unit == "week":
        return np.minimum(dates.isocalendar()["week"].to_numpy(dtype=int), 52)
    if unit == "month":
        return np.asarray(dates.month)
    day = np.asarray(100 * dates.month + dates.day)
    return np.where(day == 229, 228, day)


@dataclass(frozen=True)
class Rota(Cycle):
    """The labels of `grid` whose part of the year is among `parts`, such as May to November.

    With a `unit` of 10, 100 or 1000 the labels are integer codes, such as 20244 or 202452,
    and the closed slots are the numbers that are no code. The phase ``"time"`` has a row for
    each closed slot.
    """

    grid: Calendar
    unit: str | int
    parts: tuple[int, ...]
    phase: str = "rows"
    consecutive = False

    @property
    def skips(self) -> bool:  # type: ignore[override]
        return self.phase == "time"

    @property
    def _weekly(self) -> bool:
        return self.unit == 100 and self.parts in (tuple(range(1, 53)), tuple(range(1, 54)))

    @property
    def counts_whole_years(self) -> bool:
        """Whether the labels are codes of halves, quarters, weeks or the like."""
        count = len(self.parts)
        from_one = self.parts == tuple(range(1, count + 1))
        return isinstance(self.unit, int) and from_one and (count in (2, 4) or 12 <= count <= 53)

    @property
    def season(self) -> int:
        if self.unit == "day":
            return self.grid.season
        if self.unit == "month" and self.grid.season == 52:
            return round(len(self.parts) * 52 / 12)
        return 52 if self._weekly else len(self.parts)

    def with_season(self, period: float) -> Calendar:
        if isinstance(self.unit, int):
            return self
        if period % self.season == 0 and self.unit != "day":
            return self._holding("slots")
        if self.grid.season > 1 and period % self.grid.season == 0:
            return self._holding("time")
        return self

    def strict(self) -> Calendar:
        return self._holding("slots")

    def relaxed(self) -> Calendar:
        return replace(self, phase="rows") if self.phase == "time" else self

    def is_open(self, index: pd.Index) -> np.ndarray:
        parts = parts_of_year(index, self.unit, self.grid)
        is_open = np.isin(parts, self.parts)
        if self._weekly:
            is_open &= (parts != 53) | has_week_53(np.asarray(index) // 100)
        return is_open

    def strays(self, index: pd.Index) -> np.ndarray:
        if self.phase == "time":
            return super().strays(index)
        strays = ~self.is_open(index)
        if self._weekly:  # other numberings than ISO's have these in other years
            strays &= ~np.isin(np.asarray(index) % 100, (0, 53))
        return strays

    def coded(self, dates: pd.DatetimeIndex) -> pd.Index | None:
        """The code of each date's week or quarter, if the labels are such codes."""
        if self._weekly:
            iso = dates.isocalendar()
            return pd.Index((100 * iso["year"] + iso["week"]).to_numpy(dtype=np.int64))
        if isinstance(self.unit, int) and self.parts == (1, 2, 3, 4):
            return pd.Index(self.unit * dates.year.astype(np.int64) + dates.quarter)
        return None

    def _through(self, index: pd.Index) -> tuple[pd.Index, np.ndarray] | None:
        slots = self.grid.slots(index)
        if slots is None or not np.diff(slots).all():
            return None
        if slots[-1] > _checks.MAX_CELLS:
            raise DataError("The labels span too many slots. Look for a mistyped one.")
        rows = self.grid.filled(index, slots)
        kept = self.is_open(rows) | (self.phase == "time")
        kept[slots] = True
        return rows[kept], np.cumsum(kept)[slots] - 1

    def after(self, index: pd.Index, count: int) -> pd.Index:
        if self.phase == "time":
            return self.grid.after(index, count)
        return next_open(self.grid, self, index, count, only=True)

    def before(self, index: pd.Index, moment: Any) -> pd.Index | None:
        labels = self.grid.before(index, moment)
        return labels if labels is None or self.phase == "time" else labels[self.is_open(labels)]


def next_open(
    grid: Calendar, cycle: Calendar, index: pd.Index, count: int, *, only: bool
) -> pd.Index:
    """The labels of `grid` up to the `count`-th that is open on `cycle`, or `only` those."""
    size = count
    while True:
        labels = grid.after(index, size)
        rows = np.flatnonzero(cycle.is_open(labels))[:count]
        if len(rows) == count:
            return labels[rows] if only else labels[: rows.max(initial=-1) + 1]
        most = min(2_000 * (count + 1), _checks.MAX_CELLS)
        size = _checks.integer(2 * size + 8, "The horizon with its closed slots", 1, most)


KINDS.update({"hours": Hours, "rota": Rota})
