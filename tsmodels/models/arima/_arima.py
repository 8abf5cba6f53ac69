"""Regression with seasonal ARIMA errors: the specification and its predictions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics import covariance
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.problem import Orders
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, LIKELIHOOD_COVS, Estimate
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels
from tsmodels.models.arima import _estimators as estimators
from tsmodels.models.arima._linear import LinearModel
from tsmodels.report._format import lag_factor, linear


def read_orders(order: Any, seasonal_order: Any) -> Orders:
    """Check (p, d, q) and (P, D, Q, s)."""
    most, d = _checks.MAX_ARMA_ORDER, _checks.MAX_DIFFERENCES
    regular = _checks.integers(order, "order", p=most, d=d, q=most)
    *seasonal, period = _checks.integers(
        seasonal_order, "seasonal_order", P=most, D=d, Q=most, s=_checks.MAX_SEASON
    )
    if any(seasonal) and period < 2:
        raise SpecificationError(
            "The season s in seasonal_order=(P, D, Q, s) must be at least 2, such as 12 "
            f"for monthly data; got {seasonal_order!r}."
        )
    orders = Orders._make((*regular, *seasonal, period if any(seasonal) else 0))
    longest = max(orders.ar_order + orders.lost, orders.ma_order)
    _checks.integer(longest, "The longest lag, with seasons multiplied out,", 0, _checks.MAX_STATE)
    return orders


def read_trend(trend: Any, differences: int) -> dict[str, int]:
    """The label and the power of time of each term that survives differencing."""
    if trend is None:
        trend = "n" if differences else "c"
    if _checks.choice(trend, "trend", (*_design.TRENDS, "drift")) == "drift":
        return {"drift" if differences else "const": differences}
    terms = _design.trend_terms(trend, "const")
    if min(terms.values(), default=differences) < differences:
        raise SpecificationError(
            f"trend={trend!r} has a term that differencing removes (d + D = {differences}). "
            "Use trend='drift' for a constant in the differenced series, or trend='n'."
        )
    return {"drift": 1} if terms and differences else terms


@_checks.public
class ARIMAModel(LinearModel):
    """A regression with seasonal ARIMA errors, fitted exactly, across gaps too.

    y[t] = trend + x[t] b + u[t], where phi(B) Phi(B^s) (1 - B)^d (1 - B^s)^D u[t] =
    theta(B) Theta(B^s) e[t]. `fit` offers the methods ``"mle"``, ``"css"``,
    ``"moments"`` and ``"hannan_rissanen"``, and returns `ARMAResults`.

    Parameters
    ----------
    endog : array_like
    order : tuple of int
        ``(p, d, q)``.
    seasonal_order : tuple of int
        ``(P, D, Q, s)``.
    trend : {"n", "c", "t", "ct", "drift"}, optional
        Terms in levels, with time counted from 1. ``"drift"`` is t^(d + D), which
        differencing turns into a constant. By default ``"c"`` without differencing,
        and ``"n"`` with it.
    exog, transform, freq
        See `Model`.
    """

    methods: ClassVar[tuple[str, ...]] = ("mle", "css", "moments", "hannan_rissanen")
    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")

    def __init__(
        self,
        endog: SeriesLike,
        order: Sequence[int] = (0, 0, 0),
        *,
        seasonal_order: Sequence[int] = (0, 0, 0, 0),
        trend: str | None = None,
        exog: Regressors | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self._orders = orders = read_orders(order, seasonal_order)
        self._trend_terms = read_trend(trend, orders.d + orders.sd)
        self.order: tuple[int, ...] = orders[:3]
        self.seasonal_order = orders[3:]
        self.trend = trend or ("c" if self._trend_terms else "n")
        self.has_level = bool(orders.lost) or "const" in self._trend_terms
        self.season_length = orders.period or 1
        super().__init__(endog, exog=exog, transform=transform, freq=freq)

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters."""
        p, q, sp, sq = self._orders.sizes
        s = self._orders.period or 1
        return (
            *self._regressor_labels,
            *lag_labels("ar", range(1, p + 1)),
            *lag_labels("ma", range(1, q + 1)),
            *lag_labels("ar.S", range(s, s * sp + 1, s)),
            *lag_labels("ma.S", range(s, s * sq + 1, s)),
            "sigma2",
        )

    def describe(self) -> str:
        """Such as ``ARIMA(0,1,1)(0,1,1)[12]``."""
        return describe(self._orders, self._trend_terms)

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

    def _arma(self, params: np.ndarray) -> tuple[Orders, np.ndarray]:
        return self._orders, params[-1 - sum(self._orders.sizes) : -1]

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
        return state, np.nan_to_num(self._regression(params, exog, size, size + steps))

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
    def _regression_spec(self) -> estimators.Spec:
        design = self._regressors(self.exog, 0, len(self.endog))
        labels, sample = self._regressor_labels, self._setup.sample
        return estimators.Spec(self.endog, design, labels, self._orders, self.describe(), sample)

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Estimate with the regression and sigma2 concentrated out."""
        found = estimators.estimate(self._regression_spec, method, fixed, start, maxiter)
        if not np.isnan(fixed).any():
            return Estimate(fixed, llf=self.loglike(fixed))
        concentrated = np.isnan(fixed[-1]) or not np.isnan(self._arma(fixed)[1]).any()
        if method != "mle" or concentrated:
            return found
        return self.maximise(fixed, np.clip(found.params, *self.param_bounds), maxiter)

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Second derivatives of the exact log-likelihood."""
        return estimators.hessian(self._regression_spec, params, free, conditional=False)

    def fast_covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray | None:
        """The ``asymptotic`` type, and the curvature of the conditional likelihood."""
        spec = self._regression_spec
        if options.get("cov_type") == "asymptotic":
            nobs = int(np.count_nonzero(self.used_rows(params)))
            return covariance.invert_information(estimators.information(spec, params, free, nobs))
        if (options.get("method"), options.get("cov_type")) == ("css", "oim"):
            curvature = estimators.hessian(spec, params, free, conditional=True)
            return covariance.invert_information(-curvature)
        return None


def spec_of(model: ARIMAModel) -> estimators.Spec:
    """What the estimators need to know of `model`."""
    return model._regression_spec


def describe(orders: Orders, terms: Mapping[str, int]) -> str:
    """The usual name of an ARIMA model."""
    seasonal = "({},{},{})[{}]".format(*orders[3:]) if orders.period else ""
    drift = " with drift" if "drift" in terms else ""
    return "ARIMA({},{},{})".format(*orders[:3]) + seasonal + drift


@_checks.public
class ARMAModel(ARIMAModel):
    """A regression with ARMA errors: `ARIMAModel` without differences or seasons.

    Parameters
    ----------
    endog : array_like
    order : tuple of int
        ``(p, q)``.
    trend : {"c", "n", "t", "ct"}
    exog, transform, freq
        See `Model`.
    """

    def __init__(
        self,
        endog: SeriesLike,
        order: Sequence[int] = (0, 0),
        *,
        trend: str | None = "c",
        exog: Regressors | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        most = _checks.MAX_ARMA_ORDER
        p, q = _checks.integers(order, "order", p=most, q=most)
        super().__init__(endog, (p, 0, q), trend=trend, exog=exog, transform=transform, freq=freq)
        self.order = (p, q)

    def describe(self) -> str:
        """Such as ``ARMA(2,1)``."""
        return "ARMA({},{})".format(*self.order)
