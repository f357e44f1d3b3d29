"""A mesh and its fields in gmsh's format 4.1, as text.

meshio reads fields on quads and triangles together only from this version, and cannot write it for them.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from icefem.mesh.shell import ShellMesh


def msh_lines(
    mesh: ShellMesh, at_nodes: Mapping[str, np.ndarray], in_elements: Mapping[str, np.ndarray]
) -> Iterator[str]:
    """Each part is a physical group, with a surface for its quads and one for its triangles."""
    kinds, surface = np.unique(np.column_stack([mesh.triangles, mesh.part]), axis=0, return_inverse=True)
    surface, nodes, count = surface.ravel(), len(mesh.nodes), len(mesh.elements)
    order, starts = np.argsort(surface, kind="stable"), np.cumsum([0, *np.bincount(surface)])
    names = [f'2 {number} "{name}"' for number, name in enumerate(mesh.part_names, 1)]
    yield from ("$MeshFormat", "4.1 0 8", "$EndMeshFormat")
    yield from ("$PhysicalNames", str(len(names)), *names, "$EndPhysicalNames")

    yield from ("$Entities", f"0 0 {len(kinds)} 0")
    box = " ".join(map(str, [*mesh.nodes.min(axis=0), *mesh.nodes.max(axis=0)]))
    yield from (f"{number} {box} 1 {part + 1} 0" for number, (_, part) in enumerate(kinds, 1))
    yield from ("$EndEntities", "$Nodes", f"1 {nodes} 1 {nodes}", f"2 1 0 {nodes}")
    yield from map(str, range(1, nodes + 1))
    yield from (" ".join(map(str, point)) for point in mesh.nodes.tolist())

    yield from ("$EndNodes", "$Elements", f"{len(kinds)} {count} 1 {count}")
    for index, (is_triangle, _) in enumerate(kinds):
        corners = mesh.elements[order[starts[index] : starts[index + 1]], : 4 - is_triangle] + 1
        yield f"2 {index + 1} {2 if is_triangle else 3} {len(corners)}"
        yield from _numbered(corners, starts[index] + 1)
    yield "$EndElements"
    for name, values in at_nodes.items():
        yield from _field("NodeData", name, values)
    for name, values in in_elements.items():
        yield from _field("ElementData", name, values[order])


def _field(section: str, name: str, values: np.ndarray) -> Iterator[str]:
    rows = values.reshape(len(values), -1).astype(float)
    yield from (f"${section}", "1", f'"{name}"', "1", "0.0", "3", "0", *map(str, rows.shape[::-1]))
    yield from _numbered(rows, 1)
    yield f"$End{section}"


def _numbered(rows: np.ndarray, first: int) -> Iterator[str]:
    return (" ".join(map(str, [number, *row])) for number, row in enumerate(rows.tolist(), first))
