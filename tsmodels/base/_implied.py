"""The forecast distribution that a model implies: analytic, simulated or bootstrapped."""

from typing import NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._errors import EstimationError, SpecificationError, warn
from tsmodels._numerics import derivatives, shocks
from tsmodels.base import _hooks
from tsmodels.base._distributions import Mixture, Moments, Part, Paths
from tsmodels.base._fit import Fit
from tsmodels.base._future import Future
from tsmodels.base._hooks import Hooks
from tsmodels.process import _paths

METHODS = ("analytic", "simulation", "bootstrap", "conformal")
PATHS = 10_000


class Way(NamedTuple):
    """How to forecast; the fields are the keywords of `Results.get_forecast`."""

    method: str | None = None
    paths: int = PATHS
    rng: _checks.Seed = None
    parameter_uncertainty: bool = False

    def checked(self) -> "Way":
        """The same, if the options are valid and go together."""
        if self.method is not None:
            _checks.choice(self.method, "method", METHODS)
        _checks.integer(self.paths, "paths", 2)
        if self.parameter_uncertainty and not self.analytic:
            raise SpecificationError("parameter_uncertainty needs method='analytic'.")
        return self

    @property
    def analytic(self) -> bool:
        """Whether the model's formulas are to be used, if it has any."""
        return self.method in (None, "analytic")


def _moments(model: Hooks, params: np.ndarray, future: Future) -> tuple[np.ndarray, np.ndarray]:
    found = model.forecast_moments(params.copy(), future.steps, future.regressors)
    mean, variance = _hooks.moments(found, future.steps, "forecast_moments", "each step")
    return mean[future.wanted], variance[future.wanted]


def _variance_bias(fit: Fit) -> float:
    """By what factor the estimated error variance falls short, through fitting the mean."""
    try:
        variances = set(fit.fitted.variance_names)
    except _hooks.MissingHookError:
        variances = set()
    estimated = variances.intersection(fit.estimated)
    if not fit.df_model or (variances and not estimated):
        return 1.0
    nobs = (fit.training and fit.training.nobs) or fit.nobs
    return nobs / max(nobs - fit.df_model + max(len(estimated), 1), 1)


def _parameter_variance(fit: Fit, model: Hooks, future: Future) -> np.ndarray | float:
    """The delta-method variance of the forecast's mean."""
    free = np.flatnonzero(fit.free)
    cov = fit.cov[np.ix_(free, free)]

    def means(x: np.ndarray) -> np.ndarray:
        moved = fit.params.copy()
        moved[free] = x
        try:
            return _moments(model, moved, future)[0]
        except EstimationError:
            return np.full(len(future.wanted), np.nan)

    if len(free) and (cov.diagonal() > 0).all():
        moves = np.diag(1e-3 * np.sqrt(cov.diagonal()))
        slopes = derivatives.jacobian(means, fit.params[free], moves)
        extra = np.einsum("ij,jk,ik->i", slopes, cov, slopes)
        if np.isfinite(extra).all():
            return extra
    if len(free):
        warn("The fit has no standard errors, so the intervals leave out their share.")
    return 0.0


def _analytic(fit: Fit, model: Hooks, future: Future, uncertain: bool) -> Part:
    mixture = model.forecast_mixture(fit.params.copy(), future.steps, future.regressors)
    if mixture is not None:
        found = Mixture(*_hooks.mixture(mixture, future.steps, "forecast_mixture"))
        found = found.rows(future.wanted)
        _paths.require_finite(found.means + found.variances)
        if not uncertain:
            return found
        extra = np.reshape(_parameter_variance(fit, model, future), (-1, 1))
        return found._replace(variances=_variance_bias(fit) * (found.variances + extra))
    mean, variance = _moments(model, fit.params, future)
    if uncertain:
        # The covariance was computed from the same short variance, so both are corrected.
        variance = _variance_bias(fit) * (variance + _parameter_variance(fit, model, future))
    _paths.require_finite(mean + variance)
    return Moments(mean, variance, fit.shocks)


def _simulated(fit: Fit, model: Hooks, future: Future, way: Way) -> Paths:
    rng, count = _checks.generator(way.rng), _paths.path_count(way.paths, future.steps, 2)
    if way.method == "bootstrap":
        pool = shocks.resampled(fit.standardized[fit.rows], count, rng)
    else:
        pool = shocks.spread(fit.shocks, count)
    draws = shocks.balanced(pool, future.steps, rng)
    values = _hooks.simulate(model, fit.params.copy(), draws, future.regressors)
    if len(future.wanted) < future.steps:
        values = values[future.wanted]
    _paths.require_finite(values)
    return Paths(values, shocks.tail_index(fit.shocks))


def distribution(fit: Fit, model: Hooks, future: Future, way: Way) -> Part:
    """The distribution of the wanted steps after `model`'s data, at `fit`'s parameters."""
    if not way.analytic:
        return _simulated(fit, model, future, way)
    try:
        return _analytic(fit, model, future, way.parameter_uncertainty)
    except _hooks.MissingHookError as error:
        if way.method == "analytic" or way.parameter_uncertainty:
            raise
        try:
            return _simulated(fit, model, future, way)
        except _hooks.MissingHookError:
            raise error from None


def one_step(fit: Fit, way: Way) -> Moments | Mixture:
    """The distribution of every row of the sample, given the rows before it."""
    if way.method == "conformal":
        raise SpecificationError(
            "method='conformal' is for dates beyond the sample. Within it use 'bootstrap', "
            "or backtest."
        )
    if way.method == "bootstrap":
        return Moments(*fit.one_step, shocks.Empirical(fit.standardized[fit.rows]))
    mixture = fit.fitted.one_step_mixture(fit.params.copy())
    if mixture is not None:
        return Mixture(*_hooks.mixture(mixture, len(fit.rows), "one_step_mixture"))
    return Moments(*fit.one_step, fit.shocks)
