"""What a deck means: against beam theory, and against CalculiX where it is installed."""

import json
import math
import re
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx

from icefem import ConvergenceError, InputError
from tests.formats.plates import BENDING, LENGTH, SHEAR, THICKNESS, TIP, WIDTH, YOUNG, strip, tip_load

# Timoshenko's cantilever. Ten elements of constant curvature are 0.25 % stiffer under a tip force.
PER_NEWTON = LENGTH**3 / (3 * BENDING) + LENGTH / SHEAR
PER_MPA = WIDTH * (LENGTH**4 / (8 * BENDING) + LENGTH**2 / (2 * SHEAR))
NLGEOM = ", NLGEOM"
AREA = WIDTH * THICKNESS
# Leaves a stretched bar free to narrow.
AS_A_BAR = "*BOUNDARY\nROOT, XSYMM\nROOT, 3\n2, 2\n"


def tips(result, axis=2):
    return [step.displacements[TIP][axis] for step in result.steps]


def test_tip_force_and_its_reaction(solve):
    result = solve(strip(tip_load(3)))
    assert tips(result) == approx([3 * PER_NEWTON], rel=3e-3)
    assert result.steps[0].total_reaction == approx((0, 0, -3), abs=1e-6)
    assert list(result.steps[0].displacements) == [31, 32, 33]
    assert not result.warnings


@pytest.mark.parametrize(
    ("cards", "factor"),
    [
        ("*DLOAD\nEALL, P, 0.01", 1),
        ("*DLOAD\nEALL, P, 0.01\n*DLOAD\nEALL, P, 0.02", 3),
        ("*DSLOAD\nTOP, P, 0.01", -1),
        ("*DSLOAD\nBOTTOM, P, 0.01", 1),
        ("*DLOAD\nTOP, P, 0.01", -1),
    ],
)
def test_pressure_acts_along_an_elements_normal_and_into_a_surface(solve, cards, factor):
    # Abaqus Analysis Guide, "Distributed loads"; CalculiX manual, *DLOAD.
    assert tips(solve(strip(cards))) == approx([factor * 0.01 * PER_MPA], rel=1e-3)


def test_loads_carry_over_until_replaced_or_renewed(solve):
    steps = [tip_load(4), "*DLOAD\nEALL, P, 0.01", "*CLOAD\n32, 3, 6", "", "*CLOAD, OP=NEW", "*DLOAD, OP=NEW"]
    forces, pressures = np.array([4, 4, 8, 8, 0, 0]), np.array([0, 1, 1, 1, 1, 0]) * 0.01
    assert tips(solve(strip(*steps))) == approx(forces * PER_NEWTON + pressures * PER_MPA, rel=3e-3, abs=1e-7)


def test_supports_move_freeze_and_let_go(solve):
    steps = [
        "*BOUNDARY\nTIP, 3, 3, 2.",
        "*BOUNDARY, OP=NEW\nROOT, ENCASTRE\n" + tip_load(4),
        "*BOUNDARY, FIXED\nTIP, 3\n*CLOAD, OP=NEW",
    ]
    result = solve(strip(*steps))
    assert tips(result) == approx([2, 4 * PER_NEWTON, 4 * PER_NEWTON], rel=3e-3)
    held = [sum(force[2] for force in step.reactions.values()) for step in result.steps]
    assert held == approx([2 / PER_NEWTON, 0, 4], rel=3e-3)


@pytest.mark.parametrize("moment", [False, True])
def test_a_strip_rolls_into_a_half_circle(solve, moment):
    cards = tip_load(-math.pi * BENDING / LENGTH, 5) if moment else f"*BOUNDARY\nTIP, 5, 5, {-math.pi}"
    (step,) = solve(strip((NLGEOM, cards))).steps
    # Ten chords stand 0.4 % higher than the arc.
    assert step.displacements[TIP] == approx((-LENGTH, 0, 2 * LENGTH / math.pi), abs=0.4)


def test_pressure_follows_the_surface(solve):
    # A uniform pressure's resultant is square to the chord of the bent strip, and as large as that is long.
    (step,) = solve(strip((NLGEOM, "*DLOAD\nEALL, P, 1."))).steps
    ux, _, uz = step.displacements[TIP]
    assert uz > 0.7 * LENGTH
    assert step.total_reaction == approx((WIDTH * uz, 0, -WIDTH * (LENGTH + ux)), abs=2)


def test_nlgeom_stays_on_and_can_start_late(solve):
    # Bisshopp and Drucker (1945): at P L^2 / EI = 1 the tip deflects by 0.3017 L.
    load = tip_load(BENDING / LENGTH**2)
    result = solve(strip(load, (NLGEOM, ""), "", (", NLGEOM=NO", "")))
    assert tips(result) == approx(np.array([1 / 3, 0.3017, 0.3017, 0.3017]) * LENGTH, rel=3e-3)
    assert "as in Abaqus; CalculiX would switch it off" in result.warnings[0]


