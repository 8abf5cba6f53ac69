"""The rows of a series as the user gave them, read and put in time order."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.data import _detection, _labels, _mistakes, _regressors, _values
from tsmodels.data._calendars import Calendar
from tsmodels.data._layouts import NUMBER
from tsmodels.data._timeline import Timeline, sort_labels


class Rows(NamedTuple):
    """Sorted labels and values, and the rows of the input that they came from."""

    labels: pd.Index
    values: np.ndarray
    name: Any
    order: np.ndarray | slice
    spelling: str | None
    #: The calendar, if it is evident.
    calendar: Calendar | None = None


def sort(index: pd.Index, blank: np.ndarray, spelling: str | None, role: str) -> tuple[Any, ...]:
    """The labels that are not `blank` in time order, their rows, and their spelling."""
    has_blanks = blank.any()
    given, spelling = _labels.read(index[~blank] if has_blanks else index, spelling)
    labels, order = sort_labels(given, role)
    if not isinstance(order, slice):
        _mistakes.check_order(given)
    return labels, np.flatnonzero(~blank)[order] if has_blanks else order, spelling


def read(endog: Any, spelling: str | None, like: pd.Index | None) -> Rows:
    """The rows of `endog`. Where they fit, labels take `spelling`, or the fiscal year of `like`."""
    raw, index, name = _values.as_column(endog, "endog")
    if index is None:
        values = _values.to_floats(raw, None, "The series")
        return Rows(pd.RangeIndex(len(values)), values, name, slice(None), None)
    index, spelling = _labels.flattened(index), spelling or raw.attrs.get(_labels.SPELLING)
    values = _values.to_floats(raw, index, "The series")
    are_numbers = spelling in (None, NUMBER) and not isinstance(like, pd.PeriodIndex)
    is_plain = are_numbers or isinstance(index, pd.DatetimeIndex)
    if is_plain and (calendar := _detection.evident(index)):
        return Rows(_labels.copied(index), values, name, slice(None), None, calendar)
    blank = _labels.blank(index)
    if blank.any() and (orphans := blank & ~np.isnan(values)).any():
        row = int(np.argmax(orphans))
        raise DataError(
            f"The value {values[row]:g} at position {row} has no date. Give it one, "
            "or drop the row."
        )
    labels, order, spelling = sort(index, blank, spelling, "the series")
    if like is not None and (periods := _labels.fiscal(labels, spelling, like)) is not labels:
        labels, spelling = periods, None
    return Rows(labels, values[order], name, order, spelling)


def in_step(frame: pd.DataFrame, endog: Any, order: np.ndarray | slice) -> pd.DataFrame:
    """Reorder unlabelled regressors as the rows of `endog` were."""
    if _regressors.is_unlabelled(frame.index) and len(frame) == len(endog):
        return frame.iloc[order].reset_index(drop=True)
    return frame


def aligned(frame: pd.DataFrame, endog: Any, rows: Rows) -> pd.DataFrame:
    """Training regressors under the series' labels, by date where both have dates."""
    index = getattr(endog, "index", None)
    # pandas warns when equals() has to convert one index to the other's type.
    if isinstance(index, pd.Index) and not (
        index.dtype.kind == frame.index.dtype.kind and frame.index.equals(index)
    ):
        shuffled_numbers = index.dtype.kind == "i" and index.isin(frame.index).all()
        if shuffled_numbers or not _regressors.is_unlabelled(frame.index):
            timeline = Timeline(rows.labels, _detection.infer(rows.labels), rows.spelling)
            return _regressors.labelled(frame, timeline)
    if len(frame) != len(endog):
        raise DataError(
            f"exog has {len(frame)} rows and the series has {len(endog)}. Give them "
            "the same length, or index both by date."
        )
    return frame.iloc[rows.order].set_axis(rows.labels)
