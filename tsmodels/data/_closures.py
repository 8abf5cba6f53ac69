"""Which slots of a day, week or year are closed, rather than absent by chance."""

import contextlib
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries import offsets

from tsmodels.data import _zones
from tsmodels.data._calendars import Calendar, Counter, Years, stamps, wall_times, working_days
from tsmodels.data._cycles import (
    DAY,
    Hours,
    Rota,
    has_week_53,
    microseconds,
    parts_of_year,
    weekday,
)

# A slot with a row in fewer of its cycles than this is closed, and those rows are strays.
_RARE = 0.15
_MOST_STRAYS = 0.1
# The chance that gaps at random are taken for a closure.
_FALSE_CLOSURE = 0.002
_SHORTEST_CLOSURE = {"month": 1, "week": 4, "day": 28}


def is_year(number: Any) -> Any:
    """Whether a number in a code can be a year."""
    return (number >= 1600) & (number < 2200)


def _gap_rate(seen: np.ndarray, chances: np.ndarray) -> float:
    return float(((chances - seen).sum() + 1) / (chances.sum() + 2))


def _open_slots(
    seen: np.ndarray, chances: np.ndarray, rate: float, repeats: int = 2, shortest: int = 1
) -> np.ndarray:
    """Which slots of a cycle are open, given how often each had a row and could have had one.

    A run of `shortest` or more empty slots is closed if it was passed `repeats` times, and
    if gaps that fall at random at this `rate` would hardly have left it empty.
    """
    empty = seen <= _RARE * chances
    runs = np.cumsum(~empty)
    runs[runs == runs[-1]] = 0  # the cycle's last run goes on into its first
    misses = np.bincount(runs, (chances - seen) * empty)
    repeated = np.bincount(runs, empty & (chances >= repeats)) > 0
    unlikely = misses * np.log(rate) < np.log(_FALSE_CLOSURE / len(seen))
    closed = unlikely & repeated & (np.bincount(runs, empty) >= shortest)
    return ~(empty & closed[runs])


def open_weekdays(days: np.ndarray) -> np.ndarray:
    """Which weekdays are open, given the sorted days that have rows."""
    seen = np.bincount(weekday(days), minlength=7)
    weeks, rest = divmod(int(days[-1] - days[0]) + 1, 7)
    chances = weeks + ((np.arange(7) - weekday(days[0])) % 7 < rest)
    empty = seen <= _RARE * chances * (seen / np.maximum(chances, 1)).max()
    perfect = (seen == chances)[~empty].all()
    closed = empty & (chances >= (2 if perfect else 3))
    if not seen[5:].any():  # the usual weekend needs no repeating
        closed[5:] = True
    return ~closed


def share_successive(days: np.ndarray, is_open: np.ndarray) -> float:
    """The share of the sorted days that follow one another with no open day between."""
    dates = days.astype("datetime64[D]")
    return float(np.mean(np.busday_count(dates[:-1], dates[1:], is_open.tolist()) <= 1))


