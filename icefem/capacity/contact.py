"""Frictionless contact of a rigid flat indenter with a side's nodes, by an active set.

With the indenter's displacement d, and at each node the first gap g, the inboard displacement w and the
contact force f,

    w + g - d >= 0,    f >= 0,    f (w + g - d) = 0.

A node in contact has its w prescribed. After each equilibrium, those that pull are released and those that
have passed through are added, and the increment is solved again from its start.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from icefem.side.indenter import Indenter
from icefem.solver.model import State
from icefem.solver.nonlinear.equilibrium import Solver, StepFailed

_MAX_ROUNDS = 60
# A plate that is pressed flat peels off only one row of nodes a round. So the contact grows from few nodes,
# and only by those that have passed through by this fraction of the deepest.
_DEEPEST = 0.6
# What may be left: of tension, as a fraction of the pushing forces; of penetration, as one of d.
_TENSION_TOLERANCE, _PENETRATION_TOLERANCE = 2e-3, 1e-4


class Contact(NamedTuple):
    """An equilibrium with the indenter at `travel_mm`. The state's `force` is that of the contact."""

    travel_mm: float
    state: State
    touching: np.ndarray


def held(solver: Solver, indenter: Indenter, touching: np.ndarray) -> np.ndarray:
    """(n, 6): the degrees of freedom that the indenter prescribes."""
    marks = np.zeros_like(solver.model.fixed)
    marks[indenter.nodes[touching], indenter.axis] = True
    return marks


def advance(
    solver: Solver, indenter: Indenter, start: Contact, travel_mm: float, predictor: np.ndarray
) -> Contact:
    """The equilibrium that follows from `start`, or `StepFailed`. `predictor` estimates its displacements."""
    state, touching = start.state, start.touching
    to_face = travel_mm - indenter.gaps - indenter.inboard(state.displacement)
    no_force = np.zeros_like(state.force)
    for _ in range(_MAX_ROUNDS):
        prescribed = held(solver, indenter, touching)
        predictor = predictor.copy()
        predictor[indenter.nodes[touching], indenter.axis] = indenter.sign * to_face[touching]
        solver.tangent.constrain(solver.model.fixed | prescribed)
        reached = solver.step(state, no_force, predictor)
        predictor = reached.displacement - state.displacement
        forces = indenter.inboard(reached.resisting) * touching
        depths = to_face - indenter.inboard(predictor)
        through = depths > max(_PENETRATION_TOLERANCE * abs(travel_mm), _DEEPEST * depths.max())
        pulls = -forces[forces < 0].sum() > _TENSION_TOLERANCE * forces[forces > 0].sum()
        if not (pulls or through.any()):
            return Contact(travel_mm, replace(reached, force=reached.resisting * prescribed), touching)
        touching = (touching & (forces >= 0) if pulls else touching) | through
    raise StepFailed
