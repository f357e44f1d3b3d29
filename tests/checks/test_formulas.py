"""The formula that a report prints is a second statement of each clause, and must give what was computed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import icefem
from icefem.case.ice_class import ARCTIC_REGIONS, FAMILIES, POLAR_AREAS
from icefem.examples import example_path
from icefem.output.workings import SYMBOLS, lines, meaning, number, symbols_of
from icefem.rules.formula import evaluate, inputs, steps

REGIONS = {"Baltic": ["bow", "midbody", "stern"], "Polar": [*POLAR_AREAS], "Arctic": [*ARCTIC_REGIONS]}
LINE = {"bow_length_m": 40, "parallel_length_m": 60, "bow_area_m2": 500, "stem_rake_deg": 30}
GIRDER = {"x_m": 50, "tensile_mpa": 490, "section_modulus_m3": 4, "shear_area_m2": 0.4, "buckling_mpa": 200}
GIRDER |= {"still_water_moment_mnm": 200, "still_water_shear_mn": -5, "shear_buckling_mpa": 100}
BARS = {"section": "FB 120x10", "spacing_mm": 400}


@st.composite
def cases(draw):
    def one(*choices):
        return draw(st.sampled_from(choices))

    family = one(*REGIONS)
    spacing, frame_angle = one(300, 400, 600), one(5, 25, 45)
    station = {"waterline_angle_deg": one(20, 35), "frame_angle_deg": frame_angle}
    ship = {
        "ice_class": one(*(name for name in FAMILIES if FAMILIES[name] == family)),
        "region": one(*REGIONS[family], *REGIONS[family][:1] * 2),
        "displacement_t": one(3000, 20_000, 90_000),
        "engine_output_kw": one(4000, 30_000),
        "length_m": 140,
        "breadth_m": 22,
        "speed_knots": 19,
        "existing": one(False, False, True),
        "bulbous_bow": one(False, False, True),
        "stem_waterline_angle_deg": 30,
        "waterplane_area_m2": 2500,
        "propellers": {"pitch": one("fixed", "controllable"), "diameter_m": 5},
        "waterlines": [LINE | {"draught_m": 8, "waterline_angle_deg": 32, "bow_rake_deg": one(30, 80)}],
        "stations": [{"x_m": x, "intermediate": x > 30} | station for x in (5, 15, 40)],
    }
    plated = {"plate_mm": 14, "width_mm": one(300, 1500), "cut_out_mm": 50, "partial": True}
    frames = one({}, {"end_brackets": True}, {"intercostal": "FB 200x12"}, {"span_mm": 2600, "fixed_ends": 1})
    rules = {
        "frames": frames,
        "stringers": one({}, {"web_stiffener_spacing_mm": 400, "belt_distance_mm": 500}, {"span_mm": 3000}),
        "web_frames": one({}, {"web_stiffener_spacing_mm": 500}),
        "stem": {"plate_mm": 40, "support_spacing_mm": 500},
        "hull_girder": GIRDER | {"yield_mpa": one(235, 390)},
        "plate_structures": [
            plated | {"kind": kind} | one({}, {"stiffeners": BARS}) for kind in ("deck", "bulkhead")
        ],
        "deck_strips": {"section": "FB 900x14", "span_mm": 9000},
    } | one({}, {}, {"framing_angle_deg": 45}, {"channel_resistance_kn": 500})
    grillage = {
        "framing": one("transverse", "longitudinal"),
        "plate_mm": one(18, 35),
        "frames": {"section": one("T 400x20/120x22", "HP 300x13", "FB 350x30"), "spacing_mm": spacing},
        "stringers": {"section": "T 800x20/200x25", "spacing_mm": 2400},
        "web_frames": {"section": "T 1400x30/300x40", "spacing_mm": 2400},
        "bays": [3, one(2, 4)],
    }
    return {"ship": ship, "steel": one("D", "EH36"), "grillage": grillage, "rules": rules}


def assert_worked_out(result):
    symbols = SYMBOLS[FAMILIES[result.ice_class]]
    for check in (*result.checks, *result.ship_checks):
        if "=" in check.formula:
            assert evaluate(check.formula, check.terms) == pytest.approx(check.required, rel=1e-7), check
        assert [each for each in check.terms if not meaning(each, symbols_of(check, symbols))] == [], check
        if (
            check.quantity in ("thickness", "section_modulus", "shear_area", "web_thickness")
            and check.required
        ):
            assert check.formula, check
    if result.design_pressure_mpa:
        worked = {step.symbol: step.value for step in steps(result.load_formula, result.load_terms)}
        scale = 1000 if FAMILIES[result.ice_class] == "Arctic" else 1
        assert worked["p"] == pytest.approx(scale * result.frame_pressure_mpa)
        assert "P_avg" not in worked or worked["P_avg"] == pytest.approx(result.design_pressure_mpa)
        assert "l_p" not in worked or 1000 * worked["l_p"] == pytest.approx(result.load_length_mm)
        assert [each for each in result.load_terms if not meaning(each, symbols)] == []


@settings(max_examples=250, derandomize=True, deadline=None)
@given(cases())
def test_every_formula_gives_the_required_value(case):
    assert_worked_out(icefem.check_rules(case))


@pytest.mark.parametrize("name", ["pc6-side", "tanker-side", "pc6-bow", "arctic5-midbody", "longitudinal-hp"])
def test_the_examples_formulas(name):
    result = icefem.check_rules(example_path(name))
    assert any(check.formula for check in result.checks)
    assert_worked_out(result)


def test_a_formula_is_shown_with_its_numbers():
    formula = "f = 1 - 0.2 * h / s; Z = f * sqrt(sigma_y) * l^2 * x"
    terms = {"h": 0.3, "s": 0.6, "sigma_y": 400, "l": 2, "x": -1}
    assert inputs(formula) == tuple(terms)
    assert lines(formula, terms)[1] == ("Z", "Z = f · √(σ_y) · l² · x", "0.9 × √(400) × 2² × (-1)", "-72")


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (100, "100"), (999.96, "1000"), (469994.2, "469994"), (0.000263, "0.000263")],
)
def test_numbers_have_no_exponent(value, text):
    assert number(value) == text
