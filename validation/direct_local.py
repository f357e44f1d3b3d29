"""The local checks of `icefem direct`: against theory, a scan, a finer mesh and the nonlinear analysis.

python -m validation.direct_local [NAME [CASE ...]]

NAME is hole, vierendeel, connections, buckling, mesh, reserve or openings. A CASE is an example or a file.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import icefem
from icefem.case.model import Case
from icefem.case.reading import read_case
from icefem.commands.direct.buckling import lowest_buckles, worst_buckles
from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.openings import edge_means, find_openings
from icefem.commands.direct.problem import pose
from icefem.commands.direct.result import DirectResult
from icefem.commands.direct.shell import ShellSide
from icefem.commands.direct.survey import survey
from icefem.examples import example_path
from icefem.solver.elements.assembly import von_mises
from validation.direct import WEB_FRAME, Side, lattice
from validation.parts import Measured, percent, percent_range, run_parts

EXAMPLES = {
    "buckling": ["longitudinal-hp", "pc6-midbody", "tanker-side"],
    "mesh": ["uikku-stern-ib", "pc6-midbody", "pc6-bow", "longitudinal-hp", "pc6-side", "tanker-side"],
    "reserve": ["longitudinal-hp", "pc6-midbody"],
}
# The patch stays on the web frame, at mid-span.
AT_MID_SPAN = {"load_lengths_mm": [600], "search_x_mm": [-2000] * 2, "search_y_mm": [0, 0], "buckling": False}
WEB_MM, FLANGE = 12, (200, 16)


def case_of(name: str, changes: dict[str, Any] | None = None) -> Case:
    return read_case(name if Path(name).is_file() else example_path(name), changes)


def check_of(result: DirectResult, quantity: str) -> DirectCheck:
    found = (check for check in result.checks if check.quantity == quantity)
    return max(found, key=lambda check: check.utilisation or 0)


def compared(found: float, expected: float) -> tuple[str, str, str]:
    return f"{found:.1f}", f"{expected:.1f}", percent(found / expected - 1)


def holed_beam(web_mm: float, hole: dict[str, float], **direct: float) -> Case:
    """A built-in web frame of 8 m, with the hole at mid-depth where the moment is zero."""
    frame = {"section": f"T {web_mm}x{WEB_MM}/{FLANGE[0]}x{FLANGE[1]}", "spacing_mm": 4000}
    frame["holes"] = hole | {"at_mm": [2000], "from_shell_mm": web_mm / 2 + 8}
    changes = {"grillage.web_frames": frame, "grillage.stringers.spacing_mm": 8000}
    return read_case(
        WEB_FRAME, changes | {"grillage.frames.section": "FB 60x10", "direct": AT_MID_SPAN | direct}
    )


def shear_at_hole(result: DirectResult) -> float:
    """In N: the mean of the shear force on both sides of it."""
    rows = [row for row in result.sections if 600 < abs(float(row["y_mm"]) + 2000) < 900]
    return 1000 * abs(float(np.mean([float(row["shear_force_kn"]) for row in rows])))


def fading_mean(values: np.ndarray, x: np.ndarray, y: np.ndarray, radius: float) -> float:
    """Of values on a lattice round the origin. NaN is no steel."""
    weights = np.maximum(1 - np.hypot(x, y) / radius, 0) * np.isfinite(values)
    return float(np.nansum(weights * values) / weights.sum())


def kirsch_mean(hole_radius: float, radius: float) -> float:
    """Over the shear stress, at the peak. Timoshenko and Goodier, Theory of Elasticity, article 35."""
    x, y = np.meshgrid(*[np.linspace(-radius, radius, 600)] * 2)
    squared = hole_radius**2 / ((x + hole_radius) ** 2 + y**2).clip(1e-9)
    angle, squared = 2 * np.arctan2(y, x + hole_radius), np.where(squared <= 1, squared, np.nan)
    radial = (1 - 4 * squared + 3 * squared**2) * np.cos(angle)
    hoop = -(1 + 3 * squared**2) * np.cos(angle)
    shear = -(1 + 2 * squared - 3 * squared**2) * np.sin(angle)
    return fading_mean(von_mises(np.stack([radial, hoop, shear], axis=-1)), x, y, radius)


def round_hole(diameter: float, radius: float) -> tuple[float, float]:
    """icefem's stress and Kirsch's, with the shear stress V Q / I t at mid-depth of a web 1000 mm high."""
    result = icefem.direct(holed_beam(1000, {"diameter_mm": diameter}, opening_radius_mm=radius))
    # The attached plate is a fifth of the span.
    areas, heights = np.array([1600 * 16, 1000 * WEB_MM, np.prod(FLANGE)]), np.array([0, 508, 1016])
    axis = areas @ heights / areas.sum()
    inertia = areas @ (heights - axis) ** 2 + WEB_MM * 1000**3 / 12
    moment_of_area = areas[2] * (1016 - axis) + 500 * WEB_MM * (758 - axis)
    shear = shear_at_hole(result) * moment_of_area / inertia / WEB_MM
    return float(check_of(result, "opening_stress").actual or 0), shear * kirsch_mean(diameter / 2, radius)


def hole() -> Measured:
    """Kirsch's plate is infinite. A larger hole takes more of the web, which that leaves out."""
    rows = [(*sizes, *compared(*round_hole(*sizes))) for sizes in ((50, 20), (100, 5), (100, 50), (150, 50))]
    return Measured(
        ("diameter, mm", "`opening_radius_mm`", "`opening_stress`, MPa", "Kirsch", "difference"), rows
    )


