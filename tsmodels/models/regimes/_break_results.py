"""What a fitted model of structural breaks adds to Results."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import thresholds as draw
from tsmodels._errors import DataError
from tsmodels._numerics.regimes import intervals, threshold
from tsmodels._types import FigureSize
from tsmodels.base._results import Results
from tsmodels.data._labels import show
from tsmodels.models.regimes._equations import Equations, consecutive

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def break_equations(model: Any, breaks: int) -> Equations:
    """The layout of a `BreakModel` with this many `breaks`."""
    return Equations(model, consecutive([model.order] * (breaks + 1)))


def regimes_in_time(model: Any) -> np.ndarray:
    """The regime of each row of a fitted `BreakModel`, counted from 0."""
    return np.searchsorted(model.break_times, model.time, "right")


@_checks.public
class BreakResults(Results):
    """The `Results` of a model with structural breaks."""

    _needs = ("break_times",)
    _family = "BreakModel"

    @cached_property
    def _equations(self) -> Equations:
        return break_equations(self._fit.fitted, len(self._fit.fitted.break_times))

    @property
    def _positions(self) -> np.ndarray:
        """The rows at which the breaks within the sample lie."""
        model = self._fit.fitted
        return np.flatnonzero(np.isin(model.time, model.break_times))

    @property
    def break_dates(self) -> pd.Index:
        """The first date of each new regime; after `apply`, of those within the data."""
        return self._fit.fitted.index[self._positions]

    @property
    def regime(self) -> pd.Series:
        """The regime of each row of `resid`, from 1 for the earliest."""
        return self.labelled(regimes_in_time(self._fit.fitted) + 1, "regime")

    @property
    def ssr(self) -> float:
        """The total sum of squared residuals."""
        return self.sse

    @cached_property
    def _members(self) -> list[np.ndarray]:
        """The rows that each regime uses."""
        regime, rows = regimes_in_time(self._fit.fitted), self._fit.rows
        return [np.flatnonzero(rows & (regime == i)) for i in range(len(self._equations.blocks))]

    @property
    def _has_intervals(self) -> bool:
        return min(map(len, self._members)) > 2 or len(self._members) == 1

    def _interval_rows(self, alpha: float) -> np.ndarray:
        """The first and last row of each break's interval."""
        if not self._has_intervals:
            raise DataError(
                "An interval for a break needs rows of the regimes on both sides, and they have "
                f"{', '.join(str(len(rows)) for rows in self._members)}. Ask the original fit."
            )
        fit, equations, found = self._fit, self._equations, []
        design, variances = equations.design(fit.fitted), equations.sigma2(fit.params)
        trending = "trend" in equations.trend
        for k in range(len(self._members) - 1):
            before, after = self._members[k : k + 2]
            change = fit.params[equations.blocks[k + 1]] - fit.params[equations.blocks[k]]
            early, late = (
                intervals.date_error(
                    intervals.Side(design[rows] @ change, fit.fitted.time[rows], variances[own]),
                    variances[other],
                    alpha / 2,
                    trending,
                )
                for rows, own, other in ((before[::-1], k, k + 1), (after, k + 1, k))
            )
            # If the estimate may be early, the truth may be late. A gap before it is open too.
            both = np.append(before, after)
            lower = both[max(len(before) - late - 1, 0)] + 1
            found.append((lower, after[min(early, len(after) - 1)]))
        return np.array(found, dtype=int).reshape(-1, 2)

    def break_conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals for the break dates, as ``lower`` and ``upper``, both included.

        They follow Bai (1997), with each regime's own variance and regressors, and take
        the errors as uncorrelated. An interval stops at the neighbouring breaks.
        """
        rows, dates = self._interval_rows(_checks.level(alpha)), self._fit.fitted.index
        index = [f"break{k + 1}" for k in range(len(rows))]
        return pd.DataFrame({"lower": dates[rows[:, 0]], "upper": dates[rows[:, 1]]}, index=index)

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Each regime's share of the sample, and the breaks' intervals."""
        counts = np.array([len(rows) for rows in self._members])
        columns = {
            "observations": counts,
            "share": counts / counts.sum(),
            "sigma": np.sqrt(self._equations.sigma2(self._fit.params)),
        }
        index = [f"regime{i + 1}" for i in range(len(counts))]
        tables = {"Regimes": pd.DataFrame(columns, index=index)}
        if len(counts) > 1 and self._has_intervals and not self._fit.training:
            interval = self.break_conf_int().add_prefix("95% ")
            interval.insert(0, "date", self.break_dates)
            tables["Breaks"] = interval.map(show)
        return tables

    def _limit_notes(self) -> list[str]:
        fit, counts = self._fit, np.array([len(rows) for rows in self._members])
        share = threshold.smallest_regime(fit.fitted.trim, fit.nobs)
        roomy = threshold.ROWS_EACH * self._equations.free_counts(fit.free)
        notes = [
            f"Regime {i + 1} is as short as the trimming limit allows, {counts[i]} rows, so its "
            "dates may be held there and their intervals too narrow. Lower trim or the order."
            for i in np.flatnonzero(counts == np.maximum(share, roomy))
            if len(counts) > 1
        ]
        thin = self._equations.thin(counts, fit.free)
        return [*notes, thin] if thin else notes

    def summary_notes(self) -> list[str]:
        """Adds what limits the search."""
        notes = super().summary_notes()
        if not self._fit.training:
            notes += self._limit_notes()
        if len(self._members) > 1:
            notes.append(
                "Standard errors take the dates as known. Whether there is a break at all is "
                "a question for stats.break_test."
            )
        return notes

    def plot_regimes(
        self, alpha: float = 0.05, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the series, each regime's fitted values, and the breaks with their intervals."""
        fit, alpha, rows = self._fit, _checks.level(alpha), self._positions[:, None]
        if self._has_intervals:
            rows = np.hstack((rows, self._interval_rows(alpha)))
        y = fit.sample.series(fit.sample.values[: fit.sample.size], fit.fitted.endog_name)
        fitted = fit.sample.series(fit.transform.inverse(fit.one_step[0]))
        regime = regimes_in_time(fit.fitted)
        parts = [fitted[regime == i] for i in range(len(self._members))]
        dates = ", ".join(map(show, self.break_dates))
        title = {0: "No break", 1: f"A break at {dates}"}.get(len(rows), f"{len(rows)} breaks")
        return draw.breaks(y, parts, rows, alpha, title, ax, figsize)
