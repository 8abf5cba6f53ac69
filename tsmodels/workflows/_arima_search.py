"""The search over ARMA orders at given differences.

The data is prepared once. A candidate is first climbed from one start, which is enough
to rank it; the leader then gets the full search of `ARIMAModel.fit`.
"""

import functools
import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import arma_loops, polynomials
from tsmodels._numerics.arma import search as arma_search
from tsmodels._numerics.arma.problem import ArmaProblem, Orders
from tsmodels.base._estimate import Estimate
from tsmodels.base._setup import setup_of
from tsmodels.data import _design
from tsmodels.data._sample import Sample
from tsmodels.models.arima import _estimators as estimators
from tsmodels.models.arima._arima import ARIMAModel, spec_of
from tsmodels.models.arima._orders import describe, read_lags, read_trend
from tsmodels.report._progress import track
from tsmodels.workflows._candidates import NOT_CONVERGED, Candidates, Row, require_size, statistics

SMALLEST_ROOT = 1.01
# Hyndman and Khandakar also start from (2, 2, 1, 1), whose neighbours tend to overfit.
_STARTS = ((0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1))
_PAIRS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))
_MOVES = [(0, 0, *pair) for pair in _PAIRS] + [(*pair, 0, 0) for pair in _PAIRS]
_PARTS = (("AR", 1), ("MA", -1), ("seasonal AR", 1), ("seasonal MA", -1))


class _Key(NamedTuple):
    sizes: tuple[int, ...]  # p, q, P, Q
    trend: str


def model_of(sample: Sample, orders: Orders, trend: str, transform: Any) -> ARIMAModel:
    """The model with these orders."""
    seasonal = orders[3:] if any(orders[3:6]) else (0, 0, 0, 0)
    return ARIMAModel(sample, orders[:3], seasonal_order=seasonal, trend=trend, transform=transform)


def _near_the_circle(orders: Orders, coefs: np.ndarray) -> str | None:
    """Why these coefficients would forecast unreliably, if they would."""
    # A lone seasonal MA root may reach the circle: that is a fixed season, which forecasts well.
    parts = _PARTS[:3] if orders.sq == 1 else _PARTS
    work = np.empty(len(coefs))
    for (name, sign), block in zip(parts, orders.blocks, strict=False):
        first, size = block.start, block.stop - block.start
        if size and not arma_loops.roots_within(coefs, first, size, sign, 1 / SMALLEST_ROOT, work):
            phi = sign * coefs[block]
            modulus = 1 / abs(polynomials.inverse_roots(polynomials.ar_polynomial(phi))[0])
            return f"Its smallest {name} root has modulus {modulus:.4f}, below {SMALLEST_ROOT}."
    return None


