"""The residual panel."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import canvas, lags
from tsmodels._drawing.canvas import BLUE, RED
from tsmodels._types import FigureSize

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def panel(
    resid: pd.Series,
    table: pd.DataFrame,
    quantiles: np.ndarray,
    distribution: str,
    season: int,
    fig: "Figure | None",
    figsize: FigureSize | None,
) -> "Figure":
    """Standardised residuals, the correlograms in `table`, a Q-Q plot and p-values."""
    fig, (series, acf, qq, pvalues) = canvas.panels(fig, 2, 2, (10.0, 6.6), figsize=figsize)
    canvas.zero_line(series)
    canvas.line(series, resid, linewidth=0.9)
    canvas.label(series, "Standardised residuals")

    title = "Autocorrelation of residuals and squared residuals"
    lags.correlogram(table["acf"], table["pacf_band"], title, acf, season=season)
    acf.lines[-1].set_label("Residuals")
    size = 4.5 if len(table) <= 60 else 2
    acf.plot(table["squared"], "x", color=RED, markersize=size, label="Squared residuals")
    canvas.legend_above(acf)

    qq.axline((0, 0), slope=1, color=RED, linewidth=1)
    qq.plot(quantiles, np.sort(resid), ".", color=BLUE, markersize=4)
    canvas.label(qq, "Q-Q plot", f"{distribution} quantiles", "Sample quantiles")

    pvalues.axhline(0.05, color=RED, linewidth=1, linestyle="--")
    pvalues.plot(table.index, table["pvalue"], "o", color=BLUE, markersize=3.5)
    pvalues.set(xlim=acf.get_xlim(), ylim=(-0.03, 1.03))
    canvas.lag_ticks(pvalues, table.index[-1], season)
    canvas.label(pvalues, "Ljung-Box p-values (5% dashed)", "Lag")
    return fig