def _session_start(clock: np.ndarray, times: np.ndarray) -> int:
    """The time of day that cuts the labels into the fewest sessions: midnight, if it will do."""
    starts = [0, int(times[np.argmax(np.diff(times, prepend=times[-1] - DAY))])]
    reopened, counts = np.unique(clock[1:][np.diff(clock) > DAY] % DAY, return_counts=True)
    if len(counts):
        starts.append(int(reopened[counts.argmax()]))
    return min(starts, key=lambda start: np.count_nonzero(np.diff((clock - start) // DAY)))


def _lattice(times: np.ndarray) -> np.ndarray:
    """The sorted times of day, and the others that their usual step leads to."""
    steps, counts = np.unique(np.diff(times), return_counts=True)
    step = int(steps[counts.argmax()])
    if DAY % step or step < 10**6:
        return times
    usual = np.sort(times % step)[len(times) // 2]
    return np.union1d(times, np.arange(usual, DAY, step))


def _weekly_times(clock: np.ndarray, days: np.ndarray) -> list[np.ndarray]:
    """The open times of each weekday, for labels counted from the start of a session."""
    times = _lattice(np.unique(clock % DAY))
    cells = weekday(clock // DAY) * len(times) + np.searchsorted(times, clock % DAY)
    seen = np.bincount(cells, minlength=7 * len(times)).reshape(7, -1)
    chances = np.repeat(np.bincount(weekday(days), minlength=7), len(times)).reshape(7, -1)
    chances[weekday(days[0]), times < clock[0] % DAY] -= 1
    chances[weekday(days[-1]), times > clock[-1] % DAY] -= 1
    working = open_weekdays(days)
    seen[~working] = chances[~working] = 0

    total, possible = seen.sum(axis=0), chances.sum(axis=0)
    usual = total > _RARE * possible
    two_alike = len(days) == 2 and (total[usual] == 2).all()
    rate = _gap_rate(total[usual], possible[usual])
    daily = _open_slots(total, possible, rate, 1 if two_alike else 2)
    daily |= ((seen > 1) & (2 * seen > chances)).any(axis=0)  # one weekday's late opening
    times, seen, chances = times[daily], seen[:, daily], chances[:, daily]
    if not len(times):
        return [times] * 7
    # A slot that three weeks never show is more likely closed than a gap.
    counted = (seen > 0) | (chances < 3)
    rate = _gap_rate(seen[counted], chances[counted])
    return [
        times[_open_slots(seen[k], chances[k], rate)] if working[k] else times[:0] for k in range(7)
    ]


def _absent(calendar: Calendar, index: pd.Index) -> float:
    """The number of slots without a label, and of labels without a slot."""
    slots = calendar.slots(index)
    return np.inf if slots is None else slots[-1] + 1 - len(index) + calendar.strays(index).sum()


def hours(index: pd.Index, absent: float) -> Hours | None:
    """Opening hours, if they leave fewer rows out than the `absent` of an even grid."""
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return None
    found = _local_hours(index, absent)
    if found and str(getattr(index, "tz", None)) == "UTC" and (left := _absent(found, index)):
        # An exchange's hours, stamped in UTC, move whenever its clock changes.
        for zone in _zones.FAMILIAR:
            with contextlib.suppress(KeyError):  # the zone is not installed
                local = index.tz_convert(zone)
                if np.ptp(wall_times(local) - wall_times(index)):
                    other = _local_hours(local, absent)
                    if other and 2 * (fewer := _absent(other, local)) < left:
                        found, left = replace(other, zone=zone), fewer
    return found


def _local_hours(index: pd.Index, absent: float) -> Hours | None:
    clock = np.sort(microseconds(wall_times(stamps(index))))
    times = np.unique(clock % DAY)
    if not 1 < len(times) <= 0.5 * len(clock):
        return None
    start = _session_start(clock, times)
    clock = clock - start
    days = np.unique(clock // DAY)
    week = _weekly_times(clock, days)
    sizes = np.array([len(day) for day in week])
    if len(days) < 2 or sizes.max() < 2 or share_successive(days, sizes > 0) < 0.5:
        return None
    around = np.concatenate([day + k * DAY for k, day in enumerate(week)])
    if not np.ptp(np.diff(around, append=around[0] + 7 * DAY)):
        return None  # nothing is closed
    calendar = Hours(tuple(tuple(day.tolist()) for day in week), start)
    if sizes[weekday(days)].sum() > 3 * len(index):
        return None
    holidays = sizes[weekday(np.setdiff1d(np.arange(days[0], days[-1]), days))].sum()
    return calendar if _is_borne_out(calendar, index, absent - holidays) else None


def _is_borne_out(calendar: Calendar, index: pd.Index, absent: float) -> bool:
    """Whether the labels mostly fill the open slots, leaving fewer than `absent` empty."""
    slots = calendar.slots(index)
    return (
        slots is not None
        and slots[-1] + 1 - len(index) < min(absent, len(index))
        and np.mean(np.diff(slots) == 1) >= 0.5
        and calendar.strays(index).mean() <= _MOST_STRAYS
    )


def business_hours(offset: offsets.BusinessHour) -> Hours | None:
    """The opening hours of a pandas offset, unless its step drifts through them."""
    times: list[int] = []
    hour = DAY // 24
    edges = [
        [(edge.hour * 60 + edge.minute) * 60 * 10**6 for edge in pair]
        for pair in zip(offset.start, offset.end, strict=True)
    ]
    start = edges[0][0] if edges[-1][1] <= edges[-1][0] else 0
    for opens, closes in edges:
        length = (closes - opens) % DAY
        if length % (offset.n * hour):
            return None
        times += range(opens - start, opens - start + length, offset.n * hour)
    days = working_days(offset)
    week = tuple(tuple(times) if is_open else () for is_open in days.weekmask)
    return Hours(week, start, tuple(days.holidays.astype(np.int64).tolist()))


def part_of_year(index: pd.Index, grid: Calendar | None) -> Rota | None:
    """The calendar of labels on `grid` that pause at the same time each year."""
    if grid is None or grid.consecutive or isinstance(grid, Counter):
        return None
    slots = grid.slots(index)
    if slots is None or not np.diff(slots).all() or slots[-1] > 20 * len(index):
        return None
    if isinstance(grid, Years):
        units = ["month"] if grid.per_year <= 12 else []
    else:
        step = np.diff(microseconds(wall_times(stamps(index)))).min() / DAY
        units = ["month"] if 27 < step < 93 else {1: ["day"], 7: ["week", "month"]}.get(step, [])
    found = [rota for unit in units if (rota := _rota(index, grid, slots, unit))]
    return min(found, key=lambda rota: _absent(rota, index), default=None)


def _rota(index: pd.Index, grid: Calendar, slots: np.ndarray, unit: str) -> Rota | None:
    parts, places = np.unique(
        parts_of_year(grid.filled(index, slots), unit, grid), return_inverse=True
    )
    chances, seen = np.bincount(places), np.bincount(places[slots], minlength=len(parts))
    usual = seen > _RARE * chances
    rate = _gap_rate(seen[usual], chances[usual])
    is_open = _open_slots(seen, chances, rate, shortest=_SHORTEST_CLOSURE[unit])
    if is_open.all() or is_open.sum() < 2:
        return None
    absent = chances.sum() - len(index)
    # Two long outages can overlap by chance, so a few years must agree closely.
    allowed = absent if chances[~is_open].min() > 3 else absent / 4
    calendar = Rota(grid, unit, tuple(parts[is_open].tolist()))
    return calendar if _is_borne_out(calendar, index, allowed) else None


def codes(index: pd.Index) -> Rota | None:
    """The calendar of integers whose last digits count the parts of a year, as in 202452."""
    if len(index) < 2 or index[-1] < 100:
        return None
    first, last = int(index[0]), int(index[-1])
    is_even = last - first == len(index) - 1
    if is_even and last < 10**4:
        return None
    for unit in (100, 10, 1000):
        dated = is_year(first // unit) and is_year(last // unit)
        is_serial = is_even and (not dated or first // unit == 2000)
        if is_serial or last - first > unit * len(index):
            continue
        years, parts = np.divmod(np.asarray(index), unit)
        low, high = int(parts.min()), int(parts.max())
        if dated and unit == 100 and 13 < high <= 53:
            long_years = years[parts == 53]
            ended = np.unique(years[years < years[-1]])
            is_iso = has_week_53(long_years).all()
            is_iso &= np.isin(ended[has_week_53(ended)], long_years).all()
            if high >= 50 or years[0] == years[-1]:
                low, high = 1, 53 if is_iso else 52
            elif years[-1] - years[0] < 2:
                continue
        elif dated and unit == 10 and low >= 1 and high in (3, 4) and np.ptp(years) < 2:
            low, high = 1, 4
        elif years[-1] - years[0] < (1 if dated else 2) or high - low >= 0.6 * unit:
            continue
        calendar = Rota(Counter(1), unit, tuple(range(low, high + 1)), "slots")
        if high > low and _is_borne_out(calendar, index, len(index) / 2):
            return calendar
    return None
