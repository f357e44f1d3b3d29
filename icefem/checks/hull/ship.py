"""What the rules ask of the ship beyond one grillage: the belt's reach, the stem, draught and engine."""

from dataclasses import replace
from math import inf

from icefem.case.model import Case
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import MissingKey, Ship
from icefem.checks.belt import upper_bow_belt_top_m, waterlines_mm
from icefem.checks.checklist import Checklist
from icefem.checks.grillage import baltic
from icefem.checks.grillage.panel import Panel
from icefem.checks.hull.arctic_stem import check_arctic_stem
from icefem.checks.hull.hull_girder import check_hull_girder
from icefem.checks.machinery.power import RequiredPower, assess_power
from icefem.rules import fsicr, vanern
from icefem.rules.arctic import hull_form
from icefem.rules.common import NotRequired, OutOfRange
from icefem.rules.fsicr import extents, formulas, loads, shell


def check_ship(case: Case, ship: Ship, checklist: Checklist, panel: Panel | None) -> None:
    """`panel` stands for the side, where the class puts an ice load on the case's region."""
    if panel and ship.family == "Baltic":
        _check_baltic_belt(case, ship, checklist)
        if ship.hull_region == "bow":
            _check_bow_plating(case, panel, ship, checklist)
            _check_stem(case, panel, ship, checklist)
    elif panel and ship.family == "Arctic" and ship.hull_region.endswith("1"):
        _check_arctic_belt(case, ship, checklist)
        if ship.hull_region == "A1":
            check_arctic_stem(case, panel, ship, checklist)
    check_hull_and_engine(ship, case.rules, checklist)


def check_hull_and_engine(ship: Ship, rules: RuleOptions, checklist: Checklist) -> RequiredPower | None:
    """What needs no side: the hull girder, or the forward draught and the engine output."""
    if ship.family == "Polar":
        check_hull_girder(rules, ship, checklist)
        return None
    check_forward_draught(ship, rules.rule_set, checklist)
    try:
        power = assess_power(ship, rules)
    except NotRequired as no_limit:
        checklist.warnings.append(f"Engine output: {no_limit}.")
    except (MissingKey, OutOfRange) as error:
        reason = f"give {error.key}" if isinstance(error, MissingKey) else str(error)
        checklist.row("ship", "engine_output", "-").unchecked(reason, ship.engine_output_kw)
    else:
        check_engine_output(ship, power, checklist)
        checklist.warnings += (f"Engine output: {warning}" for warning in power.warnings)
        return power
    return None


def check_engine_output(ship: Ship, power: RequiredPower, checklist: Checklist) -> None:
    row = checklist.row("ship", "engine_output", power.clause).by(power.formula, power.terms)
    row.at_least(power.required_kw, ship.engine_output_kw, "ship.engine_output_kw")


def check_forward_draught(ship: Ship, chosen_rule_set: str | None, checklist: Checklist) -> None:
    if ship.family == "Vanern":
        clause, ice = "SJÖFS 2003:16 2:7", vanern.ICE_THICKNESS_M[ship.ice_class]
    elif ship.family == "Baltic":
        rules = baltic.rule_set(ship.ice_class, chosen_rule_set)
        clause, ice = fsicr.clause(rules, "forward draught"), loads.ICE_THICKNESS_M[ship.ice_class]
    else:
        return
    required = ship.displacement_t and extents.forward_draught_m(ship.displacement_t, ice)
    row = checklist.row("ship", "forward_draught", clause)
    row.by(formulas.FORWARD_DRAUGHT, {"Delta": ship.displacement_t or 0, "h_0": ice})
    row.at_least(required, ship.forward_draught_m, "ship.forward_draught_m", needs="ship.displacement_t")


def _clause(case: Case, ship: Ship, topic: str) -> str:
    return fsicr.clause(baltic.rule_set(ship.ice_class, case.rules.rule_set), topic)


