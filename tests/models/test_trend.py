import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

import tsmodels as tsm

TIME = np.arange(1.0, 81)
CURVES = {
    "linear": (lambda t, a, b: a + b * t, (3, 0.2)),
    "polynomial": (lambda t, a, b, c: a + b * t + c * t**2, (3, 0.2, -0.002)),
    "exponential": (lambda t, a, b: a * b**t, (2, 1.03)),
    "hyperbolic": (lambda t, a, b: 1 / (a + b * t), (0.05, 0.004)),
    "logistic": (lambda t, k, b, a: k / (1 + b * np.exp(-a * t)), (20, 30, 0.1)),
}


@pytest.mark.parametrize("shape", CURVES)
def test_against_curve_fit_at_any_scale(shape, rng):
    curve, truth = CURVES[shape]
    y = curve(TIME, *truth) + 0.3 * rng.standard_normal(80)
    params, cov = optimize.curve_fit(curve, TIME, y, truth, xtol=1e-14, ftol=1e-14)
    res = tsm.TrendModel(y, shape).fit()
    assert_allclose(res.params[:-1], params, rtol=1e-5)
    assert_allclose(res.bse[:-1], np.sqrt(cov.diagonal() * (80 - len(params)) / 80), rtol=1e-3)
    assert_allclose(res.forecast(2), curve(np.array([81, 82]), *params), rtol=1e-5)
    for scale in (1e-9, 1e9):
        scaled = tsm.TrendModel(scale * y, shape).fit()
        assert_allclose(scaled.fittedvalues / scale, res.fittedvalues, rtol=1e-6)


@pytest.mark.parametrize("shape", ["linear", "exponential"])
def test_seasonal_effects(shape, rng):
    curve, truth = CURVES[shape]
    y = curve(TIME, *truth) + np.tile([2, -1, 0, -1], 20) + 0.05 * rng.standard_normal(80)
    res = tsm.TrendModel(y, shape, period=4).fit()
    assert_allclose(res.seasonal, [2, -1, 0, -1], atol=0.05)
    assert_allclose(res.trend, curve(TIME, *truth), atol=0.05)
    with pytest.raises(tsm.DataError, match="two full seasons"):
        tsm.TrendModel(y[:20], shape, period=12).fit()


def test_a_logistic_curve_without_a_ceiling(rng):
    with pytest.raises(tsm.EstimationError, match="no ceiling"):
        tsm.TrendModel(np.exp(0.0005 * TIME**2), "logistic").fit()
    early = 100 / (1 + 500 * np.exp(-0.06 * TIME)) + 0.05 * rng.standard_normal(80)
    with pytest.warns(tsm.TSModelsWarning, match="no ceiling"):
        tsm.TrendModel(early, "logistic").fit()


def test_a_known_ceiling(rng):
    t, (logistic, _) = TIME[:40], CURVES["logistic"]

    def curve(t, b, a):
        return logistic(t, 100, b, a)

    y = curve(t, 30, 0.12) + rng.standard_normal(40)
    res = tsm.TrendModel(y, shape="logistic").fit(fixed={"k": 100})
    assert_allclose(res.params[["b", "a"]], optimize.curve_fit(curve, t, y, (30, 0.1))[0], 1e-5)


def test_seasons_that_are_held_but_never_observed_give_our_error():
    model = tsm.TrendModel(
        np.exp(0.1 * np.arange(8)) + np.resize([0.1, -0.1], 8), "exponential", period=12
    )
    held = dict.fromkeys(model.param_names[2:-1], 0.0)
    with pytest.raises(tsm.EstimationError, match="no finite best fit"):
        model.fit(fixed=held)


@pytest.mark.parametrize("shape", ["exponential", "hyperbolic", "logistic"])
def test_the_jacobian_equals_differences_of_the_curve(shape, rng):
    t = np.arange(1, 61)
    y = 50 / (1 + 9 * np.exp(-0.08 * t)) + np.sin(t * np.pi / 2) + rng.normal(0, 0.2, 60)
    model = tsm.TrendModel(y, shape, period=4)
    params = model.fit().params.to_numpy()
    moves = np.diag(1e-6 * params)[:-1]
    changes = [model.one_step(params + m)[0] - model.one_step(params - m)[0] for m in moves]
    found = model.mean_jacobian(params, np.arange(len(params)) < len(moves))
    assert_allclose(found, np.transpose(changes) / (2e-6 * params[:-1]), rtol=1e-5, atol=1e-5)
