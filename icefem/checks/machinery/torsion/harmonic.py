"""The steady response of a shaft line to a harmonic torque on its propeller."""

import numpy as np

from icefem.checks.machinery.torsion.drive import Drive
from icefem.checks.machinery.torsion.modes import ModalLine

# Keeps the matrix regular at an undamped resonance, where the response then comes out as absurdly large.
_LEAST_LOSS = 1e-12


def magnification(line: ModalLine, drive: Drive, speeds: np.ndarray, order: int) -> np.ndarray:
    """(speeds, springs): the torque amplitude for a unit one that comes `order` times a revolution."""
    found = np.empty((len(speeds), len(line.springs)))
    stiffness = np.diag(line.omega**2 * (1 + 1j * _LEAST_LOSS))
    water, mass = np.outer(line.propeller, line.propeller), np.eye(len(line.omega))
    for row, (speed, drag) in enumerate(zip(speeds, drive.propeller_damping(speeds), strict=True)):
        omega = 2 * np.pi * order * speed
        dynamic = stiffness + 1j * omega * (line.damping + drag * water) - omega**2 * mass
        found[row] = abs(line.torque @ np.linalg.solve(dynamic, line.propeller))
    return found
