"""A mesh and its fields as files for ParaView and gmsh.

The `.vtu` is written here, as importing meshio would take a twentieth of a small run.
"""

import struct
import zlib
from base64 import b64encode
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path

import numpy as np

from icefem.mesh.shell import ShellMesh

Arrays = Mapping[str, np.ndarray]

_VTK_QUAD, _VTK_TRIANGLE = 9, 5
_VTK_KINDS = {"f": "Float", "i": "Int", "u": "UInt"}


def write_mesh(
    path: Path, mesh: ShellMesh, at_nodes: Arrays, in_elements: Arrays, compressed: bool = False
) -> None:
    """As `.vtu` or `.msh`, by the suffix, with each element's thickness and part number."""
    if path.suffix.lower() == ".vtu":
        lines = _vtu_lines(mesh, at_nodes, in_elements, compressed)
    else:
        from icefem.formats.gmsh.writing import msh_lines

        lines = iter(msh_lines(mesh, at_nodes, {**in_elements, "thickness_mm": mesh.thickness}))
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)


def _vtu_lines(mesh: ShellMesh, at_nodes: Arrays, in_elements: Arrays, compressed: bool) -> Iterator[str]:
    """The quads come first, and then the triangles."""
    order = mesh.triangles.argsort(kind="stable")
    corners = np.where(mesh.triangles[order], 3, 4)
    by_element = _halved(in_elements) | {
        "thickness_mm": mesh.thickness,
        "part": (mesh.part + 1).astype(np.int32),
    }
    sections = {
        "Points": {"Points": mesh.nodes},
        "Cells": {
            "connectivity": mesh.elements[order][np.arange(4) < corners[:, None]].astype(np.int32),
            "offsets": corners.cumsum(dtype=np.int32),
            "types": np.where(corners == 4, _VTK_QUAD, _VTK_TRIANGLE).astype(np.uint8),
        },
        "PointData": _halved(at_nodes),
        "CellData": {name: values[order] for name, values in by_element.items()},
    }
    compressor = ' compressor="vtkZLibDataCompressor"' if compressed else ""
    yield '<?xml version="1.0"?>'
    yield f'<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"{compressor}>'
    yield f'<UnstructuredGrid><Piece NumberOfPoints="{len(mesh.nodes)}" NumberOfCells="{len(order)}">'
    for tag, arrays in sections.items():
        yield f"<{tag}>"
        yield from (_data_array(name, values, compressed) for name, values in arrays.items())
        yield f"</{tag}>"
    yield "</Piece></UnstructuredGrid></VTKFile>"


def _data_array(name: str, values: np.ndarray, compressed: bool) -> str:
    data = values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes()
    if compressed:
        packed = zlib.compress(data)
        # One block: the count of blocks, a block's size, the last one's, and its size when packed.
        text = b64encode(struct.pack("<4I", 1, len(data), len(data), len(packed))) + b64encode(packed)
    else:
        text = b64encode(struct.pack("<I", len(data)) + data)
    kind = f"{_VTK_KINDS[values.dtype.kind]}{8 * values.itemsize}"
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    attributes = f'type="{kind}" Name="{escape(name)}"{components} format="binary"'
    return f"<DataArray {attributes}>{text.decode()}</DataArray>"


def _halved(arrays: Arrays) -> dict[str, np.ndarray]:
    """Single precision halves a result file."""
    return {
        name: each if each.dtype.kind in "iu" else each.astype(np.float32) for name, each in arrays.items()
    }
