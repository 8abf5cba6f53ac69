"""The labels, wording and least squares of a linear equation."""

from collections.abc import Mapping, Sequence
from typing import TypeVar, cast

import numpy as np

from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Matrix
from tsmodels.base._estimate import filled, with_free
from tsmodels.data import _design

_M = TypeVar("_M", bound=Matrix)


def lag_labels(prefix: str, lags: Sequence[int]) -> list[str]:
    """Labels such as ``ar.L1``."""
    return [f"{prefix}.L{lag}" for lag in lags]


def written_terms(trend_terms: Mapping[str, int], names: Sequence[str]) -> list[str]:
    """What the coefficients of a trend and of regressors multiply."""
    time = ["" if k == 0 else "t" if k == 1 else f"t^{k}" for k in trend_terms.values()]
    return time + [f"{name}[t]" for name in names]


def without_fixed(design: _M, y: np.ndarray, fixed: np.ndarray) -> tuple[_M, np.ndarray]:
    """The columns whose coefficients are NaN in `fixed`, and `y` less the other terms."""
    free = np.isnan(fixed)
    if free.all():
        return design, y
    return cast(_M, design[:, free]), y - design[:, ~free] @ fixed[~free]


def regress(
    design: Matrix, y: np.ndarray, fixed: np.ndarray, labels: Sequence[str], where: str = ""
) -> np.ndarray:
    """Least-squares coefficients and then sigma2, where `fixed` does not hold them."""
    columns, target = without_fixed(design, y, fixed[:-1])
    fit = least_squares.Regression(columns, target)
    if fit.singular is not None:
        names = np.array(labels[:-1])[np.isnan(fixed[:-1])].tolist()
        _design.refuse_collinear(columns, names, fit.singular, where)
    params = np.append(with_free(fixed[:-1], fit.coef), _design.mean_square(fit.resid, y))
    return filled(fixed, params)
