"""A grillage against the Baltic rules."""

from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.case.side.grillage import PLATED
from icefem.checks.checklist import STRENGTH, Checklist, Row
from icefem.checks.class_load import DesignLoad, station_angles
from icefem.checks.grillage.members import (
    Beam,
    beam,
    is_shortened,
    tripping_spacing_mm,
    unshortened,
)
from icefem.checks.grillage.panel import Panel
from icefem.errors import InputError
from icefem.rules import fsicr, hull_angles
from icefem.rules.common import OutOfRange, sin
from icefem.rules.fsicr import formulas, loads, primary, shell
from icefem.structure.framing import Framing
from icefem.structure.section_properties import effective_breadth, section_properties


def rule_set(ice_class: str, chosen: str | None) -> str:
    """The text that applies: "fsicr" unless the case or the class asks for KR's."""
    if ice_class == "ID" and chosen == "fsicr":
        raise InputError('rules.rule_set = "fsicr": class ID is KR\'s own, so it must be "kr"')
    return chosen or ("kr" if ice_class == "ID" else "fsicr")


def pressure_mpa(ship: Ship, load_length_m: float, region: str | None = None) -> float:
    """The ice pressure over a length, in the ship's own region or in another."""
    return loads.ice_pressure_mpa(
        ship.ice_class,
        region or ship.hull_region,
        ship.need("displacement_t", "the ice pressure"),
        ship.need("engine_output_kw", "the ice pressure"),
        load_length_m,
    )


def design_load(ship: Ship, rules: RuleOptions, framing: Framing) -> DesignLoad:
    title = fsicr.TITLES[rule_set(ship.ice_class, rules.rule_set)]
    region_factor = loads.region_factor(ship.ice_class, ship.hull_region)
    span = rules.frames.span_mm or framing.span
    length = loads.load_length_m("frames", framing.transverse, framing.spacing / 1000, span / 1000)
    pressure = pressure_mpa(ship, length)
    assert ship.displacement_t and ship.engine_output_kw
    figures = {
        "size_factor": loads.size_factor(ship.hull_region, ship.displacement_t, ship.engine_output_kw),
        "region_factor": region_factor,
    }
    height_mm = 1000 * loads.LOAD_HEIGHT_M[ship.ice_class]
    return DesignLoad(pressure, pressure, height_mm, None, title, figures=figures)


def load_terms(ship: Ship, load_length_m: float, region: str | None = None) -> dict[str, float]:
    """The terms of `formulas.PRESSURE`, and the load's height."""
    region = region or ship.hull_region
    sizes = (ship.need(key, "the ice pressure") for key in ("displacement_t", "engine_output_kw"))
    return {
        "c_d": loads.size_factor(region, *sizes),
        "c_p": loads.region_factor(ship.ice_class, region),
        "l_a": load_length_m,
        "h": loads.LOAD_HEIGHT_M[ship.ice_class],
    }


def member_terms(panel: Panel, ship: Ship, part: str, region: str | None = None) -> dict[str, float]:
    """The terms that all formulas of the plate or a kind of member share."""
    member = beam(panel, "frames" if part == "plate" else part)
    length = loads.load_length_m(part, panel.transverse, member.spacing_m, member.span_m)
    stress = panel.steel.yield_stress if part == "plate" else member.yield_mpa
    own = {"s": member.spacing_m, "l": member.span_m, "sigma_y": stress, "t_c": abrasion_mm(panel)}
    return load_terms(ship, length, region) | own


def check_plating(row: Row, panel: Panel, ship: Ship, region: str, actual: float | None, key: str) -> None:
    """A plate other than the side's own, which is framed like it and loaded as in `region`."""
    terms = member_terms(panel, ship, "plate", region)
    with row.by(formulas.plate(panel.transverse, terms["h"] / terms["s"]), terms).if_defined(actual):
        row.at_least(net_plate_mm(panel, ship, region) + abrasion_mm(panel), actual, key)


