"""Sketches of the direct analysis and of a shaft line."""

from itertools import pairwise

import numpy as np

from icefem.output.drawings.svg import FAINT, INK, NAVY, RED
from validation.manual.sketches.pen import FITTING, SEA, Sketch, arc


def nominal_stress() -> Sketch:
    """A cut through a primary member"""
    sketch = Sketch(235)
    top, base = 40, 170
    sketch.slab((40, base), (260, top))
    sketch.dot(150, 100, 28, "white", stroke=NAVY)
    for y in (top, base):
        sketch.line([(40, y), (260, y)], NAVY, 5)
    sketch.pressure(60, 236, base + 4)
    sketch.dashed([(260, 20), (260, 195)], INK)
    sketch.text(150, 24, "flange")
    sketch.arrow((276, 65), (276, 140), INK, 2)
    sketch.text(290, 100, "V", font_size=15)
    sketch.arrow((264, base), (350, base), INK, 2)
    sketch.text(362, base, "N", font_size=15)
    turn = arc((290, 105), 50, 55, -45)
    sketch.line(turn[:-2], INK, 2)
    sketch.arrow(tuple(turn[-4]), tuple(turn[-1]), INK, 2)
    sketch.text(356, 100, "M", font_size=15)
    sketch.shape([(480, top), (550, top), (455, base), (480, base)], RED, fill_opacity=0.3, stroke=RED)
    sketch.box([(640, top), (685, base)], SEA, fill_opacity=0.3, stroke=SEA)
    sketch.lines(490, 196, "σ: linear,", "from N and M")
    sketch.lines(662, 196, "τ: V over", "the net web")
    return sketch


def reserve_factor() -> Sketch:
    """The load history of a nonlinear direct analysis; schematic"""
    sketch = Sketch(250)
    xs = np.linspace(0, 400, 81)
    curve = np.column_stack([110 + xs, 215 - 125 * np.tanh(xs / 75) - 0.11 * xs])
    sketch.arrow((110, 215), (600, 215))
    sketch.arrow((110, 215), (110, 20))
    sketch.text(606, 215, "deflection", "start")
    sketch.text(100, 24, "load", "end")
    sketch.line(curve, NAVY, 2.5)
    for (x, y), name, meaning in (
        (curve[20], "load_factor", "put on and taken off"),
        (curve[-1], "reserve_factor", "the first limit of set, strain or collapse"),
    ):
        sketch.dashed([(110, y), (x, y)])
        sketch.text(102, y, name, "end", fill=RED)
        sketch.arrow((x, y), (x - (215 - y) / 1.78, 215), SEA, 1.5)
        sketch.dot(x, y, 4.5, RED)
        sketch.text(x + 8, y + 16, meaning, "start")
    sketch.dimension((110, 240), (float(curve[-1, 0] - (215 - curve[-1, 1]) / 1.78), 240), "permanent set")
    return sketch


def shaft_line() -> Sketch:
    """A geared shaft line"""
    sketch = Sketch(215)
    for left, right, y, name in ((110, 370, 135, "propeller shaft"), (390, 610, 60, "coupling")):
        turns = np.linspace(left + 70, right - 70, 11)
        coil = [(x, y + 9 * (-1) ** k) for k, x in enumerate(np.mean(list(pairwise(turns)), axis=1))]
        sketch.line([(left, y), (turns[0], y), *coil, (turns[-1], y), (right, y)], INK, 2)
        sketch.text((left + right) / 2, y - 24, name)
    sketch.slab((86, 75), (110, 195))
    sketch.slab((370, 82), (390, 188), FITTING)
    sketch.slab((370, 38), (390, 82), FITTING)
    sketch.slab((610, 25), (670, 95))
    sketch.title(98, 60, "propeller")
    sketch.title(420, 170, "wheel")
    sketch.title(340, 50, "pinion")
    sketch.title(640, 112, "engine")
    sketch.text(398, 94, "ratio", "start", fill=FAINT)
    sketch.text(78, 135, "ice torque", "end", fill=RED)
    return sketch


SKETCHES = (nominal_stress, reserve_factor, shaft_line)
