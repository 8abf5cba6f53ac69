"""The estimates of a fit, their uncertainty, and the fit's likelihood."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, cast

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._types import Params
from tsmodels.base import _restrictions
from tsmodels.base._estimate import Estimate
from tsmodels.base._fit import Fit
from tsmodels.report._frames import index_of
from tsmodels.stats._result import HypothesisTest

if TYPE_CHECKING:
    from tsmodels.base._model import Model


def _read_fit(model: "Model", params: Any, options: Mapping[str, Any] | None) -> Fit:
    if isinstance(params, Fit):
        return params
    if isinstance(params, Mapping | pd.Series):
        labels, params = tuple(map(str, params.keys())), list(dict(params).values())
    else:
        labels = model.param_labels
    if not isinstance(params, Estimate):
        params = Estimate(_checks.vector(params, "params"))
    return Fit(model, params, labels, dict(options or {}))


@_checks.public
class Inference:
    """The part of `Results` that needs nothing but parameters and a likelihood."""

    #: What a family's results need of a model, and the family that has it.
    _needs: ClassVar[tuple[str, ...]] = ()
    _family: ClassVar[str] = "Model"

    def __init__(
        self, model: "Model", params: Params | Estimate, options: Mapping[str, Any] | None = None
    ) -> None:
        if not all(hasattr(type(model), name) or name in vars(model) for name in self._needs):
            raise SpecificationError(
                f"{type(self).__name__} is for {self._family} and its subclasses, and "
                f"{type(model).__name__} is not one. Subclass that, or leave results_class as "
                "Results, which has everything that the hooks make possible."
            )
        self._fit = _read_fit(model, params, options)

    @property
    def _index(self) -> pd.Index:
        return index_of(self._fit.labels)

    def _labelled(self, values: np.ndarray) -> pd.Series:
        return pd.Series(values, index=self._index, copy=True)

    @property
    def model(self) -> "Model":
        """The model that was fitted."""
        return cast("Model", self._fit.model)

    @property
    def converged(self) -> bool:
        """Whether the estimator reached an optimum."""
        return bool(self._fit.estimate.converged)

    @property
    def cov_type(self) -> str | None:
        """How the covariance of the estimates was computed."""
        return self._fit.options.get("cov_type")

    @property
    def boxcox_power(self) -> float | None:
        """The Box-Cox power, given or estimated: 0 for logs, None without a transform."""
        return self._fit.transform.power

    @property
    def params(self) -> pd.Series:
        """The estimates."""
        return self._labelled(self._fit.params)

    @property
    def bse(self) -> pd.Series:
        """Standard errors; NaN for fixed parameters."""
        return self._labelled(self._fit.errors)

    @property
    def tvalues(self) -> pd.Series:
        """Estimates divided by their standard errors."""
        return self._labelled(self._fit.params / self._fit.errors)

    @property
    def pvalues(self) -> pd.Series:
        """Two-sided normal p-values of `tvalues`."""
        return self._labelled(2 * special.ndtr(-np.abs(self._fit.params / self._fit.errors)))

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals of coverage 1 - `alpha`, as ``lower`` and ``upper``."""
        width = -special.ndtri(_checks.level(alpha) / 2) * self._fit.errors
        columns = {"lower": self._fit.params - width, "upper": self._fit.params + width}
        return pd.DataFrame(columns, index=self._index)

    def cov_params(self) -> pd.DataFrame:
        """The covariance of the estimates; NaN for fixed parameters."""
        values = np.where(np.outer(self._fit.free, self._fit.free), self._fit.cov, np.nan)
        return pd.DataFrame(values, self._index, self._index)

    def wald_test(self, restrictions: Any) -> HypothesisTest:
        """Test linear restrictions, such as ``"ar.L1 = 0, ar.L2 + ma.L1 = 1"``.

        They may also be a dict of values by label, or a pair ``(R, q)`` for R params = q.
        """
        return _restrictions.wald_test(self._fit, restrictions)

    def t_test(self, restrictions: Any) -> HypothesisTest:
        """Test each of the restrictions of `wald_test` by itself, with a normal p-value.

        The outcome also has ``effect``, ``sd``, ``conf_int()`` and ``summary_frame()``.
        """
        return _restrictions.t_test(self._fit, restrictions)

    @property
    def nobs(self) -> int:
        """The number of terms in the likelihood."""
        return self._fit.nobs

    @property
    def df_model(self) -> int:
        """The number of estimated parameters, variances and thresholds included."""
        return self._fit.df_model

    @property
    def df_resid(self) -> int:
        """`nobs` less `df_model`."""
        return self.nobs - self.df_model

    @property
    def llf(self) -> float:
        """The log-likelihood of the data as given, with the Jacobian of any transform."""
        return self._fit.llf

    @property
    def aic(self) -> float:
        """Akaike's information criterion."""
        return self._fit.criterion("aic")

    @property
    def aicc(self) -> float:
        """AIC corrected for small samples."""
        return self._fit.criterion("aicc")

    @property
    def bic(self) -> float:
        """Schwarz's Bayesian criterion."""
        return self._fit.criterion("bic")

    @property
    def hqic(self) -> float:
        """The Hannan-Quinn criterion."""
        return self._fit.criterion("hqic")
