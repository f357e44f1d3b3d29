"""One patch on one imperfect model: put on and taken off, and then raised to the first limit."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from icefem.case.direct import DirectOptions
from icefem.commands.direct.buckling import Buckle
from icefem.commands.direct.checks import PatchFigures
from icefem.commands.direct.members import group_name
from icefem.commands.direct.nonlinear.damage import Damage, Peak
from icefem.commands.direct.nonlinear.reserve import COLLAPSE, FirstLimit, LimitSearch, Unloading
from icefem.errors import ConvergenceError
from icefem.progress import Progress, step_line
from icefem.solver.elements.assembly import Elements
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.solver.nonlinear.lbfgs import vdot
from icefem.solver.nonlinear.path import NoConvergence
from icefem.solver.nonlinear.stability import unstable_modes
from load_patches import Patch

STALLED = "no convergence"


@dataclass(frozen=True)
class LimitPath:
    """The load raised past the cycle's, to the first `limit` or to the lowest reserve factor found before.

    `factor` is the multiple of the rule's load there, and `limit` is "" if none was reached. The curves are
    of the web's most deflected points, along the web and square to it, up to there and back.
    """

    factor: float
    limit: str
    stable: bool
    load_factors: tuple[float, ...]
    in_plane_mm: tuple[float, ...]
    sideways_mm: tuple[float, ...]


@dataclass(frozen=True)
class LoadCycle:
    """One patch put on and taken off. `carried` is the fraction borne; below 1, the sets are None.

    The sets and the strain are the maximum of `member`. The curve's deflection is the mean under the patch.
    """

    member: str
    patch: PatchFigures
    imperfection_mm: float
    carried: float
    stable: bool
    permanent_set_mm: float | None
    sideways_set_mm: float | None
    plastic_strain: float | None
    force_kn: tuple[float, ...]
    deflection_mm: tuple[float, ...]
    name: str = ""
    to_limit: LimitPath | None = None


class Outcome(NamedTuple):
    """`patch` is the one applied. The first of the `states` is loaded."""

    cycle: LoadCycle
    patch: Patch
    buckle: Buckle
    peaks: dict[str, Peak]
    first_limit: FirstLimit | None
    elements: Elements
    states: dict[str, State]


class Loading:
    """The model of `buckle`, with its mode as the imperfection. `increment` is a first load factor."""

    def __init__(
        self,
        buckle: Buckle,
        imperfection_mm: float,
        options: DirectOptions,
        increment: float,
        progress: Progress,
    ) -> None:
        side, patch = buckle.side, buckle.patch
        self._buckle, self._imperfection_mm, self._factor = buckle, imperfection_mm, options.load_factor
        mesh = side.model.mesh.moved(side.model.mesh.nodes + imperfection_mm * buckle.mode)
        self._solver = Solver(
            replace(side.model, mesh=mesh, large_deflection=True), side.case.model.shortcuts
        )
        self._force, self._rule_kn = side.force(patch), PatchFigures.of(patch).force_kn
        self._damage, self._progress = Damage(side, buckle.member, options), progress
        self._name, self._increment = group_name(side.layout, buckle.member), increment
        self._where = f"{self._name}, patch at x = {patch.centre[0]:.0f}, y = {patch.centre[1]:.0f} mm"
        self._deflections = [(0.0, np.zeros((2, len(self._damage.nodes))))]

    def run(self, lowest: float) -> Outcome:
        """`lowest` is the lowest reserve factor so far, beyond which this patch need not be followed."""
        try:
            span = self._buckle.side.layout.span
            search = LimitSearch(self._solver, self._force, self._damage, span, self._increment, self._record)
            limit = search.up_to(self._factor)
            path = limit and self._path(search, limit)
            cycle, states, peaks = self._cycle(search)
        except NoConvergence:
            reached, full = (each * self._rule_kn for each in (self._deflections[-1][0], self._factor))
            raise ConvergenceError(
                f"no convergence for the {self._where}, beyond {reached:.0f} of {full:.0f} kN"
            ) from None
        if limit and peaks and all(peak.value <= peak.limit for peak in peaks.values()):
            limit = limit._replace(factor=self._factor)
        if not path:
            limit = self._onward(search, lowest)
            path = self._path(search, limit)
        cycle = replace(cycle, to_limit=replace(path, factor=limit.factor) if limit else path)
        return Outcome(cycle, self._applied, self._buckle, peaks, limit, self._solver.elements, states)

    @property
    def _applied(self) -> Patch:
        patch = self._buckle.patch
        return replace(patch, pressure=self._factor * patch.pressure)

    def _cycle(self, search: LimitSearch) -> tuple[LoadCycle, dict[str, State], dict[str, Peak]]:
        branch, peaks, stable = search.branch, dict[str, Peak](), True
        carries = branch.load_to(self._factor, search.increment)
        states, curve = {"peak" if carries else "last": branch.point.state}, [(0.0, 0.0), *branch.curve]
        if carries:
            stable, (_, steps, peaks) = self._is_stable(search), search.unload()
            curve += [(load, self._mean_deflection(state)) for load, state in steps]
            states["unloaded"] = steps[-1][1]
        values = {quantity: peak.value for quantity, peak in peaks.items()}
        cycle = LoadCycle(
            member=self._buckle.member,
            patch=PatchFigures.of(self._applied),
            imperfection_mm=self._imperfection_mm,
            carried=1.0 if carries else branch.max_load / self._factor,
            stable=stable,
            permanent_set_mm=values.get("permanent_set"),
            sideways_set_mm=values.get("sideways_set"),
            plastic_strain=values.get("plastic_strain"),
            force_kn=tuple(load * self._rule_kn for load, _ in curve),
            deflection_mm=tuple(deflection for _, deflection in curve),
            name=self._name,
        )
        return cycle, states, peaks

    def _onward(self, search: LimitSearch, load: float) -> FirstLimit | None:
        try:
            return search.up_to(load)
        except NoConvergence:
            if search.branch.has_collapse_load:
                return FirstLimit(search.branch.max_load, COLLAPSE, None)
            return FirstLimit(search.safe_load, STALLED, None)

    def _path(self, search: LimitSearch, limit: FirstLimit | None) -> LimitPath:
        branch, points = search.branch, list(self._deflections)
        lateral, sideways = np.abs(points[-1][1]).argmax(axis=1)
        back: Unloading | None = search.unloaded
        if back and back.load == branch.point.load:
            points += [(load, self._damage.deflections(state.displacement)) for load, state in back.steps]
            lateral, sideways = (back.peaks[each].node for each in ("permanent_set", "sideways_set"))
        return LimitPath(
            factor=limit.factor if limit else branch.max_load,
            limit=limit.quantity if limit else "",
            stable=branch.is_past_maximum or branch.has_collapsed() or self._is_stable(search),
            load_factors=tuple(load for load, _ in points),
            in_plane_mm=tuple(float(each[0, lateral]) for _, each in points),
            sideways_mm=tuple(float(each[1, sideways]) for _, each in points),
        )

    def _is_stable(self, search: LimitSearch) -> bool:
        before, last = search.branch.before.state, search.branch.point.state
        return not unstable_modes(self._solver, before, last, self._solver.model.fixed, [])

    def _mean_deflection(self, state: State) -> float:
        return vdot(self._force, state.displacement) / (1000 * self._rule_kn)

    def _record(self, load: float, state: State) -> float:
        self._deflections.append((load, self._damage.deflections(state.displacement)))
        self._progress(
            step_line(f"loading {self._where}", load * self._rule_kn, mean := self._mean_deflection(state))
        )
        return mean
