"""A checked series with its regressors. Everything a user passes becomes one of these."""

import numbers
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, SpecificationError
from tsmodels.data import _labels, _regressors, _values
from tsmodels.data._calendars import Calendar
from tsmodels.data._formula import Formula
from tsmodels.data._labels import show
from tsmodels.data._timeline import Horizon, Timeline, sort_labels


@dataclass(frozen=True, eq=False)
class Sample:
    """Values from the first observation to the last row given, NaN where missing.

    `exog` has a row per value and a column for each of `names`.
    """

    timeline: Timeline
    values: np.ndarray
    name: Any
    exog: np.ndarray
    names: tuple[str, ...] = ()
    formula: Formula | None = None

    @cached_property
    def size(self) -> int:
        """The number of rows up to the last observation."""
        if not np.isnan(self.values[-1]):
            return len(self.values)
        return int(np.flatnonzero(~np.isnan(self.values)).max(initial=-1)) + 1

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
                "all). Fill the gaps, as with interpolate(), or use a stretch without any."
            )
        return values

    def rows(self, start: int, stop: int) -> "Sample":
        """The rows from `start`, or the first observation after it, up to `stop`."""
        if start and np.isnan(self.values[start]):
            start += int(np.argmax(~np.isnan(self.values[start:stop])))
        part = replace(
            self,
            timeline=self.timeline[start:stop],
            values=self.values[start:stop],
            exog=self.exog[start:stop],
        )
        if not part.size:
            raise DataError(
                f"There are no observations from {show(self.index[start])} to "
                f"{show(self.index[stop - 1])}. Use a longer stretch."
            )
        return part

    def with_season(self, period: float) -> "Sample":
        """With holidays as gaps, if they would shift the phase of a season of `period`."""
        calendar = self.timeline.calendar.with_season(period)
        if calendar is self.timeline.calendar:
            return self
        timeline, slots = Timeline.fill(self.index, calendar)
        values, exog = _spread(self.values, slots), _spread(self.exog, slots)
        return replace(self, timeline=timeline, values=values, exog=exog)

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

    def _new_regressors(
        self, exog: Any, labels: pd.Index, optional: Collection[str] = ()
    ) -> tuple[np.ndarray, Formula | None]:
        """Regressors for `labels`, NaN where `exog` lacks them."""
        formula = self.formula
        if not self.names:
            if exog is not None:
                raise SpecificationError("The model has no regressors, so leave exog out.")
            return np.zeros((len(labels), 0)), formula
        columns = self.names if formula is None else tuple(formula.frame.columns)
        if exog is None:
            return np.full((len(labels), len(self.names)), np.nan), formula
        frame = _regressors.as_frame(exog, columns)
        if formula is None:
            frame = frame.assign(**{name: np.nan for name in optional if name not in frame})
        frame = _regressors.select(frame, columns)
        frame = _regressors.on_labels(frame, labels, self.timeline)
        if formula is not None:
            frame, rows = formula.continued(frame)
            formula = formula.over(rows)
        return _regressors.to_matrix(frame, labels), formula

    def future(
        self, steps: Any, exog: Any, optional: Collection[str] = ()
    ) -> tuple[Horizon, np.ndarray]:
        """The horizon, and regressors from the last observation to its end.

        They are NaN where `exog` has no row, or lacks an `optional` column.
        """
        horizon = self.timeline.horizon(steps)
        if not self.names and exog is None:
            return horizon, np.zeros((len(self.values) - self.size + len(horizon.index), 0))
        dated = isinstance(exog, pd.Series | pd.DataFrame) and exog.index.dtype.kind != "i"
        if dated and self.timeline.calendar.consecutive:
            # Only the regressors know which of the coming days are holidays.
            days = _regressors.labelled(exog, self.timeline).index
            days = days[days > self.index[-1]]
            if isinstance(steps, numbers.Number) and len(days) >= len(horizon.index):
                horizon = Horizon(days[: len(horizon.index)], slice(None))
        ahead, _ = self._new_regressors(exog, horizon.index, optional)
        tail = self.exog[self.size :]
        if dated and np.isnan(tail).any():
            given, _ = self._new_regressors(exog, self.index[self.size :], optional)
            tail = np.where(np.isnan(tail), given, tail)
        return horizon, np.concatenate((tail, ahead))

    def extended(self, endog: Any, exog: Any) -> "Sample":
        """The sample followed by new observations."""
        if isinstance(endog, numbers.Real):
            endog = [endog]
        labels, values, _, order = _read_rows(endog)
        if not len(values):
            return self
        counted = labels.dtype.kind == "i" and self.index.dtype.kind != "i"
        if counted or not isinstance(endog, pd.Series | pd.DataFrame):
            labels = self.timeline.future(len(values))
            if labels.dtype.kind != self.index.dtype.kind:
                raise DataError("The series has no calendar: give the new rows dates.")
        labels = _labels.conform(labels, self.index, "endog")
        if labels[0] <= self.index[self.size - 1]:
            raise DataError(
                f"The new data starts at {show(labels[0])}, which overlaps the sample "
                f"ending at {show(self.index[self.size - 1])}. Pass only later rows, or "
                "use apply() to replace the data."
            )
        if exog is not None and not isinstance(order, slice):
            columns = self.formula.frame.columns if self.formula else self.names
            exog = _in_step(_regressors.as_frame(exog, tuple(columns)), endog, order)
        matrix, formula = self._new_regressors(exog, labels)
        _regressors.require(
            matrix, ~np.isnan(values)[:, None], self.names, labels, "Pass them as exog=."
        )
        kept = int((self.index < labels[0]).sum())
        joined = self.index[:kept].append(labels).rename(self.index.name)
        timeline, slots = Timeline.fill(joined, self.timeline.calendar)
        values = _spread(np.concatenate((self.values[:kept], values)), slots)
        matrix = _spread(np.concatenate((self.exog[:kept], matrix)), slots)
        return Sample(timeline, values, self.name, matrix, self.names, formula)

    def replaced(self, endog: Any, exog: Any, freq: Any) -> "Sample":
        """Other data with the same regressors, under the same design."""
        if (exog is None) == bool(self.names):
            raise DataError(
                f"The model has the regressors {', '.join(self.names)}. Pass their "
                "values for the new data as exog=."
                if self.names
                else "The model has no regressors, so leave exog out."
            )
        if not self.names:
            return read_sample(endog, None, freq)
        columns = self.names if self.formula is None else tuple(self.formula.frame)
        frame = _regressors.select(_regressors.as_frame(exog, columns), columns)
        return read_sample(endog, frame, freq, self.formula)


