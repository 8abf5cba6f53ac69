"""The one path from `fit()` to Results, with estimators that need only a likelihood."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks, _versions
from tsmodels._errors import ConvergenceWarning, EstimationError, SpecificationError, warn
from tsmodels._numerics import covariance, derivatives, optimisation
from tsmodels.base import _estimate, _hooks, _power
from tsmodels.base._estimate import LEAST_SQUARES_COVS, LIKELIHOOD_COVS, Estimate, filled, with_free
from tsmodels.base._model import Model
from tsmodels.base._results import Results
from tsmodels.data import _boxcox, _design

_CLOSED_FORM = ("ols", "yule_walker", "burg", "moments", "hannan_rissanen")


@_checks.public
class LikelihoodModel(Model):
    """A model fitted by maximum likelihood. The arguments are those of `Model`.

    A subclass gives `param_names`, `start_params` and `loglikeobs`, and gets estimates,
    standard errors and a summary. `one_step`, `forecast_moments` and `simulate_paths`
    add residuals, forecasts and simulation, and `estimate` replaces the estimator.

    Attributes
    ----------
    param_names : sequence of str
    start_params : sequence of float
        Either may be a property.
    bounds : dict
        Labels mapped to ``(low, high)``, with None for no bound.
    methods : tuple of str
        What ``fit(method=...)`` allows, the default first.
    """

    start_params: Any = None
    bounds: ClassVar[Mapping[str, tuple[float | None, float | None]]] = MappingProxyType({})
    methods: ClassVar[tuple[str, ...]] = ("mle",)

    def fit(
        self,
        method: str | None = None,
        *,
        cov_type: str | None = None,
        cov_kwds: Mapping[str, int] | None = None,
        fixed: Mapping[str, float] | None = None,
        start_params: Any = None,
        maxiter: int | None = None,
    ) -> Results:
        """Estimate the model.

        Parameters
        ----------
        method : str, optional
            One of the class's ``methods``; by default the first.
        cov_type : str, optional
            For a likelihood fit ``"oim"`` (default), ``"opg"``, ``"robust"``, or for ARMA
            ``"asymptotic"``. For least squares ``"nonrobust"`` (default), ``"HC0"`` or
            ``"HAC"``.
        cov_kwds : dict, optional
            ``{"maxlags": lags}`` sets the bandwidth of ``"HAC"``.
        fixed : dict, optional
            Parameters to hold at given values, by label.
        start_params : sequence or dict, optional
            Where an iterative fit starts. It then climbs from there alone.
        maxiter : int, optional
            The most iterations of an iterative fit.

        Returns
        -------
        Results
        """
        method = self.methods[0] if method is None else method
        allowed = self.cov_types(_checks.choice(method, "method", self.methods))
        cov_type = allowed[0] if cov_type is None else cov_type
        _checks.choice(cov_type, f"cov_type for method={method!r}", allowed)
        options: dict[str, Any] = {"method": method, "cov_type": cov_type}
        if (maxlags := _estimate.read_maxlags(cov_type, cov_kwds)) is not None:
            options["cov_kwds"] = {"maxlags": maxlags}
        if method in _CLOSED_FORM and (start_params is not None or maxiter is not None):
            raise SpecificationError(
                f"method={method!r} does not iterate. Leave start_params and maxiter out."
            )
        if maxiter is not None:
            options["maxiter"] = maxiter = _checks.integer(maxiter, "maxiter", 1)
        held, start = _estimate.by_label(fixed, self._labels, "fixed"), None
        if fixed is not None:
            options["fixed"] = self._recorded(held, "fixed")
        if start_params is not None:
            start = _estimate.read_start(start_params, self._labels)
            options["start_params"] = self._recorded(start, "start_params")
        _versions.warn_once_if_interpreted()

        def run(model: "LikelihoodModel") -> Estimate:
            return model._checked(model.estimate(method, held.copy(), start, maxiter))

        profiled = self.transform == _boxcox.ESTIMATED and self._boxcox.power is None
        estimate = _power.estimate_power(self, run) if profiled else run(self)
        res = self.results_class(self, estimate, options)
        if _design.is_line(self.endog) and np.isnan(held).any() and res._is_exact is False:
            _design.refuse_exact(self.describe())  # rather than forecast a turn that is not there
        if not estimate.converged:
            warn(
                f"The fit of {self.describe()} did not converge, so the estimates may not "
                "be optimal. Raise maxiter, give start_params, or simplify the model.",
                ConvergenceWarning,
            )
        return res

    def _recorded(self, values: np.ndarray, name: str) -> dict[str, float]:
        _estimate.require_within(values, self._box, self._labels, name)
        pairs = zip(self._labels, values.tolist(), strict=True)
        return {label: value for label, value in pairs if not np.isnan(value)}

    def _checked(self, found: Any) -> Estimate:
        if not isinstance(found, Estimate):
            found = Estimate(found)
        expected = f"an Estimate or a value for each of {', '.join(self._labels)}"
        params = _hooks.shaped(found.params, (len(self._labels),), "estimate", expected)
        return found if params is found.params else replace(found, params=params)

    @cached_property
    def _box(self) -> np.ndarray:
        return _estimate.read_bounds(self.bounds, self._labels)

    def _start(self, fixed: np.ndarray, start: np.ndarray | None) -> np.ndarray:
        """Fixed values, then the caller's starting values, then the class's."""
        given = fixed.copy() if start is None else filled(fixed, start)
        if np.isnan(given).any() and self.start_params is not None:
            given = filled(given, _estimate.read_start(self.start_params, self._labels))
        if self._labels[-1] == "sigma2" and np.isnan(given[-1]):
            given[-1] = np.nanvar(self.endog)
        if np.isnan(given).any():
            raise _hooks.missing(
                self, "be fitted", "start_params", "a value for each of param_names"
            )
        _estimate.require_within(given, self._box, self._labels, "start_params")
        return given

    def _require_finite_start(self, terms: np.ndarray, hook: str) -> None:
        if np.isfinite(terms).all():
            return
        if hook == "loglikeobs":
            self._sample.complete(f"{type(self).__name__}.loglikeobs")
        raise SpecificationError(
            f"{hook} is not finite at the starting values. Choose start_params at which "
            "it is, with variances above zero, and keep parameters valid with bounds."
        )

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Hook: the covariance types that suit `method`, the default first."""
        return LIKELIHOOD_COVS

    def loglike(self, params: Any) -> float:
        """The log-likelihood at `params`, on the model's scale."""
        return float(np.sum(self.loglikeobs(np.asarray(params, dtype=float))))

    def estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Hook: the estimator. By default it maximises the sum of `loglikeobs`.

        `fixed` is NaN for each parameter to be estimated, and `start` is None or NaN
        where the caller gave no value. Return an `Estimate`, or just the parameters.
        """
        free, params = np.isnan(fixed), self._start(fixed, start)
        first = self.loglikeobs(params.copy())
        if np.ndim(first) != 1 or not 0 < len(first) <= len(self.endog):
            _design.require_observations(len(self.endog), free.sum() + 1, self.describe())
            raise SpecificationError(
                "loglikeobs must return a flat array with a term for each observation, "
                f"not their sum; it returned shape {np.shape(first)} for "
                f"{len(self.endog)} observations."
            )
        observed = _design.count_observed(self.endog)
        need = max(observed - len(first), 0) + int(free.sum()) + 1
        _design.require_observations(observed, need, self.describe())
        if free.any() and _design.is_constant(self.endog):
            _design.refuse_exact(self.describe())
        self._require_finite_start(np.asarray(first), "loglikeobs")
        if not free.any():
            return Estimate(params)
        terms = self._terms(params, free)
        found = optimisation.maximise(terms, params[free], self._box[:, free], maxiter)
        return Estimate(with_free(fixed, found.x), found.converged)

    def _terms(self, params: np.ndarray, free: np.ndarray) -> derivatives.Function:
        """`loglikeobs` as a function of the free parameters; NaN where inadmissible."""
        fixed, (low, high) = np.where(free, np.nan, params), self._box[:, free]
        invalid = np.full(len(self.loglikeobs(params.copy())), np.nan)

        def terms(x: np.ndarray) -> np.ndarray:
            if not ((low <= x) & (x <= high)).all():
                return invalid
            try:
                values = np.asarray(self.loglikeobs(with_free(fixed, x)), dtype=float)
            except EstimationError:
                return invalid
            return values if len(values) == len(invalid) else invalid

        return terms

    def score_obs(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Hook: derivatives of `loglikeobs`, a column for each `free` parameter."""
        terms, x = self._terms(params, free), params[free]
        moves = np.diag(1e-4 * derivatives.natural_scales(terms, x))
        return derivatives.jacobian(terms, x, moves)

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Hook: second derivatives of the log-likelihood in the `free` parameters."""
        terms, x = self._terms(params, free), params[free]
        steps = 2e-3 * derivatives.natural_scales(terms, x)
        # At a bound the differences are centred just inside it.
        low, high = self._box[:, free]
        steps = np.minimum(steps, 0.2 * (high - low))
        x = np.clip(x, low + 1.5 * steps, high - 1.5 * steps)
        origin = terms(x)

        def total(point: np.ndarray) -> np.ndarray:
            return (terms(point) - origin).sum(keepdims=True)

        return derivatives.expansion(total, x, np.diag(steps))[2]

    def mean_jacobian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Hook: derivatives of the `one_step` means, for least-squares covariances."""
        fixed, used = np.where(free, np.nan, params), self._used(params)
        deviation = np.sqrt(self._one_step(params)[1][used])

        def terms(x: np.ndarray) -> np.ndarray:
            try:
                return self._one_step(with_free(fixed, x))[0][used] / deviation
            except EstimationError:
                return np.nan * deviation

        moves = np.diag(1e-3 * derivatives.natural_scales(terms, params[free]))
        result = np.zeros((len(used), len(moves)))
        result[used] = deviation[:, None] * derivatives.jacobian(terms, params[free], moves)
        return result

    def covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray:
        """Hook: the covariance of ``params[free]``, given the `options` of the fit."""
        cov_type = options.get("cov_type", "oim")
        if cov_type in LEAST_SQUARES_COVS:
            lags = options.get("cov_kwds", {}).get("maxlags")
            return self._least_squares_cov(params, free, cov_type, lags)
        if cov_type == "oim":
            return covariance.invert_information(-self.hessian(params, free))
        scores = self.score_obs(params, free)
        if cov_type == "opg":
            return covariance.invert_information(scores.T @ scores)
        bread = scores @ covariance.invert_information(-self.hessian(params, free))
        return bread.T @ bread

    def _least_squares_cov(
        self, params: np.ndarray, free: np.ndarray, cov_type: str, lags: int | None
    ) -> np.ndarray:
        is_variance = np.array([label.endswith("sigma2") for label in self._labels])
        used, slopes = self._used(params), free & ~is_variance
        mean, variance = self._one_step(params)
        result = np.zeros((len(params),) * 2)
        if slopes.any():
            weights = np.where(used, 1 / np.sqrt(variance), np.nan)
            rows = np.column_stack((self.mean_jacobian(params, slopes), self.endog - mean))
            rows *= weights[:, None]
            rows[~used] = 0.0
            rows = rows[np.argmax(used) :]
            result[np.ix_(slopes, slopes)] = covariance.least_squares_cov(
                rows[:, :-1], rows[:, -1], cov_type, lags
            )
        for k in np.flatnonzero(free & is_variance):
            doubled = np.where(np.arange(len(params)) == k, 2 * params, params)
            governed = np.count_nonzero((self._one_step(doubled)[1] != variance)[used])
            result[k, k] = 2 * params[k] ** 2 / np.float64(governed)
        return result[np.ix_(free, free)]
