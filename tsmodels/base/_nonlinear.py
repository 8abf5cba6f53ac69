"""Models that define one step from their lags, and inherit everything else."""

import inspect
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import least_squares, optimisation
from tsmodels._types import Frequency, Regressors, SeriesLike, Transform
from tsmodels.base import _hooks, _responses
from tsmodels.base._estimate import LEAST_SQUARES_COVS, LIKELIHOOD_COVS, Estimate, with_free
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.data import _design
from tsmodels.process._paths import frozen
from tsmodels.terms._term import Term

_LAYOUT = "one value for each row of lags (lags[:, 0] is y[t-1])"


@_checks.public
class NonlinearARModel(LikelihoodModel):
    """y[t] = f(y[t-1], ..., y[t-order]) + e[t], for a function that you write.

    A subclass gives `param_names`, `start_params` and `conditional_mean`, and perhaps
    `bounds`. The errors are normal, with a variance ``sigma2`` that is added to the
    parameters unless the subclass defines `conditional_variance`. Only rows with all
    their lags are used. Forecasts and impulse responses are simulated.

    Parameters
    ----------
    endog : array_like
    order : int
        The number of lags.
    exog : array_like, optional
        Its matching rows become a third argument of both hooks.
    hold_back : int, optional
        Leave out this many first rows, at least `order`, to compare with other models.
    terms, transform, freq
        See `Model`.

    Examples
    --------
    >>> class ExpAR(NonlinearARModel):
    ...     param_names = ("phi", "pi", "gamma")
    ...     start_params = (0.5, 0.0, 1.0)
    ...     bounds = {"gamma": (0, None)}
    ...
    ...     def conditional_mean(self, params, lags):
    ...         phi, pi, gamma = params
    ...         return (phi + pi * np.exp(-gamma * lags[:, 0] ** 2)) * lags[:, 0]
    """

    assumed_hooks: ClassVar[tuple[str, ...]] = ("loglikeobs", "one_step")

    def __init__(
        self,
        endog: SeriesLike,
        order: int = 1,
        *,
        exog: Regressors | None = None,
        terms: Sequence[Term] | None = None,
        hold_back: int | None = None,
        transform: Transform | None = None,
        freq: Frequency | None = None,
    ) -> None:
        self._depth = _checks.integer(order, "order", 0, _checks.MAX_ORDER)
        self.order: Any = self._depth
        self.hold_back = _design.read_hold_back(hold_back, self._depth)
        super().__init__(endog, exog=exog, terms=terms, transform=transform, freq=freq)

    def conditional_mean(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> Any:
        """Hook: the mean of y[t] for each row of `lags`, whose first column is y[t-1].

        A row is a time or a simulated path. `params` holds those in `param_names`.
        """
        third = ", exog" if exog else ""
        hook = f"conditional_mean(self, params, lags{third})"
        raise _hooks.missing(self, "be fitted", hook, f"the mean of y[t]: {_LAYOUT}")

    def conditional_variance(self, params: np.ndarray, lags: np.ndarray, *exog: Any) -> Any:
        """Optional hook: the variance of y[t], with the arguments of `conditional_mean`."""
        return NotImplemented

    def describe(self) -> str:
        """The class and its order."""
        return f"{type(self).__name__}({self._depth})"

    def equation(self, params: np.ndarray) -> list[str]:
        """The form of the equation."""
        lags = [f"y[t-{lag}]" for lag in range(1, self._depth + 1)]
        if len(lags) > 3:
            lags[1:-1] = ["..."]
        inputs = ", ".join(lags + [f"{name}[t]" for name in self.exog_names])
        return [f"y[t] = conditional_mean({inputs}) + e[t]"]

    @cached_property
    def _adds_sigma2(self) -> bool:
        return not _hooks.overridden(self, NonlinearARModel, ["conditional_variance"])

    @cached_property
    def param_labels(self) -> tuple[str, ...]:
        """``param_names``, and ``sigma2`` if the variance is constant."""
        labels = super().param_labels
        if not self._adds_sigma2:
            return labels
        if "sigma2" in labels:
            raise SpecificationError(
                "sigma2 is added for you. Leave it out of param_names and start_params, "
                "or define conditional_variance(self, params, lags)."
            )
        return (*labels, "sigma2")

    def hook_inputs(self, exog: np.ndarray | None, size: int) -> np.ndarray | None:
        """Hook: the third argument of the two hooks for the first `size` rows; or None.

        `exog` holds the regressors of those rows, which may run beyond the sample.
        """
        return exog

    def predictable_rows(self) -> np.ndarray:
        """Hook: the rows that have all that the equation needs; by default, their lags."""
        return self.complete_rows(range(1, self._depth + 1), self.hold_back)

    @cached_property
    def _complete(self) -> np.ndarray:
        return self.predictable_rows()

    def used_rows(self, params: np.ndarray) -> np.ndarray:
        """The predictable rows that are observed."""
        return self._complete & ~np.isnan(self.endog)

    def arma_count(self, estimated: Sequence[str]) -> int:
        """Those labelled as AR terms; or else one for each lag, if there are as many."""
        of_the_mean = set(estimated) - set(self.variance_names)
        return super().arma_count(estimated) or min(self._depth, len(of_the_mean))

    def _rows(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        """The lags and inputs at the chosen `rows`."""
        lags = least_squares.lag_matrix(self.endog, range(1, self._depth + 1))
        inputs = self.hook_inputs(self.exog, len(self.endog))
        return frozen(lags[rows]), None if inputs is None else frozen(inputs[rows])

    def _call(
        self, name: str, params: np.ndarray, lags: np.ndarray, inputs: np.ndarray | None
    ) -> np.ndarray:
        hook = getattr(self, name)
        arguments = (params, lags) if inputs is None else (params, lags, inputs)
        try:
            value = hook(*arguments)
        except TypeError:
            self._require_signature(name, hook, arguments)
            raise
        except IndexError as error:
            raise SpecificationError(
                f"{name} indexed beyond its arguments ({error}). It gets {len(params)} "
                f"params, and lags with order={self._depth} columns: raise order, or "
                "correct the index."
            ) from error
        return _hooks.shaped(value, (len(lags),), name, _LAYOUT, scalar=name != "conditional_mean")

    @staticmethod
    def _require_signature(name: str, hook: Callable[..., Any], arguments: Any) -> None:
        try:
            inspect.signature(hook).bind(*arguments)
        except TypeError:
            given, third = ("with", ", exog") if len(arguments) == 3 else ("without", "")
            raise SpecificationError(
                f"In a model {given} exog, write {name}(self, params, lags{third})."
            ) from None

    def _step(
        self, params: np.ndarray, lags: np.ndarray, inputs: np.ndarray | None
    ) -> tuple[np.ndarray, Any]:
        if self._adds_sigma2:
            return self._call("conditional_mean", params[:-1], lags, inputs), params[-1]
        mean = self._call("conditional_mean", params, lags, inputs)
        return mean, self._call("conditional_variance", params, lags, inputs)

    def one_step(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The conditional mean and variance of each row that has all its lags."""
        mean, variance = np.full((2, len(self.endog)), np.nan)
        rows = self._complete
        if rows.any():
            mean[rows], variance[rows] = self._step(params, *self._rows(rows))
        return mean, variance

    def cov_types(self, method: str) -> tuple[str, ...]:
        """With a constant variance the fit is also least squares."""
        return LIKELIHOOD_COVS + LEAST_SQUARES_COVS if self._adds_sigma2 else LIKELIHOOD_COVS

    def maximise(self, fixed: np.ndarray, start: np.ndarray, maxiter: int | None) -> Estimate:
        """Least squares if the variance is constant, and otherwise the likelihood."""
        count = int(np.isnan(fixed).sum()) + 1
        _design.require_rows(self.endog, self._complete, self.hold_back, count, self.describe())
        if not self._adds_sigma2:
            return super().maximise(fixed, start, maxiter)
        if np.isnan(fixed).any() and _design.is_constant(self.endog):
            _design.refuse_exact(self.describe())
        used, held = self.used_rows(fixed), fixed[:-1]
        y, rows, free = self.endog[used], self._rows(used), np.isnan(held)

        def errors(x: np.ndarray) -> np.ndarray:
            return y - self._call("conditional_mean", with_free(held, x), *rows)

        found = optimisation.Optimum(start[:-1][free], True)
        self._require_finite_start(errors(found.x) ** 2, "conditional_mean")
        if free.any():
            bounds = self.param_bounds[:, :-1][:, free]
            found = optimisation.least_squares(errors, found.x, bounds, maxiter)
        sigma2 = _design.mean_square(errors(found.x), y)
        params = np.append(with_free(held, found.x), np.clip(sigma2, *self.param_bounds[:, -1]))
        return Estimate(np.where(np.isnan(fixed), params, fixed), found.converged)

    def _iterate(
        self,
        params: np.ndarray,
        values: np.ndarray,
        shocks: np.ndarray,
        inputs: Callable[[int], np.ndarray | None],
    ) -> np.ndarray:
        """Fill the NaN rows of `values` (time by path), from row `order` on."""
        depth = self._depth
        for step, shock in enumerate(shocks):
            if np.isnan(values[depth + step, 0]):
                lags = frozen(values[step : depth + step][::-1].T)
                mean, variance = self._step(params, lags, inputs(step))
                values[depth + step] = mean + np.sqrt(variance) * shock
        return values[depth:]

    def simulate_paths(
        self, params: np.ndarray, shocks: np.ndarray, exog: np.ndarray | None
    ) -> np.ndarray:
        """Iterate the equation. Gaps among the last lags are simulated on the way."""
        (steps, paths), size = shocks.shape, len(self.endog)
        origin = _design.last_complete_window(self.endog, self._depth, self.describe())
        both = None if exog is None or self.exog is None else np.vstack((self.exog, exog))
        inputs = self.hook_inputs(both, size + steps)
        if origin < size:
            _checks.cells(size - origin + steps, paths, "The number of steps times paths")
            if inputs is not None and np.isnan(inputs[origin:size]).any():
                raise DataError(_design.NO_START)
            # Shuffled copies of the first step's shocks keep a longer horizon consistent.
            gaps = np.tile(shocks[0], (size - origin, 1))
            shocks = np.vstack((_checks.generator(None).permuted(gaps, axis=1), shocks))
        known = np.append(self.endog[origin - self._depth :], np.full(steps, np.nan))

        def row(step: int) -> np.ndarray | None:
            if inputs is None:
                return None
            return np.broadcast_to(inputs[origin + step], (paths, inputs.shape[1]))

        return self._iterate(params, np.tile(known[:, None], paths), shocks, row)[-steps:]

    def responses(
        self, params: np.ndarray, steps: int, shock: float, paths: int, rng: np.random.Generator
    ) -> np.ndarray:
        """Generalised responses, averaged over the histories in the sample."""
        _checks.cells(steps + self._depth, paths, "The number of steps times paths")
        lags, inputs = self._rows(self.used_rows(params))
        starts = np.resize(rng.permutation(np.flatnonzero(~np.isnan(lags).any(axis=1))), paths)

        def rows(step: int) -> np.ndarray | None:
            return None if inputs is None else inputs[np.minimum(starts + step, len(lags) - 1)]

        def run(shocks: np.ndarray) -> np.ndarray:
            values = np.vstack((lags[starts].T[::-1], np.full(shocks.shape, np.nan)))
            return self._iterate(params, values, shocks, rows)

        distribution = _hooks.shock_distribution(self, params)
        return _responses.generalised(run, (steps + 1, paths), distribution, shock, rng)
