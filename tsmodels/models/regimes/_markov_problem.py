"""A Markov model's data as the filter takes it, shared by the model and its Results."""

from typing import TYPE_CHECKING

import numpy as np

from tsmodels._errors import EstimationError
from tsmodels._numerics.regimes.markov import Chain, Filter, Layout, Rows

if TYPE_CHECKING:
    from tsmodels.models.regimes._markov import MarkovARModel


class Problem:
    """The `layout` of the parameters, the `rows`, and which are `complete` with their lags."""

    def __init__(self, model: "MarkovARModel") -> None:
        values = model.endog
        exog = np.zeros((len(values), 0)) if model.exog is None else np.nan_to_num(model.exog)
        self.layout = Layout(model.order, model.regimes, model.switching, exog.shape[1])
        self.complete = model.complete_rows(range(1, model.order + 1), model.order)
        self.rows = Rows(np.nan_to_num(values), exog, self.complete & ~np.isnan(values))

    def _batch(self, params: np.ndarray) -> Chain:
        layout = self.layout
        completed = layout.completed(np.array(params, dtype=float)[None, : layout.count])
        chain, chances = layout.chain(completed), completed[0, layout.positions.transition]
        if not (chain.variances.min() > 0 and chances.min() > -1e-9):
            raise EstimationError(
                "Each variance must be positive, and the chances of leaving a regime must not "
                "be negative, nor add up to more than 1. Give other parameters."
            )
        return chain

    def chain(self, params: np.ndarray) -> Chain:
        """The parameters by regime."""
        return Chain(*(part[0] for part in self._batch(params)))

    def filter(self, params: np.ndarray, stop: int | None = None) -> Filter:
        """The filter at `params`, as a batch of one, over the rows before `stop`."""
        return Filter(self.layout, self._batch(params), Rows(*(part[:stop] for part in self.rows)))
