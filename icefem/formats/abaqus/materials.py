"""A deck's materials, each read when a section first uses it."""

from icefem.formats.abaqus.cards import ON_USE, Card
from icefem.formats.imported_mesh import FileMaterial, checked_material, suggestion


class Materials:
    """`used` is in the order of the indices that are handed out."""

    def __init__(self, cards: list[Card]) -> None:
        self.used: list[FileMaterial] = []
        self._defined = _material_cards(cards)
        self._indices: dict[str, int] = {}
        self._origins: list[Card] = []

    def named_by(self, section: Card) -> int:
        if (name := section.required("MATERIAL")) not in self._defined:
            raise section.line.refused(
                f"there is no material named {name}; {suggestion(name, self._defined)}"
            )
        if name not in self._indices:
            cards = self._defined[name]
            self._indices[name] = self.add(_material(name, cards), cards.get("DENSITY", cards["MATERIAL"]))
        return self._indices[name]

    def add(self, material: FileMaterial, origin: Card) -> int:
        """`origin` is the card that has its density, if any has."""
        self.used.append(material)
        self._origins.append(origin)
        return len(self.used) - 1

    def density(self, index: int) -> float:
        card = self._origins[index]
        if card.keyword == "DENSITY":
            card.check()
            if len(rows := list(card.rows(2))) != 1:
                raise card.line.refused("must be followed by one line, with the density at one temperature")
            return rows[0][0].real(rows[0][1][0], "the density")
        if "DENSITY" not in card.parameters:
            raise card.line.refused("has no density, which gravity and centrifugal loads need")
        return card.line.real(card.parameters["DENSITY"], "DENSITY")


def _material_cards(cards: list[Card]) -> dict[str, dict[str, Card]]:
    """Each material's cards by keyword."""
    materials: dict[str, dict[str, Card]] = {}
    current = None
    for card in cards:
        if card.keyword == "MATERIAL":
            if card.required("NAME") in materials:
                raise card.line.refused("a material of this name is already defined")
            current = materials[card.required("NAME")] = {"MATERIAL": card}
        elif card.keyword in ON_USE:
            if current is not None and card.keyword == "DENSITY":
                current["DENSITY"] = card
        elif card.keyword not in ("ELASTIC", "PLASTIC"):
            current = None
        elif current is None or current.setdefault(card.keyword, card) is not card:
            raise card.line.refused("must follow a *MATERIAL, once")
    return materials


def _material(name: str, cards: dict[str, Card]) -> FileMaterial:
    if "ELASTIC" not in cards:
        raise cards["MATERIAL"].line.refused("the material has no *ELASTIC")
    rows = list(cards["ELASTIC"].rows(3))
    if len(rows) != 1:
        raise cards["ELASTIC"].line.refused(
            "must be followed by one line, with Young's modulus and Poisson's ratio, for one temperature"
        )
    line, row = rows[0]
    young, poisson = line.real(row[0], "Young's modulus"), line.real(row[1], "Poisson's ratio", 0.0)
    curve = _curve(cards["PLASTIC"]) if "PLASTIC" in cards else ()
    kinematic = bool(curve) and cards["PLASTIC"].parameters.get("HARDENING") == "KINEMATIC"
    return checked_material(FileMaterial(name, young, poisson, curve, kinematic), line)


def _curve(card: Card) -> tuple[tuple[float, float], ...]:
    curve: list[tuple[float, float]] = []
    temperatures = set()
    for line, row in card.rows(3):
        stress, strain = line.real(row[0], "the stress"), line.real(row[1], "the plastic strain", 0.0)
        temperatures.add(line.real(row[2], "the temperature", 0.0))
        if len(temperatures) > 1:
            raise line.refused("curves for several temperatures are not supported")
        if not curve and (strain or stress <= 0):
            raise line.refused("the first line must have the yield stress and a plastic strain of 0")
        if curve and (strain <= curve[-1][0] or stress < curve[-1][1]):
            raise line.refused("the plastic strain must rise from line to line, and the stress not fall")
        curve.append((strain, stress))
    if not curve:
        raise card.line.refused("must be followed by lines of stress and plastic strain")
    return tuple(curve)
