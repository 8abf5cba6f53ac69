"""A wide or long table as many series, handed out in batches."""

import contextlib
import datetime
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, SpecificationError
from tsmodels.data import _detection, _labels
from tsmodels.data._calendars import Dates
from tsmodels.data._layouts import NUMBER
from tsmodels.data._timeline import Timeline, sort_labels

_HOUR = 3600 * 10**9
_OFFSET = r":\d\d(?:\.\d+)? ?([-+]\d\d)(?::?\d\d)?$"


class Layout(NamedTuple):
    """The columns of a long table. A wide one has no `by`; None for `time` is the index."""

    by: tuple[Hashable, ...]
    time: Hashable | None
    value: Hashable | None
    exog: tuple[Hashable, ...] = ()

    def labels(self, frame: pd.DataFrame) -> tuple[tuple[Hashable, ...], Hashable]:
        """The names of the key columns and the time column in the result."""
        levels = tuple(
            f"series{k or ''}" if name is None else name
            for k, name in enumerate(frame.columns.names)
        )
        names = (self.time, frame.index.name, "time")
        return self.by or levels, next(name for name in names if name is not None)


def _names(given: Any, role: str) -> tuple[Hashable, ...]:
    """One name of a column, several, or none."""
    if given is None:
        return ()
    names = tuple(given) if isinstance(given, list | tuple | pd.Index) else (given,)
    if not all(isinstance(name, Hashable) for name in names):
        raise SpecificationError(
            f"{role} must name columns of data, as in {role}=['price']; got "
            f"{type(given).__name__}. Join the values to a long table first."
        )
    return names


def read_layout(
    frame: Any, by: Any, time: Any, value: Any, exog: Any, reserved: Collection[str]
) -> Layout:
    """Check the column names, none of which may be `reserved` for the result."""
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"data must be a pandas or Dask DataFrame; got {type(frame).__name__}.")
    keys, regressors = _names(by, "by"), _names(exog, "exog")
    known = [*frame.columns, *(name for name in frame.index.names if name is not None)]
    for name in (*keys, time, value, *regressors):
        if name is not None and known.count(name) != 1:
            raise SpecificationError(
                f"data must have exactly one column {name!r}; it has {known[:20]}. Check by=, "
                "time=, value= and exog=."
            )
    if not keys and (value is not None or regressors or frame.index.nlevels > 1):
        raise SpecificationError(
            "Long data needs by=, the columns that name each row's series. Only long data can "
            "have value= or exog=."
        )
    if time is None and frame.index.nlevels > 1:
        time = next((name for name in frame.index.names if name not in keys), None)
    others = [name for name in frame.columns if name not in (*keys, time, *regressors)]
    if keys and value is None:
        if len(others) != 1:
            raise SpecificationError(
                f"Say which of {others[:20]} holds the values with value=, and which the "
                "dates with time=."
            )
        (value,) = others
    layout = Layout(keys, time if keys or time in frame.columns else None, value, regressors)
    keys, time = layout.labels(frame)
    names = [*keys, time, *reserved]
    if len(set(names)) < len(names) or value in (*keys, time):
        raise SpecificationError(
            f"by, time and value must be different columns, and the first two must not be named "
            f"like those of the result ({', '.join(reserved)}). Rename {[*keys, time]}."
        )
    if len({*keys, time, value, *regressors}) < len(keys) + 2 + len(regressors):
        raise SpecificationError("exog must name each column once, and none of by, time or value.")
    return layout


