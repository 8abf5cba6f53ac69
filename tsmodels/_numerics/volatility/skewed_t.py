"""Hansen's (1994) skewed t, of which Student's t and the normal are special cases.

A unit-variance t is stretched by 1 - skew below its mode and by 1 + skew above it, then
shifted and scaled back to mean 0 and variance 1.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from tsmodels._numerics import shocks


def constants(nu: float, skew: float) -> tuple[float, float, float]:
    """The log of the t's peak density, and the stretched t's mean and deviation."""
    if nu == math.inf:
        log_peak, half_mean = -0.5 * math.log(2 * math.pi), 1 / math.sqrt(2 * math.pi)
    else:
        log_peak = -float(special.betaln(nu / 2, 0.5)) - 0.5 * math.log(nu - 2)
        half_mean = math.exp(log_peak) * (nu - 2) / (nu - 1)
    shift = 4 * skew * half_mean
    return log_peak, shift, math.sqrt(1 + 3 * skew * skew - shift * shift)


def constant_slopes(nu: float, skew: float) -> tuple[float, float, float, float, float]:
    """The derivatives of the three `constants` in nu, then of the last two in skew."""
    log_peak, shift, scale = constants(nu, skew)
    peak_nu = 0.5 * float(special.digamma((nu + 1) / 2) - special.digamma(nu / 2) - 1 / (nu - 2))
    shift_nu = shift * (peak_nu + 1 / (nu - 2) - 1 / (nu - 1))
    shift_skew = 4 * math.exp(log_peak) * (nu - 2) / (nu - 1)
    scale_skew = (3 * skew - shift * shift_skew) / scale
    return peak_nu, shift_nu, -shift * shift_nu / scale, shift_skew, scale_skew


@dataclass(frozen=True)
class SkewedT:
    """Mean 0 and variance 1, for `nu` above 2 and `skew` between -1 and 1."""

    nu: float = math.inf
    skew: float = 0.0

    def __str__(self) -> str:
        if self.skew:
            return f"Skewed t({self.nu:.1f}, {self.skew:.2f})"
        return "Normal" if self.nu == math.inf else f"Student t({self.nu:.1f})"

    def _unstretched(self, z: ArrayLike) -> np.ndarray:
        _, shift, scale = constants(self.nu, self.skew)
        stretched = scale * np.asarray(z, dtype=float) + shift
        if not self.skew:
            return stretched
        return stretched / (1 + self.skew * np.sign(stretched))

    def _log_t(self, w: np.ndarray) -> np.ndarray:
        log_peak = constants(self.nu, 0.0)[0]
        if self.nu == math.inf:
            return log_peak - 0.5 * w * w
        return log_peak - 0.5 * (self.nu + 1) * np.log1p(w * w / (self.nu - 2))

    def _t_moments(self, w: np.ndarray) -> np.ndarray:
        """The t's moments of orders 0, 1 and 2 over the values below `w`."""
        nu, density = self.nu, np.exp(self._log_t(w))
        if nu == math.inf:
            mass = special.ndtr(w)
            return np.array([mass, -density, mass - w * density])
        mass = special.stdtr(nu, w * math.sqrt(nu / (nu - 2)))
        first = -density * (nu - 2 + w * w) / (nu - 1)
        return np.array([mass, first, mass + w * first * (nu - 1) / (nu - 2)])

    def logpdf(self, z: ArrayLike) -> np.ndarray:
        """The log density."""
        return math.log(constants(self.nu, self.skew)[2]) + self._log_t(self._unstretched(z))

    def lower_moments(self, z: ArrayLike) -> np.ndarray:
        """The expectations of 1, Z and Z² over the values below a finite `z`."""
        _, shift, scale = constants(self.nu, self.skew)
        w = self._unstretched(z)
        left = self._t_moments(np.minimum(w, 0))
        right = self._t_moments(np.maximum(w, 0)) - self._t_moments(np.zeros(w.shape))
        mass, first, second = (
            (1 - self.skew) ** (k + 1) * left[k] + (1 + self.skew) ** (k + 1) * right[k]
            for k in range(3)
        )
        second = (second - 2 * shift * first + shift * shift * mass) / scale**2
        return np.array([mass, (first - shift * mass) / scale, second])

    def cdf(self, z: ArrayLike) -> np.ndarray:
        """The probability of a value below `z`."""
        return self.lower_moments(z)[0]

    def ppf(self, levels: ArrayLike) -> np.ndarray:
        """The quantiles."""
        _, shift, scale = constants(self.nu, self.skew)
        levels = np.asarray(levels, dtype=float)
        side = np.where(levels < (1 - self.skew) / 2, -1, 1)
        stretch = 1 + side * self.skew
        tail = np.where(side < 0, levels, 1 - levels) / stretch
        return (-side * stretch * shocks.Student(self.nu).ppf(tail) - shift) / scale

    @property
    def fall_share(self) -> float:
        """The part of the variance that comes from negative values."""
        return float(self.lower_moments(0.0)[2]) if self.skew else 0.5

    @property
    def mean_size(self) -> float:
        """The mean absolute value."""
        return -2 * float(self.lower_moments(0.0)[1])
