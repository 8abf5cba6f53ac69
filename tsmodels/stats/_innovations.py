"""Best linear one-step prediction from any autocovariance sequence."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import linalg

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._numerics import correlation, polynomials
from tsmodels._types import SeriesLike
from tsmodels.data._sample import read_sample
from tsmodels.data._series import read_varying
from tsmodels.stats._correlation import Correlations


class Innovations(NamedTuple):
    """The output of the innovations algorithm.

    Attributes
    ----------
    theta : DataFrame
        Row t, column j: the weight of the j-th last prediction error in predicting the
        value at position t.
    variances : Series
        The variance of the error at each position.
    """

    theta: pd.DataFrame
    variances: pd.Series

    @_checks.public
    def forecast(self, y: SeriesLike, *, mean: float | None = None) -> pd.Series:
        """The best linear forecast of the value after `y`, and the variance of its error.

        With m + 1 positions, it is the best from the last m values. So ``nobs=len(y) + 1``
        draws on the whole series, and by default there is a value for each lag of `acovf`.

        Parameters
        ----------
        y : array_like
        mean : float, optional
            The mean of the process; by default that of `y`.

        Returns
        -------
        Series
            ``forecast`` and ``variance``.
        """
        values = read_sample(y).complete("A forecast from innovations")
        centre = values.mean() if mean is None else _checks.number(mean, "mean")
        used = min(len(values), len(self.variances) - 1)
        theta = self.theta.to_numpy()[: used + 1, :used]
        errors = np.zeros(used)
        if used:
            # The values are the errors times a banded triangle, which holds the weights.
            band = np.ones((theta.shape[1] + 1, used))
            for lag in range(1, min(len(band), used)):
                band[lag, :-lag] = theta[lag:used, lag - 1]
            errors = linalg.solve_banded((len(band) - 1, 0), band, values[-used:] - centre)
        forecast = centre + theta[used] @ errors[::-1][: theta.shape[1]]
        return pd.Series({"forecast": forecast, "variance": self.variances.iloc[used]})


def _factor(acovf: Any, nobs: int) -> np.ndarray:
    """The banded Cholesky factor of the covariance matrix, a row per diagonal."""
    values = np.trim_zeros(_checks.vector(acovf, "acovf")[:nobs], "b")
    _checks.cells(len(values), nobs, "The number of autocovariances times observations")
    try:
        if len(values):
            return np.asarray(linalg.cholesky_banded(np.tile(values[:, None], nobs), lower=True))
    except np.linalg.LinAlgError:
        pass
    raise DataError(
        "acovf is not positive definite once zeros continue it, so no process has these "
        "autocovariances. Pass more lags (a sample's are valid with all of them, "
        "acovf(y, len(y) - 1)), or those of a fitted process."
    )


@_checks.public
def innovations(acovf: ArrayLike, nobs: int | None = None) -> Innovations:
    """Run the innovations algorithm.

    Parameters
    ----------
    acovf : array_like
        Autocovariances from lag 0. Later ones are taken as zero.
    nobs : int, optional
        The number of positions; by default the length of `acovf`.

    Returns
    -------
    Innovations
        The weights ``theta`` and the error ``variances``, and a ``forecast`` from them.
    """
    nobs = _checks.integer(np.size(acovf) if nobs is None else nobs, "nobs", 1, _checks.MAX_STEPS)
    factor = _factor(acovf, nobs)
    theta = np.zeros((nobs, len(factor) - 1))
    for lag in range(1, len(factor)):
        theta[lag:, lag - 1] = (factor[lag] / factor[0])[:-lag]
    columns = pd.RangeIndex(1, len(factor), name="lag")
    return Innovations(
        pd.DataFrame(theta, columns=columns), pd.Series(factor[0] ** 2, name="variance")
    )


def _autoregression(values: np.ndarray, order: int | None) -> np.ndarray:
    """The Yule-Walker partial autocorrelations, as many as `order` or AIC says."""
    found = Correlations(values, order, "prewhiten")
    partials = correlation.levinson(found.acovf())
    if order is None:
        aic = np.cumsum(found.nobs * np.log1p(-(partials**2)) + 2)
        return partials[: int(np.argmin(np.append(0.0, aic)))]
    return partials


@_checks.public
def prewhiten(
    y: SeriesLike,
    acovf: ArrayLike | None = None,
    *,
    order: int | None = None,
    demean: bool | None = None,
) -> pd.Series:
    """The errors of the best linear one-step predictions of a series.

    Parameters
    ----------
    y : array_like
    acovf : array_like, optional
        Its autocovariances from lag 0; later ones are taken as zero. By default they are
        those of an autoregression fitted by Yule-Walker.
    order : int, optional
        The order of that autoregression; by default chosen by AIC.
    demean : bool, optional
        Subtract the sample mean first. By default, only when `acovf` is estimated.

    Returns
    -------
    Series
        An error for every row.
    """
    sample = read_sample(y)
    if acovf is not None and order is not None:
        raise SpecificationError("Give acovf or order, not both.")
    values = read_varying(sample, "prewhiten", 2) if acovf is None else sample.complete("prewhiten")
    if acovf is None if demean is None else demean:
        values = values - values.mean()
    if acovf is None:
        partials = _autoregression(values, order)
        errors = np.convolve(values, polynomials.ar_polynomial(polynomials.from_partials(partials)))
        for t in range(len(partials)):  # the first values have fewer lags to go by
            errors[t] = values[t] - polynomials.from_partials(partials[:t]) @ values[:t][::-1]
        return sample.series(errors[: len(values)], sample.name)
    factor = _factor(acovf, len(values))
    errors = factor[0] * linalg.solve_banded((len(factor) - 1, 0), factor, values)
    return sample.series(errors, sample.name)
