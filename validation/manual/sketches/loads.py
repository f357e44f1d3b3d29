"""Sketches of the ice load, the dent that it leaves, and the hull angles that it depends on."""

from itertools import pairwise, product

import numpy as np

from icefem.output.drawings.svg import FAINT, INK, NAVY, RED
from load_patches import LinePatch, PeakedPatch, UniformPatch, Zone, ZonedPatch
from validation.manual.sketches.pen import PLATE, SEA, Sketch


def frame_load() -> Sketch:
    """The load on one frame"""
    sketch = Sketch(250)
    sketch.slab((90, 40), (670, 210), PLATE)
    sketch.box([(200, 100), (560, 150)], RED, fill_opacity=0.2, stroke=RED)
    sketch.box([(345, 100), (415, 150)], RED, fill_opacity=0.7)
    for x in range(170, 600, 70):
        sketch.line([(x, 40), (x, 210)], NAVY, 3 if x == 380 else 1.2)
    for x in (345, 415):
        sketch.dashed([(x, 26), (x, 210)], INK, 0.8)
    sketch.dimension((345, 26), (415, 26), "s")
    sketch.dimension((200, 236), (560, 236), "length_mm")
    sketch.dimension((694, 100), (694, 150), "height_mm")
    sketch.leader("load on one frame", (520, 22), (402, 112), "start", RED)
    sketch.dot(380, 125, 4, "white", stroke=INK)
    sketch.leader("at_mm", (276, 180), (380, 125))
    return sketch


def patches() -> Sketch:
    """The shapes of pressure, with the same force in each"""
    sketch = Sketch(245)
    zones = (Zone(24, 18, 0.15, centre=(-24, 0)), Zone(18, 12, 0.08, centre=(36, 0)))
    shapes = {
        "uniform": UniformPatch(144, 48),
        "peaked": PeakedPatch(144, 48, 24),
        "line": LinePatch(144, 48, 12, share=0.6),
        "zones": ZonedPatch(144, 48, zones),
    }
    xs = np.arange(-71, 72, 2.0)
    for column, (name, patch) in enumerate(shapes.items()):
        centre, mean = 104 + 184 * column, patch.force() / (144 * 48)
        profile = np.column_stack([centre + xs, 105 - 22 * patch(xs, 0 * xs) / mean])
        sketch.shape([(centre - 71, 105), *profile, (centre + 71, 105)], RED, fill_opacity=0.35, stroke=RED)
        x_edges, y_edges = range(-72, 73, 6), (-24, -9, -6, 6, 9, 24)
        for (left, right), (low, high) in product(pairwise(x_edges), pairwise(y_edges)):
            shade = patch.force(x=(left, right), y=(low, high)) / (6 * (high - low) * mean)
            cell = [(centre + left, 150 + low), (centre + right, 150 + high)]
            sketch.box(cell, RED, fill_opacity=round(shade / 4, 2), shape_rendering="crispEdges")
        frames = [[(centre + x, 116), (centre + x, 184)] for x in range(-72, 73, 24)]
        sketch.strokes(np.array(frames), NAVY, 0.7)
        sketch.title(centre, 202, name)
    sketch.text(380, 228, "Above, the pressure along the middle of the patch. Each shape has the same force.")
    return sketch


