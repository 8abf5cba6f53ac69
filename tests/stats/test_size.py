"""Seeded simulations: each test rejects a true null about 5% of the time, and a false one often."""

import numpy as np
import pytest

import tsmodels as tsm
from tsmodels import ArmaProcess, TarProcess, stats

pytestmark = pytest.mark.slow

NOISE, AR, WALK = ArmaProcess(), ArmaProcess([0.5]), ArmaProcess([1])
TWO_REGIMES = TarProcess([[0.6], [-0.4]], [0], intercept=[1, -1])
NULLS = {
    "ljung_box": (NOISE, lambda y: stats.ljung_box(y, 10)),
    "box_pierce": (NOISE, lambda y: stats.box_pierce(y, 10)),
    "residuals": (AR, lambda y: tsm.ARModel(y, 1).fit().test_serial_correlation(10)),
    "jarque_bera": (NOISE, stats.jarque_bera),
    "arch_lm": (NOISE, lambda y: stats.arch_lm(y, 4)),
    "mcleod_li": (NOISE, lambda y: stats.mcleod_li(y, 4)),
    "stability": (NOISE, stats.stability_test),
    "stability, AR": (ArmaProcess([0.8]), stats.stability_test),
    "stability, ARMA": (ArmaProcess([0.5], [0.5]), stats.stability_test),
    "adf": (WALK, stats.adf),
    "adf, trend": (WALK, lambda y: stats.adf(y, "ct", 0)),
    "phillips_perron": (WALK, stats.phillips_perron),
    "kpss": (NOISE, stats.kpss),
    "kpss, trend": (NOISE, lambda y: stats.kpss(y, "ct")),
    "tsay": (AR, lambda y: stats.tsay_test(y, 2)),
    "keenan": (AR, lambda y: stats.keenan_test(y, 1)),
    "chan": (AR, lambda y: stats.threshold_test(y, 1, method="chan")),
    # With (reps + 1)/20 whole, few bootstrap replications cost power but not size.
    "bootstrap": (AR, lambda y: stats.threshold_test(y, 1, reps=19, rng=seed(y))),
    "bootstrap, no intercept": (
        AR,
        lambda y: stats.threshold_test(y, 1, trend="n", reps=19, rng=seed(y)),
    ),
    "diebold_mariano": (
        ArmaProcess(ma=[0.7]),
        lambda y: stats.diebold_mariano(y[:150].array, y[150:].array, 2),
    ),
}


def seed(y):
    return int(1e9 * abs(y[0]))


def rejections(process, test, reps, nobs=300):
    return (tsm.monte_carlo(process, test, nobs, reps, rng=1)["pvalue"] <= 0.05).mean()


@pytest.mark.parametrize("name", NULLS)
def test_size(name):
    assert 0.03 <= rejections(*NULLS[name], reps=1000) <= 0.07


def test_size_of_the_wild_bootstrap_under_heteroskedasticity():
    process = TarProcess([[0.4], [0.4]], [0], sigma=[1, 2.5])
    found = rejections(
        process, lambda y: stats.threshold_test(y, 1, robust=True, reps=19, rng=seed(y)), 1000
    )
    assert 0.03 <= found <= 0.07


def test_size_and_power_of_the_regime_test():
    def test(y):
        return stats.regime_test(y, 1, reps=19, rng=seed(y))

    assert 0.02 <= rejections(TWO_REGIMES, test, 400, nobs=120) <= 0.08
    three = TarProcess([[0], [0], [0]], [-1, 1], intercept=[0, 2, -2])
    assert rejections(three, test, 30) > 0.9


def test_the_stability_test_keeps_its_size_on_skewed_data(rng):
    tests = [stats.stability_test(y) for y in rng.exponential(size=(1000, 1000))]
    assert 0.03 <= np.mean([test.pvalue <= 0.05 for test in tests]) <= 0.07
    assert 0.03 <= np.mean([test.details["pvalue"]["skewness"] <= 0.05 for test in tests]) <= 0.07


def test_size_of_fishers_test():
    found = tsm.monte_carlo(NOISE, lambda y: len(stats.hidden_periods(y)) > 0, 101, 1000, rng=1)
    assert 0.03 <= found["statistic"].mean() <= 0.07


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("mean", lambda e: e + 1),
        ("variance", lambda e: 2 * e),
        ("autocorrelation", lambda e: (e + np.roll(e, 1)) / np.sqrt(2)),
        ("skewness", lambda e: (e**2 - 1) / np.sqrt(2)),
    ],
)
def test_the_stability_test_finds_what_changed(part, change, rng):
    first, second = rng.standard_normal((2, 600))
    found = stats.stability_test(np.append(first, change(second)), 2)
    assert found.pvalue < 0.001
    assert found.details["pvalue"].idxmin() == part
