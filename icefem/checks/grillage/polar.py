"""A grillage against the Polar Class rules."""

from collections.abc import Callable
from functools import partial

from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.case.side.grillage import PLATED
from icefem.checks.checklist import STRENGTH, Checklist
from icefem.checks.class_load import BowSection, DesignLoad, bow_sections
from icefem.checks.grades import check_polar_grade, leave_to_ordinary_rules
from icefem.checks.grillage import plated
from icefem.checks.grillage.members import (
    Beam,
    beam,
    clear_web_mm,
    has_end_brackets,
    internal_addition_mm,
    is_shortened,
    net_section,
    note_sparse_stiffeners,
    unshortened,
    web_stiffener_spacing_mm,
)
from icefem.checks.grillage.panel import Panel
from icefem.rules import polar
from icefem.rules.formula import Terms
from icefem.rules.polar import formulas, framing, loads, materials, plating
from icefem.rules.polar.sections import NetSection
from icefem.structure.framing import Framing


def impact(ship: Ship) -> tuple[loads.Impact, list[str]]:
    """The glancing impact on the ship's hull area, and warnings about the bow's form."""
    ice_class, displacement = ship.ice_class, ship.need("displacement_t", "the ice load") / 1000
    if not loads.uses_bow_load(ice_class, ship.hull_region):
        return loads.non_bow_impact(ice_class, displacement), []
    sections, warnings = bow_sections(ship), []
    if len(sections) < 4:
        warnings.append(
            f"The bow's load is the greatest of {len(sections)} station(s); KR Ch 2 203.2(1)(B) asks for the "
            "middles of four equal parts of the bow, and one of those may give more."
        )
    upright = [section.normal_beta <= loads.VERTICAL_SIDE_DEG for section in sections]
    has_vertical_form = ice_class in loads.VERTICAL_BOW_FACTORS
    impacts = []
    for section in sections:
        if is_vertical(ship, section, sections[0]):
            impacts.append(loads.vertical_bow_impact(ice_class, displacement, section.alpha))
        else:
            shape = loads.shape_coefficient(
                ice_class, displacement, section.x_over_length, section.alpha, section.normal_beta
            )
            aspect = loads.aspect_ratio(section.normal_beta)
            impacts.append(loads.sloping_bow_impact(ice_class, displacement, shape, aspect))
    if ship.bulbous_bow:
        impacts.append(loads.minimum_bulb_impact(ice_class, displacement))
    steep = (ship.upper_stem_rake_deg or 0) >= loads.STEEPEST_STEM_DEG
    covered = has_vertical_form and (ship.bulbous_bow or all(upright))
    if not covered and (ship.bulbous_bow or upright[0] or steep):
        form = "a bulb" if ship.bulbous_bow else "a vertical foremost station" if upright[0] else "this stem"
        warnings.append(
            f"With {form}, this {ice_class} bow is outside the forms of KR Ch 2 203.1(5) to (7): the society "
            "sets its load, and the load here is an extrapolation."
        )
    return loads.bow_impact(impacts), warnings


def is_vertical(ship: Ship, section: BowSection, foremost: BowSection) -> bool:
    """Whether a sub-region of the bow takes the load of a vertical side."""
    upright = max(section.normal_beta, foremost.normal_beta) <= loads.VERTICAL_SIDE_DEG
    return ship.ice_class in loads.VERTICAL_BOW_FACTORS and bool(ship.bulbous_bow or upright)


def additions_mm(rules: RuleOptions, ship: Ship) -> tuple[float, float]:
    """The corrosion and abrasion additions of the shell, and of webs and flanges."""
    shell = plating.shell_addition_mm(ship.ice_class, ship.hull_region, rules.protected)
    return shell, internal_addition_mm(rules, plating.INTERNAL_ADDITION_MM)


def design_load(ship: Ship, rules: RuleOptions, spacings: Framing) -> DesignLoad:
    area_factor = loads.area_factor(ship.ice_class, ship.hull_region, ship.icebreaker)
    patch, warnings = impact(ship)
    figures = {
        "force_mn": patch.force_mn,
        "line_load_mn_per_m": patch.line_load_mn_per_m,
        "area_factor": area_factor,
    }
    share = transverse_share(ship, rules, spacings.transverse)
    peak = _by_framing(share, partial(_frame_peak, ship, rules, spacings, patch))
    sides = [1000 * patch.height_m, 1000 * patch.width_m]
    if polar.is_bottom(ship.hull_region) and not spacings.transverse:
        sides.reverse()  # on the bottom, b lies along the frames (205.2(1))
    frame_pressure = area_factor * peak * patch.pressure_mpa
    return DesignLoad(
        patch.pressure_mpa, frame_pressure, sides[0], sides[1], polar.TITLE, tuple(warnings), figures
    )


