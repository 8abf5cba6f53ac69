import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.regression.linear_model import OLS

import tsmodels as tsm
from tsmodels import terms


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


def notes(res):
    return " ".join(res.summary_notes())


def test_pooled_aic_counts_the_trend_and_the_regressors(switching):
    y, x = switching["y"], switching["x"]
    res = tsm.TARModel(y, (1, 0), delay=1, thresholds=[1], trend="ct", exog=x).fit()
    design = np.column_stack((np.ones(400), np.arange(400), x, y.shift(1)))[1:]
    expected = 0
    for rows, width in [(design[:, 3] <= 1, 4), (design[:, 3] > 1, 3)]:
        ols = OLS(y.to_numpy()[1:][rows], design[rows, :width]).fit()
        expected += ols.nobs * np.log(ols.ssr / ols.nobs) + 2 * width
    assert res.pooled_aic == pytest.approx(expected)


def test_a_search_leaves_three_rows_per_coefficient(lynx):
    assert tsm.TARModel(lynx, 12, delay=3).fit().regime.value_counts().min() >= 39
    best = tsm.select_tar(lynx[:60], 8, delay=3)
    counts = best.regime.value_counts().sort_index()
    assert (counts >= 3 * (np.array(best.model.order) + 1)).all()
    assert "overfitted" not in notes(best)
    dropped = best.search.set_index("order")["dropped"].dropna()
    assert set(dropped.index) == {(8, 8)}  # 54 rows are needed, and there are 52
    assert "rows for 9 coefficients" in dropped.iloc[0]


def test_a_fit_with_fewer_rows_says_so(lynx):
    given = tsm.TARModel(lynx, 2, delay=1, thresholds=[1.9]).fit()
    assert f"regime 1 has {np.sum(lynx[1:-1] <= 1.9)} rows for 3 coefficients" in notes(given)
    assert "overfitted" in notes(tsm.TARModel(lynx[:18], 2).fit())


def test_select_tar_takes_thresholds_and_a_delay(lynx):
    res = tsm.select_tar(lynx, 2, thresholds=[2.6, 3.2], delay=2)
    assert (res.thresholds.tolist(), res.delay, len(res.search)) == ([2.6, 3.2], 2, 27)
    options = {"thresholds": [2.6, 3.2], "delay": 2}
    for row in res.search[::5].itertuples():
        fit = tsm.TARModel(lynx, row.order, **options).fit()
        assert row.pooled_aic == pytest.approx(fit.pooled_aic)
    assert tsm.select_tar(lynx, 1, momentum=True).model.momentum
    with pytest.raises(tsm.SpecificationError, match="not both"):
        tsm.select_tar(lynx, 2, 2, delay=1)


def test_momentum_is_a_switch_on_the_change(lynx):
    res = tsm.TARModel(lynx, 2, delay=[1, 2], momentum=True).fit()
    change = lynx.diff().fillna(0).rename("change")
    options = {"exog": change, "threshold_variable": "change", "hold_back": 3}
    outside = tsm.TARModel(lynx, 2, delay=[1, 2], **options).fit()
    assert (res.delay, res.nobs) == (outside.delay, 111)
    assert_allclose([*res.params, *res.thresholds], [*outside.params, *outside.thresholds])
    assert f"lynx[t-{res.delay}] - lynx[t-{res.delay + 1}] <=" in str(res.summary())


def test_momentum_forecasts_follow_their_own_paths(lynx):
    res = tsm.TARModel(lynx, 1, delay=1, momentum=True, thresholds=[0.0]).fit()
    shocks, path = np.array([2.0, -3.0, 0.5, 1.0]), lynx.iloc[-2:].tolist()
    for shock in shocks:
        intercept, phi, sigma2 = res.params.filter(like=f"regime{1 + (path[-1] > path[-2])}")
        path.append(intercept + phi * path[-1] + np.sqrt(sigma2) * shock)
    found = res.fitted_model.simulate_paths(res.params.to_numpy(), shocks[:, None], None)
    assert_allclose(found[:, 0], path[2:])


def test_a_momentum_backtest_sees_only_the_past(lynx):
    later = lynx.where(np.arange(114) < 110, lynx - 1)
    runs = (tsm.backtest(tsm.TARModel(y, 2, momentum=True), 1926, refit=1) for y in (lynx, later))
    first, second = (run.forecasts.iloc[:5] for run in runs)
    pd.testing.assert_frame_equal(first, second)


