"""Smooth transition autoregression: the specification and its estimator."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics.regimes import threshold
from tsmodels._numerics.regimes import transition as smooth
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, LIKELIHOOD_COVS, Estimate, filled
from tsmodels.base._results import Results
from tsmodels.data import _design
from tsmodels.data._switch import read_switch
from tsmodels.models.regimes._equations import Regressions, consecutive
from tsmodels.models.regimes._star_results import STARResults
from tsmodels.models.regimes._switching import SwitchingModel, switch_name
from tsmodels.process._paths import frozen
from tsmodels.report._format import linear
from tsmodels.terms._term import Term

_EDGE_NOTE = (
    "The threshold is held at the edge of the range searched. The data show only part of "
    "the transition, so one regime is an extrapolation."
)


@_checks.public
class STARModel(SwitchingModel):
    """An autoregression that passes smoothly from one regime to another.

    y[t] is (1 - G) times regime 1 plus G times regime 2, plus an error of variance
    ``sigma2``. With z the switching variable and u = (z - threshold)/scale, G is
    1/(1 + exp(-gamma u)) or 1 - exp(-gamma u²). The fit is least squares from a grid
    of starts, and returns `STARResults`.

    Parameters
    ----------
    endog : array_like
    order : int or pair of int
        One for both regimes, or one each.
    delay : int or sequence of int, optional
        The lag of the switching variable, or its candidates; by default 1 to the order.
    transition : {"logistic", "exponential"}
        Regime 1 holds far below the threshold, or else at the threshold itself.
    threshold_variable, threshold_regressor, trend, exog, terms, hold_back
        See `TARModel`.
    transform, freq
        See `Model`.

    Attributes
    ----------
    scale : float or None
        The deviation of z in the fitted rows. It is set on ``Results.fitted_model``.
    """

    methods: ClassVar[tuple[str, ...]] = ("least_squares",)
    results_class: ClassVar[type[Results]] = STARResults
    _regime_variances: ClassVar[bool] = False

    def __init__(
        self,
        endog: SeriesLike,
        order: int | Sequence[int] = 1,
        *,
        delay: int | Sequence[int] | None = None,
        transition: str = "logistic",
        threshold_variable: str | None = None,
        threshold_regressor: bool = False,
        trend: str = "c",
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        hold_back: int | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.transition = _checks.choice(transition, "transition", smooth.SHAPES)
        self.scale: float | None = None
        most = _checks.MAX_ORDER
        if _checks.is_sequence(order):
            orders = _checks.integers(order, "order", p1=most, p2=most)
        else:
            orders = (_checks.integer(order, "order", 0, most),) * 2
        super().__init__(
            endog,
            consecutive(orders),
            read_switch(delay, max(orders), threshold_variable),
            trend=trend,
            threshold_regressor=threshold_regressor,
            hold_back=hold_back,
            exog=exog,
            terms=terms,
            transform=transform,
            freq=freq,
        )
        if not self._equations.size:
            raise SpecificationError("With order=0 and trend='n' nothing can switch. Raise order.")

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the two regimes, and of the transition."""
        labels = (*self._equations.labels, "gamma", "threshold")
        # A subclass's own conditional_variance gets sigma2, as in the other regime models.
        return labels if self._adds_sigma2 else (*labels, "sigma2")

    def param_limits(self) -> Mapping[str, tuple[float | None, float | None]]:
        """A negative gamma would only swap the regimes, or explode."""
        return {"gamma": (0, None)}

    @cached_property
    def param_bounds(self) -> np.ndarray:
        """As in the base. Once fitted, the threshold also stays among the observed values."""
        bounds = super().param_bounds.copy()
        if self.scale is not None:
            z, at = self._z(self.delay), self._equations.size + 1
            inner = np.clip(bounds[:, at], np.nanmin(z), np.nanmax(z))
            if inner[0] < inner[1]:
                bounds[:, at] = inner
        return frozen(bounds)

    def describe(self) -> str:
        """Such as ``LSTAR(2,2)``, or ``ESTAR(2,2)`` for an exponential transition."""
        return f"{self.transition[0].upper()}STAR({self._orders_in_words()})"

    @cached_property
    def _scale(self) -> float:
        if self.scale is not None:
            return self.scale
        return float(np.std(self._z(self.delay)[self._rows_to_fit(2)]))

    def _shape(self, params: np.ndarray, z: np.ndarray) -> tuple[str, float, np.ndarray]:
        """The arguments of the transition function."""
        gamma, centre = params[self._equations.size :][:2]
        return self.transition, gamma, (z - centre) / self._scale

    def equation(self, params: np.ndarray) -> list[str]:
        """The two regimes, and the transition between them."""
        name, (gamma, centre) = self.scaled_name, params[self._equations.size :][:2]
        distance = f"({linear([(1, switch_name(self)), (-centre, '')])})/{self._scale:.4g}"
        if self.transition == "logistic":
            weight = f"1/(1 + exp(-{gamma:.4g} {distance}))"
        else:
            weight = f"1 - exp(-{gamma:.4g} ({distance})^2)"
        regimes = [f"  regime{i + 1} = {self._equations.written(params, i, name)}" for i in (0, 1)]
        return [f"{name}[t] = (1 - G) regime1 + G regime2 + e[t]", *regimes, f"  G = {weight}"]

    def conditional_mean(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The two regimes' equations, weighted by the transition."""
        weight = smooth.weights(*self._shape(params, self._z_of(lags, *exog)))
        low, high = (self._equations.mean(params, i, lags, *exog) for i in (0, 1))
        return (1 - weight) * low + weight * high

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """Each column times its two coefficients, weighted by the transition."""
        weight = smooth.weights(*self._shape(params, self._z(self.delay)))
        return np.nan_to_num(self._equations.effects(self, params, (1 - weight, weight)))

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Those of least squares, and then those of the likelihood."""
        return LEAST_SQUARES_COVS + LIKELIHOOD_COVS

    def mean_jacobian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """The weighted design, and the analytic derivatives in gamma and the threshold."""
        equations, shape = self._equations, self._shape(params, self._z(self.delay))
        design, weight = equations.design(self), smooth.weights(*shape)
        low, high = (
            equations.of_regime(design, i) @ params[block]
            for i, block in enumerate(equations.blocks)
        )
        by_gamma, by_centre = smooth.slopes(*shape)
        own = np.column_stack((by_gamma, by_centre / self._scale)) * (high - low)[:, None]
        linear_part = equations.weighted(design, (1 - weight, weight), free)
        return np.hstack((linear_part, own[:, free[equations.size :][:2]]))

    def score_obs(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Analytic, from `mean_jacobian`."""
        rows, sigma2 = self.used_rows(params), params[-1]
        errors = (self.endog - self.one_step(params)[0])[rows, None]
        scores = self.mean_jacobian(params, free)[rows] * errors / sigma2
        if not free[-1]:
            return scores
        return np.hstack((scores, (errors**2 / sigma2 - 1) / (2 * sigma2)))

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Also gamma at an end of the range searched, and with it the threshold of a step."""
        edge, at = super().on_boundary(params), self._equations.size
        weight = smooth.weights(*self._shape(params, self._z(self.delay)))
        if params[at] == smooth.SLOWEST:
            edge[at] = True
        elif params[at] == smooth.FASTEST or np.count_nonzero(np.abs(weight - 0.5) < 0.499) < 3:
            edge[at : at + 2] = True
        return edge

    def check_structure(self, structure: Mapping[str, Any]) -> None:
        """The delay must be a candidate, and the scale positive."""
        self._require_settings(structure, ("delay", "scale"))
        _checks.number(structure["scale"], "The scale", 0)

    def _box(self, z: np.ndarray, fixed: np.ndarray) -> np.ndarray:
        """The bounds on gamma and the threshold, whose `fixed` values pin them."""
        low, high = threshold.ROWS_EACH * self._equations.free_counts(np.isnan(fixed))
        held = fixed[self._equations.size :][:2]
        if not np.isnan(held).any():
            return np.array([held, held])
        if low + high > len(z):
            raise DataError(
                f"{self.describe()} needs at least {low + high} observations with their lags, and "
                f"has {len(z)}: at {threshold.ROWS_EACH} rows per coefficient, {low} in regime 1 "
                f"and {high} in regime 2. Lower the order, or use more data."
            )
        if self.transition == "exponential":  # its regimes do not lie on the two sides
            low = high = 1
        ordered = np.sort(z)
        box = [[smooth.SLOWEST, ordered[max(low - 1, 0)]], [smooth.FASTEST, ordered[-max(high, 1)]]]
        allowed = self.param_bounds[:, self._equations.size :][:, :2]
        return np.where(np.isnan(held), np.clip(box, *allowed), held)

    def _best_at(
        self,
        z: np.ndarray,
        problem: Regressions,
        start: np.ndarray,
        maxiter: int | None,
    ) -> smooth.Transition:
        """The best transition in `z`. The search itself runs on `z` standardised."""
        origin, units = np.array([0, z.mean()]), np.array([1, z.std()])
        box, (tables, optional) = self._box(z, problem.fixed), problem.tables()
        blend = smooth.Blend(self.transition, (z - origin[1]) / units[1], tables)
        scaled = (box - origin) / units
        if np.isnan(start).all():
            best = blend.search(scaled, maxiter, optional)
        else:
            first = filled((start - origin) / units, np.array([2.0, 0.0]))
            best = blend.descend(smooth.Transition(0, *first), scaled, maxiter)
        # A centre on a bound must return to it exactly.
        ends = dict(zip(scaled[:, 1], box[:, 1], strict=True))
        return best._replace(centre=ends.get(best.centre, origin[1] + units[1] * best.centre))

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Least squares, searching only the delay, gamma and the threshold."""
        rows, at = self._rows_to_fit(max(int(np.isnan(fixed).sum()), 2)), self._equations.size
        problem = Regressions(self._equations, self, rows, fixed)
        problem.require_regular()
        first, found = np.full(2, np.nan) if start is None else start[at : at + 2], {}
        for delay in self._switch.delays:
            if _design.is_constant(z := self._z(delay)[rows]):
                raise DataError(
                    f"{self._switch.written(delay, self.scaled_name)} is constant, so it cannot "
                    "drive a transition. Use another threshold_variable or delay."
                )
            found[delay] = self._best_at(z, problem, first, maxiter)
        delay = min(found, key=lambda delay: found[delay].ssr)
        best, z, notes = found[delay], self._z(delay)[rows], self._delay_notes(delay)
        edges = set(self._box(z, fixed)[:, 1]) - {fixed[at + 1], *self.param_bounds[:, at + 1]}
        if best.centre in edges:
            notes += (_EDGE_NOTE,)
        weight = smooth.weights(self.transition, best.speed, (z - best.centre) / z.std())
        try:
            params = np.insert(problem.blended(weight), at, [best.speed, best.centre])
        except DataError:
            raise DataError(
                "The two regimes cannot be told apart, because the transition takes too few "
                f"values: gamma is {best.speed:g}, and the switching variable has "
                f"{len(np.unique(z))} distinct ones. Use ARModel, or another threshold_variable."
            ) from None
        return Estimate(
            filled(fixed, params),
            best.converged,
            structure={"delay": delay, "scale": float(z.std())} | problem.structure,
            notes=notes,
        )
