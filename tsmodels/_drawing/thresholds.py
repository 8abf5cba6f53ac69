"""Plots of a threshold model."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import GREY

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _mark(ax: "Axes", thresholds: np.ndarray) -> None:
    for threshold in thresholds:
        ax.axvline(threshold, color=GREY, linewidth=1, linestyle="--")


def regimes(
    table: pd.DataFrame, thresholds: np.ndarray, names: tuple[str, str], fig: "Figure | None"
) -> "Figure":
    """Y against its threshold variable z with the fitted pieces, and y over time.

    `table` has the columns y, z, piece and regime; `names` are those of z and y.
    """
    fig, (cloud, series) = canvas.panels(fig, 1, 2, (11.0, 4.2), width_ratios=(1, 1.5))
    canvas.line(series, table["y"], color=GREY, linewidth=0.7)
    size = 6 if len(table) < 500 else 3
    for regime, rows in table.groupby("regime"):
        colour = canvas.colour(int(regime) - 1)
        cloud.plot(rows["z"], rows["y"], ".", color=colour, alpha=0.5, markersize=size)
        ordered = rows.sort_values("z")
        cloud.plot(ordered["z"], ordered["piece"], color=colour, linewidth=2)
        style = {"linestyle": "", "marker": ".", "markersize": size, "color": colour}
        canvas.line(series, rows["y"], label=f"Regime {regime}", **style)
    _mark(cloud, thresholds)
    canvas.label(cloud, "Fitted pieces", *names)
    canvas.label(series, "Regimes over time")
    canvas.legend_above(series)
    return fig


def profile(
    profiles: list[pd.Series],
    thresholds: np.ndarray,
    critical: float,
    alpha: float,
    name: str,
    ax: "Axes | None",
) -> "Figure":
    """Each threshold's likelihood ratio, with the level that bounds its interval."""
    fig, ax = canvas.single(ax)
    for i, ratio in enumerate(profiles):
        label = f"Threshold {i + 1}"
        ax.step(ratio.index, ratio, where="post", color=canvas.colour(i), lw=1.2, label=label)
    level = f"{100 * (1 - alpha):g}% critical value"
    ax.axhline(critical, color=GREY, linewidth=1, linestyle=":", label=level)
    _mark(ax, thresholds)
    canvas.label(ax, "Threshold profile", name, "Likelihood ratio")
    canvas.legend(ax)
    return fig
