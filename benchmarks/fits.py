"""Six ARIMA fits, each from a pandas Series to its standard errors."""

import time

import numpy as np
from scipy.stats import gmean

import tsmodels as tsm
from benchmarks import peers
from benchmarks.measure import check, figure, show
from benchmarks.peers import Task


def simulated(size):
    return tsm.ArmaProcess([0.6, -0.2], [0.4], intercept=3).simulate(size, rng=0)


def tasks():
    load = tsm.datasets.load
    return {
        "huron": Task(load("huron"), (1, 0, 1)),
        "log airline": Task(np.log(load("airline")), (0, 1, 1), (0, 1, 1, 12)),
        "co2": Task(load("co2"), (1, 1, 1), (1, 1, 1, 12)),
        "sunspots_monthly": Task(load("sunspots_monthly"), (2, 0, 2)),
        "n = 100,000": Task(simulated(100_000), (2, 0, 1)),
        "electricity": Task(load("electricity"), (1, 0, 1), (0, 1, 1, 48)),
    }


def _race(packages, task, seconds):
    """Each package's best time and its estimates. They take turns, to meet the same load."""
    rounds, end = [], time.perf_counter() + seconds
    while not rounds or time.perf_counter() < end:
        rounds.append([next(fit([task], seconds / 120)) for fit in packages.values()])
    return [min(runs, key=lambda run: run[0]) for runs in zip(*rounds, strict=True)]


def run(quick):
    chosen = dict(list(tasks().items())[: 2 if quick else None])
    packages, rows, times = peers.installed(), [], []
    for name, task in chosen.items():
        found = _race(packages, task, 1 if quick else 60)
        scores = np.array([task.score(coefs) for _, coefs in found])
        check(scores[0] > scores.max() - 0.01, f"{name} is short of the best log-likelihood")
        times.append([seconds for seconds, _ in found])
        cells = [
            "failed" if np.isnan(seconds) else figure(1e3 * seconds) + "*" * int(gap > 0.1)
            for seconds, gap in zip(times[-1], scores.max() - scores, strict=True)
        ]
        rows.append([f"{name} {task.label}", *cells])
    ratios = gmean(np.array(times) / np.array(times)[:, :1])
    show(
        "Milliseconds a fit. A star marks a log-likelihood over 0.1 below the best.",
        ["fit", *packages],
        [*rows, ["geometric mean, times ours", *ratios]],
    )
