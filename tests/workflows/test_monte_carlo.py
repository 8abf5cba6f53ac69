import io
import sys

import pandas as pd
import pytest

import tsmodels as tsm
from tsmodels.report import _progress

PROCESS = tsm.ArmaProcess([0.5])


@pytest.mark.parametrize(
    ("statistic", "columns"),
    [
        (lambda y: y.mean(), ["statistic"]),
        (lambda y: {"low": y.min(), "high": y.max()}, ["low", "high"]),
        (lambda y: [y[0], y[1]], [0, 1]),
        (tsm.stats.adf, ["statistic", "pvalue"]),
        (lambda y: tsm.ARModel(y, 1).fit(), ["intercept", "ar.L1", "sigma2"]),
    ],
)
def test_a_row_per_replication(statistic, columns):
    first, second = (tsm.monte_carlo(PROCESS, statistic, 40, 5, rng=0) for _ in range(2))
    pd.testing.assert_frame_equal(first, second)
    assert (len(first.drop_duplicates()), list(first)) == (5, columns)


def test_failures_are_counted():
    def moments(y):
        return tsm.ARMAModel(y, (0, 1)).fit("moments")

    with pytest.warns(tsm.TSModelsWarning, match=r"\d+ of 30 replications failed"):
        assert 0 < tsm.monte_carlo(PROCESS, moments, 100, 30, rng=0)["ma.L1"].count() < 30
    with pytest.raises(tsm.DataError, match="at least"):
        tsm.monte_carlo(PROCESS, moments, 2, 30)


@pytest.mark.parametrize(
    ("watched", "patience", "shown"), [(True, 0, True), (True, 60, False), (False, 0, False)]
)
def test_a_progress_bar_needs_long_work_and_a_watcher(monkeypatch, watched, patience, shown):
    screen = type("Screen", (io.StringIO,), {"isatty": lambda self: watched})()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(_progress, "PATIENCE", patience)
    tsm.monte_carlo(PROCESS, len, 10, 5)
    assert ("replications" in screen.getvalue()) == shown


def test_two_values_under_one_label_are_refused():
    with pytest.raises(tsm.SpecificationError, match="label twice"):
        tsm.monte_carlo(tsm.ArmaProcess([0.5]), lambda y: pd.Series([1, 2], ["a", "a"]), 20, 3)
