"""Local refinement of any shell mesh, by halving edges.

A quad that is too long is cut in two across that direction, and a triangle in four. Neighbours follow until
no edge has more than one hanging node, and transition elements then take those up:

    +-----+      +-----+      +
    |    /|      |     |     /|\\
    |   / |      +--+  |    / | \\
    +--+--+      +--+--+   +--+--+

All that meets at an edge shares its midpoint, so webs, flanges and plates stay welded.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from icefem.mesh.shell import ShellMesh
from icefem.structure.plates import COINCIDENT_MM, nearest_line

# From points (k, 3) to the largest element size there, along each axis: (k, 3), or (k, 1) for all three.
Sizes = Callable[[np.ndarray], np.ndarray]
# From points (k, 3) to where they belong, as on the arc of a hole.
Snap = Callable[[np.ndarray], np.ndarray]

_KEY = 1 << 32
# Mirror images differ by round-off alone, which must not divide one of them.
_TOO_LONG = 1.001
# Of an edge's length.
_MAX_OFF_MIDDLE = 0.3


class Refinement(NamedTuple):
    """`between` has the new nodes in batches, in order: (k, 2) ends of edges, or (k, 4) corners of quads."""

    mesh: ShellMesh
    between: list[np.ndarray]


class GridLines(NamedTuple):
    """An edge along an axis is divided at the one of that axis's `places` that is nearest to its middle.

    Every choice between left and right goes by the distance from `centre`, so mirror images are meshed alike.
    """

    places: Sequence[np.ndarray]
    centre: np.ndarray

    def divide(self, ends: np.ndarray) -> np.ndarray:
        """(k, 3), from the ends (k, 2, 3) of edges."""
        middles, lengths = ends.mean(axis=1), np.abs(ends[:, 1] - ends[:, 0])
        for places, centre, middle, length in zip(
            self.places, self.centre, middles.T, lengths.T, strict=True
        ):
            nearest = nearest_line(places, middle + COINCIDENT_MM * np.sign(centre - middle))
            np.copyto(middle, nearest, where=np.abs(nearest - middle) < _MAX_OFF_MIDDLE * length)
        return middles


def refined(
    mesh: ShellMesh,
    sizes: Sizes,
    snap: Snap | None = None,
    lines: GridLines | None = None,
    check: Callable[[int], None] | None = None,
) -> ShellMesh:
    """The nodes of `mesh` keep their numbers. `snap` may move the ends and middle of a halved edge.

    `check` is told the count of elements before each round of halving, and may refuse it.
    """
    return refinement(mesh, sizes, snap, lines, check).mesh


def refinement(
    mesh: ShellMesh,
    sizes: Sizes,
    snap: Snap | None = None,
    lines: GridLines | None = None,
    check: Callable[[int], None] | None = None,
) -> Refinement:
    cuts = _Cuts(mesh.nodes, snap, lines)
    elements, parent = mesh.elements.astype(np.int64), np.arange(len(mesh.elements))
    excess = _excess(cuts.nodes, elements, sizes)
    while (need := np.where(cuts.forced(elements), np.maximum(excess, 1) + 1, excess)).max() > _TOO_LONG:
        split = need.max(axis=1) > _TOO_LONG
        if check:
            check(len(elements) + int(split.sum()))
        children, of = _halves(cuts, elements[split], need[split, 1] > _TOO_LONG * need[split, 0])
        elements, parent = (
            np.vstack([elements[~split], children]),
            np.append(parent[~split], parent[split][of]),
        )
        excess = np.vstack([excess[~split], _excess(cuts.nodes, children, sizes)])
    elements, of = _transitions(cuts, elements)
    parent = parent[of]
    if snap and _is_folded(cuts.nodes[elements], mesh.nodes[mesh.elements[parent]]):
        return refinement(mesh, sizes, None, lines, check)
    share = np.broadcast_to(mesh.share, len(mesh.elements))[parent]
    thickness, part = mesh.thickness[parent], mesh.part[parent]
    offset = mesh.offset[parent] if isinstance(mesh.offset, np.ndarray) else mesh.offset
    fine = ShellMesh(cuts.nodes, elements, thickness, part, mesh.part_names, share, offset)
    return Refinement(fine, cuts.between)


class _Cuts:
    """The nodes so far, and the midpoint of each edge that has been halved."""

    def __init__(self, nodes: np.ndarray, snap: Snap | None, lines: GridLines | None) -> None:
        self.nodes = nodes.astype(float)
        self._snap = snap
        self.lines = lines
        self._keys, self._middles = np.array([-1]), np.array([-1])
        self._touched = np.zeros(len(nodes), bool)
        self.between: list[np.ndarray] = []

    def middle(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        """-1 where the edge is whole."""
        keys = np.minimum(one, other) * _KEY + np.maximum(one, other)
        at = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys[at] == keys, self._middles[at], -1)

    def halve(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        whole = self.middle(one, other) < 0
        keys = np.unique(np.minimum(one, other)[whole] * _KEY + np.maximum(one, other)[whole])
        ends = np.column_stack(np.divmod(keys, _KEY))
        middles = self.add(ends)
        self._touched[ends] = True
        if self.lines:
            self.nodes[middles] = self.lines.divide(self.nodes[ends])
        if self._snap:
            moved = np.unique([*ends.T, middles])
            self.nodes[moved] = self._snap(self.nodes[moved])
        order = np.argsort(keys := np.append(self._keys, keys))
        self._keys, self._middles = keys[order], np.append(self._middles, middles)[order]
        return self.middle(one, other)

    def add(self, between: np.ndarray) -> np.ndarray:
        points = self.nodes[between].mean(axis=1)
        self.between.append(between)
        self.nodes = np.vstack([self.nodes, points])
        self._touched = np.append(self._touched, np.ones(len(points), bool))
        return np.arange(len(self.nodes) - len(points), len(self.nodes))

    def hanging(self, elements: np.ndarray) -> np.ndarray:
        """(m, 4): the node in the middle of each edge, or -1."""
        found, near = np.full(elements.shape, -1), self._touched[elements].sum(axis=1) > 1
        found[near] = self.middle(elements[near], np.roll(elements[near], -1, axis=1))
        return found

    def forced(self, elements: np.ndarray) -> np.ndarray:
        """(m, 2): the directions in which no transition element could take up the hanging nodes."""
        middles, forced = self.hanging(elements), np.zeros((len(elements), 2), bool)
        near = (middles >= 0).any(axis=1)
        corners, middles = elements[near], middles[near]
        once = middles >= 0
        halves = np.maximum(self.middle(corners, middles), self.middle(middles, np.roll(corners, -1, axis=1)))
        twice = once & (halves >= 0)
        crowded = (corners[:, 2] == corners[:, 3]) & (once.sum(axis=1) > 1)
        forced[near] = twice[:, :2] | twice[:, 2:] | (once[:, :2] & once[:, 2:]) | crowded[:, None]
        return forced


def _excess(nodes: np.ndarray, elements: np.ndarray, sizes: Sizes) -> np.ndarray:
    """(m, 2): the length along the first edge, and along the second, over the allowed one."""
    points = nodes[elements]
    edges = (np.roll(points, -1, axis=1) - points) / sizes(points.mean(axis=1))[:, None]
    lengths = np.linalg.norm(edges, axis=2)
    is_triangle = elements[:, 2:3] == elements[:, 3:]
    return np.where(
        is_triangle, lengths.sum(axis=1, keepdims=True) / 3, (lengths[:, :2] + lengths[:, 2:]) / 2
    )


def _halves(cuts: _Cuts, elements: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The children, and the parent of each. A quad's first pair of edges is halved, or its `second`."""
    is_quad = elements[:, 2] != elements[:, 3]
    a, b, c, d = _turned(elements[is_quad], second[is_quad]).T
    ab, cd = cuts.halve(a, b), cuts.halve(c, d)
    quads = [(a, ab, cd, d), (ab, b, c, cd)]
    a, b, c, _ = elements[~is_quad].T
    ab, bc, ca = cuts.halve(a, b), cuts.halve(b, c), cuts.halve(c, a)
    triangles = [(a, ab, ca, ca), (ab, b, bc, bc), (ca, bc, c, c), (ab, bc, ca, ca)]
    return _gathered([(is_quad, quads), (~is_quad, triangles)])


