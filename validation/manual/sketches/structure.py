"""Sketches of a side's axes, sections, edges and fittings."""

from itertools import pairwise, product

import numpy as np

from icefem.output.drawings.svg import FAINT, INK, NAVY, RED
from validation.manual.sketches.pen import FITTING, PLATE, STEEL, Point, Sketch, arc

_DEPTHS = (0, 0.4, 0.9, 1.3)  # the plate, and the inboard edges of frames, stringers and web frames


def _oblique(x: float, y: float, z: float = 0) -> Point:
    """In frame spacings, seen from inboard, above and forward."""
    return 370 + 42 * x - 24 * z, 190 - 26 * y + 18 * z


def _webs(sketch: Sketch) -> None:
    """Cut at every crossing, so that the pieces can be painted from back to front."""
    xs, ys = range(-6, 7), (-6, -2, 2, 6)
    pieces = []
    for (i, x), (j, (low, high)) in product(enumerate(xs[1:-1], 1), enumerate(pairwise(ys))):
        layers, fill = (3, "#7fa3c7") if abs(x) == 3 else (1, STEEL)
        pieces += [(2 * i + 2 * j + 2 * k, (x, low), (x, high), k, layers, fill) for k in range(layers)]
    for (i, (aft, fore)), (j, y) in product(enumerate(pairwise(xs)), enumerate(ys[1:-1], 1)):
        pieces += [(2 * i + 2 * j + 2 * k, (aft, y), (fore, y), k, 2, FITTING) for k in range(2)]
    for _, one, other, layer, layers, fill in sorted(pieces):
        back, front = _DEPTHS[layer : layer + 2]
        edge = [_oblique(*one, front), _oblique(*other, front)]
        sketch.shape(
            [_oblique(*other, back), _oblique(*one, back), *edge], fill, stroke=fill, stroke_width=0.5
        )
        if layer == layers - 1:
            sketch.line(edge, NAVY, 0.6 + 0.7 * layers)


def axes() -> Sketch:
    """A transversely framed side of 3 by 3 bays, from inboard"""
    sketch = Sketch(410)
    sketch.slab(_oblique(-6, -6), _oblique(6, 6), PLATE)
    _webs(sketch)
    for name, end, shift in (
        ("x", (2.3, 0, 0), (10, 0)),
        ("y", (0, 3.6, 0), (10, 0)),
        ("z", (0, 0, 2.2), (-8, 7)),
    ):
        sketch.arrow(_oblique(0, 0), _oblique(*end), RED, 2)
        x, y = np.add(_oblique(*end), shift)
        sketch.text(x, y, name, fill=RED, font_size=16, font_weight="bold")
    sketch.dot(*_oblique(0, 0), 3.5, RED)
    sketch.leader("shell plate", (650, 60), _oblique(5.6, 5), "start")
    sketch.leader("stringer", (650, 146), _oblique(5.6, 2, 0.45), "start")
    sketch.leader("frame", (650, 200), _oblique(5, -0.3, 0.2), "start")
    sketch.leader("web frame", (650, 305), _oblique(3, -4, 0.7), "start")
    sketch.dimension((_oblique(0, 6)[0], 24), (_oblique(1, 6)[0], 24), "spacing s")
    sketch.dimension((76, _oblique(0, 2)[1]), (76, _oblique(0, -2)[1]), "span l")
    sketch.text(370, 392, "The four edges stand for decks and bulkheads. The sea is behind the plate.")
    return sketch


def members() -> Sketch:
    """The sections"""
    sketch = Sketch(250)
    base, top = 190, 66
    for x, name in ((100, "FB 200x12"), (285, "T 260x9/70x11.5"), (470, "L 200x9/90x14"), (660, "HP 200x10")):
        sketch.slab((x - 70, base), (x + 70, base + 11), PLATE)
        sketch.title(x, 226, name)
        height, thickness = name.split()[1].split("/")[0].split("x")
        if name.startswith("HP"):
            bulb = [(x + 12, top), *arc((x + 22, top + 9), 9, 70, -60), (x + 4, top + 30)]
            sketch.steel([(x - 4, base), (x - 4, top), *bulb, (x + 4, base)])
        else:
            sketch.slab((x - 4, base), (x + 4, top))
        sketch.dimension((x - 44, base), (x - 44, top), height)
        sketch.leader(thickness, (x + 28, 145), (x + 4, 145), "start")
    for left, right, width, thickness in ((257, 313, "70", "11.5"), (466, 530, "90", "14")):
        sketch.slab((left, top), (right, top - 10))
        sketch.dimension((left, 42), (right, 42), width)
        sketch.leader(thickness, (right + 16, top - 5), (right, top - 5), "start")
    return sketch


def _wall(sketch: Sketch, x: float, y: float) -> None:
    sketch.line([(x, y - 24), (x, y + 24)], INK, 1.6)
    sketch.strokes(np.array([[(x, y + each), (x - 7, y + each + 7)] for each in range(-24, 24, 8)]))


def _pin(sketch: Sketch, x: float, y: float, rolls: bool) -> None:
    sketch.shape([(x, y), (x - 9, y - 15), (x + 9, y - 15)], "white", stroke=INK)
    ground = y - (23 if rolls else 15)
    sketch.line([(x - 16, ground), (x + 16, ground)], INK, 1.6)
    sketch.strokes(np.array([[(x + each, ground), (x + each + 6, ground - 6)] for each in range(-16, 16, 7)]))
    for side in (-5, 5) if rolls else ():
        sketch.dot(x + side, y - 19, 3.4, "white", stroke=INK)


