"""The mesh of a generated side: fine where the patch goes, and coarser in every direction beyond.

Lines are graded along each axis. A base mesh has few of them, and local refinement brings in the others
where they are needed, so that no fine line runs through the whole model. Only a side with brackets or
openings has all the lines throughout.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from icefem.case import size_limits
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.side.grillage import PRIMARY_MEMBERS
from icefem.mesh.grading import GROWTH, Box, Grading, Zone
from icefem.mesh.mapped import MappedGrid
from icefem.mesh.refinement import GridLines, refined
from icefem.mesh.shell import ShellMesh
from icefem.side.ice_patch import centres, footprints
from icefem.structure.layout import Layout
from icefem.structure.plates import Structure
from load_patches import Patch

_ELEMENTS_PER_SPACING = 12
_ELEMENTS_PER_WEB = 4
# On a curved shell no element spans more than this, in radians.
_FACET_ANGLE = 0.05
# At most so many graded elements, each way, make one of the base mesh.
_BASE_STRIDE = 16
# Over the size under the patch: across the loaded spans' plating, and in the members that carry those spans.
_BESIDE_PATCH, _IN_CARRIERS = 3.3, 4.0
# Graded lines may lie this much further apart than was asked, which must not cost a further halving.
_SLACK = 1.15


class Carrier(NamedTuple):
    """The span from `start` to `end` of the primary member that stands where `axis` equals `position`.

    `supports` are those of the two that are not in a plane of symmetry.
    """

    axis: int
    position: float
    start: float
    end: float
    supports: tuple[float, ...]


def default_mesh_mm(layout: Layout) -> float:
    return layout.spacing / _ELEMENTS_PER_SPACING


def mesh_under_patch(
    case: Case, structure: Structure, layout: Layout, patch: Patch, size: float, planes: Mapping[int, float]
) -> ShellMesh:
    """As drawn, with elements of `size` wherever the patch goes."""
    depth = _main_frame_depth(structure, layout, patch)
    gradings = patch_gradings(case, layout, patch, size, depth)
    carriers = _carriers(loaded_spans(case, layout, patch), layout)
    for axis, *_, ends in carriers:
        hinges = (Zone(end, end, size, layout.spacing / 2) for end in ends)
        zones = tuple(dict.fromkeys([*gradings[1 - axis].zones, *hinges]))
        gradings[1 - axis] = replace(gradings[1 - axis], zones=zones)
    # Refining a coarse free mesh leaves triangles in brackets and round holes, which are too stiff.
    if not (case.model.local_refinement and _is_mapped(structure)):
        return graded_mesh(case, structure, gradings, planes)
    grid = _grid(case, structure, [replace(each, stride=_BASE_STRIDE) for each in gradings], planes)
    finest = np.array([size, size, gradings[2].zones[0].size])
    boxes = [
        *_loaded_boxes(case, layout, patch, finest, depth),
        *_carrier_boxes(carriers, finest),
        *(Box(at - 2 * finest, at + 2 * finest, finest) for at in gauge_points(case, patch)),
    ]
    # So that a mesh of half the size is half the size everywhere.
    boxes = [box._replace(growth=GROWTH * min(size / default_mesh_mm(layout), 1)) for box in boxes]
    centre = np.array([*patch.centre, 0.0])

    def sizes(points: np.ndarray) -> np.ndarray:
        graded = np.column_stack([each.size_at(at) for each, at in zip(gradings, points.T, strict=True)])
        return np.maximum(_SLACK * graded, reduce(np.minimum, (box.sizes(points) for box in boxes)))

    def check(elements: int) -> None:
        _check_size(elements, size)

    return refined(grid.mesh(), sizes, lines=GridLines(grid.fine_lines, centre), check=check)


def _loaded_boxes(
    case: Case, layout: Layout, patch: Patch, finest: np.ndarray, depth: float
) -> Iterator[Box]:
    """The footprints; and from support to support, the loaded frames and the next that the plate rests on."""
    spans = loaded_spans(case, layout, patch)
    for extent in spans[:, layout.across]:
        extent[:] = _drawn_out(extent, layout.frame_lines)
    beside = np.where(np.arange(3) == layout.across, _BESIDE_PATCH, 1) * finest
    for ranges, size in ((footprints(case, patch), finest), (spans, beside)):
        for low, high in np.unique(ranges, axis=0).transpose(0, 2, 1):
            yield Box(np.append(low, 0), np.append(high, depth), size)


def _carriers(spans: np.ndarray, layout: Layout) -> list[Carrier]:
    """The primary members in and round the loaded bays, whose hinges may form far from the patch."""
    found = set()
    for span in spans:
        bays = [_drawn_out(extent, layout.bay_lines(axis)) for axis, extent in enumerate(span)]
        for member in layout.of(*PRIMARY_MEMBERS):
            if bays[member.axis][0] <= member.position <= bays[member.axis][1]:
                ends = _drawn_out(span[1 - member.axis], np.array(layout.supports_of(member) or member.ends))
                held = (end for end in ends if layout.condition_at(1 - member.axis, end) != "symmetric")
                found.add(Carrier(member.axis, member.position, ends[0], ends[1], tuple(held)))
    return sorted(found)


def _carrier_boxes(carriers: list[Carrier], finest: np.ndarray) -> Iterator[Box]:
    """Each span, and its hinges at the supports."""
    for axis, position, start, end, supports in carriers:
        for *ends, factor in ((start, end, _IN_CARRIERS), *((at, at, 1) for at in supports)):
            low, high = np.array([[position, position, 0], [position, position, np.inf]])
            low[1 - axis], high[1 - axis] = ends
            yield Box(low, high, np.where(np.arange(3) == 1 - axis, factor, _IN_CARRIERS) * finest)


def gauge_points(case: Case | OwnCase, patch: Patch) -> np.ndarray:
    """(k, 3): the gauges, and their images in the planes of symmetry that the patch centre may have."""
    points = np.reshape([gauge.at_mm for gauge in case.gauges or ()], (-1, 3))
    for axis in range(2 if case.model.symmetry else 0):
        images = points.copy()
        images[:, axis] = 2 * patch.centre[axis] - points[:, axis]
        points = np.vstack([points, images])
    return np.unique(points, axis=0)


def loaded_spans(case: Case | OwnCase, layout: Layout, patch: Patch) -> np.ndarray:
    """(k, 2, 2): the footprints' ranges of x and y, drawn out to the loaded frames' supports."""
    boxes = np.array(footprints(case, patch), float)
    for extent in boxes[:, layout.along]:
        extent[:] = _drawn_out(extent, layout.supports)
    return boxes


def _drawn_out(extent: np.ndarray, lines: np.ndarray) -> list[float]:
    """The nearest of `lines` at or beyond each end of `extent`."""
    below, above = np.searchsorted(lines, extent[0], "right") - 1, np.searchsorted(lines, extent[1])
    return lines[np.clip([below, above], 0, len(lines) - 1)].tolist()


def graded_mesh(
    case: Case, structure: Structure, gradings: Sequence[Grading], planes: Mapping[int, float]
) -> ShellMesh:
    """As drawn, with each of the `gradings`' lines through the whole structure."""
    grid = _grid(case, structure, gradings, planes)
    if _is_mapped(structure):
        return grid.mesh()
    from icefem.mesh.free import mesh_with_gmsh

    return mesh_with_gmsh(structure, grid.gradings, planes)


