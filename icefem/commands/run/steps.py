"""The fields of a run's chosen steps: in memory, and on disk as a time series for ParaView."""

from collections.abc import Mapping
from pathlib import Path

from icefem.commands.run.readings import Points, samples_of
from icefem.formats.writing import write_mesh
from icefem.output.stored_fields import FieldsFile
from icefem.output.storing import checksum
from icefem.side.step_fields import Snapshot

SERIES = "steps.pvd"


def chosen_snapshots(points: Points, wanted: str | tuple[int, ...]) -> tuple[dict[int, Snapshot], list[str]]:
    """By step, in rising order; and a warning of the wanted steps that the curve does not have."""
    taken, count = [sample.snapshot for sample in samples_of(points)], len(points)
    if not (first := next(filter(None, taken), None)):
        return {}, ["No step's fields were kept, as none converged."]
    steps = range(count) if isinstance(wanted, str) else wanted
    chosen = sorted({step % count for step in steps if -count <= step < count})
    lacking = ", ".join(str(step) for step in steps if not -count <= step < count)
    warnings = [f"output.steps: the curve has steps 0 to {count - 1}, and no {lacking}."] if lacking else []
    return {step: taken[step] or first.at_rest() for step in chosen}, warnings


def step_files(snapshots: Mapping[int, Snapshot]) -> dict[int, FieldsFile]:
    return {
        step: FieldsFile(_name(step), snapshot.whole.mesh.part_names, checksum(snapshot.fields()))
        for step, snapshot in snapshots.items()
    }


def write_series(snapshots: Mapping[int, Snapshot], folder: Path) -> None:
    """The time in ParaView is the step's number."""
    for step, snapshot in snapshots.items():
        found = snapshot.fields()
        write_mesh(folder / _name(step), found.mesh, found.at_nodes, found.in_elements, compressed=True)
    listed = "".join(f'    <DataSet timestep="{step}" file="{_name(step)}"/>\n' for step in snapshots)
    text = f'<VTKFile type="Collection" version="0.1">\n  <Collection>\n{listed}  </Collection>\n</VTKFile>\n'
    (folder / SERIES).write_text(f'<?xml version="1.0"?>\n{text}', encoding="utf-8")


def _name(step: int) -> str:
    return f"step-{step:05d}.vtu"
