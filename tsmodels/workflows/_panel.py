"""One forecast for each of many series, in this process, in several, or on a Dask cluster."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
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
from tsmodels._types import Steps
from tsmodels.base._prediction import SUMMARY_COLUMNS, forecast_of
from tsmodels.base._results import Results
from tsmodels.base._setup import setup_of
from tsmodels.data._panel import Batch, Layout, Member, Panel, Times, read_layout
from tsmodels.report._progress import track
from tsmodels.workflows.ensemble._results import EnsembleResults

_LARGEST_BATCH = 250
_FEWEST_BATCHES = 32
_UNDATED = (
    "Its forecasts have no labels like those of the time column, which is therefore missing "
    "there. Give the series regular dates."
)


class _Outcome(NamedTuple):
    labels: pd.Index
    table: np.ndarray
    model: str | None = None
    error: str | None = None


class _Done(NamedTuple):
    """The outcomes of a batch, joined, and the warnings that its series raised."""

    labels: pd.Index
    table: np.ndarray
    sizes: list[int]
    models: list[str | None]
    errors: list[str | None]
    notes: Held


def _with_exog(
    fit: Callable[..., Results | EnsembleResults], y: pd.Series, exog: pd.DataFrame
) -> Results | EnsembleResults:
    """Call a function whose second argument may be something else, as `auto_arima`'s is."""
    return fit(y, exog=exog)


def _describe(res: Results | EnsembleResults) -> str:
    return res.fitted_model.describe() if isinstance(res, Results) else "Ensemble"


@dataclass(frozen=True, eq=False)
class _Job:
    """What to do with every series. Workers receive it by cloudpickle."""

    fit: Callable[..., Results | EnsembleResults]
    steps: Any
    alpha: float

    def _one(self, member: Member, blank: pd.Index) -> _Outcome:
        if member.exog is None:
            res, future = self.fit(member.series), None
        else:
            series, past, future = member.split()
            res = self.fit(series, past)
        if not isinstance(res, Results | EnsembleResults):
            raise SpecificationError(
                f"fit must return Results, and returned {type(res).__name__}. Write it like "
                "lambda y: ARModel(y, 1).fit()."
            )
        if isinstance(res, Results) and not setup_of(res.model).source.names:
            future = None  # fit chose to do without the regressors
        forecast = forecast_of(res.get_forecast(self.steps, exog=future))
        labels = forecast.index
        if blank.dtype != object and labels.dtype.kind != blank.dtype.kind:
            warn(_UNDATED, DataWarning)
            labels = blank.repeat(len(labels))
        elif labels.dtype != blank.dtype:
            labels = labels.astype(blank.dtype)
        return _Outcome(labels, forecast.table(self.alpha), _describe(res))

    def run(self, batch: Batch) -> _Done:
        """Fit and forecast these series."""
        blank, outcomes, notes = batch.times.blank, [], []
        for member in batch:
            with holding_warnings() as held:
                try:
                    outcomes.append(self._one(member, blank))
                except Exception as failure:  # the user's function may raise anything
                    error = f"{type(failure).__name__}: {failure}"
                    outcomes.append(_Outcome(blank, np.full((1, 4), np.nan), error=error))
            notes += [(f"Series {member.series.name!r}: {text}", kind) for text, kind in held]
        return _Done(
            blank[:0].append([one.labels for one in outcomes]),
            np.concatenate([np.zeros((0, 4)), *(one.table for one in outcomes)]),
            [len(one.labels) for one in outcomes],
            [one.model for one in outcomes],
            [one.error for one in outcomes],
            notes,
        )


def _in_workers(job: _Job, batches: Iterable[Batch], n_jobs: int) -> Iterator[_Done]:
    try:
        import joblib
    except ImportError:
        raise SpecificationError("n_jobs needs joblib. Install it, or use n_jobs=1.") from None
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        parallel = joblib.Parallel(n_jobs, return_as="generator", batch_size=1)
    return iter(parallel(joblib.delayed(job.run)(batch) for batch in batches))


