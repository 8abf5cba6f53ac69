"""Patsy formulas, kept in a form that can be pickled and evaluated on new rows.

Patsy's own design objects cannot be pickled. A `Formula` therefore keeps the text,
the columns and the outside names that it uses, and rebuilds the design on demand.
"""

import ast
import copy
import importlib
import re
import types
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsmodels._errors import DataError, SpecificationError, TSModelsError
from tsmodels.data import _values


@contextmanager
def _patsy(text: str) -> Iterator[Any]:
    """Import patsy, and raise its errors as the package's own."""
    import patsy

    try:
        yield patsy
    except TSModelsError:
        raise
    except (patsy.PatsyError, SyntaxError, TypeError, ValueError) as error:
        kind = DataError if re.search("level|knots", str(error)) else SpecificationError
        raise kind(f"The formula {text!r} cannot be evaluated. {error}") from None


def _names(terms: list[Any]) -> set[str]:
    """The variables in patsy terms, including those quoted as Q("a b")."""
    found = set()
    for factor in (factor for term in terms for factor in term.factors):
        for node in ast.walk(ast.parse(factor.code)):
            if isinstance(node, ast.Name):
                found.add(node.id)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                found.add(node.value)
    return found


def variables(text: str) -> set[str]:
    """Every name that a formula may look up, on either side."""
    with _patsy(text) as patsy:
        terms = patsy.ModelDesc.from_formula(text)
        return _names([*terms.lhs_termlist, *terms.rhs_termlist])


def has_term(text: str, term: str) -> bool:
    """Whether the right-hand side of a formula has `term` by itself."""
    with _patsy(text) as patsy:
        wanted = patsy.ModelDesc.from_formula(term).rhs_termlist[-1]
        return wanted in patsy.ModelDesc.from_formula(text).rhs_termlist


def _plain(column: pd.Series) -> pd.Series:
    """A column in a dtype that patsy reads as intended."""
    if isinstance(column.dtype, pd.CategoricalDtype) or column.dtype.kind in "Mm":
        return column
    known = column.dropna()
    if column.dtype.kind in "biuf":
        dtype = getattr(column.dtype, "numpy_dtype", column.dtype)
        if len(known) == len(column) and dtype.kind != "f":
            return column.astype(dtype)
    elif not 2 * sum(bool(_values.NUMBER_LIKE.fullmatch(str(v))) for v in known) > len(known):
        return column.astype(object).where(column.notna(), None)
    # Numbers read as text would otherwise become a factor with a level per value.
    role = f"column {column.name!r}"
    return pd.Series(_values.to_floats(column, column.index, role), index=column.index)


def _plain_frame(frame: pd.DataFrame) -> pd.DataFrame:
    columns = {name: _plain(column).array for name, column in frame.items()}
    return pd.DataFrame(columns, index=frame.index, copy=True)


