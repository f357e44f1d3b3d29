"""Bolts, pins, shafts and couplings. KR 2024 Ch 2 306.4 and 306.5; the Baltic texts have only factors."""

import math
from typing import NamedTuple

from icefem.rules.machinery.loads import load_blocks
from icefem.rules.machinery.miner import crossing, damage

TIGHTENING = {"torque": 1.6, "elongation": 1.3, "angle": 1.2, "other": 1.1}
BEARING_LIFE_H = 40_000
LOW_CYCLE_SAFETY = 1.25
COUPLING_CYCLES = (5e4, 1e6)
GEAR_WHEEL_STRESS = 0.8


class SafetyFactors(NamedTuple):
    """Against the extreme ice loads, by part. Against the blade failure load it is 1.0 for all."""

    hub: float = 1.3
    shaft: float = 1.3
    notch: float = 1.3
    propeller_fit: float = 1.3
    fit: float = 1.3
    propeller_pins: float = 1.3
    pins: float = 1.3
    fitted_bolts: float = 1.3
    spline: float = 1.3
    clutch: float = 1.3
    coupling: float = 1.3
    thrust_bearing: float = 1.3
    fatigue: float = 1.5


# KR 2024 Ch 1 606.3 and 606.4; Ch 2 306.4(1) and 306.5.
BALTIC_SAFETY = SafetyFactors()
POLAR_SAFETY = SafetyFactors(
    hub=1.5,
    shaft=1.5,
    notch=1.0,
    propeller_fit=2.0,
    fit=1.8,
    pins=1.5,
    fitted_bolts=1.9,
    spline=1.5,
    coupling=1 / 0.8,
    thrust_bearing=1.0,
)
# KR 2024 Ch 2 306.5(5)(B).
GEAR_SAFETY = {"root_safety": 1.5, "pitting_safety": 1.2, "scuffing_safety": 1.2}


def blade_bolt_mm(
    failure_kn: float,
    diameter_m: float,
    hub_m: float,
    tightening: str,
    yield_mpa: float,
    count: int,
    circle_m: float,
) -> float:
    """d_bb. KR 2024 Ch 2 306.4(2)."""
    moment = failure_kn * (0.8 * diameter_m - hub_m)
    return 41 * math.sqrt(moment * TIGHTENING[tightening] / (yield_mpa * count * circle_m))


def design_spindle_torque_knm(ice_knm: float, failure_knm: float) -> float:
    """Q_S, from Q_smax and Q_sex. KR 2024 Ch 2 306.4(3)."""
    return max(1.3 * ice_knm, failure_knm)


def less_friction_knm(spindle_knm: float) -> float:
    """Q_S - Q_fr. KR 2024 Ch 2 306.4(3)."""
    return (1 - 0.33) * spindle_knm


def pin_mm(torque_knm: float, circle_m: float, count: int, yield_mpa: float) -> float:
    """d_fp and d_pin, of a torque that includes its safety factor. KR 2024 Ch 2 306.4(3), 306.5(1)(C)."""
    return 66 * math.sqrt(torque_knm / (circle_m * count * yield_mpa))


def actuating_pin_stress_mpa(
    torque_knm: float, lever_m: float, diameter_mm: float, height_mm: float
) -> float:
    """KR 2024 Ch 2 306.4(3), with the force in N where it prints kN."""
    force_n = 1000 * torque_knm / lever_m
    bending = force_n * height_mm / 2 / (math.pi * diameter_mm**3 / 32)
    return math.hypot(bending, math.sqrt(3) * force_n / (math.pi * diameter_mm**2 / 4))


def fit_friction(hub_alloy: str, glycerine: bool) -> float:
    """Mu. KR 2024 Ch 2 306.5(1)(A)."""
    return (0.15 if hub_alloy == "steel" else 0.13) + (0.04 if glycerine else 0.0)


def fit_pressure_mpa(
    torque_knm: float, safety: float, friction: float, diameter_m: float, length_m: float
) -> float:
    """At 0 degrees C. KR 2024 Ch 2 306.5(1)(A)."""
    return 2 * safety * torque_knm / (math.pi * friction * diameter_m**2 * length_m * 1e3)


def flange_sizes_mm(shaft_mm: float, at_propeller: bool) -> tuple[float, float]:
    """Thickness and fillet radius, from the required diameter. KR 2024 Ch 2 306.5(1)(C), (4)(C)."""
    return (0.25 * shaft_mm, 0.10 * shaft_mm) if at_propeller else (0.20 * shaft_mm, 0.08 * shaft_mm)


