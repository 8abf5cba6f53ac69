"""Threshold autoregression: the specification and its estimator."""

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, NoReturn

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics.least_squares import Matrix
from tsmodels._numerics.regimes import threshold
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, Estimate
from tsmodels.base._results import Results
from tsmodels.data._switch import read_switch
from tsmodels.models.regimes._equations import Lags, Regressions, consecutive
from tsmodels.models.regimes._switching import ASSUMED_HOOKS, SwitchingModel, switch_name
from tsmodels.models.regimes._tar_results import TARResults
from tsmodels.process._tar import read_thresholds
from tsmodels.terms._term import Term

_GRID_NOTE = (
    f"With over {threshold.EXACT_ROWS:,} candidates, the thresholds were searched on a "
    "grid and then refined one at a time, so the joint optimum is not guaranteed."
)
_REMEDY = "Move the thresholds, lower the order, or let the thresholds be searched."


def _count_regimes(**counts: Any) -> int:
    """The number on which the arguments that imply one agree."""
    given = {
        name: _checks.integer(count, f"The number of regimes, from {name},", 2, _checks.MAX_REGIMES)
        for name, count in counts.items()
        if count is not None
    }
    if len(set(given.values())) > 1:
        said = ", ".join(f"{name} implies {count}" for name, count in given.items())
        raise SpecificationError(f"The number of regimes is unclear: {said}. Make them agree.")
    return max(given.values(), default=2)


def _read_lags(order: Any, lags: Any, regimes: Any, thresholds: np.ndarray | None) -> Lags:
    counts = {"regimes": regimes, "thresholds": None if thresholds is None else len(thresholds) + 1}
    if lags is None:
        several = _checks.is_sequence(order)
        count = _count_regimes(order=len(order) if several else None, **counts)
        orders = order if several else [order] * count
        return consecutive([_checks.integer(p, "order", 0, _checks.MAX_ORDER) for p in orders])
    if _checks.is_sequence(order) or order != 1:
        raise SpecificationError("Give either order, such as order=2, or lags; not both.")
    nested = [_checks.is_sequence(entry) for entry in lags] if _checks.is_sequence(lags) else None
    if nested is None or len(set(nested)) > 1:
        raise SpecificationError(
            "lags must be a list for each regime, such as [[1, 2, 9], [1]], or one list "
            f"for all; got {lags!r}."
        )
    count = _count_regimes(lags=len(lags) if any(nested) else None, **counts)
    each = lags if any(nested) else [lags] * count
    return tuple(tuple(_checks.lag_set(own, "lags")) for own in each)


