"""Time labels as people write them become numbers, dates or periods.

The spelling is decided once, from the whole index, and later labels are read with it.
"""

import contextlib
import datetime
import re
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, DataWarning, SpecificationError, warn
from tsmodels.data import _layouts, _spelling, _zones
from tsmodels.data._calendars import localise, wall_times
from tsmodels.data._closures import is_year
from tsmodels.data._layouts import DAY_FIRST, LAYOUTS, MONTH_FIRST, NUMBER
from tsmodels.data._spelling import CONVERT, in_spelling

#: The key in a Series' ``attrs`` under which a panel hands its spelling to each series.
SPELLING = "tsmodels.spelling"
_READY = (pd.DatetimeIndex, pd.PeriodIndex, pd.TimedeltaIndex)
_LEVEL_MARKS = {"month": "M", "quarter": "Q", "qtr": "Q", "week": "W", "half": "H"}
_DAY_AND_MONTH = re.compile(r"(?<![-/.:\d])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_HAS_ZONE = re.compile(r":\d\d(\.\d+)? ?(Z|UTC|GMT|[-+]\d\d(:?\d\d)?)$")


def show(label: Any) -> str:
    """A label as a person would write it."""
    # normalize() would fail on a day whose midnight a clock change removes or repeats.
    if (
        isinstance(label, pd.Timestamp)
        and label.time() == datetime.time.min
        and not label.nanosecond
    ):
        return str(label.date())
    return str(label)


def flattened(index: pd.Index) -> pd.Index:
    """An index of (year, month), (year, quarter), (date, hour) or the like, as text."""
    if not isinstance(index, pd.MultiIndex):
        return index
    levels = [index.get_level_values(k) for k in range(index.nlevels)]
    names = [str(name or "").lower() for name in index.names]
    if "year" in names[1:]:
        order = ("year", "half", "quarter", "month", "week", "day", "hour")
        ranks = np.argsort([order.index(name) if name in order else 9 for name in names])
        levels, names = [levels[k] for k in ranks], [names[k] for k in ranks]
    texts = [level.astype(str).str.removesuffix(".0").astype(object) for level in levels]
    known = ~np.any([level.isna() for level in levels], axis=0)
    first, second = (text[known] for text in texts[:2])
    mark = next((mark for word, mark in _LEVEL_MARKS.items() if word in names[1]), "")
    joined = None
    if len(first) and first.str.fullmatch(r"(1[6-9]|2[01])\d\d").all():
        # A level named otherwise may number the series of a panel.
        named = mark or names[1] in ("", names[0], "period")
        if not second.str.isdigit().all():
            joined = texts[0] + " " + texts[1] if index.nlevels == 2 else None
        elif (named or second.nunique() in (12, 52, 53)) and index.nlevels <= 4:
            joined = texts[0] + (mark if mark and index.nlevels == 2 else "-") + texts[1]
            for text in texts[2:]:
                joined = joined + "-" + text
    elif index.nlevels == 2 and names[1] in ("hour", "time"):
        joined = texts[0] + " " + texts[1]
    if joined is not None:
        joined = joined.where(known).rename(None)
        if any(_layouts.might_fit(np.array(joined[known][:1], dtype=object), x) for x in LAYOUTS):
            return joined
    raise DataError(
        f"The index has {index.nlevels} levels, and a series needs one, of dates or numbers, "
        "or levels named like (year, month). Select one series, or use forecast_many for a "
        "panel. If it comes from read_csv, check sep= and decimal=."
    )


def blank(index: pd.Index) -> np.ndarray:
    """Which labels are missing, as those of a spreadsheet's blank rows are."""
    missing = np.asarray(index.isna())
    if index.inferred_type == "string":
        missing = missing | np.asarray(index.fillna("").str.strip() == "", dtype=bool)
    return missing


def copied(index: pd.Index) -> pd.Index:
    """The labels in memory of their own."""
    if type(index) is pd.Index:
        return index.repeat(1)  # quicker than copy(), but it would drop the frequency of dates
    result = index.copy(name="copy", deep=True)  # or pandas would deep-copy the name too
    result.name = index.name
    return result


def parse(index: pd.Index) -> pd.Index:
    """A new integer, float, datetime or period index, in the order given."""
    return read(index)[0]


def read(index: pd.Index, spelling: str | None = None) -> tuple[pd.Index, str | None]:
    """Like `parse`, in `spelling` if the labels fit it; and the spelling that was used."""
    if isinstance(index, _READY):
        return copied(index), None
    if isinstance(index, pd.RangeIndex) and (not len(index) or min(index[0], index[-1]) < 10**4):
        return index.view(), NUMBER
    if index.dtype.kind in "iuf":
        labels = as_numbers(np.array(index))
    elif index.inferred_type == "string":
        labels = np.array(
            [label.strip().replace("\xa0", " ") for label in index.tolist()], dtype=object
        )
    else:
        return _from_objects(index, spelling)
    if not len(labels):
        return pd.RangeIndex(0), None
    found = in_spelling(labels, spelling)
    if found is None and spelling and _layouts.gives_numbers(spelling):
        found = in_spelling(labels, NUMBER)  # as the forecasts of such a series are labelled
    if found is None:
        found, spelling = _spelling.decide(labels)
    if isinstance(index, pd.RangeIndex) and spelling == NUMBER:
        return index.copy(), NUMBER
    return found.rename(index.name), spelling


def as_numbers(values: np.ndarray) -> np.ndarray:
    """Integers if all the values are whole, and otherwise floats."""
    if not np.isfinite(values).all():
        raise DataError(f"The index has an infinite label. {CONVERT}")
    return values.astype(float if (values != np.round(values)).any() else np.int64)


def _from_objects(index: pd.Index, spelling: str | None) -> tuple[pd.Index, str | None]:
    labels = index.tolist()
    dated = np.array([isinstance(label, datetime.date | np.datetime64) for label in labels])
    if len(labels) and dated.all():
        zones = [getattr(label, "tzinfo", None) for label in labels]
        if len(set(map(str, zones))) == 1 or None in zones:
            dates = pd.to_datetime(labels, utc=len(set(map(str, zones))) > 1)
            return pd.DatetimeIndex(dates, name=index.name), None
        wall = pd.DatetimeIndex([label.replace(tzinfo=None) for label in labels], name=index.name)
        return _zones.zoned(wall, np.array([x.utcoffset().total_seconds() for x in labels])), None
    plain = pd.Index(labels, name=index.name)
    if not labels:
        return pd.RangeIndex(0), None
    is_text = plain.inferred_type == "string"
    if is_text or isinstance(plain, pd.PeriodIndex) or plain.dtype.kind in "iufm":
        return read(plain, spelling)
    kinds = pd.Series(np.where(dated, "date", [type(label).__name__ for label in labels]))
    odd = labels[int(np.argmax(kinds != kinds.mode()[0]))]
    raise DataError(
        f"The index must hold dates or numbers of one kind, and has {odd!r}. If it marks a "
        f"total or a note, drop its row. {CONVERT}"
    )


def moment(text: str, spelling: str | None, name: str) -> Any:
    """The period or moment that one written label means."""
    date = _DAY_AND_MONTH.search(text)
    found = in_spelling(np.array([text], dtype=object), spelling)
    if found is None and date:
        found = _day_and_month(text, date, spelling, name)
    if found is None:
        with contextlib.suppress(ValueError):
            return pd.Timestamp(text) if _HAS_ZONE.search(text) else pd.Period(text)
        found = parse(pd.Index([text]))
    if not isinstance(found, pd.DatetimeIndex):
        return found[0]
    is_day = found.tz is None and ":" not in text and "%H" not in str(spelling)
    return found[0].to_period("D") if is_day else found[0]


def _day_and_month(
    text: str, date: re.Match[str], spelling: str | None, name: str
) -> pd.Index | None:
    """A date with the year last, for a series that does not show which comes first."""
    first, separator, second, year = date.groups()
    if max(int(first), int(second)) > 12 or int(first) == int(second):
        return parse(pd.Index([text])) if len(year) == 4 else None
    both = f"{name}={text!r} may have the day or the month first."
    remedy = "Write the year first, as in '2020-03-25'."
    if separator == "." or spelling in (DAY_FIRST, "%d%m%Y"):
        raise SpecificationError(f"{both} {remedy}")
    if spelling not in (MONTH_FIRST, "%m%d%Y"):
        warn(f"{both} It is read with the month first, as in pandas. {remedy}", DataWarning)
    return None


def _times_of_day(index: pd.DatetimeIndex) -> np.ndarray:
    wall = wall_times(index)
    return (wall - wall.astype("datetime64[D]")).astype("timedelta64[us]")


def _in_zone_of(labels: pd.DatetimeIndex, like: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The same moments, or the same wall clock if only that gives the series' times of day.

    Text from one winter shows no summer time, so its zone cannot follow a later clock change.
    """
    converted = labels.tz_convert(like.tz)
    if isinstance(like.tz, datetime.timezone) and len(like) > 1:
        usual = _times_of_day(like[-10_000:])
        fits = [np.isin(_times_of_day(index), usual).all() for index in (converted, labels)]
        if fits == [False, True]:
            return localise(labels.tz_localize(None), like.tz)
    return converted


def fiscal(labels: pd.Index, spelling: str | None, like: pd.Index) -> pd.Index:
    """Quarters or years that were written out, as periods of `like` if its years are fiscal."""
    if not isinstance(like, pd.PeriodIndex) or like.freqstr.endswith("DEC") or not len(labels):
        return labels
    if isinstance(like.freq, pd.offsets.QuarterEnd) and "%q" in str(spelling):
        texts = [f"{date.year}Q{date.quarter}" for date in labels]
        return pd.PeriodIndex(texts, freq=like.freq, name=labels.name)
    are_years = labels.dtype.kind == "i" and is_year(labels.min()) and is_year(labels.max())
    if isinstance(like.freq, pd.offsets.YearEnd) and are_years:
        return pd.PeriodIndex(labels.astype(str), freq=like.freq, name=labels.name)
    return labels


def by_name(periods: pd.PeriodIndex) -> pd.PeriodIndex:
    """Fiscal quarters as the calendar's of the same name, which is how text is read."""
    is_quarterly = isinstance(periods.freq, pd.offsets.QuarterEnd)
    return pd.PeriodIndex(periods.astype(str), freq="Q") if is_quarterly else periods


def conform(labels: pd.Index, like: pd.Index, role: str) -> pd.Index:
    """Parsed `labels` as the same kind of index as `like`."""
    if isinstance(like, pd.PeriodIndex):
        if isinstance(labels, pd.DatetimeIndex):
            return labels.tz_localize(None).to_period(like.freq)
        if labels.dtype == like.dtype:
            return labels
    elif isinstance(like, pd.DatetimeIndex):
        if isinstance(labels, pd.PeriodIndex):
            at_end = bool(len(like) and like[-1].is_month_end and like[0].is_month_end)
            labels = labels.to_timestamp(how="end" if at_end else "start").normalize()
        if isinstance(labels, pd.DatetimeIndex):
            if labels.tz is None:
                return localise(labels, like.tz)
            if like.tz is not None:
                return _in_zone_of(labels, like)
    elif labels.dtype.kind in ("m" if like.dtype.kind == "m" else "if"):
        return labels
    raise DataError(
        f"{role} has labels of type {labels.dtype}, and the series has {like.dtype}. "
        "Label both in the same way."
    )
