"""Python and pandas values as strict JSON, and back.

What JSON lacks becomes ``{"type": ..., "value": ...}``. Decoding builds only the types
listed here, so a file cannot name code to run.
"""

import contextlib
import dataclasses
import datetime
import decimal
import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries import offsets

from tsmodels._errors import SpecificationError
from tsmodels.base._recipe import Slot
from tsmodels.data import _calendars
from tsmodels.terms import _expansion as _terms

# Ctrl-C has to wait while NumPy writes dates out.
_DATES_AT_ONCE = 100_000


def _refuse(value: Any) -> SpecificationError:
    return SpecificationError(
        f"A saved file cannot hold {value!r}, of type {type(value).__name__}. Give the model "
        "numbers, text, lists and arrays instead, or use pickle."
    )


def _zone(zone: Any) -> str | float | None:
    """A zone's IANA name, or its fixed offset in seconds."""
    if zone is None:
        return None
    path = str(getattr(zone, "_filename", ""))  # dateutil keeps only this
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if name or path:
        return str(name or path.rpartition("zoneinfo/")[2])
    if (offset := zone.utcoffset(None)) is None:
        raise _refuse(zone)
    return float(offset.total_seconds())


def _array(values: np.ndarray) -> dict[str, Any]:
    if values.dtype.kind == "f" and not np.isinf(values).any():
        items = np.where(np.isnan(values), np.array(None), values).ravel().tolist()
    elif values.dtype.kind == "M":
        items = []
        for part in np.array_split(values.ravel(), 1 + values.size // _DATES_AT_ONCE):
            items += np.datetime_as_string(part).tolist()
    elif values.dtype.kind == "m":
        items = values.astype(np.int64).ravel().tolist()
    else:
        items = encode(values.ravel().tolist())
    return {
        "dtype": values.dtype.name if values.dtype.kind != "U" else "str",
        "shape": list(values.shape),
        "items": items,
    }


def _index(index: pd.Index) -> tuple[str, dict[str, Any]]:
    fields: dict[str, Any] = {"name": index.name}
    if isinstance(index, pd.RangeIndex):
        return "range index", fields | {"range": range(index.start, index.stop, index.step)}
    if isinstance(index, pd.PeriodIndex):
        return "period index", fields | {"ordinals": index.asi8, "freq": index.freq}
    if isinstance(index, pd.DatetimeIndex):
        times = {"utc": _calendars.utc_times(index), "zone": _zone(index.tz)}
        return "date index", fields | times | {"freq": index.freq}
    return "index", fields | {"labels": np.asarray(index)}


def _offset(offset: offsets.BaseOffset) -> dict[str, Any]:
    if getattr(offsets, type(offset).__name__, None) is not type(offset):
        raise _refuse(offset)
    keywords = dict(offset.kwds)
    if (days := keywords.pop("calendar", None)) is not None:
        keywords |= {
            "weekmask": "".join(str(int(d)) for d in days.weekmask),
            "holidays": days.holidays,
        }
    return {"name": type(offset).__name__, "n": offset.n, "normalize": offset.normalize, **keywords}


def _column(series: pd.Series) -> Any:
    if isinstance(series.dtype, pd.CategoricalDtype):
        return series.array
    return pd.Index(series) if series.dtype.kind == "M" else np.asarray(series)


def _tagged(value: Any) -> tuple[str, Any]:
    """The type's tag, and the value in terms of simpler types."""
    match value:
        case Slot():
            return "slot", value.value
        case tuple():
            return "tuple", list(value)
        case range():
            return "range", [value.start, value.stop, value.step]
        case pd.Index():
            return _index(value)
        case pd.Categorical():
            return "categorical", [value.codes, value.categories, value.ordered]
        case pd.Series():
            return "series", [_column(value), value.index, value.name]
        case pd.DataFrame():
            columns = [column.reset_index(drop=True) for _, column in value.items()]
            return "frame", [columns, value.index]
        case offsets.BaseOffset():
            return "offset", _offset(value)
        case _calendars.Calendar():
            name = next(k for k, kind in _calendars.KINDS.items() if kind is type(value))
            return "calendar", [name, *vars(value).values()]
        case _terms.Term() if type(value) in _terms.KINDS.values():
            fields = {f.name: getattr(value, f.name) for f in dataclasses.fields(value) if f.init}
            return "term", [type(value).__name__, fields]
        case datetime.datetime() | pd.Period():
            return "label", pd.Index([value])
        case datetime.date():
            return "date", value.isoformat()
        case datetime.time():
            return "time", value.isoformat()
        case datetime.timedelta():
            return "timedelta", pd.Timedelta(value).value
        case np.timedelta64() | np.datetime64():
            return "scalar", np.array([value])
        case decimal.Decimal():
            return "decimal", str(value)
        case Mapping():
            return "mapping", [list(pair) for pair in value.items()]
    raise _refuse(value)


def encode(value: Any) -> Any:
    """`value` in the types that JSON has."""
    if isinstance(value, np.bool_ | np.str_):
        value = value.item()
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Integral) and not isinstance(value, np.timedelta64):
        return int(value)
    if isinstance(value, float | np.floating):
        return float(value) if math.isfinite(value) else {"type": "float", "value": str(value)}
    if isinstance(value, list):
        return [encode(item) for item in value]
    if isinstance(value, np.ndarray):
        return {"type": "array", "value": _array(value)}
    if isinstance(value, dict) and "type" not in value and all(isinstance(k, str) for k in value):
        return {key: encode(item) for key, item in value.items()}
    tag, simpler = _tagged(value)
    return {"type": tag, "value": encode(simpler)}


