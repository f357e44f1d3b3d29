"""The branches of each piecewise formula meet, which a misprinted coefficient would prevent."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from icefem.case.side.section import Section
from icefem.rules.arctic import hull_form, longitudinal, transverse
from icefem.rules.arctic import loads as arctic
from icefem.rules.arctic import power as arctic_power
from icefem.rules.fsicr import extents, loads, power, primary, shell
from icefem.rules.polar import framing, hull_girder, plating
from icefem.rules.polar import loads as polar
from icefem.rules.polar.sections import NetSection

TEE = Section.parse("T 300x12/100x15")

# A formula of x and of a free factor k from 0.5 to 2, and the range of x, which holds all its joints.
FORMULAS = {
    "c_d, bow": (lambda x, k: loads.size_factor("bow", x * k, x / k), 1e3, 1e5),
    "c_d, midbody": (lambda x, k: loads.size_factor("midbody", x * k, x / k), 1e3, 1e5),
    "c_a": (lambda x, k: loads.length_factor(x * k), 0.2, 12),
    "line load": (loads.primary_line_load_mn_per_m, 0.05, 1),
    "f_1": (lambda x, k: shell.transverse_plate_factor(x * k, k), 0.2, 3),
    "f_2": (lambda x, k: shell.longitudinal_plate_factor(x * k, k), 0.2, 1.8),
    "web thickness": (lambda x, k: shell.web_thickness_mm(x, False, 355, 16 * k), 100, 900),
    "alpha and gamma": (lambda x, k: sum(primary.web_frame_factors(x)), 0, 3),
    "forward draught": (extents.forward_draught_m, 1e3, 2e4),
    "R_CH by rake": (
        lambda x, k: power.brash_resistance_n(power.Hull(150, 25, 9), 1, 70, 500, 24 * k, x),
        5,
        90,
    ),
    "R_CH by draught": (lambda x, k: power.existing_brash_resistance_n(power.Hull(150 * k, 25, x)), 2, 25),
    "form factor": (lambda x, k: power.form_factor(True, x, 20 * k, 20000), 10, 90),
    **{
        f"existing {name}": (
            lambda x, k, name=name: power.existing_output_kw(name, x, 25 * k, 40, True),
            1e3,
            1e5,
        )
        for name in ("IB", "IC")
    },
    **{
        f"power, Arctic{n}": (
            lambda x, k, n=n: arctic_power.output_kw(f"Arctic{n}", x, 25 * k, 40, True),
            1e3,
            1e5,
        )
        for n in (4, 5, 6, 7, 9)
    },
    **{f"DF, PC{n}": (lambda x, k, n=n: polar.displacement_factor(f"PC{n}", x), 2, 400) for n in range(1, 8)},
    "fa": (lambda x, k: polar.shape_coefficient("PC6", 20 * k, 0.1, 30, x), 0, 85),
    "AR": (lambda x, k: polar.aspect_ratio(x), 0, 85),
    "PPF_p": (lambda x, k: polar.plate_peak_factor(k > 1, x), 0.2, 1.2),
    "PPF_t": (lambda x, k: polar.frame_peak_factor(x, k > 1), 0.2, 1.2),
    "PPF_s": (lambda x, k: polar.primary_peak_factor(x, 3 * k), 0.3, 5),
    "transverse plate": (lambda x, k: plating.transverse_plate_mm(3, x, 0.4, k, 355), 0.2, 3),
    "longitudinal plate": (lambda x, k: plating.longitudinal_plate_mm(3, x, 0.4 * k, 2, 355), 0.1, 2),
    "oblique framing": (lambda x, k: 1 + plating.transverse_share(x), 0, 90),
    "b_1": (lambda x, k: framing.longitudinal_load_height_m(x * k, k), 0.5, 4),
    "Z_p": (lambda x, k: NetSection(TEE, 0, 10 * k, x).plastic_modulus_cm3(), 50, 1500),
    "Z_pt": (
        lambda x, k: framing.frame_modulus_cm3(
            3, k, 0.4, 1.5, 355, shear_ratio=x, k_w=0.6, k_z=0.02, fixed_ends=2
        ),
        0.1,
        0.98,
    ),
    "C_m": (lambda x, k: 1 + hull_girder.bending_moment_mnm(1, 10, 30, x), 0, 1),
    "C_f": (lambda x, k: 2 + hull_girder.shear_forces_mn(1, x)[k > 1], 0, 1),
    "v": (lambda x, k: arctic.pressure_shape_factor(x, 20 * k, 30), 0, 0.5),
    "k_B": (lambda x, k: arctic.height_shape_factor(0.1, 20 * k, x), 2, 40),
    "C_4": (lambda x, k: arctic.midship_height_m("Arctic5", 2e4 * k, x), 0, 25),
    "k_delta": (lambda x, k: arctic.size_factor(x), 5e3, 1e5),
    "b_B": (lambda x, k: arctic.intermediate_height_m("Arctic6", 2e4, x, 4000 * k, 6000, 2500), 0.1, 3),
    **{
        f"belt, {name}": (lambda x, k, name=name: sum(hull_form.belt_extent_m(name, x)), 10, 40)
        for name in ("Arctic4", "Arctic6", "Icebreaker3", "Icebreaker4", "Icebreaker5", "Icebreaker6")
    },
    "E": (lambda x, k: transverse.overlap_factor(x * k, k), 0.1, 1),
    "Z_f0": (lambda x, k: transverse.frame_base_modulus_cm3(2000, x, 0.4, k, 355), 0.3, 3),
    "A_f": (lambda x, k: transverse.frame_web_area_cm2(2000, x, 0.4, k, 355), 0.3, 3),
    "k_s": (lambda x, k: transverse.stringer_length_factor(x * k, k), 0.3, 6),
    "k_wf": (lambda x, k: transverse.deep_frame_length_factor(x * k, k), 0.3, 6),
    "Z_wfl": (lambda x, k: longitudinal.deep_frame_modulus_cm3(2000, x, 0.4 * k, 2.4, 355, 0.6, 9), 0.4, 3),
}


def greatest_jump(formula, low, high):
    """Each of 40 intervals is halved toward its least linear part, where a jump stays and a slope fades."""
    greatest = 0.0
    for step in range(40):
        a, b = (low + (high - low) * end / 40 for end in (step, step + 1))
        for _ in range(24):
            quarters = [a + (b - a) * n / 4 for n in range(5)]
            f = list(map(formula, quarters))
            bent = max(range(3), key=lambda n: abs(f[n] - 2 * f[n + 1] + f[n + 2]))
            a, b = quarters[bent], quarters[bent + 2]
        greatest = max(greatest, abs(formula(b) / formula(a) - 1))
    return greatest


@pytest.mark.parametrize("name", FORMULAS)
@given(k=st.floats(0.5, 2))
@settings(max_examples=3)
def test_no_formula_jumps(name, k):
    formula, low, high = FORMULAS[name]
    assert greatest_jump(lambda x: formula(x, k), low, high) < 1e-6


def test_the_steps_that_the_rules_themselves_have():
    """KR 2024 Ch 3 Table 3.38 and 206.4, and Ch 2 Table 2.9. Finding them shows that the search works."""
    arctic8 = greatest_jump(lambda x: arctic_power.output_kw("Arctic8", x, 20, 40, True), 1e3, 1e5)
    assert arctic8 == approx(300 / 19400, rel=1e-3)
    rounded_u = greatest_jump(lambda x: arctic.height_shape_factor(x, 30, 30), 0, 0.49)
    assert rounded_u == approx(0.0005 / 0.7875, rel=1e-3)
    stress = greatest_jump(lambda x: hull_girder.permissible_stress_mpa(x, 500, False), 235, 460)
    assert stress == approx(1 - 0.41 * 1.7 / 0.7, rel=1e-3)
