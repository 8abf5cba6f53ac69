"""Checks of arguments other than data, and the size limits that they enforce.

Compiled loops run without bounds checks, so every size passes through here first.
"""

import functools
import inspect
import math
import numbers
import opcode
import sys
from collections.abc import Callable, Collection
from contextvars import ContextVar
from types import ModuleType
from typing import Any, TypeVar, cast

import numpy as np

from tsmodels import _hints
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


def _sentences(*parts: str | None) -> str:
    return " ".join(part for part in parts if part)


def refusal(name: str, expected: str, value: Any) -> SpecificationError:
    """The error "`name` must `expected`; got `value`", with any hint for that mistake."""
    shown = repr(value)
    if "\n" in shown or len(shown) > 200:
        shape = f" of shape {value.shape}" if hasattr(value, "shape") else ""
        shown = f"a {type(value).__name__}{shape}"
    message = f"{name} must {expected}; got {shown}."
    return SpecificationError(_sentences(message, _hints.for_value(name, value)))


def _is_number(value: Any) -> bool:
    if type(value) is float:  # the abstract class is ten times as slow to ask
        return True
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def integer(value: Any, name: str, low: int = 0, high: int = MAX_CELLS) -> int:
    """Return `value` as an int between `low` and the limit `high`."""
    if type(value) is int and low <= value <= high:
        return value
    if not _is_number(value) or not low <= value < math.inf or value != int(value):
        raise refusal(name, f"be an integer from {low} to {high:,}", value)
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
        raise refusal(name, f"be a finite number{above}{below}", value)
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
    raise refusal(name, "be a flat sequence of finite numbers", value)


def level(alpha: Any) -> float:
    """Return a significance level."""
    if not _is_number(alpha) or not 0 < alpha < 1:
        raise refusal("alpha", "lie between 0 and 1, such as 0.05 for a 95% interval", alpha)
    return float(alpha)


def choice(value: Any, name: str, allowed: Collection[str]) -> str:
    """Return `value` if it is one of the allowed strings."""
    if not isinstance(value, str) or value not in allowed:
        raise refusal(name, f"be one of {', '.join(map(repr, allowed))}", value)
    return value


def flag(value: Any, name: str) -> bool:
    """Return True or False, refusing anything that is merely truthy."""
    if not isinstance(value, bool | np.bool_ | int) or value not in (0, 1):
        raise refusal(name, "be True or False", value)
    return bool(value)


def figure_size(value: Any) -> tuple[float, float] | None:
    """Return a figure's width and height in inches, or None for the plot's own."""
    if value is None:
        return None
    if not is_sequence(value) or len(value) != 2:
        raise refusal("figsize", "be a width and a height in inches, such as (8, 4)", value)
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
        expected = "be a non-negative integer seed or a numpy.random.Generator"
        raise refusal("rng", expected, rng) from None


@functools.lru_cache(maxsize=512)
def keywords(function: Callable[..., Any]) -> tuple[str, ...] | None:
    """The keywords that `function` accepts, or None if it accepts any."""
    parameters = inspect.signature(function).parameters.values()
    if any(p.kind is p.VAR_KEYWORD for p in parameters):
        return None
    return tuple(p.name for p in parameters if p.name != "self" and p.kind != p.VAR_POSITIONAL)


def known_keywords(function: Callable[..., Any], name: str, given: Any) -> None:
    """Refuse keywords that `function` lacks, naming our equivalents and listing the rest."""
    allowed = keywords(function)
    if allowed is None or not (unknown := [key for key in given if key not in allowed]):
        return
    hints = (_hints.for_keyword(name.rpartition(".")[2], key, allowed) for key in unknown)
    raise KeywordError(
        _sentences(
            f"{name}() has no keyword {' or '.join(map(repr, unknown))}.",
            *dict.fromkeys(hints),
            f"It takes: {', '.join(allowed) or 'no arguments'}.",
        )
    ) from None


