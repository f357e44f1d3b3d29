"""The load at s/12 of the IA bow, with frames of one section modulus and ever more slender webs.

The model is one web-frame spacing long. Each frame is solved as drawn, and with the default tilt and ripple.
"""

from matplotlib.figure import Figure
from scipy.optimize import brentq

from icefem.case.side.section import Section
from icefem.structure.section_properties import section_properties
from validation.findings.common import Run, cell, main, solve
from validation.parts import Measured

ORIGINAL, PLATE_MM, SPACING_MM = Section.parse("T 260x9/70x11.5"), 20, 350
# The web's height over its thickness. The original's is 29.
SLENDERNESS = {"T": (12, 20, 29, 40, 55), "FB": (8, 12, 20, 29, 40)}


def section(kind: str, slenderness: float) -> Section:
    """With the original's elastic modulus. A tee keeps its flange's proportions and share of the area."""

    def sized(height: float) -> Section:
        thickness = height / slenderness
        scale = (kind == "T") * (height * thickness / ORIGINAL.web_area) ** 0.5
        return Section(
            kind, height, thickness, scale * ORIGINAL.flange_width, scale * ORIGINAL.flange_thickness
        )

    def modulus(each: Section) -> float:
        return section_properties(each, PLATE_MM, SPACING_MM).elastic_modulus_mm3

    return sized(brentq(lambda height: modulus(sized(height)) - modulus(ORIGINAL), 50, 600))


def compute() -> list[Run]:
    runs = []
    for kind, ratios in SLENDERNESS.items():
        for ratio in ratios:
            frame = section(kind, ratio)
            flange = f"/{frame.flange_width:.1f}x{frame.flange_thickness:.2f}" * (kind == "T")
            name = f"{kind} {frame.web_height:.1f}x{frame.web_thickness:.2f}{flange}"
            changes = {"grillage.frames.section": name, "grillage.bays": [1, 3], "model.flange_offset": True}
            for flaw in (None, {"plate_mm": 0, "bow_mm": 0}):
                labels = {"kind": kind, "ratio": ratio, "section": name, "imperfect": bool(flaw)}
                runs.append(solve("bow-ia", changes | {"imperfection": flaw}, **labels))
    return runs


def tabulate(runs: list[Run]) -> Measured:
    rows = []
    for kind, name in (("T", "tees"), ("FB", "flat bars")):
        chosen = [run for run in runs if run["kind"] == kind]
        rows.append([f"{name}: web height over thickness", *SLENDERNESS[kind]])
        rows += [["as drawn, kN", *map(cell, chosen[::2])], ["imperfect, kN", *map(cell, chosen[1::2])]]
    return Measured(rows[0], rows[1:])


def draw(runs: list[Run]) -> Figure:
    figure = Figure(figsize=(10, 4), layout="constrained")
    loads, curves = figure.subplots(1, 2)
    for colour, (kind, name) in enumerate({"T": "tees", "FB": "flat bars"}.items()):
        for imperfect, style, words in ((False, "o--", "as drawn"), (True, "s-", "tilted and rippled")):
            chosen = [run for run in runs if (run["kind"], run["imperfect"]) == (kind, imperfect)]
            capacities = [run["capacity_kn"] for run in chosen]
            loads.plot(SLENDERNESS[kind], capacities, style, color=f"C{colour}", label=f"{name}, {words}")
        for run, style in ((chosen[0], "-"), (chosen[-1], ":")):
            curve, label = run["curve"], f"{name}, h/t = {run['ratio']}"
            curves.plot(curve["deflection_mm"], curve["load_kn"], style, color=f"C{colour}", label=label)
    loads.set(xlabel="web height over thickness", ylabel="load on one frame at s/12 or collapse, kN")
    loads.set(title="Uikku bow, IA, at equal section modulus", ylim=(0, None))
    curves.set(
        title="Tilted and rippled", xlabel="deflection, mm", ylabel="load on one frame, kN", ylim=(0, None)
    )
    loads.legend()
    curves.legend(loc="lower center")
    return figure


if __name__ == "__main__":
    main("slenderness", compute, tabulate, draw)
