"""The one rule that picks a model's estimator.

The class's fast estimator is used if the subclass changed no hook that it assumes, and
its answer lies within the bounds. Otherwise the general estimator starts from that answer.
"""

from dataclasses import replace
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from tsmodels._errors import EstimationError, SpecificationError
from tsmodels.base import _hooks, _starts
from tsmodels.base._estimate import METHODS, Estimate, Method, filled
from tsmodels.base._setup import HELD, rebuilt

if TYPE_CHECKING:
    from tsmodels.base._likelihood import LikelihoodModel


def _traits(method: str) -> Method:
    return METHODS.get(method, METHODS["mle"])


def _refuse(model: "LikelihoodModel", method: str, what: str, able: list[str]) -> NoReturn:
    raise SpecificationError(
        f"method={method!r} cannot honour {what} of {type(model).__name__}. "
        f"Use method={' or '.join(map(repr, able))}."
    )


def _outside(model: "LikelihoodModel", found: Estimate) -> np.ndarray:
    low, high = model.param_bounds
    return (found.params < low) | (found.params > high)


def _within_bounds(
    model: "LikelihoodModel", method: str, fixed: np.ndarray, found: Estimate, maxiter: int | None
) -> Estimate:
    """Hold what strays at its bound, and then let go of any that can return by itself."""

    def fit(held: np.ndarray) -> Estimate:
        return model.fast_estimate(method, held.copy(), None, maxiter) or found

    held = fixed.copy()
    while (strays := _outside(model, found) & np.isnan(held)).any():
        held[strays] = np.clip(found.params, *model.param_bounds)[strays]
        found = fit(held)
    pinned = np.flatnonzero(np.isnan(fixed) & ~np.isnan(held))
    for position in pinned if len(pinned) > 1 else ():
        trial = held.copy()
        trial[position] = np.nan
        if not _outside(model, loose := fit(trial)).any():
            held, found = trial, loose
    return found


def estimate(
    model: "LikelihoodModel",
    method: str,
    fixed: np.ndarray,
    start: np.ndarray | None,
    maxiter: int | None,
) -> Estimate:
    """Estimates that obey the model's hooks and bounds."""
    changed = _hooks.broken_assumptions(model, "fast_estimate")
    if changed and not _traits(method).maximises:
        able = [name for name in model.methods if _traits(name).maximises]
        _refuse(model, method, f"the {' and '.join(changed)}", able)
    family = _hooks.owner(model, "fast_estimate")
    found = None
    # The fast estimator knows nothing of parameters that a subclass adds.
    renamed = changed and _hooks.overridden(model, family, ["param_names"])
    if not renamed or model.start_params is None:
        found = model.fast_estimate(method, fixed.copy(), start, maxiter)
    if found is None:
        return _starts.climb_from_starts(model, fixed, start, maxiter)

    strayed = bool(model.bounds) and bool(_outside(model, found).any())
    if not changed and not strayed:
        return found
    if strayed and not _traits(method).holds_values:
        able = [name for name in model.methods if _traits(name).holds_values]
        _refuse(model, method, "the bounds", able)
    if strayed:
        try:
            found = _within_bounds(model, method, fixed, found, maxiter)
        except EstimationError:  # the bound itself may be inadmissible, yet near a point that is
            if not _traits(method).maximises:
                raise
    if not _traits(method).maximises:
        return found

    fixed = np.where(
        np.isin(model.param_labels, found.structure.get(HELD, ())), found.params, fixed
    )
    first = filled(fixed, np.clip(found.params, *model.param_bounds))
    summit = rebuilt(model, found.structure).maximise(fixed.copy(), first, maxiter)
    notes = found.notes
    if changed:
        chosen = " What its search chose is kept." if found.searched else ""
        notes += (
            f"The class has its own {' and '.join(changed)}, so the estimates maximise its own "
            f"likelihood, starting from those of {family.__name__}.{chosen}",
        )
    return replace(found, params=summit.params, converged=summit.converged, llf=None, notes=notes)
