"""The shaft line's response, against closed forms, a published line, and a plain model in its own angles."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from icefem.case.machinery.line import ShaftLine
from icefem.checks.machinery.torsion.drive import Drive
from icefem.checks.machinery.torsion.harmonic import magnification
from icefem.checks.machinery.torsion.modes import modal_line
from icefem.checks.machinery.torsion.transient import Ice, Run, simulate
from icefem.rules.machinery.milling import impacts, mean_impact
from icefem.rules.machinery.torque import milling_cases
from tests.checks.machinery.ships import assess, row, two_masses

STEADY = Drive((2.0,), (0.0,), 2.0, 2.0, steady=True)
SHAFT = {"diameter_mm": 580, "yield_mpa": 350}
ENGINE = 8000 / (4 * math.pi)


def line_of(inertias, springs, **more):
    """In t m2; each spring is two masses, MNm/rad and kNms/rad."""
    return ShaftLine(
        masses=[{"name": name, "inertia_kgm2": 1000 * inertia} for name, inertia in inertias.items()],
        springs=[
            {"between": (one, other), "stiffness_mnm_per_rad": stiffness, "damping_knms_per_rad": damping}
            for one, other, stiffness, damping in springs
        ],
        **more,
    )


def milling(turned, case, blades, revolutions):
    """The rule's sum over single impacts, with its ramps."""
    starts = np.arange(math.ceil(revolutions * blades * case.blocks)) / (blades * case.blocks)
    since = 360 * (np.asarray(turned)[..., None] - starts) / case.duration_deg
    ramp = np.clip(np.minimum(turned, revolutions - turned), 0, 1)
    return case.magnitude * ramp * (np.sin(np.pi * since) * (since >= 0) * (since <= 1)).sum(-1)


def test_a_branched_line_has_the_published_frequencies():
    """The marine turbine plant of Gunter and Chen (2001), example 8.1, as openTorsion quotes it."""
    inertias = dict(zip("123456", (277.3, 93.32, 128.3, 2734, 272.4, 180.6), strict=True))
    springs = zip("12325", "23456", (93.32, 2040, 5527, 241.8, 9861), [0] * 5, strict=True)
    found = modal_line(line_of(inertias, springs, propeller="1", engines=["4", "6"]))
    assert 60 * found.frequencies_hz[:3] == approx([177.7, 220.2, 1282.6], rel=5e-4)


@given(st.floats(0.2, 10), st.booleans())
def test_a_gear_scales_inertia_and_stiffness_by_its_ratio_squared(ratio, is_reversed):
    square = ratio**2
    gear = (
        {"between": ("pinion", "wheel"), "ratio": 1 / ratio}
        if is_reversed
        else {"between": ("wheel", "pinion"), "ratio": ratio}
    )
    geared = line_of(
        {"propeller": 10, "wheel": 1, "pinion": 2 / square, "engine": 20 / square},
        [("wheel", "propeller", 30, 5), ("pinion", "engine", 8 / square, 40 / square)],
        gears=[gear],
    )
    reduced = line_of(
        {"propeller": 10, "wheel": 3, "engine": 20},
        [("propeller", "wheel", 30, 5), ("wheel", "engine", 8, 40)],
    )
    one, other = (
        magnification(modal_line(each), STEADY, np.array([0.7, 2.0]), 4) for each in (geared, reduced)
    )
    assert one == approx(other)
    assert modal_line(geared).inertia_ratios == approx([23 / 33, 20 / 33])


@given(st.floats(5, 200), st.floats(1, 200), st.floats(0.3, 3))
def test_two_masses_in_the_frequency_domain(stiffness, damping, speed):
    line, omega, reduced = (
        modal_line(ShaftLine(**two_masses(stiffness, damping))),
        8 * math.pi * speed,
        20 / 3,
    )
    expected = 2 / 3 * 1000 * stiffness / abs(1000 * stiffness - reduced * omega**2 + 1j * damping * omega)
    assert magnification(line, STEADY, np.array([speed]), 4)[0, 0] == approx(expected)


@pytest.mark.parametrize("blades", [3, 4, 5, 6])
@pytest.mark.parametrize(("stiffness", "damping"), [(20, 20), (5, 0), (300, 60)])
def test_two_masses_in_the_time_domain_meet_duhamels_integral(blades, stiffness, damping):
    omega = math.sqrt(1000 * stiffness * 0.15)
    decay = damping * 0.15 / 2
    damped, time = math.sqrt(omega**2 - decay**2), np.linspace(0, 2, 40_001)
    cases = milling_cases("IA", blades)
    line = modal_line(ShaftLine(**two_masses(stiffness, damping)))
    found = simulate(line, STEADY, Ice(500, blades, 3), [Run(case, 2) for case in cases])
    for case, highest, lowest in zip(cases, found.highest[:, 0], found.lowest[:, 0], strict=True):
        turning = np.exp((1j * damped - decay) * time)
        integral = turning * np.cumsum(500 * milling(2 * time, case, blades, 3) / turning) * time[1]
        torque = 1000 * stiffness / 10 / damped * integral.imag
        assert (highest, lowest) == approx((torque.max(), torque.min()), abs=0.005 * torque.max())


