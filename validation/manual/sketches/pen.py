"""Arrows, leaders and angles, added to the drawings of the reports."""

import numpy as np

from icefem.output.drawings.svg import FAINT, INK, NAVY, RED, Drawing, Points

Point = tuple[float, float]
PLATE, STEEL, FITTING, SEA = "#eef4fa", "#b9cde0", "#f5c77e", "#1f6fb4"


class Sketch(Drawing):
    def arrow(self, start: Point, end: Point, colour: str = INK, width: float = 1.2) -> None:
        tip = np.array(end, dtype=float)
        along = (tip - start) / np.hypot(*(tip - start))
        across = np.array([-along[1], along[0]])
        base = tip - (5 + 2 * width) * along
        self.line(np.array([start, base]), colour, width)
        self.shape(np.array([tip, base + (2 + width) * across, base - (2 + width) * across]), colour)

    def pressure(self, left: float, right: float, y: float, length: float = 22) -> None:
        """A row of arrows that push upwards on the level `y`."""
        for x in np.linspace(left, right, round((right - left) / 16) + 1):
            self.arrow((x, y + length), (x, y), RED, 1)

    def leader(self, text: str, at: Point, to: Point, anchor: str = "middle", colour: str = INK) -> None:
        """`text` stands at `at`, and a line leads from it to `to`."""
        sideways = {"start": -4, "end": 4, "middle": 0}[anchor]
        start = (at[0] + sideways, at[1] + (0 if sideways else 9 * np.sign(to[1] - at[1])))
        self.line([start, to], INK, 0.6)
        self.dot(*to, 1.8)
        self.text(*at, text, anchor, fill=colour)

    def title(self, x: float, y: float, text: str) -> None:
        self.text(x, y, text, font_weight="bold")

    def lines(self, x: float, y: float, *texts: str) -> None:
        for row, text in enumerate(texts):
            self.text(x, y + 16 * row, text)

    def dashed(self, points: Points, colour: str = FAINT, width: float = 1) -> None:
        self.line(points, colour, width, stroke_dasharray="5 4")

    def steel(self, points: Points, fill: str = STEEL) -> None:
        self.shape(points, fill, stroke=NAVY, stroke_width=1, stroke_linejoin="round")

    def slab(self, one: Point, other: Point, fill: str = STEEL) -> None:
        self.box([one, other], fill, stroke=NAVY, stroke_width=1)

    def tee(self, x: float, y: float, height: float, width: float, colour: str = NAVY) -> None:
        """In thick lines, standing on (x, y)."""
        self.line([(x, y), (x, y - height)], colour, 3)
        self.line([(x - width / 2, y - height), (x + width / 2, y - height)], colour, 4)

    def angle(self, centre: Point, radius: float, start_deg: float, end_deg: float, name: str) -> None:
        """Angles count anticlockwise from the right."""
        self.line(arc(centre, radius, start_deg, end_deg), RED, 1.4)
        x, y = arc(centre, radius + 13, start_deg, end_deg)[12]
        self.text(x, y, name, fill=RED, font_size=15)


def arc(centre: Point, radius: float, start_deg: float, end_deg: float) -> np.ndarray:
    angles = np.radians(np.linspace(start_deg, end_deg, 25))
    return np.column_stack([centre[0] + radius * np.cos(angles), centre[1] - radius * np.sin(angles)])
