"""An ensemble in a saved file: its weights, and each member as a file of its own would hold it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels.base._fit import fit_of
from tsmodels.base._results import Results
from tsmodels.storage import _reading, _writing
from tsmodels.workflows.ensemble._model import EnsembleModel
from tsmodels.workflows.ensemble._record import Ensemble, ensemble_of
from tsmodels.workflows.ensemble._results import EnsembleResults, read_weights, require_one_series


def document(ensemble: Ensemble) -> dict[str, Any]:
    """The contents of the file, before encoding."""
    members = [
        _writing.document(fit_of(res)) if isinstance(res, Results) else document(ensemble_of(res))
        for res in ensemble.members.values()
    ]
    return {
        "members": members,
        "names": list(ensemble.members),
        "weights": ensemble.weights,
        "ensemble_model": ensemble.model and _writing.model_fields(ensemble.model),
        "periods": list(ensemble.periods),
        "dropped": [list(pair) for pair in ensemble.dropped.items()],
        "notes": list(ensemble.notes),
    }


def _texts(values: Any, what: str) -> list[str]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise ValueError(f"{what} are not a list of text")
    return values


def read(fields: Mapping[str, Any], allowed: _reading.Permissions) -> Results | EnsembleResults:
    """The ensemble, or else the single fit, that a decoded file holds."""
    if "members" not in fields:
        return _reading.read_results(fields, allowed)
    names = _texts(fields["names"], "the members' names")
    members = dict(zip(names, (read(own, allowed) for own in fields["members"]), strict=True))
    require_one_series(members)
    weights = fields["weights"]
    if not np.allclose(read_weights(weights, list(members)), weights):
        raise ValueError("the weights do not add up to 1")
    model = None
    if fields["ensemble_model"] is not None:
        model = _reading.read_model(fields["ensemble_model"], allowed)
        is_flat = all(isinstance(member, Results) for member in members.values())
        if not isinstance(model, EnsembleModel) or not is_flat:
            raise ValueError("the members are not those of an EnsembleModel")
    ensemble = Ensemble(
        members,
        weights,
        model,
        tuple(_checks.integer(period, "A season", 2) for period in fields["periods"]),
        dict(_texts(pair, "the dropped members") for pair in fields["dropped"]),
        tuple(_texts(fields["notes"], "the notes")),
    )
    kind: Any = EnsembleResults if model is None else model.results_class
    return kind(ensemble)