@dataclass(frozen=True, eq=False)
class Times:
    """One reading of a panel's time column, from its `distinct` labels.

    `rows` gives the place of each in the sorted `labels`. Where they cannot all be read alike,
    `labels` has them as they were, and each series has its own say.
    """

    distinct: pd.Index
    rows: np.ndarray
    labels: pd.Index
    spelling: str | None = None
    is_read: bool = False

    @classmethod
    def of(cls, column: pd.Index) -> "Times":
        """The reading of `column`, which may have repeats and blanks."""
        distinct = column.unique()
        distinct = distinct[~_labels.blank(distinct)]
        with contextlib.suppress(DataError):
            parsed, spelling = _labels.read(distinct)
            rows, labels = parsed.factorize(sort=True)
            labels = _with_frequency(labels).rename(column.name)
            if not _lack_one_zone(distinct, labels):
                return cls(distinct, rows, labels, spelling, True)
        return cls(distinct, np.arange(len(distinct)), distinct)

    @cached_property
    def blank(self) -> pd.Index:
        """One missing label, of a type that also suits future ones."""
        dtype = pd.Int64Dtype() if self.labels.dtype.kind == "i" else self.labels.dtype
        return pd.Index([None], dtype=dtype if self.is_read else object)

    def places(self, column: pd.Index) -> np.ndarray:
        """The place in `labels` of each entry of `column`, or -1 for a blank."""
        return np.append(self.rows, -1)[self.distinct.get_indexer(column)]

    def at(self, places: np.ndarray) -> pd.Index:
        """The labels at these places. A run of them keeps its frequency, which saves work."""
        if len(places) and places[0] >= 0 and (np.diff(places) == 1).all():
            return self.labels[places[0] : places[-1] + 1]
        if places.min(initial=0) >= 0:
            return self.labels.take(places)
        labels = self.labels.astype(float) if self.labels.dtype.kind == "i" else self.labels
        return labels.insert(len(labels), None).take(places)

    def steps(self, steps: Any) -> Any:
        """A last date or future labels, read as the time column was."""
        if self.spelling in (None, NUMBER) or not self.is_read:
            return steps
        timeline = Timeline(self.labels, _detection.infer(self.labels), self.spelling)
        if isinstance(steps, str):
            return timeline.bound(steps, "steps", last=True)
        if isinstance(steps, int | float | np.number):
            return steps if timeline.is_count(steps) else timeline.bound(steps, "steps", last=True)
        return timeline.read(steps, "steps") if np.ndim(steps) else steps


def _lack_one_zone(written: pd.Index, labels: pd.Index) -> bool:
    """Whether labels come from several zones, and have no even step by which UTC would serve."""
    if written.dtype.kind != "O" or getattr(labels, "tz", None) is None:
        return False
    # Midnights in two zones can pass for a step of some hours.
    if isinstance(labels.freq, pd.offsets.Tick) and labels.freq.nanos <= _HOUR:
        return False
    zones = {getattr(label, "tzinfo", None) for label in written}
    if len({str(zone) for zone in zones if not isinstance(zone, datetime.timezone)}) > 1:
        return True
    hours = written.astype(str).str.extract(_OFFSET, expand=False).astype(float)
    return len(labels) < len(written) or bool(hours.max() - hours.min() > 1)  # more than summer's


def _with_frequency(labels: pd.Index) -> pd.Index:
    """Sorted dates with the frequency that they fill, if they fill one."""
    if isinstance(labels, pd.DatetimeIndex) and len(labels) > 2:
        calendar = _detection.infer(labels)
        if isinstance(calendar, Dates) and calendar == _detection.from_offset(
            calendar.offset, labels
        ):
            # At a clock change pandas 2 raises pytz's errors, which are no ValueErrors.
            with contextlib.suppress(Exception):
                return pd.DatetimeIndex(labels, freq=calendar.offset)
    return labels


class Member(NamedTuple):
    """One series of a panel, with its regressors on the same rows."""

    series: pd.Series
    exog: pd.DataFrame | None

    def split(self) -> tuple[pd.Series, pd.DataFrame, pd.DataFrame]:
        """The series and its regressors up to the last value, and the regressors after it."""
        series, exog = self
        assert exog is not None
        if not isinstance(series.index, pd.DatetimeIndex) or not series.index.freq:
            dated = ~_labels.blank(series.index)
            if series[~dated].notna().any():
                raise DataError("A value has no date. Give it one, or drop the row.")
            labels = _labels.read(series.index[dated], series.attrs.get(_labels.SPELLING))[0]
            labels, order = sort_labels(labels, "the series")
            series, exog = (x[dated].iloc[order].set_axis(labels) for x in (series, exog))
        stop = int(np.flatnonzero(series.notna()).max(initial=-1)) + 1
        if stop == len(series):
            raise DataError(
                "No row follows the last value, so the future regressors are unknown. Add a "
                "row for each step, with the regressors filled in and the value missing."
            )
        return series.iloc[:stop], exog.iloc[:stop], exog.iloc[stop:]