def _check_extents(
    case: Case, part: str, clause: str, reach_m: tuple[float, float | None] | None, checklist: Checklist
) -> None:
    """`reach_m` is None where it depends on a breadth that is not given.

    Where a drawn side reaches far enough, the checks of its strakes and members have settled the matter.
    """
    (lower, upper), (bottom, top) = waterlines_mm(case), case.grillage.y_mm or (inf, -inf)
    drawn = {"above": (top - upper) / 1000, "below": (lower - bottom) / 1000}
    for side, required in zip(("above", "below"), reach_m or (None, None), strict=True):
        key = f"{part}_{side}_m"
        row, actual = checklist.row(part, f"extent_{side}", clause), getattr(case.rules.belt, key)
        if required is not None and actual is None and drawn[side] >= required - 1e-9:
            continue
        if reach_m and required is None:
            reason = "it must reach the double bottom, or below the top of the floors"
            row.left_to_confirm("bow-framing", case.rules.confirmed, reason, actual)
        else:
            row.at_least(required, actual, f"rules.belt.{key}", needs="ship.breadth_m")


def _check_baltic_belt(case: Case, ship: Ship, checklist: Checklist) -> None:
    place = ship.ice_class, ship.hull_region
    _check_extents(case, "plating", _clause(case, ship, "belt"), extents.belt_extent_m(*place), checklist)
    above, below = extents.framing_extent_m(*place)
    reach = max(above, upper_bow_belt_top_m(ship)), below
    _check_extents(case, "framing", _clause(case, ship, "framing extent"), reach, checklist)


def _check_arctic_belt(case: Case, ship: Ship, checklist: Checklist) -> None:
    reach = hull_form.belt_extent_m(ship.ice_class, ship.breadth_m) if ship.breadth_m else None
    for part in ("plating", "framing"):
        _check_extents(case, part, "KR Ch 3 203", reach, checklist)


def _check_bow_plating(case: Case, panel: Panel, ship: Ship, checklist: Checklist) -> None:
    """The plating above and below the belt, taken as framed like the grillage."""
    clause, belt = _clause(case, ship, "belt"), case.rules.belt

    def check(part: str, region: str, actual: float | None) -> None:
        row, key = checklist.row(part, "thickness", clause), f"rules.belt.{part}_plate_mm"
        baltic.check_plating(row, replace(panel, steel=case.steel), ship, region, actual, key)

    if ship.ice_class == "IA Super":
        rules = baltic.rule_set(ship.ice_class, case.rules.rule_set)
        check("fore_foot", extents.fore_foot_region(rules), belt.fore_foot_plate_mm)
    if upper_bow_belt_top_m(ship):
        check("upper_bow", "midbody", belt.upper_bow_plate_mm)
    elif ship.speed_knots is None and ship.ice_class in extents.UPPER_BOW_BELT_CLASSES:
        reason = "give ship.speed_knots: from 18 knots, bow plating, framing and stem are strengthened higher"
        checklist.row("upper_bow", "thickness", clause).unchecked(reason, belt.upper_bow_plate_mm)


def _check_stem(case: Case, panel: Panel, ship: Ship, checklist: Checklist) -> None:
    clause, stem = _clause(case, ship, "stem"), case.rules.stem
    row, plate = checklist.row("stem", "thickness", clause), stem.plate_mm
    if stem.support_spacing_mm is None:
        row.unchecked("give rules.stem.support_spacing_mm", plate)
    else:
        # Up to 600 mm the length does not lower the pressure, so that is the safe default.
        length, stress = (
            (stem.vertical_support_spacing_mm or 600) / 1000,
            (stem.steel or case.steel).yield_stress,
        )
        height, spacing = loads.LOAD_HEIGHT_M[ship.ice_class], stem.support_spacing_mm / 1000
        net = shell.stem_plate_mm(baltic.pressure_mpa(ship, length), height, spacing, stress)
        own = {"s": spacing, "sigma_y": stress, "t_c": baltic.abrasion_mm(panel)}
        row.by(formulas.STEM_PLATE, baltic.load_terms(ship, length) | own)
        row.at_least(net + baltic.abrasion_mm(panel), plate, "rules.stem.plate_mm")
    checklist.row("stem", "support_spacing", clause).at_most(
        shell.STEM_SUPPORT_SPACING_MM, stem.support_spacing_mm, "rules.stem.support_spacing_mm"
    )
    row = checklist.row("stem", "support_thickness", clause).by(formulas.SUPPORT, {"t_p": plate or 0})
    key = "rules.stem.support_thickness_mm"
    row.at_least(plate and plate / 2, stem.support_thickness_mm, key, needs="rules.stem.plate_mm")
    above = max(extents.STEM_ABOVE_M, upper_bow_belt_top_m(ship))
    checklist.row("stem", "extent_above", clause).at_least(above, stem.above_m, "rules.stem.above_m")
