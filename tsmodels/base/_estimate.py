"""What goes into an estimator, checked, and what comes out of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError

LIKELIHOOD_COVS = ("oim", "opg", "robust")
LEAST_SQUARES_COVS = ("nonrobust", "HC0", "HAC")


class Method(NamedTuple):
    """What an estimator is called, and what it can do."""

    title: str
    iterates: bool = True
    #: Whether it can hold parameters at given values, and so at bounds.
    holds_values: bool = True
    #: Whether its estimates maximise the model's likelihood.
    maximises: bool = True


METHODS = {
    "mle": Method("maximum likelihood"),
    "ols": Method("least squares", iterates=False),
    "least_squares": Method("least squares"),
    "css": Method("conditional least squares", maximises=False),
    "moments": Method("method of moments", False, False, False),
    "yule_walker": Method("Yule-Walker", False, False, False),
    "burg": Method("Burg", False, False, False),
    "hannan_rissanen": Method("Hannan-Rissanen", False, False, False),
}


@dataclass(frozen=True, eq=False)
class Estimate:
    """What `LikelihoodModel.estimate` returns.

    Attributes
    ----------
    params : ndarray
        Every parameter, fixed ones included.
    converged : bool
    llf : float, optional
        The log-likelihood on the model's scale, if the estimator has it at hand.
    structure : dict
        Attributes of the model that were chosen by search, such as thresholds. Results
        set them on their own copy of the model. Use numbers and lists, which can be saved.
    searched : int
        How many of those values count as parameters in the information criteria.
    notes : tuple of str
        Remarks for the summary.
    """

    params: np.ndarray
    converged: bool = True
    llf: float | None = None
    structure: Mapping[str, Any] = field(default_factory=dict)
    searched: int = 0
    notes: tuple[str, ...] = ()


def by_label(values: Any, labels: Sequence[str], name: str) -> np.ndarray:
    """A mapping from parameter labels as an array, NaN where it is silent."""
    result = np.full(len(labels), np.nan)
    if values is None:
        return result
    if not isinstance(values, Mapping | pd.Series):
        raise SpecificationError(
            f"{name} must map parameter labels to values, as in "
            f"{{{labels[0]!r}: 0}}; got {values!r}."
        )
    for label, value in values.items():
        position = labels.index(_checks.choice(label, f"A label in {name}", labels))
        low = 0 if label.endswith("sigma2") else -math.inf
        result[position] = _checks.number(value, f"{label} in {name}", low)
    return result


def read_start(values: Any, labels: Sequence[str]) -> np.ndarray:
    """Starting values by label or in order. A final sigma2 may be left out."""
    if isinstance(values, pd.Series) and values.index.dtype.kind == "i":
        values = values.to_numpy()
    if not isinstance(values, Mapping | pd.Series):
        given = _checks.vector(values, "start_params")
        if len(given) not in (len(labels), len(labels) - (labels[-1] == "sigma2")):
            raise SpecificationError(
                f"start_params must have a value for each of {', '.join(labels)}; "
                f"got {len(given)} values."
            )
        values = dict(zip(labels, given, strict=False))
    return by_label(values, labels, "start_params")


def read_starts(values: Any, labels: Sequence[str]) -> list[np.ndarray]:
    """One start, or a sequence of them."""
    several = _checks.is_sequence(values) and not isinstance(values, pd.Series | pd.DataFrame)
    if several and len(values) and all(_is_start(entry) for entry in values):
        return [read_start(entry, labels) for entry in values]
    return [read_start(values, labels)]


def _is_start(entry: Any) -> bool:
    return isinstance(entry, Mapping) or _checks.is_sequence(entry)


def read_bounds(bounds: Any, labels: Sequence[str]) -> np.ndarray:
    """A row of lower bounds and a row of upper ones."""
    result = np.repeat([[-np.inf], [np.inf]], len(labels), axis=1)
    example = "bounds must map labels to (low, high), as in {'gamma': (0, None)}"
    if not isinstance(bounds, Mapping):
        raise SpecificationError(f"{example}; got {bounds!r}.")
    for label, pair in bounds.items():
        column = result[:, labels.index(_checks.choice(label, "A label in bounds", labels))]
        try:
            low, high = pair
            column[:] = (-np.inf if low is None else low, np.inf if high is None else high)
        except (TypeError, ValueError):
            column[:] = np.nan
        if not column[0] < column[1]:
            raise SpecificationError(f"{example}; {label!r} has {pair!r}.")
    return result


def require_within(
    values: np.ndarray, bounds: np.ndarray, labels: Sequence[str], name: str
) -> None:
    """Refuse a given value outside its bounds."""
    for k in np.flatnonzero((values < bounds[0]) | (values > bounds[1])).tolist():
        raise SpecificationError(
            f"{labels[k]} is {values[k]:g} in {name}, outside its bounds "
            f"({bounds[0, k]:g}, {bounds[1, k]:g}). Give a value between them."
        )


def read_maxlags(cov_type: str, cov_kwds: Any) -> int | None:
    """The bandwidth of a HAC covariance, if one is given."""
    if not cov_kwds:
        return None
    if cov_type != "HAC" or not isinstance(cov_kwds, Mapping) or set(cov_kwds) != {"maxlags"}:
        raise SpecificationError(
            "cov_kwds takes only {'maxlags': lags}, with cov_type='HAC'; "
            f"got {cov_kwds!r} with {cov_type!r}."
        )
    return _checks.integer(cov_kwds["maxlags"], "maxlags", 0, _checks.MAX_PARTIALS)


def filled(values: np.ndarray, defaults: np.ndarray) -> np.ndarray:
    """`values`, with `defaults` where they are NaN."""
    return np.where(np.isnan(values), defaults, values)


def with_free(fixed: np.ndarray, values: np.ndarray) -> np.ndarray:
    """`fixed`, with `values` in turn where it is NaN."""
    result = fixed.copy()
    result[np.isnan(fixed)] = values
    return result
