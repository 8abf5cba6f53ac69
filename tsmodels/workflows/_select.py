"""Order selection by fitting every candidate on one common sample."""

import functools
from collections.abc import Sequence
from typing import cast

from tsmodels import _checks
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._fit import CRITERIA
from tsmodels.data._sample import read_sample
from tsmodels.models.arima._ar import ARModel
from tsmodels.models.arima._arima import ARIMAModel, ARMAModel
from tsmodels.models.arima._linear import ARMAResults
from tsmodels.terms._term import Term
from tsmodels.workflows._candidates import on_rows_of, require_size, try_all


@_checks.public
def select_ar(
    y: SeriesLike,
    max_order: int,
    ic: str = "bic",
    *,
    trend: str = "c",
    exog: Regressors | None = None,
    terms: Sequence[Term] | None = None,
    transform: Transform | None = None,
    freq: Frequency | None = None,
) -> ARMAResults:
    """Choose the order of an autoregression, from 0 to `max_order`, by least squares.

    Candidates are compared on the rows that have `max_order` lags. The winner is then
    fitted again on every row that its own order allows.

    Parameters
    ----------
    y : array_like
    max_order : int
    ic : {"bic", "aic", "aicc", "hqic"}
    trend, exog, terms, transform, freq
        See `ARModel`.

    Returns
    -------
    ARMAResults
        With every candidate, and why any was dropped, in ``search``.
    """
    _checks.choice(ic, "ic", CRITERIA)
    most = _checks.integer(max_order, "max_order", 0, _checks.MAX_ORDER)
    sample = read_sample(y, exog, freq)
    model = functools.partial(ARModel, sample, trend=trend, terms=terms, transform=transform)
    candidates = try_all(
        on_rows_of(model(most), model), [{"order": p} for p in range(most + 1)], ic
    )
    return candidates.attach(cast(ARMAResults, model(candidates.best()["order"]).fit()))


@_checks.public
def select_arma(
    y: SeriesLike,
    max_order: tuple[int, int] = (3, 3),
    d: int = 0,
    ic: str = "bic",
    *,
    trend: str | None = None,
    exog: Regressors | None = None,
    terms: Sequence[Term] | None = None,
    transform: Transform | None = None,
    freq: Frequency | None = None,
) -> ARMAResults:
    """Choose p and q by the exact likelihood, which covers the same rows at every order.

    Parameters
    ----------
    y : array_like
    max_order : tuple of int
        The largest ``(p, q)``.
    d : int
        The number of differences. With any, the winner is an `ARIMAModel`.
    ic : {"bic", "aic", "aicc", "hqic"}
    trend, exog, terms, transform, freq
        See `ARIMAModel`.

    Returns
    -------
    ARMAResults
        With every candidate, and why any was dropped, in ``search``.
    """
    _checks.choice(ic, "ic", CRITERIA)
    limit, d = _checks.MAX_ARMA_ORDER, _checks.integer(d, "d", 0, _checks.MAX_DIFFERENCES)
    most_p, most_q = _checks.integers(max_order, "max_order", p=limit, q=limit)
    require_size((most_p + 1) * (most_q + 1), _checks.MAX_ARMA_CANDIDATES)
    sample = read_sample(y, exog, freq)

    def model(p: int, q: int) -> ARIMAModel:
        kind, order = (ARIMAModel, (p, d, q)) if d else (ARMAModel, (p, q))
        return kind(sample, order, trend=trend, terms=terms, transform=transform)

    grid = [{"p": p, "q": q} for p in range(most_p + 1) for q in range(most_q + 1)]
    candidates = try_all(model, grid, ic)
    best = candidates.best()
    return candidates.attach(cast(ARMAResults, model(best["p"], best["q"]).fit()))
