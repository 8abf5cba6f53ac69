"""Every model and function takes numbers in any container, and refuses what is not one."""

import re
import warnings
from decimal import Decimal

import numpy as np
import pandas as pd
import polars
import pytest
from numpy.testing import assert_allclose
from support import each_model, monthly, sample_values

import tsmodels as tsm
from tsmodels import stats, transforms

TESTS = {
    name: getattr(stats, name)
    for name in (
        "adf", "phillips_perron", "kpss", "ljung_box", "box_pierce", "jarque_bera", "arch_lm",
        "mcleod_li", "stability_test", "tsay_test", "keenan_test",
    )
} | {
    "threshold_test": lambda y: stats.threshold_test(y, 1, reps=19),
    "regime_test": lambda y: stats.regime_test(y, 1, reps=19),
}  # fmt: skip
#: Numbers that no change of units or level may move.
INVARIANTS = {name: lambda y, test=test: test(y).statistic for name, test in TESTS.items()} | {
    "acf": stats.acf,
    "pacf": stats.pacf,
    "correlogram": stats.correlogram,
    "identify": lambda y: stats.identify(y).order,
    "stationarity": lambda y: stats.stationarity(y).kpss.pvalue,
    "ndiffs": lambda y: [stats.ndiffs(y, m) for m in ("kpss", "adf", "pp", "variance", "ic")],
    "nsdiffs": lambda y: stats.nsdiffs(y, 4),
    "hidden_periods": lambda y: stats.hidden_periods(y)["period"],
    "select_ar": lambda y: tsm.select_ar(y, 4).arparams,
    "select_arma": lambda y: tsm.select_arma(y, (1, 1)).model.order,
    "select_tar": lambda y: tsm.select_tar(y, 1).regime,
    "auto_arima": lambda y: tsm.auto_arima(y, 1).model.order,
}
FUNCTIONS = INVARIANTS | {
    "acovf": stats.acovf,
    "prewhiten": stats.prewhiten,
    "periodogram": stats.periodogram,
    "difference": transforms.difference,
    "log_returns": transforms.log_returns,
    "moving_average": lambda y: transforms.moving_average(y, 3),
    "linear_filter": lambda y: transforms.linear_filter(y, [1, 2]),
    "decompose": lambda y: transforms.decompose(y, 4).seasonal,
}
each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=list(FUNCTIONS))
WHOLE = np.round(100 * sample_values())


def containers():
    frozen = WHOLE.copy()
    frozen.flags.writeable = False
    yield from (WHOLE.astype(int), WHOLE.astype("float32"), WHOLE.tolist(), frozen, WHOLE[:, None])
    yield from (np.repeat(WHOLE, 2)[::2], WHOLE.astype(">f8"), polars.Series(WHOLE))
    yield from (pd.Series(WHOLE, dtype=t) for t in ("Int64", "Float64", "float64[pyarrow]"))
    yield from (pd.Series(WHOLE).map(Decimal), pd.Series(WHOLE).astype(str), pd.DataFrame(WHOLE))


@each_model()
def test_any_container_gives_the_float_result(build):
    expected = build(WHOLE).fit().params
    for values in containers():
        assert_allclose(build(values).fit().params, expected, rtol=1e-12)


@each_function
def test_any_container_in_functions(function):
    expected = function(WHOLE)
    for values in containers():
        assert_allclose(function(values), expected, rtol=1e-12)


@each_model()
def test_the_callers_data_is_neither_changed_nor_shared(build):
    y, expected = monthly(), build(monthly()).fit().forecast(3)
    res = build(y).fit()
    pd.testing.assert_series_equal(y, monthly())
    y.iloc[:] = 0.0
    y.index.name = "changed"
    params = res.params
    params.iloc[:] = 0.0
    pd.testing.assert_series_equal(res.forecast(3), expected)


BAD = {
    "1,5": 'decimal=","',
    "1 234,50": 'decimal=","',
    "n/a": "na_values",
    np.inf: "infinite",
    2j: "Complex",
}


@each_model()
@pytest.mark.parametrize("value", BAD)
def test_a_bad_value_is_shown_with_its_date(build, value):
    y = monthly().astype(object)
    y.iloc[7] = value
    with pytest.raises(tsm.DataError, match=f"2000-08-01.*{BAD[value]}|{BAD[value]}.*2000-08-01"):
        build(y)


