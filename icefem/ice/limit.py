"""The limit ice thickness: where the design load, interpolated between classes, first meets a capacity."""

from typing import Literal

import numpy as np

from icefem.ice.extremes import Floats

Bound = Literal["exact", "at least", "below"]


def first_crossing(class_m: Floats, loads: Floats, capacity: float) -> Floats:
    """The thickness for each row of `loads`: -inf if it is below the first class, inf if beyond the last."""
    loads = np.atleast_2d(loads)
    rows, after = np.arange(len(loads)), np.argmax(loads >= capacity, axis=1)
    before = np.maximum(after - 1, 0)
    rise = np.where(after > 0, loads[rows, after] - loads[rows, before], 1.0)
    share = (capacity - loads[rows, before]) / rise
    thickness = class_m[before] + share * (class_m[after] - class_m[before])
    thickness[loads[:, 0] > capacity] = -np.inf
    thickness[loads.max(axis=1) < capacity] = np.inf
    return thickness


def bounded(class_m: Floats, crossing: float) -> tuple[float, Bound]:
    """A crossing as a thickness that the classes reach, and how the true one stands to it."""
    if np.isinf(crossing):
        return (float(class_m[-1]), "at least") if crossing > 0 else (float(class_m[0]), "below")
    return float(crossing), "exact"


def central_interval(draws: Floats, confidence: float) -> tuple[float, float]:
    """Ends that are draws themselves, as those may be infinite."""
    tail = (1 - confidence) / 2
    low, high = np.quantile(draws, tail, method="lower"), np.quantile(draws, 1 - tail, method="higher")
    return float(low), float(high)


def thickness_text(thickness_m: float, bound: str) -> str:
    return f"{bound} {thickness_m:.2f} m".removeprefix("exact ")
