"""Calling what a subclass supplies: checked, and never bypassed by a parent's shortcut."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, Protocol

import numpy as np

from tsmodels._errors import SpecificationError
from tsmodels._numerics.shocks import Distribution

#: Methods that a class may speed up by knowing its own `assumed_hooks`, each with whatever
#: else it takes for granted.
SHORTCUTS = {
    "used_rows": (),
    "maximise": (),
    "score_obs": ("used_rows",),
    "hessian": ("used_rows",),
    "mean_jacobian": (),
    "_own_jacobian": (),
    "fast_covariance": ("used_rows", "hessian", "score_obs"),
    "rolling_moments": ("forecast_moments", "forecast_mixture"),
}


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


def owner(model: object, name: str) -> type:
    """The class whose version of `name` the model uses."""
    for kind in type(model).__mro__:
        if name in kind.__dict__:
            return kind
    raise AttributeError(name)


def overridden(model: object, since: type, names: Iterable[str]) -> list[str]:
    """Those of `names` that the model does not inherit unchanged from the class `since`."""
    kind, own = type(model), vars(model)
    return [
        name
        for name in names
        if getattr(kind, name, None) is not getattr(since, name, None) or callable(own.get(name))
    ]


def broken_assumptions(model: object, shortcut: str, since: type | None = None) -> list[str]:
    """The hooks that a `shortcut` takes to be its own class's, but that a subclass changed."""
    since = since or owner(model, shortcut)
    assumed = getattr(since, "assumed_hooks", ())
    if not assumed or (type(model) is since and vars(model).keys().isdisjoint(assumed)):
        return []
    return overridden(model, since, (*assumed, *SHORTCUTS.get(shortcut, ("used_rows",))))


def guarded(kind: type, name: str) -> Callable[..., Any]:
    """The shortcut `name` of `kind`, giving way to the general method where it does not hold."""
    shortcut = vars(kind)[name]

    @functools.wraps(shortcut)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        if broken_assumptions(self, name, kind):
            return getattr(super(kind, self), name)(*args, **kwargs)
        return shortcut(self, *args, **kwargs)

    return method


def mixture(value: Any, size: int, hook: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A hook's weights, means and variances, each with a row per date."""
    if not isinstance(value, tuple | list) or len(value) != 3 or np.ndim(value[0]) != 2:
        raise SpecificationError(
            f"{hook} must return None or (weights, means, variances), each with a row per "
            "date and a column per component."
        )
    shape, layout = (size, np.shape(value[0])[1]), "a row per date and a column per component"
    weights, means, variances = (shaped(part, shape, hook, layout) for part in value)
    return weights, means, variances


def one_step(model: "Hooks", params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The model's `one_step`, checked."""
    return moments(model.one_step(params), len(model.endog), "one_step", "each value of endog")


def simulate(
    model: "Hooks", params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
) -> np.ndarray:
    """The model's `simulate_paths`, checked."""
    paths = model.simulate_paths(params, shocks, exog)
    return shaped(paths, shocks.shape, "simulate_paths", "a row per step and a column per path")


def shock_distribution(model: "Hooks", params: np.ndarray) -> Distribution:
    """The model's `shock_distribution`, checked."""
    found = model.shock_distribution(params)
    if not callable(getattr(found, "ppf", None)):
        raise SpecificationError(
            "shock_distribution must return a distribution with a ppf method, such as "
            f"scipy.stats.laplace(scale=0.5**0.5); it returned {type(found).__name__}."
        )
    return found


def mask(value: Any, shape: tuple[int, ...], hook: str, each: str) -> np.ndarray:
    """A hook's array of booleans."""
    return shaped(value, shape, hook, f"True or False for {each}").astype(bool)


class Hooks(Protocol):
    """What the code behind Results may ask of a model. `Model` documents each."""

    endog: np.ndarray
    exog: np.ndarray | None
    exog_names: tuple[str, ...]
    endog_name: str
    has_level: bool
    season_length: int
    optional_exog: tuple[str, ...]
    assumed_hooks: ClassVar[tuple[str, ...]]
    results_class: ClassVar[Any]

    @property
    def param_labels(self) -> tuple[str, ...]: ...
    @property
    def variance_names(self) -> tuple[str, ...]: ...
    def fit(self) -> Any: ...
    def describe(self) -> str: ...
    def equation(self, params: np.ndarray) -> list[str]: ...
    def loglikeobs(self, params: np.ndarray) -> np.ndarray: ...
    def used_rows(self, params: np.ndarray) -> np.ndarray: ...
    def one_step(self, params: np.ndarray) -> Any: ...
    def one_step_mixture(self, params: np.ndarray) -> Any: ...
    def forecast_moments(self, params: np.ndarray, steps: int, exog: Any) -> Any: ...
    def forecast_mixture(self, params: np.ndarray, steps: int, exog: Any) -> Any: ...
    def rolling_moments(self, params: np.ndarray, origins: Sequence[int], steps: int) -> Any: ...
    def simulate_paths(self, params: np.ndarray, shocks: np.ndarray, exog: Any) -> Any: ...
    def shock_distribution(self, params: np.ndarray) -> Distribution: ...
    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray: ...
    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]: ...
    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray: ...
    def exog_effects(self, params: np.ndarray) -> np.ndarray: ...
    def arma_count(self, estimated: Sequence[str]) -> int: ...
    def on_boundary(self, params: np.ndarray) -> np.ndarray: ...
    def covariance(self, params: np.ndarray, free: np.ndarray, options: Any) -> np.ndarray: ...
