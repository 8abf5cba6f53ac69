"""Predictions of a switching autoregression, as mixtures of normals and as paths.

Given a path of regimes the series is normal, but the paths multiply with each step. So
those that differ only long ago are merged into one normal of the same mean and covariance.
The recursion is linear and the next regime depends on the last alone, so merging leaves every
forecast's mean and variance exact. `chain` here is one parameter set, without the batch axis.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from tsmodels._numerics.least_squares import lagged
from tsmodels._numerics.regimes.markov import Chain, Filter, Layout, ergodic

Mixture = tuple[np.ndarray, np.ndarray, np.ndarray]
# About this many paths of regimes are kept apart.
_PATHS = 32


def merged(weights: np.ndarray, means: np.ndarray, variances: np.ndarray) -> Mixture:
    """The normal with the weight, mean and variance of those along the last axis."""
    total = weights.sum(axis=-1)
    shares = weights / np.maximum(total, 1e-300)[..., None]
    shares[total == 0, 0] = 1.0
    mean = (shares * means).sum(axis=-1)
    return total, mean, (shares * (variances + (means - mean[..., None]) ** 2)).sum(axis=-1)


def one_step(found: Filter, components: int) -> Mixture:
    """Each row less its regressors' effect, given the earlier rows, with a column per component.

    As many `components` as states is exact. Fewer merge the states that share their latest regimes.
    """
    layout, (size, regimes) = found.layout, (found.size, found.layout.regimes)
    past = lagged(found.series[0], range(1, layout.order + 1))
    carried = np.column_stack([past @ ar for ar in found.chain.ar[0]]) + found.centre[0]
    result = np.empty((3, size, components))
    for first, before, joint in found.blocks():
        count, shape = joint.shape[1], (joint.shape[1], components, -1)
        history = np.vstack((before, joint[0, :-1].reshape(count - 1, before.size, regimes).sum(2)))
        weights = found.moves[0] * np.tile(history, regimes)
        means = found.levels[0] + carried[first : first + count, layout.digits[0]]
        variances = found.chain.variances[0, layout.digits[0]].reshape(components, -1)
        result[:, first : first + count] = merged(
            weights.reshape(shape), means.reshape(shape), variances
        )
    return result[0], result[1], result[2]


def components(layout: Layout) -> int:
    """The number of normals in each forecast."""
    depth = max(layout.depth, int(math.log(_PATHS + 0.5, layout.regimes)))
    return int(layout.regimes ** (depth + 1))


class Belief(NamedTuple):
    """For each recent history of regimes: its chance, and the moments of the last deviations.

    A deviation is the series less its regime's mean, and the latest comes first.
    """

    weights: np.ndarray
    means: np.ndarray
    covariances: np.ndarray


def _coefficients(chain: Chain) -> np.ndarray:
    """The AR coefficients, with a column of zeros in place of none."""
    return chain.ar if chain.ar.shape[1] else np.zeros((len(chain.ar), 1))


def belief_after(layout: Layout, chain: Chain, history: np.ndarray, last: np.ndarray) -> Belief:
    """The Belief from the filter's `history` and the `last` values, as many as the order."""
    count, size = components(layout) // layout.regimes, max(layout.order, 1)
    weights, means = np.zeros(count), np.zeros((count, size))
    spacing, lags = count // len(history), np.minimum(np.arange(layout.order), layout.depth - 1)
    weights[::spacing] = history
    regimes = layout.digits[lags, :: layout.regimes].T
    means[::spacing, : layout.order] = last[::-1] - chain.means[regimes]
    return Belief(weights, means, np.zeros((count, size, size)))


