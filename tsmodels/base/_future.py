"""The steps after a model's last observation: their labels and their regressors."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels.base import _hooks
from tsmodels.base._hooks import Hooks
from tsmodels.base._setup import setup_of
from tsmodels.data import _regressors
from tsmodels.data._timeline import Horizon

_REMEDY = "Pass their future values as exog=, with a row for each step."


class Future(NamedTuple):
    """Steps from a model's last observation: their regressors, and those asked for."""

    exog: np.ndarray
    wanted: np.ndarray
    index: pd.Index

    @property
    def steps(self) -> int:
        """How many there are, wanted or not."""
        return len(self.exog)

    @property
    def regressors(self) -> np.ndarray | None:
        """`exog` as hooks take it."""
        return self.exog if self.exog.size else None


class Ahead(NamedTuple):
    """What a user's `steps` and `exog` say, from the last observation on."""

    horizon: Horizon
    #: The regressors as given, and with terms expanded. Both are NaN where unknown.
    given: np.ndarray
    matrix: np.ndarray
    #: The labels of `given`, in a model that has regressors or terms.
    labels: pd.Index


def look_ahead(model: Hooks, steps: Any, exog: Any) -> Ahead:
    """Interpret `steps` and `exog`, without asking that the regressors be complete."""
    setup = setup_of(model)
    source, design = setup.source, setup.design
    horizon, given = source.future(steps, exog, (*model.optional_exog, *design.optional))
    labels = horizon.index
    if len(given) > len(labels) and (source.names or setup.terms):
        labels = source.index[source.size :].append(labels)
    return Ahead(horizon, given, design.future(given, labels), labels)


def needed_cells(model: Hooks, future: Future) -> np.ndarray:
    """Which of the future's regressors its wanted steps depend on."""
    needed = model.needed_exog(future.steps, future.wanted)
    return _hooks.mask(needed, future.exog.shape, "needed_exog", "each step and regressor")


def require_regressors(model: Hooks, future: Future, labels: pd.Index) -> None:
    """Refuse a future whose forecast needs a regressor that is unknown."""
    if model.exog_names:
        _regressors.require(
            future.exog, needed_cells(model, future), model.exog_names, labels, _REMEDY
        )


def read_future(model: Hooks, steps: Any, exog: Any) -> Future:
    """Interpret the `steps` and `exog` of a forecast."""
    horizon, given, matrix, labels = look_ahead(model, steps, exog)
    wanted = np.arange(len(matrix) - len(horizon.index), len(matrix))[horizon.wanted]
    index = horizon.index if len(wanted) == len(horizon.index) else horizon.index[horizon.wanted]
    future, setup = Future(matrix, wanted, index), setup_of(model)
    if model.exog_names and setup.source.names:
        needed = setup.design.needed(needed_cells(model, future))
        _regressors.require(given, needed, setup.source.names, labels, _REMEDY)
    return future
