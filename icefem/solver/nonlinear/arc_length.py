"""What a step prescribes in a snap-back, where the load's own displacement stands still or goes back.

It is the length of the path in the place that moves most, a local arc length: `held . step`,
with `held` the last motion, weighted by its own square. One crippling web would be lost in a norm of the
whole model.
"""

import numpy as np

from icefem.solver.nonlinear.lbfgs import vdot

# With less of the motion left than this, it is nearly elastic, and nothing is taken off.
_MIN_INELASTIC_SHARE = 0.3


def largest_translation(motion: np.ndarray) -> float:
    return float(np.abs(motion[:, :3]).max())


def localised(motion: np.ndarray) -> np.ndarray:
    """(n, 6): forces along the translations of `motion`, where they are largest."""
    held = np.zeros_like(motion)
    moved = motion[:, :3] / largest_translation(motion)
    held[:, :3] = moved * np.einsum("ij,ij->i", moved, moved)[:, None]
    return held


def without_unloading(
    held: np.ndarray, motion: np.ndarray, pattern: np.ndarray, elastic_response: np.ndarray
) -> np.ndarray:
    """`held`, made to do no work on the elastic response, so that no step can be a mere elastic unloading."""
    inelastic = held - vdot(held, elastic_response) / vdot(pattern, elastic_response) * pattern
    return inelastic if vdot(inelastic, motion) > _MIN_INELASTIC_SHARE * vdot(held, motion) else held
