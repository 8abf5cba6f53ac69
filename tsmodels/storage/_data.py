"""The sample in a saved file: its values, calendar, regressors and formula."""

import importlib
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import SpecificationError
from tsmodels.data import _categories, _values
from tsmodels.data._calendars import MATCHES, Calendar
from tsmodels.data._cycles import PHASES
from tsmodels.data._formula import Formula
from tsmodels.data._layouts import LAYOUTS
from tsmodels.data._sample import Sample
from tsmodels.data._timeline import Timeline


class PermissionNeededError(SpecificationError):
    """The file is sound, but needs something that only the caller may provide."""


def _formula_fields(formula: Formula) -> dict[str, Any]:
    modules = formula.modules()
    others = {name: value for name, value in formula.namespace.items() if name not in modules}
    values = {name: value for name, value in others.items() if not callable(value)}
    return {
        "text": formula.text,
        "has_level": formula.has_level,
        "rows": formula.frame,
        "training": formula.training,
        "modules": modules,
        "values": values,
        "functions": sorted(others.keys() - values.keys()),
    }


def write_sample(sample: Sample) -> dict[str, Any]:
    """The fields of `sample`, before encoding."""
    return {
        "name": sample.name,
        "index": sample.index,
        "calendar": sample.timeline.calendar,
        "spelling": sample.timeline.spelling,
        "values": sample.values,
        "exog_names": list(sample.names),
        "exog": sample.exog,
        "levels": [[name, list(levels)] for name, levels in sample.levels.items()],
        "formula": sample.formula and _formula_fields(sample.formula),
    }


def _read_formula(
    fields: Mapping[str, Any], allowed: bool, namespace: Mapping[str, Any]
) -> Formula:
    text = fields["text"]
    if not isinstance(text, str) or not isinstance(fields["has_level"], bool):
        raise ValueError("the formula is not text, with a flag for its level")
    if not all(isinstance(fields[key], pd.DataFrame) for key in ("rows", "training")):
        raise ValueError("the rows of the formula are not a table")
    if not allowed:
        raise PermissionNeededError(
            f"The file holds the formula {text!r}, and a formula can run any Python code. If "
            "you trust the file, pass allow_formula=True."
        )
    if lacking := [name for name in fields["functions"] if name not in namespace]:
        raise PermissionNeededError(
            f"The formula {text!r} calls {', '.join(lacking)}, which a file cannot hold. Pass "
            f"namespace={{{lacking[0]!r}: {lacking[0]}}}."
        )
    modules = {
        name: importlib.import_module(module)
        for name, module in fields["modules"].items()
        if name not in namespace
    }
    names = {**fields["values"], **modules, **namespace}
    return Formula(text, fields["training"], names, fields["has_level"]).over(fields["rows"])


def _read_timeline(fields: Mapping[str, Any]) -> Timeline:
    index, calendar, spelling = fields["index"], fields["calendar"], fields.get("spelling")
    is_index = isinstance(index, pd.Index) and len(index) > 0
    if not is_index or not (index.dtype.kind in "ifMm" or isinstance(index, pd.PeriodIndex)):
        raise ValueError("the index holds neither dates nor numbers")
    if not (index.is_monotonic_increasing and index.is_unique):
        raise ValueError("the data is not a series in time order")
    if spelling is not None and spelling not in LAYOUTS:
        raise ValueError(f"{spelling!r} is not a spelling of dates")
    if not isinstance(calendar, Calendar) or not _continues(calendar, index):
        raise ValueError("the calendar does not continue the index")
    return Timeline(index, calendar, spelling)


def _continues(calendar: Calendar, index: pd.Index) -> bool:
    """Whether the calendar leads from the last label to later ones, a slot at a time."""
    if type(calendar) is Calendar:
        return True
    if getattr(calendar, "phase", "rows") not in PHASES:
        return False
    if getattr(calendar, "match", "wall") not in MATCHES:
        return False
    try:
        with np.errstate(all="raise"):
            labels = index[-1:].append(calendar.after(index, 2))
            slots = calendar.slots(labels)
            has_season = calendar.season >= 1
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return False
    in_order = labels.is_monotonic_increasing and labels.is_unique
    return bool(has_season and in_order and slots is not None and len(slots) == 3)


def read_sample(
    fields: Mapping[str, Any], allow_formula: bool, namespace: Mapping[str, Any]
) -> Sample:
    """Undo `write_sample`. A field of the wrong type or value is a ValueError."""
    formula = fields["formula"]
    if formula is not None:
        formula = _read_formula(formula, allow_formula, namespace)
    timeline, names = _read_timeline(fields), fields["exog_names"]
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ValueError("the names of the regressors are not a list of text")
    if not isinstance(fields["name"], Hashable):
        raise ValueError("the name of the series is not a label")
    values, exog = fields["values"], fields["exog"]
    if not all(isinstance(x, np.ndarray) and x.dtype.kind == "f" for x in (values, exog)):
        raise ValueError("the data is not an array of numbers")
    if values.shape != (len(timeline),) or exog.shape != (len(timeline), len(set(names))):
        raise ValueError("the data and its index differ in length")
    values = _values.to_floats(values, None, "The series")
    if np.isnan(values[0]) or np.isinf(exog).any() or np.isnan(exog[~np.isnan(values)]).any():
        raise ValueError("the data lacks its first value, or a regressor of an observation")
    levels = {name: tuple(found) for name, found in fields.get("levels", [])}
    for name, found in levels.items():
        if len(set(found)) < 2 or not set(_categories.dummies(name, found)) <= set(names):
            raise ValueError(f"the levels of {name!r} are not those of its dummies")
    return Sample(
        timeline, values, fields["name"], exog.astype(float), tuple(names), formula, levels
    )
