"""The shapes of Abaqus's and CalculiX's beam sections. Their 1- and 2-directions are the beam's y and z."""

from dataclasses import replace
from itertools import pairwise

from icefem.formats.abaqus.cards import Card
from icefem.formats.includes import Line
from icefem.mesh.beams import BeamSection, Wall, box_section

_MAX_WALLS, _MIN_SIZE = 50, 1e-30
_SIZES = {
    "RECT": "a, b",
    "CIRC": "the radius; or as in CalculiX, the diameter twice",
    "PIPE": "the outer radius, and a thickness up to that",
    "BOX": "a, b, and the thicknesses t1 to t4 of walls that leave a hollow",
    "I": "l, h, b1, b2, t1, t2, t3, with flanges that leave a web; a tee has zeros for one flange",
    "L": "a, b, t1, t2, with legs that are longer than thick",
    "GENERAL": "A, I11, I12, I22, J, all but I12 above zero, and I12 squared below I11 times I22",
}


def beam_section(card: Card, line: Line, row: list[str]) -> BeamSection:
    """From the card's first data line."""
    shape = card.parameters.get("SECTION", "GENERAL")
    if shape == "GENERAL" and card.keyword == "BEAM SECTION":
        raise card.line.refused("SECTION= must name a shape; for bare properties use *BEAM GENERAL SECTION")
    sizes = [line.real(field, "a dimension", 0.0) for field in row]
    section = _shaped(shape, sizes + [0.0] * (7 - len(sizes))) if len(sizes) <= 7 else None
    if section is None or not all(size == 0 or abs(size) > _MIN_SIZE for size in sizes):
        raise line.refused(f"a section of shape {shape} takes {_SIZES[shape]}")
    offsets = [card.line.real(card.parameters.get(name, ""), name, 0.0) for name in ("OFFSET1", "OFFSET2")]
    if any(offsets) and shape != "RECT":
        raise card.line.refused("OFFSET1 and OFFSET2 are supported for SECTION=RECT alone")
    y, z = -offsets[0] * sizes[0], -offsets[1] * sizes[1 % len(sizes)]
    walls = tuple(Wall(w.y0 + y, w.z0 + z, w.y1 + y, w.z1 + z, w.thickness) for w in section.walls)
    return replace(section, walls=walls)


def arbitrary_section(rows: list[tuple[Line, list[str]]]) -> tuple[BeamSection, int]:
    """An open chain of walls, and the count of its lines. A wall without thickness only leads to the next."""
    first, head = rows[0]
    count = first.whole(head[0], "the number of segments")
    given = [(first, head[1:3]), (first, head[3:]), *rows[1:count]]
    is_whole = count <= min(len(rows), _MAX_WALLS) and [len(row) for _, row in given] == [2, *[3] * count]
    if not is_whole:
        raise first.refused(
            f"must have the number of segments, up to {_MAX_WALLS}, two points and a thickness; and then "
            "a line with a point and a thickness for each further segment"
        )
    points = [[line.real(field, "a dimension") for field in row] for line, row in given]
    walls = tuple(Wall(a[0], a[1], b[0], b[1], b[2]) for a, b in pairwise(points) if b[2])
    if not walls or min(min(wall.length, wall.thickness) for wall in walls) < _MIN_SIZE:
        raise first.refused("each segment must have a length, and no thickness may be below zero")
    if len(walls) == count and len({tuple(point[:2]) for point in points}) <= count:
        raise first.refused("a closed section of segments is not supported; use BOX or PIPE")
    return BeamSection(walls), count


def _shaped(shape: str, sizes: list[float]) -> BeamSection | None:
    a, b, c, d, e, f, _ = sizes
    if shape == "RECT" and min(a, b) > 0 and not any(sizes[2:]):
        return BeamSection((Wall(0, -b / 2, 0, b / 2, a),))
    if shape == "CIRC" and a > 0 and b in (0, a):
        return BeamSection(radii=(a / 2 if b else a, 0.0))
    if shape == "PIPE" and 1e-9 * a < b <= a:
        return BeamSection(radii=(a, a - b))
    if shape == "BOX" and min(c, d, e, f) > 0 and c + e < a and d + f < b:
        return box_section(a, b, (c, d, e, f))
    if shape == "L" and 0 < c < b and 0 < d < a:
        return BeamSection((Wall(0, c / 2, a, c / 2, c), Wall(d / 2, c, d / 2, b, d)))
    if shape == "GENERAL" and min(a, b, d, e) > 0 and c * c < b * d and not any(sizes[5:]):
        return BeamSection(area=a, inertia=(d, b, c), torsion=e, shear_areas=(a, a))
    return _i_section(*sizes) if shape == "I" else None


def _i_section(
    origin: float, height: float, lower: float, upper: float, below: float, above: float, web: float
) -> BeamSection | None:
    below, above = below * bool(lower), above * bool(upper)
    bottom, top = -origin, height - origin
    if min(lower, upper, below, above) < 0 or web <= 0 or bottom + below >= top - above:
        return None
    walls = (
        Wall(0, bottom + below, 0, top - above, web),
        Wall(-lower / 2, bottom + below / 2, lower / 2, bottom + below / 2, below),
        Wall(-upper / 2, top - above / 2, upper / 2, top - above / 2, above),
    )
    return BeamSection(tuple(wall for wall in walls if wall.thickness))
