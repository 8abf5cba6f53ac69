"""The one Results class. Labels go back on here; the work is done elsewhere."""

import os
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._drawing import lags as draw
from tsmodels._drawing import roots as draw_roots
from tsmodels._errors import SpecificationError
from tsmodels._numerics import polynomials
from tsmodels.base import _diagnostics, _forecasts, _hooks, _reporting
from tsmodels.base._forecasts import PATHS, Way
from tsmodels.base._inference import Inference
from tsmodels.base._prediction import Prediction
from tsmodels.data import _design
from tsmodels.data._sample import Sample
from tsmodels.process import _paths
from tsmodels.report._summary import Summary
from tsmodels.stats import _stability, _white_noise
from tsmodels.stats._result import HypothesisTest

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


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

    _search: list[dict[str, Any]] | None = None
    _carried = False

    def __repr__(self) -> str:
        model = self._fitted
        return f"<{model.describe()} results for {model.endog_name}: see summary()>"

    def __getstate__(self) -> dict[str, Any]:
        bulky = ("_one_step", "_standardized", "_rows")
        return {key: value for key, value in vars(self).items() if key not in bulky}

    @property
    def search(self) -> pd.DataFrame | None:
        """Every candidate of the order search that chose this fit, or None."""
        return None if self._search is None else pd.DataFrame(self._search)

    @cached_property
    def _one_step(self) -> tuple[np.ndarray, np.ndarray]:
        return self._fitted._one_step(self._params.copy())

    @cached_property
    def _standardized(self) -> np.ndarray:
        mean, variance = self._one_step
        return np.where(self._rows, (self._fitted.endog - mean) / np.sqrt(variance), np.nan)

    def _on_rows(self, values: np.ndarray, name: Any) -> pd.Series:
        """Label the `values`, one per row of the model, that enter the likelihood."""
        first = int(np.argmax(self._rows))
        series = self._fitted._sample.series(values[first:], name, first)
        return series if self._rows[first:].all() else series[self._rows[first:]]

    @property
    def fittedvalues(self) -> pd.Series:
        """One-step medians on the scale of the data, for the rows of `resid`."""
        model = self._fitted
        return self._on_rows(model._boxcox.inverse(self._one_step[0]), model._sample.name)

    @property
    def resid(self) -> pd.Series:
        """One-step errors on the model's scale, without missing or used-up rows."""
        return self._on_rows(self._fitted.endog - self._one_step[0], "resid")

    @property
    def standardized_resid(self) -> pd.Series:
        """`resid` divided by each error's own standard deviation."""
        return self._on_rows(self._standardized, "standardized_resid")

    def summary(self, alpha: float = 0.05) -> Summary:
        """The regression-style report, with intervals of coverage 1 - `alpha`."""
        return _reporting.summary(self, _checks.level(alpha))

    def summary_tables(self) -> dict[str, pd.DataFrame]:
        """Hook: further tables for the summary, by title."""
        return {}

    def summary_notes(self) -> list[str]:
        """Hook: the summary's remarks on anything suspect."""
        return _reporting.notes(self)

    @property
    def _season(self) -> int:
        return self._fitted._sample.timeline.calendar.season

    @property
    def _arma_count(self) -> int:
        return self._fitted._arma_count(self._index[self._free].tolist())

    @cached_property
    def _is_exact(self) -> bool | None:
        """Whether the errors are mere rounding; None if the model has no errors."""
        try:
            errors = (self._fitted.endog - self._one_step[0])[self._rows]
        except _hooks.MissingHookError:
            return None
        return _design.is_constant(np.append(errors, 0.0), 10 * self._fitted.endog)

    def _testable(self, gaps: bool = False) -> np.ndarray:
        values = self._standardized
        if self._is_exact:
            _design.refuse_exact("A residual test")
        return values if gaps else values[self._rows]

    def test_serial_correlation(self, lags: int | None = None) -> HypothesisTest:
        """The Ljung-Box test, less a degree of freedom per estimated ARMA coefficient.

        By default `lags` is 10 or two seasons, within a fifth of the sample.
        """
        if lags is None:
            lags = _white_noise.default_lags(self.nobs, self._season, self._arma_count)
        return _white_noise.ljung_box(self._testable(gaps=True), lags, self._arma_count)

    def test_normality(self) -> HypothesisTest:
        """The Jarque-Bera test of the standardised residuals."""
        return _white_noise.jarque_bera(self._testable())

    def test_heteroskedasticity(self, lags: int | None = None) -> HypothesisTest:
        """Engle's ARCH-LM test of the standardised residuals."""
        return _white_noise.arch_lm(self._testable(), lags)

    def test_stability(self, segments: int = 3) -> HypothesisTest:
        """`stats.stability_test` of the standardised residuals."""
        return _stability.stability_test(self._testable(), segments)

    def diagnostics(self, lags: int | None = None, *, alpha: float = 0.05) -> pd.DataFrame:
        """All residual tests, a row each, with a plain verdict at the level `alpha`."""
        _ = self._one_step  # a missing hook is an error, not four empty rows
        lags = None if lags is None else _checks.integer(lags, "lags", 1)
        tests = {
            "Ljung-Box": lambda: self.test_serial_correlation(lags),
            "Jarque-Bera": self.test_normality,
            "ARCH-LM": lambda: self.test_heteroskedasticity(lags),
            "Stability": self.test_stability,
        }
        return _diagnostics.table(tests, _checks.level(alpha))

    def get_forecast(
        self,
        steps: Any = 1,
        *,
        exog: Any = None,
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
        method : {"analytic", "simulation", "bootstrap"}, optional
            By default analytic where that exists, else simulation. The bootstrap
            resamples standardised residuals.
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
        return _forecasts.forecast(self, steps, exog, way)

    def forecast(self, steps: Any = 1, **options: Any) -> pd.Series:
        """The ``predicted_mean`` of `get_forecast`, which takes the same arguments."""
        return self.get_forecast(steps, **options).predicted_mean

    def get_prediction(
        self,
        start: Any = None,
        end: Any = None,
        *,
        dynamic: Any = False,
        exog: Any = None,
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
            As in `get_forecast`.

        Returns
        -------
        Prediction
        """
        return _forecasts.predict(self, start, end, dynamic, exog, Way(method, paths, rng))

    def predict(self, start: Any = None, end: Any = None, **options: Any) -> pd.Series:
        """The ``predicted_mean`` of `get_prediction`, which takes the same arguments."""
        return self.get_prediction(start, end, **options).predicted_mean

    def simulate(
        self, steps: Any, *, paths: int = 1, rng: _checks.Seed = None, exog: Any = None
    ) -> Any:
        """Continue the series at random: a Series, or a DataFrame of several `paths`.

        `rng` defaults to fresh entropy. `steps` and `exog` are as in `get_forecast`.
        """
        return _forecasts.simulate(self, steps, exog, paths, rng)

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
        found = self._fitted.responses(self._params.copy(), steps, shock, paths, rng)
        values = _hooks.shaped(found, (steps + 1,), "responses", "a value for each lag")
        _paths.require_finite(values)
        return _paths.by_lag(np.cumsum(values) if cumulative else values, "response")

    @property
    def _fit_options(self) -> dict[str, Any]:
        """The recorded options that the model's `fit` takes."""
        accepted = _checks.keywords(type(self._model).fit)
        return {k: v for k, v in self._options.items() if accepted is None or k in accepted}

    def _moved(self, sample: Sample, refit: bool) -> Any:
        model = self._model._on(sample)
        if refit:
            return model.fit(**self._fit_options)
        vars(model).setdefault("_labels", self._labels)
        other = type(self)(model, replace(self._estimate, llf=None), self._options)
        vars(other).update(_cov=self._cov, _carried=True)
        if not other.nobs:
            have = _design.count_observed(model.endog)
            need = max(have, int(np.argmax(self._rows))) + 1
            _design.require_observations(have, need, model.describe())
        return other

    def append(self, endog: Any, exog: Any = None, *, refit: bool = False) -> Self:
        """Results for the sample followed by new observations.

        The parameters and their covariance stay as they are, unless `refit` is true.
        Values without labels continue the calendar.
        """
        return self._moved(self._model._sample.extended(endog, exog), refit)

    def apply(self, endog: Any, exog: Any = None, *, refit: bool = False, freq: Any = None) -> Self:
        """Results for other data, with these parameters unless `refit` is true."""
        return self._moved(self._model._sample.replaced(endog, exog, freq), refit)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the results as JSON, atomically. `tsmodels.load` reads them back."""
        from tsmodels.storage import _files

        _files.save(self, path)

    def plot_diagnostics(self, lags: int | None = None, *, fig: "Figure | None" = None) -> "Figure":
        """Plot the residuals, their correlogram, a Q-Q plot and Ljung-Box p-values."""
        return _diagnostics.plot(self, lags, fig)

    def plot_forecast(
        self,
        steps: Any = 10,
        *,
        alpha: Any = (0.2, 0.05),
        history: int | None = None,
        ax: "Axes | None" = None,
        **options: Any,
    ) -> "Figure":
        """Plot a forecast fan. See `get_forecast` and `Prediction.plot`."""
        return self.get_forecast(steps, **options).plot(alpha=alpha, history=history, ax=ax)

    def plot_impulse_responses(
        self,
        steps: int = 20,
        *,
        shock: float = 1.0,
        ax: "Axes | None" = None,
        fig: "Figure | None" = None,
    ) -> "Figure":
        """Plot the impulse and step responses; in one `ax`, the impulse response alone."""
        return draw.responses(self.impulse_responses(steps, shock=shock), ax, fig)

    def plot_roots(self, *, ax: "Axes | None" = None) -> "Figure":
        """Plot the inverse roots of the lag polynomials in the unit circle."""
        named = self._fitted.lag_polynomials(self._params.copy())
        roots = {name: polynomials.inverse_roots(p) for name, p in named.items()}
        return draw_roots.inverse_roots(roots, ax)