class Formula:
    """The right-hand side of a formula, with the rows that define its design.

    Parameters
    ----------
    text
        The whole formula.
    frame
        The sorted rows of the columns that it uses.
    namespace
        The outside functions, modules and values that it uses.
    has_level
        Whether the model has a level of its own, so that factors drop a level.

    Attributes
    ----------
    training
        The rows that fix factor levels, centring and knots: at first, `frame`.
    """

    def __init__(
        self, text: str, frame: pd.DataFrame, namespace: Mapping[str, Any], has_level: bool = False
    ) -> None:
        self.text, self.has_level = text, has_level
        with _patsy(text) as patsy:
            used = _names(patsy.ModelDesc.from_formula(text).rhs_termlist)
        columns = [name for name in frame.columns if name in used]
        self.frame = self.training = _plain_frame(frame[columns])
        self.namespace = {
            name: copy.copy(value) if isinstance(value, list | np.ndarray) else value
            for name in sorted(used - set(columns))
            if (value := namespace.get(name, self)) is not self
        }

    def __getstate__(self) -> dict[str, Any]:
        state = {key: value for key, value in vars(self).items() if key != "_design"}
        modules = self.modules()
        others = {k: v for k, v in self.namespace.items() if k not in modules}
        return state | {"namespace": others, "modules": modules}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, module in state.pop("modules").items():
            state["namespace"][name] = importlib.import_module(module)
        vars(self).update(state)

    def modules(self) -> dict[str, str]:
        """The modules in the namespace, such as ``{"np": "numpy"}``."""
        return {
            name: value.__name__
            for name, value in self.namespace.items()
            if isinstance(value, types.ModuleType)
        }

    @property
    def uses_response(self) -> bool:
        """Whether a regressor is made from the series itself, as y.shift(1) is."""
        with _patsy(self.text) as patsy:
            left = _names(patsy.ModelDesc.from_formula(self.text).lhs_termlist)
        return not left.isdisjoint(self.frame.columns)

    @staticmethod
    def response(text: str, frame: pd.DataFrame, namespace: Mapping[str, Any]) -> Any:
        """The left-hand side, as a Series."""
        with _patsy(text) as patsy:
            terms = patsy.ModelDesc.from_formula(text).lhs_termlist
            if len(terms) != 1 or len(terms[0].factors) != 1:
                raise SpecificationError(
                    f"A formula needs one series left of the ~, as in 'y ~ x'; got {text!r}."
                )
            code = terms[0].factors[0].code
        if code in frame.columns:
            return frame[code]
        values = Formula(f"0 + {code}", frame, namespace).matrix()
        return values.reindex(frame.index).squeeze(axis=1)

    def over(self, frame: pd.DataFrame, training: pd.DataFrame | None = None) -> "Formula":
        """The same design over other rows, or one learnt from new `training` rows."""
        other = object.__new__(Formula)
        vars(other).update(vars(self), frame=_plain_frame(frame))
        if training is not None:
            other.training = training
            vars(other).pop("_design", None)
        return other

    @cached_property
    def _design(self) -> Any:
        with _patsy(self.text) as patsy:
            terms = patsy.ModelDesc.from_formula(self.text).rhs_termlist
            if self.has_level and patsy.INTERCEPT not in terms:
                terms.insert(0, patsy.INTERCEPT)
            # One NaN would spoil the mean in center(x).
            rows = self.training.dropna()
            environment = patsy.EvalEnvironment([self.namespace])
            return patsy.incr_dbuilder(
                patsy.ModelDesc([], terms), lambda: iter([rows]), environment
            )

    def matrix(self, frame: pd.DataFrame | None = None) -> pd.DataFrame:
        """The regressors for complete rows, without the constant that `trend` decides."""
        rows = (self.frame if frame is None else frame).dropna()
        if not any(term.factors for term in self._design.terms):
            return rows.iloc[:, :0]
        with _patsy(self.text) as patsy:
            (matrix,) = patsy.build_design_matrices([self._design], rows, return_type="dataframe")
        if len(matrix) == len(rows):  # outside arrays carry no labels
            matrix.index = rows.index
        return matrix.drop(columns="Intercept", errors="ignore")

    def continued(self, new: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The regressors for `new` rows, and all rows together.

        Evaluating old and new rows together lets x.shift(1) see the past.
        """
        new, past = _plain_frame(new), self.frame
        if len(new) and new.index.dtype.kind == past.index.dtype.kind:
            past = past[past.index < new.index[0]]
        rows = pd.concat([past, new]) if len(new) else past
        numbered = rows if rows.index.dtype != object else rows.reset_index(drop=True)
        before = self.matrix(numbered.iloc[: len(past)])
        together = self.matrix(numbered)
        if not np.allclose(together.iloc[: len(before)], before, rtol=1e-9, atol=0):
            raise SpecificationError(
                f"New rows change the past values of a term in {self.text!r}, as they "
                "would in x - x.mean(). Use patsy's center() or standardize(), which "
                "remember the training data."
            )
        future = together.iloc[len(before) :]
        return future.set_axis(rows.index[numbered.index.get_indexer(future.index)]), rows
