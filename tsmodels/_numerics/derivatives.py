"""Central differences, with steps chosen from the function rather than the units."""

from collections.abc import Callable

import numpy as np

Function = Callable[[np.ndarray], np.ndarray]


def jacobian(function: Function, x: np.ndarray, moves: np.ndarray) -> np.ndarray:
    """Derivatives of a vector function, one column per parameter.

    Here and below, the rows of the square matrix `moves` are the steps to take. Where
    one side is not finite, as at a bound, the other side is used alone.
    """
    changes = []
    for move in moves:
        up, down = function(x + move), function(x - move)
        if not np.isfinite(down).all():
            changes.append(up - function(x))
        elif not np.isfinite(up).all():
            changes.append(function(x) - down)
        else:
            changes.append(0.5 * (up - down))
    return (np.linalg.inv(moves) @ np.array(changes)).T


def expansion(
    function: Function, x: np.ndarray, moves: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A vector function's value, its slopes by row, and its first entry's Hessian."""
    centre = function(x)
    shape = (len(x), len(centre))
    up = np.array([function(x + move) for move in moves]).reshape(shape)
    down = np.array([function(x - move) for move in moves]).reshape(shape)
    bend = up[:, 0] + down[:, 0] - 2 * centre[0]
    hessian = np.diag(bend)
    for i in range(len(x)):
        for j in range(i):
            move = moves[i] + moves[j]
            both = function(x + move)[0] + function(x - move)[0] - 2 * centre[0]
            hessian[i, j] = hessian[j, i] = 0.5 * (both - bend[i] - bend[j])
    inverse = np.linalg.inv(moves)
    return centre, 0.5 * inverse @ (up - down), inverse @ hessian @ inverse.T


def natural_scales(terms: Function, x: np.ndarray) -> np.ndarray:
    """How far each parameter must move to change the vector `terms` by length one.

    For the terms of a log-likelihood that is about one standard error, whatever the
    parameter's units, so a fixed fraction of it is a sound difference step.
    """
    centre = terms(x)
    scales = np.where(x != 0, np.abs(x), 1.0)
    for i, direction in enumerate(np.eye(len(x))):
        step = 1e-4 * scales[i]
        for _ in range(12):
            changes = [
                np.linalg.norm(terms(x + sign * step * direction) - centre) for sign in (1, -1)
            ]
            change = min((c for c in changes if np.isfinite(c)), default=np.inf)
            if 1e-5 < change < 1e-1:
                scales[i] = step / change
                break
            step *= np.clip(1e-3 / max(change, 1e-300), 1e-4, 1e4)
    return scales
