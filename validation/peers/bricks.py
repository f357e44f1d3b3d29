"""A quarter of a clamped panel in 20-node bricks, as a CalculiX deck. It uses nothing of icefem's mesher."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np

# A box is (low, high) for each of x, y and z.
Box = Sequence[tuple[float, float]]

_SQUARE, _MIDSIDES = ((0, 0), (2, 0), (2, 2), (0, 2)), ((1, 0), (2, 1), (1, 2), (0, 1))
# A brick's nodes in CalculiX's order, on a lattice of half its size.
_NODES = np.array(
    [
        (*at, z)
        for ring, levels in ((_SQUARE, (0, 2)), (_MIDSIDES, (0, 2)), (_SQUARE, (1,)))
        for z in levels
        for at in ring
    ]
)


def _lines(marks: set[float], size: float) -> np.ndarray:
    """Through the `marks`, with a line for the mid-side nodes between each two."""
    runs = (np.linspace(a, b, 2 * int(np.ceil((b - a) / size)) + 1) for a, b in pairwise(sorted(marks)))
    return np.unique(np.concatenate([*runs]))


def _inside(points: np.ndarray, box: Box) -> np.ndarray:
    low, high = np.transpose(box)
    return ((low < points) & (points < high)).all(axis=1)


def deck_lines(
    boxes: Sequence[Box],
    patch: Box,
    size_mm: float,
    curve: Sequence[tuple[float, float]],
    pressure_mpa: float,
) -> Iterator[str]:
    """One cycle. The first box is the plate, about z = 0, and the pressure is on its lower face in `patch`.

    The planes x = 0 and y = 0 are of symmetry, and the far ends are clamped. The set GAUGE is the origin.
    """
    lines = [_lines({0.0, *(end for box in (*boxes, patch) for end in box[k])}, size_mm) for k in range(3)]

    def places(lattice: np.ndarray) -> np.ndarray:
        return np.column_stack([lines[k][lattice[:, k]] for k in range(3)])

    cells = np.array([*product(*(range(0, len(each) - 1, 2) for each in lines))])
    cells = cells[np.any([_inside(places(cells + 1), box) for box in boxes], axis=0)]
    lattice, numbers = np.unique((cells[:, None] + _NODES).reshape(-1, 3), axis=0, return_inverse=True)
    x, y, z = places(lattice).T
    yield "*NODE"
    yield from (f"{k}, {a:.10g}, {b:.10g}, {c:.10g}" for k, (a, b, c) in enumerate(places(lattice), 1))
    yield "*ELEMENT, TYPE=C3D20R, ELSET=EALL"
    for k, nodes in enumerate(numbers.reshape(-1, 20) + 1, 1):
        yield ", ".join(map(str, [k, *nodes[:15]])) + ",\n" + ", ".join(map(str, nodes[15:]))
    yield f"*NSET, NSET=GAUGE\n{np.argmin(x * x + y * y + z * z) + 1}"
    yield "*MATERIAL, NAME=STEEL\n*ELASTIC\n206000, 0.3\n*PLASTIC"
    yield from (f"{stress:.10g}, {strain:.10g}" for strain, stress in curve)
    yield "*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL\n*BOUNDARY"
    for held, dofs in ((x == 0, "1, 1"), (y == 0, "2, 2"), ((x == x.max()) | (y == y.max()), "1, 3")):
        yield from (f"{node + 1}, {dofs}" for node in np.flatnonzero(held))
    loaded = np.flatnonzero(_inside(places(cells + 1), patch) & (cells[:, 2] == 0)) + 1
    for pressure, increment in ((pressure_mpa, 0.1), (0.0, 0.5)):
        yield f"*STEP, NLGEOM, INC=1000\n*STATIC\n{increment}, 1., 1e-5, {increment}\n*DLOAD"
        yield from (f"{element}, P1, {pressure:.10g}" for element in loaded)
        yield "*NODE PRINT, NSET=GAUGE\nU\n*END STEP"
