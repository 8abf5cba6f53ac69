"""A series' labels on its calendar: one label per row, in order, with none absent."""

import contextlib
import numbers
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, DataWarning, SpecificationError, warn
from tsmodels.data import _detection, _labels, _layouts, _mistakes
from tsmodels.data._calendars import Calendar, Years
from tsmodels.data._cycles import Cycle, Rota, next_open
from tsmodels.data._labels import show
from tsmodels.data._spelling import in_spelling


class Horizon(NamedTuple):
    """The label of every future step, and which of the steps were asked for."""

    index: pd.Index
    wanted: np.ndarray | slice


def sort_labels(labels: pd.Index, role: str) -> tuple[pd.Index, np.ndarray | slice]:
    """Labels in time order and the rows that they came from. Repeats are an error."""
    order: np.ndarray | slice = slice(None)
    if _detection.evident(labels):
        return labels, order
    if not labels.is_monotonic_increasing:
        order = labels.argsort()
        labels = labels[order]
    if not labels.is_unique:
        cause = "if a clock change caused them, use tz_localize"
        if labels.dtype.kind == "f":
            cause = "if 2020.1 is both January and October, use read_csv(dtype=str)"
        raise DataError(
            f"The label {show(labels[labels.duplicated()][0])} appears more than once "
            f"in {role}. Drop or combine the repeats, as with groupby(level=0).mean(); {cause}."
        )
    return labels, order


def _follows(labels: pd.Index, calendar: Calendar) -> bool:
    """Whether the sorted labels are mostly successive slots of the calendar."""
    slots = None if type(calendar) is Calendar else calendar.strict().slots(labels)
    if slots is None:
        return False
    steps = np.diff(slots)
    return bool(steps.all() and 2 * np.count_nonzero(steps == 1) >= len(steps))


