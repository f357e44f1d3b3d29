"""A synthetic ship for the machinery's tests, and how they change and read it."""

from copy import deepcopy

import icefem
from icefem.case.linked_files import assign

SHIP = {
    "ship": {"ice_class": "IA", "propellers": {"count": 1, "pitch": "controllable", "diameter_m": 5}},
    "machinery": {
        "prime_mover": "diesel",
        "power_kw": 8000,
        "speed_rpm": 120,
        "position": "centre",
        "blades": 4,
        "hub_diameter_m": 1.5,
        "area_ratio": 0.6,
        "pitch_m": 4,
        "shaft_depth_m": 4,
        "thrust_kn": 600,
        "inertia_ratio": 0.6,
        "blade": {
            "alloy": "bronze",
            "yield_mpa": 245,
            "tensile_mpa": 590,
            "fatigue_mpa": 110,
            "chord_07_m": 1.8,
            "leading_08_m": 0.8,
            "trailing_08_m": 0.9,
            "sections": [{"radius_m": 0.9, "chord_m": 1.2, "thickness_mm": 220}],
        },
    },
}
_ELSEWHERE = {
    "ice_class": "ship.ice_class",
    "icebreaker": "ship.icebreaker",
    "rule_set": "rules.rule_set",
    **{key: f"ship.propellers.{key}" for key in ("count", "pitch", "diameter_m", "drive")},
}


def ship(**changes):
    """Keys are below `[machinery]`, with two underscores for a dot, unless they belong to the ship."""
    data = deepcopy(SHIP)
    for key, value in changes.items():
        assign(data, _ELSEWHERE.get(key, "machinery." + key.replace("__", ".")), deepcopy(value), key)
    return data


def assess(**changes):
    return icefem.machinery(ship(**changes))


def row(result, name, quantity):
    (found,) = (check for check in result.checks if (check.name, check.quantity) == (name, quantity))
    return found


def two_masses(stiffness=20, damping=20, **more):
    """8.717 Hz at the default stiffness."""
    spring = {"stiffness_mnm_per_rad": stiffness, "damping_knms_per_rad": damping}
    return {
        "masses": [{"name": "propeller", "inertia_kgm2": 10_000}, {"name": "engine", "inertia_kgm2": 20_000}],
        "springs": [{"between": ["propeller", "engine"], **spring}],
        **more,
    }