@each_function
def test_bad_values_in_functions(function):
    with pytest.raises(tsm.DataError, match="'1,5' at position 160"):
        function([*WHOLE, "1,5"])
    with pytest.raises(tsm.DataError, match="2 columns"):
        function(pd.DataFrame({"a": WHOLE, "b": WHOLE}))


@each_model()
def test_missing_ends_are_trimmed(build):
    y = monthly()
    y.iloc[[0, 1, -1]] = np.nan
    res, trimmed = build(y).fit(), build(y.dropna()).fit()
    assert_allclose(res.params, trimmed.params)
    pd.testing.assert_series_equal(res.forecast(2), trimmed.forecast(3)[1:])


@each_model()
def test_gaps_inside(build):
    y = monthly().astype("Float64")
    y.iloc[[50, 51, 157]] = pd.NA
    res = build(y).fit()
    assert np.isfinite(res.resid).all()
    assert np.isfinite(res.get_forecast(3).summary_frame()).all(axis=None)
    assert "Missing values inside the sample: 3" in str(res.summary())


def outcome(function, y):
    """What `function` returns, or the message of the package's error."""
    try:
        return function(y)
    except tsm.TSModelsError as error:
        return str(error)


@each_function
def test_functions_handle_a_gap_or_date_it(function):
    found = outcome(function, monthly().mask(np.arange(160) == 50))
    if isinstance(found, str):
        assert "2004-03-01" in found
    else:
        assert np.isnan(np.asarray(found, dtype=float)).sum() <= 5


@each_model()
@pytest.mark.parametrize(("scale", "shift"), [(1e9, 0), (1e-9, 0), (1, 1e6)])
def test_units_and_level_do_not_matter(build, scale, shift):
    base, moved = build(monthly()).fit(), build(scale * monthly() + shift).fit()
    assert_allclose(moved.standardized_resid, base.standardized_resid, atol=1e-4)
    assert_allclose((moved.forecast(4) - shift) / scale, base.forecast(4), rtol=1e-5)
    assert moved.llf + base.nobs * np.log(scale) == pytest.approx(base.llf, abs=1e-5)
    slopes = base.params.index.str.contains("L[0-9]|phi")
    assert_allclose(moved.tvalues[slopes], base.tvalues[slopes], rtol=1e-3)


@pytest.mark.parametrize("function", INVARIANTS.values(), ids=list(INVARIANTS))
def test_units_and_level_in_functions(function):
    y = sample_values()
    for moved in (1e9 * y, 1e-9 * y, y + 1e6):
        assert_allclose(function(moved), function(y), rtol=1e-6, atol=1e-8)


@each_model()
@pytest.mark.parametrize("slope", [0, 0.5])
def test_an_exact_line_is_continued_or_refused(build, slope):
    line = 3 + slope * np.arange(63)
    found = outcome(lambda y: build(y).fit(), line[:60])
    if isinstance(found, str):
        assert re.search("constant|exact", found)
    else:
        assert_allclose(found.forecast(3), line[60:], rtol=0.02)


@pytest.mark.parametrize("test", TESTS.values(), ids=list(TESTS))
def test_tests_refuse_exact_and_short_series(test):
    for y in (np.full(60, 2.5), 3 + 0.1 * np.arange(60)):
        with pytest.raises(tsm.DataError, match="constant"):
            test(y)
    with pytest.raises(tsm.DataError, match=r"at least \d+"):
        test([1.0, 3.0, 2.0])


@each_model()
def test_short_series(build):
    for size in range(31):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", tsm.TSModelsWarning)
            found = outcome(lambda y: build(y).fit(), sample_values()[:size])
            ahead = None if isinstance(found, str) else found.forecast(2)
        if ahead is None:
            assert re.search(r"at least \d+", found)
            assert not caught
        else:
            # With three rows a parameter or fewer EGARCH may be wild, and then it warns.
            may_warn = isinstance(found.model, tsm.EGARCHModel) and size <= 3 * found.df_model
            assert may_warn or not caught
            assert caught or found.converged
            assert np.isfinite(ahead).all()
            assert "coef" in str(found.summary())


@each_function
def test_short_series_in_functions(function):
    for size in range(31):
        found = outcome(function, sample_values()[:size])
        assert not isinstance(found, str) or re.search(r"at least \d+", found)


@each_model()
def test_a_log_needs_positive_values(build):
    with pytest.raises(tsm.DataError, match="2000-04-01"):
        build(monthly().mask(np.isin(np.arange(160), [3, 9]), 0.0), transform="log")
