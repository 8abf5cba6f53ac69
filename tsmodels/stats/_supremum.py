"""What the tests for thresholds, breaks and smooth transitions have in common.

Under the null a threshold or a break date is not identified, so the statistic is a
supremum over all of them. It is not chi-squared, and a bootstrap finds its distribution.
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
from tsmodels.data._sample import read_sample
from tsmodels.data._switch import Switch
from tsmodels.report._progress import track
from tsmodels.stats._null_distributions import CHAN_LEVELS

# A thousand joint searches must stay quick, so the grid starts sooner than in a fit.
_EXACT_ROWS, _GRID = 600, 30


class Rows(NamedTuple):
    """The complete rows of a regression whose lags come last."""

    design: np.ndarray
    y: np.ndarray
    switches: list[np.ndarray]  # one per delay


class Autoregression:
    """The null model of the test called `what`. Without a `switch`, time is the switch."""

    def __init__(
        self,
        what: str,
        y: Any,
        order: int,
        trend: str,
        switch: Switch | None,
        exog: Any = None,
        *,
        switch_regressor: bool = False,
        regimes: int = 2,
    ) -> None:
        self.what, self.order, self.switch = what, order, switch
        self.has_level = "c" in _checks.choice(trend, "trend", _design.TRENDS)
        sample = read_sample(y, exog)
        values, self.names = sample.values[: sample.size], sample.names
        self.index, self.exog = sample.index, sample.exog[: sample.size]
        labels = list(sample.names)
        if switch is not None:
            switch.require_column(self.names)
            if not _checks.flag(switch_regressor, "threshold_regressor"):
                labels = [name for name in labels if name != switch.variable]
        terms = _design.trend_terms(trend, "intercept")
        self.given = np.hstack(
            (
                _design.powers_of_time(list(terms.values()), 0, len(values)),
                self.exog[:, [self.names.index(name) for name in labels]],
            )
        )
        self.width = self.given.shape[1] + order
        if not self.width:
            raise SpecificationError("With order=0 and trend='n' nothing can switch. Raise order.")
        _checks.cells(len(values), self.width, "The series times the coefficients")
        self.depth = max(order, 0 if switch is None else switch.reach)
        need = regimes * (self.width + 1)
        _design.require_observations(_design.count_observed(values), self.depth + need, what)
        if _design.is_constant(values) or _design.is_line(values):
            _design.refuse_exact(what)
        self.values = values - np.nanmean(values) if self.has_level else values
        # The switch is read off the data as given, since centring would blur its ties.
        switches = self._switches(values)
        complete = _design.complete_rows(values, range(1, order + 1), self.depth)
        complete &= ~np.isnan(switches).any(axis=0)
        _design.require_rows(values, complete, self.depth, need, what)
        self.used = complete & ~np.isnan(values)
        self.rows = self.rows_of(self.values)._replace(switches=[z[self.used] for z in switches])
        self.nobs = len(self.rows.y)
        self.linear = Regression(self.rows.design, self.rows.y)
        singular = self.linear.singular
        if singular is not None and singular < self.given.shape[1]:
            _design.refuse_collinear(self.rows.design, [*terms, *labels], singular)
        if singular is not None or self.linear.exact:
            _design.refuse_exact(what)

    def _switches(self, values: np.ndarray) -> list[np.ndarray]:
        if self.switch is None:
            return [np.arange(len(values), dtype=float)]
        return [self.switch.values(d, values, self.exog, self.names) for d in self.switch.delays]

    def rows_of(self, values: np.ndarray) -> Rows:
        """The same regression for another series."""
        design = np.hstack((self.given, lag_matrix(values, range(1, self.order + 1))))
        switches = [z[self.used] for z in self._switches(values)]
        return Rows(design.compress(self.used, axis=0), values[self.used], switches)


class Supremum:
    """`regimes` against one more, by `scale` (SSR0 - SSR1)/SSR1 at the best split."""

    def __init__(
        self, null: Autoregression, regimes: int, trim: float, scale: int, rows_each: int = 1
    ) -> None:
        self.null, self.regimes, self.scale, self.rows_each = null, regimes, scale, rows_each
        self.trim = _checks.number(trim, "trim", 0, 1 / (regimes + 1))
        self.statistic = self._statistic(null.rows)
        self.smallest = max(
            threshold.smallest_regime(trim, null.nobs), null.width + 1, rows_each * null.width
        )
        if math.isnan(self.statistic):
            sought = "thresholds that leave" if null.switch else "date that leaves"
            raise DataError(
                f"{null.what} found no {sought} each regime {self.smallest} of the {null.nobs} "
                "observations and a regression that is not singular. Lower trim or order."
            )

    def search(self, rows: Rows, regimes: int) -> tuple[threshold.Split, int]:
        """The best split, and the position of its delay."""
        if regimes == 1:
            return threshold.Split(Regression(rows.design, rows.y).ssr, np.zeros(0)), 0
        tables = [threshold.standardised(rows.design, rows.y, self.null.has_level)] * regimes
        splits = [
            threshold.Sweep(z, tables, self.trim, self.rows_each).search(_EXACT_ROWS, _GRID)
            for z in rows.switches
        ]
        best = int(np.argmin([split.ssr for split in splits]))
        return splits[best], best

    def _statistic(self, rows: Rows) -> float:
        restricted, full = (self.search(rows, self.regimes + k)[0].ssr for k in (0, 1))
        if full == math.inf:
            return math.nan
        return self.scale * max(restricted - full, 0.0) / max(full, 1e-30 * restricted, 1e-300)

    def _replicates(self, robust: bool, rng: np.random.Generator) -> Iterator[Rows]:
        """Samples without end from the fitted null."""
        null, rows = self.null, self.null.rows
        split, position = self.search(rows, self.regimes)
        regime = threshold.regimes_of(rows.switches[position], split.thresholds)
        coefs, resid = np.zeros((self.regimes, null.order + 2)), np.empty(null.nobs)
        for i, row in enumerate(coefs):
            fit = Regression(rows.design[regime == i], rows.y[regime == i])
            given, row[2:] = np.split(fit.coef, [null.given.shape[1]])
            row[0], resid[regime == i] = math.sqrt(fit.ssr / len(fit.resid)), fit.resid
            if null.has_level:
                row[1], given[0] = given[0], 0.0
        pool = np.nan_to_num(resid / coefs[regime, 0])
        pool -= pool.mean()
        # A trend and regressors enter with the shocks. Only a linear null has any.
        drift = np.nan_to_num(null.given[null.depth :] @ given / coefs[0, 0])[:, None]
        head = np.nan_to_num(null.values[: null.depth], nan=np.nanmean(null.values))
        limit = 1e3 * np.nanmax(np.abs(null.values))
        delay = null.switch.delays[position] if null.switch and self.regimes > 1 else 0
        while True:
            if not robust:
                shocks = drift + pool[rng.integers(null.nobs, size=drift.shape)]
                path = threshold.iterate(coefs, split.thresholds, delay, head, shocks)[:, 0]
                if np.abs(path).max() < limit:
                    yield null.rows_of(np.append(head, path))
                    continue
            # The wild bootstrap keeps the design, and so also stands in for an explosion.
            signs = 2 * rng.integers(2, size=null.nobs) - 1
            yield rows._replace(y=rows.y - resid + signs * resid)

    def bootstrap(self, name: str, reps: int, robust: bool, rng: _checks.Seed) -> dict[str, Any]:
        """The test's full name, its p-value and its critical values."""
        reps = _checks.integer(reps, "reps", 19, _checks.MAX_REPS)
        samples = self._replicates(_checks.flag(robust, "robust"), _checks.generator(rng))
        draws = np.array(
            [self._statistic(next(samples)) for _ in track(range(reps), reps, "bootstrap")]
        )
        draws = np.sort(np.nan_to_num(draws))
        ranks = {a: int(a * (reps + 1) + 1e-9) for a in CHAN_LEVELS}
        return {
            "name": f"{name} (wild bootstrap)" if robust else f"{name} (bootstrap)",
            "pvalue": float(1 + np.count_nonzero(draws >= self.statistic)) / (reps + 1),
            "critical_values": {a: float(draws[-rank]) for a, rank in ranks.items() if rank},
        }
