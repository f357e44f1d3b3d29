"""Design loads. No worked example is published, so the values are KR 2024's formulas, worked separately."""

import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from icefem.rules.machinery import loads, torque
from tests.checks.machinery.ships import assess, row

POLAR = [f"PC{number}" for number in range(7, 0, -1)]
BALTIC = ["IC", "IB", "IA", "IA Super"]
ICEBREAKER = {"ice_class": "PC2", "icebreaker": True, "pitch": "fixed", "prime_mover": "electric"}
ICEBREAKER |= {"speed_rpm": 150, "diameter_m": 4.5, "area_ratio": 0.7}
THRUSTER = {"ice_class": "IA Super", "azimuthing": True, "thruster": {"impact_radius_m": 0.6, "area_m2": 12}}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {"backward_force_kn": 575.5, "forward_force_kn": 803.6, "spindle_torque_knm": 361.6}),
        (
            {},
            {
                "design_thrust_kn": 2694.6,
                "ice_torque_knm": 649.4,
                "peak_torque_knm": 1026.3,
                "load_cycles": 9.6e6,
            },
        ),
        ({"ducted": True}, {"backward_force_kn": 673.7, "ice_torque_knm": 458.0}),
        ({}, {"failure_load_kn": 3033.4, "failure_spindle_torque_knm": 1331.8}),
        ({}, {"blade_stress_mpa": 215.8, "static_safety": 1.775, "fatigue_exemption_mpa": 77.97}),
        ({}, {"fatigue_amplitude_mpa": 185.2, "fatigue_strength_mpa": 41.46, "fatigue_safety": 3.532}),
        ({}, {"fatigue_stress_mpa": 0.06337 * 185.2}),
        ({"blade__sn_slope": 8}, {"fatigue_stress_mpa": 0.1515 * 185.2}),
        ({"ice_class": "PC7"}, {"ice_torque_knm": 649.7, "fatigue_strength_mpa": 41.16}),
        (
            {"ice_class": "PC7", "shaft": {"yield_mpa": 350, "bore_mm": 150}},
            {"shaft_bending_diameter_mm": 562.9, "shaft_torsion_diameter_mm": 348.1},
        ),
        (ICEBREAKER, {"backward_force_kn": 1905.0, "forward_force_kn": 885.9, "ice_torque_knm": 1322.4}),
        (THRUSTER, {"thruster_impact_kn": 2346.6, "thruster_ridge_kn": 3265.0}),
        (
            {
                "ice_class": "PC5",
                "speed_rpm": 140,
                "diameter_m": 4.3,
                "hub_diameter_m": 1.32,
                "bollard_pitch_m": 5.15,
            },
            {"ice_torque_knm": 1010.0},
        ),
    ],
)
def test_worked_figures(changes, expected):
    result = assess(**changes)
    assert {key: getattr(result, key) for key in expected} == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("mover", "ducted", "speed", "engine", "thrust"),
    [("diesel", False, 0.85, 0.75, 0.85), ("diesel", True, 0.85, 0.75, 0.75), ("turbine", False, 1, 1, 1)],
)
def test_a_fixed_pitch_follows_tables_1_17_to_1_20(mover, ducted, speed, engine, thrust):
    cp, fp = assess(ducted=ducted), assess(ducted=ducted, pitch="fixed", prime_mover=mover)
    assert fp.backward_force_kn == approx(0.85**0.7 * cp.backward_force_kn)
    assert fp.ice_torque_knm == approx(cp.ice_torque_knm * speed**0.17 / 0.7**0.16)
    assert fp.engine_torque_knm == approx(engine * 8000 / (4 * math.pi))
    assert fp.design_thrust_kn == approx(thrust * 600 + 2.2 * 1.1 * fp.forward_force_kn)
    assert fp.load_cycles == cp.load_cycles
    assert [case.name for case in fp.load_cases] == list("135" if ducted else "12345")
    assert fp.load_cases[-1].force_kn == approx(0.6 * max(fp.forward_force_kn, fp.backward_force_kn))


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({"position": "wing"}, 2),
        ({"position": None, "count": 2}, 2),
        ({"position": "pulling", "azimuthing": True}, 3 * 1.2),
        ({"stern_first": True}, 3),
        ({"shaft_depth_m": 2.75}, 1.3 / 0.8),
        ({"shaft_depth_m": 7.75}, 0.3 / 0.8),
        ({"shaft_depth_m": 12}, 0.1 / 0.8),
        ({"ice_class": "PC7", "azimuthing": True}, 1),
        ({"ice_class": "PC7", "icebreaker": True}, 3),
        ({"ice_class": "PC7", "shaft_depth_m": None}, 1.4 / 0.8),
    ],
)
def test_load_cycles(changes, factor):
    assert assess(**changes).load_cycles == approx(9.6e6 * factor)


