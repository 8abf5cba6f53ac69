"""Figures, axes, colours and labels, set per figure so that rcParams stay untouched."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels._errors import SpecificationError
from tsmodels.data._calendars import utc_times

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which stays distinct for colour-blind readers.
BLUE, RED, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#808080"
PALETTE = (BLUE, RED, GREEN, "#CC79A7", "#E69F00", "#56B4E9")


def colour(position: int) -> str:
    """The colour of the series or regime at `position`."""
    return PALETTE[position % len(PALETTE)]


def _new_figure(width: float, height: float) -> "Figure":
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained")


def _plain(ax: "Axes") -> "Axes":
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def single(ax: "Axes | None", width: float = 8.0, height: float = 4.0) -> tuple["Figure", "Axes"]:
    """The user's axes or new ones, and their figure."""
    if ax is None:
        ax = _plain(_new_figure(width, height).add_subplot())
    elif not hasattr(ax, "plot"):
        raise SpecificationError(f"ax must be one matplotlib Axes; got {ax!r}.")
    return ax.figure.figure, ax


def panels(
    fig: "Figure | None", rows: int, columns: int, size: tuple[float, float], **share: Any
) -> tuple["Figure", list["Axes"]]:
    """A grid of new axes in the user's figure, or in a new one."""
    if fig is None:
        fig = _new_figure(*size)
    elif not hasattr(fig, "subplots"):
        raise SpecificationError(f"fig must be a matplotlib Figure; got {fig!r}.")
    axes = fig.subplots(rows, columns, squeeze=False, **share)
    return fig, [_plain(ax) for ax in axes.flat]


def label(ax: "Axes", title: Any = "", x: Any = "", y: Any = "") -> None:
    """Name a plot and its axes. A dollar sign in a series' name stays a dollar sign."""
    ax.set_title(str(title), parse_math=False, fontsize="medium")
    ax.set_xlabel(str(x), parse_math=False)
    ax.set_ylabel("" if y is None else str(y), parse_math=False)


def legend(ax: "Axes", **options: Any) -> None:
    """A frameless legend of plain text."""
    for text in ax.legend(frameon=False, fontsize="small", **options).get_texts():
        text.set_parse_math(False)


def legend_above(ax: "Axes") -> None:
    """A legend in one row, in room made for it above the data."""
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.1 * (high - low))
    legend(ax, ncols=5, loc="upper left", borderaxespad=0.1)


def whole_numbers(ax: "Axes") -> None:
    """Tick the x axis at integers only."""
    from matplotlib.ticker import MaxNLocator

    ax.xaxis.set_major_locator(MaxNLocator(integer=True))


def time_axis(ax: "Axes", index: pd.Index) -> np.ndarray:
    """The x values of `index`, with the axis set up to show them."""
    from matplotlib import dates

    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.TimedeltaIndex):
        return np.asarray(index.total_seconds())
    if not isinstance(index, pd.DatetimeIndex):
        return np.asarray(index)
    locator = dates.AutoDateLocator(minticks=3, maxticks=9, tz=index.tz)
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, tz=index.tz))
    return utc_times(index)


def line(ax: "Axes", series: pd.Series, **style: Any) -> None:
    """Draw a series against time."""
    style = {"color": BLUE, "linewidth": 1.1, **style}
    ax.plot(time_axis(ax, series.index), series.to_numpy(), **style)


def zero_line(ax: "Axes") -> None:
    """A faint line at zero."""
    ax.axhline(0, color=GREY, linewidth=0.7, zorder=1)
