"""Oracles and sample models that several test modules share."""

import json
import warnings
from collections.abc import Callable
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from scipy import special

import tsmodels as tsm

ROOT = Path(__file__).parent.parent
_PREPARE = {
    "log": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "log_return": lambda y: 100 * np.log(y).diff().dropna(),
}


def reference_cases(kind):
    """Parametrise a test over R's answers."""
    cases = json.loads((ROOT / "tests/reference/expected.json").read_text())[kind]
    return pytest.mark.parametrize("case", cases, ids=[case["data"] for case in cases])


def series_of(case):
    y = tsm.datasets.load(case["data"])
    y = y[case["column"]] if y.ndim == 2 else y
    y = _PREPARE.get(case.get("prepare"), pd.Series.copy)(y)
    y.iloc[case.get("blank", [])] = np.nan
    return y


@contextmanager
def peer():
    """The peers' own warnings are not under test."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


class ExpAR(tsm.NonlinearARModel):
    param_names = ("phi", "pi", "gamma")
    start_params = (0.5, 0.0, 1.0)
    bounds = {"gamma": (0, None)}

    def conditional_mean(self, params, lags):
        phi, pi, gamma = params
        return (phi + pi * np.exp(-gamma * lags[:, 0] ** 2)) * lags[:, 0]


class LSTAR(tsm.NonlinearARModel):
    param_names = ("low", "high", "speed", "centre")
    start_params = (0.3, -0.3, 2.0, 0.0)
    bounds = {"speed": (0.1, 50)}

    def conditional_mean(self, params, lags):
        low, high, speed, centre = params
        weight = special.expit(speed * (lags[:, 0] - centre))
        return (low + (high - low) * weight) * lags[:, 0]


class Reverting(tsm.NonlinearARModel):
    """A user's model with a level and regressors, so that it can join every contract."""

    @property
    def param_names(self):
        return ("const", "phi", *self.exog_names)

    @property
    def start_params(self):
        return (np.nanmean(self.endog), 0.3, *[0.0] * len(self.exog_names))

    def conditional_mean(self, params, lags, exog=None):
        mean = params[0] + params[1] * (lags[:, 0] - params[0])
        return mean if exog is None else mean + exog @ params[2:]


class Case(NamedTuple):
    build: Callable
    exog: bool = True


#: A new model joins every contract, property and storage test by a line here.
MODELS = {
    "ar": Case(lambda y, **k: tsm.ARModel(y, 2, **k)),
    "arma": Case(lambda y, **k: tsm.ARMAModel(y, (1, 1), **k)),
    "arima": Case(lambda y, **k: tsm.ARIMAModel(y, (1, 1, 0), seasonal_order=(0, 0, 1, 4), **k)),
    "tar": Case(lambda y, **k: tsm.TARModel(y, 2, **k)),
    "momentum": Case(lambda y, **k: tsm.TARModel(y, 1, momentum=True, **k)),
    "star": Case(lambda y, **k: tsm.STARModel(y, 1, delay=2, **k)),
    "breaks": Case(lambda y, **k: tsm.BreakModel(y, 1, breaks=1, **k)),
    "markov": Case(lambda y, **k: tsm.MarkovARModel(y, 1, switching=("mean", "variance"), **k)),
    "garch": Case(lambda y, **k: tsm.GARCHModel(y, arma=(1, 0), stationary=True, **k)),
    "egarch": Case(lambda y, **k: tsm.EGARCHModel(y, arma=(1, 0), stationary=True, **k)),
    "trend": Case(lambda y, **k: tsm.TrendModel(y, period=4, **k), exog=False),
    "subclass": Case(lambda y, **k: Reverting(y, 1, **k)),
}


def each_model(**needs):
    """Parametrise `build` over the models that have these abilities."""
    chosen = {
        name: case.build
        for name, case in MODELS.items()
        if all(getattr(case, key) == value for key, value in needs.items())
    }
    return pytest.mark.parametrize("build", chosen.values(), ids=list(chosen))


def sample_values(size=160, seed=1):
    """A positive series with autocorrelation and ARCH effects, which suits every model."""
    shocks, errors, variance = np.random.default_rng(seed).standard_normal(size), [], 1.0
    for shock in shocks:
        errors.append(np.sqrt(variance) * shock)
        variance = 0.25 + 0.35 * errors[-1] ** 2 + 0.4 * variance
    process = tsm.ArmaProcess([0.6], [0.3], intercept=12)
    return process.simulate(size, innovations=errors).to_numpy().copy()


def monthly(size=160, seed=1):
    index = pd.date_range("2000-01-01", periods=size, freq="MS", name="date")
    return pd.Series(sample_values(size, seed), index, name="sales")


def regressors(size=172):
    values = np.random.default_rng(5).standard_normal((size, 2))
    return pd.DataFrame(values, monthly(size).index, ["price", "rain"])


def assert_same_results(first, second, rtol=1e-12, **future):
    """Everything that a user reads off two Results agrees."""
    assert type(first) is type(second)
    assert type(first.model) is type(second.model)
    close = {"rtol": rtol, "atol": 1e-12, "check_freq": False}
    for name in ("params", "bse", "resid", "fittedvalues"):
        pd.testing.assert_series_equal(getattr(first, name), getattr(second, name), **close)
    assert (first.nobs, first.df_model) == (second.nobs, second.df_model)
    assert first.llf == pytest.approx(second.llf, rel=rtol)
    frames = (res.get_forecast(5, paths=200, **future).summary_frame() for res in (first, second))
    pd.testing.assert_frame_equal(*frames, **close)
