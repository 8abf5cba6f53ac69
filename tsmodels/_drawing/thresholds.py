"""Plots of models with thresholds, smooth transitions or breaks."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREY, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _mark(ax: "Axes", places: Sequence[float] | np.ndarray, label: str | None = None) -> None:
    """Dashed lines as high as the axes now are, so that a legend above them stays clear."""
    heights = ax.get_ylim()
    for k, place in enumerate(places):
        ax.plot([place, place], heights, "--", color=GREY, linewidth=1, label=None if k else label)
    ax.set_ylim(heights)


def _dot_size(count: int) -> float:
    return 6 if count < 500 else 3


def _pieces_title(held: Sequence[str]) -> str:
    if not held:
        return "Fitted pieces"
    if len(held) == 1:
        return f"Fitted pieces, with {held[0]} held fixed\nat its mean in each regime"
    what = " and ".join(held) if len(held) == 2 else f"the other {len(held)} terms"
    return f"Fitted pieces, with {what}\nheld fixed at their means in each regime"


def regimes(
    table: pd.DataFrame,
    thresholds: np.ndarray,
    names: tuple[str, str],
    held: Sequence[str],
    fig: "Figure | None",
    figsize: FigureSize | None,
) -> "Figure":
    """Y against its threshold variable z with the fitted pieces, and y over time.

    `table` has the columns y, z, piece, regime and adjusted, which is y with the terms
    `held` fixed. `names` are those of z and y.
    """
    fig, (cloud, series) = canvas.panels(
        fig, 1, 2, (11.0, 4.2), figsize=figsize, width_ratios=(1, 1.5)
    )
    canvas.line(series, table["y"], color=GREY, linewidth=0.7)
    dots: dict[str, Any] = {"linestyle": "", "marker": ".", "markersize": _dot_size(len(table))}
    if held:
        cloud.plot(table["z"], table["y"], color="0.82", label="As observed", **dots)
    for regime, rows in table.groupby("regime"):
        colour = canvas.colour(int(regime) - 1)
        cloud.plot(rows["z"], rows["adjusted"], color=colour, alpha=0.5, **dots)
        ordered = rows.sort_values("z")
        cloud.plot(ordered["z"], ordered["piece"], color=colour, linewidth=2)
        canvas.line(series, rows["y"], label=f"Regime {regime}", color=colour, **dots)
    _mark(cloud, thresholds)
    canvas.label(cloud, _pieces_title(held), *names)
    canvas.label(series, "Regimes over time")
    canvas.legend_above(series)
    if held:
        canvas.legend_above(cloud)
    return fig


def profile(
    curves: Sequence[tuple[pd.Series, tuple[float, float]]],
    thresholds: np.ndarray,
    critical: float,
    alpha: float,
    name: str,
    ax: "Axes | None",
    figsize: FigureSize | None,
) -> "Figure":
    """Each threshold's likelihood ratio, faint outside its limits, and the critical value."""
    fig, ax = canvas.single(ax, figsize=figsize)
    for i, (ratio, (low, high)) in enumerate(curves):
        style: dict[str, Any] = {"where": "post", "color": canvas.colour(i), "linewidth": 1.2}
        searched = ratio[(low <= ratio.index) & (ratio.index <= high)]
        ax.step(searched.index, searched, label=f"Threshold {i + 1}", **style)
        beyond = None if i else "Beyond the trimming limit"
        ax.step(ratio.index, ratio, alpha=0.3, label=beyond, **style)
    level = f"{100 * (1 - alpha):g}% critical value"
    ax.axhline(critical, color=GREY, linewidth=1, linestyle=":", label=level)
    _mark(ax, thresholds)
    canvas.label(ax, "Threshold profile", name, "Likelihood ratio")
    canvas.legend_above(ax)
    return fig


def transition(
    curve: pd.Series,
    points: pd.Series,
    threshold: float,
    title: str,
    name: str,
    ax: "Axes | None",
    figsize: FigureSize | None,
) -> "Figure":
    """The weight of regime 2 against the switching variable, and the observations on it."""
    fig, ax = canvas.single(ax, 7.0, figsize=figsize)
    ax.plot(curve.index, curve, color=BLUE, linewidth=1.4, label="Transition")
    size = _dot_size(len(points)) + 2
    ax.plot(points.index, points, ".", color=RED, alpha=0.5, markersize=size, label="Observations")
    ax.set_ylim(-0.04, 1.04)
    _mark(ax, [threshold], f"Threshold, {threshold:.4g}")
    ax.set_yticks(np.linspace(0, 1, 5))
    canvas.label(ax, title, name, "G, the weight of regime 2")
    canvas.legend_above(ax)
    return fig


def breaks(
    y: pd.Series,
    fitted: Sequence[pd.Series],
    rows: np.ndarray,
    alpha: float,
    title: str,
    ax: "Axes | None",
    figsize: FigureSize | None,
) -> "Figure":
    """The series, each regime's `fitted` values, and the breaks.

    `rows` has a row per break: its position in `y`, and those of its interval, if any.
    """
    fig, ax = canvas.single(ax, 9.0, figsize=figsize)
    canvas.line(ax, y, color=GREY, linewidth=0.8)
    for i, part in enumerate(fitted):
        if len(part):
            canvas.line(ax, part, color=canvas.colour(i), linewidth=1.8, label=f"Regime {i + 1}")
    places = canvas.time_axis(ax, y.index)[rows]
    _mark(ax, places[:, 0], "Break")
    for k, ends in enumerate(places[:, 1:] if rows.shape[1] > 1 else ()):
        label = None if k else f"{100 * (1 - alpha):g}% interval"
        corners = (ends[[0, 1, 1, 0]], np.repeat(ax.get_ylim(), 2))
        ax.fill(*corners, color=GREY, alpha=0.2, linewidth=0, label=label)
    canvas.label(ax, title, y=y.name)
    canvas.legend_above(ax)
    return fig
