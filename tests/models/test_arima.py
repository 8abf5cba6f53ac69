import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, signal, special
from statsmodels.tsa.arima.model import ARIMA
from support import peer

import tsmodels as tsm

AIRLINE = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}


@pytest.mark.parametrize(
    ("ours", "theirs"), [("oim", "approx"), ("opg", "opg"), ("robust", "robust_approx")]
)
def test_covariances_against_statsmodels(huron, ours, theirs):
    res = tsm.ARMAModel(huron, (1, 1)).fit(cov_type=ours)
    with peer():
        other = ARIMA(huron.to_numpy(), order=(1, 0, 1)).smooth(
            res.params.to_numpy(), cov_type=theirs
        )
    assert res.llf == pytest.approx(other.llf)
    assert_allclose(res.bse, other.bse, rtol=2e-3)


def test_asymptotic_errors_are_those_of_the_process(huron):
    res = tsm.ARMAModel(huron, (1, 1)).fit(cov_type="asymptotic")
    assert_allclose(res.cov_params().iloc[1:3, 1:3], res.process.asymptotic_cov(98))


@pytest.mark.kernel
def test_css_minimises_the_conditional_errors(huron):
    def errors(x):
        w = huron.to_numpy() - x[0]
        return signal.lfilter([1], [1, x[2]], w[1:] - x[1] * w[:-1])

    expected = optimize.least_squares(errors, [579, 0.5, 0], xtol=1e-14, ftol=1e-14).x
    res = tsm.ARMAModel(huron, (1, 1)).fit("css")
    assert_allclose(res.params, [*expected, np.mean(errors(expected) ** 2)], rtol=1e-4)


def test_moments_match_the_sample(huron):
    res = tsm.ARMAModel(huron, (1, 1)).fit("moments")
    assert_allclose(res.process.acovf(2), tsm.stats.acovf(huron, 2))
    with pytest.raises(tsm.EstimationError, match="0.5"):
        tsm.ARMAModel(huron, (0, 1)).fit("moments")


@pytest.mark.parametrize("method", tsm.ARIMAModel.methods)
def test_every_method_is_consistent(method):
    y = tsm.ArmaProcess([0.6], [0.4], 2.0, 2.0).simulate(20_000, rng=3)
    assert_allclose(tsm.ARMAModel(y, (1, 1)).fit(method).params, [5, 0.6, 0.4, 2], rtol=0.06)


def test_fixed_parameters(huron):
    held = tsm.ARMAModel(huron, (2, 1)).fit(fixed={"ar.L2": 0})
    plain = tsm.ARMAModel(huron, (1, 1)).fit()
    assert_allclose(held.params.drop("ar.L2"), plain.params, rtol=1e-4)
    assert held.aic == pytest.approx(plain.aic)
    assert np.isnan(held.bse["ar.L2"])
    variance = plain.model.fit(fixed={"sigma2": plain.params["sigma2"]})
    assert variance.llf == pytest.approx(plain.llf)
    with pytest.raises(tsm.EstimationError, match="not stationary"):
        plain.model.fit(fixed={"ar.L1": 1.2})


def test_drift(airline):
    walk = tsm.ARIMAModel(airline, (0, 1, 0), trend="drift").fit()
    assert walk.params["drift"] == pytest.approx(airline.diff().mean())
    seasonal = tsm.ARIMAModel(airline, seasonal_order=(0, 1, 0, 12), trend="t").fit()
    assert seasonal.params["drift"] == pytest.approx(airline.diff(12).mean() / 12)
    twice = tsm.ARIMAModel(airline, (0, 2, 0), trend="drift").fit()
    assert twice.params["drift"] == pytest.approx(airline.diff().diff().mean() / 2)
    with pytest.raises(tsm.SpecificationError, match="drift"):
        tsm.ARIMAModel(airline, (0, 1, 0), trend="c")


def test_log_transform(airline):
    res, logs = (
        tsm.ARIMAModel(y, transform=t, **AIRLINE).fit()
        for y, t in ((airline, "log"), (np.log(airline), None))
    )
    assert res.llf == pytest.approx(logs.llf - np.log(airline[13:]).sum())
    assert res.resid.index[0] == airline.index[13]
    assert_allclose(res.fittedvalues, np.exp(logs.fittedvalues))
    ahead, inner = res.get_forecast(12), logs.get_forecast(12)
    assert_allclose(ahead.median, np.exp(inner.predicted_mean))
    assert_allclose(ahead.predicted_mean, np.exp(inner.predicted_mean + inner.se_mean**2 / 2))
    assert_allclose(ahead.conf_int(), np.exp(inner.conf_int()))


