"""The parts of a decomposition."""

from typing import TYPE_CHECKING

import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def components(
    parts: pd.DataFrame, title: str, fig: "Figure | None", figsize: FigureSize | None
) -> "Figure":
    """A panel per column."""
    size = (8.0, 1.6 * parts.shape[1])
    fig, axes = canvas.panels(fig, parts.shape[1], 1, size, figsize=figsize, sharex=True)
    for i, (ax, name) in enumerate(zip(axes, parts, strict=True)):
        canvas.line(ax, parts[name])
        canvas.label(ax, "" if i else title, y=str(name).capitalize().replace("_", " "))
    fig.align_ylabels(axes)
    return fig
