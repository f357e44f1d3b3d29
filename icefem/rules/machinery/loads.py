"""Ice loads on a propeller, and how often they come. KR 2024 Ch 1 605, Ch 2 305."""

import math
from typing import NamedTuple

from icefem.rules.machinery import Text, is_polar


class IceFactors(NamedTuple):
    """H_ice, S_ice and N_class."""

    block_m: float
    strength: float
    impacts: float


# KR 2024 Tables 1.16, 2.11 and 2.12, and Ch 1 605.4(9).
ICE_FACTORS = {
    "IA Super": IceFactors(1.75, 1.0, 9e6),
    "IA": IceFactors(1.5, 1.0, 6e6),
    "IB": IceFactors(1.2, 1.0, 3.4e6),
    "IC": IceFactors(1.0, 1.0, 2.1e6),
    "PC1": IceFactors(4.0, 1.2, 21e6),
    "PC2": IceFactors(3.5, 1.1, 17e6),
    "PC3": IceFactors(3.0, 1.1, 15e6),
    "PC4": IceFactors(2.5, 1.1, 13e6),
    "PC5": IceFactors(2.0, 1.1, 11e6),
    "PC6": IceFactors(1.75, 1.0, 9e6),
    "PC7": IceFactors(1.5, 1.0, 6e6),
}
POSITION_FACTORS = {"centre": 1, "wing": 2, "pulling": 3}
AZIMUTHING_FACTOR = 1.2
_LEVEL_ICE_M = {"IB": 0.6, "IC": 0.4}


class Propeller(NamedTuple):
    diameter_m: float
    hub_m: float
    blades: int
    area_ratio: float
    ducted: bool
    controllable: bool


class BladeLoadCase(NamedTuple):
    """A share of the "backward", the "forward" or the "greater" force, as a uniform pressure."""

    number: int
    share: float
    force: str
    area: str


def design_class(text: Text, ice_class: str, tip_depth_m: float) -> str:
    """A low Baltic class counts as IA if its propeller is shallow in ballast. FSICR 6.5; KR Ch 1 605.3."""
    if ice_class not in ("IB", "IC", "ID"):
        return ice_class
    needed = _LEVEL_ICE_M[ice_class] if text == "fsicr" else 0.0
    return "IA" if tip_depth_m < needed - 1e-9 else ice_class


def backward_limit_m(ice_class: str, ducted: bool) -> float:
    """D_limit of F_b. KR 2024 Ch 1 605.4(1), (4); Ch 2 305.3(1), (4)."""
    block = ICE_FACTORS[ice_class].block_m
    return 4 * block if ducted else 0.85 * block**1.4


def is_small(ice_class: str, diameter_m: float, limit_m: float) -> bool:
    """Whether a formula's first branch holds. At D_limit it does in Chapter 1, and not in Chapter 2."""
    return not is_polar(ice_class) if math.isclose(diameter_m, limit_m) else diameter_m < limit_m


def backward_force_kn(ice_class: str, propeller: Propeller, speed: float, icebreaker: bool = False) -> float:
    """F_b, from the nominal speed. KR 2024 Ch 1 605.4(1), (4); Ch 2 305.3(1), (4)."""
    ice, diameter = ICE_FACTORS[ice_class], propeller.diameter_m
    speed *= 1.0 if propeller.controllable else 0.85
    if is_small(ice_class, diameter, backward_limit_m(ice_class, propeller.ducted)):
        size = (9.5 if propeller.ducted else 27) * diameter**2
    else:
        size = (66 * diameter**0.6 if propeller.ducted else 23 * diameter) * ice.block_m**1.4
    force = ice.strength * (speed * diameter) ** 0.7 * (propeller.area_ratio / propeller.blades) ** 0.3 * size
    return 1.1 * force if icebreaker and is_polar(ice_class) else force


def forward_force_kn(ice_class: str, propeller: Propeller) -> float:
    """F_f, whose two branches meet. KR 2024 Ch 1 605.4(2), (5); Ch 2 305.3(2), (5)."""
    diameter = propeller.diameter_m
    limit = 2 * ICE_FACTORS[ice_class].block_m / (1 - propeller.hub_m / diameter)
    return 250 * propeller.area_ratio / propeller.blades * diameter * min(diameter, limit)


