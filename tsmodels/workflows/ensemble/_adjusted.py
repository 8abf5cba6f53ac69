"""ARIMA on a seasonally adjusted series, as a model of the series itself."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._fit import fit_of, results_of
from tsmodels.base._model import Model
from tsmodels.base._recipe import Recipe, Slot
from tsmodels.base._results import Results
from tsmodels.base._setup import build
from tsmodels.data._series import require_two_seasons
from tsmodels.models.arima._arima import ARIMAModel
from tsmodels.terms._term import Term
from tsmodels.transforms._decompose import read_periods
from tsmodels.workflows.ensemble import _seasons


@_checks.public
class AdjustedModel(Model):
    """Seasons by STL, which repeat their last cycle, and an ARIMA model of the rest.

    The seasons have no parameters: on other data they are estimated again. Saved files
    name this class and its arguments.
    """

    estimates_filters: ClassVar[bool] = True

    def __init__(
        self,
        endog: SeriesLike,
        order: Sequence[int],
        *,
        period: Sequence[int],
        multiplicative: bool = False,
        trend: str | None = None,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.period = tuple(sorted(read_periods(period, 2)))
        self.season_length = math.lcm(*self.period)
        self.has_level = bool(order[1]) or trend != "n"
        super().__init__(endog, exog=exog, terms=terms, transform=transform, freq=freq)
        require_two_seasons(len(self.endog), self.period[-1])
        # Data that is appended may bring the first zero.
        self._product = _checks.flag(multiplicative, "multiplicative") and np.nanmin(self.endog) > 0
        values = np.log(self.endog) if self._product else self.endog
        self._seasons = _seasons.estimate(values, self.exog, self.period)
        self._factors, self._shifts = self._as_line(self._seasons.effects.sum(axis=0))

        placement, first = self._setup.placement, self._setup.design.skipped
        adjusted = placement.source.values.copy()
        adjusted[first : first + len(values)] = (self.endog - self._shifts) / self._factors
        source = replace(placement.source, values=adjusted, name=f"adjusted {self.scaled_name}")
        recipe = Recipe((Slot.ENDOG, order), {"trend": trend, "exog": Slot.EXOG, "terms": terms})
        self.arima = build(ARIMAModel, recipe, replace(placement, source=source, moved=True))

    def _as_line(self, effects: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What an adjusted value is multiplied by, and what is then added."""
        if self._product:
            return np.exp(effects), np.zeros(len(effects))
        return np.ones(len(effects)), effects

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """Those of the ARIMA model."""
        return self.arima.param_labels

    def describe(self) -> str:
        """Such as ``STL[12] x ARIMA(0,1,1)``."""
        periods = ",".join(map(str, self.period))
        return f"STL[{periods}] {'x' if self._product else '+'} {self.arima.describe()}"

    def fit(self, *, fixed: Mapping[str, float] | None = None) -> Results:
        """Estimate the ARIMA model by maximum likelihood."""
        fit = fit_of(self.arima.fit(fixed=fixed))
        # Its likelihood is that of the adjusted series.
        return results_of(replace(fit, model=self, estimate=replace(fit.estimate, llf=None)))

    def equation(self, params: np.ndarray) -> list[str]:
        """That of the adjusted series."""
        return self.arima.equation(params)

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """Those of the ARIMA model."""
        return self.arima.used_rows(params)

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """Those of the ARIMA model."""
        return self.arima.needed_exog(steps, wanted)

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """The effects on the adjusted series, times the season if that multiplies."""
        return self.arima.exog_effects(params) * self._factors[:, None]

    def covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray:
        """That of the ARIMA model, which takes the seasons as known."""
        return self.arima.covariance(params, free, options)

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The ARIMA model's predictions, with the seasons of the whole sample put back."""
        mean, variance = self.arima.one_step(params)
        return mean * self._factors + self._shifts, variance * self._factors**2

    def _season_variance(self, params: np.ndarray) -> float:
        """Estimating a season takes its error out of the residuals, and adds it to forecasts."""
        error = self._seasons.error
        return float(params[-1] * 2 * error / (1 - error))

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The ARIMA model's, with the seasons and their error."""
        mean, variance = self.arima.forecast_moments(params, steps, exog)
        factors, shifts = self._as_line(self._seasons.ahead(steps))
        return mean * factors + shifts, (variance + self._season_variance(params)) * factors**2

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """The ARIMA model's paths, moved and stretched to have `forecast_moments`."""
        inner_mean, inner_variance = self.arima.forecast_moments(params, len(shocks), exog)
        mean, variance = self.forecast_moments(params, len(shocks), exog)
        stretch = np.sqrt(variance / np.maximum(inner_variance, 1e-300))
        errors = self.arima.simulate_paths(params, shocks, exog) - inner_mean[:, None]
        return np.asarray(mean[:, None] + stretch[:, None] * errors)
