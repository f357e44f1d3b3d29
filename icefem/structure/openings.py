"""Lightening holes in a primary member's web, and the cut-outs and collars where frames pass through."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from icefem.case.side.fittings import CutOuts, Holes, OneHole
from icefem.errors import InputError
from icefem.structure.fittings import net_thickness
from icefem.structure.labels import kind_of
from icefem.structure.members import Range
from icefem.structure.outline import Outline, Point
from icefem.structure.plates import Plate, Structure
from icefem.structure.stiffener import Stiffener

# The minimum steel between an opening and a weld, an edge or another opening.
LIGAMENT_MM = 10


def in_each_bay(spec: Holes, bays: Sequence[Range], key: str) -> dict[float, OneHole | None]:
    """With `bays`, `at_mm` repeats. Each place comes with any table of its own."""
    found: dict[float, OneHole | None] = {}
    length = bays[0][1] - bays[0][0]
    for entry in spec.at_mm or ():
        own = entry if isinstance(entry, OneHole) else None
        place = entry.at_mm if isinstance(entry, OneHole) else entry
        if isinstance(place, tuple) or not 0 <= place < length:
            shown = list(place) if isinstance(place, tuple) else [place]
            raise InputError(
                f"{key}.at_mm = {shown}: is measured from the start of each bay, and must be less than its "
                f"length, {length:g} mm; add_mm takes single places"
            )
        if bays[0][0] + place in found:
            raise InputError(f"{key}.at_mm: {place:g} is listed twice")
        found |= {start + place: own for start, _ in bays}
    return found


def hole(
    member: Stiffener, spec: Holes, own: OneHole | None, along: float, crossing: Sequence[Stiffener]
) -> Outline:
    """By default in the middle of the web that the `crossing` frames leave."""
    foot = max((each.top for each in crossing if not each.foot), default=0.0)
    top = min((each.top for each in crossing if each.foot), default=np.inf)
    z = (foot + min(top, member.top)) / 2
    if from_shell := (own and own.from_shell_mm) or spec.from_shell_mm:
        z = from_shell * member.form.rise(member.axis)
    diameter, *size = spec.size_of(own)
    return Outline.oval(member.point(along, z), *member.form.web_axes(member.axis, z), size, diameter / 2)


def cut_out(member: Stiffener, spec: CutOuts, frame: Stiffener, spacing: float, key: str) -> Outline:
    """A slot that clears the frame's flange all round, and leaves its web welded on the negative side."""
    key, gap = f"{key}.clearance_mm = {spec.clearance_mm:g}", spec.clearance_mm
    left, right, under, over = _slot(spec, frame)
    if under < gap + LIGAMENT_MM:
        raise InputError(
            f"{key}: leaves no weld on the web of the {kind_of(frame.part)}; "
            "it must be under half their height"
        )
    if over > member.top - LIGAMENT_MM:
        raise InputError(
            f"{key}: the cut-out is {over:.0f} mm deep, and must end inside the web's {member.top:.0f} mm"
        )
    if right - left > spacing - LIGAMENT_MM:
        raise InputError(
            f"{key}: the cut-out at {frame.position:g} is {right - left:.0f} mm wide, and the frames only "
            f"{spacing:g} mm apart"
        )
    radius, flange = (over - under) / 2, abs(frame.top - frame.foot)
    # Where the slot is too narrow for two whole roundings, they are flattened.
    reach = min(radius, -left, right)
    shape = [
        (0, 0), (right, 0), (right, flange), (right, over), (right - reach, over),
        (left + reach, over), (left, over), (left, flange),
        (left, under), (left + reach, under), (0, under),
    ]  # fmt: skip
    return Outline.through([_beside(member, frame, *each) for each in shape], (3, 6, 8))


def collar(member: Stiffener, spec: CutOuts, frame: Stiffener, key: str) -> Plate:
    """A lug across the slot, from the frame's web to the member's, clear of the plate and the flange."""
    _, right, under, _ = _slot(spec, frame)
    corners = _beside(member, frame, 0, spec.clearance_mm), _beside(member, frame, right, under)
    thickness = net_thickness(member, spec.collar_mm, f"{key}.collar_mm")
    return Plate.between(f"{member.part}_collars", *corners, thickness)


def _beside(member: Stiffener, frame: Stiffener, aside: float, height: float) -> Point:
    """The point of the member's web that is `aside` of the frame, at a `height` above the frame's plate."""
    return member.point(frame.position + aside, frame.foot - height if frame.foot else height)


