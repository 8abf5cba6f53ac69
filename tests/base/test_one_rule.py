"""A subclass of a built-in model is obeyed, or told which method can obey it."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, signal, stats
from support import ExpAR, each_model, monthly

import tsmodels as tsm
from tsmodels.base import _setup


def derived(base, **members):
    return type("Derived", (base,), members)


def like(model, **members):
    """A subclass of the model's class, on the same data with the same arguments."""
    setup = _setup.setup_of(model)
    return _setup.build(derived(type(model), **members), setup.recipe, setup.placement)


def own_llf(res):
    return res.fitted_model.loglikeobs(res.params.to_numpy()).sum()


def bound_notes(res):
    return [note for note in res.summary().notes if "bound" in note]


def t3(self, params):
    mean, variance = self.one_step(params)
    errors, scale = np.broadcast_arrays(self.endog - mean, np.sqrt(variance))
    return stats.t.logpdf(errors, 3, scale=scale)[~np.isnan(errors)]


def assert_at_a_summit(res):
    """No step of a tenth of a standard error along any axis gains."""
    params, model = res.params.to_numpy(), res.fitted_model
    for move in np.diag(0.1 * res.bse.fillna(0)):
        for point in (params + move, params - move):
            if (np.clip(point, *model.param_bounds) == point).all():
                assert not model.loglike(point) > res.llf + 1e-6


@each_model()
def test_a_bound_changes_the_estimate_and_gets_a_note(build):
    plain = build(monthly()).fit()
    label = plain.params.index[1]
    limit = plain.params[label] - 0.5 * plain.bse[label]
    res = like(plain.model, bounds={**plain.model.bounds, label: (None, limit)}).fit()
    assert res.params[label] <= limit
    assert res.llf == pytest.approx(own_llf(res))
    if res.params[label] == limit:  # a search may instead move to another summit
        assert label in bound_notes(res)[-1]
        assert res.llf >= plain.model.fit(fixed={label: limit}).llf - 1e-5


@each_model()
def test_an_own_likelihood_changes_the_estimate(build):
    plain = build(monthly()).fit()
    res = like(plain.model, loglikeobs=t3).fit()
    assert res.llf == pytest.approx(t3(res.fitted_model, res.params.to_numpy()).sum())
    assert res.llf > t3(plain.fitted_model, plain.params.to_numpy()).sum() + 1
    assert res.cov_type == "oim"
    assert_at_a_summit(res)


@each_model()
def test_own_predictions_change_the_estimate(build):
    plain = build(monthly()).fit()
    parent = type(plain.model)

    def one_step(self, params):
        mean, variance = parent.one_step(self, params)
        return mean + 0.5 * np.sin(np.arange(len(mean)) / 40), variance * 2

    res = like(plain.model, one_step=one_step).fit()
    assert res.llf == pytest.approx(own_llf(res))
    assert res.llf > res.fitted_model.loglike(plain.params) + 1
    assert_at_a_summit(res)


def test_a_bound_on_a_regression_has_the_closed_form(huron):
    y = huron.to_numpy()
    res = derived(tsm.ARModel, bounds={"ar.L1": (0, 0.5)})(huron, 1).fit()
    errors = y[1:] - 0.5 * y[:-1]
    assert_allclose(res.params, [errors.mean(), 0.5, errors.var()], rtol=1e-7)


@pytest.mark.parametrize(
    ("kind", "order", "method"), [(tsm.ARModel, 3, "ols"), (tsm.ARMAModel, (3, 0), "css")]
)
def test_several_bounds_give_bounded_least_squares(huron, kind, order, method):
    y = (huron - huron.mean()).to_numpy()
    bounds = {"ar.L1": (0, 0.7), "ar.L2": (-0.2, 1), "ar.L3": (-1, 0.05)}
    res = derived(kind, bounds=bounds)(y, order, trend="n").fit(method)
    lags = np.column_stack((y[2:-1], y[1:-2], y[:-3]))
    expected = optimize.lsq_linear(lags, y[3:], tuple(np.transpose(list(bounds.values()))), "bvls")
    assert_allclose(res.params[:3], expected.x, atol=1e-5)


@pytest.mark.parametrize(
    ("kind", "order", "method", "able"),
    [
        (tsm.ARModel, 1, "burg", "'ols' or 'mle'"),
        (tsm.ARModel, 1, "yule_walker", "'ols' or 'mle'"),
        (tsm.ARMAModel, (1, 0), "moments", "'mle'"),
        (tsm.ARMAModel, (1, 0), "hannan_rissanen", "'mle'"),
    ],
)
@pytest.mark.parametrize("members", [{"bounds": {"ar.L1": (0, 0.5)}}, {"loglikeobs": t3}])
def test_a_method_that_cannot_obey_says_which_can(huron, kind, order, method, able, members):
    with pytest.raises(tsm.SpecificationError, match=f"cannot honour.*method={able}"):
        derived(kind, **members)(huron, order).fit(method)