def abrasion_mm(panel: Panel) -> float:
    return shell.ABRASION_MM if panel.rules.abrasion_mm is None else panel.rules.abrasion_mm


def net_plate_mm(
    panel: Panel, ship: Ship, region: str | None = None, yield_mpa: float | None = None
) -> float:
    """The plate that the framing needs, less the abrasion allowance, in its own or another steel."""
    formula = shell.transverse_plate_mm if panel.transverse else shell.longitudinal_plate_mm
    height, spacing = loads.LOAD_HEIGHT_M[ship.ice_class], panel.frames.spacing_mm / 1000
    return formula(
        _pressure_on(panel, ship, "plate", region), height, spacing, yield_mpa or panel.steel.yield_stress
    )


def check_part(panel: Panel, part: str, ship: Ship, load: DesignLoad, checklist: Checklist) -> None:
    rules = rule_set(ship.ice_class, panel.rules.rule_set)
    if part == "frames":
        frames = beam(panel, "frames")
        _check_frames(panel, ship, load, frames, rules, checklist)
        _check_frame_stability(panel, ship, frames, rules, checklist)
        if _bluntness(ship):
            _check_blunt_bow_supports(panel, frames, rules, checklist)
    elif part in PLATED:
        _check_deck_as_frame(panel, part, ship, rules, checklist)
    else:
        check = {"plate": _check_plate, "stringers": _check_stringers, "web_frames": _check_web_frames}[part]
        check(panel, ship, rules, checklist)


def _check_deck_as_frame(panel: Panel, part: str, ship: Ship, rules: str, checklist: Checklist) -> None:
    """To the depth of the frames beside it, it must be as thick as a flanged frame's web."""
    deck, depth = panel.stringers, panel.frames.section.web_height
    row = checklist.row(part, "web_thickness", fsicr.clause(rules, "frame stability"))
    with row.if_defined(deck.section.web_thickness):
        plate = net_plate_mm(panel, ship, yield_mpa=deck.yield_mpa)
        row.by(formulas.WEB, {"h_w": depth, "sigma_y": deck.yield_mpa, "C": 805, "t_net": plate})
        row.at_least(shell.web_thickness_mm(depth, False, deck.yield_mpa, plate), deck.section.web_thickness)


def _bow_angles(ship: Ship) -> list[tuple[float, float]]:
    """alpha and psi, wherever the file gives the bow's form."""
    angles = [
        (line.waterline_angle_deg, hull_angles.flare_angle(line.waterline_angle_deg, line.bow_rake_deg))
        for line in ship.waterlines
        if line.waterline_angle_deg and line.bow_rake_deg
    ]
    return angles + [(each.waterline_angle_deg, 90 - station_angles(each)[1]) for each in ship.stations]


def _bluntness(ship: Ship) -> str:
    """The angles that make the case's plating part of a blunt bow, or else ""."""
    for alpha, psi in _bow_angles(ship) if ship.hull_region == "bow" else ():
        if shell.is_blunt(alpha, psi):
            return f"the bow is blunt, with alpha = {alpha:.3g}° and psi = {psi:.3g}°"
    return ""


