"""Automatic ARIMA: the differences by tests, then the orders by a criterion."""

import functools
from dataclasses import replace
from typing import cast

import numpy as np

from tsmodels import _checks, _versions
from tsmodels._errors import DataError, SpecificationError, holding_warnings
from tsmodels._numerics import polynomials
from tsmodels._numerics.arma.problem import Orders
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._fit import CRITERIA
from tsmodels.base._setup import POWER, rebuilt, setup_of
from tsmodels.data import _boxcox, _design
from tsmodels.data._sample import Sample, read_sample
from tsmodels.data._series import read_period
from tsmodels.models.arima import _estimators as estimators
from tsmodels.models.arima._arima import ARIMAModel, read_orders, spec_of
from tsmodels.models.arima._linear import ARMAResults
from tsmodels.stats import _differences
from tsmodels.workflows._arima_search import OrderSearch, model_of


def _net_of_regressors(model: ARIMAModel) -> np.ndarray:
    if model.exog is None:
        return model.endog
    known = ~np.isnan(model.endog)
    centred = model.exog - model.exog[known].mean(axis=0)
    design = centred / np.maximum(np.abs(centred[known]).max(axis=0), 1e-300)
    level = model.endog[known].mean()
    return (
        model.endog - design @ np.linalg.lstsq(design[known], model.endog[known] - level, None)[0]
    )


def _is_usable(sample: Sample, orders: Orders) -> bool:
    """Whether these differences leave some rows, and spare every regressor."""
    model = model_of(sample, orders, "n", None)
    if _design.count_observed(model.endog) < orders.lost + len(sample.names) + 2:
        return False
    try:
        estimators.prepare(spec_of(model), np.full(len(model.param_labels), np.nan))
    except DataError:
        return False
    return True


def _count_differences(values: np.ndarray, test: str, max_d: int, scale: np.ndarray) -> int:
    """`ndiffs`, leaning towards one difference, which forecasts best when in doubt.

    KPSS takes the first at the 10% level. A further one extrapolates the latest slope
    for ever, so it must also halve the standard deviation.
    """
    if test != "kpss":
        return _differences.count_differences(values, test, 0.05, max_d, scale)
    for d in range(max_d):
        changes = np.diff(values)
        if d and changes.std() > 0.5 * values.std():
            return d
        if not _differences.count_differences(values, test, 0.05 if d else 0.1, 1, scale):
            return d
        values = changes
    return max_d


def _choose_differences(
    plain: ARIMAModel, period: int, d: int | None, sd: int | None, test: str, max_d: int
) -> Orders:
    """The differences that the caller left open, for the series of the model `plain`."""
    values = _differences.bridged(_net_of_regressors(plain), period)
    sample = setup_of(plain).sample
    if sd is None:
        sd = _differences.count_seasonal_differences(values, period, 1) if period > 1 else 0
        sd *= bool(sd) and _is_usable(sample, Orders(sd=sd, period=period))
    orders = Orders(d=d or 0, sd=sd, period=period)
    _design.require_observations(len(values), orders.lost + 1, "This differencing")
    if d is not None:
        return orders
    values = polynomials.difference(values, 0, sd, period)
    if len(values) > 2 and _design.is_constant(np.diff(values), plain.endog):
        d = min(int(not _design.is_constant(values, plain.endog)), max_d)  # an exact line
    elif len(values) >= (4 if test == "kpss" else 6 + max_d):
        d = _count_differences(values, test, max_d, plain.endog)
    while d and not _is_usable(sample, orders._replace(d=d)):
        d -= 1
    return orders._replace(d=d or 0)


def _pilot_power(sample: Sample, orders: Orders) -> float:
    """The Box-Cox power of an airline-like model with these differences."""
    pilots = (orders._replace(p=int(not orders.d), q=1, sq=orders.sd), orders)
    for pilot in pilots:
        model = model_of(sample, pilot, "drift", _boxcox.ESTIMATED)
        try:
            with holding_warnings():
                return float(model.fit().boxcox_power or 0.0)
        except DataError:
            continue
    return 1.0


@_checks.public
def auto_arima(
    y: SeriesLike,
    period: int | None = None,
    *,
    exog: Regressors | None = None,
    ic: str = "aicc",
    stepwise: bool = True,
    d: int | None = None,
    D: int | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    max_d: int = 2,
    trend: str | None = None,
    test: str = "kpss",
    transform: Transform | None = None,
    freq: Frequency | None = None,
) -> ARMAResults:
    """Choose and fit a seasonal ARIMA model, after Hyndman and Khandakar (2008).

    Parameters
    ----------
    y : array_like
        It may have gaps. A constant or an exact line is continued.
    period : int, optional
        The season: by default the index's own, and 1 for none.
    ic : {"aicc", "aic", "bic", "hqic"}
    stepwise : bool
        Move from a few starting orders to better neighbours; or else try every order.
    d, D : int, optional
        The regular and seasonal differences. By default `stats.nsdiffs` and then
        `test` choose them, from the series net of any regressors.
    max_p, max_q, max_P, max_Q, max_d : int
        The largest orders. A short series lowers them.
    trend : str, optional
        As in `ARIMAModel`. By default a constant or drift is tried if d + D <= 1.
    test : str
        A `method` of `stats.ndiffs`. KPSS takes the first difference at the 10% level,
        and a further one at 5% if that also halves the standard deviation.
    exog, transform, freq
        See `Model`. A Box-Cox power is estimated once, in a simple model, before the search.

    Returns
    -------
    ARMAResults
        With every candidate, and why any was dropped, in ``search``.
    """
    _checks.choice(ic, "ic", CRITERIA)
    _checks.choice(test, "test", _differences.METHODS)
    stepwise = _checks.flag(stepwise, "stepwise")
    most_d = _checks.MAX_DIFFERENCES
    max_d = _checks.integer(max_d, "max_d", 0, most_d)
    d, D = (
        None if v is None else _checks.integer(v, k, 0, most_d) for k, v in (("d", d), ("D", D))
    )
    limits = {"max_p": max_p, "max_q": max_q, "max_P": max_P, "max_Q": max_Q}
    largest = [_checks.integer(v, k, 0, _checks.MAX_ARMA_ORDER) for k, v in limits.items()]
    sample = read_sample(y, exog, freq)
    period = read_period(sample, period)
    if D and period == 1:
        raise SpecificationError("D needs a season. Pass period=, such as 12 for monthly data.")
    if trend in ("c", "t", "ct"):  # terms in levels allow only the differences that spare them
        max_d, D = (0 if "c" in trend else min(max_d, int(not D))), D or 0
    _versions.warn_once_if_interpreted()

    differences = functools.partial(
        _choose_differences, period=period, d=d, sd=D, test=test, max_d=max_d
    )
    plain, structure = ARIMAModel(sample, transform=transform), {}
    if transform == _boxcox.ESTIMATED:
        structure = {POWER: _pilot_power(sample, differences(plain))}
        plain = rebuilt(plain, structure)
    orders = differences(plain)
    read_orders(orders[:3], orders[3:])

    search = OrderSearch(
        sample, orders, trend, setup_of(plain).transform.argument, ic, largest, len(structure)
    )
    orders, trend, estimate = search.run(stepwise)
    model = model_of(sample, orders, trend, transform)
    estimate = replace(estimate, structure=structure, searched=len(structure))
    res = model.results_class(model, estimate, {"method": "mle", "cov_type": "oim"})
    return search.candidates.attach(cast(ARMAResults, res))
