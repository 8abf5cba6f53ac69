"""Forecasts against time: fans and backtests."""

from typing import TYPE_CHECKING

import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREY, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def fan(
    history: pd.Series, mean: pd.Series, bands: dict[float, pd.DataFrame], ax: "Axes | None"
) -> "Figure":
    """The data, then a forecast within its intervals, which are keyed by coverage."""
    fig, ax = canvas.single(ax)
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
    canvas.label(ax, y=history.name)
    canvas.legend_above(ax)
    return fig


def backtest(
    actual: pd.Series, paths: list[pd.Series], scores: pd.DataFrame, fig: "Figure | None"
) -> "Figure":
    """Forecast paths over the data, and their errors by horizon."""
    fig, (left, right) = canvas.panels(fig, 1, 2, (10.0, 3.9), width_ratios=(2.4, 1))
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
