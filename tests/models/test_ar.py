import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.ar_model import AutoReg
from support import peer

import tsmodels as tsm
from tsmodels._numerics import least_squares


@pytest.mark.parametrize("trend", ["n", "c", "t", "ct"])
@pytest.mark.parametrize(("lags", "hold_back"), [(2, None), ([1, 2, 9], None), (1, 5)])
@pytest.mark.parametrize("with_exog", [False, True])
def test_against_autoreg(macro, trend, lags, hold_back, with_exog):
    y, x = macro["unemp"].to_numpy(), macro[["tbilrate"]].to_numpy() if with_exog else None
    options = {"lags": lags, "trend": trend, "exog": x, "hold_back": hold_back}
    future = np.ones((6, 1)) if with_exog else None
    ours = tsm.ARModel(y, **options).fit()
    with peer():
        theirs = AutoReg(y, **options).fit()
        ahead = theirs.get_prediction(len(y), len(y) + 5, exog_oos=future)
    order = [name for name in ours.params.index[:-1] if name != "x1"] + ["x1"] * with_exog
    assert_allclose(ours.params[order], theirs.params, rtol=1e-7)
    assert_allclose(ours.bse[order], theirs.bse, rtol=1e-7)
    assert_allclose(
        [ours.llf, ours.aic, ours.bic, ours.hqic], [theirs.llf, theirs.aic, theirs.bic, theirs.hqic]
    )
    assert ours.params["sigma2"] == pytest.approx(theirs.sigma2)
    assert ours.bse["sigma2"] == pytest.approx(theirs.sigma2 * np.sqrt(2 / theirs.nobs))
    assert_allclose(ours.resid, theirs.resid, atol=1e-9)
    assert_allclose(ours.forecast(6, exog=future), ahead.predicted_mean)
    assert_allclose(ours.get_forecast(6, exog=future).se_mean, ahead.se_mean)


@pytest.mark.parametrize(("cov_type", "keywords"), [("HC0", None), ("HAC", {"maxlags": 4})])
def test_robust_errors(huron, cov_type, keywords):
    y = huron.to_numpy()
    theirs = OLS(y[1:], np.column_stack((np.ones(97), y[:-1]))).fit(
        cov_type=cov_type, cov_kwds=keywords
    )
    ours = tsm.ARModel(y, 1).fit(cov_type=cov_type, cov_kwds=keywords)
    assert_allclose(ours.bse[:2], theirs.bse, rtol=1e-6)


def test_exact_likelihood_is_that_of_arma(huron):
    ar, arma = tsm.ARModel(huron, 2).fit("mle"), tsm.ARMAModel(huron, (2, 0)).fit()
    assert (ar.llf, ar.nobs) == pytest.approx((arma.llf, 98))
    assert ar.process.mean == pytest.approx(arma.params["const"])
    assert_allclose(ar.bse[1:], arma.bse[1:], rtol=1e-4)
    assert_allclose(ar.forecast(5), arma.forecast(5))


def test_gaps_cost_only_the_rows_that_need_them(huron):
    huron.iloc[[30, 96]] = np.nan
    table = np.column_stack((np.ones(98), huron.shift(1), huron.shift(2), huron))
    table = table[~np.isnan(table).any(axis=1)]
    res = tsm.ARModel(huron, 2).fit()
    assert res.nobs == len(table)
    assert_allclose(res.params[:3], np.linalg.lstsq(table[:, :3], table[:, 3], rcond=None)[0])
    assert np.isfinite(res.forecast(3)).all()


def test_a_fixed_zero_is_a_lag_left_out(huron):
    held, subset = (
        tsm.ARModel(huron, 3).fit(fixed={"ar.L2": 0}),
        tsm.ARModel(huron, lags=[1, 3]).fit(),
    )
    assert_allclose(held.params.drop("ar.L2"), subset.params)
    assert_allclose(held.bse.dropna(), subset.bse)
    assert held.aic == pytest.approx(subset.aic)


def test_an_exact_fit_with_its_intercept_held(huron):
    free = tsm.ARModel(huron - 579, 2).fit(method="mle")
    held = tsm.ARModel(huron - 579, 2).fit(method="mle", fixed={"intercept": 0})
    expected = tsm.ARMAModel(huron - 579, (2, 0), trend="n").fit()
    assert held.llf == pytest.approx(expected.llf, abs=1e-6)
    assert held.llf < free.llf
    assert_allclose(held.bse.iloc[1:], expected.bse, rtol=1e-3)


def test_the_residual_tests_see_changing_variance():
    res = tsm.ARModel(tsm.datasets.load("dem_gbp"), 1).fit()
    squares = np.lib.stride_tricks.sliding_window_view(res.resid.to_numpy() ** 2, 2)
    expected = len(squares) * np.corrcoef(squares.T)[0, 1] ** 2  # Engle's n R^2
    assert res.test_heteroskedasticity(1).statistic == pytest.approx(expected)

    noise = np.random.default_rng(0).standard_normal(600)
    steady, rising = (tsm.ARModel(y, 1).fit() for y in (noise, noise * np.repeat([1, 2], 300)))
    assert steady.test_stability().pvalue > 0.05 > 1e-4 > rising.test_stability().pvalue
    assert steady.process.is_stationary


def test_a_design_built_in_blocks_gives_the_same_fit(huron, monkeypatch):
    whole = tsm.ARModel(huron, lags=[1, 4], trend="ct").fit(cov_type="HAC")
    expected = whole.params, whole.bse, whole.resid
    monkeypatch.setattr(least_squares, "_BLOCK", 1)
    res = tsm.ARModel(huron, lags=[1, 4], trend="ct").fit(cov_type="HAC")
    for found, wanted in zip((res.params, res.bse, res.resid), expected, strict=True):
        assert_allclose(found, wanted, rtol=1e-7, atol=1e-9)


def test_the_exact_fit_simulates_around_its_own_forecast(huron):
    res = tsm.ARModel(huron, 2, trend="ct").fit("mle")
    found, exact = res.get_forecast(4, method="simulation"), res.get_forecast(4)
    assert_allclose(found.predicted_mean, exact.predicted_mean)
    assert_allclose(found.se_mean, exact.se_mean, rtol=0.03)


def test_the_fitted_correlogram_is_that_of_the_series_net_of_its_regressor(rng):
    x = 10 * np.resize([1.0, -1.0], 2000)
    y = tsm.ArmaProcess([0.6]).simulate(2000, innovations=x + rng.normal(size=2000))
    ax = tsm.ARModel(y, 1, exog=x).fit().plot_acf_fit(3).axes[0]
    at_lag_one = [
        dict(zip(*line.get_data(), strict=True))[1]
        for line in ax.lines
        if line.get_marker() != "None"
    ]
    assert len(at_lag_one) >= 1
    assert_allclose(at_lag_one, 0.6, atol=0.05)
