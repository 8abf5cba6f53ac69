"""The estimates of GARCH and EGARCH: their maxima, constraints and subclasses."""

import numpy as np
import pytest
from arch import arch_model
from arch.data import sp500, wti
from numpy.testing import assert_allclose
from scipy import optimize, signal, stats
from support import ExpAR, peer

import tsmodels as tsm

DEM = tsm.datasets.load("dem_gbp").to_numpy()
SP500 = 100 * np.diff(np.log(sp500.load()["Adj Close"].to_numpy()))
CORNERS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
each_kind = pytest.mark.parametrize("kind", [tsm.GARCHModel, tsm.EGARCHModel])


def plain_loglike(params, y):
    """That of GARCH(1,1), by SciPy's filter."""
    const, omega, alpha, beta = params
    squares = (y - const) ** 2
    news = omega + alpha * np.append(squares.mean(), squares[:-1])
    h = signal.lfilter([1], [1, -beta], news, zi=[beta * squares.mean()])[0]
    return -0.5 * np.sum(np.log(2 * np.pi * h) + squares / h)


@each_kind
@pytest.mark.parametrize("dist", ["normal", "t", "skewt"])
def test_against_arch(kind, dist):
    """The presample variances differ in the fourth digit, as arch's is fixed in advance."""
    x = np.cos(np.arange(2000) / 9)
    y = -SP500[-2000:] + 0.3 * x
    res = kind(y, asymmetric=True, dist=dist, exog=x).fit()
    with peer():
        model = arch_model(y, x[:, None], "LS", vol=kind.__name__[:-5], o=1, dist=dist)
        theirs = model.fit(disp="off", backcast=res.mse, cov_type="classic")
    assert res.llf == pytest.approx(theirs.loglikelihood, abs=0.01)
    assert res.llf >= res.model.loglike(theirs.params) - 1e-6  # arch oversteps constraints
    assert (np.abs(res.params.to_numpy() - theirs.params) < 0.1 * res.bse.to_numpy()).all()
    assert_allclose(res.conditional_volatility, theirs.conditional_volatility, rtol=0.003)
    if kind is tsm.GARCHModel:
        assert_allclose(res.bse, theirs.std_err, rtol=0.05)


def test_egarchs_standard_errors_on_a_kink():
    """This summit lies on a kink of |z|, which only differences over many kinks see past."""
    res = tsm.EGARCHModel(SP500[2400:4400], asymmetric=True).fit()
    moves, params = np.diag([1, 0.1, 0.1, 0.1, 0.1] * res.bse), res.params.to_numpy()

    def bend(a, b):
        return sum(i * j * res.model.loglike(params + i * a + j * b) for i, j in CORNERS) / 4

    hessian = np.array([[bend(a, b) for a in moves] for b in moves])
    assert res.resid.abs().min() < 1e-6
    assert_allclose(res.bse, moves @ np.linalg.inv(-hessian).diagonal() ** 0.5, rtol=0.05)


@pytest.mark.parametrize("start", [None, [-0.008, 4e-4, 1e-4, 0.999]])
def test_one_bad_last_print(start):
    y = np.append(DEM[:-1], 20)
    res = tsm.GARCHModel(y).fit(start_params=start)
    assert plain_loglike(res.params, y) == pytest.approx(-1921.38, abs=0.005)
    assert res.forecast_variance(10).iloc[-1] == pytest.approx(0.59, abs=0.005)


def test_gjr_on_oil_is_as_high_as_archs_estimate():
    y = 100 * np.diff(np.log(wti.load().iloc[:, 0].dropna().to_numpy()))[3000:3500]
    model = tsm.GARCHModel(y, asymmetric=True)
    with peer():
        theirs = arch_model(y, o=1, rescale=False).fit(disp="off", backcast=y.var())
    assert model.fit().llf >= model.loglike(theirs.params) - 1e-6


