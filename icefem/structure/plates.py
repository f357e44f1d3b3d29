"""A structure as plates of steel. Each is drawn flat, across one axis; a `Form` curves and leans them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from icefem.case.side.edges import ALL_PINNED, Conditions
from icefem.case.steel import Steel
from icefem.structure.form import Form
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.outline import Outline, Point

# Closer than this, in mm, two faces of a structure are the same one.
COINCIDENT_MM = 0.2


class Rim(NamedTuple):
    """A flat bar round a hole or along a straight `edge` of a plate, between two `offsets` from it."""

    part: str
    edge: Outline
    offsets: tuple[float, float]
    thickness: float

    @property
    def area(self) -> float:
        """Without the tapers at the ends of a straight one."""
        ring = self.edge.ring(lambda _: 10) if self.edge.rounded else np.array(self.edge.corners)
        length = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).sum() / (
            1 if self.edge.rounded else 2
        )
        return float(length * (self.offsets[1] - self.offsets[0]))


@dataclass(frozen=True)
class Plate:
    """The mid-plane between two opposite corners, which share the coordinate of its normal.

    It fills that rectangle, or else its `outline`, but for the `holes` in it and the `slots` in its edge.
    """

    part: str
    low: Point
    high: Point
    thickness: float
    outline: Outline | None = None
    holes: tuple[Outline, ...] = ()
    slots: tuple[Outline, ...] = ()
    rims: tuple[Rim, ...] = ()

    @classmethod
    def between(cls, part: str, one: Point, other: Point, thickness: float) -> "Plate":
        low, high = Outline.through(np.sort([one, other], axis=0)).corners
        return cls(part, low, high, thickness)

    @classmethod
    def polygon(cls, part: str, outline: Outline, thickness: float) -> "Plate":
        low, high = Outline.through(outline.box).corners
        return cls(part, low, high, thickness, outline)

    @property
    def normal(self) -> int:
        return int(np.argmin(np.subtract(self.high, self.low)))

    @property
    def openings(self) -> tuple[Outline, ...]:
        return self.holes + self.slots

    @property
    def is_rectangle(self) -> bool:
        return not (self.outline or self.openings)

    @property
    def edge(self) -> Outline:
        if self.outline:
            return self.outline
        axis = (self.normal + 1) % 3
        second, fourth = (
            with_coordinate(self.low, axis, self.high[axis]),
            with_coordinate(self.high, axis, self.low[axis]),
        )
        return Outline((self.low, second, self.high, fourth))

    @property
    def area(self) -> float:
        return self.edge.area - sum(opening.area for opening in self.openings)

    def mirrored(self, axis: int, position: float) -> "Plate":
        low, high = 2 * position - self.high[axis], 2 * position - self.low[axis]
        return replace(
            self,
            low=with_coordinate(self.low, axis, low),
            high=with_coordinate(self.high, axis, high),
            outline=self.outline and self.outline.mirrored(axis, position),
            holes=tuple(hole.mirrored(axis, position) for hole in self.holes),
            slots=tuple(slot.mirrored(axis, position) for slot in self.slots),
            rims=tuple(rim._replace(edge=rim.edge.mirrored(axis, position)) for rim in self.rims),
        )

    def trace(self, axis: int, position: float) -> np.ndarray:
        """(2, 3): the box of what the plate has in a plane that it reaches, whatever its openings."""
        if not self.outline or axis == self.normal:
            return np.array([with_coordinate(corner, axis, position) for corner in (self.low, self.high)])
        ring = self.outline.ring()
        off = ring[:, axis] - position
        off[np.abs(off) <= COINCIDENT_MM] = 0
        ahead, off_ahead = np.roll(ring, -1, axis=0), np.roll(off, -1)
        cut = off * off_ahead < 0
        crossings = ring[cut] + (ahead - ring)[cut] * (off[cut] / (off - off_ahead)[cut])[:, None]
        points = np.vstack([ring[off == 0], crossings])
        points[:, axis] = position
        return np.array([points.min(axis=0), points.max(axis=0)])


class Weld(NamedTuple):
    """The line, as a box (2, 3), along which a plate may meet the `other` one, an index."""

    other: int
    box: np.ndarray


@dataclass(frozen=True)
class Structure:
    """Plates that are welded wherever they meet, and the steel of each part.

    The shell plate lies in the plane z = 0. Whatever reaches one of its edges has that edge's boundary
    condition there. The plates that are `held`, by index, are constrained along their inboard edge.
    Where plates overlap in one plane, the thickest is kept.
    """

    plates: tuple[Plate, ...]
    steels: dict[str, Steel]
    conditions: Conditions = ALL_PINNED
    form: Form = Form()  # noqa: RUF009 (immutable)
    held: tuple[int, ...] = ()

    @cached_property
    def shell_plate(self) -> Plate:
        """All strakes as one rectangle, as thick as the first."""
        corners = self._boxes[[kind_of(plate.part) == PLATE for plate in self.plates]].reshape(-1, 3)
        return Plate.between(PLATE, corners.min(axis=0), corners.max(axis=0), self.plates[0].thickness)

    @cached_property
    def _boxes(self) -> np.ndarray:
        return np.array([(plate.low, plate.high) for plate in self.plates])

    def overlaps(self, plate: Plate) -> np.ndarray:
        """The indices of the plates whose rectangles share an area with that of `plate`."""
        lengths = self._shared_lengths(plate)
        return np.flatnonzero(
            (lengths >= -COINCIDENT_MM).all(axis=1) & ((lengths > COINCIDENT_MM).sum(axis=1) == 2)
        )

    def welds(self, plate: Plate) -> list[Weld]:
        lengths, normal, welds = self._shared_lengths(plate), plate.normal, []
        touching = (lengths >= -COINCIDENT_MM).all(axis=1) & ((lengths > COINCIDENT_MM).sum(axis=1) == 1)
        for index in np.flatnonzero(touching):
            box = np.clip(self.plates[index].trace(normal, plate.low[normal]), plate.low, plate.high)
            if np.ptp(box, axis=0).max() > COINCIDENT_MM:
                welds.append(Weld(int(index), box))
        return welds

    def _shared_lengths(self, plate: Plate) -> np.ndarray:
        return np.minimum(self._boxes[:, 1], plate.high) - np.maximum(self._boxes[:, 0], plate.low)

    def is_symmetric(self, axis: int, position: float) -> bool:
        if len(set(self.conditions[axis])) > 1 or not self.form.is_symmetric(axis, position):
            return False
        images = (plate.mirrored(axis, position) for plate in self.plates)
        return sorted(map(_signature, self.plates)) == sorted(map(_signature, images))


def _signature(plate: Plate) -> tuple:
    """The same for two plates that are alike, from whichever corner and way round they are drawn."""

    def corners(outline: Outline) -> list[tuple]:
        points = [tuple(round(c, 4) for c in corner) for corner in outline.corners]
        sides = [sorted((point, points[index - 1])) for index, point in enumerate(points)]
        return sorted([(*a, *b) for a, b in sides] + [points[index] for index in outline.rounded])

    shape = corners(plate.outline) if plate.outline else []
    box = [round(c, 4) for c in plate.low + plate.high]
    rims = sorted((corners(rim.edge), rim.offsets[1] - rim.offsets[0], rim.thickness) for rim in plate.rims)
    return plate.part, plate.thickness, box, shape, sorted(map(corners, plate.openings)), rims


def nearest_line(lines: np.ndarray, places: np.ndarray | float) -> np.ndarray:
    """For each of `places`, the nearest of the sorted `lines`."""
    return lines[nearest_index(lines, places)]


def nearest_index(lines: np.ndarray, places: np.ndarray | float) -> np.ndarray:
    """For each of `places`, which of the sorted `lines` is the nearest."""
    return np.asarray(np.searchsorted((lines[1:] + lines[:-1]) / 2, places))


def with_coordinate(point: Point, axis: int, value: float) -> Point:
    x, y, z = (value if index == axis else old for index, old in enumerate(point))
    return x, y, z
