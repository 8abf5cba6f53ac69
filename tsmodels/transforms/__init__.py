"""Making a series stationary: differences, filters, seasonal terms and decomposition."""

from tsmodels.transforms._decompose import Decomposition, decompose
from tsmodels.transforms._differences import difference, log_returns, undifference
from tsmodels.transforms._filters import linear_filter, moving_average
from tsmodels.transforms._fourier import fourier_terms

__all__ = [
    "Decomposition",
    "decompose",
    "difference",
    "fourier_terms",
    "linear_filter",
    "log_returns",
    "moving_average",
    "undifference",
]
