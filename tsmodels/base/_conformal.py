"""Intervals from a model's own errors at each horizon, from origins within its sample.

Each error is measured in the width that the model gave that forecast, so the intervals
still follow a changing variance. The model is fitted again as the origin advances, and
never sees what it is scored on.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from tsmodels._errors import DataError, EstimationError, holding_warnings
from tsmodels.base import _implied, _rolling
from tsmodels.base._distributions import Part, half_width, mean_of_lowest
from tsmodels.base._fit import Fit, fit_of
from tsmodels.base._future import Future
from tsmodels.base._hooks import Hooks
from tsmodels.base._implied import Way
from tsmodels.base._setup import rebuilt, setup_of
from tsmodels.data._boxcox import BoxCox

# The fewest errors whose largest bounds a 95% interval.
_FEWEST = 19
_MOST = 1_000
_REFITS = 10
_PATHS = 500


def _too_few(have: int, need: int, coverage: float, remedy: str) -> DataError:
    return DataError(
        f"A conformal {100 * coverage:.4g}% interval needs errors from at least {need} origins "
        f"at each horizon, and this series gives {have}. {remedy}"
    )


class Conformal(NamedTuple):
    """`implied`, with a spread about its median that follows the sorted `scores` of each date."""

    implied: Part
    scores: list[np.ndarray]

    @property
    def tail(self) -> float:
        return self.implied.tail

    @property
    def least_level(self) -> float:
        return 0.5 / (min(map(len, self.scores)) + 1)

    def quantile(self, q: float) -> np.ndarray:
        coverage, widths = abs(2 * q - 1), []
        for scores in self.scores:
            rank = math.ceil(coverage * (len(scores) + 1) - 1e-9)
            if rank > len(scores):
                need = math.ceil(coverage / (2 * min(q, 1 - q)) - 1e-9)
                raise _too_few(len(scores), need, coverage, "Ask for a narrower one.")
            widths.append(scores[rank - 1] if rank else 0.0)
        return self.implied.quantile(0.5) + np.copysign(widths, q - 0.5) * half_width(self.implied)

    def _outcomes(self, transform: BoxCox) -> list[np.ndarray]:
        """Each date's equally likely values."""
        each = zip(self.implied.quantile(0.5), half_width(self.implied), self.scores, strict=True)
        return [transform.inverse(centre + width * np.append(-s, s)) for centre, width, s in each]

    def moments(self, transform: BoxCox) -> tuple[np.ndarray, np.ndarray]:
        deviations = [values.std() for values in self._outcomes(transform)]
        return self.implied.moments(transform)[0], np.array(deviations)

    def shortfall(self, q: float, transform: BoxCox) -> np.ndarray:
        return np.array([mean_of_lowest(values, q) for values in self._outcomes(transform)])


def _block(model: Hooks, options: dict[str, Any], origins: range, steps: int) -> np.ndarray:
    """The scores from `origins`, origin by horizon, of one fit up to the first of them."""
    size = setup_of(model).source.size
    training, source = _rolling.training_model(model, 0, origins.start, size)
    fit = fit_of(_rolling.refit(training, options))
    actual = np.append(fit.transform.forward(source.values), np.full(steps, np.nan))
    scores = np.full((len(origins), steps), np.nan)
    way = Way(paths=_PATHS)
    for some, part in _rolling.forecasts(fit, source, origins, steps, way, _implied.distribution):
        centre = part.quantile(0.5)
        rows, horizons = np.divmod(np.arange(len(centre)), steps)
        errors = np.abs(actual[some.start + rows + horizons] - centre) / half_width(part)
        scores[some.start - origins.start + rows, horizons] = errors
    return scores


def distribution(fit: Fit, model: Hooks, future: Future, way: Way) -> Part:
    """The conformal distribution of the wanted steps after `model`'s data."""
    implied = _implied.distribution(fit, model, future, way._replace(method=None))
    source, steps = setup_of(model).source, future.steps
    # Half the sample, or more if that is too little. A fit to under a quarter is another model.
    size = source.size
    first = max(min(size // 2, size - steps - 2 * _FEWEST), size // 4, size - steps - _MOST, 1)
    remedy = "Forecast fewer steps, use more data, or leave method out."
    if size - first - steps + 1 < _FEWEST:
        raise _too_few(max(size - first - steps + 1, 0), _FEWEST, 0.95, remedy)
    unfitted, every = rebuilt(fit.model, source=source), math.ceil((size - first) / _REFITS)
    blocks = [np.zeros((0, steps))]
    for start in range(first, size, every):
        origins = range(start, min(start + every, size))
        try:
            with holding_warnings():  # of fits that the user never sees
                blocks.append(_block(unfitted, fit.refit_options, origins, steps))
        except (DataError, EstimationError):  # too few rows as yet
            continue
    columns = np.vstack(blocks).T[future.wanted]
    scores = [np.sort(column[np.isfinite(column)]) for column in columns]
    if (fewest := min(map(len, scores))) < _FEWEST:
        raise _too_few(fewest, _FEWEST, 0.95, remedy)
    return Conformal(implied, scores)