def _forecast(
    frame: pd.DataFrame, job: _Job, layout: Layout, n_jobs: int = 1, times: Times | None = None
) -> pd.DataFrame:
    panel = Panel(frame, layout, times)
    if times is None:
        job = replace(job, steps=panel.times.steps(job.steps))
    size = int(np.clip(len(panel) // _FEWEST_BATCHES, 1, _LARGEST_BATCH))
    starts = range(0, max(len(panel), 1), size)
    batches = (panel.batch(start, start + size) for start in starts)
    running = map(job.run, batches) if n_jobs == 1 else _in_workers(job, batches, n_jobs)
    done = list(track(running, len(starts), "batches of series"))
    warn_together([note for part in done for note in part.notes], "in this panel")

    sizes = np.array([size for part in done for size in part.sizes], dtype=int)
    rows = np.repeat(np.arange(len(panel)), sizes)
    table = panel.keys.iloc[rows].reset_index(drop=True)
    table[panel.time] = done[0].labels.append([part.labels for part in done[1:]])
    table[list(SUMMARY_COLUMNS)] = np.concatenate([part.table for part in done])
    table["model"] = pd.array([x for part in done for x in part.models], dtype="string")[rows]
    table["error"] = pd.array([x for part in done for x in part.errors], dtype="string")[rows]
    return table


def _no_rows(data: Any) -> pd.DataFrame:
    """An empty pandas table with the columns of a Dask one."""
    from dask.dataframe.utils import make_meta

    return make_meta(data)


def _forecast_lazily(data: Any, job: _Job, layout: Layout) -> Any:
    if not layout.by:
        by, time = layout.labels(_no_rows(data))
        wide = data.reset_index() if layout.time is None else data
        wide = wide.rename(columns={wide.columns[0] if layout.time is None else layout.time: time})
        data, layout = (
            wide.melt(time, var_name=by[0], value_name="_value"),
            Layout(by, time, "_value"),
        )
    elif not {*layout.by, layout.time, *layout.exog} <= set(data.columns):
        time, flat = layout.labels(_no_rows(data))[1], data.reset_index()
        data = flat.rename(columns={flat.columns[0]: time}) if layout.time is None else flat
        layout = layout._replace(time=time)
    data = data[[*layout.by, layout.time, layout.value, *layout.exog]]
    column, times = data[layout.time], None
    if column.dtype.kind not in "Mm" and not isinstance(column.dtype, pd.PeriodDtype):
        # Only the whole column shows how it is spelt, and so what type the forecasts' labels have.
        times = Times.of(pd.Index(column.drop_duplicates(split_out=1).compute()))
        job = replace(job, steps=times.steps(job.steps))
    run = functools.partial(_forecast, job=job, layout=layout, times=times)
    return data.shuffle(list(layout.by), ignore_index=True).map_partitions(
        run, meta=run(_no_rows(data))
    )


@_checks.public
def forecast_many(
    data: Any,
    fit: Callable[..., Results | EnsembleResults],
    steps: Steps,
    *,
    by: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    exog: Hashable | list[Hashable] | None = None,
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
        Maps a Series, named by its key, to Results or `EnsembleResults`: `auto_arima`, say,
        or a lambda. With `exog` it is called as ``fit(y, exog)``.
    steps : int, date or Index
        See `Results.get_forecast`.
    by : label or list of labels, optional
        The key columns of long data.
    time : label, optional
        The column of dates; by default the index.
    value : label, optional
        The values of long data; by default the one column left.
    exog : label or list of labels, optional
        The regressors of long data. Each series' rows after its last value supply their future.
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
    if exog is not None:
        with contextlib.suppress(ValueError):  # a compiled function may have no signature
            if "exog" in inspect.signature(fit).parameters:
                fit = functools.partial(_with_exog, fit)
    job = _Job(fit, steps, _checks.level(alpha))
    _versions.warn_once_if_interpreted()
    reserved = (*SUMMARY_COLUMNS, "model", "error")
    if hasattr(data, "map_partitions"):
        if n_jobs != 1:
            raise SpecificationError("Dask's scheduler runs a Dask DataFrame. Leave n_jobs out.")
        layout = read_layout(_no_rows(data), by, time, value, exog, reserved)
        return _forecast_lazily(data, job, layout)
    return _forecast(data, job, read_layout(data, by, time, value, exog, reserved), n_jobs)
