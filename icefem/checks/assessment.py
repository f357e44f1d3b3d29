"""A case against the rules of its ice class."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pydantic import BaseModel

from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.case.side.grillage import Grillage
from icefem.case.steel import NAMED_YIELD_UP_TO_MM
from icefem.checks.checklist import Check, Checklist, with_note
from icefem.checks.class_load import DesignLoad
from icefem.checks.confirmation import refuse_unknown_items
from icefem.checks.design_load import class_load
from icefem.checks.grillage import baltic
from icefem.checks.grillage.members import is_shortened
from icefem.checks.grillage.panel import MEMBERS, Panel
from icefem.checks.hull.ship import check_ship
from icefem.checks.relaxations import note_relaxations
from icefem.checks.subjects import Scope, check_subject, scope_of
from icefem.rules import arctic as arctic_rules
from icefem.rules import fsicr, vanern
from icefem.rules import polar as polar_rules
from icefem.rules.common import NotRequired, OutOfRange
from icefem.structure.framing import Framing

__all__ = ["Check", "RuleChecks", "assess_rules"]

BEYOND_THE_GRILLAGE = "Beyond the grillage, these checks fail"
# The keys of [rules] that not every family of classes reads.
_READ_BY = {
    **dict.fromkeys(
        ("rule_set", "abrasion_mm", "boundary_factor", "belt_distance_mm", "shear_ratio", "deck_strips"),
        ("Baltic",),
    ),
    **dict.fromkeys(("channel_resistance_kn", "propeller_factor"), ("Baltic", "Vanern", "Arctic")),
    **dict.fromkeys(("protected", "framing_angle_deg", "hull_girder", "icebelt_mm"), ("Polar",)),
    **dict.fromkeys(("deep_tank", "free_ends", "temperature_c"), ("Arctic",)),
    **dict.fromkeys(
        ("corrosion_mm", "net_scantlings", "fixed_ends", "end_brackets", "web_stiffener_spacing_mm"),
        ("Polar", "Arctic"),
    ),
    "material_class": ("Polar", "Arctic"),
    "tripping_spacing_mm": ("Baltic",),
    "strengthened_span_mm": ("Baltic", "Arctic"),
}
_BALTIC_STEM = ("vertical_support_spacing_mm", "above_m")
_ARCTIC_STEM = (
    *("solid", "area_cm2", "section_modulus_cm3", "above_belt_m", "web_depth_mm", "support_depth_mm"),
    *("upper_area_cm2", "upper_plate_mm"),
)
_TRANSVERSE_ONLY = ("fixed_ends", "free_ends", "end_brackets", "strengthened_span_mm")


@dataclass(frozen=True)
class RuleChecks:
    """`checks` are of the grillage, and `ship_checks` of the belt's reach, stem, hull girder and engine.

    `basis` holds, by member, the pressure, span and breadth that its checks used.
    """

    design_pressure_mpa: float | None = None
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()
    basis: dict[str, dict[str, float]] = field(default_factory=dict, hash=False)
    load: DesignLoad | None = None
    ship_checks: tuple[Check, ...] = ()
    rule_set: str = ""
    framing: Framing | None = None


def assess_rules(case: Case) -> RuleChecks:
    """Every check that the case's class makes, with the keys that ease it; none without `[ship]`."""
    found = make_checks(case)
    noted, waived = note_relaxations(
        case, _all_checks(found), lambda other: _all_checks(make_checks(other, not case.grillage.is_regular))
    )
    count = len(found.checks)
    return replace(
        found,
        checks=tuple(noted[:count]),
        ship_checks=tuple(noted[count:]),
        warnings=(*found.warnings, *waived),
    )


def _all_checks(found: RuleChecks) -> tuple[Check, ...]:
    return *found.checks, *found.ship_checks


def make_checks(case: Case, one_by_one: bool = False) -> RuleChecks:
    """The same results without the search for keys that ease them, which repeats the checks for each key."""
    ship, checklist, rest = case.ship, Checklist(), Checklist()
    if ship is None:
        return RuleChecks()
    with naming(case.source):
        refuse_unknown_items(case.rules.confirmed)
        scope = scope_of(case, one_by_one)
        load = _check_grillage(case, ship, scope, checklist)
        check_ship(case, ship, rest, scope.panel if load else None)
        title = rules_title(ship, case.rules)
    warnings = [*(load.warnings if load else ()), *checklist.warnings, *rest.warnings]
    if idle := ", ".join([*_idle_keys(scope.panel, ship, case.rules, "rules"), *_idle_ship_keys(case, rest)]):
        warnings.append(f"Without effect on this class, region and framing: {idle}.")
    if ship.family in ("Polar", "Arctic") and not case.rules.net_scantlings:
        warnings.append(
            "With rules.net_scantlings = false a finite-element model keeps the additions for wear, which "
            "the class takes off. The rule checks are still of the net scantlings."
        )
    # A reader who sees the grillage's checks alone must still learn of these.
    if failed := [f"{check.member} {check.quantity}" for check in rest.checks if check.ok is False]:
        warnings.append(f"{BEYOND_THE_GRILLAGE}: {', '.join(failed).replace('_', ' ')}.")
    return RuleChecks(
        load.pressure_mpa if load else None,
        tuple(_with_span_noted(case, check) for check in checklist.checks),
        tuple(dict.fromkeys(warnings)),
        checklist.basis | rest.basis,
        load,
        tuple(rest.checks),
        title,
        scope.panel.framing,
    )


