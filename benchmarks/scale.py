"""Long series, a long season, and the cost of the import."""

import compileall
import functools
import subprocess
import sys

import numpy as np

import tsmodels as tsm
from benchmarks.fits import simulated
from benchmarks.measure import check, in_turns, peak_megabytes, show

_THRESHOLD = tsm.TarProcess([[0.62, 0.21], [0.37, -0.33]], [0])


def _fit(model, y, truth, repeats=1):
    """Fit, with standard errors, and hold the estimates to the simulation's own values."""
    for _ in range(repeats):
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


def _costs(cases, rounds):
    """Milliseconds and megabytes, with a column for each case.

    A shorter series is fitted more times over. Otherwise it alone could slip through in
    one of the machine's quiet moments.
    """
    sizes = np.array([len(y) for _, y, _ in cases])
    repeats = sizes.max() // sizes
    batches = [functools.partial(_fit, *c, k) for c, k in zip(cases, repeats, strict=True)]
    peaks = [peak_megabytes(functools.partial(_fit, *case)) for case in cases]
    return np.array([1e3 * in_turns(batches, rounds) / repeats, peaks])


def _importer(modules):
    return functools.partial(
        subprocess.run, [sys.executable, "-c", f"import {modules}"], check=True
    )


def run(quick):
    size, rounds, rows = 10_000 if quick else 1_000_000, 1 if quick else 20, []
    for (name, *small), (_, *large) in zip(*map(_long_series, (size // 10, size)), strict=True):
        costs = _costs((small, large), rounds)
        rows.append([name, *np.column_stack((costs, costs[:, 1] / costs[:, 0])).ravel()])
    show(
        f"From {size // 10:,} observations to {size:,}.",
        ["fit", "ms", "to ms", "growth", "MB", "to MB", "growth"],
        rows,
    )
    rows = [["(1,0,1)(0,1,1)365 on ten years", *_costs([_daily(365)], rounds).ravel()]]
    compileall.compile_dir(tsm.__path__[0], quiet=1)  # as pip has for the others
    imports = ("tsmodels", "pandas, scipy.optimize")
    times = in_turns([_importer(modules) for modules in imports], rounds)
    rows += [[f"import {name}", 1e3 * time, ""] for name, time in zip(imports, times, strict=True)]
    show("A long season, and a new interpreter's import.", ["task", "ms", "MB"], rows)
