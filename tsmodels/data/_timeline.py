"""A series' labels on its calendar: one label per row, in order, with none absent."""

import numbers
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, DataWarning, SpecificationError, warn
from tsmodels.data import _detection, _labels
from tsmodels.data._calendars import Calendar, Dates, utc_times
from tsmodels.data._labels import show

_LONGEST_HOLIDAY = pd.Timedelta(days=21)


class Horizon(NamedTuple):
    """The label of every future step, and which of the steps were asked for."""

    index: pd.Index
    wanted: np.ndarray | slice


def sort_labels(labels: pd.Index, role: str) -> tuple[pd.Index, np.ndarray | slice]:
    """Labels in time order and the rows that they came from. Repeats are an error."""
    order: np.ndarray | slice = slice(None)
    if isinstance(labels, pd.DatetimeIndex) and labels.freq and labels.freq.n > 0:
        return labels, order
    if not labels.is_monotonic_increasing:
        order = labels.argsort()
        labels = labels[order]
    if not labels.is_unique:
        raise DataError(
            f"The label {show(labels[labels.duplicated()][0])} appears more than once "
            f"in {role}. Drop or combine the repeats, as with groupby(level=0).mean(); "
            "if a clock change caused them, use tz_localize."
        )
    return labels, order


def _check_not_swapped(labels: pd.Index) -> None:
    """Pandas reads 01.02.2020 as 2 January, so monthly data lands on twelve days a year."""
    if isinstance(labels, pd.DatetimeIndex) and len(labels) > 3 and labels.day.max() <= 12:
        text = labels.strftime("%Y-%d-%m %H:%M:%S")
        if _detection.is_regular(pd.to_datetime(text, format="%Y-%m-%d %H:%M:%S")):
            raise DataError(
                f"The dates, such as {show(labels[1])}, are regular only with day and "
                "month swapped, so they were probably misread. Parse them again with "
                "dayfirst=True (or False); if they are right, pass freq=."
            )


