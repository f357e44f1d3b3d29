"""All the drawings of a generated side, which `draw` writes and the reports show."""

import math
from collections.abc import Sequence

import numpy as np

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.checks.belt import ice_belt
from icefem.output.drawings.elevation import elevation
from icefem.output.drawings.profiles import profiles
from icefem.output.drawings.scaled import Area, Canvas, Ice, Sheet
from icefem.output.drawings.sections import level_section, upright_sections, web_details
from icefem.output.drawings.svg import Drawing
from icefem.structure.layout import Layout
from icefem.structure.plates import Structure


def ice_on(case: Case | OwnCase, patches: Sequence[Area]) -> Ice:
    belt = ice_belt(case)
    waterlines = {
        name: y for name, y in zip(("LIWL", "UIWL"), belt.waterlines, strict=True) if math.isfinite(y)
    }
    return Ice(patches, waterlines, belt.heights if math.isfinite(min(belt.heights, key=abs)) else None)


def side_sheets(
    case: Case,
    layout: Layout,
    structure: Structure,
    patches: Sequence[Area],
    remark: str = "",
    canvas: Canvas = Drawing,
) -> list[Sheet]:
    """`remark` is about the patches."""
    grillage, ice = case.grillage, ice_on(case, patches)
    x, y = np.mean([patches[0].x, patches[0].y], axis=1).tolist() if patches else layout.origin
    extras = {extra.name for extra in (*grillage.extra_members, *grillage.extra_sheets)}
    radius = grillage.vertical_radius_mm or grillage.horizontal_radius_mm
    origin = "is measured from the base line" if layout.is_drawn else "up, from the small ring"
    caption = [
        f"The side from inboard, in mm: x runs forward to the right, and y {origin}.",
        remark,
        "Dashed frames are intermediate ones." if grillage.intermediate_frames else "",
        "LIWL and UIWL are the lower and upper ice waterlines." if ice.waterlines else "",
        f"The shell is curved to a radius of {abs(radius):g} mm, and drawn rolled out." if radius else "",
        f"The webs stand at {grillage.web_angle_deg:g}° to the shell, and are drawn upright."
        if grillage.web_angle_deg != 90
        else "",
        "The inner side is left out." if grillage.double_side else "",
        f"The edges are {edge_conditions(layout)}.",
    ]
    return [
        Sheet(
            "elevation",
            elevation(layout, ice, structure.plates, extras, canvas).drawing,
            " ".join(filter(None, caption)),
        ),
        upright_sections(structure, layout, ice, (x, y), canvas),
        level_section(structure, layout, ice, (x, y), canvas),
        profiles(case, layout, layout.plating_at((x, y)).thickness, canvas),
        *web_details(structure, layout, (x, y), canvas),
    ]


def edge_conditions(layout: Layout) -> str:
    """As "pinned", or "symmetric (aft, fore) and pinned (bottom, top)"."""
    edges: dict[str, list[str]] = {}
    for name, condition in layout.edge_conditions.items():
        edges.setdefault("free to pull in" if condition == "pull-in" else condition, []).append(name)
    if len(edges) == 1:
        return next(iter(edges))
    return " and ".join(f"{condition} ({', '.join(names)})" for condition, names in edges.items())
