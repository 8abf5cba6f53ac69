"""Automatic ARIMA: the differences by tests, then the orders by a criterion."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from tsmodels import _checks, _versions
from tsmodels._errors import DataError, SpecificationError, holding_warnings, warn
from tsmodels._numerics.arma.problem import Orders
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base._fit import CRITERIA, Fit, amended, fit_of
from tsmodels.base._setup import POWER, rebuilt, setup_of, with_arguments
from tsmodels.data import _boxcox, _design
from tsmodels.data._sample import Sample, read_sample
from tsmodels.data._series import read_period
from tsmodels.models.arima._arima import ARIMAModel, layout_of
from tsmodels.models.arima._linear import ARMAResults
from tsmodels.models.arima._orders import read_lags
from tsmodels.stats import _ndiffs
from tsmodels.terms._events import Event
from tsmodels.terms._expansion import read_terms
from tsmodels.terms._term import Term
from tsmodels.workflows import _find_outliers
from tsmodels.workflows._arima_search import OrderSearch, model_of
from tsmodels.workflows._auto_differences import DifferenceRule, net_of_regressors

_OUTLIER_ROUNDS = 3
_UNSETTLED = (
    "The orders and the outliers did not settle together. The outliers are those of these "
    "orders, and the candidates in search were compared with a slightly different set."
)


def _pilot_power(sample: Sample, orders: Orders) -> float:
    """The Box-Cox power of an airline-like model with these differences."""
    pilots = (orders._replace(p=int(not orders.d), q=1, sq=orders.sd), orders)
    for pilot in pilots:
        model = model_of(sample, pilot, "drift", _boxcox.ESTIMATED)
        try:
            with holding_warnings():
                return float(model.fit().boxcox_power or 0.0)
        except DataError:
            continue
    return 1.0


@dataclass(frozen=True)
class _Request:
    """The checked arguments of `auto_arima`, but for the terms."""

    source: Sample
    rule: DifferenceRule
    trend: str | None
    transform: Any
    ic: str
    largest: Sequence[int]
    stepwise: bool

    def pilot(self, terms: Sequence[Term], transform: Any) -> Fit:
        """The airline model or a simpler one. It suits most series well enough to size an event."""
        period = self.rule.period
        options = [((0, 1, 1), (0, 0, 0, 0), "drift"), ((0, 0, 0), (0, 0, 0, 0), "c")]
        if period > 1 and _design.count_observed(self.source.values) > 3 * period:
            options.insert(0, ((0, 1, 1), (0, 1, 1, period), "n"))
        for order, seasonal, trend in options:
            shared = {"trend": trend, "terms": terms, "transform": transform}
            try:
                with holding_warnings():
                    model = ARIMAModel(self.source, order, seasonal_order=seasonal, **shared)
                    return fit_of(model.fit())
            except DataError as error:  # too few rows, or a regressor that differences remove
                failure = error
        raise failure

    def _plain(self, terms: Sequence[Term], transform: Any) -> tuple[ARIMAModel, np.ndarray, int]:
        """White noise with the terms as plain regressors, and its series net of them all.

        Denominators are held at a pilot's estimates, whose number is returned too.
        """
        model = ARIMAModel(self.source, terms=terms or None, transform=transform)
        design, values, exog = setup_of(model).design, model.endog, model.exog
        sized = [
            block
            for term, block in zip(terms, design.blocks, strict=True)
            if isinstance(term, Event) or term in design.estimated
        ]
        if exog is None or not sized:
            return model, net_of_regressors(values, exog), 0
        # Least squares in levels would set a pulse's row to the mean, and bend a step to a trend.
        pilot, columns = self.pilot(terms, transform), np.r_[tuple(sized)]
        effects = pilot.fitted.exog_effects(pilot.params.copy())[:, columns]
        values = net_of_regressors(values - effects.sum(axis=1), np.delete(exog, columns, axis=1))
        if design.estimated:
            last = layout_of(pilot.fitted).spec.design.shape[1]
            filtered = layout_of(pilot.fitted).linearised(pilot.params)[0].design
            matrix = design.sample.exog.copy()
            matrix[: len(exog)] = filtered[:, last - exog.shape[1] : last]
            model = ARIMAModel(replace(design.sample, exog=matrix), transform=transform)
        return model, values, sum(len(rule.labels) for _, rule in design.filters)

    def choose(self, terms: Sequence[Term]) -> ARMAResults:
        """The best model with these terms."""
        scale, structure = self.transform, {}
        if scale == _boxcox.ESTIMATED:
            plain, values, _ = self._plain(terms, None)
            orders = self.rule.choose(plain, values)[0]
            scale = structure[POWER] = _pilot_power(setup_of(plain).sample, orders)
        plain, values, denominators = self._plain(terms, scale)
        orders, notes = self.rule.choose(plain, values)
        read_lags(orders[:3], orders[3:])

        setup = setup_of(plain)
        scale, extra = setup.transform.argument, len(structure) + denominators
        search = OrderSearch(setup.sample, orders, self.trend, scale, self.ic, self.largest, extra)
        orders, trend, estimate = search.run(self.stepwise)
        shared = {"trend": trend, "terms": list(terms) or None, "transform": self.transform}
        model = ARIMAModel(self.source, orders[:3], seasonal_order=orders[3:], **shared)
        if denominators or model.exog_names != plain.exog_names:
            free = np.full(len(model.param_labels), np.nan)
            estimate = rebuilt(model, structure).estimate("mle", free, None, None)
        notes = (*estimate.notes, *notes)
        estimate = replace(estimate, structure=structure, searched=len(structure), notes=notes)
        res = model.results_class(model, estimate, {"method": "mle", "cov_type": "oim"})
        return search.candidates.attach(cast(ARMAResults, res))

    def choose_with_outliers(self, terms: Sequence[Term]) -> ARMAResults:
        """Orders and outliers in turn, starting from the outliers of a pilot model."""
        scale = "log" if self.transform == _boxcox.ESTIMATED else self.transform
        try:
            found = _find_outliers.search(self.pilot(terms, scale), ())
        except DataError:  # too short or too regular for a pilot; `choose` says if for any model
            found = _find_outliers.Found()
        for _ in range(_OUTLIER_ROUNDS):
            res = self.choose([*terms, *found.terms])
            earlier, found = found, _find_outliers.search(fit_of(res), found.terms)
            if found.terms == earlier.terms:
                return _find_outliers.recorded(res, found)
        last = with_arguments(res.model, terms=[*terms, *found.terms]).fit()
        return _find_outliers.recorded(amended(last, search=fit_of(res).search), found, _UNSETTLED)

    def run(self, terms: Sequence[Term], outliers: bool) -> ARMAResults:
        """The winner."""
        return self.choose_with_outliers(terms) if outliers else self.choose(terms)


@_checks.public
def auto_arima(
    y: SeriesLike,
    period: int | None = None,
    *,
    exog: Regressors | None = None,
    terms: Sequence[Term] | None = None,
    outliers: bool = False,
    ic: str = "aicc",
    stepwise: bool = True,
    d: int | None = None,
    D: int | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    max_d: int = 2,
    trend: str | None = None,
    test: str = "kpss",
    transform: Transform | None = None,
    freq: Frequency | None = None,
) -> ARMAResults:
    """Choose and fit a seasonal ARIMA model, after Hyndman and Khandakar (2008).

    Parameters
    ----------
    y : array_like
        It may have gaps. A constant or an exact line is continued.
    period : int, optional
        The season: by default the index's own, and 1 for none.
    outliers : bool
        Also add a term for each outlier, as `find_outliers` does. The differences and
        orders are then those of the series without them.
    ic : {"aicc", "aic", "bic", "hqic"}
    stepwise : bool
        Move from a few starting orders to better neighbours; or else try every order.
    d, D : int, optional
        The regular and seasonal differences. By default `stats.nsdiffs` and then
        `test` choose them, from the series net of any regressors.
    max_p, max_q, max_P, max_Q, max_d : int
        The largest orders. A short series lowers them.
    trend : str, optional
        As in `ARIMAModel`. By default a constant or drift is tried if d + D <= 1.
    test : str
        A `method` of `stats.ndiffs`. KPSS takes the first difference at the 10% level (5%
        below 12 observations), and a further one at 5% if that also halves the standard
        deviation. The summary says when `stats.ndiffs` would differ.
    exog, terms, transform, freq
        See `Model`. A Box-Cox power is estimated once, in a simple model, before the search.

    Returns
    -------
    ARMAResults
        With every candidate, and why any was dropped, in ``search``.
    """
    _checks.choice(ic, "ic", CRITERIA)
    _checks.choice(test, "test", _ndiffs.METHODS)
    stepwise, outliers = _checks.flag(stepwise, "stepwise"), _checks.flag(outliers, "outliers")
    most_d = _checks.MAX_DIFFERENCES
    max_d = _checks.integer(max_d, "max_d", 0, most_d)
    d, D = (
        None if v is None else _checks.integer(v, k, 0, most_d) for k, v in (("d", d), ("D", D))
    )
    limits = {"max_p": max_p, "max_q": max_q, "max_P": max_P, "max_Q": max_Q}
    largest = [_checks.integer(v, k, 0, _checks.MAX_ARMA_ORDER) for k, v in limits.items()]
    sample = read_sample(y, exog, freq)
    period = read_period(sample, period)
    if D and period == 1:
        raise SpecificationError("D needs a season. Pass period=, such as 12 for monthly data.")
    if trend in ("c", "t", "ct"):  # terms in levels allow only the differences that spare them
        max_d, D = (0 if "c" in trend else min(max_d, int(not D))), D or 0
    _versions.warn_once_if_interpreted()

    given, rule = read_terms(terms), DifferenceRule(period, d, D, test, max_d)
    with holding_warnings() as held:
        in_phase = sample.with_season(period)
    request = _Request(in_phase, rule, trend, transform, ic, largest, stepwise)
    if in_phase is sample:
        return request.run(given, outliers)
    # Only a season needs gaps at the holidays. Without one, trading days stay consecutive.
    with holding_warnings() as more:
        res = request.run(given, outliers)
    if res.model.season_length == 1:
        if not in_phase.index.equals(sample.index):
            return replace(request, source=sample, rule=rule._replace(period=1)).run(
                given, outliers
            )
        res = amended(res, model=rebuilt(res.model, source=sample))
    for message, category in held + more:
        warn(message, category)
    return res
