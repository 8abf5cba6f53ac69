"""A predictive distribution for each of some dates, on the scale of the data."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import forecasts as draw
from tsmodels._errors import DataError, warn
from tsmodels._types import FigureSize, SeriesLike
from tsmodels.base._distributions import Part, half_width
from tsmodels.data import _regressors, _values
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._pairs import require_comparable
from tsmodels.data._sample import Sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SUMMARY_COLUMNS = pd.Index(["mean", "mean_se", "mean_ci_lower", "mean_ci_upper"])
# Under logs, a mean this many times the median is a deviation of 1.5.
_LOPSIDED = 3.0


@dataclass(frozen=True, eq=False)
class Forecast:
    """The numbers behind a `Prediction`: `parts` follow each other along `index`."""

    index: pd.Index
    parts: Sequence[Part]
    transform: BoxCox
    sample: Sample
    #: In a dynamic prediction, the position in `index` from which data was ignored.
    dynamic: int | None = None

    def quantile(self, q: float) -> np.ndarray:
        """The quantile `q` of each date."""
        return self.transform.inverse(np.concatenate([part.quantile(q) for part in self.parts]))

    def interval(self, alpha: float) -> tuple[np.ndarray, np.ndarray]:
        """The ends of the central interval."""
        tail = _checks.level(alpha) / 2
        return self.quantile(tail), self.quantile(1 - tail)

    @cached_property
    def moments(self) -> np.ndarray:
        """A row of means and a row of standard deviations."""
        power = self.transform.power
        if power is None:
            return self._own_moments()
        tail = min(part.tail for part in self.parts)
        if power >= 0 if tail == math.inf else power * tail > 1:
            found = self._own_moments()
            self._check_balance(found[0])
            return found
        cause = "a negative Box-Cox power" if power < 0 else "t errors under this transform"
        warn(
            f"With {cause} the forecast has no mean, so predicted_mean is the median, and "
            "se_mean is half the width of the central 68% interval."
        )
        widths = np.concatenate([half_width(part, self.transform) for part in self.parts])
        return np.array([self.quantile(0.5), widths])

    def _own_moments(self) -> np.ndarray:
        return np.concatenate([part.moments(self.transform) for part in self.parts], axis=1)

    def _check_balance(self, mean: np.ndarray) -> None:
        shift, power = self.transform.shift, self.transform.power
        median = self.quantile(0.5)
        lopsided = mean + shift > _LOPSIDED * (median + shift)
        if power:  # a power puts the median at zero in data that has many, which is harmless
            lopsided &= mean > np.nanmax(self.sample.values)
        if lopsided.any():
            row = int(np.argmax(lopsided))
            warn(
                f"Undoing the transform gives a mean of {mean[row]:.4g}, far above the median "
                f"of {median[row]:.4g}, so the mean rests on the assumed far tail. Use the "
                "median of get_forecast(), or a milder transform such as 0.5."
            )

    def table(self, alpha: float) -> np.ndarray:
        """The numbers of `Prediction.summary_frame`."""
        return np.concatenate((self.moments, self.interval(alpha))).T

    def observed(self, actual: Any) -> pd.Series:
        """`actual` under the forecast's labels: by date if it has them, and else in order."""
        raw, index, _ = _values.as_column(actual, "actual")
        values = _values.to_floats(raw, index, "actual")
        frame = pd.DataFrame({"actual": values}, index)
        require_comparable(self.index, frame.index, ("the forecast", "actual"))
        if _regressors.is_unlabelled(frame.index) and (
            not self.index.isin(frame.index).any() or self.sample.is_absent_from(frame["actual"])
        ):
            frame = frame.iloc[: len(self.index)]
        found = _regressors.on_labels(frame, self.index, self.sample.timeline, "actual")["actual"]
        if not len(found):
            raise DataError("actual has no value at any date of the forecast. Check its labels.")
        return found


