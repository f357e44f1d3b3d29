"""Where the strakes and members of a `[grillage]` stand."""

from icefem.case.side.grillage import FRAMES, PRIMARY_MEMBERS, Grillage
from icefem.errors import InputError
from icefem.structure.drawn import DrawnSide
from icefem.structure.members import ROUNDING_MM, Member, MemberSpec, Placing, PlateField, gives_way_to_edge


def place_members(grillage: Grillage) -> Placing:
    return DrawnSide(grillage).placing() if grillage.is_drawn else _in_bays(grillage)


def _in_bays(grillage: Grillage) -> Placing:
    """The origin is at mid-span of the frame nearest the centre; of two, the farther on."""
    across = int(grillage.framing == "longitudinal")
    spacing, bay = grillage.spacing_mm("frames"), grillage.spacing_mm(PRIMARY_MEMBERS[across])
    spaces = round(bay / spacing)
    if spaces < 2 or abs(bay / spaces - spacing) > ROUNDING_MM:
        fewer = max(2, int(bay / spacing))
        raise InputError(
            f"grillage.{PRIMARY_MEMBERS[across]}.spacing_mm = {bay:g}: must be two or more whole frame "
            f"spacings of {spacing:g} mm, as {fewer * spacing:g} or {(fewer + 1) * spacing:g}"
        )
    kinds = FRAMES if grillage.intermediate_frames else FRAMES[:1]
    spaces *= len(kinds)
    last, spans = grillage.bays[across] * spaces, grillage.bays[1 - across]
    framed = [number for number in range(last) if number % spaces]
    middle = min(framed, key=lambda number: abs(number - last / 2 - 1e-6))
    lines = [(number - middle) * grillage.frame_spacing_mm for number in range(last + 1)]
    supports = [(number - spans // 2 - 0.5) * grillage.frame_span_mm for number in range(spans + 1)]
    bay_lines = (supports, lines[::spaces]) if across else (lines[::spaces], supports)
    edges = (bay_lines[0][0], bay_lines[0][-1]), (bay_lines[1][0], bay_lines[1][-1])
    specs = {name: MemberSpec.of(table, name) for name, table in grillage.members.items()}
    places = [(kinds[number % len(kinds)], across, lines[number]) for number in framed]
    for axis in (1, 0):
        places += [(PRIMARY_MEMBERS[axis], axis, position) for position in bay_lines[axis]]
    members = (Member(part, axis, at, edges[1 - axis], specs[part], part) for part, axis, at in places)
    kept = (member for member in members if not gives_way_to_edge(member, edges, grillage))
    return Placing(edges, (PlateField(edges, grillage.plate_mm),), tuple(kept))
