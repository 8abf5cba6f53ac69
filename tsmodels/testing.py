"""Checks that a model of your own keeps the contract of the base classes."""

import inspect
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import holding_warnings
from tsmodels._numerics import shocks
from tsmodels._types import SeriesLike
from tsmodels.base import _hooks, _implied
from tsmodels.base._distributions import Mixture
from tsmodels.base._fit import Fit, fit_of
from tsmodels.base._future import Future
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._model import Model
from tsmodels.base._results import Results
from tsmodels.base._setup import is_built_in, rebuilt
from tsmodels.data._boxcox import BoxCox
from tsmodels.data._sample import read_sample
from tsmodels.models.volatility._family import VolatilityModel

__all__ = ["check_model"]

_STEPS, _PATHS = 3, 20_000
# In standard deviations of a prediction: room for a presample value taken from the whole series.
_ROOM = 0.02


def _default_series() -> pd.Series:
    """Positive, autocorrelated and with changing variance, which suits most models."""
    values, level, error, variance = [], 0.0, 0.0, 1.0
    for shock in np.random.default_rng(1).standard_normal(240):
        variance = 0.25 + 0.35 * error**2 + 0.4 * variance
        error = np.sqrt(variance) * shock
        level = 0.6 * level + error
        values.append(3 + 0.3 * level)
    return pd.Series(values, pd.date_range("2000-01-01", periods=240, freq="MS"), name="y")


def _require(holds: Any, message: str) -> None:
    if not holds:
        raise AssertionError(message)


def _same(first: Any, second: Any) -> bool:
    return np.shape(first) == np.shape(second) and np.allclose(
        first, second, 1e-9, 0, equal_nan=True
    )


def _innermost_hook(error: Exception) -> str | None:
    """The last public method of a model that the traceback passes through."""
    found = None
    for frame, _ in traceback.walk_tb(error.__traceback__):
        model = (
            frame.f_locals.get(frame.f_code.co_varnames[0]) if frame.f_code.co_argcount else None
        )
        for kind in type(model).__mro__ if isinstance(model, Model) else ():
            for name, member in vars(kind).items():
                if (
                    name[0] != "_"
                    and getattr(inspect.unwrap(member), "__code__", 0) is frame.f_code
                ):
                    found = name
    return found


@contextmanager
def _using(hook: str) -> Iterator[None]:
    """Skip a check that needs a hook which the model lacks, and blame `hook` for an error."""
    try:
        yield
    except _hooks.MissingHookError:
        pass
    except AssertionError:
        raise
    except Exception as error:
        blamed = _innermost_hook(error) or hook
        if "read-only" in str(error):
            raise AssertionError(f"{blamed} changes its input. Work on a copy.") from error
        raise AssertionError(f"{blamed} failed: {type(error).__name__}: {error}") from error


def _source_of(model: Model, hook: str) -> str:
    """`hook`, with any hook of the user's that it is built on."""
    inner = ("conditional_mean", "conditional_variance")
    own = [name for name in inner if hasattr(model, name) and hook != name]
    own = [name for name in own if not is_built_in(_hooks.owner(model, name))]
    return f"{hook} (through {' and '.join(own)})" if own else hook


def _before(fit: Fit, row: int, steps: int = 1) -> tuple[Any, Future]:
    """The fitted model on the rows before `row`, and the steps from there."""
    source = fit.setup.source.rows(0, fit.setup.design.skipped + row)
    model = rebuilt(fit.model, fit.estimate.structure, source=source)
    known = len(model.endog)
    wanted = np.arange(row - known, row - known + steps)
    return model, Future(fit.sample.exog[known : row + steps], wanted, pd.RangeIndex(0))


def _late_row(fit: Fit) -> int:
    """A predicted row near the end, with a few steps after it."""
    return int(np.flatnonzero(fit.rows[: len(fit.rows) - _STEPS])[-1])


