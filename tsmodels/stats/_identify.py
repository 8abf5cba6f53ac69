"""Reading orders from the cut-offs of a correlogram."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from tsmodels import _checks
from tsmodels._numerics.arma import search as arma_search
from tsmodels._numerics.arma.problem import ArmaProblem, Orders
from tsmodels._types import SeriesLike
from tsmodels.data._series import read_varying
from tsmodels.stats._correlation import Correlations, correlogram


@dataclass(frozen=True, repr=False, eq=False)
class Identification:
    """What a correlogram suggests.

    Attributes
    ----------
    acf_cutoff, pacf_cutoff : int or None
        The lag after which the function stays inside its band; None if it tails off.
    kind : str
        ``"white noise"``, ``"AR"``, ``"MA"`` or ``"mixed"``.
    order : tuple of int
        The suggested ``(p, q)``. For a mixed reading it is only a place to start.
    table : DataFrame
        The `correlogram`, with the wider bands that were used.
    """

    acf_cutoff: int | None
    pacf_cutoff: int | None
    kind: str
    order: tuple[int, int]
    table: pd.DataFrame

    def __repr__(self) -> str:
        lines = [
            f"The {name} " + ("tails off." if lag is None else f"cuts off after lag {lag}.")
            for name, lag in (("ACF", self.acf_cutoff), ("PACF", self.pacf_cutoff))
        ]
        return "\n".join([*lines, f"Reading: {self.kind}, with (p, q) = {self.order}."])


def _cutoff(values: np.ndarray, errors: np.ndarray, alpha: float) -> int | None:
    """The first lag after which all `values` fit their band, as a family at level `alpha`."""
    for lag in range(len(values) // 2 + 1):
        z = -special.ndtri(alpha / 2 / (len(values) - lag))
        if np.abs(values[lag:]).max() <= z * errors[lag]:
            return lag
    return None


def _bic(values: np.ndarray, order: tuple[int, int]) -> float:
    problem = ArmaProblem(values, np.ones((1, len(values))), Orders(order[0], 0, order[1]))
    summit = arma_search.maximise(problem, np.full(sum(order), np.nan))
    return -2 * problem.solve(summit.coefs).llf + sum(order) * math.log(problem.nobs)


@_checks.public
def identify(y: SeriesLike, nlags: int | None = None, *, alpha: float = 0.05) -> Identification:
    """Suggest ARMA orders from where the ACF and PACF of a stationary series cut off.

    The ACF is held to Bartlett's band and the PACF to Quenouille's, each widened for the
    number of lags looked at (Bonferroni). In a finite sample both functions sink into
    their bands in the end, so BIC decides among the AR, MA and ARMA(1, 1) readings.

    Parameters
    ----------
    y : array_like
    nlags : int, optional
        By default 10 log10(n).
    alpha : float
        The chance that noise beyond a true cut-off leaves the band somewhere.

    Returns
    -------
    Identification
    """
    alpha, values = _checks.level(alpha), read_varying(y, "identify", 10, gaps=True)
    found = Correlations(values, nlags, "identify", 1)
    q = _cutoff(found.acf()[1:], found.bartlett(), alpha)
    p = _cutoff(found.pacf()[1:], np.full(found.nlags, found.nobs**-0.5), alpha)
    readings = {"mixed": (1, 1)}
    if p == 0 or q == 0:
        readings = {"white noise": (0, 0)}
    readings |= {"AR": (p, 0)} if p else {}
    readings |= {"MA": (0, q)} if q else {}
    kind = next(iter(readings))
    if len(readings) > 1:
        kind = min(readings, key=lambda name: _bic(values, readings[name]))
    table = correlogram(values, found.nlags, alpha=alpha / found.nlags)
    return Identification(q, p, kind, readings[kind], table)
