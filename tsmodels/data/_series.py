"""The door for functions of one series, which need it complete and varying."""

from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics import trend
from tsmodels.data import _design, _values
from tsmodels.data._sample import Sample, read_sample


def _without_calendar(y: Any) -> np.ndarray | None:
    """The values of a float array that lacks only its first ones, as residuals may."""
    if type(y) is not np.ndarray or y.ndim != 1 or y.dtype != float or not len(y):
        return None
    missing = np.isnan(y)
    first = missing.argmin()
    return None if missing[first:].any() else _values.to_floats(y, None, "The series")[first:]


def read_varying(y: Any, what: str, minimum: int, *, gaps: bool = False) -> np.ndarray:
    """The values of a series that has `minimum` observations and is not constant."""
    values = _without_calendar(y)
    if values is None:
        sample = read_sample(y)
        values = sample.values[: sample.size] if gaps else sample.complete(what)
    _design.require_observations(_design.count_observed(values), minimum, what)
    if _design.is_constant(values):
        _design.refuse_exact(what)
    return values


def read_random(y: Any, what: str, minimum: int, *, gaps: bool = False) -> np.ndarray:
    """`read_varying` for a test, whose p-value would mean nothing on an exact line."""
    values = read_varying(y, what, minimum, gaps=gaps)
    if _design.is_line(values):
        _design.refuse_exact(what)
    return values


def read_period(
    sample: Sample, period: Any, *, required: bool = False, name: str = "period"
) -> int:
    """The season length given, or else the one that the calendar implies."""
    if period is not None:
        return _checks.integer(period, "period", 1 + required, _checks.MAX_SEASON)
    period = sample.timeline.calendar.season
    if required and period == 1:
        raise SpecificationError(
            f"The index implies no season. Pass {name}=, such as 12 for monthly data."
        )
    return int(period)


def require_two_seasons(nobs: int, period: int) -> None:
    """Refuse a series too short to tell its season from its noise."""
    what = f"Estimating a season of {period}, which takes two full seasons,"
    _design.require_observations(nobs, 2 * period, what)


def read_degree(shape: str, degree: Any) -> int:
    """The degree of a trend of this `shape`, which only a polynomial chooses."""
    if shape == "polynomial":
        return 2 if degree is None else _checks.integer(degree, "degree", 0, trend.MAX_DEGREE)
    if degree is not None:
        raise SpecificationError(f"degree is for a 'polynomial' trend, not {shape!r}.")
    return 1
