"""A test that a series behaves alike in each stretch of the sample."""

import math

import numpy as np
from scipy import linalg, special

from tsmodels import _checks
from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Tall, lagged, side_by_side
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.report._frames import mixed_frame
from tsmodels.stats._result import HypothesisTest, chi2_test
from tsmodels.stats._white_noise import standardised

_WHAT = "The stability test"
_PARTS = ("mean", "variance", "autocorrelation", "skewness")
_MOST_SEARCHED = 40


def _autoregression(
    values: np.ndarray, segment: np.ndarray, most: int, search: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """The levels, AR coefficients and residuals, and the chi-squared for equal levels."""
    nobs, count = len(segment), int(segment[-1]) + 1
    unit = np.eye(count)
    dummies = Tall((nobs, count), lambda rows: unit[segment[rows]])
    table = side_by_side(dummies, lagged(values, [*range(1, most + 1), 0])[most:])
    factor = least_squares.triangle(table)
    ssr = np.cumsum(factor[:count:-1, -1] ** 2)[::-1]  # with 1, 2, ... lags
    order = 1 + int(np.argmin(nobs * np.log(ssr) + 2 * np.arange(most))) if search else most
    size, left = count + order, nobs - count - order
    if min(least_squares.remaining(factor)[:size].min(), math.sqrt(ssr[order - 1] / nobs)) < (
        least_squares.NEGLIGIBLE
    ):
        _design.refuse_exact(_WHAT)
    inverse = linalg.lapack.dtrtri(factor[:size, :size])[0]
    coef = inverse @ factor[:size, -1]
    levels, ar = coef[:count], coef[count:]
    resid = np.convolve(values[most - order :], np.append(1.0, -ar), "valid") - levels[segment]

    steps, spread = levels[1:] - levels[0], inverse[1:count] - inverse[0]
    df = count - 1
    ratio = steps @ np.linalg.solve(spread @ spread.T, steps) / df / (ssr[order - 1] / left)
    # Fitting the levels biases the AR sum down by about (1 + 2 rho + df (1 + rho))/n,
    # which would understate how far a persistent series wanders.
    room = max(1 - ar.sum(), 1e-12)
    bias = max(3 + 2 * df - (2 + df) * room, 0.0) / nobs
    ratio /= 1 + bias / room
    return levels, ar, resid, special.chdtri(df, max(special.fdtrc(df, left, ratio), 1e-300))


def _scores(e: np.ndarray, previous: np.ndarray) -> np.ndarray:
    """A row for each part, of mean 0 and variance 1, or of zeros if it cannot vary."""
    nobs, squares = len(e), e * e
    # The segments' own means are out of e, which takes 3 e from the sums of its cubes.
    scores = np.array([e, squares, e * previous, e * (squares - 3)])
    scores -= scores.sum(axis=1, keepdims=True) / nobs
    scores[3] -= scores[3] @ scores[1] / max(scores[1] @ scores[1], 1e-300) * scores[1]
    spreads = np.sqrt(np.einsum("ij,ij->i", scores, scores) / nobs)
    scores /= np.where(spreads > 1e-10, spreads, np.inf)[:, None]
    return scores


@_checks.public
def stability_test(y: SeriesLike, segments: int = 3, *, lags: int | None = None) -> HypothesisTest:
    """Test for equal mean, variance, autocorrelation and skewness across segments.

    An autoregression with a level per segment takes out the serial dependence. An F
    test compares the levels, and score tests on its residuals compare the rest. The joint
    test allows for the correlation between the four, which skewed data brings.

    Parameters
    ----------
    y : array_like
    segments : int
        The number of equal stretches.
    lags : int, optional
        The order of the autoregression; by default chosen by AIC.

    Returns
    -------
    HypothesisTest
        The joint test, with each of the four in ``details``.
    """
    segments = _checks.integer(segments, "segments", 2, 100)
    values = standardised(read_random(y, f"{_WHAT} on {segments} segments", 10 * segments))
    most = min(int(len(values) ** (1 / 3)), _MOST_SEARCHED)
    if lags is not None:
        most = _checks.integer(lags, "lags", 1, _checks.MAX_ORDER)
        _design.require_observations(len(values), 5 * segments + 2 * most, _WHAT)
    nobs, df = len(values) - most, segments - 1
    segment = np.arange(nobs) * segments // nobs
    sizes = np.bincount(segment)
    firsts = sizes.cumsum() - sizes
    levels, ar, resid, mean = _autoregression(values, segment, most, lags is None)

    previous = values[most - 1 : -1]
    previous = previous - (np.add.reduceat(previous, firsts) / sizes)[segment]
    scores = _scores(standardised(resid), previous)
    departures = np.add.reduceat(scores, firsts, axis=1) / np.sqrt(sizes)
    # The residuals sum to zero in each segment, so the levels speak for the mean.
    shifts = (levels - levels @ sizes / nobs) * np.sqrt(sizes)
    departures[0] = shifts * math.sqrt(mean / max(shifts @ shifts, 1e-300))
    parts = np.einsum("ij,ij->i", departures, departures)
    # In a series of few distinct values the scores are all but collinear. Shrinking their
    # correlations a little keeps errors of order 1/n from being magnified.
    correlations = scores @ scores.T / (nobs + 10)
    np.fill_diagonal(correlations, 1.0)
    joint = float(np.vdot(departures, np.linalg.solve(correlations, departures)))

    columns = {"statistic": parts, "df": np.full(4, df), "pvalue": special.chdtrc(df, parts)}
    return chi2_test(
        "Stability test",
        joint,
        4 * df,
        null="equal mean, variance, autocorrelation and skewness",
        alternative=f"some differ across {segments} segments",
        nobs=nobs,
        lags=len(ar),
        details=mixed_frame(columns, _PARTS),
    )
