"""One side's history of loading and unloading."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from icefem.capacity.branch import UNLOADING_INCREMENTS, LoadingBranch, unloading
from icefem.capacity.recorder import Recorder, with_sample
from icefem.errors import InputError
from icefem.progress import Progress, step_line
from icefem.side.model import SideModel
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.solver.nonlinear.path import EquilibriumPath, NoConvergence, PathPoint

Leg = list[tuple[float, float]]

# First yield is interpolated from a state whose stress is this near to it.
_FIRST_YIELD_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class Cycle:
    """`before_peak` is the state from which the last step of the loading began."""

    peak_kn: float
    before_peak: State
    peak: State
    unloaded: State


class Loading:
    """The loads are in kN on one frame. `curve` has every converged state, even after a failure."""

    def __init__(
        self, side: SideModel, progress: Progress | None = None, solver: Solver | None = None
    ) -> None:
        if side.case.load.indenter_mm:
            raise InputError(
                f"{side.case.source}: load.indenter_mm: only run pushes an indenter; leave it out to have an "
                "even pressure in its place"
            )
        self.side = side
        self.surveyor = side.surveyor()
        self.solver = solver or Solver(side.shell, side.case.model.shortcuts)
        self.recorder = Recorder(side, self.solver.elements)
        self.state = self.solver.rest()
        self.branches: list[LoadingBranch] = []
        self.progress = progress or (lambda *_: None)
        self._legs: list[Leg] = []
        self._path = EquilibriumPath(self.solver, self.state, side.unit_force)
        self._elastic: list[PathPoint] = []
        self._max_kn = 0.0
        self._predictor_error: np.ndarray | float = 0.0

    @property
    def curve(self) -> Leg:
        """Pairs of load and deflection."""
        legs = self._legs or [[(at.load, self._record("", at.load, at.state)) for at in self._elastic[1:]]]
        return [(0.0, 0.0), *(pair for leg in legs for pair in leg)]

    def first_yield_kn(self) -> float | None:
        """The load at which a surface of any element first yields; None if the side buckles sooner."""
        response = self._path.elastic_response
        probe = 1e-3 / float(np.abs(response).max())
        probed = self.solver.elements.predicted(self.state, probe * response)
        aim, below = probe / probed.max_utilisation, 0.0
        self._elastic = [self._path.origin(aim)]
        for _ in range(100):
            last = self._elastic[-1]
            point = self._path.step(last, load=aim)
            self._record("finding first yield", point.load, point.state)
            if point.load < last.load:
                return None
            reached = point.state.max_utilisation
            aim = last.load + (point.load - last.load) * (1 - below) / max(reached - below, 0.01)
            if reached < 1 + _FIRST_YIELD_TOLERANCE:
                self._elastic.append(point)
                below = reached
                if reached > 1 - _FIRST_YIELD_TOLERANCE:
                    return aim
        raise NoConvergence

    def branch(self, stage: str, peak_kn: float = np.inf) -> LoadingBranch:
        """The start of a loading from where the last cycle ended. First yield must have been sought."""
        if self._max_kn:
            path = EquilibriumPath(self.solver, self.state, self.side.unit_force)
            points = [path.origin(min(peak_kn, self._max_kn) / UNLOADING_INCREMENTS)]
        else:
            path, points = self._path, [point for point in self._elastic if point.load < peak_kn]
        branch = LoadingBranch(path, points, partial(self._record, stage), self.side.layout.span)
        self.branches.append(branch)
        self._legs.append(branch.curve)
        return branch

    def cycle(self, peak_kn: float) -> Cycle:
        """Load to `peak_kn` and unload."""
        branch = self.branch(f"loading to {peak_kn:g} kN", peak_kn)
        if not branch.load_to(peak_kn):
            raise branch.short_of(peak_kn)
        self._legs.append([])
        return self.close(branch, self.unload(branch.point, self._legs[-1]), [])

    def unload(self, peak: PathPoint, leg: Leg) -> State:
        """The state after unloading from `peak`. The way there is added to `leg`."""
        path = EquilibriumPath(self.solver, peak.state, -self.side.unit_force, self._predictor_error)
        for load, state in unloading(path, peak.load):
            leg.append((load, self._record("unloading", load, state)))
        # A search unloads again from nearly the same peak, and the steel yields in reverse as it did.
        self._predictor_error = path.predictor_error
        return state

    def close(self, branch: LoadingBranch, unloaded: State, leg: Leg) -> Cycle:
        """Make the unloading from the end of `branch` part of the history."""
        self._legs.append(leg)
        self._predictor_error = 0.0
        self.state = unloaded
        self._max_kn = max(self._max_kn, branch.point.load)
        cycle = Cycle(branch.point.load, branch.before.state, branch.point.state, unloaded)
        branch.release()
        return cycle

    def _record(self, stage: str, load: float, state: State) -> float:
        deflection = self.surveyor.deflection(state.displacement)
        if stage:
            self.progress(step_line(stage, load, deflection))
        return with_sample(deflection, self.recorder.sample(state))
