import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats
from support import sample_values

import tsmodels as tsm
from tsmodels import terms
from tsmodels.testing import check_model

SHAPES = {
    "logistic": lambda g, u: special.expit(g * u),
    "exponential": lambda g, u: 1 - np.exp(-g * u * u),
}


def simulate(shape, gamma, shocks):
    """1 + 0.6 y passes into -1 - 0.3 y about 0.2, with `gamma` in the units of y."""
    y = np.zeros(shocks.shape)
    for t in range(1, len(y)):
        weight = SHAPES[shape](gamma, y[t - 1] - 0.2)
        y[t] = (1 - weight) * (1 + 0.6 * y[t - 1]) + weight * (-1 - 0.3 * y[t - 1]) + shocks[t]
    return y


def notes(res):
    return " ".join(res.summary_notes())


def test_the_lynx(lynx):
    res = tsm.STARModel(lynx, 2).fit()
    assert (res.delay, res.df_model) == (2, 9)
    assert 4.3376 < res.ssr <= 4.33765  # R tsDyn
    own = ["intercept", "ar.L1", "ar.L2"]
    labels = [f"regime{i}.{name}" for i in (1, 2) for name in own]
    assert res.params.index.tolist() == [*labels, "gamma", "threshold", "sigma2"]
    assert "step" not in notes(res)


@pytest.mark.parametrize("shape", SHAPES)
def test_against_a_general_curve_fit(shape, rng):
    y = simulate(shape, 2, 0.7 * rng.standard_normal(400))

    def mean(z, a, b, c, d, gamma, centre):
        weight = SHAPES[shape](gamma, (z - centre) / z.std())
        return (1 - weight) * (a + b * z) + weight * (c + d * z)

    truth = [1, 0.6, -1, -0.3, 2, 0.2]
    params, cov = optimize.curve_fit(mean, y[:-1], y[1:], truth, xtol=1e-13, ftol=1e-13)
    res = tsm.STARModel(y, 1, transition=shape).fit()
    assert_allclose(res.params[:-1], params, rtol=1e-4)
    assert_allclose(res.bse[:-1], np.sqrt(cov.diagonal() * 393 / 399), rtol=1e-3)
    assert_allclose(
        res.weights, SHAPES[shape](params[4], (y[:-1] - params[5]) / y[:-1].std()), atol=1e-4
    )
    first = mean(y[:-1], *res.params[:-1])[-1]
    assert res.apply(y[:-1]).forecast(1).iloc[0] == pytest.approx(first)  # the scale is carried


@pytest.mark.parametrize("seed", range(3))
def test_no_point_of_a_fine_grid_is_better(seed):
    y = simulate("logistic", 8, np.random.default_rng(seed).standard_t(4, 90))
    z, least = y[:-1], np.inf
    design = np.column_stack((np.ones(89), z))
    for gamma in np.geomspace(0.3, 300, 15):
        for centre in np.linspace(*np.quantile(z, [0.15, 0.85]), 40):
            both = np.hstack((design, design * special.expit(gamma * (z - centre))[:, None]))
            least = min(
                least, np.sum((y[1:] - both @ np.linalg.lstsq(both, y[1:], rcond=None)[0]) ** 2)
            )
    assert tsm.STARModel(y, 1).fit().ssr <= least * (1 + 1e-9)


@pytest.mark.parametrize("shape", SHAPES)
def test_units_do_not_matter(lynx, shape):
    res, other = (tsm.STARModel(y, 2, transition=shape).fit() for y in (lynx, 1e9 + 1e6 * lynx))
    assert other.params["gamma"] == pytest.approx(res.params["gamma"], rel=1e-5)
    assert other.bse["gamma"] == pytest.approx(res.bse["gamma"], rel=1e-4)
    assert_allclose((other.forecast(3) - 1e9) / 1e6, res.forecast(3), rtol=1e-6)


def test_a_step_is_called_a_tar():
    y = tsm.TarProcess([[0.6], [-0.3]], [0.2], sigma=0.5, intercept=[1, -1]).simulate(400, rng=0)
    res, tar = tsm.STARModel(y, 1).fit(), tsm.TARModel(y, 1).fit()
    assert f"a TAR fits as well: its SSR is {tar.ssr:.6g}" in notes(res)
    assert res.ssr <= 1.001 * tar.ssr
    assert_allclose(res.params[:4], tar.params.iloc[[0, 1, 3, 4]], atol=0.02)
    assert res.bse[:4].between(0.01, 0.2).all()


def test_a_threshold_that_trades_off_against_a_slope_is_noted(rng):
    """Moving a bell looks much like tilting the line under it."""
    shocks = 0.7 * rng.standard_normal(600)
    model = tsm.STARModel(simulate("exponential", 3, shocks), 1, transition="exponential")
    res = model.fit()
    far = res.params["threshold"] + 3 * res.bse["threshold"] * np.array([-1, 1])
    ratios = [2 * (res.llf - model.fit(fixed={"threshold": value}).llf) for value in far]
    assert f"A threshold of {far[np.argmin(ratios)]:.4g}" in notes(res)
    assert min(ratios) < 3.84
    assert "nearly as well" not in notes(tsm.STARModel(simulate("logistic", 6, shocks), 1).fit())


