"""Finding one value so far from its neighbours that it must be a slip of the keyboard."""

from collections.abc import Sequence

import numpy as np

from tsmodels.data import _design
from tsmodels.data._sample import Sample
from tsmodels.workflows.ensemble._seasons import net_of

#: How many times the largest other change a value must leap out and back by.
_LEAP = 5.0
_FEWEST = 8


def _surprises(values: np.ndarray, period: int) -> np.ndarray:
    """The change up to each observation but the first, less the usual one at that time of year."""
    rows = np.flatnonzero(~np.isnan(values))
    changes = np.diff(values[rows])
    if period == 1:
        return np.asarray(changes - np.median(changes))
    table = np.full(len(values) + -len(values) % period, np.nan)
    table[rows[1:]] = changes
    table = np.sort(table.reshape(-1, period), axis=0)
    counts, slots = np.count_nonzero(~np.isnan(table), axis=0), np.arange(period)
    medians = 0.5 * (table[(counts - 1) // 2, slots] + table[counts // 2, slots])
    return np.asarray(changes - medians[rows[1:] % period])


def _spike(values: np.ndarray, exog: np.ndarray | None, period: int) -> int | None:
    rows = np.flatnonzero(~np.isnan(values))
    changes = _surprises(net_of(values, exog), period)
    into, out = changes[:-1], changes[1:]
    inner = np.where(into * out < 0, np.minimum(np.abs(into), np.abs(out)), 0.0)
    # A last value may be the start of a new level, so it has to leap twice as far.
    leaps = np.concatenate((np.abs(changes[:1]), inner, 0.5 * np.abs(changes[-1:])))
    # Beside a spike at the second or the last but one, the end leaps as well.
    leaps[0] *= leaps[1] < 0.5 * leaps[0]
    at = int(np.argmax(leaps))
    if exog is not None:  # the spike has bent the slopes, which would hide it
        others = values.copy()
        others[rows[at]] = np.nan
        net = net_of(others, exog)
        net[rows[at]] = np.nanmean(net)
        changes = _surprises(net, period)
    rest = np.abs(np.delete(changes, [k for k in (at - 1, at) if 0 <= k < len(changes)]))
    rounding = 1e-9 * np.abs(values[rows]).max()
    return int(rows[at]) if leaps[at] > _LEAP * max(rest.max(), rounding) else None


def mistyped(sample: Sample, periods: Sequence[int]) -> int | None:
    """The row of a value that neither the season nor the regressors come near explaining."""
    values = sample.values[: sample.size]
    is_sparse = np.nanmedian(np.abs(values)) == 0  # among zeros, every sale is a spike
    if is_sparse or _design.count_observed(values) < _FEWEST:
        return None
    exog = sample.exog[: sample.size] if sample.names else None
    # A median of fewer than three cycles would follow the spike.
    period = max((period for period in periods if len(values) > 3 * period), default=1)
    row = _spike(values, exog, period)
    if row is None and np.nanmin(values) >= 0 and np.count_nonzero(values == 0) < 2:
        # A lost digit shows best in logs, where a lone zero counts as one lost by the least value.
        return _spike(np.log(np.maximum(values, 0.1 * values[values > 0].min())), exog, period)
    return row
