"""Bars, beams and rods, with their orientation and offsets in the basic axes."""

import re
from collections import defaultdict

import numpy as np

from icefem.formats.nastran.cards import BulkCard
from icefem.formats.nastran.deck import BulkDeck
from icefem.formats.nastran.grids import Grids
from icefem.formats.nastran.materials import Materials
from icefem.formats.nastran.sections import SECTIONS, rod_section
from icefem.formats.records import BeamRecord
from icefem.mesh.beams import BeamSection

# Each element, with the properties that it may have.
LINES = {
    "CBAR": ("PBAR", "PBARL"),
    "CBEAM": ("PBEAM", "PBEAML"),
    "CROD": ("PROD",),
    "CTUBE": ("PTUBE",),
    "CONROD": (),
}
DEFAULTS = {"CBAR": "BAROR", "CBEAM": "BEAMOR"}
_ORIENTATION = (4, 5, 6)


class BeamReader:
    """`curves` has the nodes of gmsh's lines, which are no elements, by the name of their set."""

    def __init__(self, deck: BulkDeck, grids: Grids, materials: Materials) -> None:
        self._deck, self._grids, self._materials = deck, grids, materials
        self.properties = deck.by_id(*SECTIONS)
        self.curves: dict[str, list[int]] = defaultdict(list)
        self._sections: dict[int, tuple[BeamSection, int] | None] = {}
        self.records = deck.read(deck.by_id(*LINES).values(), self._beam)

    def _beam(self, card: BulkCard) -> BeamRecord | None:
        number, no_offsets = card.whole(0, "the id"), np.zeros((2, 3))
        if card.name == "CONROD":
            ends, steel = self._grids.at(card, 1, 2), self._materials.index(card.whole(3, "the material"))
            return BeamRecord(
                number, 0, card.line, ends, np.zeros(3), no_offsets, rod_section(card, 4), steel
            )
        giver = self._giver(card, 1)
        ends = self._grids.at(card, 2, 3)
        group = giver.whole(1, "the property") if giver.text(1) else number
        if group not in self.properties and _is_bare_line(card):
            self.curves[f"CURVE {group}"] += ends
            return None
        if not (section := self._section(card, group)):
            return None
        y_axis, offsets = self._placing(card, ends) if card.name in DEFAULTS else (np.zeros(3), no_offsets)
        return BeamRecord(number, group, card.line, ends, y_axis, offsets, *section)

    def _giver(self, card: BulkCard, *fields: int) -> BulkCard:
        """The card itself, or where it leaves these fields blank, any BAROR or BEAMOR."""
        defaults = self._deck.named(DEFAULTS.get(card.name, ""))
        return defaults[0] if defaults and not any(map(card.text, fields)) else card

    def _section(self, card: BulkCard, number: int) -> tuple[BeamSection, int] | None:
        given = self.properties.get(number)
        if not given or given.name not in LINES[card.name]:
            raise card.line.refused(f"there is no {' or '.join(LINES[card.name])} {number}")
        if number not in self._sections:
            self._sections[number] = None
            with self._deck.obstacles.noting(given.name):
                steel = self._materials.index(given.whole(1, "the material"))
                self._sections[number] = SECTIONS[given.name](given), steel
        return self._sections[number]

    def _placing(self, card: BulkCard, ends: list[int]) -> tuple[np.ndarray, np.ndarray]:
        """The orientation vector, and the offsets (2, 3). OFFT names the axes of each of the three."""
        if any(card.text(index).strip("0") for index in (8, 9)):
            raise card.line.refused("pin flags are not supported; leave PA and PB blank")
        kinds = self._giver(card, 7).text(7) or "GGG"
        if not re.fullmatch("[GB][GOE]{2}", kinds):
            raise card.line.refused(f"OFFT is {kinds[:20]!r}; must be G or B, and then G or O for each end")
        grids, giver = self._grids, self._giver(card, *_ORIENTATION)
        start, end = grids.points[ends]
        if giver.text(4).isdecimal() and not (giver.text(5) or giver.text(6)):
            vector = grids.points[grids.at(giver, 4)[0]] - start
        else:
            vector = np.array([giver.real(index, "the orientation", 0) for index in _ORIENTATION])
            vector = vector @ grids.directions(ends[0]) if kinds[0] == "G" else vector
        offsets = np.array([card.real(index, "an offset", 0) for index in range(10, 16)]).reshape(2, 3)
        for offset, grid, kind in zip(offsets, ends, kinds[1:], strict=True):
            offset[:] = offset @ (grids.directions(grid) if kind == "G" else _axes(end - start, vector))
        return vector, offsets


def _axes(along: np.ndarray, vector: np.ndarray) -> np.ndarray:
    z = np.cross(along, vector)
    axes = np.array([along, np.cross(z, along), z])
    return axes / np.maximum(np.linalg.norm(axes, axis=1, keepdims=True), 1e-300)


def _is_bare_line(card: BulkCard) -> bool:
    """gmsh saves a curve as bars with no property and a null orientation, which no real bar has."""
    return card.name == "CBAR" and all(re.fullmatch(r"0\.0*", card.text(index)) for index in _ORIENTATION)
