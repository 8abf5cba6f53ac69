"""Whether forecast quantiles, such as a value at risk, are exceeded as they should be."""

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._pairs import read_pair, require_target_dates
from tsmodels.data._sample import read_sample
from tsmodels.stats._result import HypothesisTest, chi2_test


def _margins(actual: SeriesLike, quantiles: SeriesLike) -> np.ndarray:
    """How far each value lies above its quantile; NaN where either is missing."""
    if not hasattr(quantiles, "__len__") or getattr(quantiles, "ndim", 1) == 0:
        return read_sample(actual).values - _checks.number(quantiles, "quantiles")
    pair = read_pair(actual, quantiles, ("actual", "quantiles"))
    require_target_dates(pair.second.index, pair.first.index, "quantiles")
    values, limits = pair.aligned()
    return values - limits


def _likelihood_ratio(counts: np.ndarray, expected: np.ndarray) -> float:
    return max(2 * float(special.rel_entr(counts, expected).sum()), 0.0)


@_checks.public
def exceedance_test(actual: SeriesLike, quantiles: SeriesLike, q: float) -> HypothesisTest:
    """Christoffersen's (1998) test that quantiles are exceeded at their rate, and not in runs.

    Parameters
    ----------
    actual, quantiles : array_like
        What happened, and the one-step forecast of its quantile `q`: for a backtest,
        ``bt.actual[1]`` and ``bt.quantiles(q)[1]``. They are matched by label if both have
        labels. Rows that either lacks are left out.
    q : float
        The level, such as 0.01. An exceedance is a value below its quantile, or above it
        if `q` is over a half.

    Returns
    -------
    HypothesisTest
        Its statistic is the sum of the two in ``details``: Kupiec's (1995) for the rate, and
        that for independence. Their ``observed`` and ``expected`` count the exceedances, and
        those that directly follow another.
    """
    q, margins = _checks.number(q, "q", 0, 1), _margins(actual, quantiles)
    if q > 0.5:
        q, margins = 1 - q, -margins
    hits = np.where(np.isnan(margins), np.nan, margins < 0)
    size, count = _design.count_observed(hits), np.nansum(hits)
    _design.require_observations(size, 2, "The exceedance test")
    rate = _likelihood_ratio(np.array([count, size - count]), size * np.array([q, 1 - q]))

    pairs = 2 * hits[:-1] + hits[1:]
    moves = np.bincount(pairs[~np.isnan(pairs)].astype(int), minlength=4).reshape(2, 2)
    unrelated = np.outer(moves.sum(axis=1), moves.sum(axis=0)) / max(moves.sum(), 1)
    statistics = np.array([rate, _likelihood_ratio(moves, unrelated)])
    details = {
        "statistic": statistics,
        "df": 1,
        "pvalue": special.chdtrc(1, statistics),
        "observed": [int(count), moves[1, 1]],
        "expected": [size * q, unrelated[1, 1]],
    }
    return chi2_test(
        "Christoffersen's exceedance test",
        statistics.sum(),
        2,
        null=f"exceedances are independent, with a probability of {q:.4g}",
        alternative="they have another rate, or come in runs",
        nobs=size,
        details=pd.DataFrame(details, ["Kupiec", "independence"]),
    )