@pytest.mark.slow
def test_windows_with_an_outlier_against_many_climbs_by_scipy():
    rng, single = np.random.default_rng(4), []
    box = [(-2, 2), (1e-8, None), (0, None), (0, 1)]
    for first in range(0, 4800, 600):
        y = SP500[first : first + 200] / SP500[first : first + 200].std()
        y[rng.integers(150, 200)] = rng.uniform(8, 25)
        starts = [(0, 0.01, 0, 0.99), (0, 0.1, 0.1, 0.8), (0.4, 1, 3, 0), (-0.4, 1, 3, 0.2)]
        best = max(
            -optimize.minimize(lambda x, y=y: -plain_loglike(x, y), start, bounds=box).fun
            for start in starts
        )
        assert tsm.GARCHModel(y).fit().llf > best - 1e-4
        single.append(tsm.GARCHModel(y).fit(start_params=starts[1]).llf < best - 0.1)
    assert any(single)


def test_on_a_bound_the_others_have_the_covariance_of_the_smaller_model():
    """With no news the variance is constant, whose standard errors are known."""
    y = np.random.default_rng(1).standard_normal(200) * np.tile([0.2, 2], 100)
    res = tsm.GARCHModel(y, (1, 0)).fit()
    assert res.params["alpha.L1"] == 0
    assert_allclose(res.bse[:2], [y.std() / 200**0.5, y.var() / 100**0.5], rtol=1e-4)
    assert "edge of their range, where standard errors mean little: alpha.L1" in " ".join(
        res.summary().notes
    )


def test_a_zero_is_exactly_zero():
    for y in (SP500[:1000], -SP500[:1000]):
        res = tsm.GARCHModel(y, (2, 1), asymmetric=True, dist="t").fit()
        alpha, gamma = (res.params.filter(like=name).to_numpy() for name in ("alpha", "gamma"))
        values = np.concatenate((alpha, gamma, alpha + gamma))
        assert (values == 0).any()
        assert (np.abs(values[values != 0]) > 1e-4).all()
        assert "e-1" not in str(res.summary())


def test_an_explosive_fit_warns_in_every_forecast_and_stationary_cures_it():
    y = DEM[960:1060]
    res = tsm.GARCHModel(y, dist="t").fit()
    assert res.long_run_variance == np.inf
    assert res.predict().notna().all()
    for call in (
        lambda: res.forecast_variance(22),
        lambda: res.get_forecast(2),
        lambda: res.get_forecast(2, method="bootstrap", paths=50),
        lambda: res.simulate(2),
        lambda: tsm.backtest(res, 95),
    ):
        with pytest.warns(tsm.TSModelsWarning, match="explosive.*stationary=True"):
            call()
    held = tsm.GARCHModel(y, dist="t", stationary=True).fit()
    with peer():
        theirs = arch_model(y, dist="t", rescale=False).fit(disp="off", backcast=held.mse)
    assert held.persistence < 1
    assert held.llf > theirs.loglikelihood - 0.01
    assert held.forecast_variance(22).iloc[-1] < 10 * y.var()
    assert "stationary=True" in " ".join(held.summary().notes)


@each_kind
def test_stationary_changes_nothing_that_was(kind):
    assert_allclose(kind(DEM, stationary=True).fit().params, kind(DEM).fit().params, rtol=1e-5)


def test_fixed_values_and_the_constraints():
    model = tsm.GARCHModel(DEM, asymmetric=True, stationary=True)
    assert model.fit(fixed={"alpha.L1": 0.9}).persistence < 1
    assert model.fit(fixed={"gamma.L1": -0.6}).params["alpha.L1"] >= 0.6
    assert model.fit(start_params={"alpha.L1": 2.0}).persistence < 1
    with pytest.raises(tsm.SpecificationError, match=r"at least 1\.15"):
        model.fit(fixed={"alpha.L1": 0.5, "beta.L1": 0.9})
    with pytest.raises(tsm.SpecificationError, match="negative"):
        model.fit(fixed={"alpha.L1": 0.1, "gamma.L1": -0.2})


