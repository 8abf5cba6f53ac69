"""Trend curves, and least-squares fits of them that need no starting values.

Each nonlinear curve is an amplitude times a shape with one or two parameters. On time
rescaled to (0, 1) those have no units, so one grid serves every series; the amplitude
and any other linear terms are projected out.
"""

import itertools
from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from tsmodels._errors import EstimationError
from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Matrix, Regression

SHAPES = ("linear", "polynomial", "exponential", "hyperbolic", "logistic")
NONLINEAR = {"exponential": ("b0", "b1"), "hyperbolic": ("b0", "b1"), "logistic": ("k", "b", "a")}
MAX_DEGREE = 10

_RATES = np.sinh(np.linspace(-4.5, 4.5, 37))
_SHAPES: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "exponential": lambda x, u: np.exp(x[0] * u - max(x[0], 0)),
    "hyperbolic": lambda x, u: 1 / (1 + np.expm1(x[0]) * u),
    "logistic": lambda x, u: special.expit(x[0] * u - x[1]),
}
_GRIDS = {
    "exponential": _RATES[:, None],
    "hyperbolic": np.linspace(-12, 12, 49)[:, None],
    "logistic": np.array(
        [
            (sign * rate, sign * rate * middle)
            for sign, rate, middle in itertools.product(
                (1, -1), np.geomspace(1, 128, 8), np.linspace(-0.5, 1.5, 17)
            )
        ]
    ),
}
_LIMITS = {"exponential": 600.0, "hyperbolic": 25.0, "logistic": 600.0}


def curve(shape: str, coefs: np.ndarray, t: np.ndarray) -> np.ndarray:
    """The trend at times `t`."""
    if shape == "exponential":
        return np.asarray(coefs[0] * coefs[1] ** t)
    if shape == "hyperbolic":
        return np.asarray(1 / (coefs[0] + coefs[1] * t))
    if shape == "logistic":
        return np.asarray(coefs[0] / (1 + coefs[1] * np.exp(-coefs[2] * t)))
    return np.asarray(np.polynomial.polynomial.polyval(t, coefs))


def slopes(shape: str, coefs: np.ndarray, t: np.ndarray) -> np.ndarray:
    """The derivatives of a nonlinear `curve`, a column for each parameter."""
    values = curve(shape, coefs, t)
    if shape == "exponential":
        return np.column_stack((coefs[1] ** t, values * t / coefs[1]))
    if shape == "hyperbolic":
        return np.column_stack((-(values**2), -t * values**2))
    reached = values / coefs[0]
    bend = values * (1 - reached)
    return np.column_stack((reached, -bend / coefs[1], t * bend))


def _natural(shape: str, x: np.ndarray, height: float, first: float, span: float) -> list[float]:
    """The usual parameters of `height` times a shape in u = (t - first)/span."""
    rate = x[0] / span
    if shape == "exponential":
        return [height * np.exp(-rate * first - max(x[0], 0)), np.exp(rate)]
    if shape == "hyperbolic":
        slope = np.expm1(x[0]) / span
        return [(1 - slope * first) / height, slope / height]
    return [height, np.exp(x[1] + rate * first), rate]


def fit_nonlinear(
    shape: str, t: np.ndarray, y: np.ndarray, others: Matrix
) -> tuple[np.ndarray, float]:
    """The curve's parameters, then those of the linear columns `others`; and the SSR."""
    span, unit = t[-1] - t[0], np.sqrt(np.mean(y**2))
    u, basis = (t - t[0]) / span, least_squares.orthonormal(others)
    target = (y - basis @ (y @ basis)) / unit

    def errors(x: np.ndarray) -> np.ndarray:
        column = _SHAPES[shape](x, u)
        column = column / max(column.max(), 1e-300)
        column = column - basis @ (column @ basis)
        return np.asarray(target - column * (column @ target) / max(column @ column, 1e-300))

    grid, limit = _GRIDS[shape], _LIMITS[shape]
    ranked = grid[np.argsort([np.sum(errors(x) ** 2) for x in grid])]
    tight = {"ftol": 1e-14, "xtol": 1e-14, "gtol": 1e-15, "bounds": (-limit, limit)}
    fits = [
        optimize.least_squares(errors, x, "3-point", **tight)
        for x in ranked[: 2 * grid.shape[1] - 1]
    ]
    x = min(fits, key=lambda found: found.cost).x
    final = Regression(least_squares.side_by_side(_SHAPES[shape](x, u), others), y)
    if final.singular is None:
        coefs = np.append(_natural(shape, x, final.coef[0], t[0], span), final.coef[1:])
        if np.isfinite(coefs).all() and np.isfinite(curve(shape, coefs, t)).all():
            return coefs, final.ssr
    raise EstimationError(
        f"The {shape} curve has no finite best fit to this series. Try another shape."
    )
