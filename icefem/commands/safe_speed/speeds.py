"""From the limit force at each station to the safe speed in any ice, and the limit thickness at a speed."""

from collections.abc import Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

from icefem.case.ice import MAX_THICKNESS_M
from icefem.ice.collision import KNOT_M_PER_S, Collision


@dataclass(frozen=True)
class LimitForce:
    """The force at which one station's patch takes the side to a limit."""

    x_m: float
    collision: Collision
    force_mn: float

    @property
    def breaking_thickness_m(self) -> float:
        """Thinner ice breaks in bending before it exerts this force."""
        return self.collision.breaking_thickness_m(self.force_mn)

    def crushing_knots(self, thickness_m: float, floe_m: float | None) -> float:
        mass = self.collision.effective_mass_kt(thickness_m, floe_m)
        return self.collision.speed_m_per_s(self.force_mn, mass) / KNOT_M_PER_S

    def thickness_m(self, speed_knots: float, floe_m: float | None) -> float | None:
        """The thinnest ice that exerts this force at this speed. A thicker floe is a heavier one."""

        def margin(thickness_m: float) -> float:
            return self.crushing_knots(thickness_m, floe_m) - speed_knots

        thinnest = self.breaking_thickness_m
        if thinnest > MAX_THICKNESS_M or margin(MAX_THICKNESS_M) >= 0:
            return None
        return thinnest if margin(thinnest) <= 0 else float(brentq(margin, thinnest, MAX_THICKNESS_M))


def safe_knots(
    limits: Sequence[LimitForce], thickness_m: float, floe_m: float | None
) -> tuple[float | None, LimitForce]:
    """With the station that governs. Where the ice breaks first at all of them: None, and the most loaded."""
    if reached := [each for each in limits if each.breaking_thickness_m <= thickness_m]:
        slowest = min(reached, key=lambda each: each.crushing_knots(thickness_m, floe_m))
        return slowest.crushing_knots(thickness_m, floe_m), slowest
    return None, min(limits, key=lambda each: each.breaking_thickness_m)


def limit_thickness_m(
    limits: Sequence[LimitForce], speed_knots: float, floe_m: float | None
) -> tuple[float | None, float | None]:
    """With the x of the station that governs. None where the speed is safe in ice of any thickness."""
    found = [(thickness, each.x_m) for each in limits if (thickness := each.thickness_m(speed_knots, floe_m))]
    return min(found) if found else (None, None)
