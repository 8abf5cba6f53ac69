"""Timing, memory and tables."""

import contextlib
import os
import platform
import time
import tracemalloc
import warnings
from importlib import metadata

import numpy as np

import tsmodels as tsm

_PEERS = ("statsmodels", "statsforecast", "pmdarima-rs", "arch")


def machine():
    """What a reader needs in order to compare one run with another."""
    lines = [tsm.show_versions(), f"{'cores':<12}{os.cpu_count()} {platform.machine()}"]
    for name in _PEERS:
        with contextlib.suppress(metadata.PackageNotFoundError):
            lines.append(f"{name:<11} {metadata.version(name)}")
    return "\n".join(lines)


def timed(call, budget=1.0):
    """What `call` returns, and its least time over as many runs as fit in `budget` seconds."""
    times = []
    while not times or sum(times) < budget:
        with warnings.catch_warnings(record=True):  # the peers warn freely
            start = time.perf_counter()
            result = call()
            times.append(time.perf_counter() - start)
    return result, min(times)


def in_turns(calls, rounds):
    """Each call's least time. They alternate, so that a slow spell of the machine hits all."""
    return np.min([[timed(call, 0)[1] for call in calls] for _ in range(rounds)], axis=0)


def peak_megabytes(call):
    """The most memory that `call` holds at once. NumPy reports its arrays to tracemalloc."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def check(condition, message):
    """Stop, since the time of a wrong answer means nothing."""
    if not condition:
        raise SystemExit(f"Wrong answer: {message}")


def figure(value):
    """A number to about three digits."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def show(title, header, rows):
    """Print a simple table."""
    cells = [[c if isinstance(c, str) else figure(c) for c in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    rule = ["=" * width for width in widths]
    print(f"\n{title}\n")
    for row in (rule, cells[0], rule, *cells[1:], rule):
        print("  ".join(map(str.ljust, row, widths)).rstrip(), flush=True)
