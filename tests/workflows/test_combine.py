import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from support import ExpAR

import tsmodels as tsm

LEVELS = [1e-6, 0.01, 0.2, 0.499, 0.5, 0.501, 0.8, 0.99, 1 - 1e-6]


class Fixed(tsm.Model):
    """Forecasts a normal of mean `level` and variance 4."""

    def __init__(self, endog, level):
        super().__init__(endog)
        self.level = level

    def fit(self):
        return tsm.Results(self, {})

    def forecast_moments(self, params, steps, exog):
        return np.full(steps, np.nan if self.level is None else self.level), 4.0


@pytest.fixture
def pair(huron):
    return [tsm.ARModel(huron, 2).fit(), tsm.ARIMAModel(huron, (0, 1, 1), trend="drift").fit()]


def test_two_known_normals(huron):
    res = tsm.combine([Fixed(huron, 0).fit(), Fixed(huron, 8).fit()], [3, 1])
    assert res.weights.to_dict() == {"Fixed": 0.75, "Fixed #2": 0.25}
    pooled = res.get_forecast(1)  # the mixture has mean 2, and variance 4 + 12
    assert_allclose(pooled.summary_frame().iloc[0, :2], [2, 4])
    assert_allclose(pooled.quantile(LEVELS).iloc[0], stats.norm(2, 4).ppf(LEVELS))
    assert_allclose(pooled.expected_shortfall(0.05), 2 - 4 * 2.0627128, rtol=1e-6)


def test_one_member_gives_itself_with_the_error_in_its_parameters(airline):
    member = tsm.ARIMAModel(airline, (1, 1, 0), trend="drift", transform="log").fit()
    own = member.get_forecast(12, parameter_uncertainty=True)
    for res in (tsm.combine([member]), tsm.combine([member, Fixed(airline, 0).fit()], [1, 0])):
        pd.testing.assert_frame_equal(res.get_forecast(12).summary_frame(), own.summary_frame())
        assert len(res.summary().tables[1]) == len(res.members)


@settings(max_examples=10)
@given(st.integers(0, 1000), st.floats(0.01, 0.99))
def test_quantiles_never_cross(seed, weight):
    y = np.exp(0.2 * np.random.default_rng(seed).standard_t(4, 80))
    members = [tsm.ARModel(y, 1, transform="log").fit(), tsm.TARModel(y, (1, 1)).fit()]
    table = tsm.combine(members, [weight, 1 - weight]).get_forecast(5, paths=200).quantile(LEVELS)
    assert (np.diff(table, axis=1) >= 0).all()


def test_simulated_paths_have_the_quantiles_and_the_members_memory(pair):
    res = tsm.combine(pair)
    paths, levels = res.simulate(6, paths=4000, rng=1), [0.025, 0.5, 0.9]
    assert_allclose(
        paths.quantile(levels, axis=1).T, res.get_forecast(6).quantile(levels), atol=0.03
    )
    own = pd.concat([member.simulate(6, paths=4000, rng=2) for member in pair], axis=1)
    assert_allclose(paths.T.corr(), own.T.corr(), atol=0.06)
    pd.testing.assert_series_equal(res.simulate(6, rng=3), res.simulate(6, rng=3))


def test_a_member_that_cannot_forecast_is_dropped_with_its_reason(huron):
    broken = Fixed(huron, None).fit()
    res = tsm.combine({"good": Fixed(huron, 5).fit(), "bad": broken})
    with pytest.warns(tsm.TSModelsWarning, match="'bad' cannot forecast.*not finite"):
        assert res.forecast(2).tolist() == [5, 5]
    assert "Dropped 'bad': The path is not finite" in res.summary().notes[0]
    with pytest.raises(tsm.DataError, match="not finite"):
        tsm.combine([broken]).forecast(2)


