"""Which layout an index is spelt in: of those that fit, the one that invents least."""

import re

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.data import _detection, _layouts
from tsmodels.data._layouts import DAY_FIRST, LAYOUTS, MONTH_FIRST, NAMED, NUMBER

CONVERT = (
    "Convert the index with pd.to_datetime(index, format=...), or number the rows "
    "with reset_index(drop=True)."
)
# The layout that each of these is mistaken for, and that wins no tie with it.
_SWAPPED = {MONTH_FIRST: DAY_FIRST, "%m%d%Y": "%d%m%Y"}


def in_spelling(labels: np.ndarray, spelling: str | None) -> pd.Index | None:
    """Numbers or strings as `spelling` reads them, or None unless they all fit it."""
    if spelling is None:
        return None
    found, valid = _layouts.read(labels, spelling)
    return found if valid.all() else None


def _spread_out(labels: np.ndarray, count: int) -> np.ndarray:
    return labels[np.linspace(0, len(labels) - 1, min(len(labels), count)).astype(int)]


def _doubt(labels: np.ndarray, layout: str, index: pd.Index) -> int:
    if not _layouts.agrees_with_weekdays(labels, layout, index):
        return _detection.IRREGULAR + 1
    if "k" in layout and "W" not in layout and (index % 100).max() <= 12:
        return _detection.IRREGULAR + 1  # months need no code
    return _detection.doubt(index)


def _readings(labels: np.ndarray) -> tuple[dict[str, pd.Index], dict[str, int]]:
    """The readings in each layout that fits, and if there are several their doubts.

    The search ends with one that leaves no doubt, and those that could overrule it.
    """
    found: dict[str, pd.Index] = {}
    doubts: dict[str, int] = {}
    few = _spread_out(labels, 24)
    for layout in LAYOUTS:
        if (layout == NAMED and found) or not _layouts.might_fit(few, layout):
            continue
        doubts |= {x: _doubt(labels, x, index) for x, index in found.items() if x not in doubts}
        if 0 in doubts.values() and layout not in (NUMBER, "%Y%j", *_SWAPPED):
            continue
        if len(labels) > 500 and in_spelling(few, layout) is None:
            continue
        if (index := in_spelling(labels, layout)) is not None:
            found[layout] = index
    if len(found) > 1:
        doubts |= {x: _doubt(labels, x, index) for x, index in found.items() if x not in doubts}
    return found, doubts


def _least_doubtful(found: dict[str, pd.Index], doubts: dict[str, int]) -> list[str]:
    """The layouts whose readings invent least, the likeliest first."""
    dated = [x for x, index in found.items() if isinstance(index, pd.DatetimeIndex)]
    if NUMBER in found and dated:
        layout, dates = dated[0], found[dated[0]]
        is_yearly = len(dates) > 1 and not any(map(np.ptp, (dates.month, dates.day, dates.hour)))
        # Serial numbers start from a round number far more often than days do from 2000.
        is_serial = layout == "%Y%j" and (dates.year == 2000).all()
        if (is_yearly or is_serial) and not doubts[NUMBER]:
            return [NUMBER]
        if layout.startswith("%Y%m%d") or (layout == "%Y%m" and doubts[NUMBER] > 1):
            del doubts[NUMBER]
        elif layout == "%Y%j" and found[NUMBER].dtype.kind == "i" and not doubts[layout]:
            return [layout]
    if NUMBER in doubts:
        # Among numbers, it takes a calendar to show that they are dates.
        doubts = {x: doubt for x, doubt in doubts.items() if x == NUMBER or doubt <= 2}
    least = min(doubts.values())
    return [layout for layout, doubt in doubts.items() if doubt == least]


def decide(labels: np.ndarray) -> tuple[pd.Index, str]:
    """Integers, floats or strings in the reading that takes least for granted, and its layout."""
    if labels.dtype.kind == "i":
        is_count = labels.max() < 10**5 and not np.diff(labels, 2).any()
        if is_count or not 100 < labels.max() < 10**14:
            return pd.Index(labels), NUMBER
    elif len(labels) == 1 and (month := in_spelling(labels, "%Y.%m")) is not None:
        return month, "%Y.%m"  # 2011-12 alone is a month, not two years
    found, doubts = _readings(labels)
    if not found:
        raise _unreadable(labels)
    best, *rivals = found if len(found) == 1 else _least_doubtful(found, doubts)
    if _layouts.lacks_century(best):
        raise _lacks_century(labels, best)
    for rival in rivals:
        if _SWAPPED.get(rival) == best and not found[best].equals(found[rival]):
            one, other = (found[layout].tz_localize(None) for layout in (best, rival))
            row = int(np.argmax(one != other))
            raise DataError(
                f"The labels do not settle whether the day or the month comes first: "
                f"{str(labels[row])!r} may be {one[row].date()} or {other[row].date()}. Say "
                "which with pd.to_datetime(index, dayfirst=True), or False."
            )
    return found[best], best


def _lacks_century(labels: np.ndarray, layout: str) -> DataError:
    if labels.dtype.kind == "O":
        text, layout = "index", layout.replace(".", labels[0].strip("0123456789"))
    elif "." in layout:
        text = "index.map('{:05.2f}'.format)"
    else:
        text = f"index.astype(str).str.zfill({len(layout)})"
    return DataError(
        f"The labels, such as {labels[0]}, look like dates without a four-digit year. "
        f"Convert them with pd.to_datetime({text}, format={layout!r}), or number the rows "
        "with reset_index(drop=True)."
    )


def _unreadable(labels: np.ndarray) -> DataError:
    """The error for the first label that the best layout leaves out."""
    few = _spread_out(labels, 200)
    readable = [layout for layout in LAYOUTS if not _layouts.lacks_century(layout)]
    layout = max(readable, key=lambda layout: _layouts.read(few, layout)[1].sum())
    valid = _layouts.read(labels, layout)[1]
    label, remedy = labels[int(np.argmin(valid))], CONVERT
    if valid.any():
        example = labels[int(np.argmax(valid))]
        remedy = f"Write it like {example!r}, or drop its row if it is a total or a note. {remedy}"
    if re.search(r"^(\w+,? )?(\d\d?[-/. ])?(\d\d?|[A-Za-z]{3})[-/. ]\d\d( .*)?$", label):
        remedy = f"It has no four-digit year, so its century is unknown. {CONVERT}"
    if re.fullmatch(r"\d\d[- ]?Q\d|\dQ[- ]?\d\d", label):
        remedy = (
            "It has no four-digit year. Convert the index with pd.PeriodIndex(index, freq='Q')."
        )
    for separator in ";\t":
        if separator in label:
            remedy = f"Read the file with read_csv(sep={separator!r})."
    return DataError(f"The index label {label!r} cannot be read as a date. {remedy}")
