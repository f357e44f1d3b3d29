"""`dent`, the function behind `icefem dent`."""

from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path

from icefem.capacity.analysis import Capacity, CycleResult, Target, find_capacity
from icefem.capacity.weakest import placed_model
from icefem.case.imported_case import OwnCase, read_side
from icefem.case.model import Case
from icefem.case.reading import CaseLike
from icefem.commands.dent import COMMAND
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.output.curve_chart import Curve
from icefem.output.cycle_tables import cycle_tables
from icefem.output.result import Result, Table, flagged
from icefem.output.view.viewable import Viewable
from icefem.progress import Progress
from icefem.side.fields import Fields
from icefem.side.frame_loads import design_load_kn
from icefem.side.history import peaks_kn
from icefem.side.model import SideModel
from icefem.side.modes import Mode

_MIN_MM, _MAX_MM = 0.1, 1000


@dataclass(frozen=True, kw_only=True)
class DentResult(Result, Viewable):
    """The load that leaves a surveyed permanent set, within 0.2 % of that set.

    Attributes:
        load_kn: On one frame. If the side collapses on the way it is the collapse load, and `collapse_mode`
            says how.
        total_force_kn, peak_pressure_mpa: The same load over the whole patch, and at its highest.
        member, set_mm: What was asked: "frame" or "plate", and the set.
        cycles: The one cycle, with both the frame's set and the plate's dent.
        first_yield_kn, design_load_kn, curve, converged, input: As in `RunResult`.
    """

    command = COMMAND.name

    name: str
    converged: bool
    member: str
    set_mm: float
    load_kn: float | None
    total_force_kn: float | None
    peak_pressure_mpa: float | None
    first_yield_kn: float | None
    design_load_kn: float | None
    collapse_mode: Mode | None
    cycles: tuple[CycleResult, ...]
    curve: Curve
    warnings: tuple[str, ...]
    input: Case | OwnCase
    fields: Fields | None = field(default=None, repr=False)
    folder: Path | None = field(default=None, repr=False)

    def tables(self) -> list[Table]:
        damage = "plate dent" if self.member == "plate" else "permanent set"
        figures = (
            ("load on one frame", self.load_kn, ".1f", "kN"),
            ("total force", self.total_force_kn, ".0f", "kN"),
            ("peak pressure", self.peak_pressure_mpa, ".2f", "MPa"),
            ("load at first yield", self.first_yield_kn, ".1f", "kN"),
            ("design load", self.design_load_kn, ".1f", "kN"),
        )
        rows = [(name, format(value, form), unit) for name, value, form, unit in figures if value is not None]
        title = flagged(f"the load that left a {damage} of {self.set_mm:g} mm", self.converged)
        title = f"{self.name}: {title}" if self.name else title[0].upper() + title[1:]
        return [Table(title, rows), *cycle_tables(self.cycles, self.input.load)]

    def notes(self) -> list[str]:
        assumed = "This takes one hit with the case's patch. Another size, shape or place gives another load."
        return [*super().notes(), assumed]


def dent(
    case: CaseLike | OwnCase,
    set_mm: float,
    *,
    plate: bool = False,
    out: Out = None,
    progress: Progress | None = None,
) -> DentResult:
    """Find the load that left a surveyed permanent set at the patch centre.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        set_mm: The permanent set of the frame, in mm.
        plate: `set_mm` is the plate's dent instead, against a straightedge across two frames.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text as the work goes on.

    Returns:
        The load on one frame and the total force in kN, and the peak pressure in MPa.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: The analysis stopped short. Its `result` has what had converged.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> round(icefem.dent(case, set_mm=5).cycles[-1].permanent_set_mm, 1)
        5.0
    """
    if isinstance(set_mm, bool) or not isinstance(set_mm, Real) or not _MIN_MM <= set_mm <= _MAX_MM:
        raise InputError(f"`set_mm={set_mm!r}`: must be a number from {_MIN_MM:g} to {_MAX_MM:g} mm")
    case = read_side(case)
    if case.load.history:
        raise InputError(f"{case.source}: load.history: a dent is traced to one hit; leave the history out")
    if case.load.hits:
        raise InputError(
            f"{case.source}: load.hits: a dent is traced to one hit; give its place as load.at_mm instead"
        )
    side, target = placed_model(case, progress), Target(float(set_mm), plate)
    folder = ResultsFolder(COMMAND, out)
    found = find_capacity(side, progress, target)
    return folder.deliver(_result(case, side, target, found), failure=found.failure, source=case.source)


def _result(case: Case | OwnCase, side: SideModel, target: Target, found: Capacity) -> DentResult:
    load = None if found.failure else found.load_at_limit_set_kn or found.collapse_kn
    warnings = [f"Not converged: {found.failure}."] if found.failure else []
    if peaks_kn(side):
        warnings.append("The case's cycles are left out: the side is taken as undamaged before the hit.")
    return DentResult(
        name=side.case.name,
        converged=not found.failure,
        member="plate" if target.plate else "frame",
        set_mm=target.set_mm,
        load_kn=load,
        total_force_kn=load and load * side.total_per_frame_load,
        peak_pressure_mpa=load and load * side.patch.peak(),
        first_yield_kn=found.first_yield_kn,
        design_load_kn=design_load_kn(side),
        collapse_mode=found.collapse_mode,
        cycles=tuple(found.cycles),
        curve=Curve(*zip(*found.curve, strict=True)),
        warnings=(*warnings, *found.warnings, *side.warnings),
        input=side.case if case.load.seeks_weakest else case,
        fields=found.fields,
    )
