"""Plane-stress von Mises plasticity, and its integration through a shell's thickness.

An element's twenty material points are computed side by side, one in each lane, layer after layer.
"""

from typing import Any

import numpy as np

from icefem.solver.compiled.jit import inlined
from icefem.solver.compiled.lanes import Lanes, is_positive, read4, read20, root, total, write
from icefem.solver.compiled.vectors import Vector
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

# The rows of an element's `points`: its history, the segment of the curve that each point is on (its
# stress at the history's strain, its slope and its last strain), and six rows on their way in or out.
_EQUIVALENT, _CENTRE, _STRENGTH, _SLOPE, _END, _PASSING = 3, 4, 7, 8, 9, 10
POINTS_SHAPE = (_PASSING + 6, 24)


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
def _set_segment(points: np.ndarray, at: int, curve: np.ndarray, strain: float) -> None:
    """Put the point `at` on the segment of the curve that holds `strain`."""
    segment = 0
    while curve[segment + 1, 0] <= strain:
        segment += 1
    first, stress, slope = curve[segment, 0], curve[segment, 1], curve[segment, 2]
    points[_STRENGTH, at] = stress + slope * (points[_EQUIVALENT, at] - first)
    points[_SLOPE, at], points[_END, at] = slope, curve[segment + 1, 0]


@inlined
def _multiplier(
    mean2: Lanes, deviator2: Lanes, k1: float, k2: float, spent: Lanes, curve: np.ndarray, points: np.ndarray
) -> tuple[Lanes, Lanes]:
    """The plastic multiplier x and the returned von Mises stress q.

    With the trial stress split as q^2 = mean2 + deviator2, the return (Simo and Taylor 1986) is
        q(x)^2 = mean2 / (1 + k1 x)^2 + deviator2 / (1 + k2 x)^2,
    and on a straight segment of the curve, with the slope H, that passes through q0 at the present strain,
        q0 / q(x) = 1 - 2 H x / 3.
    Both sides are nearly linear in x, so Newton's method needs two or three steps. `spent` lowers the curve.
    """
    x = mises = 0.0 * spent
    while True:
        q0, slope = read20(points, _STRENGTH) - spent, 2 / 3 * read20(points, _SLOPE)
        for _ in range(40):
            g1, g2 = 1 + k1 * x, 1 + k2 * x
            both = 1 / (g1 * g2)
            f1, f2 = g2 * both, g1 * both
            a, b = mean2 * f1 * f1, deviator2 * f2 * f2
            mises = root(a + b)
            gap = q0 + mises * (slope * x - 1)
            if not total(is_positive(gap * gap - 1e-22 * (a + b))):
                break
            x -= gap * (a + b) / (q0 * (a * k1 * f1 + b * k2 * f2) + slope * mises * (a + b))
        write(points, _PASSING, read20(points, _EQUIVALENT) + 2 / 3 * x * mises - read20(points, _END))
        if not total(is_positive(read20(points, _PASSING))):
            return x, mises
        for at in range(LAYERS * GAUSS_POINTS):
            if points[_PASSING, at] > 0:
                _set_segment(points, at, curve, points[_END, at])


@inlined
def _layer_strains(strain: np.ndarray, thickness: float, points: np.ndarray) -> Vector:
    """Less the plastic ones."""
    for i in range(3):
        for layer in range(LAYERS):
            z = LAYER_HEIGHTS[layer] * thickness
            write(points, (_PASSING + i, GAUSS_POINTS * layer), read4(strain, i) + z * read4(strain, 3 + i))
    return (
        read20(points, _PASSING) - read20(points, 0),
        read20(points, _PASSING + 1) - read20(points, 1),
        read20(points, _PASSING + 2) - read20(points, 2),
    )


@inlined
def _moments(points: np.ndarray, row: int, thickness: float) -> Vector:
    """At the Gauss points, the integrals through the thickness of a row times 1, z and z^2."""
    plain = first = second = 0.0 * read4(points, _SLOPE)
    for layer in range(LAYERS):
        z = LAYER_HEIGHTS[layer] * thickness
        weighted = LAYER_WEIGHTS[layer] * thickness * read4(points, (row, GAUSS_POINTS * layer))
        plain, first, second = plain + weighted, first + z * weighted, second + z * z * weighted
    return plain, first, second