def _spread(values: np.ndarray, slots: np.ndarray | None) -> np.ndarray:
    if slots is None:
        return values
    result = np.full((slots[-1] + 1, *values.shape[1:]), np.nan)
    result[slots] = values
    return result


def _read_rows(endog: Any) -> tuple[pd.Index, np.ndarray, Any, np.ndarray | slice]:
    """Sorted labels and values, the name, and the rows of `endog` that they came from."""
    raw, index, name = _values.as_column(endog, "endog")
    blank = None if index is None else _labels.blank(index)
    values = _values.to_floats(raw, index, "The series")
    if index is None or blank is None:
        return pd.RangeIndex(len(values)), values, name, slice(None)
    if not blank.any():
        labels, order = sort_labels(_labels.parse(index), "the series")
        return labels, values[order], name, order
    orphans = blank & ~np.isnan(values)
    if orphans.any():
        row = int(np.argmax(orphans))
        raise DataError(
            f"The value {values[row]:g} at position {row} has no date. Give it one, "
            "or drop the row."
        )
    labels, order = sort_labels(_labels.parse(index[~blank]), "the series")
    order = np.flatnonzero(~blank)[order]
    return labels, values[order], name, order


def _in_step(frame: pd.DataFrame, endog: Any, order: np.ndarray | slice) -> pd.DataFrame:
    """Reorder unlabelled regressors as the rows of `endog` were."""
    if _regressors.is_unlabelled(frame.index) and len(frame) == len(endog):
        return frame.iloc[order].reset_index(drop=True)
    return frame


