"""A series above the probabilities of its hidden regimes."""

from typing import TYPE_CHECKING

import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A filled area of more points than this shows no more, and can overflow the renderer.
_MOST_POINTS = 5_000


def regimes(
    series: pd.Series, chances: pd.DataFrame, fig: "Figure | None", figsize: FigureSize | None
) -> "Figure":
    """`chances` has a column per regime, and a row for each of the last rows of `series`."""
    fig, (top, bottom) = canvas.panels(
        fig, 2, 1, (9.0, 5.2), figsize=figsize, sharex=True, height_ratios=(2, 1)
    )
    canvas.line(top, series, color=canvas.GREY, linewidth=0.7)
    likeliest, rows = chances.to_numpy().argmax(axis=1), series.iloc[len(series) - len(chances) :]
    style = {"linestyle": "", "marker": ".", "markersize": 6 if len(series) < 500 else 3}
    colours = [canvas.colour(k) for k in range(chances.shape[1])]
    for k, colour in enumerate(colours):
        canvas.line(top, rows[likeliest == k], color=colour, label=f"Regime {k + 1}", **style)
    canvas.label(top, "The series and its likeliest regime", y=series.name)
    canvas.legend_above(top)

    width = -(-len(chances) // _MOST_POINTS)
    shares = chances.groupby(pd.RangeIndex(len(chances)) // width).mean().to_numpy()
    x = canvas.time_axis(bottom, chances.index[::width])
    bottom.stackplot(x, shares.T, colors=colours, alpha=0.75, linewidth=0)
    bottom.set_ylim(0, 1)
    canvas.label(bottom, y="Smoothed probability")
    return fig
