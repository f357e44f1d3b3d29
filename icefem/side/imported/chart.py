"""The plane in which ice patches are placed on an imported shell plate, and its crossings with a line."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from icefem.case.imported_case import ImportedModelOptions
from icefem.errors import InputError
from icefem.formats.soundness import area_vectors, edge_keys, groups
from icefem.mesh.shell import ShellMesh, edges
from icefem.side.surveyor import Crossings
from icefem.structure.labels import PLATE
from load_patches import Patch, nodal_forces

# The chart ends where the shell has turned from it by 60 degrees.
_FACING = 0.5
# Keeps a section clear of the nodes, and so of the edges that run along it.
_ASIDE_MM = 1e-4


@dataclass(frozen=True, eq=False)
class Chart:
    """`axes` has x (along the ship), y (up) and z (inboard) as rows, and may be left-handed.

    `faces` are the elements of `mesh` that ice can reach.
    """

    mesh: ShellMesh
    faces: np.ndarray
    origin: np.ndarray
    axes: np.ndarray

    @cached_property
    def points(self) -> np.ndarray:
        """(n, 2): each node, seen along z."""
        return (self.mesh.nodes - self.origin) @ self.axes[:2].T

    @cached_property
    def face_nodes(self) -> np.ndarray:
        return np.unique(self.mesh.elements[self.faces])

    @cached_property
    def face_edges(self) -> np.ndarray:
        return edges(self.mesh.elements[self.faces])[0]

    @cached_property
    def normals(self) -> np.ndarray:
        """(n, 3): inboard at the plate's nodes, however its elements are numbered; zero elsewhere."""
        corners = self.mesh.elements[self.faces]
        areas, normals = area_vectors(self.mesh.nodes[corners]), np.zeros_like(self.mesh.nodes)
        np.add.at(normals, corners, (areas * np.sign(areas @ self.axes[2])[:, None])[:, None])
        return normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)

    @cached_property
    def depths(self) -> np.ndarray:
        """(n,): each node's distance inboard of the plate."""
        nodes = self.mesh.nodes
        foot = self.face_nodes[KDTree(nodes[self.face_nodes]).query(nodes)[1]]
        return np.einsum("ij,ij->i", nodes - nodes[foot], self.normals[foot])

    def centred(self, place: np.ndarray) -> "Chart":
        """With its origin on the plate, at `place` (2,) of this chart."""
        (nodes,), (weights,) = self.crossings(self.face_edges, 0, place[0]).interpolation(place[1:])
        depth = (weights @ self.mesh.nodes[nodes] - self.origin) @ self.axes[2]
        return replace(self, origin=self.origin + np.append(place, depth) @ self.axes)

    def on(self, mesh: ShellMesh) -> "Chart":
        """The same plane, for another mesh of the same structure."""
        plate = mesh.elements_of(PLATE)
        distances = np.linalg.norm(mesh.nodes[mesh.elements[plate]].mean(axis=1) - self.origin, axis=1)
        facing, label = _facing(mesh, self.axes[2])
        nearest = np.where(facing, distances, np.inf).argmin()
        return replace(self, mesh=mesh, faces=plate[facing & (label == label[nearest])])

    def in_axes(self, points: np.ndarray) -> np.ndarray:
        """(k, 3): points of the file, along the chart's axes from its origin."""
        return (points - self.origin) @ self.axes.T

    def crossings(self, ends: np.ndarray, axis: int, place: float) -> Crossings:
        """Of the edges `ends` (k, 2), with the line on which coordinate `axis` equals `place`."""
        extent = self.points[self.face_nodes, axis]
        place = np.clip(place + _ASIDE_MM, extent.min() + _ASIDE_MM, extent.max() - _ASIDE_MM)
        gaps = self.points[ends, axis] - place
        crossing = (gaps[:, 0] < 0) != (gaps[:, 1] < 0)
        ends, fraction = ends[crossing], gaps[crossing, 0] / np.subtract(*gaps[crossing].T)
        start, end = self.points[ends, 1 - axis].T
        places = start + fraction * (end - start)
        order = np.argsort(places)
        return Crossings(places[order], ends[order], fraction[order])

    def force(self, patch: Patch, part: ShellMesh | None = None) -> np.ndarray:
        """(n, 6) on the chart's mesh, or on the `part` of it that comes first."""
        mesh = part or self.mesh
        faces = mesh.elements[self.faces[self.faces < len(mesh.elements)]]
        forces = nodal_forces(patch, mesh.nodes, faces, chart=self.points[: len(mesh.nodes)])
        return np.hstack([np.sign(np.linalg.det(self.axes)) * forces, np.zeros_like(forces)])