def _aligned(
    frame: pd.DataFrame, endog: Any, labels: pd.Index, order: np.ndarray | slice
) -> pd.DataFrame:
    """Training regressors under the series' labels, by date where both have dates."""
    index = getattr(endog, "index", None)
    # pandas warns when equals() has to convert one index to the other's type.
    if isinstance(index, pd.Index) and not (
        index.dtype.kind == frame.index.dtype.kind and frame.index.equals(index)
    ):
        shuffled_numbers = index.dtype.kind == "i" and index.isin(frame.index).all()
        if shuffled_numbers or not _regressors.is_unlabelled(frame.index):
            return _regressors.labelled(frame, Timeline(labels, Calendar()))
    if len(frame) != len(endog):
        raise DataError(
            f"exog has {len(frame)} rows and the series has {len(endog)}. Give them "
            "the same length, or index both by date."
        )
    return frame.iloc[order].set_axis(labels)


def read_sample(
    endog: Any, exog: Any = None, freq: Any = None, formula: Formula | None = None
) -> Sample:
    """Check, sort and date a series and its regressors.

    With a `formula`, `exog` holds the variables from which its design is built.
    """
    if isinstance(endog, Sample):
        return endog
    labels, values, name, order = _read_rows(endog)
    usable, names = ~np.isnan(values), ()
    matrix = np.zeros((len(values), 0))
    if exog is not None and usable.any():
        frame = _aligned(_regressors.as_frame(exog), endog, labels, order)
        absent = usable & ~labels.isin(frame.index)
        if absent.any():
            raise DataError(
                f"exog has no row for {show(labels[np.argmax(absent)])}, where the series "
                "has a value. Extend exog, or shorten the series."
            )
        if formula is not None:
            formula = formula.over(frame)
            frame = formula.matrix()
        matrix, names = _regressors.to_matrix(frame, labels), tuple(frame.columns)
        usable &= ~np.isnan(matrix).any(axis=1)
    if not usable.any():
        raise DataError(
            f"The series has no usable observations among its {len(values)} rows, and "
            "at least 1 is needed. Check for missing values in it and in any regressors."
        )
    first, stop = int(np.argmax(usable)), len(usable) - int(np.argmax(usable[::-1]))
    values[stop:] = np.nan
    if names:
        needed = ~np.isnan(values[first:, None])
        remedy = "Fill them, or set the series to NaN there."
        _regressors.require(matrix[first:], needed, names, labels[first:], remedy)
    timeline, slots = Timeline.infer(labels, freq)
    values, matrix = _spread(values, slots), _spread(matrix, slots)
    if first:
        first = first if slots is None else int(slots[first])
        timeline, values, matrix = timeline[first:], values[first:], matrix[first:]
    return Sample(timeline, values, name, matrix, names, formula)


def read_formula(text: Any, data: Any, namespace: Mapping[str, Any], freq: Any) -> Sample:
    """The sample that a formula takes from the table `data`."""
    if not isinstance(text, str):
        raise SpecificationError(f"formula must be text such as 'y ~ x'; got {text!r}.")
    frame = _regressors.as_frame(data)
    frame = frame[~_labels.blank(frame.index)]
    labels, order = sort_labels(_labels.parse(frame.index), "data")
    frame = frame.iloc[order].set_axis(labels)
    response = Formula.response(text, frame, namespace)
    formula = Formula(text, frame, namespace)
    return read_sample(response, formula.frame, freq, formula)
