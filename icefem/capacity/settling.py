"""A loss of stability, settled by finding the capacity again with an imperfection."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from icefem.capacity.imperfect_side import ImperfectSide
from icefem.capacity.stability_watch import Instability
from icefem.errors import InputError
from icefem.side.model import SideModel
from icefem.side.modes import Mode

Limit = Literal["frame", "plate", "collapse", "imperfection"]

# The first imperfection may leave a mode that it does not excite, which a second one adds.
_MAX_IMPERFECT_RUNS = 2


class Outcome(NamedTuple):
    """Of one search for the capacity."""

    capacity_kn: float | None
    governed_by: Limit | None
    collapse_mode: Mode | None
    failure: str | None
    instability: Instability | None


@dataclass(frozen=True)
class ImperfectionCheck:
    """The run with an imperfection that icefem added, as the side had lost stability.

    Attributes:
        unstable_kn: The load by which the side as given had met a bifurcation or a limit point; None if
            it had not, but has slender flat bars.
        perfect_kn, imperfect_kn: The capacity as given, and with the imperfection; None if that run failed.
        shape: The imperfection, in words.
        governed_by, collapse_mode, nodes: Those of the imperfect side.
    """

    unstable_kn: float | None
    perfect_kn: float
    imperfect_kn: float | None = None
    shape: str = ""
    governed_by: Limit | None = None
    collapse_mode: Mode | None = None
    nodes: int = 0

    def __str__(self) -> str:
        assert self.imperfect_kn
        change = self.imperfect_kn / self.perfect_kn - 1
        collapse = f"collapses, by {self.collapse_mode}, at" if self.collapse_mode else "takes"
        cause = f"lost stability by {self.unstable_kn:.4g} kN" if self.unstable_kn else "slender flat bars"
        return (
            f"The side has {cause}, so it was run again with "
            f"{self.shape}. It then {collapse} {self.imperfect_kn:.1f} kN, {abs(change):.1%} "
            f"{'less' if change < 0 else 'more'} than {self.perfect_kn:.1f} kN."
        )


def settle(
    side: SideModel, perfect_kn: float, instability: Instability, analyse: Callable[[SideModel], Outcome]
) -> tuple[ImperfectionCheck, list[str]]:
    """The lowest capacity of `side` with imperfections that excite its unstable modes, and what is left."""
    check, imperfect = ImperfectionCheck(instability.load_kn, perfect_kn), ImperfectSide(side)
    for _ in range(_MAX_IMPERFECT_RUNS):
        try:
            imperfect = imperfect.exciting(instability)
        except InputError as error:
            return check, [_failed(instability, str(error).removeprefix(f"{side.case.source}: "))]
        run = analyse(imperfect.side)
        if not run.capacity_kn:
            return check, [_failed(instability, run.failure)]
        if run.capacity_kn < (check.imperfect_kn or math.inf):
            check = replace(
                check,
                imperfect_kn=run.capacity_kn,
                shape=imperfect.shape,
                governed_by=run.governed_by,
                collapse_mode=run.collapse_mode if run.governed_by == "collapse" else None,
                nodes=len(imperfect.built.shell.mesh.nodes),
            )
        if not run.instability:
            return check, []
        instability = run.instability
    return check, [f"{instability} That is so even with {imperfect.shape}."]


def _failed(instability: Instability, reason: str | None) -> str:
    return f"{instability} The run that was to settle this failed: {reason}."


def unsettled_warning(side: SideModel, instability: Instability, has_capacity: bool) -> str:
    advice = 'Try an [imperfection] of shape = "mode"' if side.case.imperfection else "Add an [imperfection]"
    return f"{instability} {advice}{', or leave model.check_imperfection on' if has_capacity else ''}."
