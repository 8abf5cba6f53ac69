import os

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import monthly, peer

import tsmodels as tsm

NUMBERS = ["mean", "mean_se", "mean_ci_lower", "mean_ci_upper"]
LONG = {"by": "shop", "time": "date", "value": "sales"}
EXOG = {"exog": ["price", "offer"]}


def fit(y):
    return tsm.ARModel(y, 1).fit()


@pytest.fixture
def wide():
    table = pd.DataFrame({f"s{k}": monthly(40, k) for k in range(8)})
    table.iloc[:-2, 3] = np.nan
    return table.rename_axis(columns="shop")


@pytest.fixture
def long(wide):
    rows = wide.reset_index().melt("date", value_name="sales").dropna()
    return rows.sample(frac=1, random_state=0).reset_index(drop=True)


def test_one_bad_series_does_not_stop_the_rest(wide):
    found = tsm.forecast_many(wide, fit, 3)
    assert list(found) == ["shop", "date", *NUMBERS, "model", "error"]
    good = found[found["shop"] == "s5"].set_index("date")
    pd.testing.assert_frame_equal(
        good[NUMBERS],
        fit(wide["s5"]).get_forecast(3).summary_frame(),
        check_freq=False,
        check_column_type=False,
    )
    assert set(good["model"]) == {"AR(1)"}
    bad = found.dropna(subset="error")
    assert (len(found), bad["shop"].tolist()) == (22, ["s3"])
    assert "at least 4 observations" in bad["error"].iloc[0]


def test_every_layout_gives_one_answer(wide, long):
    expected = tsm.forecast_many(wide, fit, 3)
    text = long.assign(date=long["date"].dt.strftime("%d.%m.%Y"))
    for data, options in (
        (long, LONG),
        (text, LONG),
        (long.set_index("date"), {"by": "shop"}),
        (long.set_index(["shop", "date"]), {"by": "shop"}),
        (wide.reset_index(), {"time": "date"}),
    ):
        before = data.copy()
        found = tsm.forecast_many(data, fit, 3, **options)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)
        pd.testing.assert_frame_equal(data, before)


def test_several_keys_and_integer_time(long):
    data = pd.concat([long.assign(region=r) for r in (1, 2)])
    data["date"] = data["date"].rank(method="dense").astype(int)
    found = tsm.forecast_many(data, fit, 1, by=["region", "shop"], time="date")
    assert found["date"].dropna().tolist() == [41] * 14
    assert found[["region", "shop"]].iloc[8].tolist() == [2, "s0"]


def test_whatever_fit_does_is_an_error_row(wide):
    assert (
        tsm.forecast_many(wide, lambda y: 1 / 0, 1)["error"]
        .str.startswith("ZeroDivisionError")
        .all()
    )
    assert (
        tsm.forecast_many(wide, lambda y: y, 1)["error"].str.contains("must return Results").all()
    )


def test_warnings_are_gathered(long):
    with pytest.warns(tsm.DataWarning, match="Series 's0'.*6 more") as caught:
        tsm.forecast_many(long[long["date"] != "2001-01-01"], fit, 1, **LONG)
    assert len(caught) == 1


def test_an_empty_panel(long):
    assert tsm.forecast_many(long[:0], fit, 2, **LONG).shape == (0, 8)


@pytest.mark.parametrize(
    "options", [LONG | {"by": "typo"}, {"value": "sales"}, {"by": "shop"}, LONG | {"n_jobs": 0}]
)
def test_a_bad_layout(long, options):
    with pytest.raises(tsm.SpecificationError, match="by=|value=|n_jobs"):
        tsm.forecast_many(long, fit, 2, **options)


