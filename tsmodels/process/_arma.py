"""The theory of an ARMA process with given coefficients."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsmodels import _checks
from tsmodels._drawing import roots as draw
from tsmodels._errors import SpecificationError, holding_warnings, warn
from tsmodels._numerics import correlation, covariance, polynomials
from tsmodels._numerics.arma import theory as arma_theory
from tsmodels._numerics.arma.kalman import KalmanFilter
from tsmodels._numerics.arma.problem import Orders
from tsmodels._types import FigureSize, SeriesLike, Steps
from tsmodels.data import _design
from tsmodels.data._sample import read_sample
from tsmodels.process import _paths, _roots

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _size(nlags: int) -> int:
    return _checks.integer(nlags, "nlags", 0, _checks.MAX_STEPS) + 1


def _look_like_polynomials(ar: np.ndarray, ma: np.ndarray) -> bool:
    """Whether each part starts with the 1 of lag 0. A lone 1 is more likely a unit root."""
    return max(len(ar), len(ma)) > 1 and all(part[0] == 1 for part in (ar, ma) if len(part))


@_checks.public
class ArmaProcess:
    """y[t] = intercept + ar[0] y[t-1] + ... + e[t] + ma[0] e[t-1] + ...

    Parameters
    ----------
    ar, ma : array_like
        Coefficients from lag 1 on, signed as in the equation. Lists that start with 1, as
        statsmodels' lag polynomials do, bring a warning, which `from_coeffs` omits.
    sigma2 : float
        The variance of e[t].
    intercept : float
        The constant of the equation, which is not the mean.

    Examples
    --------
    >>> round(ArmaProcess(ar=[0.834], intercept=8.053).mean, 3)
    48.512
    """

    def __init__(
        self, ar: ArrayLike = (), ma: ArrayLike = (), sigma2: float = 1.0, intercept: float = 0.0
    ) -> None:
        self._ar, self._ma = _checks.vector(ar, "ar"), _checks.vector(ma, "ma")
        order = max(len(self._ar), len(self._ma))
        _checks.integer(order, "the order", 0, _checks.MAX_STATE)
        self._sigma2 = 0.0 if sigma2 == 0 else _checks.number(sigma2, "sigma2", 0)
        self._intercept = _checks.number(intercept, "intercept")
        self._phi = polynomials.ar_polynomial(self._ar)
        self._theta = polynomials.ma_polynomial(self._ma)
        if _look_like_polynomials(self._ar, self._ma):
            warn(
                "The coefficients start with 1, so they look like a lag polynomial, as "
                "statsmodels takes. ArmaProcess takes them from lag 1, signed as in the "
                f"equation: for that polynomial, pass ar={(0.0 - self._ar[1:]).tolist()}, "
                f"ma={self._ma[1:].tolist()}. If lag 1 does have a coefficient of 1, use "
                "ArmaProcess.from_coeffs."
            )

    @classmethod
    def from_coeffs(
        cls,
        arcoefs: ArrayLike = (),
        macoefs: ArrayLike = (),
        *,
        sigma2: float = 1.0,
        intercept: float = 0.0,
    ) -> Self:
        """The process with these coefficients from lag 1, even if the first of them is 1."""
        with holding_warnings():
            return cls(arcoefs, macoefs, sigma2, intercept)

    @classmethod
    def from_roots(
        cls, ar: ArrayLike = (), ma: ArrayLike = (), *, sigma2: float = 1.0, intercept: float = 0.0
    ) -> Self:
        """The process with these `arroots` and `maroots`; stationary ones exceed 1."""
        phi, theta = _roots.polynomial_of(ar, "ar"), _roots.polynomial_of(ma, "ma")
        return cls.from_coeffs(-phi[1:], theta[1:], sigma2=sigma2, intercept=intercept)

    @classmethod
    def from_acovf(cls, acovf: ArrayLike, order: tuple[int, int]) -> Self:
        """The invertible ARMA(p, q) with these autocovariances at lags 0..p + q.

        Raises `EstimationError`, stating the condition, if there is none.
        """
        p, q = _checks.integers(order, "order", p=_checks.MAX_ORDER, q=_checks.MAX_ORDER)
        values = _checks.vector(acovf, "acovf")
        if len(values) <= p + q or values[0] <= 0:
            raise SpecificationError(
                f"acovf must hold lags 0 to {p + q}, starting with a positive variance; "
                f"got {acovf!r}."
            )
        ar, ma, sigma2 = arma_theory.match_moments(values, p, q)
        return cls.from_coeffs(ar, ma, sigma2=sigma2)

    def __repr__(self) -> str:
        ar, ma = (", ".join(f"{c:.6g}" for c in part) for part in (self._ar, self._ma))
        return (
            f"ArmaProcess(ar=[{ar}], ma=[{ma}], sigma2={self._sigma2:.6g}, "
            f"intercept={self._intercept:.6g})"
        )

    @property
    def ar(self) -> np.ndarray:
        """AR coefficients from lag 1."""
        return self._ar.copy()

    @property
    def ma(self) -> np.ndarray:
        """MA coefficients from lag 1."""
        return self._ma.copy()

    @property
    def sigma2(self) -> float:
        """The innovation variance."""
        return self._sigma2

    @property
    def intercept(self) -> float:
        """The constant of the equation."""
        return self._intercept

    @cached_property
    def _inverse_roots(self) -> dict[str, np.ndarray]:
        return {
            "AR": polynomials.inverse_roots(self._phi),
            "MA": polynomials.inverse_roots(self._theta),
        }

    @property
    def arroots(self) -> np.ndarray:
        """Roots of the AR polynomial, nearest to zero first."""
        return 1 / self._inverse_roots["AR"].conj()

    @property
    def maroots(self) -> np.ndarray:
        """Roots of the MA polynomial, nearest to zero first."""
        return 1 / self._inverse_roots["MA"].conj()

    def roots(self) -> pd.DataFrame:
        """Every root, with its modulus, frequency (cycles per step) and period."""
        return _roots.table(self._inverse_roots)

    @cached_property
    def kind(self) -> str:
        """``stationary``, ``integrated``, ``unit_circle`` or ``explosive``."""
        return _roots.classify(self._phi)

    @property
    def is_stationary(self) -> bool:
        """Whether every AR root lies outside the unit circle."""
        return self.kind == "stationary"

    @property
    def is_invertible(self) -> bool:
        """Whether every MA root lies outside the unit circle."""
        return _roots.classify(self._theta) == "stationary"

    def _unit_acovf(self, size: int, what: str) -> np.ndarray:
        values = polynomials.autocovariances(self._ar, self._ma, size)
        if values is None or not self.is_stationary:
            raise SpecificationError(
                f"The process is not stationary (its kind is {self.kind!r}), so it has "
                f"no {what}. Every AR root must lie outside the unit circle: see roots()."
            )
        return values

    @property
    def mean(self) -> float:
        """The mean of a stationary process."""
        self._unit_acovf(1, "mean")
        return self._intercept / float(self._phi.sum())

    @property
    def variance(self) -> float:
        """The variance of a stationary process."""
        return self._sigma2 * float(self._unit_acovf(1, "variance")[0])

    def acovf(self, nlags: int = 20) -> pd.Series:
        """Exact autocovariances at lags 0..nlags."""
        values = self._unit_acovf(_size(nlags), "autocovariances")
        return _paths.by_lag(self._sigma2 * values, "acovf")

    def acf(self, nlags: int = 20) -> pd.Series:
        """Autocorrelations at lags 0..nlags."""
        values = self._unit_acovf(_size(nlags), "autocorrelations")
        return _paths.by_lag(values / values[0], "acf")

    def pacf(self, nlags: int = 20) -> pd.Series:
        """Partial autocorrelations at lags 0..nlags."""
        _checks.integer(nlags, "nlags", 0, _checks.MAX_PARTIALS)
        values = self._unit_acovf(_size(nlags), "partial autocorrelations")
        return _paths.by_lag(np.r_[1.0, correlation.levinson(values)], "pacf")

    def psi_weights(self, nlags: int = 20) -> pd.Series:
        """The response at lags 0..nlags to one unit shock."""
        weights = polynomials.divide(self._theta, self._phi, _size(nlags))
        return _paths.by_lag(weights, "psi")

    def pi_weights(self, nlags: int = 20) -> pd.Series:
        """The weights in y[t] = sum_j pi_j y[t-j] + e[t]; lag 0 holds 0."""
        weights = 0.0 - polynomials.divide(self._phi, self._theta, _size(nlags))
        weights[0] = 0.0
        return _paths.by_lag(weights, "pi")

    def spectrum(self, frequencies: ArrayLike | None = None) -> pd.Series:
        """The spectral density at `frequencies`, in cycles per step (0 to 0.5).

        It integrates to the variance over (-0.5, 0.5), so white noise has height sigma2.
        """
        self._unit_acovf(1, "spectrum")
        points = np.linspace(0, 0.5, 513)
        if frequencies is not None:
            points = _checks.vector(frequencies, "frequencies")
        z = np.exp(2j * np.pi * points)
        gain = np.abs(np.polyval(self._theta, z) / np.polyval(self._phi, z)) ** 2
        index = pd.Index(points, name="frequency")
        return pd.Series(self._sigma2 * gain, index=index, name="spectrum")

    def invertible(self) -> Self:
        """The process with the same autocovariances and no MA root inside the circle."""
        ma, factor = polynomials.flip_inside(self._ma)
        return self.from_coeffs(
            self._ar, ma, sigma2=self._sigma2 * factor, intercept=self._intercept
        )

    def reduced(self, tol: float = 1e-6) -> Self:
        """Cancel AR and MA factors whose inverse roots lie within `tol`; the mean stays."""
        roots = self._inverse_roots
        ar, ma = _roots.cancel(roots["AR"], roots["MA"], _checks.number(tol, "tol", 0))
        if len(ar) == len(roots["AR"]):
            return self
        phi, theta = map(polynomials.from_inverse_roots, (ar, ma))
        dropped, _ = _roots.cancel(roots["AR"], ar, 0.0)
        factor = float(np.prod(1 - dropped).real)
        if self._intercept and abs(factor) < 1e-12:
            raise SpecificationError(
                "Cancelling a unit root turns the intercept into a time trend, which an "
                "ArmaProcess cannot hold. Set intercept=0."
            )
        intercept = self._intercept / factor if self._intercept else 0.0
        return self.from_coeffs(-phi[1:], theta[1:], sigma2=self._sigma2, intercept=intercept)

    def asymptotic_cov(self, nobs: int) -> pd.DataFrame:
        """The large-sample covariance of ML estimates from `nobs` observations."""
        self._unit_acovf(1, "asymptotic covariance")
        nobs = _checks.integer(nobs, "nobs", 1, 10**15)
        p, q = len(self._ar), len(self._ma)
        information = arma_theory.information(Orders(p, 0, q), np.r_[self._ar, self._ma])
        cov = covariance.invert_information(information) / nobs
        if np.isnan(cov).any():
            raise SpecificationError(
                "The coefficients are not identified: the process must be invertible, "
                "with no common AR and MA factor. Use invertible() or reduced()."
            )
        labels = [f"{part}.L{k + 1}" for part, n in (("ar", p), ("ma", q)) for k in range(n)]
        return pd.DataFrame(cov, index=labels, columns=labels)

    def simulate(
        self,
        nobs: int,
        *,
        paths: int = 1,
        rng: _checks.Seed = None,
        innovations: ArrayLike | None = None,
    ) -> Any:
        """Draw paths, from the stationary distribution if there is one, else from zero.

        Parameters
        ----------
        nobs, paths : int
            The length and number of paths.
        rng : int or Generator, optional
            Fresh entropy by default.
        innovations : array_like, optional
            Your own e[t], used unscaled. The path then starts at rest, at the mean.

        Returns
        -------
        Series or DataFrame
            A DataFrame has a column per path.
        """
        nobs = _checks.integer(nobs, "nobs", 1)
        paths = _paths.path_count(paths, nobs)
        if innovations is None:
            draws = _checks.generator(rng, None).standard_normal((nobs, paths))
            shocks = np.sqrt(self._sigma2) * draws
            if self.is_stationary:
                state = KalmanFilter(self._ar, self._ma, np.ones(1), np.zeros((1, 0)))
                return _paths.labelled(self.mean + state.simulate(shocks))
        else:
            shocks = _paths.own_innovations(innovations, nobs, paths)
        moving = np.array([np.convolve(e, self._theta)[:nobs] for e in shocks.T])
        if self.is_stationary:
            return _paths.labelled(self.mean + polynomials.recurse(self._ar, moving).T)
        return _paths.labelled(polynomials.recurse(self._ar, self._intercept + moving).T)

    def forecast(self, history: SeriesLike, steps: Steps = 1) -> pd.Series:
        """The best linear forecast from `history`, oldest value first.

        It is exact for a stationary process, and otherwise conditions on the first p
        values. `steps` is a count, a last date or an index of future labels.
        """
        sample = read_sample(history)
        horizon = sample.timeline.horizon(steps)
        size, count = len(sample.values), len(horizon.index)
        if self.is_stationary:
            phi, delta, level = self._ar, np.ones(1), np.full(size + count, self.mean)
        else:
            observed = _design.count_observed(sample.values)
            _design.require_observations(observed, len(self._ar), "The forecast")
            phi, delta = polynomials.EMPTY, self._phi
            level = polynomials.recurse(self._ar, np.full(size + count, self._intercept))
        rows = (sample.values - level[:size])[None]
        state = KalmanFilter(phi, self._ma, delta, rows[:, : len(delta) - 1])
        state.update(rows[:, len(delta) - 1 :])
        means = level[size:] + state.forecast(count)[0]
        _paths.require_finite(means)
        return pd.Series(means, horizon.index, name="predicted_mean").iloc[horizon.wanted]

    def plot_roots(
        self, *, ax: "Axes | None" = None, figsize: FigureSize | None = None
    ) -> "Figure":
        """Plot the inverse roots; stationary and invertible ones lie inside the circle."""
        return draw.inverse_roots(self._inverse_roots, ax, figsize=figsize)
