"""The members and plates that a user adds to a grillage."""

import numpy as np

from icefem.case.side.grillage import ExtraMember, ExtraPlate
from icefem.errors import InputError
from icefem.structure.outline import Outline
from icefem.structure.plates import COINCIDENT_MM, Plate, Structure

_MINIMUM_SIDE_MM = 1


def member_line(member: ExtraMember, shell_plate: Plate, key: str) -> tuple[int, float, tuple[float, float]]:
    """The axis that its web lies across, its position on that, and its ends."""
    ends = np.array([member.from_mm, member.to_mm])
    lengths = np.ptp(ends, axis=0)
    axis = int(np.argmin(lengths))
    if lengths[axis] > COINCIDENT_MM or lengths[1 - axis] < _MINIMUM_SIDE_MM:
        raise InputError(
            f"{key}.to_mm = {list(member.to_mm)}: must differ from from_mm = {list(member.from_mm)} "
            "in x or in y, and not in both"
        )
    for name, end in zip(("from_mm", "to_mm"), ends, strict=True):
        _refuse_outside(end[None], shell_plate, f"{key}.{name} = {end.tolist()}")
    return axis, float(ends[0, axis]), (float(ends[:, 1 - axis].min()), float(ends[:, 1 - axis].max()))


def extra_plate(extra: ExtraPlate, shell_plate: Plate, deduction: float, key: str) -> Plate:
    corners, key = np.array(extra.corners_mm), f"{key}.corners_mm"
    if (corners[0] == corners[-1]).all():
        corners = corners[:-1]
    extents = np.ptp(corners, axis=0)
    normal = int(np.argmin(extents))
    if extents[normal] > COINCIDENT_MM:
        raise InputError(
            f"{key}: the corners of {extra.name} must all have the same x, the same y or the same z"
        )
    corners[:, normal] = corners[0, normal]
    _refuse_outside(corners[:, :2], shell_plate, key)
    if corners[:, 2].min() < 0 or corners[:, 2].max() < _MINIMUM_SIDE_MM:
        raise InputError(f"{key}: {extra.name} must lie inboard of the shell, where z is above 0")
    if not _is_simple(np.delete(corners, normal, axis=1)):
        raise InputError(
            f"{key}: must go once round {extra.name}, with sides that neither cross nor touch each other"
        )
    plate = Plate.polygon(extra.name, Outline.through(corners), extra.thickness_mm - deduction)
    rectangle = Plate(plate.part, plate.low, plate.high, plate.thickness)
    return rectangle if np.isclose(rectangle.area, plate.area, rtol=1e-9) else plate


def refuse_beyond_edges(plates: list[Plate], shell_plate: Plate, key: str) -> None:
    corners = np.array([corner[:2] for plate in plates for corner in (plate.low, plate.high)])
    _refuse_outside(corners, shell_plate, f"{key}, with its flange")


def refuse_loose(structure: Structure, keys: dict[int, str]) -> None:
    """Each of the plates in `keys`, by index, must be welded to the grillage, if only through the others."""
    loose = {index: _neighbours(structure, structure.plates[index]) - {index} for index in keys}
    while welded := [index for index, others in loose.items() if others - loose.keys()]:
        for index in welded:
            del loose[index]
    for index in loose:
        raise InputError(
            f"{keys[index]}.corners_mm: {structure.plates[index].part} is welded to nothing; "
            "it must meet the plate, a web or a flange along a line, in their mid-planes"
        )


def _neighbours(structure: Structure, plate: Plate) -> set[int]:
    """Those that it shares a line with, by the outlines of both."""
    found = set(structure.overlaps(plate).tolist())
    for weld in structure.welds(plate):
        other = structure.plates[weld.other]
        own = plate.trace(other.normal, other.low[other.normal])
        if (np.minimum(own[1], weld.box[1]) - np.maximum(own[0], weld.box[0])).max() > COINCIDENT_MM:
            found.add(weld.other)
    return found


def _refuse_outside(places: np.ndarray, shell_plate: Plate, key: str) -> None:
    low, high = np.array(shell_plate.low[:2]), np.array(shell_plate.high[:2])
    if (places < low - COINCIDENT_MM).any() or (places > high + COINCIDENT_MM).any():
        raise InputError(
            f"{key}: must lie within the model, which has x from {low[0]:g} to {high[0]:g} mm "
            f"and y from {low[1]:g} to {high[1]:g}"
        )


def _is_simple(ring: np.ndarray) -> bool:
    sides = np.roll(ring, -1, axis=0) - ring
    lengths = np.hypot(*sides.T)
    if len(ring) < 3 or lengths.min() < _MINIMUM_SIDE_MM:
        return False
    # Of each corner, in the axes of each side.
    offsets = ring[None] - ring[:, None]
    along = np.einsum("sk,sck->sc", sides, offsets) / lengths[:, None]
    aside = (sides[:, None, 0] * offsets[..., 1] - sides[:, None, 1] * offsets[..., 0]) / lengths[:, None]
    own = np.eye(len(ring), dtype=bool) | np.roll(np.eye(len(ring), dtype=bool), 1, axis=1)
    touching = np.hypot(along - np.clip(along, 0, lengths[:, None]), aside) < _MINIMUM_SIDE_MM
    straddles = aside * np.roll(aside, -1, axis=1) < -1e-9
    return not ((touching & ~own).any() or (straddles & straddles.T).any())
