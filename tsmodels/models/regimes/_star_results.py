"""What a fitted smooth transition model adds to Results."""

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import thresholds as draw
from tsmodels._numerics.regimes import threshold, transition
from tsmodels._types import FigureSize
from tsmodels.base._results import Results
from tsmodels.models.regimes._equations import Equations, Regressions
from tsmodels.models.regimes._switching import switch_name, switch_values

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# From this gamma on, G rises from 0.1 to 0.9 within a fifth of a deviation.
_STEEP = 22.0
_CHI2_95 = 3.84


@_checks.public
class STARResults(Results):
    """The `Results` of a smooth transition model."""

    _needs = ("transition", "threshold_variable", "lags")
    _family = "STARModel"

    @property
    def delay(self) -> int:
        """The lag of the switching variable."""
        return int(self._fit.fitted.delay)

    @property
    def ssr(self) -> float:
        """The sum of squared residuals."""
        return self.sse

    @property
    def _z(self) -> np.ndarray:
        return switch_values(self._fit.fitted)

    def _weight(self, z: np.ndarray) -> np.ndarray:
        model, params = self._fit.fitted, self.params
        scale = model.scale or np.std(self._z[self._fit.rows])
        return transition.weights(
            model.transition, params["gamma"], (z - params["threshold"]) / scale
        )

    @property
    def weights(self) -> pd.Series:
        """G, the weight of regime 2, for each row of `resid`."""
        return self.labelled(self._weight(self._z), "weights")

    def _counts(self) -> np.ndarray:
        upper = self.weights.sum()
        return np.array([self.nobs - upper, upper])

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Each regime's total weight."""
        counts = self._counts()
        columns = {"order": self._fit.fitted.order, "weight": counts, "share": counts / self.nobs}
        return {"Regimes": pd.DataFrame(columns, index=["regime1", "regime2"])}

    def _fits_as_well(self, ssr: float) -> bool:
        """By the likelihood ratio, at 5%."""
        return ssr <= self.ssr * math.exp(_CHI2_95 / self.nobs)

    def _step_notes(self, problem: Regressions) -> list[str]:
        """Whether a steep logistic transition is any better than an abrupt one."""
        fit, gamma = self._fit, self.params["gamma"]
        if fit.fitted.transition != "logistic" or gamma < _STEEP:
            return []
        step = problem.sweep(self._z[fit.rows], 0.0, threshold.ROWS_EACH).search().ssr
        if not self._fits_as_well(step) and gamma < transition.FASTEST:
            return []
        return [
            "The transition is practically a step, and a TAR fits as well: its SSR is "
            f"{step:.6g}, against {self.ssr:.6g}. The standard errors of gamma and the "
            "threshold then mean little. Use TARModel, which has an interval for the threshold."
        ]

    def _flatness_notes(self, problem: Regressions) -> list[str]:
        """Whether a threshold that its standard error rules out fits nearly as well."""
        z, gamma = self._z[self._fit.rows], self.params["gamma"]
        blend = transition.Blend(self._fit.fitted.transition, z / z.std(), problem.tables()[0])
        speeds = (transition.SLOWEST, transition.FASTEST)
        if "gamma" not in self._fit.estimated:
            speeds = (gamma, gamma)
        for centre in self.params["threshold"] + self.bse["threshold"] * np.array([-3, 3]):
            if z.min() < centre < z.max():
                box = np.column_stack((speeds, [centre / z.std()] * 2))
                found = blend.descend(transition.Transition(0.0, gamma, box[0, 1]), box, None)
                if self._fits_as_well(found.ssr):
                    return [
                        f"A threshold of {centre:.4g}, three standard errors away, fits nearly "
                        "as well. So the standard errors understate the doubt, in the regimes' "
                        "coefficients too. If theory gives the threshold, fix it."
                    ]
        return []

    def summary_notes(self) -> list[str]:
        """Adds whether a regime is thin, and whether the transition is a step or ill-determined."""
        fit, notes = self._fit, super().summary_notes()
        equations = Equations(fit.fitted, fit.fitted.lags, variances=False)
        # An exponential transition keeps its first regime to the middle, where it may push out.
        outer = (0, 1) if fit.fitted.transition == "logistic" else (1,)
        if not all(equations.is_stationary(fit.params, regime) for regime in outer):
            notes.append(
                "An outer regime is not stationary by itself, so forecasts that reach it may "
                "explode."
            )
        if not fit.training:
            if thin := equations.thin(self._counts(), fit.free):
                notes.append(thin)
            spare = self._counts() - threshold.ROWS_EACH * equations.free_counts(fit.free)
            notes += [
                f"Regime {i + 1} has the least weight that the search allows, "
                f"{threshold.ROWS_EACH} rows per coefficient, so it may only fit a few outliers."
                for i in np.flatnonzero(np.abs(spare) < 0.5)
            ]
            problem = Regressions.of(equations, fit)
            notes += self._step_notes(problem) or self._flatness_notes(problem)
        if "gamma" in fit.estimated:
            notes.append(
                "The z of gamma is no test of linearity. Whether there is a transition at "
                "all is a question for stats.star_test."
            )
        return notes

    def plot_transition(
        self, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the transition function, with a point for each observation."""
        z, centre = self._z[self._fit.rows], self.params["threshold"]
        # Points crowd towards the threshold, so that a steep curve is still smooth.
        near = centre + np.ptp(z) * np.linspace(-1, 1, 401) ** 3
        grid = np.union1d(np.linspace(z.min(), z.max(), 200), near.clip(z.min(), z.max()))
        curve, points = (pd.Series(self._weight(x), index=x) for x in (grid, z))
        model = self._fit.fitted
        title = f"{model.transition.capitalize()} transition, gamma = {self.params['gamma']:.4g}"
        return draw.transition(curve, points, centre, title, switch_name(model), ax, figsize)
