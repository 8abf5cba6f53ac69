"""A linear equation for each regime: its labels, its wording and its least squares."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import least_squares, polynomials
from tsmodels._numerics.regimes import threshold
from tsmodels.base._estimate import by_label
from tsmodels.base._fit import Fit
from tsmodels.base._setup import HELD, setup_of
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels, regress, without_fixed, written_terms
from tsmodels.report._format import linear

Lags = tuple[tuple[int, ...], ...]


def consecutive(orders: Sequence[int]) -> Lags:
    """The lags of regimes with these orders."""
    return tuple(tuple(range(1, order + 1)) for order in orders)


class Equations:
    """The layout of a model's parameters, a regime at a time.

    A regime has the *given* columns, which are the trend and the regressors, then its
    `lags`, and then a variance if it has `variances` of its own.
    """

    def __init__(self, model: Any, lags: Lags, variances: bool = True) -> None:
        self.lags, self.variances = lags, variances
        self.trend = _design.trend_terms(model.trend, "intercept")
        self.first_time = int(model.time[0])
        # A mere threshold variable is no regressor.
        names = model.exog_names
        self.columns = [k for k, name in enumerate(names) if name not in model.optional_exog]
        self.names = [names[k] for k in self.columns]
        self.width = len(self.trend) + len(self.columns)
        of_terms = set(itertools.chain(*setup_of(model).design.columns.values()))
        self.term_count = len(of_terms.intersection(self.names))
        sizes = [self.width + len(own) for own in lags]
        starts = list(itertools.accumulate((size + variances for size in sizes), initial=0))
        #: Where each regime's coefficients lie among the parameters.
        self.blocks = [slice(a, a + size) for a, size in zip(starts, sizes, strict=False)]
        self.size = starts[-1]
        self.all_lags = sorted({lag for own in lags for lag in own})

    def own_labels(self, regime: int) -> list[str]:
        """The labels of a regime's coefficients, without its prefix."""
        return [*self.trend, *self.names, *lag_labels("ar", self.lags[regime])]

    @property
    def labels(self) -> tuple[str, ...]:
        """Such as ``regime1.ar.L1``."""
        last = ["sigma2"] if self.variances else []
        regimes = range(len(self.lags))
        return tuple(f"regime{i + 1}.{name}" for i in regimes for name in self.own_labels(i) + last)

    def sigma2(self, params: np.ndarray) -> np.ndarray:
        """Each regime's variance."""
        return params[[block.stop for block in self.blocks]]

    def ar(self, params: np.ndarray, regime: int) -> np.ndarray:
        """A regime's AR coefficients from lag 1, with zeros for the lags that it omits."""
        lags = np.array(self.lags[regime], dtype=int)
        phi = np.zeros(lags.max(initial=0))
        phi[lags - 1] = params[self.blocks[regime]][self.width :]
        return phi

    def is_stationary(self, params: np.ndarray, regime: int) -> bool:
        """Whether a regime's autoregression would be so by itself."""
        return polynomials.to_partials(self.ar(params, regime)) is not None

    def polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Each regime's AR polynomial."""
        regimes = range(len(self.lags))
        return {f"regime{i + 1}": polynomials.ar_polynomial(self.ar(params, i)) for i in regimes}

    def terms(self, regime: int, series: str) -> list[str]:
        """What a regime's coefficients multiply, in words."""
        past = [f"{series}[t-{lag}]" for lag in self.lags[regime]]
        return written_terms(self.trend, self.names) + past

    def written(self, params: np.ndarray, regime: int, series: str, *more: str) -> str:
        """The right side of a regime's equation, with `more` terms added."""
        pairs = zip(params[self.blocks[regime]], self.terms(regime, series), strict=True)
        return linear([*pairs, *((1, term) for term in more)])

    def given(self, exog: np.ndarray | None, size: int) -> np.ndarray:
        """The trend and regressors of the first `size` rows."""
        start = self.first_time - 1
        trend = _design.powers_of_time(list(self.trend.values()), start, start + size)
        return trend if exog is None else np.hstack((trend, exog[:, self.columns]))

    def mean(
        self, params: np.ndarray, regime: int, lags: np.ndarray, inputs: np.ndarray
    ) -> np.ndarray:
        """A regime's equation on every row. `inputs` begins with the given columns."""
        phi, slopes = self.ar(params, regime), params[self.blocks[regime]][: self.width]
        mean = inputs[:, : self.width] @ slopes
        if len(phi) == len(self.lags[regime]):
            return mean + lags[:, : len(phi)] @ phi
        own = np.array(self.lags[regime]) - 1  # an omitted lag may be a gap
        return mean + lags[:, own] @ phi[own]

    def design(self, model: Any) -> np.ndarray:
        """The given columns and the lags of all regimes, on every row of `model`."""
        size = len(model.endog)
        _checks.cells(size, self.width + len(self.all_lags), "The series times the coefficients")
        lags = least_squares.lag_matrix(model.endog, self.all_lags)
        return np.hstack((self.given(model.exog, size), lags))

    def of_regime(self, design: np.ndarray, regime: int) -> np.ndarray:
        """The columns of `design` that a regime uses."""
        own = self.lags[regime]
        if list(own) == self.all_lags[: len(own)]:
            return design[:, : self.width + len(own)]
        return design[:, [*range(self.width), *(self.width + np.searchsorted(self.all_lags, own))]]

    def is_term(self, regime: int) -> np.ndarray:
        """Which of a regime's columns come from `terms=`."""
        positions = np.arange(self.width + len(self.lags[regime]))
        return (self.width - self.term_count <= positions) & (positions < self.width)

    def weighted(self, design: np.ndarray, weights: Sequence[np.ndarray], free: np.ndarray) -> Any:
        """The `free` columns of each regime, times its weight on each row."""
        return least_squares.side_by_side(
            *(
                self.of_regime(design, i)[:, free[block]] * weights[i][:, None]
                for i, block in enumerate(self.blocks)
            )
        )

    def effects(self, model: Any, params: np.ndarray, weights: Sequence[np.ndarray]) -> np.ndarray:
        """What each column of `exog` adds to each row's equation."""
        result = np.zeros((len(model.endog), len(model.exog_names)))
        for block, weight in zip(self.blocks, weights, strict=True) if self.columns else ():
            slopes = params[block][len(self.trend) : self.width]
            result[:, self.columns] += model.exog[:, self.columns] * slopes * weight[:, None]
        return result

    def free_counts(self, free: np.ndarray) -> np.ndarray:
        """How many coefficients each regime estimates."""
        return np.array([np.count_nonzero(free[block]) for block in self.blocks])

    def thin(self, counts: np.ndarray, free: np.ndarray) -> str | None:
        """What to say if `counts` leave a regime too few rows for its coefficients."""
        coefficients = self.free_counts(free)
        short = [
            f"regime {i + 1} has {counts[i]:.0f} rows for {coefficients[i]} coefficients"
            for i in np.flatnonzero(counts < threshold.ROWS_EACH * coefficients - 0.5)
        ]
        if not short:
            return None
        return (
            f"With fewer than {threshold.ROWS_EACH} rows per coefficient a regime is overfitted, "
            f"and {' and '.join(short)}. Lower the order, or use more data."
        )


