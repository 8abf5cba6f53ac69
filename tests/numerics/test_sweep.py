"""The threshold search against a regression for every candidate."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsmodels as tsm
from tsmodels._numerics.regimes import threshold

pytestmark = pytest.mark.kernel


def least_ssr(y, orders, delay, trend, trim, rows_each):
    skip = max(*orders, delay)
    lags = np.column_stack([y[skip - k : len(y) - k] for k in range(skip + 1)])
    target, z, best = lags[:, 0], lags[:, delay], math.inf
    for cuts in itertools.combinations(np.unique(z)[:-1], len(orders) - 1):
        total = 0.0
        for i, order in enumerate(orders):
            rows = np.searchsorted(cuts, z) == i
            design = np.column_stack(
                [np.ones((len(z), int(trend == "c"))), lags[:, 1 : order + 1]]
            )[rows]
            k = design.shape[1]
            if rows.sum() < max(math.ceil(trim * len(z) - 1e-9), k + 1, rows_each * k):
                total = math.inf
                break
            coef, _, rank, _ = np.linalg.lstsq(design, target[rows], rcond=1e-12)
            total += np.sum((target[rows] - design @ coef) ** 2) if rank == len(coef) else math.inf
        best = min(best, total)
    return best


def brute_force(*arguments):
    """Three rows per coefficient, unless that leaves no candidate."""
    best = least_ssr(*arguments, 3)
    return best if best < math.inf else least_ssr(*arguments, 1)


@given(
    seed=st.integers(0, 10**6),
    orders=st.lists(st.integers(1, 2), min_size=2, max_size=3),
    delay=st.integers(1, 3),
    trend=st.sampled_from("cn"),
    kind=st.sampled_from(["continuous", "ties", "nearly tied"]),
)
def test_equals_brute_force(seed, orders, delay, trend, kind):
    rng = np.random.default_rng(seed)
    y = rng.standard_normal(36) if kind == "continuous" else rng.poisson(2.5, 36).astype(float)
    y += 1e-6 * rng.standard_normal(36) * (kind == "nearly tied")
    expected = brute_force(y, orders, delay, trend, 0.15)
    model = tsm.TARModel(y, orders, delay=delay, trend=trend)
    if expected == math.inf:
        with pytest.raises(tsm.DataError, match="No thresholds"):
            model.fit()
    else:
        assert model.fit().ssr == pytest.approx(expected, rel=1e-7)


def test_four_regimes_are_joint(rng):
    y = rng.standard_normal(26)
    found = tsm.TARModel(y, 0, regimes=4, trim=0.1).fit().ssr
    assert found == pytest.approx(brute_force(y, [0] * 4, 1, "c", 0.1))


def test_a_refined_grid_finds_clear_thresholds(rng):
    z = rng.standard_normal(150)
    y = 4 * np.searchsorted([-0.5, 0.6], z) + rng.standard_normal(150)
    sweep = threshold.Sweep(z, [threshold.standardised(np.ones((150, 1)), y, True)] * 3, 0.1)
    exact, rough = sweep.search(), sweep.search(exact_rows=10, grid=12)
    assert (exact.exact, rough.exact) == (True, False)
    assert rough.thresholds.tolist() == exact.thresholds.tolist()


def test_one_programme_gives_every_count(rng):
    z, y = np.arange(20.0), rng.standard_normal(20)
    sweep = threshold.Sweep(z, [threshold.standardised(np.ones((20, 1)), y, True)] * 5, 0.15)
    for count, split in enumerate(sweep.searches(range(1, 5)), start=1):
        every = (np.split(y, cuts) for cuts in itertools.combinations(range(3, 18), count))
        totals = [
            sum(len(part) * part.var() for part in parts)
            for parts in every
            if min(map(len, parts)) >= 3
        ]
        found = np.split(y, split.thresholds.astype(int) + 1)
        assert split.ssr == pytest.approx(min(totals))
        assert split.ssr == pytest.approx(sum(len(part) * part.var() for part in found))


def test_an_optional_regressor_may_be_constant_in_a_regime(rng):
    z, x, y = np.arange(30.0), *rng.standard_normal((2, 30))
    design = np.column_stack((np.ones(30), x, z >= 11, z == 20))
    tables = [threshold.standardised(design, y, True)] * 2
    below, above = threshold.Sweep(z, tables, 0.2, optional=[2, 2]).sides(0, 0, 30)
    for cut in range(6, 25):
        for found, rows in ((below, slice(cut)), (above, slice(cut, 30))):
            fitted = design[rows] @ np.linalg.lstsq(design[rows], y[rows], rcond=None)[0]
            assert found[cut] == pytest.approx(np.sum((y[rows] - fitted) ** 2))
    assert threshold.Sweep(z, tables, 0.2).search().ssr == math.inf


def test_the_loops_give_way_to_ctrl_c(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    table = threshold.standardised(np.ones((30, 1)), np.arange(30.0), True)
    monkeypatch.setattr(threshold, "_pause", interrupt)
    with pytest.raises(KeyboardInterrupt):
        threshold.Sweep(np.arange(30.0), [table] * 3, 0.1).search()