def set_and_dent() -> Sketch:
    """A level section through a dent, after unloading; exaggerated"""
    sketch = Sketch(265)
    base, frames = 200, np.array([80, 230, 380, 530, 680])
    sets = np.array([0, 34, 70, 44, 0])
    xs = np.linspace(80, 680, 241)
    bulge = np.array([6, 20, 30, 8])[np.minimum((xs - 80) // 150, 3).astype(int)]
    plate = base - np.interp(xs, frames, sets) - bulge * np.sin(np.pi * (xs - 80) / 150) ** 2
    sketch.dashed([(40, base), (720, base)], INK)
    sketch.line([(40, base), *zip(xs, plate, strict=True), (720, base)], NAVY, 4)
    for x, lift in zip(frames, sets, strict=True):
        sketch.tee(x, base - lift, 70, 36)
    sketch.line([(380, base - 68), (530, base - 42)], SEA, 2.4)
    for x, low, high in ((380, base, base - 68), (455, base - 55, base - 85)):
        sketch.arrow((x, (low + high) / 2), (x, high), RED, 1.5)
        sketch.arrow((x, (low + high) / 2), (x, low), RED, 1.5)
    sketch.text(372, base - 24, "permanent set", "end", fill=RED, font_weight="bold")
    sketch.leader("plate dent", (470, 50), (455, base - 87), colour=RED)
    sketch.text(455, base - 30, "straightedge", fill=SEA)
    sketch.dimension((380, 236), (530, 236), "spacing s")
    sketch.text(150, base + 16, "the plate as built")
    sketch.text(660, 240, "sea", fill=SEA, font_style="italic")
    sketch.text(660, 40, "inboard", font_style="italic")
    return sketch


def _waterplane(sketch: Sketch) -> None:
    xs = np.linspace(0, 1, 40)
    outline = np.column_stack([30 + 250 * xs, 180 - 100 * (1 - xs**2.2)])
    sketch.shape([(30, 180), *outline], PLATE)
    sketch.line(outline, NAVY, 3)
    sketch.line([(20, 180), (295, 180)], INK, 0.8, stroke_dasharray="10 3 2 3")
    x, y = outline[26]
    slope = np.arctan(100 * 2.2 * xs[26] ** 1.2 / 250)
    along, across = np.array([np.cos(slope), np.sin(slope)]), np.array([np.sin(slope), -np.cos(slope)])
    sketch.line([(x, y), (x + 96, y)], FAINT)
    sketch.line(np.array([(x, y), (x, y) + 100 * along]), FAINT)
    sketch.angle((x, y), 72, -np.degrees(slope), 0, "α")
    for name, direction in (("A", np.array([0, -1])), ("B", across)):
        sketch.dashed(np.array([(x, y) - 36 * direction, (x, y) + 56 * direction]), SEA, 1.3)
        sketch.text(x + 66 * direction[0], y + 66 * direction[1], name, fill=SEA)
    sketch.dot(x, y, 3.5)
    sketch.text(100, 166, "centreline", fill=FAINT)
    sketch.title(155, 215, "upper ice waterline")
    sketch.text(155, 233, "waterline_angle_deg")


def hull_angles() -> Sketch:
    """The hull angles at a station"""
    sketch = Sketch(280)
    _waterplane(sketch)
    views = (
        (385, 38, "β", "A: transverse", "frame_angle_deg"),
        (535, 33, "β′", "B: normal", "normal_frame_angle_deg"),
        (685, 52, "γ", "buttock", "buttock_angle_deg"),
    )
    for x, lean, name, view, key in views:
        step = np.array([np.sin(np.radians(lean)), -np.cos(np.radians(lean))])
        low, high = (x, 105) - 76 * step, (x, 105) + 56 * step
        sketch.shape([low, high, (x - 62, high[1]), (x - 62, low[1])], PLATE)
        sketch.line(np.array([low, high]), NAVY, 3)
        sketch.line([(x - 62, 105), (x + 60, 105)], SEA)
        if name == "γ":
            sketch.angle((x, 105), 38, 0, 90 - lean, name)
        else:
            sketch.line([(x, 105), (x, 175)], FAINT)
            sketch.angle((x, 105), 48, 270 - lean, 270, name)
        sketch.dot(x, 105, 3.5)
        sketch.title(x, 215, view)
        sketch.text(x, 233, key)
    sketch.text(380, 263, "tan β′ = tan β cos α,  and  tan β = tan α / tan γ", fill=RED)
    return sketch


SKETCHES = (frame_load, patches, set_and_dent, hull_angles)
