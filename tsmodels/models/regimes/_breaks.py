"""Structural breaks at unknown dates (Bai and Perron): a threshold model in time."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import polynomials
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.least_squares import Matrix
from tsmodels._numerics.regimes import threshold
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base import _hooks
from tsmodels.base._estimate import LEAST_SQUARES_COVS, Estimate
from tsmodels.base._nonlinear import NonlinearARModel
from tsmodels.base._results import Results
from tsmodels.base._setup import rebuilt
from tsmodels.data import _boxcox, _design
from tsmodels.data._labels import show
from tsmodels.models.regimes._break_results import BreakResults, break_equations, regimes_in_time
from tsmodels.models.regimes._equations import Equations, Regressions
from tsmodels.models.regimes._switching import ASSUMED_HOOKS
from tsmodels.terms._term import Term

_MOST = _checks.MAX_REGIMES - 1
_GRID_NOTE = (
    f"With over {threshold.EXACT_ROWS:,} rows, the dates were searched on a grid and then "
    "refined one at a time, so the joint optimum is not guaranteed."
)


def _read_breaks(breaks: Any) -> int | None:
    try:
        return None if breaks is None else _checks.integer(breaks, "breaks", 0, _MOST)
    except SpecificationError:
        raise SpecificationError(
            f"breaks must be a count from 0 to {_MOST}, or None to choose it; got {breaks!r}. "
            "For a shift at a known date, give any model terms=[terms.Step(date)]."
        ) from None


@_checks.public
class BreakModel(NonlinearARModel):
    """A regression or autoregression whose coefficients and variance change at some dates.

    The dates minimise the total sum of squares, and each is the first of its new regime.
    Forecasts continue the last regime. `fit` returns `BreakResults`.

    Parameters
    ----------
    endog : array_like
    order : int
        The number of lags. The errors must be uncorrelated, or spurious breaks are found.
    breaks : int, optional
        By default the count of lowest BIC, up to as many as `trim` allows, or 9.
    trim : float
        The least share of rows in each regime, which also gets three per coefficient.
    trend : {"c", "n", "t", "ct"}
    exog, terms, hold_back
        See `TARModel`.
    transform, freq
        See `Model`.

    Attributes
    ----------
    break_times : list of int or None
        The `time` of each break. It is set on ``Results.fitted_model``.
    """

    methods: ClassVar[tuple[str, ...]] = ("ols",)
    results_class: ClassVar[type[Results]] = BreakResults
    assumed_hooks: ClassVar[tuple[str, ...]] = ASSUMED_HOOKS

    def __init__(
        self,
        endog: SeriesLike,
        order: int = 0,
        *,
        breaks: int | None = None,
        trim: float = 0.15,
        trend: str = "c",
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        hold_back: int | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.breaks = _read_breaks(breaks)
        self.break_times: Any = [] if self.breaks == 0 else None
        self.trim = _checks.number(trim, "trim", 0, 0.5)
        self.trend = _checks.choice(trend, "trend", _design.TRENDS)
        self.has_level = "c" in trend
        super().__init__(
            endog,
            order,
            exog=exog,
            terms=terms,
            hold_back=hold_back,
            transform=transform,
            freq=freq,
        )
        if not (self.order or self.exog_names or trend != "n"):
            raise SpecificationError("With order=0 and trend='n' nothing can switch. Raise order.")

    @property
    def _observed(self) -> np.ndarray:
        return self.predictable_rows() & ~np.isnan(self.endog)

    def _problem(self, count: int, fixed: np.ndarray | None = None) -> tuple[Regressions, Any]:
        """The regressions for `count` breaks, and the time of their rows."""
        equations = break_equations(self, count)
        fixed = np.full(equations.size, np.nan) if fixed is None else fixed
        rows = self._observed
        need = int(np.isnan(fixed[: equations.blocks[0].stop + 1]).sum())
        _design.require_rows(self.endog, rows, self.hold_back, max(need, 1), type(self).__name__)
        problem = Regressions(equations, self, rows, fixed)
        problem.require_regular()
        return problem, self.time[rows]

    def _require_found(self, split: threshold.Split, sweep: threshold.Sweep, count: int) -> None:
        if split.ssr < math.inf:
            return
        smallest = max(sweep.smallest)
        if sum(sweep.smallest[: count + 1]) > sweep.size:
            raise DataError(
                f"{count + 1} regimes need at least {smallest} observations each, by "
                f"trim={self.trim:g} and {threshold.ROWS_EACH} rows per coefficient, and there "
                f"are {sweep.size} in all. Lower breaks, trim or order."
            )
        raise DataError(
            f"No dates leave each of {count + 1} regimes {smallest} of the {sweep.size} "
            "observations and a regression that is not singular. Lower breaks or order, and "
            "give any dummy for an event as one of terms=."
        )

    @cached_property
    def _splits(self) -> list[threshold.Split]:
        """The best dates for no break, one, and as many more as fit."""
        problem, time = self._problem(0)
        none = threshold.Split(problem.split(np.zeros(len(time), dtype=int), "")[0], np.zeros(0))
        (table,), (optional,) = problem.tables()
        share = threshold.smallest_regime(self.trim, len(time))
        smallest = max(share, threshold.ROWS_EACH * (table.shape[1] - 1))
        regimes = min(max(len(time) // smallest, 2), _MOST + 1)
        sweep = threshold.Sweep(
            time, [table] * regimes, self.trim, threshold.ROWS_EACH, [optional] * regimes
        )
        splits = sweep.searches(range(1, regimes))
        self._require_found(splits[0], sweep, 1)
        return [none, *splits]

    def _criteria(self) -> np.ndarray:
        """Yao's BIC for each count, less a constant. It pools the variances, as the search does."""
        rows = self._observed
        ssr, nobs = np.array([split.ssr for split in self._splits]), np.count_nonzero(rows)
        rounding = nobs * (1e-13 * np.abs(self.endog[rows]).max()) ** 2
        each = break_equations(self, 0).size  # a regime's coefficients, and its date
        return nobs * np.log(np.maximum(ssr, rounding)) + each * np.arange(len(ssr)) * np.log(nobs)

    @cached_property
    def _count(self) -> int:
        if self.break_times is not None:
            return len(self.break_times)
        if self.breaks is not None:
            return self.breaks
        if self.transform != _boxcox.ESTIMATED:
            return int(np.argmin(self._criteria()))
        # The labels must not change with the power, so a few powers settle the count.
        values, table = self._setup.sample.values[: len(self.endog)], []
        for power in (0.0, 0.5, 1.0):
            jacobian = _boxcox.BoxCox(power).log_jacobian(values[self._observed])
            table.append(BreakModel._criteria(rebuilt(self, power=power)) - 2 * jacobian)
        return int(np.argmin(np.min(table, axis=0)))

    @cached_property
    def _equations(self) -> Equations:
        return break_equations(self, self._count)

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels, a regime at a time. Without `breaks`, they take the search to find."""
        return self._equations.labels

    def describe(self) -> str:
        """Such as ``AR(1) with 2 breaks``."""
        count = self.breaks if self.break_times is None else len(self.break_times)
        words = {None: "breaks", 0: "no break", 1: "1 break"}.get(count, f"{count} breaks")
        return f"AR({self.order}) with {words}"

    def equation(self, params: np.ndarray) -> list[str]:
        """Each regime's dates and equation."""
        name, regime, lines = self.scaled_name, regimes_in_time(self), []
        for i in range(self._count + 1):
            dates = self.index[regime == i]
            span = f"{show(dates[0])} to {show(dates[-1])}" if len(dates) else "outside this sample"
            right = self._equations.written(params, i, name, "e[t]")
            lines += [f"Regime {i + 1}, {span}:", f"  {name}[t] = {right}"]
        return lines

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Each regime's AR polynomial."""
        return self._equations.polynomials(params)

    def hook_inputs(self, exog: np.ndarray | None, size: int) -> np.ndarray:
        """The trend and regressors, and then the regime, counted from 0."""
        if self.break_times is None:
            raise SpecificationError(
                "The dates are not known before the fit. Evaluate res.fitted_model instead."
            )
        regime = regimes_in_time(self, size - len(self.endog))
        return np.column_stack((self._equations.given(exog, size), regime))

    def conditional_mean(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The equation of each row's regime."""
        (inputs,), mean = exog, np.zeros(len(lags))
        for i in range(self._count + 1):
            if (rows := inputs[:, -1] == i).any():
                np.copyto(mean, self._equations.mean(params, i, lags, inputs), where=rows)
        return mean

    def conditional_variance(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The variance of each row's regime."""
        return self._equations.sigma2(params)[exog[0][:, -1].astype(int)]

    @property
    def _is_linear(self) -> bool:
        return not _hooks.overridden(self, BreakModel, set(ASSUMED_HOOKS) - {"loglikeobs"})

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray | float]:
        """Those of the last regime's autoregression, unless a known break lies ahead."""
        if not self._is_linear:
            return super().forecast_moments(params, steps, exog)
        last, furthest = regimes_in_time(self, steps)[[-steps - 1, -1]]
        if furthest != last:
            raise _hooks.MissingHookError(
                "A known break lies ahead, and forecasts across one are simulated. Leave out "
                "method and parameter_uncertainty, or stop before the break."
            )
        equations, order = self._equations, self.order
        origin = _design.last_complete_window(self.endog, order, self.describe())
        both = None if exog is None or self.exog is None else np.vstack((self.exog, exog))
        given = equations.given(both, len(self.endog) + steps)[origin:]
        forcing = given @ params[equations.blocks[last]][: equations.width]
        if np.isnan(forcing).any():
            raise DataError(_design.NO_START)
        # Departures from the noise-free path follow a pure autoregression from rest.
        phi, none = equations.ar(params, last), polynomials.EMPTY
        level = polynomials.recurse(
            phi, np.append(self.endog[origin - order : origin], forcing), order
        )
        state = KalmanFilter(none, none, polynomials.ar_polynomial(phi), np.zeros((1, order)))
        state.update((self.endog[origin:] - level[order:-steps])[None])
        mean, variance = state.forecast(steps)
        return level[-steps:] + mean, equations.sigma2(params)[last] * variance

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """The psi weights of the last regime."""
        if not self._is_linear:
            return super().responses(params, steps, shock, paths, rng)
        phi = self._equations.ar(params, regimes_in_time(self)[-1])
        return polynomials.divide(np.ones(1), polynomials.ar_polynomial(phi), steps + 1)

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Those of least squares. They take the dates as known."""
        return LEAST_SQUARES_COVS

    def _weights(self) -> list[np.ndarray]:
        regime = regimes_in_time(self)
        return [regime == i for i in range(self._count + 1)]

    def _own_jacobian(self, params: np.ndarray, free: np.ndarray) -> Matrix | None:
        """The design, with a block of columns for each regime."""
        return self._equations.weighted(self._equations.design(self), self._weights(), free)

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """Each column times its coefficient in the row's regime."""
        return self._equations.effects(self, params, self._weights())

    def check_structure(self, structure: Mapping[str, Any]) -> None:
        """The breaks must be whole times in rising order, as many as were asked for."""
        times = structure.get("break_times")
        if len(structure) != 1 or not isinstance(times, list):
            raise ValueError("the model's one setting is break_times")
        whole = all(type(time) is int and abs(time) < 2**53 for time in times)
        if not whole or times != sorted(set(times)) or len(times) > _MOST:
            raise ValueError("the break times are not a few integers in rising order")
        if self.breaks not in (None, len(times)):
            raise ValueError("the break times do not suit the model")

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Least squares in each regime, at the best dates."""
        count, notes = self._count, []
        problem, time = self._problem(count, fixed)
        if not count:
            split = threshold.Split(0.0, np.zeros(0))
        elif self.breaks is None and np.isnan(fixed).all():
            split = self._splits[count]
        else:
            sweep = problem.sweep(time, self.trim, threshold.ROWS_EACH)
            self._require_found(split := sweep.search(), sweep, count)
        if self.breaks is None:
            most = len(self._splits) - 1
            notes.append(f"The number of breaks has the lowest BIC among 0 to {most}.")
            if count == most > 1:
                notes.append(
                    "That is as many as fit. There may be more, or the breaks may stand in for "
                    "a trend or for autocorrelation: try trend='ct' or a higher order."
                )
        if not split.exact:
            notes.append(_GRID_NOTE)
        regime = threshold.regimes_of(time, split.thresholds)
        params = problem.split(regime, "Lower the order.")[1]
        firsts = time[np.searchsorted(time, split.thresholds, "right")]
        return Estimate(
            params,
            structure={"break_times": firsts.astype(int).tolist()} | problem.structure,
            searched=count,
            notes=tuple(notes),
        )
