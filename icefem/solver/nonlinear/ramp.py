"""From one state to given forces, pressures and support displacements, all changing in proportion."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from icefem.mesh.shell import ShellMesh
from icefem.solver.elements.shapes import ETA, XI
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver, StepFailed
from icefem.solver.nonlinear.lbfgs import vdot
from icefem.solver.nonlinear.path import END_TOLERANCE, EquilibriumPath, IncrementControl, NoConvergence

# Increments are fractions of the whole ramp.
_MAX_FIRST_INCREMENT = 1 / 3
_MIN_INCREMENT = 1e-5
_MAX_FIRST_ROTATION_RAD = 0.1
# An increment that departs this far from the direction before it is taken again, shorter.
_MAX_BEND = 0.4
# Plastic flow is integrated to first order, so its error grows with the increment. An elastic path has none.
_ELASTIC = IncrementControl(
    min_increment=0.002, tolerance=END_TOLERANCE, end_tolerance=END_TOLERANCE / 4, max_steps=1000
)
_PLASTIC = replace(_ELASTIC, max_bend=0.01, max_increment=0.025, max_steps=4000)
# No bend makes an increment of time smaller than this fraction of the longest.
_MIN_BEND_INCREMENT = 0.08
# A relative change of load below this is round-off.
_MIN_LOAD_CHANGE = 1e-9
MAX_FOLLOWER_ROUNDS = 12
FOLLOWER_TOLERANCE = 1e-4


def pressure_forces(mesh: ShellMesh, pressure: np.ndarray, moved: np.ndarray | float = 0.0) -> np.ndarray:
    """(n, 6) from a pressure (m,) along each element's normal, with the nodes `moved` (n, 3)."""
    loaded = np.flatnonzero(pressure)
    corners = mesh.elements[loaded]
    by_xi, by_eta, twist = np.tensordot(
        np.array([XI, ETA, XI * ETA]) / 4, (mesh.nodes + moved)[corners], (1, 1)
    )
    # The integral of each shape function times the area vector, which is linear in xi and eta.
    shares = (
        np.cross(by_xi, by_eta)[:, None]
        + np.cross(by_xi, twist)[:, None] * XI[:, None] / 3
        + np.cross(twist, by_eta)[:, None] * ETA[:, None] / 3
    )
    forces = np.zeros((len(mesh.nodes), 6))
    np.add.at(forces[:, :3], corners, shares * pressure[loaded, None, None])
    return forces


def _share(change: np.ndarray, start: np.ndarray) -> float:
    """The size of `change`, as a fraction of the larger of the values before and after it."""
    whole = max(np.abs(start).sum(), np.abs(start + change).sum())
    return min(float(np.abs(change).sum() / whole), 1.0) if whole else 0.0


@dataclass(frozen=True, eq=False)
class Loads:
    """`force` (n, 6) keeps its direction. `pressure` (m,) follows the surface in large deflections."""

    force: np.ndarray
    pressure: np.ndarray


