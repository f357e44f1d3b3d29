"""`*TRANSFORM` and `*ORIENTATION`: the axes of nodes' supports, loads, equations and couplings."""

import numpy as np

from icefem.formats.abaqus.assembly import Assembly, Scope
from icefem.formats.abaqus.cards import Card
from icefem.formats.abaqus.sets import Sets


def nodal_axes(assembly: Assembly, nodes: Sets, points: np.ndarray) -> dict[int, np.ndarray]:
    """The rows (3, 3) of the axes at each node that has others than the global ones."""
    found: dict[int, np.ndarray] = {}
    for card, scope in assembly.scoped("TRANSFORM"):
        chosen = nodes.used(card.required("NSET"), card.line, scope).indices
        found |= zip(chosen.tolist(), axes_at(card, scope, points[chosen]), strict=True)
    return {node: axes for node, axes in found.items() if np.abs(axes - np.eye(3)).max() > 1e-12}


def axes_at(card: Card, scope: Scope, points: np.ndarray) -> np.ndarray:
    """(k, axis, 3) of a rectangular, cylindrical or spherical system."""
    card.check()
    rows = list(card.rows(6 if card.keyword == "TRANSFORM" else 9))
    # An orientation's second line turns it further, by an angle.
    if not rows or any(
        len(rows) > 2 or any(row[2:]) or at.real(row[1], "the angle", 0.0) for at, row in rows[1:]
    ):
        raise card.line.refused("must be followed by one line, with the points a and b")
    line, row = rows[0]
    a, b, *origin = np.array([line.real(field, "a coordinate", 0.0) for field in row]).reshape(-1, 3)
    kind = card.parameters.get("TYPE", card.parameters.get("SYSTEM", "R"))[0]
    if kind == "R":
        a, b = a - sum(origin), b - sum(origin)
        x, z = np.tile(scope.turned(a), (len(points), 1)), scope.turned(np.cross(a, b))
    else:
        x, z = points - scope.placed(a), scope.turned(b - a)
    y = np.cross(z, x)
    if len(bad := points[np.linalg.norm(y, axis=1) <= 1e-9 * np.linalg.norm(x, axis=1) * np.linalg.norm(z)]):
        where = ", ".join(f"{each:.5g}" for each in bad[0])
        raise line.refused(f"a and b give no axes for the node at {where}, as all lie on one line")
    x = np.cross(y, z) if kind == "C" else x
    axes = np.stack([x, y, np.cross(x, y)], axis=1)
    return axes / np.linalg.norm(axes, axis=2, keepdims=True)
