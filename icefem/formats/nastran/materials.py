"""Isotropic materials and their hardening curves, from MAT1, MATS1 and TABLES1."""

from dataclasses import replace
from itertools import pairwise, takewhile

import numpy as np

from icefem.formats.imported_mesh import FileMaterial, checked_material
from icefem.formats.nastran.cards import BulkCard
from icefem.formats.nastran.deck import BulkDeck

# Each gives a material of that id another stiffness or strength than MAT1 and MATS1 can.
OTHER_MATERIALS = ("MAT2", "MAT3", "MAT8", "MAT9", "MAT11", "MAT12", "MATORT", "MATEP", "MATHE", "MATHP")


class Materials:
    """Only those that an element uses are read."""

    def __init__(self, deck: BulkDeck) -> None:
        self.used: list[FileMaterial] = []
        self._obstacles = deck.obstacles
        self._elastic, self._plastic, self._tables = map(deck.by_id, ("MAT1", "MATS1", "TABLES1"))
        self._others = {card.text(0): card for card in deck.named(*OTHER_MATERIALS)}
        self._indices: dict[int, int] = {}

    def index(self, number: int) -> int:
        """In `used`; -1 where the file has none, so that the case must give the steel."""
        if number not in self._indices:
            self._indices[number] = -1
            with self._obstacles.noting():
                self._read(number)
        return self._indices[number]

    def _read(self, number: int) -> None:
        if other := self._others.get(str(number)):
            raise other.line.refused(f"{other.name} is not supported; the steel must be MAT1, with MATS1")
        if number in self._elastic:
            steel = _elastic(self._elastic[number])
            if number in self._plastic:
                card = self._plastic[number]
                curve = _curve(card, steel.young, self._tables)
                steel = replace(steel, curve=curve, kinematic=card.text(5) == "2")
            self._indices[number] = len(self.used)
            self.used.append(steel)


def _elastic(card: BulkCard) -> FileMaterial:
    """Any two of E, G and NU give the third."""
    young, shear, poisson = (card.real(index, name, np.nan) for index, name in enumerate(("E", "G", "NU"), 1))
    if np.isnan(young):
        young = 2 * shear * (1 + poisson)
    elif np.isnan(poisson):
        poisson = young / (2 * shear) - 1 if shear > 0 else np.nan
    if np.isnan(young + poisson):
        raise card.line.refused("must give two of E, G and NU")
    if abs(2 * shear * (1 + poisson) - young) > 0.02 * abs(young):
        raise card.line.refused("E, G and NU are not those of an isotropic material; leave G blank")
    return checked_material(FileMaterial(f"MAT1 {card.text(0)}", young, poisson), card.line)


def _curve(card: BulkCard, young: float, tables: dict[int, BulkCard]) -> tuple[tuple[float, float], ...]:
    if card.text(2) != "PLASTIC" or card.text(4) not in ("", "1") or card.text(5) not in ("", "1", "2"):
        raise card.line.refused(
            "only TYPE PLASTIC is supported, with von Mises yield and isotropic or kinematic hardening"
        )
    if card.text(8) not in ("", "0", "1") or any(card.fields[9:]):
        raise card.line.refused(
            "its continuation may only give TYPSTRN: 0 for total strains in the table, or 1 for plastic ones"
        )
    if not card.real(1, "TID", 0):
        first, slope = card.real(6, "LIMIT1"), card.real(3, "H", 0)
        # Far beyond the strains at which results hold.
        curve = [(0.0, first), (2.0, first + 2 * slope)]
    elif table := tables.get(card.whole(1, "TID")):
        points = [each for each in _table_points(table) if each[1] > 0]
        # The first point above zero is the yield point.
        is_plastic = table.text(1) == "2" or card.text(8) == "1"
        if points and not is_plastic and points[0][0] <= 0:
            raise table.line.refused(
                f"has a stress of {points[0][1]:g} without strain; give total strains from (0, 0), or TYPE 2 "
                "for plastic strains"
            )
        compliance = 0.0 if is_plastic else 1 / young
        curve = [(strain - stress * compliance, stress) for strain, stress in points]
        curve[:1] = [(0.0, stress) for _, stress in curve[:1]]
    else:
        raise card.line.refused(f"there is no TABLES1 {card.text(1)}")
    if not curve or curve[0][1] <= 0 or any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(curve)):
        raise card.line.refused("the yield stress must be above zero, and must not fall with plastic strain")
    return tuple(curve)


def _table_points(table: BulkCard) -> list[tuple[float, float]]:
    """SKIP in either field of a pair leaves the pair out."""
    pairs = zip(table.fields[8::2], table.fields[9::2], strict=True)
    kept = (word for pair in pairs if "SKIP" not in pair for word in pair if word)
    words = list(takewhile(lambda word: word != "ENDT", kept))
    if len(words) % 2:
        raise table.line.refused(f"has {len(words)} values; they must be pairs of strain and stress")
    values = [table.line.real(word, "a value") for word in words]
    return list(zip(values[::2], values[1::2], strict=True))
