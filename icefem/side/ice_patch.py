"""A case's ice patch: its size from the case or the class, and its pressure from the load on one frame."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.load import Load
from icefem.case.model import Case
from icefem.checks.design_load import DesignLoad
from icefem.errors import InputError
from icefem.structure.layout import Layout
from icefem.structure.members import singular
from icefem.structure.plates import COINCIDENT_MM
from load_patches import LinePatch, Patch, PeakedPatch, PressureMap, UniformPatch, Zone, ZonedPatch

Position = tuple[float, float]
Rectangle = tuple[Position, Position]

# Of the order of the plate's thickness: a narrower line bends the plate no differently.
DEFAULT_LINE_MM = 20.0
_MINIMUM_ICE_MPA = 0.05


def ice_patch(
    case: Case | OwnCase, layout: Layout, design: DesignLoad | None
) -> tuple[Patch, tuple[str, ...]]:
    """The patch that puts 1 kN on the frame nearest its centre, and warnings about where it lies.

    A patch that moves is where it starts.
    """
    for index, (start, _) in enumerate(case.load.tracks):
        _refuse_off_the_side(case, layout, start, index)
    shaped, warnings = shaped_patch(case, layout, design)
    found = list(warnings)
    for index, patches in enumerate(contact_patches(case.load)):
        found += [warning for patch in patches for warning in _check_place(case, layout, patch, index)][:2]
    for index, (start, _) in enumerate(() if case.load.history else case.load.tracks):
        found += _check_place(case, layout, shaped.at(*start), index)
    patch = per_kn(shaped.at(*case.load.tracks[0][0]), layout)
    return patch, tuple(dict.fromkeys([*found, *_doubtful_units(case, patch)]))


def given_maps(load: Load) -> list[PressureMap]:
    """The case's own grids of pressure, about the origin."""
    return [PressureMap(each.x_mm, each.y_mm, each.pressure_mpa) for each in load.maps or ()]


def contact_patches(load: Load) -> list[list[Patch]]:
    """Of each contact in the case's history, the pressure in MPa at the end of each step."""
    maps = given_maps(load) if load.history else []
    return [
        [maps[step.map - 1].scaled(step.factor).at(*load.centre_of(step)) for step in steps]
        for steps in load.contacts
    ]


def _refuse_off_the_side(case: Case | OwnCase, layout: Layout, centre: Position, index: int) -> None:
    (x0, x1), (y0, y1) = layout.edges
    if layout.is_drawn and not (x0 <= centre[0] <= x1 and y0 <= centre[1] <= y1):
        table = f"load.hits[{index + 1}]" if case.load.hits else "load"
        raise InputError(
            f"{table}.at_mm = [{centre[0]:g}, {centre[1]:g}]: must be in the ship's coordinates, with x from "
            f"{x0:g} to {x1:g} mm and y from {y0:g} to {y1:g}"
        )


def _doubtful_units(case: Case | OwnCase, patch: Patch) -> Iterator[str]:
    """Values that a laboratory test may have, but that on a ship are MN or metres."""
    load = case.load
    peak = max(load.cycles_kn or [hit.peak_kn for hit in load.hits or ()], default=0)
    if case.ship and 0 < peak < 1:
        key = "hits" if load.hits else "cycles_kn"
        raise InputError(f"load.{key}: its highest load is {peak:g}; with a [ship] it must be 1 kN or more")
    if peak and peak * patch.peak() < _MINIMUM_ICE_MPA:
        yield (
            f"The highest load, {peak:g} kN, is a pressure of {peak * patch.peak():.2g} MPa, far below that "
            "of ice. Loads are in kN."
        )
    if 0 < (shift := max(abs(each) for start, slide in load.tracks for each in (*start, *slide))) < 10:
        yield f"The patch is moved by {shift:g} mm at most. Its place and slide are in mm."


def per_kn(patch: Patch, layout: Layout) -> Patch:
    """The same patch, with 1 kN on the frame nearest its centre."""
    return patch.scaled(1 / frame_load_kn(patch, layout))


def measured_kn(case: Case | OwnCase, patch: Patch) -> float | None:
    """The load on the frame as the case's table has it, from the patch that `ice_patch` made of that."""
    return 1 / patch.pressure if case.load.shape == "table" and not case.load.history else None