def flange_bolt_mm(
    failure_kn: float, diameter_m: float, tightening: str, yield_mpa: float, count: int, circle_m: float
) -> float:
    """d_b; a `diameter_m` of 0 leaves the axial force alone. KR 2024 Ch 2 306.5(1)(C)."""
    force = failure_kn * (0.8 * diameter_m / circle_m + 1)
    return 41 * math.sqrt(force * TIGHTENING[tightening] / (yield_mpa * count))


def _bored_mm(solid_mm: float, bore_mm: float) -> float:
    """The diameter with the section modulus of a solid shaft."""
    return crossing(lambda outer: solid_mm**3 * outer / (outer**4 - bore_mm**4), bore_mm)


def bending_diameter_mm(failure_kn: float, diameter_m: float, yield_mpa: float, bore_mm: float) -> float:
    """d_p at the aft bearing. KR 2024 Ch 2 306.5(2)(A)."""
    return _bored_mm(160 * math.cbrt(failure_kn * diameter_m / yield_mpa), bore_mm)


def torsion_diameter_mm(torque_knm: float, factor: float, yield_mpa: float, bore_mm: float) -> float:
    """d_p; `factor` is S, or S alpha_t at a notch. KR 2024 Ch 2 306.5(2)(B)."""
    return _bored_mm(210 * math.cbrt(torque_knm * factor / yield_mpa), bore_mm)


def _section_modulus_mm3(outer_mm: float, bore_mm: float) -> float:
    return math.pi * (outer_mm**4 - bore_mm**4) / (32 * outer_mm)


def shear_stress_mpa(torque_knm: float, outer_mm: float, bore_mm: float) -> float:
    return 1e6 * torque_knm / (2 * _section_modulus_mm3(outer_mm, bore_mm))


def combined_diameter_mm(
    axial_kn: float, moment_knm: float, torque_knm: float, allowed_mpa: float, bore_mm: float
) -> float:
    """By beam theory and von Mises, for the combined loads of KR 2024 Ch 1 606.4(1)."""

    def utilisation(outer: float) -> float:
        area = math.pi * (outer**2 - bore_mm**2) / 4
        normal = 1e3 * axial_kn / area + 1e6 * moment_knm / _section_modulus_mm3(outer, bore_mm)
        return math.hypot(normal, math.sqrt(3) * shear_stress_mpa(torque_knm, outer, bore_mm)) / allowed_mpa

    return crossing(utilisation, bore_mm)


def shear_fatigue_mpa(yield_mpa: float) -> float:
    """Tau_F of a polished specimen at 3e6 cycles. KR 2024 Ch 2 306.5(2)(D)."""
    return (0.436 * yield_mpa + 77) / math.sqrt(3)


def low_cycle_shear_mpa(yield_mpa: float, tensile_mpa: float) -> float:
    """At 1e4 cycles. KR 2024 Ch 2 306.5(2)(D), reading the root of 3 as dividing both strengths."""
    return min(yield_mpa, 0.7 * tensile_mpa) / math.sqrt(3)


def shaft_endurance(amplitude_mpa: float, low_cycle_mpa: float, high_cycle_mpa: float) -> float:
    """The allowed cycles, between knees at 1e4, 3e6 and 1e9. KR 2024 Ch 2 306.5(2)(D).

    `low_cycle_mpa` is the allowed amplitude, and `high_cycle_mpa` the strength before its safety factors.
    """
    knee = min(high_cycle_mpa / 1.6, low_cycle_mpa)
    if amplitude_mpa > knee:
        return 3e6 * (1e4 / 3e6) ** (math.log(amplitude_mpa / knee) / math.log(low_cycle_mpa / knee))
    return 3e6 * (1e9 / 3e6) ** min(math.log(knee / amplitude_mpa) / math.log(1.8 / 1.6), 50)


def allowed_amplitude_mpa(cycles: float, low_cycle_mpa: float, high_cycle_mpa: float) -> float:
    """The highest shear amplitude of a spectrum whose Miner sum is 1 or less. KR 2024 Ch 2 306.5.

    The rule asks for ten blocks or more. Each counts at its highest load, so fewer only add a margin.
    """
    blocks = load_blocks(cycles, 1.0, 100)

    def miner_sum(divisor: float) -> float:
        highest = low_cycle_mpa / divisor
        return damage(blocks, lambda share: shaft_endurance(share * highest, low_cycle_mpa, high_cycle_mpa))

    return low_cycle_mpa / crossing(miner_sum, 1.0) if low_cycle_mpa > 0 else 0.0


def fatigue_threshold_mpa(yield_mpa: float, tensile_mpa: float) -> float:
    """The local stress under which a hub's part needs no fatigue analysis. KR 2024 Ch 2 306.4(1)."""
    return min(yield_mpa, 0.7 * tensile_mpa)
