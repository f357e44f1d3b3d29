"""Decks and bulkheads against the Polar and Arctic rules for plate structures."""

from icefem.case.rule_options import PlateStructure
from icefem.case.ship import Ship
from icefem.checks.checklist import Checklist, Row
from icefem.checks.grillage.panel import Panel
from icefem.rules import arctic
from icefem.rules.arctic import loads, plate_structures
from icefem.rules.formula import Terms, evaluate
from icefem.structure.section_properties import effective_breadth, section_properties

_POLAR_REACH = "l_in = min(h_p, 2.5 * h_f)"
_DOUBTS = {
    "215.3": "Z_f is the frames' modulus as built",
    "215.6": 'q = 0.89 p_2 a also holds for bulkheads at longitudinals; the print has "transversely" twice',
    "215.8": "the undefined i is 1",
}


def check_polar(panel: Panel, part: str, checklist: Checklist) -> None:
    """The rule says how far inboard they count, and leaves their stability to the designer."""
    plated, clause = panel.plated, "KR Ch 2 206"
    assert plated
    frames = panel.frames.section
    terms = {"h_p": panel.parallel_web_mm, "h_f": frames.web_height + frames.flange_thickness}
    formula = _POLAR_REACH if panel.parallel_web_mm else "l_in = 2.5 * h_f"
    _check_reach(
        checklist.row(part, "reach", f"{clause}.1").by(formula, terms), evaluate(formula, terms), plated
    )
    checklist.row(part, "stability", clause).left_to_confirm(
        "plated-structures",
        panel.rules.confirmed,
        "the rule has no formula for the stability of plated structures",
    )


def _check_reach(row: Row, reach_mm: float, plated: PlateStructure) -> None:
    """A narrower strip is no fault of the ship's, but leaves the rest of the plate unknown."""
    if plated.width_mm >= reach_mm:
        row.verdict(True, reach_mm, plated.width_mm)
    else:
        row.verdict(None, reach_mm, plated.width_mm, "its width_mm ends short of what the rule covers")


def check_arctic(panel: Panel, part: str, ship: Ship, side: Terms, checklist: Checklist) -> None:
    """`side` has the terms of the shell and its frames."""
    plated, ice_class, region = panel.plated, ship.ice_class, ship.hull_region
    assert plated
    terms = {**side, **_own_terms(panel, plated, ship)}

    def row(quantity: str, clause: str) -> Row:
        return checklist.row(part, quantity, f"KR Ch 3 {clause}", _DOUBTS.get(clause, ""))

    formulas = _thickness_formulas(plated, panel.transverse, terms)
    clause = max(formulas, key=lambda each: evaluate(formulas[each], terms))
    thickness = row("thickness", clause)
    if clause == "215.6" and (panel.transverse or plated.kind == "deck"):
        thickness.doubt = ""
    thickness.at_least_by(formulas[clause], terms, plated.plate_mm)
    if region[1] in "12":
        _check_reach(row("reach", "Table 3.13"), plate_structures.REACH_MM, plated)
    crossed = panel.transverse == (plated.kind == "deck")
    if limit := plate_structures.stiffener_spacing(ice_class, region, crossed):
        spacing = row("stiffener_spacing", "205.4(4)").by(limit, terms)
        if plated.stiffeners:
            spacing.at_most(evaluate(limit, terms), plated.stiffeners.spacing_mm)
        else:
            spacing.limit = "max"
            spacing.verdict(False, evaluate(limit, terms), None, "it has no stiffeners normal to the shell")
    if bars := plated.stiffeners:
        breadth = effective_breadth(bars.spacing_mm, plated.width_mm)
        inertia = section_properties(bars.section, plated.plate_mm, breadth).inertia_mm4 / 1e4
        whole = terms | {"f_st": (bars.section.web_area + bars.section.flange_area) / 100}
        row("stiffener_inertia", "215.7").at_least_by(plate_structures.STIFFENER_INERTIA, whole, inertia)
    if plated.opening_distance_mm is not None:
        row("opening_distance", "205.4(8)").at_least(
            plate_structures.OPENING_DISTANCE_MM, plated.opening_distance_mm
        )
    if plated.partial and plated.kind == "deck":
        area = plated.width_mm * plated.plate_mm / 100
        row("platform_area", "215.8").at_least_by(plate_structures.PLATFORM_AREA, terms, area)


def _own_terms(panel: Panel, plated: PlateStructure, ship: Ship) -> dict[str, float]:
    is_icebreaker, width = arctic.is_icebreaker(ship.ice_class), plated.width_mm / 1000
    spans = plated.spans_mm or (panel.stringers.spacing_mm,) * 2
    terms = {
        "k_1": plate_structures.pressure_factor(ship.ice_class),
        "Delta": ship.displacement_t or 0.0,
        "k_p": loads.power_factor(ship.ice_class, ship.engine_output_kw or 0) if is_icebreaker else 1.0,
        "sigma_y": panel.stringers.yield_mpa,
        "t": plated.plate_mm,
        "a_2": plated.cut_out_mm / 1000,
        "l_1": spans[0] / 1000,
        "l_2": spans[1] / 1000,
        "l_st": width,
        "c_1": width,
    }
    if not (bars := plated.stiffeners):
        return terms
    spacing, area = bars.spacing_mm / 1000, (bars.section.web_area + bars.section.flange_area) / 100
    sides = {"c_1": min(spacing, width), "c_2": max(spacing, width)}
    return terms | sides | {"c_sp": spacing, "f_st": 0.0 if bars.sniped else area}


def _thickness_formulas(plated: PlateStructure, transverse: bool, terms: Terms) -> dict[str, str]:
    """By clause. The greatest thickness governs."""
    stiffened, is_deck = plated.stiffeners is not None, plated.kind == "deck"
    if not is_deck:
        formulas = {"215.5" if transverse else "215.4": plate_structures.bulkhead(transverse, stiffened)}
    else:
        formulas = {
            "215.2": plate_structures.STIFFENED_DECK if stiffened else plate_structures.UNSTIFFENED_DECK
        }
        if transverse:
            formulas["215.3"] = plate_structures.deck_at_frames(stiffened)
    load = plate_structures.edge_load(is_deck and not transverse)
    panel = plate_structures.panel_factor(stiffened, stiffened and terms["c_sp"] <= terms["l_st"])
    branch = plate_structures.against_buckling(
        evaluate(load, terms), evaluate(panel, terms), terms["sigma_y"]
    )
    return formulas | {"215.6": f"{load}; {panel}; {branch}"}
