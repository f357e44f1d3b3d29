"""Plane-stress von Mises plasticity, and its integration through a shell's thickness."""

import math
from typing import Any

import numpy as np

from icefem.solver.compiled.jit import inlined
from icefem.solver.model import GAUSS_POINTS, LAYERS

# Simpson's rule on five points is exact for both the elastic and the fully plastic moment.
LAYER_HEIGHTS = (-0.5, -0.25, 0.0, 0.25, 0.5)
LAYER_WEIGHTS = (1 / 12, 4 / 12, 2 / 12, 4 / 12, 1 / 12)

# Young's modulus, Poisson's ratio, the curve, and whether it hardens kinematically. The curve has rows of
# (plastic strain, stress, slope) and ends at an infinite strain.
Steel = tuple[float, float, np.ndarray, bool]

# A point that has just converged onto the yield surface must count as elastic, or unloading
# would start from the plastic tangent.
_ON_SURFACE = 1 + 1e-8
# Keeps a fully plastic mechanism from making the tangent singular. Stresses are not affected.
_SOFTENING = 1 - 1e-6


@inlined
def elastic_stress(
    young: float, poisson: float, xx: float, yy: float, xy: float
) -> tuple[float, float, float]:
    modulus = young / (1 - poisson * poisson)
    return modulus * (xx + poisson * yy), modulus * (yy + poisson * xx), modulus * (1 - poisson) * 0.5 * xy


@inlined
def mises_squared(xx: Any, yy: Any, xy: Any) -> Any:
    """Of numbers, or of lanes."""
    return xx * xx - xx * yy + yy * yy + 3 * xy * xy


@inlined
def _multiplier(
    mean2: float,
    deviator2: float,
    k1: float,
    k2: float,
    strain: float,
    curve: np.ndarray,
    segment: int,
    spent: float,
) -> tuple[float, float, float]:
    """The plastic multiplier x, the returned von Mises stress q and the hardening slope H.

    With the trial stress split as q^2 = mean2 + deviator2, the return (Simo and Taylor 1986) is
        q(x)^2 = mean2 / (1 + k1 x)^2 + deviator2 / (1 + k2 x)^2,
    and on a straight segment of the curve that passes through q0 at the present strain,
        q0 / q(x) = 1 - 2 H x / 3.
    Both sides are nearly linear in x, so Newton's method needs two or three steps. `spent` lowers the curve.
    """
    x = 0.0
    while True:
        slope = curve[segment, 2]
        q0 = curve[segment, 1] + slope * (strain - curve[segment, 0]) - spent
        inverse = 0.0
        for _ in range(40):
            f1, f2 = 1 / (1 + k1 * x), 1 / (1 + k2 * x)
            a, b = mean2 * f1 * f1, deviator2 * f2 * f2
            inverse = 1 / math.sqrt(a + b)
            gap = q0 * inverse - 1 + 2 / 3 * slope * x
            if abs(gap) < 1e-11:
                break
            x -= gap / (q0 * inverse * inverse * inverse * (a * k1 * f1 + b * k2 * f2) + 2 / 3 * slope)
        if not strain + 2 / 3 * x / inverse > curve[segment + 1, 0]:
            return x, 1 / inverse, slope
        segment += 1


@inlined
def integrate_sections(
    strain: np.ndarray,
    thickness: float,
    steel: Steel,
    before: np.ndarray,
    after: np.ndarray,
    resultant: np.ndarray,
    tangents: np.ndarray,
    with_tangent: bool,
) -> bool:
    yielding = False
    for point in range(GAUSS_POINTS):
        yielding |= _integrate_section(
            strain[:, point],
            thickness,
            steel,
            before[point],
            after[point],
            resultant[:, point],
            tangents[point],
            with_tangent,
        )
    return yielding