def _grid(
    case: Case, structure: Structure, gradings: Sequence[Grading], planes: Mapping[int, float]
) -> MappedGrid:
    form, gradings = structure.form, list(gradings)
    if form.curvature:
        along = gradings[form.curved_axis]
        facets = Zone(-np.inf, np.inf, _FACET_ANGLE / abs(form.curvature), 1.0)
        # A node that refinement adds to a facet would leave the transitions warped.
        gradings[form.curved_axis] = replace(along, zones=(*along.zones, facets), stride=1)
    grid = MappedGrid(structure, gradings, planes)
    _check_size(grid.element_count, case.model.mesh_mm or min(zone.size for zone in gradings[0].zones))
    return grid


def _is_mapped(structure: Structure) -> bool:
    return all(plate.is_rectangle for plate in structure.plates)


def _check_size(elements: int, size: float) -> None:
    size_limits.DOFS.check(
        6 * elements, f"model.mesh_mm = {size:g} gives at least", "coarsen the mesh, use fewer bays"
    )


def patch_gradings(
    case: Case | OwnCase, layout: Layout, patch: Patch, size: float, depth: float
) -> list[Grading]:
    """Fine wherever the patch goes, and where the loaded frames form hinges: at supports and brackets.

    `depth` is that of the loaded frame.
    """
    reach = layout.spacing / 2
    brackets = (each.spec.end_brackets for each in layout.frames if each.spec)
    toe = max((each.length_mm for each in brackets if each), default=0.0)
    zones: list[list[Zone]] = [[], []]
    for extents in footprints(case, patch):
        for along_axis, extent in zip(zones, extents, strict=True):
            along_axis.append(Zone(*extent, size, reach))
        (start, end), lines = extents[layout.along], layout.supports
        is_near = (np.append(lines[1:], np.inf) > start) & (np.append(-np.inf, lines[:-1]) < end)
        zones[layout.along] += [Zone(line - toe, line + toe, size, reach) for line in lines[is_near].tolist()]
    marks = [list(each) for each in zip(patch.centre, *centres(case), strict=True)]
    if case.load.indenter_mm:
        marks = [[*each, *rim] for each, rim in zip(marks, footprints(case, patch)[0], strict=True)]
    # A finer mesh than the default divides even a shallow web further.
    web_size = min(size, depth / _ELEMENTS_PER_WEB * min(1, size / default_mesh_mm(layout)))
    zones.append([Zone(0, depth, web_size, 2 * web_size * reach / size / 3)])
    for point in gauge_points(case, patch).tolist():
        for along_axis, at, fine in zip(zones, point, (size, size, web_size), strict=True):
            along_axis.append(Zone(at - 2 * fine, at + 2 * fine, fine, reach))
    return [
        Grading(tuple(dict.fromkeys(each)), tuple(places))
        for each, places in zip(zones, [*marks, []], strict=True)
    ]


def _main_frame_depth(structure: Structure, layout: Layout, patch: Patch) -> float:
    """Of the one nearest to the patch centre."""
    labels = {each.label for each in layout.of("frames") or layout.frames}
    webs = (plate for plate in structure.plates if plate.part in labels and plate.normal == layout.across)
    centre = np.array(patch.centre)
    return min(webs, key=lambda web: np.abs(np.clip(centre, web.low[:2], web.high[:2]) - centre).sum()).high[
        2
    ]
