"""What a fitted threshold model adds to Results."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import thresholds as draw
from tsmodels._errors import SpecificationError
from tsmodels._numerics.regimes import threshold
from tsmodels.base._results import Results
from tsmodels.process._tar import TarProcess

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from tsmodels.models.regimes._tar import TARModel


def _critical_ratio(alpha: float) -> float:
    """The quantile of the threshold's likelihood ratio (Hansen 2000)."""
    return -2 * math.log(1 - math.sqrt(1 - _checks.level(alpha)))


@_checks.public
class TARResults(Results):
    """The `Results` of a threshold model."""

    _needs = ("_switch",)
    _family = "TARModel"

    @property
    def _fitted(self) -> "TARModel":
        return self._fit.fitted

    @property
    def thresholds(self) -> np.ndarray:
        """The thresholds, on the model's scale."""
        return np.array(self._fitted.thresholds)

    @property
    def delay(self) -> int:
        """The lag of the threshold variable."""
        return int(self._fitted.delay)

    @property
    def _z(self) -> np.ndarray:
        return self._fitted._switch(self._fitted.exog, self.delay)

    @property
    def regime(self) -> pd.Series:
        """The regime of each row of `resid`, from 1 for the lowest."""
        return self._fit.on_rows(threshold.regimes_of(self._z, self.thresholds) + 1, "regime")

    @cached_property
    def _by_regime(self) -> tuple[np.ndarray, np.ndarray]:
        """Each regime's number of rows and SSR."""
        model, rows = self._fitted, self._fit.rows
        regime = threshold.regimes_of(self._z[rows], self.thresholds)
        squares = (model.endog - self._fit.one_step[0])[rows] ** 2
        counts = np.bincount(regime, minlength=model.regimes)
        return counts, np.bincount(regime, squares, minlength=model.regimes)

    @property
    def ssr(self) -> float:
        """The total sum of squared residuals."""
        return float(self._by_regime[1].sum())

    @property
    def pooled_aic(self) -> float:
        """The sum over regimes of T ln(SSR/T) + 2(order + 1), and 2 for each regressor."""
        model, (counts, ssr) = self._fitted, self._by_regime
        extra = 1 + len(model._columns) + ("t" in model.trend)
        fit = counts[counts > 0] @ np.log(ssr / counts)[counts > 0]
        return float(fit + 2 * (sum(model.order) + extra * model.regimes))

    @property
    def process(self) -> TarProcess:
        """The fitted process, without any time trend or regressors."""
        model, params = self._fitted, self._fit.params
        if model.threshold_variable is not None:
            raise SpecificationError(
                f"The regimes follow {model.threshold_variable!r}, and a TarProcess follows "
                "its own past. Use simulate(steps, exog=...) instead."
            )
        sigma = np.sqrt([params[block][-1] for block in model._blocks])
        intercept = [params[block][0] * model.has_level for block in model._blocks]
        return TarProcess(model._ar(params), self.thresholds, self.delay, sigma, intercept)

    def _profiles(self) -> list[pd.Series]:
        """Each threshold's likelihood ratio, the others staying put.

        A value holds from its label up to the next, so the last is repeated at its end.
        """
        model, rows = self._fitted, self._fit.rows
        fixed = np.where(self._fit.free, np.nan, self._fit.params)
        tables = model._tables(model._matrix(rows), model.endog[rows], fixed)
        sweep = threshold.Sweep(self._z[rows], tables, model.trim)
        edges, profiles = np.append(0, np.cumsum(self._by_regime[0])), []
        for k in range(model.regimes - 1):
            totals = sweep.between(k, edges[k], edges[k + 2])
            cuts = np.flatnonzero(np.isfinite(totals))
            if not len(cuts):
                raise SpecificationError(
                    f"No candidate for threshold {k + 1} satisfies trim={model.trim}. Lower it."
                )
            least = self.ssr - self._by_regime[1][k : k + 2].sum() + totals.min()
            ratio = self.nobs * (totals[cuts] - totals.min()) / max(least, 1e-300)
            values = sweep.z[edges[k] + np.append(cuts - 1, cuts[-1])]
            profiles.append(pd.Series(np.append(ratio, ratio[-1]), index=values))
        return profiles

    def threshold_conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals for the thresholds, as ``lower`` and ``upper``.

        Each spans the values that Hansen's likelihood ratio test does not reject. The
        fit changes only at observed values, so ``upper`` is the first one rejected.
        """
        critical, rows = _critical_ratio(alpha), []
        if not self._fit.estimate.searched or not self._fitted._searches:
            raise SpecificationError(
                "The thresholds were given, so they have no interval. Leave thresholds "
                "out to estimate them."
            )
        for profile in self._profiles():
            inside = np.flatnonzero(profile.to_numpy()[:-1] <= critical)
            rows.append(profile.index[[inside[0], inside[-1] + 1]].tolist())
        index = [f"threshold{k + 1}" for k in range(len(rows))]
        return pd.DataFrame(rows, index=index, columns=["lower", "upper"])

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Each regime's share of the sample, and the thresholds' intervals."""
        model, counts = self._fitted, self._by_regime[0]
        columns = {
            "order": model.order,
            "observations": counts,
            "share": counts / counts.sum(),
            "sigma": np.sqrt([self._fit.params[block][-1] for block in model._blocks]),
        }
        index = [f"regime{i + 1}" for i in range(model.regimes)]
        tables = {"Regimes": pd.DataFrame(columns, index=index)}
        if model._searches and not self._fit.training:
            interval = self.threshold_conf_int().add_prefix("95% ")
            interval.insert(0, "estimate", self.thresholds)
            tables["Thresholds"] = interval
        return tables

    def summary_notes(self) -> list[str]:
        """Adds what was searched, and whether stationarity is established."""
        model, notes = self._fitted, super().summary_notes()
        if len(model._delays) > 1:
            notes.append(f"The delay {self.delay} fits best among {model._delays}.")
        if model._searches:
            notes.append(
                "Standard errors take the thresholds as known. Whether there is a "
                "threshold at all is a question for stats.threshold_test."
            )
        if model.threshold_variable is None and not (found := self.process.stationarity()):
            notes.append(
                "The fitted process is not stationary."
                if found.verdict == "nonstationary"
                else "Stationarity is not established: the known conditions are only "
                "sufficient, and a regime's own roots do not decide it."
            )
        return notes

    def plot_regimes(self, *, fig: "Figure | None" = None) -> "Figure":
        """Plot the series against the threshold variable and over time, by regime.

        Each piece is the least-squares line through that regime's fitted values, which
        is the equation itself when the threshold variable is its only regressor.
        """
        model = self._fitted
        columns = {"y": model.endog, "z": self._z, "piece": self._fit.one_step[0]}
        table = pd.DataFrame({k: self._fit.on_rows(v, k) for k, v in columns.items()})
        table["regime"] = self.regime
        for _, rows in table.groupby("regime"):
            z, mean = rows["z"] - rows["z"].mean(), rows["piece"].mean()
            slope = z @ (rows["piece"] - mean) / (z @ z) if z.any() else 0.0
            table.loc[rows.index, "piece"] = mean + slope * z
        names = (model._switch_name, f"{model.scaled_name}[t]")
        return draw.regimes(table, self.thresholds, names, fig)

    def plot_threshold_profile(self, alpha: float = 0.05, *, ax: "Axes | None" = None) -> "Figure":
        """Plot the likelihood ratio of every candidate threshold."""
        critical, name = _critical_ratio(alpha), self._fitted._switch_name
        return draw.profile(self._profiles(), self.thresholds, critical, alpha, name, ax)
