"""A patch that moves: hits at different places, and slides under load."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from icefem.capacity.branch import LoadingBranch, unloading
from icefem.capacity.collapse import SIDE, Collapse, CollapseUnderLoad, TargetNotReached
from icefem.capacity.loading import Cycle, Leg, Loading
from icefem.capacity.recorder import Sample, with_sample
from icefem.capacity.set_search import SET_TOLERANCE, cycle_to_set
from icefem.progress import step_line
from icefem.side.history import Hit
from icefem.side.ice_patch import Position
from icefem.side.surveyor import Surveyor
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import StepFailed
from icefem.solver.nonlinear.path import END_TOLERANCE, EquilibriumPath, NoConvergence

# A length in mm from one place's surveyor and the displacements (n, 6).
SurveyedLength = Callable[[Surveyor, np.ndarray], float]

_MAX_PASSES = 16
# The search for a sliding load ends at a jump of the permanent set, once it is this narrow.
_LOAD_TOLERANCE = 2e-3
# A leg of a history is tried in one increment if no more of its force than this moves, and this is added.
_MAX_MOVED, _MAX_ADDED = 0.2, 0.02


@dataclass(frozen=True, eq=False)
class Pass:
    """`place` is where on its track the permanent set is largest; `surveyor` and `curve` read there.

    `total_force_kn` and `peak_pressure_mpa` are those of the cycle's peak.
    """

    hit: Hit
    cycle: Cycle
    place: Position
    surveyor: Surveyor
    curve: Leg
    limit_point_kn: float | None
    total_force_kn: float
    peak_pressure_mpa: float


class Passes:
    """Makes hits on the side of `loading`, with its solver.

    Of the pass that was last begun, `curve` has every converged state, `state` the last of them, and
    `before` the one that its step began from. `dents_mm` has the plate's dent after each try of a search,
    by its load.
    """

    def __init__(self, loading: Loading, first_yield_kn: float | None) -> None:
        self._side, self._solver = loading.side, loading.solver
        self._first_kn = first_yield_kn or math.inf
        self._progress, self._recorder = loading.progress, loading.recorder
        self._surveyor = cache(self._side.surveyor)
        self._track: list[Surveyor] = []
        self._trace: list[tuple[float, list[float], Sample]] = []
        self.dents_mm: dict[float, float] = {}
        self.state = self.before = loading.solver.rest()

    @property
    def curve(self) -> Leg:
        return self._curve_at(0)

    def _curve_at(self, station: int) -> Leg:
        return [(load, with_sample(along[station], sample)) for load, along, sample in self._trace]

    def track(self, hit: Hit) -> list[Surveyor]:
        return [self._surveyor(patch.centre) for patch in hit.stations]

    def largest_set(self, hit: Hit, state: State) -> float:
        return max(surveyor.deflection(state.displacement) for surveyor in self.track(hit))

    def make(self, start: State, hit: Hit, name: str) -> Pass:
        """Load from `start`, slide and unload."""
        self._track = self.track(hit)
        self._trace = []
        loads = hit.loads_kn
        top = max(station for station, load in enumerate(loads) if load > (1 - 1e-9) * hit.peak_kn)
        self._record("", 0.0, start)
        limit_point = self._rise(hit, f"{name}: loading to {loads[0]:.4g} kN")
        before, peak = self.before, self.state
        for station in range(1, len(loads)):
            self._slide(hit, station, f"{name}: sliding, {station} of {len(loads) - 1}")
            if station == top:
                before, peak = self.before, self.state
        path = EquilibriumPath(self._solver, self.state, -self.state.force / loads[-1])
        for load, state in unloading(path, loads[-1]):
            self._record(f"{name}: unloading", load, state, -1)
        worst = int(np.argmax(self._trace[-1][1]))
        return Pass(
            hit=hit,
            cycle=Cycle(hit.peak_kn, before, peak, self.state),
            place=hit.stations[worst].centre,
            surveyor=self._track[worst],
            curve=self._curve_at(worst),
            limit_point_kn=limit_point,
            total_force_kn=self._recorder.force_kn(peak),
            peak_pressure_mpa=hit.peak_kn * hit.stations[top].peak(),
        )

    def to_set(self, hit: Hit, measure: SurveyedLength, wanted_mm: float) -> Pass:
        """The slide of `hit` on the undamaged side, at the load that leaves `wanted_mm` on its track."""
        rest, load = self._solver.rest(), self._standing_kn(hit, measure, wanted_mm)
        tries: list[tuple[float, float]] = []
        short, beyond, stalled = 0.0, math.inf, False
        for number in range(1, _MAX_PASSES + 1):
            try:
                made = self.make(rest, replace(hit, peak_kn=load), f"try {number}")
            except (CollapseUnderLoad, NoConvergence) as failure:
                beyond = min(load, getattr(failure, "load_kn", None) or load)
                stalled = isinstance(failure, NoConvergence)
            else:
                self.dents_mm[load] = made.surveyor.plate_dent(made.cycle.unloaded.displacement)
                left = max(measure(surveyor, made.cycle.unloaded.displacement) for surveyor in self._track)
                if abs(left - wanted_mm) <= SET_TOLERANCE * wanted_mm:
                    return made
                tries.append((load, left / wanted_mm))
                short, beyond, stalled = (load, beyond, stalled) if left < wanted_mm else (short, load, False)
            if beyond < (1 + _LOAD_TOLERANCE) * short:
                raise NoConvergence if stalled else Collapse(short)
            load = _next_load(tries, short, beyond)
        raise TargetNotReached(f"{_MAX_PASSES} slides did not find the load that leaves {wanted_mm:.4g} mm")

    def _standing_kn(self, hit: Hit, measure: SurveyedLength, wanted_mm: float) -> float:
        """The first estimate: what a patch that stands in the middle of the track needs."""
        patch = hit.stations[len(hit.stations) // 2]
        standing = Loading(replace(self._side, patch=patch), self._progress)
        standing.solver.effort = self._solver.effort
        try:
            standing.first_yield_kn()
            branch = standing.branch("loading")
            return cycle_to_set(standing, branch, partial(measure, standing.surveyor), wanted_mm).peak_kn
        except (Collapse, TargetNotReached, NoConvergence):
            if highest := max(load for load, _ in standing.curve):
                return 0.95 * highest
            raise

    def _rise(self, hit: Hit, stage: str) -> float | None:
        """Returns the load of the first limit point on the way, if there is one."""
        path = EquilibriumPath(self._solver, self.state, self._side.force(hit.stations[0]))
        origin = path.origin(min(self._first_kn, hit.loads_kn[0] / 2))
        branch = LoadingBranch(path, [origin], partial(self._record, stage), self._side.layout.span)
        try:
            if branch.load_to(hit.loads_kn[0]):
                return branch.first_limit_point
        except NoConvergence:
            if not branch.is_past_maximum:
                raise
        raise branch.short_of(hit.loads_kn[0])

    def _slide(self, hit: Hit, station: int, stage: str) -> None:
        start, (before_kn, load_kn) = self.state, hit.loads_kn[station - 1 : station + 1]
        force = load_kn * self._side.force(hit.stations[station])
        span = self._side.layout.span

        def record(share: float, state: State) -> float:
            return self._record(stage, before_kn + share * (load_kn - before_kn), state, station)

        if not hit.varying_kn or _is_short_leg(start.force, force):
            with suppress(StepFailed):
                predictor = (start.displacement - self.before.displacement) * (station > 1)
                reached = self._solver.step(start, force, predictor, tolerance=END_TOLERANCE)
                if not SIDE.met(reached, span):
                    record(1.0, reached)
                    return
        # The same leg under displacement control, which takes smaller increments and passes a snap.
        path = EquilibriumPath(self._solver, start, force - start.force)
        branch = LoadingBranch(path, [path.origin(0.5)], record, span)
        if not branch.load_to(1.0, free_load=0.5):
            x, y = hit.stations[station].centre
            how = f"the load goes to {load_kn:g} kN at" if hit.varying_kn else f"{load_kn:g} kN slides to"
            raise CollapseUnderLoad(f"the side collapses as {how} x = {x:.0f}, y = {y:.0f} mm", None)

    def _record(self, stage: str, load: float, state: State, station: int = 0) -> float:
        self.before, self.state = self.state, state
        deflections = [surveyor.deflection(state.displacement) for surveyor in self._track]
        self._trace.append((load, deflections, self._recorder.sample(state)))
        if stage:
            self._progress(step_line(stage, load, deflections[station]))
        return deflections[station]


def _is_short_leg(start: np.ndarray, end: np.ndarray) -> bool:
    before, after, change = (float(np.abs(each).sum()) for each in (start, end, end - start))
    return change <= 2 * _MAX_MOVED * before and after <= (1 + _MAX_ADDED) * before


def _next_load(tries: list[tuple[float, float]], short: float, beyond: float) -> float:
    """A secant step on (load, permanent set over the wanted one), kept between `short` and `beyond`."""
    load = math.inf
    if tries:
        load, ratio = tries[-1]
        # Near the usual limits the permanent set grows with about the third power of the load.
        slope = 3 * max(ratio, 0.1) / load
        if len(tries) > 1 and (secant := (ratio - tries[-2][1]) / (load - tries[-2][0])) > 0:
            slope = secant
        load = float(np.clip(load + (1 - ratio) / slope, 0.7 * load, 1.3 * load))
    return load if short < load < beyond else (short + beyond) / 2 if short else 0.85 * beyond
