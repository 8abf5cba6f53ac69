"""What a model was built from, so that it can be built again on other rows."""

from collections.abc import Collection, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from tsmodels.base._recipe import Recipe
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._categories import factor_of
from tsmodels.data._sample import Sample
from tsmodels.terms._expansion import Design

_Model = TypeVar("_Model")

#: The key of `Estimate.structure` that the base itself fills.
POWER = "boxcox_power"
#: Its key for the labels that an estimator held, because the data says nothing of them.
HELD = "held"


@dataclass(frozen=True, eq=False)
class Placement:
    """Data for a model, and how it relates to the fit that the model belongs to."""

    #: The series and regressors as the user gave them, before terms are expanded.
    source: Sample
    #: The steps from the fit's time origin to the first row.
    elapsed: int = 0
    #: False for the data that the user first gave, against which dates are checked.
    moved: bool = True
    #: An estimated Box-Cox power.
    power: float | None = None
    #: Regressors to leave out.
    omit: Collection[str] = ()
    #: The rows that every candidate of an order search can use.
    common_rows: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Setup:
    """Everything that `Model.__init__` read."""

    recipe: Recipe
    placement: Placement
    terms: tuple[Any, ...]
    design: Design
    transform: BoxCox

    @property
    def source(self) -> Sample:
        """The data as given."""
        return self.placement.source

    @property
    def sample(self) -> Sample:
        """The rows and regressors that the model sees."""
        return self.design.sample


@dataclass(frozen=True, eq=False)
class Request:
    """What a model under construction is to use in place of reading its arguments."""

    recipe: Recipe
    placement: Placement | None = None
    #: The Series that the constructor was handed, to tell whether a subclass changed it.
    given: pd.Series | Sample | None = None


#: Set while a backtest calls a user's function, whose models then leave out the regressors
#: that are still constant, and add their names to it.
omitted: ContextVar[list[str] | None] = ContextVar("omitted", default=None)


def constant_columns(sample: Sample, has_level: bool) -> tuple[str, ...]:
    """The regressors that are zero on every observed row, or a second constant.

    Dummies add up to one of those until a category's first level occurs, so one of them counts.
    """
    rows = sample.exog[~np.isnan(sample.values)]
    constant = (rows == rows[0]).all(axis=0) & (has_level | (rows[0] == 0))
    if has_level:
        factors = np.array([factor_of(name) for name in sample.names])
        for factor in set(factors) - {""}:
            own = (factors == factor) & ~constant
            if rows[:, own].any(axis=1).all():
                constant[np.argmax(own)] = True
    return tuple(name for name, idle in zip(sample.names, constant, strict=True) if idle)


def setup_of(model: Any) -> Setup:
    """The model's record."""
    return model._setup


def is_built_in(kind: type) -> bool:
    """Whether the class is the package's own, and not a user's."""
    return kind.__module__.startswith("tsmodels.")


def build(kind: type[_Model], recipe: Recipe, placement: Placement) -> _Model:
    """Run the constructor, so that a subclass's own attributes follow the data."""
    source = placement.source
    endog: Any = source
    exog = None
    # A built-in constructor only passes the series on, and pandas is slow to make one.
    if not is_built_in(kind):
        endog = source.series(source.values, source.name)
    if source.names:
        exog = pd.DataFrame(source.exog, source.index, list(source.names), copy=True)
    model: Any = object.__new__(kind)
    model._request = Request(recipe, placement, endog)
    args, kwargs = recipe.with_data(endog, exog)
    kind.__init__(model, *args, **kwargs)
    return model


def rebuilt(model: _Model, structure: Mapping[str, Any] | None = None, **changes: Any) -> _Model:
    """The model with `changes` to its `Placement`, and what a search chose as attributes."""
    if not structure and not changes:
        return model
    setup, chosen = setup_of(model), dict(structure or {})
    chosen.pop(HELD, None)
    if POWER in chosen:
        changes["power"] = chosen.pop(POWER)
    if "source" in changes:
        changes.setdefault("common_rows", None)
    other = build(type(model), setup.recipe, replace(setup.placement, moved=True, **changes))
    vars(other).update(chosen)
    return other


def with_arguments(model: _Model, **keywords: Any) -> _Model:
    """The model on the same data, with these keywords of its constructor set."""
    setup = setup_of(model)
    recipe = Recipe(setup.recipe.args, {**setup.recipe.kwargs, **keywords})
    return build(type(model), recipe, setup.placement)
