"""Where a class's regions end along the ship, in m abaft the stem.

The reader needs these to give an area its region. The heights of the regions are in `checks`.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import Literal

from icefem.case.ice_class import ARCTIC_REGIONS, POLAR_AREAS, Family
from icefem.case.ship import Ship
from icefem.case.whole_ship.tables import Hull

Range = tuple[float, float]
LEVELS = ("icebelt", "lower", "bilge", "bottom")
_NAMES = {"Polar": POLAR_AREAS, "Arctic": ARCTIC_REGIONS}
_PARALLEL = "bow_length_m and parallel_length_m of [[ship.waterlines]]"


@dataclass(frozen=True)
class Boundary:
    """The aft end of the region `before`. `key` sets it, and `basis` says how it was found or what it needs.

    Its `source` is "default" where it rests on a figure of the rule that icefem could not confirm.
    """

    before: str
    key: str
    x_m: float | None
    source: Literal["given", "rule", "default", "unknown"]
    basis: str


def region_parts(family: Family, symbol: str) -> tuple[str, str]:
    """A region's place along the ship and down the side, as "midbody" and "icebelt"."""
    name = _NAMES.get(family, {}).get(symbol, symbol)
    along, _, level = name.rpartition(" ")
    return (along, level) if level in LEVELS else (name, "icebelt")


def region_of(family: Family, along: str, level: str) -> str | None:
    """The symbol of the family's region there; None below the belt of a Baltic class."""
    if family not in _NAMES:
        return along.removesuffix(" intermediate") if level == "icebelt" else None
    if family == "Polar":
        name = "bow" if along == "bow" else f"{along} {level.replace('bilge', 'lower')}"
    else:
        name = f"{along} {level}"
    return next(symbol for symbol, words in _NAMES[family].items() if words == name)


def boundaries(ship: Ship, hull: Hull, height_m: float | None = None) -> list[Boundary]:
    """A Baltic boundary follows the flat of side. Without a height, it is where that lies farthest aft."""
    found = []
    for own in by_rule(ship, hull, height_m):
        given = getattr(hull, own.key.removeprefix("hull."))
        found.append(own if given is None else Boundary(own.before, own.key, given, "given", "as given"))
    return found


def by_rule(ship: Ship, hull: Hull, height_m: float | None = None) -> list[Boundary]:
    """The same, without those that the file gives."""
    if ship.family == "Polar":
        return _polar(ship, hull)
    if ship.family == "Arctic":
        keys = {"bow": "bow_end_m", "bow intermediate": "intermediate_end_m", "midbody": "stern_start_m"}
        basis = "the rule gives it in a figure alone"
        return [Boundary(before, f"hull.{key}", None, "unknown", basis) for before, key in keys.items()]
    return _baltic(ship, height_m)


def regions_along(found: list[Boundary], place: Range) -> list[str]:
    """The regions that a stretch of the hull may lie in. There are several where a boundary is unknown."""
    names, regions = [*(each.before for each in found), "stern"], []
    for number, name in enumerate(names):
        start = max((each.x_m for each in found[:number] if each.x_m is not None), default=0.0)
        end = min((each.x_m for each in found[number:] if each.x_m is not None), default=inf)
        # A centimetre is lost in typing a boundary.
        if min(end, place[1]) - max(start, place[0]) > min(0.01, (place[1] - place[0]) / 2):
            regions.append(name)
    return regions


def _baltic(ship: Ship, height_m: float | None) -> list[Boundary]:
    """FSICR 2021 4.1.1; KR 2024 Ch 1 202.1."""
    lines = sorted(ship.waterlines, key=lambda line: line.draught_m)
    forward = [(line.draught_m, line.bow_length_m) for line in lines if line.bow_length_m]
    aft = [
        (line.draught_m, line.bow_length_m + line.parallel_length_m)
        for line in lines
        if line.bow_length_m and line.parallel_length_m is not None
    ]
    overlap = min(0.04 * (ship.length_m or 0), 6.0 if ship.ice_class in ("IA Super", "IA") else 5.0)

    def boundary(before: str, key: str, points: list[Range], end: str) -> Boundary:
        if not (points and overlap):
            return Boundary(before, key, None, "unknown", f"it follows from ship.length_m, and {_PARALLEL}")
        x = max(x for _, x in points) if height_m is None else _between(points, height_m)
        basis = f"{overlap:.3g} m abaft the {end} end of the flat of side, at {x:.4g} m"
        return Boundary(before, key, x + overlap, "rule", basis)

    return [
        boundary("bow", "hull.bow_end_m", forward, "forward"),
        boundary("midbody", "hull.stern_start_m", aft, "aft"),
    ]


def _between(points: list[Range], at: float) -> float:
    """On the line through rising `points`, which is level beyond its ends."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 <= at < x1:
            return y0 + (y1 - y0) * (at - x0) / (x1 - x0)
    return points[0 if at < points[0][0] else -1][1]


def _polar(ship: Ship, hull: Hull) -> list[Boundary]:
    """KR 2024 Ch 2 202 and its Fig 2.1."""
    length, upper = ship.length_m, ship.upper_waterline
    parallel_from = upper.bow_length_m if upper else None
    bow = Boundary(
        "bow", "hull.bow_end_m", None, "unknown", "it follows from ship.length_m and hull.ten_degrees_m"
    )
    if length and (ten := hull.ten_degrees_m or _ten_degrees_m(ship)):
        basis = f"where the waterline's angle falls to 10°, at {ten:.4g} m; from the stem's foot to 0.45 L"
        bow = Boundary(
            bow.before, bow.key, max(hull.stem_foot_m or 0, min(ten, 0.45 * length)), "default", basis
        )
    needs = "it follows from ship.length_m, and bow_length_m of the upper waterline"
    middle = Boundary("bow intermediate", "hull.intermediate_end_m", None, "unknown", needs)
    if length and parallel_from:
        basis = f"0.04 L abaft where the upper waterline turns parallel, at {parallel_from:.4g} m"
        middle = Boundary(middle.before, middle.key, parallel_from + 0.04 * length, "default", basis)
    stern = Boundary("midbody", "hull.stern_start_m", None, "unknown", "the rule gives it in a figure alone")
    if ship.icebreaker and length and upper and parallel_from and upper.parallel_length_m is not None:
        end = parallel_from + upper.parallel_length_m
        basis = f"0.04 L ahead of the parallel side's end at {end:.4g} m; the rule's figure may ask for more"
        stern = Boundary(stern.before, stern.key, end - 0.04 * length, "default", basis)
    return [bow, middle, stern]


def _ten_degrees_m(ship: Ship) -> float | None:
    """Between the two stations whose angles lie either side of it."""
    for one, other in pairwise(sorted(ship.stations, key=lambda station: station.x_m)):
        if one.waterline_angle_deg > 10 >= other.waterline_angle_deg:
            return _between([(each.waterline_angle_deg, each.x_m) for each in (other, one)], 10)
    return None
