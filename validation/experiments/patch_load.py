"""Girders tested under a patch load: `python -m validation.experiments.patch_load FOLDER`.

The table of tests tells nothing of the rigs, so all get the same one. It was fixed before any was solved.
The columns of girders_patch_load.csv are the web's tw_mm, a_mm, hw_mm and fyw_mpa; the flanges' tf_mm, bf_mm
and fyf_mpa; the loaded length ss_mm; and the peak load fu_test_kn.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from icefem.case.steel import Steel
from icefem.mesh.constraints import equations
from icefem.side.material import material
from icefem.solver.model import Material, ShellModel
from validation.experiments.girders import divided, i_girder, peak_kn, read_tests, welded
from validation.shell_models import mirrored_at_origin
from validation.tables import save_figure, write_table

Test = Mapping[str, float]

# What makes a girder ship-like.
_MIN_WEB_MM, _MAX_SLENDERNESS = 5, 140
_YOUNG, _STIFFENER_MM, _OUT_OF_FLAT, _HARDENING = 210_000.0, 20.0, 1 / 200, 1 / 100
# Elements at the block, in web thicknesses; and how fast they grow with the distance from it.
_SIZE, _GROWTH = 1.5, 0.1
_VARIANTS: dict[str, dict[str, Any]] = {
    "half the mesh": {"fineness": 2},
    "block may rotate": {"rocks": True},
    "flat to 1/1000": {"out_of_flat": 1e-3},
}


def _graded(length: float, size: float, growth: float) -> np.ndarray:
    """Distances from 0 to `length`, in steps that start at `size`."""
    stretched = np.log1p(growth * length / size)
    return size / growth * np.expm1(divided(0, stretched, growth))


def _steel(yield_mpa: float) -> Material:
    return material(Steel(yield_mpa=yield_mpa, young_mpa=_YOUNG, tangent_mpa=_HARDENING * _YOUNG), 0)


def patch_load_kn(
    test: Test, fineness: float = 1.0, rocks: bool = False, out_of_flat: float = _OUT_OF_FLAT
) -> float:
    """Half of a simply supported panel between end stiffeners, under a block that stays level or `rocks`."""
    end, block, width = test["a_mm"] / 2, test["ss_mm"] / 2, test["bf_mm"]
    height, size, growth = test["hw_mm"] + test["tf_mm"], _SIZE * test["tw_mm"] / fineness, _GROWTH / fineness
    xs = np.append(divided(0, block, size)[:-1], block + _graded(end - block, size, growth))
    ys = height - _graded(height, size, growth / 2)[::-1]
    zs = np.linspace(-width / 2, width / 2, 2 * round(4 * fineness) + 1)
    stiffener = (lambda y, z: (end, y, z), ys, zs, _STIFFENER_MM, 2)
    mesh = welded([*i_girder(xs, ys, zs, test["tw_mm"], test["tf_mm"]), stiffener])
    x, y, z = mesh.nodes.T

    fixed, force = mirrored_at_origin(mesh, 0), np.zeros((len(x), 6))
    fixed[mesh.nodes_at(0, end) & mesh.nodes_at(1, 0), 1] = True
    fixed[mesh.nodes_at(0, end) & mesh.nodes_at(2, 0), 2] = True
    under_block = mesh.nodes_at(1, height) & (x < block + 1e-6)
    over_web = under_block & mesh.nodes_at(2, 0)
    fixed[over_web, 2] = True
    leader = int(over_web.argmax())
    force[leader, 1], fixed[leader, 3] = -1000 / 2, not rocks
    followers = np.setdiff1d(np.flatnonzero(under_block), leader)
    ties = equations([(node, 1, 1.0), (leader, 1, -1.0), (leader, 3, z[node])] for node in followers)

    steels = _steel(test["fyw_mpa"]), _steel(test["fyf_mpa"]), Material(_YOUNG, 0.3)
    model = ShellModel(mesh, steels, fixed, constraints=ties)
    bow = out_of_flat * test["hw_mm"] * np.cos(np.pi / 2 * x / end) * np.sin(np.pi * y / height)
    return peak_kn(replace(model, mesh=mesh.moved(np.column_stack([x, y, z + bow]))), force, height / 5)


def _series(tests: Sequence[Test]) -> dict[str, np.ndarray]:
    """The table names no sources. Girders of one panel's size most likely share one."""
    names = np.array([f"{test['a_mm']:.0f} × {test['hw_mm']:.0f}" for test in tests])
    return {name: np.flatnonzero(names == name) for name in dict.fromkeys(names)}


def _row(name: str, ratios: np.ndarray) -> tuple[object, ...]:
    if len(ratios) == 1:
        return name, 1, f"{ratios[0]:.2f}", "", ""
    scatter = f"{100 * ratios.std(ddof=1) / ratios.mean():.0f} %"
    return name, len(ratios), f"{ratios.mean():.2f}", scatter, f"{ratios.min():.2f} to {ratios.max():.2f}"


def _changes(test: Test, load_kn: float) -> list[str]:
    return [f"{100 * (patch_load_kn(test, **each) / load_kn - 1):+.0f} %" for each in _VARIANTS.values()]


def _plot(measured: np.ndarray, found: np.ndarray, series: Mapping[str, np.ndarray]) -> Figure:
    figure = Figure(figsize=(5.6, 5), layout="constrained")
    axes, ends = figure.subplots(), np.array([0, 1.08 * max(measured.max(), found.max())])
    axes.fill_between(ends, 0.9 * ends, 1.1 * ends, color="0.9", label="within 10 %")
    axes.plot(ends, ends, color="0.4", linewidth=0.8)
    for (name, rows), marker in zip(series.items(), "os^Dv<>" * len(series), strict=False):
        axes.plot(measured[rows], found[rows], marker, markerfacecolor="none", label=f"{name} mm")
    axes.set(xlim=ends, ylim=ends, xlabel="peak load in the test, kN", ylabel="peak load by icefem, kN")
    axes.legend(title="panel", loc="lower right")
    return figure


def main() -> None:
    every = [
        {key: float(value) for key, value in row.items()}
        for row in read_tests(__doc__, "girders_patch_load.csv")
    ]
    tests = [
        each
        for each in every
        if each["tw_mm"] >= _MIN_WEB_MM and each["hw_mm"] <= _MAX_SLENDERNESS * each["tw_mm"]
    ]
    measured, found = np.array([(test["fu_test_kn"], patch_load_kn(test)) for test in tests]).T
    series, ratios = _series(tests), found / measured
    rows = [
        (*_row(name, ratios[chosen]), *_changes(tests[chosen[0]], found[chosen[0]]))
        for name, chosen in series.items()
    ]
    rows.append((*_row("**all**", ratios), *[""] * len(_VARIANTS)))
    header = ("panel, mm", "girders", "icefem / test", "scatter", "range", *_VARIANTS)
    write_table("patch-girders", "python -m validation.experiments.patch_load FOLDER", header, rows)
    save_figure(_plot(measured, found, series), "patch-girders")


if __name__ == "__main__":
    main()
