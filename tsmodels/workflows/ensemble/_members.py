"""The default ensemble's five members, and the data that they are fitted to."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsmodels._errors import DataWarning, TSModelsError, holding_warnings, warn
from tsmodels.base._fit import amended, fit_of, results_of
from tsmodels.base._model import Model
from tsmodels.base._results import Results
from tsmodels.base._setup import constant_columns, omitted, rebuilt, setup_of
from tsmodels.data import _design
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample
from tsmodels.models.arima._arima import ARIMAModel
from tsmodels.transforms._decompose import in_phase
from tsmodels.workflows._auto_arima import auto_arima
from tsmodels.workflows.ensemble import _screening, _seasons
from tsmodels.workflows.ensemble._adjusted import AdjustedModel

#: How much of a damped trend is left after a step: the middle of the usual range, 0.8 to 0.98.
_DAMPING = 0.9
#: The longest season that seasonal ARIMA is searched with. Longer ones are taken out first.
_LONGEST_SEARCHED = 24
#: Orders are chosen on this many last rows, and then fitted to all.
_ROWS_SEARCHED = 10_000


def screen(model: Model, periods: Sequence[int]) -> tuple[Sample, tuple[str, ...]]:
    """The data of `model` with a gap for any mistyped value, and a note on that."""
    setup = setup_of(model)
    source, sample = setup.source, in_phase(setup.sample, periods)
    row = _screening.mistyped(sample, periods)
    if row is None:
        return source, ()
    note = (
        f"The value {sample.values[row]:g} at {show(sample.index[row])} lies so far from the "
        "others that it is taken as mistyped, and left out. If it is real, mark it with a term "
        "such as Pulse or Step."
    )
    if row == sample.size - 1:  # the one place where it may be news
        warn(note, DataWarning)
    values = np.where(source.index == sample.index[row], np.nan, source.values)
    return replace(source, values=values).rows(int(np.isnan(values[0])), len(values)), (note,)


def prepare(
    model: Model, given: Sequence[int] | None
) -> tuple[Sample, tuple[int, ...], tuple[str, ...]]:
    """The screened data of `model`, its seasons, and notes on both."""
    sample = setup_of(model).sample
    if _design.is_line(sample.values[: sample.size]):  # STL would find a season in its ends
        return setup_of(model).source, (), ()
    asked = [sample.timeline.calendar.season] if given is None else given
    periods = tuple(period for period in asked if _seasons.is_estimable(sample, period))
    source, notes = screen(model, periods)
    if given is None:
        periods = _seasons.with_longer(_seen(model, source), periods)
    for period in asked:
        if period > 1 and period not in periods:
            notes += (f"The season of {period} is left out, since it takes two full cycles.",)
    return source, periods, notes


def _seen(model: Model, source: Sample) -> Sample:
    """`source` with the columns of the model's terms."""
    return setup_of(rebuilt(model, source=source)).sample if model.terms else source


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """Pass on each warning about the data once. The summary tells of the members' own troubles."""
    with holding_warnings() as held:
        yield
    for message, category in dict.fromkeys(held):
        if category is DataWarning:
            warn(message, category)


def _slope(model: Model) -> float:
    """The least-squares slope of a model's series on time, given its regressors."""
    values = _seasons.net_of(model.endog, model.exog)
    rows = np.flatnonzero(~np.isnan(values))
    time = rows - rows.mean()
    return float(time @ values[rows] / max(time @ time, 1e-300))


def _recent(sample: Sample) -> Sample:
    first = sample.size - _ROWS_SEARCHED
    return sample.rows(first, len(sample.values)) if first > 0 else sample


