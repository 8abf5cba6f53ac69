"""What a saved file holds: a model's arguments, its data, and its estimates."""

from dataclasses import asdict
from typing import Any

from tsmodels.base._fit import Fit
from tsmodels.base._setup import is_built_in, setup_of
from tsmodels.storage._data import write_sample


def model_fields(model: Any) -> dict[str, Any]:
    """A model and its data, before encoding."""
    setup, kind = setup_of(model), type(model)
    return {
        "model": {
            "class": kind.__name__,
            "built_in": is_built_in(kind),
            "args": list(setup.recipe.args),
            "kwargs": dict(setup.recipe.kwargs),
        },
        "data": write_sample(setup.source),
        "elapsed": setup.placement.elapsed,
        "omit": list(setup.placement.omit),
    }


def document(fit: Fit) -> dict[str, Any]:
    """The contents of the file, before encoding."""
    return model_fields(fit.model) | {
        "labels": list(fit.labels),
        "estimate": asdict(fit.estimate) | {"params": fit.params},
        "options": dict(fit.options),
        "covariance": fit.cov,
        "carried": fit.training is not None,
        "training": fit.training and asdict(fit.training),
        "search": fit.search,
        "outliers": fit.outliers,
    }
