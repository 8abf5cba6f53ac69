"""The same lines, run on statsmodels' results and on ours."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.arima.model import ARIMA
from support import peer

import tsmodels as tsm


@pytest.fixture(scope="module")
def both():
    y = tsm.datasets.load("us_macro")["unemp"]
    ours = tsm.ARIMAModel(y, order=(2, 0, 1)).fit(cov_type="opg")
    with peer():
        return ours, ARIMA(y, order=(2, 0, 1)).smooth(ours.params.to_numpy())


@pytest.mark.parametrize("name", ["mse", "mae", "sse"])
def test_the_sizes_of_the_errors(both, name):
    ours, theirs = (getattr(res, name) for res in both)
    assert ours == pytest.approx(theirs)


def test_var_pred_mean(both):
    assert_allclose(*(res.get_forecast(6).var_pred_mean for res in both))
    spans = (res.get_prediction("2005-01-01", "2010-01-01", dynamic=True) for res in both)
    assert_allclose(*(found.var_pred_mean for found in spans))


@pytest.mark.parametrize(
    "restriction", ["ar.L1 = 1.5", "ar.L1 + ar.L2 = 1, ma.L1", [0, 1, -1, 0, 0], np.eye(5)[1:3]]
)
def test_t_test(both, restriction):
    ours, theirs = (res.t_test(restriction) for res in both)
    for name in ("effect", "sd", "tvalue", "pvalue"):
        assert_allclose(
            getattr(ours, name), np.squeeze(getattr(theirs, name)), rtol=1e-3, atol=1e-9
        )
    assert_allclose(ours.conf_int(), theirs.conf_int(), rtol=1e-3)


def test_a_list_of_lags_in_ljung_box(both):
    resid = both[0].resid
    with peer():
        theirs = acorr_ljungbox(resid, lags=[4, 8, 12], model_df=3)
    ours = tsm.stats.ljung_box(resid, lags=[4, 8, 12], model_df=3)
    assert_allclose(ours.details[["statistic", "pvalue"]], theirs)
    assert ours.details.index.tolist() == [4, 8, 12]


def test_plot_predict_marks_where_it_stops_reading_the_data(both):
    ours, theirs = both
    ax = ours.plot_predict("2000-01-01", "2012-01-01", dynamic="2007-01-01").axes[0]
    with peer():
        expected = theirs.predict("2000-01-01", "2012-01-01", dynamic="2007-01-01")
    (path,) = (line for line in ax.lines if len(line.get_xdata()) == len(expected))
    assert_allclose(path.get_ydata(), expected)
    (mark,) = (line for line in ax.lines if len(set(line.get_xdata())) == 1)
    assert mark.get_xdata()[0] == np.datetime64("2007-01-01")


def test_t_test_has_two_sided_critical_values(huron):
    test = tsm.ARModel(huron, 1).fit().t_test("ar.L1 = 1")
    assert_allclose([test.critical_values[level] for level in (0.1, 0.05)], [1.645, 1.960], 1e-3)