@pytest.mark.parametrize(
    ("ice_class", "tip_depth", "fsicr", "kr"),
    [
        ("IB", 0.6, "IB", "IB"),
        ("IB", 0.5, "IA", "IB"),
        ("IC", 0.4, "IC", "IC"),
        ("IC", 0.3, "IA", "IC"),
        ("IC", -0.1, "IA", "IA"),
    ],
)
def test_a_shallow_propeller_is_designed_as_ia(ice_class, tip_depth, fsicr, kr):
    for rule_set, expected in (("fsicr", fsicr), ("kr", kr)):
        result = assess(ice_class=ice_class, rule_set=rule_set, ballast_depth_m=2.5 + tip_depth)
        assert result.design_class == expected
        assert result.ice_torque_knm == assess(ice_class=expected).ice_torque_knm


def test_the_thrusters_load_cases():
    body = {"impact_radius_m": 0.4, "side_radius_m": 1.2, "area_m2": 12, "side_area_m2": 20, "height_m": 10}
    body |= {"nozzle_thickness_m": 0.3, "nozzle_length_m": 2}

    def forces(**changes):
        return {case.name: case.force_kn for case in assess(thruster=body, **changes).thruster_load_cases}

    def impact(radius, speed):
        return 1.2 * 34.5 * radius**0.5 * (5460 * speed**2) ** 0.333

    ridge = 32 * 8**0.9 * (0.8 * 12) ** 0.74
    fsicr, kr = forces(ducted=True), forces(ducted=True, rule_set="kr")
    assert [fsicr[name] for name in ("T1a", "T1b", "T2a", "T3a")] == approx(
        [impact(0.4, 5), impact(0.4, 5) / 2, impact(0.75, 3), impact(0.5, 2)]
    )
    assert kr["T2a"] == approx(impact(0.5, 3))
    assert [fsicr["T1c"], kr["T1c"]] == approx(
        [impact((0.3 * high / math.pi) ** 0.5, 5) for high in (1, 1.5)]
    )
    assert [fsicr["T4a"], fsicr["T5b"]] == approx([ridge * 2**0.66, ridge * (20 / 12) ** 0.74 / 2])
    pulling = forces(position="pulling", stern_first=True)
    assert [pulling["T2a"], pulling["T3a"], pulling["T4a"]] == approx(
        [impact(0.4, 5), impact(0.5, 3), ridge * 4**0.66]
    )
    assert pulling["T1a"] is None and "T5a" not in pulling


def test_a_polar_thruster_has_no_formula_and_its_cycles_are_doubtful():
    result = assess(**THRUSTER | {"ice_class": "PC7"})
    assert result.thruster_impact_kn is None and row(result, "thruster", "ice_impact").ok is None
    assert "azimuthing" in row(result, "blade", "fatigue_exemption").doubt


shapes = st.tuples(
    st.floats(0.15, 0.45), st.integers(3, 6), st.floats(0.35, 1.0), st.booleans(), st.booleans()
)
speeds, pitch_ratios = st.floats(1, 5), st.floats(0.5, 1.4)


def sized(diameter, shape):
    return loads.Propeller(diameter, shape[0] * diameter, *shape[1:])


