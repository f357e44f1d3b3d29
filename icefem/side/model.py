"""From a case to its finite-element model: the mesh, steel, supports and ice patch."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.case.steel import Steel
from icefem.checks.design_load import DesignLoad, deductions, design_load
from icefem.checks.patch_place import placed_layout
from icefem.mesh.grading import Grading
from icefem.mesh.shell import ShellMesh
from icefem.mesh.symmetry import Unfolded, mirror_constraints, unfold
from icefem.side.boundary import refuse_rigid_motion, supports
from icefem.side.ice_patch import ice_patch, may_mirror
from icefem.side.imperfection import deviations, resolved, scaled_mode
from icefem.side.material import part_material
from icefem.side.mesh_changes import MeshChanges
from icefem.side.meshing import default_mesh_mm, graded_mesh, mesh_under_patch
from icefem.side.surveyor import Crossings, Surface, Surveyor
from icefem.solver.model import ShellModel
from icefem.structure.form import Form
from icefem.structure.grillage import build_grillage
from icefem.structure.labels import PLATE
from icefem.structure.layout import Layout
from icefem.structure.plates import COINCIDENT_MM, Structure
from load_patches import Patch, nodal_forces

WHICH_FRAME = "The load and set are those of"


@dataclass(frozen=True, eq=False, kw_only=True)
class SideModel:
    """A side ready to solve. Its `layout` has the members, and `patch` (MPa) puts 1 kN on the nearest frame.

    `shell` is the part that is solved. `flat` is its mesh as `layout` has it: without imperfection, the shell
    rolled out into z = 0 and the webs upright. `supports` (n, 6) are the degrees of freedom that the boundary
    conditions constrain, and `mirrors` those that each plane of symmetry does.
    Only a generated side has a `structure`, and by part its `steels` and corrosion `deductions` in mm.
    """

    case: Case | OwnCase
    layout: Layout
    design: DesignLoad | None
    patch: Patch
    mesh_mm: float
    planes: dict[int, float]
    shell: ShellModel
    flat: ShellMesh
    supports: np.ndarray
    mirrors: list[np.ndarray]
    warnings: tuple[str, ...]
    structure: Structure | None = None
    deductions: dict[str, float] = field(default_factory=dict)

    @property
    def form(self) -> Form:
        return self.structure.form if self.structure else Form()

    @property
    def steels(self) -> dict[str, Steel]:
        return self.structure.steels if self.structure else {}

    @property
    def mesh_changes(self) -> MeshChanges | None:
        return None

    @property
    def largest_element_mm(self) -> float:
        """Under the patch: the size of which a mesh check takes half."""
        return self.mesh_mm

    def with_imperfection(self) -> Self:
        """With the nodes of `shell` moved as the case's `[imperfection]` says."""
        if not (flaw := self.case.imperfection):
            return self
        flaw = resolved(flaw, self.layout, self.flat)
        if flaw.shape == "mode":
            with naming(self.case.source):
                nodes = self.shell.mesh.nodes + scaled_mode(flaw, self.shell, self.unit_force)
        else:
            nodes = self.form.placed(self.flat.nodes + deviations(flaw, self.layout, self.flat))
        return replace(self, shell=replace(self.shell, mesh=self.shell.mesh.moved(nodes)))

    @cached_property
    def unit_force(self) -> np.ndarray:
        """(n, 6): the nodal forces of `patch`."""
        return self.force(self.patch)

    def force(self, patch: Patch) -> np.ndarray:
        """(n, 6): the nodal forces of any patch on the solved mesh."""
        return patch_force(patch, self.flat, self.form)

    def whole_force(self) -> np.ndarray:
        """(n, 6): `unit_force` on the whole structure's nodes."""
        return patch_force(self.patch, self.whole_flat.mesh, self.form)

    @cached_property
    def total_per_frame_load(self) -> float:
        """The force on the whole structure, in kN for each kN on the frame."""
        return float(np.linalg.norm(self._resultant())) / 1000

    def _resultant(self) -> np.ndarray:
        """Of `whole_force`. Each mirror image doubles it, but for the component across its plane."""
        solved = np.delete(self.unit_force[:, :3].sum(axis=0), list(self.planes))
        return 2 ** len(self.planes) * solved

    @cached_property
    def whole_flat(self) -> Unfolded:
        return unfold(self.flat, self.planes)

    @cached_property
    def whole(self) -> Unfolded:
        mesh = self.whole_flat.mesh
        return replace(self.whole_flat, mesh=mesh.moved(self.form.placed(mesh.nodes)))

    def surveyor(self, centre: tuple[float, float] | None = None) -> Surveyor:
        """The readings at the patch centre, or at another place on the shell."""
        return Surveyor(self.layout, self.surface, centre or self.patch.centre)

    @cached_property
    def surface(self) -> Surface:
        """A generated mesh has nodes along each frame, so no edge is crossed between its ends."""
        mesh, solved = self.whole_flat.mesh, self.whole_flat.node
        across, along = mesh.nodes.T[[self.layout.across, self.layout.along]]
        plate = np.unique(mesh.elements[mesh.elements_of(PLATE)])
        plate = plate[np.argsort(along[plate], kind="stable")]

        def line(position: float) -> Crossings:
            nodes = plate[np.abs(across[plate] - position) <= COINCIDENT_MM]
            return Crossings(along[nodes], np.column_stack([nodes, nodes]), np.zeros(len(nodes)))

        return Surface(plate, mesh.nodes[:, :2], solved, self.form.normals(self.flat.nodes)[solved], line)

    @property
    def placement(self) -> tuple[np.ndarray, ...]:
        """The origin (3,) and axes (3, 3) of `layout` in the coordinates of `shell`; () where the same."""
        return ()

    def on_shell(self, points: np.ndarray) -> np.ndarray:
        """(k, 3): points (k, 2) of the layout on the shell in its real shape, in the layout's axes."""
        return self.form.placed(np.column_stack([points, np.zeros(len(points))]))

    def defaults(self) -> dict[str, Any]:
        """By dotted key, the values that the case may leave to its class, its mesh or icefem."""
        values = self._model_defaults()
        if self.case.load.shape != "table":
            values |= {"load.height_mm": self.patch.height, "load.length_mm": self.patch.length}
        if self.layout.is_drawn or self.case.load.centre:
            values |= self._places()
        if flaw := self.case.imperfection:
            values["imperfection"] = resolved(flaw, self.layout, self.flat).model_dump(exclude_none=True)
        return values

    def _places(self) -> dict[str, Any]:
        load = self.case.load
        if load.hits:
            return {"load.hits": [hit.model_dump(exclude_unset=True) for hit in load.hits]}
        return {"load.at_mm": load.centre}

    def _model_defaults(self) -> dict[str, Any]:
        return {"model.mesh_mm": self.mesh_mm}


