"""The result of a rule check."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from icefem.checks.assessment import Check
from icefem.commands.rules import COMMAND
from icefem.output.check_tables import check_tables
from icefem.output.judged import Judged
from icefem.output.result import Table
from icefem.output.rule_tables import basis_tables, figure_rows


@dataclass(frozen=True)
class RulesResult(Judged):
    """A side against the formulas of its class. The loads are None where the class puts none on the region.

    Attributes:
        checks: Of the grillage: plate, frames, stringers, web frames, and any decks, bulkheads and deck
            strips.
        ship_checks: Of the rest: the belt's extent, stem, hull girder, forward draught and engine output.
            They stay not checked until the file describes them. An extent has no row where a drawn side
            reaches that far.
        design_pressure_mpa, frame_pressure_mpa: The pressure on the frames. For a Polar Class the first is
            the patch's average, and the second has the area and peak factors in it.
        load_height_mm, load_length_mm: The patch.
        load_formula, load_terms, figures: All the steps to the load, their inputs, and the main steps'
            values.
        basis: The pressure, span and effective breadth that each member's checks used.
    """

    command = COMMAND.name
    has_report = True

    name: str
    ice_class: str
    region: str | None
    rule_set: str
    design_pressure_mpa: float | None
    frame_pressure_mpa: float | None
    load_height_mm: float | None
    load_length_mm: float | None
    figures: dict[str, float] = field(hash=False)
    basis: dict[str, dict[str, float]] = field(hash=False)
    checks: tuple[Check, ...]
    ship_checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    load_formula: str = ""
    load_terms: dict[str, float] = field(default_factory=dict, hash=False)
    folder: Path | None = field(default=None, repr=False, compare=False)

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        return self.checks, self.ship_checks

    def tables(self) -> list[Table]:
        differs = self.frame_pressure_mpa != self.design_pressure_mpa
        load = {
            "design_pressure_mpa": self.design_pressure_mpa,
            "frame_pressure_mpa": self.frame_pressure_mpa if differs else None,
            "load_height_mm": self.load_height_mm,
            "load_length_mm": self.load_length_mm,
        }
        rows = [
            ("rules", self.rule_set),
            ("class and region", ", ".join(filter(None, (self.ice_class, self.region)))),
            *figure_rows(load | self.figures),
        ]
        return [
            Table(self.name or "Ice load", rows),
            *basis_tables(self.basis),
            *check_tables(self.checks, "Grillage"),
            *check_tables(self.ship_checks, "Rest of the ship"),
        ]
