"""Load steps that neither skip a limit point nor leave the stable branch of an imperfect structure.

A long step over a sharp limit point misses the maximum load. And near a buckling load the path of a
slightly imperfect structure turns sharply: a long step passes the turn and converges on the branch
beyond, which is an equilibrium, but an unstable one, at too high a load.
"""

from collections.abc import Callable
from weakref import WeakSet

import numpy as np

from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.model import ShellModel, State
from icefem.solver.nonlinear.equilibrium import Constraint, Solver, StepFailed
from icefem.solver.nonlinear.lbfgs import vdot

# An increment below this fraction of the accumulated displacement is not cut back further.
_MIN_INCREMENT = 0.01
# Limit points below this fraction of the maximum load so far decide nothing.
_MIN_PEAK_RATIO = 0.97


class LimitPointSolver(Solver):
    """Refuses a long step that passes a limit point, and with `stay_stable` one that loses stability.

    A limit point is a drop of the load by more than the fraction `min_drop`. Testing stability takes one more
    factorisation a step. `drops` lists the displacements (n, 6) of the steps that passed a limit point.
    `first_unstable` is the first state that a short step left unstable, at a true bifurcation or a
    snap-back. `after_step` is told each step's start and end, and whether it passed a limit point.
    """

    def __init__(
        self,
        model: ShellModel,
        *,
        shortcuts: bool,
        min_drop: float,
        stay_stable: bool,
        after_step: Callable[[State, State, bool], None],
    ) -> None:
        super().__init__(model, shortcuts)
        self.drops: list[np.ndarray] = []
        self.first_unstable: State | None = None
        self._min_drop = min_drop
        self._after_step = after_step
        self._stay_stable = stay_stable and model.large_deflection
        self._unstable: WeakSet[State] = WeakSet()
        self._dropping: WeakSet[State] = WeakSet()
        self._max_load = 0.0

    def _review(
        self, start: State, state: State, predictor: np.ndarray, constraint: Constraint | None
    ) -> None:
        pattern = constraint.pattern if constraint else None
        size = float(np.linalg.norm(start.force))
        self._max_load = max(self._max_load, size)
        drop = 0.0 if pattern is None else vdot(start.force - state.force, pattern) / np.linalg.norm(pattern)
        drops = bool(drop > self._min_drop * size)
        peaks = drops and start not in self._dropping and size > _MIN_PEAK_RATIO * self._max_load
        unstable = self._stay_stable and not self._is_stable(start, state, constraint)
        loses = unstable and start not in self._unstable
        if (peaks or loses) and _length(predictor) > _MIN_INCREMENT * _length(state.displacement):
            raise StepFailed
        if peaks:
            self.drops.append(state.displacement - start.displacement)
        if loses:
            self.first_unstable = self.first_unstable or state
        if drops:
            self._dropping.add(state)
        if unstable:
            self._unstable.add(state)
        self._after_step(start, state, peaks)

    def _is_stable(self, start: State, state: State, constraint: Constraint | None) -> bool:
        """A constraint holds one mode: that in which the load drops past a limit point."""
        with single_blas_thread():
            self._refresh(start, state, everywhere=True)
            negative = self.tangent.negative_pivots
            if negative == 1 and constraint:
                return vdot(constraint.prescribed, self.tangent.solve(constraint.prescribed)) < 0
        return not negative


def _length(displacement: np.ndarray) -> float:
    return float(np.linalg.norm(displacement[:, :3]))
