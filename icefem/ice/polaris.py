"""POLARIS, the Polar Operational Limit Assessment Risk Indexing System: IMO MSC.1/Circ.1519 (2016).

The values were taken from published reproductions of the circular, not from an IMO-issued copy.
"""

import math
import re
from collections.abc import Mapping
from difflib import get_close_matches

from icefem.case.ice_class import NO_CLASS, normalise_ice_class
from icefem.errors import InputError

ESCORT_ALLOWANCE = 10

# Each ice type with its upper thickness in m. The circular leaves two of them open, which can be set.
ICE_TYPES = {
    "ice-free": 0.0,
    "new": 0.10,
    "grey": 0.15,
    "grey-white": 0.30,
    "thin-fy-1": 0.50,
    "thin-fy-2": 0.70,
    "medium-fy-under-1m": 1.00,
    "medium-fy": 1.20,
    "thick-fy": 1.70,
    "second-year": 2.00,
    "light-multi-year": 2.50,
    "heavy-multi-year": math.inf,
}
_ADJUSTABLE = ("thick-fy", "second-year")
# The circular heads two columns "less than 1 m" and "less than 2.5 m", so ice of just that thickness belongs
# to the next. The other stages of development include their upper thickness.
_LIGHT_MULTI_YEAR = "light-multi-year"
_EXCLUSIVE = ("medium-fy-under-1m", _LIGHT_MULTI_YEAR)
EXCLUDED_LIMITS_M = tuple(ICE_TYPES[name] for name in _EXCLUSIVE)

# Table 1.3, in the order of ICE_TYPES.
_RISK_INDEX = {
    "PC1": (3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 1, 1),
    "PC2": (3, 3, 3, 3, 2, 2, 2, 2, 2, 1, 1, 0),
    "PC3": (3, 3, 3, 3, 2, 2, 2, 2, 2, 1, 0, -1),
    "PC4": (3, 3, 3, 3, 2, 2, 2, 2, 1, 0, -1, -2),
    "PC5": (3, 3, 3, 3, 2, 2, 1, 1, 0, -1, -2, -2),
    "PC6": (3, 2, 2, 2, 2, 1, 1, 0, -1, -2, -3, -3),
    "PC7": (3, 2, 2, 2, 1, 1, 0, -1, -2, -3, -3, -3),
    "IA Super": (3, 2, 2, 2, 2, 1, 0, -1, -2, -3, -4, -4),
    "IA": (3, 2, 2, 2, 1, 0, -1, -2, -3, -4, -5, -5),
    "IB": (3, 2, 2, 1, 0, -1, -2, -3, -4, -5, -6, -6),
    "IC": (3, 2, 1, 0, -1, -2, -3, -4, -5, -6, -7, -8),
    NO_CLASS: (3, 1, 0, -1, -2, -3, -4, -5, -6, -7, -8, -8),
}
# Table 1.4 is one higher in these types, for PC5 and below.
_DECAYING = ("medium-fy-under-1m", "medium-fy", "thick-fy")
# Table 1.2, in knots.
_ELEVATED_RISK_SPEED = {"PC1": 11, "PC2": 8, "PC3": 5, "PC4": 5, "PC5": 5, "PC6": 3, "PC7": 3}
# The preliminary assessment of IMO MSC 94/INF.13 (2014), in m, as Kujala et al. (2018) quote it in Table 4.
PRELIMINARY_ASSISTED_M = {"IA Super": 1.0, "IA": 0.8, "IB": 0.6, "IC": 0.4}


def polaris_class(text: str) -> str:
    """The row of the tables for an ice class as typed. Class ID is not ice-strengthened."""
    if _plain(text) in ("ii", "iii"):
        return NO_CLASS
    try:
        ice_class = normalise_ice_class(text)
    except ValueError:
        ice_class = ""
    if ice_class == "ID":
        return NO_CLASS
    if ice_class not in _RISK_INDEX:
        raise InputError(f'ice class "{text}": POLARIS knows PC1 to PC7, IA Super, IA, IB, IC and none')
    return ice_class