def blade_load_cases(ducted: bool, reversing: bool) -> list[BladeLoadCase]:
    """KR 2024 Annex 2, Tables 2.1 and 2.2."""
    strip = "0.6 R to the tip, {} edge to {} chord"
    cases = [
        BladeLoadCase(1, 1.0, "backward", "back, " + strip.format("leading", 0.2)),
        BladeLoadCase(2, 0.5, "backward", "back, outside 0.9 R"),
        BladeLoadCase(3, 1.0, "forward", "face, " + strip.format("leading", 0.5 if ducted else 0.2)),
        BladeLoadCase(4, 0.5, "forward", "face, outside 0.9 R"),
        BladeLoadCase(5, 0.6, "greater", "face, " + strip.format("trailing", 0.2)),
    ]
    left_out = ((2, 4) if ducted else ()) + (() if reversing else (5,))
    return [case for case in cases if case.number not in left_out]


def spindle_torque_knm(force_kn: float, chord_07_m: float) -> float:
    """The floor under Q_smax, from the greater blade force. KR 2024 Ch 1 605.4(7); Ch 2 305.3(7)."""
    return 0.25 * force_kn * chord_07_m


def submersion_factor(ice_class: str, diameter_m: float, depth_m: float) -> float:
    """k_2, from the shaft's depth h_0. KR 2024 Ch 1 605.4(9); Ch 2 305.3(9)."""
    f = (depth_m - ICE_FACTORS[ice_class].block_m) / (diameter_m / 2) - 1
    if f < 0:
        return 0.8 - f
    return 0.8 - 0.4 * f if f <= 1 else max(0.6 - 0.2 * f, 0.1)


def load_cycles(
    ice_class: str, speed: float, position: str, submersion: float, azimuthing: bool, icebreaker: bool
) -> float:
    """N_ice of one blade. KR 2024 Ch 2 305.3(9); Ch 1 605.4(9), which prints n as an exponent."""
    cycles = POSITION_FACTORS[position] * submersion * ICE_FACTORS[ice_class].impacts * speed
    if is_polar(ice_class):
        return 3 * cycles if icebreaker else cycles
    return AZIMUTHING_FACTOR * cycles if azimuthing else cycles


def weibull_shape(ducted: bool) -> float:
    """k of the blade loads. KR 2024 Ch 1 605.4(8); Ch 2 305.3(8)."""
    return 1.0 if ducted else 0.75


def load_share(exceeded: float, cycles: float, shape: float) -> float:
    """The share of the maximum load that `exceeded` of all cycles reach. KR 2024 Ch 2 305.3(8), 306.5."""
    return max(1 - math.log(exceeded) / math.log(cycles), 0.0) ** (1 / shape)


def load_blocks(cycles: float, shape: float, count: int = 10) -> list[tuple[float, float]]:
    """The spectrum as shares of the maximum load with their cycles, each block at its highest load.

    KR 2024 Ch 2 306.5. Its bracket is printed as a factor, and is the exponent that inverts `load_share`.
    """
    above = [0.0] + [cycles ** (1 - (1 - i / count) ** shape) for i in range(1, count + 1)]
    return [(1 - i / count, above[i + 1] - above[i]) for i in range(count)]


def bollard_thrust_kn(thrust_kn: float, propeller: Propeller, diesel: bool) -> float:
    """T from the free-running thrust. KR 2024 Tables 1.17 and 2.13."""
    if propeller.controllable:
        return (1.1 if propeller.ducted else 1.25) * thrust_kn
    return (0.75 if propeller.ducted else 0.85) * thrust_kn if diesel else thrust_kn


def ice_thrust_kn(blade_force_kn: float) -> float:
    """T_f or T_b. KR 2024 Ch 1 605.5(1); Ch 2 305.5(1)."""
    return 1.1 * blade_force_kn


def design_thrust_kn(bollard_kn: float, forward_kn: float, backward_kn: float) -> float:
    """T_r, from the blade forces. KR 2024 Ch 1 605.5(2); Ch 2 305.5(2)."""
    return max(bollard_kn + 2.2 * ice_thrust_kn(forward_kn), 1.5 * ice_thrust_kn(backward_kn))
