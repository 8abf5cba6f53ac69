import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import each_model, monthly, regressors

import tsmodels as tsm

START = monthly().index[150]


@each_model()
@pytest.mark.parametrize(("refit", "window"), [(False, None), (True, None), (4, 100), (False, 100)])
def test_it_equals_a_loop_of_fits_and_appends(build, refit, window):
    y = monthly()
    found = tsm.backtest(build(y), START, 3, refit, window, paths=200)
    assert found.forecasts.index.equals(y.index[149:159])
    for k, origin in enumerate(range(150, 160)):
        if k % (refit or 99) == 0:
            res = build(y[origin - (window or origin) : origin]).fit()
        else:
            res = res.append(y[origin - 1 : origin])
        ahead = res.get_forecast(3, paths=200)
        assert_allclose(found.forecasts.iloc[k], ahead.predicted_mean)
        assert_allclose(found.upper.iloc[k], ahead.conf_int()["upper"])
        assert_allclose(found.errors.iloc[k], y.reindex(ahead.median.index) - ahead.predicted_mean)


@pytest.mark.slow
@each_model()
@pytest.mark.parametrize("refit", [False, 3])
@pytest.mark.filterwarnings("ignore:Undoing the transform", "ignore:.*forecasts a variance of")
def test_the_future_does_not_reach_a_forecast(build, refit):
    """The warnings are of the forecasts that follow the tripled values."""
    y = monthly()
    changed = y.mask(np.arange(160) >= 155, 3 * y)
    first, second = (
        tsm.backtest(build(v, transform="boxcox"), START, 3, refit, paths=200) for v in (y, changed)
    )
    for name in ("forecasts", "lower", "upper"):
        assert_allclose(getattr(first, name)[:6], getattr(second, name)[:6], rtol=1e-12)
    assert not first.errors.equals(second.errors)


@each_model(exog=True)
def test_regressors_and_gaps(build):
    y, x = monthly().mask(np.arange(160) == 153), regressors()
    found = tsm.backtest(build(y, exog=x), START, 2, paths=200)
    res = build(y[:150], exog=x).fit()
    for origin in (152, 154, 155):
        expected = res.append(y[150:origin], x).forecast(2, exog=x, paths=200)
        assert_allclose(found.forecasts.iloc[origin - 150], expected)
    assert found.forecasts.iloc[-1].isna().tolist() == [False, True]
    assert found.scores()["count"].tolist() == [9, 8]


@pytest.mark.parametrize("options", [{}, {"method": "simulation", "paths": 50}])
def test_a_refit_passes_over_a_last_row_that_is_empty(options):
    y, x = monthly(), regressors()
    y.iloc[153], x.iloc[153] = np.nan, np.nan
    found = tsm.backtest(tsm.ARMAModel(y, (1, 1), exog=x), START, 2, refit=True, **options)
    expected = tsm.ARMAModel(y[:154], (1, 1), exog=x).fit().forecast(2, exog=x, **options)
    assert np.isfinite(expected).all()
    assert_allclose(found.forecasts.iloc[4], expected)


def test_refits_that_stop_short_keep_their_rows():
    """Each origin before an unknown regressor has fewer forecasts than the others."""
    y, x = monthly().mask(np.arange(160) == 153), regressors()[:160].copy()
    x.iloc[153] = np.nan
    found = tsm.backtest(tsm.ARModel(y, 1, exog=x), START, 3, refit=True).forecasts
    counts = found.count(axis=1).tolist()
    assert (counts[:4], counts[5:]) == ([3, 2, 1, 0], [3, 3, 3, 2, 1])
    for origin, steps in ((152, 1), (155, 3), (159, 1)):
        expected = tsm.ARModel(y[:origin], 1, exog=x).fit().forecast(steps, exog=x)
        assert_allclose(found.iloc[origin - 150, :steps], expected)


def test_a_formula_is_learnt_from_the_past_alone():
    data = regressors()[:160].assign(y=monthly())
    model = tsm.ARModel.from_formula("y ~ center(price)", data, 1, trend="n")
    past = tsm.ARModel.from_formula("y ~ center(price)", data[:150], 1, trend="n").fit()
    assert_allclose(tsm.backtest(model, START, 2).forecasts.iloc[0], past.forecast(2, exog=data))
    with pytest.raises(tsm.SpecificationError, match="reveal the future"):
        tsm.backtest(tsm.ARModel.from_formula("y ~ y.shift(1)", data, 0), START, 2)


