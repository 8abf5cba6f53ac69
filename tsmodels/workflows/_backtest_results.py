"""The forecasts of a backtest beside what happened."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._drawing import forecasts as draw
from tsmodels._numerics.shocks import NORMAL
from tsmodels._types import FigureSize
from tsmodels.base._distributions import Moments, Part, Paths
from tsmodels.base._prediction import Forecast
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._sample import Sample
from tsmodels.workflows._accuracy import naive_error

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PATHS_DRAWN = 60
# Every usual level, so that simulated paths need not be kept for each origin.
_LEVELS = np.unique(
    np.concatenate(
        (np.arange(1, 200) / 200, [1e-4, 5e-4, 0.001, 0.0025, 0.9975, 0.999, 0.9995, 0.9999])
    )
)


@dataclass(frozen=True, eq=False)
class _Tabulated:
    """Quantiles at `_LEVELS`, a row each, interpolated as a normal's would be."""

    values: np.ndarray

    def __call__(self, q: float) -> np.ndarray:
        position = np.interp(special.ndtri(q), special.ndtri(_LEVELS), np.arange(len(_LEVELS)))
        row = min(int(position), len(_LEVELS) - 2)
        return self.values[row] + (position - row) * (self.values[row + 1] - self.values[row])


class Block(NamedTuple):
    """The forecasts of successive origins and horizons, from horizon 1 of `origin` on."""

    origin: int
    table: np.ndarray
    quantile: Callable[[float], np.ndarray]


class Blocks:
    """What a backtest keeps of its forecasts, which have up to `steps` rows for each origin.

    A table costs a tenth of a short fit, so normal forecasts that follow on share one.
    """

    def __init__(self, sample: Sample, steps: int, alpha: float) -> None:
        self._sample, self._steps, self._alpha = sample, steps, alpha
        self._done: list[Block] = []
        self._run: list[Moments] = []
        self._origin = self._end = 0

    def add(self, origin: int, part: Part, transform: BoxCox) -> None:
        """Take the forecasts from `origin` on."""
        # A transform may warn, and the earliest origin's warning is the one to show.
        if not (isinstance(part, Moments) and part.shocks == NORMAL and transform.power is None):
            self._tabulate(origin, part, transform)
            return
        row = origin * self._steps
        if not self._run or row != self._end:
            self._end_run()
            self._origin = origin
        self._run.append(part)
        self._end = row + len(part.mean)

    def finished(self) -> list[Block]:
        """All the blocks, in no order."""
        self._end_run()
        return self._done

    def _end_run(self) -> None:
        if self._run:
            means = np.concatenate([part.mean for part in self._run])
            variances = np.concatenate([part.variance for part in self._run])
            self._tabulate(self._origin, Moments(means, variances), BoxCox(None))
            self._run = []

    def _tabulate(self, origin: int, part: Part, transform: BoxCox) -> None:
        forecast = Forecast(self._sample.index, [part], transform, self._sample)
        quantile: Callable[[float], np.ndarray] = forecast.quantile
        if isinstance(part, Paths):
            quantile = _Tabulated(transform.inverse(part.quantile(_LEVELS)))
        self._done.append(Block(origin, forecast.table(self._alpha), quantile))


