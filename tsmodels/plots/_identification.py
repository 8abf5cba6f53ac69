"""From a series to the numbers that the drawing code takes."""

from typing import TYPE_CHECKING, Any

import numpy as np

from tsmodels import _checks
from tsmodels._drawing import lags as draw
from tsmodels._drawing import roots, spectra
from tsmodels._errors import SpecificationError
from tsmodels._numerics.least_squares import lag_matrix
from tsmodels.data import _design
from tsmodels.data._sample import Sample, read_sample
from tsmodels.data._series import read_varying
from tsmodels.process._arma import ArmaProcess
from tsmodels.stats._correlation import correlogram
from tsmodels.stats._frequency import periodogram

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_PANELS = 36


def _read(y: Any) -> tuple[Sample, str]:
    sample = read_sample(y)
    return sample, "y" if sample.name is None else str(sample.name)


def _one_correlogram(key: str, y: Any, nlags: Any, alpha: float, ax: "Axes | None") -> "Figure":
    sample, name = _read(y)
    table = correlogram(sample, nlags, alpha=alpha)
    return draw.correlogram(table[key], table[f"{key}_band"], f"{key.upper()} of {name}", ax)


@_checks.public
def plot_acf(
    y: Any, nlags: int | None = None, *, alpha: float = 0.05, ax: "Axes | None" = None
) -> "Figure":
    """Plot the autocorrelations from lag 1 within Bartlett's band."""
    return _one_correlogram("acf", y, nlags, alpha, ax)


@_checks.public
def plot_pacf(
    y: Any, nlags: int | None = None, *, alpha: float = 0.05, ax: "Axes | None" = None
) -> "Figure":
    """Plot the partial autocorrelations from lag 1 within Quenouille's band."""
    return _one_correlogram("pacf", y, nlags, alpha, ax)


@_checks.public
def plot_correlogram(
    y: Any, nlags: int | None = None, *, alpha: float = 0.05, fig: "Figure | None" = None
) -> "Figure":
    """Plot the ACF above the PACF."""
    sample, name = _read(y)
    return draw.correlograms(correlogram(sample, nlags, alpha=alpha), name, fig)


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
def plot_lags(y: Any, lags: Any = 4, *, fig: "Figure | None" = None) -> "Figure":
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
    return draw.scatters(clouds, curves, name, fig)


@_checks.public
def plot_periodogram(
    y: Any, model: Any = None, *, trend: str = "c", log: bool = True, ax: "Axes | None" = None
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
    """
    sample, name = _read(y)
    power, process = periodogram(sample, trend=trend), getattr(model, "process", model)
    if model is not None and not isinstance(process, ArmaProcess):
        raise SpecificationError(
            "model must be an ArmaProcess, or the results of an AR, ARMA or ARIMA model; "
            f"got {type(model).__name__}."
        )
    fitted = None if model is None else process.spectrum(np.linspace(power.index[0], 0.5, 1000))
    return spectra.periodogram(power, fitted, name, log, ax)


@_checks.public
def plot_stationarity_triangle(
    coefs: Any = None, *, kind: str = "ar", ax: "Axes | None" = None
) -> "Figure":
    """Plot the stationary region of an AR(2), or the invertible one of an MA(2).

    Parameters
    ----------
    coefs : array_like, ArmaProcess or ARMAResults, optional
        A pair of coefficients, or several pairs, to mark.
    kind : {"ar", "ma"}
    ax : Axes, optional
    """
    _checks.choice(kind, "kind", ("ar", "ma"))
    process = getattr(coefs, "process", coefs)
    if isinstance(process, ArmaProcess):
        coefs = getattr(process, kind)
        coefs = np.pad(coefs, (0, max(2 - len(coefs), 0)))
    points = np.zeros((0, 2)) if coefs is None else np.asarray(coefs, dtype=object)
    if points.shape[-1:] != (2,):
        raise SpecificationError(f"coefs must be pairs of coefficients; got {coefs!r}.")
    return roots.triangle(_checks.vector(points.ravel(), "coefs").reshape(-1, 2), kind, ax)