def check_part(panel: Panel, part: str, ship: Ship, load: DesignLoad, checklist: Checklist) -> None:
    patch = loads.Impact(load.figures["force_mn"], load.figures["line_load_mn_per_m"], load.pressure_mpa)
    shell, internal = additions_mm(panel.rules, ship)
    if part in PLATED:
        plated.check_polar(panel, part, checklist)
        return
    shown = {
        "AF": load.figures["area_factor"],
        "P_avg": patch.pressure_mpa,
        "b": patch.height_m,
        "w": patch.width_m,
        "r_T": transverse_share(ship, panel.rules, panel.transverse),
    }
    if part == "plate":
        _check_plate(panel, ship, patch, shown, shell, checklist)
        _check_grade(panel, ship, checklist)
        return
    member = beam(panel, part)
    if part == "frames" and not has_end_brackets(panel):
        member = unshortened(panel, member)
    net = net_section(panel, member, shell, internal)
    checklist.basis[part] = {
        "effective_breadth_mm": net.breadth_mm / member.plate_strength,
        "addition_mm": internal,
    }
    if part == "frames":
        checklist.basis[part] |= {"pressure_mpa": load.frame_pressure_mpa, "span_mm": member.span_mm}
        _check_frames(panel, ship, patch, shown, member, net, checklist)
    else:
        reason = "the rule has no formula: it asks for a direct analysis of the grillage (KR Ch 2 213)"
        fitted = net.plastic_modulus_cm3(), net.shear_area_cm2(member.cut_out_mm)
        for quantity, actual in zip(STRENGTH, fitted, strict=True):
            checklist.row(part, quantity, "KR Ch 2 205.4").unchecked(reason, actual)
    _check_stability(panel, member, net, checklist)
    note_sparse_stiffeners(panel, part, ("web_thickness",), checklist)
    is_spread = panel.rules.frames.intercostal and transverse_share(ship, panel.rules, panel.transverse)
    if part == "frames" and is_spread and not polar.is_bottom(ship.hull_region):
        checklist.row("intercostal", "section_modulus", "KR Ch 2 205.1(2)").left_to_confirm(
            "ordinary-rules",
            panel.rules.confirmed,
            "the frames' lower peak pressure rests on this stringer, whose scantlings the society sets",
        )


def transverse_share(ship: Ship, rules: RuleOptions, transverse: bool) -> float:
    if polar.is_bottom(ship.hull_region):
        return 1.0
    angle = rules.framing_angle_deg
    return float(transverse) if angle is None else plating.transverse_share(angle)


def _by_framing(share: float, formula: Callable[[bool], float]) -> float:
    """`formula(transverse)` for the framing's transverse `share`, which is a fraction where it is oblique."""
    return sum(
        weight * formula(transverse) for transverse, weight in ((True, share), (False, 1 - share)) if weight
    )


def _frame_peak(
    ship: Ship, rules: RuleOptions, spacings: Framing, patch: loads.Impact, transverse: bool
) -> float:
    if polar.is_bottom(ship.hull_region):
        return 1.0
    if transverse:
        return loads.frame_peak_factor(spacings.spacing / 1000, bool(rules.frames.intercostal))
    return loads.primary_peak_factor(spacings.web_frame_spacing / 1000, patch.width_m)


def _check_plate(
    panel: Panel, ship: Ship, patch: loads.Impact, shown: Terms, addition: float, checklist: Checklist
) -> None:
    # The plate's span is not shortened by end brackets, as the frames' may be.
    frames, plate = unshortened(panel, beam(panel, "frames")), panel.plate_mm
    share, pressure = shown["r_T"], shown["AF"] * patch.pressure_mpa
    own = {"s": frames.spacing_m, "l": frames.span_m, "sigma_y": panel.steel.yield_stress, "t_s": addition}

    def peak_pressure(transverse: bool) -> float:
        return pressure * loads.plate_peak_factor(transverse, frames.spacing_m)

    def net_thickness(transverse: bool) -> float:
        formula = plating.transverse_plate_mm if transverse else plating.longitudinal_plate_mm
        pressure = peak_pressure(transverse)
        return formula(pressure, patch.height_m, frames.spacing_m, frames.span_m, panel.steel.yield_stress)

    checklist.basis["plate"] = {
        "pressure_mpa": _by_framing(share, peak_pressure),
        "addition_mm": addition,
    }
    with checklist.row("plate", "thickness", "KR Ch 2 204").if_defined(plate) as row:
        row.by(formulas.plate(share), {**shown, **own})
        row.at_least(_by_framing(share, net_thickness) + addition, plate)
    if is_shortened(panel, "frames"):
        note = f"rules.frames.span_mm = {panel.rules.frames.span_mm:g} is ignored: brackets do not shorten a"
        checklist.note("plate", ["thickness"], note + " plate's span")


def _check_grade(panel: Panel, ship: Ship, checklist: Checklist) -> None:
    row, area = checklist.row("plate", "steel_grade", "KR Ch 2 208"), ship.hull_region
    if area != "B" and not area.endswith("i"):
        leave_to_ordinary_rules(row, panel.rules.confirmed, panel.steel)
        return
    material_class = max(materials.shell_material_class(area), panel.rules.material_class or 1)
    check_polar_grade(row, ship.ice_class, material_class, panel.plate_mm, panel.steel, "steel.grade")


