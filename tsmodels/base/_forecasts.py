"""Forecasts, predictions within the sample, and simulated continuations of a fit."""

import numbers
from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import shocks
from tsmodels.base import _conformal, _hooks, _implied
from tsmodels.base._distributions import Part
from tsmodels.base._fit import Fit
from tsmodels.base._future import Ahead, Future, look_ahead, read_future, require_regressors
from tsmodels.base._hooks import Hooks
from tsmodels.base._implied import Way
from tsmodels.base._prediction import Forecast
from tsmodels.base._setup import rebuilt
from tsmodels.data._labels import show
from tsmodels.process import _paths


def distribution(fit: Fit, model: Hooks, future: Future, way: Way) -> Part:
    """The distribution of the wanted steps after `model`'s data, by any method."""
    if way.method == "conformal":
        return _conformal.distribution(fit, model, future, way)
    return _implied.distribution(fit, model, future, way)


def forecast(fit: Fit, steps: Any, exog: Any, way: Way) -> Forecast:
    """The forecast of `steps` beyond the last row."""
    future = read_future(fit.fitted, steps, exog)
    part = distribution(fit, fit.fitted, future, way.checked())
    return Forecast(future.index, [part], fit.transform, fit.sample)


def simulate(fit: Fit, steps: Any, exog: Any, paths: int, rng: _checks.Seed) -> Any:
    """Independent paths beyond the last row, on the scale of the data."""
    future = read_future(fit.fitted, steps, exog)
    shape = (future.steps, _paths.path_count(paths, future.steps))
    draws = shocks.independent(shape, fit.shocks, _checks.generator(rng, None))
    values = _hooks.simulate(fit.fitted, fit.params.copy(), draws, future.regressors)
    if len(future.wanted) < future.steps:
        values = values[future.wanted]
    return _paths.labelled(fit.transform.inverse(values), future.index, fit.sample.name)


def _window(fit: Fit, start: Any, end: Any, dynamic: Any) -> tuple[int, int, int]:
    """The first row, the row after the last, and the row from which data is ignored."""
    sample = fit.sample
    timeline, earliest = sample.timeline, int(np.argmax(fit.rows))
    first = earliest if start is None else timeline.locate(start, "start")
    if end is None:
        stop = max(len(timeline), first + 1)
    else:
        stop = timeline.locate(end, "end", last=True) + 1
    if stop <= first:
        raise SpecificationError(
            f"No row lies from start={start!r} to end={end!r}. The sample runs from "
            f"{show(sample.index[0])} to {show(sample.index[-1])}."
        )
    origin = sample.size
    if isinstance(dynamic, bool | np.bool_):
        origin = min(first, origin) if dynamic else origin
    elif dynamic is not None:
        origin = min(timeline.locate(dynamic, "dynamic"), origin)
    return first, stop, max(origin, earliest, 1)


def _beyond(fit: Fit, start: Any, end: Any, rows: range, exog: Any) -> tuple[Ahead, int]:
    """What lies beyond the sample up to `end`, and the row of `start` once holidays are known."""
    timeline, size, first = fit.sample.timeline, len(fit.sample.values), rows.start
    has_holidays = fit.sample.names and timeline.calendar.relaxed().consecutive
    if not has_holidays or isinstance(start if end is None else end, numbers.Number):
        return look_ahead(fit.fitted, rows.stop - size, exog), first
    dates = timeline.future(rows.stop - size)
    ahead = look_ahead(fit.fitted, dates[-1], exog)
    if first > size and not isinstance(start, numbers.Number):
        first = size + int(np.count_nonzero(ahead.horizon.index < dates[first - size]))
    if first >= size + len(ahead.horizon.index):
        raise DataError(
            f"exog has no row from start={start!r} to end={end!r}, so those days are taken as "
            "holidays. Add their rows, or give other dates."
        )
    return ahead, first


def predict(fit: Fit, start: Any, end: Any, dynamic: Any, exog: Any, way: Way) -> Forecast:
    """One-step predictions up to an origin, and forecasts from there on."""
    model, sample, way = fit.fitted, fit.sample, way.checked()
    first, stop, origin = _window(fit, start, end, dynamic)
    every, rows, idle = sample.index, sample.exog, sample.empty
    idle[sample.size :] = False  # after the last value, a missing regressor is an oversight
    labels = every[first:stop]
    if stop > len(every):
        ahead, first = _beyond(fit, start, end, range(first, stop), exog)
        beyond = ahead.horizon.index[: stop - len(every)]
        closed = np.ones(len(ahead.horizon.index), dtype=bool)
        closed[ahead.horizon.wanted] = False
        stop, rows = len(every) + len(beyond), np.concatenate((rows[: sample.size], ahead.matrix))
        idle = np.append(idle, closed)[:stop] & np.isnan(rows[:stop]).any(axis=1)
        labels = labels.append(beyond) if len(labels) else beyond[first - len(every) :]
        every = every.append(beyond) if sample.names else labels
    parts: list[Part] = []
    if first < origin:
        parts.append(_implied.one_step(fit, way).rows(slice(first, min(origin, stop))))
    if stop > origin:
        if origin < sample.size:
            seen = fit.setup.source.rows(0, fit.setup.design.skipped + origin)
            model = rebuilt(fit.model, fit.estimate.structure, source=seen)
        known = len(model.endog)
        wanted = np.arange(max(first, origin), stop)
        if (passed := idle[wanted]).any() and not passed.all():
            labels, wanted = labels.delete(wanted[passed] - first), wanted[~passed]
        future = Future(rows[known:stop], wanted - known, labels)
        require_regressors(model, future, every[known:stop])
        parts.append(distribution(fit, model, future, way))
    marked = max(origin - first, 0) if origin < min(sample.size, stop) else None
    return Forecast(labels, parts, fit.transform, sample, marked)
