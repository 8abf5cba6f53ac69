"""The recursions against a dense Gaussian computation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import linalg, signal, stats

import tsmodels as tsm
from tsmodels._numerics.arma import starts_loops

pytestmark = pytest.mark.kernel
SIZE, STEPS = 40, 4


@st.composite
def problems(draw, gaps_from=0):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    p, q, d = (draw(st.integers(0, most)) for most in (3, 3, 2))
    sp, sq, sd = (draw(st.integers(0, most)) for most in (2, 2, 1))
    period = draw(st.integers(2, 5))
    y = rng.standard_normal(SIZE).cumsum()
    first = max(gaps_from, 1) if gaps_from is not None else max(d + sd * period, 1)
    y[draw(st.lists(st.integers(first, SIZE - 2), max_size=draw(st.sampled_from([0, 2, 7]))))] = (
        np.nan
    )
    coefs = [rng.uniform(-0.9, 0.9, size) / max(size, 1) for size in (p, q, sp, sq)]
    x = rng.standard_normal(SIZE + STEPS)
    model = tsm.ARIMAModel(
        y, (p, d, q), seasonal_order=(sp, sd, sq, period), trend="n", exog=x[:SIZE]
    )
    return model, coefs, x


def spread(coefs, period):
    return np.r_[1, np.kron(coefs, np.eye(1, period, period - 1)[0])]


def dense(model, coefs, sigma2):
    """The covariance of the levels given the first ones, and how they depend on those."""
    (_, d, _), (_, sd, _, period) = model.order, model.seasonal_order
    ar = np.convolve(np.r_[1, -coefs[0]], spread(-coefs[2], period or 1))
    ma = np.convolve(np.r_[1, coefs[1]], spread(coefs[3], period or 1))
    psi, size = signal.lfilter(ma, ar, np.eye(1, 3000)[0]), SIZE + STEPS
    delta = np.ones(1)
    for lag in [1] * d + [period] * sd:
        delta = np.convolve(delta, spread([-1.0], lag))
    lost = len(delta) - 1
    differences = linalg.toeplitz(np.pad(delta, (0, size - len(delta))), np.eye(1, size)[0])
    differences[:lost] = np.eye(lost, size)
    sums = np.linalg.inv(differences)
    gamma = sigma2 * np.array([psi[k:] @ psi[: len(psi) - k] for k in range(size - lost)])
    return sums[:, lost:] @ linalg.toeplitz(gamma) @ sums[:, lost:].T, sums[:, :lost]


@given(problems(gaps_from=None))
def test_likelihood_and_forecasts(problem):
    model, coefs, x = problem
    params = np.concatenate(([0.7], *coefs, [1.5]))
    res = model.fit(fixed=dict(zip(model.param_names, params, strict=True)))
    cov, carry = dense(model, coefs, 1.5)
    lost, errors = carry.shape[1], model.endog - 0.7 * x[:SIZE]
    mean = carry @ errors[:lost]
    seen, future = lost + np.flatnonzero(~np.isnan(errors[lost:])), np.arange(SIZE, SIZE + STEPS)
    inner, cross = cov[np.ix_(seen, seen)], cov[np.ix_(future, seen)]
    factor = np.linalg.cholesky(inner)
    white = linalg.solve_triangular(factor, errors[seen] - mean[seen], lower=True)
    llf = stats.norm.logpdf(white).sum() - np.log(factor.diagonal()).sum()
    assert res.llf == pytest.approx(llf, rel=1e-6)
    assert_allclose(res.standardized_resid, white, atol=1e-5)

    ahead, weights = res.get_forecast(STEPS, exog=x[SIZE:]), np.linalg.solve(inner, cross.T).T
    expected = 0.7 * x[SIZE:] + mean[future] + weights @ (errors[seen] - mean[seen])
    assert_allclose(ahead.predicted_mean, expected, atol=1e-5)
    assert_allclose(
        ahead.se_mean**2, (cov[np.ix_(future, future)] - weights @ cross.T).diagonal(), rtol=1e-5
    )


@given(problems())
def test_the_optimisers_likelihood_is_the_filters(problem):
    """They share no loop, and treat gaps among the first values in different ways."""
    model, coefs, _ = problem
    res = model.fit(fixed=dict(zip(model.param_names[1:], np.concatenate(coefs), strict=False)))
    assert res.llf == pytest.approx(model.loglike(res.params), rel=1e-8)
    for k in (0, -1):
        for factor in (0.99, 1.01):
            moved = res.params.to_numpy().copy()
            moved[k] *= factor
            assert model.loglike(moved) <= res.llf + 1e-8


def test_a_settled_gain_changes_nothing():
    y = tsm.ArmaProcess([0.6], [0.4]).simulate(400, rng=1)
    res = tsm.ARMAModel(y, (1, 1)).fit()
    cov = linalg.toeplitz(res.process.acovf(399))
    assert res.llf == pytest.approx(
        stats.multivariate_normal.logpdf(y - res.params["const"], cov=cov)
    )


@pytest.mark.parametrize(("theta", "is_short"), [(0.3, True), (-0.97, False)])
def test_the_long_ar_stops_only_once_more_lags_add_nothing(theta, is_short):
    y = signal.lfilter([1, theta], [1], np.random.default_rng(0).standard_normal(2_000))
    rows = np.array([y, y])
    starts_loops.long_ar_errors(rows, 16, 41)
    acov = np.correlate(y, y, "full")[len(y) - 1 :]
    errors = {}
    for order in (16, 24, 32, 40, 41):
        phi = linalg.solve_toeplitz(acov[:order], acov[1 : order + 1])
        errors[order] = signal.lfilter(np.append(1, -phi), [1], y)
    (order,) = (order for order, own in errors.items() if np.allclose(own, rows[1]))
    assert (order == 16) == is_short


@pytest.fixture(params=[[], [20], range(5, 60, 4)], ids=["whole", "a dummy", "many gaps"])
def regression(request):
    """Three coefficients, so that a probe runs alone too, and regressors that they affect."""
    rng = np.random.default_rng(4)
    x = rng.standard_normal((70, 2)).cumsum(axis=0)
    y = x @ [1, -2] + signal.lfilter([1, 0.5, 0, 0.4, 0.2], [1, -0.6], rng.exponential(size=70))
    y[list(request.param)] = np.nan
    return tsm.ARIMAModel(y, (1, 0, 1), seasonal_order=(0, 0, 1, 3), exog=x)


def test_the_climb_ends_where_the_kalman_likelihood_is_flat(regression):
    res = regression.fit(start_params={"ar.L1": 0.1, "ma.L1": 0.0, "ma.S.L3": 0.0})
    params, free = res.params.to_numpy(), np.ones(len(res.params), dtype=bool)
    slope = tsm.LikelihoodModel.score_obs(regression, params, free).sum(axis=0)
    assert_allclose(slope * res.bse, 0, atol=1e-3)


def test_the_hessian_is_that_of_the_kalman_likelihood(regression):
    params, free = np.array([2, 0.9, -2.1, 0.5, 0.3, 0.2, 1.3]), np.ones(7, dtype=bool)
    expected = tsm.LikelihoodModel.hessian(regression, params, free)
    assert_allclose(regression.hessian(params, free), expected, rtol=1e-4, atol=1e-3)
