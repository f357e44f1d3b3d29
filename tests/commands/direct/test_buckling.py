"""The buckling check: its correction for plasticity, its limits and its worst patch."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import icefem
from icefem.commands.direct.buckling import lowest_buckle, plastic_factor, worst_buckles
from icefem.commands.direct.problem import pose
from icefem.commands.direct.survey import survey
from validation.direct import lattice

COARSE = {"direct.mesh_mm": 300, "direct.steps_per_bay": 2}


def factors(result):
    return {(check.member, check.quantity): check for check in result.checks if "buckling" in check.quantity}


def test_johnson_ostenfeld():
    """Elastic up to half of yield; 0.75 of yield where the elastic stress equals it."""
    assert [plastic_factor(factor, 100, 400) for factor in (1.5, 2, 4, 1e9)] == approx([1.5, 2, 3, 4])


@given(st.floats(0.01, 100), st.floats(1, 1000))
def test_plasticity_never_raises_a_factor_nor_lets_the_stress_pass_yield(elastic, stress):
    assert plastic_factor(elastic, stress, 355) <= min(elastic, 355 / stress) * (1 + 1e-12)


def test_a_baltic_web_that_buckles_fails_and_no_margin_is_asked_beyond_that(baltic):
    thin, stout = (
        icefem.direct(baltic(COARSE | {"grillage.web_frames.section": f"T 900x{web}/200x20"}))
        for web in (4, 8)
    )
    assert (thin.verdict, factors(thin)["web_frames", "buckling_factor"].ok) == ("fail", False)
    check = factors(stout)["web_frames", "buckling_factor"]
    assert (check.required, check.ok) == (1, True)
    assert check.actual == approx(plastic_factor(check.elastic_factor, check.buckle_stress_mpa, 355))


def test_a_polar_web_keeps_an_elastic_margin_unless_the_user_sets_the_factor(polar):
    usual, chosen = (
        factors(icefem.direct(polar(COARSE | each))) for each in ({}, {"direct.least_buckling_factor": 1.2})
    )
    assert {quantity: check.required for (_, quantity), check in usual.items()} == {
        "buckling_factor": 1,
        "elastic_buckling_factor": 1.5,
    }
    assert {(quantity, check.required, check.reason) for (_, quantity), check in chosen.items()} == {
        ("buckling_factor", 1.2, "")
    }


@pytest.mark.parametrize(
    "stiffeners", [None, {"section": "FB 100x10", "at_mm": [600]}], ids=["bare", "stiffened"]
)
def test_no_position_of_a_scan_buckles_a_web_sooner(baltic, stiffeners):
    changes = {
        "grillage.stringers.section": "T 450x6/100x14",
        "grillage.stringers.web_stiffeners": stiffeners,
    }
    problem = pose(baltic(COARSE | changes | {"direct.load_lengths_mm": [600, 1800]}))
    side, moving = problem.model.side, problem.load.patches
    found = worst_buckles(side, "stringers", survey(problem).buckling_starts("stringers"), moving)
    scan = [patch for each in moving for patch in lattice(each, (9, 3))]
    lowest = min(lowest_buckle(side, "stringers", patch).elastic_factor for patch in scan)
    assert min(each.elastic_factor for each in found) < 1.02 * lowest
