"""A key reaches only the clauses that allow it, and a row says where one eases it or is ignored.

Expected values are the clauses of KR 2024 and FSICR 2021 worked out apart from this code.
"""

from math import sqrt

import pytest
from pytest import approx

ARCTIC, BOW, POLAR = "arctic5-midbody", "uikku-bow-ia", "pc6-midbody"
LENGTHWISE = {"grillage.framing": "longitudinal"}
FLAT_BARS = {"grillage.frames.section": "FB 240x20"}
# The Arctic example's load in kPa and m.
P, B = 1200 * 0.78 * 20 ** (1 / 6), 0.4 * 20 ** (1 / 3)


def required(side):
    return {name: check.required for name, check in side.by_name.items()}


@pytest.mark.parametrize(("fixed", "free", "j"), [(2, 1, 3), (2, 2, 2), (1, 0, 2), (0, 2, 2)])
def test_arctic_end_fixity_reaches_the_frames_alone(checked, fixed, free, j):
    ends = {"rules.frames.fixed_ends": fixed, "rules.frames.free_ends": free}
    side = checked(ARCTIC, ends | {"grillage.bays": [5, 4]})
    base = 1.15 * 250 / 355 * P * B * 0.4 * 2 * (1 - B / 4)
    assert side["frames section_modulus"].required == approx(base / (1 + 0.15 * j))
    assert side["frames shear_area"] == checked(ARCTIC)["frames shear_area"]
    psi = 1.4 / 1.6**2
    g = 5 * (0.5 + 0.25 * (0.5 * B / 2 * (psi - 0.5) - psi))
    deep = side["web_frames section_modulus"]
    assert deep.required == approx(0.63 * 1.15 * 250 / 355 * 0.6 * P * 0.4 * B * 8 * (1 - B / 16 + 2 * g))
    assert "ignoring rules.frames.f" in deep.reason


@pytest.mark.parametrize(
    ("framing", "key", "value", "distance"),
    [
        (LENGTHWISE, "rules.frames.tripping_spacing_mm", 1200, 2400),
        (LENGTHWISE, "grillage.frames.tripping_brackets", {"spacing_mm": 1200}, 2400),
        (LENGTHWISE, "rules.frames.intercostal", "FB 200x12", 2400),
        (LENGTHWISE, "rules.frames.span_mm", 1200, 2400),
        ({}, "rules.frames.tripping_spacing_mm", 1000, 2000),
    ],
)
def test_only_girders_hold_an_arctic_flat_bar(checked, framing, key, value, distance):
    check = checked(ARCTIC, framing | FLAT_BARS | {key: value})["frames tripping_spacing"]
    assert (check.required, check.actual, check.ok) == (1300, distance, False)
    assert key.split(".")[-1] in check.reason and "ignored" in check.reason


@pytest.mark.parametrize(
    ("name", "changes", "member"),
    [
        (ARCTIC, {}, "frames"),
        (ARCTIC, LENGTHWISE, "frames"),
        (ARCTIC, {}, "stringers"),
        (POLAR, {}, "frames"),
    ],
)
def test_a_span_that_the_rule_defines_can_only_be_lengthened(checked, name, changes, member):
    plain, row = checked(name, changes), f"{member} section_modulus"
    short, long = (checked(name, changes | {f"rules.{member}.span_mm": span}) for span in (1500, 4000))
    assert required(short) == required(plain) and "span_mm = 1500 is ignored" in short[row].reason
    assert long[row].required > plain[row].required and not long[row].reason
    assert long["web_frames shear_area"] == plain["web_frames shear_area"]


def test_brackets_shorten_a_polar_frames_span_but_not_its_plates(checked):
    side = checked(POLAR, LENGTHWISE | {"rules.frames": {"span_mm": 1500, "end_brackets": True}})
    plain = checked(POLAR, LENGTHWISE)
    ratio = 1500 / plain.case.grillage.frame_span_mm
    assert side["frames shear_area"].required == approx(ratio * plain["frames shear_area"].required)
    assert "rules.frames.span_mm = 1500 lowers" in side["frames shear_area"].reason
    assert side["plate thickness"].required == plain["plate thickness"].required
    assert not side.warns("Without effect")


def test_a_stringer_outside_the_belt_does_not_relieve_the_web_frame(checked):
    side, plain = checked(BOW, {"rules.stringers.belt_distance_mm": 1500}), checked(BOW)
    assert side.result.basis["web_frames"]["load_kn"] == approx(1.8 * 3312 * 0.35 * 0.3 * 2.8, rel=1e-3)
    assert "belt_distance_mm = 1500 is ignored" in side["web_frames shear_area"].reason
    before = plain["stringers shear_area"].required
    assert side["stringers shear_area"].reason == (
        f"rules.stringers.belt_distance_mm = 1500 lowers the requirement from {before:.4g} cm2"
    )
    assert "belt_distance_mm = 1500 lowers" in " ".join(str(side.result).split())


def test_stiffeners_further_apart_than_a_bay_stiffen_nothing(checked):
    side = checked(ARCTIC, {"rules.web_frames.web_stiffener_spacing_mm": 5000})
    assert required(side) == required(checked(ARCTIC)) and "ignored" in side["web_frames flange_width"].reason


