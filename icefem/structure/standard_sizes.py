"""The plates and sections that sizing chooses from, unless the case lists its own. Sizes are in mm.

The Baltic rules set no proportions for stringers and web frames, and their lightest section would be a
deep foil. So the welded sections keep to proportions of icefem's own, which `_welded` states.
"""

from collections.abc import Iterator
from functools import cache

from icefem.case.side.section import Section

PLATES_MM = tuple(half / 2 for half in range(10, 201))

_HEIGHTS = (*range(60, 400, 20), *range(400, 1000, 50), *range(1000, 2001, 100))
_THICKNESSES = (*range(6, 17), *range(18, 31, 2), 35, 40, 45, 50, 60)
_WIDTHS = (*range(40, 100, 10), *range(100, 200, 20), *range(200, 501, 50), 600)
_BULB_FLATS = {
    80: (5, 6, 7),
    100: (6, 7, 8),
    120: (6, 7, 8),
    140: (7, 8, 10),
    160: (7, 8, 9),
    180: (8, 9, 10),
    200: (9, 10, 11, 12),
    220: (10, 11, 12),
    240: (10, 11, 12),
    260: (10, 11, 12),
    280: (11, 12, 13),
    300: (11, 12, 13),
    320: (12, 13, 14),
    340: (12, 13, 14),
    370: (13, 15, 16),
    400: (14, 16),
    430: (14, 15, 17, 20),
}


@cache
def standard_sections(kind: str) -> tuple[Section, ...]:
    if kind == "HP":
        return tuple(
            Section.parse(f"HP {height}x{web}") for height, webs in _BULB_FLATS.items() for web in webs
        )
    if kind == "FB":
        return tuple(Section(kind, h, t) for h in _HEIGHTS for t in _THICKNESSES if 5 <= h / t <= 20)
    return tuple(_welded(kind))


def standard_diaphragms(height: float) -> list[Section]:
    """The plates across a double side."""
    return [Section("FB", height, web) for web in _THICKNESSES if height / web <= 100]


def _welded(kind: str) -> Iterator[Section]:
    widest = 16 if kind == "T" else 10
    for height in _HEIGHTS:
        for web in (each for each in _THICKNESSES if 6 <= height / each <= 60):
            for flange in (each for each in _THICKNESSES if web <= each <= 1.5 * web):
                for width in _WIDTHS:
                    if height / 5 <= width <= 0.7 * height and 4 <= width / flange <= widest:
                        yield Section(kind, height, web, width, flange)
