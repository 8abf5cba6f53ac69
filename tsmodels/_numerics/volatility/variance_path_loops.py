"""The recursion of `variance_loops`, run forward on standardised shocks."""

import math

from numpy import ndarray


def scale_shocks(
    omega: float, coefs: ndarray, recent: ndarray, shocks: ndarray, logarithmic: bool
) -> None:
    """Turn `shocks`, steps by paths, into errors in place.

    `coefs` has alpha, gamma and beta as columns and a row per lag. `recent` has the sizes,
    signs and states of each path in that layout, and moves on with the steps.
    """
    for t in range(shocks.shape[0]):
        for path in range(shocks.shape[1]):
            state, z = omega, shocks[t, path]
            for lag in range(coefs.shape[0] - 1, -1, -1):
                for k in range(3):
                    state += coefs[lag, k] * recent[path, lag, k]
                    if lag:
                        recent[path, lag, k] = recent[path, lag - 1, k]
            if logarithmic:
                error = z * math.exp(0.5 * min(state, 1400.0))
                size, sign = math.fabs(z) - 0.7978845608028654, z
            else:
                error = z * math.sqrt(state)
                fall = 0.5 * (error - math.fabs(error))
                size, sign = error * error, fall * fall
            shocks[t, path] = error
            recent[path, 0, 0], recent[path, 0, 1], recent[path, 0, 2] = size, sign, state