def default_length_mm(layout: Layout, design: DesignLoad | None) -> float:
    """The length of the class's patch; where it has none, the web frames' spacing."""
    return (design and design.length_mm) or layout.framing.web_frame_spacing


def patch_sizes(load: Load, layout: Layout, design: DesignLoad | None) -> tuple[float, float | None]:
    """The length and height: the case's, or else the class's."""
    height = load.height_mm or (design.height_mm if design else None)
    return load.length_mm or default_length_mm(layout, design), height


def frame_load_kn(patch: Patch, layout: Layout, line: float | None = None) -> float:
    """The pressure in MPa, integrated over the strip of the frame nearest the patch centre, or on `line`."""
    x, y = patch.centre
    place = (x, y) if line is None else (x, line) if layout.across else (line, y)
    # Beyond a plane of symmetry the frame goes on.
    ends = zip(layout.edges[layout.along], layout.conditions[layout.along], (-1, 1), strict=True)
    start, end = (way * 1e9 if condition == "symmetric" else edge for edge, condition, way in ends)
    ranges = [layout.loaded_strip(place), (start, end)]
    return patch.force(*(ranges[::-1] if layout.across else ranges)) / 1000


def centres(case: Case | OwnCase) -> list[Position]:
    """Where the patch is loaded, each place once."""
    return list(dict.fromkeys(start for start, _ in case.load.tracks))


def footprints(case: Case | OwnCase, patch: Patch) -> list[Rectangle]:
    """The x and y ranges that the patch covers in each hit, slide or contact."""
    if case.load.history:
        return list(dict.fromkeys(map(_covered, contact_patches(case.load))))
    return list(dict.fromkeys(_swept(patch.at(*start), slide) for start, slide in case.load.tracks))


def clipped(footprint: Rectangle, layout: Layout) -> np.ndarray:
    """(2, 2): the ranges of x and y that `footprint` has within the model's edges."""
    return np.array([np.clip(extent, *ends) for extent, ends in zip(footprint, layout.edges, strict=True)])


def may_mirror(case: Case | OwnCase, layout: Layout, patch: Patch, axis: int) -> bool:
    """Whether symmetry is allowed, and the load history and imperfection have it about the patch centre."""
    middle = patch.centre[axis]
    if not case.model.symmetry or any(
        start[axis] != middle or slide[axis] for start, slide in case.load.tracks
    ):
        return False
    flaw = case.imperfection
    if flaw and (flaw.shape == "mode" or (axis == layout.across and (flaw.tilt_mm, flaw.web_mm) != (0, 0))):
        return False
    patches = [each for contact in contact_patches(case.load) for each in contact] or [patch]
    return all(each.centre[axis] == middle and _is_symmetric(each, axis) for each in patches)


def _is_symmetric(patch: Patch, axis: int) -> bool:
    middle, lines = patch.centre[axis], list(patch.lines())
    lines[axis] = np.unique(np.round([*lines[axis], *(2 * middle - lines[axis])], 6))
    x, y = ((each[1:] + each[:-1]) / 2 for each in lines)
    pressure = patch(x[:, None], y)
    return bool(np.allclose(pressure, np.flip(pressure, axis), rtol=1e-6, atol=0))


def shaped_patch(
    case: Case | OwnCase, layout: Layout, design: DesignLoad | None
) -> tuple[Patch, tuple[str, ...]]:
    """About the origin and at any pressure, with the warnings of its table."""
    load = case.load
    length, height = patch_sizes(load, layout, design)
    if load.maps:
        return given_maps(load)[load.contacts[0][0].map - 1 if load.history else 0], ()
    if load.shape == "table":
        from icefem.side.measured_patch import measured_patch

        return measured_patch(case, layout, (length, height))
    if not height:
        reason = "its class puts no ice load on this region" if case.ship else "the case names no ice class"
        raise InputError(f"load.height_mm is missing; give the height of the ice patch, as {reason}")
    if load.shape == "peaked":
        return PeakedPatch(length, height, layout.spacing), ()
    if load.shape == "line":
        line = load.line_mm or min(DEFAULT_LINE_MM, height)
        if line > height:
            raise InputError(f"load.line_mm = {line:g}: must be the patch's height at most, {height:g} mm")
        return LinePatch(length, height, line, load.line_share or 1.0), ()
    if load.zones:
        zones = (Zone(each.length_mm, each.height_mm, each.share, centre=each.at_mm) for each in load.zones)
        try:
            return ZonedPatch(length, height, tuple(zones)), ()
        except ValueError as error:
            raise InputError(f"load.zones: {error} mm") from None
    return UniformPatch(length, height), ()


