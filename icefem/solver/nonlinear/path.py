"""Following the equilibrium path while the forces change in proportion to one load pattern.

The increments prescribe the control displacement, `pattern . displacement`, so they pass plateaus and limit
points. Where a short one runs away, the structure snaps back, and they prescribe a local arc length until
the load rises again. Their size follows from the solution alone, never from the count of iterations, so the
path is the same with quasi-Newton updates and with plain Newton.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from icefem.solver.model import State
from icefem.solver.nonlinear.arc_length import largest_translation, localised, without_unloading
from icefem.solver.nonlinear.equilibrium import TOLERANCE, Constraint, RanAway, Solver, StepFailed
from icefem.solver.nonlinear.lbfgs import vdot

# The fraction of the last change of direction that a predictor repeats. All of it overshoots in plasticity.
_EXTRAPOLATION = 0.5
_MAX_CUTBACKS = 10
# A step has run away if it departs from its predictor by this many times the predictor's largest translation,
# and this fraction of the largest so far.
_REACH, _NOISE = 2.0, 0.01
# A step that runs away though it is below this fraction of the longest has met a snap.
_SNAP_INCREMENT = 0.25
# A snap moves one place after another, so from the first on, the path may bend this many times as much.
_SNAP_BEND = 3.0
# A control displacement that grows by less than this fraction of the arc length stands still.
_MIN_RATE = 0.01
# Fractions of the control displacement.
_JUMPS = (0.002, 0.01, 0.04)
# On the way, the error need only be small beside the increment: the next one takes it up.
_INCREMENT_TOLERANCE = 4e-3
# At the ends of a path, where results are read.
END_TOLERANCE = TOLERANCE / 4


@dataclass(frozen=True)
class IncrementControl:
    """How finely a path is followed. The defaults suit a search that follows many paths."""

    max_bend: float = 0.12  # the relative change of direction from one increment to the next
    max_increment: float = 0.25  # a fraction of the accumulated control displacement
    min_increment: float = 0.05  # likewise; no bend makes an increment smaller
    tolerance: float = TOLERANCE
    end_tolerance: float = END_TOLERANCE
    max_steps: int = 400


DEFAULT_SETTINGS = IncrementControl()


class NoConvergence(Exception):
    """The path cannot be followed further. The message says why."""

    def __init__(
        self, reason: str = "the solver found no equilibrium for the next step, however short"
    ) -> None:
        super().__init__(reason)


@dataclass(frozen=True, eq=False)
class PathPoint:
    """An equilibrium at `load` times the pattern, and how to step on from it.

    In a snap, `held` says what the next step prescribes, and an arc length stands for the control
    displacement, so that `control` never falls.
    """

    state: State
    load: float
    control: float  # the control displacement since the path's start
    direction: np.ndarray  # (n, 6) displacement per control displacement
    stiffness: float  # load per control displacement
    increment: float  # of the control displacement, in the next step
    steps: int = 0
    direction_change: np.ndarray | float = 0.0  # from the step before
    held: np.ndarray | None = None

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
        self._cutbacks = 0
        self._has_snapped = False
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

    def snaps_back(self, point: PathPoint) -> bool:
        """Whether the load's own displacement went back in the step to `point`."""
        return vdot(self._pattern, point.direction) < 0

    def up_to(self, point: PathPoint, load: float, free_load: float = 0.0) -> Iterator[PathPoint]:
        """The points from `point` up to `load`."""
        while point.load < load:
            point = self.step(point, load=load, free_load=free_load)
            yield point

    def step(
        self, point: PathPoint, load: float = math.inf, control: float = math.inf, free_load: float = 0.0
    ) -> PathPoint:
        """The next point, which lands on `load` or `control` if one is near, and never passes it."""
        if point.steps >= (most := self._settings.max_steps):
            raise NoConvergence(f"{most} steps did not reach the end of the path")
        start, increment = point, point.increment
        for _ in range(_MAX_CUTBACKS):
            by_load = (load - start.load) / start.stiffness if start.stiffness > 0 else math.inf
            left = min(by_load, control - start.control)
            lands = left <= 1.3 * increment
            increment = left if lands else min(increment, left / 2)
            try:
                if increment == by_load:
                    return self._land(start, increment, load, free_load)
                return self._advance(start, increment, lands, load, free_load)
            except StepFailed as failure:
                self._count_cutback()
                is_short = increment < _SNAP_INCREMENT * self._settings.max_increment * start.control
                if isinstance(failure, RanAway) and is_short and start is point:
                    start = self._turned(point, failure.motion)
                else:
                    start, increment = point, 0.4 * increment
        return self._jump(point, load, free_load)

    def _count_cutback(self) -> None:
        self._cutbacks += 1
        if self._cutbacks > (most := self._settings.max_steps // 2):
            raise NoConvergence(f"{most} steps had to be cut short, and the path had not ended")

    def _advance(
        self, point: PathPoint, increment: float, lands: bool, load: float, free_load: float
    ) -> PathPoint:
        share = min(increment / (point.control + increment), self._settings.max_increment)
        tolerance = max(self._settings.tolerance, _INCREMENT_TOLERANCE * share)
        predictor = point.predictor(increment)
        noise = _NOISE * largest_translation(point.state.displacement)
        reach = _REACH * largest_translation(predictor) + noise
        state = self._equilibrium(
            point.state,
            self._force(point.load + increment * point.stiffness),
            predictor,
            Constraint(self._pattern, point.held, reach),
            self._settings.end_tolerance if lands else tolerance,
        )
        if (reached := self._load_of(state)) > load:
            share = (load - point.load) / (reached - point.load)
            predictor = share * (state.displacement - point.state.displacement)
            return self._to_load(point, load, predictor, free_load)
        return self._point(point, state, reached, free_load, increment)

    def _land(self, point: PathPoint, increment: float, load: float, free_load: float) -> PathPoint:
        predictor, error, self._known_error = point.predictor(increment), self._known_error, 0.0
        landed = self._to_load(point, load, predictor + error, free_load)
        self.predictor_error = landed.state.displacement - point.state.displacement - predictor
        return landed

    def _turned(self, point: PathPoint, snap: np.ndarray) -> PathPoint:
        """`point`, from which the next step follows the motion `snap`, the way that the path leans."""
        held, self._has_snapped = localised(snap), True
        sign = math.copysign(1, vdot(held, point.direction))
        direction = sign * snap * largest_translation(point.direction) / largest_translation(snap)
        held = self._held(sign * held, direction, point.state)
        return replace(point, direction=direction, direction_change=0.0, held=held)

    def _held(self, held: np.ndarray, motion: np.ndarray, state: State) -> np.ndarray:
        if not state.has_yielded:
            return held
        return without_unloading(held, motion, self._pattern, self.elastic_response)

    def _jump(self, point: PathPoint, load: float, free_load: float) -> PathPoint:
        """The last resort, as where several webs snap at once: any equilibrium a little further on."""
        response = self.elastic_response / self._flexibility
        start = replace(point, direction=response, held=None)
        for share in _JUMPS if point.control else ():
            increment = share * point.control
            try:
                constraint = Constraint(self._pattern)
                state = self._equilibrium(
                    point.state, point.state.force, increment * response, constraint, self._settings.tolerance
                )
            except StepFailed:
                self._count_cutback()
                continue
            if (reached := self._load_of(state)) <= load:
                landed = self._point(start, state, reached, free_load, increment)
                return replace(landed, direction=response, direction_change=0.0, stiffness=0.0)
        raise NoConvergence

    def _to_load(self, point: PathPoint, load: float, predictor: np.ndarray, free_load: float) -> PathPoint:
        tolerance = self._settings.end_tolerance
        state = self._equilibrium(point.state, self._force(load), predictor, None, tolerance)
        # Near a plateau, a little more load can take the structure far beyond an increment.
        allowed = max(1.6 * point.increment, 3 * free_load * self._flexibility)
        moved = state.displacement - point.state.displacement
        held = self._pattern if point.held is None else point.held
        taken = vdot(held, moved) / vdot(held, point.direction)
        if not 0 < taken < allowed:
            raise StepFailed
        return self._point(point, state, load, free_load, taken)

    def _equilibrium(
        self,
        start: State,
        force: np.ndarray,
        predictor: np.ndarray,
        constraint: Constraint | None,
        tolerance: float,
    ) -> State:
        return self._solver.step(start, force, predictor, constraint, tolerance)

    def _force(self, load: float) -> np.ndarray:
        return self._start.force + load * self._pattern

    def _load_of(self, state: State) -> float:
        return vdot(state.force - self._start.force, self._pattern) / vdot(self._pattern, self._pattern)

    def _point(
        self, before: PathPoint, state: State, load: float, free_load: float, increment: float
    ) -> PathPoint:
        moved = state.displacement - before.state.displacement
        taken = work = vdot(self._pattern, moved)
        if before.held is None:
            control, held = before.control + work, None
        else:
            control, held = before.control + increment, self._held(localised(moved), moved, state)
            taken = largest_translation(moved) / largest_translation(before.direction)
        direction, stiffness = moved / taken, (load - before.load) / taken
        point = PathPoint(state, load, control, direction, stiffness, taken, before.steps + 1, held=held)
        point = self._sized(point, direction - before.direction, free_load)
        rate = work / taken
        # The snap is over when the load goes on rising, and does more of the work than it did.
        is_over = (
            min(stiffness, before.stiffness) > 0 and rate > vdot(self._pattern, before.direction) > _MIN_RATE
        )
        return _by_displacement(point, rate) if held is not None and is_over else point

    def _sized(self, point: PathPoint, change: np.ndarray, free_load: float) -> PathPoint:
        """`point`, whose increment is that just taken, with the next one."""
        settings, direction = self._settings, point.direction
        bend = np.linalg.norm(change[:, :3]) / np.linalg.norm(direction[:, :3])
        max_bend = settings.max_bend * (_SNAP_BEND if self._has_snapped else 1)
        growth = min(max(max_bend / max(float(bend), 1e-9), 0.6), 2.0)
        # A short path far from rest counts from rest, or its increments would sink below the tolerance.
        reached = point.state.displacement
        so_far = max(largest_translation(reached - self._start.displacement), largest_translation(reached))
        least = settings.min_increment * min(point.control, so_far / largest_translation(direction))
        allowed = max(settings.max_increment * point.control, free_load * self._flexibility)
        increment = min(max(growth * point.increment, min(2 * point.increment, least)), allowed)
        return replace(point, increment=increment, direction_change=change)


def _by_displacement(point: PathPoint, rate: float) -> PathPoint:
    """From arc length back to the control displacement, which grows at `rate` with it."""
    return replace(
        point,
        direction=point.direction / rate,
        stiffness=point.stiffness / rate,
        increment=point.increment * rate,
        direction_change=0.0,
        held=None,
    )
