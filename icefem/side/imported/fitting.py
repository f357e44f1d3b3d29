"""An imported model made fit for ice: near the patch, stiffeners as shells and a fine mesh."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from icefem.case.imported_case import OwnCase
from icefem.formats.imported_mesh import listed
from icefem.mesh.refinement import Sizes
from icefem.mesh.shell import ShellMesh
from icefem.side.imported.chart import Chart
from icefem.side.imported.layout import frame_depth
from icefem.side.imported.mirrors import Mirrored
from icefem.side.imported.profiles import Profile, moved_warnings, profiles
from icefem.side.imported.refining import refined_model
from icefem.side.imported.stiffeners import as_shells
from icefem.side.mesh_changes import ConvertedSection, MeshChanges
from icefem.side.meshing import default_mesh_mm, gauge_points, loaded_spans, patch_gradings
from icefem.solver.model import ShellModel
from icefem.structure.labels import PLATE
from icefem.structure.layout import Layout
from load_patches import Patch

# Elements between two frames. With fewer than the first, a plate cannot dent; the second is worth a warning.
_TOO_FEW, _FEW = 2.5, 5.5
# Rounded sizes must not cost a further halving.
_SLACK = 1.01


@dataclass(frozen=True, eq=False)
class Fitting:
    """The model to solve. `original` is the file's whole mesh, with its beams drawn as webs."""

    mirrored: Mirrored
    original: ShellMesh
    changes: MeshChanges | None
    warnings: tuple[str, ...]


class _Surroundings:
    """The boxes round the patch's footprints that hold the loaded frames' spans."""

    def __init__(self, case: OwnCase, chart: Chart, layout: Layout, patch: Patch) -> None:
        self._chart, self._layout = chart, layout
        self._plate = chart.in_axes(chart.mesh.nodes[chart.face_nodes])
        self._tree = KDTree(self._plate[:, :2])
        self._boxes = loaded_spans(case, layout, patch)

    def depths(self, points: np.ndarray) -> np.ndarray:
        """Of points (k, 3) in the chart's axes, inboard of the plate."""
        return points[:, 2] - self._plate[self._tree.query(points[:, :2])[1], 2]

    def distances(self, points: np.ndarray, depths: np.ndarray) -> np.ndarray:
        nearest = np.full(len(points), np.inf)
        for low, high in self._boxes.transpose(0, 2, 1):
            nearest = np.minimum(
                nearest, np.abs(points[:, :2] - np.clip(points[:, :2], low, high)).max(axis=1)
            )
        return np.maximum(nearest, np.abs(depths) - self._layout.span / 2)

    def beams_within(self, shell: ShellModel, reach: float) -> np.ndarray:
        middles = self._chart.in_axes(shell.mesh.nodes[shell.beams.ends].mean(axis=1))
        return self.distances(middles, self.depths(middles)) <= reach


def fit_for_ice(
    case: OwnCase, mirrored: Mirrored, chart: Chart, layout: Layout, patch: Patch, unfolds: bool
) -> Fitting:
    """`chart` is on the whole of `mirrored`, with fins. With `unfolds`, the whole is what is solved."""
    given, around = mirrored.shell, _Surroundings(case, chart, layout, patch)
    before = sizes_at(chart, patch)
    between_frames = layout.spacing / before[layout.across]
    found = _stiffeners(case, mirrored, around, layout)
    size = case.model.mesh_mm
    if not size and case.model.refine and (found or between_frames < _TOO_FEW):
        size = round(default_mesh_mm(layout), 3)
    if found:
        planes = mirrored.planes
        mirrored = mirrored.changed(lambda shell: as_shells(shell, found, planes))
    mirrored = mirrored.unfolded() if unfolds else mirrored
    warnings = [*moved_warnings(given, found), *_beam_warnings(mirrored.shell, around, layout)]
    if not size:
        return Fitting(
            mirrored, chart.mesh, None, (*warnings, *_coarse_warnings(case, between_frames, layout))
        )
    sizes = _sizes(case, chart, layout, patch, size, around)
    mirrored = mirrored.changed(
        lambda shell: refined_model(shell, chart.in_axes(shell.mesh.nodes), sizes, "model.mesh_mm")
    )
    changes = MeshChanges(
        mesh_mm=size,
        size_before_mm=max(before),
        size_after_mm=max(sizes_at(chart.on(mirrored.whole.mesh), patch)),
        shells_before=len(given.mesh.elements),
        shells_after=len(mirrored.shell.mesh.elements),
        beams_before=len(given.beams),
        beams_after=len(mirrored.shell.beams),
        converted=converted_sections(found),
    )
    return Fitting(mirrored, chart.mesh, changes, (*warnings, *_constraint_warnings(given, chart, around)))