def _swept(patch: Patch, slide: Position) -> Rectangle:
    x, y = (
        (float(lines[0] + min(shift, 0)), float(lines[-1] + max(shift, 0)))
        for lines, shift in zip(patch.lines(), slide, strict=True)
    )
    return x, y


def _covered(patches: list[Patch]) -> Rectangle:
    ends = np.array([_swept(patch, (0.0, 0.0)) for patch in patches])
    (x0, y0), (x1, y1) = ends[..., 0].min(axis=0).tolist(), ends[..., 1].max(axis=0).tolist()
    return (x0, x1), (y0, y1)


def _check_place(case: Case | OwnCase, layout: Layout, patch: Patch, index: int) -> Iterator[str]:
    load, slide = case.load, case.load.tracks[index][1]
    table = f"load.hits[{index + 1}]" if load.hits else "load"
    key = "history, with the patch at" if load.history else "at_mm ="
    place = f"{table}.{key} {list(patch.centre)}"
    for axis, (low, high) in enumerate(_swept(patch, slide)):
        edges, key = layout.edges[axis], ("length_mm", "height_mm")[axis]
        if layout.condition_at(axis, centre := patch.centre[axis]) == "symmetric" and not slide[axis]:
            if not _is_symmetric(patch, axis):
                raise InputError(f"{place}: lies in a plane of symmetry, which the patch does not have")
            low, high = (centre, high) if centre == edges[0] else (low, centre)
        if edges[0] - COINCIDENT_MM <= low and high <= edges[-1] + COINCIDENT_MM:
            continue
        where = (
            f"the patch runs from {'xy'[axis]} = {low:g} to {high:g} mm, "
            f"and the model from {edges[0]:g} to {edges[-1]:g}"
        )
        if slide[axis]:
            raise InputError(
                f"{table}.slide_mm = {list(slide)}: {where}; shorten the slide or {layout.enlarging}"
            )
        if patch.centre[axis] or load.shape == "table" or layout.is_drawn:
            raise InputError(f"{place}: {where}; move the patch or {layout.enlarging}")
        if size := getattr(load, key):
            raise InputError(f"load.{key} = {size:g}: {where}; make it smaller or {layout.enlarging}")
        yield f"Part of the default patch is left out, as {where}. Add bays to take all of it."

    on_frame = frame_load_kn(patch, layout)
    if load.zones or load.shape == "table":
        yield from _check_most_loaded(layout, patch, on_frame, place)
    if not on_frame:
        raise InputError(
            f"{place}: the patch lies within half a frame spacing of the model's edge, where it loads "
            "no frame; move it inward"
        )
    if not (member := layout.loaded_member(patch.centre)).is_frame:
        primary = singular(member.part, member.axis)
        yield f"The patch centre is nearest to a {primary}, so the load and set are that member's."


def _check_most_loaded(layout: Layout, patch: Patch, on_frame: float, place: str) -> Iterator[str]:
    """A lopsided patch may do its damage elsewhere than where the load and set are read."""
    most, frame = max((frame_load_kn(patch, layout, line), line) for line in layout.frame_lines[1:-1])
    where = f"the frame at {'xy'[layout.across]} = {frame:g} mm"
    advice = "measure the places of the panels or zones from the most loaded point"
    if most and not on_frame:
        raise InputError(f"{place}: the frame there takes no load, and {where} the most; {advice}")
    if most > 1.05 * on_frame:
        yield (
            f"The load and set are read at the patch centre, but {where} takes {most / on_frame:.2f} times "
            f"that load and may have more set. To read that frame, {advice}."
        )
    along, lines = layout.along, patch.lines()[layout.along]
    loads = [patch.force(**{"xy"[along]: (start, end)}) for start, end in pairwise(lines)]
    middle = float(np.average((lines[1:] + lines[:-1]) / 2, weights=loads))
    if abs(middle - patch.centre[along]) > layout.span / 10:
        yield (
            f"The set is read at {'xy'[along]} = {patch.centre[along]:g} mm, but the pressure is centred at "
            f"{middle:.0f} mm, where it may be larger. To read it there, {advice}."
        )
