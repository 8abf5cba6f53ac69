"""What the plots of a series and of a process contain."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal
from statsmodels.tsa import stattools
from support import peer

import tsmodels as tsm
from tsmodels import plots


def drawn(ax, label):
    (line,) = (line for line in ax.lines if line.get_label().startswith(label))
    return line.get_xydata().T


def stems(ax):
    (line,) = (line for line in ax.lines if line.get_marker() == "o")
    return line.get_xydata().T


def bands(ax):
    return [c.get_paths()[0].vertices for c in ax.collections if c.get_alpha()]


def test_the_correlogram_shows_the_values_within_their_bands(huron):
    top, bottom = plots.plot_correlogram(huron, 10, alpha=0.1).axes
    with peer():
        acf, pacf = stattools.acf(huron, nlags=10), stattools.pacf(huron, 10, "ywm")
    assert_allclose(stems(top), [np.arange(1, 11), acf[1:]])
    assert_allclose(stems(bottom)[1], pacf[1:])
    z = 1.6448536 / np.sqrt(98)
    assert bands(top)[0][:, 1].max() == pytest.approx(z * np.sqrt(1 + 2 * acf[1:10] @ acf[1:10]))
    assert_allclose(np.abs(bands(bottom)[0][:, 1]), z)
    assert (top.get_title(), bottom.get_xlabel()) == (f"ACF of {huron.name}", "Lag")
    assert bottom.get_xlim() == (0, 10.5)


@pytest.mark.parametrize("plot", [plots.plot_acf, plots.plot_pacf, plots.plot_correlogram])
def test_lags_is_a_last_lag_or_a_list(airline, plot):
    ax = plot(airline, lags=60).axes[-1]
    lags, values = stems(ax)
    assert_array_equal(lags, np.arange(1, 61))
    assert {12, 24, 36, 48, 60} <= set(ax.get_xticks())
    some = plot(airline, lags=[24, 0, 1, 12], alpha=None).axes[-1]
    assert_allclose(stems(some), [[1, 12, 24], values[[0, 11, 23]]])
    assert not bands(some)
    with pytest.raises(tsm.SpecificationError, match="not both"):
        plot(airline, 5, lags=5)
    with pytest.raises(tsm.SpecificationError, match="above 0"):
        plot(airline, lags=[0])


def test_the_pacf_takes_a_method(huron):
    ax = plots.plot_pacf(huron[:12], method="ols").axes[0]
    assert_allclose(stems(ax)[1], tsm.stats.pacf(huron[:12], method="ols")[1:])


def test_a_process_gives_its_theoretical_pictures():
    lags, theta = np.arange(1, 9), 0.8
    ax = plots.plot_acf(tsm.ArmaProcess([-0.7]), 8).axes[0]
    assert_allclose(stems(ax), [lags, (-0.7) ** lags])
    assert (ax.get_title(), bands(ax)) == ("ACF of an ARMA(1,0) process", [])
    top, bottom = plots.plot_correlogram(tsm.ArmaProcess(ma=[theta]), lags=8).axes
    assert_allclose(stems(top)[1], (lags == 1) * theta / (1 + theta**2), atol=1e-15)
    pacf = -((-theta) ** lags) * (1 - theta**2) / (1 - theta ** (2 * lags + 2))
    assert_allclose(stems(bottom)[1], pacf)
    with pytest.raises(tsm.SpecificationError, match="not stationary"):
        plots.plot_pacf(tsm.ArmaProcess([1]))


def test_a_seasonal_process_shows_two_seasons():
    ax = plots.plot_acf(tsm.ArmaProcess([0] * 11 + [0.5])).axes[0]
    assert_allclose(stems(ax)[1][[11, 23]], [0.5, 0.25])


def test_lag_plots_pair_each_value_with_its_past():
    y = pd.Series(np.arange(40.0) ** 1.1, name="$a$")
    ax = plots.plot_lags(y, [1, 3]).axes[1]
    cloud, curve = (line.get_xydata().T for line in ax.lines)
    assert_array_equal(cloud, [y[:-3], y[3:]])
    assert_allclose(curve[1], np.interp(curve[0], *cloud), rtol=0.05)
    assert (ax.get_xlabel(), ax.xaxis.label.get_parse_math()) == ("$a$[t-3]", False)


def test_the_periodogram_marks_its_peak_under_a_spectrum(lynx):
    ax = plots.plot_periodogram(lynx, tsm.ArmaProcess([0.5], sigma2=2)).axes[0]
    frequencies, power = signal.periodogram(lynx)
    assert_allclose(drawn(ax, "Periodogram")[:, :-1], [frequencies[1:-1], power[1:-1] / 2])
    assert drawn(ax, "Peak: period 9.5")[0] == pytest.approx(12 / 114)
    f, spectrum = drawn(ax, "Fitted")
    assert_allclose(spectrum, 2 / (1.25 - np.cos(2 * np.pi * f)))
    assert (ax.get_yscale(), ax.get_xlim()) == ("log", (0, 0.5))


def test_roots_are_drawn_inverted_and_in_view():
    ax = tsm.ArmaProcess([0.5], [2.0]).plot_roots().axes[0]
    assert_allclose(np.hstack([drawn(ax, "AR"), drawn(ax, "MA")]), [[0.5, -2], [0, 0]])
    assert ax.get_xlim()[0] < -2


def test_the_triangle_holds_the_stationary_points():
    ax = plots.plot_stationarity_triangle([[1.4, -0.85], [0.5, 0.3], [0.9, 0.5]]).axes[0]
    points = ax.lines[-1].get_xydata()
    real, complex_ = (c.get_paths()[0].contains_points(points).tolist() for c in ax.collections)
    assert (real, complex_) == ([False, True, False], [True, False, False])
