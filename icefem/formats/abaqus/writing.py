"""A shell model and its load steps as an input deck for CalculiX or Abaqus."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from icefem.solver.model import ShellModel
from icefem.structure.labels import kind_of

_PER_LINE = 10
# CalculiX reads 20 characters of a number and drops the rest unseen. This takes 19 at most.
_REAL = ".12g"


def deck_lines(
    title: str, model: ShellModel, steps: Sequence[np.ndarray], printed: Mapping[str, Sequence[int]]
) -> Iterator[str]:
    """`steps` has the nodal forces (n, 6) at the end of each; `printed` names the nodes to report."""
    mesh = model.mesh
    yield "*HEADING"
    # One line that begins with a letter, so that no name can become a keyword.
    yield "icefem: " + "".join(letter if " " <= letter <= "~" else "?" for letter in title)[:70]
    yield "** Units: N, mm, MPa"
    yield "*NODE, NSET=NALL"
    for number, (x, y, z) in enumerate(mesh.nodes.tolist(), 1):
        yield f"{number}, {x:{_REAL}}, {y:{_REAL}}, {z:{_REAL}}"
    yield from _elements(model)
    for name, nodes in printed.items():
        yield f"*NSET, NSET={name}"
        yield from _numbers(nodes)
    yield "*BOUNDARY"
    yield from (f"{node}, {dof}, {dof}" for node, dof in np.argwhere(model.fixed) + 1)

    for before, forces in zip([0 * steps[0], *steps], steps, strict=False):
        yield f"*STEP, NLGEOM{'' if model.large_deflection else '=NO'}, INC=1000"
        yield "*STATIC"
        yield "{0}, 1., 1e-5, {0}".format(_increment(before, forces))
        yield "*CLOAD"
        for node, dof in np.argwhere((forces != 0) | (before != 0)):
            yield f"{node + 1}, {dof + 1}, {forces[node, dof] + 0.0:{_REAL}}"
        for name in printed:
            yield f"*NODE PRINT, NSET={name}"
            yield "U"
        yield "*END STEP"


def _increment(before: np.ndarray, after: np.ndarray) -> str:
    """Five increments to load and three to unload; a slide's short steps keep their force, and take one."""
    start, end = np.abs(before).sum(), np.abs(after).sum()
    if np.abs(after - before).sum() < 0.7 * end and abs(end - start) < 0.02 * end:
        return "1."
    return "0.34" if end < start else "0.2"


def _elements(model: ShellModel) -> Iterator[str]:
    """A set for each part, made of one for each of its thicknesses.

    A plate in a plane of symmetry gets half its thickness. That is exact, as the plane keeps it from bending.
    """
    mesh = model.mesh
    thickness = mesh.thickness * mesh.share
    sets: dict[str, list[str]] = {}
    sections = []
    for part in np.unique(mesh.part):
        name, material = _label(kind_of(mesh.part_names[part])), model.materials[part]
        labels = sets.setdefault(name, [])
        steel = f"{name}-{len(labels) + 1}" if labels else name
        sections += [f"*MATERIAL, NAME={steel}", "*ELASTIC"]
        sections.append(f"{material.young:{_REAL}}, {material.poisson:{_REAL}}")
        if material.curve:
            moves = material.kinematic and len(material.curve) > 1
            sections.append("*PLASTIC, HARDENING=KINEMATIC" if moves else "*PLASTIC")
            sections += (f"{stress:{_REAL}}, {strain:{_REAL}}" for strain, stress in material.curve)
        for value in np.unique(thickness[mesh.part == part]):
            labels.append(f"{name}-{len(labels) + 1}")
            chosen = (mesh.part == part) & (thickness == value)
            for kind, corners, shaped in (("S4", 4, ~mesh.triangles), ("S3", 3, mesh.triangles)):
                if len(elements := np.flatnonzero(chosen & shaped)):
                    yield f"*ELEMENT, TYPE={kind}, ELSET={labels[-1]}"
                    rows = np.column_stack([elements, mesh.elements[elements, :corners]]) + 1
                    yield from (", ".join(map(str, row)) for row in rows.tolist())
            sections += [f"*SHELL SECTION, ELSET={labels[-1]}, MATERIAL={steel}", f"{value:{_REAL}}"]
    for name, labels in sets.items():
        yield f"*ELSET, ELSET={name}"
        yield from labels
    yield from sections


def _label(name: str) -> str:
    """A name that both programs take."""
    label = re.sub(r"[^A-Z0-9_]", "_", name.upper())[:40]
    return label if label[:1].isalpha() else f"PART_{label}"


def _numbers(indices: Iterable[int]) -> Iterator[str]:
    numbers = [str(index + 1) for index in indices]
    return (", ".join(numbers[start : start + _PER_LINE]) for start in range(0, len(numbers), _PER_LINE))
