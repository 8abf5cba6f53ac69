"""The null distributions of the DF-GLS and Zivot-Andrews statistics, from our own simulation.

Their limits alone reject up to twice too often in a hundred observations. So each limiting
quantile is moved by terms that vanish as the series grows. ``benchmarks/root_tables.py``
simulates the statistics and prints `_TABLES`.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from tsmodels.stats._result import LEVELS

PROBABILITIES = (0.001, 0.01, 0.025, 0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 0.995)
SCORES = special.ndtri(PROBABILITIES)
_SHORTEST = 25

# The limiting quantiles; and per term, its shift of the median and of each normal score.
# fmt: off
_TABLES = {
    "zivot_andrews c": (
        (-6.056, -5.43, -5.137, -4.896, -4.618, -4.305, -4.001,
         -3.745, -3.498, -3.214, -2.927, -2.48, -1.89),
        (1.754, -0.519, 0.658, -0.471, -2.02),
        (-1.599, 1.482, 1.107, 0.296, 2.177),
    ),
    "zivot_andrews t": (
        (-5.629, -4.985, -4.682, -4.436, -4.156, -3.826, -3.496,
         -3.235, -2.984, -2.704, -2.451, -2.138, -1.816),
        (0.689, -0.815, -0.995, -0.614, -2.29),
        (-1.236, 1.301, 0.052, -0.018, 0.986),
    ),
    "zivot_andrews ct": (
        (-6.321, -5.709, -5.42, -5.186, -4.921, -4.604, -4.296,
         -4.045, -3.803, -3.53, -3.272, -2.924, -2.51),
        (2.001, -0.759, 1.033, -0.437, -1.899),
        (-1.327, 1.43, 0.722, 0.112, 1.446),
    ),
    "dfgls c": (
        (-3.404, -2.597, -2.257, -1.951, -1.617, -1.222, -0.829,
         -0.496, -0.106, 0.389, 0.878, 1.531, 2.264),
        (5.216, -3.864, 0.879, -0.296, -0.75),
        (1.266, -1.008, 0.014, 0.162, 0.481),
    ),
    "dfgls ct": (
        (-4.1, -3.418, -3.108, -2.847, -2.557, -2.216, -1.879,
         -1.613, -1.359, -1.075, -0.805, -0.432, -0.01),
        (3.405, -2.411, 0.858, -0.623, -1.358),
        (0.803, -0.248, -0.661, 0.279, 0.482),
    ),
}
# fmt: on


def terms(name: str, size: int, most: int, ic: str | None) -> np.ndarray:
    """What the quantiles depend on, for `most` lags or a search by `ic` up to that many."""
    share = min(most / size, 0.33)
    size = max(size, _SHORTEST)
    given, like_aic = ic is None, {None: 0.0, "bic": 0.0, "hqic": 0.4, "aic": 1.0}[ic]
    lags = [given * share, like_aic * share, (not given) * share**2]
    # A minimum over dates nears its limit more slowly than a single ratio does.
    second = size**-0.5 if name.startswith("zivot_andrews") else (10 / size) ** 2
    return np.array([second, 10 / size, *lags])


class Distribution(NamedTuple):
    """A statistic's quantiles at `PROBABILITIES`. Small values reject."""

    quantiles: np.ndarray

    def pvalue(self, statistic: float) -> float:
        """The lower tail, linear in normal scores between the quantiles and beyond them."""
        k = int(np.clip(np.searchsorted(self.quantiles, statistic), 1, len(SCORES) - 1))
        slope = (SCORES[k] - SCORES[k - 1]) / (self.quantiles[k] - self.quantiles[k - 1])
        return float(special.ndtr(SCORES[k] + slope * (statistic - self.quantiles[k])))

    def critical_values(self) -> dict[float, float]:
        """The quantiles at the usual levels."""
        return {level: float(self.quantiles[PROBABILITIES.index(level)]) for level in LEVELS}


def distribution(name: str, size: int, most: int, ic: str | None) -> Distribution:
    """The null distribution of the statistic `name` in a series of `size` values."""
    limit, shifts, stretches = _TABLES[name]
    weights = terms(name, size, most, ic)
    return Distribution(np.array(limit) + weights @ shifts + (weights @ stretches) * SCORES)
