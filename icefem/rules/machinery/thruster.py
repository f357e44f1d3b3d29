"""Ice loads on a thruster's body, for Baltic classes. KR 2024 Ch 1 606.5."""

import math
from typing import NamedTuple

from icefem.rules.machinery import Text
from icefem.rules.machinery.loads import ICE_FACTORS

SAFETY = 1.3


class Block(NamedTuple):
    thickness_m: float
    mass_kg: float
    dynamic_factor: float


# KR 2024 Table 1.27, and the ridges of Tables 1.31 and 1.32.
BLOCKS = {
    "IA Super": Block(1.17, 8670, 1.3),
    "IA": Block(1.0, 5460, 1.2),
    "IB": Block(0.8, 2800, 1.1),
    "IC": Block(0.67, 1600, 1.0),
}
RIDGE_M = {"IA Super": 8.0, "IA": 8.0, "IB": 6.5, "IC": 5.0}


def impact_speeds(ice_class: str, sheltered: bool) -> tuple[float, float, float]:
    """Ahead, in reverse and sideways, in m/s. KR 2024 Tables 1.28 and 1.29.

    A `sheltered` thruster is aft, on the centreline, of a ship that goes bow first.
    """
    more = 1.0 if ice_class == "IA Super" else 0.0
    return 5 + more, 3 + more, (2 if sheltered else 3) + more


def ridge_speeds(ice_class: str, thruster_first: bool) -> tuple[float, float]:
    """Along and across the thruster, in m/s. KR 2024 Tables 1.31 and 1.32."""
    along = (4.0 if ice_class == "IA Super" else 2.0) + (2.0 if thruster_first else 0.0)
    return along, along / 2


def nozzle_radius_m(text: Text, ice_class: str, thickness_m: float) -> float:
    """R_ceq of a nozzle's leading edge. KR 2024 Table 1.26 loads H_ice of it; FSICR Table 6-16, 2/3."""
    height = ICE_FACTORS[ice_class].block_m * (2 / 3 if text == "fsicr" else 1.0)
    return math.sqrt(thickness_m * height / math.pi)


def contact_radius_m(text: Text, ice_class: str, radius_m: float, hub_or_cap: bool) -> float:
    """At most half the block's thickness. KR 2024 Ch 1 606.5(2); FSICR exempts the hub and the end cap."""
    return radius_m if hub_or_cap and text == "fsicr" else min(radius_m, BLOCKS[ice_class].thickness_m / 2)


def impact_force_kn(
    ice_class: str, radius_m: float, speed: float, dynamic_factor: float | None = None
) -> float:
    """F_ti. KR 2024 Ch 1 606.5(2)."""
    block = BLOCKS[ice_class]
    magnification = dynamic_factor or block.dynamic_factor
    return magnification * 34.5 * math.sqrt(radius_m) * (block.mass_kg * speed**2) ** 0.333


def ridge_force_kn(ice_class: str, area_m2: float, speed: float) -> float:
    """F_tr. FSICR eq. 6.48; KR 2024 Ch 1 606.5(3) prints 0.032 for 32, which would give MN."""
    return 32 * speed**0.66 * RIDGE_M[ice_class] ** 0.9 * area_m2**0.74


def high_power_speed(speed: float) -> float:
    """The speed at half power, by the propeller law. KR 2024 Ch 1 606.5(5) looks for resonance above it."""
    return math.cbrt(0.5) * speed
