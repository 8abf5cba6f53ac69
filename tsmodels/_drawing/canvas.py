"""Figures, axes, colours and labels, set per figure so that rcParams stay untouched."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._types import FigureSize
from tsmodels.data._calendars import utc_times

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.legend import Legend

# Okabe and Ito's palette, which stays distinct for colour-blind readers.
BLUE, RED, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#808080"
PALETTE = (BLUE, RED, GREEN, "#CC79A7", "#E69F00", "#56B4E9")

_MAX_LAG_TICKS = 8
_DATES_PER_INCH = 1.6


def colour(position: int) -> str:
    """The colour of the series or regime at `position`."""
    return PALETTE[position % len(PALETTE)]


def _new_figure(size: FigureSize) -> "Figure":
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained")


def _plain(ax: "Axes") -> "Axes":
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def single(
    ax: "Axes | None", width: float = 8.0, height: float = 4.0, *, figsize: FigureSize | None = None
) -> tuple["Figure", "Axes"]:
    """The user's axes or new ones, and their figure.

    `figsize` is the user's. As in pandas, it also resizes a figure that they supply.
    """
    figsize = _checks.figure_size(figsize)
    if ax is None:
        ax = _plain(_new_figure(figsize or (width, height)).add_subplot())
    elif not hasattr(ax, "plot"):
        raise SpecificationError(f"ax must be one matplotlib Axes; got {ax!r}.")
    elif figsize:
        ax.figure.figure.set_size_inches(figsize)
    return ax.figure.figure, ax


def panels(
    fig: "Figure | None",
    rows: int,
    columns: int,
    size: FigureSize,
    *,
    figsize: FigureSize | None = None,
    **share: Any,
) -> tuple["Figure", list["Axes"]]:
    """A grid of new axes in the user's figure, or in a new one of `figsize` or else `size`."""
    figsize = _checks.figure_size(figsize)
    if fig is None:
        fig = _new_figure(figsize or size)
    elif not hasattr(fig, "subplots"):
        raise SpecificationError(f"fig must be a matplotlib Figure; got {fig!r}.")
    elif figsize:
        fig.figure.set_size_inches(figsize)
    axes = fig.subplots(rows, columns, squeeze=False, **share)
    return fig, [_plain(ax) for ax in axes.flat]


def label(ax: "Axes", title: Any = "", x: Any = "", y: Any = "") -> None:
    """Name a plot and its axes. A dollar sign in a series' name stays a dollar sign.

    Where there is nothing to say, the user's own title or label stays.
    """
    if title != "":
        ax.set_title(str(title), parse_math=False, fontsize="medium")
    for set_label, text in ((ax.set_xlabel, x), (ax.set_ylabel, y)):
        if text is not None and text != "":
            set_label(str(text), parse_math=False)


def legend(ax: "Axes", ncols: int = 1, **options: Any) -> "Legend":
    """A frameless legend of plain text, in as many of `ncols` columns as the axes can hold."""
    for columns in range(ncols, 0, -1):
        box = ax.legend(frameon=False, fontsize="small", ncols=columns, **options)
        for text in box.get_texts():
            text.set_parse_math(False)
        if columns == 1 or box.get_window_extent().width <= ax.bbox.width:
            break
    # A long name would otherwise squeeze the axes to nothing.
    box.set_in_layout(False)
    return box


def legend_above(ax: "Axes") -> None:
    """A legend in as few rows as will fit, in room made for it above the data."""
    entries = len(ax.get_legend_handles_labels()[1])
    box = legend(ax, max(entries, 1), loc="upper left", borderaxespad=0.1, columnspacing=1.2)
    share = min(box.get_window_extent().height / ax.bbox.height, 0.5)
    low, high = ax.get_ylim()
    top = low + (high - low) / (1 - share)
    # Autoscaling stays on, and keeps the room, for whatever the user draws next.
    ax.update_datalim([(0, top)], updatex=False)
    ax.set_ylim(low, top, auto=None)


def whole_numbers(ax: "Axes") -> None:
    """Tick the x axis at integers only."""
    from matplotlib.ticker import MaxNLocator

    ax.xaxis.set_major_locator(MaxNLocator(integer=True))


def lag_ticks(ax: "Axes", last: int, season: int | None = None) -> None:
    """Tick lags up to `last` at whole seasons, or at even parts of one if there is room."""
    from matplotlib.ticker import MultipleLocator

    if season is None or not 1 < season <= last:
        whole_numbers(ax)
        return
    parts = (season // count for count in (4, 2) if season % count == 0)
    step = next((part for part in parts if last <= part * _MAX_LAG_TICKS), None)
    if step is None:
        step = season * math.ceil(last / (season * _MAX_LAG_TICKS))
    ax.xaxis.set_major_locator(MultipleLocator(step))


def _pandas_frequency(ax: "Axes") -> Any:
    """The periods in which pandas counts this x axis, if it drew a regular series there."""
    for sibling in ax.get_shared_x_axes().get_siblings(ax):
        if (freq := getattr(sibling.xaxis, "freq", None)) is not None:
            return freq
    return None


def _period_numbers(index: pd.DatetimeIndex, freq: Any) -> np.ndarray:
    """Where dates lie on pandas' axis. Those that share a period are spread over it."""
    index = index.tz_localize(None)
    if getattr(freq, "freqstr", freq) == "B":
        # pandas numbers weekdays from 1970, but warns at making periods of them.
        numbers = np.busday_count("1970-01-01", index.to_numpy().astype("datetime64[D]"))
        fractions = (index - index.normalize()) / pd.Timedelta(days=1)
    else:
        periods = index.to_period(freq)
        numbers, starts = periods.asi8, periods.to_timestamp()
        fractions = (index - starts) / ((periods + 1).to_timestamp() - starts) * periods.freq.n
    if np.diff(numbers).all():
        return numbers.astype(float)
    return numbers + np.asarray(fractions)


def time_axis(ax: "Axes", index: pd.Index) -> np.ndarray:
    """The x values of `index`, with the axis set up to show them.

    Everything dated must be placed by this, since the units depend on who drew first.
    pandas counts periods on an empty axis, and follows matplotlib's dates on a used one.
    """
    from matplotlib import dates

    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.TimedeltaIndex):
        return np.asarray(index.total_seconds())
    if not isinstance(index, pd.DatetimeIndex):
        return np.asarray(index)
    if (freq := _pandas_frequency(ax)) is not None:
        x = _period_numbers(index, freq)
        # pandas has fixed the limits at the ends of its own data.
        left, right = ax.get_xlim()
        ax.set_xlim(x.min(initial=left), x.max(initial=right))
        return x
    if hasattr(ax.xaxis, "set_converter"):
        # From 3.10, matplotlib warns when pandas swaps in its equivalent, unless one is fixed.
        ax.xaxis.set_converter(ax.xaxis.get_converter() or dates.DateConverter())
    most = int(np.clip(_DATES_PER_INCH * ax.bbox.width / ax.figure.dpi, 6, 9))
    locator = dates.AutoDateLocator(minticks=most // 3, maxticks=most, tz=index.tz)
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