def long_hole(length: float, radius: float = 50) -> list[tuple[float, float]]:
    """icefem's stress and Vierendeel's: a quarter along a hole 300 mm high; and the peak.

    Each tee takes half the shear V, and has the moment V x / 2 at x from the middle. The plate counts as much
    as the flange. At the peak, x is that of the straight edge's end, and the hand value is the edge's own.
    """
    case = holed_beam(600, {"diameter_mm": 300, "length_mm": length}, opening_radius_mm=radius)
    result, side = icefem.direct(case), Side(case).shells().side
    (opening,), check = find_openings(side, radius, None), check_of(result, "opening_stress")
    assert check.patch
    side = side.refined([opening.zone()])
    membranes, means = edge_means(side, opening)
    state = side.elastic.equilibrium(side.force(check.patch.uniform()))
    along_edge = means @ von_mises(membranes.stress(state.displacement)).ravel()
    places = [(-2000, -2000 + way * length / 4, z) for way in (-1, 1) for z in (158, 458)]
    found = float(along_edge[opening.edge.query(places)[1]].mean())

    areas, heights = np.array([150 * WEB_MM, np.prod(FLANGE)]), np.array([75, 158])
    axis = areas @ heights / areas.sum()
    inertia = areas @ (heights - axis) ** 2 + (WEB_MM * 150**3 + FLANGE[0] * FLANGE[1] ** 3) / 12
    x, z = np.meshgrid(np.linspace(-radius, radius, 400), np.linspace(0, radius, 200))
    shear = shear_at_hole(result) / 2
    bending, tangential = (
        shear * (length / 4 + x) * (axis - z) / inertia,
        shear * z * (axis - z / 2) / inertia,
    )
    by_hand = fading_mean(np.sqrt(bending**2 + 3 * tangential**2), x, z, radius)
    return [(found, by_hand), (float(check.actual or 0), shear * (length - 300) / 2 * axis / inertia)]


def vierendeel() -> Measured:
    """The hand values leave out the plate beyond the flange's breadth, and the concentration at the ends."""
    rows = [
        (length, *(percent(found / by_hand - 1) for found, by_hand in long_hole(length)))
        for length in (900, 1200, 1800)
    ]
    return Measured(("length of the hole, mm", "stress a quarter along its edge", "`opening_stress`"), rows)


def connection_sum(changes: dict[str, Any]) -> tuple[float, float]:
    """In kN, with the patch in mid-bay: the connections' shears, and the web frame's end shears."""
    direct = AT_MID_SPAN | {"search_x_mm": [-4000] * 2, "search_y_mm": [100, 100]}
    result = icefem.direct(read_case(WEB_FRAME, changes | {"direct": direct}))
    ends = [float(row["shear_force_kn"]) for row in (result.sections[0], result.sections[-1])]
    return sum(float(row["shear_force_kn"]) for row in result.connections or ()), ends[0] - ends[1]


def connections() -> Measured:
    frames = {"grillage.frames.section": "T 200x10/80x12"}
    rows = [
        (name, *compared(*connection_sum(frames | {"grillage.web_frames.cut_outs": cut_outs})))
        for name, cut_outs in (("welded", None), ("cut-outs", {}), ("collars", {"collar_mm": 12}))
    ]
    return Measured(("connections", "their sum, kN", "the web frame's end shears", "difference"), rows)


