"""How well each threshold of a fitted model is determined, the others staying put."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsmodels._errors import SpecificationError
from tsmodels._numerics.regimes import intervals, threshold
from tsmodels.models.regimes._equations import Regressions


class Profile(NamedTuple):
    """A threshold's likelihood ratio, within the limits of the search and beyond them."""

    #: A value holds from its label up to the next, so the last is repeated at its end.
    ratio: pd.Series
    estimate: float
    #: The range of the threshold variable in the two regimes.
    span: tuple[float, float]
    #: The lowest and highest candidates of the search.
    limits: tuple[float, float]
    #: Whether a limit holds the estimate back.
    held: bool
    #: The threshold of least SSR if `trim` were no limit.
    free: float

    def interval(self, alpha: float) -> tuple[float, float]:
        """From the lowest value not rejected to the first above the highest."""
        values, ratio = self.ratio.index.to_numpy(), self.ratio.to_numpy()[:-1]
        inside = np.flatnonzero(ratio <= intervals.critical_ratio(alpha))
        # Beyond the outermost candidates a regime cannot be fitted, so nothing is rejected.
        lower = self.span[0] if inside[0] == 0 else values[inside[0]]
        upper = self.span[1] if inside[-1] == len(ratio) - 1 else values[inside[-1] + 1]
        # On other data than the fit's, the estimate may not be the best candidate.
        above = values[min(np.searchsorted(values, self.estimate, "right"), len(values) - 1)]
        return min(lower, self.estimate), max(upper, above)


def profiles(
    problem: Regressions, z: np.ndarray, thresholds: np.ndarray, trim: float
) -> list[Profile]:
    """The profile of each of the `thresholds` in `z`."""
    sweep, found = problem.sweep(z, 0.0, 1), []
    edges = [0, *np.searchsorted(sweep.z, thresholds, "right"), len(z)]
    roomy = threshold.ROWS_EACH * problem.equations.free_counts(np.isnan(problem.fixed))
    for k, estimate in enumerate(thresholds.tolist()):
        start, stop = edges[k], edges[k + 2]
        ssr = np.array(sweep.sides(k, start, stop))
        cuts = np.flatnonzero(np.isfinite(ssr).all(axis=0))
        ssr, counts = ssr[:, cuts], np.array([cuts, stop - start - cuts])
        searched = (counts >= threshold.smallest_regime(trim, len(z))).all(axis=0)
        if not searched.any():
            raise SpecificationError(
                f"No candidate for threshold {k + 1} satisfies trim={trim}. Lower it."
            )
        allowed = (counts >= roomy[k : k + 2, None]).all(axis=0)
        if not (allowed & searched).any():
            allowed = searched
        searched &= allowed
        values, (first, last) = sweep.z[start + cuts - 1], np.flatnonzero(searched)[[0, -1]]
        free = np.argmin(np.where(allowed, ssr.sum(axis=0), np.inf))
        on_limit = (first > 0 and estimate == values[first]) or (
            last < len(cuts) - 1 and estimate == values[last]
        )
        ratio = intervals.threshold_ratio(ssr, counts, searched)
        labels = np.append(values, sweep.z[start + cuts[-1]])
        found.append(
            Profile(
                pd.Series(np.append(ratio, ratio[-1]), index=labels),
                estimate,
                (sweep.z[start], sweep.z[stop - 1]),
                (values[first], values[last]),
                bool(on_limit or not searched[free]),
                values[free],
            )
        )
    return found
