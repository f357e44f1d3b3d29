"""A mesh and its fields as files for ParaView and gmsh."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from icefem.formats.gmsh.writing import msh_lines
from icefem.mesh.shell import ShellMesh


def write_mesh(
    path: Path,
    mesh: ShellMesh,
    at_nodes: Mapping[str, np.ndarray],
    in_elements: Mapping[str, np.ndarray],
    compressed: bool = False,
) -> None:
    """As `.vtu` or `.msh`, by the suffix, with each element's thickness and part number."""
    if path.suffix.lower() != ".vtu":
        lines = msh_lines(mesh, at_nodes, {**in_elements, "thickness_mm": mesh.thickness})
        path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
        return
    import meshio

    kinds = (("quad", ~mesh.triangles, 4), ("triangle", mesh.triangles, 3))
    blocks = [(kind, chosen, corners) for kind, chosen, corners in kinds if chosen.any()]
    cell_data = _halved(in_elements) | {
        "thickness_mm": mesh.thickness,
        "part": (mesh.part + 1).astype(np.int32),
    }
    written = meshio.Mesh(
        mesh.nodes,
        [(kind, mesh.elements[chosen, :corners].astype(np.int32)) for kind, chosen, corners in blocks],
        _halved(at_nodes),
        {name: [values[chosen] for _, chosen, _ in blocks] for name, values in cell_data.items()},
    )
    meshio.vtu.write(path, written, compression="zlib" if compressed else None)


def _halved(arrays: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Single precision halves a result file."""
    return {
        name: each if each.dtype.kind in "iu" else each.astype(np.float32) for name, each in arrays.items()
    }
