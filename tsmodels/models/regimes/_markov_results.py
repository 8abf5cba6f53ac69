"""What a fitted Markov-switching model adds to Results."""

from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import probabilities as draw
from tsmodels._numerics.regimes.markov import RAREST, ergodic
from tsmodels._types import FigureSize
from tsmodels.base._results import Results
from tsmodels.models.regimes._markov_problem import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tsmodels.models.regimes._markov import MarkovARModel

_FEW_ROWS = 5


@_checks.public
class MarkovARResults(Results):
    """The `Results` of a Markov-switching model. Its tables number the regimes from 1."""

    _needs = ("switching",)
    _family = "MarkovARModel"

    @property
    def _markov(self) -> "MarkovARModel":
        return cast("MarkovARModel", self.fitted_model)

    @cached_property
    def _problem(self) -> Problem:
        return Problem(self._markov)

    @property
    def _transition(self) -> np.ndarray:
        return self._problem.chain(self.params.to_numpy()).transition

    def _regimes(self, name: str = "regime") -> pd.Index:
        return pd.RangeIndex(1, self._markov.regimes + 1, name=name)

    def _dated(self, values: np.ndarray) -> pd.DataFrame:
        model = self._markov
        rows = slice(model.order, None)
        return pd.DataFrame(values[rows], model.index[rows], self._regimes(), copy=True)

    @cached_property
    def _smoothed(self) -> np.ndarray:
        return np.asarray(self._problem.filter(self.params.to_numpy()).smoothed()[0])

    @property
    def smoothed_probabilities(self) -> pd.DataFrame:
        """The chance of each regime given the whole series, from row `order` on, gaps included."""
        return self._dated(self._smoothed)

    @property
    def filtered_probabilities(self) -> pd.DataFrame:
        """The chance of each regime given the series up to each date."""
        return self._dated(self._problem.filter(self.params.to_numpy()).filtered()[0])

    @property
    def transition_matrix(self) -> pd.DataFrame:
        """The chance of moving from each row's regime to each column's. Rows add up to 1."""
        matrix = self._transition
        matrix = np.where(matrix > RAREST, matrix, 0.0)
        return pd.DataFrame(matrix, self._regimes("from"), self._regimes("to"))

    @property
    def durations(self) -> pd.Series:
        """The mean length of a stay in each regime, in rows."""
        staying = self.transition_matrix.to_numpy().diagonal()
        return pd.Series(1 / (1 - staying), self._regimes(), name="duration")

    @property
    def _counts(self) -> np.ndarray:
        """The expected number of the likelihood's rows in each regime."""
        return np.asarray(self._smoothed[self._problem.rows.used].sum(axis=0))

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Each regime's rows, long-run share, duration and chances of moving."""
        matrix = self.transition_matrix.to_numpy()
        columns = {
            "observations": self._counts.round().astype(int),
            "share": ergodic(self._transition),
            "duration": self.durations.to_numpy(),
        }
        columns |= {f"to {k}": matrix[:, k - 1].round(6) for k in self._regimes()}
        return {"Regimes": pd.DataFrame(columns, [f"regime{k}" for k in self._regimes()])}

    def summary_notes(self) -> list[str]:
        """Adds any regime that holds only a few rows."""
        notes = super().summary_notes()
        for k, count in enumerate(self._counts, start=1):
            if count < _FEW_ROWS - 0.5:
                notes.append(
                    f"Regime {k} holds only about {count:.0f} of the {self.nobs} rows. It may "
                    "describe outliers, and its standard errors mean little."
                )
        return notes

    def plot_regimes(
        self, *, fig: "Figure | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the series, marked by its likeliest regime, above the smoothed probabilities."""
        model, chances = self._markov, self.smoothed_probabilities
        series = pd.Series(model.endog, model.index, name=model.scaled_name)
        return draw.regimes(series, chances, fig, figsize)
