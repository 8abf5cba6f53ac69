"""Whether one forecast is more accurate than another."""

import math

import numpy as np
from scipy import special

from tsmodels import _checks
from tsmodels._errors import DataError
from tsmodels._numerics import correlation
from tsmodels._types import SeriesLike
from tsmodels.data import _design
from tsmodels.data._pairs import read_pair
from tsmodels.stats._result import LEVELS, HypothesisTest

_WHAT = "The Diebold-Mariano test"
_ALTERNATIVES = {
    "two-sided": "their accuracy differs",
    "less": "the first is more accurate",
    "greater": "the second is more accurate",
}


def _paired(first: SeriesLike, second: SeriesLike) -> np.ndarray:
    """Two rows of errors: by label if both have labels, and otherwise by position."""
    both = read_pair(first, second, ("errors1", "errors2")).aligned()
    return both[:, ~np.isnan(both).any(axis=0)]


@_checks.public
def diebold_mariano(
    errors1: SeriesLike,
    errors2: SeriesLike,
    horizon: int = 1,
    *,
    loss: str = "squared",
    alternative: str = "two-sided",
) -> HypothesisTest:
    """Test two forecasts for equal accuracy, with Harvey, Leybourne and Newbold's correction.

    Parameters
    ----------
    errors1, errors2 : array_like
        Forecast errors, such as a column of each backtest's ``errors``. Rows that
        either lacks are left out.
    horizon : int
        How far ahead they are, which decides how many autocovariances count.
    loss : {"squared", "absolute"}
    alternative : {"two-sided", "less", "greater"}
        ``"less"`` is that the first has the smaller loss.

    Returns
    -------
    HypothesisTest
        A negative statistic favours the first forecast.
    """
    power = 1 + (_checks.choice(loss, "loss", ("squared", "absolute")) == "squared")
    _checks.choice(alternative, "alternative", _ALTERNATIVES)
    h, losses = _checks.integer(horizon, "horizon", 1), np.abs(_paired(errors1, errors2)) ** power
    gaps, size = losses[0] - losses[1], losses.shape[1]
    _design.require_observations(size, max(h + 1, 3), _WHAT)
    if _design.is_constant(gaps, losses.ravel()):
        raise DataError(
            f"{_WHAT} is undefined here: the two losses differ by a constant, or not at "
            "all. Compare two different forecasts."
        )
    centred = gaps - gaps.mean()
    products = correlation.lagged_products(centred, h - 1)
    variance = (2 * products.sum() - products[0]) / size
    if variance <= 0:  # equal weights do not guarantee a positive sum, and Bartlett's do
        variance = correlation.long_run_variance(centred, h - 1)
    correction = (size + 1 - 2 * h + h * (h - 1) / size) / size
    statistic = float(gaps.mean() * math.sqrt(correction * size / variance))
    sides, sign = 1 + (alternative == "two-sided"), -1 if alternative == "less" else 1
    extreme = abs(statistic) if sides == 2 else sign * statistic
    return HypothesisTest(
        "Diebold-Mariano test",
        statistic,
        float(sides * special.stdtr(size - 1, -extreme)),
        "the two forecasts are equally accurate",
        _ALTERNATIVES[alternative],
        size,
        {a: sign * float(special.stdtrit(size - 1, 1 - a / sides)) for a in LEVELS},
        h - 1,
        size - 1,
    )
