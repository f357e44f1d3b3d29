"""Cycles of a rigid flat indenter under displacement control: pushed in, and withdrawn until it is free."""

import numpy as np

from icefem.capacity.analysis import Capacity, cycle_result, range_warnings
from icefem.capacity.collapse import SIDE, is_past_limit_point
from icefem.capacity.contact import Contact, advance, held
from icefem.capacity.loading import Cycle
from icefem.capacity.recorder import Recorder, with_sample
from icefem.errors import InputError
from icefem.progress import Progress, step_line
from icefem.side.fields import equilibrium_error, whole_fields
from icefem.side.indenter import place_indenter
from icefem.side.model import SideModel
from icefem.solver.nonlinear.equilibrium import Solver, StepFailed
from icefem.solver.nonlinear.path import NoConvergence
from icefem.solver.nonlinear.stability import unstable_modes

# The first increment is this fraction of the frame spacing, which is elastic on any ship's side.
_FIRST_INCREMENT = 1 / 2000
# A later one is at most this fraction of the indenter's displacement, or of the elastic spring-back.
_MAX_INCREMENT, _MAX_ELASTIC_INCREMENT = 0.12, 0.3
_MAX_CUTBACKS = 8
_MAX_STEPS = 1000


def indent(side: SideModel, progress: Progress | None = None) -> Capacity:
    """The cycles of the case's `indenter_mm`. A frame's load is its share of the force, by area."""
    deepest, limit = max(side.case.load.indenter_mm or ()), SIDE.max_displacement * side.layout.span
    if deepest > limit:
        raise InputError(
            f"{side.case.source}: load.indenter_mm = {deepest:g}: must be {limit:.0f} mm at most, where "
            "frames of this span count as collapsed"
        )
    test = _Indentation(side, progress or (lambda _: None))
    found = test.found
    try:
        for travel_mm in side.case.load.indenter_mm or ():
            test.cycle(travel_mm)
    except NoConvergence:
        found.failure = (
            "the solver found no equilibrium for the indenter's next step, however short; the last converged "
            f"state is {found.curve[-1][0]:.4g} kN, with the indenter at {test.now.travel_mm:.4g} mm"
        )
    test.conclude()
    found.warnings += range_warnings(side, found)
    return found


