"""The variable that decides the regime, for threshold models and their tests alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._numerics.least_squares import lag_matrix
from tsmodels._numerics.regimes import threshold
from tsmodels.data import _design


class Switch(NamedTuple):
    """A lag of the series, or of the regressor `variable`; with `momentum`, of its change."""

    delays: list[int]
    variable: str | None = None
    momentum: bool = False

    @property
    def reach(self) -> int:
        """The longest lag that any of the delays reads."""
        return max(self.delays) + self.momentum

    @property
    def own_reach(self) -> int:
        """The longest lag of the series itself that is read."""
        return self.reach if self.variable is None else 0

    def require_column(self, names: Sequence[str]) -> None:
        """Refuse a `variable` that is not among the regressors' `names`."""
        if self.variable is not None and self.variable not in names:
            expected = f"name a column of exog, which has {list(names) or 'none'}"
            raise _checks.refusal("threshold_variable", expected, self.variable)

    def values(
        self, delay: int, y: np.ndarray, exog: np.ndarray | None, names: Sequence[str]
    ) -> np.ndarray:
        """The switching variable at each row, NaN where it is not known."""
        column = y
        if self.variable is not None and exog is not None:
            column = exog[:, names.index(self.variable)]
        return self.of_lags(1, lag_matrix(column, range(delay, delay + 1 + self.momentum)))

    def of_lags(self, delay: int, lags: np.ndarray) -> np.ndarray:
        """The same from a matrix whose first column is lag 1."""
        if self.momentum:
            return threshold.changes(lags[:, delay - 1], lags[:, delay])
        return lags[:, delay - 1]

    def written(self, delay: int, series: str) -> str:
        """Such as ``y[t-2]``, where the series is called y."""
        name = self.variable or series
        text = f"{name}[t-{delay}]" if delay else f"{name}[t]"
        return f"{text} - {name}[t-{delay + 1}]" if self.momentum else text


def read_switch(delay: Any, order: int, variable: Any = None, momentum: Any = False) -> Switch:
    """Check the arguments. Only an outside variable may have a delay of 0."""
    if _checks.is_sequence(variable):
        raise _checks.refusal("threshold_variable", "name a column of exog", variable)
    name = None if variable is None else str(variable)
    delays = _design.read_delays(delay, order, lowest=1 if name is None else 0)
    return Switch(delays, name, _checks.flag(momentum, "momentum"))
