"""The sample in a saved file: its values, calendar, regressors and formula."""

import importlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from tsmodels._errors import SpecificationError
from tsmodels.data import _values
from tsmodels.data._calendars import Calendar
from tsmodels.data._formula import Formula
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
        "values": sample.values,
        "exog_names": list(sample.names),
        "exog": sample.exog,
        "formula": sample.formula and _formula_fields(sample.formula),
    }


def _read_formula(
    fields: Mapping[str, Any], allowed: bool, namespace: Mapping[str, Any]
) -> Formula:
    text = fields["text"]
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


def read_sample(
    fields: Mapping[str, Any], allow_formula: bool, namespace: Mapping[str, Any]
) -> Sample:
    """Undo `write_sample`."""
    formula = fields["formula"] and _read_formula(fields["formula"], allow_formula, namespace)
    index, calendar, names = fields["index"], fields["calendar"], tuple(fields["exog_names"])
    values, exog = _values.to_floats(fields["values"], None, "The series"), fields["exog"]
    if values.shape != (len(index),) or exog.shape != (len(index), len(names)):
        raise ValueError("the data and its index differ in length")
    if not (isinstance(calendar, Calendar) and index.is_monotonic_increasing) or np.isnan(
        values[0]
    ):
        raise ValueError("the data is not a series in time order")
    return Sample(
        Timeline(index, calendar), values, fields["name"], exog.astype(float), names, formula
    )
