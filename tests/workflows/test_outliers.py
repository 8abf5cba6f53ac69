"""The search for outliers, against brute force and on series with a known answer."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tsmodels as tsm
from tsmodels import terms as T
from tsmodels._numerics.arma.problem import ArmaProblem, Orders
from tsmodels._numerics.outliers import scan
from tsmodels._numerics.outliers.search import Outlier, patterns

AIRLINE = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}
RATES = {"additive": 0.0, "level": 1.0, "transient": 0.7}


def noise(size=150, seed=0, phi=0.5):
    return tsm.ArmaProcess([phi]).simulate(size, rng=seed).to_numpy().copy()


def spoil(y, *outliers):
    y = np.array(y, dtype=float)
    for row, kind, size in outliers:
        y[row:] += size * RATES[kind] ** np.arange(len(y) - row)
    return y


def finds(model, **options):
    return list(tsm.find_outliers(model, **options).outliers["kind"].items())


@pytest.mark.kernel
@settings(max_examples=12)
@given(st.tuples(*[st.integers(0, 1)] * 6), st.sets(st.integers(1, 22), max_size=2))
def test_the_scan_is_least_squares_with_each_candidate(sizes, gaps):
    orders, rng = Orders(*sizes, 3), np.random.default_rng(sum(sizes))
    coefs, rates = rng.uniform(-0.8, 0.8, sum(orders.sizes)), np.array([0, 0.7, 1])
    y, x = rng.standard_normal(24).cumsum(), rng.standard_normal((1, 24))
    y[list(gaps)] = np.nan

    def ssr(regressors):
        problem = ArmaProblem(y, regressors, orders)
        return problem.solve(coefs).sigma2 * problem.nobs

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scan, "_WORK_PER_CALL", 100)
        whitener = scan.Whitener(orders, coefs, ~np.isnan(y))
        gains = scan.Scan(whitener, np.nan_to_num(y), x, rates).gains()
    for row in {1, 2, 5, 13, 23} - gaps:
        added = patterns([Outlier(row, rate) for rate in rates], 24)
        expected = [ssr(x) - ssr(np.vstack((x, pattern))) for pattern in added]
        assert_allclose(gains[:, row], expected, atol=1e-8)


def test_the_nile_shifts_in_1899():
    nile = tsm.datasets.load("nile")
    res = tsm.find_outliers(tsm.ARMAModel(nile))
    shift = nile.loc[1899:].mean() - nile.loc[:1898].mean()
    assert res.outliers.index.tolist() == [1899]
    assert res.outliers.loc[1899].tolist() == ["level", pytest.approx(shift), res.tvalues.iloc[1]]
    assert_allclose(res.adjusted, nile - shift * (nile.index >= 1899))
    assert res.model.terms == (T.Step(1899),)


def test_a_clean_series_is_left_alone(airline):
    model = tsm.ARIMAModel(airline, **AIRLINE, transform="log")
    res = tsm.find_outliers(model)
    assert (len(res.outliers), list(res.outliers)) == (0, ["kind", "effect", "tvalue"])
    assert res.params.equals(model.fit().params)
    assert res.adjusted.tolist() == airline.tolist()
    assert len(res.plot_effects().axes) == 1


@pytest.mark.parametrize(
    "outliers",
    [
        [(30, "additive", 8), (70, "level", -7), (110, "transient", 9)],
        [(0, "additive", 9), (149, "additive", -9)],
        [(60, "additive", 10), (61, "additive", 10)],
        [(60, "additive", 10), (61, "additive", -10), (62, "additive", 10)],
        [(60, "additive", -10), (62, "level", 9)],
        [(row, "additive", 8) for row in range(7, 150, 12)],
        [(40, "additive", 1e9), (90, "additive", 8)],
    ],
    ids=["kinds", "ends", "pair", "zigzag", "before a shift", "masking", "gross"],
)
def test_known_outliers(outliers):
    res = tsm.find_outliers(tsm.ARMAModel(spoil(noise(), *outliers), (1, 0)))
    assert list(res.outliers["kind"].items()) == [(row, kind) for row, kind, _ in outliers]
    assert_allclose(res.outliers["effect"], [size for *_, size in outliers], atol=3)


def test_the_last_row_is_additive_and_the_summary_says_so():
    model = tsm.ARMAModel(spoil(noise(), (149, "level", 9)), (1, 0))
    res = tsm.find_outliers(model)
    assert res.outliers["kind"].to_dict() == {149: "additive"}
    assert any("cannot be told apart" in note for note in res.summary().notes)
    assert finds(model, kinds=["level"]) == [(149, "level")]


@pytest.mark.parametrize("row", [0, 5, 12, 13, 59, 62, 143])
@pytest.mark.parametrize("transform", ["log", "boxcox"])
def test_with_gaps_a_transform_and_a_regressor(airline, rng, row, transform):
    x = pd.Series(rng.standard_normal(144), airline.index, name="x")
    clean = airline * np.exp(0.3 * x)
    clean.iloc[[3, 60, 61]] = np.nan
    y = clean.copy()
    y.iloc[row] *= 3
    res = tsm.find_outliers(tsm.ARIMAModel(y, **AIRLINE, exog=x, transform=transform))
    assert res.outliers["kind"].to_dict() == {y.index[row]: "additive"}
    assert_allclose(res.adjusted, clean, rtol=0.1)


def test_the_users_terms_and_options_stay(rng):
    x = np.append(0, rng.standard_normal(149))
    y = spoil(noise() + 3 * np.convolve(x, 0.6 ** np.arange(150))[:150], (50, "level", 9))
    y[100] += 9
    model = tsm.ARMAModel(y, (1, 0), exog={"x": x}, terms=[T.Step(50), T.Transfer("x")])
    res = tsm.find_outliers(model.fit(fixed={"ar.L1": 0.5}, cov_type="opg"))
    assert (res.outliers.index.tolist(), res.params["ar.L1"], res.cov_type) == ([100], 0.5, "opg")
    assert np.flatnonzero(res.adjusted != y).tolist() == [100]
    assert tsm.find_outliers(res).params.equals(res.params)


def test_an_autoregression_and_a_trend():
    y = spoil(noise(), (80, "additive", 9))
    res = tsm.find_outliers(tsm.ARModel(y, lags=[1, 3]))
    assert res.params.index.tolist() == ["const", "pulse.80", "ar.L1", "ar.L3", "sigma2"]
    growth = spoil(noise(phi=0) + 20 * 1.015 ** np.arange(150), (80, "level", 9))
    assert finds(tsm.TrendModel(growth, "exponential")) == [(80, "level")]
    line = spoil(noise(phi=0) + np.arange(150), (80, "transient", 12))
    assert finds(tsm.TrendModel(line, period=4)) == [(80, "transient")]


def test_a_long_series_takes_many_at_once():
    outliers = [
        (row, kind, 15) for row, kind in zip(range(200, 3000, 300), [*RATES] * 4, strict=False)
    ]
    y = spoil(noise(3000), *outliers)
    assert finds(tsm.ARMAModel(y, (1, 0))) == [(row, kind) for row, kind, _ in outliers]


def test_degenerate_series():
    assert finds(tsm.ARMAModel(spoil(np.ones(30), (7, "additive", 5)))) == [(7, "additive")]
    assert finds(tsm.ARMAModel(np.ones(30))) == []
    assert finds(tsm.ARMAModel([1.0, 2.0, 90.0])) == []
    assert tsm.auto_arima(np.arange(30.0), outliers=True).forecast(1).iloc[0] == pytest.approx(30)
    sparse = np.random.default_rng(0).random(100) < 0.3
    assert finds(tsm.ARMAModel(1.0 * sparse)) == []


def test_too_many_outliers_warn():
    y = spoil(
        noise(24, phi=0), *[(row, "additive", 10.0 ** (row / 3 + 2)) for row in range(1, 24, 3)]
    )
    with pytest.warns(tsm.DataWarning, match="stopped at 5"):
        assert len(tsm.find_outliers(tsm.ARMAModel(y)).outliers) == 5


def test_bad_requests(huron):
    with pytest.raises(tsm.SpecificationError, match=r"auto_arima\(y, outliers=True\)"):
        tsm.find_outliers(huron)
    for options in ({"kinds": ["AO"]}, {"kinds": []}, {"alpha": 5}):
        with pytest.raises(tsm.SpecificationError, match="kinds|alpha"):
            tsm.find_outliers(tsm.ARMAModel(huron), **options)


def test_finds_survive_save_and_append(airline, tmp_path):
    y = airline.mask(airline.index == "1955-01-01", 2000)
    res = tsm.find_outliers(tsm.ARIMAModel(y[:132], **AIRLINE, transform="log"))
    res.append(y[132:]).save(tmp_path / "fit.json")
    pd.testing.assert_frame_equal(tsm.load(tmp_path / "fit.json").outliers, res.outliers)


@pytest.mark.parametrize("row", range(0, 132, 11))
def test_a_wrong_month_does_not_spoil_auto_arima(airline, row):
    y = airline.astype(float)
    y.iloc[row] *= 10 if row % 2 else 0.1
    res = tsm.auto_arima(y, outliers=True)
    assert res.outliers["kind"].to_dict() == {y.index[row]: "additive"}
    assert_allclose(res.forecast(12), tsm.auto_arima(airline).forecast(12), rtol=0.05)
    assert res.search["aicc"].iloc[0] == pytest.approx(res.aicc)


def test_a_shift_does_not_make_auto_arima_difference():
    y = spoil(noise(), (70, "level", 8))
    assert tsm.auto_arima(y).model.order[1] == 1
    res = tsm.auto_arima(y, outliers=True)
    assert (res.model.order[1], res.outliers["kind"].to_dict()) == (0, {70: "level"})


@pytest.mark.parametrize("order", [(0, 1, 0), (1, 0, 0), (0, 1, 1)])
def test_a_summary_names_an_extreme_residual(huron, order):
    def remarks(res):
        return [note for note in res.summary().notes if "find_outliers" in note]

    model = tsm.ARIMAModel(huron.mask(huron.index == 1930, 590), order)
    assert "residual at 1930" in remarks(model.fit())[0]
    assert not remarks(tsm.find_outliers(model))
    assert not remarks(tsm.ARIMAModel(huron, order).fit())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ar", "ma", "options"),
    [
        ([], [], {}),
        ([0.6], [], {"order": (1, 0, 0)}),
        ([], [-0.4, *[0] * 10, -0.6, 0.24], AIRLINE),
    ],
    ids=["white noise", "AR(1)", "airline"],
)
def test_size_and_power(rng, ar, ma, options):
    """Benchmarks measure these closely. Each bound here is its target."""

    def series():
        y = tsm.ArmaProcess(ar, ma).simulate(120, rng=rng).to_numpy()
        return y.reshape(10, 12).cumsum(axis=0).cumsum() if ma else y

    assert np.mean([bool(finds(tsm.ARIMAModel(series(), **options))) for _ in range(150)]) <= 0.08
    cases = zip(rng.integers(2, 118, 80), ["additive", "level"] * 40, strict=True)
    hits = [
        (row, kind) in finds(tsm.ARIMAModel(spoil(series(), (row, kind, 6)), **options))
        for row, kind in cases
    ]
    assert np.mean(hits) >= 0.9


@pytest.mark.slow
def test_a_growing_variance_is_not_a_run_of_outliers(rng):
    series = rng.normal(0, np.linspace(1, 4, 150), (150, 150))
    assert np.mean([bool(finds(tsm.ARMAModel(y))) for y in series]) <= 0.08


@pytest.mark.parametrize(("seed", "kind", "rate"), [(19, "level", 1.0), (94, "transient", 0.7)])
def test_a_first_guess_is_replaced_by_a_single_better_outlier(seed, kind, rate):
    shocks = np.random.default_rng(seed).standard_normal(100)
    y = tsm.ArmaProcess([0.5]).simulate(100, innovations=shocks)
    y.iloc[50:] += 6 * rate ** np.arange(50)
    assert tsm.find_outliers(tsm.ARMAModel(y, (1, 0))).outliers["kind"].to_dict() == {50: kind}
