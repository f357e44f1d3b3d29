"""The imperfection that settles a loss of stability: it must excite the mode that was found.

The building tolerances come first, as they deform every frame and panel, and not only the first to buckle.
Where they cannot excite the mode, or have not, the mode itself is added.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from icefem.capacity.stability_watch import Instability
from icefem.case.imperfection import Imperfection
from icefem.case.imported_case import read_any_case
from icefem.case.model import Case
from icefem.case.side.grillage import FRAMES
from icefem.side.building import build_any_model
from icefem.side.imperfection import deviations, resolved
from icefem.side.model import SideModel
from icefem.side.modes import describe_mode
from icefem.solver.nonlinear.stability import ModeClass
from icefem.structure.labels import PLATE

_MODE = Imperfection(shape="mode")
_NEIGHBOURS = 4


@dataclass(frozen=True, eq=False)
class ImperfectSide:
    """`side` is `built` from its case, with its nodes then moved by the modes named in `shapes`."""

    built: SideModel
    offsets: np.ndarray | None = None
    shapes: tuple[str, ...] = ()

    @property
    def shape(self) -> str:
        return " and ".join(self.shapes)

    @property
    def side(self) -> SideModel:
        built = self.built
        if self.offsets is None:
            return built
        shell = replace(built.shell, mesh=built.shell.mesh.moved(built.shell.mesh.nodes + self.offsets))
        # The analysis keeps to stable states where the case has an imperfection.
        case = built.case.model_copy(update={"imperfection": built.case.imperfection or _MODE})
        return replace(built, shell=shell, case=case)

    def exciting(self, instability: Instability) -> "ImperfectSide":
        """This side, which showed the `instability`, with an imperfection more."""
        old, shapes = self.built, self.shapes
        changes: dict[str, Any] = {}
        if isinstance(old.case, Case) and not old.case.imperfection:
            reversed_mm = _reversed(old, instability.motion)
            words = f" ({' and '.join(reversed_mm)} reversed)" if reversed_mm else ""
            changes = {"imperfection": {"shape": "tolerances", **reversed_mm}}
            shapes = (f"the default tolerances{words}",)
            if _tolerances_excite(old, instability):
                return ImperfectSide(build_any_model(read_any_case(old.case, changes)), None, shapes)
        kind = instability.classes[0] if instability.classes else ()
        if any(kind):
            changes["model.symmetry"] = False
        new = build_any_model(read_any_case(old.case, changes)) if changes else old
        mode, amplitude = instability.shape(), resolved(_MODE, old.layout, old.flat).amplitude_mm or 0
        offsets = _carried_over(old, new, mode * amplitude / np.linalg.norm(mode, axis=1).max(), kind)
        if self.offsets is not None:
            offsets += _carried_over(old, new, self.offsets, ())
        name = f"{amplitude:.3g} mm of the mode found, {describe_mode(old, mode)}"
        return ImperfectSide(new, offsets, (*shapes, name))


def _reversed(side: SideModel, motion: np.ndarray) -> dict[str, float]:
    """The tilt and ripple that must be reversed to go the way of `motion`, as an angle has a way to trip."""
    if side.layout.across in side.planes:
        return {}
    default = resolved(Imperfection(), side.layout, side.flat)
    sizes = {key: getattr(default, key) for key in ("tilt_mm", "web_mm")}
    alone = {key: Imperfection.model_construct(**{key: size}) for key, size in sizes.items()}
    return {
        key: -size
        for key, size in sizes.items()
        if np.vdot(deviations(alone[key], side.layout, side.flat), motion) < 0
    }


def _tolerances_excite(side: SideModel, instability: Instability) -> bool:
    """They leave the primary members straight, and are symmetric about mid-span.

    A bifurcation that they miss after all is met again in their own run; a limit point would not be.
    """
    if not instability.classes:
        return describe_mode(side, instability.shape()).member in (PLATE, *FRAMES)
    along = [index for index, axis in enumerate(side.planes) if axis == side.layout.along]
    return not (along and all(kind[along[0]] for kind in instability.classes))


def _carried_over(old: SideModel, new: SideModel, field: np.ndarray, kind: ModeClass) -> np.ndarray:
    """Translations (n, 3) of the class `kind` on the solved part of `old`, at the solved nodes of `new`."""
    if new is old:
        return field
    from scipy.spatial import KDTree

    whole = old.whole
    unfolded = whole.vectors(field)
    for is_antisymmetric, mirror in zip(kind, old.mirrors, strict=False):
        if is_antisymmetric:
            unfolded *= whole.node_signs[:, mirror[:, :3].any(axis=0)]
    # The meshes mostly coincide, and then the nearest node has all the weight.
    places = new.whole.mesh.nodes[: len(new.shell.fixed)]
    distances, nearest = KDTree(whole.mesh.nodes).query(places, _NEIGHBOURS)
    weights = 1 / np.maximum(distances, 1e-6) ** 2
    return np.einsum("nk,nkj->nj", weights / weights.sum(axis=1, keepdims=True), unfolded[nearest])
