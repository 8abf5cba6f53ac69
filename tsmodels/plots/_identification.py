"""From a series to the numbers that the drawing code takes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsmodels import _checks
from tsmodels._drawing import lags as draw
from tsmodels._drawing import roots, spectra
from tsmodels._errors import SpecificationError
from tsmodels._numerics.least_squares import lag_matrix
from tsmodels._types import FigureSize, SeriesLike
from tsmodels.data import _design
from tsmodels.data._sample import Sample, read_sample
from tsmodels.data._series import read_period, read_varying
from tsmodels.process._arma import ArmaProcess
from tsmodels.stats._correlation import correlogram, pacf
from tsmodels.stats._frequency import periodogram

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from tsmodels.base._results import Results

_MAX_PANELS = 36
_PROCESS_LAGS = 20


def _read(y: Any) -> tuple[Sample, str]:
    sample = read_sample(y)
    return sample, "y" if sample.name is None else str(sample.name)


def _chosen_lags(nlags: Any, lags: Any) -> tuple[Any, list[int] | None]:
    """The last lag, if the user gave one, and the lags to show, if they listed them."""
    if nlags is not None and lags is not None:
        raise SpecificationError("Give nlags or lags, not both.")
    wanted = lags if nlags is None else nlags
    if not _checks.is_sequence(wanted):
        return wanted, None
    # Lag 0 is often listed, but it is always 1, and would flatten the rest.
    listed = [lag for lag in _checks.lag_set(wanted, "lags", 0, _checks.MAX_PARTIALS) if lag]
    if not listed:
        raise _checks.refusal("lags", "include a lag above 0", wanted)
    return listed[-1], listed


def _correlations(
    y: Any, nlags: Any, lags: Any, alpha: float | None, method: str | None = None
) -> tuple[pd.DataFrame, str, int | None]:
    """The table to draw for a series or a process, with its subject and its season."""
    last, listed = _chosen_lags(nlags, lags)
    if isinstance(y, ArmaProcess):
        order = max(len(y.ar), len(y.ma))
        if last is None:
            last = max(_PROCESS_LAGS, 2 * order + 2)
        last = _checks.integer(last, "The number of lags", 1, _checks.MAX_PARTIALS)
        table = pd.DataFrame({"acf": y.acf(last), "pacf": y.pacf(last)}).iloc[1:]
        subject, season = f"an ARMA({len(y.ar)},{len(y.ma)}) process", None
    else:
        sample, subject = _read(y)
        season = read_period(sample, None)
        table = correlogram(sample, last, alpha=0.05 if alpha is None else alpha)
        if alpha is None:
            table = table.drop(columns=["acf_band", "pacf_band"])
        if method is not None:
            partials = pacf(sample, last, method=method).iloc[1:]
            table = table.loc[partials.index].assign(pacf=partials)
    return table if listed is None else table.loc[listed], subject, season


@_checks.public
def plot_acf(
    y: SeriesLike | ArmaProcess,
    nlags: int | None = None,
    *,
    lags: int | Sequence[int] | None = None,
    alpha: float | None = 0.05,
    ax: "Axes | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot the autocorrelations from lag 1 within Bartlett's band.

    Parameters
    ----------
    y : array_like or ArmaProcess
        A process gives its theoretical values, which have no band.
    nlags : int, optional
        The last lag; by default 10 log10(n).
    lags : int or sequence of int, optional
        In place of `nlags`: the last lag, or the lags to show.
    alpha : float or None
        The level of the band; None leaves it out.
    ax : Axes, optional
    figsize : pair of float, optional
        Width and height in inches.
    """
    table, subject, season = _correlations(y, nlags, lags, alpha)
    band, title = table.get("acf_band"), f"ACF of {subject}"
    return draw.correlogram(table["acf"], band, title, ax, season=season, figsize=figsize)


