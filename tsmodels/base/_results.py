"""The one Results class. Labels go back on here; the work is done elsewhere."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, TypeVar

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import lags as draw
from tsmodels._drawing import roots as draw_roots
from tsmodels._errors import SpecificationError
from tsmodels._numerics import polynomials
from tsmodels._types import FigureSize, Frequency, Label, Regressors, SeriesLike, Steps
from tsmodels.base import _diagnostics, _effects, _forecasts, _hooks, _moving, _reporting
from tsmodels.base._fit import results_of
from tsmodels.base._implied import PATHS, Way
from tsmodels.base._inference import Inference
from tsmodels.base._prediction import Prediction
from tsmodels.process import _paths
from tsmodels.report._summary import Summary
from tsmodels.stats import _stability, _white_noise
from tsmodels.stats._result import HypothesisTest

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from tsmodels.base._model import Model

_Value = TypeVar("_Value")


class _Assignable(cached_property[_Value]):
    """An uncached property that yields to a subclass's own attribute of the same name."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self if instance is None else self.func(instance)


@_checks.public
class Results(Inference):
    """A fitted model. It never changes, computes on demand, and answers in pandas.

    Parameters
    ----------
    model : Model
    params : array_like, dict or Estimate
        Values in the order of the model's ``param_names``, or by label.
    options : dict, optional
        The keywords of the fit, which a refit uses again.
    """

    def __repr__(self) -> str:
        model = self._fit.fitted
        return f"<{model.describe()} results for {model.endog_name}: see summary()>"

    @property
    def search(self) -> pd.DataFrame | None:
        """Every candidate of the order search that chose this fit, or None."""
        return None if self._fit.search is None else pd.DataFrame(self._fit.search)

    @_Assignable
    def fitted_model(self) -> "Model":
        """`model` with whatever the fit chose, such as thresholds, set as its attributes."""
        return self._fit.fitted

    def labelled(self, values: np.ndarray, name: str | None = None) -> pd.Series:
        """For a subclass: a value for each row of the model, as a Series like `resid`."""
        return self._fit.on_rows(np.asarray(values), name)

    @property
    def fittedvalues(self) -> pd.Series:
        """One-step medians on the scale of the data, for the rows of `resid`."""
        fit = self._fit
        return fit.on_rows(fit.transform.inverse(fit.one_step[0]), fit.sample.name)

    @property
    def resid(self) -> pd.Series:
        """One-step errors on the model's scale, without missing or used-up rows."""
        return self._fit.on_rows(self._fit.resid, "resid")

    @property
    def standardized_resid(self) -> pd.Series:
        """`resid` divided by each error's own standard deviation."""
        return self._fit.on_rows(self._fit.standardized, "standardized_resid")

    @_Assignable
    def sse(self) -> float:
        """The sum of the squares of `resid`."""
        return float(np.sum(self._fit.resid[self._fit.rows] ** 2))

    @_Assignable
    def mse(self) -> float:
        """The mean square of `resid`."""
        return self.sse / self.nobs

    @_Assignable
    def mae(self) -> float:
        """The mean size of `resid`."""
        return float(np.mean(np.abs(self._fit.resid[self._fit.rows])))

    @_Assignable
    def effects(self) -> pd.DataFrame:
        """What each of the model's terms adds to each row, on the model's scale."""
        return _effects.effects(self._fit)

    @_Assignable
    def outliers(self) -> pd.DataFrame | None:
        """By date, the ``kind``, ``effect`` and ``tvalue`` of each that a search found, or None."""
        return _effects.outliers(self._fit)

    @_Assignable
    def adjusted(self) -> pd.Series:
        """The data without its `outliers`; or, if there was no search, without every term."""
        return _effects.adjusted(self._fit)

    def summary(self, alpha: float = 0.05) -> Summary:
        """The regression-style report, with intervals of coverage 1 - `alpha`."""
        alpha = _checks.level(alpha)
        return _reporting.summary(
            self._fit, alpha, self.summary_tables(), self.diagnostics, self.summary_notes()
        )

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Hook: further tables for the summary, by title."""
        return {}

    def summary_notes(self) -> list[str]:
        """Hook: the summary's remarks on anything suspect."""
        return _reporting.notes(self._fit) + _effects.notes(self._fit)

    def test_serial_correlation(self, lags: int | None = None) -> HypothesisTest:
        """The Ljung-Box test, less a degree of freedom per estimated ARMA coefficient.

        By default `lags` is 10 or two seasons, within a fifth of the sample.
        """
        if lags is None:
            lags = _white_noise.default_lags(self.nobs, self._fit.season, self._fit.arma_count)
        return _white_noise.ljung_box(self._fit.testable(gaps=True), lags, self._fit.arma_count)

    def test_normality(self) -> HypothesisTest:
        """The Jarque-Bera test of the standardised residuals."""
        return _white_noise.jarque_bera(self._fit.testable())

    def test_heteroskedasticity(self, lags: int | None = None) -> HypothesisTest:
        """Engle's ARCH-LM test of the standardised residuals."""
        return _white_noise.arch_lm(self._fit.testable(), lags)

    def test_stability(self, segments: int = 3) -> HypothesisTest:
        """`stats.stability_test` of the standardised residuals."""
        return _stability.stability_test(self._fit.testable(), segments)

    def diagnostics(self, lags: int | None = None, *, alpha: float = 0.05) -> pd.DataFrame:
        """All residual tests, a row each, with a plain verdict at the level `alpha`.

        If the model's shocks are not normal, Jarque-Bera tests the residuals' normal scores
        under the model's own distribution.
        """
        _ = self._fit.one_step  # a missing hook is an error, not four empty rows
        lags = None if lags is None else _checks.integer(lags, "lags", 1)
        tests = {
            "Ljung-Box": lambda: self.test_serial_correlation(lags),
            "Jarque-Bera": self.test_normality,
            "ARCH-LM": lambda: self.test_heteroskedasticity(lags),
            "Stability": self.test_stability,
        }
        return _diagnostics.table(tests, _checks.level(alpha), self._fit)

    def get_forecast(
        self,
        steps: Steps = 1,
        *,
        exog: Regressors | None = None,
        method: str | None = None,
        paths: int = PATHS,
        rng: _checks.Seed = None,
        parameter_uncertainty: bool = False,
    ) -> Prediction:
        """Forecast, with standard errors, intervals and quantiles.

        Parameters
        ----------
        steps : int, date or Index
            A count, a last date, or future labels.
        exog : array_like, optional
            Future regressors, matched by name and date where they have them.
        method : {"analytic", "simulation", "bootstrap", "conformal"}, optional
            By default analytic where that exists, else simulation. The bootstrap
            resamples standardised residuals. Conformal intervals come from the model's
            own errors at each horizon, from origins in the later half of the sample.
        paths : int
            The number of simulated paths.
        rng : int or Generator, optional
            A fixed seed by default.
        parameter_uncertainty : bool
            Widen analytic intervals for the error in the estimates.

        Returns
        -------
        Prediction
        """
        way = Way(method, paths, rng, parameter_uncertainty)
        return Prediction(_forecasts.forecast(self._fit, steps, exog, way))

    def forecast(self, steps: Steps = 1, **options: Any) -> pd.Series:
        """The ``predicted_mean`` of `get_forecast`, which takes the same arguments."""
        return self.get_forecast(steps, **options).predicted_mean

    def get_prediction(
        self,
        start: Label | None = None,
        end: Label | None = None,
        *,
        dynamic: bool | Label = False,
        exog: Regressors | None = None,
        method: str | None = None,
        paths: int = PATHS,
        rng: _checks.Seed = None,
    ) -> Prediction:
        """Predict one step ahead within the sample, and forecast beyond it.

        Parameters
        ----------
        start, end : label, optional
            Inclusive. On a date index an integer is a position.
        dynamic : bool or label
            Ignore the data from `start`, or from this label, on.
        exog, method, paths, rng
            As in `get_forecast`. Within the sample, the bootstrap takes its quantiles
            from the standardised residuals.

        Returns
        -------
        Prediction
        """
        way = Way(method, paths, rng)
        return Prediction(_forecasts.predict(self._fit, start, end, dynamic, exog, way))

    def predict(
        self, start: Label | None = None, end: Label | None = None, **options: Any
    ) -> pd.Series:
        """The ``predicted_mean`` of `get_prediction`, which takes the same arguments."""
        return self.get_prediction(start, end, **options).predicted_mean

    def simulate(
        self,
        steps: Steps,
        *,
        paths: int = 1,
        rng: _checks.Seed = None,
        exog: Regressors | None = None,
    ) -> Any:
        """Continue the series at random: a Series, or a DataFrame of several `paths`.

        `rng` defaults to fresh entropy. `steps` and `exog` are as in `get_forecast`.
        """
        return _forecasts.simulate(self._fit, steps, exog, paths, rng)

    def impulse_responses(
        self,
        steps: int = 20,
        *,
        cumulative: bool = False,
        shock: float = 1.0,
        paths: int = PATHS,
        rng: _checks.Seed = None,
    ) -> pd.Series:
        """The response at lags 0..steps to a shock, per unit, on the model's scale.

        Parameters
        ----------
        steps : int
        cumulative : bool
            Give the running sum: the response to a shock that is repeated.
        shock : float
            Its size and sign in standard deviations, which matter in a nonlinear model.
            There the response is generalised: averaged over the sample's histories.
        paths, rng
            For that simulation; `rng` is a fixed seed by default.
        """
        steps = _checks.integer(steps, "steps", 0, _checks.MAX_STEPS)
        if not _checks.number(shock, "shock"):
            raise SpecificationError("shock must not be 0. Try 1 or -1.")
        paths, rng = _checks.integer(paths, "paths", 2), _checks.generator(rng)
        found = self._fit.fitted.responses(self._fit.params.copy(), steps, shock, paths, rng)
        values = _hooks.shaped(found, (steps + 1,), "responses", "a value for each lag")
        _paths.require_finite(values)
        return _paths.by_lag(np.cumsum(values) if cumulative else values, "response")

    def _moved(self, model: Any, refit: bool) -> Self:
        if _checks.flag(refit, "refit"):
            return model.fit(**self._fit.refit_options)
        return results_of(self._fit.carried_to(model), type(self))

    def append(
        self, endog: SeriesLike, exog: Regressors | None = None, *, refit: bool = False
    ) -> Self:
        """Results for the sample followed by new observations.

        The parameters and their covariance stay as they are, unless `refit` is true.
        Values without labels continue the calendar.
        """
        return self._moved(_moving.appended(self._fit.model, endog, exog), refit)

    def apply(
        self,
        endog: SeriesLike,
        exog: Regressors | None = None,
        *,
        refit: bool = False,
        freq: Frequency | None = None,
    ) -> Self:
        """Results for other data, with these parameters unless `refit` is true.

        On dated data a trend keeps its origin, and a season its phase. Undated data counts
        from its first row, as does a refit that holds no parameter fixed.
        """
        keep = not refit or "fixed" in self._fit.options
        return self._moved(_moving.applied(self._fit.model, endog, exog, freq, keep), refit)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the results as JSON, atomically. `tsmodels.load` reads them back."""
        from tsmodels.storage import _files, _writing

        _files.write(_writing.document(self._fit), path)

    def plot_diagnostics(
        self,
        lags: int | None = None,
        *,
        fig: "Figure | None" = None,
        figsize: FigureSize | None = None,
    ) -> "Figure":
        """Plot the residuals, their correlogram, a Q-Q plot and Ljung-Box p-values."""
        return _diagnostics.plot(self._fit, lags, fig, figsize)

    def plot_forecast(
        self,
        steps: Steps = 10,
        *,
        alpha: float | Sequence[float] = (0.2, 0.05),
        history: int | None = None,
        actual: SeriesLike | None = None,
        ax: "Axes | None" = None,
        figsize: FigureSize | None = None,
        **options: Any,
    ) -> "Figure":
        """Plot a forecast fan. See `get_forecast` and `Prediction.plot`."""
        prediction = self.get_forecast(steps, **options)
        return prediction.plot(alpha=alpha, history=history, actual=actual, ax=ax, figsize=figsize)

    def plot_predict(
        self,
        start: Label | None = None,
        end: Label | None = None,
        *,
        alpha: float | Sequence[float] = 0.05,
        ax: "Axes | None" = None,
        figsize: FigureSize | None = None,
        **options: Any,
    ) -> "Figure":
        """Plot predictions over the data. See `get_prediction` and `Prediction.plot`."""
        return self.get_prediction(start, end, **options).plot(alpha=alpha, ax=ax, figsize=figsize)

    def plot_effects(
        self, *, fig: "Figure | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the series and `adjusted`, above the effect of each term."""
        return _effects.plot(self._fit, fig, figsize)

    def plot_impulse_responses(
        self,
        steps: int = 20,
        *,
        shock: float = 1.0,
        ax: "Axes | None" = None,
        fig: "Figure | None" = None,
        figsize: FigureSize | None = None,
    ) -> "Figure":
        """Plot the impulse and step responses; in one `ax`, the impulse response alone."""
        found, season = self.impulse_responses(steps, shock=shock), self._fit.season
        return draw.responses(found, ax, fig, shock=shock, season=season, figsize=figsize)

    def plot_roots(
        self, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the inverse roots of the lag polynomials in the unit circle."""
        named = self._fit.fitted.lag_polynomials(self._fit.params.copy())
        roots = {name: polynomials.inverse_roots(p) for name, p in named.items()}
        return draw_roots.inverse_roots(roots, ax, figsize=figsize)