def _without_idle_terms(design: np.ndarray, fixed: np.ndarray, is_term: np.ndarray) -> np.ndarray:
    """`fixed`, with 0 for each term that adds nothing here, as a pulse in another regime."""
    held = fixed.copy()
    terms = np.flatnonzero(is_term & np.isnan(fixed))
    if not len(terms):
        return held
    factor = least_squares.triangle(design)
    kept = np.flatnonzero(~is_term & np.isnan(fixed)).tolist()
    for k in terms[np.argsort(-np.linalg.norm(factor[:, terms], axis=0), kind="stable")]:
        if least_squares.remaining(least_squares.triangle(factor[:, [*kept, k]]))[-1] < 1e-10:
            held[k] = 0.0
        else:
            kept.append(k)
    return held


class Regressions:
    """The equations on the `rows` of a model. `fixed` is NaN for what is to be estimated."""

    def __init__(
        self, equations: Equations, model: Any, rows: np.ndarray, fixed: np.ndarray
    ) -> None:
        self.equations, self.fixed = equations, fixed
        self.design, self.y = equations.design(model).compress(rows, axis=0), model.endog[rows]
        #: The labels of the terms that the last fit left out of a regime.
        self.idle: list[str] = []

    @classmethod
    def of(cls, equations: Equations, fit: Fit) -> "Regressions":
        """Those that gave `fit`, holding what its caller fixed."""
        fixed = by_label(fit.options.get("fixed"), fit.labels, "fixed")
        return cls(equations, fit.fitted, fit.rows, fixed)

    @property
    def structure(self) -> dict[str, Any]:
        """The entry of `Estimate.structure` that marks the idle terms as not estimated."""
        return {HELD: self.idle} if self.idle else {}

    def tables(self) -> tuple[list[np.ndarray], list[int]]:
        """The tables of a `Sweep`, shared where regimes are alike, and its optional columns."""
        equations, tables, optional = self.equations, [], []
        made: dict[Any, np.ndarray] = {}
        for i, block in enumerate(equations.blocks):
            held = self.fixed[block]
            key, is_term = (equations.lags[i], held.tobytes()), equations.is_term(i)[np.isnan(held)]
            if key not in made:
                columns, target = without_fixed(equations.of_regime(self.design, i), self.y, held)
                if is_term.any():
                    columns = columns[:, np.argsort(is_term, kind="stable")]
                centre = "intercept" in equations.trend and bool(np.isnan(held[0]))
                made[key] = threshold.standardised(columns, target, centre)
            tables.append(made[key])
            optional.append(int(is_term.sum()))
        return tables, optional

    def sweep(self, z: np.ndarray, trim: float, rows_each: int) -> threshold.Sweep:
        """The search for thresholds in `z`."""
        tables, optional = self.tables()
        return threshold.Sweep(z, tables, trim, rows_each, optional)

    def require_regular(self) -> None:
        """Refuse a regime whose columns would be collinear even if it had all the rows."""
        equations = self.equations
        for i, block in enumerate(equations.blocks):
            labels, fixed = [*equations.own_labels(i), "sigma2"], np.append(self.fixed[block], 1.0)
            regress(equations.of_regime(self.design, i), self.y, fixed, labels)

    def _regress(
        self, design: np.ndarray, y: np.ndarray, at: np.ndarray, is_term: np.ndarray, where: str
    ) -> np.ndarray:
        """The coefficients that lie `at` these positions, and then the variance."""
        labels, fixed = np.array(self.equations.labels)[at], self.fixed[at]
        held = _without_idle_terms(design, fixed, is_term)
        self.idle += labels[np.isnan(fixed) & ~np.isnan(held)].tolist()
        return regress(design, y, np.append(held, np.nan), [*labels.tolist(), "sigma2"], where)

    def split(self, regime: np.ndarray, remedy: str) -> tuple[float, np.ndarray]:
        """The total SSR and the parameters, given each row's regime."""
        equations, params, ssr, self.idle = self.equations, self.fixed.copy(), 0.0, []
        counts = np.bincount(regime, minlength=len(equations.blocks))
        for i, block in enumerate(equations.blocks):
            own = slice(block.start, block.stop + 1)
            need = int(np.isnan(self.fixed[own]).sum())
            if counts[i] < need:
                raise DataError(
                    f"Regime {i + 1} has {counts[i]} observations and needs at least {need} "
                    f"for its order (the regimes have {', '.join(map(str, counts))}). {remedy}"
                )
            rows = np.flatnonzero(regime == i)
            design, y = equations.of_regime(self.design.take(rows, axis=0), i), self.y[rows]
            if need:
                at, where = np.arange(block.start, block.stop), f" in regime {i + 1}"
                found = self._regress(design, y, at, equations.is_term(i), where)
                params[own] = np.where(np.isnan(self.fixed[own]), found, self.fixed[own])
            ssr += float(np.sum((y - design @ params[block]) ** 2))
        return ssr, params

    def blended(self, weight: np.ndarray) -> np.ndarray:
        """The coefficients and then the one variance, given the second regime's `weight`."""
        equations, self.idle = self.equations, []
        every = np.ones(equations.size, dtype=bool)
        design = equations.weighted(self.design, (1 - weight, weight), every)
        is_term = np.append(equations.is_term(0), equations.is_term(1))
        return self._regress(design, self.y, np.arange(equations.size), is_term, "")
