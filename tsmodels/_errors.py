"""The package's own errors and warnings, so that callers can catch them as a group."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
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


# A traceback then gives the name to catch, rather than this private module's.
for _public in (TSModelsError, DataError, SpecificationError, EstimationError):
    _public.__module__ = "tsmodels"


def caller() -> tuple[FrameType, int]:
    """The nearest frame outside the package, and its stack level for our caller."""
    frame, level = sys._getframe(1), 1
    while frame.f_back is not None:
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("tsmodels", "functools", "contextlib"):
            break
        frame, level = frame.f_back, level + 1
    return frame, level


Held = list[tuple[str, type[TSModelsWarning]]]
_held: ContextVar[Held | None] = ContextVar("held", default=None)


def warn(message: str, category: type[TSModelsWarning] = TSModelsWarning) -> None:
    """Issue a warning that points at the caller's line, however deep it arises."""
    if (held := _held.get()) is None:
        warnings.warn(message, category, stacklevel=caller()[1])
    else:
        held.append((message, category))


@contextmanager
def holding_warnings() -> Iterator[Held]:
    """Gather the package's warnings in a list, leaving the process-wide filters alone."""
    held: Held = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def warn_together(held: Held, where: str) -> None:
    """Issue one warning of each category for the many fits of a workflow."""
    for category in dict.fromkeys(category for _, category in held):
        first, *others = (message for message, kind in held if kind is category)
        warn(first + f" ({len(others):,} more warnings arose {where}.)" * bool(others), category)
