"""Weighted moving sums."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._sample import read_sample
from tsmodels.data._series import read_period


def filtered(values: np.ndarray, weights: np.ndarray, centred: bool) -> np.ndarray:
    """The convolution, with NaN wherever the window is not full."""
    _design.require_observations(len(values), len(weights), f"A window of {len(weights)}")
    lead = len(weights) // 2 if centred else 0
    inner = np.convolve(values, weights, "valid")
    return np.pad(inner, (len(weights) - 1 - lead, lead), constant_values=np.nan)


def centred_weights(window: int) -> np.ndarray:
    """Equal weights; for an even window, the mean of two such that is centred."""
    weights = np.full(window, 1 / window)
    return weights if window % 2 else np.convolve(weights, [0.5, 0.5])


@_checks.public
def linear_filter(y: SeriesLike, weights: ArrayLike, *, sides: int = 2) -> pd.Series:
    """Convolve a series with `weights`, giving NaN where the window is not full.

    Parameters
    ----------
    y : array_like
    weights : array_like
        The first weight goes with the latest value in the window, as in R's ``filter``.
    sides : {2, 1}
        Centre the window, or end it at the current row. An even window centres with
        one more value ahead than behind.
    """
    sample, values = read_sample(y), _checks.vector(weights, "weights")
    if not len(values):
        raise SpecificationError("weights must have at least one value.")
    centred = _checks.integer(sides, "sides", 1, 2) == 2
    return sample.series(filtered(sample.values, values, centred), sample.name)


@_checks.public
def moving_average(y: SeriesLike, window: int | None = None, *, center: bool = True) -> pd.Series:
    """The mean over a moving window, giving NaN where it is not full.

    Parameters
    ----------
    y : array_like
    window : int, optional
        By default the index's own season, in which a holiday is then a gap.
    center : bool
        Centre the window, as a 2 x window average if it is even; or else end it at the
        current row.
    """
    sample = read_sample(y)
    if window is None:
        window = read_period(sample, None, required=True, name="window")
        sample = sample.with_season(window)
    window = _checks.integer(window, "window", 1)
    _design.require_observations(len(sample.values), window, f"A window of {window}")
    weights = (
        centred_weights(window) if _checks.flag(center, "center") else np.full(window, 1 / window)
    )
    return sample.series(filtered(sample.values, weights, center), sample.name)
