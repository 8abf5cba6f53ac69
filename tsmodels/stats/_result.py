"""What every hypothesis test returns."""

import functools
from dataclasses import dataclass, field
from typing import Any, NoReturn

import pandas as pd
from scipy import special

from tsmodels import _checks, _hints

LEVELS = (0.1, 0.05, 0.01)


@_checks.public
@dataclass(frozen=True, repr=False, eq=False)
class HypothesisTest:
    """The outcome of a test.

    Attributes
    ----------
    name : str
    statistic, pvalue : float
    null, alternative : str
        The hypotheses in words.
    nobs : int
        The observations that the statistic uses.
    critical_values : dict
        Keyed by level, such as ``0.05``.
    lags : int or None
        The lags, order or bandwidth used.
    df : int, pair of int or None
        Degrees of freedom; a pair for an F statistic.
    details : DataFrame or None
        The parts of a test that has several.
    """

    name: str
    statistic: float
    pvalue: float
    null: str
    alternative: str
    nobs: int
    critical_values: dict[float, float] = field(default_factory=dict)
    lags: int | None = None
    df: Any = None
    details: pd.DataFrame | None = None

    def __getitem__(self, key: object) -> NoReturn:
        raise TypeError(_hints.TEST_FIELDS)

    def __repr__(self) -> str:
        critical = (f"{v:.4g} ({100 * k:g}%)" for k, v in self.critical_values.items())
        rows = {
            "null": self.null,
            "alternative": self.alternative,
            "statistic": f"{self.statistic:.4f}",
            "p-value": f"{self.pvalue:.4g}",
            "critical values": ", ".join(critical) or None,
            "lags": self.lags,
            "df": self.df,
            "observations": self.nobs,
        }
        lines = [f"  {k:<17}{v}" for k, v in rows.items() if v is not None]
        if self.details is not None:
            table = self.details.to_string(float_format="{:.4g}".format)
            lines += [f"  {line}" for line in table.splitlines()]
        verdict = "rejected" if self.pvalue < 0.05 else "not rejected"
        return "\n".join([self.name, *lines, f"The null is {verdict} at the 5% level."])


@functools.lru_cache(maxsize=256)
def _chi2_critical(df: int) -> tuple[float, ...]:
    return tuple(special.chdtri(df, LEVELS).tolist())


def chi2_test(name: str, statistic: float, df: int, **fields: Any) -> HypothesisTest:
    """A test whose statistic is chi-squared under the null."""
    return HypothesisTest(
        name,
        float(statistic),
        float(special.chdtrc(df, max(statistic, 0.0))),
        critical_values=dict(zip(LEVELS, _chi2_critical(df), strict=True)),
        df=df,
        **fields,
    )


def f_test(
    name: str, restricted: float, full: float, df: tuple[int, int], **fields: Any
) -> HypothesisTest:
    """The F test between two sums of squared residuals."""
    statistic = max(restricted - full, 0.0) / df[0] / (full / df[1])
    return HypothesisTest(
        name,
        float(statistic),
        float(special.fdtrc(*df, statistic)),
        critical_values={level: float(special.fdtri(*df, 1 - level)) for level in LEVELS},
        df=df,
        **fields,
    )
