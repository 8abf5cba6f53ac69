"""The tests for thresholds, breaks and smooth transitions, against plain regressions."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import signal, special
from statsmodels.regression.linear_model import OLS

import tsmodels as tsm
from tsmodels import stats
from tsmodels.stats._break_test import break_test, limit_tail
from tsmodels.stats._star_test import star_test

SHOCKS = {
    "normal": lambda rng, size: rng.standard_normal(size),
    "heavy": lambda rng, size: rng.standard_t(4, size),
    "skewed": lambda rng, size: rng.exponential(size=size) - 1,
}


def ssr(design, y):
    return np.sum((y - design @ np.linalg.lstsq(design, y, rcond=None)[0]) ** 2)


def largest_gain(design, y, z, smallest):
    """(SSR0 - SSR1)/SSR1 with a regression for every split."""
    splits = [z <= r for r in np.unique(z) if smallest <= np.sum(z <= r) <= len(z) - smallest]
    best = min(ssr(design[low], y[low]) + ssr(design[~low], y[~low]) for low in splits)
    return ssr(design, y) / best - 1


@pytest.fixture
def data(rng):
    frame = pd.DataFrame(rng.standard_normal((82, 3)), columns=["y", "x", "z"])
    return frame.assign(one=1.0, t=np.arange(1.0, 83), lag=frame["y"].shift(1))


@pytest.mark.parametrize(
    ("options", "columns", "switch"),
    [
        ({"momentum": True}, ["one"], lambda d: d["y"].diff().shift(1)),
        ({"delay": 2, "trend": "ct"}, ["one", "t"], lambda d: d["y"].shift(2)),
        ({"delay": 2, "trend": "t", "exog": ["x"]}, ["t", "x"], lambda d: d["y"].shift(2)),
        (
            {"delay": 2, "exog": ["x", "z"], "threshold_variable": "z"},
            ["one", "x"],
            lambda d: d["z"].shift(2),
        ),
        (
            {"exog": ["z"], "threshold_variable": "z", "threshold_regressor": 1, "momentum": True},
            ["one", "z"],
            lambda d: d["z"].diff().shift(1),
        ),
    ],
)
def test_the_threshold_statistic_with_the_models_options(data, options, columns, switch):
    if "exog" in options:
        options = options | {"exog": data[options["exog"]]}
    rows = data.assign(switch=switch(data))[2:]
    gain = largest_gain(*(rows[k].to_numpy() for k in ([*columns, "lag"], "y", "switch")), 20)
    found = stats.threshold_test(data["y"], 1, reps=19, **options)
    assert (found.statistic, found.nobs) == (pytest.approx(80 * gain), 80)
    assert stats.threshold_test(data["y"], 1, method="chan", **options).pvalue > 0.01


def test_the_bootstrap_keeps_the_trend_and_the_regressors(rng):
    """With a steep trend the switch is nearly time, so the test is nearly one for a break."""
    x = rng.standard_normal(150)
    y = signal.lfilter([1], [1, -0.3], 5 * np.arange(150) + x + rng.standard_normal(150))
    options = {"trend": "ct", "exog": x, "trim": 0.25, "reps": 99}
    levels, dates = stats.threshold_test(y, 1, **options), break_test(y, 1, **options)
    assert levels.pvalue == dates.pvalue


def test_the_break_in_the_nile():
    nile = tsm.datasets.load("nile")
    found = break_test(nile)
    assert found.statistic == pytest.approx(75.93, abs=0.005)  # R strucchange
    assert found.pvalue < 1e-9
    assert "1899" in found.alternative
    assert break_test(nile, robust=True, reps=99).pvalue == 0.01


def test_sup_f_with_lags_a_regressor_and_gaps(data):
    data.loc[30, "y"] = np.nan
    rows = data.assign(lag=data["y"].shift(1)).dropna()
    gain = largest_gain(*(rows[k].to_numpy() for k in (["one", "x", "lag"], "y", "t")), 12)
    found = break_test(data["y"], 1, exog=data[["x"]], reps=19)
    assert found.statistic == pytest.approx((79 - 6) * gain)


@pytest.mark.parametrize("k", [1, 3])
def test_the_limit_is_that_of_a_brownian_bridge(k, rng):
    """A simulation at 400 steps, with the barrier moved by the mean overshoot."""
    span, barrier = 2 * special.logit(0.85), 1.7 + k**0.5
    decay, paths = np.exp(-span / 800), rng.standard_normal((k, 4000))
    highest = np.sum(paths**2, axis=0)
    for _ in range(400):
        paths = decay * paths + np.sqrt(1 - decay**2) * rng.standard_normal(paths.shape)
        highest = np.maximum(highest, np.sum(paths**2, axis=0))
    expected = limit_tail((barrier + 0.5826 * np.sqrt(span / 400)) ** 2, k, 0.15)
    assert np.mean(highest > barrier**2) == pytest.approx(expected, abs=0.012)


def test_the_limit_joins_its_expansion():
    for k in (1, 4, 30):
        join = special.chdtri(k, 1e-8)
        near, far = (limit_tail(join + step, k, 0.15) for step in (-1e-6, 1e-6))
        assert near == pytest.approx(far, rel=0.02)


def test_the_star_test_is_a_nested_regression(lynx):
    y, lags = lynx.to_numpy()[2:], np.column_stack((lynx.shift(1), lynx.shift(2)))[2:]
    blocks = [np.ones((112, 1)), *(lags * lags[:, 1:] ** power for power in range(4))]
    fits = [OLS(y, np.hstack(blocks[:count])).fit() for count in (2, 3, 4, 5)]
    found = star_test(lynx, 2, 2)
    assert_allclose([found.statistic, found.pvalue, 6], fits[3].compare_f_test(fits[0]), 1e-6)
    steps = [fits[k].compare_f_test(fits[k - 1]) for k in (3, 2, 1)]
    assert_allclose(found.details[["statistic", "pvalue", "df"]], steps, 1e-6)
    searched = star_test(1e6 + 1e3 * lynx, 2, None)
    assert searched.alternative == "a logistic transition in y[t-2]"
    assert searched.pvalue == pytest.approx(2 * found.pvalue)


def test_the_star_test_names_the_shape(rng):
    z, e = rng.standard_normal((2, 400))
    options = {"delay": 0, "threshold_variable": "z", "exog": {"z": z}}
    for name, weight in {"logistic": special.expit(3 * z), "exponential": np.exp(-z * z)}.items():
        found = star_test(2 * weight + e, 1, **options)
        assert (found.df[0], found.pvalue < 1e-6) == (6, True)
        assert f"{name} transition in z[t]" in found.alternative


def test_what_cannot_be_tested_is_refused(data):
    y = data["y"]
    with pytest.raises(tsm.SpecificationError, match="method='bootstrap'"):
        break_test(y, trend="ct", method="asymptotic")
    with pytest.raises(tsm.DataError, match="each regime 18 of the 25"):
        break_test(y[:30], 5)
    with pytest.raises(tsm.DataError, match="constant"):
        star_test(y, 1, threshold_variable="one", exog=data[["one"]])
    with pytest.raises(tsm.SpecificationError, match="column of exog"):
        stats.threshold_test(y, 1, threshold_variable="z")
    with pytest.raises(tsm.DataError, match="'one' is collinear"):
        stats.threshold_test(y, 1, exog=data[["one"]])


@pytest.mark.slow
def test_sizes(rng):
    """The three kinds of shock together. The calibration benchmark has each on its own."""
    noise = np.vstack([draw(rng, (350, 200)) for draw in SHOCKS.values()])
    breaks = [break_test(e).pvalue for e in noise]
    smooth = [star_test(y, 1).pvalue for y in signal.lfilter([1], [1, -0.5], noise)]
    assert_allclose(np.mean(np.array([breaks, smooth]) < 0.05, axis=1), 0.05, atol=0.02)


def test_a_sup_f_of_nearly_nothing_is_never_significant():
    assert limit_tail(1e-30, 1, 0.15) == pytest.approx(1)
    assert limit_tail(3.84, 1, 0.5) == pytest.approx(0.05, abs=1e-3)
