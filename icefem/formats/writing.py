"""A mesh and its fields as files for ParaView and gmsh."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from icefem.mesh.shell import ShellMesh


def write_mesh(
    path: Path,
    mesh: ShellMesh,
    at_nodes: Mapping[str, np.ndarray],
    in_elements: Mapping[str, np.ndarray],
    compressed: bool = False,
) -> None:
    """As `.vtu` or `.msh`, by the suffix, with each element's thickness and part number."""
    import meshio

    kinds = (("quad", ~mesh.triangles, 4), ("triangle", mesh.triangles, 3))
    blocks = [(kind, chosen, corners) for kind, chosen, corners in kinds if chosen.any()]
    is_vtu = path.suffix.lower() == ".vtu"
    # Single precision halves a result file; gmsh's format takes only doubles.
    real = np.float32 if is_vtu else np.float64

    def stored(arrays: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        return {
            name: values if is_vtu and values.dtype.kind in "iu" else values.astype(real)
            for name, values in arrays.items()
        }

    cell_data = stored(in_elements)
    cell_data["thickness_mm"] = mesh.thickness
    for name in ("part",) if is_vtu else ("gmsh:physical", "gmsh:geometrical"):
        cell_data[name] = (mesh.part + 1).astype(np.int32)
    written = meshio.Mesh(
        mesh.nodes,
        [(kind, mesh.elements[chosen, :corners].astype(np.int32)) for kind, chosen, corners in blocks],
        stored(at_nodes),
        {name: [values[chosen] for _, chosen, _ in blocks] for name, values in cell_data.items()},
    )
    if is_vtu:
        meshio.vtu.write(path, written, compression="zlib" if compressed else None)
    else:
        written.field_data = {name: np.array([number, 2]) for number, name in enumerate(mesh.part_names, 1)}
        meshio.gmsh.write(path, written, "2.2", binary=True)
