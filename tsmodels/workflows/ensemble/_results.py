"""Pooled models, and `combine`, which pools any."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._types import FigureSize, Frequency, Regressors, SeriesLike, Steps
from tsmodels.base import _moving
from tsmodels.base._implied import PATHS, Way
from tsmodels.base._model import Model
from tsmodels.base._prediction import Prediction
from tsmodels.base._results import Results
from tsmodels.data._labels import show
from tsmodels.report._summary import Summary
from tsmodels.workflows.ensemble import _record, _reporting
from tsmodels.workflows.ensemble._record import Ensemble

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@_checks.public
class EnsembleResults:
    """Fitted models that forecast as one, from `EnsembleModel.fit` or `combine`.

    It has no parameters or likelihood of its own: those are in its `members`.
    """

    def __init__(self, ensemble: Ensemble) -> None:
        self._ensemble = ensemble

    def __repr__(self) -> str:
        name = self._ensemble.source.name
        subject = "y" if name is None else name
        return f"<Ensemble results for {subject}, {len(self.members)} members: see summary()>"

    @property
    def members(self) -> "list[Results | EnsembleResults]":
        """The fitted members, in the order of `weights`."""
        return list(self._ensemble.members.values())

    @property
    def weights(self) -> pd.Series:
        """Each member's weight, by its name. They add up to 1."""
        ensemble = self._ensemble
        return pd.Series(ensemble.weights, list(ensemble.members), name="weight", copy=True)

    @property
    def model(self) -> Model | None:
        """The `EnsembleModel` that was fitted, or None after `combine`."""
        return self._ensemble.model

    def summary(
        self, alpha: float = 0.05, *, steps: Steps | None = None, exog: Regressors | None = None
    ) -> Summary:
        """Each member with its weight and forecast, and why any was dropped.

        Parameters
        ----------
        alpha : float
            The interval has coverage 1 - `alpha`.
        steps, exog
            The forecast to explain, as in `get_forecast`. By default it is one season, or
            one step if there is `exog`.
        """
        return _reporting.summary(self._ensemble, _checks.level(alpha), steps, exog)

    def get_forecast(
        self,
        steps: Steps = 1,
        *,
        exog: Regressors | None = None,
        method: str | None = None,
        paths: int = PATHS,
        rng: _checks.Seed = None,
        parameter_uncertainty: bool | None = None,
    ) -> Prediction:
        """Forecast, with intervals that allow for the members' disagreement.

        Parameters
        ----------
        steps : int, date or Index
            A count, a last date, or future labels.
        exog : array_like, optional
            Future regressors, for the members that have any.
        method, paths, rng
            How each member forecasts: see `Results.get_forecast`. `EnsembleModel` widens
            only analytic intervals.
        parameter_uncertainty : bool, optional
            By default it is included for each member that forecasts analytically.

        Returns
        -------
        Prediction
        """
        way = Way(method, paths, rng)
        uncertain = way.analytic if parameter_uncertainty is None else parameter_uncertainty
        way = way._replace(parameter_uncertainty=_checks.flag(uncertain, "parameter_uncertainty"))
        outlook = _record.outlook(self._ensemble, steps, exog, way.checked())
        _record.warn_of_failures(self._ensemble, outlook.ensemble)
        return Prediction(outlook.forecast)

    def forecast(self, steps: Steps = 1, **options: Any) -> pd.Series:
        """The ``predicted_mean`` of `get_forecast`, which takes the same arguments."""
        return self.get_forecast(steps, **options).predicted_mean

    def plot_forecast(
        self,
        steps: Steps = 10,
        *,
        alpha: float | Sequence[float] = (0.2, 0.05),
        history: int | None = None,
        actual: SeriesLike | None = None,
        ax: "Axes | None" = None,
        figsize: FigureSize | None = None,
        **options: Any,
    ) -> "Figure":
        """Plot the pooled forecast as a fan. See `get_forecast` and `Prediction.plot`."""
        pooled = self.get_forecast(steps, **options)
        return pooled.plot(alpha=alpha, history=history, actual=actual, ax=ax, figsize=figsize)

    def simulate(
        self,
        steps: Steps,
        *,
        paths: int = 1,
        rng: _checks.Seed = None,
        exog: Regressors | None = None,
    ) -> Any:
        """Continue the series at random: a Series, or a DataFrame of several `paths`.

        Each path moves as one of the members would, and at each date the paths have the
        quantiles of `get_forecast`. `rng` defaults to fresh entropy.
        """
        return _record.simulate(self._ensemble, steps, exog, paths, rng)

    def _on(self, model: Any, refit: bool) -> "EnsembleResults":
        return model.fit() if refit else type(self)(_record.carried(self._ensemble, model))

    def append(
        self, endog: SeriesLike, exog: Regressors | None = None, *, refit: bool = False
    ) -> "EnsembleResults":
        """The ensemble for the sample followed by new observations.

        The members keep their parameters unless `refit` is true, in which case an
        `EnsembleModel` chooses them afresh.
        """
        if self._ensemble.model is not None:
            return self._on(_moving.appended(self._ensemble.model, endog, exog), refit)
        return type(self)(
            _record.moved(self._ensemble, exog, lambda res, x: res.append(endog, x, refit=refit))
        )

    def apply(
        self,
        endog: SeriesLike,
        exog: Regressors | None = None,
        *,
        refit: bool = False,
        freq: Frequency | None = None,
    ) -> "EnsembleResults":
        """The ensemble for other data, with these parameters unless `refit` is true."""
        if self._ensemble.model is not None:
            return self._on(_moving.applied(self._ensemble.model, endog, exog, freq), refit)
        return type(self)(
            _record.moved(
                self._ensemble, exog, lambda res, x: res.apply(endog, x, refit=refit, freq=freq)
            )
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the ensemble and its members as JSON. `tsmodels.load` reads them back."""
        from tsmodels.storage import _ensemble, _files

        _files.write(_ensemble.document(self._ensemble), path)


def _read_members(results: Any) -> dict[str, Any]:
    named = isinstance(results, Mapping)
    given = list(results.values() if named else results) if _is_collection(results) else []
    if not given:
        raise _checks.refusal("results", "be a list or dict of fitted models", results)
    for member in given:
        if not isinstance(member, Results | EnsembleResults):
            advice = " Call its fit() first." if isinstance(member, Model) else ""
            raise SpecificationError(f"combine takes fitted models, and got {member!r}.{advice}")
    members: dict[str, Any] = {}
    for name, member in zip(
        map(str, results) if named else map(_reporting.describe, given), given, strict=True
    ):
        unique = name if name not in members else f"{name} #{len(members) + 1}"
        members[unique] = member
    return members


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | pd.DataFrame)


def read_weights(weights: Any, names: list[str]) -> np.ndarray:
    """A weight for each member, in order or by name, scaled to add up to 1."""
    if weights is None:
        weights = np.ones(len(names))
    elif isinstance(weights, Mapping | pd.Series):
        by_name = {str(name): weight for name, weight in weights.items()}
        if by_name.keys() == set(names):
            weights = [by_name[name] for name in names]
        elif isinstance(weights, Mapping):
            raise _checks.refusal("weights", f"name each of {', '.join(names)}", weights)
    values = _checks.vector(weights, "weights")
    if len(values) != len(names) or (values < 0).any() or not 0 < values.sum() < np.inf:
        wanted = f"be {len(names)} numbers, one a member, none negative and not all zero"
        raise _checks.refusal("weights", wanted, weights)
    return values / values.sum()


def require_one_series(members: Mapping[str, Any]) -> None:
    """Refuse members whose forecasts would not be of the same thing."""
    (first, ours), *others = ((name, _record.source_of(res)) for name, res in members.items())
    for name, theirs in others:
        if ours.index.dtype.kind != theirs.index.dtype.kind or ours.index[-1] != theirs.index[-1]:
            raise DataError(
                f"The members must end at the same date, and {first!r} ends at "
                f"{show(ours.index[-1])} but {name!r} at {show(theirs.index[-1])}. Fit them to "
                "one pandas Series, or bring one up to date with append()."
            )
        both = pd.DataFrame({0: ours.series(ours.values), 1: theirs.series(theirs.values)}).dropna()
        # A member may have been given the series with a few values mended.
        if 2 * np.isclose(both[0], both[1], rtol=1e-6, atol=0).sum() <= len(both):
            raise DataError(
                f"{first!r} and {name!r} were fitted to different series, so their forecasts "
                "cannot be pooled. For a model of the logarithm, use transform='log'."
            )


@_checks.public
def combine(
    results: "Iterable[Results | EnsembleResults] | Mapping[str, Results | EnsembleResults]",
    weights: Sequence[float] | Mapping[str, float] | pd.Series | np.ndarray | None = None,
) -> EnsembleResults:
    """Pool fitted models of one series, your own classes too.

    The forecast is the weighted mean of theirs. Its variance is the weighted mean of
    theirs, with the error in their parameters, plus the variance between the forecasts.

    Parameters
    ----------
    results : sequence or dict of Results
        They must end at the same date. The keys of a dict name the members.
    weights : array_like or dict, optional
        Equal by default. They are scaled to add up to 1.

    Returns
    -------
    EnsembleResults
    """
    members = _read_members(results)
    require_one_series(members)
    return EnsembleResults(Ensemble(members, read_weights(weights, list(members))))
