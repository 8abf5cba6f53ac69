"""The periodogram."""

from typing import TYPE_CHECKING

import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREEN, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def periodogram(
    power: pd.Series,
    fitted: pd.Series | None,
    name: str,
    log: bool,
    ax: "Axes | None",
    figsize: FigureSize | None,
) -> "Figure":
    """Power by frequency with its peak marked, and perhaps a model's spectrum."""
    fig, ax = canvas.single(ax, figsize=figsize)
    ax.plot(power.index, power, color=BLUE, linewidth=0.9, label="Periodogram")
    peak = power.idxmax()
    ax.plot(peak, power.max(), "o", color=GREEN, label=f"Peak: period {1 / peak:.3g}")
    if fitted is not None:
        ax.plot(fitted.index, fitted, color=RED, linewidth=1.6, label="Fitted spectrum")
    ax.set(xlim=(0, 0.5), yscale="log" if log else "linear")
    canvas.label(ax, f"Periodogram of {name}", "Cycles per observation", "Power")
    canvas.legend(ax)
    return fig
