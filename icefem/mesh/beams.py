"""Two-node beams and trusses, and their cross-sections."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np


class Wall(NamedTuple):
    """A rectangle of a section: its mid-line from (y0, z0) to (y1, z1), and its thickness."""

    y0: float
    z0: float
    y1: float
    z1: float
    thickness: float

    @property
    def length(self) -> float:
        return math.hypot(self.y1 - self.y0, self.z1 - self.z0)


@dataclass(frozen=True)
class BeamSection:
    """In the beam's y and z, from its axis, which need not pass through the centroid.

    A section is one of three things. `walls` that do not overlap; a tube of `radii` (outer, inner); or bare
    properties about the `centroid`, which stay elastic in bending. An `area` alone is a truss, and can yield.
    `torsion` is St Venant's constant; for walls it defaults to that of an open section.
    """

    walls: tuple[Wall, ...] = ()
    radii: tuple[float, float] | None = None
    area: float = 0.0
    inertia: tuple[float, float, float] = (0.0, 0.0, 0.0)  # the integrals of y^2, z^2 and y z
    centroid: tuple[float, float] = (0.0, 0.0)
    torsion: float | None = None
    shear_areas: tuple[float, float] | None = (
        None  # along y and z; bare properties default to no shear strain
    )

    @property
    def is_truss(self) -> bool:
        return not (self.walls or self.radii or any(self.inertia) or self.torsion)

    def scaled(self, by: float) -> "BeamSection":
        yy, zz, yz = (by**4 * each for each in self.inertia)
        return BeamSection(
            walls=tuple(Wall(*(by * each for each in wall)) for wall in self.walls),
            radii=self.radii and (by * self.radii[0], by * self.radii[1]),
            area=by**2 * self.area,
            inertia=(yy, zz, yz),
            centroid=(by * self.centroid[0], by * self.centroid[1]),
            torsion=self.torsion and by**4 * self.torsion,
            shear_areas=self.shear_areas and (by**2 * self.shear_areas[0], by**2 * self.shear_areas[1]),
        )


def box_section(width: float, height: float, thicknesses: tuple[float, float, float, float]) -> BeamSection:
    """Centred on the axis, `width` along y. The walls are at +y, +z, -y and -z. Bredt's torsion constant."""
    right, top, left, bottom = thicknesses
    y, z = width / 2, height / 2
    walls = (
        Wall(y - right / 2, bottom - z, y - right / 2, z - top, right),
        Wall(-y, z - top / 2, y, z - top / 2, top),
        Wall(left / 2 - y, bottom - z, left / 2 - y, z - top, left),
        Wall(-y, bottom / 2 - z, y, bottom / 2 - z, bottom),
    )
    a, b = width - (left + right) / 2, height - (top + bottom) / 2
    return BeamSection(walls, torsion=4 * (a * b) ** 2 / (a / top + a / bottom + b / left + b / right))


@dataclass(frozen=True, eq=False)
class Beams:
    """A beam's axis runs between its two nodes plus their `offsets`, which are rigid arms.

    Its x is along that axis, its y the part of `y_axis` that is square to x, and z = x cross y.
    `material` indexes the model's materials, and `section` the `sections`.
    """

    ids: np.ndarray = field(default_factory=lambda: np.arange(0))  # (b,)
    ends: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    y_axis: np.ndarray = field(default_factory=lambda: np.zeros((0, 3)))
    offsets: np.ndarray = field(default_factory=lambda: np.zeros((0, 2, 3)))
    material: np.ndarray = field(default_factory=lambda: np.arange(0))
    section: np.ndarray = field(default_factory=lambda: np.arange(0))
    sections: tuple[BeamSection, ...] = ()

    def __len__(self) -> int:
        return len(self.ends)

    @property
    def trusses(self) -> np.ndarray:
        """Which of them carry an axial force alone."""
        return np.array([each.is_truss for each in self.sections], bool)[self.section]

    def only(self, kept: np.ndarray) -> "Beams":
        """By a mask, or by indices, which may repeat."""
        rows = ("ids", "ends", "y_axis", "offsets", "material", "section")
        return replace(self, **{name: getattr(self, name)[kept] for name in rows})

    def renumbered(self, node: np.ndarray) -> "Beams":
        """`node` has the new index of each old one."""
        return replace(self, ends=node[self.ends])

    def scaled(self, by: float) -> "Beams":
        sections = tuple(each.scaled(by) for each in self.sections)
        return replace(self, offsets=by * self.offsets, sections=sections)

    def axes(self, nodes: np.ndarray) -> np.ndarray:
        """(b, axis, 3). NaN for a beam without length, or whose `y_axis` lies along it."""
        points = nodes[self.ends] + self.offsets
        x = points[:, 1] - points[:, 0]
        with np.errstate(invalid="ignore", divide="ignore"):
            x = x / np.linalg.norm(x, axis=1, keepdims=True)
            toward = np.where(self.trusses[:, None], np.eye(3)[np.abs(x).argmin(axis=1)], self.y_axis)
            z = np.cross(x, toward / np.linalg.norm(toward, axis=1, keepdims=True))
            sine = np.linalg.norm(z, axis=1, keepdims=True)
            z = z / np.where(sine > 1e-6, sine, np.nan)
        return np.stack([x, np.cross(z, x), z], axis=1)
