"""The Box-Cox power of highest profile likelihood."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from scipy import optimize

from tsmodels._errors import DataError, EstimationError
from tsmodels.base._estimate import Estimate
from tsmodels.base._fit import likelihood_rows
from tsmodels.base._setup import POWER, rebuilt
from tsmodels.data._boxcox import BoxCox

if TYPE_CHECKING:
    from tsmodels.base._likelihood import LikelihoodModel

_HIGHEST = 2.0
_TOLERANCE = 1e-4


def _highest_power(values: np.ndarray) -> tuple[float, DataError | None]:
    """The highest power that keeps the data's digits, and why a higher one does not."""
    power, reason = _HIGHEST, None
    while True:
        try:
            BoxCox(power).forward(values)
        except DataError as error:
            power, reason = 0.9 * power, error
        else:
            return power, reason


def estimate_power(
    model: "LikelihoodModel", run: Callable[["LikelihoodModel"], Estimate]
) -> Estimate:
    """The estimate that `run` gives at the best power in [0, 2]."""
    values = model.endog
    highest, reason = _highest_power(values)

    @functools.cache
    def attempt(power: float) -> tuple[float, Estimate]:
        scaled = rebuilt(model, power=power)
        found = run(scaled)
        scaled = rebuilt(scaled, found.structure)
        llf = scaled.loglike(found.params) if found.llf is None else found.llf
        jacobian = BoxCox(power).log_jacobian(values[likelihood_rows(scaled, found.params)])
        return -(llf + jacobian), found

    def loss(power: float) -> float:
        try:
            return attempt(float(power))[0]
        except EstimationError:  # the estimator may yet have a solution at other powers
            return 1e100

    options = {"xatol": _TOLERANCE}
    inner = optimize.minimize_scalar(loss, bounds=(0, highest), method="bounded", options=options)
    power = min((0.0, float(inner.x), highest), key=loss)
    if reason is not None and power > highest - 10 * _TOLERANCE:
        raise reason
    found = attempt(power)[1]
    structure = {**found.structure, POWER: power}
    return replace(found, structure=structure, searched=found.searched + 1)
