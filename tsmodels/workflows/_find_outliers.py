"""Finding outliers in a model's series, and fitting it again with a term for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataWarning, SpecificationError, holding_warnings, warn
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.outliers.search import Outlier, OutlierSearch
from tsmodels.base import _effects
from tsmodels.base._fit import Fit, amended, fit_of
from tsmodels.base._results import Results
from tsmodels.base._setup import POWER, setup_of, with_arguments
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample
from tsmodels.models._regression import without_fixed
from tsmodels.models._trend import TrendModel
from tsmodels.models.arima._ar import ARModel
from tsmodels.models.arima._arima import ARIMAModel, ARMAModel, layout_of
from tsmodels.terms._events import Decay, Event, Pulse, Step, label_of

RATES = {"additive": 0.0, "level": 1.0, "transient": 0.7}
_ROUNDS = 3
_AS_ERRORS = (
    "An ARModel's regressors feed into later values, and an outlier must not. So this is the "
    "ARMAModel of the same lags: a regression with AR errors, whose const is the level."
)


class Found(NamedTuple):
    """A term for each outlier, and remarks on them."""

    terms: tuple[Event, ...] = ()
    notes: tuple[str, ...] = ()
    warning: str | None = None


def _term(outlier: Outlier, sample: Sample) -> Event:
    date, name = sample.index[outlier.row], None
    kind: Any = {0.0: Pulse, 1.0: Step}.get(outlier.rate, Decay)
    if isinstance(date, float):
        name = f"{kind.__name__.lower()}.{date:.8g}"
    return Decay(date, outlier.rate, name=name) if kind is Decay else kind(date, name=name)


def _linear_problem(
    fit: Fit, ignored: Sequence[Event]
) -> tuple[np.ndarray, np.ndarray, Orders, np.ndarray]:
    """The series, regressors, orders and held coefficients of `fit` without those terms."""
    model, params = fit.fitted, fit.params.copy()
    if isinstance(model, ARIMAModel):
        layout = layout_of(model)
        spec, fixed = layout.linearised(params)[0], layout.held(params, fit.free)
        y, design, orders, held = spec.y, spec.design, spec.orders, spec.coefs(fixed)
    else:
        design = np.asarray(model.mean_jacobian(params, np.arange(len(params)) < len(params) - 1))
        y, orders, held = fit.resid + design @ params[:-1], Orders(), np.zeros(0)
        fixed = np.where(fit.free, np.nan, params)
    fixed = fixed[: design.shape[1]]
    fixed[[fit.labels.index(label_of(term)) for term in ignored]] = 0.0
    design, y = without_fixed(design, y, fixed)
    return y, design.T, orders, held


def search(
    fit: Fit,
    ignored: Sequence[Event],
    rates: Sequence[float] = (*RATES.values(),),
    alpha: float = 0.05,
) -> Found:
    """The outliers of `fit`'s model, once its terms `ignored` are taken out again."""
    problem, sample = _linear_problem(fit, ignored), fit.sample
    finder = OutlierSearch(*problem, rates, alpha)
    if finder.limit < 1:
        return Found(notes=("The series is too short for any outlier to be significant.",))
    outliers, notes, warning = finder.run().outliers, [], None
    if outliers and outliers[-1].row == sample.size - 1 and len(rates) > 1:
        kind = next(name for name, rate in RATES.items() if rate == outliers[-1].rate)
        notes.append(
            f"The outlier at {show(sample.index[sample.size - 1])} is in the last row, where the "
            f"kinds cannot be told apart. It is taken as {kind}, so forecasts go back to the "
            "earlier level. If the level has shifted, pass a Step in terms= instead."
        )
    if finder.reached_limit:
        warning = (
            f"The search stopped at {finder.limit} outliers, its limit for this length, and more "
            "stand out. The errors may have heavy tails or a changing variance: try transform=, "
            "or a GARCHModel."
        )
        notes.append(warning)
    return Found(tuple(_term(outlier, sample) for outlier in outliers), tuple(notes), warning)


