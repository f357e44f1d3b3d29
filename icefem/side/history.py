"""A case's load in time: its cycles, hits and slides, as patches."""

import math
from dataclasses import dataclass

import numpy as np

from icefem.side.ice_patch import Position, contact_patches, frame_load_kn, measured_kn, per_kn
from icefem.side.model import SideModel
from load_patches import LoadHistory, Patch

# A slide's step is at most this fraction of the frame spacing, and of the patch's size that way.
_STEP_FRACTION = 1 / 6


@dataclass(frozen=True)
class Hit:
    """Load to `peak_kn` times the first of `stations`, go through the others at that pressure, and unload.

    In a case's `history` the load may change on the way, and `varying_kn` then has it at each station.
    """

    peak_kn: float
    stations: tuple[Patch, ...]
    varying_kn: tuple[float, ...] = ()

    @property
    def loads_kn(self) -> tuple[float, ...]:
        return self.varying_kn or (self.peak_kn,) * len(self.stations)


def peaks_kn(side: SideModel) -> tuple[float, ...]:
    """The peak of each cycle or hit that the case gives; none if the limit load is to be found."""
    load = side.case.load
    if load.history:
        return tuple(hit.peak_kn for hit in _contacts(side))
    if load.hits:
        return tuple(hit.peak_kn for hit in load.hits)
    measured = measured_kn(side.case, side.patch) or 0.0
    return load.cycles_kn or tuple(factor * measured for factor in load.factors or ())


def planned_hits(side: SideModel, peak_kn: float | None = None) -> list[Hit]:
    """The case's history, or one cycle to `peak_kn` where it gives no peaks."""
    if side.case.load.history:
        return _contacts(side)
    peaks, tracks = peaks_kn(side) or ((peak_kn,) if peak_kn else ()), side.case.load.tracks
    return [Hit(peak, _stations(side, *tracks[index % len(tracks)])) for index, peak in enumerate(peaks)]


def load_steps(side: SideModel, peak_kn: float | None = None) -> list[np.ndarray]:
    """The nodal forces (n, 6) at the end of each straight leg of `planned_hits`."""
    steps = []
    for hit in planned_hits(side, peak_kn):
        steps += [load * side.force(patch) for load, patch in zip(hit.loads_kn, hit.stations, strict=True)]
        steps.append(np.zeros_like(side.unit_force))
    return steps


def _contacts(side: SideModel) -> list[Hit]:
    hits = []
    for patches in contact_patches(side.case.load):
        loads = tuple(frame_load_kn(patch, side.layout) for patch in patches)
        hits.append(Hit(max(loads), tuple(per_kn(patch, side.layout) for patch in patches), loads))
    return hits


def _stations(side: SideModel, start: Position, slide: Position) -> tuple[Patch, ...]:
    patch, way = per_kn(side.patch.at(*start), side.layout), math.hypot(*slide)
    sizes = [
        size * way / abs(shift)
        for size, shift in zip((patch.length, patch.height), slide, strict=True)
        if shift
    ]
    # The mesh cannot tell shorter steps than half an element from a steady slide.
    longest = _STEP_FRACTION * side.layout.spacing
    step = min(longest, max(_STEP_FRACTION * min(sizes, default=math.inf), side.mesh_mm / 2))
    return LoadHistory.slide(patch, slide, step).steps[:-1]
