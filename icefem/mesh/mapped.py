"""Rectangular plates meshed from one set of lines along each axis, so that they conform where they meet."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

import numpy as np

from icefem.mesh.grading import Grading
from icefem.mesh.shell import ShellMesh
from icefem.structure.plates import (
    COINCIDENT_MM,
    Plate,
    Structure,
    nearest_index,
    nearest_line,
    with_coordinate,
)


class MappedGrid:
    """The lines for the part of `structure` on the positive side of the symmetry `planes` (axis: place).

    Every plate counts as its rectangle. Those `left_out`, by index, have lines but get no elements, and
    the lines also pass `through` the given points (n, 3).
    """

    def __init__(
        self,
        structure: Structure,
        gradings: Sequence[Grading],
        planes: Mapping[int, float],
        left_out: Container[int] = (),
        through: np.ndarray | None = None,
    ) -> None:
        self.gradings = gradings
        self._parts = tuple(structure.steels)
        self._planes = planes
        kept = {
            index: part for index, plate in enumerate(structure.plates) if (part := clipped(plate, planes))
        }
        points = np.array([corner for plate in kept.values() for corner in (plate.low, plate.high)])
        if through is not None:
            points = np.vstack([points, _apart(through, points)])
        self.lines, self.fine_lines = zip(
            *(grading.lines(points[:, axis].tolist()) for axis, grading in enumerate(gradings)), strict=True
        )
        # Where plates overlap, as level flanges do at a crossing, the first in this order is kept.
        self._plates = sorted(
            (plate for index, plate in kept.items() if index not in left_out),
            key=lambda plate: -plate.thickness,
        )
        corners = np.reshape([(plate.low, plate.high) for plate in self._plates], (-1, 2, 3))
        nearest = [nearest_index(lines, corners[..., axis]) for axis, lines in enumerate(self.lines)]
        self._ranges = np.stack(nearest, axis=-1)

    @property
    def element_count(self) -> int:
        """Known before anything large is allocated."""
        return int(np.maximum(self._ranges[:, 1] - self._ranges[:, 0], 1).prod(axis=1).sum())

    def mesh(self) -> ShellMesh:
        shape = [len(lines) for lines in self.lines]
        strides = (shape[1] * shape[2], shape[2], 1)
        quads = []
        for plate, (low, high) in zip(self._plates, self._ranges, strict=True):
            normal = plate.normal
            u, v = (normal + 1) % 3, (normal + 2) % 3
            first = np.add.outer(
                np.arange(low[u], high[u]) * strides[u], np.arange(low[v], high[v]) * strides[v]
            )
            steps = np.array([0, strides[u], strides[u] + strides[v], strides[v]])
            quads.append(first.reshape(-1, 1) + low[normal] * strides[normal] + steps)
        plate_of = np.repeat(np.arange(len(quads)), [len(each) for each in quads])
        normals = np.array([plate.normal for plate in self._plates])
        corners = np.concatenate(quads)
        _, kept = np.unique(3 * corners[:, 0] + normals[plate_of], return_index=True)
        used, elements = np.unique(corners[kept], return_inverse=True)
        indices = np.unravel_index(used, shape)
        properties = [self.properties(plate) for plate in self._plates]
        thickness, part, share = np.array(properties)[plate_of[kept]].T.copy()
        nodes = np.column_stack([lines[index] for lines, index in zip(self.lines, indices, strict=True)])
        return ShellMesh(nodes, elements.reshape(-1, 4), thickness, part.astype(int), self._parts, share)

    def properties(self, plate: Plate) -> tuple[float, int, float]:
        """The thickness, part and share of a plate's elements."""
        plane = self._planes.get(plate.normal, np.inf)
        share = 0.5 if abs(plate.low[plate.normal] - plane) <= COINCIDENT_MM else 1.0
        return plate.thickness, self._parts.index(plate.part), share


def clipped(plate: Plate, planes: Mapping[int, float]) -> Plate | None:
    """The plate with what its rectangle has on the positive side of the planes, if anything."""
    for axis, plane in planes.items():
        if plate.high[axis] - plane <= (-COINCIDENT_MM if plate.normal == axis else COINCIDENT_MM):
            return None
        plate = replace(plate, low=with_coordinate(plate.low, axis, max(plate.low[axis], plane)))
    return plate


def _apart(points: np.ndarray, corners: np.ndarray) -> np.ndarray:
    """`points`, each coordinate made equal to a corner's that it coincides with, so that no edge moves."""
    moved = points.copy()
    for along, places in zip(moved.T, corners.T, strict=True):
        nearest = nearest_line(np.unique(places), along)
        np.copyto(along, nearest, where=np.abs(nearest - along) <= COINCIDENT_MM)
    return moved
