"""Between a model's parameters and those of the estimators, which know a plain regression.

A model may skip lags, which the estimators see as coefficients held at zero, and may have
denominators, which come between the regression and the ARMA coefficients.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsmodels._errors import SpecificationError
from tsmodels._numerics import polynomials
from tsmodels.base._estimate import Estimate
from tsmodels.models.arima import _estimators as estimators
from tsmodels.models.arima import _transfer
from tsmodels.models.arima._transfer import Denominators


class Layout(NamedTuple):
    """A regression, its denominators, and which ARMA coefficients are `present`; None if all."""

    spec: estimators.Spec
    filters: Denominators | None
    present: np.ndarray | None

    def _with_every_lag(self, values: np.ndarray) -> np.ndarray:
        if self.present is None:
            return values
        first = len(values) - 1 - np.count_nonzero(self.present)
        coefs = np.zeros(len(self.present), dtype=values.dtype)
        coefs[self.present] = values[first:-1]
        return np.concatenate((values[:first], coefs, values[-1:]))

    def _with_own_lags(
        self, params: np.ndarray, fixed: np.ndarray, present: np.ndarray
    ) -> np.ndarray:
        """Drop the skipped lags, once any MA that has an invertible twin without them is that."""
        params, first = params.copy(), len(params) - 1 - len(present)
        coefs, free = params[first:-1], np.isnan(fixed[first:-1])
        for block in self.spec.orders.blocks[1::2]:
            flipped, factor = polynomials.flip_inside(coefs[block])
            if np.isnan(fixed[-1]) and np.allclose(
                *np.array([flipped, coefs[block]])[:, ~free[block]]
            ):
                coefs[block] = np.where(free[block], flipped, coefs[block])
                params[-1] *= factor
        return np.delete(params, first + np.flatnonzero(~present))

    def estimate(
        self, method: str, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
    ) -> Estimate:
        """Run the estimator `method`."""
        if self.filters and method != "mle":
            raise SpecificationError(
                f"method={method!r} cannot estimate {', '.join(self.filters.labels)}. Use 'mle'."
            )
        if self.present is not None and method not in ("mle", "css"):
            raise SpecificationError(f"method={method!r} cannot skip lags. Use 'mle' or 'css'.")
        fixed = self._with_every_lag(fixed)
        start = None if start is None else self._with_every_lag(start)
        if self.filters:
            found = _transfer.estimate(self.spec, self.filters, fixed, start, maxiter)
        else:
            found = estimators.estimate(self.spec, method, fixed, start, maxiter)
        if self.present is None:
            return found
        held = fixed if method == "mle" else found.params  # only the exact likelihood has twins
        return replace(found, params=self._with_own_lags(found.params, held, self.present))

    def linearised(self, params: np.ndarray) -> tuple[estimators.Spec, np.ndarray]:
        """The plain regression that agrees with the model around `params`, and its parameters."""
        params = self._with_every_lag(params)
        return self.filters.linearised(self.spec, params) if self.filters else (self.spec, params)

    def held(self, params: np.ndarray, free: np.ndarray) -> np.ndarray:
        """The parameters of `linearised`, with NaN for those that are `free`."""
        return np.where(self._with_every_lag(free), np.nan, self.linearised(params)[1])

    def hessian(self, params: np.ndarray, free: np.ndarray, conditional: bool) -> np.ndarray:
        """Second derivatives of the log-likelihood in the `free` parameters."""
        params, free = self._with_every_lag(params), self._with_every_lag(free)
        if self.filters:
            return _transfer.hessian(self.spec, self.filters, params, free)
        return estimators.hessian(self.spec, params, free, conditional=conditional)

    def information(self, params: np.ndarray, free: np.ndarray, nobs: int) -> np.ndarray:
        """The expected information in the `free` parameters."""
        return estimators.information(*self.linearised(params), self._with_every_lag(free), nobs)