def test_regressors_go_to_the_members_that_have_them(macro):
    y, x = macro["realgdp"], macro[["unemp"]]
    members = [tsm.auto_arima(y[:-8]), tsm.ARIMAModel(y[:-8], (0, 1, 0), exog=x).fit()]
    res = tsm.combine(members).append(y[-8:-4], x)
    each = (
        members[0].append(y[-8:-4]).forecast(4),
        members[1].append(y[-8:-4], x).forecast(4, exog=x),
    )
    assert_allclose(res.forecast(4, exog=x), np.mean(each, axis=0))
    with pytest.raises(tsm.DataError, match="unemp"):
        res.forecast(4)
    assert "exog=" in res.summary().notes[-1]
    with pytest.raises(tsm.SpecificationError, match="leave exog out"):
        tsm.combine(members[:1]).forecast(4, exog=x)


def test_apply_moves_each_member(pair, huron):
    for refit in (False, True):
        each = [member.apply(huron[:60], refit=refit).forecast(3) for member in pair]
        moved = tsm.combine(pair).apply(huron[:60], refit=refit)
        pd.testing.assert_series_equal(moved.forecast(3), sum(each) / 2)


def test_saving_a_users_class_and_an_ensemble_within(lynx, tmp_path):
    y, path = lynx - lynx.mean(), tmp_path / "pool.json"
    res = tsm.combine([ExpAR(y, 1).fit(), tsm.EnsembleModel(y).fit()], [1, 3])
    res.save(path)
    with pytest.raises(tsm.SpecificationError, match="model_class"):
        tsm.load(path)
    for copy in (tsm.load(path, model_class=ExpAR), pickle.loads(pickle.dumps(res))):
        assert copy.get_forecast(4).summary_frame().equals(res.get_forecast(4).summary_frame())
        assert str(copy.summary()) == str(res.summary())


@pytest.mark.parametrize(
    "change",
    [{"weights": [2, 1]}, {"weights": [1]}, {"names": ["a", "a"]}, {"members": []}, {"notes": 3}],
)
def test_a_damaged_file(pair, tmp_path, change):
    path = tmp_path / "pool.json"
    tsm.combine(pair).save(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(tsm.DataError, match="damaged"):
        tsm.load(path)


def test_what_cannot_be_combined(pair, huron):
    for members in ([], pair[0], [pair[0].model]):
        with pytest.raises(tsm.SpecificationError, match="fitted models"):
            tsm.combine(members)
    for weights in ([1], [1, -1], [0, 0], [1, np.nan], {"AR(2)": 1}):
        with pytest.raises(tsm.SpecificationError, match="weights"):
            tsm.combine(pair, weights)
    with pytest.raises(tsm.DataError, match="same date"):
        tsm.combine([pair[0], tsm.ARModel(huron[:-1], 1).fit()])
    with pytest.raises(tsm.DataError, match="different series"):
        tsm.combine([pair[0], tsm.ARModel(np.log(huron), 1).fit()])
    assert len(tsm.combine([pair[0], tsm.ARModel(huron[30:], 1).fit()]).members) == 2


def test_weights_are_matched_by_name(huron):
    fits = {"mean": tsm.ARMAModel(huron).fit(), "walk": tsm.ARIMAModel(huron, (0, 1, 0)).fit()}
    pooled = tsm.combine(fits, weights={"walk": 3, "mean": 1})
    assert_allclose(pooled.forecast(2), 0.25 * huron.mean() + 0.75 * huron.iloc[-1])
    assert "2 members" in repr(pooled)


def test_a_members_regressors_tell_the_others_of_a_coming_holiday(rng):
    days = pd.bdate_range("2024-01-01", periods=84).delete([20, 81])
    x = pd.Series(rng.normal(size=82), days, name="x")
    y = (2 * x + rng.normal(size=82))[:80]
    fits = [tsm.ARMAModel(y).fit(), tsm.ARMAModel(y, exog=x).fit()]
    pooled = tsm.combine(fits)
    found = pooled.forecast(2, exog=x[80:])
    assert found.index.equals(days[80:])
    assert_allclose(found, (y.mean() + fits[1].forecast(2, exog=x[80:])) / 2)
    assert pooled.simulate(2, exog=x[80:], rng=0).index.equals(days[80:])
