"""The theory of a self-exciting threshold autoregression with given coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics.regimes import threshold
from tsmodels._types import SeriesLike, Steps
from tsmodels.data import _design
from tsmodels.data._sample import read_sample
from tsmodels.process import _paths


def read_thresholds(values: Any) -> np.ndarray:
    """One or more thresholds, in increasing order."""
    thresholds = _checks.vector(values, "thresholds")
    _checks.integer(len(thresholds) + 1, "The number of regimes", 1, _checks.MAX_REGIMES)
    if (np.diff(thresholds) <= 0).any():
        raise SpecificationError(f"thresholds must increase strictly; got {values!r}.")
    return thresholds


def _per_regime(values: Any, name: str, regimes: int) -> np.ndarray:
    array = _checks.vector(values, name)
    if len(array) not in (1, regimes):
        raise SpecificationError(
            f"{name} must be one number, or one for each of the {regimes} regimes; got {values!r}."
        )
    return np.resize(array, regimes)


@dataclass(frozen=True, repr=False, eq=False)
class TarStationarity:
    """What the known conditions say about a `TarProcess`.

    Attributes
    ----------
    verdict : str
        ``"stationary"``, ``"nonstationary"``, or ``"not established"`` when only
        sufficient conditions apply and none holds.
    conditions : DataFrame
        A row per condition: its ``value``, which must be below 1, whether it ``holds``,
        and whether it is ``sharp``, that is, necessary as well.
    """

    verdict: str
    conditions: pd.DataFrame

    def __bool__(self) -> bool:
        return self.verdict == "stationary"

    def __repr__(self) -> str:
        return f"Stationarity: {self.verdict}\n{self.conditions}"


@_checks.public
class TarProcess:
    """In regime i, y[t] = intercept[i] + sum_j ar[i][j] y[t-1-j] + sigma[i] e[t].

    Regime i holds when y[t-delay] is above threshold i - 1 and at most threshold i.

    Parameters
    ----------
    ar : sequence of sequence of float
        Coefficients from lag 1 for each regime, the lowest first. Orders may differ.
    thresholds : sequence of float
        One fewer than the regimes.
    delay : int
    sigma, intercept : float or sequence of float
        One for all regimes, or one each. `sigma` is a standard deviation.
    """

    def __init__(
        self,
        ar: Sequence[ArrayLike],
        thresholds: ArrayLike,
        delay: int = 1,
        sigma: ArrayLike = 1.0,
        intercept: ArrayLike = 0.0,
    ) -> None:
        self._thresholds = read_thresholds(thresholds)
        count = len(self._thresholds) + 1
        if not _checks.is_sequence(ar) or len(ar) != count:
            raise SpecificationError(
                f"ar must hold a list of coefficients for each of the {count} regimes "
                f"that the thresholds make; got {ar!r}."
            )
        self._ar = [_checks.vector(row, "Each entry of ar") for row in ar]
        order = _checks.integer(max(map(len, self._ar)), "the order", 0, _checks.MAX_ORDER)
        self._delay = _checks.integer(delay, "delay", 1, _checks.MAX_ORDER)
        self._depth = max(order, self._delay)
        self._coefs = np.column_stack(
            (
                _per_regime(sigma, "sigma", count),
                _per_regime(intercept, "intercept", count),
                [np.pad(row, (0, order - len(row))) for row in self._ar],
            )
        )
        if (self.sigma < 0).any():
            raise SpecificationError(f"sigma must not be negative; got {sigma!r}.")

    def __repr__(self) -> str:
        def short(values: np.ndarray) -> str:
            return f"[{', '.join(f'{value:.6g}' for value in values)}]"

        return (
            f"TarProcess(ar=[{', '.join(map(short, self._ar))}], "
            f"thresholds={short(self._thresholds)}, delay={self._delay}, "
            f"sigma={short(self.sigma)}, intercept={short(self.intercept)})"
        )

    @property
    def ar(self) -> list[np.ndarray]:
        """Each regime's AR coefficients."""
        return [row.copy() for row in self._ar]

    @property
    def thresholds(self) -> np.ndarray:
        """The thresholds."""
        return self._thresholds.copy()

    @property
    def delay(self) -> int:
        """The lag of y that decides the regime."""
        return self._delay

    @property
    def sigma(self) -> np.ndarray:
        """Each regime's standard deviation."""
        return self._coefs[:, 0].copy()

    @property
    def intercept(self) -> np.ndarray:
        """Each regime's intercept."""
        return self._coefs[:, 1].copy()

    def _run(self, history: np.ndarray, shocks: np.ndarray) -> np.ndarray:
        return threshold.iterate(self._coefs, self._thresholds, self._delay, history, shocks)

    def simulate(
        self,
        nobs: int,
        *,
        paths: int = 1,
        rng: _checks.Seed = None,
        burn: int = 500,
        innovations: ArrayLike | None = None,
    ) -> Any:
        """Draw paths that start from zeros.

        Parameters
        ----------
        nobs, paths : int
            The length and number of paths.
        rng : int or Generator, optional
            Fresh entropy by default.
        burn : int
            Steps discarded first, so that a stationary process forgets its start.
        innovations : array_like, optional
            Your own e[t], which each regime multiplies by its `sigma`. None is discarded.

        Returns
        -------
        Series or DataFrame
            A DataFrame has a column per path.
        """
        nobs, burn = _checks.integer(nobs, "nobs", 1), _checks.integer(burn, "burn")
        paths = _paths.path_count(paths, nobs + self._depth)
        if innovations is not None:
            shocks = _paths.own_innovations(innovations, nobs, paths)
        else:
            _paths.path_count(paths, nobs + burn)
            shocks = _checks.generator(rng, None).standard_normal((nobs + burn, paths))
        return _paths.labelled(self._run(np.zeros(self._depth), shocks)[-nobs:])

    def skeleton(self, history: SeriesLike, steps: Steps = 1) -> pd.Series:
        """Iterate without noise from `history`, oldest value first.

        This shows fixed points and limit cycles. Beyond the delay it is not the mean
        forecast. `steps` is a count, a last date or an index of future labels.
        """
        sample = read_sample(history)
        horizon = sample.timeline.horizon(steps)
        _design.require_observations(len(sample.values), self._depth, "The skeleton")
        last = sample.values[-self._depth :]
        if np.isnan(last).any():
            raise DataError(f"The last {self._depth} values of history have a gap. Fill it.")
        path = self._run(last, np.zeros((len(horizon.index), 1)))
        return _paths.labelled(path, horizon.index, "skeleton").iloc[horizon.wanted]

    def stationarity(self) -> TarStationarity:
        """Check the conditions for stationarity; see ``.verdict`` and ``.conditions``."""
        b = self._coefs[:, 2:]
        values = {
            "max_i sum_j |b_ij|": np.abs(b).sum(axis=1).max(),
            "sum_j max_i |b_ij|": np.abs(b).max(axis=0).sum(),
        }
        verdict = "stationary" if min(values.values()) < 1 else "not established"
        if b.shape[1] == self._delay == 1 and len(b) > 1:
            # Only the outer regimes matter (Chan, Petruccelli, Tong and Woolford 1985).
            low, high = b[0, 0], b[-1, 0]
            values["max(b_low, b_high, b_low b_high)"] = worst = max(low, high, low * high)
            # On the boundary itself, intercepts can still pull the series back.
            if worst != 1 or not self.intercept.any():
                verdict = "stationary" if worst < 1 else "nonstationary"
        table = pd.Series(values, name="value").to_frame()
        table = table.assign(holds=table["value"] < 1, sharp=np.arange(len(table)) == 2)
        return TarStationarity(verdict, table)
