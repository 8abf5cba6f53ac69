"""A predictive distribution for each of some dates, on the scale of the data."""

import functools
import math
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import forecasts as draw
from tsmodels._errors import warn
from tsmodels._numerics import shocks
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._sample import Sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ONE_DEVIATION = 0.8413447460685429  # the normal distribution function at 1


@functools.lru_cache(maxsize=8)
def _quadrature(df: float) -> tuple[np.ndarray, np.ndarray]:
    if df < math.inf:
        return shocks.quantiles(shocks.midpoints(2000), df), np.full(2000, 1 / 2000)
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    return nodes, weights / weights.sum()


class Moments(NamedTuple):
    """Normal or t distributions on the model's scale."""

    mean: np.ndarray
    variance: np.ndarray
    df: float

    def rows(self, rows: Any) -> "Moments":
        """Those at some of the dates."""
        return Moments(self.mean[rows], self.variance[rows], self.df)

    def quantile(self, q: float) -> np.ndarray:
        """On the model's scale."""
        return self.mean + np.sqrt(self.variance) * shocks.quantiles(q, self.df)

    def moments(self, boxcox: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        """Means and standard deviations on the data's scale."""
        if boxcox.power is None:
            return self.mean, np.sqrt(self.variance)
        if boxcox.power == 0:
            mean = np.exp(self.mean + 0.5 * self.variance)
            return mean, mean * np.sqrt(np.expm1(self.variance))
        deviation, centre = np.sqrt(self.variance), boxcox.inverse(self.mean)
        first, second = np.zeros((2, len(centre)))
        for node, weight in zip(*_quadrature(self.df), strict=True):
            gap = boxcox.inverse(self.mean + node * deviation) - centre
            first += weight * gap
            second += weight * gap**2
        return centre + first, np.sqrt(np.maximum(second - first**2, 0.0))


class Paths(NamedTuple):
    """Simulated values on the model's scale, a row per date."""

    values: np.ndarray
    df: float

    def rows(self, rows: Any) -> "Paths":
        """Those at some of the dates."""
        return Paths(self.values[rows], self.df)

    def quantile(self, q: float) -> np.ndarray:
        """On the model's scale."""
        return np.asarray(np.quantile(self.values, q, axis=1, method="hazen"))

    def moments(self, boxcox: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        """Means and standard deviations on the data's scale."""
        values = boxcox.inverse(self.values)
        return values.mean(axis=1), values.std(axis=1)


@_checks.public
class Prediction:
    """Forecasts with their uncertainty, from `Results.get_forecast` or `get_prediction`.

    Everything is on the scale of the data. After a transform `predicted_mean` is the
    mean, which lies above the back-transformed centre, `median`.
    """

    def __init__(
        self, index: pd.Index, parts: Sequence[Moments | Paths], boxcox: BoxCox, sample: Sample
    ) -> None:
        self._index, self._parts = index, parts
        self._boxcox, self._sample = boxcox, sample

    def __repr__(self) -> str:
        return repr(self.summary_frame())

    def _repr_html_(self) -> Any:
        return self.summary_frame()._repr_html_()

    def _quantile(self, q: float) -> np.ndarray:
        return self._boxcox.inverse(np.concatenate([p.quantile(q) for p in self._parts]))

    def _interval(self, alpha: float) -> tuple[np.ndarray, np.ndarray]:
        tail = _checks.level(alpha) / 2
        return self._quantile(tail), self._quantile(1 - tail)

    @cached_property
    def _moments(self) -> np.ndarray:
        power, df = self._boxcox.power, self._parts[0].df
        if power is None or (power >= 0 if df == math.inf else power * df > 1):
            return np.hstack([part.moments(self._boxcox) for part in self._parts])
        cause = "a negative Box-Cox power" if power < 0 else "t errors under this transform"
        warn(
            f"With {cause} the forecast has no mean, so predicted_mean is the median, and "
            "se_mean is half the width of the central 68% interval."
        )
        low, high = self._interval(2 * (1 - _ONE_DEVIATION))
        return np.array([self._quantile(0.5), 0.5 * (high - low)])

    def _table(self, alpha: float) -> np.ndarray:
        """The numbers of `summary_frame`."""
        return np.column_stack((*self._moments, *self._interval(alpha)))

    def _series(self, values: np.ndarray, name: Any) -> pd.Series:
        return pd.Series(values, index=self._index.view(), name=name, copy=True)

    @property
    def predicted_mean(self) -> pd.Series:
        """The mean; where none exists, the median, with a warning."""
        return self._series(self._moments[0], "predicted_mean")

    @property
    def se_mean(self) -> pd.Series:
        """The standard deviation of the forecast error."""
        return self._series(self._moments[1], "se_mean")

    @property
    def median(self) -> pd.Series:
        """The median."""
        return self._series(self._quantile(0.5), "median")

    def quantile(self, q: Any) -> Any:
        """The quantile `q` as a Series, or several as the columns of a DataFrame."""
        if _checks.is_sequence(q):
            return pd.DataFrame({level: self.quantile(level) for level in q})
        return self._series(self._quantile(_checks.number(q, "q", 0, 1)), q)

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """The central interval of coverage 1 - `alpha`, as ``lower`` and ``upper``."""
        values = np.column_stack(self._interval(alpha))
        return pd.DataFrame(values, self._index.view(), ["lower", "upper"])

    def summary_frame(self, alpha: float = 0.05) -> pd.DataFrame:
        """The columns ``mean``, ``mean_se``, ``mean_ci_lower`` and ``mean_ci_upper``."""
        return pd.DataFrame(self._table(alpha), self._index.view(), SUMMARY_COLUMNS.view())

    def plot(
        self,
        *,
        alpha: float | Sequence[float] = (0.2, 0.05),
        history: int | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Plot the forecast as a fan.

        Parameters
        ----------
        alpha : float or sequence of float
            A band for each; by default 80% and 95%.
        history : int, optional
            How many earlier observations to show.
        ax : Axes, optional
        """
        sample, mean = self._sample, self.predicted_mean
        observed = sample.series(sample.values, sample.name)
        if mean.index.dtype.kind != observed.index.dtype.kind:  # step numbers
            observed = observed.reset_index(drop=True)
        if history is None:
            history = max(5 * len(mean), 60)
        before = int((observed.index < mean.index[0]).sum())
        first = max(before - _checks.integer(history, "history"), 0)
        levels = alpha if isinstance(alpha, Sequence | np.ndarray) else [alpha]
        bands = {1 - _checks.level(level): self.conf_int(level) for level in levels}
        return draw.fan(observed.iloc[first:], mean, bands, ax)


SUMMARY_COLUMNS = pd.Index(["mean", "mean_se", "mean_ci_lower", "mean_ci_upper"])
