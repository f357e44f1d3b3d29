"""Load steps that neither skip a limit point nor leave the stable branch of an imperfect structure.

A long step over a sharp limit point misses the maximum load. And near a buckling load the path of a
slightly imperfect structure turns sharply: a long step passes the turn and converges on the branch
beyond, which is an equilibrium, but an unstable one, at too high a load.
"""

from collections.abc import Callable
from weakref import WeakKeyDictionary, WeakSet

import numpy as np

from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.model import ShellModel, State
from icefem.solver.nonlinear.equilibrium import Constraint, Solver, StepFailed
from icefem.solver.nonlinear.lbfgs import vdot

# An increment below this fraction of the accumulated displacement is not cut back further.
_MIN_INCREMENT = 0.01
# Limit points and bifurcations below this fraction of the maximum load so far decide nothing.
_MIN_PEAK_RATIO = 0.97
# A step may pass a peak if the rise that was expected of it is below this many times the least drop.
_MAX_SKIPPED_DROPS = 3


class LimitPointSolver(Solver):
    """Refuses a long step that passes a limit point, and with `stay_stable` one that loses stability.

    A limit point is a drop of the load by more than the fraction `min_drop`. Testing stability takes one more
    factorisation a step. `drops` lists the displacements (n, 6) of the steps that passed a limit point.
    `first_unstable` is the start and end of the first step that was seen to lose stability under a rising
    load. `after_step` is told each step's start and end, and whether it passed a limit point.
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
        self.first_unstable: tuple[State, State] | None = None
        self._min_drop = min_drop
        self._after_step = after_step
        self._stay_stable = stay_stable and model.large_deflection
        self._unstable: WeakSet[State] = WeakSet()
        self._fallen: WeakKeyDictionary[State, float] = WeakKeyDictionary()
        self._max_load = 0.0

    def _review(
        self,
        start: State,
        state: State,
        force: np.ndarray,
        predictor: np.ndarray,
        constraint: Constraint | None,
    ) -> None:
        size = float(np.linalg.norm(start.force))
        self._max_load = max(self._max_load, size)
        before, fallen, expected = self._fallen.get(start, 0.0), 0.0, 0.0
        noise = self._min_drop * self._max_load
        if constraint:
            along = constraint.pattern / np.linalg.norm(constraint.pattern)
            drop, expected = vdot(start.force - state.force, along), vdot(force - start.force, along)
            fallen = before + drop if drop > 0 else 0.0
        is_long = _length(predictor) > _MIN_INCREMENT * _length(state.displacement)
        is_high = max(size, float(np.linalg.norm(state.force))) > _MIN_PEAK_RATIO * self._max_load
        # The load rises ever more slowly to a peak, so it cannot have gone higher than was expected.
        may_skip_peak = is_high and is_long and expected > _MAX_SKIPPED_DROPS * noise
        if fallen and may_skip_peak:
            raise StepFailed
        # The iteration's own matrix is near the tangent, and gives its hint for nothing.
        is_hinted = self.tangent.negative_pivots > 0 and (may_skip_peak or not self.first_unstable)
        falls, unstable = False, start in self._unstable and not is_high
        if is_high and (self._stay_stable or is_hinted):
            falls, unstable = self._tested(start, state, constraint)
        loses = unstable and start not in self._unstable
        if (falls and may_skip_peak) or (loses and is_long and self._stay_stable):
            raise StepFailed
        if peaks := is_high and before <= noise < fallen:
            self.drops.append(state.displacement - start.displacement)
        if loses and not fallen:
            self.first_unstable = self.first_unstable or (start, state)
        if unstable:
            self._unstable.add(state)
        self._fallen[state] = fallen
        self._after_step(start, state, peaks)

    def _tested(self, start: State, state: State, constraint: Constraint | None) -> tuple[bool, bool]:
        """Whether the load is falling, in the one mode that a constraint holds, and whether any is free."""
        with single_blas_thread():
            self.refresh_everywhere(start, state)
            free = self.tangent.negative_pivots
            held = constraint.prescribed if constraint and free else None
            falls = held is not None and vdot(held, self.tangent.solve(held)) < 0
        return falls, free > falls


def _length(displacement: np.ndarray) -> float:
    return float(np.linalg.norm(displacement[:, :3]))
