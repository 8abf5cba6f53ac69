"""The record of an ensemble, and its forecasts. `EnsembleResults` is a pandas face on it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._errors import TSModelsError, warn
from tsmodels.base._fit import fit_of
from tsmodels.base._future import read_future
from tsmodels.base._hooks import MissingHookError
from tsmodels.base._implied import Way
from tsmodels.base._prediction import Forecast, forecast_of
from tsmodels.base._results import Results
from tsmodels.base._setup import setup_of
from tsmodels.data import _design
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._sample import Sample
from tsmodels.process import _paths
from tsmodels.workflows.ensemble import _members, _pooling

#: Simulation ranks each path among this many, or as many as fit in so many cells.
_RANKED, _RANKED_CELLS = 1_000, 2_000_000
_REFITTED = "The earlier data fitted exactly and this does not, so the members were chosen afresh."


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Fitted members by name, and a weight for each."""

    members: Mapping[str, Any]
    weights: np.ndarray
    #: The `EnsembleModel` that chose the members, or None if the user did.
    model: Any = None
    #: The seasons that its members were given.
    periods: tuple[int, ...] = ()
    #: Why each of the other members was dropped.
    dropped: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def source(self) -> Sample:
        """The data as it was given."""
        if self.model is not None:
            return setup_of(self.model).source
        return max(map(source_of, self.members.values()), key=lambda source: source.size)

    def without(self, failures: Mapping[str, Exception]) -> "Ensemble":
        """Less the members that failed. If none is left, the first failure is raised."""
        kept = np.array([name not in failures for name in self.members])
        if not self.weights[kept].any():
            raise next(iter(failures.values()))
        return replace(
            self,
            members={name: res for name, res in self.members.items() if name not in failures},
            weights=self.weights[kept] / self.weights[kept].sum(),
            dropped={**self.dropped, **{name: str(error) for name, error in failures.items()}},
        )


def ensemble_of(res: Any) -> Ensemble:
    """The record behind EnsembleResults."""
    return res._ensemble


def source_of(member: Any) -> Sample:
    """The data of Results or EnsembleResults."""
    return (
        fit_of(member).setup.source if isinstance(member, Results) else ensemble_of(member).source
    )


def _takes_exog(member: Any) -> bool:
    if isinstance(member, Results):
        return bool(source_of(member).names)
    return any(map(_takes_exog, member.members))


def _exog_for(member: Any, ensemble: Ensemble, exog: Any) -> Any:
    """Regressors go to the members that have some. If none has, each refuses them."""
    if exog is None or _takes_exog(member) or not any(map(_takes_exog, ensemble.members.values())):
        return exog
    return None


def fitted(model: Any) -> Ensemble:
    """The default members, fitted to the data of an `EnsembleModel`."""
    with _members.quietly():
        screened, periods, notes = _members.prepare(model, model.period)
        members, dropped = _members.fit_members(model, screened, periods)
    weights = np.full(len(members), 1 / len(members))
    return Ensemble(members, weights, model, periods, dropped, notes)


def _is_exact(members: Mapping[str, Results]) -> bool:
    return all(fit_of(member).is_exact for member in members.values())


def carried(ensemble: Ensemble, model: Any) -> Ensemble:
    """The default ensemble with its estimates on the data of `model`."""
    members, failures = dict(ensemble.members), {}
    with _members.quietly():
        screened, notes = _members.screen(model, ensemble.periods)
        for name, member in ensemble.members.items():
            try:
                members[name] = _members.carried(member, screened)
            except TSModelsError as error:  # as when the first zero meets a member in logs
                failures[name] = error
    if _is_exact(ensemble.members) and not _is_exact(members):
        again = fitted(model)  # an exact fit has no variance, and would learn nothing from errors
        return replace(again, notes=(*again.notes, _REFITTED))
    return replace(ensemble, members=members, model=model, notes=notes).without(failures)


def moved(ensemble: Ensemble, exog: Any, move: Callable[[Any, Any], Any]) -> Ensemble:
    """The user's ensemble after ``move(member, exog)`` on each member."""
    each = ensemble.members.items()
    members = {name: move(res, _exog_for(res, ensemble, exog)) for name, res in each}
    return replace(ensemble, members=members)


class Outlook(NamedTuple):
    """A pooled forecast, the `ensemble` of the members that gave one, and theirs."""

    forecast: Forecast
    ensemble: Ensemble
    points: np.ndarray


