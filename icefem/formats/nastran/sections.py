"""The cross-sections of bars, beams and rods, from their property cards."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from icefem.formats.nastran.cards import BulkCard
from icefem.mesh.beams import BeamSection, Wall, box_section

_STATION_WORDS = ("YES", "YESA", "NO")
_TAPERED = "a section that varies along the beam is not supported; give each element one of its own"


def _upright(bottom: float, top: float, z: float, thickness: float) -> Wall:
    return Wall(bottom, z, top, z, thickness)


def _level(y: float, left: float, right: float, thickness: float) -> Wall:
    return Wall(y, left, y, right, thickness)


def _bar(width: float, height: float) -> list[Wall]:
    if height >= width:
        return [_upright(-height / 2, height / 2, 0, width)]
    return [_level(0, -width / 2, width / 2, height)]


def _tee(width: float, height: float, flange: float, web: float) -> list[Wall]:
    return [_upright(flange / 2 - height, -flange / 2, 0, web), _level(0, -width / 2, width / 2, flange)]


def _inverted_tee(width: float, height: float, flange: float, web: float) -> list[Wall]:
    return [_upright(flange / 2, height - flange / 2, 0, web), _level(0, -width / 2, width / 2, flange)]


def _lying_tee(width: float, stem: float, flange: float, web: float) -> list[Wall]:
    return [_level(0, -stem - flange / 2, -flange / 2, web), _upright(-width / 2, width / 2, 0, flange)]


def _angle(width: float, height: float, flange: float, web: float) -> list[Wall]:
    return [_upright(flange / 2, height - flange / 2, 0, web), _level(0, -web / 2, width - web / 2, flange)]


def _i(height: float, below: float, above: float, web: float, lower: float, upper: float) -> list[Wall]:
    # The shear centre divides the distance between the flanges by their stiffness sideways.
    apart = height - (lower + upper) / 2
    y = -apart * upper * above**3 / (upper * above**3 + lower * below**3)
    return [
        _upright(y + lower / 2, y + apart - upper / 2, 0, web),
        _level(y, -below / 2, below / 2, lower),
        _level(y + apart, -above / 2, above / 2, upper),
    ]


def _i1(outstands: float, web: float, clear: float, height: float) -> list[Wall]:
    return _i(height, outstands + web, outstands + web, web, (height - clear) / 2, (height - clear) / 2)


def _h(clear: float, flanges: float, width: float, web: float) -> list[Wall]:
    z = clear / 2 + flanges / 4
    sides = (_upright(-width / 2, width / 2, way * z, flanges / 2) for way in (-1, 1))
    return [_level(0, -clear / 2, clear / 2, web), *sides]


def _channel(width: float, height: float, web: float, flange: float) -> list[Wall]:
    b, h = width - web / 2, height - flange
    z = 3 * b**2 * flange / (6 * b * flange + h * web)
    sides = (_level(way * h / 2, z - web / 2, z + b, flange) for way in (-1, 1))
    return [_upright((flange - h) / 2, (h - flange) / 2, z, web), *sides]


def _channel1(outstand: float, web: float, clear: float, height: float) -> list[Wall]:
    return _channel(outstand + web, height, web, (height - clear) / 2)


def _zed(outstand: float, web: float, clear: float, height: float) -> list[Wall]:
    y, reach, flange = (height + clear) / 4, outstand + web / 2, (height - clear) / 2
    sides = _level(y, -reach, web / 2, flange), _level(-y, -web / 2, reach, flange)
    return [_upright(-clear / 2, clear / 2, 0, web), *sides]


# By name: the count of dimensions, and the walls about the shear centre. Each wall runs the positive way.
_OPEN: dict[str, tuple[int, Callable[..., list[Wall]]]] = {
    "BAR": (2, _bar),
    "T": (4, _tee),
    "T1": (4, _lying_tee),
    "T2": (4, _inverted_tee),
    "L": (4, _angle),
    "I": (6, _i),
    "I1": (4, _i1),
    "H": (4, _h),
    "CHAN": (4, _channel),
    "CHAN1": (4, _channel1),
    "Z": (4, _zed),
}
_COUNTS = {name: count for name, (count, _) in _OPEN.items()} | {"BOX": 4, "ROD": 1, "TUBE": 2, "TUBE2": 2}


def _library(card: BulkCard) -> BeamSection:
    """A beam's axis is its shear centre. A bar has no room for two axes, and takes its centroid."""
    if (shape := card.text(3)) not in _COUNTS or card.text(2) not in ("", "MSCBML0", "MSCBMLO"):
        raise card.line.refused(f"the section must be one of the library's {', '.join(_COUNTS)}")
    sizes = [_positive(card, 8 + index, f"DIM{index + 1}") for index in range(_COUNTS[shape])]
    # After its NSM, each further station has SO, X/XB, the dimensions and NSM.
    for start in range(11 + len(sizes), len(card.fields), len(sizes) + 3) if card.name == "PBEAML" else ():
        if any(card.real(start + index, "a dimension", size) != size for index, size in enumerate(sizes)):
            raise card.line.refused(_TAPERED)
    if not (section := _shaped(shape, sizes)):
        raise card.line.refused(f"the walls of this {shape} are too thick for its outer dimensions")
    return _about_centroid(section) if card.name == "PBARL" and shape in _OPEN else section


