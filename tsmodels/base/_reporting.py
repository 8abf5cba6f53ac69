"""What the summary of every fit says."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._numerics import polynomials
from tsmodels.base import _hooks
from tsmodels.data._labels import show
from tsmodels.process import _roots
from tsmodels.report._summary import Summary

if TYPE_CHECKING:
    from tsmodels.base._results import Results

_METHODS = {
    "mle": "maximum likelihood",
    "ols": "least squares",
    "least_squares": "least squares",
    "css": "conditional least squares",
    "moments": "method of moments",
    "yule_walker": "Yule-Walker",
    "burg": "Burg",
    "hannan_rissanen": "Hannan-Rissanen",
}


def notes(res: "Results") -> list[str]:
    """Remarks that apply to any model."""
    model, labels = res._fitted, np.array(res._labels)
    found = list(res._estimate.notes)
    if not res.converged:
        found.append(
            "The optimiser did not converge, so the estimates may not be optimal and "
            "their standard errors mean little."
        )
    if not res._free.all():
        found.append(f"Held fixed, not estimated: {', '.join(labels[~res._free])}.")
    if res._carried:
        found.append("The parameters and their covariance come from a fit to other data.")
    if res._is_exact:
        found.append(
            "The model fits exactly. The likelihood, standard errors and tests reflect "
            "only rounding, and mean nothing."
        )
    elif "cov_type" in res._options and np.isnan(res._cov).any():
        found.append(
            "There are no standard errors, because the likelihood is flat or not at an "
            "interior maximum here. Try a simpler model."
        )
    if "boxcox_power" in res._estimate.structure:
        found.append(
            f"The Box-Cox power {res.boxcox_power:.4g} was estimated. The criteria count "
            "it, and the standard errors take it as known."
        )
    if model._boxcox.power is not None:
        found.append(
            f"The parameters describe {model._scaled_name}. The likelihood is that of "
            f"{model.endog_name} itself, so it can be compared across transforms."
        )
    if missing := np.count_nonzero(np.isnan(model.endog)):
        found.append(f"Missing values inside the sample: {missing}.")
    return found


def _root_table(res: "Results") -> dict[str, pd.DataFrame]:
    try:
        named = res._fitted.lag_polynomials(res._params.copy())
    except _hooks.MissingHookError:
        return {}
    # A seasonal polynomial is solved in B^s: one row in place of s with one modulus.
    periods = {
        name: max(int(np.gcd.reduce(np.flatnonzero(p))), 1) if name.endswith(".S") else 1
        for name, p in named.items()
    }
    roots = {n: polynomials.inverse_roots(p[:: periods[n]]) for n, p in named.items()}
    table = _roots.table(roots)
    steps = [periods[name] for name, group in roots.items() for _ in group]
    table["frequency"] /= steps
    table["period"] *= steps
    return {"Roots": table} if len(table) else {}


def _residual_tests(res: "Results") -> dict[str, pd.DataFrame]:
    try:
        table = res.diagnostics().dropna(subset="pvalue")
    except _hooks.MissingHookError:
        return {}
    table = table.drop(columns="df").rename(columns={"pvalue": "p-value"})
    return {"Residual tests": table} if len(table) else {}


def summary(res: "Results", alpha: float) -> Summary:
    """Gather the parts of the summary."""
    model, options = res._fitted, res._options
    method = options.get("method", "") if res._free.any() else "all parameters fixed"
    sample = {
        "Dep. Variable": model._scaled_name,
        "Model": model.describe(),
        "Method": _METHODS.get(method, method),
        "Sample": f"{show(model.index[0])} to {show(model.index[-1])}",
        "Covariance Type": options.get("cov_type", ""),
    }
    fit: dict[str, object] = {"No. Observations": res.nobs}
    try:
        fit["Log Likelihood"] = res.llf
        fit |= {"AIC": res.aic, "AICc": res.aicc, "BIC": res.bic, "HQIC": res.hqic}
    except _hooks.MissingHookError:
        pass
    interval = res.conf_int(alpha)
    coefficients = pd.DataFrame(
        {
            "coef": res.params,
            "std err": res.bse,
            "z": res.tvalues,
            "P>|z|": res.pvalues,
            f"[{alpha / 2:g}": interval["lower"],
            f"{1 - alpha / 2:g}]": interval["upper"],
        }
    )
    return Summary(
        f"{model.describe()} Results",
        {key: value for key, value in sample.items() if value},
        fit,
        model.equation(res._params),
        {"": coefficients} | res.summary_tables() | _root_table(res) | _residual_tests(res),
        res.summary_notes(),
    )
