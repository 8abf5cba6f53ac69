"""What a fitted threshold model adds to Results."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import thresholds as draw
from tsmodels._errors import SpecificationError
from tsmodels._numerics.regimes import intervals, threshold
from tsmodels._types import FigureSize
from tsmodels.base._results import Results
from tsmodels.models.regimes._equations import Equations, Regressions
from tsmodels.models.regimes._profile import Profile, profiles
from tsmodels.models.regimes._switching import switch_name, switch_values
from tsmodels.process._tar import TarProcess

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@_checks.public
class TARResults(Results):
    """The `Results` of a threshold model."""

    _needs = ("thresholds", "threshold_variable", "lags")
    _family = "TARModel"

    @cached_property
    def _equations(self) -> Equations:
        return Equations(self._fit.fitted, self._fit.fitted.lags)

    @property
    def _searched(self) -> bool:
        model: Any = self._fit.model
        return model.thresholds is None

    @property
    def thresholds(self) -> np.ndarray:
        """The thresholds, on the model's scale."""
        return np.array(self._fit.fitted.thresholds)

    @property
    def delay(self) -> int:
        """The lag of the threshold variable."""
        return int(self._fit.fitted.delay)

    @property
    def _regime(self) -> np.ndarray:
        return threshold.regimes_of(switch_values(self._fit.fitted), self.thresholds)

    @property
    def regime(self) -> pd.Series:
        """The regime of each row of `resid`, from 1 for the lowest."""
        return self.labelled(self._regime + 1, "regime")

    @cached_property
    def _by_regime(self) -> tuple[np.ndarray, np.ndarray]:
        """Each regime's number of rows and SSR."""
        fit = self._fit
        regime, count = self._regime[fit.rows], fit.fitted.regimes
        squares = fit.resid[fit.rows] ** 2
        return np.bincount(regime, minlength=count), np.bincount(regime, squares, minlength=count)

    @property
    def ssr(self) -> float:
        """The total sum of squared residuals."""
        return float(self._by_regime[1].sum())

    @property
    def pooled_aic(self) -> float:
        """The sum over regimes of T ln(SSR/T) + 2(lags + 1), and 2 for each regressor."""
        equations, (counts, ssr) = self._equations, self._by_regime
        shared = equations.width + ("intercept" not in equations.trend)
        fit = counts[counts > 0] @ np.log(ssr / counts)[counts > 0]
        return float(fit + 2 * sum(shared + len(own) for own in equations.lags))

    @property
    def process(self) -> TarProcess:
        """The fitted process, without any time trend or regressors."""
        model, params, equations = self._fit.fitted, self._fit.params, self._equations
        if model.threshold_variable is not None or model.momentum:
            raise SpecificationError(
                f"The regimes follow {switch_name(model)}, and a TarProcess follows a lag of "
                "its own level. Use simulate(steps) instead."
            )
        return TarProcess(
            [equations.ar(params, i) for i in range(model.regimes)],
            self.thresholds,
            self.delay,
            np.sqrt(equations.sigma2(params)),
            [params[block.start] if model.has_level else 0.0 for block in equations.blocks],
        )

    def _profiles(self) -> list[Profile]:
        fit, model = self._fit, self._fit.fitted
        problem = Regressions.of(self._equations, fit)
        return profiles(problem, switch_values(model)[fit.rows], self.thresholds, model.trim)

    def threshold_conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals for the thresholds, as ``lower`` and ``upper``.

        Each spans the estimate and the values that a likelihood ratio test does not
        reject, allowing each regime its own variance. It may run past the limits of
        `trim`. The fit changes only at observed values, so ``upper`` is the first one
        rejected.
        """
        alpha = _checks.level(alpha)
        if not self._fit.estimate.searched or not self._searched:
            raise SpecificationError(
                "The thresholds were given, so they have no interval. Leave thresholds "
                "out to estimate them."
            )
        rows = [profile.interval(alpha) for profile in self._profiles()]
        index = [f"threshold{k + 1}" for k in range(len(rows))]
        return pd.DataFrame(rows, index=index, columns=["lower", "upper"])

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Each regime's share of the sample, and the thresholds' intervals."""
        model, counts = self._fit.fitted, self._by_regime[0]
        columns = {
            "order": model.order,
            "observations": counts,
            "share": counts / counts.sum(),
            "sigma": np.sqrt(self._equations.sigma2(self._fit.params)),
        }
        index = [f"regime{i + 1}" for i in range(model.regimes)]
        tables = {"Regimes": pd.DataFrame(columns, index=index)}
        if self._searched and not self._fit.training:
            interval = self.threshold_conf_int().add_prefix("95% ")
            interval.insert(0, "estimate", self.thresholds)
            tables["Thresholds"] = interval
        return tables

    def _limit_notes(self) -> list[str]:
        notes = []
        for k, profile in enumerate(self._profiles(), start=1):
            if not profile.held:
                continue
            held = f"Threshold {k} is held by the trimming limit"
            if profile.limits[0] <= profile.free <= profile.limits[1]:
                notes.append(
                    f"{held}: it is the last candidate that trim={self._fit.fitted.trim:g} and "
                    f"{threshold.ROWS_EACH} rows per coefficient allow, and the true one may "
                    "lie beyond. Lower trim or the order."
                )
            else:
                notes.append(
                    f"{held}: {profile.free:.6g} fits better, but leaves a regime fewer rows "
                    f"than trim={self._fit.fitted.trim:g} allows. Lower trim to reach it."
                )
        return notes

    def summary_notes(self) -> list[str]:
        """Adds what limits the search, and whether stationarity is established."""
        fit, model, notes = self._fit, self._fit.fitted, super().summary_notes()
        if not fit.training and (thin := self._equations.thin(self._by_regime[0], fit.free)):
            notes.append(thin)
        if self._searched and not fit.training:
            notes += self._limit_notes()
        if self._searched:
            notes.append(
                "Standard errors take the thresholds as known. Whether there is a "
                "threshold at all is a question for stats.threshold_test."
            )
        has_process = model.threshold_variable is None and not model.momentum
        if has_process and not (found := self.process.stationarity()):
            notes.append(
                "The fitted process is not stationary."
                if found.verdict == "nonstationary"
                else "Stationarity is not established: the known conditions are only "
                "sufficient, and a regime's own roots do not decide it."
            )
        return notes

    def plot_regimes(
        self, *, fig: "Figure | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the series against the threshold variable and over time, by regime.

        Each piece is a regime's equation in the threshold variable, with its other lags
        and regressors held at their means in that regime. The coloured points are the
        data with the same held fixed.
        """
        fit, model, equations = self._fit, self._fit.fitted, self._equations
        columns = {"y": model.endog, "z": switch_values(model), "piece": fit.one_step[0]}
        table = pd.DataFrame({name: self.labelled(values) for name, values in columns.items()})
        table["regime"] = self.regime
        held: dict[str, None] = {}
        # With momentum, the change moves by its later value alone.
        moving = switch_name(model).partition("] - ")[0].removesuffix("]") + "]"
        for i, block in enumerate(equations.blocks):
            terms = equations.terms(i, model.scaled_name)
            slope = dict(zip(terms, fit.params[block], strict=True)).get(moving, 0.0)
            held |= dict.fromkeys(term for term in terms if term not in ("", moving))
            rows = table[table["regime"] == i + 1]
            piece = rows["piece"].mean() + slope * (rows["z"] - rows["z"].mean())
            table.loc[rows.index, "piece"] = piece
        table["adjusted"] = table["piece"] + self.resid
        names = (switch_name(model), f"{model.scaled_name}[t]")
        return draw.regimes(table, self.thresholds, names, list(held), fig, figsize)

    def plot_threshold_profile(
        self, alpha: float = 0.05, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the likelihood ratio of every candidate threshold, faintly beyond `trim`."""
        critical = intervals.critical_ratio(_checks.level(alpha))
        curves = [(profile.ratio, profile.limits) for profile in self._profiles()]
        name = switch_name(self._fit.fitted)
        return draw.profile(curves, self.thresholds, critical, alpha, name, ax, figsize)
