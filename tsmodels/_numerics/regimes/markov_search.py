"""The highest maximum of a switching autoregression's likelihood.

The likelihood has many summits, and on a short series one evaluation costs less than a
call into SciPy. So all the starts climb by BFGS in lockstep, and those that lag drop out.

Where the variance switches, the likelihood has no maximum at all: a regime can sit on one
point and shrink. Variances therefore have a floor. A regime that holds many rows may truly be
that calm, and is then allowed a far lower one.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from tsmodels._numerics import correlation
from tsmodels._numerics.least_squares import Regression, lagged, side_by_side
from tsmodels._numerics.regimes import markov_starts
from tsmodels._numerics.regimes.markov import Chain, Filter, Layout, Rows

MAXITER = 500
# The starts of a longer series climb on this many of its rows, taken in ten stretches.
EXCERPT = 5_000
# After so many steps, so many of the starts go on.
_SURVIVORS = {8: 14, 15: 7, 24: 3, 40: 2, 100: 1}
# A collapsed regime must beat a sound summit by this much log-likelihood.
_HANDICAP = 3.0
_TOLERANCE = 1e-9


class Summit(NamedTuple):
    """Where the search ended."""

    params: np.ndarray
    llf: float
    converged: bool


def variance_floors(layout: Layout, rows: Rows) -> tuple[float, float]:
    """The usual floor and the lowest, as shares of the variance that the smaller changes suggest.

    Unlike the sample variance, that is not raised by outliers or distant means. A common
    variance needs no floor, and has one only to keep an exact fit finite.
    """
    values = rows.values[rows.used]
    if rows.exog.shape[1]:
        fit = Regression(side_by_side(np.ones(len(values)), rows.exog[rows.used]), values)
        values = fit.resid if fit.singular is None else values
    changes = np.abs(np.diff(values))
    changes = changes[changes > 1e-9 * changes.max(initial=0.0)]
    if not len(changes):
        return 0.0, 0.0
    quartile = np.partition(changes, len(changes) // 4)[len(changes) // 4]
    variance = float(quartile / 0.45) ** 2  # 0.45 deviations for independent normal values
    if "variance" not in layout.switching:
        return 1e-15 * variance, 1e-15 * variance
    return 0.05 * variance, 1e-4 * variance


class _Surface:
    """The likelihood in coordinates without bounds, a point to a row.

    A variance is the floor times a hyperbolic cosine, and the chances of the moves from a
    regime are in proportion to squares. So the edges, where maxima often lie, are ordinary points.
    """

    def __init__(self, layout: Layout, fixed: np.ndarray, usual: float, floor: float) -> None:
        self.layout, self.usual, self.floor = layout, usual, floor
        self.fixed = np.append(fixed, np.full(layout.regimes, np.nan))
        self.free = np.isnan(self.fixed)
        self.variances = np.unique(layout.positions.variances)
        self.moves = layout.positions.transition
        self.open = self.free[self.moves]
        self.room = np.maximum(1 - np.nansum(self.fixed[self.moves], axis=1, keepdims=True), 0.0)

    def point(self, completed: np.ndarray) -> np.ndarray:
        """The coordinates of completed rows of parameters."""
        x = np.where(self.free, completed, self.fixed)
        x[:, self.variances] = np.arccosh(np.maximum(x[:, self.variances] / self.floor, 1.5))
        x[:, self.moves] = np.sqrt(np.maximum(x[:, self.moves], 1e-6)) * self.open
        return x

    def completed(self, x: np.ndarray) -> np.ndarray:
        """The inverse of `point`."""
        params, squares = x.copy(), x[:, self.moves] ** 2
        params[:, self.variances] = self.floor * np.cosh(x[:, self.variances])
        params[:, self.moves] = squares * (self.room / squares.sum(axis=2, keepdims=True))
        return np.where(self.free, params, self.fixed)

    def __call__(self, x: np.ndarray, rows: Rows) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each point's height and gradient, and whether a regime has collapsed there."""
        chain = self.layout.chain(self.completed(x))
        found = Filter(self.layout, chain, rows)
        slopes = found.gradient()
        slopes[:, self.variances] *= self.floor * np.sinh(x[:, self.variances])
        roots, by_move = x[:, self.moves], slopes[:, self.moves]
        scaled = roots / (roots * roots).sum(axis=2, keepdims=True)
        by_move -= (by_move * roots * scaled).sum(axis=2, keepdims=True)
        slopes[:, self.moves] = 2 * self.room * scaled * by_move
        heights = found.terms.sum(axis=1)
        heights[~np.isfinite(heights + slopes.sum(axis=1))] = -np.inf
        return heights, slopes * self.free, self._collapsed(chain, found.counts)

    def _collapsed(self, chain: Chain, counts: np.ndarray) -> np.ndarray:
        """Whether a regime is narrow on a handful of rows, or on scattered equal values."""
        layout = self.layout
        if "variance" not in layout.switching:
            return np.zeros(len(counts), dtype=bool)
        # A narrow regime can bend the shared coefficients to its rows as well as its own.
        enough = 5 + 3 * (1 + layout.order + chain.slopes.shape[1])
        few = (counts < enough) & (chain.variances < 1.5 * self.usual)
        brief = chain.transition.diagonal(axis1=1, axis2=2) < 2 / 3
        ties = brief & (chain.variances < 1.5 * self.floor)
        return np.asarray(((few | ties) & self.free[self.variances]).any(axis=1))

    def information(self, x: np.ndarray, rows: Rows, ar: np.ndarray) -> np.ndarray:
        """Roughly the curvature at each point, were the regimes known.

        It makes the first step that of the EM algorithm, and the climb free of units.
        """
        chain, places = self.layout.chain(self.completed(x)), self.layout.positions
        found = Filter(self.layout, chain, rows)
        size, place = np.count_nonzero(rows.used), np.eye(x.shape[1])
        shares = 0.98 * found.shares + 0.02 / self.layout.regimes
        precisions = shares / chain.variances
        precision = precisions.sum(axis=1)[:, None, None]

        # The slopes and the average mean form a regression with autoregressive errors.
        design = np.column_stack((np.ones(len(rows.values)), rows.exog))
        index = np.flatnonzero(rows.used)
        whitened = design[index] - sum(c * design[index - j] for j, c in enumerate(ar, start=1))
        gram = whitened.T @ whitened + 1e-4 * design[index].T @ design[index]
        average = (precisions @ place[places.means])[:, None] / precision
        columns = np.concatenate((average, np.tile(place[places.slopes], (len(x), 1, 1))), axis=1)
        total = precision * columns.swapaxes(1, 2) @ gram @ columns
        apart = place[places.means] - average
        contrast = size * ((1 - ar.sum()) ** 2 + 0.3 * ar @ ar)
        total += contrast * (apart.swapaxes(1, 2) * precisions[:, None]) @ apart

        resid = (found.series[0] - found.series[0, index].mean()) * rows.used
        products = linalg.toeplitz(correlation.lagged_products(resid, len(ar)))[1:, 1:]
        for k in range(self.layout.regimes):
            block = place[places.ar[k]].T @ products @ place[places.ar[k]]
            total += precisions[:, k, None, None] * block
        diagonal = 0.5 * size * shares @ place[places.variances]
        diagonal[:, self.moves] = 4 * size * shares[:, :, None]
        total += diagonal[:, None] * place
        # An excerpt may lack every row at which a regressor acts.
        known = self.free & (total[0].diagonal() > 0)
        return np.where(np.outer(known, known), total, place)


