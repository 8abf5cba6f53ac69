"""Fitted models side by side."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import TSModelsError, warn
from tsmodels.base._fit import CRITERIA
from tsmodels.base._results import Results
from tsmodels.workflows._side_by_side import read_fits, unequal_samples


def _row(res: Results, params: bool) -> dict[str, float]:
    row = {name: getattr(res, name) for name in ("nobs", "df_model", "llf", *CRITERIA)}
    try:
        row["ljung_box_pvalue"] = res.test_serial_correlation().pvalue
    except TSModelsError:
        row["ljung_box_pvalue"] = np.nan
    if params:
        row |= {f"params.{k}" if k in row else k: value for k, value in res.params.items()}
    return row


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
        Add a column for every parameter. One named like a statistic becomes ``params.aic``.

    Returns
    -------
    DataFrame
        A row per fit: ``nobs``, ``df_model``, ``llf``, the four criteria, and the
        residuals' ``ljung_box_pvalue``. Use ``.T`` for a column each.
    """
    names, fits = read_fits(results, "compare")
    if remark := unequal_samples(names, fits):
        warn(remark)
    index = pd.Index(names, name="model", tupleize_cols=False)
    return pd.DataFrame([_row(res, params) for res in fits], index)
