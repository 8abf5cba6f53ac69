"""Sines and cosines, as regressors for a long or fractional season."""

from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels.data._sample import read_sample
from tsmodels.data._series import read_period


@_checks.public
def fourier_terms(
    y: Any, period: float | None = None, order: int = 1, *, steps: Any = None
) -> pd.DataFrame:
    """Sines and cosines of a season, for the rows of a series and optionally beyond.

    Parameters
    ----------
    y : Series, DataFrame, Index or array_like
        Only its labels are used. Time counts from 1 at its first row, so always pass
        the same start: to get future terms, use `steps`.
    period : float, optional
        In observations, such as 365.25; by default the index's own season.
    order : int
        The number of harmonics, at most half the period.
    steps : int, date or Index, optional
        Add these future rows. The whole table can then be ``exog`` for the fit and for
        the forecast, since regressors are matched by date.

    Returns
    -------
    DataFrame
        Columns such as ``sin1_12`` and ``cos1_12``. A sine that is zero throughout is
        left out.
    """
    labels = y if isinstance(y, pd.Index) else getattr(y, "index", None)
    if not isinstance(labels, pd.Index):
        labels = pd.RangeIndex(len(read_sample(y).values) if np.ndim(y) != 1 else len(y))
    sample = read_sample(pd.Series(0.0, index=labels[~labels.isna()]))
    length = read_period(sample, None, required=True) if period is None else period
    length = _checks.number(length, "period", 1)
    order = _checks.integer(order, "order", 1, _checks.MAX_ORDER)
    if 2 * order > length:
        raise SpecificationError(
            f"order={order} is more than half of the period {length:g}, so harmonics would "
            f"repeat. Use at most {int(length // 2)}."
        )
    index = sample.index
    if steps is not None:
        index = index.append(sample.timeline.horizon(steps).index)
    _checks.cells(len(index), 2 * order, "The table of Fourier terms")
    time, columns = np.arange(1, len(index) + 1), {}
    for k in range(1, order + 1):
        angles = 2 * np.pi * (k * time % length) / length
        if 2 * k != length:
            columns[f"sin{k}_{length:g}"] = np.sin(angles)
        columns[f"cos{k}_{length:g}"] = np.cos(angles)
    return pd.DataFrame(columns, index=index)
