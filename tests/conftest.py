import matplotlib
import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import tsmodels as tsm
from tsmodels import _errors, _versions

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# An interpreted install warns once. test_package checks that in a process of its own.
with _errors.holding_warnings():
    _versions.warn_once_if_interpreted()


@pytest.fixture(autouse=True)
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")


@pytest.fixture
def airline():
    return tsm.datasets.load("airline")


@pytest.fixture
def huron():
    return tsm.datasets.load("huron")


@pytest.fixture
def lynx():
    return np.log10(tsm.datasets.load("lynx"))


@pytest.fixture
def macro():
    return tsm.datasets.load("us_macro")


@pytest.fixture
def rng():
    return np.random.default_rng(0)
