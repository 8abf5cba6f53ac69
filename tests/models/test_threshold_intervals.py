"""The intervals for thresholds: their ratio by brute force, and their coverage."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tsmodels as tsm

CRITICAL = 7.3523  # Hansen (2000)


def ratios(design, y, z, smallest):
    """Every candidate that can be fitted, and its ratio, from two regressions each."""
    rows = []
    for value in np.unique(z):
        sides = [z <= value, z > value]
        if min(map(np.sum, sides)) > design.shape[1]:
            ssr = [np.linalg.lstsq(design[side], y[side], rcond=None)[1][0] for side in sides]
            rows.append([value, *ssr, *map(np.sum, sides)])
    values, ssr, counts = np.hsplit(np.array(rows), [1, 3])
    total, variances, rivals = ssr.sum(axis=1), ssr / counts, counts.min(axis=1) >= smallest
    deviance, result = np.sum(counts * np.log(variances), axis=1), []
    for k in range(len(rows)):
        gains = [(total[k] - total[j]) / variances[k, int(j > k)] for j in np.flatnonzero(rivals)]
        result.append(max(0, *gains, (deviance[k] - deviance[rivals].min()) / 5))
    result[np.argmin(np.where(rivals, total, np.inf))] = 0
    return values[:, 0], np.array(result)


def test_the_interval_inverts_the_ratio(lynx):
    y = lynx.to_numpy()
    values, ratio = ratios(np.column_stack((np.ones(112), y[1:-1], y[:-2])), y[2:], y[:-2], 17)
    inside = np.flatnonzero(ratio <= CRITICAL)
    found = tsm.TARModel(lynx, 2, delay=2).fit().threshold_conf_int()
    assert found.iloc[0].tolist() == [values[inside[0]], values[inside[-1] + 1]]


def test_with_three_regimes_each_ratio_has_its_neighbours_scale():
    process = tsm.TarProcess([[0.3]] * 3, [-0.8, 0.8], 1, [0.5, 1, 3], [1.5, 0, -2])
    y = process.simulate(151, rng=3).to_numpy()
    res = tsm.TARModel(y, 1, regimes=3, trim=0.1).fit()
    lines = [line for line in res.plot_threshold_profile().axes[0].lines if line.get_alpha()]
    for line, rows in zip(lines, (res.regime < 3, res.regime > 1), strict=True):
        z, target = y[:-1][rows], y[1:][rows]
        expected = ratios(np.column_stack((np.ones(len(z)), z)), target, z, 15)
        assert_allclose(line.get_xydata()[:-1].T, expected, atol=1e-8)


def test_a_threshold_held_by_trim_is_noted_and_its_interval_runs_on():
    y = tsm.TarProcess([[-0.9], [-0.1]], [2]).simulate(1000, rng=1)
    held, free = (tsm.TARModel(y, 1, trend="n", trim=trim).fit() for trim in (0.15, 0.05))
    lower, upper = held.threshold_conf_int().iloc[0]
    assert lower <= held.thresholds[0] < 1.9 < 2 < upper
    assert f"{free.thresholds[0]:.6g} fits better" in " ".join(held.summary_notes())
    assert "trim" not in " ".join(free.summary_notes())


def test_a_regime_without_noise_still_gets_an_interval(rng):
    z = rng.standard_normal(100)
    y = np.where(z <= 0, 1.0, 3 + rng.standard_normal(100))
    res = tsm.TARModel(y, 0, delay=0, exog={"z": z}, threshold_variable="z").fit()
    lower, upper = res.threshold_conf_int().iloc[0]
    assert lower <= 0 < upper < 0.3


@pytest.mark.slow
@pytest.mark.parametrize("sigma", [0.2, 1, 5])
def test_coverage_whatever_the_variances(sigma, rng):
    """A third each of normal, heavy-tailed and skewed shocks."""
    process = tsm.TarProcess([[0.5], [0.1]], [0.0], sigma=[1, sigma], intercept=[0.5, -0.5])
    size, found = (70, 300), []
    draws = (rng.normal(size=size), rng.standard_t(4, size), rng.exponential(size=size) - 1)
    for shocks in np.vstack(draws):
        y = process.simulate(300, innovations=shocks).to_numpy()
        lower, upper = tsm.TARModel(y, 1, trim=0.1).fit().threshold_conf_int().iloc[0]
        found.append((lower <= 0 <= upper, np.mean((lower <= y) & (y <= upper))))
    coverage, share = np.mean(found, axis=0)
    assert coverage >= 0.92
    assert share < 0.25
