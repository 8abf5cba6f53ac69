"""Tests of a linear autoregression against quadratic terms."""

import numpy as np

from tsmodels import _checks
from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Matrix, Regression, Rows, Tall, lagged, side_by_side
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._series import read_random
from tsmodels.stats._result import HypothesisTest, f_test

_MAX_ORDER = 40
# The terms of order 12, the most that AIC may choose, are allowed at any length.
_ALWAYS_TERMS = 78


def _autoregression(y: SeriesLike, order: int | None, what: str) -> tuple[Matrix, np.ndarray]:
    """The design, with a constant, and the target, on the complete rows."""
    values = read_random(y, what, 8, gaps=True)
    values = (values - np.nanmean(values)) / np.nanstd(values)

    def rows(lags: int) -> tuple[Matrix, np.ndarray]:
        complete = _design.complete_rows(values, range(1, lags + 1), lags)
        _design.require_rows(values, complete, lags, lags + 3, what)
        used = complete & ~np.isnan(values)
        past = lagged(values, range(1, lags + 1))[used]
        return side_by_side(np.ones(len(past)), past), values[used]

    if order is None:
        design, target = rows(min(int(len(values) ** 0.5 / 1.5), 12))
        ssr = Regression(design, target).nested_ssr[2:]
        order = 1 + int(np.argmin(len(target) * np.log(ssr) + 2 * np.arange(len(ssr))))
    return rows(_checks.integer(order, "order", 1, _MAX_ORDER))


def _added_terms(name: str, design: Matrix, extra: Matrix, y: np.ndarray) -> HypothesisTest:
    order, what = design.shape[1] - 1, f"The {name}"
    _design.require_observations(len(y) + order, 2 * order + extra.shape[1] + 2, what)
    both = side_by_side(design, extra)
    # The square of a series with two values is linear in it, and adds nothing.
    distinct = least_squares.remaining(least_squares.triangle(both)) > 1e-9
    fit = Regression(both[:, distinct], y)
    added = int(distinct[order + 1 :].sum())
    if fit.exact or fit.singular is not None or not added or not distinct[: order + 1].all():
        _design.refuse_exact(what)
    return f_test(
        name,
        fit.nested_ssr[order + 1],
        fit.ssr,
        (added, len(y) - order - 1 - added),
        null=f"a linear AR({order})",
        alternative="the mean is quadratic in the lags",
        nobs=len(y),
        lags=order,
    )


@_checks.public
def tsay_test(y: SeriesLike, order: int | None = None) -> HypothesisTest:
    """Tsay's (1986) F test for all squares and products of the lags.

    `order` is that of the autoregression; by default it is chosen by AIC.
    """
    design, target = _autoregression(y, order, "The Tsay test")
    first, second = np.triu_indices(design.shape[1] - 1)
    if len(first) > _ALWAYS_TERMS:
        _checks.cells(len(target), len(first), "The series times the quadratic terms")

    def products(rows: Rows) -> np.ndarray:
        past = least_squares.block(design, rows)
        return np.asarray(past[:, first + 1] * past[:, second + 1])

    return _added_terms("Tsay test", design, Tall((len(target), len(first)), products), target)


@_checks.public
def keenan_test(y: SeriesLike, order: int | None = None) -> HypothesisTest:
    """Keenan's (1985) F test for the square of the fitted value. See `tsay_test`."""
    design, target = _autoregression(y, order, "The Keenan test")
    fit = Regression(design, target)
    if fit.singular is not None:
        _design.refuse_exact("The Keenan test")
    fitted = design[:, 1:] @ fit.coef[1:]
    return _added_terms("Keenan test", design, fitted[:, None] ** 2, target)
