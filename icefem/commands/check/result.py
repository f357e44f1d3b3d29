"""The result of checking a whole ship."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from icefem.case.whole_ship.boundaries import Boundary
from icefem.checks.checklist import STRENGTH, Check
from icefem.checks.confirmation import ChecklistItem
from icefem.checks.machinery.power import WaterlinePower
from icefem.checks.verdict import Verdict, judge
from icefem.checks.whole_ship.limits import DesignValue
from icefem.checks.whole_ship.places import HullPlace
from icefem.checks.whole_ship.regions import Region
from icefem.commands.check import COMMAND
from icefem.output.check_tables import check_name, check_tables, summary, utilisation_text
from icefem.output.judged import Judged
from icefem.output.result import Table


@dataclass(frozen=True, kw_only=True)
class AreaResult:
    """`checks` are those of `rules`. The rest from `analysis_checks` on is found with finite elements.

    `x_m` is abaft the stem, and None for an area that stands for its region. `z_m` is a drawn side's.
    An area without scantlings has `suggested` ones that pass, for which its required values hold.
    """

    name: str
    region: str
    region_symbol: str
    x_m: tuple[float, float] | None
    z_m: tuple[float, float] | None
    verdict: Verdict = field(init=False)
    utilisation: float | None = field(init=False)
    design_pressure_mpa: float | None
    frame_pressure_mpa: float | None
    load_height_mm: float | None
    load_length_mm: float | None
    load_formula: str
    load_terms: dict[str, float] = field(hash=False)
    basis: dict[str, dict[str, float]] = field(hash=False)
    checks: tuple[Check, ...]
    suggested: dict[str, str] = field(hash=False)
    warnings: tuple[str, ...]
    analysis_checks: tuple[Check, ...] = ()
    capacity_kn: float | None = None
    governed_by: str | None = None
    design_load_kn: float | None = None
    direct_utilisation: float | None = None
    reserve_factor: float | None = None

    def __post_init__(self) -> None:
        counted = self.counted()
        object.__setattr__(self, "verdict", judge(counted))
        object.__setattr__(
            self, "utilisation", max((each.utilisation or 0 for each in counted), default=0) or None
        )

    def counted(self) -> list[Check]:
        """The checks of its verdict: without those that its direct analysis has settled."""
        analysed = {
            each.member for each in self.analysis_checks if self.direct_utilisation and each.ok is not None
        }
        rules = (
            each for each in self.checks if not (awaits_direct_analysis(each) and each.member in analysed)
        )
        return [*rules, *self.analysis_checks]


def awaits_direct_analysis(check: Check) -> bool:
    """The Polar rule has no formula for the strength of stringers and web frames."""
    return check.ok is None and check.quantity in STRENGTH and check.clause == "KR Ch 2 205.4"


@dataclass(frozen=True)
class AreaInClass:
    """An area under another class. `scantlings` are those that would have to change, by part."""

    name: str
    region: str | None = None
    design_pressure_mpa: float | None = None
    failing: tuple[Check, ...] = ()
    scantlings: dict[str, str] = field(default_factory=dict, hash=False)
    added_kg_per_m2: float | None = None
    added_steel_t: float | None = None
    note: str = ""


@dataclass(frozen=True)
class OtherClass:
    """`failing` are of the rest of the ship. `added_steel_t` is the sum of the areas that have a figure."""

    ice_class: str
    verdict: Verdict
    areas: tuple[AreaInClass, ...]
    failing: tuple[Check, ...]
    added_steel_t: float | None
    notes: tuple[str, ...] = ()

    def failures(self) -> list[Check]:
        """All of them, each with its area's name before its own."""
        return [*(_of(area.name, each) for area in self.areas for each in area.failing), *self.failing]


