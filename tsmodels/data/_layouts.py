"""The ways in which a date is spelt as text or coded as a number.

A layout is a template such as ``%Y.%m``, in which a dot stands for any separator. Beyond
``strftime``'s fields, ``%q`` is a quarter, ``%h`` a half-year, ``%k`` a part of the year that
stays a code (as weeks do that are not ISO's), and ``%n`` the next year, as in 2015/16. A field
such as ``%-m`` may lack its leading zero.
"""

import functools
import re
from typing import Any

import numpy as np
import pandas as pd

from tsmodels.data import _zones
from tsmodels.data._closures import is_year
from tsmodels.data._cycles import has_week_53, weekday

#: Numbers that mean themselves, and text that spells out its month.
NUMBER, NAMED = "number", "named"
DAY_FIRST, MONTH_FIRST = "%d.%m.%Y", "%m.%d.%Y"
_SHORT_YEARS = ("%y%m%d", "%d%m%y", "%m%d%y", "%y%m%d%H", "%y%m", "%m%y", "%y.%m", "%m.%y")
#: Every layout. Of those that fit equally well the earlier wins, so a code after `NUMBER`
#: is read only where the plain numbers are uneven.
LAYOUTS = (
    *("%Y.%m.%d", "%Y.%m.%d.%H", DAY_FIRST, MONTH_FIRST, "%Y.%n"),
    *("%Y%m", "%Y%m%d", "%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S", "%Y%m%d.%H", "%Y.%m"),
    *("%YM%m", "%YQ%q", "Q%q%Y", "%qQ%Y", "%YH%h", "H%h%Y", "%YW%V", "%YW%V.%u", "W%V%Y"),
    NUMBER,
    *("%m.%Y", "%Y.%q", "%q.%Y", "%Y.%h", "%Y.%V", "%V.%Y", "%Y.%j", "%Y%j"),
    *("%Y%-m", "%Y.%m%d", "%Y%j%H"),
    *("%m%Y", "%q%Y", "%V%Y", "%d%m%Y", "%m%d%Y"),
    *("%Y.%k", "%k.%Y", "%YW%k", "W%k%Y", "%Y%-k", "%k%Y"),
    *_SHORT_YEARS,
    NAMED,
)
_WIDTHS = {"Y": 4, "j": 3, "q": 1, "h": 1, "u": 1}
_MARKS = {"M": "[Mm]", "Q": "[Qq]", "H": "[HhSs]", "W": "(?:[Ww][Kk]?|[CK]W|[Ww]eek)"}
_WORD = r"\(?[^\W\d_]{2,12}\.?\)?"
_CLOCK = r"\d\d?(?::\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?| ?[AaPp][Mm])"
_TIME = re.compile(
    r"(?P<clock>.*?) ?(?:(?P<utc>Z|UTC|GMT)|(?:UTC|GMT)?(?P<sign>[-+])(\d\d):?(\d\d)?)?"
)
_ZONE = r"(?: ?(?:Z|UTC|GMT|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?))?"
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_MONTH = re.compile("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE)
_UNIT = pd.to_datetime(["2000-01-01"]).unit


def lacks_century(layout: str) -> bool:
    """Whether the layout can only be recognised, in order to be refused."""
    return layout in _SHORT_YEARS


def gives_numbers(layout: str) -> bool:
    """Whether the layout is read as integer codes, rather than as dates."""
    return "k" in layout or "%n" in layout


@functools.cache
def is_code(layout: str | None) -> bool:
    """Whether a number can be a date in this layout."""
    return layout is not None and re.fullmatch(r"(%-?\w)+(\.(%\w)+)?", layout) is not None


@functools.cache
def _pattern(layout: str) -> re.Pattern[str]:
    tokens, parts = re.findall("%-?.|.", layout), []
    is_field = [token.startswith("%") for token in (".", *tokens, ".")]
    for position, token in enumerate(tokens):
        if token == ".":
            parts.append("[ T_.-]" if tokens[position + 1] == "%H" else "(?:[-/._:年月] ?| )")
        elif token in _MARKS:
            parts.append(f"[-/.:_ ]?{_MARKS[token]}[-. ]?")
        else:
            field, width = token[-1], _WIDTHS.get(token[-1], 2)
            digits = rf"\d{{{width}}}"
            # A field without neighbours needs no padding, and an integer loses its first zero.
            alone = not (is_field[position] or is_field[position + 2])
            loose = alone or "-" in token or not position or tokens[position - 1] in _MARKS
            if field == "n":
                digits = r"\d\d|\d{4}"
            elif field not in "Yy" and loose:
                digits = rf"\d{{1,{width}}}"
            gap = "[-/._ ]?" if field == "Y" and tokens[0] in _MARKS else ""
            parts.append(f"{gap}(?P<{field}>{digits})")
    date = "".join(parts) + "[月日.]?"
    if "%d" not in layout or "%H" in layout or lacks_century(layout):
        return re.compile(date)
    return re.compile(
        rf"(?:(?P<word>{_WORD}),? +)?(?:(?P<early>{_CLOCK}),? +)?{date}(?:,? +(?P<late>{_WORD}))??"
        rf"(?:[ T,_]+(?P<time>(?:{_CLOCK}|(?<=T)\d{{4}}(?:\d\d)?){_ZONE}))?"
    )


def _texts(labels: np.ndarray, layout: str) -> list[str]:
    """Numbers as they were written before a reader dropped their zeros."""
    if labels.dtype.kind == "O":
        return list(labels)
    if not is_code(layout) or layout == "%Y.%n" or ("." in layout) != (labels.dtype.kind == "f"):
        return [""] * len(labels)
    if labels.dtype.kind == "i":
        width = len(layout) if lacks_century(layout) else 0
        return [str(label).zfill(width) for label in labels.tolist()]
    digits = sum(_WIDTHS.get(field, 2) for field in layout.partition(".")[2][1::2])
    width = 5 if lacks_century(layout) else 0
    exact = np.abs(labels - labels.round(digits)) <= 1e-14 * np.abs(labels)
    return [
        f"{x:0{width}.{digits}f}" if fits else "" for x, fits in zip(labels, exact, strict=True)
    ]


def _times(texts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each text's time of day, or NaT, and its offset from UTC in seconds, or NaN."""
    rows, distinct = pd.factorize(texts)
    clocks, shifts = [], np.full(len(distinct), np.nan)
    for k, text in enumerate(distinct):
        match = _TIME.fullmatch(text)
        assert match is not None
        clock, utc, sign, hours, minutes = match.groups()
        if utc or sign:
            shifts[k] = (
                int(f"{sign}1") * (3600 * int(hours) + 60 * int(minutes or 0)) if sign else 0
            )
        clocks.append(re.sub(r"^(\d\d)(\d\d)(\d\d)?$", r"\1:\2:\3", clock).rstrip(":") or "0:00")
    # Meters end their day at 24:00.
    late = np.array([clock.startswith("24:") for clock in clocks], dtype=bool)
    written = ["1970-01-01 " + re.sub("^24:", "00:", clock).replace(",", ".") for clock in clocks]
    times = pd.to_datetime(written, format="mixed", errors="coerce").as_unit("ns").values
    return (times - np.datetime64(0, "ns") + late * np.timedelta64(1, "D"))[rows], shifts[rows]


def _days(fields: dict[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The dates that the fields give, and which of them exist."""
    year = fields["Y"] if "Y" in fields else 1950 + (fields["y"] + 50) % 100
    month = fields.get("m", 1 + 3 * (fields.get("q", 1) - 1) + 6 * (fields.get("h", 1) - 1))
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]")
    valid = (year > 0) & (month >= 1) & (month <= 12)
    if "V" in fields:
        week, day = fields["V"], fields.get("u", 1)
        days = days + (3 - weekday(days.astype(np.int64) + 3) + 7 * (week - 1) + day - 1)
        valid &= (week >= 1) & (week <= 52 + has_week_53(year)) & (day >= 1) & (day <= 7)
    elif "j" in fields:
        days = days + (fields["j"] - 1)
        valid &= days.astype("datetime64[Y]") == months.astype("datetime64[Y]")
    elif "d" in fields:
        days = days + (fields["d"] - 1)
        valid &= days.astype("datetime64[M]") == months
    return days, valid


def _as_index(times: np.ndarray) -> pd.DatetimeIndex:
    """In the unit that pandas itself gives to text, if that can hold them."""
    index = pd.DatetimeIndex(times)
    try:
        return index if index.unit == "ns" else index.as_unit(_UNIT)
    except ValueError:
        return index


def _in_zone(wall: pd.DatetimeIndex, shifts: np.ndarray, valid: np.ndarray) -> tuple[Any, Any]:
    has_zone = ~np.isnan(shifts)
    valid = valid & (has_zone == (2 * has_zone.sum() > len(shifts)))
    return (_zones.zoned(wall, shifts) if valid.all() and has_zone.all() else wall), valid


def _named(labels: np.ndarray) -> tuple[pd.Index, np.ndarray]:
    """Text that spells out both the month and the year, and so needs no guess."""
    texts, zones = [], []
    for label in labels:
        match = re.fullmatch(rf"(.*?)(?:(?<=:\d\d)({_ZONE}))?", label)
        spelt = match and re.search(r"\d{4}", match[1]) and _MONTH.search(label)
        texts.append(match[1] if match and spelt else "")
        zones.append("0:00" + ((match and match[2]) or ""))
    try:
        wall = pd.to_datetime(texts, format="mixed", errors="coerce")
    except ValueError:  # zones of its own that pandas cannot mix
        wall = pd.to_datetime(texts, format="mixed", errors="coerce", utc=True)
    if getattr(wall, "tz", None) is not None:
        return wall, ~wall.isna()
    return _in_zone(wall, _times(np.array(zones, dtype=object))[1], ~wall.isna())


def _numbers(labels: np.ndarray) -> tuple[pd.Index, np.ndarray]:
    if labels.dtype.kind != "O":
        return pd.Index(labels), np.ones(len(labels), dtype=bool)
    valid = np.array([_NUMBER.fullmatch(label) is not None for label in labels], dtype=bool)
    values = np.where(valid, labels, "0").astype(float)
    return pd.Index(values.astype(np.int64) if (values % 1 == 0).all() else values), valid


def read(labels: np.ndarray, layout: str) -> tuple[pd.Index, np.ndarray]:
    """Integers, floats or strings in one layout, and which of them fit it."""
    if layout == NUMBER:
        return _numbers(labels)
    nothing = pd.RangeIndex(len(labels)), np.zeros(len(labels), dtype=bool)
    if layout == NAMED:
        return _named(labels) if labels.dtype.kind == "O" else nothing
    pattern = _pattern(layout)
    blank = ("",) * pattern.groups
    found = [m.groups("") if m else blank for m in map(pattern.fullmatch, _texts(labels, layout))]
    valid = np.array([groups is not blank for groups in found], dtype=bool)
    if not valid.any():
        return nothing
    text = dict(zip(pattern.groupindex, np.array(found, dtype=object).T, strict=True))
    fields = {
        name: np.where(column == "", "0", column).astype(np.int64)
        for name, column in text.items()
        if len(name) == 1
    }
    if "Y" in fields and (labels.dtype.kind != "O" or "." not in layout) and is_code(layout):
        valid &= is_year(fields["Y"])
    if "n" in fields:
        return pd.Index(fields["Y"]), valid & ((fields["Y"] + 1 - fields["n"]) % 100 == 0)
    if "k" in fields:
        return pd.Index(100 * fields["Y"] + fields["k"]), valid & (fields["k"] <= 53)
    days, exists = _days(fields)
    valid &= exists
    times = np.where(valid, days, np.datetime64(0, "D")).astype("datetime64[us]")
    for field, unit, most in (("H", "h", 24), ("M", "m", 59), ("S", "s", 59)):
        if field in fields:
            times = times + fields[field].astype(f"timedelta64[{unit}]")
            valid &= fields[field] <= most
    if "time" not in text or not any(text[key].any() for key in ("early", "time", "word", "late")):
        return _as_index(times), valid
    clock, shifts = _times(text["early"] + text["time"])
    valid &= ~np.isnat(clock)
    fine = (clock[valid].astype(np.int64) % 1000).any()
    times = times + (clock if fine else clock.astype("timedelta64[us]"))
    # A word beside most dates names the weekday; beside a few, as "Total" is, it does not.
    words = text["word"] + text["late"]
    valid &= (words != "") == (2 * np.count_nonzero(words != "") > len(words))
    return _in_zone(_as_index(times), shifts, valid)


def might_fit(labels: np.ndarray, layout: str) -> bool:
    """Whether the first and last labels have the layout's shape, which is quickly seen."""
    ends = labels[[0, -1]]
    if layout == NUMBER:
        return labels.dtype.kind != "O" or all(map(_NUMBER.fullmatch, ends))
    if layout == NAMED:
        return labels.dtype.kind == "O" and all(map(_MONTH.search, ends))
    return all(map(_pattern(layout).fullmatch, _texts(ends, layout)))


def agrees_with_weekdays(labels: np.ndarray, layout: str, dates: pd.Index) -> bool:
    """Whether each name written beside the dates, in any language, stands for one weekday."""
    if layout not in (DAY_FIRST, MONTH_FIRST):
        return True
    found = map(_pattern(layout).fullmatch, labels[:400])
    words = [match and (match["word"] or match["late"]) for match in found]
    pairs = set(zip(words, dates[:400].day_of_week, strict=True))
    return not words[0] or len(pairs) == len(set(words)) == len({day for _, day in pairs})
