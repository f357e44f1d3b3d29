"""The two branches of a load cycle: loading until a given load or collapse, and unloading."""

from collections.abc import Callable, Iterator
from copy import copy
from itertools import accumulate

from icefem.capacity import collapse
from icefem.solver.model import State
from icefem.solver.nonlinear.path import EquilibriumPath, PathPoint

UNLOADING_INCREMENTS = 3
_KEPT_STATES = 4


class LoadingBranch:
    """The rising part of a cycle, from `points` on: its last few states, and its curve.

    `record` is told each converged load and state, and returns the deflection. The structure collapses by
    `criteria`, with `span` as their reference length.
    """

    def __init__(
        self,
        path: EquilibriumPath,
        points: list[PathPoint],
        record: Callable[[float, State], float],
        span: float,
        criteria: collapse.CollapseCriteria = collapse.SIDE,
    ) -> None:
        self.path = path
        self.curve = [(point.load, record(point.load, point.state)) for point in points[1:]]
        self.fork: LoadingBranch | None = None
        self._points = list(points)
        self._record = record
        self._span = span
        self.criteria = criteria
        self._forks_at: Callable[[PathPoint], bool] | None = None

    @property
    def point(self) -> PathPoint:
        return self._points[-1]

    @property
    def before(self) -> PathPoint:
        return self._points[-2]

    @property
    def max_load(self) -> float:
        return max((load for load, _ in self.curve), default=0.0)

    @property
    def is_past_maximum(self) -> bool:
        return bool(self.curve) and collapse.is_past_limit_point(self.curve[-1][0], self.max_load)

    @property
    def has_collapse_load(self) -> bool:
        """Whether `max_load` is a collapse load: the load has dropped from it, or a mechanism has formed."""
        return self.is_past_maximum or (self.has_collapsed() and collapse.is_on_plateau(self.point))

    @property
    def first_limit_point(self) -> float | None:
        """The load from which the curve first dropped, if it has."""
        loads = [load for load, _ in self.curve]
        pairs = zip(loads, accumulate(loads, max), strict=True)
        return next((peak for load, peak in pairs if collapse.is_past_limit_point(load, peak)), None)

    def has_collapsed(self) -> bool:
        return self.criteria.met(self.point.state, self._span, self.point.load, self.max_load)

    def has_snapped_back(self) -> bool:
        has_fallen = self.point.load < (1 - collapse.SNAP_BACK_DROP) * self.max_load
        return has_fallen and self.path.snaps_back(self.point)

    def load_to(self, load: float, free_load: float = 0.0) -> bool:
        """Follow the path up to `load`. False if the structure collapses first."""
        while self.point.load < load and not self.has_collapsed():
            self.accept(self.path.step(self.point, load=load, free_load=free_load))
        return self.point.load >= load

    def short_of(self, peak_kn: float) -> collapse.CollapseUnderLoad:
        message = f"the side collapses at {self.max_load:.4g} kN, short of {peak_kn:g} kN"
        return collapse.CollapseUnderLoad(message, self.max_load)

    def fork_before(self, condition: Callable[[PathPoint], bool]) -> None:
        """Keep as `fork` a copy of this branch, as it is before the first point that meets `condition`."""
        self._forks_at = condition

    def accept(self, point: PathPoint) -> None:
        if self._forks_at and self._forks_at(point):
            self._forks_at = None
            self.fork = copy(self)
            self.fork.curve = list(self.curve)
            self.fork._points = [self._points[0], *self._points[1:][-1:]]
        self.curve.append((point.load, self._record(point.load, point.state)))
        self._points.append(point)
        del self._points[1:-_KEPT_STATES]

    def retreat(self, control: float) -> None:
        """Go back to the last kept point short of the control displacement `control`."""
        while len(self._points) > 1 and self.point.control >= control:
            self._points.pop()
        del self.curve[self.point.steps :]

    def release(self) -> None:
        """Free the states, and keep the curve."""
        self._points.clear()
        del self.path


def unloading(
    path: EquilibriumPath, peak: float, increments: int = UNLOADING_INCREMENTS
) -> Iterator[tuple[float, State]]:
    """Each remaining load and its state, as `path`, whose pattern opposes the load, takes off `peak`."""
    for point in path.up_to(path.origin(peak / increments), peak, free_load=peak / increments):
        yield peak - point.load, point.state
