"""A side's capacity, or the permanent set that given loads leave, from its model."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from icefem.capacity.collapse import (
    COLLAPSED_SIDE,
    SIDE,
    Collapse,
    CollapseCriteria,
    CollapseUnderLoad,
    TargetNotReached,
)
from icefem.capacity.loading import Cycle, Loading, Progress
from icefem.capacity.passes import Pass, Passes, SurveyedLength
from icefem.capacity.set_search import SET_TOLERANCE, cycle_to_set, peak_for_set
from icefem.capacity.settling import ImperfectionCheck, Limit, Outcome, settle, unsettled_warning
from icefem.capacity.stability_watch import Instability, StabilityWatch, slender_flat_bars
from icefem.side.fields import Fields, equilibrium_error, whole_fields
from icefem.side.history import peaks_kn, planned_hits
from icefem.side.meshing import default_mesh_mm
from icefem.side.model import SideModel
from icefem.side.modes import Mode, describe_mode
from icefem.side.surveyor import Surveyor
from icefem.solver.compiled.jit import must_compile
from icefem.solver.model import MAX_VALID_STRAIN, State
from icefem.solver.nonlinear.equilibrium import Effort
from icefem.solver.nonlinear.path import NoConvergence

COMPILING = "compiling the solver, once after an install"


@dataclass(frozen=True)
class CycleResult:
    """One cycle, hit or slide. The deflection and permanent set are read at `at_mm`.

    For a slide, that is where on its track the set is largest. After a hit, `sets_mm` has the set at the
    place of each of the case's hits. `equilibrium_error` is the reactions' misfit to the load at the
    peak, as a fraction of it.
    """

    peak_kn: float
    total_force_kn: float
    peak_pressure_mpa: float
    deflection_mm: float
    permanent_set_mm: float
    plate_dent_mm: float
    max_plastic_strain: float
    equilibrium_error: float
    at_mm: tuple[float, float] = (0.0, 0.0)
    sets_mm: tuple[float, ...] = ()


@dataclass(frozen=True)
class Target:
    """A permanent set to be found, in place of the case's limit and its cycles."""

    set_mm: float
    plate: bool = False

    @property
    def measure(self) -> SurveyedLength:
        name = "plate_dent" if self.plate else "deflection"
        return lambda surveyor, displacement: getattr(surveyor, name)(displacement)


