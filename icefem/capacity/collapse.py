"""When a structure has collapsed: the one definition, and the thresholds that each analysis gives it.

With the load P, its maximum so far P_max, the largest displacement component u, a reference length L and the
largest equivalent plastic strain e, loading ends as soon as

    P < (1 - max_load_drop) P_max,    u > max_displacement L,    or    e > max_plastic_strain.

A search for a load also ends in a deep snap-back. `docs/buckling.md` states the same for users.
"""

from dataclasses import dataclass

from icefem.solver.model import State
from icefem.solver.nonlinear.path import PathPoint

# A smaller relative drop of the load is the noise of a plateau, and no limit point.
LIMIT_POINT_DROP = 2e-3
# A search for a load ends in a snap-back that loses this fraction of it. A real side would jump from there,
# and the load that a static path later recovers depends on the order in which the webs happen to cripple.
SNAP_BACK_DROP = 0.05
# On a plateau, doubling the control displacement would add less than this fraction of the load.
_MAX_PLATEAU_SLOPE = 0.02


@dataclass(frozen=True)
class CollapseCriteria:
    """A limit of None does not apply. With `needs_yield`, an elastic structure may deflect without limit."""

    max_displacement: float
    max_load_drop: float | None = None
    max_plastic_strain: float | None = None
    needs_yield: bool = False

    def met(self, state: State, length: float, load: float = 0.0, max_load: float = 0.0) -> bool:
        if self.max_load_drop and load < (1 - self.max_load_drop) * max_load:
            return True
        if self.max_plastic_strain and state.max_plastic_strain > self.max_plastic_strain:
            return True
        too_far = abs(state.displacement[:, :3]).max() > self.max_displacement * length
        return bool(too_far) and (not self.needs_yield or state.max_plastic_strain > 0)


# A side's capacity is followed well past a limit point, as its load may recover. L is the frames' span.
SIDE = CollapseCriteria(max_displacement=0.3, max_load_drop=0.5)
# The imperfect run of a side whose load, as it is given, did not recover from its limit point.
COLLAPSED_SIDE = CollapseCriteria(max_displacement=0.3, max_load_drop=0.02)
# Primary members must carry the rule's load without a snap. L is the frames' span.
DIRECT = CollapseCriteria(max_displacement=0.1, max_load_drop=0.05)
# A deck may snap through, or be a spring. L is the model's size.
DECK = CollapseCriteria(max_displacement=3, max_plastic_strain=2, needs_yield=True)
# A RIKS step that names no end. L is the model's size.
RIKS = CollapseCriteria(max_displacement=0.3, max_load_drop=0.5, max_plastic_strain=2)


def is_past_limit_point(load: float, max_load: float) -> bool:
    return load < (1 - LIMIT_POINT_DROP) * max_load


def is_on_plateau(point: PathPoint) -> bool:
    return point.stiffness * point.control < _MAX_PLATEAU_SLOPE * point.load


class Collapse(Exception):
    """The load passed its maximum, `load_kn`, or stayed there, before the permanent set was reached.

    `lost` says why the path was not followed to any criterion of collapse, if it was not.
    """

    def __init__(self, load_kn: float, lost: str = "") -> None:
        self.load_kn = load_kn
        self.lost = lost


class TargetNotReached(Exception):
    """The path ended short of its target. The message says how."""


class CollapseUnderLoad(TargetNotReached):
    """The side cannot carry a given load. `load_kn` is its maximum, or None if it collapsed in a slide."""

    def __init__(self, message: str, load_kn: float | None) -> None:
        super().__init__(message)
        self.load_kn = load_kn