class _Indentation:
    """Fills `found`. `now` is the last converged state, and `_before` the one that its step began from."""

    def __init__(self, side: SideModel, progress: Progress) -> None:
        self._side, self._progress = side, progress
        self._indenter, self._surveyor = place_indenter(side), side.surveyor()
        self._solver = solver = Solver(side.shell, side.case.model.shortcuts)
        self._recorder = Recorder(side, solver.elements)
        self.now = self._before = Contact(0.0, solver.rest(), self._indenter.corners)
        self.found = Capacity(
            side.case.limits.set_mm(side.layout.spacing, side.layout.span),
            curve=[(0.0, 0.0)],
            warnings=list(self._indenter.warnings),
            effort=solver.effort,
        )
        self._last: Cycle | None = None
        self._increment = self._first_increment = _FIRST_INCREMENT * side.layout.spacing
        self._mm_per_kn = self._deepest_mm = self._spring_back_mm = 0.0
        self._is_stable = True

    def cycle(self, travel_mm: float) -> None:
        if travel_mm <= self.now.travel_mm:
            self.found.warnings.append(
                f"At {travel_mm:g} mm the indenter does not reach the dented plate; that cycle is left out."
            )
            return
        self._push(travel_mm)
        before, peak, peak_kn = self._before, self.now, self.found.curve[-1][0]
        self._test_stability(peak_kn)
        self._withdraw(peak_kn)
        self._last = Cycle(peak_kn, before.state, peak.state, self.now.state)
        self.found.cycles.append(cycle_result(self._side, self._surveyor, self._last))

    def conclude(self) -> None:
        found, states = self.found, {"last": self.now.state}
        if self._last and not found.failure:
            states = {"peak": self._last.peak, "unloaded": self._last.unloaded}
        if (loaded := next(iter(states.values()))).force.any():
            found.equilibrium_error = equilibrium_error(loaded, self._side.shell.fixed)
        found.fields = whole_fields(self._side.whole, self._solver.elements, states)

    def _push(self, travel_mm: float) -> None:
        found, highest = self.found, 0.0
        self._before = self.now
        for _ in range(_MAX_STEPS):
            at, longest = self.now.travel_mm, max(_MAX_INCREMENT * self.now.travel_mm, self._first_increment)
            if at < self._deepest_mm - 1e-9:
                longest = min(_MAX_ELASTIC_INCREMENT * self._spring_back_mm, self._deepest_mm - at)
                self._increment = longest
            elif not self.now.state.has_yielded:
                longest = max(longest, at / 2)
            increment = max(min(2 * self._increment, longest), self._first_increment)
            self._step(travel_mm if travel_mm - at < 1.3 * increment else at + increment, "indenting")
            load = found.curve[-1][0]
            self._note_first_yield()
            if not found.limit_point_kn and is_past_limit_point(load, highest):
                found.limit_point_kn = highest
            highest = max(highest, load)
            if self.now.travel_mm >= travel_mm:
                self._deepest_mm = max(self._deepest_mm, travel_mm)
                return
        raise NoConvergence

    def _note_first_yield(self) -> None:
        """And the elastic flexibility, from the last state below it."""
        (low_kn, _), (high_kn, _) = self.found.curve[-2:]
        low, high = self._before.state.max_utilisation, self.now.state.max_utilisation
        if self._before.state.has_yielded:
            return
        if high <= 1 or not self._mm_per_kn:
            self._mm_per_kn = self.now.travel_mm / high_kn
        if high > 1:
            self.found.first_yield_kn = low_kn + (high_kn - low_kn) * (1 - low) / (high - low)

    def _withdraw(self, peak_kn: float) -> None:
        start_mm, self._before = self.now.travel_mm, self.now
        increment = max(_MAX_ELASTIC_INCREMENT * peak_kn * self._mm_per_kn, self._first_increment)
        for _ in range(_MAX_STEPS):
            self._step(self.now.travel_mm - increment, "withdrawing")
            if not self.now.touching.any():
                self._spring_back_mm = start_mm - self.now.travel_mm
                nearest = np.arange(len(self.now.touching)) == self._clearances(self.now).argmin()
                self.now = self.now._replace(touching=nearest)
                return
        raise NoConvergence

    def _clearances(self, contact: Contact) -> np.ndarray:
        """For each of its nodes, the indenter's displacement at which it would touch."""
        return self._indenter.gaps + self._indenter.inboard(contact.state.displacement)

    def _step(self, travel_mm: float, stage: str) -> None:
        """Towards `travel_mm`, and short of it where that does not converge."""
        start, last_mm = self.now, self.now.travel_mm - self._before.travel_mm
        direction = (start.state.displacement - self._before.state.displacement) / (last_mm or 1.0)
        for _ in range(_MAX_CUTBACKS):
            increment = travel_mm - start.travel_mm
            try:
                reached = advance(self._solver, self._indenter, start, travel_mm, increment * direction)
            except StepFailed:
                travel_mm = start.travel_mm + 0.4 * increment
                continue
            if not reached.touching.any():
                # It is recorded where it left the plate.
                reached = reached._replace(travel_mm=float(self._clearances(reached).min()))
            self._before, self.now, self._increment = start, reached, abs(increment)
            self._record(stage)
            return
        raise NoConvergence

    def _record(self, stage: str) -> None:
        state = self.now.state
        sample = self._recorder.sample(state)._replace(indenter_mm=self.now.travel_mm)
        load = sample.force_kn / self._side.total_per_frame_load
        deflection = self._surveyor.deflection(state.displacement)
        self.found.curve.append((load, with_sample(deflection, sample)))
        self._progress(step_line(stage, load, deflection))

    def _test_stability(self, peak_kn: float) -> None:
        side, solver = self._side, self._solver
        if not (self._is_stable and side.shell.large_deflection):
            return
        supports = side.supports | held(solver, self._indenter, self.now.touching)
        if unstable_modes(solver, self._before.state, self.now.state, supports, side.mirrors):
            self._is_stable = False
            self.found.warnings.append(
                f"By {peak_kn:.4g} kN the side has lost stability in a mode that this model does not follow, "
                'and a real side may take less. Add an [imperfection], or try one of shape = "mode".'
            )
