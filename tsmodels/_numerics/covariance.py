"""Covariance matrices of estimates. An unidentified fit gives NaN, never an error."""

import numpy as np

from tsmodels._numerics import correlation, least_squares


def invert_information(information: np.ndarray) -> np.ndarray:
    """The inverse of a matrix that should be positive definite."""
    diagonal = information.diagonal()
    if np.isfinite(information).all() and (diagonal > 0).all():
        scale = np.sqrt(diagonal)
        outer = np.outer(scale, scale)
        values, vectors = np.linalg.eigh(information / outer)
        if not len(values) or values[0] > 1e-15:
            return (vectors / values) @ vectors.T / outer
    return np.full(information.shape, np.nan)


def newey_west_lags(nobs: int) -> int:
    """The default bandwidth of a HAC covariance (Newey and West 1994)."""
    return int(4 * (nobs / 100) ** (2 / 9))


def least_squares_cov(
    jacobian: np.ndarray, resid: np.ndarray, cov_type: str, lags: int | None
) -> np.ndarray:
    """The nonrobust, HC0 or HAC covariance of least-squares coefficients.

    Rows are divided by the errors' standard deviations beforehand, and a row that is
    missing holds zeros, so that HAC lags count time rather than rows.
    """
    factor = least_squares.triangle(jacobian)
    if not (least_squares.remaining(factor) >= least_squares.NEGLIGIBLE).all():
        return np.full(factor.shape, np.nan)
    inverse = np.linalg.inv(factor)
    if cov_type == "nonrobust":
        return inverse @ inverse.T
    scores = (jacobian @ inverse) * resid[:, None]
    middle = scores.T @ scores
    if cov_type == "HAC":
        lags = newey_west_lags(len(resid)) if lags is None else lags
        for lag, weight in enumerate(correlation.bartlett_weights(lags), start=1):
            cross = scores[lag:].T @ scores[:-lag]
            middle += weight * (cross + cross.T)
    return inverse @ middle @ inverse.T
