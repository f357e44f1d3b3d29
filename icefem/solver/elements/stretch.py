"""Finite membrane strain: from the linear strains in an element's frame to logarithmic ones, and back.

As a map of complex numbers the deformation gradient is F z = p z + d conj(z), with
    p = 1 + (xx + yy) / 2 + i spin,    d = (xx - yy) / 2 + i xy / 2,    J = det F = |p|^2 - |d|^2.
The logarithm of its stretch has the mean ln(J) / 2 and the deviator q atanh|q| / |q|, where q = d / p.
The thickness is r = 1 / (1 + contraction (J - 1)) of what it was: a contraction of 1 keeps the volume. For a
layer's first height the curvatures become r sym(F^-1 kappa). True stresses work on these strains over the
first volume (Miehe, Apel and Lambrecht 2002).

Every number here may be lanes: of the four Gauss points, or of one point's nudged strains.
"""

from typing import Any, NamedTuple

import numpy as np

from icefem.solver.compiled.jit import inlined
from icefem.solver.compiled.lanes import Lanes, lanes_of, write
from icefem.solver.compiled.vectors import Vector, dot, lane, plus

# Rounding and truncation then both leave about 1e-8 of the elastic stiffness.
_NUDGE = 1e-8


class Stretch(NamedTuple):
    """The logarithmic `strain` and the `curvature`; then what `pulled_back` needs again."""

    strain: Vector
    curvature: Vector
    linear: Vector
    bend: Vector
    spin: Any
    q: tuple[Any, Any]
    ratio: tuple[Any, Any]
    per_p2: Any
    per_area: Any
    thinning: Any
    contraction: float


@inlined
def _atanh_ratio(squared: Any) -> tuple[Any, Any]:
    """atanh(x) / x and its rate by x^2, after Padé: within 1e-7 up to a strain of 0.5, and 1e-4 up to 1."""
    inverse = 1 / (945 + squared * (225 * squared - 1050))
    ratio = (945 + squared * (64 * squared - 735)) * inverse
    return ratio, (128 * squared - 735 - ratio * (450 * squared - 1050)) * inverse


@inlined
def _gradient(linear: Vector, spin: Any) -> tuple[Any, Any, Any, Any]:
    """F, by rows."""
    return 1 + linear[0], 0.5 * linear[2] - spin, 0.5 * linear[2] + spin, 1 + linear[1]


@inlined
def stretched(linear: Vector, bend: Vector, spin: Any, contraction: float) -> Stretch:
    """From the linear strains and curvatures, and the material's rotation in the frame."""
    xx, yy, xy = linear
    p, a, b = 1 + 0.5 * (xx + yy), 0.5 * (xx - yy), 0.5 * xy
    growth = xx + yy + xx * yy + spin * spin - b * b
    per_p2, per_area, tanh = 1 / (p * p + spin * spin), 1 / (1 + growth), growth / (2 + growth)
    thinning = 1 / (1 + contraction * growth)
    q = (a * p + b * spin) * per_p2, (b * p - a * spin) * per_p2
    ratio, mean = _atanh_ratio(q[0] * q[0] + q[1] * q[1]), tanh * _atanh_ratio(tanh * tanh)[0]
    strain = mean + ratio[0] * q[0], mean - ratio[0] * q[0], 2 * ratio[0] * q[1]
    f11, f12, f21, f22 = _gradient(linear, spin)
    scale, twist = per_area * thinning, 0.5 * bend[2]
    curvature = (
        scale * (f22 * bend[0] - f12 * twist),
        scale * (f11 * bend[1] - f21 * twist),
        scale * (p * bend[2] - f12 * bend[1] - f21 * bend[0]),
    )
    return Stretch(strain, curvature, linear, bend, spin, q, ratio, per_p2, per_area, thinning, contraction)


