"""A grillage against the rules of the Arctic classes and Icebreakers."""

from dataclasses import replace

from icefem.case.rule_options import StringerOptions
from icefem.case.ship import Ship
from icefem.case.side.grillage import PLATED
from icefem.case.steel import Steel
from icefem.checks import arctic_load
from icefem.checks.checklist import STRENGTH, Checklist
from icefem.checks.class_load import DesignLoad
from icefem.checks.grades import check_cold_grade, cold_terms, leave_to_ordinary_rules
from icefem.checks.grillage import plated
from icefem.checks.grillage.arctic_side import ArcticSide, additions_mm, fixed_supports
from icefem.checks.grillage.members import (
    is_shortened,
    note_sparse_stiffeners,
    tripping_spacing_mm,
)
from icefem.checks.grillage.panel import MEMBERS, Panel
from icefem.rules import cold_steel
from icefem.rules.common import OutOfRange

__all__ = ["additions_mm", "check_part", "side_terms"]


def check_part(panel: Panel, part: str, ship: Ship, load: DesignLoad, checklist: Checklist) -> None:
    if part in PLATED:
        plated.check_arctic(panel, part, ship, side_terms(panel, ship), checklist)
        return
    side = ArcticSide(panel, ship, load, checklist)
    if part == "plate":
        side.check_plate()
        _check_grade(panel, ship, part, panel.plate_mm, panel.steel, checklist)
    else:
        _check_member(side, MEMBERS.index(part))
    if part == "frames" and ship.hull_region[1] == "1":
        thickness = max(panel.frames.section.web_thickness, panel.frames.section.flange_thickness)
        _check_grade(panel, ship, part, thickness, panel.frames.steel, checklist)
    _note_ignored_keys(panel, checklist)


def side_terms(panel: Panel, ship: Ship) -> dict[str, float]:
    """The load, shell and frames, for the formulas of what meets them. The stringers play no part."""
    bare = replace(panel, stringers=replace(panel.frames, spacing_mm=panel.stringers.spacing_mm))
    bare = replace(bare, rules=panel.rules.model_copy(update={"stringers": StringerOptions()}))
    side = ArcticSide(bare, ship, arctic_load.design_load(ship), Checklist())
    return side.shared | {"t_0": side.net_plate_mm, "Z_f": side.frames.modulus}


def _check_grade(
    panel: Panel, ship: Ship, part: str, thickness_mm: float, steel: Steel, checklist: Checklist
) -> None:
    row, ice_class = checklist.row(part, "steel_grade", "KR Ch 3 204"), ship.ice_class
    if ship.hull_region[1] != "1":
        leave_to_ordinary_rules(row, panel.rules.confirmed, steel)
        return
    material_class = max(cold_steel.arctic_belt_class(ice_class), panel.rules.material_class or 1)
    temperature = min(cold_steel.arctic_temperature_c(ice_class), panel.rules.temperature_c or 0)
    check_cold_grade(
        row, "Table 3.11", cold_terms(material_class, thickness_mm, temperature), steel, "steel.grade"
    )


def _check_member(side: ArcticSide, index: int) -> None:
    steps = (
        ((side.check_frames, "209"), (side.check_stringers, "210"), (side.check_deep_frames, "211"))
        if side.panel.transverse
        else (
            (side.check_longitudinals, "212"),
            (side.check_side_stringers, "214"),
            (side.check_transverses, "213"),
        )
    )
    member, (step, clause) = side.members[index], steps[index]
    # Each member is checked with its own steel.
    side.stress = member.beam.yield_mpa
    try:
        step()
    except OutOfRange as error:
        # All of a member's checks hang on its modulus and web area, which come first.
        side.row(member, "section_modulus", clause).unchecked(str(error), member.modulus)
        side.row(member, "shear_area", clause).unchecked(str(error), member.area)
        side.checklist.warnings.append(f"The {member.beam.name.replace('_', ' ')} are not checked: {error}.")


def _note_ignored_keys(panel: Panel, checklist: Checklist) -> None:
    options, crosswise = panel.rules.frames, panel.transverse
    supports = "side stringers" if crosswise else "deep frames"
    proportions = ("flange_width", "tripping_spacing")
    if is_shortened(panel, "frames"):
        note = f"rules.frames.span_mm = {options.span_mm:g} is ignored: l is the distance between {supports}"
        checklist.note("plate", ["thickness"], note)
        checklist.note("frames", (*STRENGTH, *proportions), note)
    if is_shortened(panel, "stringers"):
        span = panel.rules.stringers.span_mm
        note = f"rules.stringers.span_mm = {span:g} is ignored: a_1 is the distance between deep frames"
        checklist.note("stringers", STRENGTH, note)
    if tripping_spacing_mm(panel):
        key = "rules.frames.tripping_spacing_mm" if options.tripping_spacing_mm else "tripping_brackets"
        counted = "stringers" if crosswise else supports
        checklist.note("frames", proportions, f"{key} is ignored: only {counted} count as supports here")
    if options.intercostal and not crosswise:
        checklist.note("frames", proportions, "rules.frames.intercostal is ignored: it is no deep frame")
    ends = " and ".join(
        f"rules.frames.{key} = {value}"
        for key, value, default in (
            ("fixed_ends", options.fixed_ends, 2),
            ("free_ends", options.free_ends, 0),
        )
        if value != default
    )
    if ends and crosswise:
        note = f"for {ends}, j = {fixed_supports(panel)}: with web frames CF = 4, and j is 2 or more"
        checklist.note("frames", ["section_modulus"], note)
        checklist.note("web_frames", STRENGTH, f"ignoring {ends}: between side stringers j = 4 (Table 3.29)")
    for name, quantities in (
        ("stringers", ("web_thickness",)),
        ("web_frames", ("web_thickness", "flange_width")),
    ):
        note_sparse_stiffeners(panel, name, quantities, checklist)