@given(st.sampled_from(BALTIC + POLAR), shapes, speeds, pitch_ratios)
def test_branches_meet_as_closely_as_the_rules_own_coefficients(ice_class, shape, speed, pitch):
    """The printed coefficients are rounded, so each step is their ratio at the limit: 0.2 to 0.7 %."""
    block, ducted = loads.ICE_FACTORS[ice_class].block_m, shape[3]

    def step(formula, limit):
        return formula(sized(limit * (1 + 1e-7), shape)) / formula(sized(limit * (1 - 1e-7), shape))

    limit, printed = (4 * block, 66 / 9.5 / 4**1.4) if ducted else (0.85 * block**1.4, 23 / 27 / 0.85)
    backward = step(lambda each: loads.backward_force_kn(ice_class, each, speed), limit)
    assert backward == approx(printed, rel=1e-5)
    forward = step(lambda each: loads.forward_force_kn(ice_class, each), 2 * block / (1 - shape[0]))
    assert forward == approx(1, rel=1e-5)
    ratio = 1.9 if ice_class in POLAR else 14.6 / 7.7 if ducted else 20.7 / 10.9
    twisting = step(
        lambda each: torque.ice_torque_knm(ice_class, each, pitch * each.diameter_m, speed), 1.8 * block
    )
    assert twisting == approx(ratio / 1.8**1.1, rel=1e-5)
    assert [backward, twisting] == approx([1, 1], abs=0.007)


@given(st.sampled_from(BALTIC + POLAR), st.floats(1, 9), st.sampled_from([0, 1, 2.5]))
def test_the_submersion_factor_is_continuous(ice_class, diameter, f):
    depth = (f + 1) * diameter / 2 + loads.ICE_FACTORS[ice_class].block_m
    below, above = (loads.submersion_factor(ice_class, diameter, depth + each) for each in (-1e-7, 1e-7))
    assert below == approx(above, abs=1e-6)


def test_at_the_limit_chapter_1_takes_the_first_branch_and_chapter_2_the_second():
    propeller = loads.Propeller(6.0, 1.8, 4, 0.6, True, True)
    common = 12**0.7 * 0.15**0.3
    assert loads.backward_force_kn("IA", propeller, 2) == approx(common * 9.5 * 36)
    assert loads.backward_force_kn("PC7", propeller, 2) == approx(common * 66 * 6**0.6 * 1.5**1.4)


@given(st.sampled_from([BALTIC, POLAR]), st.floats(1.5, 8), shapes, pitch_ratios, st.floats(0.5, 1.5))
def test_a_higher_class_never_asks_for_less(classes, diameter, shape, pitch, depth):
    """Beyond the 0.2 % by which the rule's two branches of F_b miss each other."""
    hub, blades, area_ratio, ducted, controllable = shape
    changes = {
        "diameter_m": diameter,
        "pitch": "controllable" if controllable else "fixed",
        "hub_diameter_m": hub * diameter,
        "blades": blades,
        "area_ratio": area_ratio,
        "ducted": ducted,
        "pitch_m": pitch * diameter,
        "speed_rpm": 600 / diameter,
        "shaft_depth_m": depth * diameter + 0.6,
        "blade__sections": [
            {"radius_m": 0.24 * diameter, "chord_m": diameter / 4, "thickness_mm": 45 * diameter}
        ],
        **{f"blade__{key}_m": 0.2 * diameter for key in ("chord_07", "leading_08", "trailing_08")},
        "shaft": {"yield_mpa": 350},
        "thruster": {"impact_radius_m": 0.6, "area_m2": 12},
    }
    figures = (
        "backward_force_kn",
        "forward_force_kn",
        "spindle_torque_knm",
        "ice_torque_knm",
        "peak_torque_knm",
    )
    figures += (
        "design_thrust_kn",
        "load_cycles",
        "blade_stress_mpa",
        "fatigue_stress_mpa",
        "fatigue_exemption_mpa",
    )
    figures += (
        "shaft_torsion_diameter_mm",
        *(("thruster_impact_kn", "thruster_ridge_kn") * (classes == BALTIC)),
    )
    for lower, higher in pairwise(assess(ice_class=each, **changes) for each in classes):
        assert [key for key in figures if getattr(higher, key) < 0.997 * getattr(lower, key)] == []


@given(st.floats(1e5, 1e9), st.sampled_from([0.75, 1.0]), st.integers(10, 50))
def test_the_blocks_invert_the_spectrum(cycles, shape, count):
    blocks = loads.load_blocks(cycles, shape, count)
    assert sum(number for _, number in blocks) == approx(cycles)
    assert loads.load_share(blocks[0][1] + blocks[1][1], cycles, shape) == approx(blocks[2][0])