def _member_forecast(member: Any, steps: Any, exog: Any, way: Way) -> Forecast:
    try:
        return forecast_of(member.get_forecast(steps, exog=exog, **way._asdict()))
    except MissingHookError:
        if not way.parameter_uncertainty:
            raise
        # A member that can only simulate has no formula for the error in its parameters.
        return _member_forecast(member, steps, exog, way._replace(parameter_uncertainty=False))


def _forecasts(
    ensemble: Ensemble, steps: Any, exog: Any, way: Way
) -> tuple[Ensemble, list[Forecast]]:
    """The members that have weight and can forecast, and their forecasts."""
    weighted = zip(ensemble.members.items(), ensemble.weights, strict=True)
    members = {name: res for (name, res), weight in weighted if weight}
    ensemble = replace(ensemble, members=members, weights=ensemble.weights[ensemble.weights > 0])
    found: dict[str, Forecast] = {}
    failures = {}
    # Regressors may know of holidays, so a member that has some sets the dates for the rest.
    for name in sorted(members, key=lambda name: not _takes_exog(members[name])):
        own = _exog_for(members[name], ensemble, exog)
        try:
            found[name] = _member_forecast(members[name], steps, own, way)
            dates = next(iter(found.values())).index
            if not found[name].index.equals(dates):
                found[name] = _member_forecast(members[name], dates, own, way)
        except Exception as error:  # a user's model may raise anything
            if isinstance(error, Warning | MemoryError) or not isinstance(members[name], Results):
                raise
            read_future(members[name].fitted_model, steps, own)  # raises if the request is at fault
            failures[name] = error
    ensemble = ensemble.without(failures)
    return ensemble, [found[name] for name in ensemble.members]


def _default_outlook(ensemble: Ensemble, steps: Any, exog: Any, way: Way) -> Outlook:
    with _members.quietly():
        ensemble, forecasts = _forecasts(ensemble, steps, exog, way)
    if way.analytic:
        fits = [fit_of(member) for member in ensemble.members.values()]
        horizons = read_future(fits[0].fitted, steps, exog).wanted + 1
        reach = horizons / _design.count_observed(fits[0].fitted.endog)
        part, points = _pooling.calibrate(forecasts, ensemble.weights, fits, reach)
    else:
        part, points = _pooling.pool_about_centres(forecasts, ensemble.weights)
    if ensemble.model.floor is not None:
        part = _pooling.Floored(part, ensemble.model.floor)
    return Outlook(
        Forecast(forecasts[0].index, [part], BoxCox(None), ensemble.source), ensemble, points
    )


def outlook(ensemble: Ensemble, steps: Any, exog: Any, way: Way) -> Outlook:
    """The pooled forecast of `steps`."""
    if ensemble.model is not None:
        return _default_outlook(ensemble, steps, exog, way)
    ensemble, forecasts = _forecasts(ensemble, steps, exog, way)
    part, points = _pooling.pool(forecasts, ensemble.weights)
    return Outlook(
        Forecast(forecasts[0].index, [part], BoxCox(None), ensemble.source), ensemble, points
    )


def warn_of_failures(before: Ensemble, after: Ensemble) -> None:
    """Name each member that had to be left out just now."""
    for name, reason in after.dropped.items():
        if name not in before.dropped:
            warn(f"The member {name!r} cannot forecast, and is left out: {reason}")


def simulate(ensemble: Ensemble, steps: Any, exog: Any, paths: int, seed: _checks.Seed) -> Any:
    """Paths that move as the members' do, and are distributed at each date as the forecast is."""
    forecast, able, _ = outlook(ensemble, steps, exog, Way(parameter_uncertainty=True))
    warn_of_failures(ensemble, able)
    rng, size = _checks.generator(seed, None), len(forecast.index)
    paths = _paths.path_count(paths, size)
    ranked = max(paths, min(_RANKED, max(_RANKED_CELLS // size, 20)))
    owners = rng.choice(len(able.members), ranked, p=able.weights)
    values = np.empty((size, ranked))
    for k, member in enumerate(able.members.values()):
        if count := int(np.count_nonzero(owners == k)):
            own = _exog_for(member, able, exog)
            drawn = member.simulate(steps, paths=count, rng=rng, exog=own)
            if not drawn.index.equals(forecast.index):
                drawn = member.simulate(forecast.index, paths=count, rng=rng, exog=own)
            values[:, owners == k] = drawn.to_numpy().reshape(size, count)
    values = _pooling.follow(values, paths, forecast, rng)
    return _paths.labelled(values, forecast.index, forecast.sample.name)
