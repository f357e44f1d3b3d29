"""A load whose size is unknown: the path past limit points, under a multiple of a change of load."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Constraint, Solver, StepFailed
from icefem.solver.nonlinear.lbfgs import vdot
from icefem.solver.nonlinear.path import END_TOLERANCE, EquilibriumPath, IncrementControl, PathPoint
from icefem.solver.nonlinear.ramp import FOLLOWER_TOLERANCE, MAX_FOLLOWER_ROUNDS, Ramp

_SETTINGS = IncrementControl(0.02, 0.05, 0.002, tolerance=END_TOLERANCE, max_steps=2000)
_FIRST_SHARE = 0.2
_LANDING = 1e-4


class ProportionalPath(EquilibriumPath):
    """The `ramp`'s loads at any multiple of their change. Pressures follow the surface."""

    def __init__(self, solver: Solver, start: State, ramp: Ramp) -> None:
        self._ramp = ramp
        super().__init__(solver, start, ramp.change, settings=_SETTINGS)

    def points(self, max_factor: float, dof: tuple[int, int] | None, distance: float) -> Iterator[PathPoint]:
        """Up to `max_factor`, or until the displacement `dof` is `distance`. May raise `NoConvergence`."""
        reach = (
            np.ptp(self._solver.model.mesh.nodes, axis=0).max() / np.abs(self.elastic_response[:, :3]).max()
        )
        first = min(self._ramp.first_increment(self.elastic_response, np.inf), max_factor, reach / 100)
        point = self.origin(_FIRST_SHARE * first)
        while point.load < max_factor:
            control = np.inf
            if dof:
                if (left := 1 - point.state.displacement[dof] / distance) < _LANDING:
                    return
                if (rate := point.direction[dof] / distance) > 0:
                    control = point.control + left / rate
            point = self.step(point, max_factor, control)
            yield replace(point, state=replace(point.state, force=self._acting(point.load, point.state)))

    def _acting(self, factor: float, state: State) -> np.ndarray:
        return self._ramp.force_at(factor, state.displacement)

    def _equilibrium(
        self,
        start: State,
        force: np.ndarray,
        predictor: np.ndarray,
        constraint: Constraint | None,
        tolerance: float,
    ) -> State:
        """The path sees the forces of the undeformed pattern, while the solver is given those that act."""
        factor = self._load_of(replace(start, force=force))
        for _ in range(MAX_FOLLOWER_ROUNDS):
            moved = start.displacement + predictor
            acting = self._ramp.force_at(factor, moved)
            change = self._ramp.force_at(1, moved) - self._ramp.force_at(0, moved)
            state = self._solver.step(
                start, acting, predictor, constraint and replace(constraint, pattern=change), tolerance
            )
            factor += vdot(state.force - acting, change) / vdot(change, change)
            if (
                np.abs(self._acting(factor, state) - state.force).sum()
                <= FOLLOWER_TOLERANCE * np.abs(acting).sum()
            ):
                return replace(state, force=self._force(factor))
            predictor = state.displacement - start.displacement
        raise StepFailed
