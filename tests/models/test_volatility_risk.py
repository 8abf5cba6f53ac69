"""What GARCH and EGARCH say about the future, and how they show it."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from arch.univariate import SkewStudent
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import integrate, stats
from support import peer

import tsmodels as tsm

DEM = tsm.datasets.load("dem_gbp")
TRUTH = {tsm.GARCHModel: [0.05, 0.1, 0.04, 0.15, 0.75], tsm.EGARCHModel: [0.05, 0, 0.2, -0.1, 0.9]}
SHAPES = {"normal": [], "t": [9.0], "skewt": [9.0, -0.4]}
each_kind = pytest.mark.parametrize("kind", TRUTH)
each_dist = pytest.mark.parametrize("dist", SHAPES)


def known(kind, dist, y=DEM[:300]):
    model = kind(y, dist=dist, asymmetric=True)
    return model.fit(fixed=dict(zip(model.param_names, TRUTH[kind] + SHAPES[dist], strict=True)))


def simulated_by_arch(kind, dist, size):
    with peer():
        model = arch_model(None, vol=kind.__name__[:-5], o=1, dist=dist)
        model.distribution = type(model.distribution)(seed=2)
        return model.simulate(TRUTH[kind] + SHAPES[dist], size)["data"]


@each_kind
@each_dist
def test_expected_variances_against_simulation(kind, dist):
    res = known(kind, dist)
    paths = res.get_forecast(8, method="simulation", paths=40_000)
    assert_allclose(res.forecast_variance(8), paths.se_mean**2, rtol=0.035)
    assert_allclose(res.forecast_variance(8), res.get_forecast(8).se_mean ** 2)
    assert res.long_run_variance == pytest.approx(res.forecast_variance(500).iloc[-1])


@each_kind
def test_the_long_run_variance_is_that_of_a_long_path(kind, rng):
    res = known(kind, "skewt")
    path = res.simulate(300_000, rng=rng)
    assert path.var() == pytest.approx(res.long_run_variance, rel=0.03)


def test_the_long_run_of_a_slowly_fading_egarch():
    values = {"const": 0, "omega": 0.001, "alpha.L1": 0.05, "beta.L1": 0.9995}
    res = tsm.EGARCHModel(DEM).fit(fixed=values)
    assert res.long_run_variance == pytest.approx(res.forecast_variance(60_000).iloc[-1], rel=1e-6)


@pytest.mark.slow
@each_kind
@pytest.mark.parametrize(("dist", "fitted"), [("t", "t"), ("skewt", "skewt"), ("skewt", "normal")])
def test_quantiles_are_exceeded_at_their_rates_unless_the_shocks_are_wrong(kind, dist, fitted):
    y = simulated_by_arch(kind, dist, 16_000)
    test = tsm.backtest(kind(y, dist=fitted, asymmetric=True), 8000)
    pvalues = [
        tsm.stats.exceedance_test(test.actual[1], test.quantiles(q)[1], q).pvalue
        for q in (0.01, 0.05)
    ]
    assert min(pvalues) > 0.01 if fitted == dist else pvalues[0] < 1e-4


@each_kind
def test_filtered_historical_simulation_mends_the_wrong_shocks(kind):
    y = simulated_by_arch(kind, "skewt", 3000)
    res = kind(y, asymmetric=True).fit()
    assert (y < res.get_prediction().quantile(0.01)).mean() > 0.018
    assert (y < res.get_prediction(method="bootstrap").quantile(0.01)).sum() == 30


@each_kind
def test_value_at_risk_and_expected_shortfall(kind):
    res, peer_t = known(kind, "skewt"), SkewStudent()
    ahead, deviation = res.get_forecast(), res.forecast_variance().iloc[0] ** 0.5
    tail = integrate.quad(lambda u: peer_t.ppf(u, SHAPES["skewt"]), 0, 0.025)[0] / 0.025
    assert_allclose(ahead.quantile(0.025), 0.05 + deviation * peer_t.ppf(0.025, SHAPES["skewt"]))
    assert_allclose(ahead.expected_shortfall(0.025), 0.05 + deviation * tail, rtol=1e-6)


@each_kind
@pytest.mark.parametrize("beta", [0.7, 0.97])
def test_a_backtest_equals_a_forecast_from_each_origin(kind, beta, rng):
    """On so short a series the presample still counts, and it must not see the future."""
    y = pd.Series(rng.standard_normal(70)).mask(np.isin(np.arange(70), [30, 55, 56, 60]))
    x = pd.Series(rng.standard_normal(70), name="x")
    options = {"order": (2, 1), "arma": (2, 1), "dist": "skewt", "asymmetric": True}
    model = kind(y, exog=x, **options)
    values = [0.1, 0.5, 0.3, 0.1, 0.2, 0.05, 0.01, 0.005, 0.01, 0.005, beta, 6, -0.2]
    fixed = dict(zip(model.param_names, values, strict=True))
    test = tsm.backtest(model, 52, steps=3, fit_options={"fixed": fixed})
    for origin in range(52, 68):
        res = kind(y[:origin], exog=x, **options).fit(fixed=fixed)
        ahead = res.get_forecast(3, exog=x)
        assert_allclose(test.forecasts.loc[origin - 1], ahead.predicted_mean)
        assert_allclose(test.variances.loc[origin - 1], ahead.se_mean**2)


def test_the_variance_within_a_gap_is_the_forecast():
    whole = known(tsm.GARCHModel, "skewt", DEM[:300].mask(DEM.index[:300].isin(range(280, 290))))
    ahead = known(tsm.GARCHModel, "skewt", DEM[:280]).get_forecast(11)
    assert_allclose(whole.get_prediction(280, 290).se_mean, ahead.se_mean)


@each_kind
def test_terms_and_regressors_move_the_mean_alone(kind, rng):
    x, step = rng.standard_normal(len(DEM) + 2), 1.0 * (DEM.index >= 900)
    plain = kind(DEM, exog=x[:-2], terms=[tsm.terms.Step(900)]).fit()
    moved = kind(DEM + 3 * x[:-2] + 2 * step, exog=x[:-2], terms=[tsm.terms.Step(900)]).fit()
    assert_allclose(moved.params - plain.params, [0, 3, 2, 0, 0, 0], atol=1e-4)
    assert_allclose(moved.forecast_variance(2), plain.forecast_variance(2), rtol=1e-3)
    gap = moved.forecast(2, exog=x[-2:]) - plain.forecast(2, exog=x[-2:])
    assert_allclose(gap, 3 * x[-2:] + 2, atol=1e-3)


def test_shocks_are_tested_against_the_models_own_distribution():
    y = simulated_by_arch(tsm.GARCHModel, "skewt", 3000)
    found = {
        dist: tsm.GARCHModel(y, dist=dist, asymmetric=True).fit().diagnostics().loc["Jarque-Bera"]
        for dist in SHAPES
    }
    assert found["normal"]["verdict"] == "not normal"
    assert found["t"]["verdict"] == "not the model's shocks"
    assert found["skewt"]["verdict"] == "consistent with model's shocks"
    res = known(tsm.GARCHModel, "t", y)
    scores = stats.norm.ppf(stats.t.cdf(res.standardized_resid * (9 / 7) ** 0.5, 9))
    statistic = res.diagnostics().loc["Jarque-Bera", "statistic"]
    assert statistic == pytest.approx(stats.jarque_bera(scores).statistic, rel=1e-3)
    right = stats.kstest(scores, "norm", method="asymp")
    row = res.diagnostics().loc["Kolmogorov", ["statistic", "pvalue"]]
    assert row.tolist() == pytest.approx([right.statistic, right.pvalue], rel=0.01)


def test_stale_prices_get_a_note():
    def notes(y):
        return " ".join(tsm.GARCHModel(y).fit().summary().notes)

    assert "zero" not in notes(DEM)
    assert "zero" not in notes(DEM.mask(DEM.index.isin(range(100, 104)), 0.0))
    assert "runs of up to 5" in notes(DEM.mask(DEM.index.isin(range(100, 105)), 0.0))
    assert "in runs of up to 12" in notes(DEM.mask(DEM.index.isin(range(50, 62)), 0.0))
    assert "(29%) are exactly zero" in notes(DEM.mask(DEM.index % 7 > 4, 0.0))


@each_kind
def test_the_news_impact_curve(kind):
    res = known(kind, "normal")
    res = known(kind, "normal", DEM[:300] * (res.long_run_variance / res.mse) ** 0.5)
    e, drawn = res.plot_news_impact(ax=Figure().add_subplot()).axes[0].lines[0].get_data()
    (_, omega, alpha, gamma, beta), h = res.params, res.long_run_variance
    if kind is tsm.GARCHModel:
        assert_allclose(drawn, omega + beta * h + (alpha + gamma * (e < 0)) * e**2)
    else:
        news = alpha * (np.abs(e) / h**0.5 - (2 / np.pi) ** 0.5) + gamma * e / h**0.5
        assert_allclose(drawn, np.exp(omega + news) * h**beta)


def test_the_panel_shows_squared_residuals_and_the_models_quantiles():
    res = known(tsm.GARCHModel, "skewt")
    _, correlations, qq, _ = res.plot_diagnostics(6, fig=Figure()).axes
    squares = res.standardized_resid.to_numpy() ** 2
    squares -= squares.mean()
    right = [squares[k:] @ squares[:-k] / (squares @ squares) for k in range(1, 7)]
    lines = {line.get_label(): line for line in correlations.lines}
    assert_allclose(lines["Squared residuals"].get_ydata(), right)
    levels = (np.arange(300) + 0.5) / 300
    assert_allclose(qq.lines[-1].get_xdata(), SkewStudent().ppf(levels, SHAPES["skewt"]))
    assert qq.get_xlabel() == "Skewed t(9.0, -0.40) quantiles"


@pytest.mark.parametrize("skew", [-1.0, 1.0])
def test_the_skew_must_lie_strictly_between_minus_one_and_one(skew):
    with pytest.raises(tsm.SpecificationError, match="lambda"):
        tsm.GARCHModel(DEM, dist="skewt").fit(fixed={"lambda": skew})


@pytest.mark.parametrize(
    "use",
    [
        lambda res, y: res.append(y[-2:-1]).forecast(1),
        lambda res, y: res.append(y[-2:-1]).forecast_variance(1),
        lambda res, y: res.append(y[-2:-1]).simulate(1, rng=0),
        lambda res, y: tsm.backtest(tsm.EGARCHModel(y, stationary=True), len(y) - 5),
    ],
)
def test_every_egarch_forecast_warns_of_a_variance_beyond_the_data(use):
    y = tsm.datasets.load("dem_gbp").to_numpy().copy()
    y[-2] = -40
    res = tsm.EGARCHModel(y[:-2], stationary=True).fit()
    with pytest.warns(tsm.TSModelsWarning, match="exponential in each shock"):
        use(res, y)
