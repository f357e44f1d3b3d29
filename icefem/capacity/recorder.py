"""What is read at each point of a curve besides its deflection: the reactions, the gauges and the fields."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from icefem.side.model import SideModel
from icefem.solver.elements.assembly import Elements
from icefem.solver.model import State

if TYPE_CHECKING:
    from icefem.side.step_fields import Snapshot


class Sample(NamedTuple):
    """The forces are on the whole side, along the patch's resultant. `gauges` is that of `read_gauges`."""

    force_kn: float = 0.0
    reaction_kn: float = 0.0
    gauges: np.ndarray | None = None
    snapshot: "Snapshot | None" = None
    indenter_mm: float = 0.0


class Deflection(float):
    """A deflection of the curve, with the `sample` of its state.

    The searches retreat, fork and drop whole tries. A sample that travels with its point stays in step with
    the curve through all of that, and is freed with it.
    """

    sample: Sample


def with_sample(deflection_mm: float, sample: Sample) -> Deflection:
    deflection = Deflection(deflection_mm)
    deflection.sample = sample
    return deflection


def sample_at(deflection_mm: float) -> Sample:
    """A plain number is the side at rest."""
    return deflection_mm.sample if isinstance(deflection_mm, Deflection) else Sample()


class Recorder:
    """Samples the states of one side. It loads the code for gauges and fields only where they are wanted."""

    def __init__(self, side: SideModel, elements: Elements) -> None:
        self._held = np.flatnonzero(side.shell.fixed[:, :3].any(axis=1))
        self._fixed = side.shell.fixed[self._held, :3]
        # The images cancel a force across a plane of symmetry, and double the others.
        resultant = side.unit_force[:, :3].sum(axis=0) * (side.whole.node_signs.min(axis=0) > 0)
        self._to_kn = 2 ** len(side.planes) * resultant / np.linalg.norm(resultant) / 1000
        self._gauges: Callable[[State], np.ndarray] | None = None
        self._snapshot: Callable[[State], Snapshot] | None = None
        if side.case.gauges:
            from icefem.side.gauges import place_gauges, read_gauges

            self._gauges = partial(read_gauges, place_gauges(side), elements)
        if side.case.output:
            from icefem.side.step_fields import SnapshotTaker

            self._snapshot = SnapshotTaker(side.whole, elements)

    def force_kn(self, state: State) -> float:
        return float(state.force.sum(axis=0)[:3] @ self._to_kn)

    def sample(self, state: State) -> Sample:
        reactions = (state.resisting[self._held, :3] - state.force[self._held, :3]) * self._fixed
        return Sample(
            force_kn=self.force_kn(state) + 0.0,
            reaction_kn=0.0 - float(reactions.sum(axis=0) @ self._to_kn),
            gauges=self._gauges(state) if self._gauges else None,
            snapshot=self._snapshot(state) if self._snapshot else None,
        )
