"""The residual checks that every fit gets, as a table and as a plot."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tsmodels._drawing import residuals as draw
from tsmodels._errors import TSModelsError
from tsmodels._numerics import shocks
from tsmodels._types import FigureSize
from tsmodels.base._fit import Fit
from tsmodels.stats._correlation import correlogram
from tsmodels.stats._result import HypothesisTest

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def plot(fit: Fit, lags: int | None, fig: "Figure | None", figsize: FigureSize | None) -> "Figure":
    """The residual panel."""
    if lags is None:
        lags = max(int(10 * math.log10(fit.nobs)), 2 * fit.season, fit.arma_count + 3)
        lags = min(lags, fit.nobs // 2)
    found = correlogram(fit.testable(gaps=True), lags, model_df=fit.arma_count)
    resid = fit.on_rows(fit.standardized, "standardized_resid")
    name = "Model's"
    if isinstance(fit.shocks, shocks.Student):
        name = "Normal" if fit.shocks == shocks.NORMAL else f"Student t({fit.shocks.df:.1f})"
    return draw.panel(resid, found, shocks.spread(fit.shocks, len(resid)), name, fig)
