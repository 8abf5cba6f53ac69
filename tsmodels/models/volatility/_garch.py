"""ARCH, GARCH and GJR models, with a constant or ARMA mean."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import volatility as draw
from tsmodels._errors import EstimationError, SpecificationError
from tsmodels._numerics import derivatives, polynomials
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.volatility import garch
from tsmodels._types import Frequency, SeriesLike, Transform
from tsmodels.base._estimate import Estimate
from tsmodels.base._future import read_future
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._results import Results
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels
from tsmodels.models.arima._linear import root_notes
from tsmodels.process import _paths
from tsmodels.report._format import lag_factor, linear

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_ORDER = 50


@_checks.public
class GARCHResults(Results):
    """The `Results` of a GARCH model."""

    _needs = ("_kernel",)
    _family = "GARCHModel"

    @property
    def _fitted(self) -> "GARCHModel":
        return self._fit.fitted

    @property
    def conditional_volatility(self) -> pd.Series:
        """The standard deviation of each error given the past, on the model's scale."""
        return self._fit.on_rows(np.sqrt(self._fit.one_step[1]), "conditional_volatility")

    @property
    def persistence(self) -> float:
        """The sum of alpha, half of gamma, and beta. Below 1 the variance is finite."""
        return float(self._fitted._decay(self._fit.params).sum())

    def forecast_variance(self, steps: Any = 1) -> pd.Series:
        """The expected conditional variance of future errors, on the model's scale.

        With a constant mean this is the square of the forecast's ``se_mean``.
        """
        future = read_future(self._fitted, steps, None)
        values = self._fitted._expected_variance(self._fit.params, len(future.exog))
        return _paths.labelled(values[future.wanted, None], future.index, "variance")

    def summary_notes(self) -> list[str]:
        """Adds the persistence, and estimates on a boundary."""
        model, notes, persistence = self._fitted, super().summary_notes(), self.persistence
        parts = model._kernel.split(self._fit.params)
        if persistence >= 1:
            notes.append(f"The persistence is {persistence:.4f}, so the variance is not finite.")
        elif persistence > 0:
            notes.append(
                f"The persistence is {persistence:.4f}: a shock to the variance halves in "
                f"about {math.log(0.5) / math.log(persistence):.1f} steps, and the long-run "
                f"standard deviation is {math.sqrt(parts.omega[0] / (1 - persistence)):.4g}."
            )
        orders = Orders(len(parts.ar), 0, len(parts.ma))
        return notes + root_notes(orders, np.append(parts.ar, parts.ma), self.nobs)

    def plot_volatility(self, *, ax: "Axes | None" = None) -> "Figure":
        """Plot the residuals between two conditional standard deviations."""
        name = self._fitted.scaled_name
        return draw.volatility(self.resid, self.conditional_volatility, name, ax)


