"""Deterministic trends, with optional seasonal effects."""

from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, EstimationError, SpecificationError, warn
from tsmodels._numerics import optimisation, trend
from tsmodels._numerics.least_squares import Matrix, Tall, side_by_side
from tsmodels._types import Frequency, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, Estimate, filled, with_free
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._results import Results
from tsmodels.data import _design
from tsmodels.data._series import read_degree, require_two_seasons
from tsmodels.models._regression import regress, written_terms
from tsmodels.report._format import linear
from tsmodels.terms._term import Term

_NO_CEILING = "The logistic curve has no ceiling in sight: {}. Try shape='exponential'."


def _seasonal_effects(params: np.ndarray, period: int) -> np.ndarray:
    """The last season's effect is what makes them sum to zero."""
    free = params[-period:-1]
    return np.append(free, 0.0 - free.sum())


@_checks.public
class TrendResults(Results):
    """The `Results` of a trend model."""

    _needs = ("shape", "period")
    _family = "TrendModel"

    @property
    def trend(self) -> pd.Series:
        """The curve without seasonal effects or terms, on the scale of the data."""
        fit, model = self._fit, self._fit.fitted
        coefs = fit.params[: -model.period - len(model.exog_names)]
        curve = trend.curve(model.shape, coefs, model.time)
        return fit.sample.series(fit.transform.inverse(curve), "trend")

    @property
    def seasonal(self) -> pd.Series:
        """The effect of each season, counted from the first row fitted. They sum to zero."""
        effects = _seasonal_effects(self._fit.params, self._fit.fitted.period)
        index = pd.RangeIndex(1, len(effects) + 1, name="season")
        return pd.Series(effects, index=index, name="seasonal")

    def summary_notes(self) -> list[str]:
        """Adds a remark if autocorrelation makes the standard errors too small."""
        notes = super().summary_notes()
        if self.cov_type != "HAC" and self.diagnostics().loc["Ljung-Box", "pvalue"] < 0.05:
            notes.append(
                "The residuals are autocorrelated, so the standard errors are unreliable. "
                "Use cov_type='HAC', or ARMAModel with a trend."
            )
        return notes


