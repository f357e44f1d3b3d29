"""A model that gives back its far field's substructures reaches the same states."""

from pytest import approx

import icefem
from icefem.solver.linear import spared
from tests.formats.plates import SIDE


def test_the_result_does_not_depend_on_what_is_kept(monkeypatch):
    case = icefem.read_case(SIDE, {"model.mesh_mm": 70, "model.symmetry": False, "grillage.bays": [5, 3]})
    expected = icefem.run(case).cycles[0]
    monkeypatch.setattr(spared, "MIN_BYTES", 0)
    found = icefem.run(case).cycles[0]
    assert found.permanent_set_mm == approx(expected.permanent_set_mm, rel=1e-3)
