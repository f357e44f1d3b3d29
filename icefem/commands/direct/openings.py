"""The stress at the edges of holes and cut-outs, under the patch that is worst for each.

A corner's elastic stress has no finite value, so the check takes a mean of the membrane von Mises stress in
web and collar, round each point of the edge:

    sigma = integral of w sigma_vm dV / integral of w dV,    w = max(0, 1 - r / radius).

The search's mesh ranks the openings by the elements along their edges. The highest of each shape are then
solved on a mesh that is fine round them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array

from icefem.commands.direct.checks import DirectCheck, compared, own_limit
from icefem.commands.direct.members import member_groups
from icefem.commands.direct.meshing import Band, point_tree
from icefem.commands.direct.rule_load import MovingPatch
from icefem.commands.direct.search import leading
from icefem.commands.direct.shell import MeshedSide
from icefem.solver.elements.assembly import von_mises
from icefem.solver.elements.membrane import Membranes
from icefem.structure.outline import Outline
from load_patches import Patch

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# icefem's own limit, over the yield stress. Steel that yields at an edge sheds its load to the web behind.
# A strip between two openings has none behind it: one radius wide or less, it is held to yield.
LIMIT_OVER_YIELD = 1.5
_POINTS_PER_RADIUS = 8
_ELEMENTS_PER_RADIUS = 3
# On the search's mesh, like openings are ranked to within the first margin, and unlike ones the second.
_MARGIN_ALIKE, _MARGIN_UNLIKE = 0.15, 0.5
_MAX_ALIKE, _MAX_RIVALS = 2, 6
_MIN_GAIN = 1.005
_MAX_MOVES = 4


@dataclass(frozen=True, eq=False)
class Opening:
    """`neighbours` are the others in the same web. `limit_mpa` is the user's."""

    member: str
    outline: Outline
    is_hole: bool
    neighbours: tuple[Outline, ...]
    radius: float
    yield_mpa: float
    limit_mpa: float | None

    @property
    def centre(self) -> tuple[float, float]:
        x, y, _ = self.outline.box.mean(axis=0).tolist()
        return x, y

    @cached_property
    def edge(self) -> "KDTree":
        """Of points along the steel's edge. A cut-out's first side is the shell plate."""
        ring = self.outline.ring(lambda _: self.step)
        return point_tree(_divided(np.roll(ring, -1, axis=0), self.step, closed=self.is_hole))

    @cached_property
    def limits(self) -> np.ndarray:
        """The permissible stress at each point of the `edge`."""
        low, high = self.outline.box_with(2 * self.radius)
        near = [each for each in self.neighbours if ((each.box[1] >= low) & (each.box[0] <= high)).all()]
        if self.limit_mpa or not near:
            return np.full(self.edge.n, self.limit_mpa or LIMIT_OVER_YIELD * self.yield_mpa)
        others = np.vstack([_divided(each.ring(lambda _: self.step), self.step, True) for each in near])
        strip = point_tree(others).query(self.edge.data)[0]
        return self.yield_mpa * np.interp(strip, [self.radius, 2 * self.radius], [1, LIMIT_OVER_YIELD])

    def zone(self, coarser: float = 1.0) -> Band:
        return Band(self.edge, self.radius / 2, coarser * self.radius / _ELEMENTS_PER_RADIUS)

    def elements(self, side: MeshedSide, reach: float) -> np.ndarray:
        """Those of web and collar that have a corner within `reach` of the edge."""
        web = side.primary_at(self.member, self.centre).web
        corners = side.flat.nodes[side.flat.elements[web]]
        low, high = self.outline.box_with(reach)
        near = ((corners >= low) & (corners <= high)).all(axis=2).any(axis=1)
        return web[near][self.edge.query(corners[near])[0].min(axis=1) <= reach]

    @property
    def step(self) -> float:
        return self.radius / _POINTS_PER_RADIUS


def find_openings(side: MeshedSide, radius: float, limit_mpa: float | None) -> Iterator[Opening]:
    for group, members in member_groups(side.layout).items():
        webs = {(each.label, each.axis, each.position) for each in members}
        for plate in side.structure.plates:
            if (plate.part, plate.normal, plate.low[plate.normal]) in webs:
                for outline in plate.openings:
                    others = tuple(each for each in plate.openings if each is not outline)
                    is_hole = outline in plate.holes
                    yield Opening(group, outline, is_hole, others, radius, side.yield_mpa(group), limit_mpa)


