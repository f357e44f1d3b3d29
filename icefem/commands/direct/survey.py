"""The linear search over the whole side: the nominal stresses, the connections, and where to look closer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from icefem.commands.direct.checks import DirectCheck, compared, severe_loadings, stress_check
from icefem.commands.direct.cuts import panel_ends
from icefem.commands.direct.members import group_name
from icefem.commands.direct.openings import Opening, Ranking, find_openings
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.search import Criterion, Search, first_of_maxima, search, stresses
from icefem.commands.direct.shell import ShellSide
from icefem.structure.labels import kind_of
from icefem.structure.members import Point2
from load_patches import Patch

Row = dict[str, float | str]


@dataclass(frozen=True, eq=False)
class Survey:
    """`severe` has each group's patches besides those of the `checks`, by what they do most of.

    `openings` are those of each group that may prove the worst, with their patches.
    """

    scan: Search
    checks: list[DirectCheck]
    severe: dict[str, dict[str, Patch]]
    openings: dict[str, list[tuple[Opening, Patch]]]

    def buckling_starts(self, member: str) -> list[Patch]:
        severe = [patch for name, patch in self.severe[member].items() if name != "shear"]
        return [*severe, *(patch for opening, patch in self.openings[member] if opening.is_hole)]


def survey(problem: Problem) -> Survey:
    model, criteria, options = problem.model, problem.criteria, problem.options
    shells = model if isinstance(model, ShellSide) else None
    probes, limits, places, ranking = list[Criterion](), dict[str, np.ndarray](), list[Point2](), None
    if shells:
        openings = list(find_openings(shells.side, options.opening_radius_mm, options.opening_limit_mpa))
        ranking = Ranking(shells.side, openings)
        shells.watched = ranking.elements
        probes = [
            each for group in problem.members for each in severe_loadings(group, _slenderness(shells, group))
        ]
        for member, found in shells.connections.items():
            limits[member] = _shear_limit(problem, member) * found.shear_area
            places += map(tuple, found.places.tolist())
        places += [each.centre for each in openings]

    def measure(responses: np.ndarray, patches: Sequence[Patch]) -> np.ndarray:
        rows = [stresses(model, [*criteria, *probes], responses)]
        if shells and ranking:
            forces = shells.connection_forces(responses, patches)
            rows += [
                (np.abs(forces[member]) / limit[:, None]).max(axis=0) for member, limit in limits.items()
            ]
            if len(ranking.elements):
                ranking.note(shells.edge_stresses(responses), patches)
        return np.vstack(rows)

    scan = search(model, measure, problem.load.patches, problem.layout, options.steps_per_bay, places)
    nominal, probed, connected = np.split(np.array(scan.worst), np.cumsum([len(criteria), len(probes)]))
    responses = model.respond(list(nominal)).T
    checks = [stress_check(model, *each) for each in zip(criteria, nominal, responses, strict=True)]
    severe: dict[str, dict[str, Patch]] = {member: {} for member in problem.members}
    for probe, patch in zip(probes, probed, strict=True):
        severe[probe.member][probe.quantity] = patch
    for member, patch in zip(limits, connected, strict=True):
        checks.append(_connection_check(problem, member, patch))
        severe[member]["connection"] = patch
    rivals = {member: ranking.rivals(member) if ranking else [] for member in problem.members}
    return Survey(scan, checks, severe, rivals)


def _slenderness(model: ShellSide, member: str) -> np.ndarray:
    """For each section, the inverse of its panel's shear buckling stress, but for a constant factor.

    Timoshenko and Gere, Theory of Elastic Stability, 9.7: tau ~ (5.35 + 4 (b / a)^2) / b^2, with b <= a.
    """
    places, found = model.sections[member].places, []
    for primary in model.side.primaries[member]:
        along = places[places[:, 1 - primary.along] == primary.position, primary.along]
        ends = panel_ends(primary, model.side.flat)
        length = np.diff(ends)[np.searchsorted(ends[1:-1], along)]
        short, long = np.minimum(length, primary.depth), np.maximum(length, primary.depth)
        found.append((short / primary.depth) ** 2 / (5.35 + 4 * (short / long) ** 2))
    return np.concatenate(found)


def _web_shear(problem: Problem, member: str) -> Criterion:
    return next(each for each in problem.criteria if (each.member, each.quantity) == (member, "shear_stress"))


def _shear_limit(problem: Problem, member: str) -> float:
    return problem.options.connection_limit_mpa or _web_shear(problem, member).limit or 0.0


def _connection_check(problem: Problem, member: str, patch: Patch) -> DirectCheck:
    model = problem.model
    assert isinstance(model, ShellSide)
    found, forces = model.connections[member], np.abs(model.connection_forces_under(member, patch)) / 1000
    worst, limit = first_of_maxima(forces / found.shear_area), _shear_limit(problem, member)
    area, force = float(found.shear_area[worst]), float(forces[worst])
    reason = (
        "icefem holds web and collar to the rule's shear stress; direct.connection_limit_mpa sets another"
    )
    return compared(
        (member, "connection_shear", problem.local_clause),
        "max",
        limit * area / 1000,
        force,
        "kN",
        patch,
        reason="" if problem.options.connection_limit_mpa else reason,
        at_mm=tuple(found.places[worst].tolist()),
        shear_force_kn=force,
        shear_area_cm2=area / 100,
    )


def utilisation_map(scan: Search, criteria: Sequence[Criterion], kind: str) -> np.ndarray:
    pairs = zip(scan.scan, criteria, strict=False)
    return np.max(
        [stress / each.limit for stress, each in pairs if kind_of(each.member) == kind and each.limit], axis=0
    )


def section_rows(problem: Problem, member: str, found: Survey) -> Iterator[Row]:
    """Under the patch that gives the group its highest nominal stress."""
    nominal_checks = found.checks[: len(problem.criteria)]
    worst = np.argmax([(check.member == member) * (check.utilisation or 0) for check in nominal_checks])
    sections = problem.model.sections[member]
    nominal = sections.nominal(problem.model.respond([found.scan.worst[worst]])[:, 0])
    columns = {
        "shear_force_kn": nominal.shear_force / 1e3,
        "moment_knm": nominal.moment / 1e6,
        "shear_area_cm2": sections.shear_area / 100,
        "shear_stress_mpa": nominal.web_shear,
        "flange_stress_mpa": nominal.flange,
        "web_foot_stress_mpa": nominal.foot,
    }
    return _rows(problem, member, sections.places, columns)


def connection_rows(problem: Problem, found: Survey) -> Iterator[Row]:
    """Under the patch that is worst for each group's connections."""
    if isinstance(model := problem.model, ShellSide):
        for member, each in model.connections.items():
            forces = model.connection_forces_under(member, found.severe[member]["connection"])
            columns = {
                "shear_force_kn": forces / 1e3,
                "shear_area_cm2": each.shear_area / 100,
                "shear_stress_mpa": forces / each.shear_area,
            }
            yield from _rows(problem, member, each.places, columns)


def _rows(problem: Problem, member: str, places: np.ndarray, columns: dict[str, np.ndarray]) -> Iterator[Row]:
    name, keys = group_name(problem.layout, member), ("x_mm", "y_mm", *columns)
    for row in np.column_stack([places, *columns.values()]).round(3).tolist():
        yield {"member": kind_of(member), **dict(zip(keys, row, strict=True)), "name": name}
