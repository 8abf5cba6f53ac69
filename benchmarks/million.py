"""Every public model and function on 100,000 and a million rows, in 4 GB (Linux only).

Each call runs in a process of its own. A timer asks for a signal handler twenty times a
second, so the longest wait between two of its runs is the longest that Ctrl-C could take.
"""

import io
import multiprocessing
import resource
import signal
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import tsmodels as tsm
from benchmarks.measure import check, show
from tsmodels import plots, stats, terms, transforms

CAP, BUDGET = 4_096_000_000, 120


def _series(size):
    values = tsm.ArmaProcess([0.6, -0.2], [0.4], intercept=3).simulate(size, rng=0).to_numpy()
    return pd.Series(values, pd.date_range("1900", periods=size, freq="h"), name="y")


def _use(build, y):
    """What one does with any model."""
    res = build(y).fit()
    str(res.summary())
    res.get_forecast(10).summary_frame()
    res.simulate(10, paths=100, rng=0)


def _arma(y):
    return tsm.ARMAModel(y, (2, 1))


def _with_gaps(y):
    return y.mask(np.random.default_rng(0).random(len(y)) < 0.01)


def _save_and_load(y):
    with tempfile.TemporaryDirectory() as folder:
        _arma(y).fit().save(Path(folder, "fit.json"))
        tsm.load(Path(folder, "fit.json")).forecast(1)


def _drawn(plot, y):
    plot(y).savefig(io.BytesIO(), format="png")


