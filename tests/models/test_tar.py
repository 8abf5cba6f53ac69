import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.regression.linear_model import OLS

import tsmodels as tsm


@pytest.mark.parametrize("cov_type", ["nonrobust", "HC0"])
def test_each_regime_is_a_regression(lynx, cov_type):
    res = tsm.TARModel(lynx, (2, 1), delay=2, thresholds=[3.2]).fit(cov_type=cov_type)
    design = np.column_stack((np.ones(114), lynx.shift(1), lynx.shift(2)))[2:]
    llf, pooled = 0, 0
    for i, (rows, width) in enumerate([(design[:, 2] <= 3.2, 3), (design[:, 2] > 3.2, 2)], 1):
        ols = OLS(lynx.to_numpy()[2:][rows], design[rows, :width]).fit(cov_type=cov_type)
        scale = np.sqrt(ols.df_resid / ols.nobs) if cov_type == "nonrobust" else 1
        assert_allclose(res.params.filter(like=f"regime{i}"), [*ols.params, ols.ssr / ols.nobs])
        assert_allclose(res.bse.filter(like=f"regime{i}")[:-1], scale * ols.bse)
        llf, pooled = llf + ols.llf, pooled + ols.nobs * np.log(ols.ssr / ols.nobs) + 2 * width
    assert (res.llf, res.pooled_aic, res.df_model) == pytest.approx((llf, pooled, 7))


def test_three_regimes_and_the_delay_are_found():
    process = tsm.TarProcess([[0.7], [-0.5, 0.2], [0.3]], [-0.6, 0.7], 2, [1, 0.5, 1], [1, 0, -1])
    res = tsm.TARModel(process.simulate(3000, rng=0), (1, 2, 1), delay=[1, 2, 3]).fit()
    assert (res.delay, res.df_model) == (2, 12)
    assert_allclose(res.thresholds, process.thresholds, atol=0.02)
    assert_allclose(res.process.sigma, process.sigma, rtol=0.08)
    assert "grid" not in str(res.summary())


def test_the_interval_inverts_the_likelihood_ratio(lynx):
    res = tsm.TARModel(lynx, 2, delay=2).fit()
    candidates = np.sort(lynx[:-2])[16:-17]
    ssr = np.array([tsm.TARModel(lynx, 2, delay=2, thresholds=[r]).fit().ssr for r in candidates])
    inside = np.flatnonzero(112 * (ssr / res.ssr - 1) <= 7.3523)
    assert res.threshold_conf_int().iloc[0].tolist() == [
        candidates[inside[0]],
        candidates[inside[-1] + 1],
    ]


def test_forecasts_against_quadrature(lynx):
    res = tsm.TARModel(lynx, 2, delay=1).fit()
    process, mean = res.process, res.forecast(2)
    first = process.skeleton(lynx, 1).iloc[0]
    assert mean.iloc[0] == pytest.approx(first, rel=1e-12)
    sigma = process.sigma[int(lynx.iloc[-1] > res.thresholds[0])]
    nodes = first + sigma * stats.norm.ppf((np.arange(200) + 0.5) / 200)
    second = np.mean([process.skeleton([lynx.iloc[-1], v], 1).iloc[0] for v in nodes])
    assert mean.iloc[1] == pytest.approx(second, abs=1e-3)


def test_equal_regimes_respond_like_an_autoregression(lynx):
    regime = {"intercept": 1.0, "ar.L1": 0.6, "sigma2": 0.1}
    fixed = {f"regime{i}.{name}": value for i in (1, 2) for name, value in regime.items()}
    res = tsm.TARModel(lynx, 1, thresholds=[3]).fit(fixed=fixed)
    assert_allclose(res.impulse_responses(5), 0.6 ** np.arange(6))


@pytest.fixture
def switching(rng):
    data = pd.DataFrame(rng.standard_normal((400, 3)), columns=["z", "x", "e"])
    data["y"] = np.where(data["z"].shift(1) <= 0.3, 2 * data["x"], 3 - data["x"]) + 0.3 * data["e"]
    return data


def test_an_external_threshold_variable(switching):
    options = {"order": 1, "delay": [0, 1, 2], "threshold_variable": "z"}
    res = tsm.TARModel(switching["y"], exog=switching[["z", "x"]], **options).fit()
    assert (res.delay, res.thresholds[0]) == pytest.approx((1, 0.3), abs=0.03)
    assert_allclose(res.params[["regime1.x", "regime2.x"]], [2, -1], atol=0.08)
    assert "regime1.z" not in res.params
    assert_allclose(
        tsm.TARModel.from_formula("y ~ x", switching, **options).fit().params, res.params
    )
    assert len(res.forecast(1, exog={"x": [0.0]})) == 1
    with pytest.raises(tsm.DataError, match="'z'"):
        res.forecast(2, exog={"x": [0.0, 0.0]})
    assert res.forecast(2, exog={"x": [0, 0], "z": [9, np.nan]}).iloc[1] == pytest.approx(
        3, abs=0.2
    )


@pytest.mark.parametrize(("threshold", "counts"), [(9, "112, 0"), (1.66, "2, 110")])
def test_a_small_regime_is_an_error_with_counts(lynx, threshold, counts):
    with pytest.raises(tsm.DataError, match=counts):
        tsm.TARModel(lynx, 2, delay=1, thresholds=[threshold]).fit()
