"""Autoregression, with the trend and regressors inside the equation."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import correlation, derivatives, least_squares, polynomials
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.least_squares import Matrix
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, LIKELIHOOD_COVS, Estimate, with_free
from tsmodels.base._setup import rebuilt
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels, regress
from tsmodels.models.arima._arima import ARIMAModel
from tsmodels.models.arima._linear import LinearModel
from tsmodels.report._format import linear
from tsmodels.terms._term import Term


def _read_lags(order: Any, lags: Any) -> list[int]:
    if (order is None) == (lags is None):
        raise SpecificationError(
            "Give either order, such as order=2, or lags, such as lags=[1, 2, 9]. "
            "select_ar chooses an order for you."
        )
    name, given = ("order", order) if lags is None else ("lags", lags)
    if name == "lags" and _checks.is_sequence(given):
        return _checks.lag_set(given, name)
    return list(range(1, _checks.integer(given, name, 0, _checks.MAX_ORDER) + 1))


@_checks.public
class ARModel(LinearModel):
    """y[t] = intercept + trend t + x[t] b + sum_j phi_j y[t-j] + e[t].

    `fit` offers ``"ols"``, which conditions on the first rows and uses only rows with
    all their lags; ``"yule_walker"`` and ``"burg"``; and ``"mle"``, the exact
    likelihood of every row. It returns `ARMAResults`.

    Parameters
    ----------
    endog : array_like
    order : int, optional
        Use the lags 1 to `order`.
    lags : sequence of int, optional
        Use just these lags instead.
    trend : {"c", "n", "t", "ct"}
        Time counts from 1.
    hold_back : int, optional
        Leave out this many first rows, at least the longest lag, to compare orders.
    exog, terms, transform, freq
        See `Model`. Their effects feed through the lags into later values.
    """

    methods: ClassVar[tuple[str, ...]] = ("ols", "yule_walker", "burg", "mle")
    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")

    #: Set by an exact fit, whose first rows are drawn from the stationary distribution.
    stationary_start = False

    def __init__(
        self,
        endog: SeriesLike,
        order: int | None = None,
        *,
        lags: Sequence[int] | int | None = None,
        trend: str = "c",
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        hold_back: int | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.lags = tuple(_read_lags(order, lags))
        self.order = max(self.lags, default=0)
        self.trend = _checks.choice(trend, "trend", _design.TRENDS)
        self.hold_back = _design.read_hold_back(hold_back, self.order)
        self._trend_terms = _design.trend_terms(trend, "intercept")
        self.has_level = "c" in trend
        super().__init__(endog, exog=exog, terms=terms, transform=transform, freq=freq)

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters."""
        return (*self._regressor_labels, *lag_labels("ar", self.lags), "sigma2")

    def describe(self) -> str:
        """Such as ``AR(2)``, or ``AR([1, 2, 9])`` for a subset."""
        return f"AR({self.order if len(self.lags) == self.order else list(self.lags)})"

    def equation(self, params: np.ndarray) -> list[str]:
        """The fitted equation."""
        name, phi = self.scaled_name, self._arma(params)[1]
        past = [(phi[lag - 1], f"{name}[t-{lag}]") for lag in self.lags]
        return [f"{name}[t] = {linear([*self._written(params), *past, (1, 'e[t]')])}"]

    def _arma(self, params: np.ndarray) -> tuple[Orders, np.ndarray]:
        phi = np.zeros(self.order)
        phi[np.array(self.lags, dtype=int) - 1] = params[-1 - len(self.lags) : -1]
        return Orders(self.order), phi

    def _intercept(self, params: np.ndarray) -> float:
        return float(params[0]) if self.has_level else 0.0

    def _stationary_part(self, params: np.ndarray) -> np.ndarray:
        if len(self._regressor_labels) == self.has_level:
            return self.endog
        errors = np.nan_to_num(self.endog - self.one_step(params)[0])
        return polynomials.recurse(self._arma(params)[1], errors) + 0 * self.endog

    @cached_property
    def _complete(self) -> np.ndarray:
        return self.complete_rows(self.lags, self.hold_back)

    def _require_rows(self, count: int) -> None:
        _design.require_rows(self.endog, self._complete, self.hold_back, count, self.describe())

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """Those with all their lags; after an exact fit, every observed row."""
        return ~np.isnan(self.endog) & (self.stationary_start | self._complete)

    def _matrix(self) -> least_squares.Matrix:
        terms = self._regressors(self.exog, 0, len(self.endog))
        return least_squares.side_by_side(terms, least_squares.lagged(self.endog, self.lags))

    @cached_property
    def _in_levels(self) -> ARIMAModel:
        """The same process as a trend with AR errors."""
        if self.order > _checks.MAX_ARMA_ORDER:
            raise SpecificationError(
                f"method='mle' takes lags up to {_checks.MAX_ARMA_ORDER}, and the longest is "
                f"{self.order}. Use method='ols'."
            )
        model = ARIMAModel(self.endog, (self.order, 0, 0), trend=self.trend)
        elapsed = self._setup.placement.elapsed
        return rebuilt(model, elapsed=elapsed) if elapsed else model

    def _trend_map(self, phi: np.ndarray) -> np.ndarray:
        """The matrix that takes a trend in levels to the terms of the equation."""
        gain, size = 1 - phi.sum(), len(self._trend_terms)
        return np.array([[gain, phi @ np.arange(1, len(phi) + 1)], [0, gain]])[:size, :size]

    def _to_levels(self, params: np.ndarray) -> np.ndarray:
        phi, size = self._arma(params)[1], len(self._trend_terms)
        terms = np.linalg.pinv(self._trend_map(phi), 1e-30) @ params[:size] if size else []
        return np.concatenate((terms, phi, params[-1:]))

    def _from_levels(self, levels: np.ndarray) -> np.ndarray:
        size = len(self._trend_terms)
        phi = levels[size:-1]
        terms = self._trend_map(phi) @ levels[:size]
        return np.concatenate((terms, phi[np.array(self.lags, dtype=int) - 1], levels[-1:]))

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The equation's prediction of each row that has all its lags."""
        if self.stationary_start:
            return self._in_levels.one_step(self._to_levels(params))
        mean = np.where(self._complete, self._matrix() @ params[:-1], np.nan)
        return mean, np.where(self._complete, params[-1], np.nan)

    def _own_jacobian(self, params: np.ndarray, free: np.ndarray) -> Matrix | None:
        """The design matrix."""
        return self._matrix()[:, free[:-1]]

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """What each column adds at once, and through the lags of the series."""
        direct = np.nan_to_num(super().exog_effects(params))
        return polynomials.recurse(self._arma(params)[1], direct.T).T

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Exact means and variances."""
        if self.stationary_start:
            return self._in_levels.forecast_moments(self._to_levels(params), steps, exog)
        return super().forecast_moments(params, steps, exog)

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Paths from the exact distribution given the sample."""
        if self.stationary_start:
            return self._in_levels.simulate_paths(self._to_levels(params), shocks, exog)
        return super().simulate_paths(params, shocks, exog)

    def _state(
        self, params: np.ndarray, size: int, steps: int, exog: np.ndarray | None
    ) -> tuple[KalmanFilter, np.ndarray]:
        phi, order = self._arma(params)[1], self.order
        origin = _design.last_complete_window(self.endog, order, self.describe())
        if exog is not None and self.exog is not None:
            exog = np.vstack((self.exog[origin:], exog))
        forcing = self._regression(params, exog, origin, size + steps)
        if np.isnan(forcing).any():
            raise DataError(_design.NO_START)
        # Departures from the noise-free path follow a pure autoregression from rest.
        level = polynomials.recurse(
            phi, np.append(self.endog[origin - order : origin], forcing), order
        )
        none = polynomials.EMPTY
        state = KalmanFilter(none, none, polynomials.ar_polynomial(phi), np.zeros((1, order)))
        state.update((self.endog[origin:] - level[order:-steps])[None])
        return state, level[-steps:]

    def cov_types(self, method: str) -> tuple[str, ...]:
        """The likelihood types for ``"mle"``, and otherwise those of least squares."""
        return (*LIKELIHOOD_COVS, "asymptotic") if method == "mle" else LEAST_SQUARES_COVS

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Run the estimator `method`."""
        if method != "ols" and (self.exog_names or self.trend == "t"):
            raise SpecificationError(
                f"method={method!r} needs a stationary process about a constant or a line, "
                "so no exog or terms, and not trend='t'. Use method='ols', or ARMAModel for a "
                "regression with AR errors."
            )
        if method == "mle":
            return self._exact_likelihood(fixed, start, maxiter)
        self._require_rows(max(int(np.isnan(fixed).sum()), 1))
        if method == "ols":
            used = self._complete & ~np.isnan(self.endog)
            design, y = self._matrix()[used], self.endog[used]
            return Estimate(regress(design, y, fixed, self.param_labels))
        return self._from_partials(method, fixed)

    def _from_partials(self, method: str, fixed: np.ndarray) -> Estimate:
        if len(self.lags) < self.order or not np.isnan(fixed).all():
            raise SpecificationError(
                f"method={method!r} estimates every lag up to the order, with none fixed "
                "or left out. Use method='ols' or 'mle'."
            )
        self._setup.sample.complete(f"method={method!r}")
        trend = least_squares.Regression(self._regressors(None, 0, len(self.endog)), self.endog)
        if trend.exact:
            _design.refuse_exact(self.describe())
        if method == "burg":
            partials = correlation.burg(trend.resid, self.order)
        else:
            partials = correlation.levinson(correlation.lagged_products(trend.resid, self.order))
        left = trend.resid * np.sqrt(np.prod(1 - np.minimum(partials**2, 1)))
        sigma2 = _design.mean_square(left, self.endog)
        levels = np.concatenate((trend.coef, polynomials.from_partials(partials), [sigma2]))
        return Estimate(self._from_levels(levels))

    def _free_in_levels(self, values: np.ndarray) -> np.ndarray:
        """`values` laid out for `_in_levels`, with its trend left open."""
        open_trend = np.full(len(self._trend_terms), np.nan)
        return np.concatenate((open_trend, self._arma(values)[1], values[-1:]))

    def _exact_likelihood(
        self, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        if self.hold_back > self.order:
            raise SpecificationError("method='mle' uses every row. Leave hold_back out.")
        first = None if start is None else self._free_in_levels(start)
        found = self._in_levels.estimate("mle", self._free_in_levels(fixed), first, maxiter)
        params, structure = self._from_levels(found.params), {"stationary_start": True}
        if np.isnan(fixed[: len(self._trend_terms)]).all():
            return Estimate(params, found.converged, found.llf, structure)
        exact = rebuilt(self, structure)
        found = exact.maximise(fixed, np.clip(params, *self.param_bounds), maxiter)
        return Estimate(found.params, found.converged, structure=structure)

    def check_structure(self, structure: Mapping[str, Any]) -> None:
        """Only an exact fit sets anything."""
        if structure not in ({}, {"stationary_start": True}):
            raise ValueError(f"the model has no setting {structure}")

    def fast_covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray | None:
        """An exact fit's covariance comes from levels, where it is well conditioned."""
        if not self.stationary_start or not free[: len(self._trend_terms)].all():
            return None
        levels = self._to_levels(params)
        held = self._free_in_levels(np.where(free, np.nan, params))
        held[np.isfinite(held)] = levels[np.isfinite(held)]
        x = levels[np.isnan(held)]
        # The map is linear in each parameter, so large steps are exact.
        moves = np.diag(np.where(x != 0, np.abs(x), 1.0))
        slopes = derivatives.jacobian(
            lambda v: self._from_levels(with_free(held, v))[free], x, moves
        )
        return slopes @ self._in_levels.covariance(levels, np.isnan(held), options) @ slopes.T
