"""Every model with regressors matches them by name and date."""

import pickle

import numpy as np
import pandas as pd
import polars
import pytest
from numpy.testing import assert_allclose
from support import each_model, monthly, regressors

import tsmodels as tsm

FORMULA_MODELS = {
    "ar": lambda text, data, **k: tsm.ARModel.from_formula(text, data, order=1, **k),
    "arma": lambda text, data, **k: tsm.ARMAModel.from_formula(text, data, order=(1, 0), **k),
    "arima": lambda text, data, **k: tsm.ARIMAModel.from_formula(text, data, (0, 1, 1), **k),
    "tar": lambda text, data, **k: tsm.TARModel.from_formula(text, data, 1, trim=0.3, **k),
}
each_formula_model = pytest.mark.parametrize(
    "build", FORMULA_MODELS.values(), ids=list(FORMULA_MODELS)
)


@pytest.fixture
def table():
    data = regressors().assign(y=monthly())
    return data.assign(shift=np.resize(["day", "night", "late"], len(data)))


@each_model(exog=True)
def test_future_rows_are_matched(build):
    x = regressors()
    res = build(monthly(), exog=x[:160]).fit()
    expected = res.forecast(4, exog=x[160:164].to_numpy())
    for future in (x[160:164][["rain", "price"]], x[160:], x, x[::-1], x.assign(other="text")):
        pd.testing.assert_series_equal(res.forecast(4, exog=future), expected)
    assert not np.allclose(res.forecast(4, exog=x[160:164].to_numpy()[:, ::-1]), expected)


@each_model(exog=True)
def test_missing_future_values_are_named(build):
    x = regressors()
    res, holed = build(monthly(), exog=x).fit(), x.copy()
    holed.loc["2013-06-01", "rain"] = np.nan
    for future, named in (
        (None, "'price', 'rain'"),
        (x[160:162], "2013-07-01"),
        (holed, "'rain' for 2013-06-01"),
        (x[["price"]], "'rain'"),
    ):
        with pytest.raises(tsm.DataError, match=named):
            res.forecast(4, exog=future)


@each_model(exog=True)
def test_a_dummy_may_be_constant_over_the_horizon(build):
    x = pd.DataFrame({"promo": np.arange(172) % 3 == 0}, regressors().index)
    res = build(monthly(), exog=x).fit()
    assert np.isfinite(res.forecast(3, exog={"promo": [1, 1, 1]})).all()


@each_formula_model
def test_collinear_columns_are_named(build, table):
    with pytest.raises(tsm.DataError, match="total.*price.*rain"):
        build("y ~ price + rain + total", table.eval("total = price + 2 * rain")).fit()


def test_a_column_that_differencing_removes_is_named():
    with pytest.raises(tsm.DataError, match="'level' is zero throughout after differencing"):
        tsm.ARIMAModel(monthly(), (0, 1, 1), exog={"level": np.full(160, 3.0)}).fit()


@each_formula_model
def test_formulas_keep_the_training_design(build, table):
    past, future = table[:160], table[160:161]
    res = build("y ~ center(price) + C(shift) + np.square(rain)", past).fit()
    design = pd.get_dummies(table["shift"]).drop(columns="day")
    design = design.assign(price=table["price"] - past["price"].mean(), rain=table["rain"] ** 2)
    by_hand = build(
        "y ~ late + night + price + rain", design.astype(float).assign(y=past["y"])[:160]
    ).fit()
    assert res.llf == pytest.approx(by_hand.llf)
    expected = by_hand.forecast(1, exog=design.astype(float))
    assert_allclose(res.forecast(1, exog=future), expected, rtol=1e-6)
    assert_allclose(pickle.loads(pickle.dumps(res)).forecast(1, exog=future), expected, rtol=1e-6)


@each_formula_model
def test_a_spline_keeps_its_knots(build, table):
    res = build("y ~ bs(price, df=3)", table[:160]).fit()
    assert_allclose(res.forecast(1, exog=table[160:161]), res.forecast(3, exog=table[160:])[:1])


def test_trend_alone_decides_the_constant(table):
    build = FORMULA_MODELS["arma"]
    assert "const" in build("y ~ price - 1", table).fit().params
    assert list(build("y ~ price", table, trend="n").fit().params.index) == [
        "price",
        "ar.L1",
        "sigma2",
    ]


