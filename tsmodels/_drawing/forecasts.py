"""Forecasts against time: fans and backtests."""

from typing import TYPE_CHECKING

import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREY, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def fan(
    history: pd.Series,
    mean: pd.Series,
    bands: dict[float, pd.DataFrame],
    actual: pd.Series | None,
    dynamic: int | None,
    ax: "Axes | None",
    figsize: FigureSize | None,
) -> "Figure":
    """The data, then a forecast within its intervals, which are keyed by coverage.

    `dynamic` is the position in `mean` from which it ignores the data.
    """
    fig, ax = canvas.single(ax, figsize=figsize)
    canvas.line(ax, history, color=GREY, label="Observed")
    x = canvas.time_axis(ax, mean.index)
    lone = len(mean) == 1
    canvas.line(ax, mean, linewidth=1.6, marker="o" if lone else "", label="Forecast")
    for i, (coverage, band) in enumerate(sorted(bands.items(), reverse=True)):
        ax.fill_between(
            x,
            band["lower"],
            band["upper"],
            color=BLUE,
            alpha=0.15 + 0.08 * i,
            linewidth=6 if lone else 0,
            label=f"{100 * coverage:g}% interval",
        )
    if actual is not None:
        marker = "." if len(actual) <= 60 else ""
        canvas.line(ax, actual, color=RED, linewidth=0.9, marker=marker, label="Actual")
    if dynamic is not None:
        ax.axvline(x[dynamic], color=RED, linestyle=":", linewidth=1, label="Dynamic from here")
    canvas.label(ax, y=history.name)
    canvas.legend_above(ax)
    return fig


def backtest_band(
    actual: pd.Series,
    table: pd.DataFrame,
    coverage: float,
    fig: "Figure | None",
    figsize: FigureSize | None,
) -> "Figure":
    """One-step forecasts in their interval, with the values that fell outside it marked."""
    fig, (ax,) = canvas.panels(fig, 1, 1, (10.0, 3.9), figsize=figsize)
    canvas.line(ax, actual, color=GREY, linewidth=0.7, label="Observed")
    canvas.line(ax, table["mean"], label="Forecast")
    x, label = canvas.time_axis(ax, table.index), f"{100 * coverage:g}% interval"
    ax.fill_between(x, table["lower"], table["upper"], color=BLUE, alpha=0.2, lw=0, label=label)
    outside = ((table["actual"] < table["lower"]) | (table["actual"] > table["upper"])).to_numpy()
    scored = (table["actual"] - table["mean"]).count()
    label = f"Outside it: {outside.sum()} of {scored} ({outside.sum() / max(scored, 1):.1%})"
    ax.plot(x[outside], table["actual"][outside], "o", color=RED, markersize=3.5, label=label)
    canvas.label(ax, "One-step forecasts", y=actual.name)
    canvas.legend_above(ax)
    return fig


def backtest_paths(
    actual: pd.Series,
    paths: list[pd.Series],
    scores: pd.DataFrame,
    fig: "Figure | None",
    figsize: FigureSize | None,
) -> "Figure":
    """Forecast paths over the data, and their errors by horizon."""
    fig, (left, right) = canvas.panels(
        fig, 1, 2, (10.0, 3.9), figsize=figsize, width_ratios=(2.4, 1)
    )
    canvas.line(left, actual, color=GREY, linewidth=1.5, zorder=3, label="Observed")
    for i, path in enumerate(paths):
        style = {"marker": "." if len(path) == 1 else "", "alpha": 0.6, "linewidth": 0.9}
        canvas.line(left, path, label="_" if i else "Forecasts", **style)
    canvas.label(left, "Forecasts from each origin", y=actual.name)
    canvas.legend_above(left)
    for name, colour in (("rmse", RED), ("mae", BLUE)):
        right.plot(scores.index, scores[name], ".-", color=colour, label=name.upper())
    right.set_ylim(bottom=0)
    canvas.whole_numbers(right)
    canvas.label(right, "Error by horizon", "Steps ahead")
    canvas.legend(right)
    return fig
