"""A bow's glancing collision with an ice edge, by the energy method of Popov (1967) and Daley (2000).

The units are m, s, kt, MN and MPa. The ship's axes start at its centre of gravity: x forward, y to the side
that is struck, z down. The kinetic energy normal to the shell is spent in crushing a wedge of ice:

    Me Vn² / 2 = P0 g ζ^k / k,   F = P0 g ζ^(k - 1),   g = (A / ζ²)^(1 + ex),   k = 3 + 2 ex

where A is the nominal contact area at the depth ζ, and P0 A^ex the pressure on it.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from icefem.rules.common import cos, sin, tan
from icefem.rules.polar.loads import aspect_ratio

KNOT_M_PER_S = 1852 / 3600
SEA_KT_PER_M3 = 1.025e-3

_PRESSURE_EXPONENT = -0.1
_ENERGY_EXPONENT = 3 + 2 * _PRESSURE_EXPONENT
# Spalling leaves a patch whose length is the nominal contact's to this power, both in m.
_SPALLING_EXPONENT = 0.7
_BENDING_FACTOR = 1.2


class HullForm(NamedTuple):
    length_m: float
    breadth_m: float
    draught_m: float
    depth_m: float
    block_coefficient: float
    waterplane_coefficient: float
    midship_coefficient: float


@dataclass(frozen=True)
class RigidBody:
    """Each added mass is a fraction of the ship's own mass, or of its moment of inertia about that axis."""

    surge_added_mass: float
    sway_added_mass: float
    heave_added_mass: float
    roll_added_mass: float
    pitch_added_mass: float
    yaw_added_mass: float
    roll_radius_m: float
    pitch_radius_m: float
    yaw_radius_m: float
    lcg_m: float
    kg_m: float


def estimated_body(form: HullForm) -> RigidBody:
    """Popov's estimates, with the centre of gravity amidships and in the waterplane."""
    length, breadth, draught, depth, block, waterplane, midship = form
    return RigidBody(
        surge_added_mass=0.0,
        sway_added_mass=2 * draught / breadth,
        heave_added_mass=2 * breadth * waterplane**2 / (3 * draught * block * (1 + waterplane)),
        roll_added_mass=0.25,
        pitch_added_mass=breadth / (draught * (3 - 2 * waterplane) * (3 - waterplane)),
        yaw_added_mass=0.3 + 0.05 * length / breadth,
        roll_radius_m=math.sqrt(waterplane * breadth**2 / (11.4 * midship) + depth**2 / 12),
        pitch_radius_m=math.sqrt(0.07 * waterplane) * length,
        yaw_radius_m=length / 4,
        lcg_m=length / 2,
        kg_m=draught,
    )


def mass_reduction(
    body: RigidBody, at_m: tuple[float, float, float], alpha: float, normal_beta: float
) -> float:
    """Co: the ship's mass over its effective mass along the shell's normal at a point. Angles in degrees."""
    x, y, z = at_m
    forward, out, down = sin(alpha) * cos(normal_beta), cos(alpha) * cos(normal_beta), sin(normal_beta)
    motions = (
        (forward, body.surge_added_mass),
        (out, body.sway_added_mass),
        (down, body.heave_added_mass),
        ((down * y - out * z) / body.roll_radius_m, body.roll_added_mass),
        ((forward * z - down * x) / body.pitch_radius_m, body.pitch_added_mass),
        ((out * x - forward * y) / body.yaw_radius_m, body.yaw_added_mass),
    )
    return sum(share**2 / (1 + added) for share, added in motions)


class IceEdge(NamedTuple):
    crushing_mpa: float
    flexural_mpa: float
    wedge_angle_deg: float = 150
    density_kt_per_m3: float = 0.9e-3


class ContactPatch(NamedTuple):
    length_m: float
    height_m: float
    pressure_mpa: float


@dataclass(frozen=True)
class Collision:
    """One station against one kind of ice. A `floe_m` of None is an unbroken sheet."""

    alpha_deg: float
    normal_beta_deg: float
    ship_mass_kt: float  # effective
    ice: IceEdge

    def effective_mass_kt(self, thickness_m: float, floe_m: float | None) -> float:
        if floe_m is None:
            return self.ship_mass_kt
        return 1 / (1 / self.ship_mass_kt + 1 / self._floe_mass_kt(thickness_m, floe_m))

    def _floe_mass_kt(self, thickness_m: float, diameter_m: float) -> float:
        """Of a rigid disc, struck on its rim. Its added masses are those of potential flow."""
        radius, beta = diameter_m / 2, self.normal_beta_deg
        mass = self.ice.density_kt_per_m3 * math.pi * radius**2 * thickness_m
        heave = mass + 4 / 3 * SEA_KT_PER_M3 * radius**3
        pitch = mass * radius**2 / 4 + 8 / 45 * SEA_KT_PER_M3 * radius**5
        return 1 / (cos(beta) ** 2 / mass + sin(beta) ** 2 * (1 / heave + radius**2 / pitch))

    def speed_m_per_s(self, force_mn: float, mass_kt: float) -> float:
        """The ship's speed at which crushing ends at this force."""
        energy = force_mn * self._depth_m(force_mn) / _ENERGY_EXPONENT
        return math.sqrt(2 * energy / mass_kt) / (sin(self.alpha_deg) * cos(self.normal_beta_deg))

    def crushing_force_mn(self, speed_m_per_s: float, mass_kt: float) -> float:
        exponent = 2 * (_ENERGY_EXPONENT - 1) / _ENERGY_EXPONENT
        return (speed_m_per_s / self.speed_m_per_s(1, mass_kt)) ** exponent

    def breaking_force_mn(self, thickness_m: float) -> float:
        """At which level ice fails in bending, statically. KR 2024 Ch 2 203.2(1)(C)(a), with CFF = σf h²."""
        return _BENDING_FACTOR * self.ice.flexural_mpa * thickness_m**2 / sin(self.normal_beta_deg)

    def breaking_thickness_m(self, force_mn: float) -> float:
        return math.sqrt(force_mn / self.breaking_force_mn(1))

    def crushed_thickness_m(self, force_mn: float) -> float:
        """How far below the ice's top the nominal contact reaches."""
        return self._depth_m(force_mn) / sin(self.normal_beta_deg)

    def patch(self, force_mn: float) -> ContactPatch:
        aspect = aspect_ratio(self.normal_beta_deg)
        length = (self._area_m2(force_mn) * aspect) ** (_SPALLING_EXPONENT / 2)
        return ContactPatch(length, length / aspect, force_mn * aspect / length**2)

    def _area_m2(self, force_mn: float) -> float:
        return (force_mn / self.ice.crushing_mpa) ** (1 / (1 + _PRESSURE_EXPONENT))

    def _depth_m(self, force_mn: float) -> float:
        beta = self.normal_beta_deg
        return math.sqrt(
            self._area_m2(force_mn) * sin(beta) * cos(beta) ** 2 / tan(self.ice.wedge_angle_deg / 2)
        )
