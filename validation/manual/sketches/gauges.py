"""The sketch of shear gauges on a frame."""

from icefem.output.drawings.svg import INK, NAVY, RED
from validation.manual.sketches.pen import FITTING, PLATE, Sketch


def shear_gauges() -> Sketch:
    """A frame between two stringers, with its shear gauges and its shear force"""
    sketch, gauges = Sketch(300), (190, 570)
    for x in (96, 664):
        sketch.slab((x - 4, 20), (x + 4, 120))
    sketch.slab((100, 62), (660, 120), PLATE)
    sketch.slab((100, 55), (660, 62))
    sketch.slab((50, 120), (710, 128))
    sketch.pressure(325, 435, 129)
    sketch.text(448, 143, "F", "start", fill=RED, font_size=15)
    for number, x in enumerate(gauges, 1):
        for way in (-1, 1):
            sketch.line([(x - 9, 100 + 9 * way), (x + 9, 100 - 9 * way)], "#c77700", 3)
        sketch.text(x + 16, 100, f"γ{'₁₂'[number - 1]}", "start", font_size=15)
        sketch.dashed([(x, 130), (x, 272)])
    sketch.slab((368, 51), (392, 55), FITTING)
    sketch.leader("strain along the frame", (420, 28), (386, 52), "start")
    sketch.leader("shear = true", (230, 28), (192, 92), "start")
    sketch.text(108, 28, "stringer", "start")
    sketch.arrow((22, 124), (22, 84))
    sketch.arrow((22, 124), (46, 124))
    sketch.text(22, 74, "z")
    sketch.text(42, 138, "y")
    force = [(100, 222), (100, 187), (325, 187), (435, 257), (660, 257), (660, 222)]
    sketch.shape(force, NAVY, fill_opacity=0.15, stroke=NAVY)
    sketch.line([(100, 222), (660, 222)], INK, 0.8)
    sketch.text(260, 205, "shear force")
    sketch.dashed([(325, 187), (700, 187)])
    sketch.dimension((700, 187), (700, 257), "")
    sketch.text(710, 222, "F", "start", fill=RED, font_size=15)
    sketch.text(380, 286, "The shear force changes by the load between the gauges, wherever that acts.")
    return sketch


SKETCHES = (shear_gauges,)
