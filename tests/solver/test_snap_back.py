"""Snap-backs, and paths that do not end."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem.solver.nonlinear import path
from icefem.solver.nonlinear.equilibrium import StepFailed
from tests.commands.buckling.test_sides import side_case

YOUNG = 210_000
TRUSS = f"""*NODE
1, -100
2, 0, 0, 10
3, 100
4, 0, 0, -990
*ELEMENT, TYPE=T3D2, ELSET=BARS
1, 1, 2
2, 2, 3
*ELEMENT, TYPE=T3D2, ELSET=SPRING
3, 2, 4
*MATERIAL, NAME=STEEL
*ELASTIC
{YOUNG}, 0
*SOLID SECTION, ELSET=BARS, MATERIAL=STEEL
1
*SOLID SECTION, ELSET=SPRING, MATERIAL=STEEL
0.03
*BOUNDARY
1, 1, 3
3, 1, 3
2, 1, 2
4, 1, 2
*STEP, NLGEOM
*STATIC, RIKS
0.1, 1, , , , 2, 3, -19
*CLOAD
4, 3, -1
*END STEP
"""


def load(height):
    """Von Mises's truss: P = 2 N h / l at the height h."""
    length = np.hypot(100, height)
    return 2 * YOUNG * np.log(np.hypot(100, 10) / length) * height / length


def test_a_truss_that_is_loaded_through_a_soft_spring_is_followed_back(solve):
    """The truss softens thrice as fast as the spring is stiff."""
    (found,) = solve(TRUSS).steps
    factors, peak = np.array(found.load_factors), load(np.linspace(0, 10, 999)).max()
    assert (factors.max(), factors.min(), factors[-1]) == approx((peak, -peak, load(-9)), rel=0.015)
    # The spring's end goes back while the load is within 0.97 of its peaks, so a jump leaves no point there.
    assert (np.abs(factors[factors.argmax() : factors.argmin()]) < 0.8 * peak).sum() > 5


def test_where_no_step_converges_the_path_jumps_to_an_equilibrium(solve, monkeypatch):
    advance = path.EquilibriumPath._advance

    def refusing(self, point, *arguments):
        if -4 < point.state.displacement[1, 2] < -3:
            raise StepFailed
        return advance(self, point, *arguments)

    monkeypatch.setattr(path.EquilibriumPath, "_advance", refusing)
    monkeypatch.setattr(path, "_JUMPS", (0.04,))
    (found,) = solve(TRUSS.replace("-19", "-4.5")).steps
    assert found.load_factors[-1] == approx(load(10 - 4.5), rel=0.015)


def test_a_path_that_does_not_end_stops_with_its_reason(monkeypatch):
    monkeypatch.setattr(path, "DEFAULT_SETTINGS", replace(path.DEFAULT_SETTINGS, max_steps=4))
    with pytest.raises(icefem.ConvergenceError, match="4 steps did not reach the end"):
        icefem.run(side_case())
