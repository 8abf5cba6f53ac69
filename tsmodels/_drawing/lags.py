"""Plots against the lag: correlograms and impulse responses."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _stems(ax: "Axes", values: pd.Series, **style: Any) -> None:
    canvas.zero_line(ax)
    ax.vlines(values.index, 0, values, color=BLUE, linewidth=1.2)
    size = 3.5 if len(values) <= 60 else 1.5
    ax.plot(values.index, values, "o", color=BLUE, markersize=size, **style)
    canvas.whole_numbers(ax)


def correlogram(
    values: pd.Series,
    band: pd.Series,
    title: str,
    ax: "Axes | None",
    fitted: pd.Series | None = None,
) -> "Figure":
    """Correlations from lag 1 within their band, and perhaps a model's own."""
    fig, ax = canvas.single(ax, 8.0, 3.4)
    edges = np.append(values.index - 0.5, values.index[-1] + 0.5)
    width = np.append(band, band.iloc[-1])
    ax.fill_between(edges, -width, width, step="post", color=BLUE, alpha=0.13, lw=0)
    _stems(ax, values, label="Sample")
    if fitted is not None:
        ax.plot(fitted.index, fitted, ".-", color=RED, linewidth=1, label="Fitted")
        canvas.legend(ax, ncols=2)
    ax.set_xlim(0, edges[-1])
    canvas.label(ax, title, "Lag")
    return fig


def correlograms(table: pd.DataFrame, subject: str, fig: "Figure | None") -> "Figure":
    """ACF above PACF, from a correlogram table that may have fitted columns."""
    fig, axes = canvas.panels(fig, 2, 1, (8.0, 5.6), sharex=True)
    for ax, key in zip(axes, ("acf", "pacf"), strict=True):
        title, fitted = f"{key.upper()} of {subject}", table.get(f"fitted_{key}")
        correlogram(table[key], table[f"{key}_band"], title, ax, fitted)
    axes[0].set_xlabel("")
    return fig


def responses(impulse: pd.Series, ax: "Axes | None", fig: "Figure | None") -> "Figure":
    """The response to one shock and, unless there is only `ax`, its running sum."""
    if ax is None:
        fig, (ax, right) = canvas.panels(fig, 1, 2, (9.0, 3.6))
        _stems(right, impulse.cumsum())
        canvas.label(right, "Step (cumulative) response", "Steps after the shock")
    fig, ax = canvas.single(ax)
    _stems(ax, impulse)
    canvas.label(ax, "Impulse response", "Steps after the shock", "Per unit of shock")
    return fig


def scatters(
    clouds: dict[int, tuple[np.ndarray, np.ndarray]],
    curves: dict[int, tuple[np.ndarray, np.ndarray]],
    name: str,
    fig: "Figure | None",
) -> "Figure":
    """A series against each of its lags, with a smooth curve."""
    columns = 2 if len(clouds) == 4 else min(len(clouds), 3)
    rows = -(-len(clouds) // columns)
    fig, axes = canvas.panels(fig, rows, columns, (3.4 * columns, 3.1 * rows), sharey=True)
    for i, (ax, lag) in enumerate(zip(axes, clouds, strict=False)):
        ax.plot(*clouds[lag], ".", color=BLUE, alpha=0.5, markersize=4)
        ax.plot(*curves[lag], color=RED, linewidth=1.5)
        canvas.label(ax, "", f"{name}[t-{lag}]", "" if i % columns else f"{name}[t]")
    for ax in axes[len(clouds) :]:
        ax.remove()
    return fig
