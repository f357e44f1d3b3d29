"""Linear and quadratic shells, with their PSHELL."""

import math
from typing import NamedTuple

from icefem.formats.nastran.cards import BulkCard
from icefem.formats.nastran.deck import BulkDeck
from icefem.formats.nastran.grids import Grids
from icefem.formats.nastran.materials import Materials
from icefem.formats.records import ShellRecord


class _Fields(NamedTuple):
    """The counts of corners and grids, and where ZOFFS and TFLAG stand. T1 is always field 10."""

    corners: int
    grids: int
    offset: int | None = None
    is_relative: int | None = None


SHELLS = {
    **dict.fromkeys(("CQUAD4", "CQUADR"), _Fields(4, 4, 7, 9)),
    **dict.fromkeys(("CTRIA3", "CTRIAR"), _Fields(3, 3, 6, 9)),
    "CQUAD8": _Fields(4, 8, 15, 16),
    "CTRIA6": _Fields(3, 6, 9, 13),
    **dict.fromkeys(("CQUAD", "CQUAD9"), _Fields(4, 9)),
}
OTHER_PROPERTIES = ("PCOMP", "PCOMPG", "PCOMPP", "PLPLANE", "PPLANE")
# OptiStruct names the face on which the grids lie.
_FACES = {"TOP": -0.5, "BOTTOM": 0.5}


def read_shells(deck: BulkDeck, grids: Grids, materials: Materials) -> list[ShellRecord]:
    """Where there is no PSHELL or MAT1, the case file must give what they would."""
    properties, sections = deck.by_id("PSHELL", *OTHER_PROPERTIES), dict[int, tuple[float, int]]()

    def shell(card: BulkCard) -> ShellRecord:
        fields, number = SHELLS[card.name], card.whole(1 if card.text(1) else 0, "the property")
        if number not in sections:
            sections[number] = math.nan, -1
            with deck.obstacles.noting():
                if number in properties:
                    sections[number] = _section(properties[number], materials)
        nodes, given = _nodes(card, fields, grids), _thicknesses(card, fields, sections[number][0])
        thickness = sum(given) / len(given) if len(set(given)) > 1 else given[0]
        offset = _offset(card, fields, thickness)
        return ShellRecord(
            card.whole(0, "the id"),
            number,
            nodes,
            thickness,
            sections[number][1],
            offset,
            len(set(given)) > 1,
        )

    return deck.read(deck.by_id(*SHELLS).values(), shell)


def _section(card: BulkCard, materials: Materials) -> tuple[float, int]:
    if card.name != "PSHELL":
        raise card.line.refused(f"{card.name} is not supported; a shell's property must be a PSHELL")
    steel = card.whole(1, "MID1")
    others = {card.real(3, "MID2", 0), card.real(5, "MID3", steel)}
    if others != {steel} or card.real(4, "12I/T3", 1) != 1 or card.text(10):
        raise card.line.refused(
            "must be a plain shell: MID2 equal to MID1, MID3 equal or blank, 12I/T3 blank or 1, and no MID4"
        )
    return card.real(2, "the thickness", math.nan), materials.index(steel)


def _nodes(card: BulkCard, fields: _Fields, grids: Grids) -> list[int]:
    further = [index for index in range(fields.corners, fields.grids) if card.text(2 + index).strip("0")]
    if further and further[: fields.corners] != list(range(fields.corners, 2 * fields.corners)):
        raise card.line.refused("must have all of its mid-side grids, or none")
    return grids.at(card, *range(2, 2 + fields.corners + len(further)))


def _thicknesses(card: BulkCard, fields: _Fields, of_property: float) -> list[float]:
    """At the corners, or the one of the property."""
    indices = range(10, 10 + fields.corners)
    if fields.is_relative is None or not any(map(card.text, indices)):
        return [of_property]
    unit = of_property if card.text(fields.is_relative) == "1" else 1.0
    return [unit * card.real(index, "a thickness") if card.text(index) else of_property for index in indices]


def _offset(card: BulkCard, fields: _Fields, thickness: float) -> float:
    if fields.offset is None:
        return 0.0
    if card.text(fields.offset) in _FACES:
        return _FACES[card.text(fields.offset)]
    if (offset := card.real(fields.offset, "ZOFFS", 0)) and not thickness > 0:
        raise card.line.refused("ZOFFS needs the shell's thickness in the file")
    return offset and offset / thickness
