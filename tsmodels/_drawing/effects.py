"""A series with and without its interventions, and the effect of each term."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREY, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_PANELS = 6
_MAX_STEPPED = 400


def _effect(ax: "Axes", values: pd.Series, title: str) -> None:
    """Jumps are drawn as jumps, so that a pulse is a bar and a step has no slope."""
    x, heights = canvas.time_axis(ax, values.index), values.to_numpy()
    stepped = len(values) <= _MAX_STEPPED and np.count_nonzero(np.diff(heights)) < len(values) / 2
    stepped = stepped or heights[0] == 0
    canvas.zero_line(ax)
    ax.fill_between(x, heights, step="mid" if stepped else None, color=RED, alpha=0.18, lw=0)
    drawstyle = "steps-mid" if stepped else "default"
    ax.plot(x, heights, color=RED, linewidth=1.1, drawstyle=drawstyle, label=title)
    ax.set_title(title, loc="left", fontsize="small", pad=3, parse_math=False)
    ax.locator_params(axis="y", nbins=3)
    ax.margins(y=0.12)


def no_effects(
    observed: pd.Series, title: str, fig: "Figure | None", figsize: FigureSize | None
) -> "Figure":
    """The series alone."""
    fig, (ax,) = canvas.panels(fig, 1, 1, (8.0, 3.4), figsize=figsize)
    canvas.line(ax, observed)
    canvas.label(ax, title, y=observed.name)
    return fig


def effects(
    observed: pd.Series,
    adjusted: pd.Series,
    table: pd.DataFrame,
    marked: list[int],
    scale: str,
    fig: "Figure | None",
    figsize: FigureSize | None,
) -> "Figure":
    """The two series with dots at the `marked` rows, above a panel for each column of `table`.

    The effects are in units of `scale`. Those beyond the last panel are summed in it.
    """
    if table.shape[1] > _MAX_PANELS:
        rest = table.iloc[:, _MAX_PANELS - 1 :]
        table = table.iloc[:, : _MAX_PANELS - 1].copy()
        table[f"the other {rest.shape[1]} terms"] = rest.sum(axis=1, skipna=False)
    count = table.shape[1]
    size, ratios = (8.0, 3.4 + 1.05 * count), [3.0] + [0.8] * count
    fig, (top, *lower) = canvas.panels(
        fig, count + 1, 1, size, figsize=figsize, sharex=True, height_ratios=ratios
    )
    canvas.line(top, observed, color=GREY, linewidth=0.9, label="Observed")
    canvas.line(top, adjusted, color=BLUE, label=adjusted.name)
    if marked:
        x = canvas.time_axis(top, observed.index)[marked]
        top.plot(x, observed.iloc[marked], "o", color=RED, markersize=4.5, label="Event")
    canvas.label(top, y=observed.name)
    canvas.legend_above(top)
    for ax, (name, values) in zip(lower, table.items(), strict=True):
        _effect(ax, values, f"Effect of {name} on {scale}")
    return fig
