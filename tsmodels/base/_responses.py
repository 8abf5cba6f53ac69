"""Generalised impulse responses (Koop, Pesaran and Potter 1996)."""

from collections.abc import Callable

import numpy as np

from tsmodels import _checks
from tsmodels._numerics import shocks


def generalised(
    run: Callable[[np.ndarray], np.ndarray],
    shape: tuple[int, int],
    distribution: shocks.Distribution,
    shock: float,
    rng: np.random.Generator,
) -> np.ndarray:
    """The mean gap between paths whose first shock is `shock` and paths left to chance.

    Both sets share their later shocks. The gap is divided by its value on impact, so a
    linear model gives its psi weights.
    """
    _checks.cells(*shape, "The number of steps times paths")
    draws = shocks.balanced(shocks.spread(distribution, shape[1]), shape[0], rng)
    baseline = run(draws.copy()).mean(axis=1)
    draws[0] = shock
    gap = run(draws).mean(axis=1) - baseline
    return np.asarray(gap / gap[0])
