"""A climb up a volatility likelihood, within linear constraints.

A fit takes about a hundred evaluations of a few microseconds each, far less than SciPy's
optimisers spend between them. Each step maximises a quadratic within the constraints. Its
curvature is the information matrix while the gains are large, and then BFGS updates of that.
"""

import math
from typing import Any

import numpy as np
from numpy import ndarray

from tsmodels._numerics import arma_loops

# An MA root may pass the unit circle by this factor, so that rounding cannot block a step.
LEEWAY = 0.9999
# After a step that gains more than this, what was learned of the curvature is out of date.
FAR = 1.0


class Ascent:
    """Moves the `free` parameters of a `Recursion`, keeping ``rows @ x >= floors``.

    The rows must include the bounds in `box`, which serves to land on them exactly.
    `gain` is the rise that the next step promises. The caller repeats `advance`, which
    evaluates one point, so that Ctrl-C is heard.
    """

    def __init__(
        self, recursion: Any, free: ndarray, box: ndarray, rows: ndarray, floors: ndarray
    ) -> None:
        self.recursion, self.free, self.box = recursion, free, box
        self.rows, self.floors = rows, floors
        size, width = len(free), box.shape[1]
        self.x, self.trial, self.gradient, self.previous, self.roots = np.zeros((5, width))
        self.step, self.target, self.move, self.bent, self.push = np.zeros((5, size))
        self.metric, self.factor, self.basis, self.triangle = np.zeros((4, size, size))
        self.information: ndarray = np.zeros((width, width))
        self.normals: ndarray = np.zeros((len(rows), size))
        self.slack, self.active = np.zeros(len(rows)), np.zeros(size, dtype=np.intp)

    def begin(self, start: ndarray) -> bool:
        """Stand at `start`. False if the likelihood is not finite there."""
        self.x[:] = start
        self.iterations, self.walled, self.gain = 0, self._is_invertible(start), np.inf
        self.value = self.recursion.evaluate(self.x)
        if not self.value > -1e299:
            return False
        self.recursion.differentiate(self.x, self.gradient)
        self._take_information()
        return self._plan()

    def _take_information(self) -> None:
        self.recursion.information(self.information)
        for i in range(self.free.shape[0]):
            for j in range(self.free.shape[0]):
                self.metric[i, j] = self.information[self.free[i], self.free[j]]

    def _is_invertible(self, x: ndarray) -> bool:
        """Otherwise the errors explode, but along thin ridges that pass for summits."""
        order, power = self.recursion.omega - self.recursion.ma, 1.0
        for i in range(order):
            power *= LEEWAY
            self.roots[i] = -power * x[self.recursion.ma + i]
        return arma_loops.step_down(self.roots, order)

    def advance(self) -> bool:
        """Try the planned step, and plan the next or shorten it. False if stuck."""
        x, trial, length = self.x, self.trial, self.length
        trial[:] = x
        for i in range(self.free.shape[0]):
            j, change = self.free[i], length * self.step[i]
            trial[j] += change
            for side in range(2):
                if (trial[j] - self.box[side, j]) * (1 - 2 * side) < 1e-9 * math.fabs(change):
                    trial[j] = self.box[side, j]
        rise = -1e300
        if not self.walled or self._is_invertible(trial):
            value = self.recursion.evaluate(trial)
            rise = value - self.value
        promised = length * self.slope
        if not rise > 0.25 * promised:
            self.length *= min(max(0.5 * promised / (promised - rise), 0.2), 0.5)
            return promised > 1e-11 + 1e-15 * math.fabs(self.value)
        x[:] = trial
        self.previous[:] = self.gradient
        self.value, self.iterations = value, self.iterations + 1
        self.recursion.differentiate(x, self.gradient)
        if rise > FAR:
            self._take_information()
        else:
            self._learn()
        return self._plan()

    def _learn(self) -> None:
        """The BFGS update for the step just taken, with Powell's damping."""
        metric, step, bent, change = self.metric, self.step, self.bent, self.move
        size, expected, actual = step.shape[0], 0.0, 0.0
        for i in range(size):
            change[i] = (self.previous[self.free[i]] - self.gradient[self.free[i]]) / self.length
            bent[i] = 0.0
            for j in range(size):
                bent[i] += metric[i, j] * step[j]
            expected += step[i] * bent[i]
            actual += step[i] * change[i]
        if not expected > 0.0:
            return
        if actual < 0.2 * expected:
            share = 0.8 * expected / (expected - actual)
            for i in range(size):
                change[i] = share * change[i] + (1.0 - share) * bent[i]
            actual = 0.2 * expected
        for i in range(size):
            for j in range(size):
                metric[i, j] += change[i] * change[j] / actual - bent[i] * bent[j] / expected

    def _whiten(self, vector: ndarray) -> None:
        for i in range(vector.shape[0]):
            for j in range(i):
                vector[i] -= self.factor[i, j] * vector[j]
            vector[i] /= self.factor[i, i]

    def _plan(self) -> bool:
        """Set `step`. Where the metric is the identity, it is the gradient's projection."""
        factor, step, move, size = self.factor, self.step, self.move, self.step.shape[0]
        for i in range(size):
            for j in range(i + 1):
                total = self.metric[i, j]
                for k in range(j):
                    total -= factor[i, k] * factor[j, k]
                if j < i:
                    factor[i, j] = total / factor[j, j]
                elif not 0.0 <= self.metric[i, i] < 1e300:
                    return False
                else:  # the floor serves parameters that the data cannot tell apart
                    factor[i, i] = math.sqrt(max(total, 1e-11 * self.metric[i, i])) or 1.0
            self.target[i] = self.gradient[self.free[i]]
        self._whiten(self.target)
        for row in range(self.rows.shape[0]):
            total, norm = -self.floors[row], 0.0
            for j in range(self.x.shape[0]):
                total += self.rows[row, j] * self.x[j]
            for i in range(size):
                move[i] = self.rows[row, self.free[i]]
            self._whiten(move)
            for i in range(size):
                norm += move[i] * move[i]
            norm = math.sqrt(norm) or 1.0
            self.slack[row] = max(total, 0.0) / norm
            for i in range(size):
                self.normals[row, i] = move[i] / norm
        self._project()
        self.slope, self.gain, self.length = 0.0, 0.0, 1.0
        for i in range(size):
            self.slope += self.target[i] * step[i]
            self.gain += (self.target[i] - 0.5 * step[i]) * step[i]
        for i in range(size - 1, -1, -1):
            for j in range(i + 1, size):
                step[i] -= factor[j, i] * step[j]
            step[i] /= factor[i, i]
        return self.gain < 1e300

    def _reduce(self, vector: ndarray, count: int, parts: ndarray) -> float:
        """Move what lies along the first `count` of `basis` to `parts`; return the rest's size."""
        parts[:] = 0.0
        for _ in range(2):  # twice, since the constraints may be all but parallel
            for k in range(count):
                along = 0.0
                for i in range(vector.shape[0]):
                    along += self.basis[k, i] * vector[i]
                for i in range(vector.shape[0]):
                    vector[i] -= along * self.basis[k, i]
                parts[k] += along
        total = 0.0
        for i in range(vector.shape[0]):
            total += vector[i] * vector[i]
        return math.sqrt(total)

    def _activate(self, row: int, place: int) -> None:
        """Make a constraint the active one at `place`, and extend `basis` with it."""
        self.active[place] = row
        for i in range(self.step.shape[0]):
            self.bent[i] = self.normals[row, i]
        norm = max(self._reduce(self.bent, place, self.triangle[place]), 1e-300)
        self.triangle[place, place] = norm
        for i in range(self.step.shape[0]):
            self.basis[place, i] = self.bent[i] / norm

    def _project(self) -> None:
        """Set `step` to the admissible point nearest to `target`, by the active-set method."""
        step, move, push, size, count = self.step, self.move, self.push, self.step.shape[0], 0
        step[:] = 0.0
        for _ in range(4 * self.rows.shape[0] + 4):
            for i in range(size):
                move[i] = self.target[i] - step[i]
            norm, reach, blocker = self._reduce(move, count, push), 1.0, -1
            for row in range(self.rows.shape[0] if count < size else 0):
                toward, room = 0.0, self.slack[row]
                for i in range(size):
                    toward -= self.normals[row, i] * move[i]
                    room += self.normals[row, i] * step[i]
                if toward > 1e-11 * norm and max(room, 0.0) < reach * toward:
                    reach, blocker = max(room, 0.0) / toward, row
            for i in range(size):
                step[i] += reach * move[i]
            if blocker >= 0:
                self._activate(blocker, count)
                count += 1
                continue
            # Release the constraint that most holds the step back from the admissible side.
            loose = -1
            for k in range(count - 1, -1, -1):
                for j in range(k + 1, count):
                    push[k] -= self.triangle[j, k] * push[j]
                push[k] /= self.triangle[k, k]
                if push[k] > (push[loose] if loose >= 0 else 1e-12):
                    loose = k
            if loose < 0:
                return
            count -= 1
            for k in range(loose, count):
                self._activate(self.active[k + 1], k)

    def distance(self, point: ndarray) -> float:
        """The square of how far the planned step ends from `point`, in standard errors."""
        total = 0.0
        for j in range(self.step.shape[0]):
            along = 0.0
            for i in range(j, self.step.shape[0]):
                k = self.free[i]
                along += self.factor[i, j] * (self.x[k] + self.step[i] - point[k])
            total += along * along
        return total
