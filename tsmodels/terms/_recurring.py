"""Terms that recur: seasons, and the days that move about in them."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._types import Label
from tsmodels.data._labels import show
from tsmodels.data._series import read_period
from tsmodels.data._timeline import Timeline
from tsmodels.terms import _dates
from tsmodels.terms._term import Context, Placed, Rows, Term, place, settle

if TYPE_CHECKING:
    from pandas.tseries.holiday import AbstractHolidayCalendar

_CALENDAR_YEARS = ("1900-01-01", "2199-12-31")


@_checks.public
@dataclass(frozen=True, repr=False)
class Seasonal(Term):
    """A dummy for each season but the first, or for all in a model without a level.

    Where the period is a year of months or quarters, a week or a day, the date gives the
    season, from January, Monday or midnight. Otherwise season 1 is the first row.

    Parameters
    ----------
    period : int, optional
        By default the index's own season.
    name : str, optional
        Starts the labels, which are by default such as ``season.2``.
    """

    period: int | None = None
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        period = self.period
        if period is not None:
            period = _checks.integer(period, "period", 2, _checks.MAX_SEASON)
        settle(self, self.name, period=period)


@_checks.public
@dataclass(frozen=True, repr=False)
class Fourier(Term):
    """Sines and cosines of a long or fractional season, with time counted from 1.

    Parameters
    ----------
    period : float
        In observations, such as 365.25.
    order : int
        The number of harmonics, at most half the period.
    name : str, optional
        Starts the labels, which are by default such as ``sin1_12`` and ``cos1_12``.
    """

    period: float
    order: int
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        period = _checks.number(self.period, "period", 1)
        order = _checks.integer(self.order, "order", 1, _checks.MAX_ORDER)
        if 2 * order > period:
            raise SpecificationError(
                f"order={order} is more than half of the period {period:g}, so harmonics would "
                f"repeat. Use at most {int(period // 2)}."
            )
        settle(self, self.name, period=int(period) if period % 1 == 0 else period, order=order)


@_checks.public
@dataclass(frozen=True, repr=False)
class TradingDays(Term):
    """The weekdays in each month or quarter, less 5/2 of its Saturdays and Sundays.

    Parameters
    ----------
    name : str, optional
        The label of the coefficient; by default ``trading_days``.
    """

    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        settle(self, self.name)


@_checks.public
@dataclass(frozen=True, repr=False)
class Easter(Term):
    """The share of the days before Western Easter Sunday that fall in each row's period.

    Parameters
    ----------
    days : int
    name : str, optional
        The label of the coefficient; by default ``easter``.
    """

    days: int = 8
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        settle(self, self.name, days=_checks.integer(self.days, "days", 1, 80))


@_checks.public
@dataclass(frozen=True, repr=False)
class Holidays(Term):
    """1 in each row whose day, week or month holds one of the dates.

    Parameters
    ----------
    dates : sequence, mapping or pandas holiday calendar
        Include those to come. A mapping of names to dates gives a coefficient for each
        name. A calendar gives one for all, and is kept as its dates from 1900 to 2199.
    name : str, optional
        By default ``holidays``.
    """

    dates: "Iterable[Label] | Mapping[str, Label | Iterable[Label]] | AbstractHolidayCalendar"
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        dates: Any = self.dates
        if isinstance(dates, type) and hasattr(dates, "holidays"):
            dates = dates()
        if callable(getattr(dates, "holidays", None)):
            dates = dates.holidays(*_CALENDAR_YEARS)
        if _is_named(dates):
            dates = dict(dates)
        if not isinstance(dates, Mapping):
            dates = _read_dates(dates)
        elif dates and all(isinstance(key, str) for key in dates):
            dates = tuple((key, _read_dates(days)) for key, days in dates.items())
        else:
            raise SpecificationError(
                "A mapping of holidays must lead from names to dates, such as "
                "{'christmas': ['2023-12-25', '2024-12-25']}. If its keys are the dates, "
                "pass list(dates)."
            )
        settle(self, self.name, dates=dates)

    def __repr__(self) -> str:
        groups = _groups(self)
        count = sum(map(len, groups.values()))
        return f"Holidays(<{count:,} dates of {', '.join(groups)}>)"


def _is_named(dates: Any) -> bool:
    """Whether `dates` are (name, dates) pairs, the frozen form of a mapping."""
    if not isinstance(dates, tuple | list) or not dates:
        return False
    return all(isinstance(pair, tuple) and len(pair) == 2 for pair in dates)


def _written(label: Any) -> Any:
    """A date as text, unless text would lose its length or the zone of its time of day."""
    if getattr(label, "tzinfo", None) is not None:
        return str(label.date()) if label.time() == datetime.time.min else label
    return show(label) if isinstance(label, datetime.date) else label


def _read_dates(dates: Any) -> tuple[Any, ...]:
    if isinstance(dates, str) or not isinstance(dates, Iterable):
        dates = [dates]
    labels = [_dates.read_date(date, "each holiday") for date in dates]
    if not labels:
        raise SpecificationError("Holidays needs at least one date.")
    return tuple(map(_written, labels))


def _groups(term: Holidays) -> dict[str, tuple[Any, ...]]:
    dates: Any = term.dates
    if not _is_named(dates):
        return {term.name or "holidays": dates}
    return {term.name: dates[0][1]} if term.name and len(dates) == 1 else dict(dates)


@place.register
def _place_seasonal(term: Seasonal, context: Context) -> Placed:
    period = read_period(context.source, term.period, required=True)
    label = term.name or f"season{term.period or ''}"
    seasons = np.arange(1 if context.has_level else 0, period)
    by_date = _dates.season_by_date(context.source.timeline, period)

    def values(rows: Rows) -> np.ndarray:
        own = by_date(rows.labels) if by_date else (context.elapsed + rows.numbers) % period
        return (own[:, None] == seasons).astype(float)

    names = tuple(f"{label}.{season + 1}" for season in seasons)
    return Placed(label, names, values, spans_level=True)


def harmonics(time: np.ndarray, period: float, order: int) -> dict[str, np.ndarray]:
    """Named sines and cosines, without a sine that is zero throughout."""
    columns = {}
    for k in range(1, order + 1):
        angles = 2 * np.pi * (k * time % period) / period
        if 2 * k != period:
            columns[f"sin{k}_{period:g}"] = np.sin(angles)
        columns[f"cos{k}_{period:g}"] = np.cos(angles)
    return columns


@place.register
def _place_fourier(term: Fourier, context: Context) -> Placed:
    timeline, by_date = context.source.timeline, None
    if timeline.calendar.relaxed().consecutive:  # counting rows would slip at each holiday
        by_date = _dates.season_by_date(timeline, term.period)

    def values(rows: Rows) -> np.ndarray:
        time = by_date(rows.labels) if by_date else context.elapsed + rows.numbers
        columns = harmonics(time + 1, term.period, term.order)
        return np.column_stack(list(columns.values()))

    names = tuple(harmonics(np.zeros(0), term.period, term.order))
    if term.name:
        names = tuple(f"{term.name}.{name.partition('_')[0]}" for name in names)
    return Placed(term.name or f"fourier{term.period:g}", names, values)


@place.register
def _place_trading_days(term: TradingDays, context: Context) -> Placed:
    timeline, label = context.source.timeline, term.name or "trading_days"
    if not _dates.months_per_step(timeline):
        raise SpecificationError(
            "TradingDays() needs monthly or quarterly dates. For daily data use Seasonal()."
        )

    def values(rows: Rows) -> np.ndarray:
        days = _dates.days_of(timeline, rows.labels, repr(term))
        weekdays = np.busday_count(days.start, days.stop)
        weekend = (days.stop - days.start).astype(np.int64) - weekdays
        return (weekdays - 2.5 * weekend)[:, None]

    return Placed(label, (label,), values)


@place.register
def _place_easter(term: Easter, context: Context) -> Placed:
    timeline, label = context.source.timeline, term.name or "easter"

    def values(rows: Rows) -> np.ndarray:
        days = _dates.days_of(timeline, rows.labels, repr(term))
        years = np.unique(np.append(days.start, days.stop).astype("datetime64[Y]"))
        sundays = [pd.Timestamp(year) + pd.offsets.Easter() for year in years]
        before = np.array(sundays, dtype="datetime64[D]")[:, None] - np.arange(term.days, 0, -1)
        return days.tally(before.ravel())[:, None] / term.days

    return Placed(label, (label,), values)


def _on_timeline(timeline: Timeline, dates: tuple[Any, ...], what: str) -> pd.Index:
    is_text = all(isinstance(date, str) for date in dates)
    if _dates.is_dated(timeline.index) and not is_text:  # such as years and periods
        return pd.Index([_dates.span_of(timeline, date, what).first for date in dates])
    return timeline.read(list(dates), what)


def _marks(timeline: Timeline, dates: pd.Index, labels: pd.Index) -> np.ndarray:
    """Which `labels` hold one of the `dates`. A time of day marks only its own row."""
    if not _dates.is_dated(dates):
        return labels.isin(dates)
    clock = _dates.wall_clock(dates)
    days = _dates.days_of(timeline, labels, "Holidays")
    whole = np.ones(len(clock), dtype=bool)
    if not _dates.times_of(timeline, timeline.index[:2].append(timeline.index[-1:])).is_normalized:
        whole = clock == clock.normalize()
    marked = days.tally(np.sort(clock[whole].values.astype("datetime64[D]"))) > 0
    return marked | _dates.wall_clock(labels).isin(clock[~whole])


@place.register
def _place_holidays(term: Holidays, context: Context) -> Placed:
    timeline, groups = context.source.timeline, _groups(term)
    read = [_on_timeline(timeline, dates, repr(term)) for dates in groups.values()]

    def values(rows: Rows) -> np.ndarray:
        return np.column_stack([_marks(timeline, d, rows.labels) for d in read]).astype(float)

    return Placed(term.name or "holidays", tuple(groups), values)
