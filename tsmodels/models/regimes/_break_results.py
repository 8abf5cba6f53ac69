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
from tsmodels.models.regimes._equations import Equations, Regressions, consecutive
from tsmodels.models.regimes._profile import Profile, profiles

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def break_equations(model: Any, breaks: int) -> Equations:
    """The layout of a `BreakModel` with this many `breaks`."""
    return Equations(model, consecutive([model.order] * (breaks + 1)))


def regimes_in_time(model: Any, steps: int = 0) -> np.ndarray:
    """The regime of each row of a fitted `BreakModel` and of `steps` more, counted from 0."""
    time = model.time[0] + np.arange(len(model.time) + steps)
    return np.searchsorted(model.break_times, time, "right")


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
        dates = self._fit.fitted.index[self._positions]
        return pd.Index(dates.array, name=dates.name)  # two row numbers would show as a range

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
        """Whether every regime still has its share of the rows, as after a fit."""
        least = threshold.smallest_regime(self._fit.fitted.trim, self._fit.nobs)
        return not self._fit.training or min(map(len, self._members)) >= least

    def _profiles(self) -> list[Profile]:
        fit, time = self._fit, self._fit.fitted.time
        lasts = time[[rows[-1] for rows in self._members[:-1]]]
        problem = Regressions.of(self._equations, fit)
        return profiles(problem, time[fit.rows], lasts, fit.fitted.trim)

    def _bai(self, k: int, design: np.ndarray, alpha: float) -> tuple[int, int]:
        """The first and last row of Bai's interval for break `k`."""
        params, blocks = self._fit.params, self._equations.blocks
        before, after = self._members[k : k + 2]
        first, second = self._equations.sigma2(params)[k : k + 2]
        shift = design @ (params[blocks[k + 1]] - params[blocks[k]])
        early = intervals.date_error(shift[before], first, second, alpha / 2)
        late = intervals.date_error(shift[after], second, first, alpha / 2)
        # If the estimate may be late, the truth may be early; also within a gap before it.
        return before[max(len(before) - late - 1, 0)] + 1, after[min(early, len(after) - 1)]

    def _interval_rows(self, alpha: float) -> np.ndarray:
        """The first and last row of each break's interval."""
        if not self._has_intervals:
            counts = ", ".join(str(len(rows)) for rows in self._members)
            raise DataError(
                f"On this data the regimes have {counts} rows, which is too few for intervals. "
                "Ask the original fit, or fit again."
            )
        model, found = self._fit.fitted, []
        design = self._equations.design(model)
        for k, profile in enumerate(self._profiles()):
            last_before, upper = np.array(profile.interval(alpha)) - model.time[0]
            ends = [last_before + 1, upper]
            # Bai's limit needs a shift of constant size, and an estimate free to find it.
            if "trend" not in self._equations.trend:
                ends = [*self._bai(k, design, alpha), *(ends if profile.held else ())]
            found.append((min(ends), max(ends)))
        return np.array(found, dtype=int).reshape(-1, 2)

    def break_conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals for the break dates, as ``lower`` and ``upper``, both included.

        They follow Bai (1997), with each regime's own variance and regressors, and take
        the errors as uncorrelated. With a time trend, or a date that `trim` holds back,
        they invert the likelihood ratio, as for a threshold.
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
        if len(counts) > 1 and not self._fit.training:
            interval = self.break_conf_int().add_prefix("95% ")
            interval.insert(0, "date", self.break_dates)
            tables["Breaks"] = interval.map(show)
        return tables

    def _limit_notes(self) -> list[str]:
        fit, counts = self._fit, np.array([len(rows) for rows in self._members])
        notes = [
            f"Break {k} is held by the trimming limit, and the true date may lie beyond it. "
            f"Lower trim, now {fit.fitted.trim:g}, or the order."
            for k, profile in enumerate(self._profiles(), start=1)
            if profile.held
        ]
        thin = self._equations.thin(counts, fit.free)
        return [*notes, thin] if thin else notes

    def summary_notes(self) -> list[str]:
        """Adds what limits the search, and whether forecasts may explode."""
        notes = super().summary_notes()
        if not self._fit.training:
            notes += self._limit_notes()
        last = regimes_in_time(self._fit.fitted)[-1]
        if not self._equations.is_stationary(self._fit.params, last):
            notes.append(
                "The last regime is not stationary, so forecasts from it may explode. If an "
                "outlier is the cause, mark it with terms.Pulse."
            )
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
