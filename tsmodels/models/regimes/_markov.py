"""Hamilton's autoregression, whose regime follows a hidden Markov chain."""

import math
import zlib
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import numpy as np
from scipy import special

from tsmodels import _checks
from tsmodels._errors import EstimationError, SpecificationError
from tsmodels._numerics.least_squares import Regression, lagged, side_by_side
from tsmodels._numerics.regimes import markov, markov_forecasts, markov_search
from tsmodels._numerics.regimes.markov import Chain
from tsmodels._numerics.regimes.markov_forecasts import Belief, Mixture
from tsmodels._numerics.shocks import NORMAL
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base import _hooks
from tsmodels.base._estimate import Estimate
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._model import normal_loglike
from tsmodels.data import _design
from tsmodels.models._regression import lag_labels, written_terms
from tsmodels.models.regimes._markov_problem import Problem
from tsmodels.models.regimes._markov_results import MarkovARResults
from tsmodels.report import _format
from tsmodels.terms._term import Term

_PARTS = ("mean", "ar", "variance")
_MAX_STATES, _MAX_WORK, _MAX_PARAMS = 8_192, 100_000_000, 200
_ROWS_PER_PARAM = 3
# Beyond this many rows times states, in-sample intervals use one normal per regime.
_EXACT_CELLS = 2_000_000


def _read_switching(switching: str | Collection[str], order: int) -> tuple[str, ...]:
    given = [switching] if isinstance(switching, str) else switching
    if not isinstance(given, Collection) or isinstance(given, Mapping) or not len(given):
        raise SpecificationError(
            "switching must name what differs between the regimes: one or more of 'mean', "
            f"'ar' and 'variance', as in ('mean', 'variance'); got {switching!r}."
        )
    chosen = {_checks.choice(part, "Each entry of switching", _PARTS) for part in given}
    if "ar" in chosen and not order:
        raise SpecificationError(
            "With order=0 there are no AR coefficients to switch. Raise order, or take 'ar' "
            "out of switching."
        )
    return tuple(part for part in _PARTS if part in chosen)


