"""The chart of load against deflection: described once, and drawn for a page, a PNG or matplotlib."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from markupsafe import Markup

from icefem.output.drawings.svg import COLOURS, NAVY, RED, WIDTH, Chart, Drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AXIS_LABELS = ("deflection of the frame, mm", "load on one frame, kN")

_HEIGHT, _TITLE_HEIGHT = 400, 24
_LABEL_GAP = 32
_LETTER_WIDTH = 7  # room for DejaVu Sans, the widest of the usual fallback fonts
_MAX_DOTS, _MAX_MARKED = 300, 60
_COMPUTED = "icefem"
_GREEN = COLOURS[3]
_ALLOWABLE, _NOT_CONVERGED = "allowable set", "NOT CONVERGED: the run ends at the ring"


@dataclass(frozen=True)
class Curve:
    load_kn: tuple[float, ...]
    deflection_mm: tuple[float, ...]


class Level(NamedTuple):
    """A load that is drawn across the chart."""

    name: str
    load_kn: float
    colour: str


@dataclass(frozen=True)
class CurveChart:
    title: str
    curve: Curve
    levels: Sequence[Level]
    allowable_set_mm: float
    converged: bool
    measured: Curve | None = None
    measured_label: str = "measured"

    def svg(self) -> Markup:
        """Without the title, as a page has its own."""
        return self._drawn(Drawing(_HEIGHT), 0).markup()

    def save_png(self, path: Path) -> None:
        """Not by matplotlib, which takes longer to load than a small model takes to solve."""
        from icefem.output.drawings.bitmap import Bitmap

        bitmap = Bitmap(_TITLE_HEIGHT + _HEIGHT)
        bitmap.text(WIDTH / 2, _TITLE_HEIGHT / 2, " ".join(self.title.split())[:75], font_weight="bold")
        self._drawn(bitmap, _TITLE_HEIGHT)
        bitmap.save(path)

    def figure(self) -> "Figure":
        """On real axes, for a notebook to add to."""
        from icefem.output.picture import Picture

        figure, curve = Picture(figsize=(8, 5.6)), self.curve
        axes = figure.add_axes((0.1, 0.22, 0.86, 0.71))
        axes.plot(curve.deflection_mm, curve.load_kn, marker="o", markersize=3, color=NAVY)
        if self.measured:
            axes.lines[0].set_label(_COMPUTED)
            style: dict[str, Any] = {"marker": "s", "fillstyle": "none"} if self._is_sparse else {}
            points = self.measured.deflection_mm, self.measured.load_kn
            axes.plot(*points, color=_GREEN, linewidth=1.2, label=self.measured_label, **style)
        for name, load, colour in self.levels:
            axes.axhline(load, color=colour, linestyle="--", linewidth=1, label=f"{name}: {load:.1f} kN")
        axes.scatter(self.allowable_set_mm, 0, marker="v", color=RED, clip_on=False, label=_ALLOWABLE)
        if not self.converged:
            axes.scatter(
                curve.deflection_mm[-1], curve.load_kn[-1], 150, "none", edgecolors=RED, label=_NOT_CONVERGED
            )
        axes.set_title(self.title, parse_math=False)
        axes.set(xlabel=AXIS_LABELS[0], ylabel=AXIS_LABELS[1], ylim=(0, None))
        figure.legend(loc="lower center", ncols=2, fontsize="small", frameon=False)
        return figure

    def _drawn(self, drawing: Drawing, top: float) -> Drawing:
        curve, levels = self.curve, sorted(self.levels, key=lambda level: -level.load_kn)
        loads = [level.load_kn for level in levels]
        margin = _LETTER_WIDTH * max((len(level.name) for level in levels), default=0)
        frame = (60, top + 18, WIDTH - 18 - margin, top + _HEIGHT - 42)
        measured = self.measured or Curve((), ())
        deflections = [*curve.deflection_mm, *measured.deflection_mm, self.allowable_set_mm]
        chart = Chart(drawing, frame, (deflections, [*curve.load_kn, *measured.load_kn, *loads]), AXIS_LABELS)
        heights = chart.place([0] * len(loads), loads)[:, 1].tolist()
        for (name, load, colour), y, row in zip(levels, heights, _spread(heights, chart.bottom), strict=True):
            drawing.line([(chart.left, y), (chart.right, y)], colour, 1.2, stroke_dasharray="6 3")
            drawing.line([(chart.right, y), (chart.right + 14, row)], colour, 0.8)
            drawing.text(
                chart.right + 18, row - 7, f"{load:.1f} kN", "start", fill=colour, font_weight="bold"
            )
            drawing.text(chart.right + 18, row + 7, name, "start", fill=colour)
        points = chart.place(curve.deflection_mm, curve.load_kn)
        drawing.line(points, NAVY, 1.8, stroke_linejoin="round")
        for x, y in points.tolist() if len(points) <= _MAX_DOTS else ():
            drawing.dot(x, y, 2.2, NAVY)
        if self.measured:
            self._draw_measured(chart, chart.place(measured.deflection_mm, measured.load_kn))
        x, y = chart.place([self.allowable_set_mm], [0])[0]
        drawing.shape([(x, y), (x - 5, y - 10), (x + 5, y - 10)], RED)
        drawing.text(max(x - 8, chart.left + 82), y - 18, _ALLOWABLE, "end", fill=RED)
        if not self.converged:
            x, y = points[-1]
            drawing.dot(x, y, 6, "none", stroke=RED, stroke_width=2)
            drawing.text(chart.left + 8, chart.top - 9, _NOT_CONVERGED, "start", fill=RED)
        return drawing

    @property
    def _is_sparse(self) -> bool:
        return bool(self.measured and len(self.measured.load_kn) <= _MAX_MARKED)

    def _draw_measured(self, chart: Chart, points: np.ndarray) -> None:
        drawing, row = chart.drawing, chart.top - 9
        drawing.line(points, _GREEN, 1.4)
        for x, y in points.tolist() if self._is_sparse else ():
            drawing.box([(x - 3, y - 3), (x + 3, y + 3)], "none", stroke=_GREEN)
        drawing.line([(chart.right - 92, row), (chart.right - 68, row)], _GREEN, 1.4)
        drawing.text(chart.right - 62, row, self.measured_label, "start", fill=_GREEN)


def _spread(levels: Sequence[float], lowest: float) -> list[float]:
    """Rows for labels, from the top down, near their levels and clear of each other."""
    rows: list[float] = []
    for level in levels:
        rows.append(max(level, rows[-1] + _LABEL_GAP) if rows else level)
    return [min(row, lowest - _LABEL_GAP * (len(rows) - 1 - place)) for place, row in enumerate(rows)]
