"""Linear algebra on matrices so small that a call to NumPy would cost more than the sums."""

import math

from numpy import ndarray


def _sum_of_products(left: ndarray, a: int, right: ndarray, b: int, lead: int, count: int) -> float:
    """It is kept in eight parts, so that the additions overlap."""
    s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = 0.0
    for block in range(count // 8):
        t, u = 8 * block, 8 * block + lead
        s0 += left[a, u] * right[b, t]
        s1 += left[a, u + 1] * right[b, t + 1]
        s2 += left[a, u + 2] * right[b, t + 2]
        s3 += left[a, u + 3] * right[b, t + 3]
        s4 += left[a, u + 4] * right[b, t + 4]
        s5 += left[a, u + 5] * right[b, t + 5]
        s6 += left[a, u + 6] * right[b, t + 6]
        s7 += left[a, u + 7] * right[b, t + 7]
    total = ((s0 + s2) + (s4 + s6)) + ((s1 + s3) + (s5 + s7))
    for t in range(count - count % 8, count):
        total += left[a, lead + t] * right[b, t]
    return total


def dot(rows: ndarray, a: int, b: int, lead: int, count: int) -> float:
    """The sum of rows[a, lead + t] rows[b, t] for t below `count`."""
    return _sum_of_products(rows, a, rows, b, lead, count)


def cross(left: ndarray, a: int, right: ndarray, b: int) -> float:
    """The inner product of left[a] and right[b]."""
    return _sum_of_products(left, a, right, b, 0, left.shape[1])


def norm(vector: ndarray) -> float:
    """The Euclidean length."""
    total = 0.0
    for i in range(vector.shape[0]):
        total += vector[i] * vector[i]
    return math.sqrt(total)


def cholesky(gram: ndarray, ridge: float, out: ndarray) -> None:
    """The upper triangular factor of gram + ridge I, which rounding may have made singular."""
    for a in range(gram.shape[0]):
        for b in range(a, gram.shape[0]):
            total = gram[a, b]
            for k in range(a):
                total -= out[k, a] * out[k, b]
            if b == a:
                out[a, a] = math.sqrt(max(total + ridge, 1e-14 * abs(gram[a, a]), 1e-100))
            else:
                out[a, b] = total / out[a, a]


def solve_upper(triangle: ndarray, vector: ndarray) -> None:
    """Multiply `vector` by the inverse of an upper triangular matrix, in place."""
    for a in range(vector.shape[0] - 1, -1, -1):
        for b in range(a + 1, vector.shape[0]):
            vector[a] -= triangle[a, b] * vector[b]
        vector[a] /= triangle[a, a]


def solve_transposed(triangle: ndarray, vector: ndarray) -> None:
    """The same with the matrix transposed."""
    for a in range(vector.shape[0]):
        for b in range(a):
            vector[a] -= triangle[b, a] * vector[b]
        vector[a] /= triangle[a, a]
