"""A series with a specification, and the hooks through which Results use a model."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError, caller
from tsmodels.base import _hooks, _responses
from tsmodels.base._recipe import Recipe
from tsmodels.base._results import Results
from tsmodels.data import _boxcox, _design
from tsmodels.data._sample import Sample, read_formula, read_sample
from tsmodels.process._paths import frozen


@_checks.public
class Model:
    """The base of every model. A subclass needs only `fit`.

    ``Results(self, params)`` then offers whatever the optional hooks make possible.
    Hooks work on plain arrays, on the model's scale, which is after any transform.

    Parameters
    ----------
    endog : array_like
        The series: a Series, one-column DataFrame, array or list.
    exog : array_like, optional
        Regressors, matched to the series by date where both have dates.
    transform : {None, "log", "boxcox"} or float
        A Box-Cox power, or ``"boxcox"`` to estimate it.
    freq : str or DateOffset, optional
        The calendar, if the index does not settle it.

    Attributes
    ----------
    endog : ndarray
        Read-only, from the first observation to the last, with NaN where missing.
    exog : ndarray or None
        A row for each value of `endog`, and a column for each of `exog_names`.
    results_class : type
        The type that `fit` returns.
    """

    results_class: ClassVar[type[Results]] = Results

    _recipe: Recipe
    #: Whether a constant or differencing makes a full set of dummies redundant.
    _has_level = False
    #: Columns that future regressors may lack.
    optional_exog: tuple[str, ...] = ()

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        model = super().__new__(cls)
        model._recipe = Recipe(args, kwargs)
        return model

    def __init__(
        self, endog: Any, *, exog: Any = None, transform: Any = None, freq: Any = None
    ) -> None:
        power = _boxcox.read_power(transform)
        preset = vars(self).pop("_preset", None)
        if preset is None:
            sample = read_sample(endog, exog, freq)
            self._recipe = self._recipe.without_data(endog, exog, freq)
        else:
            sample, given, estimated = preset
            power = power if estimated is None else estimated
            if endog is not given:
                self._require_unchanged(endog, sample)
        if transform is not None:
            remedy = "Shift the series, or leave transform out."
            _boxcox.require_positive(sample, f"transform={transform!r}", remedy)
        self._sample, self._boxcox = sample, _boxcox.BoxCox(power)
        self.transform = transform
        self.endog = frozen(self._boxcox.forward(sample.values[: sample.size]))
        self.exog = frozen(sample.exog[: sample.size]) if sample.names else None
        self.exog_names = sample.names
        self.endog_name = "y" if sample.name is None else str(sample.name)

    def _require_unchanged(self, endog: Any, sample: Sample) -> None:
        values = read_sample(np.asarray(endog)).values
        if not np.array_equal(*(v[~np.isnan(v)] for v in (values, sample.values))):
            raise SpecificationError(
                f"{type(self).__name__}.__init__ changes the series before passing it on, "
                "so the model cannot be rebuilt on other data. Change it before calling "
                "the class, or use transform=."
            )

    @classmethod
    def _build(cls, recipe: Recipe, sample: Sample, power: float | None = None) -> Self:
        """Run the constructor again, so that a subclass's own attributes follow the data."""
        endog, exog = sample.series(sample.values, sample.name), None
        if sample.names:
            exog = pd.DataFrame(sample.exog, sample.index, list(sample.names), copy=True)
        model = object.__new__(cls)
        vars(model).update(_recipe=recipe, _preset=(sample, endog, power))
        args, kwargs = recipe.with_data(endog, exog)
        cls.__init__(model, *args, **kwargs)
        return model

    def _on(self, sample: Sample, structure: Mapping[str, Any] | None = None) -> Self:
        """The specification on `sample`, with what a search chose set as attributes."""
        if sample is self._sample and not structure:
            return self
        chosen = dict(structure or {})
        model = self._build(self._recipe, sample, chosen.pop("boxcox_power", None))
        vars(model).update(chosen)
        return model

    @classmethod
    def from_formula(cls, formula: str, data: Any, *args: Any, **kwargs: Any) -> Self:
        """Build the model from a patsy formula such as ``"y ~ x + C(month)"``.

        ``trend=`` alone decides the constant. To forecast, pass future rows of the same
        columns as ``exog=``: factor levels, centring and knots stay those of `data`.

        Parameters
        ----------
        formula : str
        data : DataFrame
        *args, **kwargs
            The model's other arguments.
        """
        accepted = _checks.keywords(cls.__init__)
        if "exog" in kwargs or (accepted is not None and "exog" not in accepted):
            raise SpecificationError(
                "from_formula takes the regressors from the formula, and needs a model "
                f"that has exog=. Call {cls.__name__}(series, ...) instead."
            )
        frame = caller()[0]
        namespace = ChainMap(dict(frame.f_locals), frame.f_globals)
        sample = read_formula(formula, data, namespace, kwargs.pop("freq", None))
        endog, exog = object(), object()
        recipe = Recipe((endog, *args), {**kwargs, "exog": exog})
        model = cls._build(recipe.without_data(endog, exog, None), sample)
        if model._has_level:
            model = model._on(sample.relearned(sample.index[-1], has_level=True))
        return model

    def __repr__(self) -> str:
        return f"<{self.describe()} model of {self.endog_name}, {len(self.endog)} rows>"

    @property
    def index(self) -> pd.Index:
        """The labels of `endog`."""
        return self._sample.index[: len(self.endog)]

    @property
    def _scaled_name(self) -> str:
        return self._boxcox.describe(self.endog_name)

    @cached_property
    def _labels(self) -> tuple[str, ...]:
        """The label of every parameter."""
        names = getattr(self, "param_names", None)
        if names is None:
            raise _hooks.missing(self, "be fitted", "param_names", "a label for each parameter")
        if not _checks.is_sequence(names) or not all(isinstance(n, str) for n in names):
            raise SpecificationError(
                f"param_names must be a sequence of strings, such as ('mu', 'sigma2'), or "
                f"a property that returns one; got {names!r}."
            )
        _design.require_unique(list(names))
        return tuple(names)

    def _used(self, params: np.ndarray) -> np.ndarray:
        """Which rows of `endog` are terms of the likelihood: the last so many."""
        used = ~np.isnan(self.endog)
        try:
            count = np.size(self.loglikeobs(params))
        except _hooks.MissingHookError:
            return used
        return used & (np.cumsum(used[::-1])[::-1] <= count)

    def _needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """Which future regressors the forecasts of the `wanted` steps depend on."""
        return np.ones((steps, len(self.exog_names)), dtype=bool)

    def _arma_count(self, estimated: Sequence[str]) -> int:
        """The degrees of freedom that a portmanteau test loses."""
        parts = (label.split(".") for label in estimated)
        tails = {tuple(p[p[0].startswith("regime") :]) for p in parts}
        return sum(len(tail) > 1 and tail[0] in ("ar", "ma") for tail in tails)

    def fit(self) -> Results:
        """Estimate the model."""
        raise _hooks.missing(self, "be fitted", "fit(self)", "Results(self, params)")

    def describe(self) -> str:
        """Hook: a short name for summaries and tables."""
        return type(self).__name__

    def equation(self, params: np.ndarray) -> list[str]:
        """Hook: the fitted equation for the summary, a line per part."""
        return []

    def loglikeobs(self, params: np.ndarray) -> np.ndarray:
        """Hook: the log-likelihood of each observation that is not conditioned on.

        With `one_step` defined, it is Gaussian by default.
        """
        if type(self).one_step is Model.one_step:
            raise _hooks.missing(
                self,
                "compute a likelihood",
                "loglikeobs(self, params)",
                "an array with the log-likelihood of each observation",
            )
        mean, variance = self._one_step(params)
        defined = np.logical_or.accumulate(~np.isnan(mean)) & ~np.isnan(self.endog)
        return normal_loglike((self.endog - mean)[defined], variance[defined])

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray | float]:
        """Hook for residuals: each value's mean and variance given the earlier ones.

        Both have the length of `endog`. The mean is NaN where there is no prediction.
        """
        raise _hooks.missing(
            self,
            "compute residuals or fitted values",
            "one_step(self, params)",
            "the means and the variances of the one-step predictions of self.endog",
        )

    def _one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = self.one_step(params)
        return _hooks.moments(found, len(self.endog), "one_step", "each value of endog")

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray | float]:
        """Hook for analytic forecasts: the means and variances of the next values.

        `exog` has a row per step, or is None in a model without regressors.
        """
        raise _hooks.missing(
            self,
            "forecast analytically",
            "forecast_moments(self, params, steps, exog)",
            "the means and the variances of the next values; with simulate_paths it can "
            "forecast by method='simulation' instead",
        )

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Hook for simulation: continue the series with standardised `shocks`.

        `shocks` and the result have a row per step and a column per path.
        """
        raise _hooks.missing(
            self,
            "simulate",
            "simulate_paths(self, params, shocks, exog)",
            "the paths that continue the series, shaped like the standardised shocks",
        )

    def _simulate(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        paths = self.simulate_paths(params, shocks, exog)
        layout = "a row per step and a column per path"
        return _hooks.shaped(paths, shocks.shape, "simulate_paths", layout)

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Hook for roots: named polynomials in the lag operator, each starting with 1."""
        raise _hooks.missing(
            self,
            "have roots",
            "lag_polynomials(self, params)",
            "its lag polynomials by name, if it has any",
        )

    def shock_df(self, params: np.ndarray) -> float:
        """Hook: the degrees of freedom of Student t shocks; infinite for normal ones."""
        return math.inf

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """Hook: the response at lags 0..steps to `shock` standard deviations, per unit.

        By default it is simulated from the end of the sample.
        """
        exog = None if self.exog is None else np.tile(self.exog[-1], (steps + 1, 1))
        return _responses.generalised(
            lambda shocks: self._simulate(params, shocks, exog),
            (steps + 1, paths),
            self.shock_df(params),
            shock,
            rng,
        )

    def rolling_moments(
        self, params: np.ndarray, origins: Sequence[int], steps: int
    ) -> Iterator[tuple[np.ndarray, np.ndarray]] | None:
        """Hook: `forecast_moments` from the first so many rows, for each of `origins`.

        A model that can do this in one pass speeds up backtests. None means it cannot.
        A mean that needs regressors beyond the sample is NaN.
        """
        return None

    def covariance(
        self, params: np.ndarray, free: np.ndarray, options: Mapping[str, Any]
    ) -> np.ndarray:
        """Hook: the covariance of ``params[free]``, given the `options` of the fit."""
        return np.full((np.count_nonzero(free),) * 2, np.nan)


def normal_loglike(errors: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """The log density of each error."""
    return -0.5 * (np.log(2 * np.pi * variance) + errors**2 / variance)
