"""Beams as the stiffeners that they stand for: a web on the plate with its flange, or a face plate."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from icefem.formats.imported_mesh import listed
from icefem.formats.soundness import area_vectors, edge_keys
from icefem.mesh.beams import BeamSection, Wall
from icefem.mesh.shell import ShellMesh, edges
from icefem.solver.model import ShellModel
from icefem.structure.labels import PLATE

# As fractions of a section's depth: how far its foot may be from the plate, and its web from the nodes.
_FOOT_GAP, _ASIDE = 0.05, 0.2
# The sine of the least angle between a web and the plate.
_UPRIGHT = 0.5


class Profile(NamedTuple):
    """From a beam's nodes: a web of `height` along `up`, and on it a flange between two `tips` along `aside`.

    A face plate has no web, and a flat bar no flange. `moved` is how far it had to go to stand on the plate.
    """

    up: np.ndarray
    aside: np.ndarray
    height: float
    web_thickness: float
    tips: tuple[float, ...] = ()
    flange_thickness: float = 0.0
    moved: float = 0.0

    def __str__(self) -> str:
        web = f"{self.height:.4g}x{self.web_thickness:.3g}"
        if not self.tips:
            return f"FB {web}"
        flange = f"{sum(map(abs, self.tips)):.4g}x{self.flange_thickness:.3g}"
        return f"{'LT'[len(self.tips) - 1]} {web}/{flange}" if self.height else f"face plate {flange}"


def hosts(shell: ShellModel) -> tuple[np.ndarray, np.ndarray]:
    """(b,) each, or -1: the plate's element on whose edge a beam lies, and a web's on whose free edge."""
    ends, owner = edges(shell.mesh.elements)
    keys, wanted = edge_keys(ends), edge_keys(shell.beams.ends)
    on_plate = np.isin(owner, shell.mesh.elements_of(PLATE))
    _, edge, uses = np.unique(keys, return_inverse=True, return_counts=True)
    found = []
    for chosen in (on_plate, ~on_plate & (uses[edge] == 1)):
        order = np.argsort(known := np.append(keys[chosen], np.iinfo(np.int64).max))
        at = order[np.searchsorted(known[order], wanted)]
        found.append(np.where(known[at] == wanted, np.append(owner[chosen], -1)[at], -1))
    return found[0], found[1]


def profiles(shell: ShellModel, chosen: np.ndarray) -> dict[int, Profile]:
    """By index, those of the `chosen` (b,) beams that are stiffeners or face plates of a known section."""
    mesh, beams, found = shell.mesh, shell.beams, {}
    on_plate, on_web = hosts(shell)
    host, axes = np.maximum(on_plate, on_web), beams.axes(mesh.nodes)[:, 1:]
    normals, offsets = _normals(mesh, host), beams.offsets.mean(axis=1)
    for beam in np.flatnonzero(chosen & (host >= 0)).tolist():
        walls, plane = _walls(beams.sections[beams.section[beam]]), axes[beam]
        if not 0 < len(walls) <= 2:
            continue
        lines = [offsets[beam] @ plane.T @ plane + np.reshape(each[:4], (2, 2)) @ plane for each in walls]
        if on_plate[beam] >= 0:
            profile = _stiffener(walls, lines, plane, normals[beam], mesh.thickness[host[beam]])
        else:
            profile = _face_plate(walls, lines, plane, normals[beam])
        slope = np.linalg.norm(plane @ np.subtract(*beams.offsets[beam]))
        if profile and slope <= _FOOT_GAP * max(each.length for each in walls):
            found[beam] = profile
    return found


def moved_warnings(shell: ShellModel, found: dict[int, Profile]) -> list[str]:
    if not (moved := [beam for beam, each in found.items() if each.moved]):
        return []
    return [
        f"The offsets leave the webs of {listed('beam', shell.beams.ids[moved])} up to "
        f"{max(abs(found[beam].moved) for beam in moved):.0f} mm off the plate, as if centroid and shear "
        "centre were mixed up. As shells they stand on it."
    ]


def _walls(section: BeamSection) -> tuple[Wall, ...]:
    """A solid rectangle has its mid-line along its longer side."""
    if len(section.walls) != 1 or (wall := section.walls[0]).thickness <= wall.length:
        return section.walls
    y, z, half = (wall.y0 + wall.y1) / 2, (wall.z0 + wall.z1) / 2, wall.thickness / wall.length / 2
    dy, dz = half * (wall.z1 - wall.z0), half * (wall.y0 - wall.y1)
    return (Wall(y - dy, z - dz, y + dy, z + dz, wall.length),)


def _normals(mesh: ShellMesh, elements: np.ndarray) -> np.ndarray:
    areas = area_vectors(mesh.nodes[mesh.elements[elements]])
    return areas / np.linalg.norm(areas, axis=1, keepdims=True)


def _frame(line: np.ndarray, plane: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Along a wall's mid-line (2, 3) toward its farther end, and square to that in the section's `plane`."""
    along = (line[1] - line[0]) / np.linalg.norm(line[1] - line[0])
    along = along if line.sum(axis=0) @ along >= 0 else -along
    y, z = plane @ along
    return along, y * plane[1] - z * plane[0]


