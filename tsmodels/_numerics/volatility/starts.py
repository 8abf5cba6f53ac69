"""Where the climbs of a volatility likelihood begin: one point for each kind of summit."""

from typing import NamedTuple

import numpy as np

from tsmodels._numerics.arma import starts as arma_starts
from tsmodels._numerics.arma.problem import Orders
from tsmodels._numerics.volatility.likelihood import MAX_PERSISTENCE, Problem


class Kind(NamedTuple):
    """A start, in terms that suit any orders and units."""

    #: The sums of alpha and of beta.
    news: float
    memory: float
    #: The variance that it settles at: 0 is the typical error's square, and 1 the mean square.
    level: float = 0.0
    #: How far the constant is moved, in typical errors.
    shift: float = 0.0
    #: 1 if only falls are news, and -1 if only rises are.
    tilt: float = 0.0
    #: With a memory of 1, how many times the variance grows over the sample.
    drift: float = 0.0
    nu: float = 6.0
    #: The lag that has all the weight, or None to spread it.
    lag: int | None = None


#: Clusters of volatility, long and short.
USUAL = (Kind(0.1, 0.85), Kind(0.02, 0.97), Kind(0.25, 0.4))
#: Little news: a variance that drifts up or down from its presample value, or hardly moves.
FAINT = (
    Kind(0.0, 0.999, level=1.0),
    Kind(0.0, 1.0, level=1.0, drift=2.0, nu=2.2),
    Kind(0.0, 0.995),
    Kind(0.0, 0.98),
    Kind(0.02, 0.8, level=1.0),
    Kind(0.05, 0.05),
)
#: A huge alpha, by which the error before an outlier foretells it. That error depends on the
#: constant, which then has summits of its own.
WILD = (
    Kind(3.0, 0.0, shift=0.4),
    Kind(3.0, 0.0, shift=-0.4),
    Kind(3.0, 0.3, level=1.0, shift=0.4),
    Kind(3.0, 0.3, level=1.0, shift=-0.4),
    Kind(1.0, 0.6),
    Kind(0.3, 0.88),
)


