"""The result of a direct analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from icefem.checks.checklist import Check
from icefem.commands.direct import COMMAND
from icefem.commands.direct.checks import DirectCheck, PatchFigures
from icefem.commands.direct.nonlinear.cycle import LoadCycle
from icefem.commands.direct.search import UtilisationMap
from icefem.output.check_tables import check_name, check_tables
from icefem.output.judged import Judged, not_made
from icefem.output.mesh_check import MeshChange, MeshCheck
from icefem.output.result import Table
from icefem.output.view.viewable import Viewable
from icefem.side.fields import Fields

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class SearchedPatch:
    """A patch, with the ranges over which its centre was moved."""

    length_mm: float
    height_mm: float
    pressure_mpa: float
    x_mm: tuple[float, float]
    y_mm: tuple[float, float]


@dataclass(frozen=True)
class Reactions:
    """The x, y and z of the supports' forces on the side, by edge, under the patch that governs `name`."""

    name: str
    patch: PatchFigures
    forces_kn: dict[str, tuple[float, float, float]]


@dataclass(frozen=True, eq=False)
class DirectResult(Judged, Viewable):
    """The stringers and web frames, each under its worst patch.

    Attributes:
        checks: Each also has its `patch` (`at_mm`, `length_mm`, `height_mm`, `pressure_mpa`, `force_kn`) and
            `at_mm`, the position on the member. A stress has its section's `shear_force_kn`, `moment_knm` and
            `shear_area_cm2`; an `opening`, "hole" or "cut-out", the point's `from_shell_mm`; a buckle that
            too, and its `elastic_factor` and `buckle_stress_mpa`. A connection's check gives forces, in kN.
            In a double side, `moment_knm` is the web's share.
        governing, utilisation: The analysis's check with the highest utilisation; each member's highest.
        rule_checks: Those that the analysis may not replace. `checks` ends with any that is not met.
        omissions: Where the analysis falls short. Those with a clause make it incomplete.
        reserve_factor: Of a nonlinear analysis: the multiple of the rule's load at the first limit.
        stress_checks: The linear nominal stresses and the connections, also in a nonlinear analysis.
        reactions: For each group of members, the `patch` that governs it, and the supports' `forces_kn` in x,
            y and z by edge.
        patches, positions: The rule's patches with the ranges of their centres; how many positions were
            tried.
        map: `utilisation` by member, in rows of `y_mm` and columns of `x_mm`: the highest by nominal stress
            under any patch centred there. It steps where a longer patch no longer fits.
        cycles: Of a nonlinear analysis: each `patch` as applied, with `load_factor`; its permanent sets and
            strain, the fraction `carried`, whether the peak was `stable`, and `force_kn` against the mean
            `deflection_mm` under the patch. `to_limit` has the `factor` to which it was then raised, the
            `limit` reached there, and `load_factors` against `lateral_mm` and `sideways_mm`.
        method, model, nodes, mesh_mm: What the search solved.
        equilibrium_error: The sum of the load and the reactions, over the load: under the governing patch, or
            in the worst cycle. None for beams.
        fields: The shells' under the governing patch. A linear analysis's stresses are local, and may pass
            yield. Beams have none.
        mesh_check: As in `RunResult`, of each check's utilisation; one under 0.005 counts as zero.
    """

    command = COMMAND.name
    has_report = True

    name: str
    ice_class: str
    rule_set: str
    method: str
    model: str
    converged: bool
    nodes: int
    mesh_mm: float | None
    patches: tuple[SearchedPatch, ...]
    positions: int
    utilisation: dict[str, float]
    governing: DirectCheck | None
    checks: tuple[DirectCheck, ...]
    stress_checks: tuple[DirectCheck, ...]
    cycles: tuple[LoadCycle, ...]
    warnings: tuple[str, ...]
    map: UtilisationMap
    sections: list[dict[str, float | str]] = field(repr=False)
    folder: Path | None = field(default=None, repr=False)
    rule_checks: tuple[DirectCheck, ...] = ()
    omissions: tuple[DirectCheck, ...] = ()
    mesh_check: MeshCheck | None = None
    equilibrium_error: float | None = None
    fields: Fields | None = field(default=None, repr=False)
    reserve_factor: float | None = None
    reactions: tuple[Reactions, ...] = ()
    connections: list[dict[str, float | str]] | None = field(default=None, repr=False)

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        asked: list[Check] = [*self.checks, *(each for each in self.omissions if each.clause != "-")]
        for each in _failing_on_finer(self.mesh_check):
            member, _, quantity = each.quantity.rpartition(".")
            asked.append(Check(member, quantity, "on the finer mesh", None, None, "", each.fine, ok=False))
        if not self.converged:
            asked.append(not_made("girders", "analysis", "it did not converge"))
        return asked, [each for each in self.omissions if each.clause == "-"]

    def map_figure(self) -> "Figure":
        """The utilisation over the patch's position, with each member's worst patch."""
        from icefem.commands.direct.plots import map_figure

        return map_figure(self.name, self.map, self.stress_checks)

    def tables(self) -> list[Table]:
        mesh = f", {self.mesh_mm:.0f} mm elements" if self.mesh_mm else ""
        rows = [
            ("rules", f"{self.rule_set}, class {self.ice_class}"),
            ("analysis", f"{self.method}, on {self.model} with {self.nodes:,} nodes{mesh}"),
            *(
                ("patch", f"{each.length_mm:.0f} x {each.height_mm:.0f} mm at {each.pressure_mpa:.3f} MPa")
                for each in self.patches
            ),
            *(("applied", text) for text in applied_patches(self)),
            ("positions tried", f"{self.positions:,}"),
        ]
        if reserve := reserve_check(self):
            rows.append(("reserve factor", f"{self.reserve_factor:.2f}, {reserve.name}: {reserve.reason}"))
        if (worst := self.governing) and worst != reserve:
            alone = len(analysed_checks(self)) == len(self.checks)
            label = "governing" if alone else "governing the analysis"
            rows.append((label, f"{check_name(worst)}, utilisation {worst.utilisation:.3f}"))
        rows += [("FAILS on the finer mesh", name) for name in finer_failures(self.mesh_check)]
        tables = [
            Table(self.name or "Direct analysis", rows),
            *(
                _reworded(table) if limit == "max" else table
                for limit, title, checks in by_limit([*analysed_checks(self), *self.omissions])
                for table in check_tables(checks, title)
            ),
        ]
        tables += check_tables(self.rule_checks, "Rule checks that still apply")
        tables += places_tables(self)
        return [*tables, self.mesh_check.table()] if self.mesh_check else tables


