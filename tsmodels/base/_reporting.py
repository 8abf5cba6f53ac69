"""What the summary of every fit says."""

import contextlib
import math
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import special

from tsmodels._numerics import polynomials
from tsmodels.base import _hooks
from tsmodels.base._estimate import METHODS
from tsmodels.base._fit import CRITERIA, Fit
from tsmodels.base._setup import POWER
from tsmodels.process import _roots
from tsmodels.report._frames import frame, mixed_frame
from tsmodels.report._summary import Summary


def notes(fit: Fit) -> list[str]:
    """Remarks that apply to any model."""
    model, labels = fit.fitted, np.array(fit.labels)
    found = list(fit.estimate.notes)
    if not fit.estimate.converged:
        found.append(
            "The optimiser did not converge, so the estimates may not be optimal and "
            "their standard errors mean little."
        )
    if not fit.free.all():
        found.append(f"Held fixed, not estimated: {', '.join(labels[~fit.free])}.")
    if fit.training:
        span = f", {fit.training.span}" if fit.training.span else ""
        found.append(f"The parameters and their covariance come from a fit to other data{span}.")
    edge = fit.free & _hooks.mask(
        model.on_boundary(fit.params.copy()), fit.free.shape, "on_boundary", "each parameter"
    )
    if edge.any():
        found.append(
            "On a bound, at the edge of their range, where standard errors mean little: "
            f"{', '.join(labels[edge])}."
        )
    if fit.is_exact:
        found.append(
            "The model fits exactly. The likelihood, standard errors and tests reflect "
            "only rounding, and mean nothing."
        )
    elif "cov_type" in fit.options and np.isnan(fit.cov[~edge][:, ~edge]).any():
        found.append(
            "There are no standard errors, because the likelihood is flat or not at an "
            "interior maximum here. Try a simpler model."
        )
    if POWER in fit.estimate.structure:
        found.append(
            f"The Box-Cox power {fit.transform.power:.4g} was estimated. The criteria count "
            "it, and the standard errors take it as known."
        )
    if fit.transform.power and (fit.sample.values == 0).any():
        found.append(
            f"The parameters describe {model.scaled_name}. A power has no finite slope at "
            "zero, so the likelihood cannot be compared across transforms."
        )
    elif fit.transform.power is not None:
        found.append(
            f"The parameters describe {model.scaled_name}. The likelihood is that of "
            f"{model.endog_name} itself, so it can be compared across transforms."
        )
    if missing := np.count_nonzero(np.isnan(model.endog)):
        found.append(f"Missing values inside the sample: {missing}.")
    return found


def _root_table(fit: Fit) -> dict[str, pd.DataFrame]:
    try:
        named = fit.fitted.lag_polynomials(fit.params.copy())
    except _hooks.MissingHookError:
        return {}
    # A seasonal polynomial is solved in B^s: one row in place of s with one modulus.
    periods = {
        name: max(math.gcd(*np.nonzero(p)[0].tolist()), 1) if name.endswith(".S") else 1
        for name, p in named.items()
    }
    roots = {n: polynomials.inverse_roots(p[:: periods[n]]) for n, p in named.items()}
    table = _roots.table(roots, periods)
    return {"Roots": table} if len(table) else {}


def _residual_tests(
    diagnostics: Callable[[], pd.DataFrame],
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """The table of the tests that ran, and a note on those that could not."""
    try:
        table = diagnostics()
    except _hooks.MissingHookError:
        return {}, []
    except MemoryError:
        return {}, ["The residual tests could not run in the memory available."]
    # pandas takes longer to drop a column than to build a small table afresh.
    columns = dict(zip(table.columns.tolist(), table.to_numpy(dtype=object).T, strict=True))
    ran, names, remarks = pd.notna(columns["pvalue"]), table.index.to_numpy(), []
    if not ran.all():
        remarks.append(
            f"These residual tests could not run: {', '.join(names[~ran])}. diagnostics() says why."
        )
    if not ran.any():
        return {}, remarks
    shown = {
        "p-value" if heading == "pvalue" else heading: values[ran].tolist()
        for heading, values in columns.items()
        if heading != "df"
    }
    return {"Residual tests": mixed_frame(shown, names[ran], table.index.name)}, remarks


def _coefficients(fit: Fit, alpha: float) -> pd.DataFrame:
    z, width = fit.params / fit.errors, -special.ndtri(alpha / 2) * fit.errors
    columns = {
        "coef": fit.params,
        "std err": fit.errors,
        "z": z,
        "P>|z|": 2 * special.ndtr(-np.abs(z)),
        f"[{alpha / 2:g}": fit.params - width,
        f"{1 - alpha / 2:g}]": fit.params + width,
    }
    return frame(columns, fit.labels)


def summary(
    fit: Fit,
    alpha: float,
    tables: dict[str, pd.DataFrame],
    diagnostics: Callable[[], pd.DataFrame],
    remarks: list[str],
) -> Summary:
    """Gather the parts of the summary, with the `tables` and `remarks` of its Results."""
    model = fit.fitted
    method = fit.options.get("method", "") if fit.free.any() else "all parameters fixed"
    sample = {
        "Dep. Variable": model.scaled_name,
        "Model": model.describe(),
        "Method": METHODS[method].title if method in METHODS else method,
        "Sample": fit.span,
        "Covariance Type": fit.options.get("cov_type", ""),
    }
    statistics: dict[str, object] = {"No. Observations": fit.nobs}
    with contextlib.suppress(_hooks.MissingHookError):
        statistics["Log Likelihood"] = fit.llf
        statistics |= zip(("AIC", "AICc", "BIC", "HQIC"), map(fit.criterion, CRITERIA), strict=True)
    tests, skipped = _residual_tests(diagnostics)
    return Summary(
        f"{model.describe()} Results",
        {key: value for key, value in sample.items() if value},
        statistics,
        model.equation(fit.params),
        {"": _coefficients(fit, alpha)} | tables | _root_table(fit) | tests,
        remarks + skipped,
    )