class OrderSearch:
    """Candidates that share the differences of `base` and a known `transform`.

    `largest` bounds (p, q, P, Q), and `extra` counts parameters estimated beforehand.
    """

    def __init__(
        self,
        sample: Sample,
        base: Orders,
        trend: str | None,
        transform: str | float | None,
        ic: str,
        largest: Sequence[int],
        extra: int,
    ) -> None:
        self._base, self._extra = base, extra
        self._model = functools.cache(lambda trend: model_of(sample, base, trend, transform))
        self._problem = functools.cache(self._prepare)
        constant = "drift" if base.lost else "c"
        self._trends = [trend] if trend else [constant, "n"] if base.d + base.sd <= 1 else ["n"]
        self._searches_trend = trend is None
        simplest = self._model(self._trends[-1])
        self._observed = _design.count_observed(simplest.endog)
        need = base.lost + len(self._model(self._trends[0]).param_labels)
        _design.require_observations(self._observed, need, "auto_arima")
        used = simplest.used_rows(np.ones(len(simplest.param_labels)))
        self._jacobian = setup_of(simplest).transform.log_jacobian(
            sample.values[: sample.size][used]
        )
        nobs, period = self._observed - base.lost, base.period
        seasons = self._observed // (3 * period) if period > 1 else 0
        lags = [(nobs - 1) // 3] * 2
        self._largest = list(map(min, largest, (*lags, seasons, seasons)))
        for k in (0, 1):  # a regular lag must not reach a seasonal one
            if self._largest[k + 2]:
                self._largest[k] = min(self._largest[k], period - 1)
        # The AICc of even the simplest model is infinite in a tiny sample.
        self.candidates = Candidates(
            "aic" if ic == "aicc" and self._observed <= need + extra + 1 else ic
        )
        self._rows: dict[_Key, Row] = {}
        self._estimates: dict[_Key, Estimate] = {}

    def _prepare(self, trend: str) -> ArmaProblem:
        model = self._model(trend)
        return estimators.prepare(spec_of(model), np.full(len(model.param_labels), np.nan))

    def _orders(self, key: _Key) -> Orders:
        p, q, sp, sq = key.sizes
        base = self._base
        return Orders(p, base.d, q, sp, base.sd, sq, base.period if sp or base.sd or sq else 0)

    def _fit(self, key: _Key, thorough: bool) -> Row:
        orders = self._orders(key)
        count = len(self._model(key.trend).param_labels) + sum(key.sizes)
        need = estimators.needed_observations(orders, count)
        _design.require_observations(self._observed, need, "This order")
        problem = self._problem(key.trend).with_orders(orders)
        if thorough:
            summit = arma_search.maximise(problem, np.full(sum(key.sizes), np.nan))
            self._estimates[key] = estimators.at_summit(problem, summit, np.full(count, np.nan))
        else:
            summit = arma_search.nearest(problem, arma_search.ROUGH)
        llf = problem.solve(summit.coefs).llf + self._jacobian
        dropped = _near_the_circle(orders, summit.coefs)
        if thorough and not summit.converged:
            dropped = dropped or NOT_CONVERGED
        return statistics(llf, count + self._extra, problem.nobs) | {"dropped": dropped}

    def _row(self, key: _Key) -> Row:
        orders = self._orders(key)
        name = describe(orders, read_trend(key.trend, orders.d + orders.sd))
        return {"model": name, **dict(zip("pdqPDQ", orders, strict=False)), "trend": key.trend}

    def _score(self, key: _Key) -> float:
        if key not in self._rows:
            fit = functools.partial(self._fit, key, thorough=False)
            self._rows[key] = self.candidates.attempt(self._row(key), fit)
        return self.candidates.score(self._rows[key])

    def _neighbours(self, key: _Key) -> Iterator[_Key]:
        for move in _MOVES:
            sizes = tuple(map(operator.add, key.sizes, move))
            if min(sizes) >= 0 and all(map(operator.le, sizes, self._largest)):
                yield _Key(sizes, key.trend)
        yield from (key._replace(trend=trend) for trend in self._trends if trend != key.trend)

    def _descend(self) -> None:
        """From the leader, take the first better neighbour until there is none."""
        key: _Key | None = min(self._rows, key=self._score)
        while key is not None:
            score = self._score(key)
            key = next((k for k in self._neighbours(key) if self._score(k) < score), None)

    def _exact(self) -> tuple[Orders, str, Estimate] | None:
        """The model without ARMA terms, if it leaves no error for them to explain."""
        options = (
            ["n", "drift" if self._base.lost else "c"] if self._searches_trend else self._trends
        )
        for trend in options:
            model, key = self._model(trend), _Key((0, 0, 0, 0), trend)
            try:
                if not estimators.is_exact(self._problem(trend)):
                    continue
            except DataError:
                continue
            estimate = model.estimate("mle", np.full(len(model.param_labels), np.nan), None, None)
            res = model.results_class(model, estimate)
            row = statistics(res.llf, res.df_model + self._extra, res.nobs)
            self.candidates.rows.append(self._row(key) | row | {"dropped": None})
            return self._orders(key), trend, estimate
        return None

    def run(self, stepwise: bool) -> tuple[Orders, str, Estimate]:
        """The winner's orders, trend and estimate."""
        longest = self._orders(_Key(tuple(self._largest), "n"))
        read_lags(longest[:3], longest[3:])
        if stepwise:
            keys = [
                _Key(tuple(map(min, sizes, self._largest)), self._trends[0]) for sizes in _STARTS
            ]
            keys.append(_Key((0, 0, 0, 0), self._trends[-1]))
        else:
            count = len(self._trends) * math.prod(most + 1 for most in self._largest)
            require_size(count, _checks.MAX_ARMA_CANDIDATES)
            grid = itertools.product(*(range(most + 1) for most in self._largest))
            keys = [_Key(sizes, trend) for sizes in grid for trend in self._trends]
        if exact := self._exact():
            return exact
        for key in track(keys, len(keys), "candidates"):
            self._score(key)
        while True:
            self._descend()
            row = self.candidates.best()
            key = next(key for key, other in self._rows.items() if other is row)
            if key in self._estimates:
                return self._orders(key), key.trend, self._estimates[key]
            self.candidates.revise(row, functools.partial(self._fit, key, thorough=True))