@pytest.mark.parametrize(
    ("form", "blunt"),
    [
        ({"ship.waterlines": [{"draught_m": 9, "waterline_angle_deg": 45, "bow_rake_deg": 83}]}, True),
        ({"ship.waterlines": [{"draught_m": 9, "waterline_angle_deg": 30, "bow_rake_deg": 62}]}, True),
        ({"ship.waterlines": [{"draught_m": 9, "waterline_angle_deg": 30, "bow_rake_deg": 61}]}, False),
        ({"ship.waterlines": [{"draught_m": 9, "waterline_angle_deg": 29, "bow_rake_deg": 90}]}, False),
        ({"ship.stations": [{"x_m": 5, "waterline_angle_deg": 30, "normal_frame_angle_deg": 15}]}, True),
    ],
)
def test_a_blunt_bow_is_plated_like_a_stem(checked, form, blunt):
    side, f_1 = checked(BOW, form), 1.3 - 4.2 / (0.3 / 0.35 + 1.8) ** 2
    pressure = side.result.design_pressure_mpa * (1 if blunt else 0.75)
    net = 667 * 0.35 * sqrt(f_1 * pressure / side.case.steel.yield_stress)
    assert side["plate thickness"].required == approx(net + 2)
    assert side["plate thickness"].clause == ("FSICR 4.7" if blunt else "FSICR 4.3.2")
    assert ("frames support_spacing" in side) == ("frames support_thickness" in side) == blunt
    assert checked("uikku-stern-ia", form)["plate thickness"] == checked("uikku-stern-ia")["plate thickness"]


@pytest.mark.parametrize(
    ("name", "key", "value", "row", "words"),
    [
        (BOW, "rules.abrasion_mm", 0, "plate thickness", "= 0 lowers the requirement"),
        (BOW, "rules.frames.boundary_factor", 7, "frames section_modulus", "= 7 lowers the requirement"),
        (BOW, "rules.web_frames.shear_ratio", 0.5, "web_frames shear_area", "= 0.5 lowers"),
        (
            BOW,
            "rules.stringers.effective_breadth_mm",
            2000,
            "stringers section_modulus",
            "= 2000 raises the actual",
        ),
        ("uikku-bow-ias", "rules.rule_set", "kr", "fore_foot thickness", '= "kr" lowers'),
        (POLAR, "rules.protected", True, "plate thickness", "= true lowers"),
        (POLAR, "rules.frames.intercostal", "FB 150x10", "frames shear_area", '= "FB 150x10" lowers'),
        (ARCTIC, "rules.frames.strengthened_span_mm", 300, "frames section_modulus", "= 300 lowers"),
        (ARCTIC, "ship.side_angle_deg", 16, "stringers shear_area", "= 16 lowers"),
    ],
)
def test_a_row_names_the_key_that_eases_it(checked, name, key, value, row, words):
    assert f"{key} {words}" in checked(name, {key: value})[row].reason


def test_two_keys_with_the_same_relief_are_both_named(checked):
    brackets = {"rules.frames.end_brackets": True, "grillage.frames.end_brackets": {"length_mm": 200}}
    reason = checked(ARCTIC, brackets)["frames section_modulus"].reason
    assert all(key in reason for key in brackets)


def test_a_key_that_does_away_with_a_check_is_named(checked):
    side = checked(BOW, {"grillage.web_angle_deg": 80, "rules.rule_set": "kr"})
    words = 'rules.rule_set = "kr" does away with the check of frames tripping spacing'
    assert side.warns(words) and words in side["frames section_modulus"].reason


def test_open_checks_are_those_that_the_class_asks(checked):
    def open_checks(name, changes):
        return {
            f"{each.member} {each.quantity}"
            for each in checked(name, changes).result.checks
            if each.ok is None
        }

    assert open_checks(ARCTIC, LENGTHWISE) == set()
    assert not open_checks(POLAR, {"ship.region": "Mb"})
    assert "intercostal section_modulus" in open_checks(POLAR, {"rules.frames.intercostal": "FB 150x10"})
    extra = {"name": "carling", "section": "FB 100x10", "from_mm": [-350, 0], "to_mm": [350, 0]}
    assert open_checks(BOW, {"grillage.extra_members": [extra]}) == {"carling section_modulus"}


@pytest.mark.parametrize(
    ("name", "side", "stronger", "row"),
    [
        (
            POLAR,
            {"grillage.frames.section": "T 180x9/100x20"},
            {"rules.frames.end_brackets": True},
            "frames section_modulus",
        ),
        (
            ARCTIC,
            {"grillage.web_frames.section": "T 160x8/60x8"},
            {"rules.web_frames.web_stiffener_spacing_mm": 400},
            "web_frames flange_width",
        ),
        (
            ARCTIC,
            {"grillage.stringers.spacing_mm": 500},
            {"rules.web_frames.span_mm": 1000},
            "stringers shear_area",
        ),
    ],
)
def test_the_steps_at_which_the_texts_ask_more_of_a_stronger_support(checked, name, side, stronger, row):
    """KR 2024 Ch 2 205.2(3); Ch 3 Table 3.33; Ch 3 210.1."""
    assert checked(name, side | stronger)[row].required > checked(name, side)[row].required
