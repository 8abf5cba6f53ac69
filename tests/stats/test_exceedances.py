import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsmodels as tsm
from tsmodels.stats import exceedance_test


def test_against_the_two_likelihood_ratios_written_out(rng):
    y = tsm.ArmaProcess([0.4]).simulate(500, rng=rng).to_numpy()
    hits = y < -1.6
    test = exceedance_test(y, np.full(500, -1.6), 0.05)

    def loglike(values, p=None):
        return stats.bernoulli.logpmf(values, values.mean() if p is None else p).sum()

    rate = 2 * (loglike(hits) - loglike(hits, 0.05))
    now, before = hits[1:], hits[:-1]
    runs = 2 * (loglike(now[before]) + loglike(now[~before]) - loglike(now))
    assert test.details["statistic"].tolist() == pytest.approx([rate, runs])
    assert test.details["pvalue"].tolist() == pytest.approx(stats.chi2.sf([rate, runs], 1))
    assert test.details["observed"].tolist() == [hits.sum(), (now & before).sum()]
    assert test.pvalue == pytest.approx(stats.chi2.sf(rate + runs, 2))
    assert exceedance_test(-y, 1.6, 0.95).statistic == pytest.approx(test.statistic)


@pytest.mark.parametrize(("limit", "chance"), [(-9.0, 0.99), (9.0, 0.01)])
def test_no_exceedance_or_nothing_else(limit, chance, rng):
    test = exceedance_test(rng.standard_normal(250), limit, 0.01)
    assert test.statistic == pytest.approx(-2 * 250 * np.log(chance))


def test_a_tie_is_no_exceedance_in_either_tail():
    for q in (0.05, 0.95):
        assert exceedance_test([0.0, 0.0, 0.0], 0.0, q).details["observed"].iloc[0] == 0


def test_labels_are_matched_and_a_gap_breaks_a_run():
    y = pd.Series([5, -3, np.nan, -3, -3, 5, 5.0], pd.date_range("2020", periods=7))
    test = exceedance_test(y, pd.Series(-2.0, y.index[1:]), 0.05)
    assert (test.nobs, *test.details["observed"]) == (5, 3, 1)
    padded = exceedance_test(y.to_numpy(), [np.nan, *[-2.0] * 6], 0.05)
    assert padded.statistic == test.statistic


def test_what_cannot_be_matched_is_refused():
    y = tsm.datasets.load("dem_gbp")
    quantiles = tsm.backtest(tsm.GARCHModel(y), 1900, steps=2).quantiles(0.05)
    with pytest.raises(tsm.DataError, match="origin"):
        exceedance_test(y, quantiles[1], 0.05)
    with pytest.raises(tsm.DataError, match="same length"):
        exceedance_test(y, quantiles[1].to_numpy(), 0.05)
    with pytest.raises(tsm.SpecificationError, match="q"):
        exceedance_test(y, -1.0, 5)


@pytest.mark.slow
def test_its_size(rng):
    samples = rng.uniform(size=(400, 2000))
    rejected = np.mean([exceedance_test(u, 0.05, 0.05).pvalue < 0.05 for u in samples])
    assert 0.025 < rejected < 0.08