@_checks.public
class MarkovARModel(LikelihoodModel):
    """An autoregression whose regime follows a hidden Markov chain (Hamilton 1989).

    With s[t] the regime and u[t] = y[t] - const[s[t]] - x[t] b, the model is
    u[t] = ar.L1 u[t-1] + ... + e[t]. The likelihood conditions on the first `order` values,
    and the chain starts from its ergodic distribution. A row that is missing, or lacks a
    lag, is left out, and the chain moves on through it.

    Regimes are numbered by rising variance if that switches, and otherwise by rising mean.
    A parameter that switches has a label such as ``regime1.const``, and ``p.1.2`` is the
    chance of moving from regime 1 to regime 2.

    Parameters
    ----------
    endog : array_like
    order : int
    regimes : int
    switching : sequence of {"mean", "ar", "variance"}
        What differs between the regimes.
    exog, terms, transform, freq
        As in `Model`. The coefficients of regressors do not switch.
    """

    results_class = MarkovARResults
    assumed_hooks = ("param_names", "loglikeobs", "one_step")
    has_level = True

    def __init__(
        self,
        endog: SeriesLike,
        order: int,
        regimes: int = 2,
        *,
        switching: str | Collection[str] = ("mean",),
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self.order = _checks.integer(order, "order", 0, _checks.MAX_ARMA_ORDER)
        self.regimes = _checks.integer(regimes, "regimes", 2, _checks.MAX_REGIMES)
        self.switching = _read_switching(switching, self.order)
        super().__init__(endog, exog=exog, terms=terms, transform=transform, freq=freq)
        states = self.regimes ** (markov.depth(self.order, self.switching) + 1)
        if states > _MAX_STATES or states * len(self.endog) > _MAX_WORK:
            raise SpecificationError(
                f"{self.describe()} has {states:,} combinations of recent regimes at each of "
                f"{len(self.endog):,} rows, beyond the limit of {_MAX_STATES:,}, or "
                f"{_MAX_WORK:,} over all rows. Lower order or regimes, or use fewer rows."
            )
        if (count := len(self.param_names)) > _MAX_PARAMS:
            raise SpecificationError(
                f"{self.describe()} has {count:,} parameters, beyond the limit of "
                f"{_MAX_PARAMS}. Lower order or regimes, or use fewer regressors."
            )
        self._problem = Problem(self)

    def describe(self) -> str:
        """The order and what switches, and the number of regimes unless that is two."""
        count = "" if self.regimes == 2 else f"; {self.regimes} regimes"
        return f"MarkovAR({self.order}; {', '.join(self.switching)}{count})"

    @property
    def param_names(self) -> tuple[str, ...]:
        """Means, AR coefficients, regressors, variances and the chances of changing regime."""
        numbers = range(1, self.regimes + 1)

        def named(part: str, labels: list[str]) -> list[str]:
            if part not in self.switching:
                return labels
            return [f"regime{k}.{label}" for k in numbers for label in labels]

        return (
            *named("mean", ["const"]),
            *named("ar", lag_labels("ar", range(1, self.order + 1))),
            *self.exog_names,
            *named("variance", ["sigma2"]),
            *(f"p.{i}.{j}" for i in numbers for j in numbers if i != j),
        )

    def param_limits(self) -> Mapping[str, tuple[float | None, float | None]]:
        """Variances are positive, and chances lie from 0 to 1."""
        names, layout = self.param_names, self._problem.layout
        limits: dict[str, tuple[float | None, float | None]]
        limits = {names[k]: (0, None) for k in layout.positions.variances}
        return limits | {names[k]: (0, 1) for k in layout.positions.transition[layout.leaving]}

    def equation(self, params: np.ndarray) -> list[str]:
        """The series as a mean and a deviation, and each regime's values."""
        chain, lags = self._problem.chain(params), [f"u[t-{j}]" for j in range(1, self.order + 1)]
        effects = zip(chain.slopes, written_terms({}, self.exog_names), strict=True)
        lines = [
            f"{self.scaled_name}[t] = {_format.linear([(1, 'mean[t]'), *effects, (1, 'u[t]')])}"
        ]
        for k in range(self.regimes):
            recursion = _format.linear([*zip(chain.ar[k], lags, strict=True), (1, "e[t]")])
            mean = _format.linear([(chain.means[k], "")])
            deviation = _format.linear([(math.sqrt(chain.variances[k]), "")])
            lines.append(
                f"regime {k + 1}: mean[t] = {mean}, u[t] = {recursion}, sigma = {deviation}"
            )
        return lines

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """The AR polynomial, or each regime's if it switches."""
        polynomials = np.column_stack((np.ones(self.regimes), -self._problem.chain(params).ar))
        if "ar" not in self.switching:
            return {"ar": polynomials[0]}
        return {f"regime{k}.ar": row for k, row in enumerate(polynomials, start=1)}

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """The observed rows that have all their lags."""
        return self._problem.rows.used.copy()

    @property
    def _has_own_one_step(self) -> bool:
        return type(self).one_step is not MarkovARModel.one_step or "one_step" in vars(self)

    def loglikeobs(self, params: np.ndarray) -> np.ndarray:
        """The log density of each used row given the earlier ones, by Hamilton's filter."""
        used = _hooks.mask(self.used_rows(params), self.endog.shape, "used_rows", "each row")
        if not self._has_own_one_step:
            return np.asarray(self._problem.filter(params).run().terms[0, used])
        mixture = self.one_step_mixture(params) or self._mixture(params)
        weights, means, variances = (part[used] for part in mixture)
        logs = normal_loglike(self.endog[used, None] - means, variances)
        return np.asarray(special.logsumexp(logs, axis=1, b=weights))

    def _one_step(self, params: np.ndarray, components: int) -> Mixture:
        found = self._problem.filter(params)
        weights, means, variances = markov_forecasts.one_step(found, components)
        if self.exog is not None:
            means += (self.exog @ found.chain.slopes[0])[:, None]
        means[~self._problem.complete] = np.nan
        return weights, means, variances

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance over the regimes that may come next."""
        _, means, variances = self._one_step(params, 1)
        return means[:, 0], variances[:, 0]

    def one_step_mixture(self, params: np.ndarray) -> Mixture | None:
        """A normal for each combination of recent regimes, moved to any subclass's `one_step`.

        Like `forecast_mixture`, it is None if a subclass's shocks are not normal.
        """
        return self._mixture(params) if self.shock_distribution(params) == NORMAL else None

    def _mixture(self, params: np.ndarray) -> Mixture:
        states = self._problem.layout.states
        exact = states * len(self.endog) <= _EXACT_CELLS
        weights, means, variances = self._one_step(params, states if exact else self.regimes)
        if self._has_own_one_step:
            _, old_mean, old_variance = markov_forecasts.merged(weights, means, variances)
            mean, variance = self.one_step(params)
            ratio = (variance / old_variance)[:, None]
            means = mean[:, None] + np.sqrt(ratio) * (means - old_mean[:, None])
            variances = ratio * variances
        return weights, means, variances

    def _belief(self, params: np.ndarray) -> tuple[Chain, Belief]:
        """What is known of the regimes and the deviations after the last row."""
        chain = self._problem.chain(params)
        values = self.endog if self.exog is None else self.endog - self.exog @ chain.slopes
        stop = _design.last_complete_window(values, self.order, self.describe())
        history = self._problem.filter(params, stop).run().history[0]
        last = values[stop - self.order : stop]
        belief = markov_forecasts.belief_after(self._problem.layout, chain, history, last)
        for value in values[stop:]:
            belief, _ = markov_forecasts.advanced(chain, belief, value)
        return chain, belief

    def forecast_mixture(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> Mixture | None:
        """A normal for each path of the latest regimes, with earlier ones merged."""
        is_normal = self.shock_distribution(params) == NORMAL
        return self._forecast(params, steps, exog) if is_normal else None

    def _forecast(self, params: np.ndarray, steps: int, exog: np.ndarray | None) -> Mixture:
        size = 3 * markov_forecasts.components(self._problem.layout)
        _checks.cells(steps, size, "The steps times the numbers in each forecast's mixture")
        chain, belief = self._belief(params)
        weights, means, variances = markov_forecasts.forecast(chain, belief, steps)
        if exog is not None:
            means += (exog @ chain.slopes)[:, None]
        return weights, means, variances

    def forecast_moments(
        self, params: np.ndarray, steps: int, exog: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The exact means and variances."""
        mixture = self.forecast_mixture(params, steps, exog) or self._forecast(params, steps, exog)
        _, means, variances = markov_forecasts.merged(*mixture)
        return means, variances

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """Only those of the wanted steps themselves."""
        needed = np.zeros((steps, len(self.exog_names)), dtype=bool)
        needed[wanted] = True
        return needed

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Paths whose regimes are drawn from a seed that the first row of `shocks` gives."""
        chain, belief = self._belief(params)
        rng = np.random.default_rng([zlib.crc32(shocks[0].tobytes()), shocks.shape[1]])
        paths = markov_forecasts.simulate(chain, belief, shocks, rng)
        if exog is not None:
            paths += (exog @ chain.slopes)[:, None]
        return paths

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """The exact mean response. A shock does not move the regime, so its size is no matter."""
        return markov_forecasts.responses(self._problem.chain(params), steps)

    def _require_estimable(self, count: int) -> None:
        what = f"{self.describe()}, at {_ROWS_PER_PARAM} rows for each of {count} parameters,"
        need = _ROWS_PER_PARAM * count
        _design.require_rows(self.endog, self._problem.complete, self.order, need, what)
        values, exog, used = self._problem.rows
        if _design.is_constant(values[used]):
            _design.refuse_exact(self.describe())
        lags = range(1, self.order + 1)
        design = side_by_side(np.ones(len(used)), exog, lagged(values, lags))[used]
        labels = ["const", *self.exog_names, *lag_labels("ar", lags)]
        fit = Regression(design, values[used])
        if fit.singular is not None:
            _design.refuse_collinear(design, labels, fit.singular)
        if fit.exact:
            _design.refuse_exact(self.describe())

    def fast_estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """The highest maximum that many starts reach, with the variances above a floor."""
        layout, free = self._problem.layout, np.isnan(fixed)
        for given in (fixed, fixed if start is None else np.where(free, start, fixed)):
            chances = given[layout.positions.transition[layout.leaving]]
            if np.nansum(chances.reshape(self.regimes, -1), axis=1).max() > 1 + 1e-9:
                raise SpecificationError(
                    "The chances of leaving a regime add up to more than 1. Lower them."
                )
        if not free.any():
            _design.require_rows(self.endog, self._problem.complete, self.order, 1, self.describe())
            return Estimate(fixed)
        self._require_estimable(int(free.sum()))
        summit = markov_search.search(layout, self._problem.rows, fixed, start, maxiter)
        if not math.isfinite(summit.llf):
            raise EstimationError(
                f"The likelihood of {self.describe()} is not finite at any start. Check fixed "
                "and start_params against the scale of the series."
            )
        notes = []
        if (self._at_floor(summit.params) & free).any():
            if "variance" not in self.switching:
                _design.refuse_exact(self.describe())
            notes.append(
                "A regime's variance is held at a floor, since it would shrink to zero on a "
                "few rows or on equal values. The likelihood depends on that floor. Try fewer "
                "regimes, or take 'variance' out of switching."
            )
        return Estimate(summit.params, summit.converged, summit.llf, notes=tuple(notes))

    @cached_property
    def _floors(self) -> np.ndarray:
        return np.array(markov_search.variance_floors(self._problem.layout, self._problem.rows))[
            :, None
        ]

    def _at_floor(self, params: np.ndarray) -> np.ndarray:
        places, found = self._problem.layout.positions.variances, np.zeros(len(params), dtype=bool)
        found[places] = (np.abs(params[places] - self._floors) < 1e-3 * self._floors).any(axis=0)
        return found

    def on_boundary(self, params: np.ndarray) -> np.ndarray:
        """Adds variances at their floor, and moves that never happen or never fail to."""
        layout, found = self._problem.layout, super().on_boundary(params) | self._at_floor(params)
        never = self._problem.chain(params).transition * len(self.endog) < 1e-3
        edge = never | never.diagonal()[:, None]
        found[layout.positions.transition[layout.leaving]] |= edge[layout.leaving]
        return found

    def hessian(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Central differences of the exact gradient; NaN if a parameter is on its boundary."""
        if self.on_boundary(params)[free].any():
            return np.full((np.count_nonzero(free),) * 2, np.nan)
        return markov.hessian(self._problem.layout, params, free, self._problem.rows)