def test_box_cox(airline):
    def fit(power):
        return tsm.ARIMAModel(airline, transform=power, **AIRLINE).fit()

    res = fit("boxcox")
    assert res.df_model == 4
    assert res.llf >= max(fit(power).llf for power in np.linspace(0, 2, 21)) - 1e-6
    root = fit(0.5).get_forecast(6)
    inner = tsm.ARIMAModel(special.boxcox(airline, 0.5), **AIRLINE).fit().get_forecast(6)
    assert_allclose(root.predicted_mean, root.median + inner.se_mean**2 / 4)
    with pytest.warns(tsm.TSModelsWarning, match="no mean"):
        assert_allclose(fit(-0.3).forecast(3), fit(-0.3).get_forecast(3).median)


@pytest.mark.parametrize("method", ["simulation", "bootstrap"])
def test_simulated_forecasts_approach_the_exact_ones(airline, method):
    res = tsm.ARIMAModel(airline, transform="log", **AIRLINE).fit()
    found, exact = (res.get_forecast(12, method=m).summary_frame() for m in (method, "analytic"))
    assert_allclose(found, exact, rtol=0.04)


def test_parameter_uncertainty_has_the_textbook_form_for_a_mean(huron):
    ahead = tsm.ARMAModel(huron).fit().get_forecast(1, parameter_uncertainty=True)
    assert ahead.se_mean.iloc[0] == pytest.approx(huron.std() * np.sqrt(1 + 1 / 98), rel=1e-3)


def test_impulse_responses_and_wald(huron):
    res = tsm.ARIMAModel(huron, (0, 1, 1)).fit()
    assert_allclose(res.impulse_responses(3), [1, *[1 + res.params["ma.L1"]] * 3])
    assert_allclose(res.impulse_responses(3, cumulative=True), res.impulse_responses(3).cumsum())
    assert res.wald_test("ma.L1 = 0").pvalue == pytest.approx(res.pvalues["ma.L1"])
    with pytest.raises(tsm.SpecificationError, match="ma.L1"):
        res.wald_test("ar.L1 = 0")


