"""The orders and trend of an ARIMA model, as users write them and as a title does."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics.arma.problem import Orders
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels

#: Such as ``(p, d, q)``, where p and q may be lists of lags.
Order: TypeAlias = Sequence[int | Sequence[int]]


@dataclass(frozen=True)
class Lags:
    """The orders, and the lags of AR, MA, seasonal AR and MA; the last two in seasons."""

    orders: Orders
    parts: tuple[Sequence[int], ...]

    @property
    def present(self) -> np.ndarray:
        """Which coefficients up to the orders are parameters."""
        pairs = zip(self.orders.sizes, self.parts, strict=True)
        return np.array([k + 1 in lags for size, lags in pairs for k in range(size)], dtype=bool)

    @functools.cached_property
    def labels(self) -> tuple[str, ...]:
        """Such as ``ar.L1`` and ``ma.S.L12``."""
        ar, ma, seasonal_ar, seasonal_ma = self.parts
        period = self.orders.period
        return (
            *lag_labels("ar", ar),
            *lag_labels("ma", ma),
            *lag_labels("ar.S", [period * lag for lag in seasonal_ar]),
            *lag_labels("ma.S", [period * lag for lag in seasonal_ma]),
        )

    @functools.cached_property
    def written(self) -> tuple[Any, ...]:
        """(p, d, q, P, D, Q, s), with a list for an order that skips lags."""
        p, q, sp, sq = (
            size if size == len(lags) else list(lags)
            for size, lags in zip(self.orders.sizes, self.parts, strict=True)
        )
        return p, self.orders.d, q, sp, self.orders.sd, sq, self.orders.period


def _read_lags(value: Any, name: str) -> Sequence[int]:
    if not _checks.is_sequence(value):
        return range(1, _checks.integer(value, name, 0, _checks.MAX_ARMA_ORDER) + 1)
    flags = all(np.ndim(entry) == 0 and entry in (0, 1) for entry in value)
    if flags:  # as in statsmodels, [1, 0, 1] switches on lags 1 and 3
        value = [k + 1 for k, entry in enumerate(value) if entry]
    return _checks.lag_set(value, name, 1, _checks.MAX_ARMA_ORDER)


def read_entries(value: Any, name: str, letters: str) -> Any:
    """Check that an order has an entry for each of `letters`."""
    if not _checks.is_sequence(value) or len(value) != len(letters):
        raise SpecificationError(
            f"{name} must be {len(letters)} non-negative integers, ({', '.join(letters)}), of "
            f"which the AR and MA orders may be lists of lags; got {value!r}."
        )
    return value


def read_lags(order: Any, seasonal_order: Any) -> Lags:
    """Check (p, d, q) and (P, D, Q, s)."""
    is_plain = type(order) is type(seasonal_order) is tuple
    if is_plain and set(map(type, order + seasonal_order)) == {int}:
        return _remembered(order, seasonal_order)
    return _read(order, seasonal_order)


def _read(order: Any, seasonal_order: Any) -> Lags:
    p, d, q = read_entries(order, "order", "pdq")
    sp, sd, sq, period = read_entries(seasonal_order, "seasonal_order", "PDQs")
    names = ("p in order", "q in order", "P in seasonal_order", "Q in seasonal_order")
    parts = tuple(map(_read_lags, (p, q, sp, sq), names))
    p, q, sp, sq = (lags[-1] if lags else 0 for lags in parts)
    d = _checks.integer(d, "d in order", 0, _checks.MAX_DIFFERENCES)
    sd = _checks.integer(sd, "D in seasonal_order", 0, _checks.MAX_DIFFERENCES)
    period = _checks.integer(period, "s in seasonal_order", 0, _checks.MAX_SEASON)
    seasonal = bool(sp or sd or sq)
    if seasonal and period < 2:
        raise SpecificationError(
            "The season s in seasonal_order=(P, D, Q, s) must be at least 2, such as 12 "
            f"for monthly data; got {seasonal_order!r}."
        )
    orders = Orders(p, d, q, sp, sd, sq, period if seasonal else 0)
    longest = max(orders.ar_order + orders.lost, orders.ma_order)
    _checks.integer(longest, "The longest lag, with seasons multiplied out,", 0, _checks.MAX_STATE)
    return Lags(orders, parts)


# A panel or a backtest builds thousands of models of one order.
_remembered = functools.lru_cache(maxsize=256)(_read)


def read_trend(trend: Any, differences: int) -> dict[str, int]:
    """The label and the power of time of each term that survives differencing."""
    if trend is None:
        return {} if differences else {"const": 0}
    if _checks.choice(trend, "trend", (*_design.TRENDS, "drift")) == "drift":
        return {"drift" if differences else "const": differences}
    terms = _design.trend_terms(trend, "const")
    if min(terms.values(), default=differences) < differences:
        raise SpecificationError(
            f"trend={trend!r} has a term that differencing removes (d + D = {differences}). "
            "Use trend='drift' for a constant in the differenced series, or trend='n'."
        )
    return {"drift": 1} if terms and differences else terms


def describe(orders: tuple[Any, ...], terms: Mapping[str, int]) -> str:
    """The usual name of the ARIMA model of these seven orders."""
    seasonal = "({},{},{})[{}]".format(*orders[3:]) if orders[6] else ""
    drift = " with drift" if "drift" in terms else ""
    return "ARIMA({},{},{})".format(*orders[:3]) + seasonal + drift
