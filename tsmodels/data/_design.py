"""The rows and terms of a design, and the errors for one that cannot be estimated."""

from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import least_squares
from tsmodels.data import _values

TRENDS = ("n", "c", "t", "ct")
NO_START = (
    "The last lags have gaps, and exog is missing there too, so the forecast has "
    "nowhere to start. Fill exog on those dates."
)


def trend_terms(trend: str, constant: str) -> dict[str, int]:
    """The label and the power of time of each term that `trend` asks for."""
    terms = {"c": (constant, 0), "t": ("trend", 1)}
    return dict(terms[letter] for letter in trend if letter != "n")


def powers_of_time(powers: Sequence[int], start: int, stop: int) -> np.ndarray:
    """A column per power for rows `start` to `stop`, with time counted from 1."""
    if not any(powers):
        return np.ones((max(stop - start, 0), len(powers)))
    return np.arange(start + 1.0, stop + 1.0)[:, None] ** np.array(powers, dtype=float)


def require_unique(labels: Sequence[str], what: str, remedy: str) -> None:
    """Refuse two of `what` that have one label."""
    if len(set(labels)) < len(labels):
        repeated = next(label for label in labels if labels.count(label) > 1)
        raise SpecificationError(f"Two {what} would be labelled {repeated!r}. {remedy}")


def count_observed(values: np.ndarray) -> int:
    """The number of values that are not missing."""
    return len(values) - int(np.count_nonzero(np.isnan(values)))


def require_observations(have: int, need: int, what: str) -> None:
    """Refuse a sample that is too short."""
    if have < need:
        raise DataError(
            f"{what} needs at least {need} observations, and can use {have} from this series. "
            "Use more data, or fewer parameters or lags."
        )


def is_constant(values: np.ndarray, scale: np.ndarray | None = None) -> bool:
    """Whether `values` vary by no more than rounding in numbers the size of `scale`."""
    size = np.fmax.reduce(np.abs(values if scale is None else scale))
    return bool(np.fmax.reduce(values) - np.fmin.reduce(values) <= 1e-13 * size)


def is_line(values: np.ndarray) -> bool:
    """Whether four or more observed values lie on a straight line, or are constant."""
    if len(values) < 4:
        return False
    a, b, c = values[:3].tolist()
    if abs(a - 2 * b + c) > 1e-6 * (abs(a) + abs(c) + abs(values[-1])):  # the quick, usual answer
        return False
    rows = np.flatnonzero(~np.isnan(values))
    return len(rows) > 3 and is_constant(np.diff(values[rows]) / np.diff(rows), values)


def refuse_exact(what: str) -> NoReturn:
    """The error for data that leaves nothing random to analyse."""
    raise DataError(
        f"{what} is undefined here: the series is constant or follows an exact "
        "pattern, such as a straight line, so no random variation is left. "
        "auto_arima can continue such a series."
    )


def refuse_collinear(
    design: least_squares.Matrix, labels: Sequence[str], position: int, where: str = ""
) -> NoReturn:
    """Name the column at `position` and those that it depends on."""
    others = [repr(labels[k]) for k in least_squares.partners(design, position)]
    if ".L" in labels[position] and labels[position].split(".")[-2] == "ar":
        raise DataError(
            f"The lag {labels[position]!r} is collinear with {', '.join(others) or 'zero'}"
            f"{where}: the series is constant or follows an exact pattern. Use a lower "
            "order, or auto_arima to continue such a series."
        )
    cause = f"collinear with {', '.join(others)}" if others else "zero throughout"
    raise DataError(
        f"The regressor {labels[position]!r} is {cause}{where}, so its coefficient "
        "cannot be estimated. Drop a column; a constant is left to trend=."
    )


def mean_square(errors: np.ndarray, values: np.ndarray) -> float:
    """SSR/n, but no less than the rounding in `values`, so an exact fit stays finite."""
    floor = 1e-16 * max(float(np.fmax.reduce(np.abs(values))), _values.SMALLEST)
    return max(float(errors @ errors) / len(errors), floor * floor)


def read_hold_back(hold_back: Any, lags: int) -> int:
    """How many first rows to leave out of a model that conditions on `lags` of them."""
    return lags if hold_back is None else _checks.integer(hold_back, "hold_back", lags)


def read_delays(delay: Any, order: int, lowest: int = 1) -> list[int]:
    """The candidate delays of a threshold model; by default 1 to its `order`."""
    if delay is None:
        return list(range(1, max(order, 1) + 1))
    delays = _checks.lag_set(delay if _checks.is_sequence(delay) else [delay], "delay", lowest)
    if not delays:
        raise SpecificationError("delay must have at least one candidate, or be None.")
    return delays


def complete_rows(values: np.ndarray, lags: Iterable[int], skip: int) -> np.ndarray:
    """The rows from `skip` on at which every one of the `lags` is observed."""
    complete, observed = np.arange(len(values)) >= skip, ~np.isnan(values)
    if not observed.all():
        for lag in lags:
            complete[lag:] &= observed[: max(len(values) - lag, 0)]
    return complete


def require_rows(values: np.ndarray, complete: np.ndarray, skip: int, need: int, what: str) -> None:
    """Refuse fewer than `need` observed rows with all their lags."""
    observed = ~np.isnan(values)
    require_observations(int(observed.sum()), skip + need, what)
    have = np.count_nonzero(complete & observed)
    if have < need:
        raise DataError(
            f"{what} needs at least {need} observations with all their lags, and gaps "
            f"leave {have}. Fill the gaps, or use ARIMAModel, which works across them."
        )


def last_complete_window(values: np.ndarray, size: int, what: str) -> int:
    """The row after the last run of `size` observed values."""
    stop = len(values)
    while stop >= size:
        gaps = np.flatnonzero(np.isnan(values[stop - size : stop]))
        if not len(gaps):
            return stop
        stop += int(gaps[0]) - size
    raise DataError(
        f"{what} needs at least {size} observations in a row to forecast from. "
        "Give more data, or fill the gaps."
    )
