"""From a case that names an imported mesh to the model that takes the ice."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.reading import naming
from icefem.checks.design_load import design_load
from icefem.errors import InputError
from icefem.formats.soundness import area_vectors
from icefem.mesh.symmetry import Unfolded, unfold
from icefem.side.ice_patch import clipped, footprints, ice_patch, may_mirror
from icefem.side.imported.chart import Chart, make_chart
from icefem.side.imported.fitting import Fitting, fit_for_ice, sizes_at
from icefem.side.imported.layout import find_layout
from icefem.side.imported.mesh import prepare_mesh
from icefem.side.imported.mirrors import Mirrored, find_mirrors, mirror_warnings
from icefem.side.imported.profiles import with_fins
from icefem.side.mesh_changes import MeshChanges
from icefem.side.model import SideModel
from icefem.side.surveyor import Surface
from icefem.structure.layout import Layout
from load_patches import Patch, UniformPatch

# A patch is projected onto the shell, which stretches it by 1.5 % at this angle.
_TILT_DEG = 10
_COVERED = 1e-3


@dataclass(frozen=True, eq=False, kw_only=True)
class ImportedSide(SideModel):
    """`shell` keeps the file's axes, while `flat`, `layout`, `planes` and the patch have the chart's."""

    chart: Chart
    mirrored: Mirrored
    fitting: Fitting

    @property
    def mesh_changes(self) -> MeshChanges | None:
        return self.fitting.changes

    @property
    def largest_element_mm(self) -> float:
        return self.mesh_mm if self.fitting.changes else max(sizes_at(self.chart, self.patch))

    def force(self, patch: Patch) -> np.ndarray:
        return self.chart.force(patch, self.mirrored.shell.mesh)

    def _resultant(self) -> np.ndarray:
        return self.whole_force()[:, :3].sum(axis=0)

    def whole_force(self) -> np.ndarray:
        return self.chart.force(self.patch)

    @cached_property
    def surface(self) -> Surface:
        chart, whole = self.chart, self.whole
        line = partial(chart.crossings, chart.face_edges, self.layout.across)
        return Surface(chart.face_nodes, chart.points, whole.node, chart.normals * whole.node_signs, line)

    @cached_property
    def whole(self) -> Unfolded:
        return self.mirrored.whole

    @property
    def placement(self) -> tuple[np.ndarray, ...]:
        return self.chart.origin, self.chart.axes

    def on_shell(self, points: np.ndarray) -> np.ndarray:
        chart = self.chart
        plate = (chart.mesh.nodes[chart.face_nodes] - chart.origin) @ chart.axes.T
        nearest = [np.abs(plate[:, :2] - point).sum(axis=1).argmin() for point in points]
        return np.column_stack([points, plate[nearest, 2]])

    def _model_defaults(self) -> dict[str, Any]:
        return {
            **({"model.mesh_mm": self.mesh_mm} if self.fitting.changes else {}),
            "model.framing": self.layout.framing.name,
            "model.frame_spacing_mm": self.layout.spacing,
            "model.frame_span_mm": self.layout.span,
            "model.origin_mm": (np.round(self.chart.origin, 3) + 0.0).tolist(),
            "model.along": (self.chart.axes[0] + 0.0).tolist(),
            "model.inboard": (self.chart.axes[2] + 0.0).tolist(),
        }


def build_imported_model(case: OwnCase) -> SideModel:
    with naming(case.source):
        shell, mesh_warnings = prepare_mesh(case)
        mirrored = find_mirrors(shell) if case.model.mirror else Mirrored(shell, {})
        chart, chart_warnings = make_chart(
            unfold(with_fins(mirrored.shell), mirrored.planes).mesh, case.model
        )
        chart, layout, layout_warnings = find_layout(chart, case.model)
        design = design_load(case, layout.framing)
        patch, patch_warnings = ice_patch(case, layout, design)
        warnings = [*mesh_warnings, *mirror_warnings(mirrored), *chart_warnings, *layout_warnings]
        warnings += [*patch_warnings, *_check_cover(case, chart, layout, patch), *_class_warnings(case)]
        planes = _chart_planes(case, chart, layout, patch, mirrored)
        fitting = fit_for_ice(
            case, mirrored, chart, layout, patch, unfolds=len(planes) < len(mirrored.planes)
        )
        mirrored, warnings = fitting.mirrored, [*warnings, *fitting.warnings]
        planes, chart = planes if mirrored.planes else {}, chart.on(mirrored.whole.mesh)
    shell = mirrored.shell
    return ImportedSide(
        case=case,
        layout=layout,
        design=design,
        patch=patch,
        mesh_mm=fitting.changes.mesh_mm if fitting.changes else _element_size(chart, patch),
        planes=planes,
        shell=shell,
        flat=shell.mesh.moved(np.column_stack([chart.points, chart.depths])[: len(shell.fixed)]),
        supports=mirrored.supports,
        mirrors=mirrored.mirrors,
        warnings=(*warnings, *(design.warnings if design else ())),
        chart=chart,
        mirrored=mirrored,
        fitting=fitting,
    ).with_imperfection()


def _chart_planes(
    case: OwnCase, chart: Chart, layout: Layout, patch: Patch, mirrored: Mirrored
) -> dict[int, float]:
    """The model's planes of symmetry that the load shares, in the chart's axes."""
    planes = {}
    for axis, place in mirrored.planes.items():
        for chart_axis in np.flatnonzero(np.abs(chart.axes[:2, axis]) == 1).tolist():
            at = float((place - chart.origin[axis]) * chart.axes[chart_axis, axis])
            if abs(at - patch.centre[chart_axis]) < 0.01 and may_mirror(case, layout, patch, chart_axis):
                planes[chart_axis] = at
    return dict(sorted(planes.items()))


def _check_cover(case: OwnCase, chart: Chart, layout: Layout, patch: Patch) -> list[str]:
    """The plate must lie under the whole patch, once, and face it."""
    warnings = []
    for footprint in footprints(case, patch):
        (x0, x1), (y0, y1) = clipped(footprint, layout)
        probe = UniformPatch(x1 - x0, y1 - y0, centre=((x0 + x1) / 2, (y0 + y1) / 2))
        forces = chart.force(probe)[:, :3]
        covered = forces.sum(axis=0) @ chart.axes[2] / probe.force()
        if abs(covered - 1) > _COVERED:
            raise InputError(
                f"load: the surface covers {covered:.1%} of the patch, from x = {x0:g} to {x1:g} and y = "
                f"{y0:g} to {y1:g} mm about {np.round(chart.origin).tolist()}; move or shrink the patch, or "
                "correct model.surface"
            )
        cosine = (chart.normals[forces.any(axis=1)] @ chart.axes[2]).min()
        if cosine < np.cos(np.radians(_TILT_DEG)):
            warnings = [
                "The patch is projected onto the shell, which leans up to "
                f"{np.degrees(np.arccos(cosine)):.0f} degrees from its plane, so it is up to "
                f"{1 / cosine - 1:.0%} larger there. Put model.origin_mm at the patch centre to lessen that."
            ]
    return warnings


def _element_size(chart: Chart, patch: Patch) -> float:
    """Of the plate's elements around the patch centre."""
    corners = chart.mesh.elements[chart.faces]
    nearest = np.argsort(np.linalg.norm(chart.points[corners].mean(axis=1) - patch.centre, axis=1))[:16]
    areas = np.linalg.norm(area_vectors(chart.mesh.nodes[corners[nearest]]), axis=1)
    return float(f"{np.sqrt(np.mean(areas * (1 + chart.mesh.triangles[chart.faces[nearest]]))):.3g}")


def _class_warnings(case: OwnCase) -> list[str]:
    if case.ship is None:
        return []
    text = "The ice class gives the design load; the scantlings of model.file are not checked."
    if case.ship.family in ("Polar", "Arctic"):
        text += " Its thicknesses are used as given, so give net scantlings."
    return [text]
