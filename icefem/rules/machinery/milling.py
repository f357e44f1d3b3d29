"""The ice torque of a milling sequence. KR 2024 Ch 1 605.6(4)(A), Ch 2 305.6(3)(A)."""

import numpy as np
from numpy.typing import ArrayLike

RAMP_DOUBT = (
    "the milling sequence is read from the rule's words, without its figure: the summed impacts rise "
    "over the first revolution and fall over the last"
)
# An impact lasts 135 degrees at most, and the next starts 60 degrees later at least.
_OVERLAPPING = 3


def milling_torque(
    turned: np.ndarray, magnitude: ArrayLike, duration: ArrayLike, spacing: ArrayLike, revolutions: float
) -> np.ndarray:
    """Q over Q_max: half sines of C_q = `magnitude`, one every `spacing`, under the ramps of the sequence.

    Angles are in revolutions, `turned` from the first impact. `revolutions` is N_Q.
    """
    latest, total = np.mod(turned, spacing), np.zeros_like(turned)
    for earlier in range(_OVERLAPPING):
        since = latest + earlier * np.asarray(spacing)
        total += np.sin(np.pi * since / duration) * ((since < duration) & (since <= turned + 1e-12))
    ramp = np.maximum(np.minimum(np.minimum(turned, revolutions - turned), 1.0), 0.0)
    return total * ramp * magnitude
