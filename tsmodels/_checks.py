"""Checks of arguments other than data, and the size limits that they enforce.

Compiled loops run without bounds checks, so every size passes through here first.
"""

import functools
import inspect
import math
import numbers
from collections.abc import Callable, Collection
from typing import Any, TypeVar, cast

import numpy as np

from tsmodels._errors import KeywordError, SpecificationError

MAX_ORDER = 400
MAX_ARMA_ORDER = 100
MAX_DIFFERENCES = 5
MAX_SEASON = 2_000
MAX_STATE = 4_500
MAX_PARTIALS = 20_000
MAX_REGIMES = 10
MAX_STEPS = 1_000_000
MAX_CELLS = 50_000_000
MAX_CANDIDATES = 20_000
MAX_ARMA_CANDIDATES = 1_000
MAX_JOBS = 1_024
MAX_REPS = 1_000_000
MAX_INCHES = 200

DEFAULT_SEED = 0

Seed = int | np.random.Generator | np.random.SeedSequence | None
_Target = TypeVar("_Target", bound=Callable[..., Any])


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def integer(value: Any, name: str, low: int = 0, high: int = MAX_CELLS) -> int:
    """Return `value` as an int between `low` and the limit `high`."""
    if type(value) is int and low <= value <= high:
        return value
    if not _is_number(value) or not low <= value < math.inf or value != int(value):
        raise SpecificationError(
            f"{name} must be an integer from {low} to {high:,}; got {value!r}."
        )
    if value > high:
        raise SpecificationError(
            f"{name} is {int(value):,}, beyond the limit of {high:,}. Use a smaller value."
        )
    return int(value)


def integers(value: Any, name: str, **limits: int) -> tuple[int, ...]:
    """Return an order such as ``(p, d, q)``, given each entry's name and limit."""
    if not is_sequence(value) or len(value) != len(limits):
        raise SpecificationError(
            f"{name} must be {len(limits)} non-negative integers, "
            f"({', '.join(limits)}); got {value!r}."
        )
    return tuple(
        integer(entry, f"{letter} in {name}", 0, high)
        for entry, (letter, high) in zip(value, limits.items(), strict=True)
    )


def lag_set(value: Any, name: str, low: int = 1, high: int = MAX_ORDER) -> list[int]:
    """Return a sequence of lags, sorted and without repeats."""
    return sorted({integer(lag, f"each entry of {name}", low, high) for lag in value})


def is_sequence(value: Any) -> bool:
    """Whether `value` is a list, tuple, range or array rather than a scalar."""
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """Return `value` as a float strictly between `low` and `high`."""
    if not _is_number(value) or not low < value < high:
        above = f" above {low:g}" if low > -math.inf else ""
        below = f" and below {high:g}" if high < math.inf else ""
        raise SpecificationError(f"{name} must be a finite number{above}{below}; got {value!r}.")
    return float(value)


def vector(value: Any, name: str) -> np.ndarray:
    """Return a number or a flat sequence of numbers as a new float array."""
    try:
        array = np.array([] if value is None else value, ndmin=1)
        if array.ndim == 1 and array.dtype.kind in "iufO":
            array = array.astype(float)
            if np.isfinite(array).all():
                return array
    except (TypeError, ValueError):
        pass
    raise SpecificationError(f"{name} must be a flat sequence of finite numbers; got {value!r}.")


def level(alpha: Any) -> float:
    """Return a significance level."""
    if not _is_number(alpha) or not 0 < alpha < 1:
        raise SpecificationError(
            f"alpha must lie between 0 and 1, such as 0.05 for a 95% interval; got {alpha!r}."
        )
    return float(alpha)


def choice(value: Any, name: str, allowed: Collection[str]) -> str:
    """Return `value` if it is one of the allowed strings."""
    if not isinstance(value, str) or value not in allowed:
        raise SpecificationError(
            f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}."
        )
    return value


def flag(value: Any, name: str) -> bool:
    """Return True or False, refusing anything that is merely truthy."""
    if not isinstance(value, bool | np.bool_ | int) or value not in (0, 1):
        raise SpecificationError(f"{name} must be True or False; got {value!r}.")
    return bool(value)


def figure_size(value: Any) -> tuple[float, float] | None:
    """Return a figure's width and height in inches, or None for the plot's own."""
    if value is None:
        return None
    if not is_sequence(value) or len(value) != 2:
        raise SpecificationError(
            f"figsize must be a width and a height in inches, such as (8, 4); got {value!r}."
        )
    width, height = (
        number(side, "Each side of figsize, in inches,", 0, MAX_INCHES) for side in value
    )
    return width, height


def cells(rows: int, columns: int, what: str) -> None:
    """Refuse a table too large to hold, before any memory is taken."""
    if rows * columns > MAX_CELLS:
        raise SpecificationError(
            f"{what} is {rows:,} x {columns:,}, beyond the limit of {MAX_CELLS:,} "
            "values. Reduce one of the two."
        )


def generator(rng: Seed, default: int | None = DEFAULT_SEED) -> np.random.Generator:
    """Return a random generator. ``None`` means the seed `default`."""
    try:
        return np.random.default_rng(default if rng is None else rng)
    except (TypeError, ValueError):
        raise SpecificationError(
            f"rng must be a non-negative integer seed or a numpy.random.Generator; got {rng!r}."
        ) from None


@functools.lru_cache(maxsize=512)
def keywords(function: Callable[..., Any]) -> tuple[str, ...] | None:
    """The keywords that `function` accepts, or None if it accepts any."""
    parameters = inspect.signature(function).parameters.values()
    if any(p.kind is p.VAR_KEYWORD for p in parameters):
        return None
    return tuple(p.name for p in parameters if p.name != "self" and p.kind != p.VAR_POSITIONAL)


def known_keywords(function: Callable[..., Any], name: str, given: Any) -> None:
    """Refuse keywords that `function` lacks, listing those that it has."""
    allowed = keywords(function)
    for key in given:
        if allowed is not None and key not in allowed:
            raise KeywordError(
                f"{name}() has no keyword {key!r}. "
                f"It takes: {', '.join(allowed) or 'no arguments'}."
            )


def public(target: _Target) -> _Target:
    """Mark a function, or every public method of a class, as an entry point.

    An entry point answers an unknown keyword with the list of allowed ones. It also
    silences NumPy's floating-point warnings: the code behind it checks for overflow
    and reports it in its own words.
    """
    if isinstance(target, type):
        for name, member in list(vars(target).items()):
            if name.startswith("_") and name != "__init__":
                continue
            if inspect.isfunction(member):
                setattr(target, name, public(member))
            elif isinstance(member, classmethod):
                setattr(target, name, classmethod(public(member.__func__)))
            elif isinstance(member, functools.cached_property):
                member.func = public(member.func)
            elif isinstance(member, property) and member.fget is not None:
                setattr(target, name, member.getter(public(member.fget)))
        return target

    label = target.__qualname__.removesuffix(".__init__")

    @functools.wraps(target)
    def entry_point(*args: Any, **kwargs: Any) -> Any:
        if kwargs:
            known_keywords(target, label, kwargs)
        with np.errstate(all="ignore"):
            return target(*args, **kwargs)

    return cast(_Target, entry_point)