@_checks.public
class TrendModel(LikelihoodModel):
    """A curve in time, counted from 1, fitted by least squares on the data's scale.

    `fit` finds its own starting values, skips missing values, and returns `TrendResults`.

    Parameters
    ----------
    endog : array_like
    shape : str
        ``"linear"`` or ``"polynomial"``: const + trend t + trend2 t^2 + ...;
        ``"exponential"``: b0 b1^t; ``"hyperbolic"``: 1/(b0 + b1 t);
        ``"logistic"``: k/(1 + b exp(-a t)).
    degree : int, optional
        Of a polynomial; by default 2.
    period : int, optional
        Add this many seasonal effects, which sum to zero. ``season.1`` is that of the
        first row.
    terms, transform, freq
        See `Model`. Terms are added to the curve.
    """

    methods: ClassVar[tuple[str, ...]] = ("least_squares",)
    results_class: ClassVar[type[Results]] = TrendResults
    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")

    def __init__(
        self,
        endog: SeriesLike,
        shape: str = "linear",
        *,
        degree: int | None = None,
        period: int | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.shape = _checks.choice(shape, "shape", trend.SHAPES)
        self.degree = read_degree(shape, degree)
        self.period = (
            1 if period is None else _checks.integer(period, "period", 1, _checks.MAX_SEASON)
        )
        names = ["const", "trend", *(f"trend{k}" for k in range(2, self.degree + 1))]
        self._powers = {name: k for k, name in enumerate(names[: self.degree + 1])}
        self._count = len(trend.NONLINEAR.get(shape, self._powers))
        self.season_length = self.period
        self.has_level = shape not in trend.NONLINEAR
        super().__init__(endog, terms=terms, transform=transform, freq=freq)

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters."""
        seasons = (f"season.{k}" for k in range(1, self.period))
        return (
            *trend.NONLINEAR.get(self.shape, self._powers),
            *self.exog_names,
            *seasons,
            "sigma2",
        )

    def describe(self) -> str:
        """Such as ``Linear trend``."""
        degree = f"({self.degree})" if self.shape == "polynomial" else ""
        season = f"[{self.period}]" if self.period > 1 else ""
        return f"{self.shape.capitalize()}{degree} trend{season}"

    def equation(self, params: np.ndarray) -> list[str]:
        """The fitted curve."""
        a, b = params[:2]
        if self.shape == "exponential":
            curve = f"{a:.4g} * {b:.6g}^t"
        elif self.shape == "hyperbolic":
            curve = f"1/({linear([(a, ''), (b, 't')])})"
        elif self.shape == "logistic":
            curve = f"{a:.4g}/({linear([(1, ''), (b, f'exp({-params[2]:.4g} t)')])})"
        else:
            curve = linear(zip(params, written_terms(self._powers, ()), strict=False))
        added = [
            (1.0, curve),
            *zip(params[self._count :], written_terms({}, self.exog_names), strict=False),
        ]
        if self.period > 1:
            added.append((1.0, "season[t]"))
        return [f"{self.scaled_name}[t] = {linear([*added, (1.0, 'e[t]')])}"]

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """None: a trend has no dynamics."""
        return {}

    def _mean(self, params: np.ndarray, rows: np.ndarray, exog: np.ndarray | None) -> np.ndarray:
        mean = trend.curve(self.shape, params[: self._count], rows + 1.0)
        if exog is not None:
            mean = mean + exog @ params[self._count : -self.period]
        return mean + _seasonal_effects(params, self.period)[rows % self.period]

    @property
    def _rows(self) -> np.ndarray:
        """The number of each row, from 0 at the time origin."""
        return self._setup.placement.elapsed + np.arange(len(self.endog))

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """Every observed row."""
        return ~np.isnan(self.endog)

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, float]:
        """The curve with its seasonal effects and terms."""
        return self._mean(params, self._rows, self.exog), params[-1]

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, float]:
        """The curve continued, with the variance of the errors."""
        size = self._setup.placement.elapsed + len(self.endog)
        if (
            self.shape == "hyperbolic"
            and params[1]
            and size < -params[0] / params[1] <= size + steps
        ):
            raise EstimationError(
                f"The hyperbola has a pole {-params[0] / params[1] - size:.1f} steps after "
                "the sample. Forecast fewer steps, or choose another shape."
            )
        return self._mean(params, np.arange(size, size + steps), exog), params[-1]

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """The curve continued, plus independent errors."""
        mean, variance = self.forecast_moments(params, len(shocks), exog)
        return mean[:, None] + np.sqrt(variance) * shocks

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """A shock lasts one step."""
        return np.eye(1, steps + 1)[0]

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Those of least squares."""
        return LEAST_SQUARES_COVS

    def _matrix(self, rows: np.ndarray, exog: np.ndarray | None) -> Matrix:
        """The columns in which the mean is linear."""
        _checks.cells(len(rows), self.period, "The series times its period")
        each = np.vstack((np.eye(self.period - 1), -np.ones(self.period - 1)))
        parts: list[Matrix] = [
            Tall((len(rows), self.period - 1), lambda some: each[rows[some] % self.period])
        ]
        if exog is not None:
            parts.insert(0, exog)
        if self.shape not in trend.NONLINEAR:
            parts.insert(0, (rows[:, None] + 1.0) ** np.arange(self._count))
        return side_by_side(*parts)

    def _own_jacobian(self, params: np.ndarray, free: np.ndarray) -> Matrix | None:
        """The linear columns, after the derivatives of a nonlinear curve."""
        matrix = self._matrix(self._rows, self.exog)
        if self.shape in trend.NONLINEAR:
            matrix = side_by_side(trend.slopes(self.shape, params, self._rows + 1.0), matrix)
        return matrix[:, free[:-1]]

    def _ceiling_note(
        self, params: np.ndarray, rows: np.ndarray, y: np.ndarray, others: Matrix, ssr: float
    ) -> tuple[str, ...]:
        """Check that the data bends towards the logistic curve's ceiling."""
        reached = np.max(trend.curve("logistic", params, rows + 1.0) / params[0])
        if reached < 1e-3:
            raise EstimationError(_NO_CEILING.format("the best one is an exponential curve"))
        limit = trend.fit_nonlinear("exponential", rows + 1.0, y, others)
        if reached > 0.5 and limit[1] > ssr * (1 + 4 / len(rows)):
            return ()
        note = _NO_CEILING.format(
            f"the series reaches {reached:.0%} of k and bends too little to fix it, so k "
            "and far forecasts mean little"
        )
        warn(note)
        return (note,)

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Linear or nonlinear least squares."""
        observed, free = ~np.isnan(self.endog), np.isnan(fixed[:-1])
        rows, y = self._rows[observed], self.endog[observed]
        _design.require_observations(len(y), int(np.isnan(fixed).sum()), self.describe())
        if free[self._count + len(self.exog_names) :].any():
            require_two_seasons(len(y), self.period)
            if len(np.unique(rows % self.period)) < self.period:
                raise DataError("Some season is never observed. Fill a gap, or drop period.")
        exog = None if self.exog is None else self.exog[observed]
        matrix = self._matrix(rows, exog)
        if self.shape not in trend.NONLINEAR:
            return Estimate(regress(matrix, y, fixed, self.param_labels))

        def errors(x: np.ndarray) -> np.ndarray:
            return y - self._mean(np.append(with_free(fixed[:-1], x), 0.0), rows, exog)

        found = optimisation.Optimum(fixed[:-1][free], True)
        notes: tuple[str, ...] = ()
        if free.any():
            if _design.is_constant(y):
                _design.refuse_exact(self.describe())
            if exog is not None:  # this names any term that the others make redundant
                regress(
                    matrix,
                    y,
                    np.full(matrix.shape[1] + 1, np.nan),
                    self.param_labels[self._count :],
                )
            first, ssr = trend.fit_nonlinear(self.shape, rows + 1.0, y, matrix)
            if self.shape == "logistic" and free[0]:
                notes = self._ceiling_note(first, rows, y, matrix, ssr)
            found = optimisation.Optimum(first, True)
            if start is not None or not free.all():
                first = first if start is None else filled(start[:-1], first)
                box = self.param_bounds[:, :-1][:, free]
                first = np.clip(first[free], *box)
                self._require_finite_start(errors(first) ** 2, "The curve")
                found = optimisation.least_squares(errors, first, box, maxiter)
        if not np.isfinite(errors(found.x)).all():
            raise SpecificationError("The curve is not finite at the values in fixed. Change them.")
        params = np.append(with_free(fixed[:-1], found.x), _design.mean_square(errors(found.x), y))
        return Estimate(filled(fixed, params), found.converged, notes=notes)
