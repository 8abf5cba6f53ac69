"""What AR and ARIMA models share: a linear recursion around a known level."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._drawing import lags as draw
from tsmodels._numerics import polynomials
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.problem import Orders
from tsmodels._types import FigureSize
from tsmodels.base._fit import Fit
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._results import Results
from tsmodels.data import _design
from tsmodels.data._labels import show
from tsmodels.models._regression import lag_labels, written_terms
from tsmodels.process import _roots
from tsmodels.process._arma import ArmaProcess
from tsmodels.stats._correlation import correlogram

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PARTS = ("AR", "MA", "AR.S", "MA.S")


def named_polynomials(orders: Orders, coefs: np.ndarray) -> dict[str, np.ndarray]:
    """The four polynomials, all in B."""
    periods = (1, 1, orders.period, orders.period)
    spread = map(polynomials.spread, orders.factors(coefs), periods)
    return dict(zip(_PARTS, spread, strict=True))


def root_notes(orders: Orders, coefs: np.ndarray, nobs: int) -> list[str]:
    """Remarks on roots near the unit circle, or near each other."""
    roots = [polynomials.inverse_roots(factor) for factor in orders.factors(coefs)]
    near, notes = min(max(2.5 / math.sqrt(nobs), 0.02), 0.25), []
    kinds = (("", orders.d, roots[:2]), ("seasonal ", orders.sd, roots[2:]))
    for kind, differences, (ar, ma) in kinds:
        if len(ar) and abs(ar[0]) > 0.98:
            where = "on or inside" if abs(ar[0]) >= 1 else "near"
            notes.append(
                f"The smallest {kind}AR root, of modulus {1 / abs(ar[0]):.4f}, is {where} "
                "the unit circle: the series may not be stationary, and standard errors "
                "then mean little."
            )
        if differences and (np.abs(ma - 1) < 0.02).any():
            notes.append(
                f"One {kind}MA root is at 1, which cancels a {kind}difference: the "
                "series may be over-differenced, and standard errors mean little there."
            )
        elif len(ma) and abs(ma[0]) > 0.98:
            notes.append(
                f"The smallest {kind}MA root, of modulus {1 / abs(ma[0]):.4f}, is on or "
                "near the unit circle, where standard errors mean little."
            )
        if len(_roots.cancel(ar, ma, near)[0]) < len(ar):
            notes.append(
                f"The {kind}AR and MA roots nearly cancel: lower orders may fit as well, "
                "and the standard errors of these terms mean little."
            )
    return notes


def _extreme_notes(fit: Fit) -> list[str]:
    """A remark on a residual that normal errors would give once in a hundred samples."""
    sizes, df = np.fmax(np.abs(fit.standardized), 0.0), fit.nobs - fit.df_model
    if fit.outliers is not None or fit.is_exact or df < 2:
        return []
    largest = int(np.argmax(sizes))
    others = np.concatenate((sizes[:largest], sizes[largest + 1 :]))
    deviation = np.sqrt(others @ others / df)
    if not sizes[largest] > -special.stdtrit(df, 0.005 / fit.nobs) * deviation:
        return []
    # Differencing makes a bad value echo in later residuals, at about its own size.
    first = max(largest - 2 * max(fit.season, fit.fitted.season_length) - 1, 0)
    row = first + int(np.argmax(sizes[first:] >= 0.6 * sizes[largest]))
    size = sizes[row] / deviation
    amount = f"{size:.1f}" if size < 1000 else "over 1,000"
    return [
        f"The residual at {show(fit.sample.index[row])} is extreme, {amount} times the "
        "standard deviation of the others. If it is an outlier or a shift, it distorts the fit: "
        "try find_outliers, or auto_arima(outliers=True)."
    ]


class _Process(NamedTuple):
    """A model's ARMA part, and how to get its intercept and the series that it describes."""

    orders: Orders
    coefs: np.ndarray
    intercept: Callable[[np.ndarray], float]
    series: Callable[[np.ndarray], np.ndarray]


