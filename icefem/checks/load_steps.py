"""A class's design load as a formula with its terms, from the ship's particulars to the pressure."""

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.checks import arctic_load
from icefem.checks.assessment import RuleChecks
from icefem.checks.class_load import DesignLoad, bow_sections
from icefem.checks.grillage import baltic, polar
from icefem.rules import arctic as arctic_rules
from icefem.rules import polar as polar_rules
from icefem.rules.arctic import formulas as arctic_formulas
from icefem.rules.arctic import loads as arctic_loads
from icefem.rules.formula import used
from icefem.rules.fsicr import formulas as baltic_formulas
from icefem.rules.fsicr import loads as baltic_loads
from icefem.rules.polar import formulas as polar_formulas
from icefem.rules.polar import loads as polar_loads
from icefem.structure.framing import Framing

Working = tuple[str, dict[str, float]]


def load_working(case: Case | OwnCase, found: RuleChecks) -> Working:
    """The last step is the pressure on the frames, in the rule's own unit. Without a load there is none."""
    ship, rules, framing, load = case.ship, case.rules, found.framing, found.load
    if not (ship and framing and load):
        return "", {}
    if ship.family == "Arctic":
        formula, terms = _arctic(ship, load)
    else:
        formula, terms = (_polar if ship.family == "Polar" else _baltic)(ship, rules, framing, load)
    return formula, used(formula, terms | {"Delta": ship.displacement_t or 0.0})


def _baltic(ship: Ship, rules: RuleOptions, framing: Framing, load: DesignLoad) -> Working:
    assert ship.displacement_t and ship.engine_output_kw
    span = (rules.frames.span_mm or framing.span) / 1000
    length = baltic_loads.load_length_m("frames", framing.transverse, framing.spacing / 1000, span)
    k = (ship.displacement_t * ship.engine_output_kw) ** 0.5 / 1000
    a, b = baltic_loads.size_terms(ship.hull_region, k)
    return baltic_formulas.LOAD, baltic.load_terms(ship, length) | {
        "P": ship.engine_output_kw,
        "a": a,
        "b": b,
    }


def _polar(ship: Ship, rules: RuleOptions, framing: Framing, load: DesignLoad) -> Working:
    factors, area = polar_loads.CLASS_FACTORS[ship.ice_class], ship.hull_region
    terms = dict(zip(("CF_C", "CF_F", "CF_D", "CF_DIS"), factors[:4], strict=True))
    if polar_loads.uses_bow_load(ship.ice_class, area):
        impact, stations = _polar_bow(ship)
        terms |= stations
    else:
        impact = polar_formulas.non_bow((ship.displacement_t or 0) / 1000 > factors.displacement)
    share = polar.transverse_share(ship, rules, framing.transverse)
    peak = polar_formulas.frame_peak(share, polar_rules.is_bottom(area), bool(rules.frames.intercostal))
    terms |= {"AF": load.figures["area_factor"], "r_T": share}
    terms |= {"s": framing.spacing / 1000, "S_w": framing.web_frame_spacing / 1000}
    return f"{impact}; {peak}; p = AF * PPF * P_avg", terms


def _polar_bow(ship: Ship) -> Working:
    sections, parts = bow_sections(ship), {}
    vertical = polar_loads.VERTICAL_BOW_FACTORS.get(ship.ice_class, ())
    terms = dict(zip(("CF_CV", "CF_QV", "CF_PV"), vertical, strict=False))
    for each in sections:
        place = {"x": each.x_over_length, "alpha": each.alpha, "beta": each.normal_beta}
        terms |= {f"{symbol}_{each.number}": value for symbol, value in place.items()}
        shape = polar_formulas.SHAPE if each.normal_beta else polar_formulas.BLUNTEST_SHAPE
        is_vertical = polar.is_vertical(ship, each, sections[0])
        parts[each.number] = (
            polar_formulas.VERTICAL_BOW if is_vertical else f"{shape}; {polar_formulas.SLOPING_BOW}"
        )
    if ship.bulbous_bow:
        parts[0] = f"{polar_formulas.BLUNTEST_SHAPE}; {polar_formulas.SLOPING_BOW}"
    steps = ["D = max(Delta / 1000, 5)", *(text.replace("#", str(number)) for number, text in parts.items())]
    for symbol in "FQP":
        listed = ", ".join(f"{symbol}_{number}" for number in parts)
        steps.append(f"{symbol} = {f'max({listed})' if len(parts) > 1 else listed}")
    return "; ".join([*steps, polar_formulas.PATCH]), terms


def _arctic(ship: Ship, load: DesignLoad) -> Working:
    ice_class, letter = ship.ice_class, ship.hull_region[0]
    terms = arctic_loads.class_factors(ice_class) | {"a_kl": load.figures["depth_factor"]}
    terms["C_4"] = arctic_loads.side_factor(ship.side_angle_deg or 0.0)
    if arctic_rules.is_icebreaker(ice_class):
        nominal, factors = arctic_loads.ICEBREAKERS[ice_class]
        terms |= {"N": ship.engine_output_kw or 0.0, "N_0": nominal, "a_k": factors[letter]}
        formula = arctic_formulas.ICEBREAKER
    else:
        by_bow = arctic_loads.stern_follows_bow(ice_class)
        belt = {
            "A": arctic_formulas.BOW,
            "B": arctic_formulas.INTERMEDIATE,
            "C": arctic_formulas.MIDSHIP,
            "D": arctic_formulas.STERN_BY_BOW if by_bow else arctic_formulas.STERN_BY_MIDSHIP,
        }[letter]
        formula = f"{belt}; {arctic_formulas.LENGTHS[letter]}; p = a_kl * p_{letter}"
    for region in (each for each in "AB" if f"v_{each}" in formula):
        shape = arctic_load.shape_factors(ship, intermediate=region == "B")
        terms |= {
            f"{symbol}_{region}": value for symbol, value in zip(("v", "u", "beta"), shape, strict=True)
        }
    return f"{arctic_formulas.SIZE}; {formula}", terms
