"""A wide or long table as many series, handed out in batches."""

import contextlib
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, SpecificationError
from tsmodels.data import _labels


class Layout(NamedTuple):
    """The columns of a long table. A wide one has no `by`; None for `time` is the index."""

    by: tuple[Hashable, ...]
    time: Hashable | None
    value: Hashable | None

    def labels(self, frame: pd.DataFrame) -> tuple[tuple[Hashable, ...], Hashable]:
        """The names of the key columns and the time column in the result."""
        levels = tuple(
            f"series{k or ''}" if name is None else name
            for k, name in enumerate(frame.columns.names)
        )
        names = (self.time, frame.index.name, "time")
        return self.by or levels, next(name for name in names if name is not None)


def read_layout(frame: Any, by: Any, time: Any, value: Any, reserved: Collection[str]) -> Layout:
    """Check the column names, none of which may be `reserved` for the result."""
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"data must be a pandas or Dask DataFrame; got {type(frame).__name__}.")
    keys = () if by is None else tuple(by) if isinstance(by, list | tuple) else (by,)
    known = [*frame.columns, *(name for name in frame.index.names if name is not None)]
    for name in (*keys, time, value):
        if name is not None and known.count(name) != 1:
            raise SpecificationError(
                f"data must have exactly one column {name!r}; it has {known[:20]}. Check by=, "
                "time= and value=."
            )
    if not keys and (value is not None or frame.index.nlevels > 1):
        raise SpecificationError("Long data needs by=, the columns that name each row's series.")
    if time is None and frame.index.nlevels > 1:
        time = next((name for name in frame.index.names if name not in keys), None)
    others = [name for name in frame.columns if name not in (*keys, time)]
    if keys and value is None:
        if len(others) != 1:
            raise SpecificationError(
                f"Say which of {others[:20]} holds the values with value=, and which the "
                "dates with time=."
            )
        (value,) = others
    layout = Layout(keys, time if keys or time in frame.columns else None, value)
    keys, time = layout.labels(frame)
    names = [*keys, time, *reserved]
    if len(set(names)) < len(names) or value in (*keys, time):
        raise SpecificationError(
            f"by, time and value must be different columns, and the first two must not be named "
            f"like those of the result ({', '.join(reserved)}). Rename {[*keys, time]}."
        )
    return layout


@dataclass(frozen=True, eq=False)
class Batch:
    """Some series: a row of `keys` each, and the rows `edges` of `times` and `values`.

    Without `edges`, `values` is a table with a column for each.
    """

    keys: pd.DataFrame
    time: Hashable
    time_dtype: Any
    times: pd.Index
    values: Any
    edges: np.ndarray | None

    def __iter__(self) -> Iterator[pd.Series]:
        for k, key in enumerate(self.keys.itertuples(index=False, name=None)):
            if self.edges is None:
                values, times = self.values.iloc[:, k].array, self.times
            else:
                rows = slice(self.edges[k], self.edges[k + 1])
                values, times = self.values[rows], self.times[rows]
            yield pd.Series(values, times, name=key if len(key) > 1 else key[0], copy=True)


def _column(frame: pd.DataFrame, name: Hashable | None) -> pd.Index:
    if name is None:
        return frame.index
    return pd.Index(frame[name]) if name in frame.columns else frame.index.get_level_values(name)


def _parsed(times: pd.Index) -> pd.Index:
    """Text as dates, if all of it reads alike; otherwise each series has its own say."""
    if times.dtype.kind in "Mm" or isinstance(times, pd.PeriodIndex) or not len(times):
        return times
    codes, distinct = times.factorize()
    if codes.min() >= 0:
        with contextlib.suppress(DataError):
            return _labels.parse(distinct).take(codes).rename(times.name)
    return times


def _result_dtype(dtype: Any, otherwise: Any) -> Any:
    """A type for future labels that can also be missing."""
    if dtype.kind in "iu":
        return pd.Int64Dtype()
    return dtype if dtype.kind in "Mmf" or isinstance(dtype, pd.PeriodDtype) else otherwise


class Panel:
    """The series of `frame`, in the order of their keys or columns.

    Unless `infer_time`, the type of the result's time column follows from the dtypes
    alone, as Dask needs, and text is taken to hold dates.
    """

    def __init__(self, frame: pd.DataFrame, layout: Layout, infer_time: bool) -> None:
        by, self._time = layout.labels(frame)
        times = _column(frame, layout.time)
        self._times = _parsed(times) if infer_time else times
        self._dtype = _result_dtype(self._times.dtype, object if infer_time else "datetime64[us]")
        self._order: np.ndarray | None = None
        if not layout.by:
            self._values = frame if layout.time is None else frame.drop(columns=layout.time)
            self._keys = self._values.columns.to_frame(index=False).set_axis(by, axis=1)
            return
        keys = pd.DataFrame({name: _column(frame, name).array for name in by}, copy=False)
        groups = keys.groupby(list(by), dropna=False, observed=True).ngroup().to_numpy(dtype=int)
        ranks = self._times.factorize(sort=True)[0] if self._times.dtype != object else 0 * groups
        self._order = np.lexsort((ranks, groups))
        self._edges = np.append(0, np.cumsum(np.bincount(groups)))
        self._keys = keys.iloc[self._order[self._edges[:-1]]]
        self._values = _column(frame, layout.value).array

    def __len__(self) -> int:
        return len(self._keys)

    def batch(self, start: int, stop: int) -> Batch:
        """The series from `start` up to `stop`, without the rest of the data."""
        head = (self._keys.iloc[start:stop], self._time, self._dtype)
        if self._order is None:
            return Batch(*head, self._times, self._values.iloc[:, start:stop], None)
        edges = self._edges[start : stop + 1]
        rows = self._order[edges[0] : edges[-1]]
        return Batch(*head, self._times[rows], self._values[rows], edges - edges[0])