def _shaped(shape: str, sizes: list[float]) -> BeamSection | None:
    if shape == "BOX":
        width, height, flange, web = sizes
        fits = 2 * flange < height and 2 * web < width
        return box_section(height, width, (flange, web, flange, web)) if fits else None
    if shape not in _OPEN:
        inner = {"ROD": 0.0, "TUBE": sizes[-1], "TUBE2": sizes[0] - sizes[-1]}[shape]
        return BeamSection(radii=(sizes[0], inner)) if 0 <= inner < sizes[0] else None
    try:
        walls = _OPEN[shape][1](*sizes)
    except ZeroDivisionError:
        return None
    fits = all(each.thickness > 0 and each.y1 + each.z1 > each.y0 + each.z0 for each in walls)
    return BeamSection(tuple(walls)) if fits else None


def _about_centroid(section: BeamSection) -> BeamSection:
    rows = np.array(section.walls)
    areas = [each.length * each.thickness for each in section.walls]
    rows[:, :4] -= np.tile(np.average((rows[:, :2] + rows[:, 2:4]) / 2, axis=0, weights=areas), 2)
    return replace(section, walls=tuple(Wall(*row) for row in rows.tolist()))


def _positive(card: BulkCard, index: int, what: str) -> float:
    if not (value := card.real(index, what)) > 1e-30:
        raise card.line.refused(f"{what} is {value:g}; must be above zero")
    return value


def _bare(card: BulkCard, product: int, torsion: int, shear: list[float]) -> BeamSection:
    """`shear` has K1 and K2, where zero stands for no shear strain."""
    area, (yy, zz, yz, constant) = (
        _positive(card, 2, "the area"),
        (card.real(index, "a moment of area", 0) for index in (3, 4, product, torsion)),
    )
    if min(yy, zz, constant, *shear) < 0 or yz**2 > yy * zz:
        raise card.line.refused(
            "I1, I2, J, K1 and K2 must not be negative, nor I12 squared above I1 times I2"
        )
    along_y, along_z = (area * (each or 1e6) for each in shear)
    shear_areas = (along_y, along_z) if any(shear) else None
    return BeamSection(area=area, inertia=(yy, zz, yz), torsion=constant, shear_areas=shear_areas)


def _pbar(card: BulkCard) -> BeamSection:
    return _bare(card, 18, 5, [card.real(index, "a shear factor", 0) for index in (16, 17)])


def _pbeam(card: BulkCard) -> BeamSection:
    """Its rows: end A, its stress points, further stations with theirs, shear factors, and the axes."""
    start = 8 if card.text(8) in _STATION_WORDS else 16
    while (word := card.text(start)) in _STATION_WORDS:
        at_a = {index: card.real(index, "a property", 0) for index in range(2, 7)}
        if any(card.real(start + index, "a property", value) != value for index, value in at_a.items()):
            raise card.line.refused(_TAPERED)
        start += 16 if word == "YES" and card.text(start + 8) not in _STATION_WORDS else 8
    y, z = (card.real(start + index, "the neutral axis", 0) for index in (12, 13))
    if (card.real(start + 14, "N1(B)", y), card.real(start + 15, "N2(B)", z)) != (y, z):
        raise card.line.refused(_TAPERED)
    shear = [card.real(start + index, "a shear factor", 1) for index in (0, 1)]
    return replace(_bare(card, 5, 6, shear), centroid=(y, z))


def rod_section(card: BulkCard, area_field: int = 2) -> BeamSection:
    return BeamSection(area=_positive(card, area_field, "the area"))


def _ptube(card: BulkCard) -> BeamSection:
    diameter = _positive(card, 2, "OD")
    wall = card.real(3, "T", 0) or diameter / 2
    if not 0 < wall <= diameter / 2:
        raise card.line.refused("T must be above zero, and half of OD at most")
    return BeamSection(area=math.pi * wall * (diameter - wall))


SECTIONS: dict[str, Callable[[BulkCard], BeamSection]] = {
    "PBAR": _pbar,
    "PBARL": _library,
    "PBEAM": _pbeam,
    "PBEAML": _library,
    "PROD": rod_section,
    "PTUBE": _ptube,
}