@_checks.public
class GARCHModel(LikelihoodModel):
    """h[t] = omega + sum (alpha + gamma [e < 0]) e[t-i]^2 + sum beta h[t-j].

    The errors e have conditional variance h. The mean is estimated in the same
    likelihood, which conditions on as many first values as there are AR lags. Presample
    e^2 and h are the mean squared residual. `fit` returns `GARCHResults`.

    Parameters
    ----------
    endog : array_like
        Returns without gaps, in any units.
    order : tuple of int
        The numbers of ARCH and of GARCH lags.
    arma : tuple of int
        The AR and MA orders of the mean.
    trend : {"c", "n"}
    dist : {"normal", "t"}
    asymmetric : bool
        Add the GJR terms, gamma, through which falls raise the variance more.
    transform, freq
        See `Model`.
    """

    results_class: ClassVar[type[Results]] = GARCHResults
    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")
    variance_names = ("omega",)

    def __init__(
        self,
        endog: SeriesLike,
        order: Sequence[int] = (1, 1),
        *,
        arma: Sequence[int] = (0, 0),
        trend: str = "c",
        dist: str = "normal",
        asymmetric: bool = False,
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
        self.dist = _checks.choice(dist, "dist", ("normal", "t"))
        self.asymmetric = _checks.flag(asymmetric, "asymmetric")
        super().__init__(endog, transform=transform, freq=freq)
        self._setup.sample.complete("A GARCH model")
        q, p = self.order
        self._sizes = (trend == "c", *self.arma, 1, q, q * self.asymmetric, p, dist == "t")
        self._kernel = garch.Garch(self.endog, self._sizes)

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters."""
        labels: list[str] = []
        for name, size in zip(garch.Parts._fields, self._sizes, strict=True):
            single = name in ("const", "omega", "nu")
            labels += [name] * size if single else lag_labels(name, range(1, size + 1))
        return tuple(labels)

    def param_limits(self) -> dict[str, tuple[float | None, float | None]]:
        """Those that keep the variance positive."""
        own = self._kernel.bounds()
        self._kernel.split(own[0]).omega[:] = np.finfo(float).tiny
        self._kernel.split(own[0]).nu[:], self._kernel.split(own[1]).nu[:] = 2 + 1e-9, np.inf
        return dict(zip(self.param_labels, map(tuple, own.T), strict=True))

    def describe(self) -> str:
        """Such as ``GARCH(1,1)``, or ``ARMA(1,0)-GJR-GARCH(1,1)-t``."""
        name = "GARCH({},{})".format(*self.order) if self.order[1] else f"ARCH({self.order[0]})"
        mean = "ARMA({},{})-".format(*self.arma) * any(self.arma)
        return mean + "GJR-" * self.asymmetric + name + "-t" * (self.dist == "t")

    def equation(self, params: np.ndarray) -> list[str]:
        """The mean, and the variance."""
        parts, lags = self._kernel.split(params), self.lag_polynomials(params)
        error = "u[t]" if any(self.arma) else "e[t]"
        lines = [f"{self.scaled_name}[t] = {linear([(parts.const.sum(), ''), (1, error)])}"]
        if any(self.arma):
            right = f"{lag_factor(lags['MA'])} e[t]".strip()
            lines.append(f"{lag_factor(lags['AR'])} u[t] = {right}".strip())
        terms = [(parts.omega[0], "")]
        terms += [(a, f"e[t-{k}]^2") for k, a in enumerate(parts.alpha, start=1)]
        terms += [(g, f"min(e[t-{k}], 0)^2") for k, g in enumerate(parts.gamma, start=1)]
        terms += [(b, f"h[t-{k}]") for k, b in enumerate(parts.beta, start=1)]
        return [*lines, f"Var e[t] = h[t] = {linear(terms)}"]

    def _decay(self, params: np.ndarray) -> np.ndarray:
        """The AR coefficients of the expected variance."""
        parts, result = self._kernel.split(params), np.zeros(max(self.order))
        for values in (parts.alpha, 0.5 * parts.gamma, parts.beta):
            result[: len(values)] += values
        return result

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Those of the mean, and of the expected variance."""
        parts = self._kernel.split(params)
        return {
            "AR": polynomials.ar_polynomial(parts.ar),
            "MA": polynomials.ma_polynomial(parts.ma),
            "Variance": polynomials.ar_polynomial(self._decay(params)),
        }

    def shock_df(self, params: np.ndarray) -> float:
        """``nu``, or infinity for normal errors."""
        return float(params[-1]) if self.dist == "t" else math.inf

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """All but those that the AR lags use up."""
        return np.arange(len(self.endog)) >= self.arma[0]

    def loglikeobs(self, params: np.ndarray) -> np.ndarray:
        """The log density of each error."""
        mean, variance = self.one_step(params)
        rows, nu = self.used_rows(params), self._kernel.split(params).nu
        return self._kernel._density(nu, (self.endog - mean)[rows], variance[rows])

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The conditional mean and variance."""
        (e, h), used_up = self._kernel.filter(params), np.full(self.arma[0], np.nan)
        return self.endog - np.append(used_up, e), np.append(used_up, h)

    def _recent(self, params: np.ndarray) -> tuple[np.ndarray, ...]:
        """The last errors, their squares, the squares of falls, and variances."""
        (e, h), depth = self._kernel.filter(params), max(*self.order, self.arma[1])
        before = np.mean(e * e)
        pairs = ((e, 0.0), (e * e, before), (np.minimum(e, 0) ** 2, before / 2), (h, before))
        return tuple(np.append(np.full(depth, fill), past)[-depth:] for past, fill in pairs)

    def _expected_variance(self, params: np.ndarray, steps: int) -> np.ndarray:
        parts, (_, *recent) = self._kernel.split(params), self._recent(params)
        known = np.full(steps, parts.omega[0])
        for coefs, past in zip((parts.alpha, parts.gamma, parts.beta), recent, strict=True):
            carried = np.convolve(past, np.append(0.0, coefs))[len(past) :][:steps]
            known[: len(carried)] += carried
        return polynomials.recurse(self._decay(params), known)

    def _mean_paths(self, params: np.ndarray, errors: np.ndarray) -> np.ndarray:
        """The series that follows from future `errors`, steps by paths."""
        parts, paths = self._kernel.split(params), errors.shape[1]
        level, (p, q) = parts.const.sum(), self.arma
        past = self._recent(params)[0]
        every = np.vstack((np.tile(past[:, None], paths), errors))
        moving = errors.copy()
        for lag in range(1, q + 1):
            moving += parts.ma[lag - 1] * every[len(past) - lag : -lag]
        head = np.tile(self.endog[len(self.endog) - p :, None] - level, paths)
        return level + polynomials.recurse(parts.ar, np.vstack((head, moving)).T, p).T[p:]

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """The psi weights of the mean."""
        lags = self.lag_polynomials(params)
        return polynomials.divide(lags["MA"], lags["AR"], steps + 1)

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Exact means and variances. Beyond one step the distribution has heavier tails."""
        lags = self.lag_polynomials(params)
        weights = polynomials.divide(lags["MA"], lags["AR"], steps) ** 2
        weights = weights[: np.flatnonzero(~(weights < 1e-20))[-1] + 1]
        variance = np.convolve(self._expected_variance(params, steps), weights)[:steps]
        return self._mean_paths(params, np.zeros((steps, 1)))[:, 0], variance

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Iterate the variance, then the mean."""
        parts, errors = self._kernel.split(params), np.empty(shocks.shape)
        recent = np.array(self._recent(params)[1:]).T[::-1]
        weights = np.zeros(recent.shape)
        for column, coefs in zip(weights.T, (parts.alpha, parts.gamma, parts.beta), strict=True):
            column[: len(coefs)] = coefs
        state = np.tile(recent.reshape(-1, 1), shocks.shape[1])  # the newest lag first
        for e, shock in zip(errors, shocks, strict=True):
            h = parts.omega + weights.ravel() @ state
            e[:] = np.sqrt(h) * shock
            state[3:] = state[:-3].copy()
            state[:3] = e * e, np.minimum(e, 0) ** 2, h
        return self._mean_paths(params, errors)

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Maximum likelihood with analytic scores, keeping every variance positive."""
        count = int(np.isnan(fixed).sum())
        _design.require_observations(len(self.endog), self.arma[0] + 2 * count + 1, self.describe())
        held = self._kernel.split(fixed)
        if (held.alpha[: len(held.gamma)] + held.gamma < 0).any():
            raise SpecificationError(
                "fixed makes alpha + gamma negative, so a variance could be too. Raise one."
            )
        if not count:
            return Estimate(fixed)
        if _design.is_constant(self.endog):
            _design.refuse_exact(self.describe())
        found = self._kernel.maximise(fixed, start, maxiter)
        llf = float(self._kernel.terms(found.x).sum())
        if not math.isfinite(llf):
            raise EstimationError(
                f"The likelihood of {self.describe()} is not finite at any start. Check "
                "fixed and start_params, or simplify the model."
            )
        return Estimate(found.x, found.converged, llf)

    def score_obs(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Analytic scores."""
        return self._kernel.scores(params)[1][free].T

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Differences of the analytic scores."""

        def gradient(x: np.ndarray) -> np.ndarray:
            moved = params.copy()
            moved[free] = x
            return np.asarray(self.score_obs(moved, free).sum(axis=0))

        lengths = np.linalg.norm(self.score_obs(params, free), axis=0)
        moves = np.diag(1e-4 / np.where(lengths > 0, lengths, 1.0))
        result = derivatives.jacobian(gradient, params[free], moves)
        return 0.5 * (result + result.T)

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Those at a bound, and beta if there is no news for it to remember."""
        low, high = self._kernel.bounds()
        edge = np.isclose(params, low, rtol=1e-3, atol=0) | np.isclose(params, high, rtol=1e-6)
        edge |= (low == 0) & (params < 1e-8)
        marks, parts = self._kernel.split(edge), self._kernel.split(params)
        marks.gamma[:] = parts.alpha[: len(parts.gamma)] + parts.gamma < 1e-8
        if marks.alpha.all() and marks.gamma.all():  # without news, beta is not identified
            marks.beta[:] = True
        return edge | super().on_boundary(params)
