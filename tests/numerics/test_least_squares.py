"""Regressions in blocks of rows, against the same matrices built whole."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tsmodels._numerics import covariance, least_squares
from tsmodels._numerics.least_squares import Regression, lag_matrix, lagged, side_by_side


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(least_squares, "_BLOCK", 1)


@pytest.mark.parametrize("lags", [[], [1], [0, 3, 12], [700]])
def test_tall_matrix_indexes_as_an_array(small_blocks, lags):
    rng = np.random.default_rng(0)
    y, x = rng.normal(size=600), rng.normal(size=(600, 2))
    tall = side_by_side(x, lagged(y, lags), y)
    whole = np.column_stack((x, lag_matrix(y, lags), y))
    rows, columns = rng.random(600) < 0.7, np.arange(whole.shape[1]) != 1
    for key in (np.s_[12:], rows, np.s_[:, columns], np.s_[5:-5, 1:], np.s_[:0]):
        assert tall[key].shape == whole[key].shape
        assert_array_equal(tall[key], whole[key])
        coef = rng.normal(size=whole[key].shape[1])
        assert_allclose(tall[key] @ coef, whole[key] @ coef, atol=1e-13)


def test_blocked_regression_matches_lstsq(small_blocks):
    y = np.random.default_rng(1).standard_t(3, 1000).cumsum()
    design = side_by_side(np.ones(1000), lagged(y, range(1, 21)))[20:]
    fit = Regression(design, y[20:])
    coef, ssr = np.linalg.lstsq(np.asarray(design), y[20:], rcond=None)[:2]
    assert_allclose(fit.coef, coef, atol=1e-11)
    assert_allclose([fit.ssr, fit.resid @ fit.resid], ssr[0], rtol=1e-11)


@pytest.mark.parametrize(("cov_type", "lags"), [("HC0", 0), ("HAC", 0), ("HAC", 5), ("HAC", 450)])
def test_sandwich_matches_its_definition(small_blocks, cov_type, lags):
    rng = np.random.default_rng(2)
    x, resid, weights = rng.normal(size=(400, 3)), rng.exponential(size=400), rng.random(400)
    rows = x * weights[:, None]
    x[7], weights[7], rows[7] = np.nan, np.nan, 0
    apart = np.abs(np.subtract.outer(np.arange(400), np.arange(400)))
    scores = (rows * resid[:, None]) @ np.linalg.inv(rows.T @ rows)
    expected = scores.T @ np.maximum(1 - apart / (lags + 1), 0) @ scores
    found = covariance.least_squares_cov(covariance.weighted(x, weights), resid, cov_type, lags)
    assert_allclose(found, expected, rtol=1e-10)


def test_many_lags_are_never_held_together():
    y = np.random.default_rng(3).normal(size=100_000)
    tracemalloc.start()
    design = lagged(y, range(1, 51))[50:]
    covariance.least_squares_cov(design, Regression(design, y[50:]).resid, "HAC", None)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15 * y.nbytes
