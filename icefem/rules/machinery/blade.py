"""A blade's strength, fatigue and failure load. KR 2024 Ch 1 605.7, 606.2; Ch 2 305.4, 306.3."""

import math

from icefem.rules.common import interpolate
from icefem.rules.machinery.loads import load_blocks, weibull_shape
from icefem.rules.machinery.miner import crossing, damage

STATIC_SAFETY = 1.3
FATIGUE_SAFETY = 1.5
STRESS_RATIO = 1.6
ROOT_AREA = 0.5
REFERENCE_CYCLES = 1e8
FITTED_CYCLES = (5e6, 1e8)
SCATTER_AND_SIZE, VARIABLE_AMPLITUDE, MEAN_STRESS = 0.67, 0.75, 0.75

# Sigma_exp of KR 2024 Table 2.21. That of 12Cr1Ni is 144 only under perfect galvanic protection.
FATIGUE_MPA = {
    **{"CU1": 84.0, "CU2": 84.0, "CU3": 120.0, "CU4": 113.0},
    **{"12Cr1Ni": 114.0, "13Cr4Ni": 156.0, "13Cr6Ni": 156.0, "16Cr5Ni": 168.0, "19Cr10Ni": 132.0},
}
# G of KR 2024 Table 1.25 from m/k = 3 in steps of 0.5. At 10 it prints 3.623e6, and FSICR Table 6-15 this.
_G = (6, 11.6, 24, 52.3, 120, 287.9, 720, 1871, 5040, 14034, 40320, 119292, 362880)
_G_TABLE = (*_G, 1.133e6, 3.629e6, 11.899e6, 39.917e6, 136.843e6, 479.002e6)
_G_RATIOS = tuple(3 + step / 2 for step in range(len(_G_TABLE)))


def failure_strength_mpa(yield_mpa: float, tensile_mpa: float) -> float:
    """Sigma_ref1. KR 2024 Ch 1 605.7(1); Ch 2 305.4(1)."""
    return 0.6 * yield_mpa + 0.4 * tensile_mpa


def reference_strength_mpa(yield_mpa: float, tensile_mpa: float) -> float:
    """Sigma_ref2. KR 2024 Ch 1 606.2(2); Ch 2 304.1."""
    return min(0.7 * tensile_mpa, failure_strength_mpa(yield_mpa, tensile_mpa))


def failure_load_kn(
    diameter_m: float, radius_m: float, chord_m: float, thickness_m: float, strength_mpa: float
) -> float:
    """F_ex of one section. KR 2024 Ch 1 605.7(1); Ch 2 305.4(1)."""
    return 300 * chord_m * thickness_m**2 * strength_mpa / (0.8 * diameter_m - 2 * radius_m)


def failure_spindle_torque_knm(
    failure_kn: float, leading_m: float, trailing_m: float, area_ratio: float, blades: int
) -> float:
    """Q_sex. KR 2024 Ch 1 605.7(2); Ch 2 305.4(2)."""
    c_spex = max(0.7 * (1 - (4 * area_ratio / blades) ** 3), 0.3)
    return max(leading_m, 0.8 * trailing_m) * c_spex * failure_kn


def root_stress_mpa(
    force_kn: float, diameter_m: float, radius_m: float, chord_m: float, thickness_m: float, ratio: float
) -> float:
    """Sigma_st inside 0.5 R; `ratio` is C_1. KR 2024 Ch 1 606.2(1); Ch 2 306.3(1)."""
    moment = (0.75 * diameter_m / 2 - radius_m) * force_kn
    return ratio * moment / (100 * chord_m * thickness_m**2)


def exemption_mpa(reference_mpa: float, cycles: float, ducted: bool) -> float:
    """The sigma_exp from which no fatigue calculation is needed. KR 2024 Tables 1.23 and 2.18."""
    b1, b2, b3 = (0.00223, 1.0071, 2.471) if ducted else (0.00328, 1.0076, 2.101)
    return b1 * reference_mpa**b2 * math.log10(cycles) ** b3


def stress_amplitude_mpa(forward_mpa: float, backward_mpa: float) -> float:
    """(Sigma_ice)max, from principal stresses of either sign. KR 2024 Ch 2 306.3(3)(A); Ch 1 606.2(3)(A)."""
    return (abs(forward_mpa) + abs(backward_mpa)) / 2


def polar_scatter_and_size(alloy: str, thickness_m: float) -> float:
    """Gamma_e1 times gamma_e2, the latter kept to 1 under 25 mm. KR 2024 Ch 2 306.3(3)(C)."""
    a = 0.10 if alloy == "bronze" else 0.05
    return 0.85 * min(1 - a * math.log(thickness_m / 0.025), 1.0)


def mean_stress_factor(mean_mpa: float, tensile_mpa: float) -> float:
    """Gamma_m. KR 2024 Ch 2 306.3(3)(C)."""
    return 1 - (1.4 * mean_mpa / tensile_mpa) ** 0.75


def two_slope_factor(amplitude_mpa: float, strength_mpa: float, cycles: float, ducted: bool) -> float:
    """Rho, a fit that holds for `FITTED_CYCLES`. KR 2024 Tables 1.24 and 2.19."""
    c1, c2, c3, c4 = (0.000534, 0.0533, -0.0459, 2.584) if ducted else (0.000747, 0.0645, -0.0565, 2.22)
    return c1 * amplitude_mpa**c2 * strength_mpa**c3 * math.log10(cycles) ** c4


def spectrum_constant(ratio: float) -> float:
    """G at m/k, by KR 2024 Table 1.25; past its end, the gamma function that it tabulates."""
    return math.gamma(ratio + 1) if ratio > _G_RATIOS[-1] else interpolate(ratio, _G_RATIOS, _G_TABLE)


def one_slope_factor(slope: float, cycles: float, ducted: bool) -> float:
    """Rho. KR 2024 Ch 1 606.2(3)(C); Ch 2 306.3(3)(B)."""
    k = weibull_shape(ducted)
    return (spectrum_constant(slope / k) * cycles / REFERENCE_CYCLES) ** (1 / slope) * math.log(cycles) ** (
        -1 / k
    )


def miner_factor(cycles: float, ducted: bool) -> float:
    """Rho of the two-slope curve without the fit: the knee, over the amplitude, that gives a sum of 1.

    KR 2024 Ch 2 306.3(3)(B) takes a Miner sum over more than 100 blocks as equivalent.
    """
    blocks = load_blocks(cycles, weibull_shape(ducted), 1000)

    def miner_sum(knee: float) -> float:
        return damage(blocks, lambda load: REFERENCE_CYCLES * (knee / load) ** (4.5 if load > knee else 10))

    return crossing(miner_sum, 0.0)