@dataclass
class Capacity:
    """What the analysis found. With a `failure`, that is only what had converged until then.

    `capacity_kn` is the lowest load at which the side reaches any limit. It is not sought with a `Target`.
    """

    limit_set_mm: float
    capacity_kn: float | None = None
    governed_by: Limit | None = None
    imperfection_check: ImperfectionCheck | None = None
    first_yield_kn: float | None = None
    load_at_limit_set_kn: float | None = None
    collapse_kn: float | None = None
    collapse_mode: Mode | None = None
    limit_point_kn: float | None = None
    cycles: list[CycleResult] = field(default_factory=list)
    curve: list[tuple[float, float]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    effort: Effort = field(default_factory=Effort)
    fields: Fields | None = None
    equilibrium_error: float | None = None  # of the loaded state in `fields`
    failure: str | None = None


def find_capacity(
    side: SideModel, progress: Progress | None = None, target: Target | None = None
) -> Capacity:
    """Run the case's cycles or hits, or else find the load that leaves the allowable permanent set.

    Where the side loses stability on the way to its capacity, that is found again with an imperfection.
    """
    if progress and must_compile():
        progress(COMPILING)
    found, instability = _analysed(side, progress, target)
    if found.capacity_kn and side.case.model.check_imperfection:
        if doubt := instability or slender_flat_bars(side):
            _settle(found, side, doubt, progress and (lambda line: progress(f"imperfect side, {line}")))
    elif instability:
        found.warnings.append(unsettled_warning(side, instability, bool(found.capacity_kn)))
    found.warnings += range_warnings(side, found)
    return found


def _analysed(
    side: SideModel,
    progress: Progress | None,
    target: Target | None = None,
    criteria: CollapseCriteria = SIDE,
) -> tuple[Capacity, Instability | None]:
    peaks = () if target else peaks_kn(side)
    aim = target or Target(side.case.limits.set_mm(side.layout.spacing, side.layout.span))
    analysis = (_Moving if side.case.load.moves else _Standing)(side, aim, progress, criteria)
    loading, found = analysis.loading, analysis.found
    try:
        found.first_yield_kn = loading.first_yield_kn()
        if peaks:
            analysis.follow(peaks)
        else:
            analysis.search()
            found.load_at_limit_set_kn = found.cycles[-1].peak_kn
    except Collapse as collapse:
        found.collapse_kn = collapse.load_kn
        if collapse.lost:
            found.warnings.append(f"Past the collapse load, {collapse.lost}. The load may yet recover.")
    except (TargetNotReached, NoConvergence) as reason:
        found.failure = str(reason)
    analysis.conclude()
    if found.failure:
        load, deflection = found.curve[-1]
        found.failure += f"; the last converged state is {load:.4g} kN at {deflection:.4g} mm"
    elif not (peaks or target):
        _find_governing(analysis)
    return found, analysis.instability


def _settle(found: Capacity, side: SideModel, instability: Instability, progress: Progress | None) -> None:
    def analyse(imperfect: SideModel) -> Outcome:
        run, left = _analysed(imperfect, progress, criteria=COLLAPSED_SIDE if found.collapse_kn else SIDE)
        found.effort.add(run.effort)
        return Outcome(run.capacity_kn, run.governed_by, run.collapse_mode, run.failure, left)

    assert found.capacity_kn
    check, warnings = settle(side, found.capacity_kn, instability, analyse)
    found.imperfection_check = check
    found.warnings += warnings
    if check.imperfect_kn and check.imperfect_kn < check.perfect_kn:
        found.capacity_kn, found.governed_by = check.imperfect_kn, "imperfection"


def _find_governing(analysis: "_Standing | _Moving") -> None:
    """Set the load that the frame's search ended at against the one that dents the plate to the limit."""
    found = analysis.found
    load = found.load_at_limit_set_kn or found.collapse_kn
    assert load
    try:
        plate = analysis.plate_kn(load)
    except Collapse as snap:
        # The dent passes the limit after a limit point. The same one is found within the steps' noise.
        plate = snap.load_kn if snap.load_kn < (1 - SET_TOLERANCE) * load else None
    except (TargetNotReached, NoConvergence):
        found.failure = (
            f"the plate's dent may reach {found.limit_set_mm:.4g} mm below {load:.4g} kN, and the search for "
            "that load found no equilibrium"
        )
        return
    if plate and plate < load:
        found.capacity_kn, found.governed_by = plate, "plate"
    else:
        found.capacity_kn, found.governed_by = load, "frame" if found.load_at_limit_set_kn else "collapse"


def cycle_result(side: SideModel, surveyor: Surveyor, cycle: Cycle) -> CycleResult:
    peak = cycle.peak
    return CycleResult(
        peak_kn=cycle.peak_kn,
        total_force_kn=cycle.peak_kn * side.total_per_frame_load,
        peak_pressure_mpa=cycle.peak_kn * side.patch.peak(),
        deflection_mm=surveyor.deflection(peak.displacement),
        permanent_set_mm=surveyor.deflection(cycle.unloaded.displacement),
        plate_dent_mm=surveyor.plate_dent(cycle.unloaded.displacement),
        max_plastic_strain=cycle.unloaded.max_plastic_strain,
        equilibrium_error=equilibrium_error(peak, side.shell.fixed),
        at_mm=_read_at(side, side.patch.centre),
    )


def _read_at(side: SideModel, centre: tuple[float, float]) -> tuple[float, float]:
    """The place on the nearest frame."""
    frame = side.layout.loaded_member(centre).position
    return (centre[0], frame) if side.layout.across else (frame, centre[1])


class _Analysis:
    """Fills `found`: by `follow` or `search`, and then, however they end, by `conclude`."""

    def __init__(
        self, side: SideModel, aim: Target, progress: Progress | None, criteria: CollapseCriteria
    ) -> None:
        self._watch = StabilityWatch(side)
        self.loading = Loading(side, progress, self._watch.solver)
        self.aim = aim
        self.criteria = criteria
        self.found = Capacity(aim.set_mm, effort=self.loading.solver.effort)
        self.instability: Instability | None = None
        self._last: Cycle | None = None
        self._highest: Cycle | None = None

    def _add(self, cycle: Cycle, result: CycleResult) -> None:
        self.found.cycles.append(result)
        self._last = cycle
        if self._highest is None or cycle.peak_kn >= self._highest.peak_kn:
            self._highest = cycle

    def _close(self, before: State, last: State, collapsed: bool) -> None:
        """`last` is the last converged state, and `before` the one that its step began from."""
        found, loading = self.found, self.loading
        states = {"last": last}
        if self._last and not (found.failure or collapsed):
            states = {"peak": self._last.peak, "unloaded": self._last.unloaded}
            found.equilibrium_error = found.cycles[-1].equilibrium_error
        elif found.curve and found.curve[-1][0] > 0 and last.force.any():
            found.equilibrium_error = equilibrium_error(last, loading.side.shell.fixed)
        found.fields = whole_fields(loading.side.whole, loading.solver.elements, states)
        if collapsed:
            motion = (self._watch.solver.drops or [last.displacement - before.displacement])[-1]
            found.collapse_mode = describe_mode(loading.side, motion, collapse=True)
            self._watch.test_last_rise()
        elif self._highest:
            self._watch.test(self._highest.before_peak, self._highest.peak)
        peak = self._highest.peak if self._highest and not collapsed else None
        self.instability = self._watch.instability(peak, found.limit_point_kn)


class _Standing(_Analysis):
    def follow(self, peaks: tuple[float, ...]) -> None:
        for peak in peaks:
            cycle = self.loading.cycle(peak)
            self._add(cycle, cycle_result(self.loading.side, self.loading.surveyor, cycle))

    def search(self) -> None:
        surveyor, limit, branch = self.loading.surveyor, self.aim.set_mm, self.loading.branch("loading")
        branch.criteria = self.criteria
        branch.fork_before(lambda point: surveyor.plate_dent(point.state.displacement) > limit)
        cycle = cycle_to_set(self.loading, branch, partial(self.aim.measure, surveyor), limit)
        self._add(cycle, cycle_result(self.loading.side, self.loading.surveyor, cycle))

    def plate_kn(self, below_kn: float) -> float | None:
        """The load that dents the plate to the limit; None if `below_kn` is known to leave less."""
        loading, cycles, limit = self.loading, self.found.cycles, self.aim.set_mm
        branch = loading.branches[0].fork
        if cycles and cycles[-1].plate_dent_mm <= limit:
            return None
        if branch is None:
            # The dent was within the limit under load, so only unloading can have deepened it.
            return _plate_kn_afresh(self) if cycles else None
        if branch.max_load >= below_kn:
            return None
        return peak_for_set(loading, branch, loading.surveyor.plate_dent, limit)

    def conclude(self) -> None:
        found, branches = self.found, self.loading.branches
        found.curve = self.loading.curve
        found.limit_point_kn = next(filter(None, (branch.first_limit_point for branch in branches)), None)
        # A finished cycle has released its branch's states.
        if len(branches) == len(found.cycles) or not branches[-1].curve:
            self._close(self.loading.state, self.loading.state, collapsed=False)
            return
        branch = branches[-1]
        if branch.has_collapse_load:
            found.collapse_kn = branch.max_load
        self._close(branch.before.state, branch.point.state, found.collapse_kn is not None)


class _Moving(_Analysis):
    _passes: Passes | None = None
    _collapsed = False

    def follow(self, peaks: tuple[float, ...]) -> None:
        side, state = self.loading.side, self.loading.state
        self._passes = passes = Passes(self.loading, self.found.first_yield_kn)
        hits = planned_hits(side)
        for number, hit in enumerate(hits, 1):
            try:
                made = passes.make(state, hit, f"hit {number}")
            except CollapseUnderLoad as failure:
                self.found.collapse_kn, self._collapsed = failure.load_kn, True
                raise
            state = made.cycle.unloaded
            several = hits if side.case.load.hits or side.case.load.history else []
            self._record(made, tuple(passes.largest_set(each, state) for each in several))

    def search(self) -> None:
        self._passes = Passes(self.loading, self.found.first_yield_kn)
        (hit,) = planned_hits(self.loading.side, 1.0)[:1]
        self._record(self._passes.to_set(hit, self.aim.measure, self.aim.set_mm), ())

    def plate_kn(self, below_kn: float) -> float | None:
        """The load that dents the plate to the limit; None if `below_kn` is known to leave less."""
        dent = self._passes.dents_mm.get(below_kn) if self._passes else None
        return None if dent is not None and dent <= self.aim.set_mm else _plate_kn_afresh(self)

    def _record(self, made: Pass, sets: tuple[float, ...]) -> None:
        result = cycle_result(self.loading.side, made.surveyor, made.cycle)
        result = replace(
            result,
            total_force_kn=made.total_force_kn,
            peak_pressure_mpa=made.peak_pressure_mpa,
            deflection_mm=float(max(deflection for _, deflection in made.curve)),
            at_mm=_read_at(self.loading.side, made.place),
            sets_mm=sets,
        )
        self._add(made.cycle, result)
        self.found.curve += made.curve
        self.found.limit_point_kn = self.found.limit_point_kn or made.limit_point_kn

    def conclude(self) -> None:
        found, passes = self.found, self._passes
        if passes is None:
            found.curve = self.loading.curve
            self._close(self.loading.state, self.loading.state, collapsed=False)
            return
        if found.failure or found.collapse_kn:
            found.curve += passes.curve or [(0.0, 0.0)]
        self._close(passes.before, passes.state, self._collapsed or found.collapse_kn is not None)


def _plate_kn_afresh(done: _Standing | _Moving) -> float:
    aim = replace(done.aim, plate=True)
    analysis = type(done)(done.loading.side, aim, done.loading.progress, done.criteria)
    analysis.loading.solver.effort = done.found.effort
    analysis.found.first_yield_kn = analysis.loading.first_yield_kn()
    analysis.search()
    return analysis.found.cycles[-1].peak_kn


def range_warnings(side: SideModel, found: Capacity) -> Iterator[str]:
    if found.collapse_kn and not found.failure:
        ending = "." if found.governed_by in ("plate", "imperfection") else ", so this is its capacity."
        yield (
            f"The side collapses at {found.collapse_kn:.4g} kN by {found.collapse_mode}, before it has a "
            f"permanent set of {found.limit_set_mm:.3g} mm{ending}"
        )
    if (limit := found.limit_point_kn) and limit != found.collapse_kn:
        yield f"The load passes a limit point at {limit:.4g} kN, where a real side would snap through."
    if (strain := max((cycle.max_plastic_strain for cycle in found.cycles), default=0)) > MAX_VALID_STRAIN:
        yield f"The plastic strain reaches {strain:.2f}. The steel may tear, which is not modelled."
    if side.mesh_mm > 2 * (default := default_mesh_mm(side.layout)):
        yield (
            f"Elements of {side.mesh_mm:g} mm, against the default {default:.0f} mm, are likely to overstate "
            "the load."
        )
