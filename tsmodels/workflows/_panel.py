"""One forecast for each of many series, in this process, in several, or on a Dask cluster."""

import functools
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks, _versions
from tsmodels._errors import (
    DataWarning,
    Held,
    SpecificationError,
    holding_warnings,
    warn,
    warn_together,
)
from tsmodels.base._prediction import SUMMARY_COLUMNS, forecast_of
from tsmodels.base._results import Results
from tsmodels.data._panel import Batch, Layout, Panel, read_layout
from tsmodels.report._progress import track

_LARGEST_BATCH = 250
_UNDATED = (
    "Its forecasts have no labels like those of the time column, which is therefore missing "
    "there. Give the series regular dates."
)


class _Outcome(NamedTuple):
    labels: pd.Index
    table: np.ndarray
    model: str | None = None
    error: str | None = None


@dataclass(frozen=True, eq=False)
class _Job:
    """What to do with every series. Workers receive it by cloudpickle."""

    fit: Callable[[pd.Series], Results]
    steps: Any
    alpha: float

    def _one(self, series: pd.Series, blank: pd.Index) -> _Outcome:
        res = self.fit(series)
        if not isinstance(res, Results):
            raise SpecificationError(
                f"fit must return Results, and returned {type(res).__name__}. Write it like "
                "lambda y: ARModel(y, 1).fit()."
            )
        forecast = forecast_of(res.get_forecast(self.steps))
        labels = forecast.index
        if blank.dtype != object and labels.dtype.kind != blank.dtype.kind:
            warn(_UNDATED, DataWarning)
            labels = blank.repeat(len(labels))
        labels = labels.astype(blank.dtype, copy=False)
        return _Outcome(labels, forecast.table(self.alpha), res.fitted_model.describe())

    def run(self, batch: Batch) -> tuple[pd.DataFrame, Held]:
        """The rows of the result for these series, and the warnings that they raised."""
        blank, outcomes, notes = pd.Index([None], dtype=batch.time_dtype), [], []
        for series in batch:
            with holding_warnings() as held:
                try:
                    outcomes.append(self._one(series, blank))
                except Exception as failure:  # the user's function may raise anything
                    error = f"{type(failure).__name__}: {failure}"
                    outcomes.append(_Outcome(blank, np.full((1, 4), np.nan), error=error))
            notes += [(f"Series {series.name!r}: {text}", kind) for text, kind in held]
        rows = np.repeat(np.arange(len(outcomes)), [len(one.labels) for one in outcomes])
        table = batch.keys.iloc[rows].reset_index(drop=True)
        table[batch.time] = blank[:0].append([one.labels for one in outcomes])
        numbers = np.concatenate([np.zeros((0, 4)), *(one.table for one in outcomes)])
        table[list(SUMMARY_COLUMNS)] = numbers
        table["model"] = pd.array([one.model for one in outcomes], dtype="string")[rows]
        table["error"] = pd.array([one.error for one in outcomes], dtype="string")[rows]
        return table, notes


def _in_workers(
    job: _Job, batches: Iterable[Batch], n_jobs: int
) -> Iterator[tuple[pd.DataFrame, Held]]:
    try:
        import joblib
    except ImportError:
        raise SpecificationError("n_jobs needs joblib. Install it, or use n_jobs=1.") from None
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        parallel = joblib.Parallel(n_jobs, return_as="generator", batch_size=1)
    return iter(parallel(joblib.delayed(job.run)(batch) for batch in batches))


def _forecast(
    frame: pd.DataFrame, job: _Job, layout: Layout, n_jobs: int = 1, lazy: bool = False
) -> pd.DataFrame:
    panel = Panel(frame, layout, infer_time=not lazy)
    size = int(np.clip(len(panel) // 64, 1, _LARGEST_BATCH))
    starts = range(0, max(len(panel), 1), size)
    batches = (panel.batch(start, start + size) for start in starts)
    done = map(job.run, batches) if n_jobs == 1 else _in_workers(job, batches, n_jobs)
    tables, held = zip(*track(done, len(starts), "batches of series"), strict=True)
    warn_together([note for notes in held for note in notes], "in this panel")
    return pd.concat(tables, ignore_index=True)


def _forecast_lazily(data: Any, job: _Job, layout: Layout) -> Any:
    if not layout.by:
        by, time = layout.labels(data._meta)
        wide = data.reset_index() if layout.time is None else data
        wide = wide.rename(columns={wide.columns[0] if layout.time is None else layout.time: time})
        data, layout = (
            wide.melt(time, var_name=by[0], value_name="_value"),
            Layout(by, time, "_value"),
        )
    elif not {*layout.by, layout.time} <= set(data.columns):
        time, flat = layout.labels(data._meta)[1], data.reset_index()
        data = flat.rename(columns={flat.columns[0]: time}) if layout.time is None else flat
        layout = layout._replace(time=time)
    data = data[[*layout.by, layout.time, layout.value]]
    run = functools.partial(_forecast, job=job, layout=layout, lazy=True)
    return data.shuffle(list(layout.by), ignore_index=True).map_partitions(
        run, meta=run(data._meta)
    )


@_checks.public
def forecast_many(
    data: Any,
    fit: Callable[[pd.Series], Results],
    steps: Any,
    *,
    by: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    n_jobs: int = 1,
    alpha: float = 0.05,
) -> Any:
    """Fit and forecast every series of a panel. One that fails does not stop the others.

    Parameters
    ----------
    data : pandas or Dask DataFrame
        Wide, with a column per series; or long, with `by` naming each row's series. A
        Dask DataFrame is shuffled by series, and the result is lazy.
    fit : callable
        Maps a Series, named by its key, to Results: `auto_arima`, say, or a lambda.
    steps : int, date or Index
        See `Results.get_forecast`.
    by : label or list of labels, optional
        The key columns of long data.
    time : label, optional
        The column of dates; by default the index.
    value : label, optional
        The values of long data; by default the one column left.
    n_jobs : int
        Worker processes, or -1 for one per core. Each gets one BLAS thread.
    alpha : float
        The intervals have coverage 1 - `alpha`.

    Returns
    -------
    DataFrame
        A row per series and step: the `by` and `time` columns, those of
        `Prediction.summary_frame`, ``model`` and ``error``. A series that failed has one
        row, with its error. Unnamed keys and dates are ``series`` and ``time``.
    """
    if not callable(fit):
        raise SpecificationError(
            f"fit must be a function from a Series to Results, such as auto_arima; got {fit!r}."
        )
    if isinstance(steps, int | float | np.number | None):
        _checks.integer(steps, "steps", 1, _checks.MAX_STEPS)
    if n_jobs != -1:
        n_jobs = _checks.integer(n_jobs, "n_jobs, unless -1,", 1, _checks.MAX_JOBS)
    job = _Job(fit, steps, _checks.level(alpha))
    _versions.warn_once_if_interpreted()
    reserved = (*SUMMARY_COLUMNS, "model", "error")
    if hasattr(data, "map_partitions"):
        if n_jobs != 1:
            raise SpecificationError("Dask's scheduler runs a Dask DataFrame. Leave n_jobs out.")
        return _forecast_lazily(data, job, read_layout(data._meta, by, time, value, reserved))
    return _forecast(data, job, read_layout(data, by, time, value, reserved), n_jobs)
