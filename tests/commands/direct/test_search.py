"""The search against a dense scan, and the result against a finer mesh and the other model."""

import numpy as np
import pytest

import icefem
from validation.direct import Side, lattice


def utilisations(result):
    return [check.utilisation for check in result.checks if check.utilisation]


@pytest.mark.parametrize("framing", ["transverse", "longitudinal"])
def test_no_position_of_a_dense_scan_is_worse(baltic, framing):
    spacing = 600 if framing == "transverse" else 500
    side = Side(baltic({"grillage.framing": framing, "grillage.frames.spacing_mm": spacing}))
    model = side.shells(200)
    dense = [patch for each in side.moving for patch in lattice(each, (31, 31), quarter=True)]
    assert (side.worst(model) >= 0.999 * side.stresses(model, dense).max(axis=1)).all()


def test_halving_the_mesh_changes_little(baltic):
    usual = icefem.direct(baltic())
    fine = icefem.direct(baltic({"direct.mesh_mm": usual.mesh_mm / 2}))
    assert fine.nodes > 3 * usual.nodes
    assert utilisations(usual) == pytest.approx(utilisations(fine), rel=0.05)


@pytest.mark.parametrize(
    "changes", [{}, {"grillage.stringers.section": "T 500x12/150x18"}], ids=["", "level flanges"]
)
def test_beams_and_shells_find_like_stresses_in_a_grillage(baltic, changes):
    """These girders are only four to five times as long as they are deep, so beam theory is rough."""
    changes = changes | {"grillage.frames.spacing_mm": 300}
    shells, beams = (icefem.direct(baltic(changes), beams=beams) for beams in (False, True))
    assert [check.actual for check in beams.checks] == pytest.approx(
        [check.actual for check in shells.checks if check.unit == "MPa"], rel=0.2
    )


def test_the_map_of_a_symmetric_side_is_symmetric_and_below_the_checks(baltic):
    result = icefem.direct(baltic({"direct.mesh_mm": 300}))
    for member, values in result.map.utilisation.items():
        assert values == pytest.approx(values[::-1, ::-1], rel=1e-3)
        highest = max(
            each.utilisation for each in result.checks if (each.member, each.unit) == (member, "MPa")
        )
        assert 0.85 * highest < np.max(values) <= highest * 1.0002
