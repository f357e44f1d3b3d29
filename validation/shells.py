"""The shell element on published benchmarks: `python -m validation.shells`."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from icefem.solver.model import Material, ShellModel
from icefem.solver.nonlinear.equilibrium import Solver
from icefem.solver.nonlinear.path import EquilibriumPath
from validation.parts import percent_range
from validation.shell_models import area_force, edge_force, flat, grid, linear_solution, mirrored_at_origin
from validation.tables import write_table


@dataclass(frozen=True)
class Comparison:
    name: str
    found: float
    expected: float


def scordelis_lo_roof(count: int = 16) -> Comparison:
    """MacNeal and Harder (1985): the sag of the free edge, under the roof's own weight."""
    lines = np.linspace(0, 1, count + 1)
    mesh, numbers = grid(
        lambda x, a: (x, 25 * np.sin(a), 25 * np.cos(a)), 25 * lines, np.radians(40) * lines, 0.25
    )
    fixed = mirrored_at_origin(mesh, 0, 1)
    fixed[numbers[-1], 1:3] = True
    moved = linear_solution(ShellModel(mesh, (Material(4.32e8, 0),), fixed), area_force(mesh, 2, -90))
    return Comparison(f"Scordelis-Lo roof, {count} x {count}", -moved[numbers[0, -1], 2], 0.3024)


def pinched_cylinder(count: int = 32) -> Comparison:
    """The thin-shell series solution for a cylinder on end diaphragms."""
    lines = np.linspace(0, 1, count + 1)
    mesh, numbers = grid(
        lambda x, a: (x, 300 * np.sin(a), 300 * np.cos(a)), 300 * lines, np.pi / 2 * lines, 3
    )
    fixed = mirrored_at_origin(mesh, 0, 1, 2)
    fixed[numbers[-1], 1:3] = True
    force = np.zeros(fixed.shape)
    force[0, 2] = -0.25
    moved = linear_solution(ShellModel(mesh, (Material(3e6, 0.3),), fixed), force)
    return Comparison(f"pinched cylinder, {count} x {count}", -moved[0, 2], 1.82488e-5)


def twisted_beam(thickness: float, along_width: bool) -> Comparison:
    """MacNeal and Harder (1985); the thin one is from Simo, Fox and Rifai (1989)."""
    mesh, numbers = grid(
        lambda x, s: (x, s * np.cos(np.pi * x / 24), s * np.sin(np.pi * x / 24)),
        np.linspace(0, 12, 25),
        np.linspace(-0.55, 0.55, 5),
        thickness,
    )
    fixed = np.zeros((len(mesh.nodes), 6), bool)
    fixed[numbers[0]] = True
    axis = 2 if along_width else 1
    moved = linear_solution(
        ShellModel(mesh, (Material(29e6, 0.22),), fixed), edge_force(mesh, numbers[-1], axis, 1)
    )
    expected = {0.32: (1.754e-3, 5.424e-3), 0.05: (0.3431, 1.390)}[thickness][along_width]
    name = f"twisted beam, t = {thickness}, force along the tip's {'width' if along_width else 'normal'}"
    return Comparison(name, moved[numbers[-1, 2], axis], expected)


def _at_loads(model: ShellModel, force: np.ndarray, loads: tuple[float, ...]) -> Iterator[np.ndarray]:
    solver = Solver(model)
    path = EquilibriumPath(solver, solver.rest(), force)
    point = path.origin(loads[0] / 10)
    for load in loads:
        *_, point = path.up_to(point, load)
        yield point.state.displacement


def _cantilever(length: float, freedom: int, total: float, loads: tuple[float, ...]) -> Iterator[np.ndarray]:
    mesh, numbers = grid(flat, np.linspace(0, length, 17), np.linspace(0, 1, 2), 0.1)
    fixed = np.zeros((len(mesh.nodes), 6), bool)
    fixed[numbers[0]] = True
    model = ShellModel(mesh, (Material(1.2e6, 0),), fixed)
    for moved in _at_loads(model, edge_force(mesh, numbers[-1], freedom, total), loads):
        yield moved[numbers[-1, 0]]


def cantilever_under_shear() -> Iterator[Comparison]:
    """Sze, Liu and Lo (2004), Table 2a."""
    table = {
        0.1: (0.103, 1.309),
        0.25: (0.563, 3.015),
        0.5: (1.604, 4.933),
        0.75: (2.541, 6.031),
        1: (3.286, 6.698),
    }
    for (load, (back, up)), tip in zip(table.items(), _cantilever(10, 2, 4, tuple(table)), strict=True):
        yield Comparison(f"cantilever, end force x {load}: -U", -tip[0], back)
        yield Comparison(f"cantilever, end force x {load}: W", tip[2], up)


