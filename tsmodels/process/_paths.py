"""What every simulation shares: its shocks going in, and its paths coming out."""

from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError


def path_count(paths: Any, steps: int, low: int = 1) -> int:
    """A number of paths that fits in memory at this length."""
    count = _checks.integer(paths, "paths", low)
    _checks.cells(steps, count, "The number of steps times paths")
    return count


def own_innovations(innovations: Any, nobs: int, paths: int) -> np.ndarray:
    """The user's innovations as steps by paths."""
    shape = np.shape(innovations)
    if shape not in ((nobs,), (nobs, paths)) or (paths > 1 and len(shape) == 1):
        raise SpecificationError(
            f"innovations must have a row for each of {nobs} steps and a column for "
            f"each of {paths} paths; got shape {shape}."
        )
    return _checks.vector(np.ravel(innovations), "innovations").reshape(nobs, paths)


def require_finite(values: np.ndarray) -> None:
    """Refuse paths or forecasts that overflowed."""
    if np.count_nonzero(np.isfinite(values)) < values.size:
        finite = np.isfinite(values.reshape(len(values), -1)).all(axis=1)
        raise DataError(
            f"The path is not finite from step {np.argmin(finite) + 1}: the model is "
            "explosive or undefined there. Use fewer steps, or a stable model."
        )


def labelled(paths: np.ndarray, index: pd.Index | None = None, name: Any = None) -> Any:
    """One path as a Series, and several as a DataFrame with a column each."""
    require_finite(paths)
    if paths.shape[1] == 1:
        return pd.Series(paths[:, 0], index=index, name=name)
    return pd.DataFrame(paths, index=index).rename_axis(columns="path")


def by_lag(values: np.ndarray, name: str) -> pd.Series:
    """Values at lags 0, 1, ..."""
    return pd.Series(values, index=pd.RangeIndex(len(values), name="lag"), name=name)


def frozen(values: np.ndarray) -> np.ndarray:
    """A view that cannot be written through."""
    view = values.view()
    view.setflags(write=False)
    return view
