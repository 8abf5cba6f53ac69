"""Public series for examples and tests. `available` credits each to its source."""

from tsmodels.datasets._catalogue import available, load

__all__ = ["available", "load"]
