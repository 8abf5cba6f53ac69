"""Users' models, written against public names only."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats
from support import LSTAR, ExpAR, Reverting, monthly, regressors

import tsmodels as tsm


def iterate(step, size, rng):
    y = [0.0]
    for shock in rng.standard_normal(size):
        y.append(step(y[-1], shock))
    return np.array(y)


@pytest.mark.parametrize(
    ("kind", "step", "truth"),
    [
        (ExpAR, lambda y, e: (0.3 + 0.9 * np.exp(-(y**2))) * y + 0.5 * e, [0.3, 0.9, 1, 0.25]),
        (
            LSTAR,
            lambda y, e: (0.8 - 1.4 * special.expit(3 * (y - 0.5))) * y + e,
            [0.8, -0.6, 3, 0.5, 1],
        ),
    ],
)
def test_a_few_lines_give_everything(kind, step, truth, rng):
    res = kind(iterate(step, 3000, rng), order=1).fit()
    assert res.converged
    assert ((res.params - truth).abs() < 3.5 * res.bse).all()
    assert res.diagnostics()["pvalue"].min() > 0.005
    assert kind.__name__ in str(res.summary())
    assert res.forecast(3).iloc[0] == pytest.approx(
        res.model.conditional_mean(res.params.to_numpy()[:-1], res.model.endog[-1:, None])[0]
    )
    assert abs(res.impulse_responses(30).iloc[-1]) < 0.01
    with pytest.raises(tsm.SpecificationError, match="lag_polynomials"):
        res.plot_roots()


def test_a_sharp_transition_converges_where_gauss_newton_crawls():
    class Sharp(tsm.NonlinearARModel):
        param_names = ("a0", "a1", "a2", "b0", "b1", "b2", "speed", "centre")
        bounds = {"speed": (1, 50)}

        def conditional_mean(self, params, lags):
            low, high = params[0] + lags @ params[1:3], params[3] + lags @ params[4:6]
            return low + (high - low) * special.expit(params[6] * (lags[:, 1] - params[7]))

    y = np.log10(tsm.datasets.load("lynx").to_numpy()[:79])
    tar = tsm.TARModel(y, 2, delay=2).fit()
    start = (*tar.params.iloc[[0, 1, 2, 4, 5, 6]], 10, *tar.thresholds)
    res, design = (
        Sharp(y, order=2).fit(start_params=start),
        np.column_stack((np.ones(77), y[1:-1], y[:-2])),
    )

    def ssr(centre):  # given the transition, the rest is linear
        weight = special.expit(50 * (y[:-2, None] - centre))
        return np.linalg.lstsq(np.hstack((design, weight * design)), y[2:], None)[1][0]

    assert res.converged
    assert (res.resid**2).sum() == pytest.approx(min(map(ssr, np.linspace(2.6, 2.7, 500))))


def test_a_linear_subclass_equals_the_built_in_model():
    y, x = monthly(), regressors()
    ours, linear = Reverting(y, 1, exog=x).fit(), tsm.ARModel(y, 1, exog=x).fit()
    assert ours.llf == pytest.approx(linear.llf)
    assert ours.bse["phi"] == pytest.approx(linear.bse["ar.L1"], rel=1e-4)
    assert_allclose(ours.forecast(6, exog=x), linear.forecast(6, exog=x), rtol=1e-6)
    assert_allclose(ours.impulse_responses(6), linear.impulse_responses(6), rtol=1e-5)


def test_a_conditional_variance(rng):
    class Arch(tsm.NonlinearARModel):
        param_names, start_params = ("phi", "omega", "alpha"), (0, 1, 0.1)
        bounds = {"omega": (1e-6, None), "alpha": (0, None)}

        def conditional_mean(self, params, lags):
            return params[0] * lags[:, 0]

        def conditional_variance(self, params, lags):
            return params[1] + params[2] * lags[:, 0] ** 2

    res = Arch(iterate(lambda y, e: 0.4 * y + np.sqrt(0.5 + 0.3 * y**2) * e, 3000, rng)).fit()
    assert ((res.params - [0.4, 0.5, 0.3]).abs() < 3.5 * res.bse).all()


class Normal(tsm.LikelihoodModel):
    param_names, start_params = ("mu", "sigma2"), (0.0, 1.0)
    bounds = {"sigma2": (0, None)}

    def loglikeobs(self, params):
        return stats.norm.logpdf(self.endog, params[0], np.sqrt(params[1]))


def test_a_likelihood_alone_gives_a_summary(huron):
    res, variance = Normal(huron).fit(), huron.var(ddof=0)
    assert_allclose(res.params, [huron.mean(), variance], rtol=1e-6)
    assert_allclose(res.bse, np.sqrt([variance / 98, 2 * variance**2 / 98]), rtol=1e-4)
    assert "mu" in str(res.summary())


@pytest.mark.parametrize(
    ("use", "hook"),
    [
        (lambda res: res.resid, "one_step"),
        (lambda res: res.diagnostics(), "one_step"),
        (lambda res: res.forecast(2), "forecast_moments"),
        (lambda res: res.simulate(2), "simulate_paths"),
    ],
)
def test_a_missing_hook_is_named(huron, use, hook):
    with pytest.raises(tsm.SpecificationError, match=hook):
        use(Normal(huron).fit())


@pytest.mark.parametrize(
    ("base", "members", "message"),
    [
        (ExpAR, {"conditional_mean": lambda self, params, lags: lags}, "shape"),
        (ExpAR, {"conditional_mean": lambda self, params, lags: None}, "NoneType"),
        (ExpAR, {"conditional_mean": lambda self, params, lags: lags[:, 3]}, "raise order"),
        (
            ExpAR,
            {"conditional_mean": lambda self, lags: lags},
            r"conditional_mean\(self, params, lags\)",
        ),
        (ExpAR, {"start_params": (1.0,)}, "start_params"),
        (ExpAR, {"param_names": "phi"}, "sequence of strings"),
        (ExpAR, {"bounds": {"typo": (0, 1)}}, "typo"),
        (tsm.NonlinearARModel, {"param_names": ("a",), "start_params": (0,)}, "conditional_mean"),
        (tsm.LikelihoodModel, {}, "param_names"),
        (tsm.LikelihoodModel, {"param_names": ("a",), "start_params": (0,)}, "loglikeobs"),
        (Normal, {"loglikeobs": lambda self, params: 1.0}, "not their sum"),
        (tsm.Model, {}, r"fit\(self\)"),
    ],
)
def test_a_faulty_subclass_is_told_what_to_write(lynx, base, members, message):
    with pytest.raises(tsm.SpecificationError, match=message):
        type("Faulty", (base,), members)(lynx).fit()


def test_a_model_needs_only_fit(tmp_path):
    class Mean(tsm.Model):
        def fit(self):
            return tsm.Results(self, {"mean": self.endog.mean()})

        def forecast_moments(self, params, steps, exog):
            return params[0], self.endog.var()

    y = monthly()
    found = tsm.backtest(Mean(y), y.index[100], refit=True)
    assert_allclose(found.forecasts[1], y.expanding().mean()[99:-1])
    Mean(y).fit().save(tmp_path / "mean.json")
    res = tsm.load(tmp_path / "mean.json", model_class=Mean)
    assert res.forecast(1).iloc[0] == pytest.approx(y.mean())
    assert "mean" in str(res.summary())


def test_a_subclass_of_a_built_in_model_keeps_its_class():
    class ShrunkResults(tsm.ARMAResults):
        pass

    class Shrunk(tsm.ARModel):
        results_class = ShrunkResults

        def __init__(self, endog, weight):
            super().__init__(endog, 1)
            self.weight = weight

        def estimate(self, method, fixed, start, maxiter):
            free = super().estimate(method, fixed, start, maxiter).params
            return super().estimate(
                method, np.array([np.nan, self.weight * free[1], np.nan]), None, None
            )

    y = monthly()
    res = Shrunk(y[:150], 0.5).fit()
    assert res.params["ar.L1"] == pytest.approx(tsm.ARModel(y[:150], 1).fit().params["ar.L1"] / 2)
    for other in (res.append(y[150:]), res.apply(y), res.apply(y, refit=True)):
        assert (type(other), type(other.model), other.model.weight) == (ShrunkResults, Shrunk, 0.5)
    first = tsm.backtest(Shrunk(y, 0.5), y.index[150]).forecasts.iloc[0, 0]
    assert first == pytest.approx(res.forecast(1).iloc[0])
    assert isinstance(res.params, pd.Series)


def test_an_own_estimator_reports_through_estimate(huron):
    class Median(Normal):
        def estimate(self, method, fixed, start, maxiter):
            params = np.array([np.median(self.endog), self.endog.var()])
            return tsm.Estimate(params, notes=("Centred on the median.",))

    res = Median(huron).fit()
    assert res.llf == pytest.approx(
        stats.norm.logpdf(huron, huron.median(), huron.std(ddof=0)).sum()
    )
    assert "Centred on the median." in res.summary().notes