def test_equal_changes_are_never_told_apart_by_rounding(macro):
    rate = macro["unemp"]
    res, whole = (tsm.TARModel(y, 1, momentum=True).fit() for y in (rate, (10 * rate).round()))
    assert res.regime.equals(whole.regime)
    assert res.thresholds[0] == whole.thresholds[0] / 10


def test_lags_are_orders_with_zeros(lynx):
    y = lynx.mask(np.arange(114) == 50)
    res = tsm.TARModel(lynx, lags=[[1, 2, 9], [2]], delay=2).fit()
    zeros = {f"regime1.ar.L{k}": 0 for k in range(3, 9)} | {"regime2.ar.L1": 0}
    full = tsm.TARModel(lynx, (9, 2), delay=2).fit(fixed=zeros)
    assert_allclose(res.params, full.params.drop(list(zeros)))
    assert_allclose(res.bse, full.bse.drop(list(zeros)))
    assert_allclose(res.forecast(4), full.forecast(4))
    assert_allclose(res.process.ar[0], full.process.ar[0])
    assert res.pooled_aic == pytest.approx(full.pooled_aic - 2 * len(zeros))
    assert res.summary().title == "TAR([1,2,9],[2]) Results"
    gapped = tsm.TARModel(y, lags=[1, 9], delay=1).fit()  # only a lag that is used can be a gap
    assert (gapped.nobs, gapped.resid.isna().sum()) == (105 - 3, 0)
    for options in ({"lags": [1, [2]]}, {"lags": 3}, {"lags": [1], "order": 2}):
        with pytest.raises(tsm.SpecificationError, match="lags"):
            tsm.TARModel(lynx, **options)


def test_terms_switch_like_regressors(lynx):
    y, step = lynx.set_axis(range(1821, 1935)), 1.0 * (np.arange(1821, 1938) >= 1880)
    res = tsm.TARModel(y, 2, delay=2, terms=[terms.Step(1880, name="step")]).fit()
    plain = tsm.TARModel(y, 2, delay=2, exog={"step": step[:114]}).fit()
    pd.testing.assert_series_equal(res.params, plain.params)
    assert_allclose(res.forecast(3), plain.forecast(3, exog={"step": step[114:]}))
    slopes = res.params[[f"regime{i}.step" for i in res.regime]].to_numpy()
    assert_allclose(res.effects["step"][res.regime.index], slopes * step[2:114])


def test_a_pulse_belongs_to_one_regime(lynx, tmp_path):
    y = lynx.set_axis(range(1821, 1935))
    res = tsm.TARModel(y, 2, delay=2, terms=[terms.Pulse(1934, name="last")]).fit()
    shorter = tsm.TARModel(y.iloc[:-1], 2, delay=2).fit()
    assert (res.ssr, res.df_model) == pytest.approx((shorter.ssr, shorter.df_model + 1))
    assert res.bse.isna().tolist() == (res.params.index == "regime2.last").tolist()
    assert res.params["regime1.last"] == pytest.approx(y[1934] - shorter.forecast(1).iloc[0])
    res.save(tmp_path / "fit.json")
    assert str(tsm.load(tmp_path / "fit.json").summary()) == str(res.summary())


def test_a_plain_dummy_must_vary_in_every_regime(lynx):
    with pytest.raises(tsm.DataError, match="No thresholds"):
        tsm.TARModel(lynx, 2, exog={"dummy": 1.0 * (np.arange(114) == 50)}).fit()


def test_the_pieces_have_the_equations_slopes(lynx):
    res = tsm.TARModel(lynx, 2, delay=2).fit()
    ax = res.plot_regimes(figsize=(9, 3)).axes[0]
    pieces = [line.get_xydata() for line in ax.lines if line.get_linewidth() == 2]
    slopes = [np.polyfit(*piece.T, 1)[0] for piece in pieces]
    assert_allclose(slopes, res.params[["regime1.ar.L2", "regime2.ar.L2"]])
    assert "lynx[t-1] held fixed" in ax.get_title()
    res = tsm.TARModel(lynx, 1).fit()
    ax = res.plot_regimes().axes[0]
    assert ax.get_title() == "Fitted pieces"
    assert_allclose(ax.lines[0].get_ydata(), lynx[1:][res.regime == 1])


@pytest.mark.parametrize(
    "options", [{"order": 2}, {"momentum": True}, {"lags": [[1, 3], []], "trend": "ct"}]
)
def test_the_contract(options):
    assert tsm.testing.check_model(lambda y: tsm.TARModel(y, **options)) is None
