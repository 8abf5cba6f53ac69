import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support import MODELS, assert_same_results, each_model, monthly

import tsmodels as tsm

seeds = st.integers(0, 10**6)
few = settings(max_examples=8)


@each_model()
@few
@given(seed=seeds, power=st.floats(-12, 12), shift=st.floats(-1e4, 1e4))
def test_equivariance(build, seed, power, shift):
    y, scale = monthly(seed=seed), 10**power
    base, moved = build(y).fit(), build(scale * (y + shift)).fit()
    assert moved.llf + base.nobs * np.log(scale) == pytest.approx(base.llf, abs=1e-4)
    assert_allclose(moved.forecast(3) / scale - shift, base.forecast(3), atol=1e-3)


@pytest.mark.parametrize(
    "nest",
    [
        lambda y: [tsm.ARModel(y, p, hold_back=3) for p in range(4)],
        lambda y: [tsm.ARMAModel(y, order) for order in ((0, 1), (1, 1), (2, 1), (2, 2))],
        lambda y: [
            tsm.ARIMAModel(y, (1, 0, 0), seasonal_order=(min(k, 1), 0, k // 2, 4)) for k in range(3)
        ],
        lambda y: [
            tsm.GARCHModel(y, (1, 0)),
            tsm.GARCHModel(y),
            tsm.GARCHModel(y, asymmetric=True),
        ],
        lambda y: [tsm.TrendModel(y, "polynomial", degree=k) for k in range(4)],
    ],
)
@few
@given(seed=seeds)
def test_a_larger_model_fits_no_worse(nest, seed):
    assert np.diff([model.fit().llf for model in nest(monthly(300, seed))]).min() > -1e-5


@few
@given(seed=seeds)
def test_a_larger_threshold_model_fits_no_worse(seed):
    models = [tsm.TARModel(monthly(seed=seed), p, delay=1, hold_back=3) for p in range(4)]
    assert np.diff([model.fit().ssr for model in models]).max() < 1e-9


@each_model()
@few
@given(seed=seeds, cuts=st.sets(st.integers(141, 159), max_size=5))
def test_append_in_pieces(build, seed, cuts):
    y = monthly(seed=seed)
    pieces = res = build(y[:140]).fit()
    for start, stop in zip([140, *sorted(cuts)], [*sorted(cuts), 160], strict=True):
        pieces = pieces.append(y[start:stop])
    assert_same_results(pieces, res.append(y[140:]))


@each_model()
@few
@given(seed=seeds, transform=st.sampled_from([None, "log", "boxcox"]), name=st.text(max_size=5))
def test_save_and_load_are_an_identity(build, tmp_path_factory, seed, transform, name):
    path = tmp_path_factory.mktemp("saved") / "fit.json"
    res = build(monthly(seed=seed).rename(name), transform=transform).fit()
    res.save(path)
    loaded = tsm.load(path, model_class=type(res.model))
    assert_same_results(loaded, res)
    assert str(loaded.summary()) == str(res.summary())


awkward = st.one_of(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=40),
    st.lists(st.floats(-1e3, 1e3), min_size=15, max_size=60),
    st.lists(st.sampled_from([0.0, 1.0, 1e-30, 1e30, -2.0]), min_size=15, max_size=60),
    st.lists(st.sampled_from([0.0, 1.0, 2.0, np.nan]), min_size=15, max_size=60),
    st.lists(st.floats(-9, 9), min_size=1, max_size=4).map(lambda cycle: cycle * 15),
    st.floats(-3, 3).map(lambda rate: rate ** np.arange(40.0)),
)
FITS = {name: lambda y, case=case: case.build(y).fit() for name, case in MODELS.items()} | {
    "auto": lambda y: tsm.auto_arima(y, 4),
    "auto box-cox": lambda y: tsm.auto_arima(np.abs(y), transform="boxcox"),
    "burg": lambda y: tsm.ARModel(y, 3).fit("burg"),
    "exact ar": lambda y: tsm.ARModel(y, 2, trend="ct").fit("mle"),
    "css": lambda y: tsm.ARMAModel(y, (2, 2)).fit("css"),
    "moments": lambda y: tsm.ARMAModel(y, (1, 2)).fit("moments"),
    "hannan_rissanen": lambda y: tsm.ARMAModel(y, (1, 1)).fit("hannan_rissanen"),
    "seasonal": lambda y: tsm.ARIMAModel(y, (2, 1, 2), seasonal_order=(1, 1, 1, 3)).fit(),
    "three regimes": lambda y: tsm.TARModel(y, 1, regimes=3).fit(),
    "gjr": lambda y: tsm.GARCHModel(y, dist="t", asymmetric=True).fit(),
    "logistic": lambda y: tsm.TrendModel(y, "logistic").fit(),
    "hyperbolic": lambda y: tsm.TrendModel(y, "hyperbolic").fit(),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FITS)
@given(y=awkward)
def test_any_input_gives_a_result_or_our_error(name, y):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tsm.TSModelsWarning)
        try:
            res = FITS[name](y)
            ahead = res.get_forecast(3, paths=50).summary_frame()
        except tsm.TSModelsError:
            return
        assert np.isfinite(res.params).all()
        assert not ahead.isna().any(axis=None)
        assert "coef" in str(res.summary())


@pytest.mark.parametrize(
    "name",
    [
        "adf",
        "kpss",
        "phillips_perron",
        "ljung_box",
        "jarque_bera",
        "arch_lm",
        "mcleod_li",
        "stability_test",
        "tsay_test",
        "keenan_test",
    ],
)
@given(y=awkward)
def test_any_input_gives_a_pvalue_or_our_error(name, y):
    try:
        test = getattr(tsm.stats, name)(pd.Series(y, dtype=float))
    except tsm.TSModelsError:
        return
    assert 0 <= test.pvalue <= 1
