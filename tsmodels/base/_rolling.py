"""Fits and forecasts from successive origins, each blind to what follows it.

An *origin* is the number of rows of the data as given that a forecast can see.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError
from tsmodels.base import _hooks
from tsmodels.base._distributions import Moments, Part
from tsmodels.base._fit import Fit
from tsmodels.base._future import Future, look_ahead, needed_cells
from tsmodels.base._hooks import Hooks
from tsmodels.base._implied import Way
from tsmodels.base._setup import constant_columns, rebuilt, setup_of
from tsmodels.data._sample import Sample

Distribution = Callable[[Fit, Hooks, Future, Way], Part]

_BATCH = 4096
_UNLABELLED = pd.RangeIndex(0)


def _labels(model: Hooks) -> tuple[str, ...] | None:
    try:
        return model.param_labels
    except (_hooks.MissingHookError, DataError):  # a count of breaks takes a search to find
        return None


def training_model(model: Hooks, first: int, origin: int, reach: int) -> tuple[Hooks, Sample]:
    """`model` on the rows from `first` up to `origin`, and those rows continued to `reach`.

    Regressors that are still constant there are left out.
    """
    setup = setup_of(model)
    whole = setup.source
    source = whole.rows(first, reach)
    skipped = reach - len(source.values)
    if origin <= skipped:
        raise DataError("The window holds no observations. Lengthen it.")
    if source.formula is not None:
        source = source.relearned(whole.index[origin - 1], model.has_level)
    elapsed = setup.placement.elapsed + skipped
    found = rebuilt(model, source=source.rows(0, origin - skipped), elapsed=elapsed)
    if found.exog_names:
        idle = constant_columns(setup_of(found).sample, model.has_level)
        if labels := idle and _labels(found):  # a user's class may have no slope for a column
            idle = tuple(name for name in idle if any(name in label for label in labels))
        if idle:
            found = rebuilt(found, omit=(*setup.placement.omit, *idle))
    return found, source


def refit(model: Hooks, options: Mapping[str, Any]) -> Any:
    """Fit with `options`, less any values for the coefficients of regressors left out."""
    options = dict(options)
    if setup_of(model).placement.omit and (labels := _labels(model)):
        for key in ("fixed", "start_params"):
            if isinstance(options.get(key), Mapping | pd.Series):
                options[key] = {k: v for k, v in options[key].items() if k in labels}
    return model.fit(**options)


def _regressors(whole: Hooks, steps: int) -> np.ndarray:
    """Those of every row of `whole` and of `steps` more; NaN where unknown."""
    setup = setup_of(whole)
    if not setup.terms:
        return setup.sample.exog
    ahead = look_ahead(whole, steps, None).matrix
    return np.concatenate((setup.sample.exog[: setup.sample.size], ahead))


def _future(
    model: Hooks, regressors: np.ndarray, empty: np.ndarray, origin: int, steps: int
) -> Future:
    """The steps after the model's last observation, as far as they have their regressors.

    A model may pass over the rows listed as `empty`. What it forecasts for them means nothing.
    """
    known = len(model.endog)
    exog = np.zeros((origin + steps - known, 0))
    if regressors.shape[1]:
        exog = regressors[known : origin + steps]
        lacking = np.isnan(exog)
        if lacking.any():
            wanted = np.arange(origin - known, len(exog))
            wanted = wanted[~np.isin(known + wanted, empty)]
            needed = needed_cells(model, Future(exog, wanted, _UNLABELLED))
            needed[wanted] = True
            lacking &= needed
        exog = np.nan_to_num(exog[: np.argmax(np.append(lacking.any(axis=1), True))])
    return Future(exog, np.arange(origin - known, len(exog)), _UNLABELLED)


def forecasts(
    fit: Fit, source: Sample, origins: range, steps: int, way: Way, distribution: Distribution
) -> Iterator[tuple[range, Part]]:
    """Forecasts at `fit`'s parameters from `origins` in `source`, which starts as its data does.

    Each part has `steps` rows for each of its origins. That of a single origin may stop
    short, where regressors are unknown.
    """
    setup, structure = fit.setup, fit.estimate.structure
    skipped, regressors = setup.design.skipped, source.exog
    one_pass = len(origins) > 1 and way.analytic and not way.parameter_uncertainty
    if one_pass or setup.sample is not setup.source:
        whole = rebuilt(fit.model, structure, source=source)
        regressors = _regressors(whole, steps)
    if one_pass:
        # Terms know their values beyond the sample, but the pass does not.
        last = source.size - steps * bool(setup.terms) if regressors.size else source.size
        passed = range(origins.start, max(min(origins.stop, last + 1), origins.start))
        rows = range(passed.start - skipped, passed.stop - skipped)
        found = whole.rolling_moments(fit.params.copy(), rows, steps)
        if found is not None:
            pairs = (_hooks.moments(pair, steps, "rolling_moments", "each step") for pair in found)
            for start in range(0, len(passed), _BATCH):
                mean, variance = np.hstack(list(itertools.islice(pairs, _BATCH)))
                yield passed[start : start + _BATCH], Moments(mean, variance, fit.shocks)
            origins = range(passed.stop, origins.stop)
    empty = np.flatnonzero(source.empty) - skipped if source.names else np.zeros(0)
    for origin in origins:
        model = fit.fitted
        if origin > len(setup.source.values):
            model = rebuilt(fit.model, structure, source=source.rows(0, origin))
        future = _future(model, regressors, empty, origin - skipped, steps)
        if len(future.wanted):
            yield range(origin, origin + 1), distribution(fit, model, future, way)
