"""Time labels as people write them become numbers, dates or periods."""

import datetime
import re
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.data import _detection
from tsmodels.data._calendars import localise

_TIME = r"(?:[ T,]+(?P<time>\d{1,2}:\d{2}.*))?"
_YEAR_FIRST = re.compile(
    rf"(?P<year>\d{{4}})(?:[-/.]|\s?[Mm])(?P<month>\d\d?)(?:[-/.](?P<day>\d\d?))?{_TIME}"
)
_YEAR_LAST = re.compile(
    rf"(?:(?P<day>\d\d?)[-/.] ?)?(?P<month>\d\d?)[-/.] ?(?P<year>\d{{4}})\.?{_TIME}"
)
_QUARTERS = (
    re.compile(r"(?P<year>\d{4})[-: /]?[Qq](?P<quarter>[1-4])"),
    re.compile(r"[Qq](?P<quarter>[1-4])[- /]?(?P<year>\d{4})"),
)
_WEEK = re.compile(r"\d{4}-?W\d\d")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_READY = (pd.DatetimeIndex, pd.PeriodIndex, pd.RangeIndex, pd.TimedeltaIndex)
_CONVERT = (
    "Convert the index with pd.to_datetime(index, format=...), or number the rows "
    "with reset_index(drop=True)."
)


def show(label: Any) -> str:
    """A label as a person would write it."""
    if isinstance(label, pd.Timestamp) and label == label.normalize():
        return str(label.date())
    return str(label)


def blank(index: pd.Index) -> np.ndarray:
    """Which labels are missing, as those of a spreadsheet's blank rows are."""
    if isinstance(index, pd.MultiIndex):
        raise DataError(
            f"The index has {index.nlevels} levels, and a series needs one, of dates "
            "or numbers. Select one series, or use forecast_many for a panel. If it "
            "comes from read_csv, check sep= and decimal=."
        )
    missing = np.asarray(index.isna())
    if index.inferred_type == "string":
        missing = missing | np.asarray(index.fillna("").str.strip() == "", dtype=bool)
    return missing


def parse(index: pd.Index) -> pd.Index:
    """A new integer, float, datetime or period index, in the order given."""
    if isinstance(index, _READY):
        return index.copy(deep=True)
    if index.dtype.kind in "iuf":
        return _from_numbers(np.array(index)).rename(index.name)
    labels = index.tolist()
    if all(isinstance(label, str) for label in labels):
        return _from_text([label.strip() for label in labels]).rename(index.name)
    if all(isinstance(label, datetime.date | np.datetime64) for label in labels):
        zones = {str(getattr(label, "tzinfo", None)) for label in labels}
        return pd.DatetimeIndex(pd.to_datetime(labels, utc=len(zones) > 1), name=index.name)
    plain = pd.Index(labels, name=index.name)
    if isinstance(plain, pd.PeriodIndex) or plain.dtype.kind in "iufm":
        return parse(plain)
    raise DataError(
        f"The index must hold dates or numbers of one kind, and starts with "
        f"{labels[:3]}. {_CONVERT}"
    )


def _from_numbers(values: np.ndarray) -> pd.Index:
    if not np.isfinite(values).all():
        raise DataError(f"The index has an infinite label. {_CONVERT}")
    if (values != np.round(values)).any():
        return pd.Index(values.astype(float))
    values = values.astype(np.int64)
    # Uneven steps, as from 194912 to 195001, suggest dates.
    if values.min(initial=10**9) > 10**5 and len(set(np.diff(np.sort(values)))) > 1:
        for low, layout in ((100_000, "%Y%m"), (10_000_000, "%Y%m%d")):
            if 1.6 * low < values.min() and values.max() < 2.2 * low:
                dates = pd.to_datetime(values.astype(str), format=layout, errors="coerce")
                if not dates.hasnans:
                    return dates
    return pd.Index(values)


