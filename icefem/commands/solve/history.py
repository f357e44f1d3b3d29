"""The solver and the state that one step of a deck hands to the next."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import reduce

import numpy as np

from icefem.capacity.collapse import DECK, LIMIT_POINT_DROP, RIKS
from icefem.commands.solve.checks import shell_model
from icefem.errors import InputError
from icefem.formats.abaqus.deck import Deck
from icefem.formats.abaqus.procedures import Riks
from icefem.formats.abaqus.steps import Step
from icefem.formats.drilling import needs_penalty
from icefem.solver.linear.buckling import BucklingModes, buckling_modes
from icefem.solver.model import DRILLING, ShellModel
from icefem.solver.nonlinear.equilibrium import Solver, StepFailed
from icefem.solver.nonlinear.path import END_TOLERANCE, NoConvergence
from icefem.solver.nonlinear.ramp import Loads, Ramp, pressure_forces
from icefem.solver.nonlinear.riks import ProportionalPath
from icefem.solver.nonlinear.stability import unstable_modes

_FINAL_TOLERANCE = 1e-9


class StepAborted(Exception):
    """A step ended short. The message says where and why."""


def step_model(deck: Deck, step: Step) -> ShellModel:
    always_fixed = reduce(np.logical_and, (each.constrained for each in deck.steps))
    drilling = DRILLING * needs_penalty(deck.mesh, always_fixed)
    return replace(shell_model(deck.mesh, step), drilling=drilling)


def linear_loads(model: ShellModel, step: Step) -> tuple[np.ndarray, np.ndarray | None]:
    """The nodal forces, and the supports' displacements if they have any."""
    imposed = np.nan_to_num(step.target) * step.constrained
    return step.force + pressure_forces(model.mesh, step.pressure), imposed if imposed.any() else None


def buckled(deck: Deck, step: Step) -> BucklingModes:
    model = step_model(deck, step)
    force, imposed = linear_loads(model, step)
    return buckling_modes(model, force, step.procedure.modes, imposed)


class History:
    """`factors` has the load factor after each increment of a RIKS step."""

    def __init__(self, deck: Deck, first: Step, warnings: list[str]) -> None:
        self.solver = Solver(step_model(deck, first))
        self.factors: list[float] = []
        self.state = self.solver.rest()
        self._loads = Loads(0 * first.force, 0 * first.pressure)
        self._warnings = warnings
        self._size = np.ptp(deck.mesh.nodes, axis=0).max()

    def advance(self, step: Step, name: str, progress: Callable[[str], None]) -> int:
        """Go to the end of `step`, and return the count of increments."""
        increments, peak, limit = 0, 0.0, None
        start, end = step.span

        def share(part: float) -> float:
            return start + part * (end - start)

        try:
            self._adopt(step)
            after = Loads(step.force, step.pressure)
            imposed = np.nan_to_num(step.target - self.state.displacement)
            longest = min(step.procedure.increment_limit / (end - start), 1.0) if end > start else 1.0
            ramp = Ramp(self.solver, self.state, self._loads, after, imposed, longest)
            if step.procedure.riks:
                return self._follow(ramp, step, step.procedure.riks, name, progress)
            for part, state in ramp.states():
                before, self.state = self.state, state
                # The drop is measured against the whole load, as the solver's tolerance is.
                peak = max(peak, part)
                whole = 1 - ramp.share * (1 - peak)
                if limit is None and ramp.share * (peak - part) > LIMIT_POINT_DROP * whole:
                    limit = peak
                increments += 1
                progress(f"{name}: {share(part):.0%}")
                if part < 1 and DECK.met(state, self._size):
                    raise StepAborted(
                        f"makes the structure collapse, at {share(peak):.1%} of its change of load"
                    )
        except (NoConvergence, StepFailed):
            how = "passes its maximum load at" if limit is not None else "finds no equilibrium beyond"
            raise StepAborted(f"{how} {share(peak):.1%} of its change of load") from None
        self._loads = after
        if limit is not None:
            self._warnings.append(
                f"In {name} the load passes a limit point at {share(limit):.1%}, and snaps through."
            )
        if end < 1:
            return increments
        if step.large_deflection and unstable_modes(self.solver, before, self.state, step.constrained, []):
            self._warnings.append(
                f"The equilibrium at the end of {name} is unstable: a real structure would have buckled. "
                "Give the mesh an imperfection to follow that."
            )
        self._polish()
        return increments

    def _follow(self, ramp: Ramp, step: Step, riks: Riks, name: str, progress: Callable[[str], None]) -> int:
        """A RIKS step. One that names no end goes on until the structure has collapsed."""
        moves = np.nan_to_num(step.target - self.state.displacement)[step.constrained]
        if np.abs(moves).max(initial=0) > 1e-12 * self._size or not ramp.change.any():
            raise InputError(
                f"{step.place}: RIKS scales forces and pressures, so the step must change those and move no "
                "support; prescribe displacements in a step without RIKS"
            )
        dof = None if riks.node is None else (riks.node, riks.dof)
        criteria, peak = DECK, 0.0
        if dof is None:
            criteria = RIKS if np.isinf(riks.max_factor) else replace(DECK, max_load_drop=RIKS.max_load_drop)
        try:
            for point in ProportionalPath(self.solver, self.state, ramp).points(
                riks.max_factor, dof, riks.distance
            ):
                self.state, peak = point.state, max(peak, point.load)
                self.factors.append(point.load)
                progress(f"{name}: load factor {point.load:.4g}")
                if criteria.met(point.state, self._size, point.load, peak):
                    break
            else:
                return len(self.factors)
            why = "the structure has collapsed or moved far"
        except NoConvergence:
            if not self.factors or self.factors[-1] > (1 - LIMIT_POINT_DROP) * peak:
                raise StepAborted(f"finds no equilibrium beyond a load factor of {peak:.5g}") from None
            why = "the path cannot be followed further, as at a snap-back"
        self._warnings.append(
            f"RIKS ends {name} at a load factor of {self.factors[-1]:.5g}, after a maximum of "
            f"{peak:.5g}: {why}."
        )
        return len(self.factors)

    def _adopt(self, step: Step) -> None:
        """Take on the step's kinematics and boundary conditions. A released reaction fades over the step."""
        model, state = self.solver.model, self.state
        if step.large_deflection != model.large_deflection:
            self.solver = Solver(replace(model, large_deflection=step.large_deflection))
            rest = self.solver.rest()
            start = replace(state, displacement=rest.displacement, rotation=rest.rotation)
            self.state = self.solver.step(start, state.force, state.displacement, tolerance=END_TOLERANCE)
        if not np.array_equal(step.constrained, model.fixed):
            released = self.state.reactions * (model.fixed & ~step.constrained)
            self._loads = replace(self._loads, force=self._loads.force + released)
            self.solver = Solver(replace(self.solver.model, fixed=step.constrained))
            # A step that goes nowhere, so that the new solver learns the scale of the work done.
            stood = self.solver.step(self.state, self.state.internal, 0 * released)
            self.state = replace(stood, force=self.state.force + released)

    def _polish(self) -> None:
        """Where nothing yields, a few more iterations give all the digits that a linear check expects."""
        state = self.state
        if not state.is_yielding:
            with suppress(StepFailed):
                self.state = self.solver.step(state, state.force, 0 * state.force, tolerance=_FINAL_TOLERANCE)
