"""Checks on what a subclass supplies, with errors that say what to write."""

from typing import Any

import numpy as np

from tsmodels._errors import SpecificationError


class MissingHookError(SpecificationError, NotImplementedError):
    """A subclass lacks a hook that the request needs."""


def missing(model: object, purpose: str, hook: str, returns: str) -> MissingHookError:
    """The error for an absent hook."""
    return MissingHookError(
        f"{type(model).__name__} cannot {purpose}: it does not define {hook}. "
        f"Add it to the class, giving {returns}."
    )


def shaped(
    value: Any, shape: tuple[int, ...], hook: str, expected: str, *, scalar: bool = False
) -> np.ndarray:
    """A hook's return as floats of this `shape`; one number may do if `scalar`."""
    try:
        array = None if value is None else np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        array = None
    if array is not None and array.shape == shape:
        return array
    if array is not None and scalar and array.ndim == 0:
        return np.full(shape, array)
    found = type(value).__name__ if array is None else f"shape {array.shape}"
    raise SpecificationError(
        f"{hook} must return {expected}, an array of shape {shape}; it returned {found}."
    )


def moments(value: Any, size: int, hook: str, each: str) -> tuple[np.ndarray, np.ndarray]:
    """A hook's means and variances."""
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise SpecificationError(
            f"{hook} must return a pair (means, variances), with a value for {each}; "
            f"it returned {type(value).__name__}."
        )
    return (
        shaped(value[0], (size,), hook, f"a mean for {each}", scalar=True),
        shaped(value[1], (size,), hook, f"a variance for {each}", scalar=True),
    )
