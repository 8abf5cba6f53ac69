"""One ARIMA fit with standard errors in each package, all at their default settings.

An undifferenced model has a constant. Each function returns the seconds taken and the
AR, MA, seasonal AR and seasonal MA coefficients, or None if the package failed.
"""

import importlib.util
import json
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import tsmodels as tsm
from benchmarks.measure import timed


class Task(NamedTuple):
    y: pd.Series
    order: tuple
    seasonal: tuple = (0, 0, 0, 0)

    @property
    def constant(self):
        return not (self.order[1] or self.seasonal[1])

    @property
    def size(self):
        return sum((*self.order[::2], *self.seasonal[::2]))

    @property
    def label(self):
        seasonal = "({},{},{}){}".format(*self.seasonal) if self.seasonal[3] else ""
        return "({},{},{})".format(*self.order) + seasonal

    def model(self):
        return tsm.ARIMAModel(self.y, self.order, seasonal_order=self.seasonal)

    def score(self, coefs):
        """The exact log-likelihood at `coefs`, with the best constant and variance for them."""
        if coefs is None:
            return -np.inf
        model = self.model()
        fixed = dict(zip(model.param_names[self.constant : -1], coefs, strict=True))
        try:
            return model.fit(fixed=fixed).llf
        except tsm.TSModelsError:  # not stationary
            return -np.inf


def _ours(task):
    res = task.model().fit()
    return res.params, res.bse


def _statsmodels(task):
    from statsmodels.tsa.arima.model import ARIMA

    res = ARIMA(task.y, order=task.order, seasonal_order=task.seasonal).fit()
    return res.params, res.bse


def _statsforecast(task):
    from statsforecast.models import ARIMA

    model = ARIMA(task.order, task.seasonal[3] or 1, task.seasonal[:3], include_mean=task.constant)
    found = model.fit(task.y.to_numpy(dtype=float)).model_
    coefs = [value for name, value in found["coef"].items() if name != "intercept"]
    return [*coefs, found["sigma2"]], np.sqrt(np.diag(found["var_coef"]))


def _pmdarima(task):
    from pmdarima_rs import ARIMA

    model = ARIMA(task.order, task.seasonal, with_intercept=task.constant)
    model.fit(task.y.to_numpy(dtype=float))
    return model.params(), model.bse()


def _in_python(fit):
    def run(tasks, budget):
        for task in tasks:
            try:
                (params, _), seconds = timed(lambda task=task: fit(task), budget)
                yield seconds, np.asarray(params)[-1 - task.size : -1]
            except (ValueError, RuntimeError, ArithmeticError):
                yield np.nan, None

    return run


def in_r(job, tasks):
    """Run a function of ``peers.R`` on each of `tasks`. R does its own timing."""
    command = ["Rscript", str(Path(__file__).with_suffix(".R")), job]
    done = subprocess.run(
        command, input=json.dumps(tasks), capture_output=True, text=True, check=True
    )
    return json.loads(done.stdout)


def _r(tasks, budget):
    jobs = [task._asdict() | {"y": task.y.tolist(), "budget": budget} for task in tasks]
    for task, found in zip(tasks, in_r("fit", jobs), strict=True):
        yield (found["seconds"], found["coefs"][: task.size]) if found else (np.nan, None)


_GRETL = """open "{folder}/y.csv" --quiet
setobs {calendar} --special-time-series
scalar least = $huge
scalar spent = 0
loop while spent <= {budget}
    set stopwatch
    arima {orders} ; y {flags} --quiet
    matrix errors = $stderr
    scalar seconds = $stopwatch
    least = xmin(least, seconds)
    spent += seconds
endloop
mwrite(least | $coeff, "{folder}/found.txt")
"""


def _gretl(tasks, budget):
    for task in tasks:
        period = task.seasonal[3]
        orders = [task.order, task.seasonal[:3]] if period else [task.order]
        with tempfile.TemporaryDirectory() as folder:
            script, answer = Path(folder, "fit.inp"), Path(folder, "found.txt")
            task.y.rename("y").to_csv(Path(folder, "y.csv"), index=False)
            text = _GRETL.format(
                folder=folder,
                calendar=f"{period} 1:01" if period else "1 1",
                budget=budget,
                orders=" ; ".join(" ".join(map(str, order)) for order in orders),
                flags="" if task.constant else "--nc",
            )
            script.write_text(text)
            subprocess.run(["gretlcli", "--batch", script], capture_output=True, check=False)
            numbers = np.loadtxt(answer, skiprows=1) if answer.exists() else None
        if numbers is None:
            yield np.nan, None
            continue
        # gretl lists both AR polynomials first.
        edges = np.cumsum([task.order[0], task.seasonal[0], task.order[2]])
        ar, seasonal_ar, ma, seasonal_ma = np.split(numbers[-task.size :], edges)
        yield numbers[0], np.concatenate((ar, ma, seasonal_ar, seasonal_ma))


def installed():
    """Each package that is installed, with its function of ``(tasks, budget)``."""
    find = importlib.util.find_spec
    every = {
        "tsmodels": (True, _in_python(_ours)),
        "gretl": (shutil.which("gretlcli"), _gretl),
        "R": (shutil.which("Rscript"), _r),
        "statsforecast": (find("statsforecast"), _in_python(_statsforecast)),
        "pmdarima-rs": (find("pmdarima_rs"), _in_python(_pmdarima)),
        "statsmodels": (find("statsmodels"), _in_python(_statsmodels)),
    }
    return {name: run for name, (present, run) in every.items() if present}
