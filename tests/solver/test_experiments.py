"""icefem against CalculiX as installed, against solid models, and against a physical test."""

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem.formats.abaqus.deck import read_deck
from validation.experiments.shear import shear_kn
from validation.experiments.solids import PANELS
from validation.peers import calculix
from validation.peers.references import decks
from validation.uikku_reference import load_ratios


@pytest.mark.skipif(not calculix.is_installed(), reason=calculix.MISSING)
def test_a_dented_panel_agrees_with_a_live_run_of_calculix(tmp_path):
    case, peak = icefem.read_case(PANELS[0].case(58), {"model.local_refinement": False}), 520
    deck = icefem.export(icefem.read_case(case, {"load.cycles_kn": [peak]}), tmp_path / "panel.inp").path
    outcome = calculix.solve_deck(deck, 1, 600)
    assert outcome.reached == 2
    result = icefem.run(icefem.read_case(case, {"limits.permanent_set": f"{outcome.deflection_at(2)} mm"}))
    time, mm = np.array([each for each in outcome.history if each[0] <= 1]).T
    assert load_ratios(result, mm, peak * time) == approx(1, abs=0.04)
    assert result.load_at_limit_set_kn == approx(peak, rel=0.04)


@pytest.mark.parametrize("panel", PANELS, ids=lambda each: each.frame)
def test_a_panel_carries_the_load_of_its_solid_model(panel):
    """From the second deflection on, and at equal set. docs/experiments.md traces the first."""
    assert panel.ratios()[1:] == approx(1, abs=0.03)


def test_a_girder_fails_in_shear_as_in_its_test():
    """G1 of Scandella et al. (2020), which carried 685.4 kN."""
    sizes = {"h_mm": 900, "a_mm": 880, "tw_mm": 6.31, "bf_mm": 202.83, "tf_mm": 20.8, "imperfection_mm": 2.71}
    web = {"e_web_mpa": 210_184, "fy_web_mpa": 247.8, "fu_web_mpa": 352.5, "eps_u_web": 0.234}
    flange = {"e_flange_mpa": 211_551, "fy_flange_mpa": 292.2, "fu_flange_mpa": 474.3, "eps_u_flange": 0.2}
    assert shear_kn(sizes | web | flange, 18) == approx(685.4, rel=0.1)


def test_the_reference_decks_can_be_made_again(tmp_path):
    _, write = decks()["stern-ib"]
    elements = read_deck(write(tmp_path / "shells.inp")).mesh.elements
    assert (elements[:, 2] != elements[:, 3]).all()
    _, write = decks()["solid-40"]
    assert "TYPE=C3D20R" in write(tmp_path / "bricks.inp").read_text()
