"""Labels that can be read, but were probably not meant: mistyped years and swapped days."""

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, DataWarning, warn
from tsmodels.data import _detection
from tsmodels.data._calendars import Calendar, stamps, utc_times
from tsmodels.data._cycles import Rota
from tsmodels.data._labels import show

_LONGEST_HOLIDAY = pd.Timedelta(days=21)
_NEARLY_A_YEAR = pd.Timedelta(days=300)
_FEWEST_TO_JUDGE = 6


def _is_dated(labels: pd.Index) -> bool:
    return isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex)


def _mistyped(label: object, why: str) -> DataError:
    return DataError(
        f"The label {show(label)} {why}, so its year is probably mistyped. Correct it or drop "
        "its row. If it is right, put the series on its full calendar with reindex()."
    )


def check_order(given: pd.Index) -> None:
    """Refuse the one label that breaks the order, if another year would put it in place."""
    if not _is_dated(given) or len(given) < _FEWEST_TO_JUDGE:
        return
    dates = stamps(given).tz_localize(None)
    rises = np.diff(dates.values) > np.timedelta64(0, "s")
    breaks = np.flatnonzero(rises != (2 * rises.sum() > len(rises)))
    if len(breaks) != 1:
        return
    for row in (breaks[0], breaks[0] + 1):
        if 0 < row < len(dates) - 1:
            low, high = sorted(dates[[row - 1, row + 1]])
            years = {low.year - dates[row].year, high.year - dates[row].year}
            fits = any(low < dates[row] + pd.DateOffset(years=k) < high for k in years)
            if fits and high - low < _NEARLY_A_YEAR:
                between = f"stands between {show(given[row - 1])} and {show(given[row + 1])}"
                raise _mistyped(given[row], between)


def _check_ends(labels: pd.Index, times: np.ndarray) -> None:
    """Refuse a first or last label that lies further from the others than they all span."""
    for row, rest in ((0, slice(1, None)), (-1, slice(None, -1))):
        span = times[rest][-1] - times[rest][0]
        distance = times[-1] - times[0] - span
        if distance <= span or (_is_dated(labels) and distance < _NEARLY_A_YEAR):
            continue
        doubt = _detection.doubt(labels[rest])
        # An early census before a run of years is no mistake, unless the run has a hole.
        lone = _is_dated(labels) or doubt > 0 or distance > 10 * span
        if doubt < _detection.IRREGULAR and lone:
            others = f"{show(labels[rest][0])} to {show(labels[rest][-1])}"
            raise _mistyped(labels[row], f"lies far from all the others, {others}")


def _check_not_swapped(labels: pd.Index) -> None:
    """Pandas reads 01.02.2020 as 2 January, so monthly data lands on twelve days a year."""
    if isinstance(labels, pd.DatetimeIndex) and len(labels) > 3 and labels.day.max() <= 12:
        text = labels.strftime("%Y-%d-%m %H:%M:%S")
        swapped = pd.to_datetime(text, format="%Y-%m-%d %H:%M:%S")
        if _detection.doubt(swapped) < min(_detection.doubt(labels), 2):
            raise DataError(
                f"The dates, such as {show(labels[1])}, are regular only with day and "
                "month swapped, so they were probably misread. Parse them again with "
                "dayfirst=True (or False); if they are right, pass freq=."
            )


def check(labels: pd.Index, calendar: Calendar) -> None:
    """Refuse sorted labels that look mistaken, and warn of what their `calendar` assumes."""
    times = utc_times(stamps(labels)) if _is_dated(labels) else labels.values
    if len(labels) >= _FEWEST_TO_JUDGE and labels.dtype.kind != "m":
        _check_ends(labels, times)
    if type(calendar) is Calendar or isinstance(calendar, Rota):
        _check_not_swapped(labels)
    if type(calendar) is Calendar:
        if len(labels) > 2:
            warn(
                "The labels follow no regular calendar, so the rows are treated as "
                "consecutive observations and forecasts get step numbers. Pass "
                "freq=, resample the series, or give future labels as steps.",
                DataWarning,
            )
    elif calendar.consecutive and (pauses := np.diff(times)).max() > _LONGEST_HOLIDAY:
        warn(
            f"The trading days pause after {show(labels[pauses.argmax()])} for "
            "longer than a holiday, and are joined across the pause. To treat "
            "it as missing values, add its rows as NaN, as asfreq('B') does.",
            DataWarning,
        )
