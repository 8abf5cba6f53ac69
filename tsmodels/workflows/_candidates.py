"""The record that an order search keeps of every model it tries."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from tsmodels import _checks
from tsmodels._errors import DataError, EstimationError, holding_warnings
from tsmodels.base._inference import CRITERIA, criterion
from tsmodels.base._results import Results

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
        res._search = [
            {key: row.get(key, math.nan) for key in (*columns, "dropped")}
            for row in sorted(self.rows, key=self.score)
        ]
        return res
