"""The record that an order search keeps of every model it tries."""

import functools
import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from tsmodels import _checks, _versions
from tsmodels._errors import DataError, EstimationError, holding_warnings
from tsmodels.base._fit import CRITERIA, amended, criterion
from tsmodels.base._results import Results
from tsmodels.base._setup import rebuilt
from tsmodels.data import _design
from tsmodels.report._progress import track

_Results = TypeVar("_Results", bound=Results)
Row = dict[str, Any]

NOT_CONVERGED = "The optimiser did not converge."


def require_size(count: int, limit: int) -> None:
    """Refuse a search that is too large, before it starts."""
    _checks.integer(count, "The number of candidates in the search", 1, limit)


def statistics(llf: float, k: int, nobs: int) -> Row:
    """The fit columns of a candidate with `k` estimated parameters."""
    criteria = {name: criterion(name, llf, k, nobs) for name in CRITERIA}
    return {"nobs": nobs, "llf": llf, **criteria}


class Candidates:
    """A row per candidate, ranked by the column `ic`."""

    def __init__(self, ic: str) -> None:
        self.ic = ic
        self.rows: list[Row] = []
        self._first_error: Exception | None = None

    def attempt(self, row: Row, fit: Callable[[], Row]) -> Row:
        """Add `row` with the columns that `fit` finds, or with the reason it failed."""
        self.rows.append(row)
        self.revise(row, fit)
        return row

    def revise(self, row: Row, fit: Callable[[], Row]) -> None:
        """Fill in a row that is already recorded."""
        try:
            with holding_warnings():  # the winner's own fit repeats any that matter
                row.update({"dropped": None} | fit())
        except (DataError, EstimationError) as error:
            self._first_error = self._first_error or error
            row["dropped"] = str(error)
        if not row["dropped"] and not math.isfinite(row[self.ic]):
            row["dropped"] = f"There are too few observations for {self.ic} at this order."

    def score(self, row: Row) -> float:
        """The criterion, or infinity for a candidate that was dropped."""
        return math.inf if row["dropped"] else float(row[self.ic])

    def best(self) -> Row:
        """The winner; on a tie, the one tried first."""
        row = min(self.rows, key=self.score)
        if row["dropped"]:
            raise self._first_error or EstimationError(
                f"Every candidate was dropped. The first, {row['model']}: {row['dropped']} "
                "Use more data, or another ic."
            )
        return row

    def attach(self, res: _Results) -> _Results:
        """`res`, with the candidates in its `search`, the best first."""
        columns = [*dict.fromkeys(k for row in self.rows for k in row if k != "dropped")]
        blank = dict.fromkeys((*columns, "dropped"), math.nan)
        return amended(res, search=[blank | row for row in sorted(self.rows, key=self.score)])


def fit_columns(res: Results) -> Row:
    """The columns of a candidate that has been fitted."""
    columns = statistics(res.llf, res.df_model, res.nobs)
    return columns | {"dropped": None if res.converged else NOT_CONVERGED}


def on_rows_of(longest: Any, build: functools.partial[Any]) -> Callable[..., Any]:
    """Like `build`, for models that use only the rows of `longest`, so that gaps cost all alike."""
    count, skip = len(longest.param_labels), longest.hold_back
    rows = longest.used_rows(np.full(count, np.nan))
    _design.require_rows(longest.endog, rows, skip, count, longest.describe())
    if rows[skip:].all():
        return functools.partial(build, hold_back=skip)
    return lambda **orders: rebuilt(build(**orders, hold_back=skip), common_rows=rows)


def try_all(
    build: Callable[..., Any], grid: list[Row], ic: str, columns: Callable[[Any], Row] = fit_columns
) -> Candidates:
    """Fit ``build(**orders)`` for each entry of `grid`."""
    _versions.warn_once_if_interpreted()
    candidates = Candidates(ic)
    for orders in track(grid, len(grid), "candidates"):
        model = build(**orders)
        row = {"model": model.describe(), **orders}
        candidates.attempt(row, functools.partial(lambda m: columns(m.fit()), model))
    return candidates
