"""A series as trend, cycle, season and remainder."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import components as draw
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import stl
from tsmodels._numerics import trend as curves
from tsmodels._types import FigureSize, SeriesLike
from tsmodels.data import _boxcox, _design
from tsmodels.data._sample import Sample, read_sample
from tsmodels.data._series import read_degree, read_period, require_two_seasons
from tsmodels.transforms._filters import centred_weights, filtered

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: A decomposition has no state vector, so its season may be as long as a year of hours.
MAX_PERIOD = 10_000


@_checks.public
@dataclass(frozen=True, repr=False, eq=False)
class Decomposition:
    """Components that add, or multiply, to the series exactly.

    Attributes
    ----------
    observed, trend, cycle, resid : Series
        A moving average leaves NaN for half a season at either end.
    seasonal : Series or DataFrame
        With several periods, a column for each, such as ``seasonal_24``.
    model : str
    period : int or tuple of int
    """

    observed: pd.Series
    trend: pd.Series
    cycle: pd.Series
    seasonal: pd.Series | pd.DataFrame
    resid: pd.Series
    model: str
    period: int | tuple[int, ...]

    @property
    def adjusted(self) -> pd.Series:
        """The series without its seasons."""
        seasons = pd.DataFrame(self.seasonal)
        if self.model == "additive":
            return (self.observed - seasons.sum(axis=1)).rename(self.observed.name)
        return (self.observed / seasons.prod(axis=1)).rename(self.observed.name)

    def to_frame(self) -> pd.DataFrame:
        """The series and its components as columns."""
        seasons = self.seasonal
        if isinstance(seasons, pd.Series):
            seasons = seasons.to_frame("seasonal")
        before = {"observed": self.observed, "trend": self.trend, "cycle": self.cycle}
        return pd.DataFrame({**before, **seasons, "resid": self.resid})

    def __repr__(self) -> str:
        return f"{self.model.capitalize()} decomposition, period {self.period}\n{self.to_frame()}"

    def plot(self, *, fig: "Figure | None" = None, figsize: FigureSize | None = None) -> "Figure":
        """Plot a panel per component. A cycle appears only if there is one."""
        parts = self.to_frame().rename(columns={"resid": "remainder"})
        if self.cycle.nunique() <= 1:
            parts = parts.drop(columns="cycle")
        subject = "" if self.observed.name is None else f" of {self.observed.name}"
        title = f"{self.model.capitalize()} decomposition{subject}"
        return draw.components(parts, title, fig, figsize)


def _curve(shape: str, degree: int, values: np.ndarray) -> np.ndarray:
    """The least-squares trend of this shape at every row."""
    time = np.arange(1.0, len(values) + 1)
    _design.require_observations(len(values), degree + 3, f"A {shape} trend")
    if shape not in curves.NONLINEAR:
        return np.asarray(np.polynomial.Chebyshev.fit(time, values, degree)(time))
    if _design.is_constant(values):
        return values
    return curves.curve(
        shape, curves.fit_nonlinear(shape, time, values, np.zeros((len(time), 0)))[0], time
    )


def read_periods(period: Any, least: int) -> tuple[int, ...]:
    """One season's length or several, in the order given."""
    entries = list(period) if _checks.is_sequence(period) else [period]
    periods = tuple(_checks.integer(entry, "period", least, MAX_PERIOD) for entry in entries)
    if not periods or len(set(periods)) < len(periods):
        raise SpecificationError(
            f"period must be a season's length, or different ones as in (24, 168); got {period!r}."
        )
    return periods


def _read_window(window: Any, name: str) -> int:
    if not _checks.integer(window, name, 3) % 2:
        raise SpecificationError(f"{name} must be odd, such as {int(window) + 1}; got {window}.")
    return int(window)


def _read_seasonal(seasonal: Any, count: int) -> list[int]:
    """The window of each of `count` seasons."""
    entries = list(seasonal) if _checks.is_sequence(seasonal) else [seasonal] * count
    if len(entries) != count:
        raise SpecificationError(
            f"seasonal must be one window, or one for each period, of which there are {count}; "
            f"got {seasonal!r}."
        )
    for entry in entries:
        if isinstance(entry, str) and entry != "periodic":
            raise SpecificationError(
                f"seasonal must be an odd window, such as 7, or 'periodic'; got {entry!r}."
            )
    return [stl.PERIODIC if e == "periodic" else _read_window(e, "seasonal") for e in entries]


def in_phase(sample: Sample, periods: Sequence[int]) -> Sample:
    """The sample with a gap at each holiday that would shift one of the seasons."""
    for period in periods:
        sample = sample.with_season(period)
    return sample


