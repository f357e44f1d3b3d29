"""The peers that are Python packages. Each has a script here that needs only that package and numpy."""

import subprocess
from pathlib import Path

import numpy as np

from icefem.side.model import SideModel
from validation.peers.outcome import Outcome
from validation.processes import timed


def is_installed(python: str, module: str) -> bool:
    return subprocess.run([python, "-c", f"import {module}"], capture_output=True).returncode == 0


def solve_cycle(
    python: str, script: str, side: SideModel, peak_kn: float, folder: Path, threads: int, limit_s: float
) -> Outcome:
    """One cycle to `peak_kn`, for a side of one perfectly plastic steel."""
    mesh, steel = side.shell.mesh, side.shell.materials[0]
    np.savez(
        folder / "model.npz",
        nodes=mesh.nodes,
        elements=mesh.elements,
        thickness=mesh.thickness * mesh.share,
        fixed=side.shell.fixed,
        force=peak_kn * side.unit_force,
        steel=[steel.young, steel.poisson, steel.curve[0][1]],
        gauge=side.surveyor().node,
        threads=threads,
    )
    timing = timed([python, "-u", Path(__file__).with_name(script), "model.npz"], folder, threads, limit_s)
    rows = [line.split()[1:] for line in timing.output.splitlines() if line.startswith("increment ")]
    history = [(float(time), float(mm)) for time, mm, _ in rows]
    return Outcome(history, sum(int(row[2]) for row in rows), timing)
