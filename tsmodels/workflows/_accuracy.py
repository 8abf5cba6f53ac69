"""A forecast scored against what happened."""

from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._types import SeriesLike
from tsmodels.base._prediction import Prediction, forecast_of
from tsmodels.data import _regressors, _values
from tsmodels.data._pairs import require_comparable, require_target_dates
from tsmodels.data._sample import Sample, read_sample


def naive_error(sample: Sample, period: int | None) -> float:
    """The mean absolute error of repeating the value `period` rows earlier; NaN if it is 0.

    By default `period` is the index's season, and 1 on trading days or in a short sample.
    """
    calendar = sample.timeline.calendar.relaxed()  # as before any model made gaps of holidays
    if period is None:
        period = 1 if calendar.consecutive or calendar.season >= sample.size else calendar.season
    values = pd.Series(sample.with_season(_checks.integer(period, "period", 1)).values)
    if period == 1 and calendar.consecutive:
        values = values.dropna()
    return float(values.diff(int(period)).abs().mean()) or np.nan


def _column(data: Any, name: str) -> pd.Series:
    raw, index, _ = _values.as_column(data, name)
    return pd.Series(_values.to_floats(raw, index, name), index)


def _history(prediction: Prediction) -> Sample:
    """The data that it could see. A prediction of the sample itself gets the whole of it."""
    forecast = forecast_of(prediction)
    own, labels = forecast.sample, forecast.index
    if labels.dtype.kind != own.index.dtype.kind:
        return own
    before = int(np.count_nonzero(own.index < labels[0]))
    seen = before + (forecast.dynamic or 0)
    # A few starting values give no scale.
    enough = len(labels) if forecast.dynamic is None else 2 * own.timeline.calendar.season + 8
    return own.rows(0, seen) if seen > enough else own


def _matched(forecast: pd.Series, actual: pd.Series, history: Sample | None) -> np.ndarray:
    """The value that came true for each forecast, or NaN."""
    if not len(forecast):
        raise DataError("forecast is empty. Give it a value for each step.")
    if forecast.index.equals(actual.index):
        return actual.to_numpy()
    if any(_regressors.is_unlabelled(series.index) for series in (forecast, actual)):
        if len(forecast) == len(actual):
            return actual.to_numpy()
        counted = forecast.index.dtype.kind == actual.index.dtype.kind == "i"
        is_whole = counted and forecast.index[0] > 0 and forecast.index.isin(actual.index).all()
        if not is_whole or (history is not None and history.is_absent_from(actual)):
            raise DataError(
                f"There are {len(forecast)} forecasts and {len(actual)} actual values, and no "
                "dates to match them by. Give both the same length, or index both by date."
            )
    require_target_dates(forecast.index, actual.index, "forecast")
    require_comparable(forecast.index, actual.index, ("forecast", "actual"))
    timeline = read_sample(forecast.fillna(0.0)).timeline
    labels = timeline.read(forecast.index, "forecast")
    found = _regressors.on_labels(actual.to_frame("actual"), labels, timeline, "actual")
    return found["actual"].reindex(labels).to_numpy()


def _ratios(errors: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """In percent. Forecasting a zero exactly is no error."""
    return np.where(errors == 0, 0.0, 100 * errors / sizes)


@_checks.public
def accuracy(
    forecast: Prediction | SeriesLike,
    actual: SeriesLike,
    train: SeriesLike | None = None,
    period: int | None = None,
    *,
    alpha: float = 0.05,
) -> pd.Series:
    """Score a forecast against the values that came true.

    Parameters
    ----------
    forecast : Prediction or array_like
    actual : array_like
        Matched by date where both have dates. Dates without an actual value are skipped. An
        array has a value for each forecast, or else is the whole series from its first row.
    train : array_like, optional
        The series before the forecast, whose seasonal naive errors scale ``mase`` and
        ``msis``. A Prediction knows its own. Without any, ``mase`` is NaN.
    period : int, optional
        The lag of that naive forecast: by default the index's season, and 1 on trading days.
    alpha : float
        The interval that is scored has coverage 1 - `alpha`.

    Returns
    -------
    Series
        ``mae``, ``rmse``, ``mape`` and ``smape`` (in percent, from 0 to 200) and ``mase``.
        A Prediction adds ``coverage``, as a share, and ``msis``, the M4 competition's scaled
        interval score. ``mape`` is infinite if a zero was missed.
    """
    alpha, history = _checks.level(alpha), None if train is None else read_sample(train)
    if isinstance(forecast, Prediction):
        points, history = forecast.predicted_mean, history or _history(forecast)
    else:
        points = _column(forecast, "forecast")
    truth, predicted = _matched(points, _column(actual, "actual"), history), points.to_numpy()
    known = ~np.isnan(truth - predicted)
    if not known.any():
        raise DataError("actual has no value at any date of the forecast. Check its labels.")
    truth, predicted = truth[known], predicted[known]
    errors, scale = np.abs(truth - predicted), np.nan
    if history is not None:
        scale = naive_error(history, period)
    scores = {
        "mae": errors.mean(),
        "rmse": np.sqrt(np.mean(errors**2)),
        "mape": _ratios(errors, np.abs(truth)).mean(),
        "smape": _ratios(errors, 0.5 * (np.abs(truth) + np.abs(predicted))).mean(),
        "mase": errors.mean() / scale,
    }
    if isinstance(forecast, Prediction):
        lower, upper = forecast.conf_int(alpha).to_numpy()[known].T
        misses = np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)
        scores["coverage"] = np.mean(misses == 0)
        scores["msis"] = np.mean(upper - lower + 2 / alpha * misses) / scale
    return pd.Series(scores, name="accuracy")