@_checks.public
class ARMAResults(Results):
    """The `Results` of AR, ARMA and ARIMA models."""

    _needs = ("_process",)
    _family = "ARModel, ARIMAModel"

    @property
    def _process(self) -> _Process:
        return self._fit.fitted._process(self._fit.params)

    def _block(self, position: int, prefix: str) -> pd.Series:
        orders, coefs, *_ = self._process
        values = coefs[orders.blocks[position]]
        step = orders.period if position > 1 else 1
        labels = lag_labels(prefix, [step * (k + 1) for k in range(len(values))])
        block = pd.Series(values, index=labels, copy=True)
        return block[block.index.isin(self._fit.labels)]

    @property
    def arparams(self) -> pd.Series:
        """The non-seasonal AR coefficients."""
        return self._block(0, "ar")

    @property
    def maparams(self) -> pd.Series:
        """The non-seasonal MA coefficients."""
        return self._block(1, "ma")

    @property
    def seasonalarparams(self) -> pd.Series:
        """The seasonal AR coefficients."""
        return self._block(2, "ar.S")

    @property
    def seasonalmaparams(self) -> pd.Series:
        """The seasonal MA coefficients."""
        return self._block(3, "ma.S")

    @property
    def process(self) -> ArmaProcess:
        """The fitted ARMA process after any differencing, with seasons multiplied out.

        Its intercept reflects a constant or drift, but no trend or regressors.
        """
        process, params = self._process, self._fit.params
        ar, ma = process.orders.expand(process.coefs)
        return ArmaProcess.from_coeffs(
            ar, ma, sigma2=params[-1], intercept=process.intercept(params)
        )

    def _roots(self, *parts: str) -> np.ndarray:
        named = self._fit.fitted.lag_polynomials(self._fit.params)
        found = np.concatenate([polynomials.inverse_roots(named[part]) for part in parts])
        return 1 / polynomials.sort_roots(found).conj()

    @property
    def arroots(self) -> np.ndarray:
        """The roots of the AR polynomial of `process`, nearest to zero first."""
        return self._roots("AR", "AR.S")

    @property
    def maroots(self) -> np.ndarray:
        """The roots of the MA polynomial of `process`, nearest to zero first."""
        return self._roots("MA", "MA.S")

    def summary_notes(self) -> list[str]:
        """Adds remarks on the roots, and on an extreme residual."""
        orders, coefs, *_ = self._process
        roots = root_notes(orders, coefs, self.nobs)
        return super().summary_notes() + roots + _extreme_notes(self._fit)

    def plot_acf_fit(
        self,
        nlags: int | None = None,
        *,
        fig: "Figure | None" = None,
        figsize: FigureSize | None = None,
    ) -> "Figure":
        """Plot the sample ACF and PACF against those of `process`.

        The sample is the series net of regressors, after any differencing.
        """
        model, process, period = self._fit.fitted, self.process, self._process.orders.period
        values = self._process.series(self._fit.params)
        if nlags is None:
            nlags = min(max(20, 3 * period), len(values) // 2)
        table = correlogram(values, nlags)
        table["fitted_acf"], table["fitted_pacf"] = process.acf(nlags), process.pacf(nlags)
        subject = model.scaled_name
        if len(values) < len(model.endog):
            subject = f"differenced {subject}"
        season = period or self._fit.season
        return draw.correlograms(table, subject, fig, season=season, figsize=figsize)


@_checks.public
class LinearModel(LikelihoodModel):
    """Parameters are regression coefficients, then ARMA coefficients, then sigma2."""

    results_class: ClassVar[type[Results]] = ARMAResults

    #: The label of each deterministic term, and its power of time.
    _trend_terms: dict[str, int]

    @property
    def _regressor_labels(self) -> list[str]:
        return [*self._trend_terms, *self.exog_names]

    def _regressors(self, exog: np.ndarray | None, start: int, stop: int) -> np.ndarray:
        """Deterministic terms beside `exog`, for the rows `start` to `stop`."""
        elapsed, powers = self._setup.placement.elapsed, list(self._trend_terms.values())
        terms = _design.powers_of_time(powers, elapsed + start, elapsed + stop)
        return terms if exog is None else np.hstack((terms, exog))

    def _regression(
        self, params: np.ndarray, exog: np.ndarray | None, start: int, stop: int
    ) -> np.ndarray:
        if exog is None and not self._trend_terms:
            return np.zeros(max(stop - start, 0))
        design = self._regressors(exog, start, stop)
        return design @ params[: design.shape[1]]

    def _written(self, params: np.ndarray) -> list[tuple[float, str]]:
        """The regression terms of the equation."""
        names = written_terms(self._trend_terms, self.exog_names)
        return list(zip(params, names, strict=False))

    def _arma(self, params: np.ndarray) -> tuple[Orders, np.ndarray]:
        raise NotImplementedError

    def _process(self, params: np.ndarray) -> _Process:
        return _Process(*self._arma(params), self._intercept, self._stationary_part)

    def _intercept(self, params: np.ndarray) -> float:
        raise NotImplementedError

    def _stationary_part(self, params: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def _state(
        self, params: np.ndarray, size: int, steps: int, exog: np.ndarray | None
    ) -> tuple[KalmanFilter, np.ndarray]:
        """The filter after `size` rows, and the level that the next `steps` add to it."""
        raise NotImplementedError

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Exact finite-sample means and variances."""
        state, level = self._state(params, len(self.endog), steps, exog)
        mean, variance = state.forecast(steps)
        return level + mean, params[-1] * variance

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Paths from the exact distribution given the sample."""
        state, level = self._state(params, len(self.endog), len(shocks), exog)
        return level[:, None] + state.simulate(np.sqrt(params[-1]) * shocks)

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """The psi weights of the series in levels."""
        orders, coefs = self._arma(params)
        phi, theta = orders.expand(coefs)
        full = np.convolve(polynomials.ar_polynomial(phi), orders.delta)
        return polynomials.divide(polynomials.ma_polynomial(theta), full, steps + 1)

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """The AR and MA polynomials, regular and seasonal, without the differences."""
        return named_polynomials(*self._arma(params))
