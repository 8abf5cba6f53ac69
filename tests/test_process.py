import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.tsa import arima_process

import tsmodels as tsm
from tsmodels import ArmaProcess, TarProcess

pytestmark = pytest.mark.kernel
roots = st.lists(st.floats(1.2, 5) | st.floats(-5, -1.2), max_size=3)


def test_mean_and_forecast():
    process = ArmaProcess([0.834], intercept=8.053)
    assert process.mean == pytest.approx(48.512, abs=5e-4)
    assert process.forecast([40], 1).iloc[0] == pytest.approx(41.413)
    ahead = ArmaProcess([0.062327, -0.0836158]).forecast([-0.000113059, 0.000449871], 3)
    assert_allclose(ahead, [0.0000374927, -0.0000352795, -0.00000533384], rtol=1e-5)


def test_closed_forms():
    phi, theta, k = 0.7, 0.4, np.arange(1, 7)
    ma = ArmaProcess(ma=[theta])
    assert ma.acf(2).tolist() == pytest.approx([1, theta / (1 + theta**2), 0])
    assert_allclose(ma.pacf(6)[1:], -((-theta) ** k) * (1 - theta**2) / (1 - theta ** (2 * k + 2)))
    arma, total = ArmaProcess([phi], [theta], 2.0), 1 + theta**2 + 2 * phi * theta
    assert arma.variance == pytest.approx(2 * total / (1 - phi**2))
    assert arma.acf(1)[1] == pytest.approx((1 + phi * theta) * (phi + theta) / total)
    psi, pi = arma.psi_weights(400), arma.pi_weights(2)
    assert pi.tolist() == pytest.approx([0, psi[1], psi[2] - psi[1] * pi[1]])
    assert psi.sum() == pytest.approx((1 + theta) / (1 - phi))
    assert arma.spectrum(np.arange(1000) / 1000).mean() == pytest.approx(arma.variance)


@pytest.mark.parametrize(
    ("ar", "ma", "variances"),
    [
        ([0.6], [], [1 - 0.36]),
        ([], [0.6], [1 - 0.36]),
        ([0.5, 0.2], [], [0.96, 0.96]),
        ([], [0.5, 0.2], [0.96, 0.96]),
        ([0.6], [0.3], [0.64 * 1.18**2 / 0.81, 0.91 * 1.18**2 / 0.81]),
    ],
)
def test_asymptotic_cov(ar, ma, variances):
    assert_allclose(np.diag(ArmaProcess(ar, ma).asymptotic_cov(100)) * 100, variances)


@pytest.mark.parametrize(
    ("ar", "kind"),
    [
        ([0.999999], "stationary"),
        ([1], "integrated"),
        ([3, -3, 1], "integrated"),
        ([4, -6, 4, -1], "integrated"),
        ([1.5, -0.5], "integrated"),
        ([-1], "unit_circle"),
        ([0, 0, 0, 2, 0, 0, 0, -1], "unit_circle"),
        ([0.5, 0.7], "explosive"),
        ([1.000001], "explosive"),
    ],
)
def test_kind(ar, kind):
    process = ArmaProcess(ar)
    assert process.kind == kind
    if kind != "stationary":
        with pytest.raises(tsm.SpecificationError, match="not stationary"):
            process.acf(3)


def test_complex_roots_are_cycles():
    row = ArmaProcess([1.4, -0.85]).roots().iloc[0]
    assert 1 / row["modulus"] == pytest.approx(0.922, abs=5e-4)
    assert 2 * np.pi * row["frequency"] == pytest.approx(0.709, abs=5e-4)
    assert row["period"] == pytest.approx(8.87, abs=5e-3)


@given(roots, roots)
def test_against_statsmodels(ar, ma):
    process = ArmaProcess.from_roots(ar, ma)
    polynomials = np.r_[1, -process.ar], np.r_[1, process.ma]
    assert_allclose(process.acovf(9), arima_process.arma_acovf(*polynomials, 10), 1e-7, 1e-9)
    assert_allclose(process.psi_weights(9), arima_process.arma2ma(*polynomials, 10), atol=1e-9)