class Timeline:
    """Sorted labels, and the calendar that continues them."""

    def __init__(self, index: pd.Index, calendar: Calendar) -> None:
        self.index, self.calendar = index, calendar

    def __len__(self) -> int:
        return len(self.index)

    def __getitem__(self, rows: slice) -> "Timeline":
        return Timeline(self.index[rows], self.calendar)

    @classmethod
    def infer(cls, labels: pd.Index, freq: Any) -> tuple["Timeline", np.ndarray | None]:
        """Like `fill`, on the calendar `freq` or the one that the labels follow."""
        if freq is not None:
            return cls.fill(labels, _detection.from_offset(freq, labels))
        calendar = _detection.infer(labels)
        if isinstance(labels, pd.RangeIndex) or (
            isinstance(labels, pd.DatetimeIndex) and labels.freq is not None
        ):
            return cls(labels, calendar), None
        if type(calendar) is Calendar:
            _check_not_swapped(labels)
            if len(labels) > 2:
                warn(
                    "The labels follow no regular calendar, so the rows are treated as "
                    "consecutive observations and forecasts get step numbers. Pass "
                    "freq=, resample the series, or give future labels as steps.",
                    DataWarning,
                )
        elif isinstance(calendar, Dates) and calendar.consecutive:
            pauses = np.diff(utc_times(labels))
            if pauses.max() > _LONGEST_HOLIDAY:
                warn(
                    f"The trading days pause after {show(labels[pauses.argmax()])} for "
                    "longer than a holiday, and are joined across the pause. To treat "
                    "it as missing values, use asfreq('B').",
                    DataWarning,
                )
        return cls.fill(labels, calendar)

    @classmethod
    def fill(cls, labels: pd.Index, calendar: Calendar) -> tuple["Timeline", np.ndarray | None]:
        """The timeline through `labels`, and their rows in it if any are absent."""
        slots = cls._slots(labels, calendar)
        absent = int(slots[-1]) + 1 - len(labels)
        if not absent:
            return cls(labels, calendar), None
        if absent > max(_detection.MAX_STRETCH * len(labels), 10_000):
            raise DataError(
                f"The calendar has {absent:,} dates without a row among {len(labels):,} "
                "with one. Check freq=, and look for a mistyped date."
            )
        index = cls._merge(labels, slots, calendar)
        if getattr(calendar, "match", None) == "weekdays":
            return cls(index, calendar), slots
        first = index[slots[np.argmax(np.diff(slots) > 1)] + 1]
        warn(
            f"The series has no row for {absent} of its dates, the first being "
            f"{show(first)}; they are treated as missing values. Add them as NaN to "
            "silence this.",
            DataWarning,
        )
        return cls(index, calendar), slots

    @staticmethod
    def _slots(labels: pd.Index, calendar: Calendar) -> np.ndarray:
        def fits(count: int) -> np.ndarray | None:
            slots = calendar.slots(labels[:count])
            return slots if slots is not None and np.diff(slots).all() else None

        slots = fits(len(labels))
        if slots is None:
            good, bad = 0, len(labels)
            while bad - good > 1:
                middle = (good + bad) // 2
                good, bad = (good, middle) if fits(middle) is None else (middle, bad)
            raise DataError(
                f"The label {show(labels[good])} does not fit the series' calendar "
                f"({calendar}). Correct the label, or pass the right freq=."
            )
        return slots

    @staticmethod
    def _merge(labels: pd.Index, slots: np.ndarray, calendar: Calendar) -> pd.Index:
        """The calendar's labels from the first of `labels`, which keep their slots."""
        grid = calendar.after(labels[:1], int(slots[-1]))
        picks = np.arange(len(labels) - 1, len(labels) + len(grid))
        picks[slots] = np.arange(len(labels))
        return labels.append(grid)[picks].rename(labels.name)

    def steps_to(self, other: "Timeline") -> int | None:
        """How many steps after this timeline's first row that of `other` lies.

        None if they share no calendar, or if the steps between them are unknown.
        """
        try:
            first = _labels.conform(other.index[:1], self.index, "The other series")
        except DataError:
            return None
        if first[0] < self.index[0]:
            known = other.index[other.index <= self.index[0]] if self._is_like(other) else first
            joined, sign = known.append(self.index[:1]).unique(), -1
        else:
            joined, sign = self.index[self.index < first[0]].append(first), 1
        if type(self.calendar) is Calendar and not (joined[-1] in self.index and sign > 0):
            return None
        slots = self.calendar.slots(joined)
        return None if slots is None else sign * int(slots[-1])

    def _is_like(self, other: "Timeline") -> bool:
        return bool(self.index.dtype == other.index.dtype)

    def future(self, count: int) -> pd.Index:
        """The next `count` labels."""
        try:
            return self.calendar.after(self.index, count)
        except (ValueError, OverflowError, NotImplementedError):
            raise SpecificationError(
                f"{count:,} steps run past the last date that pandas can hold. Use "
                "fewer, or number the rows with reset_index(drop=True)."
            ) from None

    def read(self, labels: Any, role: str) -> pd.Index:
        """Labels from elsewhere, parsed, as the same kind of index as this one."""
        labels = pd.Index(labels)
        if _labels.blank(labels).any():
            raise DataError(f"{role} has a row without a label. Drop it or label it.")
        return _labels.conform(_labels.parse(labels), self.index, role)

    def horizon(self, steps: Any) -> Horizon:
        """Interpret a count, a last date or an index of future labels."""
        if isinstance(steps, numbers.Number) or steps is None:
            count = _checks.integer(steps, "steps", 1, _checks.MAX_STEPS)
        elif _checks.is_sequence(steps):
            return self._horizon_of(steps)
        else:
            count = self.locate(steps, "steps", last=True) + 1 - len(self)
            if count < 1:
                raise SpecificationError(
                    f"steps={steps!r} is not after the end of the sample, "
                    f"{show(self.index[-1])}. Give a later date, or use predict()."
                )
        return Horizon(self.future(count), slice(None))

    def _horizon_of(self, steps: Any) -> Horizon:
        labels = self.read(steps, "steps") if len(steps) else self.index[:0]
        joined = self.index[-1:].append(labels)
        if len(joined) < 2 or not (joined.is_monotonic_increasing and joined.is_unique):
            raise SpecificationError(
                "The labels in steps must increase, starting after the end of the "
                f"sample, {show(self.index[-1])}."
            )
        slots = self._slots(joined, self.calendar)
        _checks.integer(int(slots[-1]), "the horizon", 1, _checks.MAX_STEPS)
        if slots[-1] == len(labels):
            return Horizon(labels, slice(None))
        return Horizon(self._merge(joined, slots, self.calendar)[1:], slots[1:] - 1)

    def _bound(self, label: Any, name: str, last: bool) -> Any:
        """A label comparable with the index. '1960' is its first or last moment."""
        index = self.index
        try:
            if index.dtype.kind in "if":
                return _checks.number(float(label), name)
            if index.dtype.kind == "m":
                return pd.Timedelta(label)
            if isinstance(label, str) and pd.Timestamp(label).tz is None:
                label = pd.Period(label)
            if isinstance(label, pd.Period):
                label = label.end_time.floor("us") if last else label.start_time
            if not pd.isna(label):
                return _labels.conform(pd.DatetimeIndex([label]), index, name)[0]
        except (TypeError, ValueError):
            pass
        raise SpecificationError(
            f"{name} must be a label like the series' own, such as "
            f"{show(index[-1])!r}; got {label!r}."
        )

    def locate(self, label: Any, name: str, *, last: bool = False) -> int:
        """The row of the first label from `label` on, or the `last` one up to it.

        The row may lie beyond the sample. On dates, an integer is itself a row.
        """
        index, size = self.index, len(self)
        if isinstance(label, numbers.Number) and index.dtype.kind not in "if":
            row = _checks.integer(label, name, -size, size + _checks.MAX_STEPS)
            return row + size * (row < 0)
        bound = self._bound(label, name, last)
        if bound > index[-1]:
            index, skipped = self._future_through(bound, name), size
        elif self._bound(label, name, True) < index[0]:
            raise SpecificationError(
                f"{name}={label!r} is before the sample, which starts at "
                f"{show(index[0])}. Give a later label."
            )
        else:
            skipped = 0
        # Comparing, unlike searchsorted, works across datetime resolutions.
        return skipped + int((index <= bound).sum() - 1 if last else (index < bound).sum())

    def _future_through(self, bound: Any, name: str) -> pd.Index:
        future = self.future(16)
        if future.dtype.kind != self.index.dtype.kind:
            raise SpecificationError(
                f"The series has no calendar, so the steps up to {name}={show(bound)} "
                "cannot be counted. Give a count, or an index of future labels."
            )
        while future[-1] < bound:
            ends = [future[0], future[-1], bound]
            first, reached, goal = (getattr(end, "ordinal", end) for end in ends)
            count = len(future) * ((goal - first) / (reached - first))
            _checks.integer(int(count), f"the horizon to {name}", 0, _checks.MAX_STEPS)
            future = self.future(int(count) + 2)
        return future
