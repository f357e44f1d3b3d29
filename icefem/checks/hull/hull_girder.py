"""A Polar Class ship's hull girder under ramming."""

import math
from dataclasses import replace

from icefem.case.rule_options import HullGirder, RuleOptions
from icefem.case.ship import MissingKey, Ship
from icefem.checks.checklist import Check, Checklist
from icefem.errors import InputError
from icefem.rules.common import NotRequired, OutOfRange
from icefem.rules.formula import Terms, used
from icefem.rules.polar import formulas, hull_girder
from icefem.rules.polar.loads import STEEPEST_STEM_DEG

_CLAUSE = "KR Ch 2 209.5"
_PURPOSE = "the ramming force"
_QUANTITIES = ("bending_stress", "buckling_stress", "shear_stress", "shear_buckling_stress")
_SYMBOLS = {
    "sigma_y": "yield_mpa",
    "sigma_u": "tensile_mpa",
    "Z_h": "section_modulus_m3",
    "A_h": "shear_area_m2",
    "M_sw": "still_water_moment_mnm",
    "F_sw": "still_water_shear_mn",
}


def check_hull_girder(rules: RuleOptions, ship: Ship, checklist: Checklist) -> None:
    try:
        force, rake = _ramming_force_mn(ship)
        basis = checklist.basis["hull_girder"] = {"ramming_force_mn": force}
        length, section = ship.need("length_m", _PURPOSE), rules.hull_girder
        basis["greatest_moment_mnm"] = hull_girder.bending_moment_mnm(force, length, rake, from_aft=0.5)
        if section is None:
            raise MissingKey("[rules.hull_girder]", "the hull girder's stress")
    except NotRequired as exemption:
        checklist.warnings.append(f"The hull girder needs no check: {exemption}.")
        return
    except (MissingKey, OutOfRange) as error:
        reason = f"give {error.key}" if isinstance(error, MissingKey) else str(error)
        for quantity in _QUANTITIES:
            checklist.row("hull_girder", quantity, _CLAUSE).unchecked(reason)
        return
    if section.x_m > length:
        raise InputError(
            f"rules.hull_girder.x_m = {section.x_m:g}: is measured from the stem, "
            f"and must not exceed ship.length_m, {length:g}"
        )
    from_aft = 1 - section.x_m / length
    moment = hull_girder.bending_moment_mnm(force, length, rake, from_aft)
    shears = hull_girder.shear_forces_mn(force, from_aft)
    basis |= {"moment_mnm": moment, "positive_shear_mn": shears[0], "negative_shear_mn": shears[1] + 0.0}
    first = len(checklist.checks)
    _check_stresses(section, ship.icebreaker, moment, shears, checklist)
    ramming = {"F_IB": force, "C_m": hull_girder.moment_factor(from_aft), "L": length, "gamma": rake}
    terms = ramming | {"F_pos": shears[0], "F_neg": shears[1], "eta": 0.6 if ship.icebreaker else 0.8}
    checklist.checks[first:] = [_with_formula(check, section, terms) for check in checklist.checks[first:]]


def _with_formula(check: Check, section: HullGirder, ramming: Terms) -> Check:
    """The steps to the stress, and then those to its limit."""
    if check.ok is None:
        return check
    is_shear, given = check.quantity.startswith("shear"), {key: value or 0.0 for key, value in section}
    terms = {**ramming, **{symbol: given[key] for symbol, key in _SYMBOLS.items()}}
    if "buckling" in check.quantity:
        limit, terms["sigma_c"] = "limit = sigma_c", float(check.required or 0)
    else:
        limit = formulas.permissible(section.yield_mpa / section.tensile_mpa <= 0.7)
        limit += "; tau_a = sigma_a / sqrt(3)" if is_shear else ""
    formula = f"{formulas.SHEAR if is_shear else formulas.BENDING}; {limit}"
    return replace(check, formula=formula, terms=used(formula, terms))


def _ramming_force_mn(ship: Ship) -> tuple[float, float]:
    """F_IB, and the stem's rake."""
    if ship.bulbous_bow or (ship.upper_stem_rake_deg or 0) >= STEEPEST_STEM_DEG:
        raise NotRequired("a bulbous or vertical bow is not designed for ramming (KR Ch 2 209.1(2))")
    rake = ship.upper_stem_rake_deg or ship.need("stem_rake_deg", _PURPOSE)
    if ship.bow_shape_exponent is not None:
        breadth, bow_length = ship.need("breadth_m", _PURPOSE), ship.need("bow_length_m", _PURPOSE)
        factor = hull_girder.blunt_bow_factor(breadth, bow_length, ship.bow_shape_exponent, rake)
    elif (ship.stem_waterline_angle_deg or 90) < hull_girder.BLUNTEST_WEDGE_DEG:
        factor = hull_girder.wedge_bow_factor(ship.need("stem_waterline_angle_deg", _PURPOSE), rake)
    else:
        raise MissingKey(
            "ship.bow_shape_exponent, or for a wedge stem_waterline_angle_deg under 80", _PURPOSE
        )
    displacement, area = ship.need("displacement_t", _PURPOSE), ship.need("waterplane_area_m2", _PURPOSE)
    return hull_girder.ramming_force_mn(ship.ice_class, displacement / 1000, area, factor, rake), rake


def _check_stresses(
    section: HullGirder,
    icebreaker: bool,
    moment_mnm: float,
    shears_mn: tuple[float, float],
    checklist: Checklist,
) -> None:
    permissible = hull_girder.permissible_stress_mpa(section.yield_mpa, section.tensile_mpa, icebreaker)
    bending = shear = None
    if section.section_modulus_m3 and section.still_water_moment_mnm is not None:
        bending = (moment_mnm + section.still_water_moment_mnm) / section.section_modulus_m3
    if section.shear_area_m2 and section.still_water_shear_mn is not None:
        shear = max(abs(ice + section.still_water_shear_mn) for ice in shears_mn) / section.shear_area_m2
    bending_keys = "rules.hull_girder.section_modulus_m3 and still_water_moment_mnm"
    shear_keys = "rules.hull_girder.shear_area_m2 and still_water_shear_mn"
    for quantity, limit, stress, keys in (
        ("bending_stress", permissible, bending, bending_keys),
        ("buckling_stress", section.buckling_mpa, bending, bending_keys),
        ("shear_stress", permissible / math.sqrt(3), shear, shear_keys),
        ("shear_buckling_stress", section.shear_buckling_mpa, shear, shear_keys),
    ):
        needs = f"rules.hull_girder.{quantity.replace('stress', 'mpa')}"
        checklist.row("hull_girder", quantity, _CLAUSE).at_most(limit, stress, keys, needs)