def advanced(chain: Chain, belief: Belief, value: float = math.nan) -> tuple[Belief, Mixture]:
    """The Belief a row later, given its `value` if that is known, and the row's distribution."""
    ar, (count, size) = _coefficients(chain), belief.means.shape
    regimes = len(ar)
    weights = np.repeat(chain.transition.T, count // regimes, axis=1) * belief.weights
    means, covariances = np.empty((regimes, count, size)), np.empty((regimes, count, size, size))
    means[..., 0], means[..., 1:] = ar @ belief.means.T, belief.means[:, :-1]
    cross = np.einsum("hij,kj->khi", belief.covariances, ar)
    variances = np.einsum("khi,ki->kh", cross, ar) + chain.variances[:, None]
    covariances[..., 0, 0], covariances[..., 1:, 1:] = variances, belief.covariances[:, :-1, :-1]
    covariances[..., 0, 1:] = covariances[..., 1:, 0] = cross[..., :-1]
    expected = means[..., 0] + chain.means[:, None]
    mixture = (weights.ravel(), expected.ravel(), variances.ravel())

    if not math.isnan(value):
        errors, gains = value - expected, covariances[..., 0] / variances[..., None]
        logs = np.log(weights) - 0.5 * (np.log(variances) + errors**2 / variances)
        weights = special.softmax(logs)
        means = means + gains * errors[..., None]
        covariances = covariances - gains[..., None] * covariances[..., :1, :]

    weights, means = weights.reshape(count, regimes), means.reshape(count, regimes, size)
    total = weights.sum(axis=1)
    shares = weights / np.maximum(total, 1e-300)[:, None]
    mean = np.einsum("hk,hki->hi", shares, means)
    apart = means - mean[:, None]
    covariances = covariances.reshape(count, regimes, size, size)
    covariance = np.einsum(
        "hk,hkij->hij", shares, covariances + apart[..., None] * apart[:, :, None]
    )
    return Belief(total, mean, covariance), mixture


def forecast(chain: Chain, belief: Belief, steps: int) -> Mixture:
    """The next values, with a row per step and a column per component."""
    result = np.empty((3, steps, len(chain.means) * len(belief.weights)))
    for step in range(steps):
        belief, result[:, step] = advanced(chain, belief)
    return result[0], result[1], result[2]


def _drawn(cumulative: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """An outcome for each row of cumulative chances."""
    return np.asarray((rng.random((len(cumulative), 1)) > cumulative[:, :-1]).sum(axis=1))


def simulate(
    chain: Chain, belief: Belief, shocks: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Paths with these standardised `shocks`, steps by paths, and regimes drawn by `rng`."""
    ar, paths = _coefficients(chain), shocks.shape[1]
    chances = belief.weights / belief.weights.sum()
    history = np.asarray(rng.choice(len(chances), paths, p=chances))
    regime, last = history // (len(belief.weights) // len(ar)), belief.means[history]
    if belief.covariances.any():  # some of the last values are missing
        values, vectors = np.linalg.eigh(belief.covariances)
        for column in np.moveaxis(vectors * np.sqrt(np.maximum(values, 0))[:, None], 2, 0):
            last += column[history] * rng.standard_normal((paths, 1))
    cumulative, deviations = chain.transition.cumsum(axis=1), np.sqrt(chain.variances)
    result = np.empty(shocks.shape)
    for step, shock in enumerate(shocks):
        regime = _drawn(cumulative[regime], rng)
        latest = np.einsum("ij,ij->i", ar[regime], last) + deviations[regime] * shock
        last[:, 1:], last[:, 0] = last[:, :-1], latest
        result[step] = chain.means[regime] + latest
    return result


def responses(chain: Chain, steps: int) -> np.ndarray:
    """The mean effect of a unit shock at lags 0..steps, over all paths of regimes."""
    ar, result = _coefficients(chain), np.ones(steps + 1)
    effects = np.zeros(ar.shape)
    effects[:, 0] = ergodic(chain.transition)
    for lag in range(1, steps + 1):
        effects = chain.transition.T @ effects
        effects = np.column_stack(((ar * effects).sum(axis=1), effects[:, :-1]))
        result[lag] = effects[:, 0].sum()
    return result
