"""The coefficients of several fits in one table, as a paper prints them."""

import contextlib
import math
import string
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from tsmodels import _checks
from tsmodels.base._fit import fit_of
from tsmodels.base._hooks import MissingHookError
from tsmodels.base._results import Results
from tsmodels.report._format import cell
from tsmodels.report._summary import Summary
from tsmodels.workflows._side_by_side import read_fits, unequal_samples

_STAR_LEVELS = (0.1, 0.05, 0.01)
_KEY = "Standard errors are in parentheses. * p<0.1, ** p<0.05, *** p<0.01."
_LIKELIHOOD = {"Log Likelihood": "llf", "AIC": "aic", "AICc": "aicc", "BIC": "bic", "HQIC": "hqic"}


def _merged(orders: Iterable[Sequence[str]]) -> list[str]:
    """Every label once, in the order of each fit, with the lags of one kind together."""
    labels: list[str] = []
    for order in orders:
        position = len(labels)
        for label in reversed(order):
            if label in labels:
                position = labels.index(label)
            else:
                labels.insert(position, label)
    kinds = [label.rstrip(string.digits) for label in labels]
    return sorted(labels, key=lambda label: kinds.index(label.rstrip(string.digits)))


def _estimates(res: Results) -> dict[str, tuple[str, str]]:
    """Each coefficient with its stars, and what goes below it."""
    found = {}
    columns = zip(res.params.items(), res.bse, res.pvalues, fit_of(res).free, strict=True)
    for (label, value), error, pvalue, free in columns:
        stars = "*" * sum(pvalue < level for level in _STAR_LEVELS)
        below = cell(error) if math.isfinite(error) else "n/a"
        found[label] = (cell(value) + stars, f"({below if free else 'fixed'})")
    return found


def _statistics(res: Results) -> dict[str, str]:
    found = {"Dep. Variable": res.fitted_model.scaled_name, "No. Observations": str(res.nobs)}
    with contextlib.suppress(MissingHookError):
        found |= {row: cell(getattr(res, name), "statistic") for row, name in _LIKELIHOOD.items()}
    return found


def _read_names(names: Any, count: int) -> list[Any]:
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else []
    if len(listed) != count:
        raise _checks.refusal("names", f"list a name for each fit, {count} in all", names)
    return listed


@_checks.public
def summary_table(
    results: Iterable[Results] | Mapping[str, Results], names: Sequence[str] | None = None
) -> Summary:
    """Set the coefficients of several fits side by side, above their fit statistics.

    Each has its standard error below it, and a star for each of the levels 10%, 5% and
    1% at which it is significant. `compare` gives the statistics as numbers.

    Parameters
    ----------
    results : sequence or dict of Results
    names : sequence of str, optional
        The columns' headings; by default a dict's keys, or the models' descriptions.

    Returns
    -------
    Summary
        Text when printed, HTML in a notebook, or ``as_latex()`` and ``as_csv()``.
    """
    headings, fits = read_fits(results, "summary_table")
    if names is not None:
        headings = _read_names(names, len(fits))
    estimates, statistics = list(map(_estimates, fits)), list(map(_statistics, fits))
    rows = []
    for label in _merged(map(list, estimates)):
        values, errors = zip(*(column.get(label, ("", "")) for column in estimates), strict=True)
        rows += [(label, values), ("", errors)]
    rows.append(("", ("",) * len(fits)))  # a rule
    for label in _merged(map(list, statistics)):
        rows.append((label, tuple(column.get(label, "") for column in statistics)))
    labels, cells = zip(*rows, strict=True)
    table = pd.DataFrame(list(cells), list(labels), list(map(str, headings)))

    notes = [_KEY]
    if remark := unequal_samples(headings, fits):
        notes.append(remark)
    if failed := [str(name) for name, res in zip(headings, fits, strict=True) if not res.converged]:
        notes.append(f"The optimiser did not converge for: {', '.join(failed)}.")
    return Summary("Model Comparison", {}, {}, [], {"": table}, notes)