def _check_plate(panel: Panel, ship: Ship, rules: str, checklist: Checklist) -> None:
    abrasion, blunt = abrasion_mm(panel), _bluntness(ship)
    plate, stem_clause = panel.plate_mm, fsicr.clause(rules, "stem")
    basis = checklist.basis["plate"] = {
        "pressure_mpa": _pressure_on(panel, ship, "plate"),
        "addition_mm": abrasion,
    }
    if abrasion < shell.ABRASION_MM:
        checklist.warnings.append("An abrasion allowance under 2 mm needs a proven coating, and approval.")
    # In a blunt bow, the load's length is the spacing of the vertical supports.
    length = panel.frames.spacing_mm if panel.transverse else panel.web_frames.spacing_mm
    pressure, height = pressure_mpa(ship, length / 1000), loads.LOAD_HEIGHT_M[ship.ice_class]
    as_stem = shell.stem_plate_mm(pressure, height, panel.frames.spacing_mm / 1000, panel.steel.yield_stress)
    with checklist.row("plate", "thickness", fsicr.clause(rules, "plating")).if_defined(plate) as row:
        net, terms = net_plate_mm(panel, ship), member_terms(panel, ship, "plate")
        row.by(formulas.plate(panel.transverse, height / terms["s"]), terms)
        if blunt and as_stem > net:
            row.by(formulas.STEM_PLATE, terms | {"l_a": length / 1000})
            row.clause, net, basis["pressure_mpa"] = stem_clause, as_stem, pressure
        row.at_least(net + abrasion, plate)
    if blunt:
        checklist.note("plate", ["thickness"], blunt)
    elif ship.hull_region == "bow" and not _bow_angles(ship) and plate < as_stem + abrasion:
        note = (
            f"the bow is taken as not blunt, or {stem_clause} would ask {as_stem + abrasion:.1f} mm; "
            "waterline_angle_deg and bow_rake_deg of ship.waterlines settle it"
        )
        checklist.note("plate", ["thickness"], note)


def _check_blunt_bow_supports(panel: Panel, frames: Beam, rules: str, checklist: Checklist) -> None:
    clause = fsicr.clause(rules, "stem")
    checklist.row("frames", "support_spacing", clause).at_most(
        shell.STEM_SUPPORT_SPACING_MM, frames.spacing_mm
    )
    checklist.row("frames", "support_thickness", clause).at_least_by(
        formulas.SUPPORT, {"t_p": panel.plate_mm}, frames.section.web_thickness
    )
    note = "the frames are taken as the floors or brackets of the blunt bow"
    checklist.note("frames", ("support_spacing", "support_thickness"), note)


def _pressure_on(panel: Panel, ship: Ship, part: str, region: str | None = None) -> float:
    """On the plate or a kind of member, over its own load length."""
    member = beam(panel, "frames" if part == "plate" else part)
    length = loads.load_length_m(part, panel.transverse, member.spacing_m, member.span_m)
    return pressure_mpa(ship, length, region)


def _fitted(panel: Panel, member: Beam, pressure: float, checklist: Checklist) -> tuple[float, float]:
    """The member's elastic modulus in cm3 and shear area in cm2; notes their basis on the checklist."""
    breadth = member.chosen_breadth_mm or effective_breadth(member.spacing_mm, member.span_mm)
    checklist.basis[member.name] = {
        "pressure_mpa": pressure,
        "span_mm": member.span_mm,
        "effective_breadth_mm": breadth,
    }
    properties = section_properties(member.section, panel.plate_mm, breadth)
    shear_area = properties.shear_area_mm2 - member.cut_out_mm * member.section.web_thickness
    # A weaker plate must not yield before the member does.
    at_plate = member.plate_strength * properties.inertia_mm4 / properties.centroid_mm
    angle, slope = member.web_angle_deg, 1.0
    if angle < 75:
        slope = sin(angle)
        checklist.warnings.append(
            f"The {member.name.replace('_', ' ')}' modulus and shear area are those of an upright web "
            f"times sin {angle:g}°; the society's own method for inclined webs governs."
        )
    return slope * min(properties.elastic_modulus_mm3, at_plate) / 1000, slope * shear_area / 100


def _boundary_factor(panel: Panel) -> float:
    if panel.transverse:
        name, default, low, high = "m_0", shell.CONTINUOUS_FRAME, 5.0, 7.0
    else:
        name, default, low, high = "m", shell.CONTINUOUS_BEAM, 4.0, shell.CONTINUOUS_BEAM
    factor = panel.rules.frames.boundary_factor or default
    if not low <= factor <= high:
        raise InputError(
            f"rules.frames.boundary_factor = {factor:g}: for {panel.framing.name} framing it is {name}, "
            f"from {low:g} to {high:g}"
        )
    return factor


