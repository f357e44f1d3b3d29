"""What the torsional analysis finds. Speeds are the propeller's, and a torque is at its own shaft's."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class PeakTorque:
    """The highest torque over all speeds and excitation cases, and the highest amplitude.

    In the time domain `speed_rpm` is where the sequence starts. `sweep_knm` is the highest at each speed.
    """

    torque_knm: float
    amplitude_knm: float
    speed_rpm: float
    case: int
    sweep_rpm: tuple[float, ...] = field(default=(), repr=False)
    sweep_knm: tuple[float, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class SpringResponse:
    """`engine_share` and `inertia_ratio` are of the masses on its far side from the propeller."""

    name: str
    gear_ratio: float
    engine_share: float = field(repr=False)
    inertia_ratio: float
    vibratory_torque_knm: float | None
    shortcut_knm: float | None = None
    time: PeakTorque | None = None
    frequency: PeakTorque | None = None


@dataclass(frozen=True)
class TorqueHistory:
    spring: str
    case: int
    start_rpm: float
    time_s: tuple[float, ...]
    torque_knm: tuple[float, ...]
    speed_rpm: tuple[float, ...]


@dataclass(frozen=True)
class LineResponse:
    """`omitted` says why the springs have no peak torques, where they have none.

    `stall_rpm` is the highest starting speed from which a sequence stops the line.
    """

    natural_frequencies_hz: tuple[float, ...] = field(repr=False)
    springs: tuple[SpringResponse, ...]
    stall_rpm: float | None = None
    omitted: str = field(default="", repr=False)
    histories: tuple[TorqueHistory, ...] = field(default=(), repr=False)

    @property
    def propeller_spring(self) -> SpringResponse:
        """The springs stand in order from the propeller."""
        return next((spring for spring in self.springs if spring.engine_share), self.springs[0])
