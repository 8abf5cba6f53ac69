"""The summary of an ensemble: who is in it, and what each expects."""

from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, holding_warnings
from tsmodels.base._fit import fit_of
from tsmodels.base._implied import Way
from tsmodels.base._results import Results
from tsmodels.data import _design
from tsmodels.data._labels import show
from tsmodels.report._summary import Summary
from tsmodels.workflows.ensemble import _record
from tsmodels.workflows.ensemble._record import Ensemble, Outlook

_COLUMNS = 3
_STEPS = 10


def describe(member: Any) -> str:
    """A member's model, and the scale that it works on."""
    if not isinstance(member, Results):
        return "Ensemble"
    model = member.fitted_model
    if model.scaled_name == model.endog_name:
        return str(model.describe())
    return f"{model.describe()} of {model.scaled_name}"


def _tables(ensemble: Ensemble, outlook: Outlook | None, alpha: float) -> dict[str, pd.DataFrame]:
    """The weights, and the forecasts of the first, middle and last dates."""
    if outlook is None:
        return {"Members": pd.DataFrame({"weight": ensemble.weights}, list(ensemble.members))}
    forecast, able, points = outlook
    shown = np.unique(np.linspace(0, len(forecast.index) - 1, _COLUMNS).astype(int))
    labels = [show(label) for label in forecast.index[shown]]
    table = pd.DataFrame(points[:, shown], list(able.members), labels)
    table.insert(0, "weight", able.weights)
    idle = [name for name in ensemble.members if name not in {*able.members, *able.dropped}]
    table = table.reindex([*table.index, *idle]).fillna({"weight": 0.0})
    mean, _, lower, upper = forecast.table(alpha)[shown].T
    level = f"{100 * (1 - alpha):g}%"
    names = ["forecast", f"lower {level}", f"upper {level}"]
    return {"Members": table, "Ensemble": pd.DataFrame([mean, lower, upper], names, labels)}


def _floor_notes(outlook: Outlook, alpha: float) -> list[str]:
    forecast, model = outlook.forecast, outlook.ensemble.model
    if model is None or model.floor is None:
        return []
    for what, values in (
        ("forecast", forecast.moments[0]),
        ("lower bound", forecast.interval(alpha)[0]),
    ):
        if (bound := values <= model.floor).any():
            return [
                f"The floor of {model.floor:g} binds: it holds up the {what} at {bound.sum()} of "
                f"{len(bound)} dates, first at {show(forecast.index[np.argmax(bound)])}. Pass "
                "floor=None if the series can fall below it."
            ]
    return []


def _notes(ensemble: Ensemble) -> list[str]:
    notes = [f"Dropped {name!r}: {reason}" for name, reason in ensemble.dropped.items()]
    fits = {name: fit_of(res) for name, res in ensemble.members.items() if isinstance(res, Results)}
    if unsettled := [name for name, fit in fits.items() if not fit.estimate.converged]:
        notes.append(f"The optimiser did not converge for: {', '.join(unsettled)}.")
    if any(fit.training for fit in fits.values()):
        notes.append("The members' parameters come from a fit to other data.")
    return [*ensemble.notes, *notes]


def summary(ensemble: Ensemble, alpha: float, steps: Any, exog: Any) -> Summary:
    """The report, with forecasts of `steps`; by default one season, or one step with `exog`."""
    source, outlook, notes = ensemble.source, None, []
    asked = steps is not None or exog is not None
    if steps is None:
        steps = max(ensemble.periods, default=_STEPS) if exog is None else 1
    try:
        with holding_warnings():
            outlook = _record.outlook(ensemble, steps, exog, Way(parameter_uncertainty=True))
        notes += _floor_notes(outlook, alpha)
    except DataError as error:
        if asked:
            raise
        notes.append(f"For the forecasts, call summary(steps=, exog=). {error}")
    facts: dict[str, object] = {
        "No. Observations": _design.count_observed(source.values),
        "Members": len((outlook.ensemble if outlook else ensemble).members),
    }
    sample: dict[str, object] = {
        "Dep. Variable": "y" if source.name is None else str(source.name),
        "Sample": f"{show(source.index[0])} to {show(source.index[source.size - 1])}",
    }
    if ensemble.model is not None:
        sample["Seasons"] = ", ".join(map(str, ensemble.periods)) or "none"
        facts["Floor"] = "none" if ensemble.model.floor is None else f"{ensemble.model.floor:g}"
    described = ((name, describe(member)) for name, member in ensemble.members.items())
    return Summary(
        "Ensemble Results",
        sample,
        facts,
        [f"{name}: {text}" for name, text in described if not name.startswith(text)],
        _tables(ensemble, outlook, alpha),
        _notes(outlook.ensemble if outlook else ensemble) + notes,
    )
