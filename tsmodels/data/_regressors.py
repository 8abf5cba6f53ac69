"""Regressors, matched to the series by name and by date."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.data import _labels, _values
from tsmodels.data._labels import show
from tsmodels.data._timeline import Timeline, sort_labels

_ARRAYS = list | tuple | range | np.ndarray | pd.Index | pd.api.extensions.ExtensionArray


def as_frame(exog: Any, names: tuple[str, ...] | None = None) -> pd.DataFrame:
    """`exog` with string column names; those without any are x1, x2, ... or `names`."""
    if isinstance(exog, Mapping):
        try:
            exog = pd.DataFrame(dict(exog))
        except ValueError as error:
            raise DataError(f"exog must have columns of one length: {error}.") from None
    elif hasattr(exog, "columns") and not isinstance(exog, pd.DataFrame):  # polars
        exog = pd.DataFrame({name: np.asarray(exog[name]) for name in exog.columns})
    elif isinstance(exog, pd.Series):
        exog = exog.to_frame()
    elif not isinstance(exog, pd.DataFrame):
        try:
            array = np.array(exog, ndmin=1)
            one_row = array.ndim == 1 and names is not None and len(names) > 1
            exog = pd.DataFrame(array[None] if one_row else array)
        except ValueError:
            raise DataError(
                "exog must be a table with a row per observation and a column per regressor."
            ) from None

    if list(exog.columns) != list(range(exog.shape[1])):
        columns = [str(name) for name in exog.columns]
    elif names is None:
        columns = [f"x{i + 1}" for i in range(exog.shape[1])]
    elif exog.shape[1] == len(names):
        columns = list(names)
    else:
        raise DataError(
            f"exog has {exog.shape[1]} unnamed columns, and the model needs "
            f"{len(names)}: {', '.join(names)}."
        )
    frame = exog.set_axis(columns, axis=1)
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise DataError(f"exog has two columns named {repeated!r}. Rename one.")
    return frame


def _is_one_row(exog: Any, columns: tuple[str, ...]) -> bool:
    return (
        isinstance(exog, pd.Series)
        and exog.index.inferred_type == "string"
        and bool(exog.index.isin(columns).any())
    )


def repeated(exog: Any, columns: tuple[str, ...], rows: int) -> Any:
    """`exog`, with a single value for each column stretched to `rows` rows."""
    if _is_one_row(exog, columns):
        exog = exog.to_dict()
    elif pd.api.types.is_scalar(exog) and len(columns) == 1:
        exog = {columns[0]: exog}
    if isinstance(exog, Mapping) and all(map(pd.api.types.is_scalar, exog.values())):
        return pd.DataFrame(dict(exog), index=pd.RangeIndex(rows))
    return exog


def is_dated(exog: pd.Series | pd.DataFrame, columns: tuple[str, ...], timeline: Timeline) -> bool:
    """Whether the rows have dates, rather than mere numbers."""
    if _is_one_row(exog, columns):
        return False
    index = exog.index
    if index.dtype.kind != "i" or timeline.index.dtype.kind in "if" or is_unlabelled(index):
        return index.dtype.kind != "i"
    try:
        labels = timeline.read(index, "exog")
    except DataError:
        return False
    # The row numbers of a long table can look like dates, but hardly like these.
    return timeline.as_code(index[0]) is not None or bool(
        labels.max() >= timeline.index[0] and labels.min() <= timeline.future(1)[0]
    )


def with_rows(
    outside: Mapping[str, Any], index: pd.Index, order: np.ndarray | slice, timeline: Timeline
) -> tuple[dict[str, Any], dict[str, Any]]:
    """A formula's outside values that have a row for each of `index`, put in its `order`.

    Those of one dimension are returned first, since they can be columns of the table.
    """

    def follow(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: follow(item) for key, item in value.items()}
        if isinstance(value, pd.Series | pd.DataFrame):
            dated = value.index.dtype.kind != "i" and not value.index.identical(index)
            if dated and timeline.index.dtype.kind != "i":
                try:
                    return labelled(value, timeline).reindex(timeline.index)
                except DataError:  # a table to look values up in
                    return value
            if len(value) == len(index):
                same = not value.index.equals(index) and set(value.index) == set(index)
                rows = value.loc[index] if same else value
                return rows.iloc[order].set_axis(timeline.index)
        elif (
            isinstance(value, _ARRAYS)
            and getattr(value, "shape", None) != ()
            and len(value) == len(index)
        ):
            if np.ndim(value) == 1:
                return pd.Series(value).iloc[order].set_axis(timeline.index)
            return np.asarray(value)[order]
        return value

    moved = {name: follow(value) for name, value in outside.items()}
    columns = {
        name: value
        for name, value in moved.items()
        if isinstance(value, pd.Series) and value is not outside[name]
    }
    return columns, moved


def select(frame: pd.DataFrame, names: tuple[str, ...]) -> pd.DataFrame:
    """The columns `names`, in that order."""
    absent = [name for name in names if name not in frame.columns]
    if absent:
        raise DataError(
            f"exog lacks the column {', '.join(map(repr, absent))}; it has "
            f"{', '.join(map(repr, frame.columns)) or 'none'}. Add or rename it."
        )
    return frame if tuple(frame.columns) == names else frame[list(names)]


def is_unlabelled(index: pd.Index) -> bool:
    """Whether `index` merely numbers the rows from 0."""
    return index.dtype.kind == "i" and index.equals(pd.RangeIndex(len(index)))


def labelled(frame: pd.DataFrame, timeline: Timeline, role: str = "exog") -> pd.DataFrame:
    """`frame` sorted, with labels of the timeline's kind and no blank rows."""
    frame = frame[~_labels.blank(_labels.flattened(frame.index))]
    labels, order = sort_labels(timeline.read(frame.index, role), role)
    return frame.iloc[order].set_axis(labels)