@inlined
def pulled_back(stretch: Stretch, n: Vector, m: Vector) -> tuple[Vector, Vector, Any]:
    """What works on the linear strains, curvatures and spin as `n` and `m` do on the finite ones."""
    spin, q, bend, (ratio, rate) = stretch.spin, stretch.q, stretch.bend, stretch.ratio
    f11, f12, f21, f22 = _gradient(stretch.linear, spin)
    p, deviator = 0.5 * (f11 + f22), (n[0] - n[1], 2 * n[2])
    along = 2 * rate * (q[0] * deviator[0] + q[1] * deviator[1])
    on_q = ratio * deviator[0] + along * q[0], ratio * deviator[1] + along * q[1]
    on_a = (on_q[0] * p - on_q[1] * spin) * stretch.per_p2
    on_b = (on_q[0] * spin + on_q[1] * p) * stretch.per_p2
    per_area, thinning, bending = stretch.per_area, stretch.thinning, dot(m, stretch.curvature)
    on_area = (0.5 * (n[0] + n[1]) - bending) * per_area - bending * stretch.contraction * thinning

    scale, twist = per_area * thinning, 0.5 * bend[2]
    mx, my, mxy = scale * m[0], scale * m[1], scale * m[2]
    on_p = mxy * bend[2] - on_a * q[0] - on_b * q[1]
    against_12 = on_area * f21 + mx * twist + mxy * bend[1]
    against_21 = on_area * f12 + my * twist + mxy * bend[0]
    forces = (
        0.5 * (on_p + on_a) + on_area * f22 + my * bend[1],
        0.5 * (on_p - on_a) + on_area * f11 + mx * bend[0],
        0.5 * (on_b - against_12 - against_21),
    )
    moments = mx * f22 - mxy * f21, my * f11 - mxy * f12, mxy * p - 0.5 * (mx * f12 + my * f21)
    return forces, moments, on_a * q[1] - on_b * q[0] + against_12 - against_21


@inlined
def _nudged(values: Vector, size: float, first: int) -> Vector:
    """Each in all eight lanes, and larger by `size` in its own, from `first` on."""
    return (
        values[0] + size * _only(first),
        values[1] + size * _only(first + 1),
        values[2] + size * _only(first + 2),
    )


@inlined
def _only(i: int) -> Lanes:
    return lanes_of((i == 0, i == 1, i == 2, i == 3, i == 4, i == 5, i == 6, i == 7))


@inlined
def _changes(values: Vector) -> Vector:
    return values[0] - values[0][7], values[1] - values[1][7], values[2] - values[2][7]


@inlined
def _response(section: np.ndarray, row: int, strain: Vector, curvature: Vector) -> Lanes:
    s = section[row]
    return dot(strain, (s[0], s[1], s[2])) + dot(curvature, (s[3], s[4], s[5]))


@inlined
def pull_back_tangent(
    at: Stretch, point: int, n: Vector, m: Vector, thickness: float, section: np.ndarray
) -> None:
    """A point's `section` (7, 8), from a tangent by the finite strains to one by the linear ones and spin.

    Seven lanes each nudge one of those and the eighth none, so one pass gives all the differences.
    """
    stretch = stretched(
        _nudged(lane(at.linear, point), _NUDGE, 0),
        _nudged(lane(at.bend, point), _NUDGE / thickness, 3),
        at.spin + _NUDGE * _only(6),
        at.contraction,
    )
    e, k, s = _changes(stretch.strain), _changes(stretch.curvature), section
    forces, moments, on_spin = pulled_back(
        stretch,
        plus(n, 1.0, (_response(s, 0, e, k), _response(s, 1, e, k), _response(s, 2, e, k))),
        plus(m, 1.0, (_response(s, 3, e, k), _response(s, 4, e, k), _response(s, 5, e, k))),
    )
    per_nudge = lanes_of((1.0, 1.0, 1.0, thickness, thickness, thickness, 1.0, 0.0)) / _NUDGE
    rows = (*forces, *moments, on_spin)
    for i in range(7):
        write(section, i, (rows[i] - rows[i][7]) * per_nudge)
    for i in range(7):
        for j in range(i):
            section[i, j] = section[j, i] = 0.5 * (section[i, j] + section[j, i])