def test_a_bar_keeps_the_plastic_strain_of_its_curve(solve):
    curve = "*PLASTIC\n300., 0.\n400., 0.01\n450., 0.05\n"
    result = solve(
        strip(
            tip_load(425 * AREA, 1), "*CLOAD, OP=NEW", tip_load(-400 * AREA, 1), plastic=curve, held=AS_A_BAR
        )
    )
    assert tips(result, 0) == approx(LENGTH * (0.03 + np.array([425, 0, -400]) / YOUNG), rel=1e-3)
    assert result.steps[0].max_von_mises == approx(425, rel=1e-3)


def test_a_released_bar_springs_back(solve):
    steps = "*BOUNDARY\nTIP, 1, 1, 1.", AS_A_BAR.replace("BOUNDARY", "BOUNDARY, OP=NEW")
    result = solve(strip(*steps, plastic="*PLASTIC\n300.\n", held=AS_A_BAR))
    assert tips(result, 0) == approx([1, 1 - LENGTH * 300 / YOUNG], rel=1e-3)


@pytest.mark.parametrize(("metre", "newton"), [(1e-3, 1.0), (1e-3, 1e-6), (1 / 25.4, 0.2248), (1e3, 1e3)])
def test_any_units_give_the_same_answer(solve, metre, newton):
    def permanent_set(metre, newton):
        stress = newton / metre**2
        steps = (NLGEOM, f"*DLOAD\nEALL, P, {0.09 * stress}"), tip_load(10 * newton), "*DLOAD, OP=NEW"
        curve = f"*PLASTIC\n{300 * stress}, 0\n{2300 * stress}, 0.1\n"
        return np.array(tips(solve(strip(*steps, plastic=curve, metre=metre, newton=newton)))) / metre

    assert permanent_set(metre, newton) == approx(permanent_set(1, 1), rel=1e-3)


def test_collapse_is_no_result_and_keeps_the_steps_before(solve):
    with pytest.raises(ConvergenceError, match=r"line \d+: step 2 .* 50\.0%") as error:
        solve(
            strip(tip_load(200 * AREA, 1), tip_load(400 * AREA, 1), plastic="*PLASTIC\n300.\n", held=AS_A_BAR)
        )
    assert not error.value.result.converged
    assert tips(error.value.result, 0) == approx([LENGTH * 200 / YOUNG])


@pytest.mark.parametrize(("factor", "buckled"), [(0.9, False), (1.1, True)])
def test_a_straight_column_past_eulers_load_is_called_unstable(solve, factor, buckled):
    result = solve(strip((NLGEOM, tip_load(-factor * math.pi**2 * BENDING / (2 * LENGTH) ** 2, 1))))
    assert any("unstable" in warning for warning in result.warnings) == buckled


def test_a_free_motion_is_held_unless_the_load_drives_it(solve):
    result = solve(strip(tip_load(3), held="*BOUNDARY\nROOT, 3, 5\n"))
    assert tips(result) == approx([3 * PER_NEWTON], rel=3e-3)
    assert "free to translate along x and y and to rotate about z" in result.warnings[0]
    with pytest.raises(InputError, match="free to rotate about y"):
        solve(strip(tip_load(3), held="*BOUNDARY\nROOT, PINNED\n"))


def test_mixed_normals_change_nothing_but_pressure_and_are_named(solve):
    def flipped(cards):
        return solve(strip(cards).replace("\n7, 10, 13, 14, 11", "\n7, 11, 14, 13, 10"))

    assert tips(flipped(tip_load(3))) == approx(tips(solve(strip(tip_load(3)))))
    assert re.search(r"normals .* mixed.* elements 7,", flipped("*DLOAD\nEALL, P, 0.01").warnings[0])


def test_doubled_and_unused_nodes(solve):
    text = strip(tip_load(3)).replace(
        "*ELEMENT", "99, 1, 2, 3\n110, 30, 0, 0\n111, 30, 10, 0\n112, 30, 20, 0\n*ELEMENT"
    )
    assert solve(text).nodes == 33
    slit = text.replace("\n7, 10, 13", "\n7, 110, 13")
    assert "split at node 110" in solve(slit).warnings[0]
    cut = slit.replace("13, 14, 11", "13, 14, 111").replace("\n8, 11, 14, 15, 12", "\n8, 111, 14, 15, 112")
    with pytest.raises(InputError, match=r"elements 7, 8.* shares no node.* nodes 110, 111, 112"):
        solve(cut)
    with pytest.raises(InputError, match="no element would carry the load on node 99"):
        solve(text.replace("32, 3, 1.5", "99, 3, 1.5"))


