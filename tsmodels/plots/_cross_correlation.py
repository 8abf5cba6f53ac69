"""The plot that shows by how much one series leads another."""

from typing import TYPE_CHECKING

import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._drawing import canvas
from tsmodels._drawing import lags as draw
from tsmodels._types import FigureSize, SeriesLike
from tsmodels.stats._cross_correlation import cross_correlations

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@_checks.public
def plot_ccf(
    x: SeriesLike,
    y: SeriesLike,
    nlags: int | None = None,
    *,
    prewhiten: bool = False,
    alpha: float = 0.05,
    ax: "Axes | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot `stats.ccf` within the band of unrelated series, which holds if one is white."""
    z = -special.ndtri(_checks.level(alpha) / 2)
    values, error, (first, second), season = cross_correlations(x, y, nlags, prewhiten)
    title = f"{'Prewhitened CCF' if prewhiten else 'CCF'} of {first} and {second}"
    fig, ax = canvas.single(ax, 8.0, 3.4, figsize=figsize)
    draw.correlogram(values, pd.Series(z * error, values.index), title, ax, season=season)
    ax.set_xlabel(f"Lag (positive where {first} leads)", parse_math=False)
    return fig
