"""`run`: from a case to its side's capacity, or to the permanent set that given loads leave."""

from dataclasses import replace
from pathlib import Path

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
from icefem.commands.run.result import RunResult
from icefem.errors import InputError
from icefem.output.curve_chart import Curve
from icefem.output.cycle_tables import largest_set_mm
from icefem.output.mesh_check import MeshCheck, changes
from icefem.progress import Progress
from icefem.side.building import build_any_model
from icefem.side.frame_loads import design_load_kn, frame_three_hinge_kn
from icefem.side.history import peaks_kn
from icefem.side.ice_patch import measured_kn
from icefem.side.model import WHICH_FRAME, SideModel


def run(
    case: CaseLike | OwnCase,
    *,
    check_mesh: bool = False,
    out: Out = None,
    progress: Progress | None = None,
) -> RunResult:
    """Load a side and unload it: to its allowable permanent set, or in the case's cycles or hits.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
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
    """
    case = read_side(case)
    rules = assess_rules(case) if isinstance(case, Case) else RuleChecks()
    side = build_any_model(case)
    if isinstance(case, OwnCase) and side.design:
        rules = RuleChecks(side.design.pressure_mpa, load=side.design, rule_set=side.design.rule_set)
    finer = _finer(case, side) if check_mesh else None
    folder = ResultsFolder(COMMAND, out)
    weakest = find_weakest(case, progress) if isinstance(case, Case) and case.load.seeks_weakest else None
    if weakest:
        case = read_any_case(case, {"load.at_mm": weakest.side.patch.centre})
        assert isinstance(case, Case)
        rules, side = assess_rules(case), build_any_model(case)
        finer = _finer(case, side) if check_mesh else None
    capacity = weakest.capacity if weakest and not peaks_kn(side) else find_capacity(side, progress)
    result = _with_pull_in(_result(case, side, rules, capacity), side, capacity, progress)
    if weakest:
        kept = (each for each in result.warnings if not each.startswith(WHICH_FRAME))
        result = replace(result, scanned_places=weakest.places, warnings=(*kept, *weakest.warnings))
    if finer and result.converged:
        check = _mesh_check(capacity, finer, progress)
        result = replace(result, mesh_check=check, warnings=(*result.warnings, *check.warnings))

    def write(result: RunResult, folder: Path) -> None:
        # The many runs of a study or a sizing draw nothing.
        from icefem.commands.run.page import run_page
        from icefem.commands.run.weakest_map import save_map

        result.chart().save_png(folder / "curve.png")
        points = zip(result.curve.load_kn, result.curve.deflection_mm, strict=True)
        rows = "".join(f"{load:.8g},{deflection:.8g}\n" for load, deflection in points)
        (folder / "curve.csv").write_text(f"load_kn,deflection_mm\n{rows}", encoding="utf-8")
        if result.scanned_places:
            save_map(result, side, folder / "weakest.png")
        run_page(result, side, rules, capacity.equilibrium_error).write(folder)

    return folder.deliver(result, write, failure=capacity.failure, source=case.source)


def _finer(case: Case | OwnCase, side: SideModel) -> SideModel:
    if isinstance(case, OwnCase):
        raise InputError(
            f"{case.source}: `check_mesh` cannot refine the mesh of model.file; refine it in the program "
            "that made it, and run both"
        )
    return halved(case, "model.mesh_mm", side.mesh_mm, build_any_model)


def _mesh_check(coarse: Capacity, finer: SideModel, progress: Progress | None) -> MeshCheck:
    fine = find_capacity(finer, labelled(progress))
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
        curve=Curve(*zip(*capacity.curve, strict=True)),
        rule_set=rules.rule_set or None,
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
