"""Tests of the number of regimes in an autoregression.

Under the null a threshold is not identified, so the statistic is a supremum over
thresholds and is not chi-squared.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics.least_squares import Regression, lag_matrix
from tsmodels._numerics.regimes import threshold
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.report._progress import track
from tsmodels.stats import _null_distributions as null
from tsmodels.stats._result import HypothesisTest

# A thousand joint searches must stay quick, so the grid starts sooner than in a fit.
_EXACT_ROWS, _GRID = 600, 30


class _Rows(NamedTuple):
    design: np.ndarray
    y: np.ndarray
    switches: np.ndarray  # a column per delay


class _Problem:
    """`regimes` against one more, on the complete rows of a series."""

    def __init__(
        self, y: Any, order: int, delay: Any, trim: float, trend: str, regimes: int, what: str
    ) -> None:
        self.order = _checks.integer(order, "order", 0, _checks.MAX_ORDER)
        self.delays = _design.read_delays(delay, self.order)
        self.trim = _checks.number(trim, "trim", 0, 1 / (regimes + 1))
        self.level = _checks.choice(trend, "trend", ("c", "n")) == "c"
        if not (self.order or self.level):
            raise SpecificationError("With order=0 and trend='n' nothing can switch. Raise order.")
        self.regimes, self.depth = regimes, max(self.order, *self.delays)
        need = (regimes + 1) * (self.order + 2)
        values = read_random(y, what, self.depth + need, gaps=True)
        self.values = values - np.nanmean(values) if self.level else values
        complete = _design.complete_rows(
            values, {*range(1, self.order + 1), *self.delays}, self.depth
        )
        _design.require_rows(values, complete, self.depth, need, what)
        self.used = complete & ~np.isnan(values)
        self.rows = self._rows(self.values)
        self.nobs = len(self.rows.y)
        linear = Regression(self.rows.design, self.rows.y)
        if linear.singular is not None or linear.exact:
            _design.refuse_exact(what)
        self.statistic = self._statistic(self.rows)
        if math.isnan(self.statistic):
            raise DataError(
                f"{what} found no thresholds that leave each regime "
                f"{threshold.smallest_regime(self.trim, self.nobs)} of the {self.nobs} "
                "observations and a regression that is not singular. Lower trim or order."
            )

    def _rows(self, values: np.ndarray) -> _Rows:
        lags = lag_matrix(values, [*range(1, self.order + 1), *self.delays])[self.used]
        design = np.hstack((np.ones((len(lags), int(self.level))), lags[:, : self.order]))
        return _Rows(design, values[self.used], lags[:, self.order :])

    def _search(self, rows: _Rows, regimes: int) -> tuple[threshold.Split, int]:
        """The best split, and the position of its delay."""
        if regimes == 1:
            return threshold.Split(Regression(rows.design, rows.y).ssr, np.zeros(0)), 0
        tables = [threshold.standardised(rows.design, rows.y, self.level)] * regimes
        splits = [
            threshold.Sweep(z, tables, self.trim).search(_EXACT_ROWS, _GRID)
            for z in rows.switches.T
        ]
        best = int(np.argmin([split.ssr for split in splits]))
        return splits[best], best

    def _statistic(self, rows: _Rows) -> float:
        restricted, full = (self._search(rows, self.regimes + k)[0].ssr for k in (0, 1))
        if full == math.inf:
            return math.nan
        return self.nobs * max(restricted - full, 0.0) / max(full, 1e-30 * restricted, 1e-300)

    def _replicates(self, robust: bool, rng: np.random.Generator) -> Iterator[_Rows]:
        """Samples without end from the fitted null."""
        rows, (split, position) = self.rows, self._search(self.rows, self.regimes)
        regime = threshold.regimes_of(rows.switches[:, position], split.thresholds)
        coefs, resid = np.zeros((self.regimes, self.order + 2)), np.empty(self.nobs)
        for i, row in enumerate(coefs):
            fit = Regression(rows.design[regime == i], rows.y[regime == i])
            row[0], row[2 - self.level :] = math.sqrt(fit.ssr / len(fit.resid)), fit.coef
            resid[regime == i] = fit.resid
        pool = np.nan_to_num(resid / coefs[regime, 0])
        pool -= pool.mean()
        head = np.nan_to_num(self.values[: self.depth], nan=np.nanmean(self.values))
        limit, delay = 1e3 * np.nanmax(np.abs(self.values)), self.delays[position]
        while True:
            if not robust:
                shocks = pool[rng.integers(self.nobs, size=(len(self.values) - self.depth, 1))]
                path = threshold.iterate(coefs, split.thresholds, delay, head, shocks)[:, 0]
                if np.abs(path).max() < limit:
                    yield self._rows(np.append(head, path))
                    continue
            # The wild bootstrap keeps the design, and so also stands in for an explosion.
            signs = 2 * rng.integers(2, size=self.nobs) - 1
            yield rows._replace(y=rows.y - resid + signs * resid)

    def bootstrap(self, reps: int, robust: bool, rng: _checks.Seed) -> dict[str, Any]:
        """The p-value and the critical values."""
        reps = _checks.integer(reps, "reps", 19, _checks.MAX_REPS)
        samples = self._replicates(_checks.flag(robust, "robust"), _checks.generator(rng))
        draws = np.array(
            [self._statistic(next(samples)) for _ in track(range(reps), reps, "bootstrap")]
        )
        draws = np.sort(np.nan_to_num(draws))
        ranks = {a: int(a * (reps + 1) + 1e-9) for a in null.CHAN_LEVELS}
        return {
            "pvalue": float(1 + np.count_nonzero(draws >= self.statistic)) / (reps + 1),
            "critical_values": {a: float(draws[-rank]) for a, rank in ranks.items() if rank},
        }

    def result(self, name: str, **fields: Any) -> HypothesisTest:
        """The test, given its p-value and critical values."""
        models = {1: f"a linear AR({self.order})", 2: "two regimes", 3: "three regimes"}
        delay = self.delays[self._search(self.rows, self.regimes + 1)[1]]
        return HypothesisTest(
            name,
            self.statistic,
            null=models[self.regimes],
            alternative=f"{models[self.regimes + 1]}, switching on y[t-{delay}]",
            nobs=self.nobs,
            lags=self.order,
            **fields,
        )


@_checks.public
def threshold_test(
    y: Any,
    order: int,
    delay: Any = 1,
    trim: float = 0.25,
    trend: str = "c",
    method: str = "bootstrap",
    *,
    reps: int = 999,
    robust: bool = False,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Test a linear autoregression against two regimes, by m (SSR0 - SSR1)/SSR1.

    Parameters
    ----------
    y : array_like
    order : int
    delay : int, sequence of int or None
        Several, or None for 1 to `order`, are searched. That needs the bootstrap.
    trim : float
        The least share of rows in each regime.
    trend : {"c", "n"}
    method : {"bootstrap", "chan"}
        The bootstrap resamples the linear fit's residuals. Chan's (1991) approximation
        is instant, holds in the upper tail only, and is conservative without intercepts.
    reps : int
        Bootstrap replications.
    robust : bool
        Allow for heteroskedasticity, by a wild bootstrap with fixed regressors.
    rng : int or Generator, optional
        A fixed seed by default.

    Returns
    -------
    HypothesisTest
    """
    _checks.choice(method, "method", ("bootstrap", "chan"))
    problem = _Problem(y, order, delay, trim, trend, 1, "The threshold test")
    if method == "bootstrap":
        name = f"Threshold test ({'wild ' * bool(robust)}bootstrap)"
        return problem.result(name, **problem.bootstrap(reps, robust, rng))
    if robust or len(problem.delays) > 1:
        raise SpecificationError(
            "Chan's approximation needs one delay and a constant variance. Use "
            "method='bootstrap' for a searched delay or robust=True."
        )
    shape = (problem.order, problem.delays[0], problem.trim)
    return problem.result(
        "Threshold test (Chan's approximation)",
        pvalue=null.chan_pvalue(problem.statistic, *shape),
        critical_values=null.chan_critical(*shape),
    )


@_checks.public
def regime_test(
    y: Any,
    order: int,
    delay: Any = 1,
    trim: float = 0.15,
    trend: str = "c",
    *,
    reps: int = 999,
    robust: bool = False,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Test two regimes against three, by a bootstrap from the two-regime fit.

    The arguments are those of `threshold_test`. Beyond 600 rows the pair of thresholds
    is found on a grid and refined, in the data and the replications alike.
    """
    problem = _Problem(y, order, delay, trim, trend, 2, "The regime test")
    name = f"Regime test ({'wild ' * bool(robust)}bootstrap)"
    return problem.result(name, **problem.bootstrap(reps, robust, rng))
