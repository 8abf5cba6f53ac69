"""How `auto_arima` chooses its regular and seasonal differences."""

from typing import NamedTuple

import numpy as np
from scipy import special

from tsmodels._errors import DataError
from tsmodels._numerics import polynomials
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.least_squares import Regression
from tsmodels.base._setup import setup_of
from tsmodels.data import _design
from tsmodels.data._sample import Sample
from tsmodels.models.arima import _estimators as estimators
from tsmodels.models.arima._arima import ARIMAModel, spec_of
from tsmodels.stats import _ndiffs
from tsmodels.workflows._arima_search import model_of

# With fewer observations than this, noise too often looks like a trend or a season.
_VERY_SHORT = 12


def net_of_regressors(values: np.ndarray, exog: np.ndarray | None) -> np.ndarray:
    """`values` less their least-squares fit on `exog`, at their own level."""
    if exog is None or not exog.size:
        return values
    known = ~np.isnan(values)
    centred = exog - exog[known].mean(axis=0)
    design = centred / np.maximum(np.abs(centred[known]).max(axis=0), 1e-300)
    level = values[known].mean()
    return values - design @ np.linalg.lstsq(design[known], values[known] - level, None)[0]


def _is_usable(sample: Sample, orders: Orders) -> bool:
    """Whether these differences leave some rows, and spare every regressor."""
    observed = _design.count_observed(sample.values)
    if observed < orders.lost + len(sample.names) + 2:
        return False
    if observed == sample.size and not sample.names:
        return True
    model = model_of(sample, orders, "n", None)
    try:
        estimators.prepare(spec_of(model), np.full(len(model.param_labels), np.nan))
    except DataError:
        return False
    return True


def _season_is_significant(values: np.ndarray, period: int) -> bool:
    """The F test, at 5%, of seasonal means around a line."""
    rows = np.arange(len(values))
    design = np.column_stack((rows * 0 + 1.0, rows, rows[:, None] % period == np.arange(1, period)))
    ssr, df = Regression(design, values).nested_ssr, len(values) - period - 1
    return bool(
        (ssr[2] - ssr[-1]) / (period - 1) > special.fdtri(period - 1, df, 0.95) * ssr[-1] / df
    )


def _lean_to_one(
    values: np.ndarray, level: float, max_d: int, scale: np.ndarray
) -> tuple[int, bool]:
    """KPSS, leaning towards one difference, which forecasts best when in doubt.

    The first is taken at `level`. A further one extrapolates the latest slope for ever, so
    it must also halve the standard deviation. Also returns whether `ndiffs` would agree.
    """
    agrees = True
    for d in range(max_d):
        changes = np.diff(values)
        wanted = bool(_ndiffs.count_differences(values, "kpss", 0.05, 1, scale))
        if d:
            taken = wanted and changes.std() <= 0.5 * values.std()
        else:
            taken = wanted or bool(_ndiffs.count_differences(values, "kpss", level, 1, scale))
        agrees = agrees and taken == wanted
        if not taken:
            return d, agrees
        values = changes
    return max_d, agrees


class DifferenceRule(NamedTuple):
    """The season, the differences that the caller gave, and the test for those left open."""

    period: int
    d: int | None
    sd: int | None
    test: str
    max_d: int

    def _seasonal(self, sample: Sample, values: np.ndarray) -> int:
        period = self.period
        if period == 1 or not _ndiffs.count_seasonal_differences(values, period, 1):
            return 0
        if len(values) < _VERY_SHORT and not _season_is_significant(values, period):
            return 0
        return int(_is_usable(sample, Orders(sd=1, period=period)))

    def choose(self, plain: ARIMAModel, net: np.ndarray) -> tuple[Orders, tuple[str, ...]]:
        """The differences for the model `plain`, whose series is `net` without its regressors."""
        period, test, max_d, scale = self.period, self.test, self.max_d, plain.endog
        values, sample = _ndiffs.bridged(net, period), setup_of(plain).sample
        sd = self._seasonal(sample, values) if self.sd is None else self.sd
        orders = Orders(d=self.d or 0, sd=sd, period=period)
        _design.require_observations(len(values), orders.lost + 1, "This differencing")
        if self.d is not None:
            return orders, ()

        level, d, agrees = 0.05 if len(values) < _VERY_SHORT else 0.1, 0, True
        values = polynomials.difference(values, 0, sd, period)
        if len(values) > 2 and _design.is_constant(np.diff(values), scale):
            d = min(int(not _design.is_constant(values, scale)), max_d)  # an exact line
        elif test == "kpss" and len(values) >= 4:
            d, agrees = _lean_to_one(values, level, max_d, scale)
        elif len(values) >= 6 + max_d:
            d = _ndiffs.count_differences(values, test, 0.05, max_d, scale)
        reason = (
            "It takes a first difference at the 10% level, and a further one only if that halves "
            "the standard deviation, which forecasts better."
        )
        while d and not _is_usable(sample, orders._replace(d=d)):
            d, agrees = d - 1, False
            reason = "More would remove a regressor, or leave too few rows."
        if agrees or (usual := _ndiffs.count_differences(values, test, 0.05, max_d, scale)) == d:
            return orders._replace(d=d), ()
        subject = "the seasonally differenced series" if sd else "the series"
        if sample.names:
            subject += " net of its regressors"
        note = f"auto_arima chose d = {d}, where stats.ndiffs gives {usual} for {subject}."
        return orders._replace(d=d), (f"{note} {reason} Pass d= to decide yourself.",)