@pytest.mark.parametrize(
    ("order", "prepare", "note"),
    [
        ((2, 0, 2), lambda e: e, "cancel|unit circle"),
        ((0, 1, 1), lambda e: e, "over-differenced"),
        ((1, 0, 0), lambda e: e.cumsum().cumsum(), "unit circle"),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_awkward_fits_get_a_note(order, prepare, note, seed):
    res = tsm.ARIMAModel(prepare(np.random.default_rng(seed).standard_normal(400)), order).fit()
    assert np.isfinite(res.get_forecast(20).summary_frame()).all(axis=None)
    assert pd.Series(res.summary().notes).str.contains(note).any()


def test_no_convergence(huron):
    with pytest.warns(tsm.ConvergenceWarning) as caught:
        res = tsm.ARMAModel(huron, (2, 2)).fit(maxiter=1)
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert not res.converged
    assert "did not converge" in str(res.summary())


@pytest.mark.parametrize("period", [52, 365])
def test_a_long_season_stays_small(period):
    ma = np.r_[np.zeros(period - 1), -0.6]
    changes = tsm.ArmaProcess([0.5], ma).simulate(8 * period, rng=0).to_numpy()
    y = changes.reshape(8, period).cumsum(axis=0).ravel()
    res = tsm.ARIMAModel(y, (1, 0, 0), seasonal_order=(0, 1, 1, period)).fit()
    assert ((res.params - [0.5, -0.6, 1]).abs() < 4 * res.bse).all()
    assert len(res.forecast(period)) == period
    assert "Roots" in str(res.summary())
    assert len(pickle.dumps(res)) < 4 * y.nbytes + 5000


def test_a_long_series_with_gaps(rng):
    y = tsm.ArmaProcess([0.6, -0.2], [0.4], intercept=3).simulate(30_000, rng=2)
    y[rng.random(len(y)) < 0.05] = np.nan
    res = tsm.ARMAModel(y, (2, 1)).fit()
    assert ((res.params - [5, 0.6, -0.2, 0.4, 1]).abs() < 4 * res.bse).all()


def test_coefficients_and_roots_by_part():
    held = {"ar.L1": 0.5, "ma.L1": 0.25, "ar.S.L4": -0.4096, "ma.S.L4": 0.0016}
    y = tsm.datasets.load("lynx")
    res = tsm.ARIMAModel(y, (1, 0, 1), seasonal_order=(1, 0, 1, 4)).fit(fixed=held)
    parts = (res.arparams, res.maparams, res.seasonalarparams, res.seasonalmaparams)
    assert [part.to_dict() for part in parts] == [dict([pair]) for pair in held.items()]
    for source in (res, res.process):
        assert_allclose(np.abs(source.arroots), [1.25] * 4 + [2])
        assert_allclose(np.abs(source.maroots), [4] + [5] * 4)
    assert res.process.is_invertible


@pytest.mark.parametrize("lags", [[1, 2, 4], (4, 2, 1), [1, 1, 0, 1], np.array([1, 1, 0, 1, 0])])
def test_a_list_of_lags_as_in_r(lynx, lags):
    res = tsm.ARMAModel(lynx, (lags, 0)).fit()
    expected = {"const": 2.90279, "ar.L1": 1.23275, "ar.L2": -0.57997, "ar.L4": -0.13172}
    assert res.params.iloc[:-1].to_dict() == pytest.approx(expected, abs=1e-4)
    assert res.llf == pytest.approx(9.231443, abs=1e-6)
    assert (res.model.describe(), res.df_model) == ("ARMA([1, 2, 4],0)", 5)


@pytest.mark.parametrize("options", [{}, {"method": "css"}, {"cov_type": "asymptotic"}])
def test_skipped_lags_are_held_at_zero(airline, options, tmp_path):
    y = np.log(airline)
    res = tsm.ARIMAModel(y, (0, 1, [1, 3]), seasonal_order=([2], 1, 0, 12)).fit(**options)
    held = tsm.ARIMAModel(y, (0, 1, 3), seasonal_order=(2, 1, 0, 12))
    held = held.fit(fixed={"ma.L2": 0, "ar.S.L12": 0}, **options)
    assert res.params.index.tolist() == ["ma.L1", "ma.L3", "ar.S.L24", "sigma2"]
    assert_allclose(res.bse, held.bse.dropna())
    res.save(tmp_path / "fit.json")
    assert_allclose(tsm.load(tmp_path / "fit.json").forecast(14), held.forecast(14))


def test_a_lone_moving_average_lag_is_invertible(huron):
    y = huron.diff(3).dropna()
    res = tsm.ARMAModel(y, (0, [3])).fit(start_params={"ma.L3": -3.0})
    assert_allclose(
        res.params, tsm.ARIMAModel(y, seasonal_order=(0, 0, 1, 3)).fit().params, rtol=1e-3
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("order", "size"), [((2, 0), 50), ((2, 1), 300)])
def test_css_is_little_moved_by_a_missing_starting_value(order, size, seed):
    y = tsm.ArmaProcess([0.5, -0.3], [0.4]).simulate(size, rng=seed)
    whole, res = (tsm.ARMAModel(v, order).fit("css") for v in (y, y.mask(y.index == 1)))
    assert (abs(res.params - whole.params) < 1.5 * whole.bse).all()
    assert_allclose(res.bse, whole.bse, rtol=0.4)


@pytest.mark.parametrize("seed", range(4))
def test_css_bounds_the_weight_of_a_missing_starting_value(seed):
    y = signal.lfilter([1], [1, -0.5], np.random.default_rng(seed).standard_normal(50))
    y[1] = np.nan

    def objective(x):
        errors = signal.lfilter([1, -x[0], -x[1]], [1], np.nan_to_num(y, nan=x[2]))[2:]
        return 47 * np.log(errors @ errors) + np.log1p(x[:2] @ x[:2])

    found = tsm.ARMAModel(y, (2, 0), trend="n").fit("css").params[:2]
    assert_allclose(found, optimize.minimize(objective, [0.5, 0.0, 0.0]).x[:2], atol=1e-3)


def test_a_held_coefficient_that_only_the_others_make_stationary(huron):
    res = tsm.ARMAModel(huron, (2, 0)).fit(fixed={"ar.L1": 1.3})
    assert res.params["ar.L2"] == pytest.approx(-0.471, abs=1e-3)  # R's arima
    assert tsm.ARMAModel(huron, (4, 1)).fit(fixed={"ar.L1": 2.1}).process.is_stationary
    with pytest.raises(tsm.EstimationError, match="not stationary"):
        tsm.ARMAModel(huron, (2, 0)).fit(fixed={"ar.L1": 2.1})


def test_a_pure_ma_leaves_a_low_maximum_on_the_unit_circle():
    res = tsm.ARMAModel(tsm.datasets.load("electricity")[:300], (0, 3)).fit()
    assert res.llf == pytest.approx(-2534.92, abs=0.01)  # R's arima


def test_the_exact_likelihood_of_a_long_ar_is_refused_in_its_own_words():
    with pytest.raises(tsm.SpecificationError, match="longest is 132"):
        tsm.ARModel(tsm.datasets.load("sunspots_monthly"), lags=[1, 132]).fit("mle")