@dataclass(frozen=True)
class _Builder:
    source: Sample
    terms: tuple[Any, ...]
    periods: tuple[int, ...]
    multiplicative: bool

    def _model(self, order: Any, trend: str | None, transform: str | None) -> Any:
        options: dict[str, Any] = {"trend": trend, "terms": self.terms, "transform": transform}
        if not self.periods:
            return ARIMAModel(self.source, order, **options)
        product = self.multiplicative and transform is None
        return AdjustedModel(
            self.source, order, period=self.periods, multiplicative=product, **options
        )

    def search(self, transform: str | None = None) -> Results:
        period = max(self.periods, default=1)
        is_short = period <= _LONGEST_SEARCHED and self.source.size > 3 * period
        if not self.periods or (is_short and len(self.periods) == 1):
            recent = _recent(self.source)
            chosen = auto_arima(recent, period, terms=self.terms, transform=transform)
            if recent is self.source:
                return chosen
            best: Any = chosen.fitted_model
            options = {"trend": best.trend, "terms": self.terms, "transform": transform}
            model = ARIMAModel(
                self.source, best.order, seasonal_order=best.seasonal_order, **options
            )
        else:
            adjusted = setup_of(self._model((0, 1, 0), None, transform).arima).source
            chosen = auto_arima(_recent(adjusted), 1, terms=self.terms)
            best = chosen.fitted_model
            model = self._model(best.order, best.trend, transform)
        return amended(model.fit(), search=fit_of(chosen).search)

    def damped(self) -> Results:
        return self._model((1, 1, 2), None, None).fit(fixed={"ar.L1": _DAMPING})

    def drift(self) -> Results:
        return self._model((0, 1, 1), "drift", None).fit()

    def theta(self, transform: str | None) -> Results:
        """Exponential smoothing with half the slope of a line (Hyndman and Billah 2003)."""
        model = self._model((0, 1, 1), "drift", transform)
        return model.fit(fixed={"drift": 0.5 * _slope(model.arima if self.periods else model)})


def _recipes(
    model: Model, source: Sample, periods: tuple[int, ...]
) -> dict[str, Callable[[], Any]]:
    setup = setup_of(model)
    multiplicative = False
    if periods:
        seen = in_phase(_seen(model, source), periods)
        exog = seen.exog[: seen.size] if seen.names else None
        multiplicative = _seasons.is_multiplicative(seen.values[: seen.size], exog, periods)
    builder = _Builder(source, setup.terms, periods, multiplicative)
    positive = np.nanmin(source.values) > 0
    recipes: dict[str, Callable[[], Any]] = {"search": builder.search}
    if positive:
        recipes["log search"] = functools.partial(builder.search, "log")
    theta = functools.partial(builder.theta, "log" if positive else None)
    return recipes | {"damped": builder.damped, "drift": builder.drift, "theta": theta}


def fit_members(
    model: Model, source: Sample, periods: tuple[int, ...]
) -> tuple[dict[str, Results], dict[str, str]]:
    """The members that could be fitted, and the reason against each of the others."""
    fitted, failures = {}, {}
    if idle := constant_columns(setup_of(model).sample, has_level=True):
        warn(
            f"Left out, since they are constant in the sample: {', '.join(idle)}. The forecasts "
            "ignore them.",
            DataWarning,
        )
    # The members then leave out those, and any that start after a backtest's window.
    token = omitted.set([])
    try:
        for name, recipe in _recipes(model, source, periods).items():
            try:
                fitted[name] = recipe()
            except TSModelsError as error:
                failures[name] = error
                continue
            if name == "search" and fit_of(fitted[name]).is_exact:
                break  # any other member could only spoil it
    finally:
        omitted.reset(token)
    if not fitted:
        raise failures["search"]
    return fitted, {name: str(error) for name, error in failures.items()}


def carried(member: Results, source: Sample) -> Results:
    """`member` with its estimates on other data, keeping its time origin where dates allow."""
    fit = fit_of(member)
    source, before = source.with_season(fit.model.season_length), fit.setup.placement
    steps = before.source.timeline.steps_to(source.timeline)
    model = rebuilt(
        fit.model, source=source, elapsed=0 if steps is None else before.elapsed + steps
    )
    return results_of(fit.carried_to(model), type(member))