def _explain_call(function: Callable[..., Any], args: tuple[Any, ...], kwargs: Any) -> None:
    """Raise a better error than Python's for arguments that did not fit the signature."""
    name = function.__qualname__
    method = getattr(type(args[0]), function.__name__, None) if args else None
    if getattr(method, "__wrapped__", None) is function:
        # The user knows the class that they called, not the base that it inherits from.
        name = f"{type(args[0]).__name__}.{function.__name__}"
    name = name.removesuffix(".__init__")
    known_keywords(function, name, kwargs)
    parameters = inspect.signature(function).parameters.values()
    leading = [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    options = [f"{p.name}=" for p in parameters if p.kind is p.KEYWORD_ONLY]
    if options and len(args) > len(leading) and all(p.kind != p.VAR_POSITIONAL for p in parameters):
        positional = ", ".join(key for key in leading if key not in ("self", "cls")) or "none"
        raise KeywordError(
            f"{name}() got too many positional arguments. It takes {positional} by position, "
            f"and the rest by name: {', '.join(options)}."
        ) from None


_inside: ContextVar[bool] = ContextVar("inside", default=False)


def _entry_point(function: Callable[..., Any]) -> Callable[..., Any]:
    # Hooks run in inner loops, so a call from inside the package skips NumPy's error
    # state, which is set already, and the arguments are examined only once they fail.
    @functools.wraps(function)
    def entry_point(*args: Any, **kwargs: Any) -> Any:
        try:
            if _inside.get():
                return function(*args, **kwargs)
            token = _inside.set(True)
            try:
                with np.errstate(all="ignore"):
                    return function(*args, **kwargs)
            finally:
                _inside.reset(token)
        except TypeError as error:
            if error.__traceback__ is not None and error.__traceback__.tb_next is None:
                _explain_call(function, args, kwargs)
            raise

    return entry_point


def _hint_attributes(cls: type[Any]) -> None:
    """Give `cls` a ``__getattr__``, out of sight of type checkers, that reads the hints."""

    def missing(self: Any, name: str) -> Any:
        if mixed_in := getattr(super(cls, self), "__getattr__", None):
            return mixed_in(name)
        unknown = not name.startswith("_") and not hasattr(type(self), name)
        if unknown and (hint := _hints.for_attribute(cls.__name__, name)):
            raise AttributeError(
                f"{type(self).__name__!r} object has no attribute {name!r}. {hint}"
            )
        # Python has dropped the first error, which may have come from inside a property.
        return object.__getattribute__(self, name)

    cls.__getattr__ = missing


def public(target: _Target) -> _Target:
    """Mark a function, or every public method of a class, as an entry point.

    An entry point answers an unknown keyword or attribute with our equivalent. It also
    silences NumPy's floating-point warnings: the code behind it checks for overflow
    and reports it in its own words.
    """
    if not isinstance(target, type):
        return cast(_Target, _entry_point(target))
    for name, member in list(vars(target).items()):
        if name.startswith("_") and name != "__init__":
            continue
        if inspect.isfunction(member):
            setattr(target, name, _entry_point(member))
        elif isinstance(member, classmethod):
            setattr(target, name, classmethod(_entry_point(member.__func__)))
        elif isinstance(member, functools.cached_property):
            member.func = _entry_point(member.func)
        elif isinstance(member, property) and member.fget is not None:
            setattr(target, name, member.getter(_entry_point(member.fget)))
    if target.__name__ in _hints.ATTRIBUTES:
        _hint_attributes(target)
    return target


def public_modules(package: str) -> None:
    """Have a package, and the modules that it exports, answer unknown names with ours."""
    top = sys.modules[package]
    exported = (getattr(top, name) for name in top.__all__)
    modules = [top, *(found for found in exported if isinstance(found, ModuleType))]

    def missing(module: ModuleType, name: str) -> Any:
        homes = (f"Use {home.__name__}.{name}." for home in modules if name in home.__all__)
        hint = next(homes, None) or _hints.for_name(name)
        message = f"module {module.__name__!r} has no attribute {name!r}"
        if hint is None:
            raise AttributeError(message, name=name, obj=module)
        # "from module import name" would replace an AttributeError, and lose the hint.
        frame = sys._getframe(1)
        if frame.f_code.co_code[frame.f_lasti] == opcode.opmap["IMPORT_FROM"]:
            raise ImportError(f"cannot import name {name!r} from {module.__name__!r}. {hint}")
        raise AttributeError(f"{message}. {hint}")

    for module in modules:
        vars(module)["__getattr__"] = functools.partial(missing, module)
