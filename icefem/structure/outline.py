"""The edge of a flat plate, or of an opening in it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

Point = tuple[float, float, float]

# A quarter of a hole has at least this many chords; a corner tighter than the radius has half as many.
_CHORDS, _TIGHT_RADIUS_MM = 4, 50
# No such chord comes nearer to the centre than this fraction of the radius.
_LEAST_CHORD_RADIUS = 0.9


@dataclass(frozen=True)
class Outline:
    """A polygon. A quarter of an ellipse cuts off each `rounded` corner, from one neighbour to the other."""

    corners: tuple[Point, ...]
    rounded: tuple[int, ...] = ()

    @classmethod
    def through(cls, corners: Sequence[Point] | np.ndarray, rounded: Sequence[int] = ()) -> "Outline":
        return cls(tuple((float(x), float(y), float(z)) for x, y, z in corners), tuple(rounded))

    @classmethod
    def oval(
        cls, centre: Point, first: np.ndarray, second: np.ndarray, size: Sequence[float], radius: float
    ) -> "Outline":
        """A rectangle of `size` along the vectors `first` and `second`, with round corners."""
        a, b = size[0] / 2, size[1] / 2
        quarter = np.array([(a, b - radius), (a, b), (a - radius, b)])
        flat = np.vstack([quarter, quarter[::-1] * (-1, 1), -quarter, quarter[::-1] * (1, -1)])
        return cls.through(centre + flat @ [first, second], (1, 4, 7, 10))

    @property
    def box(self) -> np.ndarray:
        """(2, 3): the minimum and maximum coordinates of the corners before they are rounded."""
        return np.array([np.min(self.corners, axis=0), np.max(self.corners, axis=0)])

    def box_with(self, margin: float) -> np.ndarray:
        return self.box + np.array([[-margin], [margin]])

    @property
    def area(self) -> float:
        points = np.array(self.corners)
        ahead, behind = np.roll(points, -1, axis=0) - points, np.roll(points, 1, axis=0) - points
        cut_off = (1 - np.pi / 4) * np.cross(ahead, behind)[list(self.rounded)].sum(axis=0)
        return float(np.linalg.norm(np.cross(points, ahead).sum(axis=0) / 2 - cut_off))

    def mirrored(self, axis: int, position: float) -> "Outline":
        points = np.array(self.corners)
        points[:, axis] = 2 * position - points[:, axis]
        return Outline.through(points, self.rounded)

    def ring(self, size_at: Callable[[np.ndarray], float] = lambda _: np.inf) -> np.ndarray:
        """(n, 3): the corners, with each arc as chords no longer than `size_at` the place."""
        corners, points = np.array(self.corners), []
        for index, corner in enumerate(corners):
            if index not in self.rounded:
                points.append(corner[None])
                continue
            before, after = corners[index - 1], corners[(index + 1) % len(corners)]
            radius = np.linalg.norm(after - before) / np.sqrt(2)
            minimum = _CHORDS if radius > _TIGHT_RADIUS_MM else _CHORDS // 2
            chords = max(minimum, int(np.ceil(np.pi / 2 * radius / size_at(corner))))
            angles = np.arange(1, chords)[:, None] * np.pi / 2 / chords
            points.append(
                before + (corner - before) * np.sin(angles) + (after - corner) * (1 - np.cos(angles))
            )
        ring = np.vstack(points)
        return ring[np.abs(ring - np.roll(ring, 1, axis=0)).max(axis=1) > 1e-6]

    def onto_arcs(self, points: np.ndarray, aside_mm: float) -> np.ndarray:
        """`points` (n, 3), with those on a chord, or `aside_mm` off its plane, moved out to its arc."""
        corners, moved = np.array(self.corners), points.copy()
        for index in self.rounded:
            ends = corners[[index - 1, (index + 1) % len(corners)]]
            centre = ends.sum(axis=0) - corners[index]
            axes = ends - centre
            shares = (points - centre) @ np.linalg.pinv(axes)
            radius, aside = np.hypot(*shares.T), np.linalg.norm(points - centre - shares @ axes, axis=1)
            on = (
                (shares > 0).all(axis=1) & (radius > _LEAST_CHORD_RADIUS) & (radius < 1) & (aside <= aside_mm)
            )
            moved[on] += (shares[on] * (1 / radius[on, None] - 1)) @ axes
        return moved
