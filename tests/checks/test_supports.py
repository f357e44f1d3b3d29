"""Over all classes, framings, sections and `[rules]` options: every requirement is above zero, none falls
when a support is made weaker, and none is lower than by default unless its row names a key.
"""

from hypothesis import assume, given, settings
from hypothesis import strategies as st

import icefem
from icefem.case.ice_class import ARCTIC_REGIONS, FAMILIES, POLAR_AREAS
from icefem.checks.assessment import assess_rules, make_checks
from icefem.checks.design_load import design_load
from icefem.structure.framing import Framing

PRIMARY_MEMBERS = ("stringers", "web_frames")
LENGTHS = st.floats(300, 9000)


@st.composite
def sides(draw):
    """A case without `[rules]`, and options for it by their dotted keys."""

    def section(low, high):
        height, web = draw(st.integers(low, high)), draw(st.integers(8, 40))
        flange = f"{draw(st.integers(45, 110))}x{draw(st.integers(8, 40))}"
        kinds = [f"T {height}x{web}/{flange}", f"L {height}x{web}/{flange}", f"FB {height}x{web}"]
        return draw(st.sampled_from([*kinds, f"HP {min(height, 430)}x{web}"]))

    family = draw(st.sampled_from(["Arctic", "Polar", "Baltic"] * 5 + ["Vanern"]))
    ice_class = draw(st.sampled_from([name for name in FAMILIES if FAMILIES[name] == family]))
    regions = {"Polar": POLAR_AREAS, "Arctic": ARCTIC_REGIONS}.get(family, ["bow", "midbody", "stern"])
    station = {"x_m": draw(st.floats(0, 60)), "waterline_angle_deg": draw(st.floats(10, 60))}
    station["frame_angle_deg"] = draw(st.floats(5, 70))
    ship = {"ice_class": ice_class, "region": draw(st.sampled_from(list(regions))), "length_m": 150}
    ship |= {"displacement_t": draw(st.floats(1000, 2e5)), "engine_output_kw": draw(st.floats(1000, 6e4))}
    ship["stations"] = [station, station | {"intermediate": True}]
    spacing, transverse = draw(st.integers(250, 900)), draw(st.booleans())
    grillage = {name: {"section": section(300, 1500)} for name in PRIMARY_MEMBERS}
    for girder in grillage.values():
        girder["spacing_mm"] = spacing * draw(st.integers(2, 8))
    grillage |= {"frames": {"section": section(100, 600), "spacing_mm": spacing}}
    grillage |= {"plate_mm": draw(st.floats(14, 60)), "bays": [3, draw(st.integers(1, 7))]}
    grillage["framing"] = "transverse" if transverse else "longitudinal"
    if draw(st.integers(0, 3)) == 3:
        grillage["intermediate_frames"] = {"section": section(100, 400)}
    options = {
        "rule_set": st.just("kr"),
        "abrasion_mm": st.sampled_from([0, 1, 3]),
        "corrosion_mm": st.floats(2.5, 4),
        "protected": st.booleans(),
        "deep_tank": st.booleans(),
        "net_scantlings": st.booleans(),
        "framing_angle_deg": st.floats(2, 90),
        "material_class": st.integers(1, 3),
        "frames.boundary_factor": st.floats(5, 7) if transverse else st.floats(4, 13.3),
        "frames.fixed_ends": st.integers(0, 2),
        "frames.free_ends": st.integers(0, 2),
        "frames.end_brackets": st.booleans(),
        "frames.web_angle_deg": st.floats(30, 90),
        "frames.tripping_spacing_mm": LENGTHS,
        "frames.strengthened_span_mm": LENGTHS,
        "frames.intercostal": st.just("FB 200x12"),
        "stringers.boundary_factor": st.floats(4, 13.3),
        "stringers.belt_distance_mm": st.floats(10, 490),
        "web_frames.shear_ratio": st.floats(0.5, 1),
        "stem.support_spacing_mm": st.floats(300, 600),
        "stem.vertical_support_spacing_mm": LENGTHS,
    }
    for name in ("frames", *PRIMARY_MEMBERS):
        options |= {f"{name}.span_mm": LENGTHS, f"{name}.effective_breadth_mm": st.floats(50, 125)}
    for name in PRIMARY_MEMBERS:
        options |= {f"{name}.cut_out_mm": st.floats(5, 200), f"{name}.web_stiffener_spacing_mm": LENGTHS}
    chosen = draw(st.fixed_dictionaries({}, optional={f"rules.{key}": each for key, each in options.items()}))
    steel = {"grade": draw(st.sampled_from(["D", "EH32", "DH36", "FH40"]))}
    return {"ship": ship, "steel": steel, "grillage": grillage}, chosen


def rows(case, assess=make_checks):
    found = assess(case)
    return {(check.member, check.quantity): check for check in (*found.checks, *found.ship_checks)}


