"""The test of a linear autoregression against a smooth transition."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import least_squares
from tsmodels._numerics.least_squares import Regression
from tsmodels._numerics.regimes import threshold
from tsmodels._types import Regressors, SeriesLike
from tsmodels.data import _design
from tsmodels.data._switch import read_switch
from tsmodels.stats._result import HypothesisTest, f_test
from tsmodels.stats._supremum import Autoregression

_NAME = "STAR test"
# Each step drops the terms in one power of the switch, given that the higher ones are gone.
_STEPS = {"all terms": (0, 3), "cubes": (2, 3), "squares": (1, 2), "first powers": (0, 1)}


def _independent(factor: np.ndarray) -> np.ndarray:
    """Which columns add to those before them. A switch that is a lag repeats some."""
    keep = np.ones(factor.shape[1], dtype=bool)
    while (weak := least_squares.remaining(least_squares.triangle(factor[:, keep])) < 1e-9).any():
        keep[np.flatnonzero(keep)[np.argmax(weak)]] = False
    return keep


def _expansion(null: Autoregression, z: np.ndarray, written: str) -> dict[str, HypothesisTest]:
    """The F tests of the regressors times z, z^2 and z^3."""
    if _design.is_constant(z):
        raise DataError(f"{written} is constant, so it cannot drive a transition. Use another.")
    table = threshold.standardised(null.rows.design, null.rows.y, null.has_level)
    z = (z - z.mean()) / z.std()
    blocks = [table[:, :-1] * z[:, None] ** power for power in range(4)]
    factor = least_squares.triangle(least_squares.side_by_side(*blocks, table[:, -1]))
    keep = _independent(factor[:, :-1])
    sizes = np.cumsum(keep.reshape(4, -1).sum(axis=1)).tolist()
    fit = Regression(factor[:, :-1][:, keep], factor[:, -1])
    if fit.exact or sizes[3] == sizes[0]:
        _design.refuse_exact(null.what)
    words = {"null": f"a linear AR({null.order})", "alternative": "", "nobs": null.nobs}
    return {
        step: f_test(
            _NAME,
            fit.nested_ssr[sizes[fewer]],
            fit.nested_ssr[sizes[more]],
            (sizes[more] - sizes[fewer], null.nobs - sizes[more]),
            lags=null.order,
            **words,
        )
        for step, (fewer, more) in _STEPS.items()
        if sizes[more] > sizes[fewer]
    }


def _weakness(test: HypothesisTest) -> tuple[float, float]:
    """A key that puts the strongest rejection first, also where p-values underflow."""
    return test.pvalue, -test.statistic * test.df[0]


@_checks.public
def star_test(
    y: SeriesLike,
    order: int,
    delay: int | Sequence[int] | None = 1,
    *,
    trend: str = "c",
    threshold_variable: str | None = None,
    threshold_regressor: bool = False,
    exog: Regressors | None = None,
) -> HypothesisTest:
    """Test a linear autoregression against a smooth transition, and choose its shape.

    This is the F test of Luukkonen, Saikkonen and Teräsvirta (1988), for the regressors
    times the switching variable, its square and its cube. It assumes a constant variance.

    Parameters
    ----------
    y : array_like
    order : int
    delay : int, sequence of int or None
        Of several, or of 1 to `order` for None, the most significant is reported. Its
        p-value and the critical values allow for the number tried, by Bonferroni's bound.
    trend, threshold_variable, threshold_regressor, exog
        See `STARModel`.

    Returns
    -------
    HypothesisTest
        ``details`` tests each power in turn. By Teräsvirta's (1994) rule, ``alternative``
        names an exponential transition if the squares are the most significant, and
        otherwise a logistic one.
    """
    order = _checks.integer(order, "order", 0, _checks.MAX_ORDER)
    switch = read_switch(delay, order, threshold_variable)
    null = Autoregression(
        f"The {_NAME}",
        y,
        order,
        trend,
        switch,
        exog,
        switch_regressor=threshold_regressor,
        regimes=4,
    )
    _checks.cells(null.nobs, 4 * null.width, "The series times the added terms")
    names = [switch.written(delay, "y") for delay in switch.delays]
    tried = {
        name: _expansion(null, z, name) for name, z in zip(names, null.rows.switches, strict=True)
    }
    name = min(tried, key=lambda name: _weakness(tried[name]["all terms"]))
    steps = tried[name]
    overall = steps.pop("all terms")
    strongest = min(steps, key=lambda step: _weakness(steps[step]))
    shape = "an exponential" if strongest == "squares" else "a logistic"
    details = {step: (test.statistic, test.df[0], test.pvalue) for step, test in steps.items()}
    return replace(
        overall,
        pvalue=min(overall.pvalue * len(tried), 1.0),
        critical_values={
            level: float(special.fdtri(*overall.df, 1 - level / len(tried)))
            for level in overall.critical_values
        },
        alternative=f"{shape} transition in {name}",
        details=pd.DataFrame.from_dict(details, "index", columns=["statistic", "df", "pvalue"]),
    )