@_checks.public
class TARModel(SwitchingModel):
    """An autoregression whose coefficients and variance switch at thresholds.

    Regime i holds when the threshold variable, y[t-delay] unless another is named, is
    above threshold i - 1 and at most threshold i. What is not given is chosen to
    minimise the total sum of squares on one common sample. `fit` returns `TARResults`.

    Parameters
    ----------
    endog : array_like
    order : int or sequence of int
        One for all regimes, or one each from the lowest up.
    lags : sequence, optional
        In place of `order`, a list of lags for each regime, or one list for all.
    delay : int or sequence of int, optional
        The delay or its candidates; by default 1 to the largest order.
    thresholds : sequence of float, optional
        On the model's scale. By default they are searched.
    regimes : int, optional
        By default as `order`, `lags` or `thresholds` imply, or else 2.
    trend : {"c", "n", "t", "ct"}
    trim : float
        The least share of rows that the search leaves in each regime. It also leaves
        three rows per coefficient, unless the series is too short for that.
    momentum : bool
        Switch on the threshold variable's change, y[t-delay] - y[t-delay-1].
    threshold_variable : str, optional
        A column of `exog`. Its delay may be 0.
    threshold_regressor : bool
        Make that column a regressor as well.
    exog, terms : optional
        Regressors in the equation, with coefficients for each regime. A term that adds
        nothing to a regime, as a pulse in another, is held at 0 there.
    hold_back : int, optional
        Leave out this many first rows, to compare orders.
    transform, freq
        See `Model`.
    """

    methods: ClassVar[tuple[str, ...]] = ("ols",)
    results_class: ClassVar[type[Results]] = TARResults
    assumed_hooks: ClassVar[tuple[str, ...]] = ASSUMED_HOOKS

    def __init__(
        self,
        endog: SeriesLike,
        order: int | Sequence[int] = 1,
        *,
        lags: Sequence[int] | Sequence[Sequence[int]] | None = None,
        delay: int | Sequence[int] | None = None,
        thresholds: float | Sequence[float] | np.ndarray | None = None,
        regimes: int | None = None,
        trend: str = "c",
        trim: float = 0.15,
        momentum: bool = False,
        threshold_variable: str | None = None,
        threshold_regressor: bool = False,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        hold_back: int | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.thresholds: Any = None if thresholds is None else read_thresholds(thresholds)
        self._searches = thresholds is None
        each = _read_lags(order, lags, regimes, self.thresholds)
        self.regimes = len(each)
        self.trim = _checks.number(trim, "trim", 0, 1 / self.regimes if self._searches else 1)
        longest = max(max(own, default=0) for own in each)
        super().__init__(
            endog,
            each,
            read_switch(delay, longest, threshold_variable, momentum),
            trend=trend,
            threshold_regressor=threshold_regressor,
            hold_back=hold_back,
            exog=exog,
            terms=terms,
            transform=transform,
            freq=freq,
        )

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters, a regime at a time."""
        return self._equations.labels

    def describe(self) -> str:
        """Such as ``TAR(2,2)``, with the order of each regime; ``M-TAR`` with momentum."""
        return f"{'M-TAR' if self.momentum else 'TAR'}({self._orders_in_words()})"

    def equation(self, params: np.ndarray) -> list[str]:
        """Each regime's rule and equation."""
        name, switch, lines = self.scaled_name, switch_name(self), []
        edges = [f"{value:.6g}" for value in self.thresholds]
        rules = [f"{switch} <= {edges[0]}"]
        rules += [f"{a} < {switch} <= {b}" for a, b in itertools.pairwise(edges)]
        rules += [f"{switch} > {edges[-1]}"]
        for i, rule in enumerate(rules):
            right = self._equations.written(params, i, name, "e[t]")
            lines += [f"Regime {i + 1}, when {rule}:", f"  {name}[t] = {right}"]
        return lines

    def hook_inputs(self, exog: np.ndarray | None, size: int) -> np.ndarray:
        """The trend and regressors, and then any outside threshold variable."""
        if self.thresholds is None or self.delay is None:
            raise SpecificationError(
                "The thresholds and delay are not known before the fit. Give both to "
                "TARModel to evaluate it at your own parameters."
            )
        return super().hook_inputs(exog, size)

    def conditional_mean(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The equation of each row's regime."""
        z = self._z_of(lags, *exog)
        regime, mean = threshold.regimes_of(z, self.thresholds), np.zeros(len(lags))
        for i in range(self.regimes):
            np.copyto(mean, self._equations.mean(params, i, lags, *exog), where=regime == i)
        return np.where(np.isnan(z), np.nan, mean)

    def conditional_variance(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The variance of each row's regime."""
        regime = threshold.regimes_of(self._z_of(lags, *exog), self.thresholds)
        return self._equations.sigma2(params)[regime]

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Those of least squares. They take the thresholds as known."""
        return LEAST_SQUARES_COVS

    def _weights(self) -> list[np.ndarray]:
        z = self._z(self.delay)
        regime = np.where(np.isnan(z), -1, threshold.regimes_of(z, self.thresholds))
        return [regime == i for i in range(self.regimes)]

    def _own_jacobian(self, params: np.ndarray, free: np.ndarray) -> Matrix | None:
        """The design, with a block of columns for each regime."""
        return self._equations.weighted(self._equations.design(self), self._weights(), free)

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """Each column times its coefficient in the row's regime."""
        return self._equations.effects(self, params, self._weights())

    def check_structure(self, structure: Mapping[str, Any]) -> None:
        """The thresholds and the delay must suit the model."""
        self._require_settings(structure, ("thresholds", "delay"))
        if len(read_thresholds(structure["thresholds"])) != self.regimes - 1:
            raise ValueError("the thresholds do not suit the model")

    def _refuse_search(self, problem: Regressions, z: np.ndarray) -> NoReturn:
        problem.require_regular()
        counts = np.unique(z, return_counts=True)[1]
        values = f"has {len(counts)} distinct values, one of them {counts.max()} times"
        if len(counts) == 1:
            values = "is constant"
        raise DataError(
            f"No thresholds leave each of {self.regimes} regimes "
            f"{threshold.smallest_regime(self.trim, len(z))} of the {len(z)} observations and "
            f"a regression that is not singular. The threshold variable {values}. "
            "Lower trim, regimes or order, or switch on another variable."
        )

    def _searched(self, problem: Regressions, rows: np.ndarray) -> dict[int, threshold.Split]:
        """The best thresholds at each delay."""
        (tables, optional), delays = problem.tables(), self._switch.delays
        # A series too short for the usual rule is still fitted, and its summary says so.
        for rows_each in (threshold.ROWS_EACH, 1):
            splits = {
                d: threshold.Sweep(
                    self._z(d)[rows], tables, self.trim, rows_each, optional
                ).search()
                for d in delays
            }
            if any(split.ssr < math.inf for split in splits.values()):
                return splits
        self._refuse_search(problem, self._z(delays[0])[rows])

    def _given(self, problem: Regressions, rows: np.ndarray) -> dict[int, threshold.Split]:
        """The fit of the given thresholds at each delay that can have them."""
        splits, failures = {}, []
        for delay in self._switch.delays:
            regime = threshold.regimes_of(self._z(delay)[rows], self.thresholds)
            try:
                splits[delay] = threshold.Split(problem.split(regime, _REMEDY)[0], self.thresholds)
            except DataError as error:
                failures.append(error)
        if not splits:
            raise failures[0]
        return splits

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Least squares in each regime, at the best delay and thresholds."""
        rows = self._rows_to_fit(max(int(np.isnan(fixed).sum()), 1) if self._searches else 1)
        problem = Regressions(self._equations, self, rows, fixed)
        if self._equations.term_count:
            problem.require_regular()
        splits = self._searched(problem, rows) if self._searches else self._given(problem, rows)
        least = min(split.ssr for split in splits.values())
        delay = next(d for d, split in splits.items() if split.ssr * (1 - 1e-12) <= least)
        best = splits[delay]
        params = problem.split(threshold.regimes_of(self._z(delay)[rows], best.thresholds), _REMEDY)
        return Estimate(
            params[1],
            structure={"thresholds": best.thresholds.tolist(), "delay": delay} | problem.structure,
            searched=self.regimes - 1 if self._searches else 0,
            notes=self._delay_notes(delay) + (() if best.exact else (_GRID_NOTE,)),
        )
