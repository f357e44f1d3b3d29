"""A deck's steps, solved one after the other."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from icefem.commands.solve.checks import shell_mesh
from icefem.commands.solve.history import History, StepAborted, buckled, linear_loads, step_model
from icefem.errors import ConvergenceError
from icefem.formats.abaqus.deck import Deck
from icefem.formats.abaqus.steps import Step
from icefem.mesh.beams import Beams
from icefem.mesh.shell import ShellMesh
from icefem.side.fields import Fields
from icefem.solver.elements.assembly import Elements, von_mises
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.model import MAX_VALID_STRAIN, State

Vector = tuple[float, float, float]

if TYPE_CHECKING:
    NodeId = int | str
else:

    class NodeId:
        """A number, or text such as TWO.22. Called on a stored result's key, it gives back either."""

        def __new__(cls, key: str) -> int | str:
            return key if "." in key else int(key)


# Beyond this, in radians, the arms of a distributing coupling are no longer those of the undeformed mesh.
_MAX_COUPLING_ROTATION = 0.1
# The change of rotation across one element, as a fraction of the largest rotation.
_MAX_BEND_SHARE = 0.6
# Of the model's size.
_RIBBON_WIDTH = 0.01


@dataclass(frozen=True)
class StepResult:
    """At a step's end, in the deck's units. Nodes go by their ids, and are those of `*NODE PRINT`.

    In a deck of several instances, an id is text such as `"TWO.22"`. A `*BUCKLE` step has the linear response
    to its load, and `buckling_factors`. A RIKS step has `load_factors`, one for each increment.
    """

    name: str
    displacements: dict[NodeId, Vector]
    reactions: dict[NodeId, Vector]
    total_reaction: Vector
    max_displacement: float
    max_displacement_node: int | str
    max_von_mises: float
    max_plastic_strain: float
    increments: int
    buckling_factors: tuple[float, ...] = ()
    load_factors: tuple[float, ...] = ()


@dataclass
class DeckSolution:
    """With a `failure`, `steps` has those that were completed."""

    fields: Fields
    warnings: list[str]
    steps: list[StepResult] = field(default_factory=list)
    failure: str | None = None


def solve_steps(deck: Deck, progress: Callable[[str], None]) -> DeckSolution:
    run = _Run(deck, progress)
    for step in deck.steps:
        try:
            run.linear(step) if step.procedure.is_linear else run.static(step)
        except StepAborted as reason:
            run.solution.failure = f"{step.place}: {run.name} {reason}"
            break
    run.warn_of_strains()
    if not len(deck.mesh.elements):
        run.solution.fields = _as_ribbons(run.solution.fields, deck.mesh.beams)
    return run.solution


def _as_ribbons(fields: Fields, beams: Beams) -> Fields:
    """The result files know only shells, so a model of beams alone is drawn as narrow strips."""
    nodes = fields.mesh.nodes
    width = _RIBBON_WIDTH * np.ptp(nodes, axis=0).max()
    beside = nodes[beams.ends[:, ::-1]] + width * beams.axes(nodes)[:, 1:2]
    corners = np.hstack([beams.ends, len(nodes) + np.arange(2 * len(beams)).reshape(-1, 2)])
    points, names = np.vstack([nodes, *beside]), fields.mesh.part_names
    source = np.append(np.arange(len(nodes)), beams.ends[:, ::-1])
    return Fields(
        ShellMesh(points, corners, np.full(len(beams), width), beams.material, names),
        {name: values[source] for name, values in fields.at_nodes.items()},
        fields.in_elements | {"element_id": beams.ids},
    )


