"""Terms that read a column of `exog`, whose effect is spread over time."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels.data._labels import show
from tsmodels.terms._term import Context, Filter, Placed, Rows, Term, place, settle

MAX_DENOMINATOR = 4


def _read_column(column: object) -> str:
    if not isinstance(column, str):
        raise SpecificationError(
            "column must be the name of a column of exog, such as 'price'; got a "
            f"{type(column).__name__}. Pass the values themselves as exog=."
        )
    return column


@_checks.public
@dataclass(frozen=True, repr=False)
class Lags(Term):
    """Lags of a column of `exog`, which is then no plain regressor as well.

    Rows that lack a lag are left out of the fit.

    Parameters
    ----------
    column : str
    lags : int or sequence of int
        A number k means lags 1 to k. A list may include 0, the value itself.
    name : str, optional
        Stands for `column` in labels such as ``price.L2``, or is the label of a lone lag.
    """

    column: str
    lags: int | Sequence[int]
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        given = self.lags
        if not _checks.is_sequence(given):
            given = range(1, _checks.integer(given, "lags", 0, _checks.MAX_ORDER) + 1)
        lags = tuple(_checks.lag_set(given, "lags", 0))
        if not lags:
            raise SpecificationError("lags must name at least one lag; [0] is the value itself.")
        settle(self, self.name, column=_read_column(self.column), lags=lags)


@_checks.public
@dataclass(frozen=True, repr=False)
class Transfer(Term):
    """A transfer function, omega(B) / delta(B) x[t - delay], of a column of `exog`.

    omega(B) = omega0 + omega1 B + ... and delta(B) = 1 - delta1 B - ..., which is kept
    stable. The input stood at its first value before the sample, so no rows are lost.
    Only ARMA and ARIMA models estimate a denominator.

    Parameters
    ----------
    column : str
        It is then no plain regressor as well.
    delay : int
        The steps before the input has any effect. So many can be forecast without it.
    numerator, denominator : int
        The degrees of omega and delta.
    name : str, optional
        Stands for `column` in the labels ``lead.L3`` and ``lead.delta.L1``. It is the
        whole label of a lone omega.
    """

    column: str
    delay: int = 0
    numerator: int = 0
    denominator: int = 1
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        settle(
            self,
            self.name,
            column=_read_column(self.column),
            delay=_checks.integer(self.delay, "delay", 0, _checks.MAX_ORDER),
            numerator=_checks.integer(self.numerator, "numerator", 0, _checks.MAX_ORDER),
            denominator=_checks.integer(self.denominator, "denominator", 0, MAX_DENOMINATOR),
        )


def _lagged(term: Lags | Transfer, context: Context, lags: tuple[int, ...]) -> Placed:
    names = context.source.names
    if term.column not in names:
        has = f"exog has {', '.join(map(repr, names))}" if names else "there is no exog"
        raise SpecificationError(
            f"{term!r} reads the column {term.column!r}, and {has}. Pass it in exog=."
        )
    column = names.index(term.column)

    def values(rows: Rows) -> np.ndarray:
        wanted = rows.numbers[:, None] - np.array(lags)
        lagged = rows.inputs[np.maximum(wanted, 0), column]
        if isinstance(term, Lags):
            lagged[wanted < 0] = np.nan
        return lagged

    label = term.name or term.column
    labels = tuple(f"{label}.L{lag}" for lag in lags)
    if term.name and len(lags) == 1:
        labels = (label,)
    return Placed(label, labels, values, column, lags)


@place.register
def _place_lags(term: Lags, context: Context) -> Placed:
    return _lagged(term, context, tuple(_checks.lag_set(term.lags, "lags", 0)))


@place.register
def _place_transfer(term: Transfer, context: Context) -> Placed:
    placed = _lagged(term, context, tuple(range(term.delay, term.delay + term.numerator + 1)))
    if not term.denominator:
        return placed
    source = context.source
    values = source.exog[: source.size, placed.reads]
    if np.isnan(values).any():
        raise DataError(
            f"{term!r} carries every value of {term.column!r} forward, and the one for "
            f"{show(source.index[np.argmax(np.isnan(values))])} is missing. Fill it, even "
            "where the series itself has a gap. If the series has no row there, as on a holiday, "
            "give both one with asfreq()."
        )
    labels = tuple(f"{placed.label}.delta.L{lag + 1}" for lag in range(term.denominator))
    return placed._replace(filter=Filter(labels, rest=float(values[0])))
