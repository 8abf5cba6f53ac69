"""ARCH, GARCH, GJR and EGARCH models, and their results."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, cast

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import volatility as draw
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.volatility.forecasts import Outlook
from tsmodels._types import FigureSize, Steps
from tsmodels.base._future import look_ahead
from tsmodels.base._results import Results
from tsmodels.models.arima._linear import root_notes
from tsmodels.models.volatility._family import VolatilityModel, check_scale, outlook_of, problem_of
from tsmodels.process import _paths
from tsmodels.report._format import linear

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _lagged(coefs: np.ndarray, pattern: str) -> list[tuple[float, str]]:
    return [(coef, pattern.format(f"[t-{lag}]")) for lag, coef in enumerate(coefs, start=1)]


def _zero_notes(values: np.ndarray) -> list[str]:
    """A remark on stale prices, if a run of five returns or a tenth of them are zero."""
    zero = values[~np.isnan(values)] == 0
    turns = np.flatnonzero(np.diff(zero, prepend=False, append=False))
    longest = max((stop - start for start, stop in turns.reshape(-1, 2)), default=0)
    if longest < 5 and zero.mean() < 0.1:
        return []
    return [
        f"{zero.sum():,} of the returns ({zero.mean():.0%}) are exactly zero, in runs of up to "
        f"{longest:,}. If those are stale prices, as on days without trading, they distort the "
        "variance and the tails: drop them, or make them NaN."
    ]


@_checks.public
class GARCHResults(Results):
    """The `Results` of a GARCH or EGARCH model."""

    _needs = ("order", "arma", "trend", "dist", "asymmetric", "stationary")
    _family = "GARCHModel (or EGARCHModel)"

    @property
    def _model(self) -> VolatilityModel:
        return cast(VolatilityModel, self.fitted_model)

    @cached_property
    def _outlook(self) -> Outlook:
        problem = problem_of(self._model, isinstance(self._model, EGARCHModel))
        return Outlook(problem, self.params.to_numpy())

    @property
    def conditional_volatility(self) -> pd.Series:
        """The standard deviation of each error given the past, on the model's scale."""
        return self.labelled(np.sqrt(self._fit.one_step[1]), "conditional_volatility")

    @property
    def persistence(self) -> float:
        """The sum of alpha, beta and the falls' share of gamma; in EGARCH, of beta alone.

        That share is a half unless the shocks are skewed. Below 1 the variance is finite.
        """
        return float(self._outlook.decay.sum())

    @property
    def long_run_variance(self) -> float:
        """The limit of `forecast_variance`; infinite at a `persistence` of 1 or more."""
        return self._outlook.long_run_variance()

    def forecast_variance(self, steps: Steps = 1) -> pd.Series:
        """The expected conditional variance of future errors, on the model's scale.

        It needs no regressors. Without ARMA terms it is the square of a forecast's ``se_mean``.
        """
        ahead = look_ahead(self._model, steps, None)
        outlook = outlook_of(self._model, self._outlook.problem, self._outlook.params)
        index, wanted = ahead.horizon.index, ahead.horizon.wanted
        values = outlook.variances(outlook.recent(), len(ahead.matrix))[0, -len(index) :]
        check_scale(self._model, outlook.problem, values)
        return _paths.labelled(values[wanted, None], index[wanted], "variance")

    def _persistence_notes(self) -> list[str]:
        persistence = self.persistence
        if persistence >= 1:
            return [
                f"The persistence is {persistence:.4f}, so the variance is not finite. "
                "stationary=True keeps it below 1."
            ]
        if self._model.stationary and persistence > 1 - 2e-6:
            return [
                "The persistence is held just below 1 by stationary=True, so shocks to the "
                "variance hardly fade, and its long-run level means little."
            ]
        if persistence <= 0:
            return []
        return [
            f"The persistence is {persistence:.4f}: a shock to the variance halves in about "
            f"{math.log(0.5) / math.log(persistence):.1f} steps, and the long-run standard "
            f"deviation is {math.sqrt(self.long_run_variance):.4g}."
        ]

    def summary_notes(self) -> list[str]:
        """Adds the persistence, very heavy tails, stale prices and roots near the unit circle."""
        parts, notes = self._outlook.parts, super().summary_notes() + self._persistence_notes()
        if self._outlook.shocks.nu < 2.5:
            notes.append(
                "With nu so near 2, the variance rests on shocks larger than any in the sample. "
                "Rely on quantiles rather than on variances."
            )
        problem, params = self._outlook.problem, self._outlook.params
        if problem.logarithmic and problem.feedback(params) > 1 - 1e-8:
            notes.append(
                "With this alpha and beta the recursion is slow to forget its start, and the "
                "estimates may go no further. Use a longer sample, or GARCHModel."
            )
        notes += _zero_notes(self._model.endog)
        orders = Orders(len(parts.ar), 0, len(parts.ma))
        return notes + root_notes(orders, np.append(parts.ar, parts.ma), self.nobs)

    def plot_volatility(
        self, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the residuals between two conditional standard deviations."""
        name = self._model.scaled_name
        return draw.volatility(self.resid, self.conditional_volatility, name, ax, figsize)

    def plot_news_impact(
        self, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the next variance against the last error (Engle and Ng 1993).

        The variance so far is `long_run_variance`, or the mean squared residual if the two
        are over ten times apart, as they are near a persistence of 1.
        """
        variance = self.long_run_variance
        if not 0.1 * self.mse < variance < 10 * self.mse:
            variance = self.mse
        errors = np.linspace(-4, 4, 201) * math.sqrt(variance)
        impact = self._outlook.news_impact(errors, variance)
        return draw.news_impact(errors, impact, variance, self._model.scaled_name, ax, figsize)


@_checks.public
class GARCHModel(VolatilityModel):
    """h[t] = omega + sum (alpha + gamma [e < 0]) e[t-i]^2 + sum beta h[t-j].

    The errors e have conditional variance h. The mean is estimated in the same likelihood,
    which conditions on as many first values as there are AR lags. Presample e^2 and h are
    the mean squared residual. `fit` returns `GARCHResults`.

    Parameters
    ----------
    endog : array_like
        Returns, in any units. At a gap a squared error is replaced by its expectation, and
        so it is for a row whose AR lags are missing.
    order : tuple of int
        The numbers of ARCH and of GARCH lags.
    arma : tuple of int
        The AR and MA orders of the deviations from the constant and regressors.
    trend : {"c", "n"}
    dist : {"normal", "t", "skewt"}
        ``"t"`` adds ``nu``. ``"skewt"`` is Hansen's (1994), which adds the skew ``lambda`` too.
    asymmetric : bool
        Add the GJR terms, gamma, through which falls raise the variance more.
    stationary : bool
        Keep the persistence below 1. Otherwise a forecast from an explosive fit warns.
    exog, terms, transform, freq
        See `Model`. Regressors and terms enter the mean.
    """

    results_class: ClassVar[type[Results]] = GARCHResults
    variance_names = ("omega",)

    def describe(self) -> str:
        """Such as ``GARCH(1,1)``, or ``ARMA(1,0)-GJR-GARCH(1,1)-t``."""
        name = "GARCH({},{})".format(*self.order) if self.order[1] else f"ARCH({self.order[0]})"
        return self._title(f"GJR-{name}" if self.asymmetric else name)

    def equation(self, params: np.ndarray) -> list[str]:
        """The mean, and the variance."""
        parts = self._problem.split(params)
        terms = [(parts.omega[0], ""), *_lagged(parts.alpha, "e{}^2")]
        terms += _lagged(parts.gamma, "min(e{}, 0)^2") + _lagged(parts.beta, "h{}")
        return [*self._mean_equation(params), f"Var e[t] = h[t] = {linear(terms)}"]


@_checks.public
class EGARCHModel(VolatilityModel):
    """log h[t] = omega + sum (alpha (abs z - sqrt(2/pi)) + gamma z)[t-i] + sum beta log h[t-j].

    Nelson's (1991) exponential GARCH, in which z is the error over its conditional deviation.
    The arguments are those of `GARCHModel`. ``asymmetric=True`` adds gamma, which is negative
    if falls raise the variance more. `fit` returns `GARCHResults`.

    Presample h is the mean squared residual, and presample news is zero. At a gap abs z and z
    are replaced by their expectations. The estimates keep sum beta - sum alpha / sqrt(2 pi)
    at most 1, so that the recursion forgets its start.
    """

    results_class: ClassVar[type[Results]] = GARCHResults
    _logarithmic = True

    def describe(self) -> str:
        """Such as ``EGARCH(1,1)``, or ``ARMA(1,0)-Asymmetric EGARCH(1,1)-t``."""
        name = "EGARCH({},{})".format(*self.order)
        return self._title(f"Asymmetric {name}" if self.asymmetric else name)

    def equation(self, params: np.ndarray) -> list[str]:
        """The mean, and the log variance."""
        parts = self._problem.split(params)
        terms = [(parts.omega[0], ""), *_lagged(parts.alpha, "(|z{}| - 0.7979)")]
        terms += _lagged(parts.gamma, "z{}") + _lagged(parts.beta, "log h{}")
        variance = ["e[t] = sqrt(h[t]) z[t]", f"log h[t] = {linear(terms)}"]
        return self._mean_equation(params) + variance
