"""R's answers, from reference/reference.R."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import reference_cases, series_of

import tsmodels as tsm
from tsmodels import stats


@reference_cases("arima")
def test_arima(case):
    expected, exog, future = case["expected"], None, None
    if "exog" in case:
        exog = tsm.datasets.load(case["data"])[case["exog"]]
        future = np.tile(exog.iloc[-1], (12, 1))
    seasonal = case.get("seasonal_order", (0, 0, 0, 0))
    model = tsm.ARIMAModel(
        series_of(case), case["order"], seasonal_order=seasonal, trend=case["trend"], exog=exog
    )
    params, bse, res = pd.Series(expected["params"]), pd.Series(expected["bse"]), model.fit()
    assert res.converged
    if res.llf > expected["llf"] + 0.002:
        # R stopped on a lower summit. The next test checks ours; here we climb R's.
        assert case["data"] == "sunspots_monthly"
        res = model.fit(start_params=params.round(1))
    assert res.llf == pytest.approx(expected["llf"], abs=0.002)
    assert res.aic == pytest.approx(expected["aic"], abs=0.004)
    assert res.nobs == expected["nobs"]
    assert ((res.params - params).abs() / res.bse).max(skipna=False) < 0.05
    assert_allclose(res.bse[bse.index], bse, rtol=0.05)
    ahead = res.get_forecast(12, exog=future)
    assert_allclose((ahead.predicted_mean - expected["forecast"]) / ahead.se_mean, 0, atol=0.01)
    assert_allclose(ahead.se_mean, expected["se_mean"], rtol=0.01)


def test_sunspots_have_a_higher_maximum_than_r_finds():
    from statsmodels.tsa.arima.model import ARIMA

    y = tsm.datasets.load("sunspots_monthly")
    res = tsm.ARMAModel(y, (2, 2)).fit()
    theirs = ARIMA(y.to_numpy(), order=(2, 0, 2)).loglike(res.params.to_numpy())
    assert res.llf == pytest.approx(theirs, abs=1e-4)
    assert res.llf > -13283.465 + 5


@reference_cases("stats")
def test_stats(case):
    y, lags, expected = series_of(case), case["lags"], case["expected"]
    assert_allclose(stats.acf(y, 12)[1:], expected["acf"], atol=1e-6)
    assert_allclose(stats.pacf(y, 12)[1:], expected["pacf"], atol=1e-6)
    assert stats.ljung_box(y, 10).statistic == pytest.approx(expected["ljung_box_10"], abs=1e-6)
    assert stats.box_pierce(y, 10).statistic == pytest.approx(expected["box_pierce_10"], abs=1e-6)
    for name, tolerance in (("adf", 1e-6), ("kpss", 1e-6), ("phillips_perron", 0.02)):
        for trend, statistic in expected[name].items():
            found = getattr(stats, name)(y, trend, lags)
            assert found.statistic == pytest.approx(statistic, abs=tolerance)
    for method in ("yule_walker", "burg"):
        assert_allclose(tsm.ARModel(y, 3).fit(method).arparams, expected[method], atol=1e-6)


@reference_cases("tar")
def test_tar(case):
    y, expected = series_of(case), case["expected"]
    options = {key: case[key] for key in ("order", "delay", "trim")}
    res = tsm.TARModel(y, **options).fit()
    assert res.thresholds[0] == pytest.approx(expected["threshold"], abs=1e-10)
    assert res.ssr == pytest.approx(expected["ssr"], abs=1e-6)
    for i, regime in enumerate(expected["regimes"], start=1):
        found = res.params.filter(like=f"regime{i}.")
        assert_allclose(found, [*regime["coef"], regime["sigma2"]], atol=1e-6)
        assert (res.regime == i).sum() == regime["nobs"]
    test = stats.threshold_test(y, method="chan", **options)
    assert test.statistic == pytest.approx(expected["statistic"], abs=1e-6)


@reference_cases("garch")
def test_garch(case):
    expected = case["expected"]
    res = tsm.GARCHModel(series_of(case), dist={"norm": "normal", "std": "t"}[case["dist"]]).fit()
    params, bse = (np.array(list(expected[key].values())) for key in ("params", "bse"))
    assert res.llf == pytest.approx(expected["llf"], abs=0.01)
    assert_allclose((res.params - params) / bse, 0, atol=0.05)
    assert_allclose(res.bse, bse, rtol=0.05)
