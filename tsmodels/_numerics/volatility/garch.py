"""The ARMA-GARCH likelihood with its scores, and the search for its maximum.

Given the parameters, errors, variances and all their derivatives are linear filters,
so the compiled `polynomials.recurse` is the only loop.
"""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from tsmodels._numerics import polynomials
from tsmodels._numerics.arma import starts as arma_starts
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.optimisation import Optimum

NU_BOUNDS = (2.05, 500.0)


class Parts(NamedTuple):
    """One value for each group of parameters, in their order."""

    const: np.ndarray
    ar: np.ndarray
    ma: np.ndarray
    omega: np.ndarray
    alpha: np.ndarray
    gamma: np.ndarray
    beta: np.ndarray
    nu: np.ndarray


def _delayed(values: np.ndarray, lag: int, before: np.ndarray | float) -> np.ndarray:
    """Shift along the last axis, with `before` as the presample."""
    result = np.empty(values.shape)
    result[..., :lag] = before
    result[..., lag:] = values[..., : max(values.shape[-1] - lag, 0)]
    return result


def _axes(scores: np.ndarray) -> np.ndarray:
    """Columns along which the log-likelihood has a curvature of about 1, and no more."""
    gram = np.nan_to_num(scores @ scores.T, posinf=0.0, neginf=0.0)
    lengths = np.sqrt(np.where(gram.diagonal() > 0, gram.diagonal(), 1.0))
    values, vectors = np.linalg.eigh(gram / np.outer(lengths, lengths))
    return vectors / np.sqrt(np.abs(values) + 0.01) / lengths[:, None]


