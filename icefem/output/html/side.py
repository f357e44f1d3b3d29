"""What the reports of `run` and `direct` both say about a side: its drawings and its steel."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from icefem.case.model import Case
from icefem.case.side.edges import SUPPORTING
from icefem.case.side.grillage import PLATED
from icefem.output.drawings.scaled import Area
from icefem.output.drawings.sheets import edge_conditions, side_sheets
from icefem.output.html.page import Block, Figure, Grid, grid
from icefem.output.result import Table
from icefem.solver.model import Material, ShellModel
from icefem.structure.labels import kind_of
from icefem.structure.layout import Layout
from icefem.structure.plates import Structure

_LISTED = 6
_CONSTRAINED = {
    "pinned": "all translations",
    "clamped": "all translations and rotations",
    "symmetric": "what a plane of symmetry constrains",
    "pull-in": "the translations but that across the edge",
    "free": "nothing",
}


def drawings(
    case: Case, layout: Layout, structure: Structure, patches: Sequence[Area], remark: str
) -> list[Block]:
    """Of a generated side. `remark` is about the patches."""
    sheets = side_sheets(case, layout, structure, patches, remark)
    return [Figure(sheet.drawing.markup(), sheet.caption) for sheet in sheets]


def edge_supports(layout: Layout) -> str:
    used = dict.fromkeys(layout.edge_conditions.values())
    meanings = "; ".join(
        f"{name}, {_CONSTRAINED[name]}" if len(used) > 1 else _CONSTRAINED[name] for name in used
    )
    text = f"The model's four edges are {edge_conditions(layout)}."
    text += f" Constrained there, at the members' ends too: {meanings}."
    if any(name in SUPPORTING for name in used):
        text += " A supported edge stands for a deck or bulkhead."
    if layout.of(*PLATED):
        text += (
            " Decks and bulkheads inside the model have their translations constrained at the inboard edge."
        )
    return text


def parts_table(shell: ShellModel) -> Grid:
    mesh, rows, groups = shell.mesh, [], defaultdict(list)
    for index, (name, steel) in enumerate(zip(mesh.part_names, shell.materials, strict=False)):
        # An imported mesh has a part for each thickness.
        groups["members" if name.endswith(" mm members") else kind_of(name), steel].append(index)
    for (name, steel), parts in groups.items():
        if len(sizes := np.unique(mesh.thickness[np.isin(mesh.part, parts)].round(2))):
            listed = (
                ", ".join(f"{size:g}" for size in sizes)
                if len(sizes) <= _LISTED
                else f"{sizes[0]:g} to {sizes[-1]:g}"
            )
            rows.append((name.replace("_", " "), listed + " mm", *_steel(steel)))
    columns = ("part", "thicknesses", "yield, MPa", "Young's modulus, MPa", "past yield")
    return grid(Table("Steel as modelled, after any deduction for corrosion", rows, columns))


def _steel(steel: Material) -> tuple[str, str, str]:
    if not steel.curve:
        return "-", f"{steel.young:g}", "stays elastic"
    hardening = "hardens kinematically" if steel.kinematic else "hardens"
    return f"{steel.curve[0][1]:g}", f"{steel.young:g}", hardening if steel.hardens else "perfectly plastic"
