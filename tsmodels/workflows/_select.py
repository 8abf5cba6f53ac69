"""Order selection by fitting every candidate on one common sample."""

import functools
import itertools
from collections.abc import Callable
from typing import Any, cast

from tsmodels import _checks, _versions
from tsmodels.base._inference import CRITERIA
from tsmodels.base._results import Results
from tsmodels.data import _design
from tsmodels.data._sample import read_sample
from tsmodels.models.arima._ar import ARModel
from tsmodels.models.arima._arima import ARIMAModel, ARMAModel
from tsmodels.models.arima._linear import ARMAResults
from tsmodels.models.regimes._tar import TARModel
from tsmodels.models.regimes._tar_results import TARResults
from tsmodels.report._progress import track
from tsmodels.workflows._candidates import NOT_CONVERGED, Candidates, Row, require_size, statistics


def _columns(res: Results) -> Row:
    columns = statistics(res.llf, res.df_model, res.nobs)
    if isinstance(res, TARResults):
        columns |= {"pooled_aic": res.pooled_aic, "thresholds": tuple(res.thresholds.tolist())}
    return columns | {"dropped": None if res.converged else NOT_CONVERGED}


def _on_rows_of(longest: ARModel | TARModel, build: functools.partial[Any]) -> Callable[..., Any]:
    """Like `build`, for models that use only the rows of `longest`, so that gaps cost all alike."""
    longest._require_rows(len(longest._labels))
    kind = type(type(longest).__name__, (type(longest),), {"_complete": longest._complete})
    return functools.partial(kind, *build.args, **build.keywords, hold_back=longest.hold_back)


def _try_all(build: Callable[..., Any], grid: list[Row], ic: str) -> Candidates:
    """Fit ``build(**orders)`` for each entry of `grid`."""
    _versions.warn_once_if_interpreted()
    candidates = Candidates(ic)
    for orders in track(grid, len(grid), "candidates"):
        model = build(**orders)
        row = {"model": model.describe(), **orders}
        candidates.attempt(row, functools.partial(lambda m: _columns(m.fit()), model))
    return candidates


@_checks.public
def select_ar(
    y: Any,
    max_order: int,
    ic: str = "bic",
    *,
    trend: str = "c",
    exog: Any = None,
    transform: Any = None,
    freq: Any = None,
) -> ARMAResults:
    """Choose the order of an autoregression, from 0 to `max_order`, by least squares.

    Candidates are compared on the rows that have `max_order` lags. The winner is then
    fitted again on every row that its own order allows.

    Parameters
    ----------
    y : array_like
    max_order : int
    ic : {"bic", "aic", "aicc", "hqic"}
    trend, exog, transform, freq
        See `ARModel`.

    Returns
    -------
    ARMAResults
        With every candidate, and why any was dropped, in ``search``.
    """
    _checks.choice(ic, "ic", CRITERIA)
    most = _checks.integer(max_order, "max_order", 0, _checks.MAX_ORDER)
    sample = read_sample(y, exog, freq)
    model = functools.partial(ARModel, sample, trend=trend, transform=transform)
    candidates = _try_all(
        _on_rows_of(model(most), model), [{"order": p} for p in range(most + 1)], ic
    )
    return candidates.attach(cast(ARMAResults, model(candidates.best()["order"]).fit()))


@_checks.public
def select_arma(
    y: Any,
    max_order: tuple[int, int] = (3, 3),
    d: int = 0,
    ic: str = "bic",
    *,
    trend: str | None = None,
    exog: Any = None,
    transform: Any = None,
    freq: Any = None,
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
    trend, exog, transform, freq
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
        return kind(sample, order, trend=trend, transform=transform)

    grid = [{"p": p, "q": q} for p in range(most_p + 1) for q in range(most_q + 1)]
    candidates = _try_all(model, grid, ic)
    best = candidates.best()
    return candidates.attach(cast(ARMAResults, model(best["p"], best["q"]).fit()))


@_checks.public
def select_tar(
    y: Any,
    max_order: int,
    max_delay: int | None = None,
    regimes: int = 2,
    *,
    trend: str = "c",
    trim: float = 0.15,
    threshold_variable: str | None = None,
    exog: Any = None,
    transform: Any = None,
    freq: Any = None,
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
    common = _on_rows_of(model(most, delay=delays, regimes=regimes), model)
    orders = sorted(itertools.product(range(most + 1), repeat=regimes), key=sum)
    grid = [{"order": order, "delay": delay} for delay in delays for order in orders]
    candidates = _try_all(common, grid, "aic" if transform == "boxcox" else "pooled_aic")
    best = candidates.best()
    return candidates.attach(cast(TARResults, model(best["order"], delay=best["delay"]).fit()))
