"""The Box-Cox family of transforms."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels.data._labels import show
from tsmodels.data._sample import Sample

ESTIMATED = "boxcox"


def read_power(transform: Any) -> float | None:
    """The power that `transform` gives; None if there is none, or not yet."""
    if transform is None or isinstance(transform, str):
        if transform in (None, ESTIMATED, "log"):
            return 0.0 if transform == "log" else None
        raise SpecificationError(
            f"transform must be None, 'log', 'boxcox' or a Box-Cox power; got {transform!r}."
        )
    return _checks.number(transform, "A Box-Cox power in transform", -10, 10)


def require_positive(sample: Sample, what: str, remedy: str) -> None:
    """Refuse zeros and negative values, naming the first."""
    bad = sample.values <= 0
    if bad.any():
        row = int(np.argmax(bad))
        raise DataError(
            f"{what} needs positive values, and the series is {sample.values[row]:g} "
            f"at {show(sample.index[row])}. {remedy}"
        )


@dataclass(frozen=True)
class BoxCox:
    """(y^power - 1)/power, the logarithm at 0, or no transform at all for None."""

    power: float | None

    def forward(self, values: np.ndarray) -> np.ndarray:
        """To the model's scale."""
        if self.power is None:
            return values
        result = special.boxcox(values, self.power)
        error = np.fmax.reduce(np.abs(self.inverse(result) / values - 1))
        if not error < 1e-6 or np.fmax.reduce(np.abs(result)) > 1e60:
            raise DataError(
                f"The Box-Cox power {self.power:.3g} loses the digits of values as far "
                f"from 1 as {np.nanmedian(values):.3g}. Rescale the series."
            )
        return result

    def inverse(self, values: np.ndarray) -> np.ndarray:
        """Back to the data's scale; beyond the transform's range, 0 or infinity."""
        if self.power is None:
            return values
        if self.power == 0:
            return np.exp(values)
        return np.exp(np.log1p(np.maximum(self.power * values, -1.0)) / self.power)

    def log_jacobian(self, values: np.ndarray) -> float:
        """What the transform adds to the log-likelihood of `values`."""
        return 0.0 if self.power is None else (self.power - 1) * float(np.log(values).sum())

    def describe(self, name: str) -> str:
        """The transformed series as an equation writes it."""
        if self.power is None:
            return name
        return f"log({name})" if self.power == 0 else f"boxcox({name}, {self.power:.4g})"
