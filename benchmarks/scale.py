"""Long series, a long season, and the cost of the import."""

import functools
import subprocess
import sys

import numpy as np

import tsmodels as tsm
from benchmarks.fits import simulated
from benchmarks.measure import check, peak_megabytes, show, timed

_THRESHOLD = tsm.TarProcess([[0.62, 0.21], [0.37, -0.33]], [0])


def _fit(model, y, truth):
    """Fit, with standard errors, and hold the estimates to the simulation's own values."""
    res = model(y).fit()
    errors = (res.params - truth).abs() / res.bse
    check(errors.max(skipna=False) < 5, f"{res} misses the true parameters")


def _long_series(size):
    y, arma = simulated(size), functools.partial(tsm.ARMAModel, order=(2, 1))
    holes = np.random.default_rng(0).random(size) < 0.01
    yield "ARMA(2,1)", arma, y, [5, 0.6, -0.2, 0.4, 1]
    yield "ARMA(2,1), 1% missing", arma, y.mask(holes), [5, 0.6, -0.2, 0.4, 1]
    tar, truth = functools.partial(tsm.TARModel, order=2), [0, 0.62, 0.21, 1, 0, 0.37, -0.33, 1]
    yield "TAR(2,2)", tar, _THRESHOLD.simulate(size, rng=0), truth


def _daily(period):
    ma = np.convolve([1, 0.3], np.r_[1, np.zeros(period - 1), -0.6])[1:]
    changes = tsm.ArmaProcess([0.7], ma).simulate(10 * period, rng=0).to_numpy()
    model = functools.partial(tsm.ARIMAModel, order=(1, 0, 1), seasonal_order=(0, 1, 1, period))
    return model, changes.reshape(10, period).cumsum(axis=0).ravel(), [0.7, 0.3, -0.6, 1]


def _cost(case, budget):
    call = functools.partial(_fit, *case)
    return np.array([1e3 * timed(call, budget)[1], peak_megabytes(call)])


def _import_time(modules, budget):
    command = [sys.executable, "-c", f"import {modules}"]
    return 1e3 * timed(lambda: subprocess.run(command, check=True), budget)[1]


def run(quick):
    size, budget, rows = 10_000 if quick else 1_000_000, 0 if quick else 3, []
    for (name, *small), (_, *large) in zip(*map(_long_series, (size // 10, size)), strict=True):
        before, after = _cost(small, budget), _cost(large, budget)
        rows.append([name, *np.column_stack((before, after, after / before)).ravel()])
    show(
        f"From {size // 10:,} observations to {size:,}.",
        ["fit", "ms", "to ms", "growth", "MB", "to MB", "growth"],
        rows,
    )
    rows = [["(1,0,1)(0,1,1)365 on ten years", *_cost(_daily(365), budget)]]
    for modules in ("tsmodels", "pandas, scipy.optimize"):
        rows.append([f"import {modules}", _import_time(modules, 2 * budget), ""])
    show("A long season, and a new interpreter's import.", ["task", "ms", "MB"], rows)
