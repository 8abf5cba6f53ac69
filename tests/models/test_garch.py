import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import tsmodels as tsm

TRUTH = {
    "const": 0.1,
    "ar.L1": 0.5,
    "ma.L1": 0.2,
    "omega": 0.1,
    "alpha.L1": 0.05,
    "gamma.L1": 0.15,
    "beta.L1": 0.78,
    "nu": 7.0,
}


def simulate(size, rng):
    y, e, h = [0.1], 0.0, 1.0
    for shock in rng.standard_t(7, size) * np.sqrt(5 / 7):
        h = 0.1 + (0.05 + 0.15 * (e < 0)) * e**2 + 0.78 * h
        y.append(0.1 + 0.5 * (y[-1] - 0.1) + 0.2 * e + np.sqrt(h) * shock)
        e = np.sqrt(h) * shock
    return np.array(y)


def gjr(y):
    return tsm.GARCHModel(y, arma=(1, 1), dist="t", asymmetric=True)


def test_the_published_benchmark():
    """Fiorentini, Calzolari and Panattoni (1996)."""
    res = tsm.GARCHModel(tsm.datasets.load("dem_gbp")).fit()
    assert_allclose(res.params, [-0.00619041, 0.0107613, 0.153134, 0.805974], rtol=1e-4)
    assert res.persistence == pytest.approx(0.153134 + 0.805974, rel=1e-5)


def test_simulated_parameters_are_recovered(rng):
    res = gjr(simulate(10_000, rng)).fit()
    assert list(res.params.index) == list(TRUTH)
    assert ((res.params - list(TRUTH.values())).abs() < 3.5 * res.bse).all()


@pytest.mark.kernel
def test_the_likelihood_against_a_plain_loop(rng):
    y = simulate(60, rng)
    e = [0.0]
    for before, now in zip(y[:-1] - 0.1, y[1:] - 0.1, strict=True):
        e.append(now - 0.5 * before - 0.2 * e[-1])
    e = np.array(e[1:])
    h = [0.1 + (0.05 + 0.075 + 0.78) * np.mean(e**2)]
    for error in e[:-1]:
        h.append(0.1 + (0.05 + 0.15 * (error < 0)) * error**2 + 0.78 * h[-1])
    res = gjr(y).fit(fixed=TRUTH)
    assert_allclose(res.conditional_volatility, np.sqrt(h))
    assert res.llf == pytest.approx(stats.t.logpdf(e, 7, scale=np.sqrt(np.array(h) * 5 / 7)).sum())


def test_forecast_variances_against_simulation(rng):
    res = gjr(simulate(300, rng)).fit(fixed=TRUTH)
    exact, simulated = res.get_forecast(8), res.get_forecast(8, method="simulation", paths=100_000)
    assert_allclose(simulated.se_mean, exact.se_mean, rtol=0.02)
    assert res.forecast_variance(500).iloc[-1] == pytest.approx(0.1 / (1 - res.persistence))


def test_fractions_and_percent_are_one_model():
    y = tsm.datasets.load("dem_gbp")
    percent, fraction = (tsm.GARCHModel(v, dist="t").fit() for v in (y, y / 100))
    assert_allclose(fraction.params * [100, 1e4, 1, 1, 1], percent.params, rtol=1e-5)
    assert_allclose(fraction.tvalues, percent.tvalues, rtol=1e-3)


def test_white_noise_gets_a_note():
    res = tsm.GARCHModel(np.random.default_rng(0).standard_normal(300), (2, 0)).fit()
    assert "edge of their range" in " ".join(res.summary().notes)
    assert np.isfinite(res.forecast_variance(5)).all()


@pytest.mark.parametrize("q", [1, 2])
def test_the_mean_stays_invertible(q):
    for seed in range(12):
        over_differenced = np.diff(np.random.default_rng(seed).standard_normal(80))
        params = tsm.GARCHModel(over_differenced, arma=(1, q)).fit().params
        assert np.abs(tsm.ArmaProcess(ma=params.filter(like="ma.L")).maroots).min() > 0.999


def test_the_search_crosses_a_unit_root():
    falling = tsm.datasets.load("oil")[-160:]
    res = tsm.GARCHModel(falling, arma=(1, 0)).fit()
    assert res.converged
    assert res.llf > tsm.GARCHModel(falling, arma=(1, 0)).fit(fixed={"ar.L1": 0.9999}).llf