def test_fixed_values_and_starts(lynx):
    model = tsm.STARModel(lynx, (2, 1), delay=2)
    free = model.fit()
    for label in ("gamma", "threshold", "regime1.intercept", "regime2.ar.L1"):
        held = model.fit(fixed={label: free.params[label]})
        assert_allclose(held.params, free.params, rtol=1e-4)
    assert model.fit(fixed={"gamma": 2}).ssr > free.ssr
    assert model.fit(start_params=free.params).ssr == pytest.approx(free.ssr)
    assert model.loglike(free.params) == pytest.approx(free.llf)
    with pytest.warns(tsm.ConvergenceWarning):
        model.fit(maxiter=1)


def test_an_outside_variable_with_terms(rng):
    data = pd.DataFrame(rng.standard_normal((300, 3)), range(1700, 2000), ["z", "x", "e"])
    weight = special.expit(3 * data["z"].shift(1).fillna(0))
    data["y"] = (1 - weight) * data["x"] + weight * (3 - data["x"]) + 0.2 * data["e"]
    data.loc[1850, "y"] += 5
    options = {
        "delay": [0, 1, 2],
        "threshold_variable": "z",
        "terms": [terms.Pulse(1850, name="p")],
    }
    res = tsm.STARModel(data["y"], 0, exog=data[["x", "z"]], **options).fit()
    assert_allclose(
        tsm.STARModel.from_formula("y ~ x", data, 0, **options).fit().params, res.params
    )
    assert res.delay == 1
    assert_allclose(res.params[["regime1.x", "regime2.x", "gamma"]], [1, -1, 3], rtol=0.12)
    assert res.effects.loc[1850, "p"] == pytest.approx(5, abs=0.6)
    assert res.bse.isna().sum() == 1
    assert len(res.forecast(1, exog={"x": [0.0]})) == 1


def test_a_subclass_is_obeyed(lynx):
    class Gentle(tsm.STARModel):
        bounds = {"gamma": (0, 2), "regime1.ar.L1": (None, 1.0)}

    class Heavy(tsm.STARModel):
        def loglikeobs(self, params):
            errors = (self.endog - self.one_step(params)[0])[2:]
            return stats.t.logpdf(errors, 4, scale=np.sqrt(params[-1]))

    gentle = Gentle(lynx, 2, delay=2).fit()
    assert gentle.params["gamma"] <= 2
    assert gentle.params["regime1.ar.L1"] <= 1
    heavy, plain = (kind(lynx, 2, delay=2).fit() for kind in (Heavy, tsm.STARModel))
    assert heavy.llf > heavy.fitted_model.loglike(plain.params) + 1


def test_what_cannot_be_fitted_is_refused(lynx):
    with pytest.raises(tsm.DataError, match="has 26.* 15 in regime 1 and 15 in regime 2"):
        tsm.STARModel(lynx[:30], 4).fit()
    with pytest.raises(tsm.DataError, match="constant"):
        tsm.STARModel(lynx, 1, exog={"z": np.ones(114)}, threshold_variable="z").fit()
    with pytest.raises(tsm.DataError, match="told apart.* 2 distinct"):
        tsm.STARModel(1.0 * (lynx > 3), 1).fit()
    with pytest.raises(tsm.SpecificationError, match="'logistic', 'exponential'"):
        tsm.STARModel(lynx, transition="probit")


def test_the_plot_shows_the_weights(lynx):
    res = tsm.STARModel(lynx, 2, delay=2).fit()
    ax = res.plot_transition(figsize=(5, 3)).axes[0]
    curve, points, mark = ax.lines
    assert_allclose(points.get_xydata().T, [lynx[:-2], res.weights])
    assert np.interp(mark.get_xdata()[0], *curve.get_xydata().T) == pytest.approx(0.5)
    assert ax.get_xlabel() == "lynx[t-2]"


@pytest.mark.parametrize("shape", SHAPES)
def test_the_contract(shape, lynx):
    assert tsm.testing.check_model(lambda y: tsm.STARModel(y, 1, transition=shape)) is None
    assert tsm.testing.check_model(lambda y: tsm.STARModel(y, 2, transition=shape), lynx) is None


def test_a_long_series_is_scouted_on_a_sample_and_fitted_on_all(rng):
    y = np.zeros(6000)
    for t, shock in enumerate(0.7 * rng.normal(size=5999)):
        y[t + 1] = 1 + 0.6 * y[t] - special.expit(4 * y[t]) * (2 + 0.9 * y[t]) + shock

    def errors(p):
        return (
            y[1:]
            - p[0]
            - p[1] * y[:-1]
            - special.expit(p[4] * (y[:-1] - p[5])) * (p[2] + p[3] * y[:-1])
        )

    best = optimize.least_squares(errors, [1, 0.6, -2, -0.9, 4, 0], xtol=1e-12, ftol=1e-12)
    assert tsm.STARModel(y, 1).fit().ssr == pytest.approx(2 * best.cost, rel=1e-8)


def test_a_descent_that_circles_beside_a_step_has_converged():
    res = tsm.STARModel(sample_values()[:24], 1, delay=2).fit()
    assert res.converged
    assert res.params["gamma"] > 100


def test_a_subclass_sets_its_own_variance(lynx):
    class Doubled(tsm.STARModel):
        def conditional_variance(self, params, lags, inputs):
            return 2 * params[-1]

    plain, own = (kind(lynx, 2, delay=2).fit() for kind in (tsm.STARModel, Doubled))
    assert own.llf == pytest.approx(plain.llf, abs=1e-4)
    assert own.params["sigma2"] == pytest.approx(plain.params["sigma2"] / 2, rel=1e-3)
    check_model(lambda y: Doubled(y, 2, delay=2), lynx)
