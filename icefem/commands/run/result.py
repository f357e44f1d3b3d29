"""The result of a run: its figures with their verdict, as tables and as a chart."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from icefem.checks.assessment import Check
from icefem.commands.run import COMMAND
from icefem.commands.run.checks import analysis_checks
from icefem.commands.run.figures import RunFigures
from icefem.commands.run.readings import GaugeHistory, RunCurve, gauge_table, history_columns
from icefem.errors import InputError
from icefem.output.check_tables import check_tables
from icefem.output.curve_chart import Curve, CurveChart, Level
from icefem.output.cycle_tables import cycle_tables
from icefem.output.drawings.svg import COLOURS
from icefem.output.judged import Judged
from icefem.output.result import Table, flagged
from icefem.output.stored_fields import FieldsFile, read_fields
from icefem.output.storing import IN_MEMORY
from icefem.output.view.viewable import Viewable
from icefem.side.fields import Fields

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from icefem.tables.table import TableLike


@dataclass(frozen=True, kw_only=True)
class RunResult(RunFigures, Judged, Viewable):
    """The capacity of a side, or its response to given cycles. Loads are on one frame.

    Attributes:
        capacity_kn: The lowest load at which the side reaches any limit. Not sought if the case gives cycles.
        governed_by: That limit: "frame", "plate", "collapse" or "imperfection".
        capacity_pull_in_kn: The capacity with the edges free to pull in, where that was run.
        at_mm, location: The patch centre; on a drawn side also in frame numbers and heights.
        scanned_places: Of a search for the weakest place, each with `at_mm`, `capacity_kn`, and `relative`,
            its pressure over the weakest's. Only those whose `method` is "run" were solved on the case's
            mesh; an "estimate" may be off by a quarter.
        imperfection_check: Where the side had lost stability, by `unstable_kn`: its capacity as given,
            `perfect_kn`, and with the imperfection named in `shape`, `imperfect_kn`. The lower is
            `capacity_kn`. `governed_by`, `collapse_mode` and `nodes` are those of the imperfect side.
        load_at_limit_set_kn, limit_set_mm: The peak that leaves the allowable permanent set in the frame, and
            that set. `cycles`, `curve` and the fields are of this peak, also where the plate governs.
        collapse_kn, collapse_mode: The highest load, if the side did not recover from it, and how it
            collapsed.
        limit_point_kn: The load from which the curve first fell.
        measured_kn: The load on the frame at the patch centre, as the case's table has it.
        first_yield_kn, three_hinge_kn: The loads at first yield, and at a frame's collapse by beam theory. Of
            several hits, they are the first one's.
        design_pressure_mpa, frame_pressure_mpa, design_load_kn: The class's pressure, that on the frames, and
            its load on the frame, with the class's patch as far off the frame as the case's.
        safety_factors: `capacity`, `first_yield`, `three_hinge`, `limit_set` and `collapse`, over the design
            load.
        cycles: For each: `peak_kn`, `total_force_kn`, `peak_pressure_mpa`, `deflection_mm`,
            `permanent_set_mm`, `plate_dent_mm`, `max_plastic_strain`, and `equilibrium_error`, the sum of the
            load and the reactions over the load. A hit or slide has the `at_mm` where it is read, and
            `sets_mm`, the permanent set at every hit's position at that time.
        curve: `load_kn` and `deflection_mm` at every converged increment, or step. `total_force_kn` is the
            force on the whole side, and `reaction_kn` that of its supports. An indenter adds `indenter_mm`.
        gauges: For each: its `name`; the `at_mm`, `direction`, `part` and `face` where it reads, and whether
            it reads `shear`; and at each step `displacement_mm` as [ux, uy, uz], `strain` and `stress_mpa`.
        steps: The steps whose fields were kept, for `fields_at`.
        measured_curve: The `load_kn` and `deflection_mm` that were given as `measured`.
        analysis_checks: The capacity against the design load and a measured one; or the maximum permanent set
            and plate dent of given cycles against the limit. With a mesh check, the worse mesh counts.
        checks, ship_checks, rule_set: As in `RulesResult`.
        converged: False if the run stopped short; `warnings` then says where.
        nodes, elements, symmetry, effort: The part that was solved, and its increments, iterations and
            factorisations.
        mesh_changes: What made an imported mesh fit for ice: `mesh_mm`, the size, shells and beams before and
            after, and `converted`, with each `section` and its `beams`.
        mesh_check: `mesh_mm`, `nodes` and `converged` of the run at half the element size, and `changes`:
            each `quantity` with its `coarse` and `fine` value, and `change` = fine / coarse - 1.
        input: The case with its defaults filled in, which runs as it stands.
    """

    command = COMMAND.name
    has_report = True

    curve: RunCurve
    gauges: tuple[GaugeHistory, ...] = ()
    steps: tuple[int, ...] = ()
    measured_curve: Curve | None = None
    analysis_checks: tuple[Check, ...] = field(init=False)
    snapshots: dict[int, Any] | None = field(default=None, repr=False, compare=False, metadata=IN_MEMORY)
    step_files: dict[int, FieldsFile] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "analysis_checks", tuple(analysis_checks(self)))
        super().__post_init__()

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        return (*self.analysis_checks, *self.checks), self.ship_checks

    def marked_loads(self) -> list[tuple[str, float, float | None]]:
        """The name, size and safety factor of each load that is known, the capacity first."""
        return [(name, load, factor) for (name, load, _), factor in self._levels()]

    def chart(self) -> CurveChart:
        levels = [level for level, _ in self._levels()]
        return CurveChart(
            self.name, self.curve, levels, self.limit_set_mm, self.converged, self.measured_curve
        )

    def _levels(self) -> list[tuple[Level, float | None]]:
        factors = self.safety_factors
        red, purple, amber, green, blue, brown = COLOURS
        limit = self.input.limits.permanent_set
        if not limit.endswith("mm"):
            limit += f" = {self.limit_set_mm:.1f} mm"
        design, check = self.design_load_kn, self.imperfection_check
        perfect, imperfect = (check.perfect_kn, check.imperfect_kn) if check else (self.capacity_kn, None)
        dent = None if perfect in (self.load_at_limit_set_kn, self.collapse_kn) else perfect
        collapse = f"collapse by {self.collapse_mode.kind}" if self.collapse_mode else "collapse"
        loads = [
            (f"plate dent of {limit}", dent, brown, dent and design and dent / design),
            (collapse, self.collapse_kn, red, factors.collapse),
            (f"permanent set of {limit}", self.load_at_limit_set_kn, red, factors.limit_set),
            ("three hinges (beam theory)", self.three_hinge_kn, purple, factors.three_hinge),
            ("first yield", self.first_yield_kn, amber, factors.first_yield),
            (f"design load, at {self.frame_pressure_mpa or 0:.2f} MPa", self.design_load_kn, blue, None),
            ("measured load", self.measured_kn, green, None),
        ]
        flawed = ("with an imperfection", imperfect, "#444444", imperfect and design and imperfect / design)
        loads.insert(0 if self.governed_by == "imperfection" else 3, flawed)
        return [
            (Level(name, load, colour), factor) for name, load, colour, factor in loads if load is not None
        ]

    def tables(self) -> list[Table]:
        title = f"Rule checks, {self.rule_set}" if self.rule_set else "Rule checks"
        return [
            load_table(self, flagged(self.name, self.converged)),
            *cycle_tables(self.cycles, self.input.load),
            *([gauge_table(self.curve, self.gauges)] if self.gauges else []),
            *([self.mesh_check.table()] if self.mesh_check else []),
            *check_tables(self.checks, title),
            # Most cases describe the grillage alone; `icefem rules` says what the other checks lack.
            *check_tables([check for check in self.ship_checks if check.ok is not None], "Rest of the ship"),
        ]

    def notes(self) -> list[str]:
        part = ("the whole", "half", "a quarter")[len(self.symmetry)]
        model = f"Solved on {part} of the side: {self.nodes:,} nodes, {self.input.model.summary()}."
        return [
            *super().notes(),
            *self.remarks(),
            model,
            "This is an assessment of capacity, not class approval.",
        ]

    def remarks(self) -> list[str]:
        """Changes to an imported mesh, where the patch stands, and what the capacity owes to the edges."""
        remarks = [self.mesh_changes.summary()] if self.mesh_changes else []
        if self.scanned_places and self.at_mm:
            where = self.location or f"x = {self.at_mm[0]:.0f}, y = {self.at_mm[1]:.0f} mm"
            remarks.append(f"The weakest of {len(self.scanned_places)} places in the ice belt is at {where}.")
        elif self.location:
            remarks.append(
                f"The patch {'starts' if self.input.load.moves else 'is centred'} at {self.location}."
            )
        if self.imperfection_check and self.imperfection_check.imperfect_kn:
            remarks.append(str(self.imperfection_check))
        if self.capacity_kn and (released := self.capacity_pull_in_kn):
            factor = (
                f", {released / self.design_load_kn:.2f} times the design load" if self.design_load_kn else ""
            )
            remarks.append(
                f"{max(1 - released / self.capacity_kn, 0):.0%} of the capacity needs anchored edges. "
                f"With them free to pull in it is {released:.1f} kN{factor}."
            )
        return remarks

    def curve_figure(self, measured: "TableLike | None" = None, *, label: str = "measured") -> "Figure":
        """The load against the deflection, with the loads of the table drawn across it.

        Args:
            measured: A curve to draw over it, as for `run`.
            label: The name of that curve in the legend.

        Returns:
            A matplotlib figure.
        """
        drawn = self.measured_curve
        if measured is not None:
            from icefem.commands.run.measured_curve import MeasuredCurve

            drawn = MeasuredCurve(measured).beside(self.curve)
        return replace(self.chart(), measured=drawn, measured_label=label).figure()

    def to_frame(self) -> "DataFrame":
        """The curve and the gauges as a pandas table.

        Returns:
            A row for each step. The columns are those of `curve`, and for each gauge `NAME.ux_mm`,
                `NAME.uy_mm`, `NAME.uz_mm`, `NAME.strain` and `NAME.stress_mpa`.
        """
        from pandas import DataFrame

        return DataFrame(history_columns(self.curve, self.gauges)).rename_axis("step")

    def fields_at(self, step: int) -> Fields:
        """The whole side's fields at a step that the run kept.

        Args:
            step: One of `steps`. A negative number counts from the curve's end.

        Returns:
            As `fields`. At the nodes is `displacement_mm`. In the elements are `von_mises_mpa`,
                `plastic_strain`, the `normal`, and the tensors `stress_top_mpa`, `stress_bottom_mpa`,
                `strain_top` and `strain_bottom` as xx, yy, zz, xy, yz, xz. The normal points to the top face.

        Raises:
            InputError: The step was not kept, or its file is missing or damaged.
        """
        number = step + len(self.curve.load_kn) if isinstance(step, int) and step < 0 else step
        if self.snapshots and number in self.snapshots:
            return self.snapshots[number].fields()
        if self.folder and self.step_files and (record := self.step_files.get(number)):
            return read_fields(self.folder / PurePath(record.file).name, record)
        kept = ", ".join(map(str, self.steps[:20])) + (" and more" if len(self.steps) > 20 else "")
        raise InputError(
            f"step {step!r}: its fields were not kept; "
            + (f"those of {kept} were" if kept else "run with `steps`, or the case's output.steps")
        )


def load_table(result: RunResult, title: str) -> Table:
    columns = ("load on one frame", "kN", "safety factor")[: 3 if result.design_load_kn else 2]
    loads = [
        (
            f"capacity: {name}" if result.capacity_kn and not index else name,
            f"{load:.1f}",
            f"{factor:.2f}" if factor else "",
        )[: len(columns)]
        for index, (name, load, factor) in enumerate(result.marked_loads())
    ]
    return Table(title, loads, columns)