def ice_type(text: str, upper_m: Mapping[str, float] = ICE_TYPES) -> str:
    """The ice type for its name as typed, or for a thickness such as "0.8 m" or "80 cm"."""
    if size := re.fullmatch(r"(\d*\.?\d+) ?(m|cm)", text.strip().lower().replace(",", ".")):
        thickness = float(size[1]) / (100 if size[2] == "cm" else 1)
        if thickness >= upper_m[_LIGHT_MULTI_YEAR]:
            return "heavy-multi-year"
        return next(
            name
            for name, upper in upper_m.items()
            if thickness < upper or (thickness == upper and name not in _EXCLUSIVE)
        )
    names = {_type_key(name): name for name in ICE_TYPES}
    if (key := _type_key(text)) in names:
        return names[key]
    near = (
        ["thin-fy-1", "thin-fy-2"]
        if key == "thinfy"
        else [names[k] for k in get_close_matches(key, names, 1)]
    )
    hint = f"did you mean {' or '.join(near)}? It" if near else "it"
    raise InputError(
        f'ice type "{text}" is not known; {hint} must be a thickness, as 0.8m, '
        f"or one of {', '.join(ICE_TYPES)}"
    )


def type_thicknesses(changes: Mapping[str, float]) -> dict[str, float]:
    """The upper thickness of each ice type, with the user's own for those that the circular leaves open.

    The 2.5 m at which heavy multi-year ice begins holds whatever is given; `ignored_thicknesses` says so.
    """
    upper, accepted = dict(ICE_TYPES), (*_ADJUSTABLE, _LIGHT_MULTI_YEAR)
    for text, thickness in changes.items():
        if (name := ice_type(text)) not in accepted:
            raise InputError(
                f"the thickness of {name} ice is fixed; only {' and '.join(_ADJUSTABLE)} can be set"
            )
        upper[name] = thickness
    values = list(upper.values())
    if values != sorted(values) or not all(upper[name] <= 10 for name in accepted):
        shown = ", ".join(f"{name} = {upper[name]:g}" for name in accepted)
        raise InputError(f"ice type thicknesses {shown}: must rise in this order, from 1.2 to 2.5 m")
    heavy = ICE_TYPES[_LIGHT_MULTI_YEAR]
    return upper | {name: min(upper[name], heavy) for name in _ADJUSTABLE} | {_LIGHT_MULTI_YEAR: heavy}


def ignored_thicknesses(changes: Mapping[str, float]) -> list[str]:
    """A warning for each of the user's thicknesses that would move a limit of the circular's own."""
    upper = type_thicknesses(changes)
    return [
        f"{name} = {thickness:g} m is taken as {upper[name]:g}: the circular's light multi-year ice is less "
        "than 2.5 m thick, and anything thicker is heavy"
        for name, thickness in ((ice_type(text), thickness) for text, thickness in changes.items())
        if thickness != upper[name]
    ]


def risk_index(ice_class: str, ice: str, decayed: bool = False) -> int:
    """The risk index value of Table 1.3, or of Table 1.4 for decayed ice."""
    eased = decayed and ice in _DECAYING and ice_class not in ("PC1", "PC2", "PC3", "PC4")
    return _RISK_INDEX[ice_class][list(ICE_TYPES).index(ice)] + eased


def operation(ice_class: str, rio: float) -> str:
    """The level of operation of Table 1.1. Only Polar Classes have one of elevated risk."""
    if rio >= 0:
        return "normal"
    return "elevated risk" if rio >= -10 and ice_class in _ELEVATED_RISK_SPEED else "special consideration"


def speed_limit_knots(ice_class: str, rio: float) -> int | None:
    return _ELEVATED_RISK_SPEED[ice_class] if operation(ice_class, rio) == "elevated risk" else None


def thickest_normal_type(ice_class: str, escorted: bool, decayed: bool = False) -> str:
    """The thickest ice in which, at ten tenths, operation is normal."""
    allowance = ESCORT_ALLOWANCE if escorted else 0
    return [ice for ice in ICE_TYPES if 10 * risk_index(ice_class, ice, decayed) + allowance >= 0][-1]


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def _type_key(text: str) -> str:
    key = _plain(text.replace("<", "under"))
    for long, short in (
        ("openwater", "icefree"),
        ("ice", ""),
        ("gray", "grey"),
        ("firstyear", "fy"),
        ("multiyear", "my"),
        ("1ststage", "1"),
        ("2ndstage", "2"),
        ("stage", ""),
        ("lessthan", "under"),
    ):
        key = key.replace(long, short)
    return key
