"""A report's drawing as a PNG, by Pillow."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from icefem.output.drawings.svg import INK, WIDTH, Drawing, Points

# Drawn this large and then halved, which smooths the lines.
_SCALE = 3
_FONT_SIZE = 12
_ANCHORS = {"start": "lm", "middle": "mm", "end": "rm"}


class Bitmap(Drawing):
    """Of SVG's attributes it knows fill and stroke, `font_weight`, and dashes on a straight line."""

    def __init__(self, height: float) -> None:
        super().__init__(height)
        self._image = Image.new("RGB", (_SCALE * WIDTH, round(_SCALE * height)), "white")
        self._draw = ImageDraw.Draw(self._image, "RGBA")

    def line(self, points: Points, colour: str = INK, width: float = 1, **more: Any) -> None:
        runs = [np.asarray(points, float)]
        if dashes := more.get("stroke_dasharray"):
            (start, end), (dash, gap) = runs[0], map(float, dashes.split())
            length = np.linalg.norm(end - start)
            ends = np.minimum(np.arange(0, length, dash + gap)[:, None] + (0, dash), length)
            runs = list(start + ends[..., None] / length * (end - start))
        for run in runs:
            self._draw.line(_pixels(run), colour, max(1, round(_SCALE * width)))

    def shape(self, points: Points, fill: str, **more: Any) -> None:
        if fill != "none":
            self._draw.polygon(
                _pixels(points), (*ImageColor.getrgb(fill), round(255 * more.get("fill_opacity", 1)))
            )
        if stroke := more.get("stroke"):
            self.line(np.vstack([points, points[0]]), stroke, more.get("stroke_width", 1))

    def dot(self, x: float, y: float, radius: float, fill: str = INK, **more: Any) -> None:
        box = _pixels([(x - radius, y - radius), (x + radius, y + radius)])
        self._draw.ellipse(box, None if fill == "none" else fill, more.get("stroke"), _SCALE)

    def text(
        self, x: float, y: float, text: str, anchor: str = "middle", upward: bool = False, **more: Any
    ) -> None:
        font, colour = _font(bold="font_weight" in more), more.get("fill", INK)
        if upward:
            label = Image.new("L", (round(font.getlength(text)), 2 * _SCALE * _FONT_SIZE))
            ImageDraw.Draw(label).text((0, label.height / 2), text, 255, font, "lm")
            corner = round(_SCALE * x - label.height / 2), round(_SCALE * y - label.width / 2)
            self._draw.bitmap(corner, label.rotate(90, expand=True), colour)
        else:
            self._draw.text((_SCALE * x, _SCALE * y), text, colour, font, _ANCHORS[anchor])

    def save(self, path: Path, title: str = "") -> None:
        self._image.reduce(2).save(path, compress_level=1)


def _pixels(points: Points) -> list[float]:
    return (_SCALE * np.asarray(points, float)).ravel().tolist()


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """The font of the other plots, which has Greek and Cyrillic letters."""
    spec, name = find_spec("matplotlib"), "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    try:
        return ImageFont.truetype(
            Path(str(spec and spec.origin)).parent / "mpl-data/fonts/ttf" / name, _SCALE * _FONT_SIZE
        )
    except OSError:
        return ImageFont.load_default(_SCALE * _FONT_SIZE)
