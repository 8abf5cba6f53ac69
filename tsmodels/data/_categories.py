"""Categorical and text regressors as dummies, with the levels of the training rows."""

import re
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels.data import _values
from tsmodels.data._labels import show

#: The levels of each column that has some. The first is the baseline, and has no dummy.
Levels: TypeAlias = Mapping[str, tuple[Any, ...]]


def dummies(column: str, levels: tuple[Any, ...]) -> list[str]:
    """The names of a column's dummies, as a formula would give them."""
    return [f"{column}[T.{level}]" for level in levels[1:]]


def factor_of(name: str) -> str:
    """The column of which `name` is a dummy, here or in a formula; empty if it is none."""
    found = re.fullmatch(r"([^:]+)\[T\.(?:(?!\]:).)*\]", name)
    return found[1] if found else ""


def columns(names: tuple[str, ...], levels: Levels) -> tuple[str, ...]:
    """`names`, with each column's dummies replaced by the column."""
    origin = {dummy: name for name, found in levels.items() for dummy in dummies(name, found)}
    return tuple(dict.fromkeys(origin.get(name, name) for name in names))


def _plain(column: pd.Series) -> pd.Series:
    """Text, and numbers as they are; anything else, such as an interval, as it prints."""

    def plain(value: Any) -> Any:
        value = value.item() if isinstance(value, np.number | np.bool_) else value
        if isinstance(value, float) and value.is_integer():
            return int(value)
        return value if isinstance(value, int | float) else str(value).strip() or None

    rows, distinct = pd.factorize(column)
    return pd.Series(
        np.array([*map(plain, distinct), None], dtype=object)[rows], column.index, object
    )


def _is_text(known: pd.Series) -> bool:
    """Whether the values are words, rather than numbers with a flaw that should be named."""
    if known.dtype.kind != "O" or not known.map(type).eq(str).any():
        return False
    counts = known.astype(str).str.strip("$€£¥% ").value_counts()
    numeric = [_values.NUMBER_LIKE.fullmatch(text) is not None or not text for text in counts.index]
    return bool(2 * counts[numeric].sum() <= len(known))


def find_levels(frame: pd.DataFrame, labels: pd.Index) -> Levels:
    """The levels that each categorical or text column takes at `labels`."""
    levels = {}
    for name in frame.columns[[dtype.kind not in "biuf" for dtype in frame.dtypes]]:
        known = frame[name][frame.index.isin(labels)].dropna()
        if isinstance(known.dtype, pd.CategoricalDtype):
            found = tuple(_plain(known.sort_values()).dropna().unique())
        elif _is_text(known):
            found = tuple(sorted(_plain(known).dropna().unique(), key=str))
        else:
            continue
        if len(found) < 2:
            raise DataError(
                f"exog column {name!r} has fewer than two levels where the series has values, "
                "so it can explain nothing. Leave it out."
            )
        if len(found) > max(len(known) // 2, 2):
            raise DataError(
                f"exog column {name!r} has {len(found)} levels, such as {found[0]!r}, in "
                f"{len(known)} rows: too many for dummies. Leave it out, convert it to numbers, "
                "or if it holds dates make it the index."
            )
        _checks.cells(len(frame), len(found), f"The table of dummies for {name!r}")
        levels[name] = found
    return levels


def expanded(frame: pd.DataFrame, levels: Levels, needed: pd.Index | None = None) -> pd.DataFrame:
    """`frame` with dummies in place of each column that has `levels`.

    A new level is an error, or with `needed` only at those labels.
    """
    if not levels:
        return frame
    for name, found in levels.items():
        if name not in frame and not set(dummies(name, found)) <= set(frame.columns):
            raise DataError(f"exog lacks the column {name!r}. Add or rename it.")
    result = {}
    for name, column in frame.items():
        if name not in levels:
            result[name] = column.array
            continue
        values = _plain(column)
        codes = pd.Index(levels[name], dtype=object).get_indexer(values)
        unknown = (codes < 0) & values.notna().to_numpy()
        if needed is not None:
            unknown &= frame.index.isin(needed)
        if unknown.any():
            row = int(np.argmax(unknown))
            raise DataError(
                f"exog column {name!r} has {values.iloc[row]!r} at {show(frame.index[row])}, "
                f"and the model was fitted to the levels {list(levels[name])}. Use one of them, "
                "or fit again on data that has the new one."
            )
        for code, dummy in enumerate(dummies(name, levels[name]), 1):
            result[dummy] = np.where(codes < 0, np.nan, codes == code)
    return pd.DataFrame(result, index=frame.index)
