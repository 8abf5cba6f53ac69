"""Analytic, simulated and bootstrap forecasts, from whichever hooks a model has."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import EstimationError, SpecificationError, warn
from tsmodels._numerics import derivatives, shocks
from tsmodels.base import _hooks
from tsmodels.base._prediction import Moments, Paths, Prediction
from tsmodels.data import _regressors
from tsmodels.data._labels import show
from tsmodels.process import _paths

if TYPE_CHECKING:
    from tsmodels.base._model import Model
    from tsmodels.base._results import Results

METHODS = ("analytic", "simulation", "bootstrap")
PATHS = 10_000


class Way(NamedTuple):
    """How to forecast; the fields are the keywords of `Results.get_forecast`."""

    method: str | None = None
    paths: int = PATHS
    rng: _checks.Seed = None
    parameter_uncertainty: bool = False


class Future(NamedTuple):
    """Steps from a model's last observation: their regressors, and those asked for."""

    exog: np.ndarray
    wanted: np.ndarray
    index: pd.Index


def _require_exog(model: "Model", future: Future, labels: pd.Index) -> None:
    needed = model._needed_exog(len(future.exog), future.wanted)
    remedy = "Pass their future values as exog=, with a row for each step."
    _regressors.require(future.exog, needed, model.exog_names, labels, remedy)


def read_future(model: "Model", steps: Any, exog: Any) -> Future:
    """Interpret the `steps` and `exog` of a forecast."""
    sample = model._sample
    horizon, rows = sample.future(steps, exog, model.optional_exog)
    wanted = np.arange(len(rows) - len(horizon.index), len(rows))[horizon.wanted]
    index = horizon.index if len(wanted) == len(horizon.index) else horizon.index[horizon.wanted]
    future = Future(rows, wanted, index)
    if sample.names:
        _require_exog(model, future, sample.index[sample.size :].append(horizon.index))
    return future


def _analytic(model: "Model", params: np.ndarray, exog: np.ndarray) -> Moments:
    found = model.forecast_moments(params, len(exog), exog if exog.size else None)
    mean, variance = _hooks.moments(found, len(exog), "forecast_moments", "each step")
    return Moments(mean, variance, model.shock_df(params))


def _with_parameter_error(res: "Results", model: "Model", future: Future) -> Moments:
    """Add the delta-method variance of the mean, and undo the bias of sigma^2."""
    params, wanted = res._params, future.wanted
    found = _analytic(model, params, future.exog).rows(wanted)
    free = np.flatnonzero(res._free)
    cov = res._cov[np.ix_(free, free)]
    variance = found.variance * res.nobs / max(res.df_resid + 1, 1)

    def means(x: np.ndarray) -> np.ndarray:
        moved = params.copy()
        moved[free] = x
        try:
            return _analytic(model, moved, future.exog).mean[wanted]
        except EstimationError:
            return np.nan * found.mean

    if len(free) and (cov.diagonal() > 0).all():
        moves = np.diag(1e-3 * np.sqrt(cov.diagonal()))
        slopes = derivatives.jacobian(means, params[free], moves)
        extra = np.einsum("ij,jk,ik->i", slopes, cov, slopes)
        if np.isfinite(extra).all():
            return found._replace(variance=variance + extra)
    if len(free):
        warn("The fit has no standard errors, so the intervals leave out their share.")
    return found._replace(variance=variance)


def _simulated(res: "Results", model: "Model", exog: np.ndarray, way: Way) -> Paths:
    params, rng = res._params, _checks.generator(way.rng)
    count, df = _paths.path_count(way.paths, len(exog), 2), model.shock_df(params)
    if way.method == "bootstrap":
        pool = shocks.resampled(res._standardized[res._rows], count, rng)
    else:
        pool = shocks.quantiles(shocks.midpoints(count), df)
    draws = shocks.balanced(pool, len(exog), rng)
    return Paths(model._simulate(params, draws, exog if exog.size else None), df)


def distribution(res: "Results", model: "Model", future: Future, way: Way) -> Moments | Paths:
    """The distribution of the wanted steps after `model`'s data, at `res`'s parameters."""
    if way.method is not None:
        _checks.choice(way.method, "method", METHODS)
    _checks.integer(way.paths, "paths", 2)
    if way.method in (None, "analytic"):
        try:
            if way.parameter_uncertainty:
                found = _with_parameter_error(res, model, future)
            else:
                found = _analytic(model, res._params, future.exog).rows(future.wanted)
        except _hooks.MissingHookError as error:
            if way.method == "analytic" or way.parameter_uncertainty:
                raise
            try:
                return distribution(res, model, future, way._replace(method="simulation"))
            except _hooks.MissingHookError:
                raise error from None
        _paths.require_finite(found.mean + found.variance)
        return found
    if way.parameter_uncertainty:
        raise SpecificationError("parameter_uncertainty needs method='analytic'.")
    paths = _simulated(res, model, future.exog, way).rows(future.wanted)
    _paths.require_finite(paths.values)
    return paths


def forecast(res: "Results", steps: Any, exog: Any, way: Way) -> Prediction:
    """The prediction of `steps` beyond the last row."""
    model = res._fitted
    future = read_future(model, steps, exog)
    part = distribution(res, model, future, way)
    return Prediction(future.index, [part], model._boxcox, model._sample)


def simulate(res: "Results", steps: Any, exog: Any, paths: int, rng: _checks.Seed) -> Any:
    """Independent paths beyond the last row, on the scale of the data."""
    model = res._fitted
    future = read_future(model, steps, exog)
    shape = (len(future.exog), _paths.path_count(paths, len(future.exog)))
    draws = shocks.independent(shape, model.shock_df(res._params), _checks.generator(rng, None))
    values = model._simulate(res._params, draws, future.exog if future.exog.size else None)
    values = model._boxcox.inverse(values[future.wanted])
    return _paths.labelled(values, future.index, model._sample.name)


def _window(res: "Results", start: Any, end: Any, dynamic: Any) -> tuple[int, int, int]:
    """The first row, the row after the last, and the row from which data is ignored."""
    sample = res._fitted._sample
    timeline, earliest = sample.timeline, max(int(np.argmax(res._rows)), 0)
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


def predict(res: "Results", start: Any, end: Any, dynamic: Any, exog: Any, way: Way) -> Prediction:
    """One-step predictions up to an origin, and forecasts from there on."""
    model = res._fitted
    sample = model._sample
    first, stop, origin = _window(res, start, end, dynamic)
    labels, rows = sample.index, sample.exog
    if stop > len(labels):
        horizon, ahead = sample.future(stop - len(labels), exog, model.optional_exog)
        rows = np.concatenate((rows[: sample.size], ahead))
        labels = labels.append(horizon.index) if first < len(labels) else horizon.index
        labels = labels[max(len(labels) - stop + first, 0) :]
        every = sample.index.append(horizon.index) if sample.names else labels
    else:
        labels, every = labels[first:stop], labels
    parts: list[Moments | Paths] = []
    if first < origin:
        one_step = Moments(*res._one_step, model.shock_df(res._params))
        parts.append(one_step.rows(slice(first, min(origin, stop))))
    if stop > origin:
        if origin < sample.size:
            model = res.model._on(sample.rows(0, origin), res._estimate.structure)
        known = len(model.endog)
        future = Future(rows[known:stop], np.arange(max(first, origin), stop) - known, labels)
        if sample.names:
            _require_exog(model, future, every[known:stop])
        parts.append(distribution(res, model, future, way))
    return Prediction(labels, parts, model._boxcox, sample)
