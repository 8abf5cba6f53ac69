"""What the terms of a fit add to the series, and what is left without them."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import effects as draw
from tsmodels._types import FigureSize
from tsmodels.base import _hooks
from tsmodels.base._fit import Fit
from tsmodels.terms._events import Decay, Event, Pulse, Step, label_of, start_row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = {Pulse: "additive", Step: "level", Decay: "transient"}


def effects(fit: Fit) -> pd.DataFrame:
    """A column per term, on the model's scale."""
    model, sample, columns = fit.fitted, fit.sample, {}
    if fit.setup.design.columns:
        found = model.exog_effects(fit.params.copy())
        parts = _hooks.shaped(found, model.exog.shape, "exog_effects", "an array like exog")
        for label, names in fit.setup.design.columns.items():
            columns[label] = parts[:, [sample.names.index(name) for name in names]].sum(axis=1)
    return pd.DataFrame(columns, sample.index[: sample.size].copy())


def found_terms(fit: Fit) -> list[Event]:
    """The terms that a search for outliers added."""
    labels = set(fit.outliers or ()) & set(fit.labels)
    return [t for t in fit.setup.terms if isinstance(t, Event) and label_of(t) in labels]


def outliers(fit: Fit) -> pd.DataFrame | None:
    """The kind, effect and t-value of each by date, or None if there was no search."""
    if fit.outliers is None:
        return None
    terms, index = found_terms(fit), fit.sample.index
    positions = [fit.labels.index(label_of(term)) for term in terms]
    columns = {
        "kind": np.array([KINDS[type(term)] for term in terms], dtype=str),
        "effect": fit.params[positions],
        "tvalue": fit.params[positions] / fit.errors[positions],
    }
    dates = pd.Index([term.date for term in terms]) if terms else index[:0]
    return pd.DataFrame(columns, dates.rename(index.name))


def _adjusted(fit: Fit, table: pd.DataFrame) -> pd.Series:
    if fit.outliers is not None:
        table = table[[label_of(term) for term in found_terms(fit)]]
    sample, total = fit.sample, table.to_numpy().sum(axis=1)
    values = fit.transform.inverse(fit.fitted.endog - total)
    return sample.series(np.where(total == 0, sample.values[: sample.size], values), sample.name)


def adjusted(fit: Fit) -> pd.Series:
    """The data without the outliers that a search found, or else without every term."""
    return _adjusted(fit, effects(fit))


def notes(fit: Fit) -> list[str]:
    """What a search for outliers means for the summary."""
    if fit.outliers is None:
        return []
    terms = found_terms(fit)
    if not terms:
        return ["A search for outliers found none."]
    return [
        f"A search for outliers added {', '.join(map(label_of, terms))}. The p-values and "
        "criteria take their dates as known."
    ]


def plot(fit: Fit, fig: "Figure | None", figsize: FigureSize | None) -> "Figure":
    """The series and `adjusted`, above each term's effect."""
    table, sample = effects(fit), fit.sample
    observed = sample.series(sample.values[: sample.size], fit.fitted.endog_name)
    events = [t for t in fit.setup.terms if isinstance(t, Event) and label_of(t) in table]
    starts = [start_row(term, sample.timeline[: sample.size]) for term in events]
    rows = [row for row in starts if row is not None]
    if not table.shape[1]:
        title = "The model has no terms" if fit.outliers is None else "No outliers were found"
        return draw.no_effects(observed, title, fig, figsize)
    without = "Without the terms" if fit.outliers is None else "Without the outliers"
    cleaned = _adjusted(fit, table).rename(without)
    return draw.effects(observed, cleaned, table, rows, fit.fitted.scaled_name, fig, figsize)
