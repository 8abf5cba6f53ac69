"""ARIMA fits, long and short, each from a pandas Series to its standard errors."""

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


def short_tasks():
    load = tsm.datasets.load
    return {
        "log airline, n = 48": Task(np.log(load("airline"))[:48], (1, 1, 0), (0, 1, 1, 12)),
        "nile, n = 100": Task(load("nile"), (0, 1, 1)),
        "log lynx, n = 114": Task(np.log(load("lynx")), (2, 0, 0)),
        "log GDP, n = 203": Task(np.log(load("us_macro").iloc[:, 0]), (1, 1, 1)),
        "co2, n = 240": Task(load("co2")[:240], (1, 1, 1), (0, 1, 1, 12)),
    }


def _race(packages, task, seconds):
    """Each package's best time and its estimates.

    They take turns, to meet the same load, until each has had its share of `seconds`.
    """
    runs, spent = {name: [] for name in packages}, dict.fromkeys(packages, 0.0)
    while waiting := [name for name in packages if spent[name] < seconds / len(packages)]:
        for name in waiting:
            start = time.perf_counter()
            runs[name].append(next(packages[name]([task], seconds / 240)))
            spent[name] += time.perf_counter() - start
    return [min(own, key=lambda run: run[0]) for own in runs.values()]


def _table(title, chosen, seconds):
    packages, rows, times = peers.installed(), [], []
    for name, task in chosen.items():
        found = _race(packages, task, seconds)
        scores = np.array([task.score(coefs) for _, coefs in found])
        check(scores[0] > scores.max() - 0.01, f"{name} is short of the best log-likelihood")
        times.append([best for best, _ in found])
        cells = [
            "failed" if np.isnan(best) else figure(1e3 * best) + ("*" if gap > 0.1 else "")
            for best, gap in zip(times[-1], scores.max() - scores, strict=True)
        ]
        rows.append([f"{name} {task.label}", *cells])
    ratios = np.array(times) / np.array(times)[:, :1]
    summaries = {"geometric mean": gmean, "median": np.median, "least": np.min, "most": np.max}
    rows += [[f"times ours: {name}", *of(ratios, axis=0)] for name, of in summaries.items()]
    show(
        f"{title}, in milliseconds. A star marks a log-likelihood over 0.1 below the best.",
        ["fit", *packages],
        rows,
    )


def run(quick):
    count = 2 if quick else None
    _table("Six fits", dict(list(tasks().items())[:count]), 1 if quick else 24)
    _table("Short fits", dict(list(short_tasks().items())[:count]), 1 if quick else 12)
