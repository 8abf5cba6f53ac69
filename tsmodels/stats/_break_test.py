"""The sup-F test for a break at an unknown date, and its large-sample distribution."""

import functools
import math

import numpy as np
from scipy import linalg, optimize, special

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels._numerics.regimes import threshold
from tsmodels._types import Regressors, SeriesLike
from tsmodels.data._labels import show
from tsmodels.stats._result import LEVELS, HypothesisTest
from tsmodels.stats._supremum import Autoregression, Supremum

_CELLS = 300
# A walk seen only at steps overshoots a barrier by this many steps' deviations (Siegmund).
_OVERSHOOT = 0.5826


def limit_tail(statistic: float, k: int, share: float) -> float:
    """The limiting tail of sup-F for `k` coefficients and a trim of `share` (Andrews 1993).

    In log-odds time, the root of F is the length of an Ornstein-Uhlenbeck process in k
    dimensions. The chance that it stays below a barrier solves a diffusion equation.
    """
    single, span = float(special.chdtrc(k, statistic)), -2 * special.logit(share)
    if single > 1 - 1e-9 or span <= 0:
        return single
    if single < 1e-8:  # where 1 less that chance has no digits left, DeLong's (1981) expansion
        height = math.exp(k / 2 * math.log(statistic / 2) - statistic / 2 - math.lgamma(k / 2))
        return height * ((1 - k / statistic) * span + 4 / statistic)
    edges = np.linspace(math.sqrt(special.chdtri(k, 1 - 1e-12)), math.sqrt(statistic), _CELLS + 1)
    mass = np.diff(special.chdtr(k, edges**2))
    log_density = (k - 1) * np.log(edges[1:]) - edges[1:] ** 2 / 2
    flow = np.exp(log_density - k / 2 * math.log(2) - math.lgamma(k / 2)) / (edges[1] - edges[0])
    flow[-1] *= 2  # the barrier is half a cell from the last centre
    rates, modes = linalg.eigh_tridiagonal(
        (flow + np.append(0, flow[:-1])) / mass, -flow[:-1] / np.sqrt(mass[:-1] * mass[1:])
    )
    return min(single - float((np.sqrt(mass) @ modes) ** 2 @ np.expm1(-rates * span)), 1.0)


def _pvalue(statistic: float, k: int, nobs: int, smallest: int) -> float:
    """The limiting tail, corrected for an estimated variance and for a finite set of dates."""
    single = special.fdtrc(k, nobs - 2 * k, statistic / k)
    if single < 1e-300 or 2 * smallest == nobs:
        return float(single)
    step = -2 * special.logit(smallest / nobs) / (nobs - 2 * smallest)
    barrier = math.sqrt(special.chdtri(k, single)) + _OVERSHOOT * math.sqrt(step)
    # Far out the correction overdoes it, and the dates count as separate tests.
    tail = max(limit_tail(barrier**2, k, smallest / nobs), single)
    return float(min(tail, (nobs - 2 * smallest + 1) * single))


@functools.lru_cache(maxsize=256)
def _critical(level: float, k: int, nobs: int, smallest: int) -> float:
    low, high = (k * special.fdtri(k, nobs - 2 * k, 1 - p) for p in (2 * level, level / nobs))
    return float(
        optimize.brentq(lambda x: _pvalue(x, k, nobs, smallest) - level, low, high, xtol=1e-4)
    )


@_checks.public
def break_test(
    y: SeriesLike,
    order: int = 0,
    *,
    trim: float = 0.15,
    trend: str = "c",
    exog: Regressors | None = None,
    method: str | None = None,
    reps: int = 999,
    robust: bool = False,
    rng: _checks.Seed = None,
) -> HypothesisTest:
    """Test constant coefficients against one break at an unknown date (sup-F).

    The statistic is (m - 2k)(SSR0 - SSR1)/SSR1 for m rows and k coefficients, at the
    best date. The errors must be uncorrelated, so give a persistent series its `order`.

    Parameters
    ----------
    y : array_like
    order, trim, trend, exog
        See `BreakModel`.
    method : {"asymptotic", "bootstrap"}, optional
        Andrews' (1993) distribution is instant, but rejects too often with persistent
        lags or trending regressors. By default it is used for a break in the mean alone.
    reps, robust, rng
        See `threshold_test`.

    Returns
    -------
    HypothesisTest
        Its ``alternative`` names the first date of the new regime.
    """
    order = _checks.integer(order, "order", 0, _checks.MAX_ORDER)
    null = Autoregression("The break test", y, order, trend, None, exog)
    problem = Supremum(null, 1, trim, null.nobs - 2 * null.width, threshold.ROWS_EACH)
    if method is None:
        mean_only = null.has_level and null.width == 1
        method = "asymptotic" if mean_only and not robust else "bootstrap"
    if _checks.choice(method, "method", ("asymptotic", "bootstrap")) == "bootstrap":
        fields = problem.bootstrap("Sup-F break test", reps, robust, rng)
    elif robust or "t" in trend:
        raise SpecificationError(
            "The asymptotic distribution needs a constant variance and no time trend. Use "
            "method='bootstrap' for robust=True or a trend."
        )
    else:
        shape = (null.width, null.nobs, problem.smallest)
        fields = {
            "name": "Sup-F break test",
            "pvalue": _pvalue(problem.statistic, *shape),
            "critical_values": {level: _critical(level, *shape) for level in LEVELS},
        }
    rows, last = null.rows.switches[0], problem.search(null.rows, 2)[0].thresholds[0]
    return HypothesisTest(
        statistic=problem.statistic,
        null="no break",
        alternative=f"one break, at {show(null.index[int(rows[rows > last][0])])}",
        nobs=null.nobs,
        lags=order,
        **fields,
    )
