"""Choosing the orders and the delay of a threshold model."""

import functools
import itertools
from typing import cast

from tsmodels import _checks
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.data import _design
from tsmodels.data._sample import read_sample
from tsmodels.models.regimes._tar import TARModel
from tsmodels.models.regimes._tar_results import TARResults
from tsmodels.workflows._candidates import (
    Row,
    fit_columns,
    on_rows_of,
    require_size,
    try_all,
)


def _columns(res: TARResults) -> Row:
    own = {"pooled_aic": res.pooled_aic, "thresholds": tuple(res.thresholds.tolist())}
    return fit_columns(res) | own


@_checks.public
def select_tar(
    y: SeriesLike,
    max_order: int,
    max_delay: int | None = None,
    regimes: int = 2,
    *,
    trend: str = "c",
    trim: float = 0.15,
    threshold_variable: str | None = None,
    exog: Regressors | None = None,
    transform: Transform | None = None,
    freq: Frequency | None = None,
) -> TARResults:
    """Choose the delay and each regime's order, from 0 up, by the pooled AIC.

    Each candidate gets its own least-squares thresholds, on the rows that have every
    lag considered. The winner is then fitted again on every row that it can use.

    Parameters
    ----------
    y : array_like
    max_order : int
    max_delay : int, optional
        By default `max_order`.
    regimes : int
    trend, trim, threshold_variable, exog, transform, freq
        See `TARModel`. With ``transform="boxcox"`` the AIC decides instead, since the
        pooled AIC cannot compare scales.

    Returns
    -------
    TARResults
        With every candidate, and why any was dropped, in ``search``.
    """
    most = _checks.integer(max_order, "max_order", 0, _checks.MAX_ORDER)
    max_delay = max(most, 1) if max_delay is None else max_delay
    delays = _design.read_delays(
        None, _checks.integer(max_delay, "max_delay", 1, _checks.MAX_ORDER)
    )
    regimes = _checks.integer(regimes, "regimes", 2, _checks.MAX_REGIMES)
    require_size(len(delays) * (most + 1) ** regimes, _checks.MAX_CANDIDATES)
    model = functools.partial(
        TARModel,
        read_sample(y, exog, freq),
        trend=trend,
        trim=trim,
        threshold_variable=threshold_variable,
        transform=transform,
    )
    common = on_rows_of(model(most, delay=delays, regimes=regimes), model)
    orders = sorted(itertools.product(range(most + 1), repeat=regimes), key=sum)
    grid = [{"order": order, "delay": delay} for delay in delays for order in orders]
    candidates = try_all(common, grid, "aic" if transform == "boxcox" else "pooled_aic", _columns)
    best = candidates.best()
    return candidates.attach(cast(TARResults, model(best["order"], delay=best["delay"]).fit()))