def buckling(cases: Sequence[str]) -> Measured:
    """The lowest factors that the search finds, over those of a scan; both on the search's mesh."""
    rows = []
    for name in cases:
        problem = pose(case_of(name))
        assert isinstance(problem.model, ShellSide)
        side, moving, found = problem.model.side, problem.load.patches, survey(problem)
        counts = (13, 9) if len(moving) < 3 else (7, 7)
        patches = [patch for each in moving for patch in lattice(each, counts, not problem.layout.is_drawn)]
        for member in problem.members:
            searched = worst_buckles(side, member, found.buckling_starts(member), moving)
            scanned = (each for patch in patches for each in lowest_buckles(side, member, patch))
            ours, theirs = (
                np.min([(each.elastic_factor, each.factor()) for each in buckles], axis=0)
                for buckles in (searched, scanned)
            )
            ratios = (f"{each:.3f}" for each in ours / theirs)
            rows.append([f"`{name}`", member.replace("_", " "), len(patches), *ratios])
    header = ("example", "member", "positions", "elastic factor over the scan's lowest", "with plasticity")
    return Measured(header, rows)


def _mesh_changes(name: str, changes: dict[str, Any] | None = None) -> dict[str, tuple[float, float]]:
    """By check, its utilisation and the relative change of that at half the element size."""
    os.environ["ICEFEM_MAX_UNKNOWNS"] = "1e7"
    found = icefem.direct(case_of(name, changes), check_mesh=True).mesh_check
    assert found and found.converged
    for each in found.changes:
        print(f"{name}: {each.quantity} {each.coarse or 0:.3f}, {percent(each.change or 0)}", flush=True)
    return {
        each.quantity: (each.coarse or 0, each.change) for each in found.changes if each.change is not None
    }


def _changes_of(changes: dict[str, tuple[float, float]], *words: str) -> str:
    found = [change for name, (_, change) in changes.items() if any(word in name for word in words)]
    return percent_range(found) if found else "none"


def mesh(cases: Sequence[str]) -> Measured:
    rows = []
    for name in cases:
        changes = _mesh_changes(name)
        rows.append(
            [f"`{name}`", _changes_of(changes, "stress", "connection"), _changes_of(changes, "buckling")]
        )
    return Measured(
        ("at half the element size", "utilisation of stresses and connections", "of buckling"), rows
    )


def reserve(cases: Sequence[str]) -> Measured:
    rows = []
    for name in cases:
        changes = _mesh_changes(name, {"direct.method": "nonlinear"})
        damage = [value for key, (value, _) in changes.items() if "set" in key or "strain" in key]
        used = f"{100 * max(damage, default=0):.0f} %"
        rows.append(
            [f"`{name}`", _changes_of(changes, "reserve"), _changes_of(changes, "set", "strain"), used]
        )
    header = (
        "at half the element size",
        "utilisation of the reserve",
        "of sets and strains",
        "which is at most",
    )
    return Measured(header, rows)


def openings() -> Measured:
    """What a web frame with holes suffers at the load where its first linear check is fully utilised."""
    layouts: dict[str, dict[str, Any]] = {
        "two, round": {"at_mm": [750, 4250]},
        "two, 900 mm long": {"length_mm": 900, "at_mm": [750, 4250]},
        "ten, with posts of 40 mm": {"length_mm": 460},
        "ten, with posts of 100 mm": {"length_mm": 400},
    }
    rows = []
    for name, holes in layouts.items():
        frame = {"section": "T 600x12/200x20", "spacing_mm": 2000, "holes": {"diameter_mm": 300, **holes}}
        case = read_case(WEB_FRAME, {"grillage.frames.section": "FB 140x20", "grillage.web_frames": frame})
        linear = icefem.direct(case)
        assert linear.governing and linear.governing.utilisation
        factor, quantity = 1 / linear.governing.utilisation, linear.governing.quantity
        result = icefem.direct(read_case(case, {"direct": {"method": "nonlinear", "load_factor": factor}}))
        sets = (f"{check_of(result, each).actual:.2f}" for each in ("permanent_set", "sideways_set"))
        rows.append([name, f"`{quantity}`", *sets, f"{(result.reserve_factor or 0) / factor:.2f}"])
    header = (
        "holes 300 mm high",
        "governed by",
        "permanent set, mm",
        "sideways",
        "first limit over that load",
    )
    return Measured(header, rows)


if __name__ == "__main__":
    parts: dict[str, Any] = {
        "hole": hole,
        "vierendeel": vierendeel,
        "connections": connections,
        "buckling": buckling,
        "mesh": mesh,
        "reserve": reserve,
        "openings": openings,
    }
    run_parts("direct_local", __doc__, parts, EXAMPLES)