def make_chart(mesh: ShellMesh, options: ImportedModelOptions) -> tuple[Chart, list[str]]:
    """Square to the plate at the case's origin; without one, to its mean normal and centred on it."""
    plate = mesh.elements_of(PLATE)
    corners = mesh.nodes[mesh.elements[plate]]
    areas, centres = area_vectors(corners), corners.mean(axis=1)
    sizes = np.linalg.norm(areas, axis=1)
    origin = np.array(options.origin_mm or np.average(centres, axis=0, weights=sizes))
    distances = np.linalg.norm(centres - origin, axis=1)
    nearest = int(distances.argmin())
    if options.origin_mm and distances[nearest] > np.ptp(corners[nearest], axis=0).max() + 100:
        raise InputError(
            f"model.origin_mm = {list(options.origin_mm)}: lies {distances[nearest]:.0f} mm from the "
            "surface; it must be a point of it, in the file's axes and in mm"
        )
    near = distances <= (distances[nearest] + np.sqrt(sizes[nearest]) if options.origin_mm else np.inf)
    normal = np.linalg.eigh((areas[near].T / sizes[near]) @ areas[near])[1][:, -1]
    facing, label = _facing(mesh, normal)
    if not facing[nearest] or (
        not options.origin_mm and sizes[label == label[nearest]].sum() < sizes.sum() / 1.8
    ):
        raise InputError("model.origin_mm is missing; give a point of the surface where the ice is to act")
    faces = plate[facing & (label == label[nearest])]
    sense, warnings = _inboard_sense(mesh, faces, normal, options)
    chart = Chart(mesh, faces, origin, _axes(sense * normal, options))
    extent = chart.points[chart.face_nodes]
    middle = np.zeros(2) if options.origin_mm else (extent.min(axis=0) + extent.max(axis=0)) / 2
    return chart.centred(middle), warnings


def _facing(mesh: ShellMesh, normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each of the plate's elements: whether it faces `normal`, and its connected region of such."""
    plate = mesh.elements[mesh.elements_of(PLATE)]
    areas = area_vectors(mesh.nodes[plate])
    facing = np.abs(areas @ normal) > _FACING * np.linalg.norm(areas, axis=1)
    return facing, groups(len(mesh.nodes), edges(plate[facing])[0])[plate[:, 0]]


def welds(mesh: ShellMesh, faces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The edges (k, 2) along which other elements stand on `faces`, and those elements."""
    ends, owner = edges(mesh.elements)
    keys, normals = edge_keys(ends), area_vectors(mesh.nodes[mesh.elements])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    own = np.flatnonzero(np.isin(owner, faces))
    own = own[np.argsort(keys[own])]
    met = own[np.minimum(np.searchsorted(keys[own], keys), len(own) - 1)]
    upright = np.abs(np.einsum("ij,ij->i", normals[owner], normals[owner[met]])) < 0.9
    standing = (keys[met] == keys) & upright & ~np.isin(owner, mesh.elements_of(PLATE))
    return ends[standing], owner[standing]


def _inboard_sense(
    mesh: ShellMesh, faces: np.ndarray, normal: np.ndarray, options: ImportedModelOptions
) -> tuple[float, list[str]]:
    """Inboard is where the framing is."""
    if options.inboard:
        if abs(cosine := normal @ options.inboard / np.linalg.norm(options.inboard)) < 0.1:
            raise InputError(f"model.inboard: lies in the surface, whose normal is {_shown(normal)}")
        return float(np.sign(cosine)), []
    ends, owner = welds(mesh, faces)
    rise = (mesh.nodes[mesh.elements[owner]].mean(axis=1) - mesh.nodes[ends].mean(axis=1)) @ normal
    if len(rise) and abs(votes := np.sign(rise).mean()) > 0.5:
        return float(np.sign(votes)), []
    sense = 1.0 if area_vectors(mesh.nodes[mesh.elements[faces]]).sum(axis=0) @ normal >= 0 else -1.0
    return sense, [
        f"No framing shows which side is inboard, so the ice pushes along {_shown(sense * normal)}, as most "
        "of the surface's normals point. model.inboard sets that."
    ]


def _axes(inboard: np.ndarray, options: ImportedModelOptions) -> np.ndarray:
    along = np.array(options.along or ((0.0, 1, 0) if abs(inboard[0]) > 0.9 else (1.0, 0, 0)))
    up = np.cross(inboard, along / np.linalg.norm(along))
    if np.linalg.norm(up) < 0.1:
        raise InputError(f"model.along: must run along the surface, whose normal is {_shown(inboard)}")
    up /= np.linalg.norm(up)
    # Up is the file's positive way, on either side of the ship.
    axes = np.array([np.cross(up, inboard), up * np.sign(up[np.abs(up).argmax()]), inboard])
    return np.where(np.abs(axes - np.round(axes)) < 1e-9, np.round(axes), axes)


def _shown(direction: np.ndarray) -> str:
    return str((np.round(direction, 2) + 0.0).tolist())