def test_triangles_and_collapsed_quads_take_a_uniform_stress(solve):
    triangles = (
        "*ELEMENT, TYPE=S3, ELSET=EALL\n7, 10, 13, 14\n*ELEMENT, TYPE=S4R, ELSET=EALL\n70, 10, 10, 14, 11"
    )
    result = solve(strip(tip_load(100 * AREA, 1)).replace("\n7, 10, 13, 14, 11", f"\n{triangles}"))
    assert tips(result, 0) == approx([LENGTH * 100 / YOUNG], rel=1e-6)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize(
    "steps",
    [
        [(NLGEOM, "*DLOAD\nEALL, P, 0.5"), tip_load(-40), "*DLOAD, OP=NEW"],
        [
            "*DSLOAD\nTOP, P, 0.01",
            "*CLOAD\nTIP, 3, 1\n32, 3, 2",
            "*CLOAD\n32, 3, 1\n*CLOAD, OP=NEW\n32, 3, 4",
        ],
        [(NLGEOM, "*BOUNDARY\nTIP, 3, 3, 20."), "*BOUNDARY, FIXED\nTIP, 3, 3\n*DLOAD\nEALL, P, -1."],
    ],
)
def test_calculix_reads_the_deck_the_same_way(solve, tmp_path, steps):
    ours = [step.displacements[TIP] for step in solve(strip(*steps)).steps]
    subprocess.run(["ccx", "deck"], cwd=tmp_path, capture_output=True, check=True)
    rows = re.findall(rf"^ +{TIP} (.*)", (tmp_path / "deck.dat").read_text(), re.MULTILINE)
    theirs = np.array([row.split() for row in rows], dtype=float)
    # CalculiX makes a brick of each shell.
    assert np.array(ours) == approx(theirs, abs=3e-3 * np.abs(theirs).max())


@pytest.mark.parametrize(
    ("steps", "in_calculix", "warned"),
    [
        (["*DLOAD\nEALL, P, 0.01", "*DSLOAD\nBOTTOM, P, 0.03"], 3, True),
        (["*DSLOAD\nBOTTOM, P, 0.01", "*DLOAD\nEALL, P, 0."], 0, True),
        (["*DLOAD\nEALL, P, 0.01\n*DSLOAD\nBOTTOM, P, 0.03"], 4, False),
        (["*DLOAD\nEALL, P, 0.01", "*DSLOAD\nTOP, P, 0.03"], -2, False),
        (["*DSLOAD\nTOP, P, 0.01", "*DSLOAD\nBOTTOM, P, 0.03"], 2, False),
        (["*DLOAD\nTOP, P, 0.01", "*DLOAD\nEALL, P, 0.03"], 2, False),
    ],
)
def test_a_later_pressure_replaces_one_on_the_same_face(solve, steps, in_calculix, warned):
    # What CalculiX 2.20 gives, in multiples of the displacement under 0.01 MPa.
    result = solve(strip(*steps))
    assert tips(result)[-1] == approx(in_calculix * 0.01 * PER_MPA, abs=3e-3)
    assert ["as in CalculiX; Abaqus would add" in each for each in result.warnings] == [True] * warned


def test_the_command(cli, tmp_path, monkeypatch):
    (tmp_path / "strip.inp").write_text(strip(tip_load(3)))
    done = cli("solve", "strip.inp", "--json")
    assert json.loads(done.stdout)["steps"][0]["displacements"]["32"][2] == approx(3 * PER_NEWTON, rel=3e-3)
    files = {path.name for path in (tmp_path / "strip-solved").iterdir()}
    assert files == {"result.json", "displacements.csv", "result.vtu"}
    monkeypatch.setenv("ICEFEM_MAX_UNKNOWNS", "100")
    refused = cli("solve", "strip.inp")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "198 degrees of freedom" in refused.stderr


@pytest.mark.parametrize(
    ("hardening", "plastic"),
    [("ISOTROPIC", (0.015, 0.015, 0.015, 0.015)), ("KINEMATIC", (0.015, 0.015, -0.005, 0.011))],
)
def test_a_kinematic_bar_yields_back_after_twice_its_yield_stress(solve, hardening, plastic):
    """Prager's rule: the elastic range stays 600 MPa wide, centred on 5000 times the plastic strain."""
    steps = (tip_load(stress * AREA, 1) for stress in (375, -224, -325, 355))
    curve = f"*PLASTIC, HARDENING={hardening}\n300., 0.\n800., 0.1\n"
    found = tips(solve(strip(*steps, plastic=curve, held=AS_A_BAR)), 0)
    assert found == approx(LENGTH * (np.array([375, -224, -325, 355]) / YOUNG + plastic), rel=2e-3)


def test_the_end_of_a_kinematic_line_is_named(solve):
    curve = "*PLASTIC, HARDENING=KINEMATIC\n300., 0.\n350., 0.01\n"
    result = solve(strip("*BOUNDARY\nTIP, 1, 1, 2", plastic=curve, held=AS_A_BAR))
    assert result.steps[0].max_von_mises == approx(350) and "Abaqus keeps the slope" in result.warnings[0]
