"""Forecasts from every origin of a stretch of the sample, each blind to what follows it."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks, _versions
from tsmodels._drawing import forecasts as draw
from tsmodels._errors import (
    DataError,
    EstimationError,
    SpecificationError,
    holding_warnings,
    warn_together,
)
from tsmodels.base import _forecasts
from tsmodels.base._forecasts import PATHS, Future, Way
from tsmodels.base._model import Model
from tsmodels.base._prediction import Moments, Paths, Prediction
from tsmodels.base._results import Results
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample
from tsmodels.report._progress import track

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PATHS_DRAWN = 60


@_checks.public
class Backtest:
    """The outcome of `backtest`, on the scale of the data.

    Each table has a row per origin, labelled by the last date that its forecasts could
    see, and a column per horizon from 1.
    """

    def __init__(self, name: str, sample: Sample, first: int, table: np.ndarray) -> None:
        self._name, self._sample, self._first, self._table = name, sample, first, table
        count, steps, _ = table.shape
        self._targets = first + np.arange(count)[:, None] + np.arange(steps)
        self._actual = np.append(sample.values, np.full(steps, np.nan))[self._targets]

    def __repr__(self) -> str:
        return f"Backtest of {self._name} from {len(self._table)} origins\n{self.scores()}"

    def _frame(self, values: np.ndarray) -> pd.DataFrame:
        origins = self._sample.index[self._first - 1 :][: len(values)].rename("origin")
        horizons = pd.RangeIndex(1, values.shape[1] + 1, name="horizon")
        return pd.DataFrame(values, origins, horizons, copy=True)

    @property
    def forecasts(self) -> pd.DataFrame:
        """The mean forecasts; NaN where a regressor is unknown."""
        return self._frame(self._table[..., 0])

    @property
    def lower(self) -> pd.DataFrame:
        """The lower ends of the intervals."""
        return self._frame(self._table[..., 2])

    @property
    def upper(self) -> pd.DataFrame:
        """The upper ends of the intervals."""
        return self._frame(self._table[..., 3])

    @property
    def actual(self) -> pd.DataFrame:
        """The values that were forecast; NaN where missing or beyond the sample."""
        return self._frame(self._actual)

    @property
    def errors(self) -> pd.DataFrame:
        """`actual` less `forecasts`."""
        return self._frame(self._actual - self._table[..., 0])

    def _naive_error(self, period: int | None) -> float:
        calendar, training = self._sample.timeline.calendar, self._sample.values[: self._first]
        if period is None:
            period = (
                1 if calendar.consecutive or calendar.season >= len(training) else calendar.season
            )
        period = _checks.integer(period, "period", 1, _checks.MAX_SEASON)
        return float(pd.Series(training).diff(period).abs().mean()) or np.nan

    def scores(self, *, period: int | None = None) -> pd.DataFrame:
        """``mae``, ``rmse``, ``mase``, interval ``coverage`` and ``count``, by horizon.

        MASE divides the MAE by that of the seasonal naive forecast before the first
        origin. `period` is its lag: by default the index's season, and 1 on trading days.
        """
        errors, actual = self.errors, self.actual
        inside, mae = (self.lower <= actual) & (actual <= self.upper), errors.abs().mean()
        columns = {
            "mae": mae,
            "rmse": (errors**2).mean() ** 0.5,
            "mase": mae / self._naive_error(period),
            "coverage": inside.sum() / errors.count(),
            "count": errors.count(),
        }
        return pd.DataFrame(columns)

    def plot(self, *, fig: "Figure | None" = None) -> "Figure":
        """Plot the forecasts over the data, and their errors by horizon."""
        sample, (count, steps) = self._sample, self._targets.shape
        means, first = self._table[..., 0], self._first
        if steps == 1:
            paths = [sample.series(means[:, 0], None, first)]
        else:
            paths = [
                sample.series(means[k, : len(sample.values) - first - k], None, first + k)
                for k in range(0, count, -(-count // _MOST_PATHS_DRAWN))
            ]
        actual = sample.series(sample.values, sample.name).iloc[
            max(first - count // 2 - steps, 0) :
        ]
        return draw.backtest(actual, paths, self.scores(), fig)


def _from_origin(
    res: Results, sample: Sample, origin: int, steps: int, way: Way
) -> Moments | Paths | None:
    """The forecast after `origin` rows, for as many steps as have their regressors."""
    model = res._fitted
    if origin > len(model._sample.values):
        model = res.model._on(sample.rows(0, origin), res._estimate.structure)
    known = len(model.endog)
    exog = np.full((origin + steps - known, len(sample.names)), np.nan)
    given = sample.exog[known : origin + steps]
    exog[: len(given)] = given
    exog = exog[: np.argmax(np.append(np.isnan(exog).any(axis=1), True))]
    wanted = np.arange(origin - known, len(exog))
    if not len(wanted):
        return None
    return _forecasts.distribution(res, model, Future(exog, wanted, pd.RangeIndex(0)), way)


def _block(
    res: Results, sample: Sample, origins: range, steps: int, way: Way, alpha: float
) -> Iterator[np.ndarray]:
    """The summary table of each origin that shares the fit `res`."""
    model, rolling = res._fitted, None
    if len(origins) > 1 and way.method in (None, "analytic") and not way.parameter_uncertainty:
        whole = res.model._on(sample, res._estimate.structure)
        rolling = whole.rolling_moments(res._params, origins, steps)
    if rolling is None:
        parts = (_from_origin(res, sample, origin, steps, way) for origin in origins)
    else:
        parts = (Moments(*pair, model.shock_df(res._params)) for pair in rolling)
    for part in parts:
        table = np.full((steps, 4), np.nan)
        if part is not None:
            found = Prediction(sample.index, [part], model._boxcox, sample)._table(alpha)
            table[: len(found)] = found
        yield table


def _read_start(sample: Sample, start: Any, steps: int) -> int:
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


@_checks.public
def backtest(
    model: Model | Results,
    start: Any,
    steps: int = 1,
    refit: bool | int = False,
    window: int | None = None,
    *,
    alpha: float = 0.05,
    fit_options: Mapping[str, Any] | None = None,
    method: str | None = None,
    paths: int = PATHS,
    rng: _checks.Seed = None,
    parameter_uncertainty: bool = False,
) -> Backtest:
    """Forecast from each origin in turn, using only the observations up to it.

    Between fits the new observations are appended, with the parameters unchanged. The
    future values of regressors are taken as known.

    Parameters
    ----------
    model : Model or Results
        Of Results only the model and the options of its fit are used.
    start : label
        The first date forecast. The first fit sees only what precedes it.
    steps : int
        The longest horizon.
    refit : bool or int
        Fit again never, at every origin, or at every so many.
    window : int, optional
        Fit on this many last rows; by default on all earlier ones.
    alpha : float
        The intervals have coverage 1 - `alpha`.
    fit_options : dict, optional
        Keywords for `fit`.
    method, paths, rng, parameter_uncertainty
        See `Results.get_forecast`.

    Returns
    -------
    Backtest
    """
    options = dict(fit_options or {})
    if isinstance(model, Results):
        options, model = model._fit_options | options, model.model
    if not isinstance(model, Model):
        raise SpecificationError(
            f"model must be a model with its data, such as ARModel(y, 2); got {model!r}."
        )
    steps, alpha = _checks.integer(steps, "steps", 1, _checks.MAX_STEPS), _checks.level(alpha)
    whole, way = model._sample, Way(method, paths, rng, parameter_uncertainty)
    first = _read_start(whole, start, steps)
    every = _checks.integer(int(refit) if isinstance(refit, bool | np.bool_) else refit, "refit")
    every = every or whole.size
    window = whole.size if window is None else _checks.integer(window, "window", 1)
    _versions.warn_once_if_interpreted()

    def tables(model: Model) -> Iterator[np.ndarray]:
        for origin in range(first, whole.size, every):
            sample = whole.rows(max(origin - window, 0), whole.size)
            skipped, last = whole.size - len(sample.values), whole.index[origin - 1]
            origins = range(origin - skipped, min(origin + every, whole.size) - skipped)
            try:
                if origins.start < 1:
                    raise DataError("The window holds no observations. Lengthen it.")
                if sample.formula is not None:
                    reach = min(origins.stop + steps - 1, sample.size)
                    sample = sample.rows(0, reach).relearned(last, model._has_level)
                res = model._on(sample.rows(0, origins.start)).fit(**options)
                yield from _block(res, sample, origins, steps, way, alpha)
            except (DataError, EstimationError) as error:
                raise type(error)(f"With the fit up to {show(last)}: {error}") from None

    with holding_warnings() as held:
        table = np.array(list(track(tables(model), whole.size - first, "origins")))
    warn_together(held, "at other origins")
    return Backtest(model.describe(), whole, first, table)