def _check_inputs_are_left_alone(fit: Fit) -> None:
    model = fit.fitted
    exog = None if model.exog is None else model.exog[-_STEPS:]
    draws = np.random.default_rng(0).standard_normal((_STEPS, 4))
    calls: dict[str, tuple[Any, ...]] = {
        "one_step": (),
        "loglikeobs": (),
        "forecast_moments": (_STEPS, exog),
        "simulate_paths": (draws, exog),
    }
    data = model.endog.copy()
    for hook, rest in calls.items():
        with _using(hook):
            given, outcomes = (fit.params, *rest), []
            for _ in range(2):
                copies = [np.array(a) if isinstance(a, np.ndarray) else a for a in given]
                found = getattr(model, hook)(*copies)
                outcomes.append(np.hstack(found) if isinstance(found, tuple) else np.array(found))
                kept = all(a is b or _same(a, b) for a, b in zip(given, copies, strict=True))
                _require(
                    kept and _same(model.endog, data),
                    f"{_source_of(model, hook)} changes its input. Work on a copy.",
                )
            _require(
                _same(*outcomes),
                f"{_source_of(model, hook)} gives different answers to the same arguments. It "
                "must keep no state, and draw no random numbers of its own.",
            )


def _check_the_future_is_unseen(fit: Fit) -> None:
    """Move the values from some row on: nothing may change before it, nor its own prediction."""
    model, source, used = fit.fitted, fit.setup.source, np.flatnonzero(fit.rows)
    if isinstance(model, VolatilityModel) and not _hooks.broken_assumptions(model, "fast_estimate"):
        return  # its presample variance comes from the whole series, and may never die away
    for row in used[[len(used) * 3 // 4, -2, -1]]:
        values, later = source.values.copy(), slice(fit.setup.design.skipped + row, None)
        values[later] += 0.5 * np.nanstd(values)
        moved = rebuilt(fit.model, fit.estimate.structure, source=replace(source, values=values))
        near = used[(used <= row) & (used > row - 20)]
        with _using("one_step"):
            (mean, variance), now = fit.one_step, _hooks.one_step(moved, fit.params.copy())
            shifts = (now[0] - mean, np.sqrt(now[1]) - np.sqrt(variance))
            _require(
                (np.abs(shifts)[:, near] <= 1e-3 * np.sqrt(variance[near])).all()
                or _is_presample(np.abs(shifts).max(axis=0)[used[used <= row]]),
                f"{_source_of(model, 'one_step')} sees the future: a prediction changes with its "
                "own value or later ones.",
            )
        with _using("loglikeobs"):
            count = np.count_nonzero(used < row)
            terms = (each.loglikeobs(fit.params.copy()) for each in (model, moved))
            shift, own = np.split(np.abs(np.subtract(*terms)), [count])
            _require(
                own.any() and ((shift[-20:] <= 1e-3).all() or _is_presample(shift)),
                f"{_source_of(model, 'loglikeobs')} sees the future: later values change a term.",
            )


def _is_presample(shifts: np.ndarray) -> bool:
    """Whether a change dies away from the first rows, as that of a starting value does."""
    quarter = max(len(shifts) // 4, 1)
    return bool(shifts[-quarter:].max() < 0.5 * shifts[:quarter].mean())


def _check_the_likelihood(fit: Fit) -> None:
    model = fit.fitted
    terms = np.asarray(model.loglikeobs(fit.params.copy()))
    rows = np.count_nonzero(model.used_rows(fit.params.copy()))
    predicts = bool(_hooks.overridden(model, Model, ("one_step", "used_rows")))
    _require(np.isfinite(terms).all(), "loglikeobs is not finite at the estimates.")
    _require(
        terms.ndim == 1 and (len(terms) <= rows or not predicts),
        f"loglikeobs has {terms.size} terms, but one_step and used_rows give {rows} rows.",
    )
    _require(
        fit.estimate.llf is None or abs(fit.estimate.llf - terms.sum()) < 1e-6 * len(terms),
        "The llf that estimate or fast_estimate reports is not the sum of loglikeobs.",
    )


def _check_the_density(fit: Fit) -> None:
    """A row's term, as a function of its value, must have the mean that `one_step` gives."""
    (mean, variance), row = fit.one_step, int(np.flatnonzero(fit.rows)[-1])
    _require(
        np.isfinite(mean[fit.rows]).all() and (variance[fit.rows] > 0).all(),
        "one_step must give a finite mean and a positive variance for each of used_rows.",
    )
    if not _hooks.overridden(fit.fitted, Model, ["loglikeobs"]):
        return
    source, grid = fit.setup.source, np.sinh(np.linspace(-3, 3, 61))
    density = np.zeros(len(grid))
    for k, value in enumerate(fit.transform.inverse(mean[row] + np.sqrt(variance[row]) * grid)):
        if fit.transform.power is None or 0 < value < np.inf:
            values = source.values.copy()
            values[fit.setup.design.skipped + row] = value
            moved = rebuilt(
                fit.model, fit.estimate.structure, source=replace(source, values=values)
            )
            density[k] = np.exp(moved.loglikeobs(fit.params.copy())[-1])
    weights = np.nan_to_num(density) * np.gradient(grid)
    centre = weights @ grid / weights.sum()
    spread = np.sqrt(weights @ (grid - centre) ** 2 / weights.sum())
    least = 0.7 if shocks.tail_index(fit.shocks) > 3 else 0.3  # the grid misses a heavy tail
    _require(
        abs(centre) < 0.1 and least < spread < 1.35,
        "loglikeobs and one_step disagree: in one_step's standard deviations, the density of the "
        f"last value is centred {centre:.2f} from its mean, and spreads by {spread:.2f}.",
    )


def _check_the_shocks(fit: Fit) -> None:
    values = shocks.spread(fit.shocks, 20_000)
    # Quantiles hold only part of the variance of a heavy tail.
    least = 0.9 if shocks.tail_index(fit.shocks) > 4 else 0.0
    _require(
        (np.diff(values) >= 0).all() and abs(values.mean()) < 0.05 and least < values.var() < 1.05,
        "shock_distribution must have mean 0 and variance 1; it has "
        f"{values.mean():.2f} and {values.var():.2f}.",
    )


def _require_close(first: Any, second: Any, room: float, hooks: tuple[str, str]) -> None:
    (mean, variance), (other_mean, other_variance) = first, second
    gaps = np.abs([mean - other_mean, np.sqrt(variance) - np.sqrt(other_variance)])
    _require(
        (gaps <= room * np.sqrt(variance)).all(),
        f"{hooks[0]} and {hooks[1]} disagree: one gives the mean {np.round(mean, 4)} and variance "
        f"{np.round(variance, 4)}, and the other {np.round(other_mean, 4)} and "
        f"{np.round(other_variance, 4)}.",
    )


def _moments_of(mixture: Any, size: int, hook: str, rows: Any) -> np.ndarray:
    """The means and variances of some `rows` of the mixture that `hook` gave."""
    part = Mixture(*_hooks.mixture(mixture, size, hook)).rows(rows)
    mean, deviation = part.moments(BoxCox(None))
    return np.array([mean, deviation**2])


def _check_the_forecasts(fit: Fit) -> None:
    row, found = _late_row(fit), {}
    model, future = _before(fit, row, _STEPS)
    arguments = (future.steps, future.regressors)
    with _using("forecast_moments"):
        moments = model.forecast_moments(fit.params.copy(), *arguments)
        moments = _hooks.moments(moments, future.steps, "forecast_moments", "each step")
        found["forecast_moments"] = np.array(moments)[:, future.wanted]
    with _using("forecast_mixture"):
        if (mixture := model.forecast_mixture(fit.params.copy(), *arguments)) is not None:
            found["forecast_mixture"] = _moments_of(
                mixture, future.steps, "forecast_mixture", future.wanted
            )
    with _using("rolling_moments"):
        if (rolled := fit.fitted.rolling_moments(fit.params.copy(), [row], _STEPS)) is not None:
            pair = _hooks.moments(next(iter(rolled)), _STEPS, "rolling_moments", "each step")
            found["rolling_moments"] = np.array(pair)
    with _using("simulate_paths"):
        paths: Any = _implied.distribution(fit, model, future, _implied.Way("simulation", _PATHS))
        # Sampled variances are too short, or too erratic, where the fourth moment is infinite.
        unit = shocks.spread(fit.shocks, _PATHS).var()
        moments = (paths.values.mean(axis=1), paths.values.var(axis=1) / unit)
        found["simulate_paths"] = np.array(moments)[:, : _STEPS if paths.tail > 6 else 1]
    with _using("one_step_mixture"):
        if (mixture := fit.fitted.one_step_mixture(fit.params.copy())) is not None:
            found["one_step_mixture"] = _moments_of(
                mixture, len(fit.rows), "one_step_mixture", [row]
            )
    with _using("one_step"):
        found["one_step"] = np.array(fit.one_step)[:, [row]]
    names = list(found)
    for k, first in enumerate(names):
        for second in names[k + 1 :]:
            steps = min(found[first].shape[1], found[second].shape[1])
            room = 3 * _ROOM if "simulate_paths" in (first, second) else _ROOM
            _require_close(found[first][:, :steps], found[second][:, :steps], room, (first, second))


def _check_the_derivatives(fit: Fit) -> None:
    model = fit.fitted
    if not isinstance(model, LikelihoodModel):
        return
    free = fit.free & ~model.on_boundary(fit.params.copy())
    # Just off the summit, which may lie on a kink where differences are no guide.
    point = np.clip(fit.params + 0.05 * free * np.nan_to_num(fit.errors), *model.param_bounds)
    for hook in ("score_obs", "hessian") if free.any() else ():
        with _using(hook):
            own = getattr(model, hook)(point.copy(), free.copy())
            general = getattr(LikelihoodModel, hook)(model, point.copy(), free.copy())
            if hook == "hessian":
                sizes = np.sqrt(np.abs(np.outer(general.diagonal(), general.diagonal())))
            else:
                sizes = np.linalg.norm(general, axis=0)
            _require(
                np.shape(own) == general.shape and not (np.abs(own - general) > 0.05 * sizes).any(),
                f"{hook} disagrees with the numerical derivatives of loglikeobs.",
            )


def _check_moving(res: Results, make: Callable[[pd.Series], Any], y: pd.Series) -> None:
    """A model that tsmodels builds on other rows must be the one that `make` builds there."""
    fit = fit_of(res)
    _require(
        len(_before(fit, _late_row(fit))[0].endog) < len(fit.rows),
        "__init__ must pass on the series that it is given.",
    )
    again = make(y.copy()).fit()
    _require(
        _same(again.params.to_numpy(), fit.params),
        "fit or estimate gives different estimates for the same data. Seed any random numbers.",
    )


@_checks.public
def check_model(make: Callable[[pd.Series], Model], y: SeriesLike | None = None) -> None:
    """Run every check of the contract that a model's hooks allow.

    They find a hook that sees the future, changes its input or keeps state, and hooks
    that disagree with each other. No test framework is needed.

    Parameters
    ----------
    make : callable
        Maps a Series to a model, such as ``lambda y: MyModel(y, order=2)``.
    y : array_like, optional
        A series that suits the model. By default, 240 simulated months from 2000 on.

    Raises
    ------
    AssertionError
        Naming the hook at fault.
    """
    series = _default_series()
    if y is not None:
        sample = read_sample(y)
        series = y if isinstance(y, pd.Series) else sample.series(sample.values, sample.name)
    given, res = series.copy(), None
    with holding_warnings():
        with _using("__init__"):
            model = make(given)
            _require(isinstance(model, Model), f"make must return a model; got {model!r}.")
            _require(given.equals(series), "__init__ changes its input. Work on a copy.")
        data = model.endog.copy()
        with _using("fit"):
            res = _fit_or_blame(model)
        _require(_same(model.endog, data) and given.equals(series), "fit changes its input.")
        if not isinstance(res, Results):  # an ensemble, which has no hooks of its own
            _require(hasattr(res, "get_forecast"), f"fit must return Results; got {res!r}.")
            return
        fit = fit_of(res)
        for hook, check in _CHECKS:
            with _using(hook):
                check(fit)
        with _using("__init__"):
            _check_moving(res, make, series)
        with _using("summary"):
            res.summary()


def _fit_or_blame(model: Model) -> Any:
    try:
        return model.fit()
    except _hooks.MissingHookError as error:
        raise AssertionError(str(error)) from None


_CHECKS: tuple[tuple[str, Callable[[Fit], None]], ...] = (
    ("one_step", _check_inputs_are_left_alone),
    ("__init__", _check_the_future_is_unseen),
    ("loglikeobs", _check_the_likelihood),
    ("one_step", _check_the_density),
    ("shock_distribution", _check_the_shocks),
    ("__init__", _check_the_forecasts),
    ("score_obs", _check_the_derivatives),
)
