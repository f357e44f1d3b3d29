"""The tables of `rules.ship_limits`, applied to a ship file."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from icefem.case.ship import MissingKey
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.checklist import Checklist
from icefem.checks.grillage.baltic import rule_set
from icefem.rules import arctic, fsicr
from icefem.rules.formula import evaluate, inputs
from icefem.rules.fsicr import extents
from icefem.rules.scopes import applies, as_word
from icefem.rules.ship_limits import DESIGN_VALUES, INPUTS, LIMITS, Clause

_SMALLEST_DAMAGED_M = 50  # KR Ch 3 505.4
# By default these are the ship's length.
_LENGTHS = ("L_UI", "L_f")


@dataclass(frozen=True)
class DesignValue:
    """What the class gives the designer to work with. Nothing that is built is set against it."""

    name: str
    clause: str
    value: float
    unit: str
    formula: str = ""
    terms: dict[str, float] = field(default_factory=dict, hash=False)
    doubt: str = ""


def words_of(file: WholeShip) -> set[str]:
    """The ship's words, as `rules.scopes` has them."""
    ship, stability = file.ship, file.stability
    words = {as_word(ship.ice_class), ship.family}
    if ship.family == "Baltic":
        words.add(rule_set(ship.ice_class, file.rules.rule_set))
    length = stability.freeboard_length_m or ship.length_m or _SMALLEST_DAMAGED_M
    features = {
        "Icebreaker": arctic.is_icebreaker(ship.ice_class),
        "existing": ship.existing,
        "side-propellers": not (ship.propellers and ship.propellers.count == 1),
        "side-damage": not stability.solas and length >= _SMALLEST_DAMAGED_M,
        "upper-bow-belt": extents.needs_upper_bow_belt(ship.ice_class, ship.speed_knots or 0),
    }
    if winter := file.winterization:
        words |= {*winter.parts, f"S({winter.parts.get('S')})", winter.ship_type}
    return words | {word for word, holds in features.items() if holds}


def upper_draught_m(file: WholeShip) -> float | None:
    line = file.ship.upper_waterline
    return line.draught_m if line else file.ship.draught_m


class ShipClauses:
    """`known` has the terms that no one key gives. `read` gathers the keys that the class has asked for."""

    def __init__(self, file: WholeShip, known: Mapping[str, float | None]) -> None:
        self.file, self.words = file, words_of(file)
        self.known = {"T": upper_draught_m(file), **known}
        self.read: set[str] = set()

    def check_limits(self, checklist: Checklist) -> None:
        for each in self._applying(LIMITS):
            row = checklist.row(each.member, each.quantity, self._clause(each), each.doubt, each.unit)
            actual = self._given(each.key)
            try:
                terms = self._terms(each)
            except MissingKey as error:
                row.unchecked(f"give {error.key}", actual)
                continue
            if terms.keys() - {"k"}:
                row.by(each.formula, terms)
            compare = row.at_least if each.limit == "min" else row.at_most
            compare(evaluate(each.formula, terms), actual, _in_file(each.key))

    def design_values(self, checklist: Checklist) -> Iterator[DesignValue]:
        """One that lacks its input is a row of the `checklist`."""
        for each in self._applying(DESIGN_VALUES):
            try:
                terms = self._terms(each)
            except MissingKey as error:
                if not each.optional:
                    row = checklist.row(each.member, each.quantity, self._clause(each), unit=each.unit)
                    row.unchecked(f"give {error.key}")
                continue
            name, value = f"{each.member}, {each.quantity}".replace("_", " "), evaluate(each.formula, terms)
            formula = each.formula if terms else ""
            yield DesignValue(name, self._clause(each), value, each.unit, formula, terms, each.doubt)

    def _applying(self, table: Collection[Clause]) -> Iterator[Clause]:
        own = self.file.ship.ice_class
        return (each for each in table if applies(each.scope, self.words) and (not each.k or own in each.k))

    def _clause(self, each: Clause) -> str:
        if each.clause.startswith("KR"):
            return each.clause
        return fsicr.clause("kr" if "kr" in self.words else "fsicr", each.clause)

    def _terms(self, each: Clause) -> dict[str, float]:
        terms = {symbol: self._term(each, symbol) for symbol in inputs(each.formula)}
        for symbol in (symbol for symbol, value in terms.items() if value is None):
            raise MissingKey(_in_file(INPUTS[symbol][2]), each.quantity)
        return {symbol: float(value or 0) for symbol, value in terms.items()}

    def _term(self, each: Clause, symbol: str) -> float | None:
        if symbol == "k" and each.k:
            return each.k[self.file.ship.ice_class]
        if symbol in self.known:
            return self.known[symbol]
        given = self._given(INPUTS[symbol][2])
        return self.file.ship.length_m if given is None and symbol in _LENGTHS else given

    def _given(self, key: str) -> float | None:
        self.read.add(_in_file(key))
        value: Any = self.file
        for name in key.split("."):
            value = value and getattr(value, name)
        return value


def _in_file(key: str) -> str:
    """A section's dimension is given by the section."""
    return ".".join(key.split(".")[:2])
