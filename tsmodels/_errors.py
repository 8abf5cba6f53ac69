"""The package's own errors and warnings, so that callers can catch them as a group."""

import sys
import warnings
from types import FrameType


class TSModelsError(Exception):
    """Base class of every error that tsmodels raises."""


class DataError(TSModelsError, ValueError):
    """The data cannot be used as given."""


class SpecificationError(TSModelsError, ValueError):
    """An argument, or a subclass's hook, does not describe a valid request."""


class EstimationError(TSModelsError, RuntimeError):
    """The estimator has no solution for this model and sample."""


class KeywordError(SpecificationError, TypeError):
    """An unknown keyword. It stays a TypeError, which is what Python would raise."""


class TSModelsWarning(UserWarning):
    """Base class of every warning that tsmodels issues."""


class DataWarning(TSModelsWarning):
    """The data was usable only under an assumption that deserves a look."""


class ConvergenceWarning(TSModelsWarning):
    """An optimiser stopped before it reached an optimum."""


def caller() -> tuple[FrameType, int]:
    """The nearest frame outside the package, and its stack level for our caller."""
    frame, level = sys._getframe(1), 1
    while frame.f_back is not None:
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("tsmodels", "functools", "contextlib"):
            break
        frame, level = frame.f_back, level + 1
    return frame, level


def warn(message: str, category: type[TSModelsWarning] = TSModelsWarning) -> None:
    """Issue a warning that points at the caller's line, however deep it arises."""
    warnings.warn(message, category, stacklevel=caller()[1])
