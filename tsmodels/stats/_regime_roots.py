"""Tests of a unit root against a stationary series with two regimes.

A break, or a pull that works from one side only, makes `adf` see a unit root that is not there.
"""

import functools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Matrix, Regression, side_by_side
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._labels import show
from tsmodels.data._sample import read_sample
from tsmodels.report._progress import track
from tsmodels.stats import _root_tables
from tsmodels.stats._result import LEVELS, HypothesisTest
from tsmodels.stats._unit_roots import AROUND, LagRule, lagged_changes, read_lags, read_with_terms

_BREAKS = {"c": "level", "t": "slope", "ct": "level and slope"}
# By this length the null distribution has settled, so longer walks are not simulated.
_LONGEST_WALK = 1_000


def _projections(table: Matrix, factor: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A step and a ramp from each row on, in the orthonormal basis of the table's columns.

    The result is their Gram matrix after all but the last two columns are taken out, and
    their coordinates along those two. Sums from the end give them for all rows at once.
    """
    size, inverse = len(table), np.linalg.inv(factor)
    gram, last = np.empty((2, size, 2, 2))
    after = np.zeros((2, len(factor)))
    for rows in reversed(list(least_squares.blocks(table))):
        step = np.cumsum(least_squares.block(table, rows)[::-1] @ inverse, axis=0) + after[0]
        both = np.stack((step, np.cumsum(step, axis=0) + after[1]), axis=1)[::-1]
        gram[rows] = -np.einsum("tik,tjk->tij", both[..., :-2], both[..., :-2])
        last[rows], after = both[..., -2:], both[0]
    m = np.arange(size, 0.0, -1)
    gram[:, 0, 0] += m
    gram[:, 0, 1] = gram[:, 1, 0] = gram[:, 0, 1] + m * (m + 1) / 2
    gram[:, 1, 1] += m * (m + 1) * (2 * m + 1) / 6
    return gram, last


def break_ratios(values: np.ndarray, terms: np.ndarray, lags: int) -> dict[str, np.ndarray]:
    """For each kind of break, the Dickey-Fuller t-ratio with the new regime from each row on.

    The rows are those after the first ``lags + 1``.
    """
    past, level, change = lagged_changes(values, lags)
    table = side_by_side(terms[lags + 1 :], past, level, change)
    factor = least_squares.triangle(table)
    if least_squares.remaining(factor).min() < least_squares.NEGLIGIBLE:
        _design.refuse_exact("The Zivot-Andrews test")
    gram, last = _projections(table, factor)
    step, ramp = (last[:, k] / np.sqrt(gram[:, k, k, None]) for k in range(2))
    overlap = gram[:, 0, 1, None] / np.sqrt(gram[:, 0, 0] * gram[:, 1, 1])[:, None]
    ramp_after_step = (ramp - overlap * step) / np.sqrt(1 - overlap**2)
    # With its sign so fixed, the change is tilt times the first basis vector plus the second.
    tilt = factor[-2, -1] / factor[-1, -1]
    sign = np.sign(factor[-2, -2] * factor[-1, -1])

    def ratios(*dummies: np.ndarray) -> np.ndarray:
        xx = 1 - sum(d[:, 0] ** 2 for d in dummies)
        xe = -sum(d[:, 0] * d[:, 1] for d in dummies)
        ee = 1 - sum(d[:, 1] ** 2 for d in dummies)
        left = len(change) - (len(factor) - 1) - len(dummies)
        return np.asarray(sign * (tilt * xx + xe) * np.sqrt(left / (xx * ee - xe**2)))

    return {"c": ratios(step), "t": ratios(ramp), "ct": ratios(step, ramp_after_step)}


def candidates(size: int, lags: int, trim: float, trend: str) -> slice:
    """The rows of `break_ratios` at which a new regime may start."""
    margin = int(size * trim)
    # A kink is dated by the first row off the old line, so its window lies one row earlier.
    first, last = (margin, size - margin - 1) if trend == "t" else (margin + 1, size - margin)
    least = 1 if trend == "c" else 2
    return slice(max(first - lags - 1, least), min(last, size - least) - lags)


def _least_ratio(
    values: np.ndarray, terms: np.ndarray, rule: LagRule, trim: float, trend: str
) -> tuple[float, int, int]:
    """The statistic, the first row of the new regime, and the lags."""
    lags = rule.choose(values, terms)
    window = candidates(len(values), lags, trim, trend)
    ratios = break_ratios(values, terms, lags)[trend][window]
    if not np.isfinite(ratios).all() or np.abs(ratios).max() > 1e6:
        _design.refuse_exact("The Zivot-Andrews test")
    best = int(np.argmin(ratios))
    return float(ratios[best]), lags + 1 + window.start + best, lags


def _wild_walks(
    values: np.ndarray, lags: int, reps: int, rng: _checks.Seed
) -> Iterator[np.ndarray]:
    """Walks whose steps are the series' own shocks, each in its place with a random sign."""
    _checks.cells(reps, len(values), "reps times the length of the series")
    generator, (past, _, change) = _checks.generator(rng), lagged_changes(values, lags)
    shocks = Regression(side_by_side(np.ones(len(change)), past), change).resid
    early = np.diff(values[: lags + 1], prepend=values[0]) - change.mean()
    shocks = np.concatenate((early, shocks))
    for _ in track(range(reps), reps, "bootstrap"):
        yield np.cumsum(shocks * generator.choice((-1.0, 1.0), len(values)))


def _upper_tail(statistic: float, draws: np.ndarray) -> tuple[float, dict[float, float]]:
    """The p-value and the critical values from sorted `draws`."""
    ranks = {level: int(level * (len(draws) + 1) + 1e-9) for level in LEVELS}
    pvalue = float(1 + np.count_nonzero(draws >= statistic)) / (len(draws) + 1)
    return pvalue, {level: float(draws[-rank]) for level, rank in ranks.items() if rank}


@_checks.public
def zivot_andrews(
    y: SeriesLike,
    trend: str = "c",
    lags: int | None = None,
    *,
    trim: float = 0.15,
    max_lags: int | None = None,
    ic: str = "aic",
    robust: bool = False,
    reps: int = 999,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Zivot and Andrews's (1992) test of a unit root against a trend with one break.

    The statistic is the least Dickey-Fuller t-ratio over the dates of the break. The
    p-value allows for the length of the series and for the choice of lags.

    Parameters
    ----------
    y : array_like
    trend : {"c", "t", "ct"}
        What breaks: the level, the slope, or both. The regression always has a line.
    lags, max_lags, ic
        As in `adf`. Lags are chosen once, without the break.
    trim : float
        The share of rows at each end where no break is sought. The p-value is that
        for 0.15, unless `robust`.
    robust : bool
        Take the p-value from a wild bootstrap. A large shock looks like a break in level,
        so without it heavy tails or skewness make the test reject too often.
    reps : int
        Bootstrap replications.
    rng : int or Generator, optional
        A fixed seed by default.

    Returns
    -------
    HypothesisTest
        ``details`` has the ``break_date``, which is the first of the new regime.
    """
    what = "The Zivot-Andrews test"
    kind = _BREAKS[_checks.choice(trend, "trend", _BREAKS)]
    trim = _checks.number(trim, "trim", 0, 0.34)
    sample = read_sample(y)
    values, terms = read_with_terms(sample, "ct", what, 20)
    size = len(values)
    # The dummies need a row each, but do not otherwise shorten the search.
    longest = read_lags(lags, max_lags, ic, size, 2, what)
    if lags is None and max_lags is None:
        max_lags = min(longest.most, (size - 5 - len(trend)) // 2)
    rule = read_lags(lags, max_lags, ic, size, 2 + len(trend), what)
    statistic, row, lags = _least_ratio(values, terms, rule, trim, trend)
    if _checks.flag(robust, "robust"):
        walks = _wild_walks(values, lags, _checks.integer(reps, "reps", 19, _checks.MAX_REPS), rng)
        draws = np.sort([-_least_ratio(walk, terms, rule, trim, trend)[0] for walk in walks])
        pvalue, mirrored = _upper_tail(-statistic, draws)
        critical = {level: -value for level, value in mirrored.items()}
    else:
        distribution = _root_tables.distribution(f"zivot_andrews {trend}", size, *rule)
        pvalue, critical = distribution.pvalue(statistic), distribution.critical_values()
    return HypothesisTest(
        "Zivot-Andrews test (wild bootstrap)" if robust else "Zivot-Andrews test",
        statistic,
        pvalue,
        "a unit root",
        f"stationary around a trend whose {kind} changes at {show(sample.index[row])}",
        size - 1 - lags,
        critical,
        lags,
        details=pd.DataFrame({"break_date": sample.index[[row]]}, index=[kind]),
    )


class _Adjustment(NamedTuple):
    """Enders and Granger's regression, which pulls towards the trend at two speeds."""

    trend: str
    rule: LagRule
    momentum: bool

    def fit(self, values: np.ndarray, terms: np.ndarray) -> tuple[Regression, int]:
        """The lags, the level and then the level's part above the threshold; and the lags."""
        gaps = Regression(terms, values).resid if terms.shape[1] else values
        lags = self.rule.choose(gaps, terms[:, :0])
        past, level, change = lagged_changes(gaps, lags)
        switch = np.diff(gaps, prepend=np.nan)[lags:-1] if self.momentum else level
        design = side_by_side(past, level, level * (switch >= 0))
        first = int(np.isnan(switch[0]))
        return Regression(design[first:], change[first:]), lags


def _f_ratio(fit: Regression, dropped: int) -> float:
    """The F statistic for the last so many columns."""
    gain = np.sum(fit.factor[-1 - dropped : -1, -1] ** 2)
    return float(gain / dropped / fit.ssr * (len(fit.resid) - len(fit.coef)))


def _null_draws(test: _Adjustment, size: int, reps: int, rng: _checks.Seed) -> np.ndarray:
    """The sorted statistics of Gaussian random walks from zero, lags chosen anew in each."""
    generator, draws = _checks.generator(rng), np.zeros(reps)
    powers = list(_design.trend_terms(test.trend, "const").values())
    terms = _design.powers_of_time(powers, 0, size)
    for i in track(range(reps), reps, "simulation"):
        fit, _ = test.fit(generator.standard_normal(size).cumsum(), terms)
        if fit.singular is None:
            draws[i] = _f_ratio(fit, 2)
        else:  # a walk that stays on one side is one that the test would refuse
            draws[i] = np.nan
    return np.sort(draws[~np.isnan(draws)])


# The draws do not depend on the data, so a panel of equally long series needs them once.
_seeded_draws = functools.lru_cache(maxsize=16)(_null_draws)


@_checks.public
def threshold_unit_root(
    y: SeriesLike,
    trend: str = "c",
    lags: int | None = None,
    *,
    momentum: bool = False,
    max_lags: int | None = None,
    ic: str = "aic",
    reps: int = 1999,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Enders and Granger's (1998) test of a unit root against a return at two speeds.

    The change in the detrended series is regressed on its last level, with one coefficient
    above the trend and another below. The statistic is the F ratio for both being zero.

    Parameters
    ----------
    y : array_like
    trend : {"c", "n", "ct"}
        What the series returns to: its mean, zero or a line.
    lags, max_lags, ic
        As in `adf`.
    momentum : bool
        Let the speed depend on whether the last change was a rise, not on the side.
    reps : int
        The random walks simulated for the p-value.
    rng : int or Generator, optional
        A fixed seed by default.

    Returns
    -------
    HypothesisTest
        ``details`` has both coefficients and their difference. The p-value of the difference
        tests symmetry, and holds only if the unit root is rejected.
    """
    what = "The threshold unit-root test"
    values, terms = read_with_terms(y, trend, what, 12)
    size, reps = len(values), _checks.integer(reps, "reps", 19, _checks.MAX_REPS)
    rule = read_lags(lags, max_lags, ic, size, 2, what)
    test = _Adjustment(trend, rule, _checks.flag(momentum, "momentum"))
    fit, lags = test.fit(values, terms)
    sides = ["rising", "falling"] if momentum else ["above", "below"]
    if fit.singular == lags + 1:
        raise DataError(
            f"{what} needs rows on both sides of the threshold, and the series is always "
            f"{' or always '.join(sides)}. Use another trend, or adf."
        )
    if fit.singular is not None or fit.exact:
        _design.refuse_exact(what)

    walk = min(size, _LONGEST_WALK)
    null = test._replace(rule=rule._replace(most=rule.most * walk // size))
    simulate = _seeded_draws if rng is None or isinstance(rng, int) else _null_draws
    statistic = _f_ratio(fit, 2)
    pvalue, critical = _upper_tail(statistic, simulate(null, walk, reps, rng))

    left = len(fit.resid) - len(fit.coef)
    contrasts = np.array([[1.0, 1.0], [1.0, 0.0], [0.0, 1.0]])
    coefs = contrasts @ fit.coef[-2:]
    spreads = np.linalg.norm(contrasts @ np.linalg.inv(fit.factor[-3:-1, -3:-1]), axis=1)
    tvalues = coefs / spreads / math.sqrt(fit.ssr / left)
    pvalues = [np.nan, np.nan, 2 * special.stdtr(left, -abs(tvalues[2]))]
    return HypothesisTest(
        "Enders-Granger test (momentum)" if momentum else "Enders-Granger test",
        statistic,
        pvalue,
        "a unit root",
        f"stationary around {AROUND[trend]}, with one speed {sides[0]} and another {sides[1]}",
        len(fit.resid),
        critical,
        lags,
        details=pd.DataFrame(
            {"coef": coefs, "tvalue": tvalues, "pvalue": pvalues}, [*sides, "difference"]
        ),
    )
