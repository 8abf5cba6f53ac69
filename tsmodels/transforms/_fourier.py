"""Sines and cosines, as regressors for a long or fractional season."""

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._types import SeriesLike, Steps
from tsmodels.data import _labels
from tsmodels.data._sample import read_sample
from tsmodels.data._series import read_period
from tsmodels.terms._recurring import Fourier, harmonics


@_checks.public
def fourier_terms(
    y: SeriesLike | pd.Index,
    period: float | None = None,
    order: int = 1,
    *,
    steps: Steps | None = None,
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
        labels = pd.RangeIndex(len(read_sample(y).values) if np.ndim(y) != 1 else np.size(y))
    labels = _labels.flattened(labels)
    sample = read_sample(pd.Series(0.0, index=labels[~_labels.blank(labels)]))
    term = Fourier(read_period(sample, None, required=True) if period is None else period, order)
    sample = sample.with_season(term.period)
    index = sample.index
    if steps is not None:
        index = index.append(sample.timeline.horizon(steps).index)
    _checks.cells(len(index), 2 * term.order, "The table of Fourier terms")
    return pd.DataFrame(
        harmonics(np.arange(1, len(index) + 1), term.period, term.order), index=index
    )
