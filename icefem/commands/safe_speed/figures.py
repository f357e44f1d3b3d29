"""What a study of the safe speed found."""

from dataclasses import dataclass, field
from pathlib import Path

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.commands.polaris.outcome import PolarisThickness
from icefem.commands.safe_speed.side import PatchRun
from icefem.ice.collision import RigidBody
from icefem.ice.limit import Bound


@dataclass(frozen=True)
class Contact:
    """The ice's whole force, its patch, and the part of it that one frame takes."""

    force_kn: float
    length_mm: float
    height_mm: float
    pressure_mpa: float
    frame_load_kn: float


@dataclass(frozen=True)
class StationLimit(Contact):
    """`speed_knots` is in an unbroken sheet that is thicker than `breaking_thickness_m`."""

    speed_knots: float
    breaking_thickness_m: float


@dataclass(frozen=True)
class StationResult:
    """`mass_reduction` is Co, and `effective_mass_t` the ship's alone."""

    x_m: float
    waterline_angle_deg: float
    normal_frame_angle_deg: float
    mass_reduction: float
    effective_mass_t: float
    governed_by: str
    capacity: StationLimit
    first_yield: StationLimit | None


@dataclass(frozen=True)
class Encounter:
    """A `floe_m` of None is an unbroken sheet."""

    thickness_m: float
    floe_m: float | None
    speed_knots: float | None
    station_x_m: float
    effective_mass_t: float


@dataclass(frozen=True)
class SpeedPoint(Contact, Encounter):
    """Where the ice breaks first there is no speed, and the contact is the one at which it breaks."""

    yield_speed_knots: float | None
    yield_station_x_m: float | None


@dataclass(frozen=True)
class ThicknessLimit:
    """At the speed asked for. None where that is safe in ice of any thickness."""

    floe_m: float | None
    limit_thickness_m: float | None
    station_x_m: float | None
    yield_limit_thickness_m: float | None
    yield_station_x_m: float | None


@dataclass(frozen=True)
class UikkuLimit:
    """MT Uikku's measured loads against the capacity under the case's own patch."""

    limit_thickness_m: float
    bound: Bound
    capacity_kn: float
    is_thinner: bool = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class SpeedFigures:
    name: str
    ice_class: str
    crushing_mpa: float
    flexural_mpa: float
    breaking_thickness_m: float
    yield_breaking_thickness_m: float | None
    speed_knots: float | None
    limit_thickness_m: float | None
    limits: tuple[ThicknessLimit, ...]
    points: tuple[SpeedPoint, ...]
    stations: tuple[StationResult, ...]
    inertia: RigidBody
    polaris: PolarisThickness | None
    uikku: UikkuLimit | None
    runs: int = field(repr=False)
    elastic_solutions: int = field(repr=False)
    patch_runs: tuple[PatchRun, ...]
    unconfirmed: tuple[str, ...]
    warnings: tuple[str, ...]
    input: Case | OwnCase
    folder: Path | None = field(default=None, repr=False)
