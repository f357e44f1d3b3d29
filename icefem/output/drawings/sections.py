"""Sections through a side at true proportions, and the webs that have openings or brackets, enlarged."""

from collections.abc import Iterator, Sequence

import numpy as np

from icefem.case.side.grillage import PLATED, PRIMARY_MEMBERS
from icefem.output.drawings.elevation import strake_text
from icefem.output.drawings.scaled import BRACKET, WATER, WEB, Canvas, Ice, Scaled, Sheet
from icefem.output.drawings.svg import INK, NAVY, RED, WIDTH
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.layout import Layout, gap_at
from icefem.structure.members import Member, Point2
from icefem.structure.plates import COINCIDENT_MM, Plate, Structure

_TALLEST, _WIDEST_UPRIGHT, _MAX_WEBS = 430, 130, 8


def upright_sections(structure: Structure, layout: Layout, ice: Ice, centre: Point2, canvas: Canvas) -> Sheet:
    """At the patch, with the members that it cuts named; and at the web frame nearest to it."""
    low, high = _bounds(structure, 0)
    scale = min(_TALLEST / (high - low)[1], _WIDEST_UPRIGHT / (high - low)[0])
    drawing = canvas(scale * (high - low)[1] + 65)
    cuts = [(centre[0] if layout.across else layout.loaded_member(centre).position, 175.0)]
    if (web := _nearest(layout.of("web_frames"), centre)) and web.position != cuts[0][0]:
        cuts.append((web.position, WIDTH - 30 - scale * (high - low)[0] - 40))
    for index, (x, left) in enumerate(cuts):
        at = Scaled(drawing, low, high, scale, left, 20)
        _cut(at, structure, 0, x)
        for height in (each for each in ice.waterlines.values() if low[1] <= each <= high[1]):
            drawing.line(
                [(at.left - 14, at.pixel(1, height)), (at.left - 2, at.pixel(1, height))], WATER, 1.5
            )
        standing = layout.standing_at(0, x)
        title = layout.name_of(standing[:1]) if standing else f"x = {round(x)}"
        drawing.text(at.left + 20, at.bottom + 18, title, font_weight="bold")
        drawing.text(
            at.left + 20, at.bottom + 33, ", ".join(dict.fromkeys(str(each.section) for each in standing))
        )
        if index:
            continue
        at.chain(1, layout.bay_lines(1, x).tolist(), 30)
        at.notes(list(_cut_members(layout, x, centre)), at.right, 1)
        labels = [
            (sum(each.ranges[1]) / 2, strake_text(each), INK)
            for each in layout.plating
            if each.ranges[0][0] <= x <= each.ranges[0][1]
        ]
        labels += [
            (y, f"{name} {y:g}", WATER) for name, y in ice.waterlines.items() if low[1] <= y <= high[1]
        ]
        at.notes(labels, at.left - 14, -1)
        for patch in ice.patches[:1]:
            bottom, top = (at.pixel(1, y) for y in np.clip(patch.y, low[1], high[1]))
            drawing.box([(at.left - 11, bottom), (at.left - 2, top)], RED, fill_opacity=0.6)
    caption = (
        "Sections across the ship, to scale and with the sea to the left. What lies in the plane is blue."
    )
    return Sheet("sections", drawing, caption)


def level_section(structure: Structure, layout: Layout, ice: Ice, centre: Point2, canvas: Canvas) -> Sheet:
    """Through the loaded longitudinal, or else the stringer nearest to the patch."""
    member = layout.loaded_member(centre) if layout.across else _nearest(layout.of("stringers"), centre)
    y, (low, high) = member.position if member else centre[1], _bounds(structure, 1)
    scale = min((WIDTH - 120) / (high - low)[0], 160 / (high - low)[1])
    size = scale * (high - low)
    at = Scaled(canvas(size[1] + 85), low, high, scale, (WIDTH - size[0]) / 2 + 10, 20)
    _cut(at, structure, 1, y)
    for patch in ice.patches[:1]:
        left, right = (at.pixel(0, x) for x in np.clip(patch.x, low[0], high[0]))
        at.drawing.box([(left, at.bottom + 2), (right, at.bottom + 9)], RED, fill_opacity=0.6)
    lines = layout.bay_lines(0, y).tolist()
    at.ordinates(
        [(x, f"fr. {number}" if (number := layout.frame_number(x)) else f"{x + 0:g}") for x in lines],
        at.bottom + 20,
    )
    at.chain(0, lines, at.bottom + 50)
    where = f"the {layout.name_of([member])}" if member else f"y = {y + 0:g} mm"
    return Sheet("plan", at.drawing, f"A level section at {where}, to scale and with the sea below.")