def test_arima_filters_the_sample_once(monkeypatch):
    from tsmodels._numerics.arma.kalman import KalmanFilter

    rows, update = [], KalmanFilter.update
    monkeypatch.setattr(
        KalmanFilter, "update", lambda self, r: rows.append(r.size) or update(self, r)
    )
    tsm.backtest(tsm.ARIMAModel(monthly(), (1, 1, 1)), 60, 2)
    assert sum(rows) <= 160 + 100 * 2


def test_scores_of_a_random_walk(airline):
    found = tsm.backtest(tsm.ARIMAModel(airline, (0, 1, 0)), "1958", 2, alpha=0.2)
    errors, past = airline.diff()["1958":], airline[:"1957"]
    inside = errors.abs() <= 1.2815516 * np.sqrt((past.diff() ** 2).mean())
    mae = errors.abs().mean()
    expected = [
        mae,
        np.sqrt((errors**2).mean()),
        mae / past.diff(12).abs().mean(),
        inside.mean(),
        36,
    ]
    assert_allclose(found.scores().loc[1], expected)
    assert found.scores(period=1).loc[1, "mase"] == pytest.approx(mae / past.diff().abs().mean())
    found.plot().savefig(io.BytesIO(), dpi=30)


def test_results_lend_their_options(huron):
    model = tsm.ARModel(huron, 2)
    by_results = tsm.backtest(model.fit("burg"), 1960).forecasts
    pd.testing.assert_frame_equal(
        by_results, tsm.backtest(model, 1960, fit_options={"method": "burg"}).forecasts
    )
    assert not by_results.equals(tsm.backtest(model, 1960).forecasts)


def test_errors_and_warnings(huron):
    model = tsm.ARMAModel(huron, (2, 2))
    for start in (1875, 1990):
        with pytest.raises(tsm.SpecificationError, match="must leave rows"):
            tsm.backtest(model, start)
    with pytest.raises(tsm.DataError, match="up to 1877.*at least 7"):
        tsm.backtest(model, 1878)
    with pytest.warns(tsm.ConvergenceWarning, match="2 more warnings") as caught:
        tsm.backtest(model, 1970, refit=True, fit_options={"maxiter": 1})
    assert len(caught) == 1


def test_a_dummy_is_left_out_while_it_is_constant(airline):
    x = pd.DataFrame({"step": airline.index >= "1958-06"}, airline.index)
    model = tsm.ARIMAModel(airline, (0, 1, 1), exog=x)
    with pytest.warns(tsm.DataWarning, match="'step'.*1958-05-01") as caught:
        found = tsm.backtest(model, "1958-01", 2, refit=True).forecasts
    assert len(caught) == 1
    without = tsm.ARIMAModel(airline[:"1958-05"], (0, 1, 1)).fit().forecast(2)
    within = tsm.ARIMAModel(airline[:"1958-06"], (0, 1, 1), exog=x).fit().forecast(2, exog=x)
    assert_allclose(found["1958-05":"1958-06"], [without, within])


@pytest.mark.parametrize("as_function", [False, True])
@pytest.mark.parametrize(("refit", "window"), [(1, None), (4, 30), (False, None)])
def test_terms_follow_the_window(as_function, refit, window):
    nile = tsm.datasets.load("nile")
    step, wave = tsm.terms.Step(1925), tsm.terms.Fourier(7.5, 1)

    def fit(y, terms=(step, wave)):
        return tsm.ARMAModel(y, (1, 0), terms=terms).fit()

    subject = {"model": fit, "data": nile} if as_function else {"model": fit(nile)}
    with pytest.warns(tsm.DataWarning, match="still constant"):
        found = tsm.backtest(start=1920, steps=3, refit=refit, window=window, **subject).forecasts
    for end in (1919, 1931, 1967, 1969):
        last = 1919 + (end - 1919) // refit * refit if refit else 1919
        y = nile.loc[last + 1 - (window or 99) : last]
        varies = y.index[0] < 1925 <= last
        res = fit(y) if varies else fit(y, [wave])
        assert_allclose(found.loc[end], res.append(nile.loc[last + 1 : end]).forecast(3), rtol=1e-5)