def test_two_masses_give_what_opentorsion_does():
    """openTorsion 0.3.2, given this load as a time series, agrees with these to 0.2 %."""
    line = modal_line(ShaftLine(**two_masses()))
    found = simulate(line, STEADY, Ice(500, 4, 3), [Run(milling_cases("IA", 4)[0], 2)])
    assert (line.frequencies_hz[0], found.highest[0, 0], found.lowest[0, 0]) == approx(
        (8.717, 980, -653), rel=1e-3
    )


@pytest.mark.parametrize(
    ("speed", "number", "ice"), [(2.0, 1, 650), (1.3, 1, 650), (0.7, 3, 650), (2.0, 2, 1500)]
)
def test_a_branched_line_with_a_damper_whose_speed_falls(speed, number, ice):
    """Against every mass in its own angle, with no mode left out. The last case stalls."""
    inertias = {"propeller": 20, "wheel": 3, "engine": 25, "ring": 2, "generator": 5}
    springs = [("propeller", "wheel", 30, 10), ("wheel", "engine", 4000, 0), ("wheel", "generator", 15, 30)]
    springs += [("engine", "ring", 0.01, 2000)]
    case, mean, inertia = (
        milling_cases("IA", 4)[number - 1],
        640 * (speed / 2) ** 2,
        np.array(list(inertias.values())),
    )
    twist = np.array([[(name == far) - (name == near) for name in inertias] for near, far, *_ in springs])
    stiffness, damping = np.array([(1000 * k, c) for *_, k, c in springs]).T
    average = ice * milling(np.linspace(1, 2, 4001), case, 4, 3).mean()

    def rates(_, state):
        angles, speeds = state[:5], state[5:]
        turned = angles[0] / (2 * math.pi)
        torques = -twist.T @ (stiffness * (twist @ angles) + damping * (twist @ speeds))
        torques[0] -= ice * milling(turned, case, 4, 3) + 640 * (speeds[0] / (4 * math.pi)) ** 2
        torques[2] += min(640, mean + average * np.clip(min(turned, 3 - turned), 0, 1))
        return np.append(speeds, torques / inertia)

    def ends(_, state):
        return min(state[5:] @ inertia / inertia.sum() - 0.1 * math.pi * speed, 8 * math.pi - state[0])

    ends.terminal = True
    start = np.append(
        np.append(0, np.linalg.solve(twist[:, 1:], [mean, mean, 0, 0] / stiffness)), [2 * math.pi * speed] * 5
    )
    plain = solve_ivp(
        rates, (0, 60), start, "LSODA", events=ends, rtol=1e-9, atol=1e-8, max_step=2e-3 / speed
    )
    torques = stiffness[:, None] * (twist @ plain.y[:5])
    line = modal_line(line_of(inertias, springs))
    found = simulate(line, Drive((2.0,), (640.0,), 2.0, 2.0), Ice(ice, 4, 3), [Run(case, speed)])
    assert found.highest[0] == approx(torques.max(1), abs=0.005 * torques.max())
    assert found.lowest[0] == approx(torques.min(1), abs=0.005 * torques.max())
    assert found.stalled[0] == (plain.y[0, -1] < 6 * math.pi) == (ice == 1500)


@pytest.mark.parametrize(("blades", "peak"), [(4, 1.0), (5, 1.338), (6, 1.532)])
def test_overlapping_impacts_add(blades, peak):
    duration, spacing = np.array([135 / 360]), np.array([1 / blades])
    summed = impacts(np.linspace(1, 2, 7201), duration, spacing)
    assert summed.max() == approx(peak, abs=1e-3)
    assert summed.mean() == approx(mean_impact(duration, spacing)[0], rel=1e-3)


@pytest.fixture(scope="module")
def resonant():
    return assess(
        line=two_masses(12, method="frequency", steady_speed=True),
        inertia_ratio=None,
        vibratory_torque_knm=30,
    )


def test_the_frequency_domains_peak_is_the_rules_sum(resonant):
    """FSICR eq. 6.34 with case 1 of Table 1.22, and the closed form of two masses."""
    speeds = np.linspace(0.5, 2, 30_001)
    first, second = (
        2 / 3 * 12_000 / abs(12_000 - 20 / 3 * w**2 + 20j * w) for w in 2 * np.pi * np.outer((4, 8), speeds)
    )
    expected = ENGINE + 30 + resonant.ice_torque_knm * (0.45 * 2 / 3 + 0.36 * first + 0.06 * second)
    assert (resonant.torque_method, resonant.peak_torque_knm) == (
        "frequency",
        approx(expected.max(), rel=0.005),
    )
    assert resonant.line.springs[0].frequency.speed_rpm == approx(60 * speeds[expected.argmax()], rel=0.005)


