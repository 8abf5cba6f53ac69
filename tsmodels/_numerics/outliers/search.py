"""The search for outliers at given ARIMA orders, after Chen and Liu (1993).

It adds outliers while any stands out against a robust scale, so that they cannot mask
each other, and estimates all jointly with the ARMA terms. Each cluster is then compared
with other kinds and dates near it, and whatever is no longer significant is removed.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from tsmodels._numerics import least_squares
from tsmodels._numerics.arma import search as arma_search
from tsmodels._numerics.arma.problem import ArmaProblem, Orders
from tsmodels._numerics.outliers.scan import Scan, Whitener

MAX_OUTLIERS = 100
_MAX_WORK = 250_000_000  # rows times outliers squared, the cost of one joint likelihood
# In a longer series an outlier seldom moves the ARMA estimates enough to matter.
_SHORT = 2_000
_SCOUTED, _GROSS = 600, 0.1  # rows, and the change in deviance per row
# An outlier biases the ARMA estimates so as to hide itself. A candidate with this share of
# the critical t squared, or a rival this near in deviance, is worth estimating them again.
_SUSPECT, _NEAR = 0.5, 10.0
_NEIGHBOURS, _CLUSTER = 3, 3
_TIE = 1e-3  # the deviance by which an additive outlier wins against an equivalent kind


class Outlier(NamedTuple):
    """The pattern rate^k from `row` on."""

    row: int
    rate: float


def patterns(outliers: Sequence[Outlier], size: int) -> np.ndarray:
    """A regressor for each outlier, as rows."""
    rows = np.zeros((len(outliers), size))
    for values, (row, rate) in zip(rows, outliers, strict=True):
        if rate == 1:
            values[row:] = 1.0
        else:
            values[row : row + 600] = rate ** np.arange(min(size - row, 600))
    return rows


@lru_cache(maxsize=64)
def _subsets(count: int, size: int) -> np.ndarray:
    return np.array(list(itertools.combinations(range(count), size)), dtype=int).reshape(-1, size)


class Trial(NamedTuple):
    """A set of outliers, with the estimates that go with it. A lower `cost` is better."""

    outliers: tuple[Outlier, ...]
    coefs: np.ndarray
    cost: float
    exact: bool


class OutlierSearch:
    """Outliers of the given `rates` in `y`, with `regressors` as rows and NaN for a gap.

    `held` is NaN for each ARMA coefficient to estimate. A clean series has a chance of
    at most about `alpha` of any find, which Bonferroni's rule shares among the candidates.
    """

    def __init__(
        self,
        y: np.ndarray,
        regressors: np.ndarray,
        orders: Orders,
        held: np.ndarray,
        rates: Sequence[float],
        alpha: float,
    ) -> None:
        self._y, self._orders, self._held = y, orders, held
        self._observed = ~np.isnan(y)
        self._regressors = np.where(self._observed, regressors, 0.0)
        self._rates, self._alpha = np.array(sorted(rates), dtype=float), alpha
        self._nobs = int(np.count_nonzero(self._observed)) - orders.lost
        free = int(np.count_nonzero(np.isnan(held)))
        self._df = self._nobs - len(regressors) - free
        # ARMA estimates bend to a candidate in a short series. The 3 keeps the size below alpha
        # in the simulations of benchmarks/events.py.
        self._inflation = 1 + 3 * free / self._nobs
        self._adapts = free > 0 and len(y) <= _SHORT
        self.limit = min(MAX_OUTLIERS, self._df // 4, max(math.isqrt(_MAX_WORK // len(y)), 10))
        self.reached_limit = False
        self._trials: dict[tuple[Outlier, ...], Trial] = {}
        self._compared: set[tuple[tuple[Outlier, ...], ...]] = set()
        self._scanned: tuple[Trial, Scan] | None = None

    @cached_property
    def _allowed(self) -> np.ndarray:
        """Where each kind may start. At the last row all are alike, so the first stands."""
        allowed = np.tile(self._observed, (len(self._rates), 1))
        rows = np.flatnonzero(self._observed)
        allowed[1:, rows[-1]] = False
        allowed[self._rates == 1, rows[0]] = False
        return allowed

    def _critical(self, df: float | np.ndarray) -> np.ndarray:
        """The t squared that an outlier must reach, against a variance with `df` degrees."""
        tail = self._alpha / (2 * np.count_nonzero(self._allowed))
        return special.stdtrit(df, tail) ** 2 * self._inflation

    def _price(self, critical: np.ndarray, count: int | np.ndarray) -> np.ndarray:
        """The critical t squared of the last of `count` outliers, as the deviance it must save."""
        return self._nobs * np.log1p(critical / (self._df - count))

    @cached_property
    def _prices(self) -> np.ndarray:
        """The deviance that 0, 1, ... outliers must save together."""
        counts = np.arange(1, self.limit + 1)
        return np.append(0.0, np.cumsum(self._price(self._critical(self._df - counts), counts)))

    def _design(self, outliers: Sequence[Outlier]) -> np.ndarray:
        return np.vstack((self._regressors, patterns(outliers, len(self._y))))

    def _fit(
        self, outliers: Iterable[Outlier], near: Trial | None = None, climb: bool = True
    ) -> Trial:
        """Estimate jointly with `outliers`, from the ARMA coefficients of `near` or at them."""
        chosen = tuple(sorted(outliers))
        if chosen not in self._trials:
            problem = ArmaProblem(self._y, self._design(chosen), self._orders)
            exact = problem.remaining[-1] < least_squares.NEGLIGIBLE
            if exact:
                coefs, deviance = np.nan_to_num(self._held), -1e9
            else:
                coefs = self._coefs(problem, near, climb)
                deviance = -2 * problem.solve(coefs).llf
            cost = deviance + self._prices[len(chosen)] + _TIE * sum(o.rate > 0 for o in chosen)
            self._trials[chosen] = Trial(chosen, coefs, cost, exact)
        return self._trials[chosen]

    def _coefs(self, problem: ArmaProblem, near: Trial | None, climb: bool) -> np.ndarray:
        if near is not None and not near.exact:
            if not climb:
                return near.coefs
            # Scouting is cheap in a short series. In a long one only a gross outlier needs it.
            deviance = near.cost - self._prices[len(near.outliers)]
            change = abs(deviance + 2 * problem.solve(near.coefs).llf)
            if len(self._y) > _SCOUTED and change < _GROSS * self._nobs:
                return arma_search.maximise(problem, self._held, near.coefs).coefs
        return arma_search.maximise(problem, self._held).coefs

    def _scan(self, trial: Trial) -> Scan:
        if self._scanned is None or self._scanned[0] is not trial:
            self._scanned = None  # frees its memory first
            y = self._y - (self._y[np.argmax(self._observed)] if self._orders.lost else 0.0)
            whitener = Whitener(self._orders, trial.coefs, self._observed)
            scan = Scan(whitener, np.nan_to_num(y), self._design(trial.outliers), self._rates)
            self._scanned = trial, scan
        return self._scanned[1]

    def _leaders(self, scan: Scan, known: Sequence[Outlier]) -> list[tuple[float, Outlier]]:
        """The best candidate of each kind with its robust t squared, the highest first."""
        gains = np.where(self._allowed, scan.gains(), 0.0)
        gains /= scan.robust_variance([outlier.row for outlier in known])
        leaders = [
            (float(row.max()) * (1 - 1e-9 * rate), Outlier(int(row.argmax()), float(rate)))
            for row, rate in zip(gains, self._rates, strict=True)
        ]
        return sorted(leaders, reverse=True)

    def _grow(self, trial: Trial) -> Trial | None:
        """`trial` with one more outlier, or in a long series with all of a like size."""
        if trial.exact:
            return None
        scan, known = self._scan(trial), list(trial.outliers)
        leaders, critical = (
            self._leaders(scan, known),
            float(self._critical(self._df - len(known) - 1)),
        )
        size, outlier = leaders[0]
        if len(known) == self.limit:
            self.reached_limit = size > critical
            return None
        if size <= critical:
            suspects = [o for size, o in leaders if size > _SUSPECT * critical and self._adapts]
            trials = [self._fit([*known, outlier], trial) for outlier in suspects]
            best = min([trial, *trials], key=lambda other: other.cost)
            return None if best is trial else best

        known.append(outlier)
        bar = max(size / 4, critical)
        while len(self._y) > _SHORT and len(known) < self.limit:
            self._scanned = None
            scan.add(patterns(known[-1:], len(self._y))[0])
            size, outlier = self._leaders(scan, known)[0]
            if size <= bar or scan.resid @ scan.resid < 1e-20 * scan.triangle[-1, -1] ** 2:
                break
            known.append(outlier)
        return self._fit(known, trial)

    def _rivals(self, trial: Trial, cluster: Sequence[Outlier]) -> Iterator[list[Outlier]]:
        """The best other sets of as many outliers or fewer, on and beside the cluster's rows."""
        scan, size = self._scan(trial), len(self._y)
        rows = range(max(cluster[0].row - 1, 0), min(cluster[-1].row + 2, size))
        kinds = list(enumerate(self._rates.tolist()))
        nearby = [Outlier(row, rate) for k, rate in kinds for row in rows if self._allowed[k, row]]

        # The inner products of those and the series, net of every regressor but the cluster.
        white = np.vstack((scan.whitener.whiten(patterns(nearby, size)), scan.resid))
        inside = white @ scan.basis.T
        gram = white @ white.T - inside @ inside.T
        inside[-1] = scan.triangle[:-1, -1]
        columns = [len(self._regressors) + trial.outliers.index(outlier) for outlier in cluster]
        freed = inside @ np.linalg.qr(np.linalg.inv(scan.triangle[:-1, :-1])[columns].T)[0]
        gram += freed @ freed.T

        scales = np.sqrt(np.maximum(gram.diagonal(), 1e-300))
        usable = gram.diagonal()[:-1] > 1e-7
        gram /= np.outer(scales, scales)
        penalties = _TIE * np.array([outlier.rate > 0 for outlier in nearby])
        others, ranked = [o for o in trial.outliers if o not in cluster], []
        for count in range(1, len(cluster) + 1):
            sets = _subsets(len(nearby), count)
            blocks = gram[sets[:, :, None], sets[:, None, :]]
            regular = usable[sets].all(axis=1) & (np.linalg.det(blocks) > 1e-9)
            sets, targets = sets[regular], gram[sets[regular], -1:]
            explained = (targets * np.linalg.solve(blocks[regular], targets)).sum(axis=(1, 2))
            costs = self._nobs * np.log(np.maximum(1 - explained, 1e-12))
            costs += self._prices[len(others) + count] + penalties[sets].sum(axis=1)
            ranked += [(costs[k], sorted(nearby[i] for i in sets[k])) for k in costs.argsort()[:3]]

        own = self._nobs * math.log(max(scan.resid @ scan.resid / scales[-1] ** 2, 1e-12))
        own += self._prices[len(trial.outliers)] + _TIE * sum(o.rate > 0 for o in cluster)
        for cost, rival in sorted(ranked)[:3]:
            if rival != list(cluster) and cost < own + (_NEAR if self._adapts else 0.0):
                yield others + rival

    def _rearrange(self, trial: Trial, suspects: Iterable[Outlier]) -> Trial:
        """Give the cluster around each of `suspects` the kinds and dates that fit best."""
        for suspect in suspects:
            near = [o for o in trial.outliers if abs(o.row - suspect.row) <= _NEIGHBOURS]
            cluster = tuple(sorted(sorted(near, key=lambda o: abs(o.row - suspect.row))[:_CLUSTER]))
            if cluster and (trial.outliers, cluster) not in self._compared:
                self._compared.add((trial.outliers, cluster))
                rivals = [
                    self._fit(rival, trial, self._adapts)
                    for rival in list(self._rivals(trial, cluster))
                ]
                trial = min([trial, *rivals], key=lambda other: other.cost)
        return trial

    def _prune(self, trial: Trial) -> Trial:
        """Remove outliers, the weakest first, while any is not significant."""
        while trial.outliers:
            scan, count = self._scan(trial), len(trial.outliers)
            usual = self._critical(self._df - count)
            critical = np.full(count, usual)
            # Where the variance grows, as with the level of a series, large errors are ordinary.
            local = scan.local_variances([outlier.row for outlier in trial.outliers])
            if local is not None and not trial.exact:
                ratios, df = local
                critical = np.where(
                    ratios > 1, np.maximum(ratios * self._critical(df), usual), usual
                )
            surcharges = self._price(critical, count) - self._price(usual, count)
            variance = scan.resid @ scan.resid / (self._df - count)
            margins = scan.losses()[len(self._regressors) :] / (critical * variance)
            # With the ARMA terms held, significance is overstated, and for a step by far.
            doubts = [(4 if o.rate else 1.5) if self._adapts else 1 for o in trial.outliers]
            for k in np.argsort(margins):
                if margins[k] < doubts[k] or trial.exact:
                    fewer = self._fit(
                        trial.outliers[:k] + trial.outliers[k + 1 :], trial, self._adapts
                    )
                    if fewer.cost < trial.cost + surcharges[k]:
                        break
            else:
                return trial
            trial = fewer
        return trial

    def run(self) -> Trial:
        """The outliers, in order of time."""
        trial = self._fit([])
        settled: dict[tuple[Outlier, ...], Trial] = {}
        while trial.outliers not in settled and len(settled) < 5:
            if settled or trial.outliers:
                settled[trial.outliers] = trial
            visited = {trial.outliers}
            while (grown := self._grow(trial)) is not None:
                trial = self._rearrange(grown, sorted(set(grown.outliers) - set(trial.outliers)))
                if trial.outliers in visited:
                    break
                visited.add(trial.outliers)
            full = trial
            trial = self._prune(self._rearrange(trial, trial.outliers))
            if trial is full or not trial.outliers:
                break
        self.reached_limit = self.reached_limit and len(trial.outliers) == self.limit
        return min([trial, *settled.values()], key=lambda other: other.cost)
