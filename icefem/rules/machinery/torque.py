"""Ice torque, and the milling sequences that excite the shaft line. KR 2024 Ch 1 605.6, Ch 2 305.6."""

import math
from typing import Any, NamedTuple

from icefem.rules.common import OutOfRange
from icefem.rules.machinery import is_polar
from icefem.rules.machinery.loads import ICE_FACTORS, Propeller, is_small

SPEED_EXPONENT = 0.17
OVERSPEED = 1.05


class Milling(NamedTuple):
    """An excitation case: C_q, alpha_i and E_0, then C_q0, C_q1 and C_q2 for the frequency domain."""

    number: int
    magnitude: float
    duration_deg: float
    blocks: int
    mean: float
    first: float
    second: float


# KR 2024 Table 1.22, by the number of blades. The phases are left out, as the rule adds amplitudes.
_HARMONICS = {
    3: ((0.375, 0.36, 0.0), (0.7, 0.33, 0.05), (0.25, 0.25, 0.0), (0.2, 0.25, 0.05)),
    4: ((0.45, 0.36, 0.06), (0.9375, 0.0, 0.0625), (0.25, 0.25, 0.0), (0.2, 0.25, 0.05)),
    5: ((0.45, 0.36, 0.06), (1.19, 0.17, 0.02), (0.3, 0.25, 0.048), (0.2, 0.25, 0.05)),
    6: ((0.45, 0.36, 0.05), (1.435, 0.1, 0.0), (0.3, 0.25, 0.048), (0.2, 0.25, 0.05)),
}
# Where Table 2.16 prints another C_q1, by blades and case.
POLAR_FIRST_HARMONICS = {(3, 1): 0.375, (4, 3): 0.251, (6, 1): 0.375}


def bollard_speed(speed: float, controllable: bool, diesel: bool) -> float:
    """KR 2024 Tables 1.18 and 2.14."""
    return 0.85 * speed if diesel and not controllable else speed


def bollard_pitch_m(pitch_m: float, controllable: bool) -> float:
    """From the free-running pitch at 0.7 R. KR 2024 Ch 1 605.6(1); Ch 2 305.6(1)."""
    return 0.7 * pitch_m if controllable else pitch_m


def ice_torque_knm(ice_class: str, propeller: Propeller, pitch_m: float, speed: float) -> float:
    """Q_max, from the bollard pitch and speed. KR 2024 Ch 1 605.6(1), (2); Ch 2 305.6(1), (2)."""
    block, diameter, ducted = ICE_FACTORS[ice_class].block_m, propeller.diameter_m, propeller.ducted
    small, large = (7.7, 14.6) if ducted else (10.9, 20.7)
    if is_polar(ice_class):
        small = small if ice_class in ("PC6", "PC7") else 10.4 if ducted else 14.7
        large = 1.9 * small
    if is_small(ice_class, diameter, 1.8 * block):
        size = small * diameter**3
    else:
        size = large * diameter**1.9 * block**1.1
    form = (1 - propeller.hub_m / diameter) * (pitch_m / diameter) ** 0.16
    return size * form * (speed * diameter) ** SPEED_EXPONENT


def nominal_torque_knm(power_kw: float, speed: float) -> float:
    """Q_n. KR 2024 Ch 1 602; Ch 2 304.1."""
    return power_kw / (2 * math.pi * speed)


def engine_torque_knm(nominal_knm: float, controllable: bool, diesel: bool) -> float:
    """Q_emax where it is not known. KR 2024 Tables 1.20 and 2.17."""
    return 0.75 * nominal_knm if diesel and not controllable else nominal_knm


def resonance_band(ice_class: str, lowest: float, bollard: float, nominal: float) -> tuple[float, float]:
    """Where a blade-order resonance forbids the shortcut. KR 2024 Ch 1 605.6(3); Ch 2 305.6(4)."""
    if is_polar(ice_class):
        return bollard - 0.2 * nominal, bollard + 0.2 * nominal
    return min(lowest, 0.8 * bollard), max(nominal, 1.2 * bollard)


def shortcut_torque_knm(
    engine_knm: float, vibratory_knm: float, ice_knm: float, inertia_ratio: float
) -> float:
    """Q_peak of a line without resonance. KR 2024 Ch 1 605.6(3); Ch 2 305.6(4)(A)."""
    return engine_knm + vibratory_knm + ice_knm * inertia_ratio


def harmonic_torque_knm(
    engine_knm: Any, vibratory_knm: float, mean_ice_knm: Any, inertia_ratio: float, responses_knm: Any
) -> Any:
    """Q_peak in the frequency domain. FSICR eq. 6.34, as KR 2024 Ch 1 605.6(4)(B) drops the inertia ratio."""
    return engine_knm + vibratory_knm + mean_ice_knm * inertia_ratio + responses_knm


def milling_revolutions(ice_class: str) -> float:
    """N_Q. KR 2024 Ch 1 605.6(4)(A); Ch 2 305.6(3)(A)."""
    return 2 * ICE_FACTORS[ice_class].block_m


def milling_cases(ice_class: str, blades: int) -> list[Milling]:
    """KR 2024 Tables 1.21 and 1.22; 2.15 and 2.16."""
    if blades not in _HARMONICS:
        raise OutOfRange(f"the rule's milling sequences are for 3 to 6 blades, not {blades}")
    long = min(90.0, 360 / blades)
    pulses = ((0.75, long, 1), (1.0, 135.0, 1), (0.5, long / 2, 2), (0.5, long / 2, 1))
    cases = []
    for number, (pulse, (mean, first, second)) in enumerate(zip(pulses, _HARMONICS[blades], strict=True), 1):
        if is_polar(ice_class):
            first = POLAR_FIRST_HARMONICS.get((blades, number), first)
        cases.append(Milling(number, *pulse, mean, first, second))
    return cases
