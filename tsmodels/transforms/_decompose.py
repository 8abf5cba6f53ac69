"""A series as trend, cycle, season and remainder."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import components as draw
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import stl
from tsmodels._numerics import trend as curves
from tsmodels.data import _boxcox, _design
from tsmodels.data._sample import read_sample
from tsmodels.data._series import read_degree, read_period, require_two_seasons
from tsmodels.transforms._filters import centred_weights, filtered

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@_checks.public
@dataclass(frozen=True, repr=False, eq=False)
class Decomposition:
    """Components that add, or multiply, to the series exactly.

    Attributes
    ----------
    observed, trend, cycle, seasonal, resid : Series
        A moving average leaves NaN for half a season at either end.
    model : str
    period : int
    """

    observed: pd.Series
    trend: pd.Series
    cycle: pd.Series
    seasonal: pd.Series
    resid: pd.Series
    model: str
    period: int

    def to_frame(self) -> pd.DataFrame:
        """The series and its components as columns."""
        names = ("observed", "trend", "cycle", "seasonal", "resid")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def __repr__(self) -> str:
        return f"{self.model.capitalize()} decomposition, period {self.period}\n{self.to_frame()}"

    def plot(self, *, fig: "Figure | None" = None) -> "Figure":
        """Plot a panel per component. A cycle appears only if there is one."""
        parts = self.to_frame().rename(columns={"resid": "remainder"})
        if self.cycle.nunique() <= 1:
            parts = parts.drop(columns="cycle")
        subject = "" if self.observed.name is None else f" of {self.observed.name}"
        return draw.components(parts, f"{self.model.capitalize()} decomposition{subject}", fig)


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


@_checks.public
def decompose(
    y: Any,
    period: int | None = None,
    *,
    model: str = "additive",
    trend: str = "moving_average",
    method: str = "classical",
    degree: int | None = None,
    seasonal: int = 7,
    robust: bool = False,
) -> Decomposition:
    """Split a series into trend, cycle, season and remainder.

    Parameters
    ----------
    y : array_like
        At least two full seasons, without gaps.
    period : int, optional
        By default the index's own season.
    model : {"additive", "multiplicative"}
        Multiplicative STL is STL of the logarithm.
    trend : str
        ``"moving_average"`` keeps the method's own smooth as the trend, with a neutral
        cycle. With a shape of `TrendModel`, the trend is that curve fitted to the
        series, and the cycle is the smooth's departure from it.
    method : {"classical", "stl"}
        A centred moving average and per-season means, or loess.
    degree : int, optional
        Of a polynomial trend.
    seasonal : int
        STL's window for each season across the years: odd, and larger for a steadier one.
    robust : bool
        Make STL downweight outliers.

    Returns
    -------
    Decomposition
    """
    sample = read_sample(y)
    period = read_period(sample, period, required=True)
    product = _checks.choice(model, "model", ("additive", "multiplicative")) != "additive"
    degree = read_degree(_checks.choice(trend, "trend", ("moving_average", *curves.SHAPES)), degree)
    _checks.choice(method, "method", ("classical", "stl"))
    if not _checks.integer(seasonal, "seasonal", 3) % 2:
        raise SpecificationError(f"seasonal must be odd, such as 7; got {seasonal}.")
    if method == "classical" and (robust or seasonal != 7):
        raise SpecificationError("seasonal and robust are settings of method='stl'. Add that.")
    values, without = sample.complete("decompose"), np.divide if product else np.subtract
    require_two_seasons(len(values), period)
    if product:
        _boxcox.require_positive(sample, "A multiplicative model", "Use model='additive'.")

    if method == "stl":
        passes = {"inner": 2, "outer": 15} if robust else {}
        parts = stl.decompose(
            np.log(values) if product else values, period, int(seasonal), **passes
        )
        smooth, season = np.exp(parts) if product else parts
    else:
        smooth = filtered(values, centred_weights(period), centred=True)
        detrended = without(values, smooth)
        effects = np.array([np.nanmean(detrended[k::period]) for k in range(period)])
        season = np.resize(without(effects, effects.mean()), len(values))

    curve, cycle = smooth, np.full(len(values), float(product))
    if trend != "moving_average":
        curve = _curve(trend, degree, values)
        if product and not (curve > 0).all():
            raise DataError(
                f"The {trend} trend is not positive throughout, as a multiplicative model "
                "needs. Use trend='exponential', or model='additive'."
            )
        cycle = without(smooth, curve)
    resid = without(without(values, smooth), season)
    return Decomposition(
        sample.series(values, sample.name),
        sample.series(curve, "trend"),
        sample.series(cycle, "cycle"),
        sample.series(season, "seasonal"),
        sample.series(resid, "resid"),
        model,
        period,
    )