def converted_sections(found: dict[int, Profile]) -> tuple[ConvertedSection, ...]:
    return tuple(ConvertedSection(*each) for each in Counter(map(str, found.values())).most_common())


def sizes_at(chart: Chart, patch: Patch) -> tuple[float, float]:
    """How far the plate's elements at the patch centre reach along x and y."""
    corners = chart.points[chart.mesh.elements[chart.faces]]
    nearest = np.argsort(np.linalg.norm(corners.mean(axis=1) - patch.centre, axis=1))[:4]
    along, up = np.ptp(corners[nearest], axis=1).max(axis=0).round(3).tolist()
    return along, up


def _stiffeners(
    case: OwnCase, mirrored: Mirrored, around: _Surroundings, layout: Layout
) -> dict[int, Profile]:
    """As far as the members that carry the loaded frames reach; in a part that may be mirrored, all."""
    if not (case.model.refine and len(mirrored.shell.beams)):
        return {}
    reach = max(layout.span, min(layout.framing.web_frame_spacing, 2 * layout.span), 4 * layout.spacing)
    return profiles(mirrored.shell, around.beams_within(mirrored.shell, np.inf if mirrored.planes else reach))


def _sizes(
    case: OwnCase, chart: Chart, layout: Layout, patch: Patch, size: float, around: _Surroundings
) -> Sizes:
    """Those of a generated side round the loaded spans, and growing in every direction beyond."""
    depth = max(frame_depth(chart, layout, patch.centre), size)
    gradings = patch_gradings(case, layout, patch, size, depth if depth > size else 4 * size)
    gauges = gauge_points(case, patch)

    def sizes(points: np.ndarray) -> np.ndarray:
        depths = around.depths(points)
        places = points[:, 0], points[:, 1], depths.clip(0)
        graded = np.column_stack([each.size_at(at) for each, at in zip(gradings, places, strict=True)])
        beyond = np.maximum(around.distances(points, depths) - 1.5 * layout.spacing, 0)
        for gauge in gauges:
            beyond = np.minimum(
                beyond, np.maximum(np.abs(points[:, :2] - gauge[:2]).max(axis=1) - 2 * size, 0)
            )
        return _SLACK * graded * (1 + 2 * beyond / layout.spacing)[:, None]

    return sizes


def _beam_warnings(shell: ShellModel, around: _Surroundings, layout: Layout) -> Iterator[str]:
    if not len(beams := shell.beams):
        return
    near = around.beams_within(shell, layout.spacing) & ~beams.trusses
    on_plate = np.isin(beams.ends, shell.mesh.elements[shell.mesh.elements_of(PLATE)]).all(axis=1)
    if len(ids := np.unique(beams.ids[near & on_plate])):
        yield (
            "Near the patch, stiffeners stay beams, which cannot trip or cripple, so the load may be too "
            f"high: {listed('beam', ids)}. With model.refine, a flat bar, tee or angle becomes shells if its "
            "offset stands its web on the plate."
        )
    is_bare = np.array([not (each.walls or each.radii) for each in beams.sections])[beams.section]
    if len(ids := np.unique(beams.ids[near & is_bare])):
        yield (
            "Near the patch, beams have an area and inertias but no shape, so they cannot yield, and the "
            f"frames' capacity is not assessed: {listed('beam', ids)}. Give their sections' dimensions."
        )


def _coarse_warnings(case: OwnCase, between_frames: float, layout: Layout) -> Iterator[str]:
    if between_frames < _FEW and case.model.refine:
        size = default_mesh_mm(layout)
        yield f"The mesh is solved as it is. model.mesh_mm = {size:.3g} refines it near the patch."


def _constraint_warnings(given: ShellModel, chart: Chart, around: _Surroundings) -> Iterator[str]:
    points = chart.in_axes(given.mesh.nodes[given.constraints.nodes])
    if count := int((around.distances(points, around.depths(points)) == 0).sum()):
        yield (
            f"{count:,} nodes in the loaded spans have multi-point constraints. These join the refined mesh "
            "as coarsely as they did the file's, so the stress near them is not to be trusted."
        )