class Ramp:
    """From `start`, which is in equilibrium under `before`, to `after`; `imposed` displaces the supports.

    No increment is larger than `limit`, as a fraction of the ramp. Within that, increments are sized against
    the whole load, of which the ramp changes the fraction `share`. So many short ramps act as one long one.
    """

    def __init__(
        self, solver: Solver, start: State, before: Loads, after: Loads, imposed: np.ndarray, limit: float
    ) -> None:
        self._solver = solver
        self._start = start
        self._before, self._after = before, after
        self._imposed = imposed * solver.model.fixed
        self._limit = limit
        self._follows = solver.model.large_deflection and (before.pressure.any() or after.pressure.any())
        self.change = self.force_at(1, start.displacement) - self.force_at(0, start.displacement)
        self._can_yield = any(material.curve for material in solver.model.materials)
        settings = _PLASTIC if self._can_yield else _ELASTIC
        self._settings = replace(settings, max_steps=settings.max_steps + 3 * math.ceil(1 / limit))
        # Gives rotations a length, so that the increments do not depend on the units.
        self._lever = np.repeat([1, np.ptp(solver.model.mesh.nodes, axis=0).max() / 100], 3)
        free = ~solver.model.fixed
        self.share = max(
            _share(self.change * free / self._lever, start.force * free / self._lever),
            _share(self._imposed * self._lever, start.displacement * (self._imposed != 0) * self._lever),
        )

    def states(self) -> Iterator[tuple[float, State]]:
        """Each equilibrium on the way, with its fraction of the ramp. May raise `NoConvergence`."""
        solver, start = self._solver, self._start
        if self.share < _MIN_LOAD_CHANGE:
            yield 1.0, self._step(start, 1.0, self._imposed)
        elif self._follows or self._imposed.any():
            force = (self.change - solver.elements.resistance(start, self._imposed)) * ~solver.model.fixed
            response = solver.elastic_response(start, force)
            yield from self._by_time(solver.elements.spread(self._imposed) + response)
        else:
            yield from self._by_force()

    def _next_time(self, time: float) -> float:
        """The end of the longest increment from `time` that keeps to the limit and leaves no sliver."""
        count = math.ceil((1 - time) / self._limit - 1e-9)
        return 1.0 if count <= 1 else time + (1 - time) / count

    def _by_force(self) -> Iterator[tuple[float, State]]:
        """Forces alone are followed as an ice load is, past plateaus and limit points."""
        time, state = 0.0, self._start
        # A small change needs no path, which the tolerance would blur, unless it moves the structure far.
        while self.share * self._limit <= self._settings.max_increment / 2 and state.displacement.any():
            end = self._next_time(time)
            try:
                reached = self._step(state, end, 0 * self._imposed)
            except StepFailed:
                break
            moved = np.linalg.norm((reached.displacement - state.displacement) * self._lever)
            if moved > self._settings.max_increment / 2 * np.linalg.norm(state.displacement * self._lever):
                break
            time, state = end, reached
            yield time, state
            if time == 1:
                return
        path = EquilibriumPath(self._solver, state, self.change, settings=self._settings)
        first = self.first_increment(path.elastic_response)
        if state.displacement.any() and self.share < 0.5:
            first = max(first, self._settings.min_increment / self.share)
        free_load = first if state.has_yielded else 0.0
        point = path.origin(first)
        if vdot(state.internal, path.elastic_response) > 0:
            # The load goes on rising, so the displacement of earlier ramps counts.
            point = replace(point, control=max(vdot(self.change, state.displacement), 0.0))
        while point.load < 1 - time:
            point = path.step(point, load=self._next_time(time + point.load) - time, free_load=free_load)
            yield (time + point.load if point.load < 1 - time else 1.0), point.state

    def force_at(self, time: float, displacement: np.ndarray) -> np.ndarray:
        model = self._solver.model
        force = (1 - time) * self._before.force + time * self._after.force
        pressure = (1 - time) * self._before.pressure + time * self._after.pressure
        translation = displacement[:, :3] if model.large_deflection else 0.0
        return force + pressure_forces(model.mesh, pressure, translation)

    def first_increment(self, response: np.ndarray, most: float = _MAX_FIRST_INCREMENT) -> float:
        """To about where the elastic `response` first yields, or rotates the shell noticeably."""
        model, elements, start = self._solver.model, self._solver.elements, self._start
        if not self._can_yield and not model.large_deflection:
            return 1.0
        increment = most
        rotation = float(np.abs(response[:, 3:]).max())
        has_yielded = start.has_yielded
        if has_yielded and vdot(start.internal, response) < 0:
            return increment
        if self._can_yield:
            size = np.ptp(model.mesh.nodes, axis=0).max()
            probe = 1e-7 / max(rotation, float(np.abs(response[:, :3]).max() / size))
            stress = elements.predicted(elements.rest(), probe * response).max_utilisation
            if stress > probe:
                increment = min(probe / stress, increment) if has_yielded else probe / stress
            if has_yielded:
                increment = min(increment, self._settings.max_increment / self.share)
        if model.large_deflection and rotation:
            increment = min(increment, _MAX_FIRST_ROTATION_RAD / rotation)
        return max(increment, 100 * _MIN_INCREMENT)

    def _by_time(self, direction: np.ndarray) -> Iterator[tuple[float, State]]:
        """Steps of the ramp's own parameter, shorter where the path bends."""
        state, time, increment = self._start, 0.0, self.first_increment(direction)
        fixed, lever, settings = self._solver.model.fixed, self._lever, self._settings
        fine, earlier = _MIN_BEND_INCREMENT * settings.max_increment / self.share, 1 / self.share - 1
        first = min(increment, settings.max_increment / self.share) if self._can_yield else increment
        for _ in range(settings.max_steps):
            end = min(1.0 if time + 1.2 * increment > 1 else time + increment, self._next_time(time))
            increment = end - time
            try:
                reached = self._step(state, end, increment * direction)
            except StepFailed:
                increment *= 0.3
                if increment < _MIN_INCREMENT:
                    break
                continue
            taken = np.where(fixed, self._imposed, (reached.displacement - state.displacement) / increment)
            bend = float(np.linalg.norm((taken - direction) * lever) / (np.linalg.norm(taken * lever) or 1.0))
            if bend > _MAX_BEND and increment > 2 * fine and reached.is_yielding:
                increment *= 0.4
                continue
            yield end, reached
            if end == 1:
                return
            state, time, direction = reached, end, taken
            wanted = max(increment * max(settings.max_bend / max(bend, 1e-9), 0.6), fine)
            increment = min(wanted, 2 * increment, max(first, settings.max_increment * (earlier + time)))
        raise NoConvergence

    def _step(self, state: State, time: float, predictor: np.ndarray) -> State:
        """The tangent knows no load stiffness, so a follower pressure is brought up to date in rounds."""
        # A force on a constrained degree of freedom moves nothing. This one tells the solver of the moments
        # at prescribed rotations, as they make the tangent unsymmetric in the node's other two rotations.
        fixed = self._solver.model.fixed[:, 3:]
        single = fixed & (fixed.sum(axis=1, keepdims=True) == 1)
        rotated = single & ((state.displacement + predictor)[:, 3:] != 0)
        moments = np.hstack([np.zeros(fixed.shape), state.reactions[:, 3:] * rotated])
        tolerance = self._settings.end_tolerance
        for _ in range(MAX_FOLLOWER_ROUNDS):
            force = self.force_at(time, state.displacement + predictor)
            reached = self._solver.step(state, force + moments, predictor, tolerance=tolerance)
            lag = np.abs(self.force_at(time, reached.displacement) - force).sum()
            if lag <= FOLLOWER_TOLERANCE * np.abs(force).sum():
                return replace(reached, force=force)
            predictor = reached.displacement - state.displacement
        raise StepFailed
