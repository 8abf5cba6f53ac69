"""Many short series through forecast_many, with one worker and with two."""

import functools

import numpy as np
import pandas as pd

import tsmodels as tsm
from benchmarks.measure import check, in_turns, peak_megabytes, show

LENGTH, STEPS = 36, 6


def _table(count):
    dates = pd.date_range("2020", periods=LENGTH, freq="MS")
    values = tsm.ArmaProcess([0.5], intercept=5).simulate(LENGTH, paths=count, rng=0)
    columns = {
        "item": np.repeat(np.arange(count), LENGTH),
        "month": np.tile(dates, count),
        "sales": values.to_numpy().ravel("F"),
    }
    return pd.DataFrame(columns)


def _forecast(data, n_jobs=1):
    return tsm.forecast_many(
        data,
        lambda y: tsm.ARMAModel(y, (1, 0)).fit(),
        STEPS,
        by="item",
        time="month",
        n_jobs=n_jobs,
    )


def run(quick):
    rows = []
    for count, rounds in [(100, 1)] if quick else [(10_000, 3), (100_000, 1)]:
        data = _table(count)
        calls = [functools.partial(_forecast, data, n_jobs) for n_jobs in (1, 2)]
        serial, parallel = (call() for call in calls)
        check(serial["error"].isna().all() and serial.equals(parallel), "the workers disagree")
        one, two = in_turns(calls, rounds)
        held = sum(frame.memory_usage(deep=True).sum() for frame in (data, serial)) / 1e6
        peak = peak_megabytes(calls[0])
        rows.append([f"{count:,}", one, two, one / two, peak, held])
    show(
        f"Exact AR(1) fits to {LENGTH} months, and {STEPS} forecasts each, with the workers "
        "already started.",
        ["series", "seconds", "two workers", "speed-up", "peak MB", "input and output MB"],
        rows,
    )
