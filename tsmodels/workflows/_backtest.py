"""Forecasts from every origin of a stretch of the sample, each blind to what follows it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks, _versions
from tsmodels._errors import (
    DataError,
    DataWarning,
    EstimationError,
    SpecificationError,
    holding_warnings,
    warn,
    warn_together,
)
from tsmodels._types import Label, Regressors, SeriesLike
from tsmodels.base import _forecasts, _rolling, _setup
from tsmodels.base._fit import fit_of
from tsmodels.base._implied import PATHS, Way
from tsmodels.base._model import Model
from tsmodels.base._prediction import forecast_of
from tsmodels.base._results import Results
from tsmodels.base._setup import setup_of
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample, read_sample
from tsmodels.report._progress import track
from tsmodels.workflows._backtest_results import Backtest, Blocks


def _pandas(sample: Sample, start: int, stop: int) -> tuple[pd.Series, pd.DataFrame | None]:
    """Some rows of the series and of its regressors, as a user would pass them."""
    series = sample.series(sample.values[start:stop], sample.name, start)
    if not sample.names:
        return series, None
    if sample.formula is not None:
        return series, sample.formula.frame.reindex(series.index)
    return series, pd.DataFrame(sample.exog[start:stop], series.index, sample.names, copy=True)


@dataclass
class _Run:
    """One backtest of `model`, a Model or a function, on the data `whole`."""

    model: Any
    whole: Sample
    steps: int
    way: Way
    options: Mapping[str, Any]
    blocks: Blocks
    #: The regressors that some fit left out, each with the end of the last such fit.
    omitted: dict[str, Any] = field(default_factory=dict)

    def forecast(self, first: int, origins: range) -> None:
        """Fit on the rows from `first` up to the first of `origins`, and forecast from each."""
        whole = self.whole
        if not isinstance(self.model, Model):
            self._by_appending(self._call(first, origins.start), origins)
            return
        # Only regressors and terms need the rows that lie beyond the last origin.
        ahead = self.steps if whole.names or self.model.terms else 0
        reach = min(origins.stop - 1 + ahead, whole.size)
        training, source = _rolling.training_model(self.model, first, origins.start, reach)
        for name in setup_of(training).placement.omit:
            self.omitted[name] = whole.index[origins.start - 1]
        res = _rolling.refit(training, self.options)
        if not isinstance(res, Results):
            self._by_appending(res, origins)
            return
        fit, skipped = fit_of(res), reach - len(source.values)
        own = range(origins.start - skipped, origins.stop - skipped)
        found = _rolling.forecasts(fit, source, own, self.steps, self.way, _forecasts.distribution)
        for some, part in found:
            self.blocks.add(some.start + skipped, part, fit.transform)

    def _call(self, first: int, origin: int) -> Any:
        series, exog = _pandas(self.whole, first, origin)
        names: list[str] = []
        token = _setup.omitted.set(names)
        try:
            res = self.model(*((series,) if exog is None else (series, exog)), **self.options)
        finally:
            _setup.omitted.reset(token)
        if not hasattr(res, "get_forecast"):
            raise SpecificationError(
                f"The function must return Results, and returned {type(res).__name__}. Write it "
                "like lambda y: ARModel(y, 1).fit()."
            )
        if isinstance(res, Results):
            seen = fit_of(res).setup.source
            if seen.values[seen.size - 1] != series.dropna().iloc[-1]:
                raise SpecificationError(
                    "The function must fit the series that it is given, up to its last value, or "
                    "its forecasts cannot be scored. For logs, give the model transform='log'."
                )
        self.omitted |= dict.fromkeys(names, series.index[-1])
        return res

    def _by_appending(self, res: Any, origins: range) -> None:
        """The way for any results, through their public methods alone."""
        whole = self.whole
        options = {k: v for k, v in self.way._asdict().items() if v is not getattr(Way(), k)}
        for origin in origins:
            now = (
                res
                if origin == origins.start
                else res.append(*_pandas(whole, origins.start, origin))
            )
            steps, exog = self.steps, None
            if whole.names:
                known = ~np.isnan(whole.exog[origin : origin + steps]).any(axis=1)
                steps = int(np.argmin(np.append(known, False)))
                exog = _pandas(whole, origin, origin + steps)[1]
            if steps:
                # Dates, where there are enough, spare the results from guessing at holidays.
                labels = whole.index[origin : origin + steps]
                prediction = now.get_forecast(
                    labels if len(labels) == steps else steps, exog=exog, **options
                )
                forecast = forecast_of(prediction)
                self.blocks.add(origin, forecast.parts[0], forecast.transform)


def _read_start(sample: Sample, start: Any, steps: int) -> int:
    if isinstance(start, float) and 0 < start < 1 and sample.index.dtype.kind != "f":
        raise _checks.refusal("start", "be a label or a position", start)
    first = sample.timeline.locate(start, "start")
    if not 0 < first < sample.size:
        ends = map(show, sample.index[[0, sample.size - 1]])
        raise SpecificationError(
            f"start={start!r} must leave rows before it to fit, and some from it on to forecast. "
            f"The sample runs from {' to '.join(ends)}."
        )
    _checks.cells(sample.size - first, 4 * steps, "The table of forecasts and intervals")
    if steps > 1 and sample.formula is not None and sample.formula.uses_response:
        raise SpecificationError(
            "The formula makes a regressor from the series itself, which would reveal the "
            "future beyond one step. Use steps=1, or put the lags in the model's order."
        )
    return first


def _read_subject(model: Any, data: Any, exog: Any) -> tuple[Any, Sample, dict[str, Any]]:
    """The model or function to test, its data, and the options of its fit."""
    options: dict[str, Any] = {}
    if isinstance(model, Results):
        options = fit_of(model).refit_options
    if isinstance(getattr(model, "model", None), Model):
        model = model.model
    if isinstance(model, Model):
        if data is not None or exog is not None:
            raise SpecificationError("A model has its data already. Leave data and exog out.")
        return model, setup_of(model).source, options
    if not callable(model) or data is None:
        raise SpecificationError(
            "model must be a model with its data, such as ARModel(y, 2), or a function such as "
            f"auto_arima with data=y; got {model!r}."
        )
    return model, read_sample(data, exog), options


@_checks.public
def backtest(
    model: Model | Results | Callable[..., Any],
    start: Label,
    steps: int = 1,
    refit: bool | int = False,
    window: int | None = None,
    *,
    data: SeriesLike | None = None,
    exog: Regressors | None = None,
    alpha: float = 0.05,
    fit_options: Mapping[str, Any] | None = None,
    method: str | None = None,
    paths: int = PATHS,
    rng: _checks.Seed = None,
    parameter_uncertainty: bool = False,
) -> Backtest:
    """Forecast from each origin in turn, using only the observations up to it.

    Between fits the new observations are appended, with the parameters unchanged. The
    future values of regressors are taken as known. A regressor or term is left out of
    the fits in which it is still constant, with a warning.

    Parameters
    ----------
    model : Model, Results or callable
        Of Results only the model and the options of its fit are used. A function from a
        Series to Results, such as `auto_arima`, puts the choice of model to the test too.
    start : label
        The first date forecast. The first fit sees only what precedes it.
    steps : int
        The longest horizon.
    refit : bool or int
        Fit again never, at every origin, or at every so many.
    window : int, optional
        Fit on this many last rows; by default on all earlier ones.
    data, exog : array_like, optional
        The series for a function, and any regressors, which become its second argument.
    alpha : float
        The intervals have coverage 1 - `alpha`.
    fit_options : dict, optional
        Keywords for `fit`, or for the function.
    method, paths, rng, parameter_uncertainty
        See `Results.get_forecast`.

    Returns
    -------
    Backtest
    """
    subject, whole, options = _read_subject(model, data, exog)
    steps, alpha = _checks.integer(steps, "steps", 1, _checks.MAX_STEPS), _checks.level(alpha)
    way = Way(method, paths, rng, parameter_uncertainty).checked()
    first = _read_start(whole, start, steps)
    every = _checks.integer(int(refit) if isinstance(refit, bool | np.bool_) else refit, "refit")
    every = every or whole.size
    window = whole.size if window is None else _checks.integer(window, "window", 1)
    _versions.warn_once_if_interpreted()

    options |= dict(fit_options or {})
    run = _Run(subject, whole, steps, way, options, Blocks(whole, steps, alpha))
    starts = range(first, whole.size, every)
    with holding_warnings() as held:
        for origin in track(starts, len(starts), "fits"):
            origins = range(origin, min(origin + every, whole.size))
            try:
                run.forecast(max(origin - window, 0), origins)
            except (DataError, EstimationError) as error:
                last = show(whole.index[origin - 1])
                raise type(error)(f"With the fit up to {last}: {error}") from None
    warn_together(held, "at other origins")
    if run.omitted:
        each = (
            f"{name!r} (last in the fit up to {show(end)})" for name, end in run.omitted.items()
        )
        warn(
            f"Left out of the fits in which they were still constant: {', '.join(each)}. The "
            "forecasts from those fits ignore them.",
            DataWarning,
        )
    name = (
        subject.describe()
        if isinstance(subject, Model)
        else getattr(subject, "__name__", "a function")
    )
    return Backtest(name, whole, first, steps, alpha, run.blocks.finished())