def cantilever_rolled_up() -> Iterator[Comparison]:
    """An end moment bends the strip into an arc, and at last into a full circle."""
    loads = (0.1, 0.25, 0.5, 0.75, 1.0)
    for load, tip in zip(loads, _cantilever(12, 4, -50 * np.pi / 3, loads), strict=True):
        angle = 2 * np.pi * load
        yield Comparison(f"cantilever, end moment x {load}: -U", -tip[0], 12 * (1 - np.sin(angle) / angle))
        yield Comparison(f"cantilever, end moment x {load}: W", tip[2], 12 * (1 - np.cos(angle)) / angle)


def slit_annular_plate() -> Iterator[Comparison]:
    """Sze, Liu and Lo (2004), Table 4a, on 10 x 80 elements."""
    table = {0.1: (4.277, 5.876), 0.25: (7.602, 10.288), 0.5: (10.468, 13.768), 1: (13.891, 17.528)}
    mesh, numbers = grid(
        lambda r, a: (r * np.cos(a), r * np.sin(a), 0.0),
        np.linspace(6, 10, 11),
        np.linspace(0, 2 * np.pi, 81),
        0.03,
    )
    fixed = np.zeros((len(mesh.nodes), 6), bool)
    fixed[numbers[:, 0]] = True
    model, force = ShellModel(mesh, (Material(21e6, 0),), fixed), edge_force(mesh, numbers[:, -1], 2, 3.2)
    for (load, (inner, outer)), moved in zip(
        table.items(), _at_loads(model, force, tuple(table)), strict=True
    ):
        yield Comparison(f"slit annular plate x {load}: inner W", moved[numbers[0, -1], 2], inner)
        yield Comparison(f"slit annular plate x {load}: outer W", moved[numbers[-1, -1], 2], outer)


def plate_collapse(circular: bool, clamped: bool, count: int = 24) -> Comparison:
    """The limit pressure of a thin von Mises plate: p R^2 / M0 for a circle, p a^2 / M0 for a square.

    A clamped edge's hinge is as wide as its elements, so they are made narrower towards the edge.
    """

    def disc(u: np.ndarray, v: np.ndarray) -> tuple:
        return 500 * u * np.sqrt(1 - v * v / 2), 500 * v * np.sqrt(1 - u * u / 2), 0.0

    lines = np.linspace(0, 1, count + 1)
    if clamped:
        lines = np.sin(np.pi / 2 * lines)
    mesh, numbers = grid(disc if circular else lambda u, v: (500 * u, 500 * v, 0.0), lines, lines, 10)
    fixed = mirrored_at_origin(mesh, 0, 1)
    fixed[np.concatenate([numbers[-1], numbers[:, -1]]), 2 : 5 if clamped else 3] = True
    solver = Solver(ShellModel(mesh, (Material(210e3, 0.3, ((0, 240),)),), fixed, large_deflection=False))
    unit = 240 * 10**2 / 4 / (500 if circular else 1000) ** 2
    path = EquilibriumPath(solver, solver.rest(), area_force(mesh, 2, unit))
    point = path.origin(2)
    while point.state.displacement[0, 2] < 500:
        point = path.step(point)
    expected = ((25.02, 44.13), (6.516, 12.55))[circular][clamped]
    name = (
        f"collapse of a {'clamped' if clamped else 'simply supported'} {'circle' if circular else 'square'}"
    )
    return Comparison(name, point.load, expected)


def main() -> None:
    both, sze = (False, True), "Sze, Liu and Lo (2004)"
    twisted = [twisted_beam(thickness, along) for thickness in (0.32, 0.05) for along in both]
    plates = [plate_collapse(circular, clamped) for circular in both for clamped in both]
    problems = [
        ("Scordelis-Lo roof", "MacNeal and Harder (1985)", "16 × 16", [scordelis_lo_roof()]),
        ("pinched cylinder", "thin-shell series", "32 × 32", [pinched_cylinder()]),
        ("twisted beams", "MacNeal and Harder; Simo, Fox and Rifai (1989)", "4 × 24", twisted),
        ("cantilever under an end force", sze, "16 × 1", list(cantilever_under_shear())),
        ("cantilever rolled into a circle", "exact", "16 × 1", list(cantilever_rolled_up())),
        ("slit annular plate", sze, "10 × 80", list(slit_annular_plate())),
        ("plastic collapse of square and round plates", "limit analysis", "24 × 24", plates),
    ]
    rows = []
    for *described, comparisons in problems:
        for each in comparisons:
            print(f"{each.name}: {each.found:.5g} against {each.expected:.5g}")
        errors = (each.found / each.expected - 1 for each in comparisons if abs(each.expected) > 1e-9)
        rows.append([*described, percent_range(errors)])
    write_table("shells", "python -m validation.shells", ("problem", "reference", "mesh", "difference"), rows)


if __name__ == "__main__":
    main()
