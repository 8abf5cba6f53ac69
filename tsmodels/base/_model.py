"""A series with a specification, and the hooks through which Results use a model."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError, caller
from tsmodels._numerics import shocks
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base import _hooks, _responses
from tsmodels.base._recipe import Recipe
from tsmodels.base._results import Results
from tsmodels.base._setup import (
    Placement,
    Request,
    Setup,
    build,
    constant_columns,
    omitted,
    rebuilt,
    setup_of,
)
from tsmodels.data import _boxcox, _design
from tsmodels.data._sample import Sample, read_formula, read_sample
from tsmodels.process._paths import frozen
from tsmodels.terms._expansion import Design, Term, expand, read_terms

Mixture = tuple[np.ndarray, np.ndarray, np.ndarray]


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
    terms : sequence, optional
        Regressors from `tsmodels.terms`, which know their own future.
    transform : {None, "log", "log1p", "boxcox"} or float
        A Box-Cox power, or ``"boxcox"`` to estimate it.
    freq : str or DateOffset, optional
        The calendar, if the index does not settle it.

    Attributes
    ----------
    endog : ndarray
        Read-only, from the first observation to the last, with NaN where missing.
    exog : ndarray or None
        A row for each value of `endog`, and a column for each of `exog_names`, which
        include the columns of the terms.
    results_class : type
        The type that `fit` returns.
    has_level : bool
        Whether a constant or differencing makes a full set of dummies redundant.
    season_length : int
        The model's season. If that is a week, a holiday becomes a gap, which keeps the
        season in phase. Set this and `has_level` before calling ``Model.__init__``.
    optional_exog : tuple of str
        Columns that future regressors may lack.
    estimates_filters : bool
        Whether the model estimates the rates and denominators of terms.
    assumed_hooks : tuple of str
        The hooks that the class's shortcuts take to be its own. In a subclass that
        changes one of them, the general methods take over.
    """

    results_class: ClassVar[type[Results]] = Results
    assumed_hooks: ClassVar[tuple[str, ...]] = ()
    estimates_filters: ClassVar[bool] = False
    has_level: bool = False
    season_length: int = 1
    optional_exog: tuple[str, ...] = ()

    _request: Request

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if cls.assumed_hooks:
            for name in _hooks.SHORTCUTS.keys() & vars(cls).keys():
                setattr(cls, name, _hooks.guarded(cls, name))

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        model = super().__new__(cls)
        model._request = Request(Recipe(args, kwargs))
        return model

    def __init__(
        self,
        endog: SeriesLike,
        *,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        scale = _boxcox.read_transform(transform)
        recipe, placement = self._request.recipe, self._request.placement
        if placement is None:
            placement = Placement(read_sample(endog, exog, freq), moved=False)
            recipe = recipe.without_data(endog, exog, freq)
        elif endog is not self._request.given:
            self._require_unchanged(endog, placement.source)
        self._request = Request(recipe)  # let go of the caller's data
        if not placement.moved and self.season_length > 1:
            in_phase = placement.source.with_season(self.season_length)
            if in_phase is not placement.source:
                placement = replace(placement, source=in_phase)
        if transform is not None:
            _boxcox.require_in_range(placement.source, transform)
        if placement.power is not None:
            scale = _boxcox.BoxCox(placement.power)

        terms = read_terms(terms)
        if not placement.moved and (names := omitted.get()) is not None:
            placement = replace(placement, moved=True)
            idle = constant_columns(self._expand(placement, terms).sample, self.has_level)
            placement = replace(placement, omit=idle)
            names += idle
        design = self._expand(placement, terms)
        if design.estimated and not self.estimates_filters:
            raise SpecificationError(
                f"{type(self).__name__} cannot estimate a term's rate or denominator. Give "
                "Decay a rate, or Transfer denominator=0; or use ARMAModel or ARIMAModel."
            )
        self._setup = Setup(recipe, placement, terms, design, scale)
        sample = design.sample
        self.transform = transform
        self.endog = frozen(scale.forward(sample.values[: sample.size]))
        self.exog = frozen(sample.exog[: sample.size]) if sample.names else None
        self.exog_names = sample.names
        self.endog_name = "y" if sample.name is None else str(sample.name)

    def _expand(self, placement: Placement, terms: tuple[Term, ...]) -> Design:
        return expand(
            placement.source,
            terms,
            elapsed=placement.elapsed,
            has_level=self.has_level,
            moved=placement.moved,
            omit=placement.omit,
        )

    def _require_unchanged(self, endog: Any, sample: Sample) -> None:
        values = read_sample(np.asarray(endog)).values
        if not np.array_equal(*(v[~np.isnan(v)] for v in (values, sample.values))):
            raise SpecificationError(
                f"{type(self).__name__}.__init__ changes the series before passing it on, "
                "so the model cannot be rebuilt on other data. Change it before calling "
                "the class, or use transform=."
            )

    @classmethod
    def from_formula(cls, formula: str, data: pd.DataFrame, *args: Any, **kwargs: Any) -> Self:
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
        model = build(cls, recipe.without_data(endog, exog, None), Placement(sample, moved=False))
        if model.has_level:
            sample = setup_of(model).source.relearned(sample.index[-1], has_level=True)
            model = rebuilt(model, source=sample)
        return model

    def __repr__(self) -> str:
        return f"<{self.describe()} model of {self.endog_name}, {len(self.endog)} rows>"

    @property
    def index(self) -> pd.Index:
        """The labels of `endog`."""
        return self._setup.sample.index[: len(self.endog)]

    @cached_property
    def time(self) -> np.ndarray:
        """The time of each row, from 1 at the first row that was fitted.

        It keeps that origin when `Results.apply` moves the fit to other dates.
        """
        return frozen(self._setup.placement.elapsed + np.arange(1.0, len(self.endog) + 1))

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The terms that were given."""
        return self._setup.terms

    @cached_property
    def scaled_name(self) -> str:
        """The series as an equation writes it, such as ``log(sales)``."""
        return self._setup.transform.describe(self.endog_name)

    @cached_property
    def param_labels(self) -> tuple[str, ...]:
        """The label of every parameter: ``param_names``, and any that the base adds."""
        names = getattr(self, "param_names", None)
        if names is None:
            raise _hooks.missing(self, "be fitted", "param_names", "a label for each parameter")
        if not _checks.is_sequence(names) or not all(isinstance(n, str) for n in names):
            raise SpecificationError(
                f"param_names must be a sequence of strings, such as ('mu', 'sigma2'), or "
                f"a property that returns one; got {names!r}."
            )
        remedy = "Rename the regressor; or, if it is a constant or a trend, leave that to trend=."
        _design.require_unique(list(names), "parameters", remedy)
        return tuple(names)

    @cached_property
    def variance_names(self) -> tuple[str, ...]:
        """Hook: the parameters that scale the errors; by default any ending in ``sigma2``."""
        return tuple(label for label in self.param_labels if label.endswith("sigma2"))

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
        changed = _hooks.overridden(self, Model, ("one_step", "used_rows"))
        if "one_step" not in changed:
            raise _hooks.missing(
                self,
                "compute a likelihood",
                "loglikeobs(self, params)",
                "an array with the log-likelihood of each observation",
            )
        mean, variance = _hooks.one_step(self, params)
        errors = self.endog - mean
        rows = self.used_rows(params) if "used_rows" in changed else ~np.isnan(errors)
        return normal_loglike(errors[rows], variance[rows])

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """Hook: which rows of `endog` are terms of the likelihood.

        By default they are the observed rows that `one_step` predicts.
        """
        try:
            return ~np.isnan(self.endog - _hooks.one_step(self, params)[0])
        except _hooks.MissingHookError:
            return ~np.isnan(self.endog)

    def complete_rows(self, lags: Sequence[int], skip: int = 0) -> np.ndarray:
        """The rows from `skip` on at which each of these `lags` of the series is observed."""
        complete = _design.complete_rows(self.endog, lags, skip)
        common = self._setup.placement.common_rows
        return complete if common is None else complete & common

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

    def one_step_mixture(self, params: np.ndarray) -> Mixture | None:
        """Hook: `one_step` as a mixture of normals, laid out as in `forecast_mixture`."""
        return None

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

    def forecast_mixture(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> Mixture | None:
        """Hook for intervals: the next values as mixtures of normals, or None.

        The weights, means and variances have a row per step and a column per component.
        """
        return None

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """Hook: which future regressors, steps by columns, the `wanted` steps depend on."""
        return np.ones((steps, len(self.exog_names)), dtype=bool)

    def exog_effects(self, params: np.ndarray) -> np.ndarray:
        """Hook for ``Results.effects``: what each column of `exog` adds to each row.

        By default that is the column times the parameter of the same label.
        """
        labels = self.param_labels
        if self.exog is None:
            return np.zeros((len(self.endog), 0))
        if not set(self.exog_names) <= set(labels):
            hook, returns = "exog_effects(self, params)", "an array shaped like self.exog"
            raise _hooks.missing(self, "tell the effects of its regressors", hook, returns)
        return self.exog * params[[labels.index(name) for name in self.exog_names]]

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

    def shock_distribution(self, params: np.ndarray) -> shocks.Distribution:
        """Hook: the distribution of the shocks, with mean 0 and variance 1.

        Any object with ``ppf`` will do, such as a frozen SciPy distribution. Intervals,
        simulation and the Q-Q plot use it. By default it follows `shock_df`.
        """
        return shocks.Student(self.shock_df(params))

    def arma_count(self, estimated: Sequence[str]) -> int:
        """Hook: the degrees of freedom that Ljung-Box loses to the `estimated` labels.

        By default it counts those such as ``ar.L1`` and ``ma.S.L12``, once for all regimes.
        """
        parts = (label.split(".") for label in estimated)
        tails = {tuple(p[1:] if p[0].startswith("regime") else p) for p in parts}
        return sum(len(tail) > 1 and tail[0] in ("ar", "ma") for tail in tails)

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """Hook: the response at lags 0..steps to `shock` standard deviations, per unit.

        By default it is simulated from the end of the sample.
        """
        exog = None if self.exog is None else np.tile(self.exog[-1], (steps + 1, 1))
        return _responses.generalised(
            lambda draws: _hooks.simulate(self, params, draws, exog),
            (steps + 1, paths),
            _hooks.shock_distribution(self, params),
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

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Hook: which parameters lie at the edge of their range. The summary names them."""
        return np.zeros(len(params), dtype=bool)

    def check_structure(self, structure: Mapping[str, Any]) -> None:
        """Hook for `load`: raise ValueError if a file's `Estimate.structure` is impossible."""


def normal_loglike(errors: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """The log density of each error."""
    return -0.5 * (np.log(2 * np.pi * variance) + errors**2 / variance)
