"""What the base works out for a user's model: its rows, its starts and its shocks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from support import LSTAR, ExpAR, Reverting, monthly

import tsmodels as tsm

BENT = tsm.TarProcess([[0.2], [0.95], [0.2]], thresholds=[-1.5, 1.5]).simulate(500, rng=1)


class Predicting(tsm.LikelihoodModel):
    param_names, start_params = ("c", "phi", "sigma2"), (0.2, 0.9, 0.01)
    bounds = {"sigma2": (1e-9, None)}

    def one_step(self, params):
        return params[0] + params[1] * np.append(np.nan, self.endog[:-1]), params[2]


class Scoring(Predicting):
    def loglikeobs(self, params):
        errors = self.endog - self.one_step(params)[0]
        return stats.norm.logpdf(errors[~np.isnan(errors)], scale=np.sqrt(params[2]))


@pytest.mark.parametrize("kind", [Predicting, Scoring])
def test_the_rows_follow_the_predictions_around_gaps(airline, kind):
    y = airline.astype(float).mask(np.isin(np.arange(144), [100, 110, 120, 130, 140]))
    res, logs = kind(y, transform="log").fit(), np.log(y)
    pairs = logs.to_frame("now").assign(before=logs.shift()).dropna()
    errors = pairs["now"] - np.polyval(
        np.polyfit(pairs["before"], pairs["now"], 1), pairs["before"]
    )
    assert res.resid.index.equals(pairs.index)
    expected = stats.norm.logpdf(errors, scale=errors.std(ddof=0)).sum() - pairs["now"].sum()
    assert res.llf == pytest.approx(expected, abs=1e-5)


def test_a_likelihood_without_predictions_uses_the_last_rows(airline):
    class Walk(tsm.LikelihoodModel):
        param_names, start_params, bounds = ("sd",), (0.1,), {"sd": (1e-6, None)}

        def loglikeobs(self, params):
            return stats.norm.logpdf(self.endog[12:] - self.endog[:-12], scale=params[0])

    res, changes = Walk(airline, transform="log").fit(), np.log(airline).diff(12).dropna()
    terms = stats.norm.logpdf(changes, scale=np.sqrt((changes**2).mean())) - np.log(airline[12:])
    assert (res.nobs, res.llf) == (132, pytest.approx(terms.sum()))


def test_a_nonlinear_model_loses_a_degree_of_freedom_for_each_lag():
    res = ExpAR(BENT, 2).fit()
    test = res.test_serial_correlation(10)
    assert test.df == 8
    assert test.pvalue == pytest.approx(stats.chi2.sf(test.statistic, 8))


@pytest.mark.parametrize("unit", [1e-4, 0.01, 100, 1e6])
def test_a_nonlinear_fit_does_not_depend_on_the_units(unit):
    base, res = ExpAR(BENT, 1).fit(), ExpAR(unit * BENT, 1).fit()
    assert res.llf == pytest.approx(base.llf - 499 * np.log(unit), abs=1e-6)
    assert_allclose(res.params / [1, 1, unit**-2, unit**2], base.params, rtol=1e-4)


def test_nor_does_a_fit_by_a_general_likelihood():
    class General(tsm.LikelihoodModel):
        param_names, start_params = ("phi", "pi", "gamma", "sd"), (0.5, 0.0, 1.0, 1.0)
        bounds = {"gamma": (0, None), "sd": (0, None)}

        def loglikeobs(self, params):
            before = self.endog[:-1]
            mean = (params[0] + params[1] * np.exp(-params[2] * before**2)) * before
            return -0.5 * ((self.endog[1:] - mean) / params[3]) ** 2 - np.log(params[3])

    assert General(1000 * BENT).fit().params["pi"] == pytest.approx(1.391, abs=1e-3)


class TwoSummits(tsm.LikelihoodModel):
    param_names, start_params = ("centre",), [(-4.0,), {"centre": 4.0}]

    def loglikeobs(self, params):
        return stats.cauchy.logpdf(self.endog, params[0], 0.3)


def test_several_starts_find_the_higher_summit_and_say_that_they_disagree(rng):
    y = np.append(rng.normal(-5, 0.1, 20), rng.normal(5, 0.1, 30))
    for res in (TwoSummits(y).fit(), TwoSummits(y).fit(start_params=[[-5], [5]])):
        assert res.params["centre"] == pytest.approx(5, abs=0.1)
        assert "disagree" in res.summary_notes()[0]
        assert res.apply(y, refit=True).params.equals(res.params)
    alone = TwoSummits(y).fit(start_params=[-5])
    assert (alone.params["centre"] < 0, alone.summary_notes()) == (True, [])


def test_starts_that_agree_get_no_note():
    assert Reverting(monthly()).fit().summary_notes() == []
    assert "disagree" in ExpAR(100 * BENT).fit().summary_notes()[0]
    assert LSTAR(BENT).fit().converged


class Skewed(tsm.ARModel):
    def shock_distribution(self, params):
        return stats.expon(-1)


def test_the_shock_distribution_shapes_intervals_simulation_and_the_qq_plot(huron):
    res = Skewed(huron, 1).fit()
    mean, sd = res.forecast(1).iloc[0], np.sqrt(res.params["sigma2"])
    expected = mean + sd * (-np.log([0.975, 0.025]) - 1)
    assert_allclose(res.get_forecast(1).conf_int().iloc[0], expected)
    assert_allclose(
        res.get_forecast(1, method="simulation").conf_int().iloc[0], expected, atol=1e-3
    )
    within = res.get_prediction()
    assert_allclose(within.median - within.predicted_mean, sd * (np.log(2) - 1))
    draws = (res.simulate(1, paths=5000, rng=0).iloc[0] - mean) / sd
    assert stats.kstest(draws, stats.expon(-1).cdf).pvalue > 0.01
    lowest = -np.log(1 - 0.5 / 97) - 1
    lines = (line for ax in res.plot_diagnostics().axes for line in ax.lines)
    assert any(np.isclose(line.get_xydata()[0, 0], lowest) for line in lines)


def test_the_default_distribution_follows_shock_df(huron):
    model = type("Heavy", (tsm.ARModel,), {"shock_df": lambda self, params: 5.0})(huron, 1)
    expected = stats.t(5, scale=np.sqrt(3 / 5))
    assert_allclose(model.shock_distribution(None).ppf([0.01, 0.7]), expected.ppf([0.01, 0.7]))


def test_a_heavy_distribution_leaves_a_log_forecast_without_a_mean(airline):
    def shocks(distribution):
        members = {"shock_distribution": lambda self, params: distribution}
        return type("Own", (tsm.ARModel,), members)(airline, 1, transform="log").fit()

    with pytest.warns(tsm.TSModelsWarning, match="no mean"):
        shocks(stats.t(5, scale=0.6**0.5)).forecast(1)
    res = shocks(stats.laplace(scale=0.5**0.5))
    ahead = res.get_forecast(1)  # by the Laplace's moment generating function
    assert_allclose(ahead.predicted_mean, ahead.median / (1 - res.params["sigma2"] / 2), rtol=1e-4)
    with pytest.raises(tsm.SpecificationError, match="shock_distribution must return"):
        shocks("laplace").forecast(1)


def test_a_constructor_may_convert_the_series_but_not_change_it():
    class Converting(tsm.ARModel):
        def __init__(self, endog, factor=1):
            super().__init__(factor * endog.astype(float), 1)

    y = monthly()
    moved = Converting(y[:150]).fit().append(y[150:])
    assert_allclose(moved.forecast(2), tsm.ARModel(y[:150], 1).fit().append(y[150:]).forecast(2))
    with pytest.raises(tsm.SpecificationError, match="changes the series"):
        Converting(endog=y[:150], factor=2).fit().append(y[150:])


def test_an_estimator_may_return_bare_parameters_and_paths_give_responses():
    class Smoother(tsm.LikelihoodModel):
        param_names = ("phi", "sigma2")

        def estimate(self, method, fixed, start, maxiter):
            return [0.5, 4.0]

        def one_step(self, params):
            return params[0] * np.append(np.nan, self.endog[:-1]), params[1]

        def simulate_paths(self, params, shocks, exog):
            paths, last = np.empty(shocks.shape), self.endog[-1]
            for step, row in enumerate(shocks):
                paths[step] = last = params[0] * last + np.sqrt(params[1]) * row
            return paths

    y = monthly().to_numpy()
    res = Smoother(y).fit()
    assert res.llf == pytest.approx(stats.norm.logpdf(y[1:], 0.5 * y[:-1], 2).sum())
    assert_allclose(res.impulse_responses(3, paths=50), 0.5 ** np.arange(4))


@pytest.mark.parametrize("kind", [tsm.ARModel, tsm.TARModel, tsm.BreakModel, tsm.TrendModel])
def test_the_mean_jacobian_of_a_long_series_is_an_array_and_can_be_overridden(kind, rng):
    class Doubled(kind):
        def mean_jacobian(self, params, free):
            return 2 * super().mean_jacobian(params, free)

    y, order = rng.normal(size=70_000), "linear" if kind is tsm.TrendModel else 1
    plain, doubled = kind(y, order).fit(), Doubled(y, order).fit()
    slopes = ~plain.params.index.str.endswith("sigma2")
    assert_allclose(doubled.bse[slopes], plain.bse[slopes] / 2)
