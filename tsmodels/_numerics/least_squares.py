"""Linear least squares that does not depend on the units of the columns."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg

# A column that its predecessors explain up to this share of its length is rounding.
NEGLIGIBLE = 1e-12
# A block of rows holds about this many numbers, so that it stays in the cache.
_BLOCK = 2**17

Rows = slice | np.ndarray


def lag_matrix(values: np.ndarray, lags: Sequence[int]) -> np.ndarray:
    """A column per lag and a row per value, with NaN before the sample."""
    result = np.full((len(values), len(lags)), np.nan, order="F")
    for column, lag in zip(result.T, lags, strict=True):
        column[lag:] = values[: max(len(values) - lag, 0)]
    return result


class Tall:
    """A matrix that is made a few rows at a time, because whole it might not fit in memory.

    ``tall[rows]``, ``tall[:, columns]`` and ``tall @ vector`` work as for an array, and
    the first two are `Tall` again. ``tall.block(rows)`` gives the numbers.
    """

    def __init__(self, shape: tuple[int, int], block: Callable[[Rows], np.ndarray]) -> None:
        self.shape, self.block = shape, block

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, key: Rows | tuple[slice, Rows]) -> "Tall":
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        kept = np.arange(len(self))[rows]
        shape = (len(kept), len(np.arange(self.shape[1])[columns]))
        return Tall(shape, lambda part: self.block(_as_slice(kept[part]))[:, columns])

    def __matmul__(self, vector: np.ndarray) -> np.ndarray:
        result = np.empty(len(self))
        for rows in blocks(self):
            result[rows] = self.block(rows) @ vector
        return result

    def __array__(self, dtype: None = None, copy: bool | None = None) -> np.ndarray:
        return self.block(slice(None))


Matrix = np.ndarray | Tall


def _as_slice(rows: np.ndarray) -> Rows:
    """Consecutive rows are read much faster through a slice."""
    if len(rows) and (np.diff(rows) == 1).all():
        return slice(rows[0], rows[-1] + 1)
    return rows


def block(matrix: Matrix, rows: Rows) -> np.ndarray:
    """The numbers in some rows."""
    return matrix.block(rows) if isinstance(matrix, Tall) else matrix[rows]


def blocks(matrix: Matrix) -> Iterator[slice]:
    """Runs of rows that together cover the matrix."""
    height = max(_BLOCK // max(matrix.shape[1], 1), 128)
    return (slice(first, first + height) for first in range(0, len(matrix), height))


def lagged(values: np.ndarray, lags: Sequence[int]) -> Matrix:
    """`lag_matrix`, in the memory of one column or one block."""
    if len(values) * len(lags) <= _BLOCK:
        return lag_matrix(values, lags)
    depth = max(lags, default=0)
    windows = sliding_window_view(np.concatenate((np.full(depth + 1, np.nan), values)), depth + 1)
    columns = depth - np.array(lags, dtype=int)

    def some(rows: Rows) -> np.ndarray:
        if isinstance(rows, slice):
            return windows[1:][rows].T[columns].T
        return windows[1:][rows[:, None], columns]

    return Tall((len(values), len(lags)), some)


def side_by_side(*parts: Matrix) -> Matrix:
    """The columns of matrices and vectors of one length, joined now only if they are small."""
    parts = tuple(part if len(part.shape) == 2 else np.asarray(part)[:, None] for part in parts)
    height, width = len(parts[0]), sum(part.shape[1] for part in parts)

    def some(rows: Rows) -> np.ndarray:
        pieces = [block(part, rows) for part in parts]
        table = np.empty((len(pieces[0]), width), order="F")  # as LAPACK reads it
        return np.concatenate(pieces, axis=1, out=table)

    return some(slice(None)) if height * width <= _BLOCK else Tall((height, width), some)


def triangle(matrix: Matrix) -> np.ndarray:
    """The square factor R of a QR decomposition, updated by one block after another."""
    size = matrix.shape[1]
    result = np.zeros((size, size), order="F")
    if size:
        for rows in blocks(matrix):
            result = linalg.lapack.dtpqrt(0, min(size, 8), result, block(matrix, rows), 1)[0]
    return result


def orthonormal(matrix: Matrix) -> np.ndarray:
    """The factor Q that goes with `triangle`. It spans the columns, even collinear ones."""
    factor = triangle(matrix)
    lengths = np.maximum(np.linalg.norm(factor, axis=0), 1e-300)
    inverse = np.linalg.pinv(factor / lengths) / lengths[:, None]
    result = np.empty(matrix.shape)
    for rows in blocks(matrix):
        result[rows] = block(matrix, rows) @ inverse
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

    def __init__(self, design: Matrix, y: np.ndarray) -> None:
        self.factor = triangle(side_by_side(design, y))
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


def partners(columns: Matrix, position: int) -> list[int]:
    """The earlier columns that combine to give the one at `position`."""
    scaled = triangle(columns[:, : position + 1])
    scaled = scaled / np.maximum(np.linalg.norm(scaled, axis=0), 1e-300)
    weights = np.linalg.lstsq(scaled[:, :-1], scaled[:, -1], rcond=None)[0]
    return np.flatnonzero(np.abs(weights) > 1e-7).tolist()
