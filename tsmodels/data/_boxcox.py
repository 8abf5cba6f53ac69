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


def _refuse_first(sample: Sample, bad: np.ndarray, what: str, needs: str, remedy: str) -> None:
    if bad.any():
        row = int(np.argmax(bad))
        raise DataError(
            f"{what} needs {needs}, and the series is {sample.values[row]:g} "
            f"at {show(sample.index[row])}. {remedy}"
        )


def require_positive(sample: Sample, what: str, remedy: str) -> None:
    """Refuse zeros and negative values, naming the first."""
    _refuse_first(sample, sample.values <= 0, what, "positive values", remedy)


def require_in_range(sample: Sample, transform: Any) -> None:
    """Refuse a value at which `transform` is undefined."""
    what, values = f"transform={transform!r}", sample.values
    remedy = "Shift the series, or leave transform out."
    if transform == "log1p":
        _refuse_first(sample, values <= -1, what, "values above -1", remedy)
    elif not isinstance(transform, str) and transform > 0:
        _refuse_first(sample, values < 0, what, "positive values or zeros", remedy)
    elif (values < 0).any():
        require_positive(sample, what, remedy)
    else:
        require_positive(sample, what, "Use transform='log1p', or a positive power such as 0.5.")


@dataclass(frozen=True)
class BoxCox:
    """(y^power - 1)/power, the logarithm at 0, or no transform at all for None."""

    power: float | None
    #: 1 for the logarithm of 1 + y, and otherwise 0.
    shift: float = 0.0

    @property
    def argument(self) -> str | float | None:
        """The `transform` of a model that gives this one."""
        return "log1p" if self.shift else self.power

    def forward(self, values: np.ndarray) -> np.ndarray:
        """To the model's scale."""
        if self.power is None:
            return values
        if self.shift:
            return np.log1p(values)
        result = special.boxcox(values, self.power)
        positive = values > 0
        error = np.abs(self.inverse(result[positive]) / values[positive] - 1).max(initial=0.0)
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
            return np.expm1(values) if self.shift else np.exp(values)
        return np.exp(np.log1p(np.maximum(self.power * values, -1.0)) / self.power)

    def log_jacobian(self, values: np.ndarray) -> float:
        """What the transform adds to the log-likelihood of `values`.

        A power has no finite slope at zero, so zeros add nothing.
        """
        if self.power is None:
            return 0.0
        logs = np.log1p(values) if self.shift else np.log(values[values > 0])
        return (self.power - 1) * float(logs.sum())

    def describe(self, name: str) -> str:
        """The transformed series as an equation writes it."""
        if self.power is None:
            return name
        if self.power == 0:
            return f"log1p({name})" if self.shift else f"log({name})"
        return f"boxcox({name}, {self.power:.4g})"


_NAMED = {ESTIMATED: BoxCox(None), "log": BoxCox(0.0), "log1p": BoxCox(0.0, 1.0)}


def read_transform(transform: Any) -> BoxCox:
    """The transform that a model's argument names; none yet, if it is to be estimated."""
    if transform is None:
        return BoxCox(None)
    if not isinstance(transform, str):
        return BoxCox(_checks.number(transform, "A Box-Cox power in transform", -10, 10))
    if transform not in _NAMED:
        raise SpecificationError(
            "transform must be None, 'log', 'log1p', 'boxcox' or a Box-Cox power; "
            f"got {transform!r}."
        )
    return _NAMED[transform]
