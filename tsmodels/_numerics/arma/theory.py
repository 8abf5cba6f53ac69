"""What the autocovariances of an ARMA process say about its coefficients."""

import numpy as np
from scipy import linalg

from tsmodels._errors import EstimationError
from tsmodels._numerics import polynomials
from tsmodels._numerics.arma.problem import Orders


def ma_factor(acov: np.ndarray) -> tuple[np.ndarray, float]:
    """The invertible MA coefficients and sigma^2 with these autocovariances."""
    q = len(acov) - 1
    used = np.trim_zeros(acov, "b")
    theta = np.zeros(q)
    if len(used) > 1:
        # The roots of the generating function pair up as z and 1/z.
        roots = polynomials.inverse_roots(np.r_[used[:0:-1], used] / used[-1])
        inner = roots[len(used) - 1 :]
        circle = roots[np.abs(np.abs(roots) - 1) < 1e-6]
        if len(circle):  # a double root there splits in a direction set by rounding
            circle = circle[np.argsort(np.angle(circle * np.exp(1e-5j)))]
            halves = 0.5 * (circle[: len(circle) - 1 : 2] + circle[1::2])
            inner = np.r_[roots[np.abs(roots) <= 1 - 1e-6], halves]
        theta[: len(inner)] = polynomials.from_inverse_roots(inner)[1 : q + 1]
    polynomial = polynomials.ma_polynomial(theta)
    implied = np.correlate(polynomial, polynomial, "full")[q:]
    sigma2 = float(acov[0] / implied[0])
    if sigma2 > 0 and np.allclose(sigma2 * implied, acov, rtol=0, atol=1e-6 * acov[0]):
        return theta, sigma2
    condition = "a spectrum, 1 + 2 sum(rho_k cos kw), that is nowhere negative"
    if q == 1:
        condition = f"|rho_1| <= 0.5, and here it is {acov[1] / acov[0]:.3g}"
    raise EstimationError(
        f"No MA({q}) part matches these autocovariances: it needs {condition}. "
        "Choose another order, or fit by maximum likelihood."
    )


def match_moments(acov: np.ndarray, p: int, q: int) -> tuple[np.ndarray, np.ndarray, float]:
    """The stationary, invertible ARMA(p, q) with autocovariances `acov` to lag p + q."""
    lags = np.arange(p)
    matrix = acov[np.abs(q + lags[:, None] - lags)]
    phi = None
    if not p or np.linalg.cond(matrix) < 1e13:
        phi = np.linalg.solve(matrix, acov[q + 1 : q + p + 1])
    if phi is None or polynomials.to_partials(phi) is None:
        raise EstimationError(
            f"No stationary ARMA({p}, {q}) matches these autocovariances: the AR roots "
            f"implied by lags {q + 1} to {q + p} must lie outside the unit circle. "
            "Choose another order, or fit by maximum likelihood."
        )
    ar = polynomials.ar_polynomial(phi)
    both_sides = np.r_[acov[p + q : 0 : -1], acov[: p + q + 1]]
    filtered = np.convolve(both_sides, np.correlate(ar, ar, "full"), "valid")
    return phi, *ma_factor(filtered[q:])


def information(orders: Orders, coefs: np.ndarray) -> np.ndarray:
    """Fisher information per observation for the ARMA coefficients.

    The derivative of e[t] in a coefficient is a lag of e[t] divided by that
    coefficient's own polynomial, so all are filters of one autoregression whose
    polynomial is the product of the four.
    """
    periods = (1, 1, orders.period, orders.period)
    factors = list(map(polynomials.spread, orders.factors(coefs), periods))
    degree = orders.ar_order + orders.ma_order
    filters, product = [], np.ones(1)
    for block, (size, period) in enumerate(zip(orders.sizes, periods, strict=True)):
        product, others = np.convolve(product, factors[block]), np.ones(1)
        for factor in factors[:block] + factors[block + 1 :]:
            others = np.convolve(others, factor)
        for lag in period * np.arange(1, size + 1):
            filters.append(np.pad(others, (lag, degree + 1 - lag - len(others))))
    acov = polynomials.autocovariances(-product[1:], polynomials.EMPTY, degree + 1)
    if acov is None:
        return np.full((len(coefs),) * 2, np.nan)
    weights = np.reshape(filters, (len(coefs), degree + 1))
    return weights @ linalg.toeplitz(acov) @ weights.T