@inlined
def _integrate_section(
    strain: np.ndarray,
    thickness: float,
    steel: Steel,
    before: np.ndarray,
    after: np.ndarray,
    resultant: np.ndarray,
    tangent: np.ndarray,
    with_tangent: bool,
) -> bool:
    """From membrane strains and curvatures (6) to forces and moments (6); whether any layer yields.

    `before` and `after` are the layers' histories; `tangent` (6, 6) is consistent with the return.
    Seen from the last centre of its yield surface, kinematic steel returns as isotropic steel does, on a
    curve that is lowered by the hardening so far. The centre then takes up the new hardening.
    """
    young, poisson, curve, is_kinematic = steel
    shear, bulk = young / (2 * (1 + poisson)), young / (2 * (1 - poisson))
    k1, k2 = 2 / 3 * bulk, 2 * shear
    yielding = False
    for i in range(6):
        resultant[i] = 0.0
        if with_tangent:
            for j in range(6):
                tangent[i, j] = 0.0
    for layer in range(LAYERS):
        z, weight = LAYER_HEIGHTS[layer] * thickness, LAYER_WEIGHTS[layer] * thickness
        pxx, pyy, pxy, equivalent = before[layer, 0], before[layer, 1], before[layer, 2], before[layer, 3]
        exx, eyy = strain[0] + z * strain[3] - pxx, strain[1] + z * strain[4] - pyy
        mean, half, sxy = bulk * (exx + eyy), shear * (exx - eyy), shear * (strain[2] + z * strain[5] - pxy)
        centre = (0.0, 0.0, 0.0)
        if is_kinematic:
            centre = before[layer, 4], before[layer, 5], before[layer, 6]
            mean, half, sxy = mean - centre[0], half - centre[1], sxy - centre[2]
        mean2, deviator2 = mean * mean, 3 * (half * half + sxy * sxy)
        segment = 0
        while curve[segment + 1, 0] <= equivalent:
            segment += 1
        strength = curve[segment, 1] + curve[segment, 2] * (equivalent - curve[segment, 0])
        spent = strength - curve[0, 1] if is_kinematic else 0.0
        strength -= spent
        f1, f2, mises = 1.0, 1.0, strength
        normal, softening = (0.0, 0.0, 0.0), 0.0
        if mean2 + deviator2 > strength * strength * _ON_SURFACE:
            yielding = True
            x, mises, slope = _multiplier(mean2, deviator2, k1, k2, equivalent, curve, segment, spent)
            f1, f2 = 1 / (1 + k1 * x), 1 / (1 + k2 * x)
            mean, half, sxy = mean * f1, half * f2, sxy * f2
            pxx, pyy, pxy = pxx + x * (mean / 3 + half), pyy + x * (mean / 3 - half), pxy + 2 * x * sxy
            equivalent += 2 / 3 * x * mises
            if with_tangent:
                a, b = k1 * f1 * mean, k2 * f2 * half
                normal = (a + b, a - b, k2 * f2 * sxy)
                hardening = 4 / 9 * mises * mises * slope / (1 - 2 / 3 * slope * x)
                softening = _SOFTENING / (2 / 3 * a * mean + 2 * b * half + 2 * normal[2] * sxy + hardening)
        after[layer, 0], after[layer, 1], after[layer, 2], after[layer, 3] = pxx, pyy, pxy, equivalent
        if is_kinematic:
            for i in range(3):
                after[layer, 4 + i] = centre[i] + (1 - strength / mises) * (mean, half, sxy)[i]
            mean, half, sxy = mean + centre[0], half + centre[1], sxy + centre[2]
        stress = (mean + half, mean - half, sxy)
        for i in range(3):
            resultant[i] += weight * stress[i]
            resultant[3 + i] += weight * z * stress[i]
        if with_tangent:
            a, b = bulk * f1, shear * f2
            stiffness = ((a + b, a - b, 0.0), (a - b, a + b, 0.0), (0.0, 0.0, b))
            for i in range(3):
                for j in range(3):
                    value = weight * (stiffness[i][j] - softening * normal[i] * normal[j])
                    tangent[i, j] += value
                    tangent[i, 3 + j] += z * value
                    tangent[3 + i, j] += z * value
                    tangent[3 + i, 3 + j] += z * z * value
    return yielding