def on_labels(
    frame: pd.DataFrame, labels: pd.Index, timeline: Timeline, role: str = "exog"
) -> pd.DataFrame:
    """The rows of `frame` that `labels` name. Unlabelled rows are taken in order."""
    counted = frame.index.dtype.kind == "i" and not is_dated(frame, (), timeline)
    named = counted and labels.dtype.kind == "i" and labels.isin(frame.index).any()
    undated = counted and timeline.index.dtype.kind != "i"
    if (
        not (named and labels.isin(frame.index).all())
        and (undated or is_unlabelled(frame.index))
        and (len(frame) == len(labels) or not named)
    ):
        if len(frame) > len(labels):
            raise DataError(
                f"{role} has {len(frame)} rows for {len(labels)} steps, and no dates to "
                f"match them by. Pass exactly {len(labels)} rows, or index them by date."
            )
        return frame.set_axis(labels[: len(frame)])
    frame = frame if counted and labels.dtype.kind == "i" else labelled(frame, timeline, role)
    frame = frame.set_axis(timeline.snapped(frame.index, labels))
    sort_labels(frame.index, role)
    return frame[frame.index.isin(labels)]


def to_matrix(frame: pd.DataFrame, labels: pd.Index) -> np.ndarray:
    """Floats with a row for each of `labels`, NaN where `frame` has none."""
    result = np.full((len(labels), frame.shape[1]), np.nan)
    same = len(frame) == len(labels) and frame.index.equals(labels)
    rows = np.arange(len(labels)) if same else labels.get_indexer(frame.index)
    for k, (name, column) in enumerate(frame.items()):
        values = _values.to_floats(column, frame.index, f"exog column {name!r}")
        result[rows[rows >= 0], k] = values[rows >= 0]
    return result


def require(
    matrix: np.ndarray, needed: np.ndarray, names: tuple[str, ...], labels: pd.Index, remedy: str
) -> None:
    """Refuse a NaN in any `needed` cell, naming the first."""
    lacking = np.isnan(matrix) & needed
    if lacking.any():
        row = int(np.argmax(lacking.any(axis=1)))
        columns = ", ".join(repr(names[k]) for k in np.flatnonzero(lacking[row]))
        raise DataError(
            f"exog has no value of {columns} for {show(labels[row])} (values are "
            f"missing in {int(lacking.any(axis=1).sum())} rows). {remedy}"
        )
