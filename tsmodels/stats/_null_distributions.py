"""The null distributions of the unit-root, stationarity and threshold tests."""

import functools
import math

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import optimize, special

from tsmodels.stats._result import LEVELS

# MacKinnon (1994): the p-value is the normal distribution function of a polynomial in
# tau. Each entry has the range in which it rises, the switch point, and both polynomials.
_TAU_P = {
    "n": (
        -19.04,
        math.inf,
        -1.04,
        (0.6344, 1.2378, 0.032496),
        (0.4797, 0.93557, -0.06999, 0.033066),
    ),
    "c": (-18.83, 2.74, -1.61, (2.1659, 1.4412, 0.038269), (1.7339, 0.93202, -0.12745, -0.010368)),
    "ct": (-16.18, 0.7, -2.89, (3.2512, 1.6047, 0.049588), (2.5261, 0.61654, -0.37956, -0.060285)),
}
# MacKinnon (1996, 2010): critical values at 10%, 5% and 1% as polynomials in 1/n.
_TAU_CRITICAL = {
    "n": (
        (-1.61682, 0.2656, -2.714, 25.364),
        (-1.941, -0.2686, -3.365, 31.223),
        (-2.56574, -2.2358, -3.627, 0),
    ),
    "c": (
        (-2.56677, -1.5384, -2.809, 0),
        (-2.86154, -2.8903, -4.234, -40.04),
        (-3.43035, -6.5393, -16.786, -79.433),
    ),
    "ct": (
        (-3.12705, -2.5856, -3.925, -22.38),
        (-3.41049, -4.3904, -9.036, -45.374),
        (-3.95877, -9.0531, -28.428, -134.155),
    ),
}
CHAN_LEVELS = (0.1, 0.05, 0.025, 0.01, 0.001)


def tau_pvalue(tau: float, trend: str) -> float:
    """The p-value of a Dickey-Fuller t-ratio."""
    low, high, switch, small, large = _TAU_P[trend]
    if not low <= tau <= high:
        return float(tau > high)
    return float(special.ndtr(polyval(tau, small if tau <= switch else large)))


def tau_critical(trend: str, nobs: int) -> dict[float, float]:
    """Finite-sample critical values of a Dickey-Fuller t-ratio."""
    pairs = zip(LEVELS, _TAU_CRITICAL[trend], strict=True)
    return {level: float(polyval(1 / nobs, surface)) for level, surface in pairs}


@functools.cache
def _kpss_rule(trend: str) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights of Smirnov's formula for a weighted sum of chi-squares.

    The tail is an alternating sum of integrals between the zeros, u^2, of the Fredholm
    determinant. A cosine substitution removes the singularities at both ends of each.
    """
    k = np.arange(1, 121)
    if trend == "ct":
        tangent = (k[:60] + 0.5) * np.pi
        for _ in range(30):  # the solutions of tan x = x
            tangent = k[:60] * np.pi + np.arctan(tangent)
        zeros = np.column_stack((2 * np.pi * k[:60], 2 * tangent))
    else:
        zeros = (np.pi * (k - 0.5 * (trend == "n"))).reshape(-1, 2)
    angles = np.pi * (np.arange(96) + 0.5) / 96
    half = 0.5 * np.diff(zeros)
    u = zeros.mean(axis=1, keepdims=True) + half * np.cos(angles)
    determinant = {
        "n": np.cos(u),
        "c": np.sin(u) / u,
        "ct": 12 * (2 - u * np.sin(u) - 2 * np.cos(u)) / u**4,
    }[trend]
    signs = (-1.0) ** np.arange(60)[:, None]
    weights = signs * 2 * half * np.sin(angles) / (96 * u * np.sqrt(np.abs(determinant)))
    return u.ravel() ** 2, weights.ravel()


def kpss_pvalue(statistic: float, trend: str) -> float:
    """The tail of the KPSS statistic's limiting distribution."""
    if statistic < 1e-3:
        return 1.0
    nodes, weights = _kpss_rule(trend)
    return float(np.clip(weights @ np.exp(-0.5 * statistic * nodes), 0.0, 1.0))


@functools.cache
def kpss_critical(level: float, trend: str) -> float:
    """The upper `level` point of that distribution."""
    return float(optimize.brentq(lambda x: kpss_pvalue(x, trend) - level, 1e-4, 1e4))


def _chan_span(order: int, delay: int, trim: float) -> float:
    def reach(u: float) -> float:
        if delay > order:
            return 0.5 * (order + 1) * special.logit(u)
        x = special.ndtri(u)
        f = math.exp(-0.5 * x * x) / math.sqrt(2 * math.pi)
        values = np.linalg.eigvalsh([[u, -f], [-f, u - x * f]])
        return 0.5 * ((order - 1) * special.logit(u) + special.logit(values).sum())

    return float(reach(1 - trim) - reach(trim))


def chan_pvalue(statistic: float, order: int, delay: int, trim: float) -> float:
    """Chan's (1991) tail approximation for the threshold test.

    The formula falls again below k + sqrt(2k), so there it is joined to 1 by a line.
    A supremum is never less likely than one of its terms, which gives a second floor.
    """
    k = order + 1
    peak = k + math.sqrt(2 * k)
    x = max(statistic, peak)
    density = math.exp((k / 2 - 1) * math.log(x / 2) - x / 2 - math.lgamma(k / 2)) / 2
    tail = -math.expm1(-2 * density * (x / k - 1) * _chan_span(order, delay, trim))
    if statistic < peak:
        tail = 1 - (1 - tail) * statistic / peak
    return max(tail, float(special.chdtrc(k, statistic)))


def chan_critical(order: int, delay: int, trim: float) -> dict[float, float]:
    """Critical values by that approximation."""

    def excess(x: float, level: float) -> float:
        return chan_pvalue(x, order, delay, trim) - level

    return {a: float(optimize.brentq(excess, 0, 3 * order + 200, (a,))) for a in CHAN_LEVELS}
