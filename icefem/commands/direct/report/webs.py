"""A stretch of one member drawn flat: its web on the shell plate, and above that its flange from inboard."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from icefem.commands.direct.cuts import PrimaryMember
from icefem.commands.direct.shell import MeshedSide
from icefem.mesh.shell import edges
from icefem.output.drawings.svg import FAINT, INK, RED, RISING, SIGNED, WIDTH, Drawing
from icefem.output.ticks import round_ticks
from icefem.structure.members import Range

LEFT, RIGHT = 66, WIDTH - 14
_TALLEST, _LEGEND, _GAP = 300, 44, 10
# The highest band is open, and begins below this fraction of the area: a corner's peak would hide the rest.
_SCALED_AREA = 0.997


class ColourScale(NamedTuple):
    """A colour for each band, and the values between the bands."""

    colours: Sequence[str]
    bounds: np.ndarray
    unit: str


def magnitudes(values: np.ndarray, areas: np.ndarray, unit: str) -> ColourScale:
    order = np.argsort(values)
    top = values[order][np.searchsorted(np.cumsum(areas[order]), _SCALED_AREA * areas.sum())]
    bounds = round_ticks([top], len(RISING) - 1)[1:]
    bounds = bounds[bounds < values.max()][: len(RISING) - 1]
    colours = [
        RISING[place] for place in np.linspace(0, len(RISING) - 1, len(bounds) + 1).round().astype(int)
    ]
    return ColourScale(colours, bounds, unit)


def signed() -> ColourScale:
    return ColourScale(SIGNED, np.array([-0.8, -0.55, -0.3, -0.1, 0.1, 0.3, 0.55, 0.8]), "")


class WebView:
    """From `ends` along the member. With `heights`, that part of the web alone. `bottom` is the last row."""

    def __init__(
        self,
        side: MeshedSide,
        primary: PrimaryMember,
        ends: Range,
        heights: Range | None = None,
        room_below: float = 0,
    ) -> None:
        self._flat, self._along, self.ends = side.flat, primary.along, ends
        self.web = self._within(primary.web, heights or (-np.inf, np.inf))
        self._flange = self._within(primary.flange[: 0 if heights else None], (-np.inf, np.inf))
        z, across = self._corners(self.web)[..., 2], self._corners(self._flange)[..., 1 - primary.along]
        self._heights = np.clip([z.min(), z.max()], *(heights or (-np.inf, np.inf)))
        self._across = np.array([across.min(), across.max()]) if across.size else np.zeros(2)
        tall = np.ptp(self._heights) + np.ptp(self._across)
        self._scale = min((RIGHT - LEFT) / (ends[1] - ends[0]), _TALLEST / tall)
        self._left = (LEFT + RIGHT - self._scale * (ends[1] - ends[0])) / 2
        self._foot = _LEGEND + self._scale * tall + _GAP * bool(across.size)
        self.bottom = self._foot + 40
        self.drawing = Drawing(self.bottom + room_below)
        self.key = "The red bar is the patch's extent, and the arrow the place of the check."
        self._crossings = side.layout.lines(primary.along, primary.position)

    def pixels(self, along: np.ndarray | Sequence[float]) -> np.ndarray:
        return self._left + self._scale * (np.clip(along, *self.ends) - self.ends[0])

    def paint(self, values: np.ndarray, scale: ColourScale, with_mesh: bool = False) -> None:
        """`values` (elements,) are those of the whole side."""
        for elements, is_web in ((self.web, True), (self._flange, False)):
            cells, bands = (
                self._placed(self._corners(elements), is_web),
                np.searchsorted(scale.bounds, values[elements]),
            )
            for band in np.unique(bands).tolist():
                self.drawing.cells(cells[bands == band], scale.colours[band])
            sides, uses = np.unique(
                np.sort(edges(self._flat.elements[elements])[0]), axis=0, return_counts=True
            )
            if with_mesh:
                self.drawing.strokes(self._placed(self._flat.nodes[sides], is_web), FAINT, 0.25)
            self.drawing.strokes(self._placed(self._flat.nodes[sides[uses == 1]], is_web), INK, 0.7)
        self._legend(scale)
        self._axis()

    def mark(self, patch: Range, place: float, height: float | None) -> None:
        row = self._foot + 4
        self.drawing.line([(x, row) for x in self.pixels(patch)], RED, 3)
        x, y = self.pixels([place])[0], row + 3 if height is None else float(self._row(height))
        self.drawing.shape([(x, y), (x - 4, y + 8), (x + 4, y + 8)], INK, stroke="white", stroke_width=0.6)

    def ring(self, place: float, height: float, radius: float) -> None:
        x, y = self.pixels([place])[0], float(self._row(height))
        self.drawing.dot(x, y, round(self._scale * radius, 1), "none", stroke=INK, stroke_width=1.5)

    def _corners(self, elements: np.ndarray) -> np.ndarray:
        return self._flat.nodes[self._flat.elements[elements]]

    def _within(self, elements: np.ndarray, heights: Range) -> np.ndarray:
        corners = self._corners(elements)[..., [self._along, 2]]
        low, high = np.transpose([self.ends, heights])
        return elements[((corners.max(axis=1) > low + 1) & (corners.min(axis=1) < high - 1)).all(axis=1)]

    def _row(self, height: np.ndarray | float) -> np.ndarray:
        return self._foot - self._scale * (np.clip(height, *self._heights) - self._heights[0])

    def _placed(self, points: np.ndarray, is_web: bool) -> np.ndarray:
        across = _LEGEND + self._scale * (self._across[1] - points[..., 1 - self._along])
        return np.stack(
            [self.pixels(points[..., self._along]), self._row(points[..., 2]) if is_web else across], -1
        )

    def _legend(self, scale: ColourScale) -> None:
        steps = WIDTH / 2 + 44 * (np.arange(len(scale.colours) + 1) - len(scale.colours) / 2)
        for (start, end), colour in zip(pairwise(steps), scale.colours, strict=True):
            self.drawing.box([(start, 2), (end, 14)], colour, stroke=FAINT, stroke_width=0.4)
        for x, bound in zip(steps[1:], scale.bounds, strict=False):
            self.drawing.text(x, 24, f"{bound:g}")
        self.drawing.text(steps[-1] + 8, 8, scale.unit, "start")

    def _axis(self) -> None:
        left, right = self.pixels(self.ends)
        if not self._heights[0]:
            self.drawing.line([(left, self._foot), (right, self._foot)], INK, 1.6)
        crossings = [each for each in self._crossings if self.ends[0] <= each <= self.ends[1]]
        self.drawing.strokes(
            np.array([[(x, self._foot), (x, self._foot + 7)] for x in self.pixels(crossings)]), FAINT
        )
        ticks = round_ticks([self.ends[1] - self.ends[0]], (right - left) / 70)
        for place in (
            np.arange(np.ceil(self.ends[0] / ticks[1]), np.floor(self.ends[1] / ticks[1]) + 1) * ticks[1]
        ):
            self.drawing.text(min(self.pixels([place])[0], WIDTH - 22), self._foot + 22, f"{place + 0:g}")
        self.drawing.text(left - 28, self._foot + 22, f"{'xy'[self._along]}, mm", "end")
        for height in self._heights:
            self.drawing.text(left - 6, float(self._row(height)), f"{height:.0f}", "end")
        if self._flange.size:
            self.drawing.text(left - 6, _LEGEND + self._scale * np.ptp(self._across) / 2 - 4, "flange", "end")
