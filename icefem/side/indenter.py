"""The nodes of a side that a rigid flat indenter can touch."""

from dataclasses import dataclass

import numpy as np

from icefem.errors import InputError
from icefem.side.ice_patch import clipped, footprints
from icefem.side.model import SideModel

# The nodes may span an indenter this much smaller or larger than the case's without a warning.
_SIZE_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class Indenter:
    """It moves inboard, `sign` times the model's `axis`. At first its `nodes` lie `gaps` ahead of it.

    `corners` marks those of the nearest that lie furthest out, where the contact is first sought.
    """

    nodes: np.ndarray
    gaps: np.ndarray
    corners: np.ndarray
    axis: int
    sign: float
    warnings: tuple[str, ...]

    def inboard(self, nodal: np.ndarray) -> np.ndarray:
        """Of displacements or forces (n, 6), that component at its nodes."""
        return self.sign * nodal[self.nodes, self.axis]


def place_indenter(side: SideModel) -> Indenter:
    shell, surface = side.shell, side.surface
    inboard = side.placement[1][2] if side.placement else np.array([0.0, 0.0, 1.0])
    axis = int(np.abs(inboard).argmax())
    if abs(inboard[axis]) < 1 - 1e-9:
        raise _refusal(side, "needs a model.inboard that is an axis of the mesh file")
    ranges = clipped(footprints(side.case, side.patch)[0], side.layout)
    points = surface.points[surface.nodes]
    inside = ((points >= ranges[:, 0] - 1e-3) & (points <= ranges[:, 1] + 1e-3)).all(axis=1)
    # The solver cannot change the supports of a node that a multi-point constraint ties.
    inside &= ~np.isin(surface.solved[surface.nodes], shell.constraints.nodes)
    if not inside.any():
        raise _refusal(side, "no free node of the plate lies under the indenter; lessen model.mesh_mm")
    nodes, first = np.unique(surface.solved[surface.nodes[inside]], return_index=True)
    if shell.fixed[nodes, axis].any():
        raise _refusal(side, "the indenter reaches a support of the model; move it, or make it smaller")
    heights = shell.mesh.nodes[nodes] @ inboard
    gaps = heights - heights.min()
    outward = np.where(gaps < 1e-6, np.abs(points[inside][first] - ranges.mean(axis=1)).sum(axis=1), -1)
    spanned, given = np.ptp(points[inside], axis=0), np.ptp(ranges, axis=1)
    warning = (
        f"The indenter touches nodes alone, which span {spanned[0]:.0f} by {spanned[1]:.0f} mm of its "
        f"{given[0]:.0f} by {given[1]:.0f}. A finer mesh comes closer."
    )
    warnings = (warning,) if (spanned < (1 - _SIZE_TOLERANCE) * given).any() else ()
    return Indenter(
        nodes, gaps, outward > outward.max() - 1e-3, axis, float(np.sign(inboard[axis])), warnings
    )


def _refusal(side: SideModel, problem: str) -> InputError:
    return InputError(f"{side.case.source}: load.indenter_mm: {problem}")