def _transitions(cuts: _Cuts, elements: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Conforming elements, and the one of `elements` that each comes from."""
    once = cuts.hanging(elements) >= 0
    count, is_quad = once.sum(axis=1), elements[:, 2] != elements[:, 3]
    first = (once & ~np.roll(once, 1, axis=1)).argmax(axis=1)
    groups = [(count == 0, [tuple(elements[count == 0].T)])]

    a, b, c, d = _turned(elements[chosen := is_quad & (count == 1)], first[chosen]).T
    ab = cuts.middle(a, b)
    quad, triangle = (a, ab, c, d), (ab, b, c, c)
    if cuts.lines:
        from_a, from_b = np.linalg.norm(cuts.nodes[np.stack([a, b])] - cuts.lines.centre, axis=2)
        quad, triangle = np.where(from_a > from_b, [(ab, b, c, d), (a, ab, d, d)], [quad, triangle])
    groups.append((chosen, [quad, triangle]))

    a, b, c, d = corners = _turned(elements[chosen := is_quad & (count == 2)], first[chosen]).T
    ab, bc, centre = cuts.middle(a, b), cuts.middle(b, c), cuts.add(corners.T)
    groups.append((chosen, [(a, ab, centre, d), (ab, b, bc, centre), (centre, bc, c, d)]))

    a, b, c = _turned(elements[chosen := ~is_quad & (count == 1), :3], np.minimum(first[chosen], 2)).T
    ab = cuts.middle(a, b)
    groups.append((chosen, [(a, ab, c, c), (ab, b, c, c)]))
    return _gathered(groups)


def _turned(corners: np.ndarray, first: np.ndarray) -> np.ndarray:
    """Each row from its corner `first` on."""
    count = corners.shape[1]
    return np.take_along_axis(corners, (first[:, None] + np.arange(count)) % count, axis=1)


def _gathered(groups: list[tuple[np.ndarray, list]]) -> tuple[np.ndarray, np.ndarray]:
    """Each group has a mask of parents, and their children as columns of corners."""
    children = [np.column_stack(child) for _, each in groups for child in each]
    return np.vstack(children), np.concatenate([np.flatnonzero(mask) for mask, each in groups for _ in each])


def _is_folded(points: np.ndarray, parents: np.ndarray) -> bool:
    """Whether a corner of an element (m, 4, 3) turns against its parent, as a snap across a ligament can."""
    edges = np.roll(points, -1, axis=1) - points
    normal = np.cross(parents[:, 2] - parents[:, 0], parents[:, 3] - parents[:, 1])
    return bool((np.einsum("mck,mk->mc", np.cross(edges, np.roll(edges, -1, axis=1)), normal) < 0).any())
