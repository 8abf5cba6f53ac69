"""Differences, their inverse, and returns."""

from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import polynomials
from tsmodels._types import SeriesLike
from tsmodels.data import _boxcox, _design
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample, read_sample
from tsmodels.data._series import read_period


def _read_orders(sample: Sample, d: Any, seasonal_d: Any, period: Any) -> tuple[int, int, int]:
    d = _checks.integer(d, "d", 0, _checks.MAX_DIFFERENCES)
    if seasonal_d is None:
        seasonal_d = int(period is not None)
    seasonal_d = _checks.integer(seasonal_d, "seasonal_d", 0, _checks.MAX_DIFFERENCES)
    return d, seasonal_d, read_period(sample, period, required=True) if seasonal_d else 0


@_checks.public
def difference(
    y: SeriesLike, d: int = 1, *, seasonal_d: int | None = None, period: int | None = None
) -> pd.Series:
    """Apply (1 - B)^d (1 - B^period)^seasonal_d, dropping the rows that this uses up.

    Parameters
    ----------
    y : array_like
    d : int
        Use 0 for a seasonal difference alone.
    seasonal_d : int, optional
        By default 1 if `period` is given, and otherwise 0.
    period : int, optional
        By default the index's own season. Under a season of weekdays a holiday is a gap.
    """
    sample = read_sample(y)
    d, seasonal_d, period = _read_orders(sample, d, seasonal_d, period)
    sample, lost = sample.with_season(period), d + seasonal_d * period
    _design.require_observations(sample.size, lost + 1, "This differencing")
    return sample.series(
        polynomials.difference(sample.values, d, seasonal_d, period), sample.name, lost
    )


@_checks.public
def undifference(
    changes: SeriesLike,
    initial: SeriesLike,
    d: int = 1,
    *,
    seasonal_d: int | None = None,
    period: int | None = None,
) -> pd.Series:
    """Undo `difference`, giving the levels on the rows of `changes`.

    Parameters
    ----------
    changes : array_like
        Differenced values, such as forecasts of them.
    initial : array_like
        The levels before them. If both have labels, only the rows of `initial` before
        `changes` count, so the whole original series will do; otherwise its last ones.
    d, seasonal_d, period
        As given to `difference`.
    """
    sample, past = read_sample(changes), read_sample(initial if np.ndim(initial) else [initial])
    calendar = max((past, sample), key=lambda found: found.timeline.calendar.season)
    d, seasonal_d, period = _read_orders(calendar, d, seasonal_d, period)
    sample, past = sample.with_season(period), past.with_season(period)
    delta = polynomials.differencing(d, seasonal_d, period)
    head, lost = past.values, len(delta) - 1
    if all(isinstance(given, pd.Series | pd.DataFrame) for given in (changes, initial)):
        first = past.timeline.read(sample.index[:1], "changes")[0]
        head = head[past.index < first]
        joined = past.index[: len(head)][-1:].append(pd.Index([first]))
        slots = past.timeline.calendar.slots(joined) if len(past.index) > 1 else None
        if slots is not None and slots[-1] > 1:
            raise DataError(
                f"initial ends at {show(joined[0])}, and changes start only at {show(first)}. "
                "Pass the levels just before the changes."
            )
    _design.require_observations(len(head), lost, "initial, before the changes,")
    head = head[len(head) - lost :]
    if np.isnan(head).any():
        raise DataError(f"The last {lost} values of initial have a gap. Fill it.")
    levels = polynomials.recurse(-delta[1:], np.append(head, sample.complete("undifference")), lost)
    return sample.series(levels[lost:], sample.name)


@_checks.public
def log_returns(prices: SeriesLike, *, percent: bool = False) -> pd.Series:
    """The changes in the logarithm, from the second row on; times 100 if `percent`."""
    sample = read_sample(prices)
    _boxcox.require_positive(sample, "log_returns", "Pass prices, not returns.")
    _design.require_observations(sample.size, 2, "log_returns")
    returns = np.diff(np.log(sample.values)) * (100 if _checks.flag(percent, "percent") else 1)
    return sample.series(returns, sample.name, 1)