def reserve_check(result: DirectResult) -> DirectCheck | None:
    return next((check for check in result.checks if check.quantity == "reserve_factor"), None)


def by_limit(checks: Sequence[DirectCheck]) -> Iterator[tuple[str, str, list[DirectCheck]]]:
    """Those with a permissible value, those with a required one, and those not made; each with its title."""
    made = [check for check in checks if check.ok is not None]
    yield "max", "Primary members", [check for check in made if check.limit == "max"]
    yield "min", "Buckling and reserve", [check for check in made if check.limit == "min"]
    yield "", "Left out of the analysis", [check for check in checks if check.ok is None]


def as_permissible(cell: str) -> str:
    """For a table of checks whose limits are all maxima."""
    return "permissible" if cell == "required" else cell.removesuffix(" (at most)")


def _reworded(table: Table) -> Table:
    columns, *rows = (tuple(map(as_permissible, row)) for row in (table.columns, *table.rows))
    return Table(table.title, rows, columns)


def analysed_checks(result: DirectResult) -> list[DirectCheck]:
    """`checks`, without those that it repeats from `rule_checks`."""
    return [check for check in result.checks if check not in result.rule_checks]


def applied_patches(result: DirectResult) -> list[str]:
    """The patches of a nonlinear analysis as they were put on, with `direct.load_factor`."""

    def rule_mpa(patch: PatchFigures) -> float:
        alike = [each for each in result.patches if each.length_mm == patch.length_mm]
        there = (each for each in alike if each.y_mm[0] <= patch.at_mm[1] <= each.y_mm[1])
        return next(there, alike[0]).pressure_mpa

    patches = {(cycle.patch.length_mm, cycle.patch.pressure_mpa): cycle.patch for cycle in result.cycles}
    return [
        f"{each.force_kn:.0f} kN: {each.length_mm:.0f} x {each.height_mm:.0f} mm at {each.pressure_mpa:.3f} "
        f"MPa, {each.pressure_mpa / rule_mpa(each):.3g} times the rule's load"
        for each in patches.values()
    ]


def finer_failures(check: MeshCheck | None) -> list[str]:
    """The names of the checks that fail on the finer mesh alone."""
    return [each.quantity.replace(".", ", ").replace("_", " ") for each in _failing_on_finer(check)]


def _failing_on_finer(check: MeshCheck | None) -> list[MeshChange]:
    return [each for each in (check.changes if check else ()) if (each.coarse or 0) <= 1 < (each.fine or 0)]


def places_tables(result: DirectResult) -> list[Table]:
    places = [
        (
            check_name(check),
            f"{check.patch.length_mm:.0f}",
            *_whole(
                *check.patch.at_mm, *(check.at_mm or (None, None)), check.shear_force_kn, check.moment_knm
            ),
        )
        for check in result.checks
        if check.patch
    ]
    columns = (
        "check",
        "patch length",
        "patch x",
        "patch y",
        "member x",
        "member y",
        "shear, kN",
        "moment, kNm",
    )
    buckles = [
        (check.name, f"{check.elastic_factor:.2f}", f"{check.buckle_stress_mpa:.0f}", f"{check.actual:.2f}")
        for check in result.checks
        if check.quantity == "buckling_factor" and check.elastic_factor
    ]
    heads = ("member", "elastic factor", "stress in the buckle, MPa", "factor with plasticity")
    tables = Table("Worst places, in mm", places, columns), Table("Buckling", buckles, heads)
    return [table for table in tables if table.rows]


def _whole(*values: float | None) -> list[str]:
    return ["-" if value is None else str(round(value)) for value in values]
