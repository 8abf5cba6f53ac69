"""Plots for identifying a model. Each returns its Figure, and none calls ``show()``."""

from tsmodels.plots._cross_correlation import plot_ccf
from tsmodels.plots._identification import (
    plot_acf,
    plot_correlogram,
    plot_lags,
    plot_pacf,
    plot_periodogram,
    plot_stationarity_triangle,
)

__all__ = [
    "plot_acf",
    "plot_ccf",
    "plot_correlogram",
    "plot_lags",
    "plot_pacf",
    "plot_periodogram",
    "plot_stationarity_triangle",
]
