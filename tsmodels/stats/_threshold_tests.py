"""Tests of the number of regimes in a threshold autoregression."""

from collections.abc import Sequence
from typing import Any

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._types import Regressors, SeriesLike
from tsmodels.data._switch import Switch, read_switch
from tsmodels.stats import _null_distributions as distributions
from tsmodels.stats._result import HypothesisTest
from tsmodels.stats._supremum import Autoregression, Supremum


def _result(problem: Supremum, switch: Switch, **fields: Any) -> HypothesisTest:
    """The test, given its name, p-value and critical values."""
    null = problem.null
    models = {1: f"a linear AR({null.order})", 2: "two regimes", 3: "three regimes"}
    delay = switch.delays[problem.search(null.rows, problem.regimes + 1)[1]]
    return HypothesisTest(
        statistic=problem.statistic,
        null=models[problem.regimes],
        alternative=f"{models[problem.regimes + 1]}, switching on {switch.written(delay, 'y')}",
        nobs=null.nobs,
        lags=null.order,
        **fields,
    )


@_checks.public
def threshold_test(
    y: SeriesLike,
    order: int,
    delay: int | Sequence[int] | None = 1,
    trim: float = 0.25,
    trend: str = "c",
    method: str = "bootstrap",
    *,
    momentum: bool = False,
    threshold_variable: str | None = None,
    threshold_regressor: bool = False,
    exog: Regressors | None = None,
    reps: int = 999,
    robust: bool = False,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Test a linear autoregression against two regimes, by m (SSR0 - SSR1)/SSR1.

    Parameters
    ----------
    y : array_like
    order : int
    delay : int, sequence of int or None
        Several, or None for 1 to `order`, are searched. That needs the bootstrap.
    trim : float
        The least share of rows in each regime.
    trend : {"c", "n", "t", "ct"}
    method : {"bootstrap", "chan"}
        The bootstrap resamples the linear fit's residuals. Chan's (1991) approximation
        is instant, holds in the upper tail only, and is conservative without intercepts.
    momentum, threshold_variable, threshold_regressor, exog
        See `TARModel`.
    reps : int
        Bootstrap replications.
    robust : bool
        Allow for heteroskedasticity, by a wild bootstrap with fixed regressors.
    rng : int or Generator, optional
        A fixed seed by default.

    Returns
    -------
    HypothesisTest
    """
    _checks.choice(method, "method", ("bootstrap", "chan"))
    order = _checks.integer(order, "order", 0, _checks.MAX_ORDER)
    switch = read_switch(delay, order, threshold_variable, momentum)
    null = Autoregression(
        "The threshold test", y, order, trend, switch, exog, switch_regressor=threshold_regressor
    )
    problem = Supremum(null, 1, trim, null.nobs)
    if method == "bootstrap":
        return _result(problem, switch, **problem.bootstrap("Threshold test", reps, robust, rng))
    if robust or len(switch.delays) > 1:
        raise SpecificationError(
            "Chan's approximation needs one delay and a constant variance. Use "
            "method='bootstrap' for a searched delay or robust=True."
        )
    # The formula asks only for the number of slopes, and whether they span the switch.
    slopes = null.width - null.has_level
    if switch.variable is None:
        spanned = switch.reach <= order
    else:
        spanned = threshold_regressor and switch.reach == 0
    shape = (slopes, 1 if spanned else slopes + 1, problem.trim)
    return _result(
        problem,
        switch,
        name="Threshold test (Chan's approximation)",
        pvalue=distributions.chan_pvalue(problem.statistic, *shape),
        critical_values=distributions.chan_critical(*shape),
    )


@_checks.public
def regime_test(
    y: SeriesLike,
    order: int,
    delay: int | Sequence[int] | None = 1,
    trim: float = 0.15,
    trend: str = "c",
    *,
    reps: int = 999,
    robust: bool = False,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Test two regimes against three, by a bootstrap from the two-regime fit.

    The arguments are those of `threshold_test`, with a `trend` of ``"c"`` or ``"n"``.
    Beyond 600 rows the pair of thresholds is found on a grid and refined, in the data
    and the replications alike.
    """
    order = _checks.integer(order, "order", 0, _checks.MAX_ORDER)
    switch = read_switch(delay, order)
    _checks.choice(trend, "trend", ("c", "n"))
    null = Autoregression("The regime test", y, order, trend, switch, regimes=3)
    problem = Supremum(null, 2, trim, null.nobs)
    return _result(problem, switch, **problem.bootstrap("Regime test", reps, robust, rng))
