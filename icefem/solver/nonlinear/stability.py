"""Whether an equilibrium is stable, also against the modes that planes of symmetry hide."""

from collections.abc import Sequence

import numpy as np

from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver


def unstable_modes(
    solver: Solver, start: State, state: State, supports: np.ndarray, mirrors: Sequence[np.ndarray]
) -> list[tuple[bool, ...]]:
    """The classes of mode in which the tangent of the step from `start` to `state` is indefinite.

    `supports` (n, 6) are the real ones. Each of `mirrors` (n, 6) is what a plane of symmetry constrains
    besides. A class says for each plane whether its modes are antisymmetric about it.
    """
    unstable = []
    with single_blas_thread():
        for count in range(2 ** len(mirrors)):
            # In Gray's order, one plane changes at a time, and only the parts along it are condensed anew.
            kind = tuple(bool((count ^ count >> 1) >> plane & 1) for plane in range(len(mirrors)))
            fixed = supports.copy()
            for antisymmetric, mirror in zip(kind, mirrors, strict=True):
                fixed |= mirror.any(axis=1, keepdims=True) & ~mirror if antisymmetric else mirror
            solver.tangent.constrain(fixed)
            # Parts that have stayed elastic and straight can buckle too, so all are brought up to date once.
            solver.tangent.refresh(start, state, everywhere=not any(kind))
            if solver.tangent.negative_pivots:
                unstable.append(kind)
    solver.tangent.constrain(solver.model.fixed)
    return sorted(unstable)
