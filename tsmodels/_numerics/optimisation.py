"""Optimisers for a model about which nothing is known but its terms.

Parameters are measured in their natural scales, so that their units do not matter.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize

from tsmodels._numerics import derivatives
from tsmodels._numerics.derivatives import Function

MAXITER = 1_000
_ROUNDS = 12


class Optimum(NamedTuple):
    """Where an optimiser stopped."""

    x: np.ndarray
    converged: bool


def _descend(
    terms: Function, x: np.ndarray, bounds: np.ndarray, method: str, maxiter: int
) -> tuple[np.ndarray, float, int]:
    """One run from `x`; returns where it ended, its gain and its iterations."""
    scales, origin = derivatives.natural_scales(terms, x), terms(x)
    moves = np.diag(np.full(len(x), 1e-5))

    def loss(u: np.ndarray) -> np.ndarray:
        return np.array([(origin - terms(x + scales * u)).sum()])

    def value(u: np.ndarray) -> float:
        # Capped, so that an inadmissible trial does not wreck the line search.
        result = float(loss(u)[0])
        return result if -math.inf < result < 100.0 else 100.0

    def gradient(u: np.ndarray) -> np.ndarray:
        slopes = derivatives.jacobian(loss, u, moves)[0]
        return np.where(np.isfinite(slopes) & (value(u) < 100.0), slopes, 0.0)

    box = optimize.Bounds(*((bounds - x) / scales))
    if method == "L-BFGS-B":
        options = {"maxiter": maxiter, "ftol": 1e-14, "gtol": 1e-7, "maxcor": 30}
        extra = {"jac": gradient, "options": options}
    else:
        simplex = np.vstack((np.zeros(len(x)), 0.5 * np.eye(len(x))))
        extra = {"options": {"maxiter": maxiter, "initial_simplex": simplex}}
    found = optimize.minimize(value, np.zeros(len(x)), method=method, bounds=box, **extra)
    gain = -value(found.x)
    if gain <= 0:
        return x, 0.0, found.nit
    return np.clip(x + scales * found.x, *bounds), gain, found.nit


def maximise(
    terms: Function, start: np.ndarray, bounds: np.ndarray, maxiter: int | None
) -> Optimum:
    """Maximise the sum of `terms` within `bounds`, a lower and an upper row.

    L-BFGS-B restarts in fresh scales until it gains nothing. A short simplex search
    then checks that it has not merely stalled at a kink or an edge.
    """
    x, left = start, maxiter or MAXITER
    for _ in range(_ROUNDS):
        x, gain, used = _descend(terms, x, bounds, "L-BFGS-B", left)
        left -= used
        if left <= 0:
            break
        if gain < 1e-7:
            x, gain, _ = _descend(terms, x, bounds, "Nelder-Mead", 30 * len(x))
            if gain < 1e-4:
                return Optimum(x, True)
    return Optimum(x, False)


def least_squares(
    errors: Function, start: np.ndarray, bounds: np.ndarray, maxiter: int | None
) -> Optimum:
    """Minimise the sum of squares of `errors` within `bounds`."""
    unit = float(np.sqrt(np.mean(errors(start) ** 2))) or 1.0
    scales = derivatives.natural_scales(lambda x: errors(x) / unit, start)

    def scaled(u: np.ndarray) -> np.ndarray:
        return errors(start + scales * (u - 1)) / unit

    def jacobian(u: np.ndarray) -> np.ndarray:
        moves = np.diag(1e-4 + 1e-7 * np.abs(u))
        return np.nan_to_num(derivatives.jacobian(scaled, u, moves), posinf=0, neginf=0)

    # The trust region starts as large as the first point, which is therefore not 0.
    found = optimize.least_squares(
        scaled,
        np.ones(len(start)),
        jacobian,
        bounds=1 + (bounds - start) / scales,
        ftol=1e-13,
        xtol=1e-12,
        gtol=1e-14,
        max_nfev=maxiter or MAXITER,
    )
    x = np.clip(start + scales * (found.x - 1), *bounds)
    for edge in bounds:  # the method stays strictly inside, which would hide an active bound
        snapped = np.where(np.abs(x - edge) < 1e-5 * scales, edge, x)
        if np.sum(errors(snapped) ** 2) <= np.sum(errors(x) ** 2) * (1 + 1e-12):
            x = snapped
    if found.status > 0:
        return Optimum(x, True)
    # Gauss-Newton ignores the errors' own curvature, and crawls where that is large.
    variance = float(np.mean(errors(x) ** 2)) or 1.0
    return maximise(lambda point: -0.5 * errors(point) ** 2 / variance, x, bounds, maxiter)
