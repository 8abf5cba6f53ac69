import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import linalg
from statsmodels.tsa import stattools
from support import peer

import tsmodels as tsm
from tsmodels import stats


@pytest.mark.kernel
@pytest.mark.parametrize("adjusted", [False, True])
@pytest.mark.parametrize("nlags", [5, 90])  # by dot products, and by FFT
def test_against_statsmodels(huron, adjusted, nlags):
    with peer():
        assert_allclose(
            stats.acovf(huron, nlags, adjusted=adjusted),
            stattools.acovf(huron, adjusted, nlag=nlags),
        )
        theirs = stattools.pacf(huron, 5, "lda" if adjusted else "ldb")
    pacf = stats.pacf(huron, nlags, adjusted=adjusted)
    assert_allclose(pacf[:6], theirs)
    assert pacf.abs().max() <= 1


def test_correlogram(huron):
    table = stats.correlogram(huron, 8)
    with peer():
        acf, bounds, q, pvalues = stattools.acf(huron, nlags=8, alpha=0.05, qstat=True)
    assert_allclose(table["acf_band"], (bounds[:, 1] - acf)[1:])
    assert_allclose(table["pacf_band"], 1.959964 / np.sqrt(98))
    assert_allclose(table[["q", "pvalue"]].T, [q, pvalues])


@pytest.mark.parametrize(
    ("ar", "ma", "order"),
    [
        ([], [], (0, 0)),
        ([0.7], [], (1, 0)),
        ([0.5, 0.3], [], (2, 0)),
        ([], [0.7], (0, 1)),
        ([], [0.6, 0.5], (0, 2)),
        ([0.7], [0.6], (1, 1)),
    ],
)
def test_identify_usually_finds_the_order(ar, ma, order):
    paths = tsm.ArmaProcess(ar, ma).simulate(500, paths=100, rng=0)
    assert np.mean([stats.identify(y).order == order for _, y in paths.items()]) >= 0.85


def test_innovations_and_prewhitening(rng):
    process, y = tsm.ArmaProcess([0.6], [0.5], 2.0), rng.standard_normal(30)
    with peer():
        theta, variances = stattools.innovations_algo(process.acovf(29).to_numpy(), 30)
    found = stats.innovations(process.acovf(29))
    assert_allclose(found.variances, variances)
    assert_allclose(found.theta, theta[:, :29], atol=1e-10)
    exact = tsm.ARMAModel(y, (1, 1), trend="n").fit(fixed={"ar.L1": 0.6, "ma.L1": 0.5, "sigma2": 2})
    assert_allclose(stats.prewhiten(y, process.acovf(29)), exact.resid)
    assert stats.ljung_box(stats.prewhiten(process.simulate(500, rng=0))).pvalue > 0.05


def test_periodogram_and_hidden_periods(rng):
    from scipy import signal

    y = tsm.datasets.load("sunspots")
    assert_allclose(stats.periodogram(y), signal.periodogram(y.to_numpy())[1][1:] / 2)
    assert stats.hidden_periods(y)["period"].iloc[0] == pytest.approx(11, abs=0.2)
    waves = 2 * np.sin(np.arange(240) * np.pi / 6) + np.cos(np.arange(240) * np.pi / 2.5)
    found = stats.hidden_periods(waves + 0.5 * rng.standard_normal(240))
    assert_allclose(found[["period", "amplitude"]], [[12, 2], [5, 1]], atol=0.15)


def test_plots_draw_the_numbers(lynx):
    lynx = lynx.rename("$x^$")
    for plot, function in ((tsm.plots.plot_acf, stats.acf), (tsm.plots.plot_pacf, stats.pacf)):
        assert_allclose(plot(lynx, 9).axes[0].lines[-1].get_ydata(), function(lynx, 9)[1:])
    res = tsm.ARModel(lynx, 2).fit()
    figures = {
        tsm.plots.plot_correlogram(lynx): 2,
        tsm.plots.plot_lags(lynx, 5): 5,
        tsm.plots.plot_periodogram(lynx, res): 1,
        tsm.plots.plot_stationarity_triangle(res): 1,
        tsm.plots.plot_stationarity_triangle([0.5, 0.2], kind="ma"): 1,
        tsm.transforms.decompose(lynx, 10, trend="linear").plot(): 5,
    }
    for fig, panels in figures.items():
        fig.savefig(io.BytesIO(), dpi=30)
        assert len(fig.axes) == panels


@pytest.mark.parametrize("method", ["ols", "burg", "ywm", "yw", "ldb", "ldadjusted"])
def test_each_pacf_method_against_statsmodels(lynx, method):
    with peer():
        theirs = stattools.pacf(lynx, 30, method)
    assert_allclose(stats.pacf(1e6 + lynx, 30, method=method), theirs, atol=1e-7)


def test_successive_regressions_use_every_complete_row(rng):
    y = pd.Series(rng.exponential(size=90).cumsum())
    y[[20, 21, 47, 52]] = np.nan
    found = stats.pacf(y, 6, method="ols")
    for k in range(1, 7):
        rows = pd.concat([y.shift(lag) for lag in range(k + 1)], axis=1).dropna().to_numpy()
        design = np.column_stack([np.ones(len(rows)), rows[:, 1:]])
        assert found[k] == pytest.approx(np.linalg.lstsq(design, rows[:, 0], rcond=None)[0][-1])


def test_regressions_that_have_no_solution_are_refused(huron):
    assert len(stats.pacf(huron[:12], method="ols")) == 1 + 5
    with pytest.raises(tsm.DataError, match="6 lags needs 8 complete rows"):
        stats.pacf(huron[:12], 6, method="ols")
    with pytest.raises(tsm.DataError, match="collinear"):
        stats.pacf(np.tile([1.0, 2.0, 4.0], 20), 5, method="ols")
    with pytest.raises(tsm.SpecificationError, match="adjusted"):
        stats.pacf(huron, method="ols", adjusted=True)


@pytest.mark.parametrize(("nlags", "nobs"), [(97, 99), (97, None), (8, None), (1, None), (0, None)])
def test_the_forecast_from_innovations_solves_the_prediction_equations(huron, nlags, nobs):
    acovf = stats.acovf(huron, nlags)
    used = nlags if nobs is None else nobs - 1
    gamma = np.append(acovf, 0.0)[: used + 1]
    weights = np.linalg.solve(linalg.toeplitz(gamma[:-1]), gamma[1:]) if used else np.zeros(0)
    past = (huron - huron.mean()).to_numpy()[::-1][:used]
    expected = [huron.mean() + weights @ past, gamma[0] - weights @ gamma[1:]]
    assert_allclose(stats.innovations(acovf, nobs).forecast(huron), expected)


@pytest.mark.parametrize("size", [1, 2, 3, 25])
def test_the_forecast_from_innovations_is_that_of_the_process(rng, size):
    process, y = tsm.ArmaProcess(ma=[0.9, 0.3], intercept=4), rng.normal(4, size=size)
    found = stats.innovations(process.acovf(2), 40).forecast(y, mean=4)
    assert found["forecast"] == pytest.approx(process.forecast(y).iloc[0])


def test_ccf_pairs_an_array_with_a_dated_series_in_order(rng):
    x = rng.normal(size=100)
    y = pd.Series(np.roll(x, 2), pd.date_range("2020", periods=100, freq="MS"))
    found = stats.ccf(x, y)
    assert (found.idxmax(), found.index[-1]) == (2, 20)
    assert_allclose(found.loc[0:], stattools.ccf(y, x, adjusted=False)[:21])
