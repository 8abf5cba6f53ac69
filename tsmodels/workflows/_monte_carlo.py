"""Simulation studies: a statistic of many series from one process."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import (
    DataError,
    EstimationError,
    SpecificationError,
    holding_warnings,
    warn,
    warn_together,
)
from tsmodels.base._results import Results
from tsmodels.process._arma import ArmaProcess
from tsmodels.process._tar import TarProcess
from tsmodels.report._progress import track
from tsmodels.stats._result import HypothesisTest


def _columns(value: Any) -> dict[Any, Any]:
    if isinstance(value, Results):
        value = value.params
    if isinstance(value, HypothesisTest):
        return {"statistic": value.statistic, "pvalue": value.pvalue}
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, pd.Series) and not value.index.is_unique:
        raise SpecificationError(
            "statistic returned a Series with a label twice. Label each value differently, as "
            "with pd.concat([res.params, res.bse.add_prefix('se.')])."
        )
    if isinstance(value, Mapping | pd.Series):
        return dict(value.items())
    if value is None or np.ndim(value) > 1:
        raise SpecificationError(
            "statistic must return a number, a flat sequence, a dict, a Series, a test or "
            f"Results; it returned {type(value).__name__}."
        )
    return dict(enumerate(value)) if np.ndim(value) else {"statistic": value}


@_checks.public
def monte_carlo(
    process: ArmaProcess | TarProcess | Results,
    statistic: Callable[[pd.Series], Any],
    nobs: int,
    reps: int = 1000,
    *,
    rng: _checks.Seed = None,
) -> pd.DataFrame:
    """Compute a statistic on many simulated series.

    Parameters
    ----------
    process : ArmaProcess or TarProcess
        Or anything else with ``simulate(nobs, rng=)``.
    statistic : callable
        Maps a Series to a number, a sequence, a dict or a Series. Results give their
        ``params``, and a test its ``statistic`` and ``pvalue``.
    nobs, reps : int
        The length and the number of series.
    rng : int or Generator, optional
        Fresh entropy by default.

    Returns
    -------
    DataFrame
        A row per replication. One whose series cannot be fitted is NaN, with a warning.
    """
    if not hasattr(process, "simulate") or not callable(statistic):
        raise SpecificationError(
            "monte_carlo takes a process and a function of a series, as in "
            "monte_carlo(ArmaProcess(ar=[0.5]), lambda y: y.mean(), nobs=100, reps=1000)."
        )
    nobs, reps = (
        _checks.integer(nobs, "nobs", 1),
        _checks.integer(reps, "reps", 1, _checks.MAX_REPS),
    )
    generator, rows, failures = _checks.generator(rng, None), [], []
    with holding_warnings() as held:
        for _ in track(range(reps), reps, "replications"):
            series = process.simulate(nobs, rng=generator)
            try:
                rows.append(_columns(statistic(series)))
            except (DataError, EstimationError) as error:
                rows.append({})
                failures.append(error.with_traceback(None))
    if len(failures) == reps:
        raise failures[0]
    warn_together(held, "in other replications")
    if failures:
        warn(f"{len(failures):,} of {reps:,} replications failed and are NaN. {failures[0]}")
    return pd.DataFrame(rows).rename_axis("replication")