def test_workers_take_a_lambda_and_one_blas_thread(wide, priced):
    options = {"fit": lambda y, x: tsm.ARModel(y, 1, exog=x).fit(), "steps": 3, **LONG, **EXOG}
    found = tsm.forecast_many(priced, n_jobs=2, **options)
    pd.testing.assert_frame_equal(found, tsm.forecast_many(priced, **options))
    assert found["error"].isna().all()
    found = tsm.forecast_many(wide, lambda y: tsm.ARModel(y, 1).fit(), 3, n_jobs=2)
    pd.testing.assert_frame_equal(found, tsm.forecast_many(wide, fit, 3))
    probe = tsm.forecast_many(
        wide, lambda y: {}[os.getpid(), os.environ["OPENBLAS_NUM_THREADS"]], 1, n_jobs=2
    )
    assert probe["error"].str.endswith("'1')").all()
    assert not probe["error"].str.contains(f"({os.getpid()},", regex=False).any()


def in_order(table):
    return table.sort_values(["shop", "date"]).reset_index(drop=True)


def test_a_dask_cluster_gives_the_serial_answer(long, priced):
    import dask.dataframe as dd
    from distributed import Client, LocalCluster

    def remote(y, x=None):
        assert os.getpid() != client_process
        return tsm.ARModel(y, 1, exog=x).fit()

    client_process = os.getpid()
    lazy = tsm.forecast_many(dd.from_pandas(long, npartitions=5), remote, 3, **LONG)
    assert isinstance(lazy, dd.DataFrame)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with peer(), LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster):
        found = lazy.compute()
        coded = priced.assign(date=priced["date"].dt.strftime("%Y%m").astype(int))
        coded = dd.from_pandas(coded, npartitions=4)
        with_exog = tsm.forecast_many(coded, remote, 3, **LONG, **EXOG).compute()
    expected = tsm.forecast_many(priced, with_prices, 3, **LONG, **EXOG)
    pd.testing.assert_frame_equal(in_order(with_exog), expected, check_dtype=False)
    assert found.dtypes.equals(lazy.dtypes)
    pd.testing.assert_frame_equal(
        in_order(found), tsm.forecast_many(long, fit, 3, **LONG), check_dtype=False
    )


def test_dask_layouts(wide, long):
    import dask.dataframe as dd

    expected = tsm.forecast_many(wide, fit, 3)
    text = long.assign(date=long["date"].dt.strftime("%Y-%m"))
    for data, options in ((wide, {}), (text, LONG), (long.set_index("date"), {"by": "shop"})):
        lazy = tsm.forecast_many(dd.from_pandas(data, npartitions=12), fit, 3, **options)
        found = in_order(lazy.compute(scheduler="sync"))
        assert_allclose(found[NUMBERS], expected[NUMBERS])
        assert found["date"].tolist() == expected["date"].tolist()
        assert len(lazy[["mean"]].compute(scheduler="sync")) == len(expected)


@pytest.mark.parametrize(
    ("layout", "kind", "last"),
    [("%Y%m", int, "200307"), ("%d.%m.%Y", str, "01.07.2003"), ("%Y-%m-%dT%H:%MZ", str, 3)],
)
def test_coded_dates_and_blank_rows(long, layout, kind, last):
    import dask.dataframe as dd

    expected = tsm.forecast_many(long, fit, 3, **LONG)
    coded = long.assign(date=long["date"].dt.strftime(layout).astype(kind))
    coded = coded.reindex(range(len(long) + 1))
    lazy = tsm.forecast_many(dd.from_pandas(coded, npartitions=3), fit, last, **LONG)
    for found in (tsm.forecast_many(coded, fit, last, **LONG), lazy.compute(scheduler="sync")):
        assert found["date"].dtype == lazy.dtypes["date"]
        assert in_order(found)["date"].dt.tz_localize(None).tolist() == expected["date"].tolist()
        assert_allclose(in_order(found)[NUMBERS], expected[NUMBERS])


def test_a_short_series_keeps_the_panels_week_codes(rng):
    weeks = [*range(202101, 202153), *range(202101, 202113)]
    data = pd.DataFrame({"shop": [1] * 52 + [2] * 12, "date": weeks, "sales": rng.normal(size=64)})
    assert tsm.forecast_many(data, fit, 1, **LONG)["date"].tolist() == [202201, 202113]