def _read_array(fields: dict[str, Any]) -> np.ndarray:
    dtype = np.dtype(fields["dtype"])
    if dtype.kind not in "biufMmOU" or dtype.itemsize > 16:
        raise ValueError(f"an array cannot have the type {dtype}")
    return np.array(fields["items"], dtype=dtype).reshape(fields["shape"])


def _read_dates(fields: dict[str, Any]) -> pd.DatetimeIndex:
    index, zone = pd.DatetimeIndex(fields["utc"], name=fields["name"]), fields["zone"]
    if isinstance(zone, str) and zone.startswith("dateutil"):  # pandas would open that path
        raise ValueError(f"{zone!r} is not the name of a zone")
    if isinstance(zone, float):
        zone = datetime.timezone(datetime.timedelta(seconds=zone))
    if zone is not None:
        index = index.tz_localize("UTC").tz_convert(zone)
    # pandas 2 and 3 disagree on a day across a clock change. The calendar is kept apart.
    with contextlib.suppress(ValueError):
        index.freq = fields["freq"]
    return index


def _read_offset(fields: dict[str, Any]) -> offsets.BaseOffset:
    kind = getattr(offsets, fields.pop("name"))
    if not (isinstance(kind, type) and issubclass(kind, offsets.BaseOffset)):
        raise ValueError(f"{kind!r} is not an offset")
    if "holidays" in fields:
        fields["holidays"] = list(fields["holidays"])
    return kind(**fields)


def _read_frame(columns: list[pd.Series], index: pd.Index) -> pd.DataFrame:
    return pd.DataFrame({column.name: column.set_axis(index) for column in columns}, index)


_READERS: dict[str, Callable[[Any], Any]] = {
    "array": _read_array,
    "calendar": lambda v: _calendars.KINDS[v[0]](*v[1:]),
    "categorical": lambda v: pd.Categorical.from_codes(*v),
    "date": datetime.date.fromisoformat,
    "date index": _read_dates,
    "decimal": decimal.Decimal,
    "float": float,
    "frame": lambda v: _read_frame(*v),
    "index": lambda v: pd.Index(v["labels"], name=v["name"]),
    "label": lambda v: v[0],
    "mapping": dict,
    "offset": _read_offset,
    "period index": lambda v: pd.PeriodIndex.from_ordinals(
        v["ordinals"], freq=v["freq"], name=v["name"]
    ),
    "range": lambda v: range(*v),
    "range index": lambda v: pd.RangeIndex(v["range"], name=v["name"]),
    "scalar": lambda v: v[0],
    "series": lambda v: pd.Series(v[0], v[1], v[0].dtype, v[2]),
    "slot": Slot,
    "term": lambda v: _terms.KINDS[v[0]](**v[1]),
    "time": datetime.time.fromisoformat,
    "timedelta": lambda v: pd.Timedelta(v).to_pytimedelta(),
    "tuple": tuple,
}


def decode(value: Any) -> Any:
    """Undo `encode`."""
    if isinstance(value, list):
        return [decode(item) if isinstance(item, list | dict) else item for item in value]
    if not isinstance(value, dict):
        return value
    if "type" in value:
        return _READERS[value["type"]](decode(value["value"]))
    return {key: decode(item) for key, item in value.items()}
