"""A stored result's fields, read from its `.vtu`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from icefem.errors import InputError
from icefem.mesh.shell import ShellMesh
from icefem.output.storing import checksum
from icefem.side.fields import Fields

if TYPE_CHECKING:
    import meshio

_CORNERS = {"quad": [0, 1, 2, 3], "triangle": [0, 1, 2, 2]}


@dataclass(frozen=True)
class FieldsFile:
    """What a result's JSON says of its `.vtu`."""

    file: str
    parts: tuple[str, ...]
    crc32: int


def read_fields(path: Path, record: FieldsFile) -> Fields:
    import meshio

    try:
        found = _fields(meshio.vtu.read(path), record.parts)
        intact = checksum(found) == record.crc32
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except Exception:  # meshio passes on whatever its XML, base64 and numpy calls raise
        intact = False
    if not intact:
        raise InputError(
            f"{path}: is damaged, or was not written with the result beside it; put back the file that was"
        )
    return found


def _fields(read: "meshio.Mesh", part_names: tuple[str, ...]) -> Fields:
    at_nodes = {name: _widened(name, values) for name, values in read.point_data.items()}
    in_elements = {name: _widened(name, np.concatenate(blocks)) for name, blocks in read.cell_data.items()}
    elements = np.concatenate([block.data[:, _CORNERS[block.type]] for block in read.cells]).astype(np.int64)
    thickness, part = in_elements.pop("thickness_mm"), in_elements.pop("part").astype(np.int64) - 1
    return Fields(ShellMesh(read.points.copy(), elements, thickness, part, part_names), at_nodes, in_elements)


def _widened(name: str, values: np.ndarray) -> np.ndarray:
    return values.astype(np.int64 if name.endswith("_id") else np.float64)