def edges() -> Sketch:
    """The boundary conditions of the plate's edge"""
    sketch = Sketch(190)
    along = np.linspace(0, 1, 30)
    hinged, fixed = np.sin(along * np.pi / 2), (1 - np.cos(along * np.pi)) / 2
    kinds = (
        ("pinned", hinged, "translations held"),
        ("clamped", fixed, "rotations too"),
        ("pull-in", hinged, "takes no tension"),
        ("symmetric", 1 - 0.6 * fixed, "a mirror plane"),
        ("free", 1 - 0.6 * along, "nothing held"),
    )
    for column, (name, deflection, meaning) in enumerate(kinds):
        x, y = 36 + 148 * column, 92
        slip = 10 * (name == "pull-in")
        sketch.dashed([(x, y), (x + 100, y)])
        sketch.line(np.column_stack([x + slip + (100 - slip) * along, y - 26 * deflection]), NAVY, 3)
        sketch.pressure(x + 36, x + 100, y + 4)
        if name == "clamped":
            _wall(sketch, x, y)
        elif name == "symmetric":
            sketch.line([(x, 40), (x, 120)], INK, 1, stroke_dasharray="10 3 2 3")
        elif name != "free":
            _pin(sketch, x + slip, y, rolls=bool(slip))
        sketch.title(x + 46, 146, name)
        sketch.text(x + 46, 164, meaning)
    return sketch


def _brackets(sketch: Sketch) -> None:
    base = 150
    sketch.steel([(50, base), (50, 108), (335, 108), (392, base - 9), (392, base)])
    sketch.line([(50, 108), (335, 108)], NAVY, 4)
    sketch.steel([(50, 106), (50, 50), (130, 106)], FITTING)
    for x in (50, 404):
        sketch.tee(x, base, 116, 34)
    sketch.line([(20, base), (440, base)], NAVY, 4)
    sketch.leader("end_brackets", (130, 56), (72, 86), "start")
    sketch.leader("sniped", (335, 70), (360, 126))
    sketch.text(220, 130, "frame")
    sketch.steel([(590, base), (590, 58), (612, 58), (690, base - 8), (690, base)], FITTING)
    sketch.tee(590, base, 94, 46)
    sketch.line([(510, base), (730, base)], NAVY, 4)
    sketch.leader("tripping_brackets", (672, 34), (632, 110))


def _web(sketch: Sketch) -> None:
    base, top = 385, 215
    sketch.slab((60, base), (700, top))
    for x in (150, 380, 610):
        corners = [*arc((x - 26, 312), 12, 270, 90), *arc((x + 26, 312), 12, 90, 0)]
        sketch.steel([(x, base), (x, 324), *corners, (x + 38, base)], "white")
        sketch.tee(x, base, 73, 44)
    sketch.slab((382, 372), (426, 326), FITTING)
    sketch.slab((607, 310), (613, top), FITTING)
    sketch.steel([*arc((245, 272), 32, 90, 270), *arc((285, 272), 32, -90, 90)], "white")
    sketch.dot(495, 272, 32, "white", stroke=FITTING, stroke_width=6)
    sketch.line([(60, top), (700, top)], NAVY, 5)
    sketch.line([(40, base), (720, base)], NAVY, 4)
    sketch.text(265, 272, "holes")
    sketch.leader("edge", (495, 196), (495, 240))
    sketch.leader("web_stiffeners", (640, 196), (610, 255))
    sketch.leader("cut_outs", (180, 410), (170, 350))
    sketch.leader("collar_mm", (420, 410), (405, 350))
    sketch.text(70, 236, "primary member", "start")


def fittings() -> Sketch:
    """Fittings, by their keys"""
    sketch = Sketch(428)
    _brackets(sketch)
    _web(sketch)
    return sketch


def beam_to_shell() -> Sketch:
    """An imported stiffener, before and after"""
    sketch = Sketch(190)
    for centre, name in ((180, "in the file"), (580, "solved")):
        sketch.line([(centre - 130, 140), (centre + 130, 140)], NAVY, 3)
        sketch.title(centre, 170, name)
    sketch.tee(180, 140, 100, 64, "#d5dde5")
    sketch.dashed([(180, 140), (180, 72)], INK)
    sketch.dot(180, 72, 6, RED)
    sketch.text(194, 72, "offset beam", "start")
    sketch.arrow((345, 90), (415, 90), FAINT, 3)
    sketch.tee(580, 140, 100, 64)
    sketch.text(596, 90, "shells", "start")
    old = [(centre + shift, 140.0) for centre in (180, 580) for shift in (-130, 0, 130)]
    new = [(580 + 32.5 * k, 140.0) for k in (-3, -2, -1, 1, 2, 3)]
    new += [(580, 140 - 25 * k) for k in (1, 2, 3, 4)] + [(548, 40), (612, 40)]
    for nodes, fill in ((old, "white"), (new, FITTING)):
        for x, y in nodes:
            sketch.dot(x, y, 4, fill, stroke=NAVY)
    return sketch


SKETCHES = (axes, members, edges, fittings, beam_to_shell)
