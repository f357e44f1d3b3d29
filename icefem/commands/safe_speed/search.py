"""The force at which each station's own patch takes the side to a limit, from few solutions of the side.

The patch grows with the force, and a larger patch takes less pressure. That limit pressure depends on the
patch's length and height alone, so one estimate of it serves all stations. Each solution is made where the
estimate puts a station's limit and is least supported, until every station has one close by.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from icefem.ice.collision import Collision

# A patch's length and height, in mm.
Size = tuple[float, float]

# In the logarithm of either size. The estimate's slopes bridge the rest.
CLOSE = 0.02
_MIN_MM = 10
# The priors of ln p over ln length and ln height: slopes, and then the standard deviations of the level,
# the slopes, a smooth departure from a plane, and the noise of a mesh that changes with the patch.
_SLOPES = np.array([-0.3, -0.6])
_LEVEL, _SLOPE, _DEPARTURE, _NOISE = 1.0, 0.25, 0.1, 0.003
_FORCES_MN = (1e-4, 1e5)


@dataclass
class LimitPressure:
    """By kriging between the solutions so far. `guess` is a rough pressure in MPa at `guess_size`.

    A patch is cut to the `room` that the model has for it.
    """

    room: Size
    guess_size: Size
    guess: float
    solved: dict[Size, float] = field(default_factory=dict)

    def size(self, collision: Collision, force_mn: float) -> Size:
        length, height = np.clip(1000 * np.array(collision.patch(force_mn)[:2]), _MIN_MM, self.room)
        return float(length), float(height)

    def __call__(self, size: Size) -> float:
        here, known = self._logs([size]), self._logs(list(self.solved))
        misfits = np.log(np.array(list(self.solved.values())) / self.guess) - known @ _SLOPES
        weights = np.linalg.solve(_covariance(known, known) + _NOISE**2 * np.eye(len(known)), misfits)
        return self.guess * math.exp((here @ _SLOPES + _covariance(here, known) @ weights)[0])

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
            self.solved[farthest] = solve(farthest)

    def _logs(self, sizes: Sequence[Size]) -> np.ndarray:
        return np.log(np.reshape(sizes, (-1, 2)) / self.guess_size)


def separation(one: Size, other: Size) -> float:
    return float(np.abs(np.log(np.divide(one, other))).max())


def _covariance(ones: np.ndarray, others: np.ndarray) -> np.ndarray:
    squared = np.sum((ones[:, None] - others) ** 2, axis=-1)
    return _LEVEL**2 + _SLOPE**2 * ones @ others.T + _DEPARTURE**2 * np.exp(-squared / 2)