def recorded(res: Any, found: Found, *notes: str) -> Any:
    """`res`, which has the terms `found`, marked as the outcome of a search."""
    if found.warning:
        warn(found.warning, DataWarning)
    estimate = fit_of(res).estimate
    estimate = replace(estimate, notes=(*estimate.notes, *found.notes, *notes))
    return amended(res, estimate=estimate, outliers=tuple(map(label_of, found.terms)))


def _read_kinds(kinds: Any) -> list[float]:
    names = kinds if _checks.is_sequence(kinds) or isinstance(kinds, set) else [kinds]
    rates = {RATES[_checks.choice(name, "Each of kinds", RATES)] for name in names}
    if not rates:
        raise SpecificationError(f"kinds must name at least one of {', '.join(map(repr, RATES))}.")
    return sorted(rates)


def _read_model(given: Any) -> tuple[Any, dict[str, Any], tuple[str, ...]]:
    """The model to search, without earlier finds; the options of its fit; and any remark."""
    model: Any = given
    options: dict[str, Any] = {}
    if isinstance(given, Results):
        fit = fit_of(given)
        model, options = fit.model, fit.refit_options
        if earlier := _effects.found_terms(fit):
            model = with_arguments(model, terms=[t for t in model.terms if t not in earlier])
    if isinstance(model, ARModel):
        source, order = setup_of(model).source, (model.lags, 0)
        errors = ARMAModel(
            source, order, trend=model.trend, terms=model.terms, transform=model.transform
        )
        held = {k: v for k, v in options.get("fixed", {}).items() if k.startswith("ar.")}
        return errors, {"fixed": held or None}, (_AS_ERRORS,)
    if not isinstance(model, ARIMAModel | TrendModel):
        raise SpecificationError(
            "find_outliers needs an AR, ARMA, ARIMA or trend model, or its results, such as "
            f"ARIMAModel(y, (0, 1, 1)); got {type(model).__name__}. To choose the orders as "
            "well, use auto_arima(y, outliers=True)."
        )
    accepted = _checks.keywords(type(model).__init__)
    if accepted is not None and "terms" not in accepted:
        raise SpecificationError(
            f"find_outliers adds terms to the model, so {type(model).__name__}.__init__ must "
            "take terms= and pass it on."
        )
    return model, options, ()


@_checks.public
def find_outliers(
    model: ARIMAModel | ARModel | TrendModel | Results,
    kinds: Sequence[str] = ("additive", "level", "transient"),
    alpha: float = 0.05,
) -> Results:
    """Find outliers and level shifts, after Chen and Liu (1993), and fit the model with them.

    Parameters
    ----------
    model : ARIMAModel, ARMAModel, ARModel or TrendModel
        Or its Results, whose options are then used again. An `ARModel` is fitted as the
        `ARMAModel` of the same lags.
    kinds : sequence of str
        ``"additive"`` is one wrong value, a `terms.Pulse`; ``"level"`` a lasting shift, a
        `terms.Step`; and ``"transient"`` a `terms.Decay` of rate 0.7. At the last row they
        are alike, and additive is taken.
    alpha : float
        The chance of any false find in a clean series with normal errors, at most.

    Returns
    -------
    Results
        With the finds in ``outliers``, and the series without them in ``adjusted``.
    """
    rates, alpha = _read_kinds(kinds), _checks.level(alpha)
    model, options, notes = _read_model(model)
    found = Found()
    with holding_warnings() as held:
        res = model.fit(**options)
        fit = fit_of(res)
        # A power, a denominator or a curve is held during a search, so the two take turns.
        curved = isinstance(model, TrendModel) and model.shape not in ("linear", "polynomial")
        takes_turns = curved or POWER in fit.estimate.structure or fit.setup.design.estimated
        for _ in range(_ROUNDS if takes_turns else 1):
            earlier, found = found, search(fit_of(res), found.terms, rates, alpha)
            if found.terms == earlier.terms:
                break
            held.clear()
            res = with_arguments(model, terms=[*model.terms, *found.terms]).fit(**options)
    for message, category in held:
        warn(message, category)
    return recorded(res, found, *notes)
