"""The force at which each station's own patch takes the side to a limit, from few solutions of the side.

The patch grows with the force, and a larger patch takes less pressure. That limit pressure depends on the
patch's length and height alone, so one estimate of it serves all stations. Each solution is made where the
estimate puts a station's limit and is least supported, until every station has one close by.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import brentq

from icefem.ice.collision import Collision

# A patch's length and height, in mm.
Size = tuple[float, float]

# In the logarithm of either size. The estimate's slopes bridge the rest.
CLOSE = 0.02
_MIN_MM = 10
# The priors of ln p over ln length and ln height: slopes, and then the standard deviations of the level,
# the slopes, a smooth departure from a plane, and the steps of a mesh that changes with the patch.
_SLOPES = np.array([-0.3, -0.6])
_LEVEL, _SLOPE, _DEPARTURE, _STEPS = 1.0, 0.25, 0.1, 0.01
_STEP_REACH = 0.1
_FORCES_MN = (1e-4, 1e5)


class LimitPressure:
    """By kriging between the solutions so far. `guess` is a rough pressure in MPa at `guess_size`.

    A patch is cut to the `room` that the model has for it.
    """

    def __init__(self, room: Size, guess_size: Size, guess: float) -> None:
        self.room, self._guess_size, self._guess = room, guess_size, guess
        self.solved: dict[Size, float] = {}
        self._known, self._weights = np.empty((0, 2)), np.empty(0)

    def size(self, collision: Collision, force_mn: float) -> Size:
        length, height, _ = collision.patch(force_mn)
        return min(max(1000 * length, _MIN_MM), self.room[0]), min(max(1000 * height, _MIN_MM), self.room[1])

    def __call__(self, size: Size) -> float:
        here = self._logs([size])
        return self._guess * math.exp((here @ _SLOPES + _covariance(here, self._known) @ self._weights)[0])

    def _add(self, size: Size, pressure_mpa: float) -> None:
        self.solved[size] = pressure_mpa
        self._known = known = self._logs(list(self.solved))
        misfits = np.log(np.array(list(self.solved.values())) / self._guess) - known @ _SLOPES
        self._weights = np.linalg.solve(_covariance(known, known), misfits)

    def distance(self, size: Size) -> float:
        """To the nearest solution."""
        return min((separation(size, each) for each in self.solved), default=math.inf)

    def force_mn(self, collision: Collision) -> float:
        """At which the ice's pressure on its patch meets the limit."""

        def excess(log_force: float) -> float:
            force = math.exp(log_force)
            return math.log(collision.patch(force).pressure_mpa / self(self.size(collision, force)))

        low, high = np.log(_FORCES_MN)
        if excess(low) >= 0 or excess(high) <= 0:
            return _FORCES_MN[excess(low) < 0]
        return math.exp(brentq(excess, low, high, xtol=1e-9))

    def limit_size(self, collision: Collision) -> Size:
        return self.size(collision, self.force_mn(collision))

    def refine(self, collisions: Sequence[Collision], solve: Callable[[Size], float], budget: int) -> None:
        """Add at most `budget` solutions. `solve` gives the limit pressure under a patch."""
        for _ in range(budget):
            farthest = max(map(self.limit_size, collisions), key=self.distance)
            if self.distance(farthest) <= CLOSE:
                return
            self._add(farthest, solve(farthest))

    def _logs(self, sizes: Sequence[Size]) -> np.ndarray:
        return np.log(np.divide(sizes, self._guess_size))


def separation(one: Size, other: Size) -> float:
    return max(abs(math.log(one[0] / other[0])), abs(math.log(one[1] / other[1])))


def _covariance(ones: np.ndarray, others: np.ndarray) -> np.ndarray:
    squared = np.sum((ones[:, None] - others) ** 2, axis=-1)
    smooth = _LEVEL**2 + _SLOPE**2 * ones @ others.T + _DEPARTURE**2 * np.exp(-squared / 2)
    return smooth + _STEPS**2 * np.exp(-np.sqrt(squared) / _STEP_REACH)
