"""Choosing the orders and the delay of a threshold model."""

import functools
import itertools
from collections.abc import Sequence
from typing import cast

import numpy as np

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics.regimes import threshold
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._fit import fit_of
from tsmodels.data._sample import read_sample
from tsmodels.data._switch import read_switch
from tsmodels.models.regimes._equations import Equations
from tsmodels.models.regimes._switching import switch_values
from tsmodels.models.regimes._tar import TARModel
from tsmodels.models.regimes._tar_results import TARResults
from tsmodels.terms._term import Term
from tsmodels.workflows._candidates import (
    Row,
    fit_columns,
    on_rows_of,
    require_size,
    try_all,
)


def _columns(res: TARResults) -> Row:
    own = {"pooled_aic": res.pooled_aic, "thresholds": tuple(res.thresholds.tolist())}
    fit, model = fit_of(res), fit_of(res).fitted
    regime = threshold.regimes_of(switch_values(model)[fit.rows], res.thresholds)
    thin = Equations(model, model.lags).thin(np.bincount(regime, minlength=model.regimes), fit.free)
    return fit_columns(res) | own | ({"dropped": thin} if thin else {})


@_checks.public
def select_tar(
    y: SeriesLike,
    max_order: int,
    max_delay: int | None = None,
    regimes: int = 2,
    *,
    delay: int | Sequence[int] | None = None,
    thresholds: float | Sequence[float] | np.ndarray | None = None,
    trend: str = "c",
    trim: float = 0.15,
    momentum: bool = False,
    threshold_variable: str | None = None,
    threshold_regressor: bool = False,
    exog: Regressors | None = None,
    terms: Sequence[Term] | None = None,
    transform: Transform | None = None,
    freq: Frequency | None = None,
) -> TARResults:
    """Choose the delay and each regime's order, from 0 up, by the pooled AIC.

    Each candidate gets its own least-squares thresholds, on the rows that have every
    lag considered. One that leaves a regime fewer than three rows per coefficient is
    dropped. The winner is then fitted again on every row that it can use.

    Parameters
    ----------
    y : array_like
    max_order : int
    max_delay : int, optional
        By default `max_order`.
    regimes : int
    delay : int or sequence of int, optional
        The delay or its candidates, in place of `max_delay`.
    thresholds : sequence of float, optional
        Known thresholds, which also settle the number of regimes.
    trend, trim, momentum, threshold_variable, threshold_regressor, exog, terms, transform, freq
        See `TARModel`. With ``transform="boxcox"`` the AIC decides instead, since the
        pooled AIC cannot compare scales.

    Returns
    -------
    TARResults
        With every candidate, and why any was dropped, in ``search``.
    """
    most = _checks.integer(max_order, "max_order", 0, _checks.MAX_ORDER)
    if max_delay is not None:
        if delay is not None:
            raise SpecificationError("Give either delay or max_delay, not both.")
        delay = range(1, _checks.integer(max_delay, "max_delay", 1, _checks.MAX_ORDER) + 1)
    delays = read_switch(delay, most, threshold_variable).delays
    if thresholds is not None and regimes == 2:
        regimes = len(_checks.vector(thresholds, "thresholds")) + 1
    regimes = _checks.integer(regimes, "regimes", 2, _checks.MAX_REGIMES)
    require_size(len(delays) * (most + 1) ** regimes, _checks.MAX_CANDIDATES)
    model = functools.partial(
        TARModel,
        read_sample(y, exog, freq),
        thresholds=thresholds,
        trend=trend,
        trim=trim,
        momentum=momentum,
        threshold_variable=threshold_variable,
        threshold_regressor=threshold_regressor,
        terms=terms,
        transform=transform,
    )
    common = on_rows_of(model(most, delay=delays, regimes=regimes), model)
    orders = sorted(itertools.product(range(most + 1), repeat=regimes), key=sum)
    grid = [{"order": order, "delay": delay} for delay in delays for order in orders]
    candidates = try_all(common, grid, "aic" if transform == "boxcox" else "pooled_aic", _columns)
    best = candidates.best()
    return candidates.attach(cast(TARResults, model(best["order"], delay=best["delay"]).fit()))
