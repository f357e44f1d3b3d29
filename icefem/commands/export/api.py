"""A case's model, for other programs."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from icefem.capacity.analysis import Target, find_capacity
from icefem.capacity.weakest import placed_model
from icefem.case.imported_case import OwnCase, read_side
from icefem.case.reading import CaseLike
from icefem.errors import ConvergenceError, InputError
from icefem.formats.abaqus.writing import deck_lines
from icefem.formats.nastran.writing import bulk_lines
from icefem.formats.writing import write_mesh
from icefem.output.files import check_writable, staged
from icefem.output.result import Result, Table
from icefem.progress import Progress
from icefem.side.history import load_steps, peaks_kn, planned_hits
from icefem.side.model import SideModel
from icefem.structure.labels import PLATE

_NASTRAN = (".bdf", ".nas", ".dat")
_DECKS = (".inp", *_NASTRAN)


@dataclass(frozen=True)
class ExportResult(Result):
    """The deflection is the displacement along `gauge_direction` of `gauge_nodes`, one for each hit."""

    path: Path
    nodes: int
    elements: int
    cycles_kn: tuple[float, ...] = ()
    warnings: tuple[str, ...] = ()
    steps: int = 0
    gauge_direction: tuple[float, ...] = ()
    gauge_nodes: tuple[int, ...] = ()

    def tables(self) -> list[Table]:
        rows = [("nodes", f"{self.nodes:,}"), ("elements", f"{self.elements:,}")]
        if self.cycles_kn:
            along = ", ".join(f"{part:.3g}" for part in self.gauge_direction)
            rows.append(("steps", str(self.steps)))
            rows.append(("peaks, kN on one frame", ", ".join(f"{peak:.1f}" for peak in self.cycles_kn)))
            group = "SET 1" if self.path.suffix.lower() in _NASTRAN else "the set GAUGE"
            rows.append(("deflection", f"node {self.gauge_nodes[0]} of {group}, along ({along})"))
        return [Table(f"Wrote {self.path}", rows)]


def export(
    case: CaseLike | OwnCase, file: str | PathLike[str], *, progress: Progress | None = None
) -> ExportResult:
    """Write the model of a case for another program, in N, mm and MPa.

    A deck holds the part that `run` solves, with its boundary conditions and load history. A case that gives
    no peak load is first run for the load at its allowable permanent set. A mesh holds the whole side.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        file: The file to write: an `.inp` or `.bdf` deck, or a `.vtu` or `.msh` mesh.
        progress: Called with a line of text as the work goes on.

    Returns:
        The file's path, its size, and the nodes at which the deflection is read.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: The peak load for a deck was not found.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> icefem.export(case, "side.vtu").path.name
        'side.vtu'
    """
    path = Path(file)
    if path.suffix.lower() not in (*_DECKS, ".vtu", ".msh"):
        raise InputError(f"{path}: the file's name must end in .inp, .vtu or .msh, or for Nastran in .bdf")
    case = read_side(case)
    if isinstance(case, OwnCase) and path.exists():
        _refuse_overwriting(case, path)
    side = placed_model(case, progress)
    _refuse_losses(side, path)
    check_writable(path.parent)
    return _write_deck(side, path, progress) if path.suffix.lower() in _DECKS else _write_mesh(side, path)


def _refuse_losses(side: SideModel, path: Path) -> None:
    shell = side.shell
    lost = {
        "beams that did not become shells": len(shell.beams),
        "multi-point constraints": shell.constraints,
        "shell offsets, which only .bdf takes": np.any(shell.mesh.offset)
        and path.suffix.lower() not in _NASTRAN,
    }
    if any(lost.values()):
        what = "; ".join(name for name, has in lost.items() if has)
        raise InputError(f"{path}: cannot be written, as the model of {side.case.source} has {what}")


def _refuse_overwriting(case: OwnCase, path: Path) -> None:
    from icefem.formats.reading import further_files

    if any(each.exists() and each.samefile(path) for each in (case.path, *further_files(case.path))):
        raise InputError(f"{path}: {case.source} reads its model from this file; export to another")


def _write_mesh(side: SideModel, path: Path) -> ExportResult:
    whole, solved = side.whole, side.shell.mesh.nodes
    imperfection = whole.vectors(solved - whole.mesh.nodes[: len(solved)])
    mesh = whole.mesh.moved(whole.mesh.nodes + imperfection)
    constrained = side.supports[whole.node]
    at_nodes = {
        "force_n_per_kn": side.whole_force()[:, :3],
        "held_translations": constrained[:, :3],
        "held_rotations": constrained[:, 3:],
    }
    in_elements = {PLATE: np.isin(np.arange(len(mesh.elements)), mesh.elements_of(PLATE))}
    with staged(path.parent) as scratch:
        write_mesh(scratch / path.name, mesh, at_nodes, in_elements)
    return ExportResult(path, len(mesh.nodes), len(mesh.elements), warnings=side.warnings)


def _write_deck(side: SideModel, path: Path, progress: Progress | None) -> ExportResult:
    peak = None if peaks_kn(side) else _capacity_kn(side, progress)
    hits, steps, mesh = planned_hits(side, peak), load_steps(side, peak), side.shell.mesh
    places = dict.fromkeys(patch.centre for hit in hits for patch in hit.stations)
    gauges = list(dict.fromkeys(side.surveyor(place).node for place in places))
    if path.suffix.lower() in _NASTRAN:
        lines = bulk_lines(side.case.name, side.shell, steps, gauges)
    else:
        lines = deck_lines(side.case.name, side.shell, steps, {"GAUGE": gauges})
    with staged(path.parent) as scratch:
        (scratch / path.name).write_text("\n".join(lines) + "\n", encoding="ascii")
    gauge = side.surveyor()
    return ExportResult(
        path,
        len(mesh.nodes),
        len(mesh.elements),
        tuple(hit.peak_kn for hit in hits),
        (*side.warnings, *_hardening_warnings(side, path)),
        len(steps),
        tuple(round(gauge.deflection(np.tile(way, (len(mesh.nodes), 1))), 6) + 0.0 for way in np.eye(6)[:3]),
        tuple(node + 1 for node in gauges),
    )


def _hardening_warnings(side: SideModel, path: Path) -> list[str]:
    is_curved = any(each.kinematic and len(each.curve) > 2 for each in side.shell.materials)
    if is_curved and path.suffix.lower() not in _NASTRAN:
        return ["Abaqus takes kinematic hardening with two points only. For it, give steel.tangent_mpa."]
    return []


def _capacity_kn(side: SideModel, progress: Progress | None) -> float:
    # With a target, no imperfect side is run.
    target = Target(side.case.limits.set_mm(side.layout.spacing, side.layout.span))
    capacity = find_capacity(side, progress, target)
    if peak := capacity.load_at_limit_set_kn or capacity.collapse_kn:
        return peak
    raise ConvergenceError(
        f"{side.case.source}: {capacity.failure}. To export it anyway, give load.cycles_kn"
    )
