"""The multiple of the rule's load at which a member reaches its first limit.

While the load rises, the permanent set is estimated as the displacement less its elastic part. When that
estimate reaches a limit, the side is really unloaded, which corrects it. The loading is done only once.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from icefem.capacity import collapse
from icefem.capacity.branch import LoadingBranch, unloading
from icefem.commands.direct.nonlinear.damage import LIMIT_KEYS, Damage, Peak, utilisations
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.solver.nonlinear.path import EquilibriumPath, PathPoint

COLLAPSE = "collapse"
# Utilisations of a limit. The damage grows about ten times as fast as the load, so these cost it under 1 %.
_REACHED, _AIM, _OVERSHOT = 0.97, 1.03, 1.2
# At the end of a search, an estimate above this is confirmed too.
_DOUBTFUL = 0.5
# An increment below this fraction of the control displacement is not cut back for overshooting.
_MIN_INCREMENT = 0.01
_MAX_CUTBACKS = 6


class FirstLimit(NamedTuple):
    """`quantity` is one of `LIMIT_KEYS`, or "collapse"."""

    factor: float
    quantity: str
    at_mm: tuple[float, float] | None


class Unloading(NamedTuple):
    """From `load`: each remaining load with its state, and the damage that is left."""

    load: float
    steps: list[tuple[float, State]]
    peaks: dict[str, Peak]


class LimitSearch:
    """`force` is the rule's load. `record` is told each load and state on the way up, as for the branch."""

    def __init__(
        self,
        solver: Solver,
        force: np.ndarray,
        damage: Damage,
        span: float,
        increment: float,
        record: Callable[[float, State], float],
    ) -> None:
        self._solver, self._force, self._damage, self.increment = solver, force, damage, increment
        path = EquilibriumPath(solver, solver.rest(), force)
        self.branch = LoadingBranch(path, [path.origin(increment)], record, span, collapse.DIRECT)
        self.unloaded: Unloading | None = None
        # Of each point so far: its control displacement, the maximum load, and the estimated utilisations.
        self._history = [(0.0, 0.0, np.zeros(len(LIMIT_KEYS)))]
        self._error = np.zeros(len(LIMIT_KEYS))

    def up_to(self, load: float) -> FirstLimit | None:
        """Follows the path until a limit is reached, or else to `load`."""
        branch = self.branch
        while branch.point.load < load and not branch.has_collapsed():
            self._step(load)
            is_last = branch.point.load >= load or branch.has_collapsed()
            if self._utilisation(-1) >= (_DOUBTFUL if is_last else _REACHED) and (found := self._confirmed()):
                return found
        return FirstLimit(branch.max_load, COLLAPSE, None) if branch.has_collapsed() else None

    @property
    def safe_load(self) -> float:
        """The highest load so far that is estimated to leave less than any limit."""
        return max(
            load
            for index, (_, load, _) in enumerate(self._history)
            if not index or self._utilisation(index) < 1
        )

    def unload(self) -> Unloading:
        """From the branch's last point, which stays as it is."""
        point = self.branch.point
        if not (self.unloaded and self.unloaded.load == point.load):
            steps = list(unloading(EquilibriumPath(self._solver, point.state, -self._force), point.load, 1))
            left = steps[-1][1]
            self.unloaded = Unloading(point.load, steps, self._damage.peaks(left.displacement, left.plastic))
        return self.unloaded

    def _step(self, load: float) -> None:
        base, here, aim = self.branch.point, self._utilisation(-1), math.inf
        if len(self._history) > 1 and (rise := here - self._utilisation(-2)) > 0:
            aim = base.control + (base.control - self._history[-2][0]) * (_AIM - here) / rise
        least, start, free_load = base.control * (1 + _MIN_INCREMENT), base, self.increment
        for _ in range(_MAX_CUTBACKS):
            point = self.branch.path.step(start, load=load, control=max(aim, least), free_load=free_load)
            estimate = self._estimate(point)
            if (reached := (estimate + self._error).max()) < _OVERSHOT or point.control <= 1.001 * least:
                break
            aim = base.control + (point.control - base.control) * max((_AIM - here) / (reached - here), 0.25)
            start, free_load = replace(base, increment=max(aim, least) - base.control), 0.0
        self.branch.accept(point)
        self._history.append((point.control, self.branch.max_load, estimate))

    def _estimate(self, point: PathPoint) -> np.ndarray:
        left = point.state.displacement - point.load * self.branch.path.elastic_response
        return utilisations(self._damage.peaks(left, point.state.plastic))

    def _utilisation(self, index: int) -> float:
        return float((self._history[index][2] + self._error).max())

    def _confirmed(self) -> FirstLimit | None:
        peaks = self.unload().peaks
        self._error = utilisations(peaks) - self._history[-1][2]
        if self._utilisation(-1) < _REACHED:
            return None
        values = [0.0, *(self._utilisation(index) for index in range(1, len(self._history)))]
        below = max(index for index, value in enumerate(values[:-1]) if value < 1)
        loads = [load for _, load, _ in self._history[below : below + 2]]
        quantity = list(peaks)[utilisations(peaks).argmax()]
        return FirstLimit(
            float(np.interp(1, values[below : below + 2], loads)), quantity, peaks[quantity].at_mm
        )
