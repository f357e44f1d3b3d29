"""Following the equilibrium path while the forces change in proportion to one load pattern.

The increments prescribe the control displacement, `pattern . displacement`, so they pass plateaus and limit
points. Their size follows from the solution alone, never from the count of iterations, so the path is the
same with quasi-Newton updates and with plain Newton.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import TOLERANCE, Pattern, Solver, StepFailed
from icefem.solver.nonlinear.lbfgs import vdot

# The fraction of the last change of direction that a predictor repeats. All of it overshoots in plasticity.
_EXTRAPOLATION = 0.5
_MAX_CUTBACKS = 10
# On the way, the error need only be small beside the increment: the next one takes it up.
_INCREMENT_TOLERANCE = 4e-3
# At the ends of a path, where results are read.
END_TOLERANCE = TOLERANCE / 4


@dataclass(frozen=True)
class IncrementControl:
    """How finely a path is followed. The defaults suit a search that follows many paths."""

    max_bend: float = 0.12  # the relative change of direction from one increment to the next
    max_increment: float = 0.25  # a fraction of the accumulated control displacement
    min_increment: float = 0.002  # likewise; below it, a bend is only the noise of the iteration
    tolerance: float = TOLERANCE
    end_tolerance: float = END_TOLERANCE
    max_steps: int = 400


DEFAULT_SETTINGS = IncrementControl()


class NoConvergence(Exception):
    """No increment from the path's last point converges, however small."""


@dataclass(frozen=True, eq=False)
class PathPoint:
    """An equilibrium at `load` times the pattern, and how to step on from it."""

    state: State
    load: float
    control: float  # the control displacement since the path's start
    direction: np.ndarray  # (n, 6) displacement per control displacement
    stiffness: float  # load per control displacement
    increment: float  # of the control displacement, in the next step
    steps: int = 0
    direction_change: np.ndarray | float = 0.0  # from the step before

    def predictor(self, increment: float) -> np.ndarray:
        """The displacements of the next step, if the path goes on bending as it did."""
        weight = _EXTRAPOLATION * min(increment / self.increment, 1)
        return increment * (self.direction + weight * self.direction_change)


class EquilibriumPath:
    """The states under `start.force + load * pattern`.

    `predictor_error` is that of the last step to a given load; that of a similar path may be passed in.
    An increment that adds no more than `free_load` is never too large, however short the path still is.
    """

    def __init__(
        self,
        solver: Solver,
        start: State,
        pattern: np.ndarray,
        predictor_error: np.ndarray | float = 0.0,
        settings: IncrementControl | None = None,
    ) -> None:
        self._settings = settings or DEFAULT_SETTINGS
        self.predictor_error = self._known_error = predictor_error
        self._solver = solver
        self._start = start
        self._pattern = pattern
        self.elastic_response = solver.elastic_response(start, pattern)
        self._flexibility = vdot(pattern, self.elastic_response)

    def origin(self, first_load: float) -> PathPoint:
        """The start, from which the first step aims at `first_load`."""
        if not 0 < (flexibility := self._flexibility) < math.inf:
            raise NoConvergence
        direction = self.elastic_response / flexibility
        return PathPoint(self._start, 0.0, 0.0, direction, 1 / flexibility, first_load * flexibility)

    def up_to(self, point: PathPoint, load: float, free_load: float = 0.0) -> Iterator[PathPoint]:
        """The points from `point` up to `load`."""
        while point.load < load:
            point = self.step(point, load=load, free_load=free_load)
            yield point

    def step(
        self, point: PathPoint, load: float = math.inf, control: float = math.inf, free_load: float = 0.0
    ) -> PathPoint:
        """The next point, which lands on `load` or `control` if one is near, and never passes it."""
        if point.steps >= self._settings.max_steps:
            raise NoConvergence
        increment = point.increment
        by_load = (load - point.load) / point.stiffness if point.stiffness > 0 else math.inf
        left = min(by_load, control - point.control)
        for _ in range(_MAX_CUTBACKS):
            try:
                if left > 1.3 * increment:
                    increment = min(increment, left / 2)
                    share = min(increment / (point.control + increment), self._settings.max_increment)
                    tolerance = max(self._settings.tolerance, _INCREMENT_TOLERANCE * share)
                else:
                    increment = left
                    tolerance = self._settings.end_tolerance
                predictor = point.predictor(increment)
                if increment == by_load:
                    error, self._known_error = self._known_error, 0.0
                    landed = self._to_load(point, load, predictor + error, free_load)
                    self.predictor_error = landed.state.displacement - point.state.displacement - predictor
                    return landed
                force = self._force(point.load + increment * point.stiffness)
                state = self._equilibrium(point.state, force, predictor, self._pattern, tolerance)
                if (reached := self._load_of(state)) <= load:
                    return self._point(point, state, reached, free_load)
                share = (load - point.load) / (reached - point.load)
                predictor = share * (state.displacement - point.state.displacement)
                return self._to_load(point, load, predictor, free_load)
            except StepFailed:
                increment *= 0.4
        raise NoConvergence

    def _to_load(self, point: PathPoint, load: float, predictor: np.ndarray, free_load: float) -> PathPoint:
        tolerance = self._settings.end_tolerance
        state = self._equilibrium(point.state, self._force(load), predictor, None, tolerance)
        # Near a plateau, a little more load can take the structure far beyond an increment.
        allowed = max(1.6 * point.increment, 3 * free_load * self._flexibility)
        if not 0 < vdot(self._pattern, state.displacement - point.state.displacement) < allowed:
            raise StepFailed
        return self._point(point, state, load, free_load)

    def _equilibrium(
        self, start: State, force: np.ndarray, predictor: np.ndarray, pattern: Pattern, tolerance: float
    ) -> State:
        return self._solver.step(start, force, predictor, pattern, tolerance)

    def _force(self, load: float) -> np.ndarray:
        return self._start.force + load * self._pattern

    def _load_of(self, state: State) -> float:
        return vdot(state.force - self._start.force, self._pattern) / vdot(self._pattern, self._pattern)

    def _point(self, before: PathPoint, state: State, load: float, free_load: float) -> PathPoint:
        displacement = state.displacement - before.state.displacement
        taken = vdot(self._pattern, displacement)
        direction = displacement / taken
        control = before.control + taken
        change = direction - before.direction
        bend = np.linalg.norm(change[:, :3]) / np.linalg.norm(direction[:, :3])
        growth = min(max(self._settings.max_bend / max(float(bend), 1e-9), 0.6), 2.0)
        allowed = max(self._settings.max_increment * control, free_load * self._flexibility)
        stiffness = (load - before.load) / taken
        increment = min(max(growth * taken, min(2 * taken, self._settings.min_increment * control)), allowed)
        return PathPoint(state, load, control, direction, stiffness, increment, before.steps + 1, change)