class Garch:
    """The model of `y` with `sizes` parameters in each of the groups of `Parts`.

    It conditions on the first p values. Presample errors are zero in the mean, and in
    the variance their squares, like the variances, are the mean squared residual.
    """

    def __init__(self, y: np.ndarray, sizes: tuple[int, ...]) -> None:
        self.y = y
        edges = [0, *itertools.accumulate(sizes)]
        self._slices = [slice(a, b) for a, b in itertools.pairwise(edges)]
        self.size = edges[-1]

    def split(self, params: np.ndarray) -> Parts:
        """Views of each group."""
        return Parts(*(params[group] for group in self._slices))

    def _news(self, parts: Parts, square: np.ndarray, e: np.ndarray) -> np.ndarray:
        """The ARCH terms, and the presample's part in the GARCH terms."""
        before, result = square.mean(axis=-1, keepdims=True), np.zeros(square.shape)
        for lag, alpha in enumerate(parts.alpha, start=1):
            result += alpha * _delayed(square, lag, before)
        for lag, gamma in enumerate(parts.gamma, start=1):
            result += gamma * _delayed(square * (e < 0), lag, 0.5 * before)
        for lag, beta in enumerate(parts.beta, start=1):
            result[..., :lag] += beta * before
        return result

    def filter(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Errors and their conditional variances."""
        parts = self.split(params)
        e = self.y - parts.const.sum()
        if len(parts.ar):
            e = np.convolve(e, polynomials.ar_polynomial(parts.ar), "valid")
        if len(parts.ma):
            e = polynomials.recurse(-parts.ma, e)
        return e, polynomials.recurse(parts.beta, parts.omega + self._news(parts, e * e, e))

    def _density(self, nu: np.ndarray, e: np.ndarray, h: np.ndarray) -> np.ndarray:
        if not len(nu):
            return -0.5 * (np.log(2 * np.pi * h) + e * e / h)
        constant = -special.betaln(nu / 2, 0.5) - 0.5 * np.log(nu - 2)
        return constant - 0.5 * (np.log(h) + (nu + 1) * np.log1p(e * e / h / (nu - 2)))

    def terms(self, params: np.ndarray) -> np.ndarray:
        """The log-likelihood of each row."""
        return self._density(self.split(params).nu, *self.filter(params))

    def _error_slopes(self, parts: Parts, e: np.ndarray) -> np.ndarray:
        p, centred = len(parts.ar), self.y - parts.const.sum()
        rows = [np.full(len(e), parts.ar.sum() - 1)] * len(parts.const)
        rows += [-centred[p - lag : -lag] for lag in range(1, p + 1)]
        rows += [-_delayed(e, lag, 0.0) for lag in range(1, len(parts.ma) + 1)]
        slopes = np.array(rows).reshape(len(rows), len(e))
        return polynomials.recurse(-parts.ma, slopes) if len(parts.ma) else slopes

    def scores(self, params: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """`terms`, and their derivatives with a row per parameter."""
        parts, (e, h) = self.split(params), self.filter(params)
        square, slopes = e * e, self._error_slopes(parts, e)
        before = square.mean()
        rows = [*self._news(parts, 2 * e * slopes, e), np.ones(len(e))]
        rows += [_delayed(square, k + 1, before) for k in range(len(parts.alpha))]
        rows += [_delayed(square * (e < 0), k + 1, before / 2) for k in range(len(parts.gamma))]
        rows += [_delayed(h, k + 1, before) for k in range(len(parts.beta))]
        result, ratio, nu = polynomials.recurse(parts.beta, np.array(rows)), square / h, parts.nu
        weight = (nu + 1) / (nu - 2 + ratio) if len(nu) else 1.0
        result *= 0.5 * (weight * ratio - 1) / h
        result[: len(slopes)] -= weight * e / h * slopes
        if len(nu):
            shape = special.digamma((nu + 1) / 2) - special.digamma(nu / 2)
            shape = shape + (weight * ratio - 1) / (nu - 2) - np.log1p(ratio / (nu - 2))
            result = np.vstack((result, 0.5 * shape))
        return self._density(nu, e, h), result

    def bounds(self) -> np.ndarray:
        """A lower and an upper row."""
        box = np.repeat([[-np.inf], [np.inf]], self.size, axis=1)
        low, high = self.split(box[0]), self.split(box[1])
        low.omega[:] = 1e-10 * self.y.var()
        low.alpha[:] = low.beta[:] = 0.0
        high.beta[:] = 1.0
        high.ma[:] = special.comb(len(high.ma), np.arange(1, len(high.ma) + 1))  # if invertible
        low.ma[:] = -high.ma
        low.nu[:], high.nu[:] = NU_BOUNDS
        return box

    def _is_invertible(self, params: np.ndarray) -> bool:
        """Otherwise the errors explode, but along thin ridges that pass for summits."""
        ma = self.split(params).ma
        return len(ma) < 2 or polynomials.flip_inside(ma)[1] < 1.001

    def starts(self, fixed: np.ndarray) -> list[np.ndarray]:
        """Points that span low to high persistence, the most likely first."""
        base = np.zeros(self.size)
        parts = self.split(base)
        parts.const[:], parts.nu[:] = self.y.mean(), 8.0
        centred, p = self.y - parts.const.sum(), len(parts.ar)
        if p + len(parts.ma):
            unit = centred / np.linalg.norm(centred)
            coefs = arma_starts.first_estimate(unit, Orders(p, 0, len(parts.ma)))
            parts.ar[:], parts.ma[:] = coefs[:p], coefs[p:]
        parts.omega[:] = 1.0
        variance, points = np.mean(self.filter(base)[0] ** 2), []
        for news, memory in ((0.03, 0.95), (0.1, 0.85), (0.2, 0.6), (0.35, 0.1), (0.05, 0.3)):
            parts.alpha[:] = news / len(parts.alpha)
            parts.beta[:] = memory / max(len(parts.beta), 1)
            parts.omega[:] = variance * (1 - news - parts.beta.sum())
            point = np.where(np.isnan(fixed), base, fixed)
            held = self.split(point)
            if len(held.gamma):
                held.alpha[:] += np.isnan(self.split(fixed).alpha) * np.maximum(-held.gamma, 0)
            points.append(point)
        return sorted(points, key=lambda x: -np.nan_to_num(self.terms(x).sum(), nan=-np.inf))

    def _constraints(self, start: np.ndarray, free: np.ndarray, axes: np.ndarray) -> dict[str, Any]:
        """Keeps alpha + gamma >= 0, and the bounds too: SciPy warns if SLSQP oversteps its own."""
        unit, box = np.eye(self.size), self.bounds()[:, free]
        rows = self.split(unit)
        sums = rows.alpha[: len(rows.gamma)] + rows.gamma
        matrix = np.vstack((unit[free], -unit[free], sums))
        slack = matrix @ start - np.concatenate((box[0], -box[1], np.zeros(len(sums))))
        matrix = matrix[:, free] @ axes
        sizes = np.abs(matrix).sum(axis=1)
        kept = np.isfinite(slack) & (sizes > 0)
        matrix, slack = matrix[kept] / sizes[kept, None], slack[kept] / sizes[kept]
        return {"type": "ineq", "fun": lambda u: slack + matrix @ u, "jac": lambda u: matrix}

    def climb(self, start: np.ndarray, free: np.ndarray, maxiter: int) -> Optimum:
        """SLSQP along axes that the scores make uncorrelated.

        A free level moves as an intercept would, since it has a pole at a unit root.
        """
        ar, box = self._slices[1], self.bounds()[:, free]
        pull = 1 - start[ar].sum()
        as_intercept = ar.stop > ar.start == 1 and free[0] and pull != 0

        def point(u: np.ndarray) -> np.ndarray:
            params = start.copy()
            params[free] = np.clip(start[free] + axes @ u, *box)
            if as_intercept:
                params[0] = start[0] + (params[0] - start[0]) * pull / (1 - params[ar].sum())
            return params

        def loss(u: np.ndarray) -> tuple[float, np.ndarray]:
            params = point(u)
            terms, scores = self.scores(params) if u.any() else (origin, first)
            value, slopes = (origin - terms).sum(), scores.sum(axis=1)
            if as_intercept:
                slopes[0] /= 1 - params[ar].sum()
                slopes[ar] += slopes[0] * (params[0] - start[0])
                slopes[0] *= pull
            admissible = self._is_invertible(params) or not self._is_invertible(start)
            if admissible and abs(value) < 1e6 and np.isfinite(slopes[free]).all():
                return value, -slopes[free] @ axes
            return 1e6, np.zeros(len(u))

        origin, first = self.scores(start)
        axes = _axes(first[free])
        found = optimize.minimize(
            loss,
            np.zeros(len(axes)),
            jac=True,
            method="SLSQP",
            constraints=self._constraints(start, free, axes),
            options={"maxiter": maxiter, "ftol": 1e-9},
        )
        return Optimum(point(found.x) if found.fun <= 0 else start, found.status == 0)

    def maximise(self, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None) -> Optimum:
        """The best summit. Weak ARCH effects leave several, so more starts are tried."""
        free, starts = np.isnan(fixed), self.starts(fixed)
        if start is not None:
            starts = [np.where(free & ~np.isnan(start), start, starts[0])]
        best, height = Optimum(starts[0], False), -math.inf
        for point in starts:
            found = self.climb(point, free, maxiter or 300)
            if not found.converged and maxiter is None:  # again, in fresh scales
                found = self.climb(found.x, free, 300)
            e, h = self.filter(found.x)
            nu = self.split(found.x).nu
            llf = self._density(nu, e, h).sum()
            if llf > height + (-1e-6 if found.converged > best.converged else 1e-6):
                best, height = found, llf
            flat = self._density(nu, e, np.full(len(e), np.mean(e * e))).sum()
            if best.converged and height > flat + 25:
                break
        return best
