"""Propellers, shafts and thrusters in ice.

"FSICR" is the Finnish-Swedish Ice Class Rules of 2021, and "KR" the Korean Register's Guidance for Ships for
Navigation in Ice, 2024: Chapter 1 for Baltic, 2 for Polar and 3 for Arctic classes. FSICR section 6 has the
formulas of KR Ch 1 section 6. Forces are magnitudes, and speeds of rotation are in rev/s unless named in rpm.
"""

from typing import Literal

Text = Literal["fsicr", "kr", "polar"]

_PREFIXES = {"fsicr": "FSICR", "kr": "KR Ch 1", "polar": "KR Ch 2"}
_CLAUSES = {
    "materials": ("6.4", "604", "303"),
    "submersion": ("6.5", "605.3", "302.2(4)"),
    "blade loads": ("6.5.1", "605.4", "305.3"),
    "thrust": ("6.5.2", "605.5", "305.5"),
    "torque": ("6.5.3", "605.6", "305.6"),
    "failure load": ("6.5.4", "605.7", "305.4"),
    "blade stress": ("6.6.2", "606.2(2)", "306.3(2)"),
    "blade fatigue": ("6.6.2", "606.2(3)", "306.3(3)"),
    "hub": ("6.6.3", "606.3", "306.4(1)"),
    "blade bolts": ("6.6.3", "606.3", "306.4(2)"),
    "pitch mechanism": ("6.6.3", "606.3", "306.4(3)"),
    "propeller fitting": ("6.6.3", "606.3", "306.5(1)"),
    "propeller shaft": ("6.6.4", "606.4", "306.5(2)"),
    "intermediate shaft": ("6.6.4", "606.4", "306.5(3)"),
    "connections": ("6.6.4", "606.4", "306.5(4)"),
    "gear": ("6.6.4", "606.4", "306.5(5)"),
    "clutch": ("6.6.4", "606.4", "306.5(6)"),
    "elastic coupling": ("6.6.4", "606.4", "306.5(7)"),
    "bearings": ("6.6.4", "606.4", "306.5(9)"),
    "thruster": ("6.6.5", "606.5", "306.6"),
    "starting air": ("7.1", "701", "307.2"),
    "sea inlets": ("7.2", "702.2", "310"),
}


def clause(text: Text, topic: str) -> str:
    """Where a text deals with a topic."""
    return f"{_PREFIXES[text]} {_CLAUSES[topic][list(_PREFIXES).index(text)]}"


def is_polar(ice_class: str) -> bool:
    return ice_class.startswith("PC")