def weaker_supports(case, growth):
    """Each change that weakens one support of the case."""
    frames, grillage = case.rules.frames, case.grillage
    transverse = grillage.framing == "transverse"
    yield {"rules.frames.fixed_ends": max(frames.fixed_ends - 1, 0)}
    yield {"rules.frames.free_ends": min(frames.free_ends + 1, 2)}
    yield {"rules.frames.intercostal": None}
    yield {"rules.frames.end_brackets": False}
    yield {"rules.frames.tripping_spacing_mm": None}
    m = frames.boundary_factor or (5.7 if transverse else 13.3)
    yield {"rules.frames.boundary_factor": max(m / growth, 5 if transverse else 4)}
    yield {"rules.stringers.boundary_factor": max((case.rules.stringers.boundary_factor or 13.3) / growth, 4)}
    spans = (
        grillage.frame_span_mm,
        grillage.web_frames.spacing_mm,
        grillage.bays[1] * grillage.stringers.spacing_mm,
    )
    for name, modelled in zip(("frames", *PRIMARY_MEMBERS), spans, strict=True):
        span = getattr(case.rules, name).span_mm or modelled
        if growth * span <= 50_000:
            yield {f"rules.{name}.span_mm": growth * span}
    for name in PRIMARY_MEMBERS:
        yield {f"rules.{name}.web_stiffener_spacing_mm": None}
        if spacing := getattr(case.rules, name).web_stiffener_spacing_mm:
            yield {f"rules.{name}.web_stiffener_spacing_mm": growth * spacing}


def is_the_rules_own_step(case, key, check):
    """Where the text itself asks less of the weaker structure. `test_options.py` has an example of each."""
    family, grillage = case.ship.family, case.grillage
    if family == "Polar" and key == "rules.frames.end_brackets":
        # KR Ch 2 205.2(3): k_z is 0 with brackets.
        return check.quantity == "section_modulus" and check.clause != "KR Ch 2 205.3"
    if family == "Arctic" and key == "rules.web_frames.web_stiffener_spacing_mm":
        # KR Ch 3 Table 3.33: A_2 is greater for an unstiffened web.
        web = grillage.web_frames.section
        return check.quantity == "flange_width" and web.web_height < 30 * web.web_thickness
    if family == "Arctic" and key == "rules.web_frames.span_mm" and grillage.framing == "transverse":
        # KR Ch 3 210.1 and 211.1: under a high load, Q falls from one number of stringers to the next.
        load = design_load(case, Framing.of(case.grillage))
        tall_load = load is not None and load.height_mm > 1.7 * grillage.stringers.spacing_mm
        return check.member in PRIMARY_MEMBERS and tall_load
    return False


def is_lower(check, other):
    """Whether `check` asks for less than `other`."""
    if not (isinstance(check.required, float) and isinstance(other.required, float)):
        return False
    demand, before = (
        (check.required, other.required) if check.limit == "min" else (other.required, check.required)
    )
    return demand < before * (1 - 1e-8)


@given(sides(), st.floats(1.01, 2.5))
@settings(max_examples=120)
def test_no_requirement_is_zero_or_falls_with_a_weaker_support(side, growth):
    case = icefem.read_case(*side)
    before = rows(case)
    for check in before.values():
        assert not isinstance(check.required, int | float) or check.required > 0, check
    for change in weaker_supports(case, growth):
        (key,) = change
        for name, check in rows(icefem.read_case(case, change)).items():
            assert not isinstance(check.required, int | float) or check.required > 0, (change, check)
            if name in before and not is_the_rules_own_step(case, key, check):
                assert not is_lower(check, before[name]), (change, before[name], check)
                assert not (check.ok and before[name].ok is False), (change, before[name], check)


@given(sides(), st.integers(2, 3))
def test_taking_girders_away_asks_no_less_of_plate_and_frames(side, factor):
    case = icefem.read_case(side[0], side[1] | {"rules.frames.span_mm": None})
    carriers = "stringers" if case.grillage.framing == "transverse" else "web_frames"
    spacing = factor * case.grillage.frame_span_mm
    assume(spacing <= 20_000)
    before, after = rows(case), rows(icefem.read_case(case, {f"grillage.{carriers}.spacing_mm": spacing}))
    for name in before.keys() & after.keys():
        if name[0] in ("plate", "frames", "intermediate_frames"):
            assert not is_lower(after[name], before[name]), (before[name], after[name])


@given(sides())
@settings(max_examples=100)
def test_a_check_that_is_easier_than_by_default_names_a_key(side):
    plain, options = side
    assume(options)
    default = rows(icefem.read_case(plain))
    for name, check in rows(icefem.read_case(plain, options), assess_rules).items():
        if name in default and (is_lower(check, default[name]) or (check.ok and default[name].ok is False)):
            assert any(f"{key} = " in check.reason for key in options), (default[name], check)
