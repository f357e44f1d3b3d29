"""The Arctic classes' increases, against the tables of KR 2024 Chapter 3 and its formulas worked here."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from icefem.rules.machinery import arctic
from tests.checks.machinery.ships import assess, row, two_masses

FIT = {"diameter_mm": 600, "length_mm": 1200, "hub_diameter_mm": 1200, "taper": 0.05, "pull_up_mm": 20}
FIT |= {"hub_young_mpa": 1.176e5, "hub_expansion": 1.75e-5, "fitting_temperature_c": 15, "hub_yield_mpa": 245}
PARTS = {
    "blade__rake_mm": 200,
    "blade__sections": [
        {"radius_m": 0.875, "chord_m": 1.2, "thickness_mm": 220, "factor_a": 65},
        {"radius_m": 1.5, "chord_m": 1.7, "thickness_mm": 120},
    ],
    "shaft": {
        "diameter_mm": 600,
        "open_water_mm": 450,
        "yield_mpa": 350,
        "tensile_mpa": 700,
        "form_factor": 0.55,
    },
    "intermediate_shafts": [{"open_water_mm": 380}],
    "propeller_fit": FIT,
    "blade_bolts": {"count": 8, "face_count": 4, "circle_m": 0.75, "tensile_mpa": 800},
    "gear": {"input_coupling": "elastic"},
}


def test_table_3_42():
    assert [arctic.hub_shape_factor(y) for y in (1.2, 1.5, 2.0)] == approx([6.11, 3.22, 2.33], abs=0.005)


@pytest.mark.parametrize(
    ("y", "young", "poisson", "printed"),
    [
        (1.2, 0.98e5, 0.34, 6.34),
        (1.6, 1.274e5, 0.34, 2.40),
        (2.0, 1.176e5, 0.34, 2.05),
        (2.4, 2.059e5, 0.3, 1.17),
    ],
)
def test_table_3_40(y, young, poisson, printed):
    assert 1e5 * arctic.fit_compliance(y, 0, young, poisson) == approx(printed, abs=0.01)


def test_an_arctic5_shaft_line():
    result, strength = assess(ice_class="Arctic5", **PARTS), 0.6 * 590 + 175
    b = (5 / 3 + 0.34) / 1.176e5 + 0.7 / 2.059e5

    def pull_up(factor, service):
        load = math.hypot(1910 * 8000 * factor**3 / (120 * 60), 600)
        return 10 * (80 * b / (120 * 0.05) * load + 60 * 5.5e-6 * (service - 15) / 0.05)

    bending = 65 * math.sqrt(0.14 * 12.5 * 8000 / (4 * 1.2 * strength * 120))
    expected = {
        ("propeller shaft", "diameter"): 1.2 * 450,
        ("intermediate shaft 1", "diameter"): 1.12 * 380,
        ("propeller shaft", "diameter_at_aft_bearing"): 11.5 * (1.2 * 220**2 * 590 / 350) ** (1 / 3),
        ("propeller fit", "pull_up"): max(pull_up(1, 35), pull_up(1.2, 0)),
        ("blade at 0.35 R", "thickness"): 9.8 * (bending + 0.3 * 200 / strength * 4),
        ("blade", "tip_thickness"): 25,
        ("blade", "edge_thickness"): 12.5,
        ("blade", "suction_fillet"): 200,
        ("blade bolts", "diameter"): 0.3 * 220 * math.sqrt(1.2 * 590 / (0.75 * 800)),
        ("pitch mechanism", "reversal_time"): 30,
        ("gear", "application_factor"): 1.3 * 1.5,
    }
    assert {key: row(result, *key).required for key in expected} == approx(expected)
    assert row(result, "propeller fit", "hub_stress").actual == approx(7 / 3 / b * (1 / 600 + 5.5e-6 * 15))
    assert "factor_a" in row(result, "blade at 0.6 R", "thickness").reason
    assert result.ice_torque_knm is None


@pytest.mark.parametrize("ice_class", ["Arctic8", "Arctic9"])
def test_the_highest_classes_have_no_figures(ice_class):
    result = assess(ice_class=ice_class, **PARTS)
    for key in (
        ("propeller shaft", "diameter"),
        ("propeller fit", "pull_up"),
        ("blade at 0.35 R", "thickness"),
    ):
        assert row(result, *key).ok is None and "Society" in row(result, *key).reason


def test_a_higher_class_never_asks_for_less():
    classes = [{"ice_class": f"Arctic{number}"} for number in range(4, 8)]
    classes += [{"ice_class": "Icebreaker4"}, {"ice_class": "Icebreaker6", "position": "wing"}]
    for lower, higher in pairwise(assess(**each, **PARTS) for each in classes):
        sized = [each for each in lower.checks if each.limit == "min" and isinstance(each.required, float)]
        assert len(sized) > 8
        assert [
            each for each in sized if row(higher, each.name, each.quantity).required < each.required
        ] == []


@pytest.mark.parametrize(
    ("speed", "barred", "factor"), [(84, False, 1.38), (60, False, 2.5), (60, True, 2.5 * 1.7 / 0.55**0.5)]
)
def test_vibration_limits(speed, barred, factor):
    shaft = PARTS["shaft"] | {"vibration": [{"speed_rpm": speed, "stress_mpa": 20, "barred": barred}]}
    found = row(
        assess(ice_class="Arctic5", shaft=shaft), f"propeller shaft at {speed} rpm", "vibration_stress"
    )
    assert found.required == approx(factor * 760 / 18 * 0.55 * (0.35 + 0.93 * 600**-0.2))


def test_no_range_is_barred_from_70_per_cent():
    shaft = PARTS["shaft"] | {"vibration": [{"speed_rpm": 84, "stress_mpa": 20, "barred": True}]}
    assert (
        row(assess(ice_class="Arctic5", shaft=shaft), "propeller shaft at 84 rpm", "barred_speed").ok is False
    )


@pytest.mark.parametrize(("stiffness", "ok"), [(20, True), (7, False)])
def test_an_icebreakers_fixed_pitch_must_not_resonate_from_50_to_80_per_cent(stiffness, ok):
    result = assess(ice_class="Icebreaker4", pitch="fixed", line=two_masses(stiffness))
    assert row(result, "shaft line", "blade_order_resonance").ok is ok


@pytest.mark.parametrize(
    ("ice_class", "grade", "ok"),
    [("Arctic6", "CU3", True), ("Arctic7", "CU3", False), ("Arctic4", "cu 1", None)],
)
def test_bronzes(ice_class, grade, ok):
    assert row(assess(ice_class=ice_class, blade__grade=grade), "blade", "material").ok is ok


def test_a_cylindrical_steel_fit_and_a_coupling_ahead_of_a_gear():
    fit = {
        "diameter_mm": 200,
        "length_mm": 300,
        "hub_diameter_mm": 400,
        "interference_mm": 0.4,
        "gear_ratio": 4,
    }
    result = assess(
        ice_class="Arctic6", fits=[fit | {"hub_yield_mpa": 600}], elastic_couplings=[{"gear_ratio": 4}]
    )
    b = 8 / 3 / 2.059e5
    assert row(result, "shrink fit 1", "interference").required == approx(
        800 * b / 30 * 1910 * 8000 * 1.135**3 / (480 * 20)
    )
    assert row(result, "shrink fit 1", "hub_stress").actual == approx(7 / 3 / b * 0.002)
    assert row(result, "elastic coupling 1", "rated_torque").required == approx(1.75 * 8000 / (16 * math.pi))


@pytest.mark.parametrize(("speed", "barred", "factor"), [(100, False, 0.76), (60, True, 2 * 0.55 * 2.5)])
def test_a_crankshafts_vibration_limits(speed, barred, factor):
    point = {"speed_rpm": speed, "stress_mpa": 20, "barred": barred}
    result = assess(
        ice_class="Arctic5", crankshaft={"diameter_mm": 400, "tensile_mpa": 900, "vibration": [point]}
    )
    found = row(result, f"crankshaft at {speed} rpm", "vibration_stress")
    assert found.required == approx(factor * 960 / 18 * (0.35 + 0.93 * 400**-0.2))
