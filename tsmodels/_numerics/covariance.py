"""Covariance matrices of estimates. An unidentified fit gives NaN, never an error."""

from collections.abc import Iterable
from itertools import chain

import numpy as np
from scipy.linalg import lapack

from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Matrix, Rows, Tall


def invert_information(information: np.ndarray) -> np.ndarray:
    """The inverse of a matrix that should be positive definite."""
    if not information.size:
        return np.zeros((0, 0))
    factor, failed = lapack.dpotrf(information)
    if not failed:
        root = lapack.dtrtri(factor)[0]
        inverse = root.dot(root.T)
        # The sum of the variance inflation factors, which does not depend on the units.
        if inverse.diagonal().dot(information.diagonal()) < 1e15:
            return inverse
    return np.full(information.shape, np.nan)


def newey_west_lags(nobs: int) -> int:
    """The default bandwidth of a HAC covariance (Newey and West 1994)."""
    return int(4 * (nobs / 100) ** (2 / 9))


def weighted(matrix: Matrix, weights: np.ndarray) -> Tall:
    """Each row times its weight. A row whose weight is zero or NaN becomes zeros."""

    def some(rows: Rows) -> np.ndarray:
        factors = weights[rows, None]
        return np.where(np.abs(factors) > 0, least_squares.block(matrix, rows) * factors, 0.0)

    return Tall((len(matrix), matrix.shape[1]), some)


def least_squares_cov(
    jacobian: Matrix, resid: np.ndarray, cov_type: str, lags: int | None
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
    if cov_type != "HAC":
        lags = 0
    elif lags is None:
        lags = newey_west_lags(len(resid))
    scores = (
        (least_squares.block(jacobian, rows) @ inverse) * resid[rows, None]
        for rows in least_squares.blocks(jacobian)
    )
    return inverse @ _long_run_products(scores, len(factor), lags) @ inverse.T


def _long_run_products(blocks: Iterable[np.ndarray], size: int, lags: int) -> np.ndarray:
    """The Bartlett-weighted sum of the products of rows up to `lags` apart.

    Two rows k apart share lags + 1 - k windows of lags + 1 rows, which is their weight.
    So this is the sum of squares of the windows' totals, at one cost for any `lags`.
    """
    result, earlier = np.zeros((size, size)), np.zeros((lags + 1, size))
    for rows in chain(blocks, [np.zeros((lags, size))]):
        rows = np.vstack((earlier, rows))
        running = np.cumsum(rows, axis=0)
        totals = running[lags + 1 :] - running[: -lags - 1] if lags else rows[1:]
        result += totals.T @ totals
        earlier = rows[-lags - 1 :]
    return result / (lags + 1)