class _Climbers:
    """Points that climb by BFGS, each with its own backtracking, one evaluation a step."""

    def __init__(
        self, surface: _Surface, rows: Rows, x: np.ndarray, information: np.ndarray
    ) -> None:
        self.surface, self.rows, self.x, self.information = surface, rows, x, information
        # The longest step: about half a deviation in a mean, or a factor of two in a variance.
        self.reach = 0.5 * np.sqrt(np.count_nonzero(rows.used))
        self.height, self.slope, self.collapsed = surface(x, rows)
        scale = information.diagonal(axis1=1, axis2=2) ** -0.5
        outer = scale[:, :, None] * scale[:, None]
        self.inverse = outer * np.linalg.inv(information * outer + 1e-12 * np.eye(x.shape[1]))
        self.length = np.ones(len(x))
        self.converged = np.zeros(len(x), dtype=bool)

    def step(self, who: np.ndarray) -> None:
        """Let each of `who` try one step."""
        slope, inverse = self.slope[who], self.inverse[who]
        move = np.einsum("bij,bj->bi", inverse, slope)
        promise = np.einsum("bi,bi->b", move, slope)
        distance = np.sqrt(np.einsum("bi,bij,bj->b", move, self.information[who], move))
        length = np.fmin(self.length[who], self.reach / distance)
        move *= length[:, None]
        height, after, collapsed = self.surface(self.x[who] + move, self.rows)
        gain, hoped = height - self.height[who], length * promise
        better = gain > 1e-4 * hoped
        noise = _TOLERANCE + 1e-14 * np.abs(self.height[who])
        self.converged[who] = ~(promise > noise) | (~better & (hoped < noise))
        shorter = np.fmin(np.fmax(0.5 * hoped / (hoped - gain), 0.1), 0.5)
        self.length[who] = np.where(better, 1.0, length * shorter)

        # Where the surface does not curve down, Powell's damping lengthens the next step.
        expected = length[:, None] * slope
        change = np.where(better[:, None], slope - after, expected)
        bend, full = np.einsum("bi,bi->b", change, move), length * hoped
        share = np.where(bend < 0.2 * full, 0.8 * full / (full - bend), 1.0)[:, None]
        change = share * change + (1 - share) * expected
        move_scaled = move / np.einsum("bi,bi->b", change, move)[:, None]
        left = np.eye(move.shape[1]) - move_scaled[:, :, None] * change[:, None]
        inverse = left @ inverse @ left.swapaxes(1, 2) + move_scaled[:, :, None] * move[:, None]
        moved = who[better]
        self.x[moved] += move[better]
        self.height[moved], self.slope[moved] = height[better], after[better]
        self.inverse[moved], self.collapsed[moved] = inverse[better], collapsed[better]

    def ranking(self) -> np.ndarray:
        """The points from the best down, with repeats last.

        A point as high as the one before it is taken to be on the same summit.
        """
        order = np.argsort(_HANDICAP * self.collapsed - self.height, kind="stable")
        repeats = np.append(False, np.abs(np.diff(self.height[order])) < 1e-3)
        return np.asarray(order[np.argsort(repeats, kind="stable")])

    def climb(self, maxiter: int) -> None:
        """Climb until the leaders have arrived."""
        leaders = np.arange(len(self.x))
        for count in range(maxiter):
            if count in _SURVIVORS:
                leaders = self.ranking()[: _SURVIVORS[count]]
            who = leaders[~self.converged[leaders]]
            if not len(who):  # one that dropped out may lead again, if the others collapsed
                leaders = who = self.ranking()[:1]
                if self.converged[who[0]]:
                    return
            self.step(who)


