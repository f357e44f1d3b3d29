"""The Arctic classes' increases on the machinery. KR 2024 Ch 3 402 to 406, which has no ice loads."""

import math
from typing import NamedTuple

from icefem.rules.arctic import arctic_number, is_icebreaker
from icefem.rules.common import OutOfRange

STEEL_YOUNG_MPA = 2.059e5
HUB_STRESS = 0.75
GEAR_ALTERNATING = 0.3
UNBARRED_FROM = 0.7
RESONANCE_FREE = (0.5, 0.8)
OUTER_SECTION = 0.6


class Increases(NamedTuple):
    """The factors on shaft diameters, which are also L of a fit; then k, and the tip's thickness over D."""

    intermediate: float
    propeller: float
    blade: float
    tip: float


_INCREASES = {
    "Arctic4": Increases(1.08, 1.15, 11.2, 0.005),
    "Arctic5": Increases(1.12, 1.20, 12.5, 0.005),
    "Arctic6": Increases(1.135, 1.25, 13.2, 0.0055),
    "Arctic7": Increases(1.15, 1.30, 14.0, 0.006),
}
_CENTRIFUGAL = {0.2: 0.50, 0.25: 0.45, 0.3: 0.45, 0.35: 0.30, OUTER_SECTION: 0.0}
_BOLT_FACTORS = {3: 0.33, 4: 0.30, 5: 0.28}


def increases(ice_class: str, side: bool) -> Increases:
    """KR 2024 Tables 3.39, 3.41, 3.43 and 3.45."""
    if is_icebreaker(ice_class):
        return Increases(1.20, 1.50, 16.0, 0.008) if side else Increases(1.18, 1.45, 16.0, 0.008)
    if ice_class not in _INCREASES:
        raise OutOfRange(f"the rule leaves {ice_class} to the Society, case by case")
    return _INCREASES[ice_class]


def aft_bearing_diameter_mm(
    hub_ratio: float, chord_m: float, thickness_mm: float, blade_tensile_mpa: float, shaft_yield_mpa: float
) -> float:
    """KR 2024 Ch 3 402.2."""
    a = 10.8 if hub_ratio <= 0.25 + 1e-9 else 11.5
    return a * math.cbrt(chord_m * thickness_mm**2 * blade_tensile_mpa / shaft_yield_mpa)


def fit_compliance(y: float, w: float, hub_young_mpa: float, hub_poisson: float) -> float:
    """B in 1/MPa, on a steel shaft. KR 2024 Ch 3 402.3(1); two cells of its Table 3.40 are misprinted."""
    hub = ((y**2 + 1) / (y**2 - 1) + hub_poisson) / hub_young_mpa
    return hub + ((1 + w**2) / (1 - w**2) - 0.3) / STEEL_YOUNG_MPA


def fit_load_kn(
    power_kw: float, speed_rpm: float, diameter_cm: float, thrust_kn: float, factor: float
) -> float:
    """The root in KR 2024 Ch 3 402.3(1) and (2), with the thrust in kN where it prints kW."""
    return math.hypot(1910 * power_kw * factor**3 / (speed_rpm * diameter_cm), thrust_kn)


def interference_cm(compliance: float, length_cm: float, load_kn: float) -> float:
    """Delta D. KR 2024 Ch 3 402.3(2)."""
    return 80 * compliance / length_cm * load_kn


def pull_up_cm(
    interference: float, diameter_cm: float, thermal_strain: float, taper: float, sleeve: bool
) -> float:
    """Delta h; `thermal_strain` is the hub's gain on the shaft since fitting. KR 2024 Ch 3 402.3(1)."""
    return (interference + diameter_cm * thermal_strain) / taper * (1.1 if sleeve else 1.0)


def hub_shape_factor(y: float) -> float:
    """A. KR 2024 Ch 3 402.3(3)."""
    return math.sqrt(1 + 3 * y**4) / (y**2 - 1)


def hub_stress_mpa(y: float, compliance: float, strain: float, thermal_strain: float) -> float:
    """At 0 degrees C; `strain` is the interference over the hub's bore. KR 2024 Ch 3 402.3(3)."""
    return hub_shape_factor(y) / compliance * (strain + thermal_strain)


def is_highest(ice_class: str) -> bool:
    """Whether KR 2024 Ch 3 403.1 bars CU3 and CU4 from the class, and 406.8(2) a blade-order resonance."""
    return is_icebreaker(ice_class) or arctic_number(ice_class) >= 7


def root_section(controllable: bool, detachable: bool, hub_ratio: float) -> float:
    """r/R of the design root section. KR 2024 Ch 3 403.2(1)."""
    if controllable or detachable:
        return 0.35 if controllable else 0.3
    return 0.2 if hub_ratio < 0.2 - 1e-9 else 0.25


