"""The Markov-switching autoregression, against every path of regimes, a peer, and simulations."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import special
from statsmodels.tsa.regime_switching.markov_autoregression import MarkovAutoregression
from support import peer

import tsmodels as tsm
from tsmodels import MarkovARModel
from tsmodels._numerics.regimes import markov, markov_search
from tsmodels.testing import check_model

ALL = ("mean", "ar", "variance")
SHAPES = [(0, 2, ("mean", "variance")), (2, 2, ALL), (1, 3, ALL), (2, 2, ("ar", "variance"))]
each_shape = pytest.mark.parametrize(("order", "regimes", "switching"), SHAPES)
TRUTH = {
    "regime1.const": 1.0,
    "regime2.const": -1.5,
    "ar.L1": 0.4,
    "regime1.sigma2": 0.5,
    "regime2.sigma2": 1.5,
    "p.1.2": 0.05,
    "p.2.1": 0.1,
}


@pytest.fixture(scope="module")
def growth():
    return 100 * np.log(tsm.datasets.load("us_macro")["realgdp"]).diff().dropna()


@pytest.fixture(scope="module")
def moderation(growth):
    return MarkovARModel(growth, 1, switching=("mean", "variance")).fit()


def draw(size, rng):
    """A series from TRUTH, and its regimes."""
    regime, deviation, values, regimes = int(rng.random() < 1 / 3), 0.0, [], []
    for u, e in zip(rng.random(size), rng.standard_normal(size), strict=True):
        regime ^= u < (0.05, 0.1)[regime]
        deviation = 0.4 * deviation + (0.5, 1.5)[regime] ** 0.5 * e
        values.append((1.0, -1.5)[regime] + deviation)
        regimes.append(regime + 1)
    return np.array(values), np.array(regimes)


def at_random(model, rng):
    """Results at arbitrary admissible parameters."""
    ranges = {
        "const": (-2, 2),
        ".L": (-0.6, 0.6),
        "sigma2": (0.3, 2),
        "p.": (0.05, 0.45),
        "": (1, 2),
    }
    values = {
        name: rng.uniform(*next(pair for key, pair in ranges.items() if key in name))
        for name in model.param_names
    }
    return model.fit(fixed=values)


def every_path(res, extra=0):
    """Each path of regimes with its chance, and the mean and covariance of the series on it.

    The first `order` values are taken as given, and `extra` rows follow the sample.
    """
    model, p, size = res.model, res.model.order, len(res.model.endog) + extra
    moves = res.transition_matrix.to_numpy()
    first = np.linalg.matrix_power(moves, 500)[0]

    def value(k, name):
        return res.params.get(f"regime{k + 1}.{name}", res.params.get(name))

    names = ["const", "sigma2", *(f"ar.L{j}" for j in range(1, p + 1))]
    table = np.array([[value(k, name) for name in names] for k in range(model.regimes)])
    for path in itertools.product(range(model.regimes), repeat=size):
        own, recursion = table[list(path)], np.eye(size)
        for t in range(p, size):
            recursion[t, t - p : t] = -own[t, :1:-1]
        inverse = np.linalg.inv(recursion)
        mean = own[:, 0] + inverse[:, :p] @ (model.endog[:p] - own[:p, 0])
        cov = inverse[:, p:] * own[p:, 1] @ inverse[:, p:].T
        yield path, first[path[0]] * moves[path[:-1], path[1:]].prod(), mean, cov


def posterior(res, extra=0):
    """The likelihood; and by path, the regimes, weight, and moments of the `extra` rows."""
    y = res.model.endog
    seen, rows = np.flatnonzero(~np.isnan(y))[res.model.order :], []
    for path, chance, mean, cov in every_path(res, extra):
        inner, errors = cov[np.ix_(seen, seen)], y[seen] - mean[seen]
        gain = np.linalg.solve(inner, cov[seen]).T
        square = errors @ np.linalg.solve(inner, errors)
        density = np.exp(-0.5 * square) / np.sqrt(np.linalg.det(2 * np.pi * inner))
        moments = (mean + gain @ errors, (cov - gain @ cov[seen]).diagonal())
        rows.append((path, chance * density, *(part[len(y) :] for part in moments)))
    paths, weights, means, variances = map(np.array, zip(*rows, strict=True))
    return np.log(weights.sum()), paths, weights / weights.sum(), means, variances


@pytest.mark.kernel
@each_shape
def test_the_filter_and_smoother_sum_over_every_path(order, regimes, switching, rng):
    y = rng.normal(0, 1.5, 5)
    res = at_random(MarkovARModel(y, order, regimes, switching=switching), rng)
    llf, paths, weights, *_ = posterior(res)
    chances = np.einsum("p,ptk->tk", weights, np.eye(regimes)[paths])
    assert res.llf == pytest.approx(llf)
    assert_allclose(res.smoothed_probabilities, chances[order:])
    assert_allclose(
        res.filtered_probabilities.iloc[-2], res.apply(y[:-1]).smoothed_probabilities.iloc[-1]
    )


@each_shape
def test_forecasts_are_those_of_every_path(order, regimes, switching, rng):
    res = at_random(MarkovARModel(rng.normal(0, 1.5, 3), order, regimes, switching=switching), rng)
    steps = 7 if regimes == 2 else 4  # far enough for paths to be merged
    _, _, weights, means, variances = posterior(res, steps)
    mean, ahead = weights @ means, res.get_forecast(steps)
    assert_allclose(ahead.predicted_mean, mean)
    assert_allclose(ahead.se_mean**2, weights @ (variances + (means - mean) ** 2))
    for q in (0.025, 0.5, 0.9):
        below = weights @ special.ndtr((ahead.quantile(q).to_numpy() - means) / np.sqrt(variances))
        assert below[0] == pytest.approx(q)
        assert_allclose(below, q, atol=5e-4)


def test_forecasts_and_paths_use_the_values_after_a_late_gap(rng):
    y = np.array([0.3, -1.2, 0.8, np.nan, 2.5])
    res = at_random(MarkovARModel(y, 2, switching=ALL), rng)
    _, _, weights, means, variances = posterior(res, 2)
    mean = weights @ means
    deviation = np.sqrt(weights @ (variances + (means - mean) ** 2))
    assert_allclose(res.get_forecast(2).summary_frame().iloc[:, :2].T, [mean, deviation])
    paths = res.simulate(2, paths=100_000, rng=1).to_numpy()
    assert_allclose([paths.mean(axis=1), paths.std(axis=1)], [mean, deviation], atol=0.02)


def test_the_chain_moves_on_through_a_gap(rng):
    y = np.array([0.3, -1.2, np.nan, np.nan, 0.8, 2.5])
    res = at_random(MarkovARModel(y, 0, switching=("mean", "variance")), rng)
    llf, paths, weights, *_ = posterior(res)
    assert (res.llf, res.nobs) == (pytest.approx(llf), 4)
    assert_allclose(res.smoothed_probabilities[2], weights @ paths)


@pytest.mark.kernel
@each_shape
def test_the_gradient_is_exact_in_any_blocks(order, regimes, switching, rng, monkeypatch):
    y, x = rng.normal(0, 1.5, (2, 25))
    y[9] = np.nan
    model = MarkovARModel(y, order, regimes, switching=switching, exog=x)
    res = at_random(model, rng)
    params, free = res.params.to_numpy(), np.ones(len(res.params), dtype=bool)
    whole = (res.smoothed_probabilities, res.fittedvalues)
    monkeypatch.setattr(markov, "_CELLS", 60)
    layout = markov.Layout(order, regimes, switching, 1)
    rows = markov.Rows(np.nan_to_num(y), x[:, None], model.used_rows(params))
    assert_allclose(
        markov.gradients(layout, params[None], rows)[0],
        model.score_obs(params, free).sum(axis=0),
        rtol=1e-5,
    )
    again = model.fit(fixed=res.params)
    assert_allclose(again.smoothed_probabilities, whole[0])
    assert_allclose(again.fittedvalues, whole[1])


def test_the_great_moderation(moderation, growth):
    assert moderation.llf == pytest.approx(-229.3157, abs=1e-4)
    assert_allclose(moderation.params.filter(like="sigma2"), [0.1772, 1.0674], atol=1e-4)
    ours = moderation.params
    order = ["p.1.2", "p.2.1", "regime1.const", "regime2.const", "regime1.sigma2"]
    order += ["regime2.sigma2", "ar.L1"]
    params = np.append(1 - ours["p.1.2"], ours[order[1:]])
    with peer():
        model = MarkovAutoregression(
            growth.to_numpy(), 2, 1, switching_ar=False, switching_variance=True
        )
        theirs = model.smooth(params, cov_type="approx")
    assert_allclose(moderation.bse[order], theirs.bse, rtol=1e-4)
    assert_allclose(moderation.smoothed_probabilities, theirs.smoothed_marginal_probabilities)
    assert_allclose(moderation.filtered_probabilities, theirs.filtered_marginal_probabilities)
    assert_allclose(moderation.durations, theirs.expected_durations)
    assert_allclose(moderation.fittedvalues, theirs.predict(probabilities="predicted"))
    assert moderation.smoothed_probabilities.index.equals(growth.index[1:])


def test_the_starts_find_the_recessions(growth):
    res = MarkovARModel(growth, 4).fit()
    assert res.llf >= -231.815
    assert res.params["regime1.const"] < 0 < res.params["regime2.const"]
    assert res.smoothed_probabilities.loc["2008-10":"2009-01", 1].min() > 0.5


def test_an_interval_within_the_sample_is_the_forecast_from_the_row_before(moderation, growth):
    inside = moderation.get_prediction(start=growth.index[-1]).summary_frame()
    assert_allclose(inside, moderation.apply(growth.iloc[:-1]).get_forecast(1).summary_frame())


@pytest.mark.parametrize(("scale", "shift"), [(1e-20, 0), (1e-3, 1e6), (7, -40), (1e25, 3)])
def test_units_do_not_matter(moderation, growth, scale, shift):
    res = MarkovARModel(scale * (growth + shift), 1, switching=("mean", "variance")).fit()
    assert res.llf + res.nobs * np.log(scale) == pytest.approx(moderation.llf, abs=1e-5)
    assert_allclose(res.tvalues.iloc[2:], moderation.tvalues.iloc[2:], rtol=1e-3)


def test_a_variance_does_not_collapse_on_an_outlier_or_on_ties(rng):
    for _ in range(5):
        y = rng.standard_normal(80)
        y[rng.choice(80, 4, replace=False)] = [9, 0.5, 0.5, 0.5]
        res = MarkovARModel(y, 0, switching=("mean", "variance")).fit()
        assert res.params["regime1.sigma2"] > 0.02


def test_a_variance_does_not_collapse_on_rows_that_shared_coefficients_fit(lynx):
    variances = MarkovARModel(lynx, 12, switching="variance").fit().params.filter(like="sigma2")
    assert variances.min() > 0.01 * variances.max()


def test_a_pegged_stretch_is_a_regime_at_the_floor(rng):
    y = rng.standard_normal(200)
    y[80:130] = 0.25
    res = MarkovARModel(y, 0, switching=("mean", "variance")).fit()
    assert np.array_equal(np.flatnonzero(res.smoothed_probabilities[1] > 0.5), np.arange(80, 130))
    assert res.params["regime1.sigma2"] > 1e-5
    assert "held at a floor" in " ".join(res.summary_notes())
    assert np.isfinite(res.bse["regime2.sigma2"])


def test_a_calm_regime_may_be_far_calmer_than_the_other(rng):
    y = rng.standard_normal(300) * np.repeat([1e-3, 1, 1e-3], 100)
    res = MarkovARModel(y, 0, switching="variance").fit()
    assert_allclose(res.params.filter(like="sigma2"), [1e-6, 1], rtol=0.3)


def test_a_regime_of_outliers_gets_a_note_and_the_rest_standard_errors(rng):
    y = rng.standard_normal(150)
    y[70] = 12
    res = MarkovARModel(y, 1).fit()
    assert "Regime 2 holds only about 1 of the 149 rows" in " ".join(res.summary_notes())
    assert res.bse.isna().tolist() == [False] * 5 + [True]
    assert res.durations[2] == pytest.approx(1)


def test_three_regimes_are_numbered_by_rising_mean(rng):
    regime = np.repeat(rng.permutation(np.arange(30) % 3), 15)
    res = MarkovARModel(3.0 * regime + rng.standard_normal(450), 1, 3).fit()
    assert_allclose(res.params.filter(like="const"), [0, 3, 6], atol=0.3)
    assert (res.smoothed_probabilities.idxmax(axis=1) == regime[1:] + 1).mean() > 0.97
    assert_allclose(res.transition_matrix.sum(axis=1), 1)


def test_regressors_and_terms(rng):
    y, x = draw(600, rng)[0], rng.normal(50, 2, 603)
    y = y + 0.7 * x[:600] + 4 * (np.arange(600) >= 400)
    model = MarkovARModel(
        y, 1, switching=("mean", "variance"), exog={"x": x[:600]}, terms=[tsm.terms.Step(400)]
    )
    res = model.fit()
    slopes = list(model.exog_names)
    assert (np.abs(res.params[slopes] - [0.7, 4]) < 3 * res.bse[slopes]).all()
    ahead = [res.forecast(3, exog={"x": x[600:] + k}) for k in (0, 1)]
    assert_allclose(ahead[1] - ahead[0], res.params["x"])


def test_fixed_values_and_starts(moderation):
    model, best = moderation.model, moderation.params
    for name in ("regime2.const", "regime1.sigma2", "p.2.1"):
        assert_allclose(model.fit(fixed={name: best[name]}).params, best, rtol=1e-4)
    held = model.fit(fixed={"p.1.2": 0.2})
    assert held.params["p.1.2"] == 0.2
    assert held.llf < moderation.llf - 0.1
    swapped = best.iloc[[1, 0, 2, 4, 3, 6, 5]].to_numpy()
    assert_allclose(model.fit(start_params=1.1 * swapped).params, best, rtol=1e-4)
    with pytest.warns(tsm.ConvergenceWarning):
        model.fit(maxiter=2)


def test_a_subclass_is_obeyed(growth):
    class Bounded(MarkovARModel):
        bounds = {"ar.L1": (0, 0.1)}

    assert Bounded(growth, 1, switching="variance").fit().params["ar.L1"] == pytest.approx(0.1)


def test_a_subclass_that_moves_the_predictions_moves_the_density(moderation, growth):
    class Shifted(MarkovARModel):
        def one_step(self, params):
            mean, variance = super().one_step(params)
            return mean + 0.5 * (self.time == len(self.time)), variance

    params, options = moderation.params.to_numpy(), {"switching": ("mean", "variance")}
    lowered = growth - 0.5 * (growth.index == growth.index[-1])
    assert_allclose(
        Shifted(growth, 1, **options).loglikeobs(params),
        MarkovARModel(lowered, 1, **options).loglikeobs(params),
    )


def test_a_long_series_climbs_on_from_an_excerpt(rng, monkeypatch):
    model = MarkovARModel(draw(2000, rng)[0], 1, switching=("mean", "variance"))
    whole = model.fit()
    monkeypatch.setattr(markov_search, "EXCERPT", 300)
    assert_allclose(model.fit().params, whole.params, rtol=1e-4)


def test_impulse_responses_average_over_the_paths_of_regimes(rng):
    res = at_random(MarkovARModel(rng.standard_normal(9), 1, switching="ar"), rng)
    ar, moves = res.params.filter(like="ar.L1").to_numpy(), res.transition_matrix.to_numpy()
    shares = np.linalg.matrix_power(moves, 500)[0]
    assert_allclose(res.impulse_responses(2), [1, shares @ ar, shares * ar @ moves @ ar])


@pytest.mark.parametrize("switching", [("mean",), ALL])
def test_it_keeps_the_contract(switching):
    check_model(lambda y: MarkovARModel(y, 2, switching=switching))


def test_it_can_be_saved_and_pickled(moderation, tmp_path):
    moderation.save(tmp_path / "fit.json")
    for copy in (tsm.load(tmp_path / "fit.json"), pickle.loads(pickle.dumps(moderation))):
        pd.testing.assert_frame_equal(
            copy.smoothed_probabilities, moderation.smoothed_probabilities
        )
        assert str(copy.summary()) == str(moderation.summary())


def test_plot_regimes(moderation, growth):
    top, bottom = moderation.plot_regimes(figsize=(7, 4)).axes
    chances = moderation.smoothed_probabilities
    assert_allclose(top.lines[0].get_ydata(), growth)
    assert_allclose(top.lines[1].get_ydata(), growth.iloc[1:][chances[1] > 0.5])
    outline = bottom.collections[0].get_paths()[0].vertices[:, 1]
    assert np.isin(chances[1], outline).all()
    assert [text.get_text() for text in top.get_legend().get_texts()] == ["Regime 1", "Regime 2"]
    assert (bottom.get_ylim(), *top.figure.get_size_inches()) == ((0, 1), 7, 4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y: MarkovARModel(y[:15], 1).fit(), "at least 19 observations, and can use 15"),
        (lambda y: MarkovARModel(y, 1, 1), "regimes must be an integer from 2"),
        (lambda y: MarkovARModel(y, 1, switching=()), "switching must name"),
        (lambda y: MarkovARModel(y, 1, switching="trend"), "'mean', 'ar', 'variance'"),
        (lambda y: MarkovARModel(y, 0, switching="ar"), "no AR coefficients"),
        (lambda y: MarkovARModel(y, 40), "beyond the limit"),
        (lambda y: MarkovARModel(0 * y, 1).fit(), "constant"),
        (lambda y: MarkovARModel(np.sign(y), 1).fit(), "exact pattern"),
        (lambda y: MarkovARModel(y, 1, exog=0 * y + 1).fit(), "collinear with 'const'"),
        (lambda y: MarkovARModel(y, 1).fit(fixed={"p.1.2": 1.2}), "outside its bounds"),
        (
            lambda y: MarkovARModel(y, 1, 3).fit(fixed={"p.1.2": 0.6, "p.1.3": 0.6}),
            "more than 1",
        ),
    ],
)
def test_refusals(call, message, rng):
    with pytest.raises(tsm.TSModelsError, match=message):
        call(rng.standard_normal(100))


@pytest.mark.slow
def test_intervals_cover_the_parameters_and_the_future(rng):
    inside, ahead = [], []
    for _ in range(80):
        y = draw(405, rng)[0]
        res = MarkovARModel(y[:400], 1, switching=("mean", "variance")).fit()
        bounds, future = res.conf_int(), res.get_forecast(5).conf_int()
        inside.append(pd.Series(TRUTH).between(bounds["lower"], bounds["upper"]))
        ahead.append((future["lower"] <= y[400:]) & (y[400:] <= future["upper"]))
    assert 0.92 <= np.mean(inside) <= 0.97
    assert 0.92 <= np.mean(ahead) <= 0.97


def test_parameter_uncertainty_adds_the_delta_method_variance_to_a_mixture():
    model = MarkovARModel(tsm.datasets.load("nile"), 0)
    res = model.fit()

    def mean(params):
        return model.fit(fixed=params.to_dict()).forecast(1).item()

    steps = pd.DataFrame(np.diag(1e-3 * res.bse), columns=res.params.index)
    slopes = [
        (mean(res.params + h) - mean(res.params - h)) / (2 * h.sum()) for _, h in steps.iterrows()
    ]
    plain = res.get_forecast(1).se_mean.item() ** 2
    wider = res.get_forecast(1, parameter_uncertainty=True).se_mean.item() ** 2
    expected = (plain + slopes @ res.cov_params() @ slopes) * res.nobs / (res.nobs - 4)
    assert wider == pytest.approx(expected, rel=0.01)


def test_the_equation_shows_each_regime():
    values = {"regime1.const": 1, "regime2.const": 3, "ar.L1": 0.5, "sigma2": 4}
    model = MarkovARModel(tsm.datasets.load("huron") - 577, 1)
    assert model.fit(fixed=values | {"p.1.2": 0.1, "p.2.1": 0.2}).summary().equation[1:] == [
        "regime 1: mean[t] = 1, u[t] = 0.5 u[t-1] + e[t], sigma = 2",
        "regime 2: mean[t] = 3, u[t] = 0.5 u[t-1] + e[t], sigma = 2",
    ]


def test_filtered_probabilities_do_not_depend_on_the_blocks(monkeypatch):
    model = MarkovARModel(tsm.datasets.load("nile"), 1)
    res = model.fit()
    whole = res.filtered_probabilities
    monkeypatch.setattr(markov, "_CELLS", 60)
    assert_allclose(model.fit(fixed=res.params.to_dict()).filtered_probabilities, whole)


def test_the_search_starts_alike_at_any_level():
    y = tsm.datasets.load("nile")
    with pytest.warns(tsm.ConvergenceWarning):
        low, high = (MarkovARModel(y + level, 2).fit(maxiter=1) for level in (0, 1e5))
    assert low.llf == pytest.approx(high.llf, abs=1e-5)


def test_a_subclass_chooses_its_rows(lynx):
    class Late(MarkovARModel):
        def used_rows(self, params):
            return super().used_rows(params) & (self.time > 30)

    plain, res = MarkovARModel(lynx, 1), Late(lynx, 1).fit()
    assert res.nobs == len(lynx) - 30
    assert res.llf == pytest.approx(plain.loglikeobs(res.params.to_numpy())[29:].sum())
    assert res.llf > plain.loglikeobs(plain.fit().params.to_numpy())[29:].sum() + 0.01


def test_a_subclass_shapes_its_intervals(lynx):
    class Heavy(MarkovARModel):
        def shock_df(self, params):
            return 3.0

    res = Heavy(lynx, 1).fit()
    for found in (res.get_forecast(2), res.get_prediction(1900, 1905)):
        scores = (found.quantile(0.001) - found.predicted_mean) / found.se_mean
        assert_allclose(scores, special.stdtrit(3, 0.001) / np.sqrt(3))
