"""Fitted models side by side."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError, TSModelsError, warn
from tsmodels.base._fit import CRITERIA, fit_of
from tsmodels.base._results import Results


def _observations(res: Results) -> pd.Series:
    """The data whose likelihood the fit reports."""
    fit = fit_of(res)
    return fit.on_rows(fit.sample.values[: fit.sample.size], None)


def _same_data(first: pd.Series, second: pd.Series) -> bool:
    return len(first) == len(second) and np.allclose(first, second, rtol=1e-12, atol=0)


def _row(res: Results) -> dict[str, float]:
    row = {name: getattr(res, name) for name in ("nobs", "df_model", "llf", *CRITERIA)}
    try:
        return row | {"ljung_box_pvalue": res.test_serial_correlation().pvalue}
    except TSModelsError:
        return row | {"ljung_box_pvalue": np.nan}


@_checks.public
def compare(
    results: Iterable[Results] | Mapping[str, Results], *, params: bool = False
) -> pd.DataFrame:
    """Tabulate several fits, warning if their likelihoods cover different samples.

    Parameters
    ----------
    results : sequence or dict of Results
        A dict's keys name the rows.
    params : bool
        Add a column for every parameter.

    Returns
    -------
    DataFrame
        A row per fit: ``nobs``, ``df_model``, ``llf``, the four criteria, and the
        residuals' ``ljung_box_pvalue``. Use ``.T`` for a column each.
    """
    fits = (
        list(results.values() if isinstance(results, Mapping) else results)
        if isinstance(results, Iterable)
        else []
    )
    if not fits or not all(isinstance(res, Results) for res in fits):
        raise SpecificationError(
            "compare takes a list or dict of fitted models, as in compare([a.fit(), b.fit()])."
        )
    names = [res.fitted_model.describe() for res in fits]
    names = [f"{name} #{i + 1}" if names.count(name) > 1 else name for i, name in enumerate(names)]
    index = pd.Index(
        list(results) if isinstance(results, Mapping) else names, name="model", tupleize_cols=False
    )
    first, *others = map(_observations, fits)
    for name, other in zip(index[1:], others, strict=True):
        if not _same_data(first, other):
            warn(
                f"The likelihoods cover different samples ({index[0]} has {len(first)} "
                f"observations and {name} has {len(other)}), so their criteria cannot be "
                "compared. Fit the same series, with transform= for logs and hold_back= for "
                "unequal lags; or compare forecasts with backtest."
            )
            break
    return pd.DataFrame([_row(res) | (dict(res.params) if params else {}) for res in fits], index)
