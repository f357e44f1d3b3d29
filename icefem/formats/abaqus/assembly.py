"""Abaqus's parts, instances and assembly, made into cards that each know their scope."""

from dataclasses import dataclass, field

import numpy as np

from icefem.formats.abaqus.cards import CONSTRAINTS, ON_USE, SECTIONS, Card
from icefem.formats.imported_mesh import IDS_PER_SCOPE
from icefem.formats.obstacles import Obstacles

_IN_PARTS = ("NODE", "ELEMENT", "NSET", "ELSET", "SURFACE", "TRANSFORM", *SECTIONS, *CONSTRAINTS, *ON_USE)
_MAX_INSTANCES = 9000
_MAX_INSTANCED_LINES = 10_000_000


@dataclass(eq=False)
class Scope:
    """An instance, or what lies outside all. Its names begin with `prefix`, and its ids count from `base`."""

    prefix: str = ""
    cards: list[Card] = field(default_factory=list)
    base: int = 0
    rotation: np.ndarray = field(default_factory=lambda: np.eye(3))
    shift: np.ndarray = field(default_factory=lambda: np.zeros(3))

    def turned(self, vectors: np.ndarray) -> np.ndarray:
        return vectors @ self.rotation.T

    def placed(self, points: np.ndarray) -> np.ndarray:
        return self.turned(points) + self.shift


@dataclass
class Assembly:
    instances: list[Scope] = field(default_factory=list)
    outside: Scope = field(default_factory=Scope)

    @property
    def scopes(self) -> list[Scope]:
        return [*self.instances, self.outside]

    @property
    def prefixes(self) -> tuple[str, ...]:
        """What stands before an id of each scope in results. A lone instance's ids need nothing."""
        if len(self.instances) == 1:
            return "", "ASSEMBLY."
        return "", *(scope.prefix for scope in self.instances)

    def scoped(self, *keywords: str) -> list[tuple[Card, Scope]]:
        return [(card, scope) for scope in self.scopes for card in scope.cards if card.keyword in keywords]

    def following(self, keywords: tuple[str, ...], head: str, obstacles: Obstacles) -> dict[int, Card]:
        """The cards of these `keywords`, by the `id` of the `head` card that each belongs to."""
        found = {}
        for scope in self.scopes:
            for before, card in zip([None, *scope.cards], scope.cards, strict=False):
                if card.keyword in keywords:
                    found[id(before)] = card
                    if not before or before.keyword != head:
                        obstacles.add(card.line, f"must follow a *{head}")
        return found


def _instance(card: Card, cards: list[Card]) -> Scope:
    """It is translated by its first data line, and then rotated by its second."""
    scope = Scope(f"{card.required('NAME')}.", cards)
    for number, (line, row) in enumerate(card.rows(7)):
        values = np.array([line.real(each, "a value", 0.0) for each in row])
        axis = values[3:6] - values[:3]
        if number == 0 and not any(row[3:]):
            scope.shift = values[:3]
        elif number == 1 and np.linalg.norm(axis):
            skew, angle = np.cross(np.eye(3), axis / np.linalg.norm(axis)), np.radians(values[6])
            scope.rotation = np.eye(3) + np.sin(angle) * skew + (1 - np.cos(angle)) * skew @ skew
            scope.shift = scope.turned(scope.shift - values[:3]) + values[:3]
        else:
            raise line.refused("must be a translation x, y, z, then an axis's two points and an angle")
    return scope


def assemble(cards: list[Card]) -> Assembly:
    assembly, lines = Assembly(), 0
    parts: dict[str, list[Card]] = {}
    opened: Card | None = None
    target = assembly.outside.cards
    for card in cards:
        if card.keyword in ("PART", "INSTANCE"):
            card.check()
            if opened:
                raise opened.line.refused(f"has no *END {opened.keyword}")
            opened = card
            if card.keyword == "PART":
                target = parts[card.required("NAME")] = []
                continue
            if card.required("PART") not in parts:
                raise card.line.refused(f"there is no *PART named {card.required('PART')}")
            target = list(parts[card.required("PART")])
            lines += sum(1 + len(each.data) for each in target)
            _add_instance(assembly, _instance(card, target), card, lines)
        elif card.keyword in ("END PART", "END INSTANCE"):
            opened, target = None, assembly.outside.cards
        elif card.keyword not in ("ASSEMBLY", "END ASSEMBLY"):
            target.append(card)
    if opened:
        raise opened.line.refused(f"has no *END {opened.keyword}")
    if parts and not assembly.instances:
        first = next(card for card in cards if card.keyword == "PART")
        raise first.line.refused("no *INSTANCE puts this part into the model")
    later = [assembly.outside] if len(assembly.instances) == 1 else assembly.instances
    for number, scope in enumerate(later, 1):
        scope.base = number * IDS_PER_SCOPE
    return assembly


def _add_instance(assembly: Assembly, scope: Scope, card: Card, lines: int) -> None:
    if any(each.prefix == scope.prefix for each in assembly.instances):
        raise card.line.refused("an instance of this name is already defined")
    if len(assembly.instances) >= _MAX_INSTANCES or (assembly.instances and lines > _MAX_INSTANCED_LINES):
        raise card.line.refused(
            f"a deck may have {_MAX_INSTANCES:,} instances, of {_MAX_INSTANCED_LINES:,} lines together"
        )
    assembly.instances.append(scope)


def check_placed(card: Card, scope: Scope) -> None:
    if scope.prefix and card.keyword not in _IN_PARTS:
        raise card.line.refused("cannot stand inside a part or an instance")