def build_model(case: Case) -> SideModel:
    with naming(case.source):
        case, layout = placed_layout(case)
        design = design_load(case, layout.framing)
        deducted = deductions(case)
        structure = build_grillage(case, layout, deducted)
        patch, warnings = ice_patch(case, layout, design)
        planes = {
            axis: position
            for axis, position in enumerate(patch.centre)
            if may_mirror(case, layout, patch, axis) and structure.is_symmetric(axis, position)
        }
        size = case.model.mesh_mm or default_mesh_mm(layout)
        flat = mesh_under_patch(case, structure, layout, patch, size, planes)
        shell = shell_model(case, structure, flat, planes)
    return SideModel(
        case=case,
        layout=layout,
        design=design,
        patch=patch,
        mesh_mm=size,
        planes=planes,
        shell=shell,
        flat=flat,
        supports=supports(structure, flat),
        mirrors=mirror_constraints(flat, planes),
        warnings=(*warnings, *_warnings(layout, structure, patch)),
        structure=structure,
        deductions=deducted,
    ).with_imperfection()


def mesh_side(
    case: Case, structure: Structure, gradings: Sequence[Grading], planes: Mapping[int, float]
) -> tuple[ShellModel, ShellMesh]:
    """The model of `structure` in its real shape, with steel and supports; and its mesh as drawn."""
    flat = graded_mesh(case, structure, gradings, planes)
    return shell_model(case, structure, flat, planes), flat


def shell_model(case: Case, structure: Structure, flat: ShellMesh, planes: Mapping[int, float]) -> ShellModel:
    """The model on a mesh of `structure` as drawn."""
    deducted = deductions(case)
    large = case.model.large_deflection
    materials = tuple(part_material(structure, part, deducted, large) for part in flat.part_names)
    fixed = np.any([supports(structure, flat), *mirror_constraints(flat, planes)], axis=0)
    real = flat.moved(structure.form.placed(flat.nodes))
    refuse_rigid_motion(real.nodes, fixed)
    return ShellModel(real, materials, fixed, large)


def patch_force(patch: Patch, flat: ShellMesh, form: Form | None = None) -> np.ndarray:
    """(n, 6): the patch's nodal forces on the shell plate of a mesh as drawn, once it has its `form`."""
    nodes = form.placed(flat.nodes) if form else flat.nodes
    forces = nodal_forces(patch, nodes, flat.elements[flat.elements_of(PLATE)], chart=flat.nodes[:, :2])
    return np.hstack([forces, np.zeros_like(forces)])


def _warnings(layout: Layout, structure: Structure, patch: Patch) -> Iterator[str]:
    frame, form = layout.frame_at(patch.centre), structure.form
    along = patch.centre[layout.along]
    if any(each.reaches(along) for each in layout.of("intermediate_frames")):
        loaded, other = ("a main", "an intermediate")[:: 1 if frame.part == "frames" else -1]
        yield (
            f"{WHICH_FRAME} {loaded} frame, on a strip {layout.spacing:g} mm wide. To load "
            f"{other} one, move load.at_mm by that much along {'xy'[layout.across]}."
        )
    if (frame.spec and frame.spec.end_brackets) or (form.curvature and form.curved_axis == layout.along):
        yield "The three-hinge load is that of a straight frame without brackets."
    holed = (plate for plate in structure.plates if plate.openings)
    if any(abs(web.low[web.normal] - patch.centre[web.normal]) <= layout.spacing / 2 for web in holed):
        yield (
            "The patch is on a web with openings, where even the default mesh may overstate the load by some "
            "per cent. Halve model.mesh_mm to see by how much."
        )