def blade_coefficient(ice_class: str, side: bool, power_kw: float, few_cylinders: bool, slip: bool) -> float:
    """k. KR 2024 Table 3.43 and its notes."""
    k = increases(ice_class, side).blade + (23_500 / power_kw if side and is_icebreaker(ice_class) else 0.0)
    return k * (1.07 if few_cylinders else 1.0) * (0.95 if slip else 1.0)


def blade_strength_mpa(alloy: str, tensile_mpa: float) -> float:
    """Sigma. KR 2024 Ch 3 403.2(1)."""
    return min(0.6 * tensile_mpa + 175, 570 if alloy == "steel" else 610)


def blade_thickness_mm(
    *,
    section: float,
    factor_a: float,
    k: float,
    power_kw: float,
    speed_rpm: float,
    blades: int,
    chord_m: float,
    strength_mpa: float,
    rake_mm: float,
    diameter_m: float,
) -> float:
    """s at the r/R of `section`; A is read from the rule's Fig 3.12. KR 2024 Ch 3 403.2(1), Table 3.44."""
    bending = factor_a * math.sqrt(0.14 * k * power_kw / (blades * chord_m * strength_mpa * speed_rpm))
    return 9.8 * (
        bending + _CENTRIFUGAL[section] * rake_mm / strength_mpa * (diameter_m * speed_rpm / 300) ** 2
    )


def tip_thickness_mm(ice_class: str, diameter_m: float) -> float:
    """KR 2024 Table 3.45. The edges need half of it."""
    return 1000 * increases(ice_class, side=False).tip * diameter_m


def fillets_mm(diameter_m: float, raked: bool) -> tuple[float, float]:
    """On the suction side and the pressure side. KR 2024 Ch 3 403.3(1)."""
    return (40 if raked else 30) * diameter_m, 30 * diameter_m


def blade_bolt_mm(
    face_count: int, chord_m: float, thickness_mm: float, blade_mpa: float, bolt_mpa: float, circle_m: float
) -> float:
    """D_b, from the two tensile strengths, which have one symbol in print. KR 2024 Ch 3 403.3(3)."""
    if face_count not in _BOLT_FACTORS:
        raise OutOfRange(f"the rule has factors for 3 to 5 bolts on the thrust side, not {face_count}")
    return _BOLT_FACTORS[face_count] * thickness_mm * math.sqrt(chord_m * blade_mpa / (circle_m * bolt_mpa))


def pitch_reversal_s(diameter_m: float) -> float:
    """KR 2024 Ch 3 403.4(3)."""
    return 20.0 if diameter_m <= 2 else 30.0


def ice_application_factor(ice_class: str) -> float:
    """K'_A. KR 2024 Table 3.47."""
    if ice_class in ("Icebreaker5", "Icebreaker6"):
        return 2.5
    return {"Arctic4": 1.25, "Arctic5": 1.5, "Arctic6": 1.75}.get(ice_class, 2.0)


def application_factor(ice_class: str, diesel: bool, coupling: str) -> float:
    """K_A times K'_A, of main gearing. KR 2024 Ch 3 404.1, Table 3.46."""
    open_water = {"hydraulic": 1.0, "elastic": 1.3, "other": 1.5}[coupling] if diesel else 1.0
    return open_water * ice_application_factor(ice_class)


def _vibration_basis_mpa(tensile_mpa: float, diameter_mm: float) -> float:
    return (tensile_mpa + 160) / 18 * (0.35 + 0.93 * diameter_mm**-0.2)


def shaft_vibration_mpa(
    tensile_mpa: float,
    alloy_steel: bool,
    diameter_mm: float,
    form_factor: float,
    speed_ratio: float,
    passing: bool,
) -> float:
    """Tau_C, or tau_T when `passing` through a barred range. KR 2024 Ch 3 406.3; its step at 0.7 is kept."""
    basis = _vibration_basis_mpa(min(tensile_mpa, 800 if alloy_steel else 600), diameter_mm) * form_factor
    continuous = basis * (1.38 if speed_ratio >= UNBARRED_FROM else 3 - 2 * speed_ratio**2)
    return 1.7 * continuous / math.sqrt(form_factor) if passing else continuous


def crankshaft_vibration_mpa(
    tensile_mpa: float, diameter_mm: float, speed_ratio: float, passing: bool
) -> float:
    """Tau_C or tau_T of a main engine. KR 2024 Ch 3 406.2, formulas (2) and (4)."""
    factor = 0.76 if speed_ratio >= UNBARRED_FROM else 0.55 * (3 - 2 * speed_ratio**2)
    return (2 if passing else 1) * factor * _vibration_basis_mpa(min(tensile_mpa, 800), diameter_mm)
