"""Hansen's (1994) skewed t, of which Student's t and the normal are special cases.

A unit-variance t is stretched by 1 - skew below its mode and by 1 + skew above it, then
shifted and scaled back to mean 0 and variance 1.
"""

import math
from dataclasses import dataclass
from typing import Any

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

    def _log_kernel(self, w: Any) -> Any:
        """The log of the t's density over its peak."""
        if self.nu == math.inf:
            return -0.5 * w * w
        return -0.5 * (self.nu + 1) * np.log1p(w * w / (self.nu - 2))

    def logpdf(self, z: np.ndarray) -> np.ndarray:
        """The log density."""
        log_peak, shift, scale = constants(self.nu, self.skew)
        w = scale * z + shift
        if self.skew:
            w = w / (1 + self.skew * np.sign(w))
        return np.asarray(math.log(scale) + log_peak + self._log_kernel(w))

    def lower_moments(self, z: Any) -> tuple[Any, Any, Any]:
        """The expectations of 1, Z and Z² over the values below `z`, finite numbers or one."""
        nu, (log_peak, shift, scale) = self.nu, constants(self.nu, self.skew)
        above = scale * z + shift > 0
        side = 2.0 * above - 1.0
        stretch = 1 + side * self.skew
        # First those of the t over the nearer tail, mirrored to lie below zero.
        w = -abs(scale * z + shift) / stretch
        density = np.exp(log_peak + self._log_kernel(w))
        if nu == math.inf:
            mass, first = special.ndtr(w), -density
            second = mass + w * first
        else:
            mass = special.stdtr(nu, w * math.sqrt(nu / (nu - 2)))
            first = -density * (nu - 2 + w * w) / (nu - 1)
            second = mass + w * first * (nu - 1) / (nu - 2)
        mass, first, second = stretch * mass, -side * stretch**2 * first, stretch**3 * second
        second = (second - 2 * shift * first + shift * shift * mass) / scale**2
        first = (first - shift * mass) / scale
        return 1.0 * above - side * mass, -side * first, 1.0 * above - side * second

    def cdf(self, z: ArrayLike) -> np.ndarray:
        """The probability of a value below `z`."""
        return np.asarray(self.lower_moments(np.asarray(z, dtype=float))[0])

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
