"""Linear least squares that does not depend on the units of the columns."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

# A column that its predecessors explain up to this share of its length is rounding.
NEGLIGIBLE = 1e-12


def lag_matrix(values: np.ndarray, lags: Sequence[int]) -> np.ndarray:
    """A column per lag and a row per value, with NaN before the sample."""
    result = np.full((len(values), len(lags)), np.nan, order="F")
    for column, lag in zip(result.T, lags, strict=True):
        column[lag:] = values[: max(len(values) - lag, 0)]
    return result


def triangle(matrix: np.ndarray) -> np.ndarray:
    """The square factor R of a QR decomposition."""
    size = matrix.shape[1]
    result = np.zeros((size, size))
    if matrix.size:
        result[: len(matrix)] = np.triu(linalg.lapack.dgeqrf(matrix)[0][:size])
    return result


def remaining(factor: np.ndarray) -> np.ndarray:
    """The share of each column's length that the columns before it do not explain."""
    lengths = np.sqrt(np.einsum("ij,ij->j", factor, factor))
    return np.abs(factor.diagonal()) / np.maximum(lengths, 1e-300)


class Regression:
    """The regression of `y` on the columns of `design`.

    Attributes
    ----------
    singular
        The first column that depends on those before it, or None. While there is
        one, `coef` and `resid` do not exist.
    exact
        Whether the residuals are nothing but rounding.
    """

    def __init__(self, design: np.ndarray, y: np.ndarray) -> None:
        table = np.empty((len(y), design.shape[1] + 1), order="F")  # as LAPACK reads it
        table[:, :-1], table[:, -1] = design, y
        self.factor = triangle(table)
        dependent = remaining(self.factor) < NEGLIGIBLE
        self.exact = bool(dependent[-1])
        self.singular = int(np.argmax(dependent)) if dependent[:-1].any() else None
        self.ssr = float(self.factor[-1, -1] ** 2)
        if self.singular is None:
            self.coef = np.linalg.solve(self.factor[:-1, :-1], self.factor[:-1, -1])
            self.resid = y - design @ self.coef

    @property
    def nested_ssr(self) -> np.ndarray:
        """Sums of squared residuals using the first 0, 1, ... columns."""
        return np.cumsum(self.factor[::-1, -1] ** 2)[::-1]


def partners(columns: np.ndarray, position: int) -> list[int]:
    """The earlier columns that combine to give the one at `position`."""
    scaled = columns[:, : position + 1]
    scaled = scaled / np.maximum(np.linalg.norm(scaled, axis=0), 1e-300)
    weights = np.linalg.lstsq(scaled[:, :-1], scaled[:, -1], rcond=None)[0]
    return np.flatnonzero(np.abs(weights) > 1e-7).tolist()
