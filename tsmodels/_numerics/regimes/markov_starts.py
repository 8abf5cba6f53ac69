"""Starts for a switching autoregression, each from one guess at which rows share a regime.

Regimes may be brief or long, and rare or common. So each guess ranks the rows by some sign
of the regime, averaged over a short or a long window, and cuts the ranking at some share.
"""

import numpy as np

from tsmodels._numerics.least_squares import lag_matrix
from tsmodels._numerics.regimes.markov import Chain, Layout


def _averaged(values: np.ndarray, reach: int) -> np.ndarray:
    """The mean of the values within `reach` rows of each."""
    sums, rows = np.append(0.0, np.cumsum(values)), np.arange(len(values))
    low, high = np.maximum(rows - reach, 0), np.minimum(rows + reach + 1, len(values))
    return np.asarray((sums[high] - sums[low]) / (high - low))


def _guesses(layout: Layout, y: np.ndarray, last: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """A regime for each row, in each guess."""
    size, signs = len(y), []
    few, long = 1.5 / size, max(size // 16, 3)
    if "mean" in layout.switching:
        signs += [
            (errors, (few, 0.08, 0.5, 0.92, 1 - few)),
            (y, (0.03, 0.2, 0.5, 0.8, 0.97)),
            (_averaged(y, 1), (0.1, 0.5, 0.9)),
            (_averaged(y, long), (0.2, 0.5, 0.8)),
        ]
    if "variance" in layout.switching:
        spread = np.abs(errors - np.median(errors))
        signs += [
            (spread, (0.4, 0.9)),
            (_averaged(spread, 2), (0.15, 0.5, 0.85)),
            (_averaged(spread, long), (0.25, 0.5, 0.8)),
        ]
    if "ar" in layout.switching:
        tilt = errors * last
        signs += [
            (tilt, (0.1, 0.5, 0.9)),
            (_averaged(tilt, 2), (0.2, 0.5, 0.8)),
            (_averaged(tilt, long), (0.3, 0.7)),
            (last, (0.25, 0.75)),
            (np.abs(errors), (0.9,)),
        ]
    signs.append((np.arange(size), (0.5,)))
    guesses, others = [], layout.regimes - 1
    for sign, shares in signs:
        rank = (np.argsort(np.argsort(sign, kind="stable")) + 0.5) / size
        for share in shares:
            # The smaller side is a regime, and the other regimes share the larger side.
            low, high = (share, 1) if share <= 0.5 else (share, 0)
            guesses.append(np.searchsorted(np.sort(np.linspace(low, high, others + 1)[:-1]), rank))
    return np.array(guesses)


def starts(layout: Layout, values: np.ndarray, used: np.ndarray, ar: np.ndarray) -> Chain:
    """The estimates that each guess gives, for `values` of mean zero and linear fit `ar`."""
    table = lag_matrix(values, range(layout.order + 1))[used]
    y, past = table[:, 0], table[:, 1:]
    guesses = _guesses(layout, y, table[:, min(layout.order, 1)], y - past @ ar)
    member = np.eye(layout.regimes)[guesses]
    counts = member.sum(axis=1)
    moves = member[:, :-1].swapaxes(1, 2) @ member[:, 1:] + 0.5
    means = np.zeros(counts.shape)
    if "mean" in layout.switching:
        means = y @ member / np.maximum(counts, 1)
    offsets = np.zeros((len(guesses), len(values)))
    offsets[:, used] = np.take_along_axis(means, guesses, axis=1)
    windows = np.flatnonzero(used)[:, None] - np.arange(layout.order + 1)
    grams = np.empty((*counts.shape, layout.order + 1, layout.order + 1))
    for b, offset in enumerate(offsets):
        centred = table - offset[windows]
        grams[b] = (centred.T * member[b].T[:, None]) @ centred
    # Two rows' worth of the linear fit keep a regime of few rows from being fitted exactly.
    grams += 2 * table.T @ table / len(table)
    pooled = grams if "ar" in layout.switching else grams.sum(axis=1, keepdims=True)
    weights = np.ones(grams.shape[:3])
    weights[..., 1:] = -np.linalg.solve(pooled[..., 1:, 1:], pooled[..., 1:, :1])[..., 0]
    variances = np.einsum("bki,bkij,bkj->bk", weights, grams, weights)
    if "variance" in layout.switching:
        variances /= counts + 2
    else:
        variances[:] = variances.sum(axis=1, keepdims=True) / (len(y) + 2 * layout.regimes)
    slopes = np.zeros((len(guesses), len(layout.positions.slopes)))
    return Chain(
        means, -weights[..., 1:], variances, slopes, moves / moves.sum(axis=2, keepdims=True)
    )
