"""The mean torques on a shaft line: the engine's under its governor, and the water's on the propeller."""

from dataclasses import dataclass

import numpy as np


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

    def limit(self, speed: np.ndarray | float) -> np.ndarray:
        return np.asarray(np.interp(speed, self.speeds, self.torques))

    def mean(self, speed: np.ndarray) -> np.ndarray:
        """Before the ice: on the bollard curve, as far as the engine can follow it."""
        if self.steady:
            return self.limit(speed)
        return np.minimum(
            self.limit(speed), self.limit(self.bollard_speed) * (speed / self.bollard_speed) ** 2
        )

    def governed(self, mean: np.ndarray, ice_knm: np.ndarray, speed: np.ndarray) -> np.ndarray:
        """The engine takes up the mean ice torque as far as it can, and so holds a resonance longest.

        A governor that answered single impacts would excite or damp the line by a gain that nobody gave.
        """
        return mean if self.steady else np.minimum(mean + ice_knm, self.limit(speed))

    def propeller_damping(self, speed: np.ndarray) -> np.ndarray:
        """In kNms/rad: the slope of a torque that goes as the square of the speed."""
        return 0 * speed if self.steady else 2 * self.mean(speed) / (2 * np.pi * speed)
