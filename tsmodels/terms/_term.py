"""What every term is: a frozen value that can be laid on the rows of a sample.

The public classes hold fields only. `place`, which each registers with, does the work, so
that a term has no methods to keep for ever and can be saved as its fields.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import SpecificationError
from tsmodels._numerics import polynomials
from tsmodels.data._sample import Sample


@dataclass(frozen=True, repr=False)
class Term:
    """The base of the classes in `tsmodels.terms`."""

    def __repr__(self) -> str:
        shown: list[str] = []
        for field in fields(self):
            value = getattr(self, field.name)
            if not shown and not field.kw_only:
                shown.append(repr(value))
            elif value != field.default:
                shown.append(f"{field.name}={value!r}")
        return f"{type(self).__name__}({', '.join(shown)})"


def settle(term: Term, name: Any, **checked: Any) -> None:
    """Check a new term's `name`, and store the checked form of its other fields."""
    if name is not None and not (isinstance(name, str) and name):
        raise SpecificationError(f"name must be text, such as 'strike'; got {name!r}.")
    for field, value in checked.items():
        object.__setattr__(term, field, value)


class Context(NamedTuple):
    """The sample on which terms are laid. See `expand` for the fields."""

    source: Sample
    elapsed: int
    has_level: bool
    moved: bool
    omit: frozenset[str]


class Rows(NamedTuple):
    """A run of rows from row `start` of the source, which may go beyond its end.

    `inputs` holds the source's regressors from its first row to the last of these.
    """

    start: int
    labels: pd.Index
    inputs: np.ndarray

    @property
    def numbers(self) -> np.ndarray:
        """The position of each row in the source."""
        return np.arange(self.start, self.start + len(self.labels))


class Filter(NamedTuple):
    """A division of a term's columns by 1 - delta[0] B - ..., left to the model.

    Before the first row the columns stood at `rest`. An impulse in the first row
    really came `age` steps earlier.
    """

    labels: tuple[str, ...]
    rest: float = 0.0
    age: int = 0

    def apply(self, columns: np.ndarray, delta: np.ndarray) -> np.ndarray:
        """The filtered `columns`, which start at the sample's first row."""
        filtered = polynomials.recurse(delta, columns.T - self.rest).T
        if self.age:
            filtered *= delta[0] ** self.age
        if self.rest:
            filtered += self.rest / (1 - delta.sum())
        return filtered


class Placed(NamedTuple):
    """A term on one sample. `values` gives a column for each of `names`.

    A term that reads the source's column `reads` has a column for each of its `lags`.
    """

    label: str
    names: tuple[str, ...]
    values: Callable[[Rows], np.ndarray]
    reads: int | None = None
    lags: tuple[int, ...] = ()
    filter: Filter | None = None
    spans_level: bool = False


@functools.singledispatch
def place(term: Term, context: Context) -> Placed:
    """Lay `term` on a sample, or say why it does not fit there."""
    raise NotImplementedError
