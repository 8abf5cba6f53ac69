"""Results behave alike on every model."""

import io
import pickle

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import stats
from support import assert_same_results, each_model, monthly

import tsmodels as tsm


@each_model()
def test_the_numbers_agree_with_each_other(build):
    y = monthly()
    res = build(y).fit()
    k, n = res.df_model, res.nobs
    assert (len(res.resid), res.df_resid) == (n, n - k)
    assert_allclose(res.fittedvalues + res.resid, y[-n:])
    assert res.aicc == pytest.approx(-2 * res.llf + 2 * k + 2 * k * (k + 1) / (n - k - 1))
    assert res.bic == pytest.approx(-2 * res.llf + k * np.log(n))
    deviation = res.resid / res.standardized_resid
    terms = -0.5 * (np.log(2 * np.pi * deviation**2) + res.standardized_resid**2)
    mixture = res.fitted_model.one_step_mixture(res.params.to_numpy())
    if mixture is not None:
        weights, means, variances = (part[-n:] for part in mixture)
        densities = stats.norm.pdf(y.to_numpy()[-n:, None], means, np.sqrt(variances))
        terms = np.log((weights * densities).sum(axis=1))
    assert res.llf == pytest.approx(terms.sum())
    assert_allclose(np.diag(res.cov_params()), res.bse**2)
    assert_allclose(res.conf_int(0.1)["upper"], res.params + 1.6448536 * res.bse)
    assert res.diagnostics().loc["Jarque-Bera", "pvalue"] == res.test_normality().pvalue


@each_model()
def test_predictions_are_slices_of_a_longer_one(build):
    res = build(monthly()).fit()
    whole = res.get_prediction(end="2013-12").summary_frame()
    assert_allclose(whole["mean"][:-8], res.fittedvalues)
    assert_allclose(whole["mean"][-8:], res.forecast(8))
    for start, end in (("2005", "2006-03"), ("2012-11", "2013-07"), ("2013-08", "2013-10")):
        part = res.get_prediction(start, end).summary_frame()
        pd.testing.assert_frame_equal(part, whole[start:end], check_freq=False)
    assert res.predict(100, 100).index.tolist() == [monthly().index[100]]


@each_model()
def test_dynamic_prediction_ignores_later_data(build):
    y = monthly()
    res = build(y).fit()
    assert_allclose(res.predict(y.index[150], dynamic=True), res.apply(y[:150]).forecast(10))


@each_model()
def test_append(build):
    y = monthly()
    res = build(y[:150]).fit()
    longer = res.append(y[150:])
    pd.testing.assert_series_equal(longer.params, res.params)
    assert longer.nobs == res.nobs + 10
    assert_same_results(longer, res.apply(y))
    assert_same_results(longer, res.append(y[150:].to_numpy()))
    assert_same_results(res.append(y[150:], refit=True), build(y).fit())
    with pytest.raises(tsm.DataError, match="overlaps"):
        res.append(y[149:])


@each_model()
def test_append_after_a_gap(build):
    y = monthly()
    res = build(y[:150]).fit()
    with pytest.warns(tsm.DataWarning, match="2012-07-01"):
        assert_same_results(
            res.append(y[152:]), res.apply(y.mask(np.isin(np.arange(160), [150, 151])))
        )


@each_model()
def test_all_parameters_fixed(build):
    res = build(monthly()).fit()
    again = res.model.fit(fixed=res.params)
    assert again.llf == pytest.approx(res.llf)
    assert again.bse.isna().all()


@each_model()
@pytest.mark.parametrize("transform", ["log", 0.5, "boxcox"])
def test_transforms(build, transform):
    res = build(monthly(), transform=transform).fit()
    ahead = res.get_forecast(3)
    assert 0 <= res.boxcox_power <= 2
    assert_allclose(ahead.predicted_mean, build(monthly()).fit().forecast(3), rtol=0.02)
    assert_allclose(ahead.quantile(0.975), ahead.conf_int()["upper"])


@each_model()
def test_randomness(build):
    state, res = np.random.get_state()[1].copy(), build(monthly()).fit()  # noqa: NPY002
    for method in ("simulation", "bootstrap"):
        first, second = (res.get_forecast(3, method=method).conf_int() for _ in range(2))
        pd.testing.assert_frame_equal(first, second)
    assert not res.simulate(3).equals(res.simulate(3))
    paths = res.simulate(3, paths=4000, rng=1)
    assert paths.equals(res.simulate(3, paths=4000, rng=1))
    assert_allclose(paths.std(axis=1), res.get_forecast(3).se_mean, rtol=0.08)
    assert (np.random.get_state()[1] == state).all()  # noqa: NPY002


