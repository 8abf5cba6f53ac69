"""The default for someone who just wants a good forecast."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._types import Frequency, Regressors, SeriesLike
from tsmodels.base._model import Model
from tsmodels.terms._term import Term
from tsmodels.transforms._decompose import read_periods
from tsmodels.workflows.ensemble import _record
from tsmodels.workflows.ensemble._results import EnsembleResults


@_checks.public
class EnsembleModel(Model):
    """Five automatic models pooled, with intervals calibrated on real series.

    The members are `auto_arima` in levels and in logs, and, on the seasonally adjusted
    series, a damped trend, a drift and the Theta method. See :doc:`/ensembles`.

    Parameters
    ----------
    y : array_like
        It may have gaps, zeros, negative values and one mistyped value.
    period : int or sequence of int, optional
        The seasons, as in ``(48, 336)``, or 1 for none. By default the index's own, and
        the day, week or year if the data bears it out.
    exog, terms, freq
        See `Model`.
    floor : float, None or "auto"
        No forecast or bound falls below it. By default it is 0 if no value is negative.
    """

    results_class: ClassVar[Any] = EnsembleResults
    estimates_filters: ClassVar[bool] = True
    has_level = True

    def __init__(
        self,
        y: SeriesLike,
        period: int | Sequence[int] | None = None,
        *,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        floor: float | str | None = "auto",
        freq: Frequency | None = None,
    ) -> None:
        self.period = None if period is None else tuple(sorted(read_periods(period, 1)))
        super().__init__(y, exog=exog, terms=terms, freq=freq)
        if isinstance(floor, str):
            if floor != "auto":
                raise _checks.refusal("floor", "be a number, None or 'auto'", floor)
            floor = 0.0 if np.nanmin(self.endog) >= 0 else None
        self.floor = None if floor is None else _checks.number(floor, "floor")

    def describe(self) -> str:
        """``Ensemble``."""
        return "Ensemble"

    def fit(self) -> EnsembleResults:  # type: ignore[override]
        """Fit each member. One that fails is dropped, and the summary gives the reason."""
        return self.results_class(_record.fitted(self))
