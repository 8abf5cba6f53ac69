"""Where a model lies relative to the edge of stationarity."""

from typing import TYPE_CHECKING

import numpy as np

from tsmodels._drawing import canvas
from tsmodels._drawing.canvas import BLUE, GREEN, GREY, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def inverse_roots(
    groups: dict[str, np.ndarray], ax: "Axes | None", *, figsize: FigureSize | None = None
) -> "Figure":
    """Named groups of inverse roots in the unit circle."""
    fig, ax = canvas.single(ax, 5.0, 5.2, figsize=figsize)
    angles = np.linspace(0, 2 * np.pi, 361)
    ax.plot(np.cos(angles), np.sin(angles), color=GREY, linewidth=1)
    canvas.zero_line(ax)
    ax.axvline(0, color=GREY, linewidth=0.7, zorder=1)
    reach = 1.0
    for i, (name, roots) in enumerate(groups.items()):
        if len(roots):
            marker, colour = "ox^sDv"[i % 6], canvas.colour(i)
            ax.plot(roots.real, roots.imag, marker, color=colour, mew=1.5, mfc="none", label=name)
            reach = max(reach, np.abs(roots).max())
    limits = (-1.15 * reach, 1.15 * reach)
    ax.set(xlim=limits, ylim=limits, aspect="equal")
    canvas.label(ax, "Inverse roots", "Real", "Imaginary")
    if any(map(len, groups.values())):
        canvas.legend(ax, loc="upper right", borderaxespad=0)
    else:
        ax.text(0, 0.5, "The model has no roots", ha="center", color=GREY)
    return fig


def triangle(
    points: np.ndarray, kind: str, ax: "Axes | None", *, figsize: FigureSize | None = None
) -> "Figure":
    """The stationary region of AR(2), or the invertible one of MA(2), with points."""
    fig, ax = canvas.single(ax, 6.5, 4.2, figsize=figsize)
    sign, symbol = (1, r"\phi") if kind == "ar" else (-1, r"\theta")
    x = np.linspace(-2, 2, 201)
    edge, parabola = sign * (1 - np.abs(x)), -sign * x**2 / 4
    ax.fill_between(x, parabola, edge, color=BLUE, alpha=0.2, lw=0, label="Real roots")
    ax.fill_between(x, -sign, parabola, color=GREEN, alpha=0.3, lw=0, label="Complex roots")
    ax.plot([-2, 0, 2, -2], [-sign, sign, -sign, -sign], color=GREY, linewidth=1.2)
    ax.plot(points[:, 0], points[:, 1], "o", color=RED)
    title = "Stationary AR(2) models" if kind == "ar" else "Invertible MA(2) models"
    ax.set_title(title, fontsize="medium")
    ax.set(xlabel=f"${symbol}_1$", ylabel=f"${symbol}_2$")
    canvas.legend(ax, loc="upper right" if kind == "ar" else "lower right")
    return fig
