"""Where the general estimator starts, and what it says when its starts disagree.

A start that suits data of size 1 is useless for data in thousands. So the model is also
fitted to the standardised series, and that summit is carried back to the data's units.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from tsmodels._errors import TSModelsError
from tsmodels.base import _estimate, _hooks
from tsmodels.base._estimate import Estimate, filled
from tsmodels.base._setup import rebuilt, setup_of

if TYPE_CHECKING:
    from tsmodels.base._likelihood import LikelihoodModel

# Summits closer than this in log-likelihood are taken to be one.
_SAME = 0.01
_NUDGE = 1e-4
# A start that the user did not give may lead their hooks anywhere, so its failure is no error.
_FAILURES = (TSModelsError, ArithmeticError, ValueError)


def given_starts(
    model: "LikelihoodModel", fixed: np.ndarray, start: np.ndarray | None
) -> list[np.ndarray]:
    """Fixed values, then the caller's starting values, then each of the class's."""
    labels = model.param_labels
    given = fixed.copy() if start is None else filled(fixed, start)
    points = [given]
    if np.isnan(given).any() and model.start_params is not None:
        points = [filled(given, own) for own in _estimate.read_starts(model.start_params, labels)]
    for point in points:
        if labels[-1] in model.variance_names and np.isnan(point[-1]):
            point[-1] = np.nanvar(model.endog)
        if np.isnan(point).any():
            raise _hooks.missing(
                model, "be fitted", "start_params", "a value for each of param_names"
            )
        _estimate.require_within(point, model.param_bounds, labels, "start_params")
    return points


def _height(model: "LikelihoodModel", found: Estimate) -> float:
    llf = found.llf
    if llf is None:
        llf = rebuilt(model, found.structure).loglike(found.params)
    return llf if math.isfinite(llf) else -math.inf


def highest(model: "LikelihoodModel", summits: Sequence[Estimate]) -> Estimate:
    """The best of several climbs, the first on a tie, with a note if some ended lower."""
    if len(summits) == 1:
        return summits[0]
    heights = [_height(model, summit) for summit in summits]
    top = max(heights)
    tied = [s for s, height in zip(summits, heights, strict=True) if height >= top - 1e-6]
    best = next((summit for summit in tied if summit.converged), tied[0])
    lower = [height for height in heights if height < top - _SAME]
    if not lower:
        return best
    note = (
        f"The starts disagree: {len(lower)} of {len(summits)} stopped at a lower likelihood, "
        f"the nearest by {top - max(lower):.2f}. These are the best estimates found, and "
        "other start_params may find better."
    )
    return replace(best, notes=(*best.notes, note))


def _in_units(model: "LikelihoodModel", unit: float) -> "LikelihoodModel":
    source = setup_of(model).source
    return rebuilt(model, source=replace(source, values=source.values / unit))


def _powers(standard: "LikelihoodModel", params: np.ndarray) -> np.ndarray | None:
    """The power of the data's unit in each parameter, or None if they have no such powers.

    Scaling the data by c, and each parameter by c to its power, lowers every term of the
    likelihood by log c. The derivative of that identity is a regression for the powers.
    """
    larger = _in_units(standard, math.exp(-_NUDGE))
    change = (larger.loglikeobs(params.copy()) - standard.loglikeobs(params.copy())) / _NUDGE + 1
    slopes = standard.score_obs(params.copy(), np.ones(len(params), dtype=bool)) * params
    powers = np.round(2 * np.linalg.lstsq(slopes, -change, rcond=None)[0]) / 2
    fits = np.linalg.norm(slopes @ powers + change) < 0.05 * np.linalg.norm(change)
    return powers if fits else None


def _scaled_starts(model: "LikelihoodModel", maxiter: int | None) -> list[np.ndarray]:
    """The standardised series' summit in the data's units, then the starts in several."""
    unit, unfixed = float(np.nanstd(model.endog)), np.full(len(model.param_labels), np.nan)
    if not unit > 0:
        return []
    try:
        standard = _in_units(model, unit)
        starts = given_starts(standard, unfixed, None)
        climbs = [standard.maximise(unfixed, start, maxiter) for start in starts]
        summit = highest(standard, climbs).params
        powers = _powers(standard, summit)
    except _FAILURES:
        return []
    if powers is None:
        return []
    others = [start * (factor * unit) ** powers for start in starts for factor in (0.25, 4.0)]
    return [summit * unit**powers, *others]


def climb_from_starts(
    model: "LikelihoodModel", fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
) -> Estimate:
    """The highest summit above the class's starts and scaled ones, or above `start` alone."""
    summits, failures = [], []

    def climb(point: np.ndarray) -> None:
        try:
            summits.append(model.maximise(fixed.copy(), point, maxiter))
        except _FAILURES as error:
            failures.append(error)

    for point in given_starts(model, fixed, start):
        climb(point)
    # A transform turns the units into a level, and a limit on iterations asks for little work.
    if start is None and maxiter is None and model.transform is None and np.isnan(fixed).any():
        for point in _scaled_starts(model, maxiter):
            climb(filled(fixed, np.clip(point, *model.param_bounds)))
            heights = [_height(model, summit) for summit in summits]
            if len(heights) > 1 and np.ptp(heights) < _SAME:
                break
    if not summits:
        raise failures[0]
    return highest(model, summits)
