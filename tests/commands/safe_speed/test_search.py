"""The search and the speeds, on sides whose limit pressure is a formula, with a known root."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from icefem.commands.safe_speed.assessment import MAX_PATCH_RUNS
from icefem.commands.safe_speed.search import LimitPressure
from icefem.commands.safe_speed.speeds import LimitForce, limit_thickness_m, safe_knots
from icefem.ice.collision import KNOT_M_PER_S, Collision, IceEdge

ICE = IceEdge(2, 0.7)
flares = st.lists(st.floats(5, 70), min_size=1, max_size=8)
floes = st.none() | st.floats(10, 300)


def side(strength):
    """A frame that a longer patch takes support from, or else a plate that dents at one pressure."""
    return lambda size: strength * min((1 + 600 / size[0]) * (0.3 + 500 / size[1]), 4)


def searched(collisions, strength):
    limit = LimitPressure((1e6, 1e6), (2400, 300), side(strength)((2400, 300)))
    limit.refine(collisions, side(strength), MAX_PATCH_RUNS)
    assert len(limit.solved) <= MAX_PATCH_RUNS
    return [limit.force_mn(each) for each in collisions]


@settings(max_examples=20)
@given(flares, st.floats(1, 8))
def test_the_limit_force_is_found_within_the_budget(betas, strength):
    collisions = [Collision(25, beta, 6, ICE) for beta in betas]
    for hit, force in zip(collisions, searched(collisions, strength), strict=True):
        length, height, pressure = hit.patch(force)
        assert pressure == pytest.approx(side(strength)((1000 * length, 1000 * height)), rel=0.03)


@settings(max_examples=20)
@given(flares, st.floats(1, 8), st.floats(1.02, 2), st.floats(0.1, 5), floes)
def test_a_stronger_side_is_never_slower(betas, strength, factor, thickness, floe):
    collisions = [Collision(25, beta, 6, ICE) for beta in betas]
    weak, strong = (
        safe_knots(list(map(LimitForce, betas, collisions, searched(collisions, each))), thickness, floe)[0]
        or np.inf
        for each in (strength, factor * strength)
    )
    assert weak <= strong


@given(flares, st.floats(0.5, 20), st.floats(0.5, 25), floes)
def test_the_limit_thickness_is_where_the_force_first_reaches_a_limit(betas, force, knots, floe):
    limits = [LimitForce(beta, Collision(25, beta, 6, ICE), force) for beta in betas]

    def excess(thickness):
        return -force + max(
            min(
                hit.breaking_force_mn(thickness),
                hit.crushing_force_mn(knots * KNOT_M_PER_S, hit.effective_mass_kt(thickness, floe)),
            )
            for hit in (each.collision for each in limits)
        )

    found, _ = limit_thickness_m(limits, knots, floe)
    assert found == (pytest.approx(brentq(excess, 0.01, 15)) if excess(15) > 0 else None)
    if found:
        assert (safe_knots(limits, 0.999 * found, floe)[0] or np.inf) > knots
        assert safe_knots(limits, 1.001 * found, floe)[0] < knots
