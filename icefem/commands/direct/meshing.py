"""Element sizes for the primary members: even for a moving patch, and fine where a check needs it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from icefem.commands.direct.members import member_groups
from icefem.mesh.grading import GROWTH, Box, Grading, Zone
from icefem.mesh.refinement import Sizes, Snap
from icefem.structure.layout import Layout
from icefem.structure.outline import Outline
from icefem.structure.plates import COINCIDENT_MM, Structure

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# Elements in a length equal to the web's depth. Section forces need few.
_ALONG_WEB, _ACROSS_WEB = 4, 8


class Band(NamedTuple):
    """Elements of at most `size`, within `width` of the points of an edge."""

    edge: "KDTree"
    width: float
    size: float

    def sizes(self, points: np.ndarray) -> np.ndarray:
        return self.size + GROWTH * np.maximum(self.edge.query(points)[0] - self.width, 0)[:, None]


FineZone = Box | Band


def point_tree(points: np.ndarray) -> "KDTree":
    # Importing it takes a twentieth of the analysis of a side without openings.
    from scipy.spatial import KDTree

    return KDTree(points)


def default_mesh_mm(structure: Structure, layout: Layout) -> float:
    """A member that is shallow beside the frame spacing is slender, and needs no square elements."""
    depth = min(_depths(structure, layout))
    return min(max(depth / _ALONG_WEB, layout.spacing / 4), layout.spacing / 2)


def gradings(structure: Structure, layout: Layout, size: float) -> list[Grading]:
    """For x, y and z. All sizes keep their proportion to `size`, that along the shell."""
    scale, even = size / default_mesh_mm(structure, layout), Grading((Zone(-np.inf, np.inf, size, 1.0),))
    webs = (Zone(0, depth, scale * depth / _ACROSS_WEB, depth / 4) for depth in _depths(structure, layout))
    return [even, even, Grading(tuple(webs))]


def element_sizes(zones: Sequence[FineZone], scale: float) -> Sizes:
    """The smallest that any of the zones asks for, times `scale`."""

    def sizes(points: np.ndarray) -> np.ndarray:
        smallest = np.full(points.shape, np.inf)
        for zone in zones:
            np.minimum(smallest, zone.sizes(points), out=smallest)
        return scale * smallest

    return sizes


def onto_openings(structure: Structure) -> Snap:
    """Moves nodes from the chords of holes and cut-outs to their arcs, and those of a hole's flat bar too."""
    outlines, reaches = list[Outline](), list[float]()
    for plate in structure.plates:
        bars = {rim.edge: max(map(abs, rim.offsets)) for rim in plate.rims}
        outlines += plate.openings
        reaches += [bars.get(each, 0) + COINCIDENT_MM for each in plate.openings]
    boxes = [each.box_with(reach) for each, reach in zip(outlines, reaches, strict=True)]

    def snap(points: np.ndarray) -> np.ndarray:
        for outline, reach, (low, high) in zip(outlines, reaches, boxes, strict=True):
            near = np.flatnonzero((points[:, 0] >= low[0]) & (points[:, 0] <= high[0]))
            if len(near := near[((points[near] >= low) & (points[near] <= high)).all(axis=1)]):
                points[near] = outline.onto_arcs(points[near], reach)
        return points

    return snap


def _depths(structure: Structure, layout: Layout) -> list[float]:
    webs = {(plate.part, plate.normal, plate.low[plate.normal]): plate.high[2] for plate in structure.plates}
    return [webs[each.label, each.axis, each.position] for each, *_ in member_groups(layout).values()]