def test_the_time_domains_peak_is_the_highest_of_all_speeds(resonant):
    line, spring = modal_line(ShaftLine(**two_masses(12))), resonant.line.springs[0]
    runs = [Run(milling_cases("IA", 4)[0], speed) for speed in np.linspace(1.5, 1.9, 200)]
    found = simulate(line, STEADY, Ice(resonant.ice_torque_knm, 4, 3), runs)
    assert spring.time.torque_knm == approx(ENGINE + 30 + found.highest.max(), rel=0.002)
    assert spring.time.amplitude_knm == approx(30 + (found.highest - found.lowest).max() / 2, rel=0.002)
    assert max(max(each.torque_knm) for each in resonant.line.histories) == approx(
        spring.time.torque_knm - 30, rel=1e-4
    )
    assert spring.shortcut_knm is None


def test_a_rigid_line_shares_the_ice_torque_as_the_shortcut_does():
    """Case 2 of four blades peaks at Q_max, and an engine at its limit can add nothing."""
    result = assess(
        line=two_masses(50_000, method="shortcut"), minimum_speed_rpm=120, power_kw=20_000, shaft=SHAFT
    )
    shortcut = 2.5 * ENGINE + 2 / 3 * result.ice_torque_knm
    assert (result.torque_method, result.peak_torque_knm) == ("shortcut", approx(shortcut))
    assert 0.85 * shortcut < result.line.springs[0].time.torque_knm <= shortcut


@pytest.mark.parametrize(
    ("changes", "resonance_rpm", "allowed"),
    [
        ({}, 40, False),
        ({"minimum_speed_rpm": 60}, 40, True),
        ({"minimum_speed_rpm": 120}, 100, False),
        ({}, 143, False),
        ({}, 145, True),
        ({"pitch": "fixed"}, 123, True),
        ({"ice_class": "PC7"}, 40, True),
        ({"ice_class": "PC7"}, 97, False),
        ({"ice_class": "PC7", "pitch": "fixed"}, 79, False),
        ({"ice_class": "PC7", "pitch": "fixed"}, 127, True),
    ],
)
def test_a_blade_order_resonance_forbids_the_shortcut(changes, resonance_rpm, allowed):
    result = assess(natural_frequencies_hz=[resonance_rpm / 15, 80], shaft=SHAFT, **changes)
    found = row(result, "propeller shaft", "diameter_for_torque")
    assert (result.peak_torque_knm is not None, found.ok) == (allowed, allowed or None)
    assert allowed or f"resonance at {resonance_rpm} rpm" in found.reason


def test_the_shortcut_without_frequencies_is_unproven():
    result = assess(shaft=SHAFT)
    assert "resonance" in row(result, "propeller shaft", "diameter_for_torque").reason
    assert row(result, "shaft line", "blade_order_resonance").ok is None


def test_a_line_that_resonates_overrules_the_wish_for_the_shortcut():
    result = assess(line=two_masses(12, method="shortcut"), minimum_speed_rpm=100)
    assert result.torque_method == "time" and any("forbids the shortcut" in each for each in result.warnings)


def test_a_direct_two_stroke_needs_its_vibratory_torque():
    assert assess(prime_mover="direct two stroke").peak_torque_knm is None
    assert assess(prime_mover="direct-two-stroke", vibratory_torque_knm=200).peak_torque_knm == approx(
        1226.3, rel=1e-4
    )


def test_seven_blades_have_frequencies_and_no_milling_sequence():
    result = assess(blades=7, line=two_masses(), shaft=SHAFT)
    assert result.peak_torque_knm is None and result.natural_frequencies_hz == approx([8.717], rel=1e-4)
    assert "3 to 6 blades" in row(result, "propeller shaft", "diameter_for_torque").reason


def test_an_undamped_resonance_gives_no_figure_in_the_frequency_domain():
    result = assess(line=two_masses(12, 0, steady_speed=True, method="frequency"), minimum_speed_rpm=100)
    assert result.peak_torque_knm is None and result.line.springs[0].time


@pytest.mark.parametrize(
    ("more", "torques"),
    [({}, (0.75 * ENGINE, ENGINE)), ({"torque_curve": [[102, 700], [120, 650]]}, (700, 650))],
)
def test_a_fixed_pitch_diesel_follows_its_torque_curve(more, torques):
    """On a rigid line the frequency domain adds one share of Q_max, which grows as n^0.17, at all speeds."""
    result = assess(pitch="fixed", line=two_masses(50_000, **more), minimum_speed_rpm=102)
    sweep, ice = result.line.springs[0].frequency.sweep_knm, 2 / 3 * result.ice_torque_knm
    assert (sweep[0], sweep[-1]) == approx((torques[0] + ice, torques[1] + ice / 0.85**0.17), rel=1e-3)