@dataclass(frozen=True, eq=False)
class Batch:
    """Some series: a row of `keys` each, and the rows `edges` of `places`, `values` and `exog`.

    Without `edges`, `values` is a table with a column for each.
    """

    keys: pd.DataFrame
    times: Times
    places: np.ndarray
    values: Any
    exog: pd.DataFrame | None = None
    edges: np.ndarray | None = None

    def _columns(self) -> Iterator[tuple[Any, pd.Index, pd.DataFrame | None]]:
        if self.edges is None:
            labels = self.times.at(self.places)
            yield from ((column.array, labels, None) for _, column in self.values.items())
            return
        places = None
        for rows in map(slice, self.edges[:-1], self.edges[1:]):
            if places is None or not np.array_equal(places, self.places[rows]):
                places = self.places[rows]
                labels = self.times.at(places)
            exog = None if self.exog is None else self.exog.iloc[rows].set_axis(labels).copy()
            yield self.values[rows], labels, exog

    def __iter__(self) -> Iterator[Member]:
        keys = self.keys.itertuples(index=False, name=None)
        for key, (values, labels, exog) in zip(keys, self._columns(), strict=True):
            series = pd.Series(
                values, labels.view(), name=key if len(key) > 1 else key[0], copy=True
            )
            if self.times.spelling == NUMBER:  # alone, a few week codes would pass for months
                series.attrs[_labels.SPELLING] = NUMBER
            yield Member(series, exog)


def _column(frame: pd.DataFrame, name: Hashable | None) -> pd.Index:
    if name is None:
        return frame.index
    return pd.Index(frame[name]) if name in frame.columns else frame.index.get_level_values(name)


class Panel:
    """The series of `frame`, in the order of their keys or columns.

    If `frame` is only a part of the panel, `times` is the reading of the whole.
    """

    def __init__(self, frame: pd.DataFrame, layout: Layout, times: Times | None = None) -> None:
        by, self.time = layout.labels(frame)
        if layout.by:
            # A spreadsheet's blank rows are no series.
            filled = np.any([_column(frame, name).notna() for name in (*by, layout.value)], axis=0)
            frame = frame if filled.all() else frame[filled]
        column = _column(frame, layout.time)
        self.times = times or Times.of(column)
        self._places = self.times.places(column)
        self._order: np.ndarray | None = None
        if not layout.by:
            self._values = frame if layout.time is None else frame.drop(columns=layout.time)
            self.keys = self._values.columns.to_frame(index=False).set_axis(by, axis=1)
            return
        keys = pd.DataFrame({name: _column(frame, name).array for name in by}, copy=False)
        groups = keys.groupby(list(by), dropna=False, observed=True).ngroup().to_numpy(dtype=int)
        self._order = np.lexsort((self._places * self.times.is_read, groups))
        self._edges = np.append(0, np.cumsum(np.bincount(groups)))
        self.keys = keys.iloc[self._order[self._edges[:-1]]]
        values = _column(frame, layout.value)
        self._values = values.to_numpy() if values.dtype == float else values.array
        self._exog = pd.DataFrame({name: _column(frame, name).array for name in layout.exog})

    def __len__(self) -> int:
        return len(self.keys)

    def batch(self, start: int, stop: int) -> Batch:
        """The series from `start` up to `stop`, without the rest of the data."""
        keys = self.keys.iloc[start:stop]
        if self._order is None:
            return Batch(keys, self.times, self._places, self._values.iloc[:, start:stop])
        edges = self._edges[start : stop + 1]
        rows = self._order[edges[0] : edges[-1]]
        exog = self._exog.iloc[rows] if self._exog.shape[1] else None
        return Batch(
            keys, self.times, self._places[rows], self._values[rows], exog, edges - edges[0]
        )
