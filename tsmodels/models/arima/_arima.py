"""Regression with seasonal ARIMA errors: the specification and its predictions."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._numerics import covariance, polynomials
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.problem import Orders
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, LIKELIHOOD_COVS, Estimate
from tsmodels.data import _design
from tsmodels.models.arima import _estimators as estimators
from tsmodels.models.arima._layout import Layout
from tsmodels.models.arima._linear import LinearModel
from tsmodels.models.arima._orders import Order, describe, read_entries, read_lags, read_trend
from tsmodels.models.arima._transfer import EDGE, Denominators
from tsmodels.report._format import lag_factor, linear
from tsmodels.terms._term import Term


@_checks.public
class ARIMAModel(LinearModel):
    """A regression with seasonal ARIMA errors, fitted exactly, across gaps too.

    y[t] = trend + x[t] b + u[t], where phi(B) Phi(B^s) (1 - B)^d (1 - B^s)^D u[t] =
    theta(B) Theta(B^s) e[t]. `fit` offers the methods ``"mle"``, ``"css"``,
    ``"moments"`` and ``"hannan_rissanen"``, and returns `ARMAResults`.

    Parameters
    ----------
    endog : array_like
    order : tuple
        ``(p, d, q)``. p and q may be lists of lags, as ``[1, 4]``, or of zeros and ones that
        switch each lag off or on, as ``[1, 0, 0, 1]``.
    seasonal_order : tuple
        ``(P, D, Q, s)``. P and Q may be such lists too, counted in seasons.
    trend : {"n", "c", "t", "ct", "drift"}, optional
        Terms in levels, with time counted from 1. ``"drift"`` is t^(d + D), which
        differencing turns into a constant. By default ``"c"`` without differencing,
        and ``"n"`` with it.
    exog, terms, transform, freq
        See `Model`.
    """

    methods: ClassVar[tuple[str, ...]] = ("mle", "css", "moments", "hannan_rissanen")
    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")
    estimates_filters: ClassVar[bool] = True

    def __init__(
        self,
        endog: SeriesLike,
        order: Order = (0, 0, 0),
        *,
        seasonal_order: Order = (0, 0, 0, 0),
        trend: str | None = None,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self._lags = read_lags(order, seasonal_order)
        self._orders = orders = self._lags.orders
        self._trend_terms = read_trend(trend, orders.d + orders.sd)
        written = self._lags.written
        self.order, self.seasonal_order = written[:3], written[3:]
        self._present = None if written == orders else self._lags.present
        self.trend = trend or ("c" if self._trend_terms else "n")
        self.has_level = bool(orders.lost) or "const" in self._trend_terms
        self.season_length = orders.period or 1
        super().__init__(endog, exog=exog, terms=terms, transform=transform, freq=freq)
        filters = self._setup.design.filters
        self._filters = Denominators(filters, len(self._trend_terms)) if filters else None

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters."""
        denominators = self._filters.labels if self._filters else ()
        return (*self._regressor_labels, *denominators, *self._lags.labels, "sigma2")

    def describe(self) -> str:
        """Such as ``ARIMA(0,1,1)(0,1,1)[12]``."""
        return describe(self._lags.written, self._trend_terms)

    def equation(self, params: np.ndarray) -> list[str]:
        """The regression, if any, and then its errors."""
        orders, coefs = self._arma(params)
        ar, ma, seasonal_ar, seasonal_ma = orders.factors(coefs)
        unit, s, name = np.array([1.0, -1.0]), orders.period, f"{self.scaled_name}[t]"
        left = lag_factor(ar) + lag_factor(seasonal_ar, s)
        left += lag_factor(unit, 1, orders.d) + lag_factor(unit, s, orders.sd)
        right = f"{lag_factor(ma)}{lag_factor(seasonal_ma, s)} e[t]".strip()
        if not self._regressor_labels:
            return [f"{left} {name} = {right}".strip()]
        regression = linear([*self._written(params), (1, "u[t]")])
        return [f"{name} = {regression}", f"{left} u[t] = {right}".strip()]

    def _written(self, params: np.ndarray) -> list[tuple[float, str]]:
        written = super()._written(params)
        for columns, _, own in self._filters.parts if self._filters else ():
            polynomial = polynomials.ar_polynomial(self._delta(params)[own])
            if denominator := lag_factor(polynomial):
                written[columns] = [(b, f"{name}/{denominator}") for b, name in written[columns]]
        return written

    def _arma(self, params: np.ndarray) -> tuple[Orders, np.ndarray]:
        if self._present is None:
            return self._orders, params[-1 - sum(self._orders.sizes) : -1]
        coefs = np.zeros(len(self._present))
        coefs[self._present] = params[-1 - np.count_nonzero(self._present) : -1]
        return self._orders, coefs

    def _delta(self, params: np.ndarray) -> np.ndarray:
        """The coefficients of the terms' denominators."""
        first = len(self._regressor_labels)
        return params[first : first + len(self._filters.labels if self._filters else ())]

    def _regression(
        self, params: np.ndarray, exog: np.ndarray | None, start: int, stop: int
    ) -> np.ndarray:
        if self._filters is None or self.exog is None or exog is None:
            return super()._regression(params, exog, start, stop)
        inputs = self._regressors(np.vstack((self.exog[:start], exog)), 0, stop)
        design = self._filters.apply(inputs, self._delta(params))[start:]
        return design @ params[: design.shape[1]]

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """Each column, through its denominator if it has one, times its coefficient."""
        design = self._layout.spec.design
        if self._filters:
            design = self._filters.apply(design, self._delta(params))
        return (design * params[: design.shape[1]])[:, len(self._trend_terms) :]

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Those at a bound, and denominators at the edge of stability."""
        edge = super().on_boundary(params)
        if self._filters:
            partials = self._filters.partials(self._delta(params))
            for *_, own in self._filters.parts:
                self._delta(edge)[own] |= np.abs(partials[own]).max() > EDGE - 1e-9
        return edge

    def _intercept(self, params: np.ndarray) -> float:
        orders, coefs = self._arma(params)
        if not self._trend_terms.keys() & {"const", "drift"}:
            return 0.0
        term = self._regressors(None, 0, orders.lost + 1)[:, 0]
        mean = params[0] * orders.difference(term)[0]
        return float(mean * (1 - orders.expand(coefs)[0].sum()))

    def _stationary_part(self, params: np.ndarray) -> np.ndarray:
        level = self._regression(params, self.exog, 0, len(self.endog))
        return self._orders.difference(self.endog - level)

    def _filter(self, params: np.ndarray) -> tuple[KalmanFilter, np.ndarray, np.ndarray]:
        """The filter after the rows that differencing uses, the errors, and the level."""
        orders, coefs = self._arma(params)
        if len(self.endog) < orders.lost:
            _design.require_observations(len(self.endog), orders.lost, self.describe())
        level = self._regression(params, self.exog, 0, len(self.endog))
        errors = (self.endog - level)[None]
        state = KalmanFilter(*orders.expand(coefs), orders.delta, errors[:, : orders.lost])
        return state, errors, level

    def _state(
        self, params: np.ndarray, size: int, steps: int, exog: np.ndarray | None
    ) -> tuple[KalmanFilter, np.ndarray]:
        state, errors, _ = self._filter(params)
        state.update(errors[:, self._orders.lost : size])
        level = self._regression(params, exog, size, size + steps)
        return state, level if exog is None else np.nan_to_num(level)

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """Only those of the wanted steps themselves."""
        needed = np.zeros((steps, len(self.exog_names)), dtype=bool)
        needed[wanted] = True
        return needed

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """The observed rows that differencing does not use up."""
        used, lost = ~np.isnan(self.endog), self._orders.lost
        if used[:lost].all():
            used[:lost] = False
            return used
        # An observation that reveals a missing starting value is used up as well.
        neutral = np.append(np.zeros(len(params) - 1), 1.0)
        return used & ~np.isnan(ARIMAModel.one_step(self, neutral)[1])

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Exact predictions by the Kalman filter."""
        lost = self._orders.lost
        mean, variance = np.full((2, len(self.endog)), np.nan)
        state, errors, level = self._filter(params)
        predictions, variances = state.update(errors[:, lost:])
        variance[lost:] = np.where(np.isfinite(variances), params[-1] * variances, np.nan)
        mean[lost:] = level[lost:] + predictions[0] + 0 * variance[lost:]
        return mean, variance

    def rolling_moments(
        self, params: np.ndarray, origins: Sequence[int], steps: int
    ) -> Iterator[tuple[np.ndarray, np.ndarray]] | None:
        """One pass of the filter, with a forecast branching off at each origin."""

        def walk() -> Iterator[tuple[np.ndarray, np.ndarray]]:
            (state, errors, level), done = self._filter(params), self._orders.lost
            unknown = None if self.exog is None else np.full((steps, self.exog.shape[1]), np.nan)
            size = len(level)
            level = np.append(level, self._regression(params, unknown, size, size + steps))
            for origin in origins:
                state.update(errors[:, done:origin])
                (mean, variance), done = state.forecast(steps), origin
                yield level[origin : origin + steps] + mean, params[-1] * variance

        return walk()

    def cov_types(self, method: str) -> tuple[str, ...]:
        """The moment estimators maximise nothing, so they default to ``asymptotic``."""
        if method in ("moments", "hannan_rissanen"):
            return ("asymptotic", *LIKELIHOOD_COVS)
        return (*LIKELIHOOD_COVS, "asymptotic", *LEAST_SQUARES_COVS * (method == "css"))

    @cached_property
    def _layout(self) -> Layout:
        design = self._regressors(self.exog, 0, len(self.endog))
        labels, sample = self._regressor_labels, self._setup.sample
        spec = estimators.Spec(self.endog, design, labels, self._orders, self.describe(), sample)
        return Layout(spec, self._filters, self._present)

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Estimate with the regression and sigma2 concentrated out."""
        found = self._layout.estimate(method, fixed, start, maxiter)
        if math.isnan(fixed[-1]):
            return found
        if not np.isnan(fixed).any():
            return Estimate(fixed, llf=self.loglike(fixed))
        if method != "mle" or not np.isnan(fixed[len(self._regressor_labels) :]).any():
            return found
        return self.maximise(fixed, np.clip(found.params, *self.param_bounds), maxiter)

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Second derivatives of the exact log-likelihood."""
        return self._layout.hessian(params, free, conditional=False)

    def fast_covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray | None:
        """The ``asymptotic`` type, and the curvature of the conditional likelihood."""
        if options.get("cov_type") == "asymptotic":
            nobs = int(np.count_nonzero(self.used_rows(params)))
            return covariance.invert_information(self._layout.information(params, free, nobs))
        if (options.get("method"), options.get("cov_type")) == ("css", "oim"):
            curvature = self._layout.hessian(params, free, conditional=True)
            return covariance.invert_information(-curvature)
        return None


def layout_of(model: ARIMAModel) -> Layout:
    """The regression of `model`, and how its parameters map to it."""
    return model._layout


def spec_of(model: ARIMAModel) -> estimators.Spec:
    """What the estimators need to know of `model`."""
    return layout_of(model).spec


@_checks.public
class ARMAModel(ARIMAModel):
    """A regression with ARMA errors: `ARIMAModel` without differences or seasons.

    Parameters
    ----------
    endog : array_like
    order : tuple
        ``(p, q)``, which may be lists of lags.
    trend : {"c", "n", "t", "ct"}
    exog, terms, transform, freq
        See `Model`.
    """

    def __init__(
        self,
        endog: SeriesLike,
        order: Order = (0, 0),
        *,
        trend: str | None = "c",
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        p, q = read_entries(order, "order", "pq")
        super().__init__(
            endog, (p, 0, q), trend=trend, exog=exog, terms=terms, transform=transform, freq=freq
        )
        self.order = (self.order[0], self.order[2])

    def describe(self) -> str:
        """Such as ``ARMA(2,1)``."""
        return "ARMA({},{})".format(*self.order)