def _from_text(labels: list[str]) -> pd.Index:
    if not labels:
        return pd.RangeIndex(0)
    if all(_YEAR_FIRST.fullmatch(label) and "." not in label[:5] for label in labels):
        return _dates(labels, _iso(labels, _YEAR_FIRST))
    if all(re.fullmatch(r"\d{4}\.(0[1-9]|1[0-2])(\.\d\d)?", label) for label in labels):
        return _dates(labels, _iso(labels, _YEAR_FIRST))
    if all(map(_NUMBER.fullmatch, labels)):
        return _from_numbers(np.array(labels, dtype=float))
    if _YEAR_LAST.fullmatch(labels[0]):
        return _settle_day_and_month(labels)
    if _WEEK.fullmatch(labels[0]):
        mondays = [label.replace("-", "") + "1" for label in labels]
        return _dates(labels, mondays, "%GW%V%u")
    for pattern in (_YEAR_FIRST, *_QUARTERS):
        if pattern.fullmatch(labels[0]):
            return _dates(labels, _iso(labels, pattern))
    # What is left must spell out both the month and the year, or be a guess.
    spelt = [
        label if re.search(r"\d{4}", label) and re.search("[A-Za-z]{3}", label) else ""
        for label in labels
    ]
    return _dates(labels, spelt, "mixed")


def _iso(labels: list[str], pattern: re.Pattern[str], swap: bool = False) -> list[str]:
    """Each label in ISO 8601 form, or empty where it does not fit `pattern`."""
    result = []
    for match in map(pattern.fullmatch, labels):
        if match is None:
            result.append("")
            continue
        parts = match.groupdict()
        month = parts.get("month") or str(3 * int(parts["quarter"]) - 2)
        day, time = parts.get("day") or "1", parts.get("time")
        if swap:
            day, month = month, day
        date = f"{parts['year']}-{month:0>2}-{day:0>2}"
        result.append(f"{date} {time}" if time else date)
    return result


def _try_dates(texts: list[str], layout: str = "ISO8601") -> pd.DatetimeIndex:
    if re.search("[AaPp][Mm]$", texts[0]):
        layout = "mixed"
    zone = re.compile(r":\d\d(?:\.\d+)? ?(Z|UTC|[-+]\d\d(?::?\d\d)?)$")
    offsets = {found[1] if (found := zone.search(text)) else "" for text in texts if text}
    # Offsets that change with the clock name no zone, so UTC stands in for it.
    return pd.to_datetime(texts, format=layout, errors="coerce", utc=len(offsets) > 1)


def _dates(labels: list[str], texts: list[str], layout: str = "ISO8601") -> pd.Index:
    dates = _try_dates(texts, layout)
    if not dates.hasnans:
        return dates
    label = labels[int(np.argmax(dates.isna()))]
    remedy = _CONVERT
    if re.fullmatch(r"(\d\d?[-/. ])?(\d\d?|[A-Za-z]{3})[-/. ]\d\d( .*)?", label):
        remedy = f"It has no four-digit year, so its century is unknown. {remedy}"
    for separator in ";\t":
        if separator in label:
            remedy = f"Read the file with read_csv(sep={separator!r})."
    raise DataError(f"The index label {label!r} cannot be read as a date. {remedy}")


def _settle_day_and_month(labels: list[str]) -> pd.Index:
    """Read 01/02/2020 in the only way that is valid, or else that is regular."""
    texts = [_iso(labels, _YEAR_LAST, swap) for swap in (False, True)]
    first = _YEAR_LAST.fullmatch(labels[0])
    if first is None or first["day"] is None or texts[0] == texts[1]:
        return _dates(labels, texts[0])
    readings = [_try_dates(text) for text in texts]
    if any(dates.hasnans for dates in readings):
        failures = [dates.isna().sum() for dates in readings]
        return _dates(labels, texts[int(np.argmin(failures))])
    regular = [dates for dates in readings if _detection.is_regular(dates)]
    if len(regular) == 1:
        return regular[0]
    example = next(x for x, a, b in zip(labels, *texts, strict=True) if a != b)
    raise DataError(
        f"The labels do not settle whether the day or the month comes first in "
        f"{example!r}. Say which with pd.to_datetime(index, dayfirst=True), or False."
    )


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
                return labels.tz_convert(like.tz)
    elif labels.dtype.kind in ("m" if like.dtype.kind == "m" else "if"):
        return labels
    raise DataError(
        f"{role} has labels of type {labels.dtype}, and the series has {like.dtype}. "
        "Label both in the same way."
    )
