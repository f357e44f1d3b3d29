"""A deck's answer does not depend on how its load is cut into steps and increments."""

import math

import numpy as np
import pytest
from pytest import approx

from icefem import ConvergenceError
from tests.commands.solve.test_solve import AREA, AS_A_BAR, NLGEOM
from tests.formats.plates import LENGTH, THICKNESS, TIP, WIDTH, YOUNG, strip, tip_load

HARDENING = "*PLASTIC\n300., 0.\n700., 0.2\n"
BOTH_ENDS = "*BOUNDARY\nROOT, 1, 6\nTIP, 1, 6\n"


def in_steps(count, cards, options=NLGEOM, **model):
    return strip(*((options, cards((step + 1) / count)) for step in range(count)), **model)


@pytest.mark.parametrize("count", [1, 7, 150])
def test_a_bar_follows_its_curve_in_any_count_of_steps(solve, count):
    result = solve(
        in_steps(count, lambda part: tip_load(part * 400 * AREA, 1), "", plastic=HARDENING, held=AS_A_BAR)
    )
    assert result.steps[-1].displacements[TIP][0] == approx(LENGTH * (0.05 + 400 / YOUNG), rel=1e-3)
    assert not result.warnings


@pytest.mark.parametrize(
    "cards",
    [
        lambda part: f"*CLOAD\n16, 3, {part * 2500}",
        lambda part: f"*DLOAD\nEALL, P, {part * 2.5}",
        lambda part: f"*BOUNDARY\n16, 3, 3, {part * 10}",
    ],
    ids=["force", "pressure", "support"],
)
def test_a_clamped_strip_stretches_alike_in_one_step_and_in_many(solve, cards):
    one, many = (solve(in_steps(count, cards, plastic=HARDENING, held=BOTH_ENDS)) for count in (1, 40))
    assert one.steps[-1].max_plastic_strain > 0.01
    assert many.steps[-1].max_displacement == approx(one.steps[-1].max_displacement, rel=5e-3)
    assert many.steps[-1].max_plastic_strain == approx(one.steps[-1].max_plastic_strain, rel=1e-2)
    assert not any("limit point" in warning for warning in many.warnings)


def test_collapse_comes_at_the_same_load_in_many_steps(solve):
    # The bar yields at 300 MPa, which is 76.9 steps of 3.9 MPa.
    text = in_steps(
        100, lambda part: tip_load(part * 390 * AREA, 1), "", plastic="*PLASTIC\n300.\n", held=AS_A_BAR
    )
    with pytest.raises(ConvergenceError, match=r"step 77 .* 92\.\d%"):
        solve(text)


def test_a_shallow_arch_snaps_through_in_one_step_and_in_many(solve):
    def arch(count):
        text = in_steps(
            count,
            lambda part: f"*CLOAD\n16, 3, {-part * 900}\n17, 3, {-part * 1800}\n18, 3, {-part * 900}",
            held="*BOUNDARY\nROOT, 1, 3\nTIP, 1, 3\n",
        )
        for i, j in np.ndindex(11, 3):
            row = f"\n{3 * i + j + 1}, {10 * i}, {10 * j}, "
            text = text.replace(row + "0\n", f"{row}{2.5 * math.sin(math.pi * i / 10):.6f}\n")
        return solve(text)

    one, many = arch(1), arch(120)
    assert many.steps[-1].max_displacement == approx(one.steps[-1].max_displacement, rel=1e-3)
    for result in (one, many):
        assert sum("snaps through" in warning for warning in result.warnings) == 1


@pytest.mark.parametrize("cards", [tip_load(30), "*DLOAD\nEALL, P, 0.01", "*BOUNDARY\nTIP, 3, 3, 2."])
@pytest.mark.parametrize("static", ["*STATIC\n0.01, 2., 1e-5, 0.05", "*STATIC, DIRECT\n0.025"])
def test_no_increment_passes_the_decks_limit(solve, cards, static):
    told = []
    result = solve(strip((NLGEOM, cards)).replace("*STATIC\n0.1, 1.", static), progress=told.append)
    parts = [int(line.split()[-1][:-1]) for line in told if line.startswith("step 1")]
    assert result.steps[0].increments >= 40
    assert np.diff([0, *parts]).max() <= 3