def _check_frames(
    panel: Panel, ship: Ship, load: DesignLoad, frames: Beam, rules: str, checklist: Checklist
) -> None:
    transverse, stress = panel.transverse, frames.yield_mpa
    clause = fsicr.clause(rules, "transverse frames" if transverse else "longitudinals")
    modulus, area = _fitted(panel, frames, load.pressure_mpa, checklist)
    terms = load.pressure_mpa, load.height_mm / 1000, frames.spacing_m
    m = checklist.basis["frames"]["boundary_factor"] = _boundary_factor(panel)
    strengthened = panel.rules.frames.strengthened_span_mm or frames.span_mm
    if transverse and strengthened < shell.MINIMUM_STRENGTHENED_FRACTION * frames.span_mm:
        reason = "under 15 % of the span is in the strengthened zone, so the society's ordinary rules apply"
        checklist.row("frames", "section_modulus", clause).unchecked(reason, modulus)
        checklist.row("frames", "shear_area", clause).unchecked(reason, area)
        return
    shown = member_terms(panel, ship, "frames") | {"m_0": m, "m": m}
    with checklist.row("frames", "section_modulus", clause).if_defined(modulus) as row:
        row.by(formulas.FRAME_MODULUS if transverse else formulas.LONGITUDINAL_MODULUS, shown)
        formula = shell.frame_modulus_cm3 if transverse else shell.longitudinal_modulus_cm3
        row.at_least(formula(*terms, frames.span_m, stress, m), modulus)
    with checklist.row("frames", "shear_area", clause).if_defined(area) as row:
        row.by(formulas.FRAME_AREA if transverse else formulas.LONGITUDINAL_AREA, shown)
        if transverse:
            row.at_least(shell.frame_shear_area_cm2(*terms, stress), area)
        else:
            row.at_least(shell.longitudinal_shear_area_cm2(*terms, frames.span_m, stress), area)


def _check_frame_stability(panel: Panel, ship: Ship, frames: Beam, rules: str, checklist: Checklist) -> None:
    clause, section, stress = fsicr.clause(rules, "frame stability"), frames.section, frames.yield_mpa
    with checklist.row("frames", "web_thickness", clause).if_defined(section.web_thickness) as row:
        plate, is_flat = net_plate_mm(panel, ship, yield_mpa=stress), section.kind == "FB"
        terms = {"h_w": section.web_height, "sigma_y": stress, "C": 282 if is_flat else 805, "t_net": plate}
        required = shell.web_thickness_mm(section.web_height, is_flat, stress, plate)
        row.by(formulas.WEB, terms).at_least(required, section.web_thickness)
    asymmetric = section.kind in ("L", "HP")
    if shell.needs_tripping_supports(
        rules, ship.ice_class, ship.hull_region, frames.span_m, asymmetric, frames.web_angle_deg
    ):
        between_crossings = unshortened(panel, frames).span_mm / (2 if panel.rules.frames.intercostal else 1)
        length = min(tripping_spacing_mm(panel) or between_crossings, between_crossings)
        # Brackets are often left out of a model, so their absence from the file says nothing.
        known = tripping_spacing_mm(panel) or length <= shell.TRIPPING_SPACING_MM
        checklist.row("frames", "tripping_spacing", clause).at_most(
            shell.TRIPPING_SPACING_MM, length if known else None, "rules.frames.tripping_spacing_mm"
        )
        if is_shortened(panel, "frames"):
            note = f"rules.frames.span_mm = {frames.span_mm:g} is ignored: it is no support against tripping"
            checklist.note("frames", ["tripping_spacing"], note)


def _outside_belt_m(panel: Panel) -> tuple[float | None, float]:
    """A stringer's distance from the ice belt, if it lies outside, and from the next stringer."""
    if panel.outside_belt_mm:
        return panel.outside_belt_mm[0] / 1000, panel.outside_belt_mm[1] / 1000
    distance, spacing = panel.rules.stringers.belt_distance_mm, panel.stringers.spacing_mm
    if not distance:
        return None, spacing / 1000
    try:
        primary.outside_belt_factor(distance / 1000, spacing / 1000)
    except OutOfRange as error:
        raise InputError(
            f"rules.stringers.belt_distance_mm = {distance:g}: must be under {spacing:g} mm; {error}"
        ) from None
    return distance / 1000, spacing / 1000


