"""What a safe speed rests on that nobody has confirmed, and where it leaves its method's range."""

import re
from collections.abc import Iterator, Sequence
from operator import eq

from icefem.case.ice import Ice
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.commands.safe_speed.bow import Bow, places
from icefem.commands.safe_speed.figures import SpeedPoint, UikkuLimit
from icefem.commands.safe_speed.search import LimitPressure
from icefem.commands.safe_speed.side import Side
from icefem.commands.safe_speed.speeds import LimitForce
from icefem.ice.limit import thickness_text

# In the logarithm of the patch's size. Further from any run, the estimate may be off by over 3 %.
_FAR = 0.2
_ESTIMATES = {"added_mass": "added masses", "radius_m": "radii of gyration"}


def unconfirmed(ice: Ice, bow: Bow) -> Iterator[str]:
    strengths = zip(
        ("crushing", "flexural"), ice.strengths_mpa, (ice.crushing_mpa, ice.flexural_mpa), strict=True
    )
    if defaults := [f"{name} strength {value:g} MPa" for name, value, given in strengths if not given]:
        yield f"icefem's own default for {ice.type} ice, from no rule or measurement: {', '.join(defaults)}."
    if names := [
        name for key, name in _ESTIMATES.items() if any(each.endswith(key) for each in bow.estimated)
    ]:
        yield (
            f"The ship's {' and '.join(names)} are estimates after Popov (1967), not checked against that "
            "source; [ship.inertia] replaces them."
        )
    if {"lcg_m", "kg_m"} <= set(bow.estimated):
        yield "The centre of gravity is taken amidships, in the waterplane."
    yield (
        f"The ice edge's opening of {ice.wedge_angle_deg:g} degrees is assumed, and the patch's proportions "
        "are confirmed only by their agreement with the Polar Class rules."
    )
    if ice.floe_m:
        yield "A floe is icefem's own model: a free, rigid disc that breaks in bending as a sheet does."


def speed_doubts(
    limits: Sequence[LimitForce],
    points: Sequence[SpeedPoint],
    measured: UikkuLimit | None,
    speed_knots: float | None,
) -> Iterator[str]:
    if measured and measured.is_thinner:
        found = f"is safe at {speed_knots:g} knots" if speed_knots else "breaks first"
        yield (
            "MT Uikku's measured loads reach this side's capacity in "
            f"{thickness_text(measured.limit_thickness_m, measured.bound).replace('below', 'under')} of ice, "
            f"where by the energy method thicker ice {found}. Those loads are a day's extremes, in convoy at "
            "10 to 15 knots."
        )
    yield (
        "The cap that bending puts on the force is static, and of level ice. It leaves out speed and ridges, "
        "which both raise the force, so ice that breaks first is not shown to be safe at any speed."
    )
    # Sorted, so that of two stations at one x the deeper counts.
    crushed = dict(sorted((each.x_m, each.collision.crushed_thickness_m(each.force_mn)) for each in limits))
    if thin := [each for each in points if each.speed_knots and each.thickness_m < crushed[each.station_x_m]]:
        yield (
            f"In ice of up to {max(each.thickness_m for each in thin):g} m, the crushed wedge at "
            f"{places([each.station_x_m for each in thin])} reaches below the ice. The method takes it as "
            "whole, which overstates the force at a given speed."
        )


def side_doubts(
    case: Case | OwnCase, side: Side, capacity: LimitPressure, limits: Sequence[LimitForce], yields: bool
) -> Iterator[str]:
    sizes = [(each, capacity.limit_size(each.collision)) for each in limits]
    if cut := [each.x_m for each, size in sizes if any(map(eq, size, capacity.room))]:
        yield (
            f"The patch at {places(cut)} is larger than the {capacity.room[0]:.0f} by {capacity.room[1]:.0f} "
            "mm that the model has room for, and was cut to that at the same pressure. That may overstate "
            f"the speed; {side.layout.enlarging}."
        )
    if far := [each.x_m for each, size in sizes if capacity.distance(size) > _FAR]:
        yield (
            f"The capacity at {places(far)} is estimated from runs whose patches differ from its own by over "
            f"{_FAR:.0%}. Check it with icefem run, or assess fewer stations at a time."
        )
    if not yields:
        yield "The side buckles before it yields, so there is no speed for first yield."
    if case.load.shape != "uniform" or case.load.moves:
        yield (
            "A collision's patch is uniform and stands still: the shape and history in [load] are not used "
            "for it."
        )
    # The runs repeat their warnings, each with its own figures.
    nearest = (
        side.nearest_run(size) for _, size in sorted(sizes, key=lambda pair: -pair[0].breaking_thickness_m)
    )
    yield from {re.sub(r"[\d.]+", "", text): text for run in nearest for text in run.warnings}.values()
    if side.own.capacity_pull_in_kn:
        yield f"Under the case's own patch, {side.own.remarks()[-1]}"