class Timeline:
    """Sorted labels, the calendar that continues them, and the layout they were spelt in."""

    def __init__(
        self,
        index: pd.Index,
        calendar: Calendar,
        spelling: str | None = None,
        rows: range | None = None,
    ) -> None:
        self._labels, self.calendar = index, calendar
        self._rows = range(len(index)) if rows is None else rows
        self.spelling = _layouts.NUMBER if not spelling and index.dtype.kind in "if" else spelling

    @cached_property
    def index(self) -> pd.Index:
        """The labels. pandas is slow to cut them, and a backtest's fits seldom ask."""
        rows = self._rows
        if len(rows) == len(self._labels):
            return self._labels
        return self._labels[rows.start : rows.stop]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, rows: slice) -> "Timeline":
        return Timeline(self._labels, self.calendar, self.spelling, self._rows[rows])

    @classmethod
    def infer(
        cls,
        labels: pd.Index,
        freq: Any,
        spelling: str | None = None,
        like: "Timeline | None" = None,
        evident: Calendar | None = None,
    ) -> tuple["Timeline", np.ndarray | None]:
        """Like `fill`, on the calendar `freq`, that of `like`, or the labels' own.

        Their own is inferred and checked, unless it is `evident`.
        """
        if freq is not None:
            return cls.fill(labels, _detection.from_offset(freq, labels), spelling)
        calendar = evident or _detection.infer(labels)
        if like is not None and like.lends_calendar(labels, calendar):
            return cls.fill(labels, like.calendar, spelling)
        if evident or (isinstance(labels, pd.RangeIndex) and not isinstance(calendar, Rota)):
            return cls(labels, calendar, spelling), None
        _mistakes.check(labels, calendar)
        return cls.fill(labels, calendar, spelling)

    def lends_calendar(self, labels: pd.Index, found: Calendar) -> bool:
        """Whether other labels follow this calendar, which knows more than the one `found`."""
        own = self.calendar
        alike = labels.dtype.kind == self.index.dtype.kind and (
            not isinstance(labels, pd.PeriodIndex) or labels.dtype == self.index.dtype
        )
        has_closures = isinstance(own, Cycle) or own.relaxed().consecutive
        knows_more = has_closures or isinstance(own, Years) or type(found) is Calendar
        return alike and knows_more and _follows(labels, own)

    @classmethod
    def fill(
        cls, labels: pd.Index, calendar: Calendar, spelling: str | None = None
    ) -> tuple["Timeline", np.ndarray | None]:
        """The timeline through `labels`, and their rows in it if any are absent."""
        slots = cls._slots(labels, calendar)
        absent = int(slots[-1]) + 1 - len(labels)
        if not absent:
            return cls(labels, calendar, spelling), None
        if absent > max(_detection.MAX_STRETCH * len(labels), 10_000):
            raise DataError(
                f"The calendar has {absent:,} dates without a row among {len(labels):,} "
                "with one. Check freq=, and look for a mistyped date."
            )
        index = calendar.filled(labels, slots)
        if calendar.relaxed() is not calendar:
            cls.fill(labels, calendar.relaxed())  # warns of the gaps that are no holidays
        else:
            first = index[slots[np.argmax(np.diff(slots) > 1)] + 1]
            warn(
                f"The series has no row for {absent} of its dates, the first being "
                f"{show(first)}; they are treated as missing values. Add them as NaN to "
                "silence this.",
                DataWarning,
            )
        return cls(index, calendar, spelling), slots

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
            following = ""
            if good:
                expected = calendar.after(labels[:good], 1)[0]
                following = f", on which {show(expected)} follows {show(labels[good - 1])}"
            raise DataError(
                f"The label {show(labels[good])} does not fit the series' calendar"
                f"{following}. Correct the label, or pass the right freq=."
            )
        return slots

    def steps_to(self, other: "Timeline") -> int | None:
        """How many steps after this timeline's first row that of `other` lies.

        None if they share no calendar. Beyond their rows, only known holidays are allowed for.
        """
        try:
            theirs = self.snapped(_labels.conform(other.index, self.index, "The other series"))
        except DataError:
            return None
        regular = type(self.calendar) is not Calendar
        if regular and not _follows(theirs[~self.calendar.strays(theirs)][:50], self.calendar):
            return None
        sign, (early, late) = 1, (self.index, theirs)
        if theirs[0] < self.index[0]:
            sign, (early, late) = -1, (theirs, self.index)
        known = early[early < late[0]]
        if not len(known) or late[0] in early:
            return sign * len(known)
        ends = known[-1:].append(late[:1])
        slots = self.calendar.strict().slots(ends) if regular else None
        if slots is None:
            return None
        steps = int(slots[-1])
        if self.calendar.consecutive:
            between = self.calendar.strict().filled(ends, slots)[1:-1]
            steps = 1 + int(self.calendar.is_open(between).sum())
        return sign * (len(known) - 1 + steps)

    def after_holidays_of(self, earlier: "Timeline") -> "Timeline":
        """Knowing the holidays that `earlier` shows before the first row, for `past` to skip."""
        if not self.calendar.consecutive:
            return self
        try:
            seen = _labels.conform(earlier.index, self.index, "The earlier series")
        except DataError:
            return self
        seen = seen[seen <= self.index[0]]
        calendar = self.calendar.with_holidays(seen) if len(seen) else self.calendar
        return Timeline(self.index, calendar, self.spelling)

    def past(self, moment: Any) -> pd.Index | None:
        """The calendar's labels from `moment` up to the first row; None without a calendar."""
        return (
            self.calendar.before(self.index, moment) if moment < self.index[0] else self.index[:0]
        )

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
        """Labels from elsewhere, read with this spelling, as the same kind of index."""
        labels = _labels.flattened(labels if isinstance(labels, pd.Index) else pd.Index(labels))
        if _labels.blank(labels).any():
            raise DataError(f"{role} has a row without a label. Drop it or label it.")
        labels, spelling = _labels.read(labels, self.spelling)
        return self.conformed(_labels.fiscal(labels, spelling, self.index), role)

    def conformed(self, labels: pd.Index, role: str) -> pd.Index:
        """Parsed labels as the same kind of index as this one."""
        if "%q" in str(self.spelling) and isinstance(labels, pd.PeriodIndex):
            labels = _labels.by_name(labels)
        if isinstance(labels, pd.DatetimeIndex) and isinstance(self.calendar, Rota):
            coded = self.calendar.coded(labels)
            labels = labels if coded is None else coded
        return self.snapped(_labels.conform(labels, self.index, role))

    def snapped(self, labels: pd.Index, onto: pd.Index | None = None) -> pd.Index:
        """With each rounded label replaced by the one of this index, or `onto`, that it means."""
        onto = self.index if onto is None else onto
        if not self.calendar.tolerance or labels.dtype.kind not in "if" or not len(onto):
            return labels
        rows = onto.get_indexer(labels.astype(float), "nearest", tolerance=self.calendar.tolerance)
        return pd.Index(np.where(rows < 0, labels, onto.values[rows]), name=labels.name)

    def as_code(self, number: Any) -> Any:
        """The date that a number stands for, if the labels were coded so; or else None."""
        if not _layouts.is_code(self.spelling) or isinstance(number, bool):
            return None
        with contextlib.suppress(DataError, TypeError, OverflowError):
            found = in_spelling(_labels.as_numbers(np.array([number])), self.spelling)
            return None if found is None else found[0]
        return None

    def horizon(self, steps: Any) -> Horizon:
        """Interpret a count of open slots, a last date or an index of future labels."""
        if _checks.is_sequence(steps):
            return self._horizon_of(steps)
        if self.is_count(steps):
            return self.counted(_checks.integer(steps, "steps", 1, _checks.MAX_STEPS))
        count = self.locate(steps, "steps", last=True) + 1 - len(self)
        if count > 0 and self.calendar.skips:
            count = int(self.calendar.is_open(self.future(count)).sum())
        if count < 1:
            raise SpecificationError(
                f"steps={steps!r} is not after the end of the sample, "
                f"{show(self.index[-1])}. Give a later date, or use predict()."
            )
        return self.counted(count)

    def counted(self, count: int) -> Horizon:
        """The steps through the next `count` open slots."""
        if not self.calendar.skips:
            return Horizon(self.future(count), slice(None))
        labels = next_open(self.calendar, self.calendar, self.index, count, only=False)
        if len(labels) == count:
            return Horizon(labels, slice(None))
        return Horizon(labels, np.flatnonzero(self.calendar.is_open(labels)))

    def is_count(self, steps: Any) -> bool:
        """Whether `steps` counts. An integer does, with a warning if it looks like a label."""
        if not isinstance(steps, numbers.Real):
            return steps is None or isinstance(steps, numbers.Number)
        if not 1000 <= float(steps) < np.inf:
            return True
        first, last = self.index[0], self.index[-1]
        is_label = self.as_code(steps) is not None
        if self.index.dtype.kind in "if":
            is_label = 1000 <= first <= steps <= last + max(last - first, 100)
        if not is_label:
            return True
        if float(steps) % 1:
            return False
        message = (
            f"steps={steps} is a count of steps, though it looks like a label of the series. "
            f"To forecast up to that label, pass it as text: '{steps}'."
        )
        if float(steps) > _checks.MAX_STEPS:
            raise SpecificationError(message)
        warn(message, DataWarning)
        return True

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
        return Horizon(self.calendar.filled(joined, slots)[1:], slots[1:] - 1)

    def _written(self, text: str, name: str) -> Any:
        """The period or moment that `text` means. On fiscal periods, 2015Q1 is one of them."""
        if isinstance(self.index, pd.PeriodIndex) and "-" in self.index.freqstr:
            with contextlib.suppress(DataError):
                labels, spelling = _labels.read(pd.Index([text]))
                if (own := _labels.fiscal(labels, spelling, self.index)) is not labels:
                    return own[0]
        return _labels.moment(text, self.spelling, name)

    def bound(self, label: Any, name: str, last: bool) -> Any:
        """A label comparable with the index. '1960' is its first or last moment."""
        index, given = self.index, label
        try:
            if index.dtype.kind == "m":
                return pd.Timedelta(label)
            if index.dtype.kind in "if":
                is_plain = isinstance(label, numbers.Real) and self.spelling == _layouts.NUMBER
                number = float(label if is_plain else self.read([label], name)[0])
                return _checks.number(number, name) + self.calendar.tolerance * (1 if last else -1)
            if isinstance(label, numbers.Real):
                label = self.as_code(label)
            elif isinstance(label, str):
                label = self._written(label.strip(), name)
            elif isinstance(label, pd.Period) and "%q" in str(self.spelling):
                label = _labels.by_name(pd.PeriodIndex([label]))[0]
            if isinstance(label, pd.Period):
                label = label.end_time.floor("us") if last else label.start_time
            if not pd.isna(label) and not isinstance(label, numbers.Real):
                return _labels.conform(pd.DatetimeIndex([label]), index, name)[0]
        except (TypeError, ValueError) as error:
            if isinstance(error, SpecificationError) and isinstance(label, str):
                raise
        raise SpecificationError(
            f"{name} must be a label like the series' own, such as "
            f"{show(index[-1])!r}; got {given!r}."
        )

    def locate(self, label: Any, name: str, *, last: bool = False) -> int:
        """The row of the first label from `label` on, or the `last` one up to it.

        The row may lie beyond the sample. On dates, an integer is itself a row, unless the
        dates were coded as such integers.
        """
        index, size = self.index, len(self)
        is_number = isinstance(label, numbers.Number)
        if is_number and index.dtype.kind not in "if" and self.as_code(label) is None:
            row = _checks.integer(label, name, -size, size + _checks.MAX_STEPS)
            return row + size * (row < 0)
        bound = self.bound(label, name, last)
        if bound > index[-1]:
            index, skipped = self._future_through(bound, name), size
        elif bound < index[0] and (last or self.bound(label, name, True) < index[0]):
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
            if isinstance(self.calendar, Cycle):  # the pace so far may not hold overnight
                count = min(max(count, 2 * len(future)), 8 * len(future))
            _checks.integer(int(count), f"the horizon to {name}", 0, _checks.MAX_STEPS)
            future = self.future(int(count) + 2)
        return future
