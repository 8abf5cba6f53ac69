import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.seasonal import STL, seasonal_decompose

import tsmodels as tsm
from tsmodels import transforms


@pytest.mark.parametrize(("d", "period"), [(1, None), (2, None), (0, 12), (1, 12)])
def test_differences_and_their_inverse(airline, d, period):
    expected = airline.diff(period) if period else airline
    for _ in range(d):
        expected = expected.diff()
    changes = transforms.difference(airline, d, period=period)
    pd.testing.assert_series_equal(changes, expected.dropna())
    levels = transforms.undifference(changes, airline, d, period=period)
    pd.testing.assert_series_equal(levels, airline[-len(changes) :])


def test_undifference_needs_the_adjoining_levels(airline):
    with pytest.raises(tsm.DataError, match="just before"):
        transforms.undifference(airline.diff()[100:], airline[:50])


def test_returns_and_filters(airline):
    assert_allclose(transforms.log_returns(airline, percent=True), 100 * np.log(airline).diff()[1:])
    assert_allclose(transforms.moving_average(airline, 5), airline.rolling(5, center=True).mean())
    assert_allclose(transforms.moving_average(airline, center=False), airline.rolling(12).mean())
    assert_allclose(transforms.linear_filter(airline, [1, -1], sides=1), airline.diff())
    assert_allclose(
        transforms.linear_filter(airline, [2, 0, 1]), 2 * airline.shift(-1) + airline.shift(1)
    )


def test_fourier_terms_extend_to_future_dates(airline):
    terms = transforms.fourier_terms(airline, order=6, steps=12)
    assert terms.shape == (156, 11)
    assert_allclose(terms["sin1_12"], np.sin(2 * np.pi * terms.index.month / 12), atol=1e-12)
    waves = tsm.ARModel(airline, 0, trend="ct", exog=terms).fit().forecast(12, exog=terms)
    assert_allclose(waves, tsm.TrendModel(airline, period=12).fit().forecast(12))


@pytest.mark.parametrize("model", ["additive", "multiplicative"])
@pytest.mark.parametrize("period", [None, 7])
def test_classical_decomposition(airline, model, period):
    ours, theirs = (
        transforms.decompose(airline, period, model=model),
        seasonal_decompose(airline, model, period=period),
    )
    for name in ("trend", "seasonal", "resid"):
        assert_allclose(getattr(ours, name), getattr(theirs, name))


@pytest.mark.kernel
@pytest.mark.parametrize("robust", [False, True])
def test_stl(airline, robust):
    ours = transforms.decompose(airline[:100], method="stl", robust=robust)
    theirs = STL(airline[:100], robust=robust).fit()
    assert_allclose([ours.trend, ours.seasonal], [theirs.trend, theirs.seasonal], atol=1e-8)


@pytest.mark.parametrize("method", ["classical", "stl"])
@pytest.mark.parametrize("trend", ["moving_average", "linear", "exponential"])
def test_components_recombine(airline, method, trend):
    for model, combine in (("additive", np.sum), ("multiplicative", np.prod)):
        parts = transforms.decompose(airline, model=model, trend=trend, method=method).to_frame()
        assert_allclose(combine(parts.to_numpy()[6:-6, 1:], axis=1), airline[6:-6])


def test_decomposition_errors(airline):
    with pytest.raises(tsm.DataError, match="two full seasons"):
        transforms.decompose(airline[:23])
    with pytest.raises(tsm.DataError, match="1949-01-01"):
        transforms.decompose(airline - 112, model="multiplicative")
    with pytest.raises(tsm.SpecificationError, match="period="):
        transforms.decompose(airline.to_numpy())
