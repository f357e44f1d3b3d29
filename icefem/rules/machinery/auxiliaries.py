"""Starting air, sea inlets and materials. KR 2024 Ch 1 604, 701, 702; Ch 2 303, 307.2, 310; Ch 3 408."""

import math

from icefem.rules.machinery import is_polar

ELONGATION_PERCENT = 15.0
SLOT_MM = 20.0
_HALF_HOUR = ("IA Super", "PC1", "PC2", "PC3", "PC4", "PC5", "PC6")
_ONE_ICE_BOX = ("IA Super", "IA", "IB", "IC", "ID", "PC6", "PC7", "Arctic4", "Arctic5")


def charpy_j(kind: str) -> float | None:
    """At -10 degrees C; None where no test is asked. KR 2024 Ch 1 604; Ch 2 303."""
    return {"steel": 20.0, "nodular-iron": 10.0}.get(kind)


def starts(reversing: bool) -> int:
    """Without recharging. KR 2024 Ch 1 701.1; Ch 2 307.2."""
    return 12 if reversing else 6


def charging_min(ice_class: str, reversing: bool) -> float:
    """KR 2024 Ch 1 701.3; Ch 2 307.2."""
    return 30.0 if reversing and ice_class in _HALF_HOUR else 60.0


def ice_boxes(ice_class: str) -> int:
    """KR 2024 Ch 1 702.2; Ch 2 310.2; Ch 3 408.1."""
    return 1 if ice_class in _ONE_ICE_BOX else 2


def chest_volume_m3(power_kw: float) -> float:
    """KR 2024 Ch 1 702.2(2); Ch 2 310.2."""
    return power_kw / 750


def chest_height_m(volume_m3: float) -> float:
    """KR 2024 Ch 1 702.2(3). FSICR has no figure."""
    return 1.5 * math.cbrt(volume_m3)


def grating_area_m2(ice_class: str, pipe_m2: float) -> float:
    """KR 2024 Ch 1 702.2(5); Ch 2 310.9."""
    return (5 if is_polar(ice_class) else 4) * pipe_m2
