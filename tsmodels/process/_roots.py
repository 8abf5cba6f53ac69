"""Classifying and tabulating the roots of lag polynomials."""

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics import polynomials
from tsmodels.report._frames import frame


def _indistinguishable(
    polynomial: np.ndarray, roots: np.ndarray, targets: np.ndarray
) -> np.ndarray:
    """Whether rounding alone could have moved each inverse root from its target.

    A root repeated m times is computed only to 1e-16^(1/m), so distance is no guide.
    What marks it is that the polynomial vanishes all the way to the target.
    """
    way = roots + np.linspace(0, 1, 8)[1:, None] * (targets - roots)
    largest = np.abs(np.polyval(polynomial, way)).max(axis=0, initial=0.0)
    return np.asarray(largest <= 1e-13 * len(polynomial) * np.abs(polynomial).sum())


def classify(polynomial: np.ndarray) -> str:
    """stationary, integrated, unit_circle or explosive."""
    partials = polynomials.to_partials(-polynomial[1:])
    # A moderate variance settles it, and the roots of a long season take many seconds.
    if partials is not None and np.prod(1 - partials**2) > 1e-6:
        return "stationary"
    roots = polynomials.inverse_roots(polynomial)
    roots = roots[np.abs(roots) > 0.5]
    on_circle = _indistinguishable(polynomial, roots, roots / np.abs(roots))
    if (np.abs(roots[~on_circle]) > 1).any():
        return "explosive"
    if not on_circle.any():
        return "stationary"
    at_one = _indistinguishable(polynomial, roots[on_circle], np.ones(1))
    return "integrated" if at_one.all() else "unit_circle"


def table(groups: dict[str, np.ndarray], steps: dict[str, int] | None = None) -> pd.DataFrame:
    """A row for each root, from named groups of inverse roots.

    `steps` gives the power of B in which each group's polynomial was solved.
    """
    inverse = np.concatenate([np.zeros(0, dtype=complex), *groups.values()])
    roots = 1 / inverse.conj()
    frequency = np.abs(np.angle(inverse)) / (2 * np.pi)
    if steps is not None:
        frequency /= [steps[name] for name, group in groups.items() for _ in group]
    period = np.divide(1, frequency, out=np.full(len(roots), np.inf), where=frequency > 0)
    columns = {
        "real": roots.real,
        "imaginary": roots.imag + 0.0,
        "modulus": np.abs(roots),
        "frequency": frequency,
        "period": period,
    }
    labels = [f"{name}.{i + 1}" for name, group in groups.items() for i in range(len(group))]
    return frame(columns, labels)


def cancel(ar: np.ndarray, ma: np.ndarray, tol: float) -> tuple[np.ndarray, np.ndarray]:
    """The inverse roots left once pairs within `tol` of each other are dropped."""
    while len(ar) and len(ma):
        distances = np.abs(ar[:, None] - ma)
        i, j = np.unravel_index(np.argmin(distances), distances.shape)
        if distances[i, j] > tol:
            break
        ar, ma = np.delete(ar, i), np.delete(ma, j)
    return ar, ma


def polynomial_of(roots: object, name: str) -> np.ndarray:
    """The lag polynomial with the user's `roots`."""
    try:
        values = np.array([] if roots is None else roots, dtype=complex, ndmin=1)
    except (TypeError, ValueError):
        values = np.zeros(1, dtype=complex)
    if values.ndim > 1 or not np.isfinite(values).all() or not values.all():
        raise SpecificationError(f"{name} must list finite, nonzero roots; got {roots!r}.")
    _checks.integer(len(values), f"the number of roots in {name}", 0, _checks.MAX_STATE)
    if len(cancel(1 / values, 1 / values.conj(), 1e-8)[0]):
        raise SpecificationError(
            f"Complex roots in {name} must come in conjugate pairs. Add the conjugates."
        )
    return polynomials.from_inverse_roots(1 / values)
