"""The ship in profile: its regions, and its areas coloured by utilisation."""

from collections.abc import Sequence

from icefem.case.whole_ship.boundaries import Range, region_parts
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.whole_ship.regions import Region, waterlines_m
from icefem.commands.check.result import AreaResult, ShipResult
from icefem.output.check_tables import utilisation_text
from icefem.output.drawings.svg import FAINT, INK, NAVY, RED, WIDTH, Drawing
from icefem.output.html.page import Figure

_LEFT, _RIGHT, _DECK, _KEEL, _HEIGHT = 62.0, WIDTH - 36.0, 30.0, 190.0, 250.0
_BANDS = ((0.6, "#dbe9f6"), (0.8, "#a9cbe8"), (0.9, "#6ba5d7"), (1.0, "#2b6cb0"))
_BARE, _UNRATED = "#fbe3a6", "#d5d9de"
# Where the file does not place them: the regions' aft ends over the length, and their heights over the depth.
_ENDS = {"bow": 0.25, "bow intermediate": 0.4, "midbody": 0.8}
_HEIGHTS = {"icebelt": (0.42, 0.78), "lower": (0.2, 0.42), "bilge": (0.1, 0.2), "bottom": (0.0, 0.1)}


class Profile:
    """The bow is at the right. What the file leaves open is drawn in usual proportions."""

    def __init__(self, result: ShipResult, file: WholeShip) -> None:
        self.result, self.family, self.drawing = result, file.ship.family, Drawing(_HEIGHT)
        self.length = file.ship.length_m or max(
            (area.x_m[1] for area in result.areas if area.x_m), default=100.0
        )
        self.waterlines = waterlines_m(file.ship)
        self.has_heights = bool(result.regions) and result.regions[0].z_m is not None
        heights = [each.z_m for each in result.regions] + [each.z_m for each in result.areas]
        tops = [each[1] for each in heights if each and self.has_heights]
        self.depth = max([file.ship.depth_m or 1.25 * max(tops, default=8.0), *tops])
        self.foot = file.hull.stem_foot_m or 0.04 * self.length
        self.ends = self._ends()

    def _ends(self) -> dict[str, Range]:
        found, start, boundaries = {}, 0.0, self.result.boundaries
        for number, each in enumerate(boundaries):
            limit = min(
                (later.x_m for later in boundaries[number:] if later.x_m is not None), default=self.length
            )
            usual = _ENDS[each.before] * self.length
            guess = usual if start < usual < limit else (start + limit) / 2
            end = max(start, guess if each.x_m is None else each.x_m)
            found[each.before], start = (start, end), end
        return found | {"stern": (start, self.length)}

    def x(self, abaft_m: float) -> float:
        return _RIGHT - (_RIGHT - _LEFT) * min(max(abaft_m / self.length, 0.0), 1.0)

    def y(self, height_m: float) -> float:
        return _KEEL - (_KEEL - _DECK) * min(max(height_m / self.depth, 0.0), 1.0)

    def heights(self, region: Region) -> Range:
        """A bottom or bilge without a height takes a strip from the foot of the lower region."""
        level = region_parts(self.family, region.symbol)[1]
        if not self.has_heights:
            low, high = _HEIGHTS[level]
            return 0.0 if region.symbol == "B" else low * self.depth, high * self.depth
        low, high = region.z_m or (each * 0.7 * self.depth for each in _HEIGHTS[level])
        floor = 0.7 * self.depth * _HEIGHTS["bilge" if self.family == "Arctic" else "bottom"][1]
        return min(floor, high / 2) if level == "lower" and not low else low, high

    def box(self, x_m: Range, z_m: Range, fill: str, **more: object) -> None:
        self.drawing.box([(self.x(x), self.y(z)) for x, z in zip(x_m, z_m, strict=True)], fill, **more)

    def extent(self, region: Region) -> tuple[Range, Range]:
        return self.ends[region_parts(self.family, region.symbol)[0]], self.heights(region)

    def area_extent(self, area: AreaResult) -> tuple[Range, Range]:
        regions = (each for each in self.result.regions if each.symbol == area.region_symbol)
        x_m, z_m = next(map(self.extent, regions), ((0.0, self.length), (0.4 * self.depth, 0.8 * self.depth)))
        alike = [
            each for each in self.result.areas if each.region_symbol == area.region_symbol and not each.x_m
        ]
        if not area.x_m:
            step, number = (x_m[1] - x_m[0]) / len(alike), [each.name for each in alike].index(area.name)
            x_m = x_m[0] + number * step, x_m[0] + (number + 1) * step
        return area.x_m or x_m, (area.z_m if self.has_heights else None) or z_m

    def draw(self) -> Drawing:
        for region in (each for each in self.result.regions if each.strengthened):
            self.box(*self.extent(region), _BARE, stroke="white")
        # Where areas overlap, the worse one shows.
        for area in sorted(
            self.result.areas, key=lambda each: (each.verdict == "fail", each.utilisation or 0)
        ):
            self.box(*self.area_extent(area), _colour(area), stroke="white")
        self._outline()
        self._lines()
        for number, area in enumerate(self.result.areas, 1):
            x_m, z_m = self.area_extent(area)
            is_wide = self.x(x_m[0]) - self.x(x_m[1]) > 58 and area.utilisation
            usage = utilisation_text(area.utilisation, (area.utilisation or 0) > 1 + 1e-9)
            label = f"{number}: {usage}" if is_wide else str(number)
            x, y, half = self.x(sum(x_m) / 2), self.y(sum(z_m) / 2), 4 + 3.7 * len(label)
            self.drawing.box([(x - half, y - 8), (x + half, y + 8)], "white")
            self.drawing.text(x, y, label, font_weight=600)
        _legend(self.drawing)
        return self.drawing

    def _outline(self) -> None:
        water = self.y(self.waterlines[1] if self.waterlines and self.has_heights else 0.7 * self.depth)
        stem, heel = self.x(min(self.foot, 0.15 * self.length)), self.y(0.25 * self.depth)
        self.drawing.shape([(_RIGHT + 1, water), (_RIGHT + 1, _KEEL + 1), (stem, _KEEL + 1)], "white")
        self.drawing.shape([(_LEFT - 1, heel), (_LEFT - 1, _KEEL + 1), (_LEFT + 22, _KEEL + 1)], "white")
        hull = [(_LEFT, _DECK), (_RIGHT + 24, _DECK - 6), (_RIGHT, water), (stem, _KEEL), (_LEFT + 22, _KEEL)]
        self.drawing.line([*hull, (_LEFT, heel), hull[0]], INK, 1.4)

    def _lines(self) -> None:
        drawing = self.drawing
        for name, height in zip(
            ("LIWL", "UIWL"), self.waterlines if self.has_heights and self.waterlines else (), strict=False
        ):
            drawing.line(
                [(_LEFT - 6, self.y(height)), (_RIGHT + 8, self.y(height))],
                NAVY,
                0.7,
                stroke_dasharray="8 3 2 3",
            )
            drawing.text(_LEFT - 8, self.y(height), f"{name} {height:g}", "end", font_size=10)
        for each in self.result.boundaries:
            x = self.x(self.ends[each.before][1])
            drawing.line([(x, _DECK - 8), (x, _KEEL + 6)], FAINT, 1, stroke_dasharray="4 3")
            label = "?" if each.x_m is None else f"{each.x_m:.1f}{'*' * (each.source == 'default')}"
            drawing.text(x, _KEEL + 15, label)
        for name, (start, end) in self.ends.items() if self.result.boundaries else ():
            is_narrow = self.x(start) - self.x(end) < 6 * len(name)
            drawing.text(self.x((start + end) / 2), _DECK - 16, "BI" if is_narrow and " " in name else name)
        drawing.text(_RIGHT + 24, _KEEL + 15, "m abaft the stem", "end", font_size=10)


def _colour(area: AreaResult) -> str:
    if area.verdict == "fail":
        return RED
    return next((fill for top, fill in _BANDS if (area.utilisation or 2) <= top + 1e-9), _UNRATED)


def _legend(drawing: Drawing) -> None:
    keys: Sequence[tuple[str, str]] = [
        *((f"to {top:g}", fill) for top, fill in _BANDS),
        *(("fails", RED), ("no utilisation", _UNRATED), ("no area covers it", _BARE)),
    ]
    x, y = _LEFT + 20, _HEIGHT - 14
    for label, fill in keys:
        drawing.box([(x, y - 6), (x + 16, y + 6)], fill)
        drawing.text(x + 21, y, label, "start")
        x += 44 + 6 * len(label)


def profile_figure(result: ShipResult, file: WholeShip) -> Figure:
    profile = Profile(result, file)
    remarks = [
        "Each area's number and highest utilisation. Heights are enlarged, and the outline is schematic."
    ]
    if any(each.source == "default" for each in result.boundaries):
        remarks.append("A boundary marked * is a default.")
    if not profile.has_heights or any(each.x_m is None for each in result.boundaries):
        remarks.append("What the file does not place is drawn in usual proportions.")
    return Figure(profile.draw().markup(), " ".join(remarks))
