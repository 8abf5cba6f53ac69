"""A model on other data, keeping the time origin and season phase of its fit."""

from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from tsmodels.base._hooks import Hooks
from tsmodels.base._setup import rebuilt, setup_of
from tsmodels.data import _regressors
from tsmodels.data._sample import Sample

_Model = TypeVar("_Model", bound=Hooks)


def appended(model: _Model, endog: Any, exog: Any) -> _Model:
    """`model` on its data followed by new observations."""
    return rebuilt(model, source=setup_of(model).source.extended(endog, exog))


def _steps_between(old: Sample, new: Sample, endog: Any) -> int | None:
    """How far `new` starts after `old`, or None if its labels do not say."""
    index = getattr(endog, "index", None)
    if not isinstance(index, pd.Index):
        return None
    if new.index.dtype.kind == "i" and _regressors.is_unlabelled(index):
        return None
    steps = old.timeline.steps_to(new.timeline)
    if _regressors.is_unlabelled(old.index) and steps is not None and steps > len(old.index):
        return None  # the fit's rows were merely numbered, and these labels are something else
    return steps


def applied(model: _Model, endog: Any, exog: Any, freq: Any, keep_origin: bool = True) -> _Model:
    """`model` on other data. Where that has no dates, time counts from its first row."""
    setup = setup_of(model)
    source = setup.source.replaced(endog, exog, freq)
    if model.season_length > 1:
        source = source.with_season(model.season_length)
    if setup.terms:  # a ramp or a decay counts the open days since its date
        source = replace(source, timeline=source.timeline.after_holidays_of(setup.source.timeline))
    steps = _steps_between(setup.source, source, endog) if keep_origin else None
    elapsed = 0 if steps is None else setup.placement.elapsed + steps
    return rebuilt(model, source=source, elapsed=elapsed)
