"""The whole side as shells: meshed evenly for a moving patch, and then refined where a check needs it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np
from scipy.sparse import coo_array, csc_array, hstack

from icefem.case import size_limits
from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.commands.direct.connections import Connections, find_connections
from icefem.commands.direct.cuts import FORCES, PrimaryMember, band_forces, find_members, member_cuts
from icefem.commands.direct.grid_loads import PlateGrid
from icefem.commands.direct.members import SectionCuts, member_groups
from icefem.commands.direct.meshing import FineZone, default_mesh_mm, element_sizes, gradings, onto_openings
from icefem.errors import InputError
from icefem.mesh.refinement import refined
from icefem.mesh.shell import ShellMesh
from icefem.side.model import mesh_side, patch_force, shell_model
from icefem.solver.elements.membrane import Membranes
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.linear.influence import Influence
from icefem.solver.model import ShellModel
from icefem.structure.form import Form
from icefem.structure.labels import kind_of
from icefem.structure.layout import Layout
from icefem.structure.members import Member
from icefem.structure.plates import COINCIDENT_MM, Structure
from load_patches import Patch


@dataclass(frozen=True, eq=False)
class MeshedSide:
    """`model` has the side's real shape, and `flat` is its mesh as drawn. `grid` is the unrefined plate's.

    `scale` is the size of the elements over their default.
    """

    case: Case
    layout: Layout
    structure: Structure
    model: ShellModel
    flat: ShellMesh
    grid: PlateGrid
    scale: float

    @classmethod
    def evenly(cls, case: Case, layout: Layout, structure: Structure, mesh_mm: float) -> "MeshedSide":
        sized = case.model_copy(update={"model": case.model.model_copy(update={"mesh_mm": mesh_mm})})
        try:
            model, flat = mesh_side(sized, structure, gradings(structure, layout, mesh_mm), {})
        except InputError as error:
            raise InputError(str(error).replace("model.mesh_mm", "direct.mesh_mm")) from None
        grid, scale = PlateGrid(flat, structure.form), mesh_mm / default_mesh_mm(structure, layout)
        return cls(case, layout, structure, model, flat, grid, scale)

    @property
    def form(self) -> Form:
        return self.structure.form

    @cached_property
    def primaries(self) -> dict[str, list[PrimaryMember]]:
        return {
            group: find_members(self.flat, self.layout, group, members, _web_alone(self.case, members[0]))
            for group, members in member_groups(self.layout).items()
        }

    @cached_property
    def elastic(self) -> ElasticModel:
        return ElasticModel(self.model)

    def release(self) -> None:
        """Free the factorisation, before another analysis makes its own."""
        self.__dict__.pop("elastic", None)

    def refined(self, zones: Sequence[FineZone]) -> "MeshedSide":
        flat = refined(self.flat, element_sizes(zones, self.scale), onto_openings(self.structure))
        with naming(self.case.source):
            remedy = "raise direct.mesh_mm or direct.opening_radius_mm, model less of the side"
            size_limits.DOFS.check(6 * len(flat.nodes), "the locally refined mesh has", remedy)
        return replace(self, flat=flat, model=shell_model(self.case, self.structure, flat, {}))

    def force(self, patch: Patch) -> np.ndarray:
        """(n, 6): the nodal forces of one patch."""
        return patch_force(patch, self.flat, self.form)

    def elements_of(self, member: str) -> np.ndarray:
        """The webs and flanges of one group of members."""
        return np.unique(np.concatenate([primary.elements for primary in self.primaries[member]]))

    def primary_at(self, member: str, place: Sequence[float]) -> PrimaryMember:
        return min(self.primaries[member], key=lambda each: abs(each.position - place[1 - each.along]))

    def yield_mpa(self, member: str) -> float:
        return self.structure.steels[member_groups(self.layout)[member][0].label].yield_stress


class ShellSide:
    """A `LinearModel`. Its responses are the bands' forces, the connections', and then `edge_stresses`."""

    def __init__(
        self, case: Case, layout: Layout, structure: Structure, mesh_mm: float | None = None
    ) -> None:
        _refuse_extras_in_webs(case, layout, structure)
        self.mesh_mm = mesh_mm or default_mesh_mm(structure, layout)
        self.side = MeshedSide.evenly(case, layout, structure, self.mesh_mm)
        self.nodes = len(self.side.flat.nodes)
        self.watched = np.arange(0)
        self._primaries = list(chain(*self.side.primaries.values()))
        self._bands = sum(FORCES * len(primary.middles) for primary in self._primaries)

    @cached_property
    def sections(self) -> dict[str, SectionCuts]:
        side, first, sections = self.side, 0, {}
        for member, primaries in side.primaries.items():
            parts, cut_out = [], getattr(side.case.rules, kind_of(member)).cut_out_mm
            for primary in primaries:
                parts.append(
                    member_cuts(primary, side.flat, side.layout, side.form, cut_out, first, self._bands)
                )
                first += FORCES * len(primary.middles)
            sections[member] = SectionCuts.joined(parts)
        return sections

    @cached_property
    def connections(self) -> dict[str, Connections]:
        """Of the groups that frames cross."""
        side = self.side
        return {
            member: found
            for member, primaries in side.primaries.items()
            if primaries[0].along == side.layout.across
            and len(
                (
                    found := find_connections(
                        primaries, side.flat, side.layout, side.form, side.elastic.elements
                    )
                ).places
            )
        }

    def connection_forces(self, responses: np.ndarray, patches: Sequence[Patch]) -> dict[str, np.ndarray]:
        """(c, patches) for each group."""
        ends = self._bands + np.cumsum([0, *(len(each.places) for each in self.connections.values())])
        parts = zip(self.connections.items(), np.split(responses, ends)[1:], strict=False)
        return {member: found.forces(rows, patches) for (member, found), rows in parts}

    def connection_forces_under(self, member: str, patch: Patch) -> np.ndarray:
        return self.connection_forces(self.respond([patch]), [patch])[member][:, 0]

    def edge_stresses(self, responses: np.ndarray) -> np.ndarray:
        """(elements, patches, 3): the mean membrane stress of each `watched` element."""
        rows = responses[len(responses) - 3 * len(self.watched) :]
        return rows.reshape(len(self.watched), 3, -1).transpose(0, 2, 1)

    def response_weights(self) -> coo_array:
        """(6 n, responses), on the displacements."""
        side, elements = self.side, self.side.elastic.elements
        columns = [band_forces(primary, side.flat, side.form, elements) for primary in self._primaries]
        columns += [each.weights for each in self.connections.values()]
        if len(self.watched):
            columns.append(Membranes(elements, self.watched).mean_stress_weights())
        return hstack(columns)

    def respond(self, patches: Sequence[Patch]) -> np.ndarray:
        if self.side.grid.is_whole:
            return self._influence.of(self.side.grid.forces(patches))
        forces = [csc_array(self.side.force(patch).reshape(-1, 1)) for patch in patches]
        return self._influence.of(hstack(forces, "csc"))

    def release(self) -> None:
        self.__dict__.pop("_influence", None)
        self.side.release()

    @cached_property
    def _influence(self) -> Influence:
        return Influence(self.side.elastic, self.response_weights())


def _refuse_extras_in_webs(case: Case, layout: Layout, structure: Structure) -> None:
    for key in ("extra_members", "extra_sheets"):
        names = {extra.name for extra in getattr(case.grillage, key)}
        for plate in (plate for plate in structure.plates if plate.part in names):
            for member in chain(*member_groups(layout).values()):
                if (
                    plate.normal == (axis := member.axis)
                    and abs(member.position - plate.low[axis]) < COINCIDENT_MM
                ):
                    raise InputError(
                        f"grillage.{key}: {plate.part} lies in a web of the {member.part.replace('_', ' ')}, "
                        f"at {'xy'[axis]} = {plate.low[axis]:g} mm, which is then no member with a nominal "
                        "stress; leave it out for the direct analysis"
                    )


def _web_alone(case: Case, member: Member) -> bool:
    assert member.section
    return case.grillage.is_diaphragm(member.section) or member.section.kind in ("L", "HP")
