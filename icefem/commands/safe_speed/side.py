"""The shell model of the side, under the case's own patch and then under those of the collisions."""

from dataclasses import dataclass, field

from icefem.capacity.loading import Loading
from icefem.case.imported_case import OwnCase, read_any_case, read_side
from icefem.case.model import Case
from icefem.commands.run.api import run
from icefem.commands.run.result import RunResult
from icefem.commands.safe_speed.search import LimitPressure, Size, separation
from icefem.errors import ConvergenceError
from icefem.progress import Progress
from icefem.side.building import build_any_model
from icefem.side.ice_patch import frame_load_kn
from icefem.side.model import SideModel
from icefem.solver.nonlinear.path import NoConvergence
from icefem.structure.layout import Layout
from load_patches import UniformPatch

# That of class IA, as in Kujala et al. (2018), for a side whose class gives it none.
DEFAULT_HEIGHT_MM = 300.0
_HISTORY = ("cycles_kn", "factors", "hits", "slide_mm", "history", "indenter_mm")


@dataclass(frozen=True)
class PatchRun:
    """One run to the capacity under a uniform patch. `capacity_kn` is on one frame."""

    length_mm: float
    height_mm: float
    pressure_mpa: float
    capacity_kn: float
    governed_by: str
    warnings: tuple[str, ...] = field(default=(), repr=False)


class Side:
    """`own` is the run under the case's own patch, which also settles where every later patch stands."""

    def __init__(self, case: Case | OwnCase, progress: Progress | None) -> None:
        self._source, self._progress = case.source, progress
        self.runs: list[PatchRun] = []
        self.elastic_solutions = 0
        self.own, self.capacity_kn = self._run(_own_case(case), "the case's own patch")
        self._case = read_any_case(self.own.input, self._fixed(case))
        self._model = build_any_model(self.own.input)
        self.layout: Layout = self._model.layout

    def _fixed(self, case: Case | OwnCase) -> dict[str, object]:
        """A uniform patch at the place of the first run, and no second solution with the edges free."""
        centre = self.own.input.load.centre
        changes: dict[str, object] = {"load": {"at_mm": centre} if centre else {}}
        return changes | ({"model.check_pull_in": False} if isinstance(case, Case) else {})

    def first_estimate(self, load_kn: float) -> LimitPressure:
        """From a limit under the case's own patch."""
        patch = self._model.patch
        size = patch.length, patch.height
        return LimitPressure(self._room(), size, load_kn / self.frame_load_kn(size, 1))

    def _room(self) -> Size:
        """The largest patch about the centre that stays on the model."""
        sizes = []
        for axis, centre in enumerate(self._model.patch.centre):
            reaches = [abs(float(edge) - centre) for edge in self.layout.edges[axis]]
            is_mirrored = self.layout.condition_at(axis, centre) == "symmetric"
            sizes.append(2 * (max(reaches) if is_mirrored else min(reaches)))
        return sizes[0], sizes[1]

    def frame_load_kn(self, size: Size, pressure_mpa: float) -> float:
        return frame_load_kn(
            UniformPatch(*size, pressure=pressure_mpa).at(*self._model.patch.centre), self.layout
        )

    def capacity_mpa(self, size: Size) -> float:
        result, capacity = self._run(self._with_patch(size), _named(size))
        assert result.governed_by
        pressure = capacity / self.frame_load_kn(size, 1)
        self.runs.append(PatchRun(*size, pressure, capacity, result.governed_by, result.warnings))
        return pressure

    def nearest_run(self, size: Size) -> PatchRun:
        return min(self.runs, key=lambda each: separation(size, (each.length_mm, each.height_mm)))

    def yield_mpa(self, size: Size) -> float:
        """Raises `BucklesFirst`. The solution ends at first yield, so it costs only part of a run."""
        self.elastic_solutions += 1
        model: SideModel = build_any_model(self._with_patch(size))
        try:
            load = Loading(model, self._labelled(_named(size))).first_yield_kn()
        except NoConvergence:
            raise ConvergenceError(
                f"{self._source}: under {_named(size)}, first yield was not found"
            ) from None
        if load is None:
            raise BucklesFirst
        return load / self.frame_load_kn(size, 1)

    def _with_patch(self, size: Size) -> Case | OwnCase:
        return read_any_case(self._case, {"load.length_mm": size[0], "load.height_mm": size[1]})

    def _run(self, case: Case | OwnCase, patch: str) -> tuple[RunResult, float]:
        try:
            result = run(case, progress=self._labelled(patch))
        except ConvergenceError as error:
            reason = str(error).removeprefix(f"{self._source}: ")
            raise ConvergenceError(f"{self._source}: under {patch}, {reason}") from None
        assert result.capacity_kn
        return result, result.capacity_kn

    def _labelled(self, patch: str) -> Progress | None:
        progress = self._progress
        return progress and (lambda line: progress(f"{patch}, {line}"))


class BucklesFirst(Exception):
    """The side passes a limit point while it is still elastic."""


def _named(size: Size) -> str:
    return f"a patch of {size[0]:.0f} by {size[1]:.0f} mm"


def _own_case(case: Case | OwnCase) -> Case | OwnCase:
    """With one standing patch, and no peaks, so that it is run to its capacity."""
    changes: dict[str, object] = {f"load.{key}": None for key in _HISTORY}
    has_class_load = case.ship and case.ship.has_class and case.ship.family != "Vanern"
    if not (has_class_load or case.load.height_mm or case.load.shape == "table"):
        changes["load.height_mm"] = DEFAULT_HEIGHT_MM
    if case.load.hits and "at_mm" in case.load.hits[0].model_fields_set:
        changes["load.at_mm"] = case.load.hits[0].at_mm
    return read_side(case, changes)
