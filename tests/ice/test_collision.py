"""The energy method against mechanics worked another way, and against the Polar Class rule."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from icefem.ice.collision import Collision, HullForm, IceEdge, RigidBody, estimated_body, mass_reduction
from icefem.rules.polar import loads

FORM = HullForm(120, 20, 7, 10, 0.70, 0.85, 0.95)
MASS_KT = 12.054
# x from the stem and y in m, alpha and beta' in degrees.
STATIONS = [(6, 3.5, 35, 55), (12, 6, 30, 45), (18, 8, 25, 30), (24, 9, 20, 20)]

angles = st.floats(2, 80)
fractions, radii, offsets = st.floats(0, 3), st.floats(2, 60), st.floats(-60, 60)


def collision(station, ice, mass_kt=MASS_KT):
    x, y, alpha, beta = station
    return Collision(
        alpha, beta, mass_kt / mass_reduction(estimated_body(FORM), (60 - x, y, 0), alpha, beta), ice
    )


def shell_normal(alpha, beta):
    """From two tangents: along the waterline, and up the flare. z is down."""
    alpha, beta = np.radians([alpha, beta])
    along = np.array([np.cos(alpha), -np.sin(alpha), 0])
    upward = np.sin(beta) * np.array([np.sin(alpha), np.cos(alpha), 0]) - [0, 0, np.cos(beta)]
    return np.cross(along, upward)


def impulse_mass(inertias, at, normal):
    """Newton and Euler: a unit impulse, over the speed that it gives its own point along itself."""
    velocity, spin = np.split(np.linalg.solve(np.diag(inertias), [*normal, *np.cross(at, normal)]), 2)
    return 1 / ((velocity + np.cross(spin, at)) @ normal)


@given(
    st.tuples(*[fractions] * 6),
    st.tuples(radii, radii, radii),
    st.tuples(offsets, offsets, offsets),
    angles,
    angles,
)
def test_effective_mass_is_that_of_a_rigid_body_impulse(added, gyration, at, alpha, beta):
    inertias = np.array([1, 1, 1, *np.square(gyration)]) * (1 + np.array(added))
    reduction = mass_reduction(RigidBody(*added, *gyration, 0, 0), at, alpha, beta)
    assert 1 / reduction == pytest.approx(impulse_mass(inertias, at, shell_normal(alpha, beta)), rel=1e-9)


@given(angles, st.floats(0.2, 5), st.floats(5, 500))
def test_a_floe_and_the_ship_share_the_impulse(beta, thickness, diameter):
    """A disc on water has half the added inertia of one immersed: 8/3 ρ a³ and 16/45 ρ a⁵ (Lamb)."""
    radius, water = diameter / 2, 1.025e-3
    mass = 0.9e-3 * np.pi * radius**2 * thickness
    tilting = mass * radius**2 / 4 + water * 16 / 45 * radius**5 / 2
    inertias = [mass, mass, mass + water * 8 / 3 * radius**3 / 2, tilting, tilting, mass * radius**2 / 2]
    floe = impulse_mass(inertias, (0, -radius, 0), shell_normal(0, beta))
    found = Collision(30, beta, 5, IceEdge(2, 0.7)).effective_mass_kt(thickness, diameter)
    assert found == pytest.approx(1 / (1 / 5 + 1 / floe), rel=1e-9)


def contact_area(depth, beta, opening):
    """The shell's plane cuts the wedge in strips, summed down the slope."""
    beta, half = np.radians([beta, opening / 2])
    reach = depth / np.cos(beta)
    return quad(lambda down: 2 * np.tan(half) * (reach - down * np.sin(beta)), 0, reach / np.sin(beta))[0]


@pytest.mark.parametrize("station", STATIONS)
@pytest.mark.parametrize(("crushing", "opening", "speed"), [(2, 150, 2), (5, 90, 0.4), (1.2, 170, 8)])
def test_crushing_force_is_that_of_an_integration_in_time(station, crushing, opening, speed):
    hit = collision(station, IceEdge(crushing, 0.7, opening))
    alpha, beta = station[2:]

    def force(depth):
        return crushing * contact_area(max(depth, 0), beta, opening) ** 0.9

    def stopped(_, state):
        return state[1]

    stopped.terminal = True
    start = [0, speed * shell_normal(alpha, beta)[0]]
    motion = solve_ivp(
        lambda _, state: [state[1], -force(state[0]) / hit.ship_mass_kt],
        (0, 100),
        start,
        events=stopped,
        rtol=1e-9,
        atol=1e-12,
    )
    peak = force(motion.y[0, -1])
    assert hit.crushing_force_mn(speed, hit.ship_mass_kt) == pytest.approx(peak, rel=1e-6)
    assert hit.speed_m_per_s(peak, hit.ship_mass_kt) == pytest.approx(speed, rel=1e-6)


@pytest.mark.parametrize("ice_class", loads.CLASS_FACTORS)
@pytest.mark.parametrize("station", [*STATIONS, (30, 9.8, 10, 8)])
@pytest.mark.parametrize("mass_kt", [5, MASS_KT, 100])
def test_patch_is_the_rules_at_each_class_scenario(ice_class, station, mass_kt):
    """KR 2024 Ch 2 203.2(1)(C), at the same force. The class factors hold P0, the speed and σf h²."""
    factors = loads.CLASS_FACTORS[ice_class]
    crushing = factors.patch ** (1 / 0.389)
    speed = (factors.crushing / crushing**0.36) ** (1 / 1.28)
    hit = collision(station, IceEdge(crushing, factors.flexural), mass_kt)
    force = min(hit.crushing_force_mn(speed, hit.ship_mass_kt), hit.breaking_force_mn(1))
    shape = force / (factors.crushing * mass_kt**0.64)
    rule = loads.sloping_bow_impact(ice_class, mass_kt, shape, loads.aspect_ratio(station[3]))
    patch = hit.patch(force)
    assert patch.pressure_mpa == pytest.approx(rule.pressure_mpa, rel=0.02)
    assert force / patch.length_m == pytest.approx(rule.line_load_mn_per_m, rel=0.02)


def test_bending_caps_the_force_as_in_the_rule():
    """A large PC7 ship, whose flexural term governs: KR 2024 Ch 2 203.2(1)(C)(a)."""
    shape = loads.shape_coefficient("PC7", 100, 0.1, 30, 45)
    rule = loads.sloping_bow_impact("PC7", 100, shape, loads.aspect_ratio(45))
    hit = collision(STATIONS[1], IceEdge(1.3, 0.65))
    assert hit.breaking_thickness_m(rule.force_mn) == pytest.approx((4.06 / 0.65) ** 0.5)