def web_details(structure: Structure, layout: Layout, centre: Point2, canvas: Canvas) -> Iterator[Sheet]:
    """The bay nearest to the patch of each distinct primary member whose web is not a plain strip."""
    members = sorted(
        layout.of(*PRIMARY_MEMBERS, *PLATED), key=lambda each: abs(each.position - centre[each.axis])
    )
    distinct = {(each.part, each.spec): each for each in members[::-1]}
    fitted = (
        each
        for each in distinct.values()
        if not all(plate.is_rectangle for plate in _in_plane(structure, each.axis, each.position))
    )
    for number, member in enumerate(list(fitted)[:_MAX_WEBS], 1):
        along = 1 - member.axis
        lines = np.unique(np.clip(layout.bay_lines(along, member.position), *member.ends))
        bay, plates = gap_at(lines, centre[along]), _in_plane(structure, member.axis, member.position)
        low, high = np.array([bay[0], 0]), np.array([bay[1], max(plate.high[2] for plate in plates)])
        scale = min((WIDTH - 130) / (high - low)[0], 240 / high[1])
        at = Scaled(
            canvas(scale * high[1] + 100), low, high, scale, (WIDTH + 10 - scale * np.ptp(bay)) / 2, 30
        )
        _cut(at, structure, member.axis, member.position, [along, 2])
        _dimension_web(at, next(plate for plate in plates if plate.part == member.label), bay)
        caption = (
            f"The {layout.name_of([member])}, from {'xy'[along]} = {bay[0] + 0:g} to {bay[1] + 0:g} mm, "
            "with the shell plate below. Its depth runs between mid-planes. Brackets and collars in its "
            "plane are amber."
        )
        yield Sheet(f"web-{number}", at.drawing, caption)


def _dimension_web(at: Scaled, web: Plate, bay: np.ndarray) -> None:
    at.measure(0, bay, at.bottom + 50)
    at.measure(1, (0, round(web.high[2], 1)), at.left - 16, " ")
    boxes = [box for hole in web.holes if bay[0] < (box := hole.box[:, [1 - web.normal, 2]])[0, 0] < bay[1]]
    if boxes:
        at.chain(0, [bay[0], *(box[:, 0].mean() for box in boxes), bay[1]], at.bottom + 26)
    for size, box in {tuple(np.ptp(box, axis=0).round()): box for box in boxes[::-1]}.items():
        x, y = at([box.mean(axis=0)])[0]
        is_roomy = at.scale * size[0] > 70
        at.drawing.text(
            x, y if is_roomy else y - at.scale * size[1] / 2 - 9, f"{size[0]:.0f} × {size[1]:.0f}"
        )


def _nearest(members: Sequence[Member], centre: Point2) -> Member | None:
    return min(members, key=lambda each: abs(each.position - centre[each.axis]), default=None)


def _axes(normal: int) -> list[int]:
    """Those of the structure that run to the right and up."""
    return [0, 2] if normal else [2, 1]


def _bounds(structure: Structure, normal: int) -> tuple[np.ndarray, np.ndarray]:
    corners = np.array([corner for plate in structure.plates for corner in (plate.low, plate.high)])
    return corners.min(axis=0)[_axes(normal)], corners.max(axis=0)[_axes(normal)]


def _in_plane(structure: Structure, normal: int, position: float) -> list[Plate]:
    return [
        each
        for each in structure.plates
        if each.normal == normal and abs(each.low[normal] - position) <= COINCIDENT_MM
    ]


def _cut(
    at: Scaled, structure: Structure, normal: int, position: float, axes: list[int] | None = None
) -> None:
    axes = axes or _axes(normal)

    def clipped(points: np.ndarray) -> np.ndarray | None:
        flat = points[:, axes]
        is_seen = (flat.max(axis=0) >= at.low).all() and (flat.min(axis=0) <= at.high).all()
        return at(np.clip(flat, at.low, at.high)) if is_seen else None

    for plate in _in_plane(structure, normal, position):
        fill = BRACKET if kind_of(plate.part).endswith(("_brackets", "_collars", "_stiffeners")) else WEB
        for outline, colour in ((plate.edge, fill), *((opening, "white") for opening in plate.openings)):
            if (ring := clipped(outline.ring(lambda _: 15))) is not None:
                at.drawing.shape(ring, colour, stroke=NAVY, stroke_width=0.5)
        for rim in plate.rims:
            if (ring := clipped(rim.edge.ring(lambda _: 15))) is not None:
                at.drawing.line(np.vstack([ring, ring[:1]]), NAVY, 2)
    for plate in structure.plates:
        is_cut = plate.normal != normal and plate.low[normal] <= position <= plate.high[normal]
        if is_cut and (ends := clipped(plate.trace(normal, position))) is not None:
            # The shell is drawn too thick, so that its strakes can be told apart.
            colour, least = (INK, plate.thickness / 8) if kind_of(plate.part) == PLATE else (NAVY, 1)
            at.drawing.line(ends, colour, max(at.scale * plate.thickness, least))


def _cut_members(layout: Layout, x: float, centre: Point2) -> Iterator[tuple[float, str, str]]:
    """Each primary member and deck; of longitudinals, the nearest to the patch of each section."""
    cut = [each for each in layout.members if each.axis and each.reaches(x)]
    frames = {
        each.section: each
        for each in sorted(cut, key=lambda each: -abs(each.position - centre[1]))
        if each.is_frame
    }
    for member in (*frames.values(), *(each for each in cut if not each.is_frame)):
        assert member.section
        size = f"{member.section.web_thickness:g} mm" if member.part in PLATED else member.section
        yield (
            member.position,
            f"{size} at {member.position + 0:g}"
            if member.is_frame
            else f"{layout.name_of([member])}: {size}",
            NAVY,
        )
