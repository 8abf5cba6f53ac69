"""The zone of labels that were written with offsets from UTC, as ``to_csv`` writes them."""

import datetime
import functools
import zoneinfo

import numpy as np
import pandas as pd

#: Many zones keep the same clock. These are tried first, as the best known of each.
FAMILIAR = (
    "Europe/Berlin",
    "Europe/London",
    "Europe/Athens",
    "America/New_York",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "America/Halifax",
    "Australia/Sydney",
    "Australia/Adelaide",
    "Pacific/Auckland",
)


@functools.cache
def _names() -> list[str]:
    return sorted(name for name in zoneinfo.available_timezones() if "/" in name)


def _zone_of(utc: pd.DatetimeIndex, wall: pd.DatetimeIndex) -> str | None:
    """A zone whose clock showed `wall` at each of the sorted times `utc`."""
    shifts = wall.values - utc.tz_localize(None).values
    changes = np.flatnonzero(shifts[1:] != shifts[:-1])[-2:]
    probes = [
        (utc[row].to_pydatetime(warn=False), pd.Timedelta(shifts[row]))
        for row in (*changes, *(changes + 1))
    ]
    for names in (lambda: FAMILIAR, _names):
        for name in names():
            try:
                zone = zoneinfo.ZoneInfo(name)
            except zoneinfo.ZoneInfoNotFoundError:
                continue
            likely = all(time.astimezone(zone).utcoffset() == shift for time, shift in probes)
            if likely and (utc.tz_convert(name).tz_localize(None) == wall).all():
                return name
    return None


def zoned(wall: pd.DatetimeIndex, shifts: np.ndarray) -> pd.DatetimeIndex:
    """Wall-clock times that are `shifts` seconds ahead of UTC, in a zone that agrees."""
    last = datetime.timezone(datetime.timedelta(seconds=int(shifts[np.argmax(wall.values)])))
    if not np.ptp(shifts):
        return wall.tz_localize(last)
    utc = (wall - shifts.astype("timedelta64[s]")).tz_localize("UTC")
    order = utc.argsort()
    steps = np.diff(utc.tz_localize(None).values[order])
    if not np.ptp(steps) and steps[0] < np.timedelta64(23, "h"):
        return utc  # an even step round the clock needs no zone
    if name := _zone_of(utc[order], wall[order]):
        return utc.tz_convert(name)
    whole_days = not np.ptp((wall - wall.normalize()).values)
    return wall.tz_localize(last) if whole_days else utc
