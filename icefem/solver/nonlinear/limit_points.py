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


class LimitPointSolver(Solver):
    """Refuses a long step that passes a limit point, and with `stay_stable` one that loses stability.

    A limit point is a drop of the load by more than the fraction `min_drop`. Testing stability takes one more
    factorisation a step. `drops` lists the displacements (n, 6) of the steps that passed a limit point.
    `first_unstable` is the start and end of the first short step that lost stability under a rising load: a
    true bifurcation. `after_step` is told each step's start and end, and whether it passed a limit point.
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
        peaks = before <= noise < fallen and size > _MIN_PEAK_RATIO * self._max_load
        is_long = _length(predictor) > _MIN_INCREMENT * _length(state.displacement)
        # The load rises ever more slowly to a peak, so it cannot have gone higher than was expected.
        if peaks and is_long and expected > noise:
            raise StepFailed
        if np.linalg.norm(state.force) < _MIN_PEAK_RATIO * self._max_load:
            unstable = start in self._unstable
        else:
            # The iteration's own matrix is near the tangent, and gives its hint for nothing.
            is_due = self._stay_stable or (self.tangent.negative_pivots > 0 and not self.first_unstable)
            unstable = is_due and not self._is_stable(start, state, constraint)
        loses = unstable and start not in self._unstable
        if loses and is_long and self._stay_stable:
            raise StepFailed
        if peaks:
            self.drops.append(state.displacement - start.displacement)
        if loses and not fallen:
            self.first_unstable = self.first_unstable or (start, state)
        if unstable:
            self._unstable.add(state)
        self._fallen[state] = fallen
        self._after_step(start, state, peaks)

    def _is_stable(self, start: State, state: State, constraint: Constraint | None) -> bool:
        """A constraint holds one mode: that in which the load drops past a limit point."""
        with single_blas_thread():
            self.refresh_everywhere(start, state)
            negative = self.tangent.negative_pivots
            if negative == 1 and constraint:
                return vdot(constraint.prescribed, self.tangent.solve(constraint.prescribed)) < 0
        return not negative


def _length(displacement: np.ndarray) -> float:
    return float(np.linalg.norm(displacement[:, :3]))
