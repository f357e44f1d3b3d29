"""Checks and repairs of an imported mesh: element shapes, coincident or hanging nodes, and mixed normals."""

from dataclasses import replace
from itertools import chain

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from icefem.errors import InputError
from icefem.formats.imported_mesh import ImportedMesh
from icefem.mesh.shell import edges

# Nodes this near, as a fraction of the shortest edge at them, are coincident.
_MERGE_TOLERANCE = 1e-3
_MAX_WARP_DEG = 20
# A node this near to an element, as a fraction of the shortest edge of either, was meant to join it.
_CONTACT_TOLERANCE = 0.05


def area_vectors(points: np.ndarray) -> np.ndarray:
    """(m, 3): each element's normal times its area, from its corners (m, 4, 3)."""
    return np.cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1]) / 2


def groups(count: int, pairs: np.ndarray) -> np.ndarray:
    """A label from 0 for each of `count` things, the same for all that `pairs` (k, 2) link."""
    links = coo_array((np.ones(len(pairs), bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(links, directed=False)[1]


def edge_keys(ends: np.ndarray) -> np.ndarray:
    """A number for each edge, whichever way it runs."""
    return (ends.min(axis=1).astype(np.int64) << 32) + ends.max(axis=1)


def with_valid_shapes(mesh: ImportedMesh) -> ImportedMesh:
    """Quads that repeat a node become triangles; what has no proper shape is refused."""
    repeats = mesh.elements == np.roll(mesh.elements, -1, axis=1)
    shift = np.where(repeats.any(axis=1), repeats.argmax(axis=1) + 2, 0)
    mesh = replace(mesh, elements=np.take_along_axis(mesh.elements, (np.arange(4) + shift[:, None]) % 4, 1))
    points, triangles = mesh.nodes[mesh.elements], repeats.any(axis=1)
    sides, areas = np.roll(points, -1, axis=1) - points, area_vectors(points)
    corners = np.cross(np.roll(sides, 1, axis=1), sides)
    corners[triangles] = areas[triangles, None]
    size, longest = np.linalg.norm(areas, axis=1), np.linalg.norm(sides, axis=2).max(axis=1)
    opening = np.einsum("eck,ek->ec", corners, areas)
    # A straight corner is poor but works, as the Gauss points lie inside.
    bad = ~(size > 1e-7 * longest**2) | (opening.min(axis=1) < -1e-3 * size**2)
    if bad.any():
        raise InputError(
            f"{mesh.source}: {mesh.name_elements(np.flatnonzero(bad))}: the shape is concave, crossed or "
            "without area; the corners must go round the element in order"
        )
    lift = np.abs(np.einsum("ek,ek->e", sides[:, 0], areas)) / size
    if len(warped := np.flatnonzero(2 * lift > np.radians(_MAX_WARP_DEG) * np.sqrt(size))):
        mesh = mesh.warning(
            f"Quads are warped by over {_MAX_WARP_DEG} degrees, which costs accuracy: "
            f"{mesh.name_elements(warped)}."
        )
    # A doubler shares the plate's nodes, and lies off it.
    first, offset = (
        first_of_each(mesh.elements),
        (mesh.offset * np.nan_to_num(mesh.thickness))[:, None] * areas,
    )
    in_place = np.isclose(offset, offset[first], atol=0).all(axis=1)
    if len(doubled := np.flatnonzero((first != np.arange(len(size))) & in_place)):
        mesh = mesh.warning(
            "Some elements lie on the same nodes as others, and both carry load: "
            f"{mesh.name_elements(doubled)}."
        )
    return mesh


def first_of_each(elements: np.ndarray) -> np.ndarray:
    """(m,): the first element on the same nodes as each."""
    rows = elements.copy()
    rows[rows[:, 2] == rows[:, 3], 3] = -1
    _, first, same = np.unique(np.sort(rows, axis=1), axis=0, return_index=True, return_inverse=True)
    return first[same.ravel()]


def _shortest_edges(mesh: ImportedMesh) -> np.ndarray:
    """(n,): at each node; zero at one that has none."""
    ends = np.vstack([edges(mesh.elements)[0], mesh.beams.ends])
    lengths = np.linalg.norm(np.subtract(*mesh.nodes[ends.T]), axis=1)
    shortest = np.full(len(mesh.nodes), np.inf)
    for end in ends.T:
        np.minimum.at(shortest, end, np.where(lengths > 0, lengths, np.inf))
    return np.where(np.isfinite(shortest), shortest, 0.0)


def hanging_nodes(mesh: ImportedMesh) -> np.ndarray:
    """The nodes of free edges that lie on another element's edge or face, away from its corners."""
    if not len(mesh.elements):
        return np.arange(0)
    ends = edges(mesh.elements)[0]
    _, first, uses = np.unique(edge_keys(ends), return_index=True, return_counts=True)
    free = np.setdiff1d(ends[first[uses == 1]], mesh.constraints.nodes)
    halves = np.vstack([mesh.elements[:, :3], mesh.elements[:, [0, 2, 3]]])
    normals = area_vectors(mesh.nodes[halves[:, [0, 1, 2, 2]]])
    areas = np.linalg.norm(normals, axis=1)
    halves, normals = halves[areas > 0], normals[areas > 0] / areas[areas > 0, None]
    points, shortest = mesh.nodes[halves], _shortest_edges(mesh)
    centres = points.mean(axis=1)
    radii = (1 + _CONTACT_TOLERANCE) * np.linalg.norm(points - centres[:, None], axis=2).max(axis=1)
    near = KDTree(mesh.nodes[free]).query_ball_point(centres, radii)
    half = np.repeat(np.arange(len(halves)), [len(each) for each in near])
    node = free[np.fromiter(chain.from_iterable(near), int)]
    reach = _CONTACT_TOLERANCE * np.minimum(shortest[node], shortest[halves[half]].min(axis=1))

    offsets, sides = mesh.nodes[node, None] - points[half], (np.roll(points, -1, axis=1) - points)[half]
    normal = normals[half]
    inside = np.einsum("pck,pk->pc", np.cross(sides, offsets), normal) / np.linalg.norm(sides, axis=2)
    touches = (np.abs(np.einsum("pk,pk->p", offsets[:, 0], normal)) < reach) & (inside.min(axis=1) > -reach)
    # The sides' margins alone reach far beyond a sharp corner.
    touches &= np.maximum(offsets.min(axis=1), -offsets.max(axis=1)).max(axis=1) < reach
    at_a_corner = np.linalg.norm(offsets, axis=2).min(axis=1) <= _MERGE_TOLERANCE * shortest[node]
    return np.unique(node[touches & ~at_a_corner])


def with_hanging_nodes_named(mesh: ImportedMesh) -> ImportedMesh:
    if not len(hanging := hanging_nodes(mesh)):
        return mesh
    return mesh.warning(
        f"The mesh is not joined at {mesh.name_nodes(hanging)}: other elements pass there without a node, so "
        "no force crosses. Mesh the parts with shared nodes unless a slit is meant."
    )


def coincident_nodes(mesh: ImportedMesh, within: float | None = None) -> np.ndarray:
    """(n,): the first node in the same place as each; by default, to a thousandth of an element."""
    count = len(mesh.nodes)
    reach = _MERGE_TOLERANCE * _shortest_edges(mesh) if within is None else np.full(count, within)
    distance, near = KDTree(mesh.nodes).query(mesh.nodes, k=8)
    # Nodes of a constraint lie together on purpose: it says how they are joined.
    apart = np.isin(np.arange(count + 1), [*mesh.constraints.nodes, count])
    loose = np.append(apart[:-1] & ~mesh.member_nodes(), True)
    meant = (apart[:-1, None] & apart[near]) | loose[:-1, None] | loose[near]
    node, rank = np.nonzero((distance <= reach[:, None]) & ~meant)
    label = groups(count, np.column_stack([node, near[node, rank]]))
    return np.unique(label, return_index=True)[1][label]


def merged(mesh: ImportedMesh, within: float | None = None) -> ImportedMesh:
    """Coincident nodes merged into one, with the constraints and sets of each."""
    first = coincident_nodes(mesh, within)
    if not len(later := np.flatnonzero(first != np.arange(len(first)))):
        return mesh
    fixed = mesh.fixed.copy()
    np.logical_or.at(fixed, first, mesh.fixed)
    mesh = mesh.warning(f"Merged with other nodes in the same places: {mesh.name_nodes(later)}.")
    sets = {name: np.unique(first[nodes]) for name, nodes in mesh.node_sets.items()}
    joined = replace(mesh, elements=first[mesh.elements], fixed=fixed, node_sets=sets)
    joined = replace(
        joined, beams=mesh.beams.renumbered(first), constraints=mesh.constraints.renumbered(first)
    )
    return joined.only(np.ones(len(mesh.elements), bool))


def opposed_neighbours(mesh: ImportedMesh, chosen: np.ndarray) -> np.ndarray:
    """(k, 2): the pairs of `chosen` elements that continue one smooth surface with opposite normals."""
    ends, owner = edges(mesh.elements[chosen])
    keys = edge_keys(ends)
    order = np.argsort(keys, kind="stable")
    pairs = np.column_stack([order[:-1], order[1:]])[np.diff(keys[order]) == 0]
    pairs = chosen[owner[pairs[ends[pairs[:, 0], 0] == ends[pairs[:, 1], 0]]]]
    a, b = (area_vectors(mesh.nodes[mesh.elements[each]]) for each in pairs.T)
    return pairs[np.einsum("ij,ij->i", a, b) < -0.7 * np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)]
