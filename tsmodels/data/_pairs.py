"""Two series that are to be compared row by row: by label if both have labels."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.data import _values
from tsmodels.data._sample import Sample, read_sample


class Pair(NamedTuple):
    """Two series, and the `labels` of the second as the first writes them."""

    first: Sample
    second: Sample
    labels: pd.Index

    def aligned(self) -> np.ndarray:
        """The values of both, a row each, at the first's labels; NaN where one has none."""
        second = pd.Series(self.second.values, self.labels).reindex(self.first.index)
        return np.array([self.first.values, second])


def require_target_dates(forecast: pd.Index, actual: pd.Index, role: str) -> None:
    """Refuse a backtest's forecasts beside values that are labelled by their own dates."""
    if forecast.name == "origin" and actual.name != "origin":
        raise DataError(
            f"{role} is labelled by the origin of each forecast, not by the date that it is for. "
            "Pass the same column of the backtest's actual, such as bt.actual[1]."
        )


def require_comparable(first: pd.Index, second: pd.Index, roles: tuple[str, str]) -> None:
    """Refuse periods beside finer dates, which would match the first of each."""
    for one, other in ((first, second), (second, first)):
        if isinstance(one, pd.PeriodIndex) and isinstance(other, pd.DatetimeIndex):
            periods = other.dropna().unique().tz_localize(None).to_period(one.freq)
            if not periods.is_unique:
                raise DataError(
                    f"{' and '.join(roles)} have different calendars. Resample one to the other's."
                )


def read_pair(first: Any, second: Any, roles: tuple[str, str], *, lend: bool = False) -> Pair:
    """Check and date both series.

    If only one has labels, both are numbered; or it may `lend` them to the other.
    """
    columns = [_values.as_column(first, roles[0]), _values.as_column(second, roles[1])]
    indexes = [index for _, index, _ in columns if index is not None]
    sizes = [len(raw) for raw, *_ in columns]
    if len(indexes) < 2 and sizes[0] != sizes[1]:
        raise DataError(
            f"{roles[0]} has {sizes[0]} rows and {roles[1]} has {sizes[1]}. Give them the same "
            "length, or index both by date."
        )
    if len(indexes) == 1:
        labels = indexes[0] if lend else None
        first, second = (
            pd.Series(_values.to_floats(raw, index, role), labels, name=name)
            for (raw, index, name), role in zip(columns, roles, strict=True)
        )
    one, other = read_sample(first), read_sample(second)
    require_comparable(one.index, other.index, roles)
    return Pair(one, other, one.timeline.read(other.index, roles[1]))