@_checks.public
def plot_pacf(
    y: SeriesLike | ArmaProcess,
    nlags: int | None = None,
    *,
    lags: int | Sequence[int] | None = None,
    alpha: float | None = 0.05,
    method: str = "yule_walker",
    ax: "Axes | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot the partial autocorrelations from lag 1 within Quenouille's band.

    `method` is that of `stats.pacf`, and the other arguments are those of `plot_acf`.
    """
    table, subject, season = _correlations(y, nlags, lags, alpha, method)
    band, title = table.get("pacf_band"), f"PACF of {subject}"
    return draw.correlogram(table["pacf"], band, title, ax, season=season, figsize=figsize)


@_checks.public
def plot_correlogram(
    y: SeriesLike | ArmaProcess,
    nlags: int | None = None,
    *,
    lags: int | Sequence[int] | None = None,
    alpha: float | None = 0.05,
    fig: "Figure | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot the ACF above the PACF. The arguments are those of `plot_acf`."""
    table, subject, season = _correlations(y, nlags, lags, alpha)
    return draw.correlograms(table, subject, fig, season=season, figsize=figsize)


def _local_lines(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A local linear regression with normal weights, over the bulk of `x`."""
    grid = np.linspace(np.quantile(x, 0.02), np.quantile(x, 0.98), 60)
    width, curve = 1.2 * (x.std() or 1.0) * len(x) ** -0.2, []
    for point in grid:
        gap = (x - point) / width
        weights = np.exp(-0.5 * gap**2)
        weights /= weights.sum()
        centre, level = weights @ gap, weights @ y
        spread = weights @ (gap - centre) ** 2 + 1e-3
        curve.append(level - centre * (weights @ ((gap - centre) * (y - level))) / spread)
    return grid, np.array(curve)


@_checks.public
def plot_lags(
    y: SeriesLike,
    lags: int | Sequence[int] = 4,
    *,
    fig: "Figure | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot a series against its lags, with a smooth curve. A bend suggests a threshold.

    `lags` is a sequence of lags, or a number meaning 1 up to it.
    """
    if not _checks.is_sequence(lags):
        lags = range(1, _checks.integer(lags, "lags", 1, _MAX_PANELS) + 1)
    chosen, (sample, name) = _checks.lag_set(lags, "lags"), _read(y)
    _checks.integer(len(chosen), "The number of lags", 1, _MAX_PANELS)
    values, clouds = read_varying(sample, "plot_lags", chosen[-1] + 3, gaps=True), {}
    for lag, past in zip(chosen, lag_matrix(values, chosen).T, strict=True):
        both = ~np.isnan(past + values)
        _design.require_observations(int(both.sum()), 3, f"The plot at lag {lag}")
        clouds[lag] = (past[both], values[both])
    curves = {lag: _local_lines(*cloud) for lag, cloud in clouds.items()}
    return draw.scatters(clouds, curves, name, fig, figsize)


@_checks.public
def plot_periodogram(
    y: SeriesLike,
    model: "ArmaProcess | Results | None" = None,
    *,
    trend: str = "c",
    log: bool = True,
    ax: "Axes | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot the periodogram, and perhaps a model's spectrum over it.

    Parameters
    ----------
    y : array_like
        For a model with differencing or a transform, the series after those.
    model : ArmaProcess or ARMAResults, optional
    trend : {"c", "ct"}
        Remove the mean first, or a line.
    log : bool
        Use a logarithmic power axis.
    ax : Axes, optional
    figsize : pair of float, optional
    """
    sample, name = _read(y)
    power, fitted = periodogram(sample, trend=trend), None
    if model is not None:
        process = getattr(model, "process", model)
        if not isinstance(process, ArmaProcess):
            raise SpecificationError(
                "model must be an ArmaProcess, or the results of an AR, ARMA or ARIMA model; "
                f"got {type(model).__name__}."
            )
        fitted = process.spectrum(np.linspace(power.index[0], 0.5, 1000))
    return spectra.periodogram(power, fitted, name, _checks.flag(log, "log"), ax, figsize)


@_checks.public
def plot_stationarity_triangle(
    coefs: "ArrayLike | ArmaProcess | Results | None" = None,
    *,
    kind: str = "ar",
    ax: "Axes | None" = None,
    figsize: FigureSize | None = None,
) -> "Figure":
    """Plot the stationary region of an AR(2), or the invertible one of an MA(2).

    Parameters
    ----------
    coefs : array_like, ArmaProcess or ARMAResults, optional
        A pair of coefficients, or several pairs, to mark.
    kind : {"ar", "ma"}
    ax : Axes, optional
    figsize : pair of float, optional
    """
    _checks.choice(kind, "kind", ("ar", "ma"))
    process = getattr(coefs, "process", coefs)
    if isinstance(process, ArmaProcess):
        coefs = getattr(process, kind)
        coefs = np.pad(coefs, (0, max(2 - len(coefs), 0)))
    points = np.zeros((0, 2)) if coefs is None else np.asarray(coefs, dtype=object)
    if points.shape[-1:] != (2,):
        raise SpecificationError(f"coefs must be pairs of coefficients; got {coefs!r}.")
    points = _checks.vector(points.ravel(), "coefs").reshape(-1, 2)
    return roots.triangle(points, kind, ax, figsize=figsize)