@inlined
def _section_tangents(
    bulk: Lanes,
    shear: Lanes,
    normal: Vector,
    softening: Lanes,
    thickness: float,
    points: np.ndarray,
    out: np.ndarray,
) -> None:
    """From the layers' moduli, which are the isotropic ones less `softening` along the `normal`."""
    x, y, xy = normal
    write(points, _PASSING, bulk + shear - softening * x * x)
    write(points, _PASSING + 1, bulk - shear - softening * x * y)
    write(points, _PASSING + 2, bulk + shear - softening * y * y)
    write(points, _PASSING + 3, 0.0 - softening * x * xy)
    write(points, _PASSING + 4, 0.0 - softening * y * xy)
    write(points, _PASSING + 5, shear - softening * xy * xy)
    for i in range(3):
        for j in range(i + 1):
            plain, first, second = _moments(points, _PASSING + i * (i + 1) // 2 + j, thickness)
            for point in range(GAUSS_POINTS):
                s = out[point]
                s[i, j] = s[j, i] = plain[point]
                s[i, 3 + j] = s[j, 3 + i] = s[3 + i, j] = s[3 + j, i] = first[point]
                s[3 + i, 3 + j] = s[3 + j, 3 + i] = second[point]


@inlined
def _read_history(before: np.ndarray, curve: np.ndarray, is_kinematic: bool, points: np.ndarray) -> None:
    for layer in range(LAYERS):
        for point in range(GAUSS_POINTS):
            at = GAUSS_POINTS * layer + point
            for i in range(4):
                points[i, at] = before[point, layer, i]
            for i in range(_CENTRE, _CENTRE + 3 * is_kinematic):
                points[i, at] = before[point, layer, i]
            _set_segment(points, at, curve, before[point, layer, _EQUIVALENT])


@inlined
def _write_history(points: np.ndarray, is_kinematic: bool, after: np.ndarray) -> None:
    for layer in range(LAYERS):
        for point in range(GAUSS_POINTS):
            for i in range(4):
                after[point, layer, i] = points[i, GAUSS_POINTS * layer + point]
            for i in range(_CENTRE, _CENTRE + 3 * is_kinematic):
                after[point, layer, i] = points[i, GAUSS_POINTS * layer + point]


@inlined
def _add(points: np.ndarray, first: int, changes: Vector) -> None:
    for i in range(3):
        write(points, first + i, read20(points, first + i) + changes[i])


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
    points: np.ndarray,
) -> bool:
    """From membrane strains and curvatures (6, Gauss point) to forces and moments; whether any layer yields.

    `before` and `after` are the layers' histories; `tangents` (Gauss point, 6, 6) are consistent with the
    return. Seen from the last centre of its yield surface, kinematic steel returns as isotropic steel does,
    on a curve that is lowered by the hardening so far. The centre then takes up the new hardening.
    """
    young, poisson, curve, is_kinematic = steel
    shear, bulk = young / (2 * (1 + poisson)), young / (2 * (1 - poisson))
    k1, k2 = 2 / 3 * bulk, 2 * shear
    _read_history(before, curve, is_kinematic, points)
    exx, eyy, exy = _layer_strains(strain, thickness, points)
    mean, half, sxy = bulk * (exx + eyy), shear * (exx - eyy), shear * exy
    strength = read20(points, _STRENGTH)
    spent = softening = 0.0 * strength
    centre = normal = (spent, spent, spent)
    f1 = f2 = spent + 1
    if is_kinematic:
        centre = read20(points, _CENTRE), read20(points, _CENTRE + 1), read20(points, _CENTRE + 2)
        mean, half, sxy = mean - centre[0], half - centre[1], sxy - centre[2]
        spent = strength - curve[0, 1]
        strength -= spent
    mean2, deviator2 = mean * mean, 3 * (half * half + sxy * sxy)
    yields = is_positive(mean2 + deviator2 - strength * strength * _ON_SURFACE)
    yielding = total(yields) > 0
    if yielding:
        # An elastic point goes along as one that lies just on the yield surface.
        mean2 = yields * mean2 + (1 - yields) * (strength * strength)
        x, mises = _multiplier(mean2, yields * deviator2, k1, k2, spent, curve, points)
        x *= yields
        f1, f2 = 1 / (1 + k1 * x), 1 / (1 + k2 * x)
        mean, half, sxy = mean * f1, half * f2, sxy * f2
        _add(points, 0, (x * (1 / 3 * mean + half), x * (1 / 3 * mean - half), 2 * x * sxy))
        write(points, _EQUIVALENT, read20(points, _EQUIVALENT) + 2 / 3 * x * mises)
        if is_kinematic:
            moved = yields * (1 - strength / mises)
            _add(points, _CENTRE, (moved * mean, moved * half, moved * sxy))
        if with_tangent:
            a, b, slope = k1 * f1 * mean, k2 * f2 * half, read20(points, _SLOPE)
            normal = (a + b, a - b, k2 * f2 * sxy)
            hardening = 4 / 9 * mises * mises * slope / (1 - 2 / 3 * slope * x)
            resisting = 2 / 3 * a * mean + 2 * b * half + 2 * normal[2] * sxy + hardening
            softening = _SOFTENING * yields / (resisting + (1 - yields))
    _write_history(points, is_kinematic, after)
    mean, half, sxy = mean + centre[0], half + centre[1], sxy + centre[2]
    write(points, _PASSING, mean + half)
    write(points, _PASSING + 1, mean - half)
    write(points, _PASSING + 2, sxy)
    for i in range(3):
        force, moment, _ = _moments(points, _PASSING + i, thickness)
        write(resultant, i, force)
        write(resultant, 3 + i, moment)
    if with_tangent:
        _section_tangents(bulk * f1, shear * f2, normal, softening, thickness, points, tangents)
    return yielding
