"""`run`: from a case to its side's capacity, or to the permanent set that given loads leave."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from icefem.capacity.analysis import Capacity, find_capacity
from icefem.capacity.pull_in import (
    MAX_BENDING_RATIO,
    is_anchored,
    pull_in_capacity,
    relies_on_tension,
    with_edges_released,
)
from icefem.capacity.weakest import find_weakest
from icefem.case.imported_case import OwnCase, read_any_case, read_side
from icefem.case.model import Case
from icefem.case.reading import CaseLike
from icefem.checks.assessment import RuleChecks, assess_rules
from icefem.commands.mesh_check import halved, labelled
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.commands.run import COMMAND
from icefem.commands.run.figures import SafetyFactors
from icefem.commands.run.readings import gauge_histories, run_curve
from icefem.commands.run.result import RunResult
from icefem.errors import InputError
from icefem.output.cycle_tables import largest_set_mm
from icefem.output.mesh_check import MeshCheck, changes
from icefem.progress import Progress
from icefem.side.building import build_any_model
from icefem.side.frame_loads import design_load_kn, frame_three_hinge_kn
from icefem.side.history import peaks_kn
from icefem.side.ice_patch import measured_kn
from icefem.side.model import WHICH_FRAME, SideModel
from load_patches import LoadHistory, Patch

if TYPE_CHECKING:
    from pandas import DataFrame

    from icefem.tables.table import TableLike
else:
    # So that the annotations can be read at run time, without loading pandas.
    DataFrame = TableLike = Any


def run(
    case: CaseLike | OwnCase,
    *,
    load: "Patch | LoadHistory | Callable[..., Any] | DataFrame | None" = None,
    steps: Literal["all"] | int | Iterable[int] | None = None,
    measured: "TableLike | None" = None,
    check_mesh: bool = False,
    out: Out = None,
    progress: Progress | None = None,
) -> RunResult:
    """Load a side and unload it: to its allowable permanent set, or in the case's cycles or hits.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        load: The pressure in MPa, in place of the case's. A patch of `load_patches` has its centre in the
            side's coordinates; one at (0, 0) stands where the case puts it. A function of x and y, in mm from
            the patch centre, acts over the case's patch. A DataFrame is read as a table of `load.file`. The
            capacity is set against each of these, unless the case gives cycles. A `LoadHistory` is applied as
            it is, and then unloaded.
        steps: The points of the curve whose fields are kept: "all", or their numbers from 0; -1 is the last.
            With `out`, they are written as a time series for ParaView.
        measured: A test's curve, to draw over the result's: a file or a DataFrame with the columns
            "deflection", and "load" on one frame or the total "force". They are in mm and kN, unless their
            headings name other units.
        check_mesh: Solve again at half the element size, and give the change.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text as the work goes on.

    Returns:
        The capacity and other loads in kN on one frame, permanent sets in mm, the checks and their
            verdict.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: The analysis stopped short. Its `result` has what had converged.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> result = icefem.run(case)
        >>> result.first_yield_kn < result.capacity_kn
        True
        >>> from load_patches import LoadHistory, UniformPatch
        >>> twice = LoadHistory.cycles(UniformPatch(350, 300), peaks=[1, 3])
        >>> [round(cycle.peak_kn) for cycle in icefem.run(case, load=twice).cycles]
        [105, 315]
    """
    case, load_warnings = _with_arguments(read_side(case), load, steps)
    if measured is not None:
        from icefem.commands.run.measured_curve import MeasuredCurve

        test = MeasuredCurve(measured)
    rules = assess_rules(case) if isinstance(case, Case) else RuleChecks()
    side = build_any_model(case)
    if isinstance(case, OwnCase) and side.design:
        rules = RuleChecks(side.design.pressure_mpa, load=side.design, rule_set=side.design.rule_set)
    finer = _finer(case, side) if check_mesh else None
    folder = ResultsFolder(COMMAND, out, inputs=(measured,))
    weakest = find_weakest(case, progress) if isinstance(case, Case) and case.load.seeks_weakest else None
    if weakest:
        case = read_any_case(case, {"load.at_mm": weakest.side.patch.centre})
        assert isinstance(case, Case)
        rules, side = assess_rules(case), build_any_model(case)
        finer = _finer(case, side) if check_mesh else None
    capacity = weakest.capacity if weakest and not peaks_kn(side) else _analysed(side, progress)
    result = _with_pull_in(_result(case, side, rules, capacity), side, capacity, progress)
    result = _with_readings(replace(result, warnings=(*result.warnings, *load_warnings)), side, capacity)
    if measured is not None and any(result.curve.total_force_kn):
        result = replace(result, measured_curve=test.beside(result.curve))
    if result.snapshots and folder.path:
        from icefem.commands.run.steps import step_files

        result = replace(result, step_files=step_files(result.snapshots))
    if weakest:
        kept = (each for each in result.warnings if not each.startswith(WHICH_FRAME))
        result = replace(result, scanned_places=weakest.places, warnings=(*kept, *weakest.warnings))
    if finer and result.converged:
        check = _mesh_check(capacity, finer, progress)
        result = replace(result, mesh_check=check, warnings=(*result.warnings, *check.warnings))

    def write(result: RunResult, folder: Path) -> None:
        # The many runs of a study or a sizing draw nothing.
        from icefem.commands.run.files import write_run

        write_run(result, folder, side, rules, capacity.equilibrium_error)

    return folder.deliver(result, write, failure=capacity.failure, source=case.source)


def _with_arguments(case: Case | OwnCase, load: Any, steps: Any) -> tuple[Case | OwnCase, tuple[str, ...]]:
    """The case with these arguments of `run` as its keys, and warnings about the load."""
    if steps is not None:
        listed = list(steps) if isinstance(steps, Iterable) and not isinstance(steps, str) else steps
        case = read_any_case(case, {"output.steps": listed})
    if load is None:
        return case, ()
    from icefem.commands.run.given_load import with_load

    return with_load(case, load)


def _analysed(side: SideModel, progress: Progress | None) -> Capacity:
    if not side.case.load.indenter_mm:
        return find_capacity(side, progress)
    from icefem.capacity.indenting import indent

    return indent(side, progress)


def _with_readings(result: RunResult, side: SideModel, capacity: Capacity) -> RunResult:
    if side.case.gauges:
        from icefem.side.gauges import gap_warnings, place_gauges

        gauges = place_gauges(side)
        warnings = (*result.warnings, *gap_warnings(gauges))
        result = replace(result, gauges=gauge_histories(gauges, capacity.curve), warnings=warnings)
    if side.case.output:
        from icefem.commands.run.steps import chosen_snapshots

        kept, lacking = chosen_snapshots(capacity.curve, side.case.output.steps)
        result = replace(result, steps=tuple(kept), snapshots=kept, warnings=(*result.warnings, *lacking))
    return result


def _finer(case: Case | OwnCase, side: SideModel) -> SideModel:
    if isinstance(case, OwnCase) and not case.model.refine:
        raise InputError(f"{case.source}: `check_mesh` refines the mesh, which model.refine = false forbids")
    return halved(case, "model.mesh_mm", side.largest_element_mm, build_any_model)


def _mesh_check(coarse: Capacity, finer: SideModel, progress: Progress | None) -> MeshCheck:
    fine = _analysed(finer, labelled(progress))
    found = changes(_figures(coarse), _figures(fine))
    return MeshCheck(finer.mesh_mm, len(finer.shell.mesh.nodes), not fine.failure, found)


def _figures(capacity: Capacity) -> dict[str, float | None]:
    """Where the allowable permanent set was sought, the set is the same on any mesh."""
    loads = {
        "load_at_limit_set_kn": capacity.load_at_limit_set_kn,
        "collapse_kn": capacity.collapse_kn,
        "capacity_kn": capacity.capacity_kn,
    }
    lengths = {}
    if (cycles := capacity.cycles) and not (capacity.failure or capacity.load_at_limit_set_kn):
        lengths = {
            "permanent_set_mm": largest_set_mm(cycles),
            "deflection_mm": max(cycle.deflection_mm for cycle in cycles),
            "plate_dent_mm": max(cycle.plate_dent_mm for cycle in cycles),
        }
    return {**loads, **lengths, "first_yield_kn": capacity.first_yield_kn}


def _result(case: Case | OwnCase, side: SideModel, rules: RuleChecks, capacity: Capacity) -> RunResult:
    design = design_load_kn(side)
    three_hinge = frame_three_hinge_kn(side)
    loads = (
        capacity.first_yield_kn,
        three_hinge,
        capacity.load_at_limit_set_kn,
        capacity.collapse_kn,
        capacity.capacity_kn,
    )
    failure = [f"Not converged: {capacity.failure}."] if capacity.failure else []
    return RunResult(
        name=side.case.name,
        converged=not failure,
        nodes=len(side.shell.mesh.nodes),
        elements=len(side.shell.mesh.elements),
        symmetry=tuple("xy"[axis] for axis in side.planes),
        capacity_kn=capacity.capacity_kn,
        governed_by=capacity.governed_by,
        imperfection_check=capacity.imperfection_check,
        at_mm=side.patch.centre,
        location=_location(side),
        limit_set_mm=capacity.limit_set_mm,
        load_at_limit_set_kn=capacity.load_at_limit_set_kn,
        collapse_kn=capacity.collapse_kn,
        collapse_mode=capacity.collapse_mode,
        limit_point_kn=capacity.limit_point_kn,
        measured_kn=measured_kn(side.case, side.patch),
        first_yield_kn=capacity.first_yield_kn,
        three_hinge_kn=three_hinge,
        design_pressure_mpa=rules.design_pressure_mpa,
        frame_pressure_mpa=rules.load.frame_pressure_mpa if rules.load else None,
        design_load_kn=design,
        safety_factors=SafetyFactors(*(load / design if load and design else None for load in loads)),
        cycles=tuple(capacity.cycles),
        curve=run_curve(capacity.curve, has_indenter=bool(case.load.indenter_mm)),
        rule_set=rules.rule_set or None,
        mesh_changes=side.mesh_changes,
        checks=rules.checks,
        ship_checks=rules.ship_checks,
        warnings=(*failure, *capacity.warnings, *side.warnings, *rules.warnings),
        effort=capacity.effort,
        input=read_any_case(case, side.defaults()),
        fields=capacity.fields,
    )


def _location(side: SideModel) -> str:
    layout, centre = side.layout, side.patch.centre
    if not layout.is_drawn:
        return ""
    return f"{layout.describe(centre)}; the load is that on {layout.name_of([layout.loaded_member(centre)])}"


def _with_pull_in(
    result: RunResult, side: SideModel, capacity: Capacity, progress: Progress | None
) -> RunResult:
    if released := with_edges_released(side, capacity, result.three_hinge_kn):
        found = pull_in_capacity(released, progress)
        if found.capacity_kn:
            return replace(result, capacity_pull_in_kn=found.capacity_kn)
        warning = f"With the edges free to pull in, no capacity was found: {found.failure}."
    elif relies_on_tension(side, capacity, result.three_hinge_kn) and is_anchored(side):
        warning = (
            f"The load at the allowable permanent set is over {MAX_BENDING_RATIO} times the frame's "
            "three-hinge load, so the side's other parts carry most of it, largely in tension between the "
            "model's constrained edges. Check that the real side's boundary conditions are as firm."
        )
    else:
        return result
    return replace(result, warnings=(*result.warnings, warning))