class Starts:
    """Makes admissible points within `bounds`, with the `fixed` values that are not NaN."""

    def __init__(
        self, problem: Problem, fixed: np.ndarray, bounds: np.ndarray, stationary: bool
    ) -> None:
        self.problem, self.fixed, self.stationary = problem, fixed, stationary
        self.free = np.isnan(fixed)
        self.base = np.where(self.free, 0.0, fixed)
        self._fit_mean()
        errors = np.asarray(problem.run(self.base).e)[problem.padded[2] > 0]
        self.mean_square = float(errors @ errors) / len(errors)
        typical = np.partition(errors * errors, len(errors) // 2)[len(errors) // 2] / 0.455
        self.typical = min(max(float(typical), 1e-3 * self.mean_square), self.mean_square)
        box = problem.bounds()
        if not problem.logarithmic:
            problem.split(box[0]).omega[0] = 1e-10 * self.mean_square
        self.box = np.where(self.free, box.clip(*bounds), fixed)

    def _fit_mean(self) -> None:
        problem, base = self.problem, self.base
        parts, free = problem.split(base), problem.split(self.free)
        parts.shape[:1] = np.where(free.shape[:1], 6.0, parts.shape[:1])
        y, exog = problem.y[problem.known], problem.exog[problem.known]
        if len(parts.exog):
            design = exog[:, free.exog] - (
                exog[:, free.exog].mean(axis=0) if any(free.const) else 0
            )
            lengths = np.maximum(np.linalg.norm(design, axis=0), 1e-300)
            target = y - exog @ parts.exog - (y.mean() if any(free.const) else parts.const.sum())
            parts.exog[free.exog] = np.linalg.lstsq(design / lengths, target, None)[0] / lengths
            y = y - exog @ parts.exog
        if any(free.const):
            parts.const[:] = np.partition(y, len(y) // 2)[len(y) // 2]
        p, centred = len(parts.ar), y - parts.const.sum()
        if p + len(parts.ma) and centred.any():
            unit = centred / np.linalg.norm(centred)
            coefs = arma_starts.first_estimate(unit, Orders(p, 0, len(parts.ma)))
            parts.ar[free.ar], parts.ma[free.ma] = coefs[:p][free.ar], coefs[p:][free.ma]

    def variants(self, kinds: tuple[Kind, ...]) -> list[Kind]:
        """The `kinds` with the news or the memory placed in the model's other ways."""
        result = []
        if self.problem.split(self.free).gamma.any():
            result += [kind._replace(tilt=tilt) for kind in kinds if kind.news for tilt in (1, -1)]
        if self.problem.depth > 1:
            result += [kind._replace(lag=lag) for kind in kinds for lag in (0, -1)]
        return result

    def point(self, kind: Kind) -> np.ndarray:
        """The start of that kind."""
        point = self.base.copy()
        parts = self.problem.split(point)
        news, memory = kind.news, kind.memory if len(parts.beta) else 0.0
        variance = self.typical + kind.level * (self.mean_square - self.typical)
        drift, parts.shape[:1] = kind.drift / len(self.problem.y), kind.nu
        if self.problem.logarithmic:
            news = min(2 * news, 1.0)
            parts.omega[0] = (1 - memory) * np.log(variance) + drift
            alpha, gamma = news, -news * kind.tilt
        else:
            parts.omega[0] = variance * max(1 - news - memory, 0.1 * (1 - memory), drift)
            alpha, gamma = news * (1 - kind.tilt), 2 * news * kind.tilt
        for coefs, total in ((parts.alpha, alpha), (parts.gamma, gamma), (parts.beta, memory)):
            if len(coefs) and kind.lag is None:
                coefs.fill(total / len(coefs))
            elif len(coefs):
                coefs[kind.lag] = total
        if kind.shift:
            parts.const[:] += kind.shift * self.typical**0.5
        return self.admissible(point)

    def other_means(self, summit: np.ndarray) -> list[np.ndarray]:
        """The `summit` with AR and MA roots that cancel, near which lie further summits."""
        points = []
        for root in (0.9, -0.9) if all(map(len, self.problem.split(summit)[2:4])) else ():
            parts = self.problem.split(point := summit.copy())
            parts.ar[:], parts.ma[:] = 0.0, 0.0
            parts.ar[0], parts.ma[0] = root, -root
            points.append(self.admissible(point))
        return points

    def admissible(self, point: np.ndarray) -> np.ndarray:
        """`point` moved within the bounds, and within the constraints if those allow."""
        point = np.minimum(np.maximum(point, self.box[0]), self.box[1])
        self._keep_positive(point)
        if self.stationary and (persistence := self.problem.decay(point).sum()) > MAX_PERSISTENCE:
            calmest = self.calmest(point)
            least = self.problem.decay(calmest).sum()
            if least < MAX_PERSISTENCE:
                share = (MAX_PERSISTENCE - least) / (persistence - least)
                return calmest + share * (point - calmest)
            return calmest
        return point

    def calmest(self, point: np.ndarray) -> np.ndarray:
        """`point` with the least persistence that the bounds and fixed values allow."""
        point = point.copy()
        parts, low = self.problem.split(point), self.problem.split(self.box[0])
        parts.beta[:] = low.beta
        if not self.problem.logarithmic:
            parts.alpha[:], parts.gamma[:] = low.alpha, low.gamma
            self._keep_positive(point)
        return point

    def _keep_positive(self, point: np.ndarray) -> None:
        """Raise gamma, or else alpha, until their sum is not negative."""
        if self.problem.logarithmic:
            return
        alpha, gamma, high = *self.problem.groups[5:7], self.box[1]
        for i, j in enumerate(range(gamma.start, gamma.stop), start=alpha.start):
            if point[i] + point[j] < 1e-12 * point[i]:
                point[j] = min(-point[i], high[j])
                point[i] = min(-point[j], high[i])