def _panel(y):
    table = pd.DataFrame({"key": np.arange(len(y)) // 1000, "y": y.to_numpy()})
    tsm.forecast_many(table, lambda part: _arma(part).fit(), 6, by="key")


def _with_terms(y):
    given = [terms.Step(y.index[500]), terms.Decay(y.index[900]), terms.Fourier(24, 2)]
    return tsm.ARMAModel(y, (1, 1), terms=given)


MODELS = {
    "AR(1)": partial(tsm.ARModel, order=1),
    "AR(168)": partial(tsm.ARModel, order=168),
    "ARMA(2,1)": _arma,
    "ARMA(2,1), gaps": lambda y: _arma(_with_gaps(y)),
    "ARMA(1,1), terms": _with_terms,
    "(1,0,1)(0,1,1)24": partial(tsm.ARIMAModel, order=(1, 0, 1), seasonal_order=(0, 1, 1, 24)),
    "TrendModel": partial(tsm.TrendModel, period=24),
    "TrendModel, exponential": lambda y: tsm.TrendModel(y + 100, "exponential", period=24),
    "TARModel": partial(tsm.TARModel, order=2),
    "STARModel": partial(tsm.STARModel, order=2),
    "BreakModel": partial(tsm.BreakModel, order=1),
    "MarkovARModel": partial(tsm.MarkovARModel, order=1),
    "GARCHModel": tsm.GARCHModel,
    "EGARCHModel": tsm.EGARCHModel,
}
# The functions that need more than the series. The others are found in the modules.
CALLS = {
    "auto_arima": tsm.auto_arima,
    "EnsembleModel": lambda y: tsm.EnsembleModel(y).fit().forecast(10),
    "select_ar": partial(tsm.select_ar, max_order=24),
    "select_arma": partial(tsm.select_arma, max_order=(2, 2)),
    "select_tar": partial(tsm.select_tar, max_order=2),
    "find_outliers": lambda y: tsm.find_outliers(_arma(y)),
    "backtest": lambda y: tsm.backtest(_arma(y), len(y) * 99 // 100, 3).scores(),
    "forecast_many": _panel,
    "accuracy": lambda y: tsm.accuracy(y + 1, y),
    "combine": lambda y: tsm.combine([_arma(y).fit(), tsm.ARModel(y, 3).fit()]).forecast(10),
    "compare": lambda y: tsm.compare([_arma(y).fit(), tsm.ARMAModel(y, (1, 0)).fit()]),
    "summary_table": lambda y: tsm.summary_table([_arma(y).fit()]),
    "monte_carlo": lambda y: tsm.monte_carlo(tsm.ArmaProcess([0.5]), np.mean, len(y), 10, rng=0),
    "save and load": _save_and_load,
    "append": lambda y: _arma(y[:-10]).fit().append(y[-10:]).forecast(1),
    "simulate, season 365": lambda y: (
        tsm.ARIMAModel(y[:2000], seasonal_order=(0, 1, 1, 365)).fit().simulate(10, paths=len(y))
    ),
    "forecast, season 2,000": lambda y: (
        tsm.ARIMAModel(y[: len(y) // 10], seasonal_order=(0, 1, 1, 2000)).fit().forecast(3)
    ),
    "plot_diagnostics": partial(_drawn, lambda y: _arma(y).fit().plot_diagnostics()),
    "plot_forecast": partial(_drawn, lambda y: _arma(y).fit().plot_forecast(10)),
    "ccf": lambda y: stats.ccf(y, y**2),
    "diebold_mariano": lambda y: stats.diebold_mariano(y, y.to_numpy()[::-1]),
    "exceedance_test": lambda y: stats.exceedance_test(y, 0 * y + y.quantile(0.05), 0.05),
    "innovations": lambda y: stats.innovations(stats.acovf(y, 50), 50),
    "prewhiten": partial(stats.prewhiten, order=2),
    "regime_test": partial(stats.regime_test, order=1, reps=19),
    "star_test": partial(stats.star_test, order=2),
    "threshold_test": partial(stats.threshold_test, order=2, reps=99),
    "fourier_terms": partial(transforms.fourier_terms, period=24, order=3),
    "linear_filter": partial(transforms.linear_filter, weights=[0.25, 0.5, 0.25]),
    "log_returns": lambda y: transforms.log_returns(y + 100),
    "moving_average": partial(transforms.moving_average, window=24),
    "undifference": partial(transforms.undifference, initial=[0.0]),
    "plot_ccf": partial(_drawn, lambda y: plots.plot_ccf(y, y**2)),
    "plot_stationarity_triangle": None,  # it takes no series
}


def cases():
    found = {name: partial(_use, build) for name, build in MODELS.items()} | CALLS
    for module in (stats, transforms, plots):
        for name in module.__all__:
            function = getattr(module, name)
            if not isinstance(function, type):
                found.setdefault(name, partial(_drawn, function) if module is plots else function)
    return {name: call for name, call in found.items() if call}


def _megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def _measure(call, y, budget, pipe):
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    warnings.simplefilter("ignore")
    held, times, outcome = _megabytes(), [time.process_time()], ""

    def tick(*_):
        times.append(time.process_time())
        if times[-1] - times[0] > budget:
            signal.setitimer(signal.ITIMER_PROF, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGPROF, tick)
    signal.setitimer(signal.ITIMER_PROF, 0.05, 0.05)
    try:
        call(y)
    except tsm.SpecificationError as error:
        outcome = f"refused: {error}"
    except KeyboardInterrupt:
        outcome = "stopped"
    except Exception as error:
        outcome = f"failed: {error!r}"
    signal.setitimer(signal.ITIMER_PROF, 0)
    times.append(time.process_time())
    pipe.send((times[-1] - times[0], _megabytes() - held, np.diff(times).max(), outcome))


def measure(call, y, budget=BUDGET):
    """CPU seconds, megabytes, the longest wait for Ctrl-C, and what happened if not success."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=_measure, args=(call, y, budget, sender)
    )
    child.start()
    child.join()
    return receiver.recv() if receiver.poll() else (np.nan, np.nan, np.nan, "failed: it died")


def run(quick):
    size = 10_000 if quick else 1_000_000
    short, long, rows = _series(size // 10), _series(size), []
    for name, call in cases().items():
        before, *_, first = measure(call, short)
        seconds, megabytes, wait, outcome = measure(call, long)
        rows.append([name, before, seconds, megabytes, wait, outcome or first])
    show(
        f"CPU seconds at {size // 10:,} rows; then at {size:,}, stopped after {BUDGET} seconds.",
        ["call", "seconds", "to seconds", "MB", "wait for Ctrl-C", "remark"],
        rows,
    )
    check(not any(row[-1].startswith("failed") for row in rows), "a call failed")
