"""Small labelled tables. Building an index of text costs pandas more than a short fit's sums."""

import functools
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


@functools.lru_cache(maxsize=256)
def _index(labels: tuple[str, ...], name: str | None) -> pd.Index:
    return pd.Index(labels, name=name)


def index_of(labels: Iterable[str], name: str | None = None) -> pd.Index:
    """An index of these labels, which the caller may rename."""
    return _index(tuple(labels), name).view()


def frame(columns: Mapping[str, ArrayLike], labels: Iterable[str]) -> pd.DataFrame:
    """A table of float `columns`, with a row for each label."""
    values = np.array(list(columns.values()), dtype=float).T
    return pd.DataFrame(values, index_of(labels), index_of(columns), copy=False)


def mixed_frame(
    columns: Mapping[str, ArrayLike], labels: Iterable[str], name: str | None = None
) -> pd.DataFrame:
    """Like `frame`, but each column keeps its type, and the labels may have a `name`."""
    table = pd.DataFrame(dict(enumerate(columns.values())), index_of(labels, name), copy=False)
    table.columns = index_of(columns)
    return table