def test_a_row_without_a_date_fails_only_its_series(long):
    long.loc[0, "date"] = pd.NaT
    found = tsm.forecast_many(long, fit, 1, **LONG).set_index("shop")["error"]
    assert "has no date" in found[long.loc[0, "shop"]]
    assert found.count() == 2


def with_prices(y, x):
    return tsm.ARModel(y, 1, exog=x).fit()


@pytest.fixture
def priced(rng):
    """Three shops' rows, shuffled, of which the last have prices but no sales."""
    tables = []
    for k, size in enumerate((40, 36, 30)):
        table = monthly(size + 3, k).rename("sales").reset_index()
        table = table.assign(shop=f"s{k}", price=rng.normal(size=size + 3))
        table["offer"] = rng.choice(["none", "coupon", "sale"], size + 3)
        table.loc[size:, "sales"] = np.nan
        tables.append(table)
    return pd.concat(tables).sample(frac=1, random_state=0).reset_index(drop=True)


@pytest.mark.parametrize(
    "build",
    [
        with_prices,
        tsm.auto_arima,
        lambda y, exog: tsm.combine([with_prices(y, exog), tsm.ARModel(y, 2, exog=exog).fit()]),
    ],
)
def test_rows_after_the_last_value_supply_the_future(priced, build):
    found = tsm.forecast_many(priced, build, 2, by="shop", time="date", exog=["price", "offer"])
    for shop, rows in priced.set_index("date").groupby("shop"):
        x = rows[["price", "offer"]]
        expected = build(rows["sales"].dropna(), **{"x" if build is with_prices else "exog": x})
        expected = expected.get_forecast(2, exog=x).summary_frame()
        assert_allclose(found.loc[found["shop"] == shop, NUMBERS], expected)
        assert found.loc[found["shop"] == shop, "date"].tolist() == expected.index.tolist()


def test_future_regressors_that_are_lacking(priced, wide):
    short = tsm.forecast_many(priced, with_prices, 4, **LONG, exog="price")
    assert short["error"].str.contains("no value of 'price'").all()
    past = tsm.forecast_many(priced.dropna(), with_prices, 1, **LONG, exog="price")
    assert past["error"].str.contains("No row follows").all()
    for data, options in (
        (wide, {"exog": ["s0"]}),
        (priced, LONG | {"exog": priced["price"]}),
        (priced, LONG | {"exog": ["sales"]}),
    ):
        with pytest.raises(tsm.SpecificationError, match="exog"):
            tsm.forecast_many(data, with_prices, 1, **options)


def test_regressors_follow_shuffled_rows_with_uneven_text_dates(rng):
    days = pd.bdate_range("2024-01-01", periods=64).delete([14, 33])
    price = rng.normal(size=62)
    sales = np.append(50 - 3 * price[:60] + 0.01 * rng.normal(size=60), [np.nan] * 2)
    table = pd.DataFrame({"k": 1, "day": days.strftime("%d.%m.%Y"), "y": sales, "price": price})
    found = tsm.forecast_many(
        table.sample(frac=1, random_state=0),
        lambda y, exog: tsm.ARMAModel(y, exog=exog).fit(),
        2,
        by="k",
        time="day",
        exog=["price"],
    )
    assert found["day"].tolist() == days[-2:].tolist()
    assert_allclose(found["mean"], 50 - 3 * price[-2:], atol=0.02)


def test_one_unreadable_label_fails_only_its_own_series():
    months = pd.date_range("2020", periods=12, freq="MS").strftime("%Y-%m").tolist()
    table = pd.DataFrame({"k": [1] * 12 + [2] * 12, "month": months + months[:-1] + ["Total"]})
    found = tsm.forecast_many(
        table.assign(y=np.arange(24.0)), tsm.auto_arima, 1, by="k", time="month"
    )
    assert (found["month"][0], found["mean"][0]) == (pd.Timestamp("2021"), pytest.approx(12))
    assert "'Total'" in found["error"][1]
