"""Terms become columns beside the plain regressors, in the sample and beyond it."""

import itertools
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels.data._design import require_unique
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample
from tsmodels.terms._events import Decay, Pulse, Ramp, Step
from tsmodels.terms._inputs import Lags, Transfer
from tsmodels.terms._recurring import Easter, Fourier, Holidays, Seasonal, TradingDays
from tsmodels.terms._term import Context, Filter, Placed, Rows, Term, place

_EVENTS = (Step, Pulse, Ramp, Decay)
_RECURRING = (Seasonal, Fourier, TradingDays, Easter, Holidays)
#: Each term's class, by its name in a saved file.
KINDS: dict[str, type[Term]] = {
    kind.__name__: kind for kind in (*_EVENTS, *_RECURRING, Lags, Transfer)
}


def read_terms(terms: Any) -> tuple[Term, ...]:
    """Check `terms=`, which is None, one term or a sequence of them."""
    if terms is None:
        return ()
    given = tuple(terms) if isinstance(terms, list | tuple) else (terms,)
    for term in given:
        if type(term) not in KINDS.values():
            got = f"the class {term.__name__}" if isinstance(term, type) else type(term).__name__
            raise SpecificationError(
                "terms must be a list of values from tsmodels.terms, such as "
                f"[terms.Step(1899), terms.Easter()]; got {got}. Columns of your own go in exog=."
            )
    return given


@dataclass(frozen=True, eq=False)
class Design:
    """The regressors of a model: the `plain` columns of `source`, then those of the terms.

    `sample` holds them, without the first `skipped` rows of `source`, which lack lags.
    A column with an estimated filter holds the filter's input.
    """

    source: Sample
    sample: Sample
    terms: tuple[Term, ...] = ()
    placed: tuple[Placed, ...] = ()
    plain: tuple[int, ...] = ()
    skipped: int = 0
    context: Context | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        if self.context is None:
            return Design, (self.source, self.sample)
        return _expand, (self.terms, self.context)  # `placed` holds closures

    @property
    def columns(self) -> dict[str, tuple[str, ...]]:
        """The names of each term's columns, by the term's label, in the order of `terms`."""
        return {placed.label: placed.names for placed in self.placed if placed.names}

    @property
    def estimated(self) -> tuple[Term, ...]:
        """The terms with a rate or denominator to estimate."""
        pairs = zip(self.terms, self.placed, strict=True)
        return tuple(term for term, placed in pairs if placed.filter)

    @property
    def optional(self) -> tuple[str, ...]:
        """The source's columns that the first steps of a forecast can do without."""
        lagged = {placed.reads for placed in self.placed if placed.reads is not None}
        at_once = {placed.reads for placed in self.placed if 0 in placed.lags}
        return tuple(self.source.names[k] for k in sorted(lagged - at_once))

    @cached_property
    def blocks(self) -> tuple[slice, ...]:
        """Where each term's columns lie among those of `sample`."""
        widths = (len(placed.names) for placed in self.placed)
        edges = itertools.accumulate(widths, initial=len(self.plain))
        return tuple(itertools.starmap(slice, itertools.pairwise(edges)))

    @property
    def filters(self) -> tuple[tuple[slice, Filter], ...]:
        """The columns of each term in `estimated`, with their filter."""
        return tuple((self.blocks[k], x.filter) for k, x in enumerate(self.placed) if x.filter)

    def future(self, rows: np.ndarray, labels: pd.Index) -> np.ndarray:
        """The matrix for the steps after the last observation, which have these `labels`.

        `rows` holds the source's regressors for those steps, NaN where not given.
        """
        if self.context is None:
            return rows
        source = self.source
        inputs = np.concatenate((source.exog[: source.size], rows))
        ahead = _matrix(self.placed, self.plain, Rows(source.size, labels, inputs))
        return np.concatenate(
            (self.sample.exog[self.sample.size : source.size - self.skipped], ahead)
        )

    def needed(self, mask: np.ndarray) -> np.ndarray:
        """The cells of the source's future regressors behind these cells of `future`."""
        if self.context is None:
            return mask
        source, first = self.source, self.skipped + self.sample.size
        needed = np.zeros((first + len(mask), len(source.names)), dtype=bool)
        needed[first:, list(self.plain)] = mask[:, : len(self.plain)]
        for block, placed in zip(self.blocks, self.placed, strict=True):
            wanted = mask[:, block]
            if placed.filter:  # each value depends on all before it
                wanted = np.logical_or.accumulate(wanted[::-1])[::-1]
            for lag, column in zip(placed.lags, wanted.T, strict=False):
                needed[np.maximum(first + np.flatnonzero(column) - lag, 0), placed.reads] = True
        lacking = np.argwhere(needed[: source.size] & np.isnan(source.exog[: source.size]))
        if len(lacking):
            row, column = lacking[0]
            raise DataError(
                f"The forecast needs the value of {source.names[column]!r} for "
                f"{show(source.index[row])}, which is missing. Fill it, and fit again."
            )
        return needed[source.size :]