def test_a_formula_that_cannot_continue_is_refused(table):
    res = FORMULA_MODELS["ar"]("y ~ I(price - price.mean()) + C(shift)", table[:160]).fit()
    with pytest.raises(tsm.SpecificationError, match="center"):
        res.forecast(2, exog=table[160:])
    with pytest.raises(tsm.DataError, match="dawn"):
        res.forecast(2, exog=table[160:].assign(shift="dawn"))
    with pytest.raises(tsm.SpecificationError, match="typo"):
        FORMULA_MODELS["ar"]("y ~ typo", table)


@each_model(exog=True)
@pytest.mark.parametrize(
    "convert",
    [
        lambda x: {name: column.tolist() for name, column in x.items()},
        lambda x: polars.DataFrame({name: column.to_numpy() for name, column in x.items()}),
        lambda x: x.to_numpy().tolist(),
    ],
)
def test_tables_without_dates_are_taken_in_order(build, convert):
    y, x = monthly(), regressors()
    found = build(y, exog=convert(x[:160])).fit().forecast(12, exog=convert(x[160:]))
    assert_allclose(found, build(y, exog=x).fit().forecast(12, exog=x))


@each_model(exog=True)
def test_undated_regressors_follow_rows_that_are_sorted(build):
    y, x = monthly(), regressors()
    expected = build(y[:150], exog=x).fit().append(y[150:], x)
    res = build(y[149::-1], exog=x[149::-1].reset_index(drop=True)).fit()
    found = res.append(y[:149:-1], x[159:149:-1].reset_index(drop=True))
    assert_allclose(found.resid, expected.resid)


@each_model(exog=True)
def test_future_regressors_fill_in_for_trailing_blanks(build):
    y, x = monthly(), regressors()
    res = build(y.where(y.index < y.index[157]), exog=x[:157]).fit()
    assert_allclose(res.forecast(2, exog=x), build(y[:157], exog=x).fit().forecast(5, exog=x)[3:])


@each_model(exog=True)
@pytest.mark.parametrize(
    "convert",
    [lambda x: x, lambda x: x.astype("category"), lambda x: x.map(len).astype("category")],
)
def test_categories_become_dummies(build, table, convert, tmp_path):
    x = table[["price"]].assign(shift=convert(table["shift"]))
    dummies = pd.get_dummies(x, columns=["shift"], drop_first=True, dtype=float)
    expected = build(monthly(), exog=dummies).fit()
    build(monthly(), exog=x).fit().save(tmp_path / "fit.json")
    res = tsm.load(tmp_path / "fit.json", model_class=type(expected.model))
    assert_allclose(res.params, expected.params)
    one_level = x[160:161].astype({"shift": object})
    assert_allclose(res.forecast(1, exog=one_level), expected.forecast(1, exog=dummies))
    moved = res.apply(monthly()[1:], x[1:160]).forecast(2, exog=x)
    assert_allclose(moved, expected.apply(monthly()[1:], dummies[1:160]).forecast(2, exog=dummies))
    with pytest.raises(tsm.DataError, match="'shift' has 'dawn' at 2013-05-01"):
        res.forecast(1, exog={"price": 1, "shift": "dawn"})


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        (["1,5", "2,5"] * 80, "decimal="),
        (["$4", "$5"] * 80, "Remove the unit"),
        (["4", "5", "6", "?"] * 40, "na_values"),
        ([f"note {k}" for k in range(160)], "too many for dummies"),
        (["open"] * 160, "fewer than two levels"),
    ],
)
def test_text_that_is_no_category(column, cause):
    with pytest.raises(tsm.DataError, match=cause):
        tsm.ARModel(monthly(), 1, exog={"x": column})


def test_a_single_future_value_is_repeated():
    x = regressors()
    res = tsm.ARModel(monthly(), 1, exog=x["price"]).fit()
    assert_allclose(res.forecast(3, exog=2), res.forecast(3, exog=[2, 2, 2]))
    res, last = tsm.ARModel(monthly(), 1, exog=x).fit(), x.iloc[159]
    for future in (last, last.to_dict()):
        assert_allclose(res.forecast(3, exog=future), res.forecast(3, exog=[last.tolist()] * 3))


@pytest.mark.parametrize("term", ["array", "listed", "dated", "other.price", "wide[:, 0]"])
def test_an_outside_array_follows_its_rows(table, term):
    data = table[:160].sample(frac=1, random_state=0)
    array, listed, dated = data["price"].to_numpy(), data["price"].tolist(), table["price"]  # noqa: F841
    other, wide = data.reset_index(), data[["price", "rain"]].to_numpy()  # noqa: F841
    found = tsm.ARModel.from_formula(f"y ~ {term}", data[["y"]], 1).fit()
    assert_allclose(found.params, tsm.ARModel.from_formula("y ~ price", data, 1).fit().params)
