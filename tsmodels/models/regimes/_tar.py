"""Threshold autoregression: the specification and its estimator."""

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import least_squares, polynomials
from tsmodels._numerics.regimes import threshold
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._estimate import LEAST_SQUARES_COVS, Estimate
from tsmodels.base._nonlinear import NonlinearARModel
from tsmodels.base._results import Results
from tsmodels.data import _design, _formula
from tsmodels.models._regression import lag_labels, regress, without_fixed, written_terms
from tsmodels.models.regimes._tar_results import TARResults
from tsmodels.process._tar import read_thresholds
from tsmodels.report._format import linear

_GRID_NOTE = (
    f"With over {threshold.EXACT_ROWS:,} candidates, the thresholds were searched on a "
    "grid and then refined one at a time, so the joint optimum is not guaranteed."
)


def _read_orders(order: Any, regimes: Any, thresholds: np.ndarray | None) -> tuple[int, ...]:
    counts = {
        "regimes": regimes,
        "order": len(order) if _checks.is_sequence(order) else None,
        "thresholds": None if thresholds is None else len(thresholds) + 1,
    }
    given = {
        name: _checks.integer(count, f"The number of regimes, from {name},", 2, _checks.MAX_REGIMES)
        for name, count in counts.items()
        if count is not None
    }
    if len(set(given.values())) > 1:
        said = ", ".join(f"{name} implies {count}" for name, count in given.items())
        raise SpecificationError(f"The number of regimes is unclear: {said}. Make them agree.")
    orders = order if "order" in given else [order] * max(given.values(), default=2)
    return tuple(_checks.integer(p, "order", 0, _checks.MAX_ORDER) for p in orders)


