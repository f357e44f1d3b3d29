"""The capacity that `limit_thickness` takes from a case, or from the stored result of its run."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from icefem.case.imported_case import OwnCase, read_any_case, read_side
from icefem.case.load import WITHOUT_PEAKS
from icefem.case.model import Case
from icefem.case.reading import CaseLike, naming
from icefem.commands.limit_thickness.doubts import Doubt, Weight
from icefem.commands.limit_thickness.figures import Capacity
from icefem.errors import ConvergenceError, InputError
from icefem.output.result import Result
from icefem.progress import Progress

if TYPE_CHECKING:
    from icefem.commands.run.result import RunResult

HullLike: TypeAlias = CaseLike | OwnCase | Result
_MAIN_LINES = ("frames", "web_frames", "bulkheads")
# A case that gives no peaks is run to its capacity.
_WITHOUT_PEAKS = WITHOUT_PEAKS | {"load.hits": None, "load.history": None}


@dataclass(frozen=True)
class Hull:
    """The side at one gauge. `stored` is the result of an earlier run of its case."""

    case: Case | OwnCase
    source: str
    stored: "RunResult | None" = None

    @classmethod
    def of(cls, given: HullLike) -> "Hull":
        if isinstance(given, Result):
            return cls._of_result(given, "the result")
        if isinstance(given, str | PathLike) and (_is_result(Path(given))):
            from icefem.commands.read_result import read_result

            return cls._of_result(read_result(given), str(given))
        case = read_any_case(given)
        return cls(case, case.source)

    @classmethod
    def _of_result(cls, result: Result, source: str) -> "Hull":
        from icefem.commands.run.result import RunResult

        if not isinstance(result, RunResult):
            raise InputError(
                f"{source}: is of icefem {result.command}; `case` takes a case, or a run's result"
            )
        return cls(result.input, source, result)

    @property
    def loaded_length_mm(self) -> float | None:
        """How much of a line load one frame carries. For a longitudinal that is not its spacing."""
        case = self.case
        if isinstance(case, OwnCase):
            return case.model.frame_spacing_mm if case.model.framing == "transverse" else None
        if case.grillage.framing != "transverse":
            return None
        if not case.grillage.is_drawn:
            return case.grillage.frames.spacing_mm
        from icefem.checks.patch_place import placed_layout

        with naming(case.source):
            layout = placed_layout(case)[1]
        # The weakest place is not yet known, so the widest spacing counts.
        return (
            max(b - a for a, b in pairwise(layout.lines(0, None, _MAIN_LINES)))
            if case.load.seeks_weakest
            else layout.spacing
        )

    def is_same_run(self, other: "Hull") -> bool:
        return self.stored is other.stored and self.case == other.case

    def capacity(self, progress: Progress | None, doubts: list[Doubt]) -> Capacity:
        result, notes = self.stored, []
        if result is None or result.capacity_kn is None:
            from icefem.commands.run.api import run

            if result is not None:
                notes.append("it holds no capacity, so its case was run again")
            if self.case.load.hits or self.case.load.history:
                notes.append("its hits were not run; the capacity is that of one centred load")
            result = run(read_side(self.case, _WITHOUT_PEAKS), progress=progress)
        if result.capacity_kn is None or result.governed_by is None:
            raise ConvergenceError(f"{self.source}: the analysis gave no capacity", result)
        notes += result.warnings
        # Of a run's remarks, only that on its edges puts the capacity in doubt.
        for remark in result.remarks():
            doubts.append(
                Doubt(Weight.CAPACITY if "anchored" in remark else Weight.REMARK, remark, self.source)
            )
        if result.governed_by == "collapse":
            notes.append(
                "the structure collapses before the allowable permanent set, so that is its capacity"
            )
        doubts += [Doubt(Weight.CAPACITY, note, self.source) for note in notes]
        limit = self.case.limits.permanent_set
        names = {
            "frame": f"set of {limit}",
            "plate": f"plate dent of {limit}",
            "collapse": "collapse",
            "imperfection": "imperfect side's limit",
        }
        return Capacity(
            result.capacity_kn, result.first_yield_kn, names[result.governed_by], result.governed_by
        )


def hull_capacities(hulls: Sequence[Hull], progress: Progress | None, doubts: list[Doubt]) -> list[Capacity]:
    """A case that several gauges share is run once."""
    found: list[Capacity] = []
    for hull in hulls:
        twins = (known for other, known in zip(hulls, found, strict=False) if hull.is_same_run(other))
        found.append(next(twins, None) or hull.capacity(progress, doubts))
    return found


def ship_name(hulls: Sequence[Hull]) -> str:
    """What the cases share: a name, its part before a colon, a project, or else their first words."""
    for shared in (
        {hull.case.name for hull in hulls},
        {hull.case.name.partition(":")[0] for hull in hulls},
        {hull.case.document.project if hull.case.document else "" for hull in hulls},
    ):
        if len(shared) == 1 and (name := shared.pop()):
            return name
    places = zip(*(hull.case.name.split() for hull in hulls), strict=False)
    first = takewhile(lambda words: len({word.rstrip(",:;") for word in words}) == 1, places)
    return " ".join(words[0] for words in first).rstrip(",:;-– ")


def _is_result(path: Path) -> bool:
    try:
        return path.suffix == ".json" or path.is_dir()
    except OSError:
        return False  # reading it as a case gives the reason
