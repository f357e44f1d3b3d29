"""Boundary conditions on a plane of symmetry, and the whole structure from the part that was solved."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icefem.mesh.shell import ShellMesh


def symmetry_constraints(axis: int) -> np.ndarray:
    """(6,): the displacement across the plane, and the rotations about the axes in it.

    Antisymmetry constrains the other three degrees of freedom.
    """
    across = np.arange(3) == axis
    return np.concatenate([across, ~across])


def mirror_constraints(mesh: ShellMesh, planes: Mapping[int, float]) -> list[np.ndarray]:
    """(n, 6) each: the degrees of freedom that the `planes` (axis: place) constrain."""
    return [np.outer(mesh.nodes_at(axis, at), symmetry_constraints(axis)) for axis, at in planes.items()]


@dataclass(frozen=True, eq=False)
class Unfolded:
    """The whole `mesh`, with the solved node and element that each of its own is an image of."""

    mesh: ShellMesh
    node: np.ndarray
    element: np.ndarray
    node_signs: np.ndarray  # (n, 3)
    element_signs: np.ndarray  # (m, 3)

    def vectors(self, solved: np.ndarray) -> np.ndarray:
        """Displacements or forces (n, 3) at the whole structure's nodes."""
        return solved[self.node] * self.node_signs

    def tensors(self, solved: np.ndarray) -> np.ndarray:
        """Stresses (m, 3, 3) in the whole structure's elements."""
        return solved[self.element] * self.element_signs[:, :, None] * self.element_signs[:, None, :]


def unfold(part: ShellMesh, planes: Mapping[int, float]) -> Unfolded:
    nodes, elements = part.nodes, part.elements
    node, element = np.arange(len(nodes)), np.arange(len(elements))
    node_signs, element_signs = np.ones((len(nodes), 3)), np.ones((len(elements), 3))
    for axis, plane in planes.items():
        flip = np.where(np.arange(3) == axis, -1.0, 1.0)
        off = ~part.nodes_at(axis, plane)[node]
        image = np.where(off, len(nodes) + np.cumsum(off) - 1, np.arange(len(nodes)))
        doubled = off[elements].any(axis=1)
        nodes = np.vstack([nodes, nodes[off] * flip + (1 - flip) * plane])
        node, node_signs = np.append(node, node[off]), np.vstack([node_signs, node_signs[off] * flip])
        # Numbered the other way round, so that the plate's normal still points inboard.
        elements = np.vstack([elements, image[elements[doubled]][:, [1, 0, 3, 2]]])
        element = np.append(element, element[doubled])
        element_signs = np.vstack([element_signs, element_signs[doubled] * flip])
    offset = part.offset[element] if isinstance(part.offset, np.ndarray) else part.offset
    thickness = part.thickness[element]
    whole = ShellMesh(nodes, elements, thickness, part.part[element], part.part_names, offset=offset)
    return Unfolded(whole, node, element, node_signs, element_signs)
