"""The point of a shell mesh that is nearest to a place, and the elements that continue its plate."""

from typing import NamedTuple

import numpy as np

from icefem.mesh.shell import ShellMesh

_XI, _ETA = np.array([-1.0, 1, 1, -1]), np.array([-1.0, -1, 1, 1])
_EQUAL_MM = 1e-3
_SMOOTH_COSINE = np.cos(np.radians(20))


class Foot(NamedTuple):
    """The `point` of an element's mid-surface that is nearest to a place, and its shape functions there.

    The place lies at `distance` from it, at `height` along the `normal`, and a `gap` outside the steel.
    """

    element: int
    point: np.ndarray
    weights: np.ndarray
    normal: np.ndarray
    distance: float
    height: float
    gap: float


def nearest_feet(mesh: ShellMesh, place: np.ndarray) -> list[Foot]:
    """On the element whose steel is nearest to `place`, and on all that are as near."""
    corners = mesh.nodes[mesh.elements] - place
    to_box = np.linalg.norm(np.maximum(np.maximum(corners.min(axis=1), -corners.max(axis=1)), 0), axis=1)
    reach = mesh.thickness * (0.5 + np.abs(mesh.offset))
    at_most = (np.linalg.norm(corners, axis=2).min(axis=1) + reach).min()
    feet: list[Foot] = []
    near = np.flatnonzero(to_box - reach <= at_most)
    for element in near[np.argsort((to_box - reach)[near], kind="stable")].tolist():
        if to_box[element] - reach[element] > at_most + _EQUAL_MM:
            break
        feet.append(_foot(mesh, element, place))
        at_most = min(at_most, feet[-1].gap)
    return [foot for foot in feet if foot.gap <= at_most + _EQUAL_MM]


def continuing(mesh: ShellMesh, element: int, node: int) -> list[int]:
    """`element`, and those round its `node` that are reached without a junction, a knuckle or a step."""
    touching: list[int] = np.flatnonzero((mesh.elements == node).any(axis=1)).tolist()
    around = {each: {*mesh.elements[each]} for each in touching}
    fan = [element]
    for reached in fan:
        for other_end in around[reached] - {node}:
            beyond = [each for each, nodes in around.items() if each != reached and other_end in nodes]
            if len(beyond) == 1 and beyond[0] not in fan and _is_same_plate(mesh, element, beyond[0]):
                fan.append(beyond[0])
    return fan


def _is_same_plate(mesh: ShellMesh, one: int, other: int) -> bool:
    return bool(
        mesh.part[one] == mesh.part[other]
        and mesh.thickness[one] == mesh.thickness[other]
        and abs(_normal(mesh, one) @ _normal(mesh, other)) > _SMOOTH_COSINE
    )


def _normal(mesh: ShellMesh, element: int) -> np.ndarray:
    a, b, c, d = mesh.nodes[mesh.elements[element]]
    normal = np.cross(c - a, d - b)
    return normal / np.linalg.norm(normal)


def _foot(mesh: ShellMesh, element: int, place: np.ndarray) -> Foot:
    normal, thickness = _normal(mesh, element), mesh.thickness[element]
    offset = np.broadcast_to(mesh.offset, mesh.thickness.shape)[element]
    corners = mesh.nodes[mesh.elements[element]] + offset * thickness * normal
    weights = _nearest_weights(corners - place, normal)
    point = weights @ corners
    height = float((place - point) @ normal)
    aside = float(np.linalg.norm(place - point - height * normal))
    gap = np.hypot(aside, max(abs(height) - thickness / 2, 0))
    return Foot(element, point, weights, normal, float(np.hypot(aside, height)), height, float(gap))


def _nearest_weights(corners: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """(4,): the shape functions at the point of a convex face that is nearest to the origin."""
    sides = np.roll(corners, -1, axis=0) - corners
    if (np.cross(corners, sides) @ normal < 0).any():
        fractions = np.clip(-(corners * sides).sum(axis=1) / np.maximum((sides**2).sum(axis=1), 1e-300), 0, 1)
        edge = int(np.linalg.norm(corners + fractions[:, None] * sides, axis=1).argmin())
        return np.roll([1 - fractions[edge], fractions[edge], 0, 0], edge)
    xi = eta = 0.0
    for _ in range(12):
        weights = (1 + xi * _XI) * (1 + eta * _ETA) / 4
        tangents = np.array([_XI * (1 + eta * _ETA), _ETA * (1 + xi * _XI)]) / 4 @ corners
        # By least squares, as a triangle's map is singular at its third corner.
        xi, eta = (xi, eta) - np.linalg.lstsq(tangents.T, weights @ corners, rcond=1e-9)[0]
    return weights