def _slot(spec: CutOuts, frame: Stiffener) -> tuple[float, float, float, float]:
    """Its sides from the frame's web, and the heights of its edges under and over the flange."""
    (left, right), half_web = frame.flange_edges, frame.section.web_thickness / 2
    clear, flange = spec.clearance_mm + frame.section.flange_thickness / 2, abs(frame.top - frame.foot)
    sides = min(left, -half_web) - spec.clearance_mm, max(right, half_web) + spec.clearance_mm
    return *sides, flange - clear, flange + clear


def refuse_meeting_slots(slots: Sequence[Outline], member: Stiffener, key: str) -> None:
    along = 1 - member.axis
    boxes = sorted((slot.box[:, [along, 2]] for slot in slots), key=lambda box: box[0, 0])
    for index in range(len(boxes)):
        for one, other in combinations(boxes[index : index + 3], 2):
            if np.maximum(one[0] - other[1], other[0] - one[1]).max() < LIGAMENT_MM - 1e-6:
                raise InputError(
                    f"{key}: two of them meet near {'xy'[along]} = {other[0, 0]:.0f} mm; "
                    "lessen clearance_mm, or leave one out with omit_mm"
                )


def height_lost(web: Plate, collars: Sequence[Plate]) -> float:
    """The most that openings take from one cross-section of a web, less what collars give back."""
    if not web.openings:
        return 0.0
    boxes = np.array([opening.box for opening in web.openings])
    (starts, ends), heights = boxes[..., 1 - web.normal].T, boxes[:, 1, 2] - boxes[:, 0, 2]
    for lug in collars:
        middle = np.add(lug.low, lug.high) / 2
        slot = ((boxes[:, 0] <= middle + 1e-6) & (middle <= boxes[:, 1] + 1e-6)).all(axis=1).argmax()
        heights[slot] -= (lug.high[2] - lug.low[2]) * min(lug.thickness / web.thickness, 1)
    together = (starts <= starts[:, None]) & (starts[:, None] < ends)
    return float((together @ heights).max())


def refuse_clashes(structure: Structure, keys: Mapping[int, str]) -> None:
    """Every hole must lie in its web, clear of all that is welded to it and of the other openings.

    `keys` has the key that gave the holes of each web, by its index.
    """
    for number, key in keys.items():
        plate = structure.plates[number]
        axes = [1 - plate.normal, 2]
        welds = structure.welds(plate)
        parts = [structure.plates[weld.other].part for weld in welds]
        names = [
            "its flange" if part == plate.part else f"the {kind_of(part).replace('_', ' ')}" for part in parts
        ]
        names += ["another hole"] * len(plate.holes) + ["a cut-out"] * len(plate.slots)
        boxes = np.array([weld.box for weld in welds] + [opening.box for opening in plate.openings])[
            ..., axes
        ]
        for index, hole in enumerate(plate.holes, len(welds)):
            ring = hole.ring()[:, axes]
            near = _distances(ring, boxes) < LIGAMENT_MM - 1e-6
            near[index] = False
            margin = min((ring - np.take(plate.low, axes)).min(), (np.take(plate.high, axes) - ring).min())
            if near.any() or margin < LIGAMENT_MM - 1e-6:
                along, z = hole.box.mean(axis=0)[axes]
                obstacle = names[np.argmax(near)] if near.any() else "the edge of the web"
                raise InputError(
                    f"{key}: the one at {'xy'[axes[0]]} = {along:.6g} mm, {z:.0f} mm "
                    f"from the shell, must keep {LIGAMENT_MM} mm clear of {obstacle}; "
                    "make it smaller, or move it with at_mm or from_shell_mm"
                )


def _distances(ring: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """From a convex ring (n, 2) to each box (m, 2, 2): the widest gap square to a side of either."""
    sides = np.roll(ring, -1, axis=0) - ring
    normals = np.vstack([sides[:, ::-1] * (1, -1) / np.hypot(*sides.T)[:, None], np.eye(2)])
    centres, halves = boxes.mean(axis=1) @ normals.T, (boxes[:, 1] - boxes[:, 0]) / 2 @ np.abs(normals.T)
    shadow = ring @ normals.T
    return np.maximum(centres - halves - shadow.max(axis=0), shadow.min(axis=0) - centres - halves).max(
        axis=1
    )
