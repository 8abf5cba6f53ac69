"""Conditional variances."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREY
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def volatility(
    resid: pd.Series, sd: pd.Series, name: str, ax: "Axes | None", figsize: FigureSize | None
) -> "Figure":
    """Residuals between plus and minus two conditional standard deviations."""
    fig, ax = canvas.single(ax, figsize=figsize)
    canvas.line(ax, resid, color=GREY, linewidth=0.5, label="Residual")
    canvas.line(ax, 2 * sd, label="±2 conditional standard deviations")
    canvas.line(ax, -2 * sd)
    canvas.label(ax, "Conditional volatility", y=name)
    canvas.legend_above(ax)
    return fig


def news_impact(
    errors: np.ndarray,
    impact: np.ndarray,
    variance: float,
    name: str,
    ax: "Axes | None",
    figsize: FigureSize | None,
) -> "Figure":
    """The next variance against the last error, where it stood at `variance`."""
    fig, ax = canvas.single(ax, 6.0, 4.0, figsize=figsize)
    ax.plot(errors, impact, color=BLUE, linewidth=1.6, label="Next variance")
    label = f"Variance so far, {variance:.3g}"
    ax.axhline(variance, color=GREY, linewidth=0.9, linestyle="--", label=label)
    canvas.label(ax, "News impact", f"Last error of {name}", "Conditional variance")
    canvas.legend_above(ax)
    return fig
