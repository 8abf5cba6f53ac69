"""Conditional variances."""

from typing import TYPE_CHECKING

import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import GREY

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def volatility(resid: pd.Series, sd: pd.Series, name: str, ax: "Axes | None") -> "Figure":
    """Residuals between plus and minus two conditional standard deviations."""
    fig, ax = canvas.single(ax)
    canvas.line(ax, resid, color=GREY, linewidth=0.5, label="Residual")
    canvas.line(ax, 2 * sd, label="±2 conditional standard deviations")
    canvas.line(ax, -2 * sd)
    canvas.label(ax, "Conditional volatility", y=name)
    canvas.legend_above(ax)
    return fig
