"""What every table of several fits needs: their names, and whether they can be compared."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from tsmodels._errors import SpecificationError
from tsmodels.base._fit import fit_of
from tsmodels.base._results import Results


def read_fits(results: Any, caller: str) -> tuple[list[Any], list[Results]]:
    """The names and the fits in a list or dict. A list's are named after their models."""
    values = results.values() if isinstance(results, Mapping) else results
    fits = list(values) if isinstance(values, Iterable) else []
    if not fits or not all(isinstance(res, Results) for res in fits):
        raise SpecificationError(
            f"{caller} takes a list or dict of fitted models, as in {caller}([a.fit(), b.fit()])."
        )
    if isinstance(results, Mapping):
        return list(results), fits
    names = [res.fitted_model.describe() for res in fits]
    return [f"{n} #{i + 1}" if names.count(n) > 1 else n for i, n in enumerate(names)], fits


def _observations(res: Results) -> np.ndarray:
    """The data whose likelihood the fit reports."""
    fit = fit_of(res)
    return np.asarray(fit.sample.values[: fit.sample.size][fit.rows])


def unequal_samples(names: Sequence[Any], fits: Sequence[Results]) -> str | None:
    """Why the fits' criteria cannot be compared, if their likelihoods cover different data."""
    first, *others = map(_observations, fits)
    for name, other in zip(names[1:], others, strict=True):
        if len(first) != len(other) or not np.allclose(first, other, rtol=1e-12, atol=0):
            return (
                f"The likelihoods cover different samples ({names[0]} has {len(first)} "
                f"observations and {name} has {len(other)}), so their criteria cannot be "
                "compared. Fit the same series, with transform= for logs and hold_back= for "
                "unequal lags; or compare forecasts with backtest."
            )
    return None
