"""The ice torque of a milling sequence. KR 2024 Ch 1 605.6(4)(A), Ch 2 305.6(3)(A)."""

import math

import numpy as np


def ramp(turned: np.ndarray, revolutions: float) -> np.ndarray:
    """The share of C_q after `turned` of the sequence's N_Q `revolutions`."""
    return np.maximum(np.minimum(np.minimum(turned, revolutions - turned), 1.0), 0.0)


def impacts(turned: np.ndarray, duration: np.ndarray, spacing: np.ndarray) -> np.ndarray:
    """Q over C_q Q_max: half sines, one every `spacing`. Angles are in revolutions from the first impact."""
    begun, latest = np.divmod(turned, spacing)
    total = np.zeros_like(turned)
    for earlier in range(math.ceil((duration / spacing).max() - 1e-9)):
        since = latest + earlier * spacing
        total += np.sin(np.pi / duration * since) * ((since < duration) & (begun >= earlier))
    return total


def mean_impact(duration: np.ndarray, spacing: np.ndarray) -> np.ndarray:
    """The mean of `impacts`."""
    return 2 / np.pi * duration / spacing