def test_a_bound_that_does_not_bind_changes_nothing(huron):
    res = derived(tsm.ARModel, bounds={"ar.L1": (0, 1)})(huron, 1).fit("burg")
    assert res.params.equals(tsm.ARModel(huron, 1).fit("burg").params)
    assert not bound_notes(res)


def test_arima_maximises_a_subclass_likelihood():
    y = tsm.datasets.load("dem_gbp").to_numpy()[:400]
    res = derived(tsm.ARMAModel, loglikeobs=t3)(y, (0, 0)).fit()
    _, centre, scale = stats.t.fit(y, fdf=3)
    assert_allclose(res.params, [centre, scale**2], atol=1e-4)
    # The information of a t about its centre is (df + 1) / (df + 3) / scale^2.
    assert res.bse["const"] == pytest.approx(scale * np.sqrt(1.5 / 400), rel=0.05)
    exact = derived(tsm.ARModel, loglikeobs=t3)(y, 1).fit("mle")
    assert exact.llf == pytest.approx(derived(tsm.ARMAModel, loglikeobs=t3)(y, (1, 0)).fit().llf)


def test_a_threshold_model_obeys_its_conditional_mean(lynx):
    class Bent(tsm.TARModel):
        def conditional_mean(self, params, lags, *exog):
            return super().conditional_mean(params, lags, *exog) + 0.5 * np.sin(lags[:, 0])

    res, y = Bent(lynx, 2, delay=2).fit(), lynx.to_numpy()
    low = y[:-2] <= res.thresholds[0]
    design = np.column_stack((np.ones(112), y[1:-1], y[:-2]))
    expected = np.linalg.lstsq(design[low], (y[2:] - 0.5 * np.sin(y[1:-1]))[low], None)[0]
    assert_allclose(res.params[:3], expected, atol=1e-4)


def test_an_own_estimator_cannot_keep_its_parents_likelihood(huron):
    class Shrunk(tsm.ARMAModel):
        def estimate(self, method, fixed, start, maxiter):
            found = super().estimate(method, fixed, start, maxiter)
            return replace(found, params=found.params * [1, 0.5, 1])

    res = Shrunk(huron, (1, 0)).fit()
    assert res.llf == pytest.approx(tsm.ARMAModel(huron, (1, 0)).loglike(res.params))


def test_a_backtest_obeys_own_forecasts(huron):
    class Gloomy(tsm.ARMAModel):
        def forecast_moments(self, params, steps, exog):
            mean, variance = super().forecast_moments(params, steps, exog)
            return mean - 1, variance

    own, plain = (tsm.backtest(kind(huron, (1, 0)), 1960, 2) for kind in (Gloomy, tsm.ARMAModel))
    assert_allclose(own.forecasts, plain.forecasts - 1)


def test_conditional_least_squares_notes_the_stationarity_bound():
    y = signal.lfilter([1, 0.5], [1, -1.03], np.random.default_rng(1).standard_normal(200))
    assert "stationary" in bound_notes(tsm.ARMAModel(y, (1, 1), trend="n").fit("css"))[0]
    assert not bound_notes(tsm.ARMAModel(monthly(), (1, 1)).fit("css"))


def test_a_nonlinear_fit_on_a_bound_gets_a_note():
    y = tsm.TarProcess([[0.2], [0.95], [0.2]], thresholds=[-1.5, 1.5]).simulate(500, rng=1)
    assert (
        "pi" in bound_notes(derived(ExpAR, bounds={"pi": (0, 0.5), "gamma": (0, None)})(y).fit())[0]
    )


def test_standard_errors_beside_a_bound_are_those_given_it(rng):
    class Convex(tsm.LikelihoodModel):
        """The likelihood is convex in `edge`, so the whole Hessian is of no use."""

        param_names, start_params, bounds = ("mu", "edge"), (0.0, 0.5), {"edge": (0, 1)}

        def loglikeobs(self, params):
            return stats.norm.logpdf(self.endog, params[0]) + params[1] ** 2

    res = Convex(rng.standard_normal(100)).fit()
    assert res.params["edge"] == 1
    assert_allclose(res.bse, [0.1, np.nan], rtol=1e-5)


@pytest.mark.parametrize("kind", [tsm.ARMAResults, tsm.TARResults, tsm.TrendResults])
def test_the_results_of_another_family_are_refused(lynx, kind):
    with pytest.raises(tsm.SpecificationError, match=f"{kind.__name__} .*Derived"):
        derived(ExpAR, results_class=kind)(lynx - 3).fit()