def test_equivalent_processes():
    flipped = ArmaProcess([0.5], [2.0]).invertible()
    assert (flipped.ma[0], flipped.sigma2) == pytest.approx((0.5, 4))
    found = ArmaProcess.from_acovf(ArmaProcess([0.5], [2.0]).acovf(2), (1, 1))
    assert (found.ar[0], found.ma[0], found.sigma2) == pytest.approx((0.5, 0.5, 4))
    with pytest.raises(tsm.EstimationError, match=r"rho_1\| <= 0.5"):
        ArmaProcess.from_acovf([1, 0.6], (0, 1))
    padded = ArmaProcess.from_roots([2, 4], [2], intercept=3)
    assert_allclose(padded.reduced().ar, [0.25])
    assert padded.reduced().mean == pytest.approx(padded.mean)


def test_simulation_starts_stationary_and_takes_innovations():
    process = ArmaProcess([0.95], [0.3], 2.0, 1.0)
    first = process.simulate(2, paths=4000, rng=0).iloc[0]
    assert first.mean() == pytest.approx(process.mean, abs=0.4)
    assert first.var() == pytest.approx(process.variance, rel=0.08)
    path = process.simulate(5, innovations=[1, 0, 0, 0, 0])
    assert_allclose(path - process.mean, process.psi_weights(4))


def test_tar_follows_its_rule(rng):
    process = TarProcess([[0.5, 0.1], [-0.4], [0.2]], [-1, 1], 2, [1, 2, 3], [0.1, 0.2, 0.3])
    shocks, y = rng.standard_normal(50), [0.0, 0.0]
    for e in shocks:
        means = [0.1 + 0.5 * y[-1] + 0.1 * y[-2], 0.2 - 0.4 * y[-1], 0.3 + 0.2 * y[-1]]
        regime = int(y[-2] > -1) + int(y[-2] > 1)
        y.append(means[regime] + (regime + 1) * e)
    assert_allclose(process.simulate(50, innovations=shocks), y[2:])
    assert process.simulate(5, paths=3, rng=0).shape == (5, 3)


def test_equality_goes_to_the_lower_regime():
    assert TarProcess([[0.5], [-1]], [2]).skeleton([2], 2).tolist() == [1, 0.5]


@pytest.mark.parametrize(
    ("ar", "verdict"),
    [
        ([[0.62, 0.21], [0.37, -0.33]], "stationary"),
        ([[-3], [0.5]], "stationary"),
        ([[-2], [-0.6]], "nonstationary"),
        ([[1.3, -0.4], [1.2, -0.9]], "not established"),
    ],
)
def test_tar_stationarity(ar, verdict):
    assert TarProcess(ar, [0]).stationarity().verdict == verdict


def test_an_integrated_process_forecasts_from_its_last_values():
    walk = tsm.ArmaProcess([1.5, -0.5], intercept=1)
    assert_allclose(walk.forecast([7.0, 2.0, 4.0], 2), [6, 8])


@pytest.mark.parametrize(
    ("ar", "ma", "advice"),
    [
        ([1, -0.5], (), r"ar=\[0.5\], ma=\[\]"),
        (np.r_[1, -0.75, 0.25], np.r_[1, 0.65], r"ar=\[0.75, -0.25\], ma=\[0.65\]"),
        ([1], [1, 0.4], r"ar=\[\], ma=\[0.4\]"),
    ],
)
def test_a_lag_polynomial_brings_a_warning_but_is_read_as_before(ar, ma, advice):
    with pytest.warns(tsm.TSModelsWarning, match=f"lag polynomial.*{advice}"):
        assert_allclose(ArmaProcess(ar, ma).ar, ar)


def test_a_first_coefficient_of_one_can_be_meant():
    assert ArmaProcess([1]).kind == ArmaProcess([1], [0.3, 0.1]).kind == "integrated"
    process = ArmaProcess.from_coeffs([1, -0.25], sigma2=2)
    assert process.acf(1)[1] == pytest.approx(0.8)
    assert_allclose(process.invertible().ar, ArmaProcess.from_roots([2, 2]).ar)


def test_moments_recover_an_ma_with_one_root_on_the_circle_and_one_outside():
    theta = np.convolve([1, 1], [1, -0.5])
    found = ArmaProcess.from_acovf(np.correlate(theta, theta, "full")[2:], (0, 2))
    assert_allclose(found.ma, theta[1:], atol=1e-6)


def test_a_long_season_is_stationary_without_its_roots(monkeypatch):
    monkeypatch.delattr(np, "roots")
    ar = np.zeros(2001)
    ar[[0, 1999, 2000]] = 0.5, 0.9, -0.45
    assert_allclose(tsm.ArmaProcess(ar).acf(2), [1, 0.5, 0.25])
