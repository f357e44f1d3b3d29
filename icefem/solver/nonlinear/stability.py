"""Whether an equilibrium is stable, also against the modes that planes of symmetry hide."""

from collections.abc import Sequence

import numpy as np

from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver

# For each plane of symmetry, whether a mode is antisymmetric about it.
ModeClass = tuple[bool, ...]

_MAX_LANCZOS_VECTORS = 80
_MODE_TOLERANCE = 0.02


def unstable_modes(
    solver: Solver, start: State, state: State, supports: np.ndarray, mirrors: Sequence[np.ndarray]
) -> list[ModeClass]:
    """The classes of mode in which the tangent of the step from `start` to `state` is indefinite.

    `supports` (n, 6) are the real ones. Each of `mirrors` (n, 6) is what a plane of symmetry constrains
    besides.
    """
    unstable = []
    with single_blas_thread():
        for count in range(2 ** len(mirrors)):
            # In Gray's order, one plane changes at a time, and only the parts along it are condensed anew.
            kind = tuple(bool((count ^ count >> 1) >> plane & 1) for plane in range(len(mirrors)))
            solver.tangent.constrain(_fixed(kind, supports, mirrors))
            if any(kind):
                solver.tangent.refresh(start, state)
            else:
                # Parts that have stayed elastic and straight can buckle too.
                solver.refresh_everywhere(start, state)
            if solver.tangent.negative_pivots:
                unstable.append(kind)
    solver.tangent.constrain(solver.model.fixed)
    return sorted(unstable)


def critical_mode(
    solver: Solver,
    start: State,
    state: State,
    supports: np.ndarray,
    mirrors: Sequence[np.ndarray],
    kind: ModeClass,
) -> np.ndarray:
    """(n, 3): the translations of an unstable mode of a class that `unstable_modes` found.

    It is the one with the most negative flexibility, by Lanczos iteration on the inverse of the tangent.
    """
    with single_blas_thread():
        solver.tangent.constrain(_fixed(kind, supports, mirrors))
        solver.refresh_everywhere(start, state)
        force = np.zeros(supports.shape)
        basis, images = np.empty((2, _MAX_LANCZOS_VECTORS, 3 * len(force)))
        vector = np.random.default_rng(0).standard_normal(3 * len(force))
        for count in range(1, _MAX_LANCZOS_VECTORS + 1):
            basis[count - 1] = vector / np.linalg.norm(vector)
            force[:, :3] = basis[count - 1].reshape(-1, 3)
            images[count - 1] = vector = solver.tangent.solve(force)[:, :3].ravel()
            values, shares = np.linalg.eigh(basis[:count] @ images[:count].T)
            mode = shares[:, 0] @ images[:count]
            misfit = np.linalg.norm(mode - values[0] * shares[:, 0] @ basis[:count])
            if misfit < -_MODE_TOLERANCE * values[0]:
                break
            for _ in range(2):
                vector = vector - (basis[:count] @ vector) @ basis[:count]
    solver.tangent.constrain(solver.model.fixed)
    return mode.reshape(-1, 3)


def _fixed(kind: ModeClass, supports: np.ndarray, mirrors: Sequence[np.ndarray]) -> np.ndarray:
    fixed = supports.copy()
    for antisymmetric, mirror in zip(kind, mirrors, strict=True):
        fixed |= mirror.any(axis=1, keepdims=True) & ~mirror if antisymmetric else mirror
    return fixed
