"""A checked series with its regressors. Everything a user passes becomes one of these."""

import math
import numbers
from collections import ChainMap
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, DataWarning, SpecificationError, warn
from tsmodels.data import _categories, _labels, _regressors, _rows
from tsmodels.data._calendars import Calendar
from tsmodels.data._cycles import Cycle
from tsmodels.data._formula import Formula, variables
from tsmodels.data._labels import show
from tsmodels.data._layouts import NUMBER
from tsmodels.data._timeline import Horizon, Timeline


@dataclass(frozen=True, eq=False)
class Sample:
    """Values from the first observation to the last row given, NaN where missing.

    `exog` has a row per value and a column for each of `names`. A column of the user's that
    has `levels` stands among them as a dummy for each level but the first.
    """

    timeline: Timeline
    values: np.ndarray
    name: Any
    exog: np.ndarray
    names: tuple[str, ...] = ()
    formula: Formula | None = None
    levels: _categories.Levels = field(default_factory=dict)

    @cached_property
    def size(self) -> int:
        """The number of rows up to the last observation."""
        if not math.isnan(self.values[-1]):
            return len(self.values)
        return int(np.flatnonzero(~np.isnan(self.values)).max(initial=-1)) + 1

    @property
    def empty(self) -> np.ndarray:
        """Which rows lack both their value and a regressor, as a holiday does."""
        return np.isnan(self.values) & np.isnan(self.exog).any(axis=1)

    @property
    def index(self) -> pd.Index:
        """The labels of all rows."""
        return self.timeline.index

    def series(self, values: np.ndarray, name: Any = None, first: int = 0) -> pd.Series:
        """Label `values`, which start at row `first`."""
        index = self.index
        if len(values) != len(index):
            index = index[first : first + len(values)]
        return pd.Series(values, index=index.view(), name=name, copy=True)

    def complete(self, what: str) -> np.ndarray:
        """The values up to the last observation; a gap among them is an error."""
        values = self.values[: self.size]
        missing = np.isnan(values)
        if missing.any():
            raise DataError(
                f"{what} needs a series without gaps, and the value at "
                f"{show(self.index[np.argmax(missing)])} is missing ({missing.sum()} in "
                "all). Use a stretch without any. If the rows on either side do follow one "
                "another, as returns do when a market shuts, join them with "
                "dropna().reset_index(drop=True)."
            )
        return values

    def is_absent_from(self, longer: pd.Series) -> bool:
        """Whether numbered values, which might be the whole series, are unlike these."""
        if self.index.dtype.kind != "i" or not _regressors.is_unlabelled(longer.index):
            return False
        # The model may have been given a rounded or mended copy.
        own = pd.Series(self.values, self.index)
        return bool((own - longer).abs().median() > 0.5 * own.diff().abs().median())

    def rows(self, start: int, stop: int) -> "Sample":
        """The rows from `start`, or the first observation after it, up to `stop`."""
        if not start and stop == len(self.values) and self.size:
            return self
        if start and np.isnan(self.values[start]):
            start += int(np.argmax(~np.isnan(self.values[start:stop])))
        rows = slice(start, stop)
        own = self.timeline[rows], self.values[rows], self.name, self.exog[rows]
        part = Sample(*own, self.names, self.formula, self.levels)
        if not part.size:
            raise DataError(
                f"There are no observations from {show(self.index[start])} to "
                f"{show(self.index[stop - 1])}. Use a longer stretch."
            )
        return part

    def with_season(self, period: float) -> "Sample":
        """The sample on which a season of `period` keeps its phase.

        Holidays that would shift it become gaps, and rows outside the cycle are left out.
        """
        old = self.timeline.calendar
        calendar = old.with_season(period) if period > 1 else old
        if calendar is old:
            return self
        kept = ~calendar.strays(self.index)
        lost = ~kept & ~np.isnan(self.values)
        if lost.any():
            warn(
                f"A season of {period:g} has no place for {lost.sum()} of the rows, the first "
                f"being {show(self.index[np.argmax(lost)])}, so they are left out. Drop them to "
                "silence this, or pass a freq= that has them.",
                DataWarning,
            )
        if not (kept & ~np.isnan(self.values)).any():
            raise DataError("No row of the series is on its calendar. Check freq=.")
        kept[: np.argmax(kept & ~np.isnan(self.values))] = False
        index = self.index if kept.all() else self.index[kept]
        timeline, slots = Timeline.fill(index, calendar, self.timeline.spelling)
        values, exog = _spread(self.values[kept], slots), _spread(self.exog[kept], slots)
        return replace(self, timeline=timeline, values=values, exog=exog)

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that the user gives, from which those of `names` are made."""
        if self.formula is not None:
            return tuple(self.formula.frame.columns)
        return _categories.columns(self.names, self.levels)

    def relearned(self, last: Any, has_level: bool) -> "Sample":
        """With a formula's design learnt again, from its rows up to the label `last`."""
        if self.formula is None:
            return self
        frame = self.formula.frame
        formula = self.formula.over(frame, training=frame[frame.index <= last])
        formula.has_level = has_level
        design = formula.matrix(frame[frame.index <= self.index[-1]])
        exog = _regressors.to_matrix(design, self.index)
        return replace(self, exog=exog, names=tuple(design), formula=formula)

    def _as_frame(self, exog: Any, rows: int) -> pd.DataFrame:
        """New regressors as a table, with a single value of each repeated for all `rows`."""
        return _regressors.as_frame(_regressors.repeated(exog, self.columns, rows), self.columns)

    def _new_regressors(
        self,
        exog: Any,
        labels: pd.Index,
        optional: Collection[str] = (),
        wanted: np.ndarray | slice = slice(None),
    ) -> tuple[np.ndarray, Formula | None]:
        """Regressors for `labels`, NaN where `exog` lacks them.

        Undated rows belong to the `wanted` labels, if there are as many.
        """
        formula = self.formula
        if not self.names:
            if exog is not None:
                raise SpecificationError("The model has no regressors, so leave exog out.")
            return np.zeros((len(labels), 0)), formula
        if exog is None:
            return np.full((len(labels), len(self.names)), np.nan), formula
        frame = self._as_frame(exog, len(labels))
        if _regressors.is_unlabelled(frame.index) and len(frame) == len(labels[wanted]) < len(
            labels
        ):
            frame = frame.set_axis(labels[wanted])
        frame = _regressors.on_labels(frame, labels, self.timeline)
        if formula is None:
            frame = _categories.expanded(frame, self.levels)
            frame = frame.assign(**{name: np.nan for name in optional if name not in frame})
            return _regressors.to_matrix(_regressors.select(frame, self.names), labels), None
        frame, rows = formula.continued(_regressors.select(frame, self.columns))
        return _regressors.to_matrix(frame, labels), formula.over(rows)

    def _over_open_days(self, horizon: Horizon, exog: Any, is_count: bool) -> Horizon:
        """As many steps or the same last date, without the holidays that only `exog` knows."""
        calendar = self.timeline.calendar
        if not calendar.relaxed().consecutive:
            return horizon
        days = _regressors.labelled(exog, self.timeline).index
        days, asked = days[days > self.index[-1]], horizon.index[horizon.wanted]
        if not calendar.consecutive or isinstance(calendar, Cycle):
            days = days[calendar.is_open(days)]
        if is_count:
            return self.timeline.horizon(days[: len(asked)]) if len(days) >= len(asked) else horizon
        if not len(days) or not days[0] <= asked[-1] <= days[-1]:
            return horizon
        return self.timeline.horizon(days[days <= asked[-1]])

    def future(
        self, steps: Any, exog: Any, optional: Collection[str] = ()
    ) -> tuple[Horizon, np.ndarray]:
        """The horizon, and regressors from the last observation to its end.

        They are NaN where `exog` has no row, or lacks an `optional` column.
        """
        horizon = self.timeline.horizon(steps)
        if not self.names and exog is None:
            return horizon, np.zeros((len(self.values) - self.size + len(horizon.index), 0))
        dated = isinstance(exog, pd.Series | pd.DataFrame) and _regressors.is_dated(
            exog, self.columns, self.timeline
        )
        if dated and not _checks.is_sequence(steps):
            horizon = self._over_open_days(
                horizon, exog, is_count=isinstance(steps, numbers.Number)
            )
        ahead, _ = self._new_regressors(exog, horizon.index, optional, horizon.wanted)
        tail = self.exog[self.size :]
        if dated and np.isnan(tail).any():
            given, _ = self._new_regressors(exog, self.index[self.size :], optional)
            tail = np.where(np.isnan(tail), given, tail)
        return horizon, np.concatenate((tail, ahead))

    def extended(self, endog: Any, exog: Any) -> "Sample":
        """The sample followed by new observations."""
        if isinstance(endog, numbers.Real):
            endog = [endog]
        labels, values, _, order, *_ = _rows.read(endog, self.timeline.spelling, self.index)
        if not len(values):
            return self
        counted = labels.dtype.kind == "i" and self.index.dtype.kind != "i"
        if counted or not isinstance(endog, pd.Series | pd.DataFrame):
            horizon = self.timeline.counted(len(values))
            labels = horizon.index[horizon.wanted]
            if labels.dtype.kind != self.index.dtype.kind:
                raise DataError("The series has no calendar: give the new rows dates.")
        labels = self.timeline.conformed(labels, "endog")
        if labels[0] <= self.index[self.size - 1]:
            raise DataError(
                f"The new data starts at {show(labels[0])}, which overlaps the sample "
                f"ending at {show(self.index[self.size - 1])}. Pass only later rows, or "
                "use apply() to replace the data."
            )
        if exog is not None and not isinstance(order, slice):
            exog = _rows.in_step(self._as_frame(exog, len(endog)), endog, order)
        matrix, formula = self._new_regressors(exog, labels)
        _regressors.require(
            matrix, ~np.isnan(values)[:, None], self.names, labels, "Pass them as exog=."
        )
        kept = int((self.index < labels[0]).sum())
        joined = self.index[:kept].append(labels).rename(self.index.name)
        timeline, slots = Timeline.fill(joined, self.timeline.calendar, self.timeline.spelling)
        values = _spread(np.concatenate((self.values[:kept], values)), slots)
        matrix = _spread(np.concatenate((self.exog[:kept], matrix)), slots)
        return replace(self, timeline=timeline, values=values, exog=matrix, formula=formula)

    def replaced(self, endog: Any, exog: Any, freq: Any) -> "Sample":
        """Other data with the same regressors, under the same design."""
        if (exog is None) == bool(self.names):
            raise DataError(
                f"The model has the regressors {', '.join(self.names)}. Pass their "
                "values for the new data as exog=."
                if self.names
                else "The model has no regressors, so leave exog out."
            )
        frame = _regressors.as_frame(exog, self.columns) if self.names else None
        return read_sample(endog, frame, freq, self.formula, self)


