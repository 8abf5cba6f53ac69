"""Errors answer the spellings of statsmodels, pmdarima and arch with ours."""

import copy
import inspect
import operator
import pickle
import re
import warnings

import numpy as np
import pytest

import tsmodels as tsm
from tsmodels import _checks, _hints, stats

Y = tsm.datasets.load("airline")
MODEL = tsm.ARIMAModel(Y, (0, 1, 1))
RES = MODEL.fit()

KEYWORDS = {
    r"ARIMAModel.fit\(\) has no keyword 'disp'. Nothing is printed": lambda: MODEL.fit(disp=False),
    r"get_forecast\(steps\).conf_int": lambda: RES.forecast(3, alpha=0.05),
    r"'seasonal' or 'm'. The index sets[^=]*=12[^=]*=1 for none. It takes": lambda: tsm.auto_arima(
        Y, seasonal=True, m=12
    ),
    r"Use trend=. Use max_lags=. Use ic=": lambda: stats.adf(
        Y, regression="c", maxlag=3, autolag=0
    ),
    r"Use order=\(p, q\). Use asymmetric": lambda: tsm.GARCHModel(Y, p=1, o=1, q=1),
    "Use steps=": lambda: RES.forecast(horizon=3),
    "Use nobs=": lambda: tsm.ArmaProcess().simulate(nsample=3),
    r"use forecast\(steps\)": lambda: RES.predict(n_periods=3),
    "Did you mean seasonal_order=": lambda: tsm.ARIMAModel(Y, seasonal_orders=(0, 1, 1, 12)),
    "endog, order by position.*seasonal_order=": lambda: tsm.ARIMAModel(Y, (0, 1, 1), (0, 1, 1, 4)),
}
VALUES = {
    r"lags=\[1, 12\]": lambda: tsm.ARModel(Y, [1, 12]),
    r"Fourier\(52.18, order\)": lambda: tsm.auto_arima(Y, 52.18),
    r"Fourier\(12.5, order\)": lambda: tsm.ARIMAModel(Y, seasonal_order=(0, 1, 1, 12.5)),
    r"int\(0.8 \* len\(y\)\)": lambda: tsm.backtest(MODEL, 0.8),
    r"got a Series of shape \(144,\). The data goes to the model": lambda: MODEL.fit(Y),
    r"int\(0.5 \* len\(y\)\)": lambda: tsm.backtest(tsm.ARModel(tsm.datasets.load("nile"), 1), 0.5),
    r"got a Series of shape \(144,\). Pass it as a column": lambda: tsm.TARModel(
        Y, 1, threshold_variable=Y
    ),
    "not the optimiser": lambda: MODEL.fit("lbfgs"),
    "lags=12": lambda: stats.adf(Y, 12),
    "Use 't'": lambda: tsm.GARCHModel(Y, dist="studentst"),
    "one such test": lambda: RES.test_serial_correlation("ljungbox"),
    "alpha=1 - 95 / 100": lambda: RES.conf_int(95),
}
ATTRIBUTES = {
    r"'ARMAResults' object has no attribute 'extend'. Use append": lambda: RES.extend,
    r"res = model.fit\(\)": lambda: MODEL.forecast,
    "Use predicted_mean": lambda: RES.get_forecast().mean,
    "Use is_stationary": lambda: tsm.ArmaProcess().isstationary,
    "Use tsmodels.ARIMAModel": lambda: tsm.ARIMA,
    r"Use tsmodels.stats.adf\(y\)": lambda: stats.adfuller,
    "Use tsmodels.plots.plot_acf": lambda: stats.plot_acf,
    "Use statistic": lambda: stats.adf(Y).stat,
    "module 'tsmodels' has no attribute 'nonsense'$": lambda: tsm.nonsense,
    "has no attribute 'nonsense'$": lambda: RES.nonsense,
}


@pytest.mark.parametrize("hint", KEYWORDS)
def test_an_unknown_keyword(hint):
    with pytest.raises(TypeError, match=hint) as caught:
        KEYWORDS[hint]()
    assert isinstance(caught.value, tsm.SpecificationError)


@pytest.mark.parametrize("hint", VALUES)
def test_the_wrong_kind_of_value(hint):
    with pytest.raises(tsm.SpecificationError, match=hint):
        VALUES[hint]()


@pytest.mark.parametrize("hint", ATTRIBUTES)
def test_an_unknown_attribute(hint):
    with pytest.raises(AttributeError, match=hint):
        ATTRIBUTES[hint]()


def test_an_import_keeps_its_hint():
    with pytest.raises(ImportError, match=r"Use tsmodels.stats.ljung_box"):
        from tsmodels.stats import acorr_ljungbox  # noqa: F401


def test_a_test_is_no_tuple():
    with pytest.raises(TypeError, match="statistic, pvalue"):
        _, _ = stats.kpss(Y)


def test_every_name_that_a_hint_offers_exists():
    source = inspect.getsource(_hints).partition("_INTERVALS =")[2]
    for path in set(re.findall(r"tsmodels\.([\w.]*\w)", source)):
        assert operator.attrgetter(path)(tsm)


def test_no_hint_is_for_a_name_that_we_have():
    modules = (tsm, tsm.stats, tsm.plots, tsm.transforms, tsm.terms, tsm.datasets)
    assert not {n for module in modules for n in module.__all__} & set(
        " ".join(_hints.NAMES).split()
    )
    for owner, table in _hints.ATTRIBUTES.items():
        cls = getattr(tsm, owner)
        assert "__getattr__" in vars(cls)
        assert not set(dir(cls)) & set(" ".join(table).split()), owner


def test_a_hint_is_no_attribute():
    assert not hasattr(RES, "extend")
    assert "extend" not in dir(RES)
    for twin in (copy.deepcopy(RES), pickle.loads(pickle.dumps(RES))):
        assert twin.llf == RES.llf


def test_errors_in_a_users_code_come_through_unchanged():
    class Fallback:
        def __getattr__(self, name):
            return name

    class Mixed(tsm.ArmaProcess, Fallback):
        pass

    class Broken(tsm.ArmaProcess):
        @property
        def isstationary(self):
            return np.no_such_function

    assert Mixed().anything == "anything"
    with pytest.raises(AttributeError, match="no_such_function"):
        _ = Broken().isstationary
    with pytest.raises(TypeError, match="has no len") as caught:
        _checks.public(lambda x: len(x))(x=1)
    assert type(caught.value) is TypeError


def test_floating_point_warnings_are_silenced_inside_and_only_inside():
    inner = _checks.public(lambda: np.ones(1) / 0)
    assert _checks.public(lambda: inner())() == np.inf
    with pytest.raises(ZeroDivisionError):
        _checks.public(lambda: 1 / 0)()
    assert inner() == np.inf
    with warnings.catch_warnings(record=True, action="always") as seen:
        np.ones(1) / 0
    assert len(seen) == 1


def test_only_a_fractional_season_is_sent_to_fourier_terms(airline):
    with pytest.raises(tsm.SpecificationError) as caught:
        tsm.ARIMAModel(airline, seasonal_order=(0, 1, 1, -13))
    assert "Fourier" not in str(caught.value)