def _check_grillage(case: Case, ship: Ship, scope: Scope, checklist: Checklist) -> DesignLoad | None:
    try:
        load = class_load(ship, case.rules, scope.panel.framing)
    except NotRequired as reason:
        checklist.warnings.append(f"No scantling is checked: {reason}.")
        return None
    except OutOfRange as reason:
        checklist.row("plate", "thickness", "-").unchecked(str(reason), case.grillage.plate_mm)
        for name in MEMBERS:
            checklist.row(name, "section_modulus", "-").unchecked(str(reason))
        checklist.warnings.append(f"No scantling is checked: {reason}.")
        return None
    for subject in scope.subjects:
        check_subject(subject, ship, checklist)
    if not checklist.checks:
        checklist.row("side", "scantlings", "-").unchecked(
            "no part of the model lies where the class strengthens the side; check grillage.y_mm against the "
            "draughts of [[ship.waterlines]]"
        )
    checklist.warnings += [*filter(None, [scope.remark]), *_thick_structural_steel(scope)]
    _list_extras(case.grillage, checklist)
    checklist.warnings += _left_out(case.grillage)
    return load


def _list_extras(grillage: Grillage, checklist: Checklist) -> None:
    """The rules ask something of every member and plate on the shell, and these have no known role."""
    reason = "the rule formulas are not applied to the grillage's extra members and plates"
    for quantity, extras in (
        ("section_modulus", grillage.extra_members),
        ("thickness", grillage.extra_sheets),
    ):
        for name in dict.fromkeys(extra.name for extra in extras):
            checklist.row(name, quantity, "-").unchecked(reason)


def _thick_structural_steel(scope: Scope) -> Iterator[str]:
    for panel in (panel for subject in scope.subjects for panel in subject.panels):
        steel = panel.steel
        if steel.is_structural and not steel.yield_mpa and panel.plate_mm > NAMED_YIELD_UP_TO_MM:
            yield (
                f"{steel.grade} is taken at {steel.yield_stress:g} MPa. EN 10025 lowers that for plate over "
                f"{NAMED_YIELD_UP_TO_MM} mm; give its yield_mpa beside the grade."
            )


def _left_out(grillage: Grillage) -> Iterator[str]:
    """What the shell model has and the rule formulas do not."""
    tables = [table for _, table in grillage.tables()]
    parts = *tables, *grillage.parts.values(), *grillage.strakes

    def has(*fittings: str) -> bool:
        return any(getattr(table, key, None) for table in tables for key in fittings)

    corrosion = grillage.corrosion_mm, grillage.plate_corrosion_mm, *(part.corrosion_mm for part in parts)
    features = {
        "the shell's curvature": grillage.vertical_radius_mm or grillage.horizontal_radius_mm,
        "the extra members and plates": grillage.extra_members or grillage.extra_sheets,
        "the inner side, except as the primary members' flange": grillage.double_side,
        "what openings take from a section modulus": has("holes", "cut_outs"),
        "what end brackets take from a span (give span_mm in [rules])": has("end_brackets"),
        "the corrosion given in [grillage] (they are of the side as built)": any(corrosion),
    }
    if found := [name for name, present in features.items() if present]:
        yield f"The rule checks leave out {'; '.join(found)}."


def rules_title(ship: Ship, rules: RuleOptions) -> str:
    if ship.family == "Baltic":
        return fsicr.TITLES[baltic.rule_set(ship.ice_class, rules.rule_set)]
    return {"Vanern": vanern.TITLE, "Polar": polar_rules.TITLE, "Arctic": arctic_rules.TITLE}[ship.family]


def _with_span_noted(case: Case, check: Check) -> Check:
    """The web frames' span is the one dimension that the grillage does not state, so its guess is shown."""
    spanned = (check.member, check.quantity) == ("web_frames", "section_modulus") and check.required
    if not spanned or case.rules.web_frames.span_mm or case.grillage.is_drawn:
        return check
    span = case.grillage.bays[1] * case.grillage.spacing_mm("stringers")
    note = f"the span is taken as the model's height, {span:g} mm; rules.web_frames.span_mm sets it"
    return with_note(check, note)


def _idle_keys(panel: Panel, ship: Ship, table: BaseModel, path: str) -> Iterator[str]:
    """Keys that the case sets and its class does not read: no error, as a study may vary the class."""
    # Polar bottoms and oblique frames take the transverse formulas whatever the framing.
    lengthwise = not panel.transverse and not (
        ship.family == "Polar" and (ship.hull_region.endswith("b") or panel.rules.framing_angle_deg)
    )
    for key in sorted(table.model_fields_set):
        if key == "end_brackets" and ship.family == "Polar" and is_shortened(panel, "frames"):
            continue  # They are what allows the shorter span.
        if ship.family not in _READ_BY.get(key, (ship.family,)) or (lengthwise and key in _TRANSVERSE_ONLY):
            yield f"{path}.{key}"
        elif key in MEMBERS:
            yield from _idle_keys(panel, ship, getattr(table, key), f"{path}.{key}")


def _idle_ship_keys(case: Case, checklist: Checklist) -> Iterator[str]:
    """The same for the stem and the belt, each of whose keys begins with the member that it describes."""
    members = tuple(check.member for check in checklist.checks)
    if case.rules.icebelt_mm and not case.grillage.is_drawn and not case.load.seeks_weakest:
        yield "rules.icebelt_mm"
    if case.rules.stem.model_fields_set and "stem" not in members:
        yield "rules.stem"
    elif case.ship:
        others = {"Baltic": _ARCTIC_STEM, "Arctic": _BALTIC_STEM}.get(case.ship.family, ())
        yield from (f"rules.stem.{key}" for key in others if key in case.rules.stem.model_fields_set)
    for key in sorted(case.rules.belt.model_fields_set):
        if not key.startswith(members):
            yield f"rules.belt.{key}"