def _check_frames(
    panel: Panel,
    ship: Ship,
    patch: loads.Impact,
    shown: Terms,
    frames: Beam,
    net: NetSection,
    checklist: Checklist,
) -> None:
    options, modulus, area = panel.rules.frames, net.plastic_modulus_cm3(), net.shear_area_cm2()
    k_w = framing.web_share(net.flange_area_cm2, area)
    local = net.local_modulus_cm3(frames.spacing_mm * frames.plate_strength)
    k_z = 0.0 if has_end_brackets(panel) else local / modulus
    share, pressure = shown["r_T"], shown["AF"] * patch.pressure_mpa
    own = {"s": frames.spacing_m, "l": frames.span_m, "S_w": panel.framing.web_frame_spacing / 1000}
    own |= {"sigma_y": frames.yield_mpa, "A_w": area, "A_fn": net.flange_area_cm2}
    shown = {**shown, **own, "j": options.fixed_ends, "k_z": k_z}
    for_modulus, for_area = formulas.frames(
        share, polar.is_bottom(ship.hull_region), bool(options.intercostal), patch.height_m / frames.spacing_m
    )

    def terms(transverse: bool) -> tuple[float, float, float, float, float]:
        peak = pressure * _frame_peak(ship, panel.rules, panel.framing, patch, transverse)
        return peak, patch.height_m, frames.spacing_m, frames.span_m, frames.yield_mpa

    def required_area(transverse: bool) -> float:
        formula = framing.frame_shear_area_cm2 if transverse else framing.longitudinal_shear_area_cm2
        return formula(*terms(transverse))

    def required_modulus(transverse: bool) -> float:
        # Oblique frames have one interpolated shear demand, which both formulas see.
        ratio = _by_framing(share, required_area) / area
        if transverse:
            return framing.frame_modulus_cm3(
                *terms(True), shear_ratio=ratio, k_w=k_w, k_z=k_z, fixed_ends=options.fixed_ends
            )
        return framing.longitudinal_modulus_cm3(*terms(False), shear_ratio=ratio, k_w=k_w)

    clause = "KR Ch 2 " + {1.0: "205.2", 0.0: "205.3"}.get(share, "205.1(10)")
    with checklist.row("frames", "section_modulus", clause).if_defined(modulus) as row:
        row.by(for_modulus, shown).at_least(_by_framing(share, required_modulus), modulus)
    with checklist.row("frames", "shear_area", clause).if_defined(area) as row:
        row.by(for_area, shown).at_least(_by_framing(share, required_area), area)
    if is_shortened(panel, "frames") and not has_end_brackets(panel):
        checklist.note(
            "frames",
            STRENGTH,
            f"rules.frames.span_mm = {options.span_mm:g} is ignored: by 205.1(5) only brackets shorten "
            "a span; give end_brackets if they are fitted",
        )


def _check_stability(panel: Panel, member: Beam, net: NetSection, checklist: Checklist) -> None:
    section, stress, name = member.section, member.yield_mpa, member.name
    buckling = framing.unstiffened_web_mm(section.web_height, section.kind == "FB", stress), "205.5(1)"
    stiffeners = web_stiffener_spacing_mm(panel, name)
    shown = {"h_w": section.web_height, "sigma_y": stress, "C": 282 if section.kind == "FB" else 805}
    shown |= {"t_c": net.corrosion_mm, "t_pn": net.plate_mm, "sigma_p": panel.steel.yield_stress}
    if stiffeners and section.flange_width:
        frames = panel.frames.section
        clear = clear_web_mm(panel, member, frames.web_height + frames.flange_thickness)
        shown |= {"c_1": clear, "c_2": stiffeners}
        buckling = min(buckling, (framing.stiffened_web_mm(clear, stiffeners, stress), "205.5(2)"))
    web, clause = max(
        buckling, (framing.web_for_plate_mm(net.plate_mm, panel.steel.yield_stress), "205.5(3)")
    )
    checklist.row(name, "web_thickness", f"KR Ch 2 {clause}").by(formulas.WEB[clause], shown).at_least(
        web + net.corrosion_mm, section.web_thickness
    )
    if section.kind in ("T", "L") and not member.is_diaphragm:
        outstand = (section.flange_width - section.web_thickness) / (2 if section.kind == "T" else 1)
        thickness = framing.flange_thickness_mm(max(outstand, 0.0), stress) + net.corrosion_mm
        clause = "KR Ch 2 205.5(4)"
        shown |= {"t_wn": net.web_mm, "b_out": max(outstand, 0.0)}
        checklist.row(name, "flange_width", clause).by(formulas.FLANGE_WIDTH, shown).at_least(
            framing.flange_width_mm(net.web_mm), section.flange_width
        )
        checklist.row(name, "flange_thickness", clause).by(formulas.FLANGE_THICKNESS, shown).at_least(
            thickness, section.flange_thickness
        )
