"""Whatever holds the user's numbers becomes a new float array, or a clear error."""

import decimal
import numbers
import re
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.data import _labels
from tsmodels.data._labels import show

# Variances of variances are fourth powers, and must not overflow or vanish.
LARGEST, SMALLEST = 1e60, 1e-60
NUMBER_LIKE = re.compile(r"\s*[-+−]?[\d\s.,'’]*\d([eE][-+]?\d+)?\s*")
_TIME_NAMES = ("date", "time", "datetime", "timestamp", "ds", "year", "period")
_DATE_LIKE = re.compile(r"\d{4}[-/Q]\d|\d\d?([-/.])\d\d?\1\d\d")


def _holds_dates(column: pd.Series) -> bool:
    """Whether a column is of dates. One of numbers must be named so, or be coded dates."""
    if column.dtype.kind == "M" or isinstance(column.dtype, pd.PeriodDtype):
        return True
    if str(column.name).strip().lower() in _TIME_NAMES:
        return True
    labels = pd.Index(column)
    try:
        return _labels.parse(labels[~_labels.blank(labels)]).dtype.kind not in "if"
    except DataError as error:
        return "settle" in str(error) or "four-digit" in str(error)


def _dates_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    """A table whose rows are only numbered, indexed by its column of dates if it has just one."""
    numbered = frame.index.dtype.kind == "i" and frame.index.name is None
    if not numbered or not frame.columns.is_unique:
        return frame
    dated = [name for name, column in frame.items() if _holds_dates(column)]
    return frame.set_index(dated) if len(dated) == 1 else frame


def as_column(data: Any, role: str) -> tuple[Any, pd.Index | None, Any]:
    """Split one-dimensional input into its values, its index if any, and its name."""
    if isinstance(data, pd.DataFrame):
        if data.shape[1] == 2:
            data = _dates_as_index(data)
        if data.shape[1] != 1:
            raise DataError(_not_one_column(data, role))
        data = data.iloc[:, 0]
    if isinstance(data, pd.Series):
        return data, data.index, data.name
    name = getattr(data, "name", None) or None
    if isinstance(data, np.ma.MaskedArray):
        data = np.ma.filled(data.astype(object), np.nan)
    try:
        values = np.asarray(data)
    except ValueError:  # ragged
        values = np.asarray(None)
    if values.dtype.kind in "US":  # NumPy turns a mixed list into strings
        values = np.asarray(data, dtype=object)
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim != 1:
        found = f"shape {values.shape}" if values.ndim else type(data).__name__
        raise DataError(
            f"{role} must be one series (a Series, a one-column DataFrame, a "
            f"one-dimensional array or a list); got {found}."
        )
    return values, None, name


def _not_one_column(frame: pd.DataFrame, role: str) -> str:
    names = [str(name) for name in frame.columns]
    header = "".join(map(str, [*frame.index.names, *names]))
    for separator in ";\t|":
        if separator in header:
            return (
                f"{role} has {len(names)} columns, and its header contains "
                f"{separator!r}. Read the file with read_csv(sep={separator!r})."
            )
    if not names:
        return f"{role} has no columns. Check read_csv's sep= and index_col=."
    example = [*frame.columns, *frame.select_dtypes("number").dropna(axis=1, how="all")][-1]
    return (
        f"{role} must be one series, but has {len(names)} columns "
        f"({', '.join(names[:6])}). Select one, as in data[{example!r}], and keep "
        "any dates in the index."
    )


def _remedy(value: Any) -> str:
    if isinstance(value, complex):
        return "Complex data is not supported: take its real part or its modulus."
    if not isinstance(value, str):
        return "Pass numbers, and keep dates in the index."
    for separator in ";\t":
        if separator in value:
            return f"Read the file with read_csv(sep={separator!r})."
    if _DATE_LIKE.match(value):
        return "Keep dates in the index: name their column with read_csv(index_col=)."
    if NUMBER_LIKE.fullmatch(value):
        return (
            'For a decimal comma use read_csv(decimal=","), and name any thousands '
            "separator with thousands=."
        )
    if NUMBER_LIKE.fullmatch(value.strip("$€£¥% ")):
        return "Remove the unit from the values, as with Series.str.strip."
    return (
        f"If it marks a missing value, use read_csv(na_values=[{value!r}]). If it is "
        "a header or a note, skip its row with skiprows= or skipfooter=."
    )


def _one_float(value: Any) -> float | None:
    if value is None or value is pd.NA or value is pd.NaT:
        return np.nan
    if isinstance(value, str):
        value = value.strip() or "nan"
    elif not isinstance(value, numbers.Real | decimal.Decimal | np.bool_):
        return None
    try:
        return None if "_" in str(value) else float(value)
    except (ValueError, OverflowError):
        return None


def to_floats(values: Any, labels: pd.Index | None, role: str) -> np.ndarray:
    """A new float64 array, with NaN for what is missing."""

    def place(position: int) -> str:
        return f"position {position}" if labels is None else show(labels[position])

    dtype = values.dtype
    if dtype.kind not in "biuf":
        result = np.empty(len(values))
        for position, value in enumerate(values):
            converted = _one_float(value)
            if converted is None:
                value = value.item() if isinstance(value, np.number | np.str_) else value
                raise DataError(
                    f"{role} has {value!r} at {place(position)}, which is not a real "
                    f"number. {_remedy(value)}"
                )
            result[position] = converted
    elif isinstance(dtype, np.dtype):
        result = np.array(getattr(values, "values", values), dtype=float)
    else:
        result = values.to_numpy(dtype=float, na_value=np.nan, copy=True)

    largest = np.fmax.reduce(np.abs(result), initial=0.0)
    if largest == np.inf:
        position = int(np.argmax(np.isinf(result)))
        raise DataError(
            f"{role} has an infinite value ({result[position]}) at {place(position)}. "
            "Correct it, or replace it with NaN to treat it as missing."
        )
    if largest > LARGEST or 0 < largest < SMALLEST:
        raise DataError(
            f"{role} has a largest value of size {largest:.3g}, outside the range "
            f"{SMALLEST:g} to {LARGEST:g} in which variances can be computed. "
            "Rescale it."
        )
    return result
