"""A decoded file as a fit, refusing any field that `save` could not have written."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels.base import _estimate
from tsmodels.base._estimate import Estimate
from tsmodels.base._fit import Fit, Training, results_of
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._model import Model
from tsmodels.base._recipe import Recipe
from tsmodels.base._results import Results
from tsmodels.base._setup import HELD, POWER, Placement, build, is_built_in, setup_of
from tsmodels.storage._data import PermissionNeededError, read_sample


class Permissions(NamedTuple):
    """The code that the caller of `load` supplies or allows."""

    classes: tuple[type[Model], ...]
    allow_formula: bool
    namespace: Mapping[str, Any]


def _require(holds: object, what: str) -> None:
    if not holds:
        raise ValueError(f"{what} has the wrong type or an impossible value")


def _is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(item, kind) for item in value)


def _built_in(parent: type[Model] = Model) -> dict[str, type[Model]]:
    """The package's own models, by name."""
    found: dict[str, type[Model]] = {}
    for kind in parent.__subclasses__():
        if is_built_in(kind):
            found |= {kind.__name__: kind} | _built_in(kind)
    return found


def _read_class(fields: Mapping[str, Any], supplied: tuple[type[Model], ...]) -> type[Model]:
    name = fields["class"]
    _require(isinstance(name, str) and isinstance(fields["built_in"], bool), "the model's class")
    for kind in supplied:
        if kind.__name__ == name:
            return kind
    if fields["built_in"]:
        return _built_in()[name]
    raise PermissionNeededError(
        f"The file holds a model of the class {name!r}, and loading imports no class by "
        "itself. Pass that class as model_class=."
    )


def read_model(fields: Mapping[str, Any], allowed: Permissions) -> Model:
    """Undo `_writing.model_fields`."""
    kind = _read_class(fields["model"], allowed.classes)
    source = read_sample(fields["data"], allowed.allow_formula, allowed.namespace)
    recipe = Recipe(tuple(fields["model"]["args"]), fields["model"]["kwargs"])
    elapsed, omit = fields.get("elapsed", 0), fields.get("omit", [])
    _require(type(elapsed) is int and abs(elapsed) < 2**53, "elapsed")
    _require(_is_list_of(str, omit), "omit")
    return build(kind, recipe, Placement(source, elapsed, omit=tuple(omit)))


def _check_structure(model: Model, structure: Mapping[str, Any]) -> None:
    """These values become attributes of the model, so a file may not choose them freely."""
    own = dict(structure)
    _require((POWER in own) <= (model.transform == "boxcox"), "the Box-Cox power")
    if POWER in own:
        _checks.number(own.pop(POWER), "The Box-Cox power", -10, 10)
    _require(_is_list_of(str, own.pop(HELD, [])), HELD)
    unchecked = type(model).check_structure is Model.check_structure
    for key in own:
        if key.startswith("__") or (unchecked and type(model) in _built_in().values()):
            raise ValueError(f"the model has no setting {key!r}")
    model.check_structure(own)


def _read_estimate(fields: Mapping[str, Any], model: Model) -> Estimate:
    found = Estimate(**fields)
    _checks.vector(found.params, "The parameters")
    _require(isinstance(found.converged, bool), "converged")
    _require(
        found.llf is None or (type(found.llf) in (int, float) and not math.isnan(found.llf)), "llf"
    )
    _require(type(found.searched) is int and found.searched >= 0, "searched")
    _require(_is_list_of(str, found.notes), "notes")
    _require(isinstance(found.structure, dict), "structure")
    _check_structure(model, found.structure)
    return found


def _check_parameters(fit: Fit) -> None:
    model, labels = fit.fitted, fit.labels
    if getattr(model, "param_names", None) is not None and model.param_labels != labels:
        raise ValueError(f"the parameters {list(labels)} are not those of {model.describe()}")
    if isinstance(model, LikelihoodModel):
        _require((fit.params[np.isin(labels, model.variance_names)] > 0).all(), "a variance")
        limits = _estimate.read_bounds(model.param_limits(), labels)
        _estimate.require_within(fit.params, limits, labels, "the file")


def _read_options(options: Any, model: Model, labels: tuple[str, ...]) -> dict[str, Any]:
    _require(isinstance(options, dict), "options")
    if type(model).fit is LikelihoodModel.fit and isinstance(model, LikelihoodModel) and options:
        _checks.known_keywords(LikelihoodModel.fit, "fit", options)
        _checks.choice(options.get("method", model.methods[0]), "method", model.methods)
        _require(isinstance(options.get("cov_type", ""), str), "cov_type")
        _estimate.by_label(options.get("fixed", {}), labels, "fixed")
        _estimate.read_maxlags(options.get("cov_type", ""), options.get("cov_kwds"))
        _checks.integer(options.get("maxiter", 1), "maxiter", 1)
    return options


def _read_training(fields: Mapping[str, Any]) -> Training | None:
    _require(isinstance(fields["carried"], bool), "carried")
    found = Training(**fields.get("training") or {})
    _require(found.nobs is None or (type(found.nobs) is int and found.nobs > 0), "training")
    _require(found.span is None or isinstance(found.span, str), "training")
    return found if fields["carried"] else None


def read_results(fields: Mapping[str, Any], allowed: Permissions) -> Results:
    """Undo `_writing.document`, without fitting anything."""
    model, cov, search = read_model(fields, allowed), fields["covariance"], fields["search"]
    _require(_is_list_of(str, fields["labels"]), "labels")
    labels = tuple(fields["labels"])
    _require(cov.shape == (len(labels),) * 2, "covariance")
    _require(cov.dtype.kind == "f" and not (cov.diagonal() < 0).any(), "covariance")
    _require(search is None or _is_list_of(dict, search), "search")
    estimate = _read_estimate(fields["estimate"], model)
    options = _read_options(fields["options"], model, labels)
    outliers = fields.get("outliers")
    _require(outliers is None or set(outliers) <= set(setup_of(model).design.columns), "outliers")
    fit = Fit(model, estimate, labels, options, _read_training(fields), cov, search, outliers)
    _check_parameters(fit)
    return results_of(fit)
