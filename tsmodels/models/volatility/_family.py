"""What GARCH and EGARCH share: the mean, the shocks, the estimator and the forecasts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._errors import EstimationError, SpecificationError, warn
from tsmodels._numerics import least_squares, optimisation, polynomials, shocks
from tsmodels._numerics.volatility import search
from tsmodels._numerics.volatility.forecasts import Outlook
from tsmodels._numerics.volatility.likelihood import MAX_PERSISTENCE, Parts, Problem
from tsmodels._numerics.volatility.starts import Starts
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import Estimate, with_free
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels
from tsmodels.report._format import lag_factor, linear
from tsmodels.terms._term import Term

_MAX_ORDER = 50
# Rows times the square of the parameters, which is the work of one step of the search.
_MAX_WORK = 10**9
# A forecast deviation of this many times the range of the data is not to be believed.
_BEYOND = 10.0
_SHAPES = {"normal": (), "t": ("nu",), "skewt": ("nu", "lambda")}


def problem_of(model: "VolatilityModel", logarithmic: bool) -> Problem:
    """The model as plain arrays."""
    arch, garch = model.order
    mean = (int(model.trend == "c"), len(model.exog_names), *model.arma)
    variance = (1, arch, arch if model.asymmetric else 0, garch)
    sizes = (*mean, *variance, len(_SHAPES[model.dist]))
    return Problem(model.endog, model.exog, sizes, logarithmic)


def outlook_of(model: "VolatilityModel", problem: Problem, params: np.ndarray) -> Outlook:
    """The way to every forecast, which warns if the variance explodes."""
    outlook = Outlook(problem, params)
    # At a persistence of 1 the log variance is a random walk, so the variance grows geometrically.
    limit = 1 - 1e-12 if problem.logarithmic else 1 + 1e-12
    if outlook.decay.sum() > limit and not model.stationary:
        warn(
            f"The fit of {model.describe()} is explosive: its persistence is "
            f"{outlook.decay.sum():.3f}, so its variance forecasts grow without limit. Build "
            "the model with stationary=True to keep the persistence below 1."
        )
    return outlook


def check_scale(model: "VolatilityModel", problem: Problem, variances: np.ndarray) -> None:
    """Warn of an EGARCH forecast that one shock has driven beyond all of the data."""
    if not problem.logarithmic:
        return
    span = np.nanmax(model.endog) - np.nanmin(model.endog)
    if (largest := np.fmax.reduce(variances, initial=0.0)) > (_BEYOND * span) ** 2:
        warn(
            f"{model.describe()} forecasts a variance of {largest:.3g}, for data whose whole range "
            f"is {span:.3g}: its variance is exponential in each shock. If a recent value is "
            "wrong, make it NaN; or else use GARCHModel with stationary=True."
        )


@_checks.public
class VolatilityModel(LikelihoodModel):
    """A regression with ARMA errors, whose variance follows past errors."""

    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")
    _logarithmic: ClassVar[bool] = False

    def __init__(
        self,
        endog: SeriesLike,
        order: Sequence[int] = (1, 1),
        *,
        arma: Sequence[int] = (0, 0),
        trend: str = "c",
        dist: str = "normal",
        asymmetric: bool = False,
        stationary: bool = False,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.order = _checks.integers(order, "order", ARCH=_MAX_ORDER, GARCH=_MAX_ORDER)
        if not self.order[0]:
            raise SpecificationError(
                f"order is (ARCH lags, GARCH lags), and needs at least one ARCH lag; got "
                f"{order!r}. For a constant variance use ARMAModel."
            )
        self.arma = _checks.integers(arma, "arma", p=_MAX_ORDER, q=_MAX_ORDER)
        self.trend = _checks.choice(trend, "trend", ("c", "n"))
        self.dist = _checks.choice(dist, "dist", _SHAPES)
        self.asymmetric = _checks.flag(asymmetric, "asymmetric")
        self.stationary = _checks.flag(stationary, "stationary")
        self.has_level = trend == "c"
        super().__init__(endog, exog=exog, terms=terms, transform=transform, freq=freq)
        self._problem = problem_of(self, self._logarithmic)

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters."""
        named = {
            "const": ("const",) if self.trend == "c" else (),
            "exog": self.exog_names,
            "omega": ("omega",),
            "shape": _SHAPES[self.dist],
        }
        labels: list[str] = []
        for name, size in zip(Parts._fields, self._problem.sizes, strict=True):
            labels += named[name] if name in named else lag_labels(name, range(1, size + 1))
        return tuple(labels)

    def param_limits(self) -> dict[str, tuple[float | None, float | None]]:
        """Those that keep the variance positive and the distribution defined."""
        box = self._problem.bounds()
        low, high = (self._problem.split(row).shape for row in box)
        low[:1], high[:1] = 2 + 1e-9, np.inf
        low[1:], high[1:] = -1 + 1e-9, 1 - 1e-9
        ranges = zip(self.param_labels, zip(*box.tolist(), strict=True), strict=False)
        return {label: ends for label, ends in ranges if ends != (-math.inf, math.inf)}

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Also those in a constraint that binds, and beta where there is no news."""
        edge, size = super().on_boundary(params), self._problem.size
        edge[:size] |= self._problem.on_boundary(params[:size], self.stationary)
        return edge

    def _title(self, variance: str) -> str:
        mean = "ARMA({},{})-".format(*self.arma) if any(self.arma) else ""
        return mean + variance + ("" if self.dist == "normal" else f"-{self.dist}")

    def _mean_equation(self, params: np.ndarray) -> list[str]:
        parts, lags = self._problem.split(params), self.lag_polynomials(params)
        terms = [(parts.const.sum(), "")]
        terms += [(b, f"{name}[t]") for b, name in zip(parts.exog, self.exog_names, strict=True)]
        terms.append((1, "u[t]" if any(self.arma) else "e[t]"))
        lines = [f"{self.scaled_name}[t] = {linear(terms)}"]
        if any(self.arma):
            right = f"{lag_factor(lags['MA'])} e[t]".strip()
            lines.append(f"{lag_factor(lags['AR'])} u[t] = {right}".strip())
        return lines

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Those of the mean, and of the expected variance or its logarithm."""
        parts = self._problem.split(params)
        return {
            "AR": polynomials.ar_polynomial(parts.ar),
            "MA": polynomials.ma_polynomial(parts.ma),
            "Variance": polynomials.ar_polynomial(self._problem.decay(params)),
        }

    def shock_df(self, params: np.ndarray) -> float:
        """``nu``, or infinity for normal errors."""
        return self._problem.distribution(params).nu

    def shock_distribution(self, params: np.ndarray) -> shocks.Distribution:
        """The normal, Student's t or Hansen's skewed t."""
        if self.dist == "skewt":
            return self._problem.distribution(params)
        return super().shock_distribution(params)

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """The observed rows whose AR lags are observed too."""
        return self._problem.used.copy()

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The conditional mean and variance."""
        return self._problem.one_step(params)

    def loglikeobs(self, params: np.ndarray) -> np.ndarray:
        """The log density of each error."""
        (mean, variance), rows = self.one_step(params), self.used_rows(params)
        deviation = np.sqrt(np.broadcast_to(variance, rows.shape)[rows])
        z = (self.endog - mean)[rows] / deviation
        return self._problem.distribution(params).logpdf(z) - np.log(deviation)

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """Only those of the wanted steps themselves."""
        needed = np.zeros((steps, len(self.exog_names)), dtype=bool)
        needed[wanted] = True
        return needed

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """The psi weights of the mean."""
        lags = self.lag_polynomials(params)
        return polynomials.divide(lags["MA"], lags["AR"], steps + 1)

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The means and variances. Beyond one step the distribution has heavier tails."""
        outlook = outlook_of(self, self._problem, params)
        means, variances = outlook.moments(outlook.recent(), steps, exog)
        check_scale(self, self._problem, variances[0])
        return means[0], variances[0]

    def rolling_moments(
        self, params: np.ndarray, origins: Sequence[int], steps: int
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """`forecast_moments` from each origin, in one pass."""
        if len(origins):
            outlook = outlook_of(self, self._problem, params)
            check = partial(check_scale, self, self._problem)
            yield from outlook.rolling(np.array(origins), steps, check)

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Iterate the variance, then the mean."""
        outlook = outlook_of(self, self._problem, params)
        recent = outlook.recent()
        check_scale(self, self._problem, outlook.variances(recent, 1)[0])
        return outlook.paths(recent, shocks, exog)

    def _require_estimable(self, fixed: np.ndarray) -> None:
        problem, count, name = self._problem, int(np.isnan(fixed).sum()), self.describe()
        _design.require_rows(self.endog, problem.predictable, self.arma[0], 2 * count + 1, name)
        if not count:
            return
        if len(self.endog) * problem.size**2 > _MAX_WORK:
            raise SpecificationError(
                f"{name} with {problem.size} parameters can be fitted to at most "
                f"{_MAX_WORK // problem.size**2:,} rows; this series has {len(self.endog):,}. "
                "Use fewer lags or regressors, or fit the latest rows."
            )
        if _design.is_constant(self.endog) or _design.is_line(self.endog):
            _design.refuse_exact(name)
        if self.exog is not None:
            columns = np.column_stack((np.ones(len(self.endog)), self.exog))
            free = np.flatnonzero(np.isnan(fixed[: problem.edges[2]]))
            design = columns[problem.known][:, free + (self.trend == "n")]
            position = least_squares.Regression(design, self.endog[problem.known]).singular
            if position is not None:
                _design.refuse_collinear(design, [self.param_labels[k] for k in free], position)

    def _starts(self, fixed: np.ndarray) -> Starts:
        """The admissible points, if `fixed` and the bounds leave any."""
        problem = self._problem
        bounds = self.param_bounds[:, : problem.size]
        points = Starts(problem, fixed[: problem.size], bounds, self.stationary)
        calmest = points.calmest(points.base)
        parts = problem.split(calmest)
        if not self._logarithmic and (parts.alpha[: len(parts.gamma)] + parts.gamma < 0).any():
            raise SpecificationError(
                "fixed makes alpha + gamma negative, so a variance could be too. Raise one."
            )
        if self.stationary and (least := problem.decay(calmest).sum()) >= 1:
            raise SpecificationError(
                f"The fixed values and bounds make the persistence at least {least:.4g}, and "
                "stationary=True needs it below 1. Lower them, or leave stationary out."
            )
        return points

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate | None:
        """The highest of the maxima that compiled climbs from several starts reach."""
        if len(fixed) != self._problem.size:
            return None
        self._require_estimable(fixed)
        points = self._starts(fixed)
        if not points.free.any():
            return Estimate(fixed)
        if _design.is_constant(np.array([0.0, math.sqrt(points.mean_square)]), self.endog):
            _design.refuse_exact(self.describe())
        found, llf = search.maximise(points, start, maxiter)
        if not math.isfinite(llf + found.x.sum()):
            raise EstimationError(
                f"The likelihood of {self.describe()} is not finite at any start. Check "
                "fixed and start_params, or simplify the model."
            )
        return Estimate(found.x, found.converged, llf)

    def estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Maximum likelihood, within the constraints that tie several parameters together."""
        found, problem = super().estimate(method, fixed, start, maxiter), self._problem
        parts, free = problem.split(found.params), np.isnan(fixed)
        explosive = self.stationary and problem.decay(found.params).sum() > MAX_PERSISTENCE + 1e-9
        negative = not self._logarithmic and any(parts.alpha[: len(parts.gamma)] < -parts.gamma)
        if not (explosive or negative) or not free.any():
            return found
        # The general climb of a subclass's own likelihood knows only bounds, and has strayed.
        points = self._starts(fixed)

        def inside(x: np.ndarray) -> np.ndarray:
            params = with_free(fixed, x)
            params[: problem.size] = points.admissible(params[: problem.size])
            return params

        top = optimisation.maximise(
            lambda x: self.loglikeobs(inside(x)),
            found.params[free],
            self.param_bounds[:, free],
            maxiter,
        )
        return replace(found, params=inside(top.x), converged=top.converged, llf=None)

    def score_obs(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Analytic scores."""
        return self._problem.scores(params)[:, free]

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Differences of the analytic gradient."""
        return self._problem.hessian(params, free)
