"""The mean torques on a shaft line: the engine's under its governor, and the water's on the propeller."""

from dataclasses import dataclass

import numpy as np

# The drop in speed, as a share of the nominal speed, that calls for the whole of the engine's torque.
DROOP = 0.05


@dataclass(frozen=True)
class Drive:
    """Speeds are in rev/s. The engine's maximum torque is `torques` at `speeds`, and level beyond them.

    A `steady` drive holds the speed and the torque, and adds no damping.
    """

    speeds: tuple[float, ...]
    torques: tuple[float, ...]
    bollard_speed: float
    nominal_speed: float
    steady: bool = False

    @property
    def gain(self) -> float:
        """The governor's, in kNm for each rev/s."""
        return 0.0 if self.steady else max(self.torques) / (DROOP * self.nominal_speed)

    def limit(self, speed: np.ndarray | float) -> np.ndarray:
        return np.asarray(np.interp(speed, self.speeds, self.torques))

    def mean(self, speed: np.ndarray) -> np.ndarray:
        """Before the ice: on the bollard curve, as far as the engine can follow it."""
        if self.steady:
            return self.limit(speed)
        return np.minimum(
            self.limit(speed), self.limit(self.bollard_speed) * (speed / self.bollard_speed) ** 2
        )

    def governed(self, start: np.ndarray, mean: np.ndarray, speed: np.ndarray) -> np.ndarray:
        """The engine's torque at `speed`, when it gave `mean` at the speed `start` that it is set to."""
        return np.minimum(np.maximum(mean + self.gain * (start - speed), 0.0), self.limit(speed))

    def propeller_damping(self, speed: np.ndarray) -> np.ndarray:
        """In kNms/rad: the slope of a torque that goes as the square of the speed."""
        return 0 * speed if self.steady else 2 * self.mean(speed) / (2 * np.pi * speed)
