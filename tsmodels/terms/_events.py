"""Interventions: things that happened on a date."""

import functools
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._types import Label
from tsmodels.data._labels import show
from tsmodels.data._timeline import Timeline
from tsmodels.terms import _dates
from tsmodels.terms._dates import Span, read_date
from tsmodels.terms._term import Context, Filter, Placed, Rows, Term, place, settle


@_checks.public
@dataclass(frozen=True, repr=False)
class Step(Term):
    """A lasting shift of level: 0 before `date`, and 1 from it on.

    Parameters
    ----------
    date : label
        Written as the series' own labels are, such as ``1899`` or ``"1983-02"``.
    name : str, optional
        The label of the coefficient; by default such as ``step.1899``.
    """

    date: Label
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        settle(self, self.name, date=read_date(self.date, "date"))


@_checks.public
@dataclass(frozen=True, repr=False)
class Pulse(Term):
    """A passing event: 1 on `date`, or from it through `end`, and 0 elsewhere.

    Parameters
    ----------
    date, end : label
        A date that spans several rows, as a day of hourly data does, covers them all.
        `end` may lie beyond the sample.
    name : str, optional
        The label of the coefficient; by default such as ``pulse.1913``.
    """

    date: Label
    end: Label | None = None
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        end = None if self.end is None else read_date(self.end, "end")
        settle(self, self.name, date=read_date(self.date, "date"), end=end)


@_checks.public
@dataclass(frozen=True, repr=False)
class Ramp(Term):
    """A change of slope: 0 before `date`, and 1, 2, ... from it.

    Parameters
    ----------
    date, end : label
        After `end`, which may lie beyond the sample, it keeps the height reached.
    name : str, optional
        The label of the coefficient; by default such as ``ramp.1973``.
    """

    date: Label
    end: Label | None = None
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        end = None if self.end is None else read_date(self.end, "end")
        settle(self, self.name, date=read_date(self.date, "date"), end=end)


@_checks.public
@dataclass(frozen=True, repr=False)
class Decay(Term):
    """A shock that fades: 0 before `date`, and rate^k at k steps after it.

    Parameters
    ----------
    date : label
    rate : float, optional
        Between -1 and 1. By default an ARMA or ARIMA model estimates it, under a label
        such as ``decay.2001-09.rate``.
    name : str, optional
        The label of the first effect; by default such as ``decay.2001-09``.
    """

    date: Label
    rate: float | None = None
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        rate = None if self.rate is None else _checks.number(self.rate, "rate", -1, 1)
        settle(self, self.name, date=read_date(self.date, "date"), rate=rate)


Event = Step | Pulse | Ramp | Decay


def label_of(term: Event) -> str:
    """The label of an event's coefficient."""
    return term.name or f"{type(term).__name__.lower()}.{show(term.date)}"


def start_row(term: Event, timeline: Timeline) -> int | None:
    """The row at which an event starts, if it is among these."""
    span = _dates.span_of(timeline, term.date, f"The date of {term!r}")
    rows = np.flatnonzero(_dates.covered(timeline, timeline.index, span, ends=True))
    return int(rows[0]) if len(rows) else None


def _span(term: Event, context: Context) -> Span:
    """From the first moment of the term's date to the last of its end, or of that date."""
    timeline, what = context.source.timeline, f"The date of {term!r}"
    span = _dates.span_of(timeline, term.date, what)
    _dates.require_on_calendar(timeline, span, what, inside=not context.moved)
    if not isinstance(term, Pulse | Ramp) or term.end is None:
        return span
    what = f"The end of {term!r}"
    end = _dates.span_of(timeline, term.end, what)
    _dates.require_on_calendar(timeline, end, what, inside=False)
    if end.last < span.first:
        raise SpecificationError(f"{term!r} ends before it starts. Swap the two dates.")
    return Span(span.first, end.last)


def _counter(term: Event, context: Context, span: Span, ends: bool) -> Callable[[Rows], np.ndarray]:
    """Gives each row's count of the labels from the span's start, up to its end if it `ends`."""
    timeline, what = context.source.timeline, f"The date of {term!r}"

    within = functools.partial(_dates.covered, timeline, span=span, ends=ends)
    earlier = np.count_nonzero(within(_dates.labels_before(timeline, span.first, what)))

    def count(rows: Rows) -> np.ndarray:
        before = earlier + np.count_nonzero(within(timeline.index[: rows.start]))
        return before + np.cumsum(within(rows.labels))

    return count


def _column(term: Event, values: Callable[[Rows], np.ndarray]) -> Placed:
    label = label_of(term)
    return Placed(label, (label,), lambda rows: values(rows).astype(float)[:, None])


@place.register
def _place_step(term: Step, context: Context) -> Placed:
    timeline, span = context.source.timeline, _span(term, context)
    return _column(term, lambda rows: _dates.covered(timeline, rows.labels, span, ends=False))


@place.register
def _place_pulse(term: Pulse, context: Context) -> Placed:
    timeline, span = context.source.timeline, _span(term, context)
    values = context.source.values
    own = values[_dates.covered(timeline, timeline.index, span, ends=True)]
    if not context.moved and np.isnan(own).all():
        raise DataError(
            f"The series has no value under {term!r}, so its effect cannot be estimated. "
            "A missing value needs no term: leave it out."
        )
    return _column(term, lambda rows: _dates.covered(timeline, rows.labels, span, ends=True))


@place.register
def _place_ramp(term: Ramp, context: Context) -> Placed:
    return _column(term, _counter(term, context, _span(term, context), term.end is not None))


@place.register
def _place_decay(term: Decay, context: Context) -> Placed:
    span, rate = _span(term, context), term.rate
    count = _counter(term, context, span, ends=False)
    if rate is not None:

        def fading(rows: Rows) -> np.ndarray:
            age = count(rows) - 1
            values = np.where(age >= 0, rate ** np.maximum(age, 0), 0.0)
            values[np.abs(values) < 1e-100] = 0.0  # arithmetic on subnormal numbers is slow
            return values

        return _column(term, fading)

    age = len(_dates.labels_before(context.source.timeline, span.first, f"The date of {term!r}"))
    impulse = _column(term, lambda rows: count(rows) == age + 1)
    return impulse._replace(filter=Filter((f"{impulse.label}.rate",), age=age))
