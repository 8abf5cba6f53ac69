"""The residual checks that every fit gets, as a table and as a plot."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from tsmodels._drawing import residuals as draw
from tsmodels._errors import TSModelsError
from tsmodels._numerics import shocks
from tsmodels._numerics.volatility.skewed_t import SkewedT
from tsmodels._types import FigureSize
from tsmodels.base._fit import Fit
from tsmodels.data._design import is_constant
from tsmodels.report._frames import mixed_frame
from tsmodels.stats._correlation import acf, correlogram
from tsmodels.stats._result import HypothesisTest
from tsmodels.stats._white_noise import jarque_bera

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VERDICTS = {
    "Ljung-Box": ("no autocorrelation found", "autocorrelation remains"),
    "Jarque-Bera": ("consistent with normality", "not normal"),
    "ARCH-LM": ("no ARCH effects found", "ARCH effects"),
    "Stability": ("no change found", "changes over the sample"),
}
_COLUMNS = ["statistic", "lags", "df", "pvalue", "verdict"]


def _name(distribution: shocks.Distribution) -> str:
    if isinstance(distribution, shocks.Student):
        return "Normal" if distribution == shocks.NORMAL else f"Student t({distribution.df:.1f})"
    return str(distribution) if isinstance(distribution, SkewedT) else "Model's"


def _normal_scores(fit: Fit) -> np.ndarray:
    """The standardised residuals, mapped so that they are normal if the model's shocks fit."""
    grid = np.linspace(-7.5, 7.5, 601)
    quantiles = np.asarray(fit.shocks.ppf(special.ndtr(grid)), dtype=float)
    finite = np.isfinite(quantiles)
    return np.interp(fit.testable(), quantiles[finite], grid[finite])


def _kolmogorov(scores: np.ndarray) -> HypothesisTest:
    """It sees what a fitted shape hides from skewness and kurtosis, such as many zeros."""
    size = len(scores)
    gap = float(np.abs(special.ndtr(np.sort(scores)) - shocks.midpoints(size)).max()) + 0.5 / size
    pvalue = float(special.kolmogorov(gap * math.sqrt(size)))
    null = "the shocks have the model's distribution"
    return HypothesisTest("Kolmogorov-Smirnov test", gap, pvalue, null, "they do not", size)


def table(tests: dict[str, Callable[[], HypothesisTest]], alpha: float, fit: Fit) -> pd.DataFrame:
    """A row per test. One that the residuals cannot support says why."""
    rows, verdicts = {}, dict(_VERDICTS)
    if fit.shocks != shocks.NORMAL:
        own = {
            "Jarque-Bera": lambda: jarque_bera(_normal_scores(fit)),
            "Kolmogorov": lambda: _kolmogorov(_normal_scores(fit)),
        }
        tests = tests | own
        verdicts |= dict.fromkeys(own, ("consistent with model's shocks", "not the model's shocks"))
    for name, run in tests.items():
        try:
            test = run()
        except TSModelsError as error:
            rows[name] = [np.nan] * 4 + [f"not available: {error}"]
        else:
            verdict = verdicts[name][test.pvalue < alpha]
            lags = np.nan if test.lags is None else test.lags
            df = np.nan if test.df is None else test.df
            rows[name] = [test.statistic, lags, df, test.pvalue, verdict]
    columns = map(np.array, zip(*rows.values(), strict=True))
    return mixed_frame(dict(zip(_COLUMNS, columns, strict=True)), rows, "test")


def plot(fit: Fit, lags: int | None, fig: "Figure | None", figsize: FigureSize | None) -> "Figure":
    """The residual panel."""
    if lags is None:
        lags = max(int(10 * math.log10(fit.nobs)), 2 * fit.season, fit.arma_count + 3)
        lags = min(lags, fit.nobs // 2)
    values = fit.testable(gaps=True)
    found = correlogram(values, lags, model_df=fit.arma_count)
    found["squared"] = np.nan if is_constant(values**2) else acf(values**2, lags)
    resid = fit.on_rows(fit.standardized, "standardized_resid")
    quantiles = shocks.spread(fit.shocks, len(resid))
    return draw.panel(resid, found, quantiles, _name(fit.shocks), fit.season, fig, figsize)
