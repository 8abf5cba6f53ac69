"""Tests of linear restrictions on the parameters of a fit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import EstimationError, SpecificationError
from tsmodels._numerics import covariance
from tsmodels.base._fit import Fit
from tsmodels.report._format import linear
from tsmodels.stats._result import LEVELS, HypothesisTest, chi2_test

_REDUNDANT = "A restriction repeats the others, or involves only fixed parameters. Leave it out."


@dataclass(frozen=True, repr=False, eq=False)
class TTest(HypothesisTest):
    """Restrictions tested one at a time. With several, each number is an array."""

    def __repr__(self) -> str:
        return f"{self.name}\n{self.summary_frame().to_string(float_format='{:.4g}'.format)}"

    def _column(self, name: str) -> Any:
        values = self.summary_frame()[name].to_numpy()
        return values if len(values) > 1 else float(values[0])

    @property
    def tvalue(self) -> float:
        """The `statistic`."""
        return self.statistic

    @property
    def effect(self) -> Any:
        """The estimate of the left-hand side."""
        return self._column("coef")

    @property
    def sd(self) -> Any:
        """Its standard error."""
        return self._column("std err")

    def summary_frame(self) -> pd.DataFrame:
        """A row per restriction."""
        return pd.DataFrame(self.details, copy=True)

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals for the left-hand sides, as ``lower`` and ``upper``."""
        table = self.summary_frame()
        width = -special.ndtri(_checks.level(alpha) / 2) * table["std err"]
        return pd.DataFrame({"lower": table["coef"] - width, "upper": table["coef"] + width})


def _read(fit: Fit, restrictions: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """R and q of R params = q, and the covariance of R params."""
    import patsy

    try:
        parsed = patsy.DesignInfo(list(fit.labels)).linear_constraint(restrictions)
    except (patsy.PatsyError, ValueError, TypeError) as error:
        raise SpecificationError(
            f"The restrictions must be linear in {', '.join(fit.labels)}, as in "
            f"'{fit.labels[0]} = 0'. {error}"
        ) from None
    involved = parsed.coefs.any(axis=0)
    rows, cov = parsed.coefs[:, involved], fit.cov[np.ix_(involved, involved)]
    if np.isnan(cov).any():
        raise EstimationError("The fit has no standard errors. Try a simpler model.")
    return parsed.coefs, parsed.constants[:, 0], rows @ cov @ rows.T


def wald_test(fit: Fit, restrictions: Any) -> HypothesisTest:
    """All the restrictions together."""
    rows, values, cov = _read(fit, restrictions)
    gap, weights = rows @ fit.params - values, covariance.invert_information(cov)
    if np.isnan(weights).any() or np.linalg.matrix_rank(rows[:, fit.free]) < len(rows):
        raise SpecificationError(_REDUNDANT)
    return chi2_test(
        "Wald test",
        float(gap @ weights @ gap),
        len(rows),
        null=restrictions if isinstance(restrictions, str) else "the restrictions hold",
        alternative="some restriction fails",
        nobs=fit.nobs,
    )


def t_test(fit: Fit, restrictions: Any) -> TTest:
    """Each restriction by itself."""
    rows, values, cov = _read(fit, restrictions)
    effects, errors = rows @ fit.params, np.sqrt(cov.diagonal())
    if not errors.all():
        raise SpecificationError(_REDUNDANT)
    z = (effects - values) / errors
    pvalues = 2 * special.ndtr(-np.abs(z))
    names = [
        f"{linear(zip(row, fit.labels, strict=True))} = {value:g}"
        for row, value in zip(rows, values, strict=True)
    ]
    table = pd.DataFrame({"coef": effects, "std err": errors, "z": z, "P>|z|": pvalues}, names)
    statistic: Any = z if len(z) > 1 else float(z[0])
    pvalue: Any = pvalues if len(z) > 1 else float(pvalues[0])
    critical = {level: float(-special.ndtri(level / 2)) for level in LEVELS}
    null, alternative = ", ".join(names), "the restriction fails"
    return TTest("t test", statistic, pvalue, null, alternative, fit.nobs, critical, details=table)