@each_model()
def test_pickle(build):
    res = build(monthly()).fit()
    assert_same_results(pickle.loads(pickle.dumps(res)), res)


@each_model()
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_the_summary(build, scale, capsys):
    res = build(scale * monthly().rename("a long name " * 8)).fit()
    summary = res.summary()
    assert max(map(len, str(summary).splitlines())) <= 80
    assert_allclose(summary.tables[1]["coef"], res.params)
    for text in (str(summary), summary._repr_html_(), summary.as_latex()):
        assert all(word in text for word in (*res.params.index, f"{res.aic:.3f}", "Ljung-Box"))
    assert capsys.readouterr() == ("", "")


def plots(res):
    names = [name for name in dir(res) if name.startswith("plot_")]
    has_roots = not isinstance(res.model, tsm.NonlinearARModel) or hasattr(res, "regime")
    return [getattr(res, name) for name in names if has_roots or name != "plot_roots"]


@pytest.mark.slow
@each_model()
def test_names_stay_text_and_plots_leave_no_trace(build):
    name, settings = "<b>x</b> a_b & 5% $x^$ Tržby", dict(matplotlib.rcParams)
    res = build(monthly().rename(name)).fit()
    assert "<b>" not in res.summary()._repr_html_()
    assert r"a\_b \& 5\% \$x\textasciicircum{}\$ Tržby" in res.summary().as_latex()
    for plot in plots(res):
        plot().savefig(io.BytesIO(), dpi=30)
    assert dict(matplotlib.rcParams) == settings


@each_model()
def test_plots_draw_where_they_are_told(build):
    res, fig = build(monthly()).fit(), Figure()
    ax = fig.add_subplot()
    assert res.plot_forecast(6, ax=ax) is fig
    assert_allclose(ax.lines[1].get_ydata(), res.forecast(6))
    assert len(res.plot_diagnostics(fig=Figure()).axes) == 4


@each_model()
@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda res: res.conf_int(95), "between 0 and 1"),
        (lambda res: res.summary(alpha=95), "between 0 and 1"),
        (lambda res: res.forecast(-1), "integer from 1"),
        (lambda res: res.forecast(2.5), "integer from 1"),
        (lambda res: res.forecast(10**9), "limit"),
        (lambda res: res.forecast(1000, method="simulation", paths=10**7), "limit"),
        (lambda res: res.simulate(1000, paths=10**7), "limit"),
        (lambda res: res.impulse_responses(10**9), "limit"),
        (lambda res: res.forecast(2, method="guess"), "'bootstrap'"),
        (lambda res: res.forecast(2, typo=1), "It takes: steps"),
        (lambda res: res.forecast(2, exog=[1, 2]), "no regressors"),
        (lambda res: res.model.fit("guess"), "must be one of"),
        (lambda res: res.model.fit(cov_type="guess"), "must be one of"),
        (lambda res: res.model.fit(disp=0), "It takes: method"),
        (lambda res: res.model.fit(fixed={"typo": 1}), "must be one of"),
    ],
)
def test_bad_arguments(build, use, message):
    with pytest.raises(tsm.SpecificationError, match=message):
        use(build(monthly()).fit())


@pytest.mark.parametrize(
    "call",
    [
        lambda y: tsm.ARModel(y, -1),
        lambda y: tsm.ARModel(y, 1.5),
        lambda y: tsm.ARModel(y, 10**9),
        lambda y: tsm.ARMAModel(y, (1, 0, 1)),
        lambda y: tsm.ARIMAModel(y, (1, 50, 1)),
        lambda y: tsm.ARIMAModel(y, seasonal_order=(1, 0, 0, 10**9)),
        lambda y: tsm.ARIMAModel(y, seasonal_order=(1, 0, 0, 1)),
        lambda y: tsm.ARIMAModel(y, seasonal_order=(50, 0, 0, 365)),
        lambda y: tsm.TARModel(y, 1, regimes=1000),
        lambda y: tsm.TARModel(y, 1, trim=0.6),
        lambda y: tsm.GARCHModel(y, (0, 1)),
        lambda y: tsm.TrendModel(y, "cubic"),
        lambda y: tsm.ARModel(y, 1, transform="sqrt"),
        lambda y: tsm.ARModel(y, 1, freq="SOMETIMES"),
        lambda y: tsm.select_arma(y, (90, 90)),
        lambda y: tsm.select_tar(y, 30, regimes=5),
        lambda y: tsm.auto_arima(y, stepwise=False, max_p=50, max_q=50),
        lambda y: tsm.auto_arima(y, 10**9),
        lambda y: tsm.backtest(tsm.ARModel(y, 1), 50, 10**6),
    ],
)
def test_bad_specifications(call):
    with pytest.raises(tsm.SpecificationError, match="must be|limit|needs"):
        call(monthly())
