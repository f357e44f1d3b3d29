"""A mesh of four- and three-node shells."""

from dataclasses import dataclass, replace

import numpy as np

from icefem.structure.labels import kind_of


@dataclass(frozen=True, eq=False)
class ShellMesh:
    """Nodes (n, 3) and elements (m, 4). A triangle repeats its third node.

    `share` is the fraction of each element that belongs to the model: a half for one that lies in a plane
    of symmetry. Unlike half the thickness, that also gives it half the bending stiffness.
    `offset` is how far each mid-surface lies from the nodes along the normal, as a fraction of the thickness.
    """

    nodes: np.ndarray
    elements: np.ndarray
    thickness: np.ndarray
    part: np.ndarray
    part_names: tuple[str, ...] = ("shell",)
    share: np.ndarray | float = 1.0
    offset: np.ndarray | float = 0.0

    @property
    def triangles(self) -> np.ndarray:
        """Which elements are triangles."""
        return self.elements[:, 2] == self.elements[:, 3]

    def elements_of(self, *names: str) -> np.ndarray:
        """The indices of the elements in the named parts, and in the numbered parts of those kinds."""
        wanted = [index for index, name in enumerate(self.part_names) if {name, kind_of(name)} & {*names}]
        return np.flatnonzero(np.isin(self.part, wanted))

    def nodes_at(self, axis: int, position: float) -> np.ndarray:
        """Which nodes lie in the plane where coordinate `axis` equals `position`."""
        return np.abs(self.nodes[:, axis] - position) <= 1e-9 * np.ptp(self.nodes, axis=0).max()

    def moved(self, nodes: np.ndarray) -> "ShellMesh":
        return replace(self, nodes=nodes)


def edges(elements: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every element's edges (k, 2), in its own sense, and the element of each."""
    ends = np.stack([elements, np.roll(elements, -1, axis=1)], axis=2).reshape(-1, 2)
    real = ends[:, 0] != ends[:, 1]
    return ends[real], np.flatnonzero(real) // 4


def rigid_body_modes(arms: np.ndarray) -> np.ndarray:
    """(6, n, 6): the three translations and three rotations, at nodes with these lever `arms` (n, 3)."""
    modes = np.tile(np.eye(6)[:, None], (1, len(arms), 1))
    modes[3:, :, :3] = np.cross(np.eye(3)[:, None], arms)
    return modes
