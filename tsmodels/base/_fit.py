"""The one record of a fit.

Forecasts, reports, backtests and storage take a `Fit`, and `Results` is a pandas face on
it. Moving a fit to other data is `dataclasses.replace`, which drops what was cached.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics.shocks import Distribution
from tsmodels.base import _hooks
from tsmodels.base._estimate import Estimate
from tsmodels.base._hooks import Hooks
from tsmodels.base._setup import HELD, Setup, rebuilt, setup_of
from tsmodels.data import _design
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample
from tsmodels.process._paths import frozen

CRITERIA = ("aic", "aicc", "bic", "hqic")


def criterion(name: str, llf: float, k: int, nobs: int) -> float:
    """An information criterion for `k` estimated parameters."""
    if name == "aicc":
        return -2 * llf + 2 * k * nobs / (nobs - k - 1) if nobs > k + 1 else math.inf
    if name == "hqic":
        return -2 * llf + 2 * k * math.log(math.log(nobs)) if nobs > 1 else math.inf
    return -2 * llf + k * (2 if name == "aic" else math.log(nobs))


@dataclass(frozen=True)
class Training:
    """The sample that carried estimates came from. Files of version 1 do not say."""

    nobs: int | None = None
    span: str | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    """A model on its data, with estimates."""

    #: As it was specified, so that fitting it searches afresh.
    model: Hooks
    estimate: Estimate
    labels: tuple[str, ...]
    #: The keywords of `fit`.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: None if the estimates came from the model's own data.
    training: Training | None = None
    #: The covariance, if it was carried or loaded rather than left to compute.
    known_cov: np.ndarray | None = None
    #: The candidates of an order search.
    search: list[dict[str, Any]] | None = None
    #: The labels of the terms that an outlier search added.
    outliers: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if np.shape(self.estimate.params) != (len(self.labels),):
            raise SpecificationError(
                f"params must have a value for each of {', '.join(self.labels)}; "
                f"got {np.size(self.estimate.params)}."
            )

    def __getstate__(self) -> dict[str, Any]:
        bulky = ("one_step", "standardized", "rows", "shocks")
        return {key: value for key, value in vars(self).items() if key not in bulky}

    @cached_property
    def fitted(self) -> Any:
        """The model with whatever a search chose, such as its thresholds."""
        return rebuilt(self.model, self.estimate.structure)

    @property
    def setup(self) -> Setup:
        """The record of `fitted`."""
        return setup_of(self.fitted)

    @property
    def sample(self) -> Sample:
        """The rows and regressors that the model sees."""
        return self.setup.sample

    @property
    def transform(self) -> BoxCox:
        """From the data's scale to the model's."""
        return self.setup.transform

    @cached_property
    def params(self) -> np.ndarray:
        """Read-only: give a hook a copy."""
        return frozen(np.array(self.estimate.params, dtype=float))

    @cached_property
    def free(self) -> np.ndarray:
        """Which parameters were estimated."""
        fixed = (*self.options.get("fixed", ()), *self.estimate.structure.get(HELD, ()))
        return np.array([label not in fixed for label in self.labels], dtype=bool)

    @property
    def estimated(self) -> list[str]:
        """The labels of the free parameters."""
        return [label for label, free in zip(self.labels, self.free, strict=True) if free]

    @cached_property
    def rows(self) -> np.ndarray:
        """Which rows of the model's `endog` are terms of the likelihood."""
        return likelihood_rows(self.fitted, self.params.copy())

    @cached_property
    def nobs(self) -> int:
        """The number of those."""
        return int(np.count_nonzero(self.rows))

    @property
    def df_model(self) -> int:
        """The number of estimated parameters, searched ones included."""
        return int(np.count_nonzero(self.free)) + self.estimate.searched

    @property
    def span(self) -> str:
        """The first and last labels."""
        sample = self.sample
        return f"{show(sample.index[0])} to {show(sample.index[sample.size - 1])}"

    @cached_property
    def cov(self) -> np.ndarray:
        """The covariance of all parameters, with zeros for those that are fixed."""
        if self.known_cov is not None:
            return self.known_cov
        free, result = self.free, np.zeros((len(self.labels),) * 2)
        if count := np.count_nonzero(free):
            found = self.fitted.covariance(self.params.copy(), free.copy(), self.options)
            block = ... if count == len(free) else np.ix_(free, free)
            result[block] = found
        return result

    @cached_property
    def errors(self) -> np.ndarray:
        """Standard errors; NaN for fixed parameters."""
        return np.where(self.free, np.sqrt(self.cov.diagonal()), np.nan)

    @cached_property
    def llf(self) -> float:
        """The log-likelihood of the data as given."""
        llf = self.estimate.llf
        if llf is None:
            llf = float(np.sum(self.fitted.loglikeobs(self.params.copy())))
        if self.transform.power is None:
            return llf
        return llf + self.transform.log_jacobian(self.sample.values[: self.sample.size][self.rows])

    def criterion(self, name: str) -> float:
        """One of `CRITERIA`."""
        return criterion(name, self.llf, self.df_model, self.nobs)

    @cached_property
    def one_step(self) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of each row given the earlier ones."""
        return _hooks.one_step(self.fitted, self.params.copy())

    @property
    def resid(self) -> np.ndarray:
        """The one-step error of each row."""
        return self.fitted.endog - self.one_step[0]

    @cached_property
    def standardized(self) -> np.ndarray:
        """`resid` over its deviation; NaN outside `rows`."""
        return np.where(self.rows, self.resid / np.sqrt(self.one_step[1]), np.nan)

    @cached_property
    def shocks(self) -> Distribution:
        """The distribution of the standardised errors."""
        return _hooks.shock_distribution(self.fitted, self.params.copy())

    @cached_property
    def is_exact(self) -> bool | None:
        """Whether the errors are mere rounding; None if the model has no errors."""
        try:
            errors = self.resid[self.rows]
        except _hooks.MissingHookError:
            return None
        return _design.is_constant(np.append(errors, 0.0), 10 * self.fitted.endog)

    @property
    def season(self) -> int:
        """The calendar's season."""
        return self.sample.timeline.calendar.season

    @property
    def arma_count(self) -> int:
        """The degrees of freedom that a portmanteau test loses."""
        return int(self.fitted.arma_count(self.estimated))

    def testable(self, gaps: bool = False) -> np.ndarray:
        """The standardised residuals for a test; with `gaps`, NaN where there is none."""
        values = self.standardized
        if self.is_exact:
            _design.refuse_exact("A residual test")
        return values if gaps else values[self.rows]

    def on_rows(self, values: np.ndarray, name: Any) -> pd.Series:
        """Label the `values`, one per row of the model, that enter the likelihood."""
        first = int(np.argmax(self.rows))
        series = self.sample.series(values[first:], name, first)
        return series if self.rows[first:].all() else series[self.rows[first:]]

    @property
    def refit_options(self) -> dict[str, Any]:
        """The recorded options that the model's `fit` takes."""
        accepted = _checks.keywords(type(self.model).fit)
        return {k: v for k, v in self.options.items() if accepted is None or k in accepted}

    def carried_to(self, model: Hooks) -> "Fit":
        """These estimates, and their covariance, for `model`'s data."""
        other = replace(
            self,
            model=model,
            estimate=replace(self.estimate, llf=None),
            training=self.training or Training(self.nobs, self.span),
            known_cov=self.cov,
            search=None,
        )
        if not other.nobs:
            have = _design.count_observed(model.endog)
            need = max(have, int(np.argmax(self.rows))) + 1
            _design.require_observations(have, need, model.describe())
        return other


def likelihood_rows(model: Hooks, params: np.ndarray) -> np.ndarray:
    """The model's `used_rows`; the last so many, if its likelihood has fewer terms."""
    rows = _hooks.mask(model.used_rows(params), model.endog.shape, "used_rows", "each row")
    if "loglikeobs" in model.assumed_hooks and not _hooks.overridden(
        model, _hooks.owner(model, "assumed_hooks"), ["loglikeobs"]
    ):
        return rows  # counting the terms would cost a built-in model a pass for nothing
    try:
        count = np.size(model.loglikeobs(params))
    except _hooks.MissingHookError:
        return rows
    if count > np.count_nonzero(rows):
        rows = ~np.isnan(model.endog)
    return rows & (np.cumsum(rows[::-1])[::-1] <= count)


def fit_of(res: Any) -> Fit:
    """The record behind Results."""
    return res._fit


def results_of(fit: Fit, kind: Any = None) -> Any:
    """Results of the type `kind`, by default the model's own, on the record `fit`."""
    return (kind or fit.model.results_class)(fit.model, fit, fit.options)


def amended(res: Any, **changes: Any) -> Any:
    """Results like `res`, with `changes` to their record."""
    return results_of(replace(fit_of(res), **changes), type(res))
