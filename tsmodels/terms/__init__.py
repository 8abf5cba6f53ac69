"""Regressors that know their own future, for the ``terms=`` of a model."""

from tsmodels.terms._events import Decay, Pulse, Ramp, Step
from tsmodels.terms._inputs import Lags, Transfer
from tsmodels.terms._recurring import Easter, Fourier, Holidays, Seasonal, TradingDays

__all__ = [
    "Decay",
    "Easter",
    "Fourier",
    "Holidays",
    "Lags",
    "Pulse",
    "Ramp",
    "Seasonal",
    "Step",
    "TradingDays",
    "Transfer",
]