@_checks.public
class Prediction:
    """Forecasts with their uncertainty, from `Results.get_forecast` or `get_prediction`.

    Everything is on the scale of the data. After a transform `predicted_mean` is the
    mean, which lies above the back-transformed centre, `median`.
    """

    def __init__(self, forecast: Forecast) -> None:
        self._forecast = forecast

    def __repr__(self) -> str:
        return repr(self.summary_frame())

    def _repr_html_(self) -> Any:
        return self.summary_frame()._repr_html_()

    def _series(self, values: np.ndarray, name: Any) -> pd.Series:
        return pd.Series(values, index=self._forecast.index.view(), name=name, copy=True)

    @property
    def predicted_mean(self) -> pd.Series:
        """The mean; where none exists, the median, with a warning."""
        return self._series(self._forecast.moments[0], "predicted_mean")

    @property
    def se_mean(self) -> pd.Series:
        """The standard deviation of the forecast error."""
        return self._series(self._forecast.moments[1], "se_mean")

    @property
    def var_pred_mean(self) -> pd.Series:
        """The square of `se_mean`."""
        return self._series(self._forecast.moments[1] ** 2, "var_pred_mean")

    @property
    def median(self) -> pd.Series:
        """The median."""
        return self._series(self._forecast.quantile(0.5), "median")

    def quantile(self, q: float | Sequence[float]) -> Any:
        """The quantile `q` as a Series, or several as the columns of a DataFrame."""
        return self._at_levels(self._forecast.quantile, q)

    def expected_shortfall(self, q: float | Sequence[float]) -> Any:
        """The mean below ``quantile(q)``, shaped as that is. A loss is negative."""
        parts, transform = self._forecast.parts, self._forecast.transform
        return self._at_levels(
            lambda level: np.concatenate([part.shortfall(level, transform) for part in parts]), q
        )

    def _at_levels(self, function: Any, q: Any) -> Any:
        if _checks.is_sequence(q):
            return pd.DataFrame({level: self._at_levels(function, level) for level in q})
        return self._series(function(_checks.number(q, "q", 0, 1)), q)

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """The central interval of coverage 1 - `alpha`, as ``lower`` and ``upper``."""
        values = np.column_stack(self._forecast.interval(alpha))
        return pd.DataFrame(values, self._forecast.index.view(), ["lower", "upper"])

    def summary_frame(self, alpha: float = 0.05) -> pd.DataFrame:
        """The columns ``mean``, ``mean_se``, ``mean_ci_lower`` and ``mean_ci_upper``."""
        forecast = self._forecast
        return pd.DataFrame(forecast.table(alpha), forecast.index.view(), SUMMARY_COLUMNS.view())

    def plot(
        self,
        *,
        alpha: float | Sequence[float] = (0.2, 0.05),
        history: int | None = None,
        actual: SeriesLike | None = None,
        ax: "Axes | None" = None,
        figsize: FigureSize | None = None,
    ) -> "Figure":
        """Plot the forecast as a fan.

        Parameters
        ----------
        alpha : float or sequence of float
            A band for each; by default 80% and 95%.
        history : int, optional
            How many earlier observations to show.
        actual : array_like, optional
            Held-out values to draw over the forecast.
        ax : Axes, optional
        figsize : pair of float, optional
        """
        forecast, mean = self._forecast, self.predicted_mean
        observed = forecast.sample.series(forecast.sample.values, forecast.sample.name)
        if mean.index.dtype.kind != observed.index.dtype.kind:  # step numbers
            observed = observed.reset_index(drop=True)
        if history is None:
            history = max(5 * len(mean), 60)
        before = int((observed.index < mean.index[0]).sum())
        first = max(before - _checks.integer(history, "history"), 0)
        levels = alpha if isinstance(alpha, Sequence | np.ndarray) else [alpha]
        bands = {1 - _checks.level(level): self.conf_int(level) for level in levels}
        held_out = None if actual is None else forecast.observed(actual)
        return draw.fan(observed.iloc[first:], mean, bands, held_out, forecast.dynamic, ax, figsize)


def forecast_of(prediction: Prediction) -> Forecast:
    """The record behind a Prediction."""
    return prediction._forecast
