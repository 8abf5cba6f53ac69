"""How well a threshold or a break date is determined. Neither estimate is normal."""

import math

import numpy as np
from scipy import optimize, special

# A change of variance locates a threshold sharply, but heavy tails mimic one. Counting it
# at a fifth keeps nearly all of the gain, and the coverage under Student's t(3).
_VARIANCE_WEIGHT = 0.2


def critical_ratio(alpha: float) -> float:
    """The quantile of the threshold's likelihood ratio (Hansen 2000)."""
    return -2 * math.log(1 - math.sqrt(1 - alpha))


def threshold_ratio(ssr: np.ndarray, counts: np.ndarray, searched: np.ndarray) -> np.ndarray:
    """The likelihood ratio of each candidate threshold, in rising order.

    `ssr` and `counts` have a row for the regime below and one for the regime above. A
    candidate's rivals are those marked `searched`. A lower rival gains by moving rows
    out of the lower regime, so its gain is measured in that regime's variance, and
    likewise above. Each side then has Hansen's distribution, whatever the two variances.
    """
    total = ssr.sum(axis=0)
    floor = max(1e-13 * total.max() / counts[:, 0].sum(), 1e-300)
    variances = np.maximum(ssr / counts, floor)
    rivals = np.where(searched, total, np.inf)
    lower = (total - np.minimum.accumulate(rivals)) / variances[0]
    higher = (total - np.minimum.accumulate(rivals[::-1])[::-1]) / variances[1]
    deviance = (counts * np.log(variances)).sum(axis=0)
    normal = _VARIANCE_WEIGHT * (deviance - deviance[searched].min())
    ratio = np.max([lower, higher, normal, np.zeros(len(total))], axis=0)
    ratio[np.argmin(rivals)] = 0.0  # an interval holds its estimate, whatever the variances say
    return ratio


def date_tail(distance: float, ratio: float) -> float:
    """The chance that a break is dated more than `distance` into one regime (Bai 1997).

    Distance is the sum of squared shifts over that regime's variance, and `ratio` is its
    variance over the other's.
    """
    root, rate = math.sqrt(distance), 0.5 + ratio
    both = (1 + 2 * ratio) / (ratio * (1 + ratio))
    # Every term shares the factor exp(-distance / 8), which erfcx leaves out.
    terms = (
        -root / math.sqrt(2 * math.pi)
        - both * special.erfcx(rate * root / math.sqrt(2)) / 2
        + (both * (1 + 2 * ratio) - 2 + distance / 2) * special.erfcx(root / math.sqrt(8)) / 2
    )
    return float(terms * math.exp(-distance / 8))


def date_error(shift: np.ndarray, variance: float, other_variance: float, tail: float) -> int:
    """How many rows too far into a regime a break may be dated, but for the chance `tail`.

    `shift` is what the other regime's equation would add to the mean of each of its rows.
    """
    ratio = min(max(variance / other_variance, 1e-6), 1e6)
    if date_tail(0.0, ratio) <= tail:
        return 0
    distance = optimize.brentq(lambda x: date_tail(x, ratio) - tail, 0, 1e4)
    return math.ceil(min(distance * variance / max(np.mean(shift**2), 1e-300), len(shift)))
