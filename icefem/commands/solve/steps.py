"""A deck's steps, solved one after the other."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from icefem.capacity.collapse import DECK, LIMIT_POINT_DROP
from icefem.commands.solve.checks import materials, shell_mesh
from icefem.formats.abaqus.deck import Deck
from icefem.formats.abaqus.steps import Step
from icefem.formats.drilling import needs_penalty
from icefem.side.fields import Fields
from icefem.solver.elements.assembly import von_mises
from icefem.solver.model import DRILLING, LAYERS, MAX_VALID_STRAIN, ShellModel, State
from icefem.solver.nonlinear.equilibrium import Solver, StepFailed
from icefem.solver.nonlinear.path import END_TOLERANCE, NoConvergence
from icefem.solver.nonlinear.ramp import Loads, Ramp
from icefem.solver.nonlinear.stability import unstable_modes

Vector = tuple[float, float, float]

# With NLGEOM, other programs thin a shell as it stretches, which changes its force by about the strain.
_MAX_MEMBRANE_STRAIN, _MAX_SURFACE_STRAIN = 0.005, 0.05
_FINAL_TOLERANCE = 1e-9


@dataclass(frozen=True)
class StepResult:
    """At a step's end, in the deck's units. Nodes go by their ids, and are those of `*NODE PRINT`."""

    name: str
    displacements: dict[int, Vector]
    reactions: dict[int, Vector]
    total_reaction: Vector
    max_displacement: float
    max_displacement_node: int
    max_von_mises: float
    max_plastic_strain: float
    increments: int


@dataclass
class DeckSolution:
    """With a `failure`, `steps` has those that were completed."""

    fields: Fields
    warnings: list[str]
    steps: list[StepResult] = field(default_factory=list)
    failure: str | None = None


class _StepAborted(Exception):
    """A step ended short. The message says where and why."""


def solve_steps(deck: Deck, progress: Callable[[str], None]) -> DeckSolution:
    mesh = shell_mesh(deck.mesh)
    ids = {"node_id": deck.mesh.node_ids}, {"element_id": deck.mesh.element_ids}
    solution = DeckSolution(Fields(mesh, *ids), list(deck.mesh.warnings))
    history = _History(deck, solution.warnings)
    young = np.array([each.young for each in deck.mesh.materials])[deck.mesh.material, None, None]
    strains = np.zeros(LAYERS)
    for number, step in enumerate(deck.steps, 1):
        try:
            increments = history.advance(step, f"step {number}", progress)
        except _StepAborted as reason:
            solution.failure = f"{step.place}: step {number} {reason}"
            break
        state, suffix = history.state, f"_step_{number}"
        mises = von_mises(history.solver.elements.stresses(state))
        stress = mises.max(axis=(1, 2))
        if step.large_deflection:
            strains = np.maximum(strains, (state.plastic[..., 3] + mises / young).max(axis=(0, 1)))
        solution.fields.at_nodes["displacement" + suffix] = state.displacement[:, :3]
        solution.fields.in_elements["von_mises" + suffix] = stress
        solution.fields.in_elements["plastic_strain" + suffix] = state.plastic[..., 3].max(axis=(1, 2))
        solution.steps.append(_result(deck.mesh.node_ids, step, state, float(stress.max()), increments))
    if strains[LAYERS // 2] > _MAX_MEMBRANE_STRAIN or strains.max() > _MAX_SURFACE_STRAIN:
        solution.warnings.append(
            f"The strain reaches {strains.max():.1%}, and {strains[LAYERS // 2]:.1%} in the mid-surface; the "
            "shells assume small strains. With NLGEOM, Abaqus and CalculiX take true stress and let a shell "
            "thin, so in tension they find larger displacements, and may find no equilibrium."
        )
    elif (strain := max((step.max_plastic_strain for step in solution.steps), default=0)) > MAX_VALID_STRAIN:
        solution.warnings.append(f"The plastic strain reaches {strain:.2f}; the shells assume small strains.")
    return solution


class _History:
    """The solver and the state that one step hands to the next."""

    def __init__(self, deck: Deck, warnings: list[str]) -> None:
        first, mesh = deck.steps[0], shell_mesh(deck.mesh)
        always_fixed = reduce(np.logical_and, (step.constrained for step in deck.steps))
        drilling = DRILLING * needs_penalty(deck.mesh, always_fixed)
        self.solver = Solver(
            ShellModel(mesh, materials(deck.mesh), first.constrained, first.large_deflection, drilling)
        )
        self.state = self.solver.rest()
        self._loads = Loads(0 * first.force, 0 * first.pressure)
        self._warnings = warnings
        self._size = np.ptp(mesh.nodes, axis=0).max()

    def advance(self, step: Step, name: str, progress: Callable[[str], None]) -> int:
        """Go to the end of `step`, and return the count of increments."""
        increments, peak, limit = 0, 0.0, None
        try:
            self._adopt(step)
            after = Loads(step.force, step.pressure)
            imposed = np.nan_to_num(step.target - self.state.displacement)
            ramp = Ramp(self.solver, self.state, self._loads, after, imposed, step.increment_limit)
            for part, state in ramp.states():
                before, self.state = self.state, state
                # The drop is measured against the whole load, as the solver's tolerance is.
                peak = max(peak, part)
                whole = 1 - ramp.share * (1 - peak)
                if limit is None and ramp.share * (peak - part) > LIMIT_POINT_DROP * whole:
                    limit = peak
                increments += 1
                progress(f"{name}: {part:.0%}")
                if part < 1 and DECK.met(state, self._size):
                    raise _StepAborted(f"makes the structure collapse, at {peak:.1%} of its change of load")
        except (NoConvergence, StepFailed):
            how = "passes its maximum load at" if limit is not None else "finds no equilibrium beyond"
            raise _StepAborted(f"{how} {peak:.1%} of its change of load") from None
        self._loads = after
        if limit is not None:
            self._warnings.append(
                f"In {name} the load passes a limit point at {limit:.1%}, and snaps through."
            )
        if step.large_deflection and unstable_modes(self.solver, before, self.state, step.constrained, []):
            self._warnings.append(
                f"The equilibrium at the end of {name} is unstable: a real structure would have buckled. "
                "Give the mesh an imperfection to follow that."
            )
        self._polish()
        return increments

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


def _result(ids: np.ndarray, step: Step, state: State, stress: float, increments: int) -> StepResult:
    displacements = state.displacement[:, :3] + 0.0
    reactions = (state.reactions * step.constrained)[:, :3] + 0.0
    sizes = np.linalg.norm(displacements, axis=1)
    supported = step.printed[step.constrained[step.printed, :3].any(axis=1)]

    def by_id(nodes: np.ndarray, values: np.ndarray) -> dict[int, Vector]:
        return dict(sorted(zip(ids[nodes].tolist(), map(tuple, values[nodes].tolist()), strict=True)))

    return StepResult(
        name=step.name,
        displacements=by_id(step.printed, displacements),
        reactions=by_id(supported, reactions),
        total_reaction=tuple(reactions.sum(axis=0).tolist()),
        max_displacement=float(sizes.max()),
        max_displacement_node=int(ids[sizes.argmax()]),
        max_von_mises=stress,
        max_plastic_strain=state.max_plastic_strain,
        increments=increments,
    )
