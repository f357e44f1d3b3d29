"""A shell model and its load steps as a Nastran deck for SOL 106, in large fields."""

from collections.abc import Iterator, Sequence

import numpy as np

from icefem.solver.model import Material, ShellModel
from icefem.structure.labels import PLATE, kind_of

_SUPPORTS = _INCREMENTS = _GAUGES = 1
_FIRST_LOAD = 101
# Nastran extrapolates a table, so its flat end is written out.
_FLAT_STRAIN = 1.0


def bulk_lines(
    title: str, model: ShellModel, steps: Sequence[np.ndarray], printed: Sequence[int]
) -> Iterator[str]:
    """`steps` has the nodal forces (n, 6) at the end of each; `printed` are the nodes to report."""
    yield from ("$ Units: N, mm, MPa", "SOL 106", "CEND")
    yield (
        "TITLE = icefem: "
        + "".join(each if each.isascii() and each.isalnum() else " " for each in title)[:50]
    )
    yield f"SET {_GAUGES} = " + ",\n  ".join(str(node + 1) for node in printed)
    yield from (f"DISPLACEMENT = {_GAUGES}", f"SPC = {_SUPPORTS}", f"NLPARM = {_INCREMENTS}")
    for index in range(len(steps)):
        yield from (f"SUBCASE {index + 1}", f"  LOAD = {_FIRST_LOAD + index}")
    # LGDISP 2 has large displacements, and forces that keep their direction.
    yield from (
        "BEGIN BULK",
        f"PARAM,LGDISP,{2 if model.large_deflection else -1}",
        f"NLPARM,{_INCREMENTS},10",
    )
    for number, point in enumerate(model.mesh.nodes.tolist(), 1):
        yield _card("GRID", number, "", *point)
    yield from _shells(model)
    for node in np.flatnonzero(model.fixed.any(axis=1)).tolist():
        yield _card("SPC1", _SUPPORTS, "".join(map(str, np.flatnonzero(model.fixed[node]) + 1)), node + 1)
    for number, forces in enumerate(steps, _FIRST_LOAD):
        if not len(loaded := np.flatnonzero(forces[:, :3].any(axis=1))):
            yield _card("FORCE", number, printed[0] + 1, "", 0.0, 0.0, 0.0, 1.0)
        for node in loaded.tolist():
            yield _card("FORCE", number, node + 1, "", 1.0, *forces[node, :3].tolist())
    yield "ENDDATA"


def _shells(model: ShellModel) -> Iterator[str]:
    """A property for each part and thickness, the plate first. A web in a plane of symmetry is halved."""
    mesh = model.mesh
    names = [kind_of(name) for name in mesh.part_names]
    keys = np.column_stack([np.not_equal(names, PLATE)[mesh.part], mesh.part, mesh.thickness * mesh.share])
    sections, section = np.unique(keys, axis=0, return_inverse=True)
    offsets = np.broadcast_to(mesh.offset * mesh.thickness, len(keys)).tolist()
    rows = zip((mesh.elements + 1).tolist(), (section.ravel() + 1).tolist(), offsets, strict=True)
    for number, (grids, group, offset) in enumerate(rows, 1):
        name, grids = ("CTRIA3", grids[:3]) if grids[2] == grids[3] else ("CQUAD4", grids)
        yield _card(name, number, group, *grids, "", offset or "")
    steels: dict[Material, int] = {}
    for number, (_, part, thickness) in enumerate(sections.tolist(), 1):
        steel = steels.setdefault(model.materials[int(part)], len(steels) + 1)
        name = "".join(each if each.isascii() and each.isalnum() else "_" for each in names[int(part)])
        yield f'$HMNAME PROP {number:>19}"{name[:40].upper()}"'
        yield _card("PSHELL", number, steel, thickness, steel, "", steel)
    for material, number in steels.items():
        yield from _material(number, material)


def _material(number: int, steel: Material) -> Iterator[str]:
    yield _card("MAT1", number, float(steel.young), "", float(steel.poisson))
    if steel.curve:
        last, highest = steel.curve[-1]
        curve = (*steel.curve, (last + _FLAT_STRAIN, highest))
        points = [each for strain, stress in curve for each in (strain + stress / steel.young, float(stress))]
        rule = 2 if steel.kinematic else 1
        yield _card("MATS1", number, number, "PLASTIC", "", 1, rule, float(steel.curve[0][1]))
        yield _card("TABLES1", number, *[""] * 7, 0.0, 0.0, *points, "ENDT")


def _card(name: str, *fields: int | float | str) -> str:
    texts = [f"{each + 0.0:.9E}" if isinstance(each, float) else str(each) for each in fields]
    # An exponent of three digits would not fit.
    texts = [f"{0.0:.9E}" if "E-" in each[-5:-3] else each for each in texts]
    rows = ["".join(each.rjust(16) for each in texts[start : start + 4]) for start in range(0, len(texts), 4)]
    # Large fields come in pairs of lines.
    rows += [""] * (len(rows) % 2)
    return "\n".join((f"{name}*" if not index else "*").ljust(8) + row for index, row in enumerate(rows))
