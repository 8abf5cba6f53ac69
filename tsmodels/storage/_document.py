"""What a saved file holds: a model's arguments, its data, and its estimates."""

import importlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels.base._estimate import Estimate
from tsmodels.base._model import Model
from tsmodels.base._recipe import Recipe
from tsmodels.base._results import Results
from tsmodels.data import _values
from tsmodels.data._calendars import Calendar
from tsmodels.data._formula import Formula
from tsmodels.data._sample import Sample
from tsmodels.data._timeline import Timeline
from tsmodels.models._ar import ARModel
from tsmodels.models._arima import ARIMAModel, ARMAModel
from tsmodels.models._garch import GARCHModel
from tsmodels.models._tar import TARModel
from tsmodels.models._trend import TrendModel
from tsmodels.process._tar import read_thresholds

_BUILT_IN: dict[str, type[Model]] = {
    kind.__name__: kind
    for kind in (ARModel, ARMAModel, ARIMAModel, TARModel, GARCHModel, TrendModel)
}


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


def write(res: Results) -> dict[str, Any]:
    """The contents of the file, before encoding."""
    model, sample = res.model, res.model._sample
    name = type(model).__name__
    return {
        "model": {
            "class": name,
            "built_in": _BUILT_IN.get(name) is type(model),
            "args": list(model._recipe.args),
            "kwargs": dict(model._recipe.kwargs),
        },
        "data": {
            "name": sample.name,
            "index": sample.index,
            "calendar": sample.timeline.calendar,
            "values": sample.values,
            "exog_names": list(sample.names),
            "exog": sample.exog,
            "formula": sample.formula and _formula_fields(sample.formula),
        },
        "labels": list(res._labels),
        "estimate": asdict(res._estimate) | {"params": res._params},
        "options": res._options,
        "covariance": res._cov,
        "carried": res._carried,
        "search": res._search,
    }


def _read_class(fields: Mapping[str, Any], supplied: type[Model] | None) -> type[Model]:
    name = fields["class"]
    if supplied is None and fields["built_in"]:
        return _BUILT_IN[name]
    if supplied is None or supplied.__name__ != name:
        raise PermissionNeededError(
            f"The file holds a model of the class {name!r}, and loading imports no class by "
            "itself. Pass that class as model_class=."
        )
    return supplied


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


def _read_sample(fields: Mapping[str, Any], formula: Formula | None) -> Sample:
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


def _check_structure(model: Model, structure: Mapping[str, Any], built_in: bool) -> None:
    """These values become attributes of the model, so a file may not choose them freely."""
    allowed = {"boxcox_power", "stationary_start"}
    if "boxcox_power" in structure:
        _checks.number(structure["boxcox_power"], "The Box-Cox power", -10, 10)
    if isinstance(model, TARModel):
        allowed |= {"thresholds", "delay"}
        count = len(read_thresholds(structure["thresholds"]))
        if count != model.regimes - 1 or structure["delay"] not in model._delays:
            raise ValueError("the thresholds or the delay do not suit the model")
    for key in structure:
        if key not in allowed and (built_in or key.startswith("__")):
            raise ValueError(f"the model has no setting {key!r}")


def read(
    fields: Mapping[str, Any],
    model_class: type[Model] | None,
    allow_formula: bool,
    namespace: Mapping[str, Any],
) -> Results:
    """Undo `write`, without fitting anything."""
    kind, data = _read_class(fields["model"], model_class), fields["data"]
    formula = data["formula"] and _read_formula(data["formula"], allow_formula, namespace)
    recipe = Recipe(tuple(fields["model"]["args"]), fields["model"]["kwargs"])
    model = kind._build(recipe, _read_sample(data, formula))
    labels, estimate = tuple(fields["labels"]), Estimate(**fields["estimate"])
    if getattr(model, "param_names", None) is None:
        vars(model)["_labels"] = labels
    if model._labels != labels or fields["covariance"].shape != (len(labels),) * 2:
        raise ValueError(f"the parameters {list(labels)} are not those of {model.describe()}")
    _checks.vector(estimate.params, "The parameters")
    _check_structure(model, estimate.structure, kind in _BUILT_IN.values())
    res = model.results_class(model, estimate, fields["options"])
    vars(res).update(
        _cov=fields["covariance"], _carried=fields["carried"], _search=fields["search"]
    )
    return res
