"""The strength of each part, against published values and the formulas of KR 2024 worked here."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from icefem.rules.machinery import blade, shafting
from tests.checks.machinery.ships import assess, row

FAILURE, SPINDLE, PEAK = 3033.4, 1331.8, 1026.4
RING = {"count": 8, "circle_m": 0.8, "diameter_mm": 80, "yield_mpa": 640}


@pytest.mark.parametrize(
    ("ducted", "published"), [(False, (0.00328, 1.0076, 2.101)), (True, (0.00223, 1.0071, 2.471))]
)
def test_table_1_23_follows_from_table_1_24(ducted, published):
    """The exemption is the strength that gives a factor of 1.5 at the highest stress that is allowed."""

    def just_enough(reference, cycles):
        def excess(material):
            strength, amplitude = 0.67 * 0.75 * 0.75 * material, reference / 1.3
            return strength / (blade.two_slope_factor(amplitude, strength, cycles, ducted) * amplitude) - 1.5

        return brentq(excess, 1, 1000)

    points = [(reference, cycles) for reference in (250, 400, 600) for cycles in (5e6, 2e7, 1e8)]
    terms = [(1, math.log(reference), math.log(math.log10(cycles))) for reference, cycles in points]
    b1, b2, b3 = np.linalg.lstsq(terms, np.log([just_enough(*each) for each in points]))[0]
    assert math.exp(b1) == approx(published[0], abs=5e-6)
    assert (b2, b3) == approx(published[1:], rel=2e-4)
    assert blade.exemption_mpa(400, 2e7, ducted) == approx(just_enough(400, 2e7), rel=3e-3)


def test_table_1_25_is_the_gamma_function():
    for ratio in np.arange(3, 14, 0.5):
        assert blade.spectrum_constant(ratio) == approx(math.gamma(ratio + 1), rel=3e-3)
    assert blade.spectrum_constant(8.25) == approx((40320 + 119292) / 2)


@pytest.mark.parametrize("ducted", [False, True])
def test_the_miner_factor_gives_a_damage_of_one(ducted):
    """By quadrature over the Weibull density; blocks count at their highest load, so they err high."""
    cycles, k = 5e8, 1.0 if ducted else 0.75

    def damage(knee):
        def density(x):
            share = (x / math.log(cycles)) ** (1 / k)
            return cycles * math.exp(-x) / 1e8 * (share / knee) ** (4.5 if share > knee else 10)

        return quad(density, 0, math.log(cycles), limit=200)[0]

    assert 1 <= blade.miner_factor(cycles, ducted) / brentq(lambda knee: damage(knee) - 1, 0.01, 1) < 1.005


def test_fatigue_outside_the_fits_range_is_marked_and_summed():
    result = assess(ice_class="PC3", icebreaker=True, position="wing", blade__fatigue_mpa=90)
    fitted, summed = (
        row(result, "blade at 0.9 m", each) for each in ("fatigue_stress", "fatigue_stress_by_miner")
    )
    assert result.load_cycles > 1e8 and "outside the range" in fitted.doubt and "estimate" in fitted.reason
    assert summed.actual == approx(
        blade.miner_factor(result.load_cycles, False) * result.fatigue_amplitude_mpa
    )
    assert row(result, "blade", "fatigue_stress").ok is None


@pytest.mark.parametrize(
    "changes",
    [
        {"blade__sections": [{"radius_m": 0.9, "chord_m": 1.2, "thickness_mm": 170}]},
        {"blade__sn_slope": 8},
        {"blade__fatigue_factors": {"mean_stress": 0.5}},
        {"blade__fatigue_mpa": 77},
    ],
)
def test_no_exemption_from_fatigue(changes):
    assert {
        check.quantity
        for check in assess(**changes).checks
        if "fatigue" in check.quantity and check.member == "blade"
    } == {"fatigue_stress"}


def test_the_weakest_section_to_half_the_radius_gives_the_failure_load():
    sections = [
        {"radius_m": r, "chord_m": 1.2, "thickness_mm": t} for r, t in ((0.9, 220), (1.25, 170), (1.5, 60))
    ]
    result = assess(blade__sections=sections)
    assert result.failure_load_kn == approx(300 * 1.2 * 0.17**2 * 383 / (4 - 2.5))
    assert result.blade_stress_mpa == approx(215.8, rel=1e-3)


def test_the_two_reference_strengths_differ():
    result = assess(blade__yield_mpa=600, blade__tensile_mpa=700)
    assert result.failure_load_kn == approx(FAILURE * 640 / 383, rel=1e-4)
    assert result.static_safety == approx(490 / 215.8, rel=1e-3)


@pytest.mark.parametrize("backward", [-200, 200])
def test_the_users_own_stresses(backward):
    place = {"name": "edge", "von_mises_mpa": 310, "forward_mpa": 280, "backward_mpa": backward}
    result = assess(ice_class="PC7", blade__stresses=[place | {"mean_mpa": 40, "thickness_mm": 100}])
    strength = 0.85 * (1 - 0.1 * math.log(4)) * 0.75 * (1 - (56 / 590) ** 0.75) * 110
    stress = 0.000747 * 240**1.0645 * strength**-0.0565 * math.log10(9.6e6) ** 2.22
    assert (result.fatigue_strength_mpa, result.fatigue_stress_mpa) == approx((strength, stress))
    assert result.static_safety == approx(383 / 310) and result.verdict == "fail"


@pytest.mark.parametrize(("ice_class", "ok"), [("IA", True), ("PC7", False)])
def test_only_the_baltic_rule_prefers_the_root_formula_to_a_model(ice_class, ok):
    result = assess(
        ice_class=ice_class, blade__stresses=[{"name": "root", "radius_m": 0.9, "von_mises_mpa": 310}]
    )
    assert row(result, "blade, root", "stress").ok is ok and row(result, "outer blade", "stress").ok is None


def test_a_polar_hub():
    pin = {"diameter_mm": 200, "height_mm": 150, "lever_m": 0.3, "yield_mpa": 600}
    mechanism = {"pin": pin, "servo": {"design_mpa": 12, "mpa_per_knm": 0.012, "relief_mpa": 9}}
    hub = {"yield_mpa": 300, "tensile_mpa": 600, "stress_mpa": 210, "failure_stress_mpa": 290}
    result = assess(ice_class="PC7", blade_bolts=RING, blade_pins=RING, pitch_mechanism=mechanism, hub=hub)
    force = 0.67 * SPINDLE * 1000 / 0.3
    expected = {
        ("blade bolts", "diameter"): 41 * math.sqrt(FAILURE * 2.5 * 1.6 / (640 * 8 * 0.8)),
        ("blade pins", "diameter"): 66 * math.sqrt(0.67 * SPINDLE / (0.8 * 8 * 640)),
        ("pitch mechanism", "servo_design_pressure"): 0.012 * 0.67 * SPINDLE,
        ("hub", "stress"): 200,
        ("hub", "fatigue_exemption"): 300,
    }
    assert {key: row(result, *key).required for key in expected} == approx(expected, rel=1e-3)
    stress = math.sqrt((force * 75 / 785_398) ** 2 + 3 * (force / 31_416) ** 2)
    assert row(result, "pitch mechanism", "actuating_pin_stress").actual == approx(stress, rel=1e-3)


def test_polar_connections():
    flange = {"pins": RING, "bolts": RING | {"tightening": "angle"}}
    result = assess(
        ice_class="PC7",
        shaft={"yield_mpa": 350, "bore_mm": 150},
        propeller_flange=flange,
        flanges=[flange, {"bolts": RING, "fitted_bolts": True}],
        fits=[{"diameter_mm": 400, "length_mm": 500, "glycerine": True}],
        elastic_couplings=[{"gear_ratio": 4, "inertia_ratio": 0.5, "response_amplitude_knm": 100}],
        clutches=[{"response_torque_knm": 300}],
        splines=[{}],
    )
    pin, coupling = 66 * math.sqrt(PEAK / (0.8 * 8 * 640)), (636.6 + 0.5 * 649.7) / 4
    few, many = (1 - math.log10(cycles) / math.log10(4 * 9.6e6) for cycles in (5e4, 1e6))
    expected = {
        ("propeller flange", "thickness"): 0.25 * 562.9,
        ("propeller flange", "pin_diameter_for_torque"): pin * 1.3**0.5,
        ("propeller flange", "bolt_diameter_for_blade_failure"): 41
        * math.sqrt(FAILURE * 6 * 1.2 / (640 * 8)),
        ("flange 1", "fillet"): 0.08 * 348.1,
        ("flange 1", "pin_diameter_for_torque"): pin * 1.5**0.5,
        ("flange 2", "bolt_diameter_for_torque"): pin * 1.9**0.5,
        ("shrink fit 1", "surface_pressure"): 2 * 1.8 * PEAK / (math.pi * 0.19 * 0.16 * 0.5 * 1000),
        ("elastic coupling 1", "single_torque"): coupling / 0.8,
        ("elastic coupling 1", "maximum_torque"): 1.5 * few * coupling,
        ("elastic coupling 1", "torque_range"): 1.5 * few * 200,
        ("elastic coupling 1", "vibratory_torque"): 1.5 * many * 100,
        ("clutch 1", "static_torque"): 390,
        ("clutch 1", "dynamic_torque"): 260,
        ("spline 1", "torque_capacity"): 1.5 * PEAK,
        ("bearings", "thrust_capacity"): FAILURE,
    }
    assert {key: row(result, *key).required for key in expected} == approx(expected, rel=1e-3)


def test_a_polar_propeller_fit():
    fit = {"diameter_mm": 500, "length_mm": 1000}
    required = row(assess(ice_class="PC7", propeller_fit=fit), "propeller fit", "surface_pressure").required
    assert required == approx(2 * 2 * PEAK / (math.pi * 0.13 * 0.25 * 1000), rel=1e-3)
    assert assess(ice_class="PC7", propeller_fit=fit | {"keyed": True}).verdict == "fail"


@pytest.mark.parametrize(("notch", "factor"), [(1.2, 1.5), (2.4, 2.4)])
def test_a_notch_counts_once_it_passes_the_plain_shafts_factor(notch, factor):
    result = assess(ice_class="PC7", shaft={"yield_mpa": 350, "notch_factor": notch})
    assert result.shaft_torsion_diameter_mm == approx(210 * (PEAK * factor / 350) ** (1 / 3), rel=1e-3)


def test_a_baltic_shaft_of_the_required_size_is_at_the_allowed_stress():
    result = assess(shaft={"yield_mpa": 350, "bore_mm": 150})

    def von_mises(outer, axial, moment, torque):
        area, modulus = math.pi / 4 * (outer**2 - 150**2), math.pi / 32 * (outer**4 - 150**4) / outer
        return math.sqrt(
            (1e3 * axial / area + 1e6 * moment / modulus) ** 2 + 0.75 * (1e6 * torque / modulus) ** 2
        )

    assert von_mises(result.shaft_bending_diameter_mm, FAILURE, 2 * FAILURE, 636.6) == approx(350, rel=1e-3)
    assert von_mises(result.shaft_torsion_diameter_mm, 2694.6, 0, PEAK) == approx(350 / 1.3, rel=1e-3)


def test_a_shafts_s_n_curve_has_the_rules_knees():
    knees = {150: 1e4, 100 / 1.6: 3e6, 100 / 1.8: 1e9}
    assert [shafting.shaft_endurance(stress, 150, 100) for stress in knees] == approx(list(knees.values()))


def test_a_shafts_allowed_amplitude_gives_a_miner_sum_just_under_one():
    shaft = {"diameter_mm": 500, "yield_mpa": 500, "tensile_mpa": 800, "fatigue_reduction": 3}
    found = row(
        assess(ice_class="PC7", shaft=shaft | {"response_amplitude_knm": 900}),
        "propeller shaft",
        "fatigue_amplitude",
    )
    modulus = math.pi * 500**3 / 16e6
    low, high, span = (
        500 / 3**0.5 / 1.25 - 636.6 / modulus,
        (0.436 * 500 + 77) / 3**0.5 / 3,
        math.log(4 * 9.6e6),
    )

    def density(share):
        return (
            span * math.exp(span * (1 - share)) / shafting.shaft_endurance(share * found.required, low, high)
        )

    assert found.actual == approx(900 / modulus) and found.required < low
    assert 0.85 < quad(density, 0.01, 1, limit=200)[0] <= 1


@pytest.mark.parametrize(
    ("ice_class", "pitch", "expected"),
    [
        ("IA", "fixed", (12, 60, 1, 0.8)),
        ("IA Super", "fixed", (12, 30, 1, 0.8)),
        ("IA Super", "controllable", (6, 60, 1, 0.8)),
        ("PC7", "fixed", (12, 60, 1, 1.0)),
        ("PC6", "fixed", (12, 30, 1, 1.0)),
        ("PC5", "controllable", (6, 60, 2, 1.0)),
    ],
)
def test_starting_air_and_sea_inlets(ice_class, pitch, expected):
    inlets = {"ice_boxes": 1, "pipe_area_m2": 0.2, "total_power_kw": 6000}
    result = assess(ice_class=ice_class, pitch=pitch, sea_inlets=inlets)
    rows = [("starting air", "starts"), ("starting air", "charging_time"), ("sea inlets", "ice_boxes")]
    assert [row(result, *each).required for each in (*rows, ("sea inlets", "grating_area"))] == approx(
        expected
    )
    assert row(result, "sea inlets", "volume").required == 8


def test_only_kr_sets_a_sea_chests_height():
    inlets = {"total_power_kw": 6000, "height_m": 2.9}
    assert row(assess(rule_set="kr", sea_inlets=inlets), "sea inlets", "height").required == approx(3)
    assert assess(sea_inlets=inlets).verdict == "incomplete"


@pytest.mark.parametrize(("frequency", "ok"), [(6.0, True), (7.0, None), (8.5, True)])
def test_a_thruster_must_not_resonate_above_half_power(frequency, ok):
    assert (
        row(assess(thruster={"natural_frequencies_hz": frequency}), "thruster", "blade_order_resonance").ok
        is ok
    )


def test_class_id_by_its_increases_or_as_ic():
    section = {"radius_m": 0.875, "chord_m": 1.2, "thickness_mm": 220, "open_water_mm": 200}
    own = assess(ice_class="ID", blade__sections=[section], shaft={"open_water_mm": 400})
    rows = (
        ("propeller shaft", "diameter"),
        ("blade at 0.875 m", "thickness"),
        ("blade at 0.95 R", "thickness"),
    )
    assert [row(own, *each).required for each in rows] == approx(
        [420, 216, 0.14 * 257 * (430 / 590) ** (1 / 3)]
    )
    assert (own.design_class, own.ice_torque_knm) == ("ID", None)
    assert assess(ice_class="ID").ice_torque_knm == assess(ice_class="IC").ice_torque_knm
    assert assess(ice_class="ID", shaft_depth_m=2.4, shaft={"open_water_mm": 400}).design_class == "IA"
