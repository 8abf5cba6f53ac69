"""Plots against the lag: correlograms and impulse responses."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _stems(ax: "Axes", values: pd.Series, season: int | None, **style: Any) -> None:
    canvas.zero_line(ax)
    ax.vlines(values.index, 0, values, color=BLUE, linewidth=1.2)
    size = 3.5 if len(values) <= 60 else 1.5
    ax.plot(values.index, values, "o", color=BLUE, markersize=size, **style)
    canvas.lag_ticks(ax, values.index[-1] - min(values.index[0], 0), season)


def correlogram(
    values: pd.Series,
    band: pd.Series | None,
    title: str,
    ax: "Axes | None",
    fitted: pd.Series | None = None,
    *,
    season: int | None = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Correlations by lag, perhaps within a band, and perhaps with a model's own."""
    fig, ax = canvas.single(ax, 8.0, 3.4, figsize=figsize)
    lags = values.index.to_numpy()
    if band is not None:
        edges = np.concatenate([lags[:1] - 0.5, (lags[:-1] + lags[1:]) / 2, lags[-1:] + 0.5])
        width = np.append(band, band.iloc[-1])
        ax.fill_between(edges, -width, width, step="post", color=BLUE, alpha=0.13, lw=0)
    _stems(ax, values, season, label="" if band is None and fitted is None else "Sample")
    if fitted is not None:
        ax.plot(fitted.index, fitted, ".-", color=RED, linewidth=1, label="Fitted")
        canvas.legend(ax, ncols=2)
    ax.set_xlim(min(lags[0] - 0.5, 0), lags[-1] + 0.5)
    canvas.label(ax, title, "Lag")
    return fig


def correlograms(
    table: pd.DataFrame,
    subject: str,
    fig: "Figure | None",
    *,
    season: int | None = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """ACF above PACF, from a table that may have columns of bands and of fitted values."""
    fig, axes = canvas.panels(fig, 2, 1, (8.0, 5.6), figsize=figsize, sharex=True)
    for ax, key in zip(axes, ("acf", "pacf"), strict=True):
        band, fitted = table.get(f"{key}_band"), table.get(f"fitted_{key}")
        correlogram(table[key], band, f"{key.upper()} of {subject}", ax, fitted, season=season)
    axes[0].set_xlabel("")
    return fig


def responses(
    impulse: pd.Series,
    ax: "Axes | None",
    fig: "Figure | None",
    *,
    shock: float = 1.0,
    season: int | None = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """The response to a `shock` in deviations and, unless there is only `ax`, its running sum."""
    if ax is None:
        fig, (ax, right) = canvas.panels(fig, 1, 2, (9.0, 3.6), figsize=figsize)
        _stems(right, impulse.cumsum(), season)
        canvas.label(right, "Step (cumulative) response", "Steps after the shock")
    fig, ax = canvas.single(ax, figsize=figsize)
    _stems(ax, impulse, season)
    title = f"Impulse response to a shock of {shock:+g} s.d."
    canvas.label(ax, title, "Steps after the shock", "Per unit of shock")
    return fig


def scatters(
    clouds: dict[int, tuple[np.ndarray, np.ndarray]],
    curves: dict[int, tuple[np.ndarray, np.ndarray]],
    name: str,
    fig: "Figure | None",
    figsize: FigureSize | None,
) -> "Figure":
    """A series against each of its lags, with a smooth curve."""
    columns = 2 if len(clouds) == 4 else min(len(clouds), 3)
    rows = -(-len(clouds) // columns)
    size = (3.4 * columns, 3.1 * rows)
    fig, axes = canvas.panels(fig, rows, columns, size, figsize=figsize, sharey=True)
    for i, (ax, lag) in enumerate(zip(axes, clouds, strict=False)):
        ax.plot(*clouds[lag], ".", color=BLUE, alpha=0.5, markersize=4)
        ax.plot(*curves[lag], color=RED, linewidth=1.5)
        canvas.label(ax, "", f"{name}[t-{lag}]", "" if i % columns else f"{name}[t]")
    for ax in axes[len(clouds) :]:
        ax.remove()
    return fig