class Ranking:
    """Each opening's highest utilisation on the search's mesh so far, and the patch that gave it."""

    def __init__(self, side: MeshedSide, openings: Sequence[Opening]) -> None:
        self._openings = openings
        # The nodes on a chord lie a little inside its arc.
        own = [each.elements(side, each.step + 0.02 * np.ptp(each.outline.box[:, 2])) for each in openings]
        self.elements = np.concatenate([np.arange(0), *own])
        self._starts = np.cumsum([0, *map(len, own)])[:-1]
        limits = [
            each.limits[each.edge.query(side.flat.nodes[side.flat.elements[edge]].mean(axis=1))[1]]
            for each, edge in zip(openings, own, strict=True)
        ]
        self._limits = np.concatenate([np.empty(0), *limits])
        self._highest, self._patches = np.zeros(len(openings)), dict[int, Patch]()

    def note(self, stress: np.ndarray, patches: Sequence[Patch]) -> None:
        """`stress` (elements, patches, 3) is that of the `elements`."""
        ratios = np.maximum.reduceat(von_mises(stress) / self._limits[:, None], self._starts)
        for index in np.flatnonzero(ratios.max(axis=1) > self._highest).tolist():
            self._highest[index], self._patches[index] = ratios[index].max(), patches[ratios[index].argmax()]

    def rivals(self, member: str) -> list[tuple[Opening, Patch]]:
        """Those of one group that may prove the worst, the highest first."""
        shapes: dict[tuple[float, ...], list[int]] = {}
        for index, each in enumerate(self._openings):
            if each.member == member and index in self._patches:
                box = each.outline.box.round()
                shapes.setdefault((*np.ptp(box, axis=0), box[0, 2]), []).append(index)
        kept = [
            alike[place]
            for alike in shapes.values()
            for place in leading(self._highest[alike].tolist(), _MARGIN_ALIKE, _MAX_ALIKE)
        ]
        places = leading(self._highest[kept].tolist(), _MARGIN_UNLIKE, _MAX_RIVALS) if kept else []
        return [(self._openings[kept[place]], self._patches[kept[place]]) for place in places]


@dataclass(frozen=True, eq=False)
class EdgeStress:
    """The mean stress round the `point` (x, y, z) of the edge where it comes nearest to its limit."""

    opening: Opening
    patch: Patch
    point: np.ndarray
    stress: float
    limit: float

    def check(self, clause: str) -> DirectCheck:
        opening, (x, y, z) = self.opening, self.point.tolist()
        reason = f"the stress is a mean within {opening.radius:g} mm of a point on the edge"
        reason += "" if opening.limit_mpa else f"; {own_limit('opening_limit_mpa')}"
        names = opening.member, "opening_stress", clause
        where = {"at_mm": (x, y), "from_shell_mm": z, "opening": "hole" if opening.is_hole else "cut-out"}
        return compared(names, "max", self.limit, self.stress, "MPa", self.patch, reason=reason, **where)


def worst_stress(
    side: MeshedSide, opening: Opening, patch: Patch, moving: Sequence[MovingPatch]
) -> EdgeStress:
    """From `patch` on, the load goes to the peak of the stress's influence surface, until it stays."""
    (membranes, means), solve = edge_means(side, opening), side.elastic.tangent.solve
    for _ in range(_MAX_MOVES):
        stress = membranes.stress(solve(side.force(patch))).reshape(-1, 3)
        equivalent = von_mises(stress)
        point = int(np.argmax(means @ equivalent / opening.limits))
        weights, limit = means[[point]].toarray()[0], float(opening.limits[point])
        found = EdgeStress(opening, patch, opening.edge.data[point], float(weights @ equivalent), limit)
        slopes = (
            stress @ [[1, -0.5, 0], [-0.5, 1, 0], [0, 0, 3]] * (weights / equivalent.clip(1e-12))[:, None]
        )
        patch, gain = side.grid.worst_patch(solve(membranes.adjoint(slopes)), moving, patch)
        if gain < _MIN_GAIN:
            break
    return found


def edge_means(side: MeshedSide, opening: Opening) -> tuple[Membranes, csr_array]:
    """The elements round an opening, and the weights on their Gauss points for each point of its edge."""
    membranes = Membranes(side.elastic.elements, opening.elements(side, 1.5 * opening.radius))
    places = membranes.places(side.flat.nodes).reshape(-1, 3)
    return membranes, mean_weights(opening.edge, places, membranes.volume.ravel(), opening.radius)


def mean_weights(centres: "KDTree", points: np.ndarray, sizes: np.ndarray, radius: float) -> csr_array:
    """(centres, points): for means with weights that fade to nothing at `radius`.

    A centre without a point so near takes the nearest one's value.
    """
    tree = point_tree(points)
    near = centres.sparse_distance_matrix(tree, radius, output_type="ndarray")
    rows, columns = (
        np.append(near["i"], np.arange(centres.n)),
        np.append(near["j"], tree.query(centres.data)[1]),
    )
    weights = np.append((1 - near["v"] / radius) * sizes[near["j"]], np.full(centres.n, 1e-12 * sizes.min()))
    return csr_array((weights / np.bincount(rows, weights)[rows], (rows, columns)), (centres.n, len(points)))


def _divided(corners: np.ndarray, step: float, closed: bool) -> np.ndarray:
    """Points along a polygon, at most `step` apart, with its corners among them."""
    corners = np.vstack([corners, corners[:1]]) if closed else corners
    counts = np.ceil(np.linalg.norm(np.diff(corners, axis=0), axis=1) / step - 1e-6).astype(int)
    side = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(side)) - (np.cumsum(counts) - counts)[side]) / counts[side]
    return np.vstack([corners[side] + share[:, None] * (corners[side + 1] - corners[side]), corners[-1:]])