def _spread(values: np.ndarray, slots: np.ndarray | None) -> np.ndarray:
    if slots is None:
        return values
    result = np.full((slots[-1] + 1, *values.shape[1:]), np.nan)
    result[slots] = values
    return result


def read_sample(
    endog: Any,
    exog: Any = None,
    freq: Any = None,
    formula: Formula | None = None,
    like: Sample | None = None,
) -> Sample:
    """Check, sort and date a series and its regressors.

    With a `formula`, `exog` holds the variables from which its design is built. Data that is
    `like` another sample takes its regressors, and where they fit its spelling and calendar.
    """
    if isinstance(endog, Sample):
        return endog
    spelling = None if like is None else like.timeline.spelling
    if spelling == NUMBER and like is not None and not isinstance(like.timeline.calendar, Cycle):
        spelling = None  # any numbers fit it, even coded dates
    rows = _rows.read(endog, spelling, None if like is None else like.index)
    labels, values = rows.labels, rows.values
    usable, names = ~np.isnan(values), ()
    levels = {} if like is None else like.levels
    matrix = np.zeros((len(values), 0))
    if exog is not None and usable.any():
        frame = _rows.aligned(_regressors.as_frame(exog), endog, rows)
        absent = usable & ~labels.isin(frame.index)
        if absent.any():
            raise DataError(
                f"exog has no row for {show(labels[np.argmax(absent)])}, where the series "
                "has a value. Extend exog, or shorten the series."
            )
        if formula is not None:
            formula = formula.over(_regressors.select(frame, tuple(formula.frame.columns)))
            frame = formula.matrix()
        else:
            if like is None:
                levels = _categories.find_levels(frame, labels[usable])
            if levels:
                frame = _categories.expanded(
                    frame[frame.index.isin(labels)], levels, labels[usable]
                )
            frame = frame if like is None else _regressors.select(frame, like.names)
        matrix, names = _regressors.to_matrix(frame, labels), tuple(frame.columns)
        usable &= ~np.isnan(matrix).any(axis=1)
    if not np.count_nonzero(usable):
        raise DataError(
            f"The series has no usable observations among its {len(values)} rows, and "
            "at least 1 is needed. Check for missing values in it and in any regressors."
        )
    first, stop = int(usable.argmax()), len(usable) - int(usable[::-1].argmax())
    values[stop:] = np.nan
    if names:
        needed = ~np.isnan(values[first:, None])
        remedy = "Fill them, or set the series to NaN there."
        _regressors.require(matrix[first:], needed, names, labels[first:], remedy)
    old = None if like is None else like.timeline
    timeline, slots = Timeline.infer(labels, freq, rows.spelling, old, rows.calendar)
    values, matrix = _spread(values, slots), _spread(matrix, slots)
    if first:
        first = first if slots is None else int(slots[first])
        timeline, values, matrix = timeline[first:], values[first:], matrix[first:]
    return Sample(timeline, values, rows.name, matrix, names, formula, levels)


def read_formula(text: Any, data: Any, namespace: Mapping[str, Any], freq: Any) -> Sample:
    """The sample that a formula takes from the table `data`."""
    if not isinstance(text, str):
        raise SpecificationError(f"formula must be text such as 'y ~ x'; got {text!r}.")
    frame = _regressors.as_frame(data)
    index = _labels.flattened(frame.index)
    spelling = frame.attrs.get(_labels.SPELLING)
    labels, order, spelling = _rows.sort(index, _labels.blank(index), spelling, "data")
    outside = {
        name: value
        for name in variables(text)
        if name not in frame.columns and (value := namespace.get(name)) is not None
    }
    timeline = Timeline(labels, Calendar(), spelling)
    columns, others = _regressors.with_rows(outside, frame.index, order, timeline)
    frame = frame.iloc[order].set_axis(labels).assign(**columns)
    names = ChainMap(others, namespace)  # type: ignore[arg-type]
    response = Formula.response(text, frame, names).copy()
    response.attrs[_labels.SPELLING] = NUMBER if labels.dtype.kind in "if" else None
    formula = Formula(text, frame, names)
    sample = read_sample(response, formula.frame, freq, formula)
    return replace(sample, timeline=Timeline(sample.index, sample.timeline.calendar, spelling))