def _excerpt(rows: Rows, order: int) -> Rows:
    index = np.flatnonzero(rows.used)
    if len(index) <= EXCERPT:
        return rows
    firsts = np.linspace(0, len(index) - EXCERPT // 10, 10).astype(int)
    chosen = np.zeros(len(rows.used), dtype=bool)
    chosen[index[firsts[:, None] + np.arange(EXCERPT // 10)]] = True
    needed = chosen.copy()
    for lag in range(1, order + 1):
        needed[:-lag] |= chosen[lag:]
    return Rows(rows.values[needed], rows.exog[needed], chosen[needed])


def _renumbered(layout: Layout, completed: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """The parameters with the regimes in rising order, unless that would move a fixed one."""
    chain = layout.chain(completed)
    order = np.lexsort((chain.ar[0].sum(axis=1), chain.means[0], chain.variances[0]))
    old = layout.positions
    new = (old.means[order], old.ar[order], old.variances[order], old.transition[order][:, order])
    params = completed[0].copy()
    for to, source in zip((old.means, old.ar, old.variances, old.transition), new, strict=True):
        params[to] = completed[0, source]
    params, held = params[: layout.count], ~np.isnan(fixed)
    return params if (params[held] == fixed[held]).all() else completed[0, : layout.count]


def search(
    layout: Layout, rows: Rows, fixed: np.ndarray, start: np.ndarray | None, maxiter: int | None
) -> Summit:
    """Maximise over the parameters that are NaN in `fixed`.

    With a `start`, which may have NaN in it too, one point climbs rather than many.
    """
    used, order = rows.used, layout.order
    level = Regression(side_by_side(np.ones(len(used)), rows.exog)[used], rows.values[used]).coef
    resid = rows.values - level[0] - rows.exog @ level[1:]
    ar = Regression(lagged(resid, range(1, order + 1))[used], resid[used]).coef
    usual, lowest = variance_floors(layout, rows)
    surface = _Surface(layout, fixed, usual, usual)

    def climbed(x: np.ndarray, part: Rows, surface: _Surface = surface) -> _Climbers:
        climbers = _Climbers(surface, part, x, surface.information(x, part, ar))
        climbers.climb(maxiter or MAXITER)
        return climbers

    part = _excerpt(rows, order)
    centred = part.values - level[0] - part.exog @ level[1:]
    chain = markov_starts.starts(layout, centred, part.used, ar)
    points = layout.pooled(
        chain._replace(means=chain.means + level[0], slopes=chain.slopes + level[1:])
    )
    if start is not None:
        points = layout.completed(np.where(np.isnan(start), points[:, : layout.count], start))
        points = np.unique(points, axis=0)
        heights = surface(surface.point(points), part)[0]
        found = climbed(surface.point(points[[np.argmax(heights)]]), rows)
    else:
        found = climbed(surface.point(points), part)
        if part is not rows:
            leaders = found.x[found.ranking()[:3]]
            found = climbed(leaders[[np.argmax(surface(leaders, rows)[0])]], rows)
    best = found.ranking()[0]
    completed = surface.completed(found.x[[best]])
    if lowest < usual and completed[0, surface.variances].min() < 1.01 * usual:
        lower = _Surface(layout, fixed, usual, lowest)
        further = climbed(lower.point(completed), rows, lower)
        if not further.collapsed[0]:
            surface, found, best = lower, further, 0
    # A move that all but never happens is reported as impossible.
    x = found.x[[best]]
    x[:, surface.moves] *= surface.completed(x)[:, surface.moves] * len(used) >= 1e-6 * surface.room
    completed = surface.completed(x)
    llf = Filter(layout, layout.chain(completed), rows).run().terms.sum()
    return Summit(_renumbered(layout, completed, fixed), float(llf), bool(found.converged[best]))
