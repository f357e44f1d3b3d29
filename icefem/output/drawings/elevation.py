"""The side from inboard: its strakes, members, fittings, waterlines and ice patch, with their dimensions."""

from collections.abc import Callable, Container, Sequence

import numpy as np

from icefem.case.side.grillage import PLATED, PRIMARY_MEMBERS
from icefem.output.drawings.scaled import LETTER_WIDTH, WATER, Area, Canvas, Ice, Scaled, legend
from icefem.output.drawings.svg import FAINT, INK, NAVY, RED, WIDTH, Drawing
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.layout import Layout, gap_at
from icefem.structure.members import PlateField
from icefem.structure.plates import Plate

_TALLEST, _MARGINS = 420, (100, 150)
_SHELL, _STRAKE, _FITTING, _EXTRA, _DECK = "#f5f8fb", "#dfe9f3", "#c77700", "#1c7c45", "#6b4f3a"


def elevation(
    layout: Layout,
    ice: Ice,
    plates: Sequence[Plate] = (),
    extras: Container[str] = (),
    canvas: Canvas = Drawing,
    underlay: Callable[[Scaled], None] | None = None,
) -> Scaled:
    """`extras` names the user's own among the `plates`. `underlay` draws in place of the strakes."""
    low, high = np.transpose(layout.edges)
    room = WIDTH - sum(_MARGINS)
    scale = min(room / (high - low)[0], _TALLEST / (high - low)[1])
    size = scale * (high - low)
    at = Scaled(canvas(size[1] + 150), low, high, scale, _MARGINS[0] + (room - size[0]) / 2, 44)
    at.drawing.box(at([low, high]), _SHELL)
    if underlay:
        underlay(at)
    for strake in layout.plating:
        if strake.table != PLATE:
            at.drawing.box(at(np.transpose(strake.ranges)), "none" if underlay else _STRAKE, stroke=FAINT)
    _members(at, layout)
    keys = [("frames", FAINT, 0.7), ("primary members", NAVY, 1.8)]
    keys += [("decks, bulkheads", _DECK, 3.0)] * bool(layout.of(*PLATED))
    keys += [("fittings", _FITTING, 1.4)] * _fittings(at, plates)
    for plate in (own := [plate for plate in plates if plate.part in extras]):
        at.drawing.box(at([plate.low[:2], plate.high[:2]]), "none", stroke=_EXTRA, stroke_width=1.2)
    keys += [("extra steel", _EXTRA, 1.2)] * bool(own)
    at.drawing.box(at([low, high]), "none", stroke=INK, stroke_width=2)
    _dimensions(at, layout)
    _heights(at, layout, ice)
    _patches(at, ice.patches, filled=not underlay)
    if not underlay:
        legend(at.drawing, [*keys, *[("ice patch", RED, 3.0)] * bool(ice.patches)], at.bottom + 92, WIDTH)
    return at


def _members(at: Scaled, layout: Layout) -> None:
    styles = dict.fromkeys(PRIMARY_MEMBERS, (NAVY, 1.8)) | dict.fromkeys(PLATED, (_DECK, 3.0))
    for member in layout.members:
        ends = np.empty((2, 2))
        ends[:, member.axis] = member.position
        ends[:, 1 - member.axis] = np.clip(member.ends, *layout.edges[1 - member.axis])
        colour, width = styles.get(member.part, (FAINT, 0.7))
        dashes = {"stroke_dasharray": "4 2"} if member.part == "intermediate_frames" else {}
        at.drawing.line(at(ends), colour, width, **dashes)
    if not layout.is_drawn:
        at.dot((0, 0), 3, "white", INK)


def _fittings(at: Scaled, plates: Sequence[Plate]) -> bool:
    """Brackets and stiffeners as they are seen from inboard, and a ring for each hole."""
    found = False
    for plate in plates:
        if kind_of(plate.part).endswith(("_brackets", "_stiffeners")):
            at.drawing.line(at([plate.low[:2], plate.high[:2]]), _FITTING, 1.4)
            found = True
        for hole in plate.holes:
            at.dot(hole.box.mean(axis=0)[:2].tolist(), 2.5, "white", _FITTING)
            found = True
    return found


def _dimensions(at: Scaled, layout: Layout) -> None:
    xs, ys = (layout.bay_lines(axis).tolist() for axis in (0, 1))
    numbers = [(place, number) for place in xs if (number := layout.frame_number(place))]
    at.ordinates([(place, f"{place + 0:g}") for place in xs], at.bottom + 26)
    at.ordinates([(place, f"fr. {number}") for place, number in numbers], at.bottom + 12)
    at.chain(0, xs, at.bottom + 54)
    at.chain(1, ys, at.left - 66)
    if len(xs) > 2:
        at.measure(0, (xs[0], xs[-1]), at.bottom + 76)
    seams = {end for strake in layout.plating for end in strake.ranges[1]}
    at.notes([(y, f"{y + 0:g}", INK if y in ys else FAINT) for y in {*ys, *seams}], at.left, -1)
    along = layout.origin[layout.along]
    space = gap_at(np.array(layout.lines(layout.across, along)), layout.origin[layout.across])
    if not layout.across:
        at.measure(0, space, at.top - 8, "s = ")


def _heights(at: Scaled, layout: Layout, ice: Ice) -> None:
    """The waterlines and the belt, and beside them the strakes."""
    labels = [(sum(each.ranges[1]) / 2, strake_text(each), INK) for each in layout.plating]
    for name, height in ice.waterlines.items():
        if at.low[1] <= height <= at.high[1]:
            at.drawing.line(
                at([(at.low[0], height), (at.high[0], height)]), WATER, 1.2, stroke_dasharray="9 4"
            )
            labels.append((height, f"{name} {height:g}", WATER))
    if ice.belt and (belt := np.clip(ice.belt, at.low[1], at.high[1]))[0] < belt[1]:
        at.drawing.line([(at.right + 5, at.pixel(1, each)) for each in belt], WATER, 3)
        labels += [
            (each, f"ice belt {each:g}", WATER) for each in ice.belt if at.low[1] <= each <= at.high[1]
        ]
    if layout.across:
        labels.append((layout.origin[1], f"s = {layout.spacing:g}", FAINT))
    at.notes(labels, at.right + 5, 1)


def strake_text(strake: PlateField) -> str:
    steel = strake.steel and (strake.steel.grade or f"{strake.steel.yield_stress:g} MPa")
    return f"{strake.thickness:g} mm {steel or ''}".strip()


def _patches(at: Scaled, patches: Sequence[Area], filled: bool) -> None:
    for patch in patches:
        corners = at(np.clip(np.transpose([patch.x, patch.y]), at.low, at.high))
        at.drawing.box(
            corners,
            RED if filled else "none",
            fill_opacity=0.25,
            stroke=RED if filled else INK,
            stroke_width=1.5,
        )
    for patch in (each for each in patches if each.label):
        x, y = at([(sum(patch.x) / 2, min(patch.y[1], at.high[1]))])[0]
        half = LETTER_WIDTH * len(patch.label) / 2 + 4
        at.drawing.box([(x - half, y - 16), (x + half, y - 2)], _SHELL)
        at.drawing.text(x, y - 9, patch.label, fill=RED)
