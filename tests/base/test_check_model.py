"""The checker passes sound models, and names the hook of each unsound one."""

import numpy as np
import pytest
from scipy import stats
from support import LSTAR, ExpAR, each_model, monthly, regressors

import tsmodels as tsm
from tsmodels.testing import check_model


@each_model()
def test_a_model_keeps_the_contract(build):
    check_model(build)
    check_model(lambda y: build(y, transform="log"), monthly())


@each_model(exog=True)
def test_with_gaps_and_regressors_too(build):
    y = monthly().mask(np.isin(np.arange(160), [40, 41, 100]))
    check_model(lambda y: build(y, exog=regressors()), y)


class Sound(tsm.LikelihoodModel):
    param_names, start_params = ("c", "phi", "sigma2"), (1.0, 0.5, 0.1)
    bounds = {"sigma2": (1e-9, None)}

    def one_step(self, params):
        return params[0] + params[1] * np.append(np.nan, self.endog[:-1]), params[2]

    def forecast_moments(self, params, steps, exog):
        powers = params[1] ** np.arange(steps)
        mean = params[0] * powers.cumsum() + params[1] * powers * self.endog[-1]
        return mean, params[2] * np.cumsum(powers**2)

    def simulate_paths(self, params, shocks, exog):
        paths, last = np.empty(shocks.shape), self.endog[-1]
        for step, shock in enumerate(shocks):
            paths[step] = last = params[0] + params[1] * last + np.sqrt(params[2]) * shock
        return paths


def errors(self, params):
    return self.endog[1:] - params[0] - params[1] * self.endog[:-1]


class Robust(tsm.LikelihoodModel):
    param_names, start_params, bounds = Sound.param_names, Sound.start_params, Sound.bounds

    def loglikeobs(self, params):
        return stats.t.logpdf(errors(self, params), 4, scale=np.sqrt(params[2]))


class Mean(tsm.Model):
    def fit(self):
        return tsm.Results(self, {"mean": self.endog.mean()})

    def forecast_moments(self, params, steps, exog):
        return params[0], 1.0


@pytest.mark.parametrize("kind", [Sound, Robust, Mean, ExpAR, LSTAR])
def test_a_users_model_passes_with_whichever_hooks_it_has(kind):
    assert check_model(kind) is None
    assert check_model(kind, (monthly() - 30).to_numpy()) is None


def scaling_shocks(self, params, shocks, exog):
    paths = Sound.simulate_paths(self, params, shocks, exog)
    shocks *= 2
    return paths


def writing_params(self, params):
    found = Sound.one_step(self, params)
    params[0] += 1e-3
    return found


def writing_endog(self, params):
    self.endog[0] = 0
    return Sound.one_step(self, params)


def writing_the_series(self, endog):
    endog.iloc[0] = 3.0
    Sound.__init__(self, endog)


def with_mean(change):
    return lambda self, params: (change(self, Sound.one_step(self, params)[0]), params[2])


def with_forecasts(mean=1, variance=1):
    def forecast_moments(self, params, steps, exog):
        found = Sound.forecast_moments(self, params, steps, exog)
        return found[0] * mean, found[1] * variance

    return forecast_moments


FAULTS = [
    (Sound, "one_step", with_mean(lambda self, m: 0.9 * m + 0.1 * self.endog), "sees the future"),
    (Sound, "one_step", with_mean(lambda self, m: m + 0.1 * np.roll(self.endog, -1)), "future"),
    (Sound, "one_step", with_mean(lambda self, m: m + self.endog.mean()), "sees the future"),
    (Sound, "one_step", lambda self, p: (Sound.one_step(self, p)[0], p[2] * self.endog), "future"),
    (Sound, "one_step", writing_params, "changes its input"),
    (Sound, "one_step", writing_endog, "changes its input"),
    (Sound, "__init__", writing_the_series, "changes its input"),
    (Sound, "simulate_paths", scaling_shocks, "changes its input"),
    (Sound, "simulate_paths", lambda s, p, e, x: Sound.simulate_paths(s, p, 2 * e, x), "disagree"),
    (Sound, "simulate_paths", lambda s, p, e, x: np.random.default_rng().random(e.shape), "random"),
    (Sound, "forecast_moments", with_forecasts(mean=1.02), "disagree"),
    (Sound, "forecast_moments", with_forecasts(variance=1.5), "disagree"),
    (Sound, "forecast_moments", lambda self, params, steps, exog: 1 / 0, "ZeroDivisionError"),
    (Sound, "shock_distribution", lambda self, params: stats.t(5), "variance 1"),
    (Sound, "shock_distribution", lambda self, params: stats.expon(), "mean 0"),
    (
        Sound,
        "loglikeobs",
        lambda s, p: stats.norm.logpdf(errors(s, p), 0.2, p[2] ** 0.5),
        "disagree",
    ),
    (Sound, "loglikeobs", lambda s, p: stats.norm.logpdf(errors(s, p), 0, p[2]), "disagree"),
    (Sound, "hessian", lambda self, params, free: -np.eye(3), "numerical derivatives"),
    (Robust, "loglikeobs", lambda self, p: Robust.loglikeobs(self, p)[::-1], "sees the future"),
    (ExpAR, "conditional_mean", lambda s, p, lags: p[0] * np.roll(lags[:, 0], -1), "future"),
    (ExpAR, "conditional_mean", lambda s, p, lags: lags.__imul__(p[0])[:, 0], "changes its input"),
]


@pytest.mark.parametrize(("base", "hook", "version", "message"), FAULTS)
def test_a_fault_is_named(base, hook, version, message):
    with pytest.raises(AssertionError, match=message) as caught:
        check_model(type("Faulty", (base,), {hook: version}))
    assert hook in str(caught.value)


def test_a_changed_parent_hook_must_be_followed_by_the_forecasts():
    class Shifted(tsm.ARMAModel):
        def one_step(self, params):
            mean, variance = super().one_step(params)
            return mean + 0.1, variance

    with pytest.raises(AssertionError, match="forecast_moments and one_step disagree"):
        check_model(lambda y: Shifted(y, (1, 0)))


def test_a_mixture_that_sees_the_future_is_named():
    class Peeking(tsm.MarkovARModel):
        def one_step_mixture(self, params):
            weights, means, variances = super().one_step_mixture(params)
            return weights, 0 * means + self.endog[:, None], variances

    with pytest.raises(AssertionError, match="one_step_mixture disagree"):
        check_model(lambda y: Peeking(y, 1))


def test_a_persistent_variance_passes_but_a_leak_into_it_does_not():
    class Peeking(tsm.EGARCHModel):
        def one_step(self, params):
            mean, variance = super().one_step(params)
            return mean, 0.9 * variance + 0.1 * self.endog**2

    returns = tsm.datasets.load("dem_gbp")
    check_model(tsm.EGARCHModel, returns[1125:1375])
    with pytest.raises(AssertionError, match="one_step sees the future"):
        check_model(Peeking, returns[:250])