def _stiffener(
    walls: tuple[Wall, ...], lines: list[np.ndarray], plane: np.ndarray, normal: np.ndarray, plate_mm: float
) -> Profile | None:
    """The web runs from the nodes to the flange's mid-plane, as on a generated side."""
    web = int(np.argmax([abs(_frame(each, plane)[0] @ normal) for each in lines]))
    up, aside = _frame(lines[web], plane)
    (foot, top), beside = np.sort(lines[web] @ up), lines[web][0] @ aside
    gap, moved = plate_mm + _FOOT_GAP * top, 0.0
    # An offset meant for the shear centre may have been given to the centroid, or the reverse.
    if abs(foot) > gap and len(walls) == 2 and abs(abs(foot) - _centroid_to_flange(walls, web)) <= gap:
        moved = float(plate_mm / 2 - foot)
        lines, foot, top = [each + moved * up for each in lines], foot + moved, top + moved
    if abs(foot) > gap or abs(beside) > _ASIDE * top or abs(up @ normal) < _UPRIGHT or top < 2 * plate_mm:
        return None
    if len(walls) == 1:
        return Profile(up, aside, float(top), walls[0].thickness)
    flange, thickness = lines[1 - web], walls[1 - web].thickness
    (low, high), (left, right) = np.sort(flange @ up), np.sort(flange @ aside - beside)
    margin = 0.51 * walls[web].thickness
    if high - low > 0.01 * top or abs(low - top) > thickness or left > margin or right < -margin:
        return None
    # An angle's flange starts at the web's mid-plane, and keeps its width, of which the web may be a part.
    width = right - left + walls[web].thickness * (top > low)
    tips = (width,) if left > -margin else (-width,) if right < margin else (left, right)
    return Profile(up, aside, float(low), walls[web].thickness, tuple(map(float, tips)), thickness, moved)


def _centroid_to_flange(walls: tuple[Wall, ...], web: int) -> float:
    areas = [each.length * each.thickness for each in walls]
    return areas[web] / sum(areas) * (walls[web].length + walls[1 - web].thickness) / 2


def _face_plate(
    walls: tuple[Wall, ...], lines: list[np.ndarray], plane: np.ndarray, normal: np.ndarray
) -> Profile | None:
    """A flat bar that lies across a web's edge, within half its thickness, is put on that edge."""
    aside, up = _frame(lines[0], plane)
    (left, right), thickness = np.sort(lines[0] @ aside).tolist(), walls[0].thickness
    if len(walls) > 1 or abs(aside @ normal) < 0.9 or abs(lines[0][0] @ up) > 0.51 * thickness:
        return None
    if left > 0.51 * thickness:
        return None
    return Profile(
        up, aside, 0.0, 0.0, (right - left,) if left > -0.51 * thickness else (left, right), thickness
    )


def with_fins(shell: ShellModel) -> ShellMesh:
    """The mesh, with a web of its depth for each beam on the plate, by which the framing is found."""
    mesh, beams = shell.mesh, shell.beams
    if not len(beams):
        return mesh
    host = hosts(shell)[0]
    beams, normals = beams.only(chosen := (host >= 0) & ~beams.trusses), _normals(mesh, host[chosen])
    slopes = np.einsum("bak,bk->ba", beams.axes(mesh.nodes)[:, 1:], normals)
    reach = np.zeros((len(beams), 2))
    for index in np.unique(beams.section).tolist():
        heights = slopes[beams.section == index] @ _extremes(beams.sections[index]).T
        reach[beams.section == index] = np.column_stack([heights.min(axis=1), heights.max(axis=1)])
    reach += np.einsum("bk,bk->b", beams.offsets.mean(axis=1), normals)[:, None]
    # A beam without an offset reaches both ways, and so does not show which is inboard.
    beam, way = np.nonzero(np.abs(reach) > np.maximum(0.8 * np.abs(reach).max(axis=1, keepdims=True), 1))
    ends = beams.ends[beam]
    tops = mesh.nodes[ends[:, ::-1]] + (reach[beam, way, None] * normals[beam])[:, None]
    fins = np.hstack([ends, len(mesh.nodes) + np.arange(ends.size).reshape(-1, 2)])
    return replace(
        mesh,
        nodes=np.vstack([mesh.nodes, tops.reshape(-1, 3)]),
        elements=np.vstack([mesh.elements, fins]),
        thickness=np.append(mesh.thickness, np.full(len(fins), mesh.thickness.min())),
        part=np.append(mesh.part, np.full(len(fins), len(mesh.part_names))),
        part_names=(*mesh.part_names, "beams"),
        share=1.0,
        offset=0.0,
    )


def _extremes(section: BeamSection) -> np.ndarray:
    """(k, 2): the ends of the walls; or the middles of the sides of a rectangle that is as stiff."""
    if section.walls:
        return np.array(_walls(section))[:, :4].reshape(-1, 2)
    halves = (
        np.full(2, section.radii[0])
        if section.radii
        else np.sqrt(3 * np.array(section.inertia[:2]) / section.area)
    )
    return section.centroid + np.vstack([np.diag(halves), -np.diag(halves)])