def _matrix(placed: tuple[Placed, ...], plain: tuple[int, ...], rows: Rows) -> np.ndarray:
    own = rows.inputs[rows.start :, list(plain)]
    return np.hstack((own, *(term.values(rows) for term in placed)))


def _without(placed: Placed, omit: Collection[str]) -> Placed:
    kept = [k for k, name in enumerate(placed.names) if name not in omit]
    if len(kept) == len(placed.names):
        return placed
    return placed._replace(
        names=tuple(placed.names[k] for k in kept),
        values=lambda rows: placed.values(rows)[:, kept],
        lags=tuple(placed.lags[k] for k in kept if placed.lags),
        filter=placed.filter if kept else None,
    )


def _expand(terms: tuple[Term, ...], context: Context) -> Design:
    source, has_level = context.source, context.has_level
    placed: tuple[Placed, ...] = ()
    for term in terms:
        placed += (_without(place(term, context._replace(has_level=has_level)), context.omit),)
        has_level = has_level or placed[-1].spans_level
    read = {term.reads for term in placed}
    plain = tuple(
        k for k, name in enumerate(source.names) if k not in read and name not in context.omit
    )
    names = [source.names[k] for k in plain] + [name for term in placed for name in term.names]
    remedy = "Drop one, or give it another label with name=."
    for labels in ([term.label for term in placed], names):
        require_unique(labels, "terms or regressors", remedy)
    _checks.cells(len(source.values), len(names), "The table of regressors and terms")

    matrix = _matrix(placed, plain, Rows(0, source.index, source.exog))
    values, skipped = source.values, 0
    if any(term.lags for term in placed):
        values = np.where(np.isnan(matrix).any(axis=1), np.nan, values)
        if np.isnan(values).all():
            raise DataError(
                f"None of the series' {source.size} rows has all the lags that the terms ask "
                "for. Use more data, or shorter lags."
            )
        skipped = int(np.argmax(~np.isnan(values)))
    sample = replace(source, values=values, exog=matrix, names=tuple(names))
    if skipped:
        sample = sample.rows(skipped, len(values))
    return Design(source, sample, terms, placed, plain, skipped, context)


def expand(
    source: Sample,
    terms: tuple[Term, ...],
    *,
    elapsed: int,
    has_level: bool,
    moved: bool,
    omit: Collection[str] = (),
) -> Design:
    """Lay `terms` on `source`.

    `elapsed` counts the steps from the fit's time origin to the first row. A model that
    `has_level` gets one seasonal dummy fewer. A fit that has `moved` to other rows may
    have left a term's date outside them. The columns named in `omit` are left out.
    """
    if not terms and not omit:
        return Design(source, source)
    return _expand(terms, Context(source, elapsed, has_level, moved, frozenset(omit)))