@pytest.mark.parametrize("options", ["", NLGEOM])
@pytest.mark.parametrize("freedoms", ["6, 6", "4, 6", "4, 4\nNALL, 6, 6"])
@pytest.mark.parametrize("tilt", [0, 0.5])
def test_a_held_drilling_rotation_does_not_stiffen_a_strip_in_its_plane(solve, options, freedoms, tilt):
    if tilt and freedoms != "4, 6":
        freedoms = "5, 6"
    length, across = 10 * LENGTH, np.array([0, math.cos(tilt), math.sin(tilt)])
    load = tip_load(across[1], 2) + "\n" + tip_load(across[2], 3)
    text = strip((options, load), held=f"*BOUNDARY\nROOT, 1, 6\nNALL, {freedoms}\n")
    for i, j in np.ndindex(11, 3):
        place = f"{100 * i}, {10 * j * across[1]}, {10 * j * across[2]}"
        text = text.replace(f"\n{3 * i + j + 1}, {10 * i}, {10 * j}, 0\n", f"\n{3 * i + j + 1}, {place}\n")
    # Beam theory. Ten elements are 0.25 % stiffer, and the drilling penalty adds as much in such long ones.
    expected = length**3 / (3 * YOUNG * THICKNESS * WIDTH**3 / 12)
    assert solve(text).steps[0].displacements[TIP] @ across == approx(expected, rel=6e-3)


def true_stress(strain):
    """Of HARDENING, past yield."""
    return (300 + 2000 * strain) / (1 + 2000 / YOUNG)


@pytest.mark.parametrize("strain", [0.01, 0.1])
def test_with_nlgeom_a_bar_takes_its_curve_as_true_stress_and_thins(solve, strain):
    force = true_stress(strain) * AREA * math.exp(-strain)
    result = solve(strip((NLGEOM, tip_load(force, 1)), plastic=HARDENING, held=AS_A_BAR))
    assert result.steps[0].displacements[TIP][0] == approx(LENGTH * math.expm1(strain), rel=5e-3)
    assert result.steps[0].max_von_mises == approx(true_stress(strain), rel=2e-3)
    assert not result.warnings


def test_a_bar_carries_no_more_than_considere_found(solve):
    """Here that is where the hardening ends."""
    highest = 700 * AREA * math.exp(-0.2 - 700 / YOUNG)
    steps = [(NLGEOM, tip_load(share * highest, 1)) for share in (0.99, 1.01)]
    with pytest.raises(ConvergenceError, match="step 2"):
        solve(strip(*steps, plastic=HARDENING, held=AS_A_BAR))


def test_a_membrane_under_pressure_becomes_a_thinned_circular_arc(solve):
    """An arc of the half angle a is a / sin a times its chord, and its tension is p R."""
    angle, held = 0.6, "*BOUNDARY\nROOT, 1, 3\nTIP, 1, 3\nNALL, 2\n"
    stretch, factor = angle / math.sin(angle), 2 / math.sqrt(3)  # for plane strain
    tension = factor * true_stress(factor * math.log(stretch)) * THICKNESS / stretch
    pressure = f"*DLOAD\nEALL, P, {tension * math.sin(angle) / (LENGTH / 2)}"
    result = solve(strip((NLGEOM, pressure), plastic=HARDENING, held=held))
    assert result.steps[0].max_displacement == approx(LENGTH / 2 * math.tan(angle / 2), rel=0.02)


def test_short_steps_far_from_rest_keep_their_increments_above_the_noise(solve):
    """A step of a hundredth of the load needs no more increments than the whole load in one step."""

    def pressed(count):
        deck = in_steps(
            count, lambda part: f"*CLOAD\n17, 3, {3000 * part}", plastic=HARDENING, held=BOTH_ENDS
        )
        return solve(deck.replace("0.1, 1.\n", "")).steps

    (one,), many = pressed(1), pressed(100)
    assert many[-1].max_displacement == approx(one.max_displacement, rel=2e-3)
    assert max(step.increments for step in many[1:]) < one.increments
