"""Line drawings and charts as SVG, which costs a run no plotting library."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

import numpy as np
from markupsafe import Markup

from icefem.output.ticks import round_ticks

Points = Sequence[tuple[float, float]] | np.ndarray

WIDTH = 760
INK, FAINT, NAVY, RED = "#1b2530", "#8793a0", "#14395b", "#c8281e"
COLOURS = (RED, "#7b4ba3", "#c77700", "#1c7c45", "#1f6fb4", "#6b4f3a")
# Bands of a magnitude, from the lowest; and of a signed value, with zero in the middle.
RISING = ("#eef4fa", "#d3e6f2", "#acd5e5", "#84c3cf", "#79c29c", "#b4d46e", "#f2dc5d", "#f7a941", "#d8401f")
SIGNED = ("#1f4e96", "#4a86c5", "#8fbbe0", "#cfe2f2", "#f5f5f5", "#fbd9c6", "#f3a582", "#dc6a4f", "#b0202a")


class Drawing:
    """In pixels, from the top left. Keywords become attributes, with hyphens for underscores.

    Text is escaped. Attributes are not, and take numbers and our own constants alone.
    """

    def __init__(self, height: float) -> None:
        self.height = height
        self._parts: list[str] = []

    def line(self, points: Points, colour: str = INK, width: float = 1, **more: object) -> None:
        self._add("polyline", points=_pairs(points), fill="none", stroke=colour, stroke_width=width, **more)

    def shape(self, points: Points, fill: str, **more: object) -> None:
        self._add("polygon", points=_pairs(points), fill=fill, **more)

    def box(self, corners: Points, fill: str, **more: object) -> None:
        """From two opposite corners."""
        (x0, y0), (x1, y1) = corners
        self.shape([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill, **more)

    def cells(self, polygons: np.ndarray, fill: str) -> None:
        """Many polygons (k, corners, 2) of one colour, without seams between them."""
        path = "".join(f"M{_pairs(each)}Z" for each in polygons)
        self._add("path", d=path, fill=fill, stroke=fill, stroke_width=0.4, stroke_linejoin="round")

    def strokes(self, lines: np.ndarray, colour: str = INK, width: float = 1) -> None:
        """Many straight lines (k, 2, 2)."""
        path = "".join(f"M{_pairs(each)}" for each in lines)
        self._add("path", d=path, fill="none", stroke=colour, stroke_width=width, stroke_linecap="round")

    def dot(self, x: float, y: float, radius: float, fill: str = INK, **more: object) -> None:
        self._add("circle", cx=f"{x:.1f}", cy=f"{y:.1f}", r=radius, fill=fill, **more)

    def text(
        self, x: float, y: float, text: str, anchor: str = "middle", upward: bool = False, **more: object
    ) -> None:
        """Centred on `y`."""
        place = f"translate({x:.1f} {y:.1f})" + (" rotate(-90)" if upward else "")
        self._add("text", text, transform=place, dy="0.35em", text_anchor=anchor, class_="halo", **more)

    def dimension(self, one: tuple[float, float], other: tuple[float, float], text: str) -> None:
        """A level or upright line with a tick at each end, and `text` above it or to its left."""
        self.line([one, other], INK, 0.6)
        for x, y in (one, other):
            self.line([(x - 3, y + 3), (x + 3, y - 3)], INK, 1.2)
        x, y, upright = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2, one[0] == other[0]
        if text:
            self.text(x - 9 * upright, y - 9 * (not upright), text, upward=upright)

    def markup(self) -> Markup:
        return Markup(f'<svg viewBox="0 0 {WIDTH} {self.height:.0f}">{"".join(self._parts)}</svg>')

    def save(self, path: Path, title: str = "") -> None:
        """As a file of its own, without the page's style sheet."""
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {self.height:.0f}" '
            f'font-family="sans-serif" font-size="12" fill="{INK}">'
        )
        words = "".join(letter for letter in title if letter.isprintable())
        paper = f'<title>{escape(words)}</title><rect width="100%" height="100%" fill="white"/>'
        path.write_bytes(f"{head}{paper}{''.join(self._parts)}</svg>\n".encode("utf-8", "replace"))

    def _add(self, tag: str, text: str = "", /, **attributes: object) -> None:
        named = (f'{key.strip("_").replace("_", "-")}="{each}"' for key, each in attributes.items())
        self._parts.append(f"<{tag} {' '.join(named)}>{escape(text)}</{tag}>")


class Chart:
    """Axes within `frame` (left, top, right, bottom) of a drawing, which take in zero and all the values."""

    def __init__(
        self,
        drawing: Drawing,
        frame: tuple[float, float, float, float],
        values: tuple[Sequence[float], Sequence[float]],
        labels: tuple[str, str],
    ) -> None:
        self.drawing = drawing
        self.left, self.top, self.right, self.bottom = left, top, right, bottom = frame
        self._xs = round_ticks(values[0], min(10, (right - left) / 40))
        self._ys = round_ticks(values[1], min(10, (bottom - top) / 25))
        for tick, (x, _) in zip(self._xs, self.place(self._xs, 0 * self._xs), strict=True):
            drawing.line([(x, top), (x, bottom)], "#e3e7eb")
            drawing.text(x, bottom + 12, f"{tick + 0:g}")
        for tick, (_, y) in zip(self._ys, self.place(0 * self._ys, self._ys), strict=True):
            drawing.line([(left, y), (right, y)], "#e3e7eb")
            drawing.text(left - 6, y, f"{tick + 0:g}", "end")
        drawing.box([(left, top), (right, bottom)], "none", stroke=FAINT)
        drawing.text((left + right) / 2, bottom + 30, labels[0])
        drawing.text(left - 46, (top + bottom) / 2, labels[1], upward=True)

    def place(self, xs: Sequence[float] | np.ndarray, ys: Sequence[float] | np.ndarray) -> np.ndarray:
        """(n, 2) in pixels."""
        return np.column_stack(
            [
                np.interp(xs, self._xs[[0, -1]], (self.left, self.right)),
                np.interp(ys, self._ys[[0, -1]], (self.bottom, self.top)),
            ]
        )


def _pairs(points: Points) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(points).tolist())