class _Run:
    def __init__(self, deck: Deck, progress: Callable[[str], None]) -> None:
        self._deck, self._progress, mesh = deck, progress, deck.mesh
        fields = Fields(shell_mesh(mesh), {"node_id": mesh.node_ids}, {"element_id": mesh.element_ids})
        self.solution = DeckSolution(fields, list(mesh.warnings))
        self._history: History | None = None
        self._increments = 0
        self._is_coarse = False

    @property
    def name(self) -> str:
        return f"step {len(self.solution.steps) + 1}"

    def static(self, step: Step) -> None:
        history = self._history = self._history or History(self._deck, step, self.solution.warnings)
        self._increments += history.advance(step, self.name, self._progress)
        if step.span[1] == 1:
            result = self._record(step, history.solver.elements, history.state)
            self.solution.steps.append(
                replace(result, increments=self._increments, load_factors=tuple(history.factors))
            )
            self._increments = 0

    def linear(self, step: Step) -> None:
        self._progress(f"{self.name}: {'buckling' if step.procedure.modes else 'linear'}")
        try:
            factors = self._buckling_factors(step) if step.procedure.modes else ()
            elastic = ElasticModel(step_model(self._deck, step))
            state = elastic.equilibrium(*linear_loads(elastic.model, step))
        except ConvergenceError as error:
            raise StepAborted(f"fails: {error}") from None
        self.solution.steps.append(
            replace(self._record(step, elastic.elements, state), buckling_factors=factors)
        )

    def _buckling_factors(self, step: Step) -> tuple[float, ...]:
        found, warnings = buckled(self._deck, step), self.solution.warnings
        for number, mode in enumerate(found.modes, 1):
            self.solution.fields.at_nodes[f"mode_{number}_{self.name.replace(' ', '_')}"] = mode[:, :3]
        if len(found.factors) < step.procedure.modes:
            warnings.append(
                f"In {self.name} the load has {len(found.factors)} of the {step.procedure.modes} buckling "
                "modes asked for. Factors below zero, of the reversed load, are not sought."
            )
        if len(found.factors) and found.first_yield < found.factors[0]:
            warnings.append(
                f"In {self.name} the steel yields at a factor of {found.first_yield:.4g}, before it buckles."
            )
        return tuple(found.factors.tolist())

    def _record(self, step: Step, elements: Elements, state: State) -> StepResult:
        mesh, fields, suffix = self._deck.mesh, self.solution.fields, "_" + self.name.replace(" ", "_")
        mises, in_beams = (
            von_mises(elements.stresses(state)),
            np.abs(elements.beam_stresses(state)).max(axis=1),
        )
        stress, strain = mises.max(axis=(1, 2)), state.plastic[..., 3].max(axis=(1, 2))
        if elements.model.large_deflection:
            self._warn_of_couplings(state)
        self._warn_of_coarse_pieces(state)
        self._warn_of_kinematic_ends(strain)
        if not len(mesh.elements):
            stress, strain = in_beams, np.zeros(len(in_beams))
            strain[state.beams.yielded] = state.beams.plastic[..., 1].max(axis=(1, 2), initial=0)
        fields.at_nodes["displacement" + suffix] = state.displacement[:, :3]
        fields.in_elements["von_mises" + suffix], fields.in_elements["plastic_strain" + suffix] = (
            stress,
            strain,
        )
        return _result(self._deck, step, state, float(np.append(stress, in_beams).max()))

    def _warn_of_couplings(self, state: State) -> None:
        number, node, dof = self._deck.mesh.constraints.terms.T
        mixed = np.isin(number, np.intersect1d(number[dof < 3], number[dof > 2]))
        if (angle := np.abs(state.displacement[node[mixed], 3:]).max(initial=0)) > _MAX_COUPLING_ROTATION:
            self.solution.warnings.append(
                f"In {self.name} a distributing coupling or an equation between translations and rotations "
                f"turns by {np.degrees(angle):.0f} degrees, but keeps the lever arms of the undeformed mesh."
            )

    def _warn_of_coarse_pieces(self, state: State) -> None:
        """A quadratic shell's author counts on more from it than four-node pieces can give."""
        mesh, spins = self._deck.mesh, state.displacement[:, 3:]
        pieces = np.flatnonzero(np.diff(mesh.element_ids) == 0)
        pieces = np.union1d(pieces, pieces + 1)
        bends = np.ptp(spins[mesh.elements[pieces]], axis=1).max(axis=1)
        largest = np.abs(spins).max()
        is_bent = largest * np.ptp(mesh.nodes, axis=0).max() > np.abs(state.displacement[:, :3]).max() / 2
        if (
            is_bent
            and len(coarse := np.flatnonzero(bends > _MAX_BEND_SHARE * largest))
            and not self._is_coarse
        ):
            self._is_coarse = True
            self.solution.warnings.append(
                "Quadratic shells are solved as four-node ones on the same nodes, and these are few for the "
                f"bending at {mesh.name_elements(pieces[coarse])}; refine the mesh there."
            )

    def _warn_of_kinematic_ends(self, strain: np.ndarray) -> None:
        mesh, warnings = self._deck.mesh, self.solution.warnings
        for index, steel in enumerate(mesh.materials):
            is_linear = steel.kinematic and len(steel.curve) == 2
            if is_linear and strain[mesh.material == index].max(initial=0) > steel.curve[1][0]:
                warning = (
                    f"The summed plastic strain passes the last point of {steel.name}, where its kinematic "
                    "hardening ends, as in CalculiX. Abaqus keeps the slope; for that, extend the line."
                )
                warnings += [warning] * (warning not in warnings)

    def warn_of_strains(self) -> None:
        strain = max((step.max_plastic_strain for step in self.solution.steps), default=0)
        if strain > MAX_VALID_STRAIN:
            self.solution.warnings.append(
                f"The plastic strain reaches {strain:.2f}. The steel may tear, which is not modelled."
            )


def _result(deck: Deck, step: Step, state: State, stress: float) -> StepResult:
    mesh, ids = deck.mesh, deck.mesh.node_ids
    displacements = state.displacement[:, :3] + 0.0
    reactions = deck.twins.in_global_axes((state.reactions * step.constrained)[:, :3]) + 0.0
    sizes = np.where((ids > 0) & mesh.member_nodes(), np.linalg.norm(displacements, axis=1), -1)
    is_held = np.asarray(step.constrained[:, :3].any(axis=1))
    is_held[deck.twins.nodes] = is_held[len(ids) - len(deck.twins.nodes) :]

    def by_id(nodes: np.ndarray, values: np.ndarray) -> dict[NodeId, Vector]:
        nodes = nodes[np.argsort(ids[nodes])]
        return dict(
            zip(map(mesh.label, ids[nodes].tolist()), map(tuple, values[nodes].tolist()), strict=True)
        )

    return StepResult(
        name=step.name,
        displacements=by_id(step.printed, displacements),
        reactions=by_id(step.printed[is_held[step.printed]], reactions),
        total_reaction=tuple(reactions.sum(axis=0).tolist()),
        max_displacement=float(sizes.max()),
        max_displacement_node=mesh.label(ids[sizes.argmax()]),
        max_von_mises=stress,
        max_plastic_strain=state.max_plastic_strain,
        increments=1,
    )
