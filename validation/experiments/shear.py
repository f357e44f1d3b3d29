"""Four girders tested in shear (Scandella et al. 2020): `python -m validation.experiments.shear FOLDER`.

The model is the one that was published with the data, whose Abaqus result stands beside icefem's.
The columns of girders_shear.csv are specimen, h_mm, a_mm, tw_mm, bf_mm, tf_mm, imperfection_mm, v_test_kn and
v_abaqus_kn; and e_web_mpa, fy_web_mpa, fu_web_mpa and eps_u_web, with the same for the flange.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from icefem.mesh.constraints import equations
from icefem.solver.linear.buckling import buckling_modes
from icefem.solver.model import Material, ShellModel
from validation.experiments.girders import divided, i_girder, peak_kn, read_tests, welded
from validation.tables import write_table

_OVER_WEB = 36
# The plastic strain at which the yield plateau ends.
_PLATEAU = {"web": 0.023, "flange": 0.020}


def _steel(test: Mapping[str, float], part: str) -> Material:
    young, strength, ultimate = (test[f"{name}_{part}_mpa"] for name in ("e", "fy", "fu"))
    return Material(
        young, 0.3, ((0, strength), (_PLATEAU[part], strength), (test[f"eps_u_{part}"], ultimate))
    )


def shear_kn(test: Mapping[str, float], over_web: int = _OVER_WEB) -> float:
    """One panel with rigid ends. One is fixed; the other is pushed in the web's plane, and may draw in."""
    height, length, width = test["h_mm"], test["a_mm"], test["bf_mm"]
    xs, ys = (divided(0, end, height / over_web) for end in (length, height))
    zs = np.linspace(-width / 2, width / 2, 2 * round(over_web / 9) + 1)
    mesh = welded(i_girder(xs, ys, zs, test["tw_mm"], test["tf_mm"]))
    fixed, force = np.zeros((len(mesh.nodes), 6), bool), np.zeros((len(mesh.nodes), 6))
    leader, *followers = pushed = np.flatnonzero(mesh.nodes_at(0, length)).tolist()
    fixed[mesh.nodes_at(0, 0)] = fixed[pushed, 2:] = True
    force[leader, 1] = 1000
    ties = equations([(node, dof, 1.0), (leader, dof, -1.0)] for node in followers for dof in (0, 1))
    model = ShellModel(mesh, (_steel(test, "web"), _steel(test, "flange")), fixed, constraints=ties)
    mode = buckling_modes(model, force).modes[0, :, :3]
    imperfect = mesh.moved(mesh.nodes + test["imperfection_mm"] * mode)
    return peak_kn(replace(model, mesh=imperfect), force, height / 10)


def main() -> None:
    rows = []
    for row in read_tests(__doc__, "girders_shear.csv"):
        name = row.pop("specimen")
        test = {key: float(value) for key, value in row.items()}
        found, finer, measured = shear_kn(test), shear_kn(test, 2 * _OVER_WEB), test["v_test_kn"]
        ratios = (f"{each / measured:.3f}" for each in (found, finer, test["v_abaqus_kn"]))
        rows.append((name, f"{test['h_mm'] / test['tw_mm']:.0f}", f"{measured:.0f}", f"{found:.0f}", *ratios))
    header = (
        "girder",
        "web height / thickness",
        "test, kN",
        "icefem, kN",
        "icefem / test",
        "half the mesh",
        "Abaqus / test",
    )
    write_table("shear-girders", "python -m validation.experiments.shear FOLDER", header, rows)


if __name__ == "__main__":
    main()