def _check_stringers(panel: Panel, ship: Ship, rules: str, checklist: Checklist) -> None:
    stringers, (distance, to_next) = beam(panel, "stringers"), _outside_belt_m(panel)
    clause = fsicr.clause(
        rules, "deck strips" if panel.strip else "stringers outside" if distance else "stringers"
    )
    floor = panel.strip.minimum_line_load_mn_per_m if panel.strip else loads.MINIMUM_LINE_LOAD_MN_PER_M
    pressure = _pressure_on(panel, ship, "stringers")
    modulus, area = _fitted(panel, stringers, pressure, checklist)
    m = panel.rules.stringers.boundary_factor or shell.CONTINUOUS_BEAM
    checklist.basis["stringers"]["boundary_factor"] = m
    line = loads.primary_line_load_mn_per_m(pressure, loads.LOAD_HEIGHT_M[ship.ice_class], floor)
    share = primary.stringer_share(distance, to_next)
    terms = line, share, stringers.span_m, stringers.yield_mpa
    shown = member_terms(panel, ship, "stringers") | {
        "m": m,
        "q_min": floor,
        "h_s": distance or 0,
        "l_s": to_next,
    }
    required = primary.stringer_modulus_cm3(*terms, m), primary.stringer_shear_area_cm2(*terms)
    for quantity, formula, minimum, actual in zip(
        STRENGTH, formulas.stringer(bool(distance)), required, (modulus, area), strict=True
    ):
        checklist.row("stringers", quantity, clause).by(formula, shown).at_least(minimum, actual)
    if floor < loads.MINIMUM_LINE_LOAD_MN_PER_M:
        checklist.note(
            "stringers", STRENGTH, f"p h is at least {floor:g} MN/m, which the society must accept"
        )


def _check_web_frames(panel: Panel, ship: Ship, rules: str, checklist: Checklist) -> None:
    webs, clause = beam(panel, "web_frames"), fsicr.clause(rules, "web frames")
    pressure, stress = _pressure_on(panel, ship, "web_frames"), webs.yield_mpa
    modulus, area = _fitted(panel, webs, pressure, checklist)
    line = loads.primary_line_load_mn_per_m(pressure, loads.LOAD_HEIGHT_M[ship.ice_class])
    force = primary.web_frame_load_mn(line, webs.spacing_m)
    shear = panel.rules.web_frames.shear_ratio * force
    checklist.basis["web_frames"] |= {"load_kn": 1000 * force, "shear_kn": 1000 * shear}
    flange = webs.section.flange_area / 100
    required_area = primary.web_frame_shear_area_cm2(shear, flange / area, stress)
    alpha, gamma = primary.web_frame_factors(flange / area)
    shown = member_terms(panel, ship, "web_frames") | {
        "q_min": loads.MINIMUM_LINE_LOAD_MN_PER_M,
        "r_Q": panel.rules.web_frames.shear_ratio,
        "alpha": alpha,
        "gamma": gamma,
        "A_a": area + flange,
    }
    with checklist.row("web_frames", "section_modulus", clause).if_defined(modulus) as row:
        row.by(formulas.WEB_FRAME_MODULUS, shown)
        ratio = required_area / (area + flange)
        row.at_least(primary.web_frame_modulus_cm3(force, webs.span_m, flange / area, ratio, stress), modulus)
    checklist.row("web_frames", "shear_area", clause).by(formulas.WEB_FRAME_AREA, shown).at_least(
        required_area, area
    )
    if distance := panel.rules.stringers.belt_distance_mm:
        note = (
            f"rules.stringers.belt_distance_mm = {distance:g} is ignored: a web frame also carries the belt"
        )
        checklist.note("web_frames", STRENGTH, note)