def test_a_function_puts_the_search_to_the_test():
    y, x, seen = monthly(), regressors(), []

    def search(y, exog=None):
        seen.append(len(y))
        return tsm.select_ar(y, 3, exog=exog)

    found = tsm.backtest(search, START, 2, refit=4, data=y)
    assert seen == [150, 154, 158]
    expected = search(y[:154]).append(y[154:156]).get_forecast(2)
    assert_allclose(found.forecasts.iloc[6], expected.predicted_mean)
    assert_allclose(found.quantiles(0.01).iloc[6], expected.quantile(0.01))
    found = tsm.backtest(search, START, 2, data=y, exog=x)
    assert_allclose(found.forecasts.iloc[0], search(y[:150], x).forecast(2, exog=x))
    assert found.forecasts.iloc[-1].isna().tolist() == [False, True]
    with pytest.raises(tsm.SpecificationError, match="data=y"):
        tsm.backtest(search, START)
    with pytest.raises(tsm.SpecificationError, match="transform='log'"):
        tsm.backtest(lambda y: search(np.log(y)), START, data=y)
    with pytest.raises(tsm.SpecificationError, match="must return Results"):
        tsm.backtest(lambda y: tsm.ARModel(y, 1), START, data=y)


@each_model()
def test_variances_and_quantiles_are_those_of_each_forecast(build):
    y = monthly()
    found = tsm.backtest(build(y), START, 2, paths=2000)
    ahead = build(y[:150]).fit().append(y[150:153]).get_forecast(2, paths=2000)
    assert_allclose(found.variances.iloc[3], ahead.se_mean**2)
    assert_allclose(found.quantiles(0.01).iloc[3], ahead.quantile(0.01))
    assert_allclose(found.quantiles(0.3333).iloc[3], ahead.quantile(0.3333), atol=0.02)
    assert_allclose(found.quantiles(0.975), found.upper)


def test_the_one_step_plot_marks_the_exceedances(huron):
    found = tsm.backtest(tsm.ARModel(huron, 1), 1920, alpha=0.2)
    outside = found.actual[1][(found.actual < found.lower)[1] | (found.actual > found.upper)[1]]
    ax = found.plot().axes[0]
    assert_allclose(ax.lines[-1].get_xydata(), np.column_stack((outside.index + 1, outside)))
    assert f"{len(outside)} of 53" in ax.lines[-1].get_label()
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() == found.upper[1].max()


def test_a_search_for_breaks_leaves_out_a_term_that_is_still_constant():
    nile = tsm.datasets.load("nile")
    with pytest.warns(tsm.DataWarning, match="still constant"):
        found = tsm.backtest(tsm.BreakModel(nile, terms=[tsm.terms.Pulse(1950)]), 1940)
    assert_allclose(found.forecasts[1], nile.loc[1899:1939].mean())


def test_a_fixed_coefficient_is_dropped_with_its_term():
    nile = tsm.datasets.load("nile")
    res = tsm.ARMAModel(nile, terms=[tsm.terms.Pulse(1950)]).fit(fixed={"pulse.1950": 50})
    with pytest.warns(tsm.DataWarning, match="still constant"):
        assert_allclose(tsm.backtest(res, 1940).forecasts[1], nile.loc[:1939].mean())


@pytest.mark.parametrize("by_formula", [False, True])
def test_a_category_whose_first_level_comes_late(by_formula):
    y = monthly()
    x = pd.DataFrame({"offer": np.resize(["none", "sale", "none"], len(y))}, y.index)
    x.iloc[155] = "coupon"
    model = tsm.ARMAModel(y, exog=x)
    if by_formula:
        model = tsm.ARMAModel.from_formula("y ~ offer", x.astype("category").assign(y=y))
    with pytest.warns(tsm.DataWarning, match="Left out"):
        found = tsm.backtest(model, START)
    means = y[:150].groupby(x["offer"]).mean()
    assert_allclose(found.forecasts.iloc[:5, 0], means[x["offer"][150:155]])
