"""The result of sizing: the given and the lightest scantlings, their masses and their rule checks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from icefem.case.model import Case
from icefem.checks.assessment import Check
from icefem.commands.size import COMMAND
from icefem.commands.size.scantlings import part_words
from icefem.output.check_tables import check_tables
from icefem.output.judged import Judged
from icefem.output.result import Table


@dataclass(frozen=True)
class SizedPart:
    """`given_ok` is whether the given size passes the rules, or None if they leave its strength open."""

    part: str
    given: str
    sized: str
    given_mass_kg_per_m2: float
    mass_kg_per_m2: float
    given_ok: bool | None


@dataclass(frozen=True)
class SpacingResult:
    """The lightest at one frame spacing. `note` says why it has no mass, or is not compared by it."""

    spacing_mm: float
    mass_kg_per_m2: float | None = None
    scantlings: dict[str, str] = field(default_factory=dict, hash=False)
    note: str = ""


@dataclass(frozen=True)
class Trial:
    """One run of the shell model. `load_kn` is None where it did not converge."""

    spacing_mm: float
    scantlings: dict[str, str] = field(hash=False)
    mass_kg_per_m2: float
    load_kn: float | None


@dataclass(frozen=True, kw_only=True)
class SizeResult(Judged):
    """The lightest scantlings that pass.

    Attributes:
        case, sized: The file that was written, and the same case for `icefem.run`.
        mass_kg_per_m2, given_mass_kg_per_m2: As built, of the side's repeating bay with its brackets and
            openings, at 7850 kg/m3.
        saving: A fraction of the given mass.
        parts: Each part's `given` and `sized` size, its mass, and `given_ok`.
        spacing_mm, spacings: The chosen frame spacing, and the lightest design at each.
        target_kn, load_kn, runs: The target, the `capacity_kn` of the result's run, and every run.
        checks, ship_checks: Of the sized case, as in `RulesResult`.
    """

    command = COMMAND.name

    name: str
    case: Path | None
    mass_kg_per_m2: float
    given_mass_kg_per_m2: float
    saving: float
    spacing_mm: float
    given_spacing_mm: float
    parts: tuple[SizedPart, ...]
    spacings: tuple[SpacingResult, ...]
    target_kn: float | None
    load_kn: float | None
    runs: tuple[Trial, ...]
    checks: tuple[Check, ...]
    ship_checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    sized: Case = field(repr=False)

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        return self.checks, self.ship_checks

    def tables(self) -> list[Table]:
        rows = [
            (
                part_words(part.part),
                f"{part.given} (fails)" if part.given_ok is False else part.given,
                f"{part.given_mass_kg_per_m2:.1f}",
                part.sized,
                f"{part.mass_kg_per_m2:.1f}",
            )
            for part in self.parts
        ]
        if self.spacing_mm:
            rows.append(("frame spacing", f"{self.given_spacing_mm:g} mm", "", f"{self.spacing_mm:g} mm", ""))
        rows.append(("whole side", "", f"{self.given_mass_kg_per_m2:.1f}", "", f"{self.mass_kg_per_m2:.1f}"))
        tables = [Table(self.name or "Scantlings", rows, ("", "given", "kg/m2", "lightest", "kg/m2"))]
        if len(self.spacings) > 1:
            columns = ("mm", "kg/m2", "plate", "frames", "")
            tables.append(Table("Frame spacings", [_spacing_row(each) for each in self.spacings], columns))
        return [*tables, *check_tables(self.checks)]

    def notes(self) -> list[str]:
        notes = [f"{abs(self.saving):.1%} {'heavier' if self.saving < 0 else 'lighter'} than given."]
        if self.target_kn:
            limit, runs = self.sized.limits.permanent_set, len(self.runs)
            notes.append(
                f"It takes {self.load_kn:.1f} kN on one frame within a permanent set of {limit}, against a "
                f"target of {self.target_kn:.1f} kN ({runs} {'runs' if runs > 1 else 'run'})."
            )
        notes.append("The society's ordinary scantlings are not checked, and may be greater.")
        return [*super().notes(), *notes, *([f"Wrote {self.case}"] if self.case else [])]


def _spacing_row(result: SpacingResult) -> tuple[str, ...]:
    mass = f"{result.mass_kg_per_m2:.1f}" if result.mass_kg_per_m2 else "-"
    sizes = (result.scantlings.get(part, "-") for part in ("plate", "frames"))
    return (f"{result.spacing_mm:g}", mass, *sizes, result.note)
