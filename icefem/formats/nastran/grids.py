"""Grid points in the basic axes, and the coordinate systems of their positions and displacements."""

from dataclasses import dataclass

import numpy as np

from icefem.formats.imported_mesh import Numbering
from icefem.formats.nastran.cards import BulkCard
from icefem.formats.nastran.deck import BulkDeck

SYSTEMS = tuple(f"CORD{kind}{shape}" for kind in "12" for shape in "RCS")
_CP, _CD, _PS = 1, 5, 6
_MAX_NESTING = 100


@dataclass(frozen=True, eq=False)
class System:
    """`shape` is R, C or S: rectangular, cylindrical (r, theta, z) or spherical (r, theta, phi)."""

    shape: str
    origin: np.ndarray
    axes: np.ndarray

    def to_basic(self, coordinates: list[float]) -> np.ndarray:
        r, theta, phi = coordinates[0], *np.radians(coordinates[1:])
        if self.shape == "C":
            coordinates = [r * np.cos(theta), r * np.sin(theta), coordinates[2]]
        elif self.shape == "S":
            coordinates = [
                r * np.sin(theta) * np.cos(phi),
                r * np.sin(theta) * np.sin(phi),
                r * np.cos(theta),
            ]
        return self.origin + coordinates @ self.axes

    def directions(self, point: np.ndarray) -> np.ndarray:
        """(3, 3): those of the three components at `point`, as rows."""
        if self.shape == "R":
            return self.axes
        x, y, z = self.axes @ (point - self.origin)
        turn, up = np.arctan2(y, x), np.eye(3)[2]
        out, round_ = np.array([np.cos(turn), np.sin(turn), 0]), np.array([-np.sin(turn), np.cos(turn), 0])
        if self.shape == "C":
            return np.array([out, round_, up]) @ self.axes
        polar = np.arctan2(np.hypot(x, y), z)
        radial = np.sin(polar) * out + np.cos(polar) * up
        return np.array([radial, np.cross(round_, radial), round_]) @ self.axes


_BASIC = System("R", np.zeros(3), np.eye(3))


class Grids:
    """`permanent` has each grid that its PS field or that of GRDSET constrains, with those components."""

    def __init__(self, deck: BulkDeck) -> None:
        self._cards = deck.by_id("GRID")
        self._defaults = next(iter(deck.named("GRDSET")), None)
        self._systems: dict[int, System] = {0: _BASIC}
        self._definitions: dict[int, tuple[BulkCard, int]] = {}
        deck.read(deck.named(*SYSTEMS), self._define)
        self.numbering = Numbering("grid", list(self._cards))
        self.points = np.zeros((len(self._cards), 3))
        self.permanent: list[tuple[int, list[int]]] = []
        self._directions: dict[int, np.ndarray] = {}
        for index, card in enumerate(self._cards.values()):
            with deck.obstacles.noting(card.name):
                self.points[index] = self._point(card)
                if (system := self._system_of(card, _CD)) is not _BASIC:
                    self._directions[index] = system.directions(self.points[index])
                if (giver := self._giver(card, _PS)).text(_PS) not in ("", "0"):
                    self.permanent.append((index, giver.dofs(_PS)))

    def at(self, card: BulkCard, *fields: int) -> list[int]:
        """The indices of the grids that these fields name."""
        return self.numbering.require([card.whole(each, "a grid") for each in fields], card.line).tolist()

    def among(self, card: BulkCard, start: int) -> np.ndarray:
        """Those listed from field `start` on. A THRU range may have gaps."""
        ranges = card.ranges(start)
        self.numbering.require([first for first, last in ranges if first == last], card.line)
        return members(self.numbering, ranges)

    def directions(self, grid: int) -> np.ndarray:
        """(3, 3): the axes of the grid's displacements, as rows."""
        return self._directions.get(grid, _BASIC.axes)

    def is_turned(self, grid: int) -> bool:
        return grid in self._directions

    def _define(self, card: BulkCard) -> None:
        # A CORD1 card has room for a second system.
        for start in (0, 4) if card.name[4] == "1" and card.text(4) else (0,):
            first, _ = self._definitions.setdefault(card.whole(start, "the id"), (card, start))
            if first.fields != card.fields:
                raise card.line.refused(f"this id is already defined, at {first.line.place}")

    def _giver(self, card: BulkCard, field: int) -> BulkCard:
        return card if card.text(field) or not self._defaults else self._defaults

    def _point(self, card: BulkCard, above: tuple[int, ...] = ()) -> np.ndarray | list[float]:
        coordinates = [card.real(index, "a coordinate", 0.0) for index in (2, 3, 4)]
        system = self._system_of(card, _CP, above)
        return coordinates if system is _BASIC else system.to_basic(coordinates)

    def _system_of(self, grid: BulkCard, field: int, above: tuple[int, ...] = ()) -> System:
        return self._system(self._giver(grid, field), field, above)

    def _system(self, user: BulkCard, field: int, above: tuple[int, ...]) -> System:
        """The one that this field names. `above` are those that wait for it."""
        number = user.whole(field, "the coordinate system") if user.text(field).strip("0") else 0
        if number not in self._systems:
            if number not in self._definitions:
                raise user.line.refused(f"coordinate system {number} is not defined")
            card, start = self._definitions[number]
            if number in above or len(above) > _MAX_NESTING:
                raise card.line.refused(f"is defined through itself, or through over {_MAX_NESTING} others")
            self._systems[number] = _through(
                card, np.array(self._three_points(card, start, (*above, number)))
            )
        return self._systems[number]

    def _three_points(self, card: BulkCard, start: int, above: tuple[int, ...]) -> list:
        if card.name[4] == "2":
            reference = self._system(card, 1, above)
            values = [card.real(index, "a coordinate", 0.0) for index in range(2, 11)]
            return [reference.to_basic(values[first : first + 3]) for first in (0, 3, 6)]
        ids = [card.whole(start + index, "a grid") for index in (1, 2, 3)]
        if missing := set(ids) - self._cards.keys():
            raise card.line.refused(f"grid {min(missing)} is not defined")
        return [self._point(self._cards[number], above) for number in ids]


def _through(card: BulkCard, points: np.ndarray) -> System:
    """From its origin, a point on its z axis, and one in its xz plane."""
    z, beside = points[1:] - points[0]
    y = np.cross(z, beside)
    if not np.linalg.norm(y) > 1e-9 * np.linalg.norm(z) * np.linalg.norm(beside):
        raise card.line.refused("its three points lie on one line")
    axes = np.array([np.cross(y, z), y, z])
    return System(card.name[5], points[0], axes / np.linalg.norm(axes, axis=1, keepdims=True))


def members(numbering: Numbering, ranges: list[tuple[int, int]]) -> np.ndarray:
    return np.unique(np.concatenate([np.arange(0), *(numbering.between(*each) for each in ranges)]))