@_checks.public
class TARModel(NonlinearARModel):
    """An autoregression whose coefficients and variance switch at thresholds.

    Regime i holds when the threshold variable, y[t-delay] unless another is named, is
    above threshold i - 1 and at most threshold i. What is not given is chosen to
    minimise the total sum of squares on one common sample. `fit` returns `TARResults`.

    Parameters
    ----------
    endog : array_like
    order : int or sequence of int
        One for all regimes, or one each from the lowest up.
    delay : int or sequence of int, optional
        The delay or its candidates; by default 1 to the largest order.
    thresholds : sequence of float, optional
        On the model's scale. By default they are searched.
    regimes : int, optional
        By default as `order` or `thresholds` imply, or else 2.
    trend : {"c", "n", "t", "ct"}
    trim : float
        The least share of rows that the search leaves in each regime.
    threshold_variable : str, optional
        A column of `exog`. Its delay may be 0.
    threshold_regressor : bool
        Make that column a regressor as well.
    exog : array_like, optional
        Regressors in the equation, with coefficients for each regime.
    hold_back : int, optional
        Leave out this many first rows, to compare orders.
    transform, freq
        See `Model`.
    """

    methods: ClassVar[tuple[str, ...]] = ("ols",)
    results_class: ClassVar[type[Results]] = TARResults
    assumed_hooks: ClassVar[tuple[str, ...]] = (
        "loglikeobs",
        "one_step",
        "conditional_mean",
        "conditional_variance",
    )

    def __init__(
        self,
        endog: SeriesLike,
        order: int | Sequence[int] = 1,
        *,
        delay: int | Sequence[int] | None = None,
        thresholds: Any = None,
        regimes: int | None = None,
        trend: str = "c",
        trim: float = 0.15,
        threshold_variable: str | None = None,
        threshold_regressor: bool = False,
        exog: Regressors | None = None,
        hold_back: int | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.thresholds: Any = None if thresholds is None else read_thresholds(thresholds)
        self._searches = thresholds is None
        orders = _read_orders(order, regimes, self.thresholds)
        self.regimes = len(orders)
        self.trim = _checks.number(trim, "trim", 0, 1 / self.regimes if self._searches else 1)
        self.trend = _checks.choice(trend, "trend", _design.TRENDS)
        self._trend_terms = _design.trend_terms(trend, "intercept")
        self.has_level = "c" in trend
        external = threshold_variable is not None
        self._delays = _design.read_delays(delay, max(orders), lowest=1 - external)
        self.delay: Any = self._delays[0] if len(self._delays) == 1 else None
        longest = max(*orders, *self._delays)
        super().__init__(
            endog,
            max(orders) if external else longest,
            exog=exog,
            hold_back=_design.read_hold_back(hold_back, longest),
            transform=transform,
            freq=freq,
        )
        self.order = orders
        self.threshold_variable = str(threshold_variable) if external else None
        if external and self.threshold_variable not in self.exog_names:
            raise SpecificationError(
                f"threshold_variable must name a column of exog, which has "
                f"{list(self.exog_names) or 'none'}; got {threshold_variable!r}."
            )
        self._optional_column = None if threshold_regressor else self.threshold_variable
        self.optional_exog = () if self._optional_column is None else (self._optional_column,)
        self._columns = [k for k, n in enumerate(self.exog_names) if n != self._optional_column]

    @classmethod
    def from_formula(cls, formula: str, data: Any, *args: Any, **kwargs: Any) -> Self:
        """As `Model.from_formula`. `threshold_variable` is a column of `data`.

        It is a regressor only if the formula has it as a term.
        """
        name = kwargs.get("threshold_variable")
        if isinstance(name, str) and isinstance(formula, str):
            term = name if name.isidentifier() else f"Q({name!r})"
            kwargs.setdefault("threshold_regressor", _formula.has_term(formula, term))
            formula, kwargs["threshold_variable"] = f"{formula} + {term}", term
        return super().from_formula(formula, data, *args, **kwargs)

    @property
    def _regressor_names(self) -> list[str]:
        return [self.exog_names[k] for k in self._columns]

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The labels of the parameters, a regime at a time."""
        shared = [*self._trend_terms, *self._regressor_names]
        return tuple(
            f"regime{i}.{label}"
            for i, p in enumerate(self.order, start=1)
            for label in (*shared, *lag_labels("ar", range(1, p + 1)), "sigma2")
        )

    @cached_property
    def _blocks(self) -> list[slice]:
        shared = len(self._trend_terms) + len(self._columns)
        edges = itertools.accumulate((shared + p + 1 for p in self.order), initial=0)
        return [slice(a, b) for a, b in itertools.pairwise(edges)]

    def _ar(self, params: np.ndarray) -> list[np.ndarray]:
        return [
            params[b.stop - 1 - p : b.stop - 1]
            for b, p in zip(self._blocks, self.order, strict=True)
        ]

    def describe(self) -> str:
        """Such as ``TAR(2,2)``: the order of each regime."""
        return f"TAR({','.join(map(str, self.order))})"

    @property
    def _switch_name(self) -> str:
        lag = f"-{self.delay}" if self.delay else ""
        return f"{self.threshold_variable or self.scaled_name}[t{lag}]"

    def equation(self, params: np.ndarray) -> list[str]:
        """Each regime's rule and equation."""
        name, lines = self.scaled_name, []
        edges = [f"{value:.6g}" for value in self.thresholds]
        rules = [f"{self._switch_name} <= {edges[0]}"]
        rules += [f"{a} < {self._switch_name} <= {b}" for a, b in itertools.pairwise(edges)]
        rules += [f"{self._switch_name} > {edges[-1]}"]
        for i, (rule, block, p) in enumerate(zip(rules, self._blocks, self.order, strict=True)):
            terms = written_terms(self._trend_terms, self._regressor_names)
            terms += [f"{name}[t-{lag}]" for lag in range(1, p + 1)]
            right = linear([*zip(params[block], terms, strict=False), (1, "e[t]")])
            lines += [f"Regime {i + 1}, when {rule}:", f"  {name}[t] = {right}"]
        return lines

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Each regime's AR polynomial."""
        pairs = enumerate(self._ar(params), start=1)
        return {f"regime{i}": polynomials.ar_polynomial(phi) for i, phi in pairs}

    def _switch(self, values: np.ndarray | None, delay: int) -> np.ndarray:
        """The threshold variable for each row of `values`, which are all the regressors."""
        column = self.endog
        if values is not None and self.threshold_variable is not None:
            column = values[:, self.exog_names.index(self.threshold_variable)]
        return least_squares.lag_matrix(column, [delay])[:, 0]

    def _shared(self, exog: np.ndarray | None, size: int) -> np.ndarray:
        elapsed = self._setup.placement.elapsed
        terms = _design.powers_of_time(list(self._trend_terms.values()), elapsed, elapsed + size)
        return terms if exog is None else np.hstack((terms, exog[:, self._columns]))

    def hook_inputs(self, exog: np.ndarray | None, size: int) -> np.ndarray:
        """The trend and regressors, and then any outside threshold variable."""
        if self.thresholds is None or self.delay is None:
            raise SpecificationError(
                "The thresholds and delay are not known before the fit. Give both to "
                "TARModel to evaluate it at your own parameters."
            )
        if self.threshold_variable is None:
            return self._shared(exog, size)
        return np.column_stack((self._shared(exog, size), self._switch(exog, self.delay)))

    def predictable_rows(self) -> np.ndarray:
        """Those with their lags, and with the threshold variable at every candidate delay."""
        complete = self.complete_rows(range(1, max(self.order) + 1), self.hold_back)
        for delay in self._delays:
            complete &= ~np.isnan(self._switch(self.exog, delay))
        return complete

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """A mere threshold variable is needed only beyond the delay."""
        needed = super().needed_exog(steps, wanted)
        if self._optional_column is not None:
            column = self.exog_names.index(self._optional_column)
            needed[max(steps - self.delay, 0) :, column] = False
        return needed

    def _regime(self, lags: np.ndarray, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        z = lags[:, self.delay - 1] if self.threshold_variable is None else inputs[:, -1]
        return threshold.regimes_of(z, np.asarray(self.thresholds)), z

    def conditional_mean(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The equation of each row's regime."""
        (inputs,), count = exog, len(self._trend_terms) + len(self._columns)
        regime, z = self._regime(lags, inputs)
        mean = np.zeros(len(lags))
        for i, (block, phi) in enumerate(zip(self._blocks, self._ar(params), strict=True)):
            piece = inputs[:, :count] @ params[block][:count] + lags[:, : len(phi)] @ phi
            np.copyto(mean, piece, where=regime == i)
        return np.where(np.isnan(z), np.nan, mean)

    def conditional_variance(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> np.ndarray:
        """The variance of each row's regime."""
        return params[[block.stop - 1 for block in self._blocks]][self._regime(lags, *exog)[0]]

    def cov_types(self, method: str) -> tuple[str, ...]:
        """Those of least squares. They take the thresholds as known."""
        return LEAST_SQUARES_COVS

    def _matrix(self, rows: np.ndarray) -> np.ndarray:
        """The widest regime's design; the others use its first columns."""
        lags = least_squares.lag_matrix(self.endog, range(1, max(self.order) + 1))
        return np.hstack((self._shared(self.exog, len(rows)), lags)).compress(rows, axis=0)

    def mean_jacobian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """The design, with a block of columns for each regime."""
        design = self._matrix(np.ones(len(self.endog), dtype=bool))
        regime = threshold.regimes_of(self._switch(self.exog, self.delay), self.thresholds)
        return np.hstack(
            [
                design[:, np.flatnonzero(free[block])] * (regime == i)[:, None]
                for i, block in enumerate(self._blocks)
            ]
        )

    def _tables(self, design: np.ndarray, y: np.ndarray, fixed: np.ndarray) -> list[np.ndarray]:
        """Each regime's free columns and target, shared where regimes are alike."""
        tables: dict[bytes, np.ndarray] = {}
        for block in self._blocks:
            held = fixed[block][:-1]
            if held.tobytes() not in tables:
                centre = self.has_level and bool(np.isnan(held[0]))
                columns, target = without_fixed(design[:, : len(held)], y, held)
                tables[held.tobytes()] = threshold.standardised(columns, target, centre)
        return [tables[fixed[block][:-1].tobytes()] for block in self._blocks]

    def _regress(
        self, design: np.ndarray, y: np.ndarray, regime: np.ndarray, fixed: np.ndarray
    ) -> tuple[float, np.ndarray]:
        """The total SSR and the parameters, given each row's regime."""
        counts = np.bincount(regime, minlength=self.regimes)
        ssr, params = 0.0, fixed.copy()
        for i, block in enumerate(self._blocks):
            need = int(np.isnan(fixed[block]).sum())
            if counts[i] < need:
                raise DataError(
                    f"Regime {i + 1} has {counts[i]} observations and needs at least {need} "
                    f"for its order (the regimes have {', '.join(map(str, counts))}). Move "
                    "the thresholds, lower the order, or let the thresholds be searched."
                )
            rows = np.flatnonzero(regime == i)
            columns, target = design.take(rows, axis=0)[:, : block.stop - block.start - 1], y[rows]
            if need:
                labels = self.param_labels[block]
                params[block] = regress(
                    columns, target, fixed[block], labels, f" in regime {i + 1}"
                )
            ssr += float(np.sum((target - columns @ params[block][:-1]) ** 2))
        return ssr, params

    def _refuse_search(self, design: np.ndarray, y: np.ndarray, fixed: np.ndarray) -> None:
        """Say why no threshold is admissible."""
        widest = self._blocks[int(np.argmax(self.order))]
        regress(
            design, y, fixed[widest], [name.partition(".")[2] for name in self.param_labels[widest]]
        )
        z = self._switch(self.exog, self._delays[0])[self._complete & ~np.isnan(self.endog)]
        counts = np.unique(z, return_counts=True)[1]
        raise DataError(
            f"No thresholds leave each of {self.regimes} regimes "
            f"{threshold.smallest_regime(self.trim, len(y))} of the {len(y)} observations and "
            f"a regression that is not singular. The threshold variable has {len(counts)} "
            f"distinct values, one of them {counts.max()} times. Lower trim, regimes or order."
        )

    def check_structure(self, structure: Mapping[str, Any]) -> None:
        """The thresholds and the delay must suit the model."""
        count = len(read_thresholds(structure["thresholds"]))
        if (
            len(structure) > 2
            or count != self.regimes - 1
            or structure["delay"] not in self._delays
        ):
            raise ValueError("the thresholds or the delay do not suit the model")

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Least squares in each regime, at the best delay and thresholds."""
        need = max(int(np.isnan(fixed).sum()), 1) if self._searches else 1
        _design.require_rows(self.endog, self._complete, self.hold_back, need, self.describe())
        used = self._complete & ~np.isnan(self.endog)
        design, y = self._matrix(used), self.endog[used]
        tables = self._tables(design, y, fixed) if self._searches else []
        best, chosen, failures = threshold.Split(math.inf, np.zeros(0)), self._delays[0], []
        for delay in self._delays:
            z = self._switch(self.exog, delay)[used]
            if self._searches:
                split = threshold.Sweep(z, tables, self.trim).search()
            else:
                try:
                    regime = threshold.regimes_of(z, self.thresholds)
                    split = threshold.Split(
                        self._regress(design, y, regime, fixed)[0], self.thresholds
                    )
                except DataError as error:
                    failures.append(error)
                    continue
            if split.ssr < best.ssr * (1 - 1e-12):
                best, chosen = split, delay
        if best.ssr == math.inf:
            if failures:
                raise failures[0]
            self._refuse_search(design, y, fixed)
        regime = threshold.regimes_of(self._switch(self.exog, chosen)[used], best.thresholds)
        return Estimate(
            self._regress(design, y, regime, fixed)[1],
            structure={"thresholds": best.thresholds.tolist(), "delay": chosen},
            searched=(self.regimes - 1) * self._searches,
            notes=() if best.exact else (_GRID_NOTE,),
        )