def _classical(values: np.ndarray, period: int, product: bool) -> tuple[np.ndarray, np.ndarray]:
    """The moving average, and the season as one row."""
    without = np.divide if product else np.subtract
    whole = values
    if np.isnan(values).any():
        whole = (
            np.exp(stl.filled(np.log(values), period)) if product else stl.filled(values, period)
        )
    smooth = filtered(whole, centred_weights(period), centred=True)
    effects = stl.slot_means(without(whole, smooth), period)
    return smooth, np.resize(without(effects, effects.mean()), len(values))[None]


@_checks.public
def decompose(
    y: SeriesLike,
    period: int | Sequence[int] | None = None,
    *,
    model: str = "additive",
    trend: str | int = "moving_average",
    method: str = "classical",
    degree: int | None = None,
    seasonal: int | str | Sequence[int | str] = 7,
    robust: bool = False,
) -> Decomposition:
    """Split a series into trend, cycle, season and remainder.

    Parameters
    ----------
    y : array_like
        At least two full seasons, without gaps. A season keeps its phase across holidays.
    period : int or sequence of int, optional
        By default the index's own season. STL takes several, as in ``(24, 168)``.
    model : {"additive", "multiplicative"}
        Multiplicative STL is STL of the logarithm.
    trend : str or int
        ``"moving_average"`` keeps the method's own smooth as the trend, with a neutral
        cycle. So does an odd number, which sets the window of STL's smooth. With a shape
        of `TrendModel`, the trend is that curve fitted to the series, and the cycle is
        the smooth's departure from it.
    method : {"classical", "stl"}
        A centred moving average and per-season means, or loess.
    degree : int, optional
        Of a polynomial trend.
    seasonal : int, "periodic" or a sequence of those
        STL's window for each season across the years: odd, and larger for a steadier one.
        A periodic season never changes. A sequence has a window for each period.
    robust : bool
        Make STL downweight outliers.

    Returns
    -------
    Decomposition
    """
    sample = read_sample(y)
    periods = read_periods(
        read_period(sample, None, required=True) if period is None else period, 2
    )
    product = _checks.choice(model, "model", ("additive", "multiplicative")) != "additive"
    trend_window = None
    if isinstance(trend, int | np.integer):
        trend, trend_window = "moving_average", _read_window(trend, "The window in trend")
    degree = read_degree(_checks.choice(trend, "trend", ("moving_average", *curves.SHAPES)), degree)
    _checks.choice(method, "method", ("classical", "stl"))
    periods, windows = zip(
        *sorted(zip(periods, _read_seasonal(seasonal, len(periods)), strict=True)), strict=True
    )
    if method == "classical" and (robust or trend_window or windows != (7,)):
        raise SpecificationError(
            "Several periods, seasonal, robust and a window in trend are settings of "
            "method='stl'. Add that."
        )
    sample.complete("decompose")
    sample = in_phase(sample, periods)
    spread, without = sample.values[: sample.size], np.divide if product else np.subtract
    require_two_seasons(len(spread), periods[-1])
    if product:
        _boxcox.require_positive(sample, "A multiplicative model", "Use model='additive'.")

    if method == "stl":
        whole = stl.filled(np.log(spread) if product else spread, periods[-1])
        passes = {"inner": 2, "outer": 15} if robust else {}
        smooth, seasons = stl.decompose_several(
            whole, periods, windows, trend_window=trend_window, **passes
        )
        if product:
            smooth, seasons = np.exp(smooth), np.exp(seasons)
    else:
        smooth, seasons = _classical(spread, periods[0], product)
    given = ~np.isnan(spread)
    values, smooth, seasons = spread[given], smooth[given], seasons[:, given]

    curve, cycle = smooth, np.full(len(values), float(product))
    if trend != "moving_average":
        curve = _curve(trend, degree, values)
        if product and not (curve > 0).all():
            raise DataError(
                f"The {trend} trend is not positive throughout, as a multiplicative model "
                "needs. Use trend='exponential', or model='additive'."
            )
        cycle = without(smooth, curve)
    resid = without.reduce([values, smooth, *seasons])
    index = sample.index[: sample.size] if given.all() else sample.index[: sample.size][given]

    def labelled(part: np.ndarray, name: Any) -> pd.Series:
        return pd.Series(part, index.view(), name=name, copy=True)

    columns = {f"seasonal_{p}": labelled(s, None) for p, s in zip(periods, seasons, strict=True)}
    several = len(periods) > 1
    return Decomposition(
        labelled(values, sample.name),
        labelled(curve, "trend"),
        labelled(cycle, "cycle"),
        pd.DataFrame(columns) if several else labelled(seasons[0], "seasonal"),
        labelled(resid, "resid"),
        model,
        periods if several else periods[0],
    )
