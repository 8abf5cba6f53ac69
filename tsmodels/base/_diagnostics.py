"""The residual checks that every fit gets, as a table and as a plot."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import residuals as draw
from tsmodels._errors import TSModelsError
from tsmodels._numerics import shocks
from tsmodels.stats._correlation import correlogram
from tsmodels.stats._result import HypothesisTest

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tsmodels.base._results import Results

_VERDICTS = {
    "Ljung-Box": ("no autocorrelation found", "autocorrelation remains"),
    "Jarque-Bera": ("consistent with normality", "not normal"),
    "ARCH-LM": ("no ARCH effects found", "ARCH effects"),
    "Stability": ("no change found", "changes over the sample"),
}
_COLUMNS = ["statistic", "lags", "df", "pvalue", "verdict"]


def table(tests: dict[str, Callable[[], HypothesisTest]], alpha: float) -> pd.DataFrame:
    """A row per test. One that the residuals cannot support says why."""
    rows = {}
    for name, run in tests.items():
        try:
            test = run()
        except TSModelsError as error:
            rows[name] = [np.nan] * 4 + [f"not available: {error}"]
        else:
            verdict = _VERDICTS[name][test.pvalue < alpha]
            lags = np.nan if test.lags is None else test.lags
            rows[name] = [test.statistic, lags, test.df, test.pvalue, verdict]
    return pd.DataFrame.from_dict(rows, orient="index", columns=_COLUMNS).rename_axis("test")


def plot(res: "Results", lags: int | None, fig: "Figure | None") -> "Figure":
    """The residual panel."""
    if lags is None:
        lags = max(int(10 * math.log10(res.nobs)), 2 * res._season, res._arma_count + 3)
        lags = min(lags, res.nobs // 2)
    found = correlogram(res._testable(gaps=True), lags, model_df=res._arma_count)
    df = res._fitted.shock_df(res._params)
    resid = res.standardized_resid
    quantiles = shocks.quantiles(shocks.midpoints(len(resid)), df)
    name = "Normal" if df == math.inf else f"Student t({df:.1f})"
    return draw.panel(resid, found, quantiles, name, fig)