@_checks.public
class Backtest:
    """The outcome of `backtest`, on the scale of the data.

    Each table has a row per origin, labelled by the last date that its forecasts could
    see, and a column per horizon from 1.
    """

    def __init__(
        self,
        name: str,
        sample: Sample,
        first: int,
        steps: int,
        alpha: float,
        blocks: Sequence[Block],
    ) -> None:
        self._name, self._sample, self._first = name, sample, first
        self._alpha, self._blocks = alpha, blocks
        self._targets = np.arange(first, sample.size)[:, None] + np.arange(steps)
        self._actual = np.append(sample.values, np.full(steps, np.nan))[self._targets]
        self._table = self._gather([block.table for block in blocks], 4)

    def _gather(self, tables: Sequence[np.ndarray], width: int) -> np.ndarray:
        """A table for each block, as an array of origins by horizons by `width`."""
        count, steps = self._targets.shape
        result = np.full((count * steps, width), np.nan)
        for block, table in zip(self._blocks, tables, strict=True):
            start = (block.origin - self._first) * steps
            result[start : start + len(table)] = table
        result[np.append(self._sample.empty, np.zeros(steps, bool))[self._targets].ravel()] = np.nan
        return result.reshape(count, steps, width)

    def __repr__(self) -> str:
        return f"Backtest of {self._name} from {len(self._table)} origins\n{self.scores()}"

    def _frame(self, values: np.ndarray) -> pd.DataFrame:
        origins = self._sample.index[self._first - 1 :][: len(values)].rename("origin")
        horizons = pd.RangeIndex(1, values.shape[1] + 1, name="horizon")
        return pd.DataFrame(values, origins, horizons, copy=True)

    @property
    def forecasts(self) -> pd.DataFrame:
        """The mean forecasts; NaN where a regressor is unknown."""
        return self._frame(self._table[..., 0])

    @property
    def variances(self) -> pd.DataFrame:
        """The variances of the forecast errors, as each origin's fit gave them."""
        return self._frame(self._table[..., 1] ** 2)

    def quantiles(self, q: float) -> pd.DataFrame:
        """The quantile `q` of each forecast: for returns and a small `q`, the value at risk."""
        q = _checks.number(q, "q", 0, 1)
        tables = [block.quantile(q)[:, None] for block in self._blocks]
        return self._frame(self._gather(tables, 1)[..., 0])

    @property
    def lower(self) -> pd.DataFrame:
        """The lower ends of the intervals."""
        return self._frame(self._table[..., 2])

    @property
    def upper(self) -> pd.DataFrame:
        """The upper ends of the intervals."""
        return self._frame(self._table[..., 3])

    @property
    def actual(self) -> pd.DataFrame:
        """The values that were forecast; NaN where missing or beyond the sample."""
        return self._frame(self._actual)

    @property
    def errors(self) -> pd.DataFrame:
        """`actual` less `forecasts`."""
        return self._frame(self._actual - self._table[..., 0])

    def scores(self, *, period: int | None = None) -> pd.DataFrame:
        """``mae``, ``rmse``, ``mase``, interval ``coverage`` and ``count``, by horizon.

        MASE divides the MAE by that of the seasonal naive forecast before the first
        origin. `period` is its lag: by default the index's season, and 1 on trading days.
        """
        errors, actual = self.errors, self.actual
        inside, mae = (self.lower <= actual) & (actual <= self.upper), errors.abs().mean()
        columns = {
            "mae": mae,
            "rmse": (errors**2).mean() ** 0.5,
            "mase": mae / naive_error(self._sample.rows(0, self._first), period),
            "coverage": inside.sum() / errors.count(),
            "count": errors.count(),
        }
        return pd.DataFrame(columns)

    def plot(self, *, fig: "Figure | None" = None, figsize: FigureSize | None = None) -> "Figure":
        """Plot the forecasts over the data.

        One-step forecasts get their interval and the values outside it, and longer ones
        their errors by horizon.
        """
        sample, (count, steps), first = self._sample, self._targets.shape, self._first
        shown = max(first - count // 2 - steps, 0)
        actual = sample.series(sample.values[shown:], sample.name, shown)
        if steps == 1:
            values = np.column_stack((self._table[:, 0], self._actual))
            columns = ["mean", "se", "lower", "upper", "actual"]
            table = pd.DataFrame(values, sample.index[first : sample.size], columns)
            return draw.backtest_band(actual, table, 1 - self._alpha, fig, figsize)
        paths = [
            sample.series(self._table[k, : len(sample.values) - first - k, 0], None, first + k)
            for k in range(0, count, -(-count // _MOST_PATHS_DRAWN))
        ]
        return draw.backtest_paths(actual, paths, self.scores(), fig, figsize)
