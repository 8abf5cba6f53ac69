"""The compiled recursions, the climb and the skewed t, each against a plain route."""

import itertools
import math

import numpy as np
import pytest
from arch.univariate import SkewStudent
from numpy.testing import assert_allclose
from scipy import integrate, optimize

import tsmodels as tsm
from tsmodels._numerics.volatility.skewed_t import SkewedT

SHAPES = {"normal": [], "t": [6.0], "skewt": [6.0, -0.4]}
each_form = pytest.mark.parametrize(
    ("kind", "dist"), list(itertools.product((tsm.GARCHModel, tsm.EGARCHModel), SHAPES))
)


def density(shape):
    """Hansen's, as arch has it."""
    if not shape:
        return lambda z: math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    pair, peer = np.array([*shape, 0.0][:2]), SkewStudent()
    return lambda z: math.exp(peer.loglikelihood(pair, np.array([z]), np.ones(1)))


def below(function, shape, end=0.0):
    pdf = density(shape)
    return integrate.quad(lambda z: function(z) * pdf(z), -np.inf, end)[0]


def gappy(kind, dist, rng, order=(2, 2)):
    y, x = rng.standard_t(5, 50), rng.standard_normal(50)
    y[[1, 20, 21, 47]] = np.nan
    model = kind(y, order, arma=(1, 1), dist=dist, asymmetric=True, exog=x)
    q, p = order
    variance = [0.1, *[0.1, 0.04][:q], *[0.15, 0.05][:q], *[0.4, 0.2][:p]]
    return model, np.array([0.1, 0.3, 0.4, 0.2, *variance, *SHAPES[dist]])


@pytest.mark.kernel
@each_form
def test_the_likelihood_across_gaps_against_a_plain_loop(kind, dist, rng):
    model, params = gappy(kind, dist, rng)
    u, errors, shape = model.endog - 0.1 - 0.3 * model.exog[:, 0], {}, SHAPES[dist]
    for t in range(1, 50):
        if not np.isnan(u[t - 1 : t + 1]).any():
            errors[t] = u[t] - 0.4 * u[t - 1] - 0.2 * errors.get(t - 1, 0.0)
    start, pdf, terms = np.mean(np.square(list(errors.values()))), density(shape), []
    falls, size = below(lambda z: z * z, shape), -2 * below(lambda z: z, shape)
    logarithmic = kind is tsm.EGARCHModel
    past = [(0, 0, math.log(start)) if logarithmic else (start, start / 2, start)] * 2
    for t in range(min(errors), 50):
        state = 0.1 + np.dot([0.1, 0.15, 0.4], past[-1]) + np.dot([0.04, 0.05, 0.2], past[-2])
        h = math.exp(state) if logarithmic else state
        if t in errors:
            z = errors[t] / math.sqrt(h)
            terms.append(math.log(pdf(z) / math.sqrt(h)))
            news = (abs(z), z) if logarithmic else (h * z * z, h * min(z, 0) ** 2)
        else:
            news = (size, 0) if logarithmic else (h, h * falls)
        past.append((news[0] - logarithmic * math.sqrt(2 / math.pi), news[1], state))
    assert_allclose(model.loglikeobs(params), terms, rtol=1e-7)


@pytest.mark.kernel
@each_form
@pytest.mark.parametrize("order", [(1, 1), (2, 2), (2, 0)])
def test_analytic_derivatives_equal_numerical_ones(kind, dist, order, rng):
    model, params = gappy(kind, dist, rng, order)
    free = np.ones(len(params), dtype=bool)
    numerical = tsm.LikelihoodModel.score_obs(model, params, free)
    assert_allclose(model.score_obs(params, free), numerical, atol=1e-5)
    if order == (1, 1):
        moves = 1e-6 * np.eye(len(params))
        slopes = [
            model.score_obs(params + m, free) - model.score_obs(params - m, free) for m in moves
        ]
        assert_allclose(model.hessian(params, free), np.sum(slopes, 1) / 2e-6, 1e-4, 1e-3)


@pytest.mark.kernel
@pytest.mark.parametrize("kind", [tsm.GARCHModel, tsm.EGARCHModel])
def test_a_path_appended_to_the_data_gives_its_shocks_back(kind, rng):
    y, shocks = rng.standard_normal(150), rng.standard_normal((6, 3))
    options = {"order": (2, 2), "arma": (2, 1), "asymmetric": True}
    params = np.array([0.1, 0.3, -0.2, 0.2, 0.1, 0.1, 0.04, 0.15, 0.05, 0.4, 0.2])
    path = kind(y, **options).simulate_paths(params, shocks, None)[:, 2]
    mean, variance = kind(np.append(y, path), **options).one_step(params)
    assert_allclose((path - mean[-6:]) / np.sqrt(variance[-6:]), shocks[:, 2])


@pytest.mark.parametrize(
    ("dist", "size"), [pytest.param("normal", 60, marks=pytest.mark.kernel), ("skewt", 300)]
)
def test_the_constrained_climb_against_slsqp(dist, size):
    """The variance grows all along, so the limit on the persistence binds."""
    y = (1 - np.random.default_rng(3).gamma(4, 0.25, size)) * np.geomspace(1, 30, size)
    model = tsm.GARCHModel(y, dist=dist, asymmetric=True, stationary=True)
    res = model.fit(start_params={"beta.L1": 0.7})

    def room(x):
        return [1 - 1e-6 - x[2] - SkewedT(*x[5:]).fall_share * x[3] - x[4], x[2] + x[3]]

    bounds = [(None, None), (1e-9, None), (0, None), (None, None), (0, 1), (2.1, 500), (-0.9, 0.9)]
    with np.errstate(all="ignore"):
        peer = optimize.minimize(
            lambda x: -model.loglike(x),
            res.params * 0.97,
            method="SLSQP",
            bounds=bounds[: len(res.params)],
            constraints={"type": "ineq", "fun": room},
            options={"ftol": 1e-10, "maxiter": 300},
        )
    assert res.persistence == pytest.approx(1 - 1e-6, abs=1e-9)
    assert res.llf == pytest.approx(-peer.fun, abs=1e-4)


@pytest.mark.parametrize("shape", [[2.6, 0.7], [5.0, -0.3], [40.0, 0.0]])
def test_the_skewed_t(shape):
    ours, levels = SkewedT(*shape), np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.999])
    assert_allclose(ours.ppf(levels), SkewStudent().ppf(levels, shape), 1e-8, 1e-9)
    assert_allclose(ours.cdf(ours.ppf(levels)), levels, rtol=1e-7)
    for end in (-1.5, 0.8):
        moments = [below(lambda z, k=k: z**k, shape, end) for k in range(3)]
        assert_allclose(ours.lower_moments(end), moments, atol=1e-6)
