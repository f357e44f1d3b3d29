"""Welded I-girders in shells, and their tables of tests. x runs along a girder, y up and z across."""

import argparse
import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from icefem.mesh.shell import ShellMesh
from icefem.solver.model import ShellModel
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.solver.nonlinear.path import EquilibriumPath, IncrementControl
from validation.shell_models import Surface, grid

# A peak is passed when the load has fallen by this fraction.
_DROP = 0.02
# Short increments, so that none steps over the peak.
_STEPS = IncrementControl(max_bend=0.06, max_increment=0.08, min_increment=0.03)

# The surface, its two rows of parameters, its thickness and its material's number.
Strip = tuple[Surface, np.ndarray, np.ndarray, float, int]


def read_tests(description: str | None, name: str) -> list[dict[str, str]]:
    """The rows of the file `name`, in the folder that the command line gives."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help=f"the folder that has {name}")
    if not (path := parser.parse_args().folder / name).is_file():
        raise SystemExit(f"{path} is absent. The tests are not part of icefem; see docs/experiments.md.")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def divided(start: float, end: float, size: float) -> np.ndarray:
    return np.linspace(start, end, max(round((end - start) / size), 1) + 1)


def i_girder(xs: np.ndarray, ys: np.ndarray, zs: np.ndarray, web_mm: float, flange_mm: float) -> list[Strip]:
    """The web is of the first material, and the flanges, at the ends of `ys`, of the second."""
    return [
        (lambda x, y: (x, y, 0.0), xs, ys, web_mm, 0),
        (lambda x, z: (x, ys[0], z), xs, zs, flange_mm, 1),
        (lambda x, z: (x, ys[-1], z), xs, zs, flange_mm, 1),
    ]


def welded(strips: Sequence[Strip]) -> ShellMesh:
    """One mesh, joined wherever the strips have nodes in common."""
    meshes = [grid(*strip[:4])[0] for strip in strips]
    starts = np.cumsum([0, *(len(mesh.nodes) for mesh in meshes)])
    points = np.vstack([mesh.nodes for mesh in meshes])
    _, first, numbers = np.unique(points.round(6) + 0.0, axis=0, return_index=True, return_inverse=True)
    elements = np.vstack([mesh.elements + start for mesh, start in zip(meshes, starts, strict=False)])
    part = np.repeat([strip[4] for strip in strips], [len(mesh.elements) for mesh in meshes])
    thickness = np.concatenate([mesh.thickness for mesh in meshes])
    names = ("web", "flanges", "stiffeners")[: part.max() + 1]
    return ShellMesh(points[first], numbers.ravel()[elements], thickness, part, names)


def peak_kn(model: ShellModel, force: np.ndarray, travel_mm: float) -> float:
    """The first peak, in multiples of `force`. It must be passed before any node has moved by `travel_mm`."""
    solver = Solver(model)
    path = EquilibriumPath(solver, solver.rest(), force, settings=_STEPS)
    point, highest = path.origin(50.0), 0.0
    while point.load >= (1 - _DROP) * highest:
        if np.abs(point.state.displacement[:, :3]).max() > travel_mm:
            raise RuntimeError(f"the load has passed no peak within {travel_mm:g} mm, at {point.load:.0f} kN")
        point = path.step(point, free_load=50.0)
        highest = max(highest, point.load)
    return highest
