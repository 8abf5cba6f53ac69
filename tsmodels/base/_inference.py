"""The estimates of a fit, their uncertainty, and the fit's likelihood."""

import functools
import math
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import EstimationError, SpecificationError
from tsmodels._numerics import covariance
from tsmodels.base._estimate import Estimate
from tsmodels.process._paths import frozen
from tsmodels.stats._result import HypothesisTest, chi2_test

if TYPE_CHECKING:
    from tsmodels.base._model import Model

CRITERIA = ("aic", "aicc", "bic", "hqic")


def criterion(name: str, llf: float, k: int, nobs: int) -> float:
    """An information criterion for `k` estimated parameters."""
    if name == "aicc":
        return -2 * llf + 2 * k * nobs / (nobs - k - 1) if nobs > k + 1 else math.inf
    if name == "hqic":
        return -2 * llf + 2 * k * math.log(math.log(nobs)) if nobs > 1 else math.inf
    return -2 * llf + k * (2 if name == "aic" else math.log(nobs))


@functools.lru_cache(maxsize=256)
def _index_of(labels: tuple[str, ...]) -> pd.Index:
    """Building an index of text costs a tenth of a short fit."""
    return pd.Index(labels)


@_checks.public
class Inference:
    """The part of `Results` that needs nothing but parameters and a likelihood."""

    def __init__(
        self, model: "Model", params: Any, options: Mapping[str, Any] | None = None
    ) -> None:
        if isinstance(params, Estimate):
            self._estimate, self._labels = params, model._labels
        else:
            named = isinstance(params, Mapping | pd.Series)
            self._labels = tuple(map(str, params.keys())) if named else model._labels
            values = list(dict(params).values()) if named else params
            self._estimate = Estimate(_checks.vector(values, "params"))
        self._params = frozen(np.array(self._estimate.params, dtype=float))
        if self._params.shape != (len(self._labels),):
            raise SpecificationError(
                f"params must have a value for each of {', '.join(self._labels)}; "
                f"got {self._params.size}."
            )
        self._model, self._options = model, dict(options or {})
        self._fitted = model._on(model._sample, self._estimate.structure)
        fixed = self._options.get("fixed", ())
        self._free = np.array([label not in fixed for label in self._labels], dtype=bool)

    @property
    def _index(self) -> pd.Index:
        return _index_of(self._labels).view()

    def _labelled(self, values: np.ndarray) -> pd.Series:
        return pd.Series(values, index=self._index, copy=True)

    @cached_property
    def _rows(self) -> np.ndarray:
        """Which rows of the model's `endog` are terms of the likelihood."""
        return self._fitted._used(self._params)

    @cached_property
    def _cov(self) -> np.ndarray:
        """The covariance of all parameters, with zeros for those that are fixed."""
        free, result = self._free, np.zeros((len(self._params),) * 2)
        if free.any():
            found = self._fitted.covariance(self._params.copy(), free.copy(), self._options)
            result[np.ix_(free, free)] = found
        return result

    @cached_property
    def _errors(self) -> np.ndarray:
        return np.where(self._free, np.sqrt(self._cov.diagonal()), np.nan)

    @property
    def model(self) -> "Model":
        """The model that was fitted."""
        return self._model

    @property
    def converged(self) -> bool:
        """Whether the estimator reached an optimum."""
        return bool(self._estimate.converged)

    @property
    def cov_type(self) -> str | None:
        """How the covariance of the estimates was computed."""
        return self._options.get("cov_type")

    @property
    def boxcox_power(self) -> float | None:
        """The Box-Cox power, given or estimated: 0 for logs, None without a transform."""
        return self._fitted._boxcox.power

    @property
    def params(self) -> pd.Series:
        """The estimates."""
        return self._labelled(self._params)

    @property
    def bse(self) -> pd.Series:
        """Standard errors; NaN for fixed parameters."""
        return self._labelled(self._errors)

    @property
    def tvalues(self) -> pd.Series:
        """Estimates divided by their standard errors."""
        return self._labelled(self._params / self._errors)

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided normal p-values of `tvalues`."""
        return self._labelled(2 * special.ndtr(-np.abs(self._params / self._errors)))

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals of coverage 1 - `alpha`, as ``lower`` and ``upper``."""
        width = -special.ndtri(_checks.level(alpha) / 2) * self._errors
        columns = {"lower": self._params - width, "upper": self._params + width}
        return pd.DataFrame(columns, index=self._index)

    def cov_params(self) -> pd.DataFrame:
        """The covariance of the estimates; NaN for fixed parameters."""
        values = np.where(np.outer(self._free, self._free), self._cov, np.nan)
        return pd.DataFrame(values, self._index, self._index)

    def wald_test(self, restrictions: Any) -> HypothesisTest:
        """Test linear restrictions, such as ``"ar.L1 = 0, ar.L2 + ma.L1 = 1"``.

        They may also be a dict of values by label, or a pair ``(R, q)`` for R params = q.
        """
        import patsy

        try:
            parsed = patsy.DesignInfo(list(self._labels)).linear_constraint(restrictions)
        except (patsy.PatsyError, ValueError, TypeError) as error:
            raise SpecificationError(
                f"The restrictions must be linear in {', '.join(self._labels)}, as in "
                f"'{self._labels[0]} = 0'. {error}"
            ) from None
        rows = parsed.coefs
        gap = rows @ self._params - parsed.constants[:, 0]
        if np.isnan(self._cov).any():
            raise EstimationError("The fit has no standard errors. Try a simpler model.")
        weights = covariance.invert_information(rows @ self._cov @ rows.T)
        if np.isnan(weights).any() or np.linalg.matrix_rank(rows[:, self._free]) < len(rows):
            raise SpecificationError(
                "A restriction repeats the others, or involves only fixed parameters. Leave it out."
            )
        return chi2_test(
            "Wald test",
            float(gap @ weights @ gap),
            len(rows),
            null=restrictions if isinstance(restrictions, str) else "the restrictions hold",
            alternative="some restriction fails",
            nobs=self.nobs,
        )

    @property
    def nobs(self) -> int:
        """The number of terms in the likelihood."""
        return int(np.count_nonzero(self._rows))

    @property
    def df_model(self) -> int:
        """The number of estimated parameters, variances and thresholds included."""
        return int(np.count_nonzero(self._free)) + self._estimate.searched

    @property
    def df_resid(self) -> int:
        """`nobs` less `df_model`."""
        return self.nobs - self.df_model

    @cached_property
    def _llf(self) -> float:
        model, llf = self._fitted, self._estimate.llf
        if llf is None:
            llf = float(np.sum(model.loglikeobs(self._params.copy())))
        if model._boxcox.power is None:
            return llf
        values = model._sample.values[: len(model.endog)]
        return llf + model._boxcox.log_jacobian(values[self._rows])

    @property
    def llf(self) -> float:
        """The log-likelihood of the data as given, with the Jacobian of any transform."""
        return self._llf

    @property
    def aic(self) -> float:
        """Akaike's information criterion."""
        return criterion("aic", self._llf, self.df_model, self.nobs)

    @property
    def aicc(self) -> float:
        """AIC corrected for small samples."""
        return criterion("aicc", self._llf, self.df_model, self.nobs)

    @property
    def bic(self) -> float:
        """Schwarz's Bayesian criterion."""
        return criterion("bic", self._llf, self.df_model, self.nobs)

    @property
    def hqic(self) -> float:
        """The Hannan-Quinn criterion."""
        return criterion("hqic", self._llf, self.df_model, self.nobs)
