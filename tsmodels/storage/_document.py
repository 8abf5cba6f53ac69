"""What a saved file holds: a model's arguments, its data, and its estimates."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from tsmodels import _checks
from tsmodels.base._estimate import Estimate
from tsmodels.base._model import Model
from tsmodels.base._recipe import Recipe
from tsmodels.base._results import Results
from tsmodels.models._trend import TrendModel
from tsmodels.models.arima._ar import ARModel
from tsmodels.models.arima._arima import ARIMAModel, ARMAModel
from tsmodels.models.regimes._tar import TARModel
from tsmodels.models.volatility._garch import GARCHModel
from tsmodels.process._tar import read_thresholds
from tsmodels.storage._data import PermissionNeededError, read_sample, write_sample

_BUILT_IN: dict[str, type[Model]] = {
    kind.__name__: kind
    for kind in (ARModel, ARMAModel, ARIMAModel, TARModel, GARCHModel, TrendModel)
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
        "data": write_sample(sample),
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
    recipe = Recipe(tuple(fields["model"]["args"]), fields["model"]["kwargs"])
    model = kind._build(recipe, read_sample(data, allow_formula, namespace))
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