def test_egarch_keeps_a_recursion_that_forgets_its_start():
    """Unconstrained, alpha here runs off to negative values among spikes of the likelihood."""
    res = tsm.EGARCHModel(SP500[1600:2000], asymmetric=True).fit()
    alpha, beta = res.params[["alpha.L1", "beta.L1"]]
    assert res.converged
    assert alpha < 0
    assert beta - alpha / np.sqrt(2 * np.pi) == pytest.approx(1)
    assert "forget its start" in " ".join(res.summary().notes)


def test_too_few_iterations_warn():
    with pytest.warns(tsm.ConvergenceWarning):
        assert not tsm.GARCHModel(DEM).fit(maxiter=1).converged


@each_kind
def test_a_subclasses_bounds_change_the_estimate(kind):
    res = type("Bounded", (kind,), {"bounds": {"beta.L1": (0, 0.5)}})(DEM).fit()
    assert_allclose(res.params, kind(DEM).fit(fixed={"beta.L1": 0.5}).params, rtol=1e-4)


@each_kind
def test_a_subclasses_one_step_changes_the_estimate(kind):
    class Shifted(kind):
        def one_step(self, params):
            params = params + np.eye(len(params))[0]
            return super().one_step(params)

    res, plain = Shifted(DEM[:300]).fit(), kind(DEM[:300]).fit()
    assert_allclose(res.params + np.eye(4)[0], plain.params, atol=2e-3)
    assert res.llf == pytest.approx(plain.llf, abs=1e-3)


@each_kind
def test_a_subclasses_likelihood_changes_the_estimate(kind):
    class Heavy(kind):
        def loglikeobs(self, params):
            mean, variance = self.one_step(params)
            return stats.t.logpdf(self.endog, 3, mean, np.sqrt(variance / 3))

    y = DEM[:600]
    res = Heavy(y, stationary=True).fit()
    built_in = kind(y, dist="t", stationary=True).fit(fixed={"nu": 3})
    assert res.persistence < 1
    assert res.llf == pytest.approx(built_in.llf, abs=1e-4)
    assert_allclose(res.params, built_in.params[:-1], atol=2e-3)


@pytest.mark.parametrize(
    ("base", "order"), [(tsm.ARModel, 1), (tsm.ARMAModel, (1, 0)), (tsm.TARModel, 1), (ExpAR, 1)]
)
def test_garch_results_on_another_model_are_a_clear_error(base, order):
    with pytest.raises(tsm.SpecificationError, match="GARCHResults is for GARCHModel"):
        type("Mine", (base,), {"results_class": tsm.GARCHResults})(DEM[:200], order).fit()


@each_kind
@pytest.mark.parametrize("options", [{}, {"arma": (1, 1), "dist": "skewt", "asymmetric": True}])
def test_check_model_passes(kind, options):
    assert tsm.testing.check_model(lambda y: kind(y, **options)) is None


def test_what_cannot_be_estimated_is_refused(rng):
    x = rng.standard_normal(100)
    with pytest.raises(tsm.DataError, match="'b' is collinear with 'a'"):
        tsm.GARCHModel(DEM[:100], exog={"a": x, "b": 2 * x}).fit()
    with pytest.raises(tsm.DataError, match="exact"):
        tsm.GARCHModel(1 + 2 * x, exog=x).fit()
    with pytest.raises(tsm.DataError, match="gaps leave 0"):
        tsm.GARCHModel(np.where(np.arange(100) % 2, np.nan, x), arma=(1, 0)).fit()
    with pytest.raises(tsm.SpecificationError, match="at most 96,116 rows"):
        tsm.GARCHModel(rng.standard_normal(100_000), (50, 50)).fit()


@pytest.mark.parametrize("stationary", [False, True])
def test_egarch_does_not_explode_in_silence_after_a_bad_last_print(stationary):
    res = tsm.EGARCHModel(np.append(DEM[:-1], 500.0), stationary=stationary).fit()
    for call in (res.forecast_variance, res.get_forecast):
        with pytest.warns(tsm.TSModelsWarning) as caught:
            call(2)
        messages = " ".join(str(warning.message) for warning in caught)
        assert "make it NaN" in messages
        assert ("is explosive" in messages) != stationary