@dataclass(frozen=True, kw_only=True)
class ShipResult(Judged):
    """A whole ship against its class. Every check counts in the verdict.

    Attributes:
        areas: For each: `name`, `region`, `x_m`, `verdict`, `utilisation`, and the loads and `checks` of
            `RulesResult`. With finite elements also `capacity_kn`, `governed_by`, `design_load_kn`,
            `direct_utilisation`, `reserve_factor` and `analysis_checks`.
        ship_checks: All other checks, with a row for each region that is not covered and one for the
            checklist.
        waterlines, machinery_loads: The resistance and output at each waterline; the propeller's design
            loads.
        design_values: What nothing is set against: icing, extents of damage, limits for renewal, lengths of
            the bow's belts.
        boundaries, regions, places: Each boundary with its `source`; each region with its `areas` and `gaps`;
            the region at each place that was asked.
        checklist: Each item's `key`, `clause`, `text` and `confirmed`.
        classes: For each other class: `verdict`, `added_steel_t`, `failing`, and `areas` with their
            `failing`, `scantlings` and `added_kg_per_m2`. The tonnes are of both sides, over each area's
            length and its height in profile.
    """

    command = COMMAND.name
    has_report = True

    name: str
    ice_class: str
    rule_set: str
    areas: tuple[AreaResult, ...]
    ship_checks: tuple[Check, ...]
    waterlines: tuple[WaterlinePower, ...]
    design_values: tuple[DesignValue, ...]
    boundaries: tuple[Boundary, ...]
    regions: tuple[Region, ...]
    places: tuple[HullPlace, ...]
    checklist: tuple[ChecklistItem, ...]
    classes: tuple[OtherClass, ...]
    warnings: tuple[str, ...]
    machinery_loads: dict[str, float] = field(hash=False)
    folder: Path | None = field(default=None, repr=False, compare=False)

    def counted(self) -> list[Check]:
        """Every check of the verdict, with its area's name before its own."""
        own = (_of(area.name, each) for area in self.areas for each in area.counted())
        return [*own, *self.ship_checks]

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        return self.counted(), ()

    def tables(self) -> list[Table]:
        tables = [Table(self.name or "Ship", [("rules", self.rule_set), ("class", self.ice_class)])]
        tables += [area_table(self.areas), suggestion_table(self.areas)]
        tables += check_tables(self.ship_checks, "Rest of the ship")
        tables += [place_table(self.places), *map(class_table, self.classes)]
        waiting = [(each.key, each.clause, each.text) for each in self.checklist if not each.confirmed]
        return [each for each in (*tables, Table("To confirm", waiting, ("item", "clause", ""))) if each.rows]

    def notes(self) -> list[str]:
        return [*(line for each in self.classes for line in class_notes(each)), *super().notes()]


def _of(area: str, check: Check) -> Check:
    return replace(check, name=f"{area}: {check.name}")


def shown(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def span_text(ends: tuple[float, float] | None, decimals: int = 1) -> str:
    return f"{ends[0]:.{decimals}f} to {ends[1]:.{decimals}f}" if ends else "-"


def area_table(areas: Sequence[AreaResult]) -> Table:
    with_fe = any(area.analysis_checks for area in areas)
    rows = [
        (
            str(number),
            area.name,
            area.region,
            shown(area.design_pressure_mpa, 3),
            *([shown(area.capacity_kn, 0)] if with_fe else []),
            utilisation_text(area.utilisation, area.verdict == "fail" and (area.utilisation or 0) > 1),
            summary(area.counted()) or "none asked",
            area.verdict,
        )
        for number, area in enumerate(areas, 1)
    ]
    columns = (
        "",
        "area",
        "region",
        "pressure, MPa",
        *["capacity, kN"] * with_fe,
        "utilisation",
        "checks",
        "verdict",
    )
    return Table("Areas", rows, columns)


def suggestion_table(areas: Sequence[AreaResult]) -> Table:
    rows = [(area.name, _sizes_text(area.suggested)) for area in areas if area.suggested]
    return Table("Suggested scantlings", rows)


def _sizes_text(sizes: dict[str, str]) -> str:
    return "; ".join(f"{part.replace('_', ' ')} {size}" for part, size in sizes.items())


def place_table(places: Sequence[HullPlace]) -> Table:
    rows = [(f"{each.x_m:g}", f"{each.z_m:g}", each.region, each.belt, each.remark) for each in places]
    return Table("Places", rows, ("abaft the stem, m", "height, m", "region", "strengthening", ""))


def class_table(other: OtherClass) -> Table:
    rows = [
        (
            area.name,
            shown(area.design_pressure_mpa, 3),
            "; ".join(dict.fromkeys(each.name for each in area.failing)) or "-",
            _sizes_text(area.scantlings) or "-",
            shown(area.added_kg_per_m2, 1),
            shown(area.added_steel_t, 1),
        )
        for area in other.areas
    ]
    bound = "at least " * any(
        area.added_steel_t is None or (area.note and area.region) for area in other.areas
    )
    added = "" if other.added_steel_t is None else f", {bound}{other.added_steel_t:.1f} t of added steel"
    columns = ("area", "pressure, MPa", "members that fail", "would need", "added kg/m2", "added t")
    return Table(f"As {other.ice_class}: {other.verdict}{added}", rows, columns)


def class_notes(other: OtherClass) -> list[str]:
    notes = [
        f"{'; '.join(area.name for area in other.areas if area.note == note)}: {note}"
        for note in dict.fromkeys(area.note for area in other.areas if area.note)
    ]
    if other.failing:
        notes.append(f"the rest of the ship fails in {_named(other.failing)}")
    return [f"As {other.ice_class}, {note}." for note in (*notes, *other.notes)]


def _named(checks: Iterable[Check]) -> str:
    return "; ".join(map(check_name, checks))
