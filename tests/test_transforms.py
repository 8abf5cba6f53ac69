import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.seasonal import MSTL, STL, seasonal_decompose

import tsmodels as tsm
from tsmodels import transforms
from tsmodels._numerics import stl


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


def two_seasons(rng, size=500):
    time = np.arange(size)
    waves = 3 * np.sin(2 * np.pi * time / 12) + 5 * (time % 60 < 20)
    return pd.Series(50 + 0.02 * time + waves + rng.standard_t(4, size))


@pytest.mark.parametrize("robust", [False, True])
def test_several_seasons(rng, robust):
    y = two_seasons(rng)
    ours = transforms.decompose(y, (60, 12), method="stl", seasonal=(15, 11), robust=robust)
    theirs = MSTL(y, periods=(12, 60), stl_kwargs={"robust": robust}).fit()
    assert ours.period == (12, 60)
    pd.testing.assert_frame_equal(ours.seasonal, theirs.seasonal, atol=1e-7)
    assert_allclose([ours.trend, ours.resid], [theirs.trend, theirs.resid], atol=1e-7)
    assert_allclose(ours.adjusted, theirs.trend + theirs.resid)


@pytest.mark.kernel
@pytest.mark.parametrize("window", [13, 45, 161, 301])
def test_the_window_of_the_trend(rng, window, monkeypatch):
    monkeypatch.setattr(stl, "_CHUNK", 500)
    y = two_seasons(rng, 170)
    ours = transforms.decompose(y, 12, method="stl", trend=window)
    assert_allclose(ours.trend, STL(y, 12, trend=window).fit().trend, atol=1e-8)


def test_a_periodic_season(airline):
    """R: stl(log(AirPassengers), "periodic", inner=5, s.jump=1, t.jump=1, l.jump=1)."""
    parts = transforms.decompose(np.log(airline), method="stl", seasonal="periodic")
    assert_allclose(parts.seasonal[:3], [-0.0879573, -0.1096886, 0.0208799], atol=1e-6)
    assert_allclose(parts.trend.iloc[[0, 70, -1]], [4.8254308, 5.5292386, 6.2087091], atol=1e-6)
    assert_allclose(parts.seasonal[12:], parts.seasonal[:-12], atol=1e-15)


@pytest.mark.parametrize("period", [12, (4, 12)])
def test_the_adjusted_series_and_the_plot(airline, period):
    parts = transforms.decompose(airline, period, model="multiplicative", method="stl")
    pd.testing.assert_series_equal(parts.adjusted, (parts.trend * parts.resid).rename(airline.name))
    fig = parts.plot(figsize=(5, 7))
    seasons = ["Seasonal"] if period == 12 else ["Seasonal 4", "Seasonal 12"]
    assert [ax.get_ylabel() for ax in fig.axes] == ["Observed", "Trend", *seasons, "Remainder"]
    assert_allclose(fig.axes[-1].lines[0].get_ydata(), parts.resid)
    assert tuple(fig.get_size_inches()) == (5, 7)


@pytest.mark.parametrize("model", ["additive", "multiplicative"])
@pytest.mark.parametrize("method", ["classical", "stl"])
def test_weekdays_keep_their_phase_across_holidays(rng, method, model):
    days, week = pd.bdate_range("2022-01-03", periods=500), np.array([100, 120, 140, 200, 80])
    y = pd.Series(np.tile(week, 100) + rng.normal(size=500), days).drop(days[12::26])
    parts = transforms.decompose(y, method=method, model=model)
    assert parts.seasonal.index.equals(y.index)
    effects = parts.seasonal.groupby(y.index.day_of_week).mean()
    if model == "additive":
        assert_allclose(effects, week - 128, atol=0.4)
    else:
        assert_allclose(effects / effects.mean(), week / 128, atol=0.004)
    assert parts.adjusted.std() < 1.2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"period": (4, 12)}, "method='stl'"),
        ({"trend": 13}, "method='stl'"),
        ({"period": (12, 12), "method": "stl"}, "different"),
        ({"period": (), "method": "stl"}, "different"),
        ({"seasonal": "fixed", "method": "stl"}, "'periodic'"),
        ({"seasonal": (7, 9), "method": "stl"}, "one for each period"),
        ({"trend": 12, "method": "stl"}, "odd"),
    ],
)
def test_wrong_settings_of_stl(airline, options, message):
    with pytest.raises(tsm.SpecificationError, match=message):
        transforms.decompose(airline, **options)


def test_opening_hours_with_a_holiday(rng):
    days, hours = (
        pd.bdate_range("2023-01-02", periods=30),
        pd.timedelta_range("9h", "16h", freq="h"),
    )
    index = pd.DatetimeIndex([day + hour for day in days.delete(7) for hour in hours])
    y = pd.Series(index.hour + 5.0 * (index.day_of_week == 0) + 0.1 * rng.normal(size=232), index)
    assert transforms.decompose(y).period == 8
    parts = transforms.decompose(y, (8, 40), method="stl", seasonal="periodic")
    pd.testing.assert_series_equal(parts.observed, y)
    assert_allclose(parts.adjusted, 13.5, atol=0.4)


def test_a_stray_saturday_does_not_shift_the_labels():
    days = pd.bdate_range("2022-01-03", periods=400)
    y = pd.Series(1.0 * days.day_of_week, days)
    stray = pd.concat([y, pd.Series([9.0], [pd.Timestamp("2022-02-05")])]).sort_index()
    with pytest.warns(tsm.DataWarning):
        parts = transforms.decompose(stray, 5)
    assert_allclose(parts.seasonal, parts.seasonal.index.day_of_week - 2.0, atol=1e-9)


def test_the_ends_of_a_very_wide_window_are_interpolated_closely(rng, monkeypatch):
    y = two_seasons(rng, 2000)
    exact = transforms.decompose(y, 12, method="stl", trend=1001).trend
    monkeypatch.setattr(stl, "_WIDEST", 1000)
    found = transforms.decompose(y, 12, method="stl", trend=1001).trend
    assert 0 < (found - exact).abs().max() < 1e-3


def test_a_seasonal_moving_average_keeps_its_phase_at_a_holiday():
    days = pd.bdate_range("2021-01-04", periods=60).delete(20)
    y = pd.Series(days.day_of_week**2.0, days)
    found = tsm.transforms.moving_average(y)
    assert_allclose(found.dropna(), 6)
    assert found.count() == 60 - 4 - 5
    assert tsm.transforms.moving_average(y, 5).count() == 59 - 4
