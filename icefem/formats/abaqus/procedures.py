"""How a step is to be solved: `*STATIC`, with or without RIKS, or `*BUCKLE`."""

from dataclasses import dataclass

import numpy as np

from icefem.formats.abaqus.cards import Card, degree_of_freedom
from icefem.formats.abaqus.model import DeckModel

_MAX_INCREMENTS = 10_000
_MAX_MODES = 200


@dataclass(frozen=True)
class Riks:
    """The step ends at `max_factor` on its change of load, or where `node` has moved `distance` in `dof`."""

    max_factor: float
    node: int | None
    dof: int
    distance: float


@dataclass(frozen=True)
class Procedure:
    period: float = 1.0
    increment_limit: float = 1.0  # as a fraction of the step
    modes: int = 0  # of buckling
    riks: Riks | None = None
    is_linear: bool = False  # a perturbation of the unloaded structure, under its own loads


def read_procedure(card: Card, model: DeckModel, is_perturbation: bool) -> Procedure:
    if card.keyword == "BUCKLE":
        line, row = next(card.rows(), (card.line, [""]))
        if (modes := line.whole(row[0], "the number of modes")) > _MAX_MODES:
            raise line.refused(f"the number of modes is {modes:,}; must be {_MAX_MODES} at most")
        return Procedure(period=0.0, modes=modes, is_linear=True)
    is_riks = "RIKS" in card.parameters
    if is_perturbation:
        if is_riks:
            raise card.line.refused("RIKS cannot be a PERTURBATION")
        return Procedure(period=0.0, is_linear=True)
    line, row = next(card.rows(8 if is_riks else 5), (card.line, [""] * 8))
    first, period, _, largest = values = [line.real(each, "a time", 0.0) for each in row[:4]]
    if min(values) < 0:
        raise line.refused("the increments and the step's period must not be below zero")
    if is_riks:
        if (factor := line.real(row[4], "the maximum load factor", 0.0)) < 0:
            raise line.refused("the maximum load factor must not be below zero")
        if not (distance := line.real(row[7], "the displacement", 0.0)):
            return Procedure(riks=Riks(factor or np.inf, None, 0, 0.0))
        nodes, dofs = model.places(
            model.nodes.used(row[5], line).indices, [degree_of_freedom(line, row[6])], line
        )
        if len(nodes) != 1 or not model.is_attached[nodes[0]] or int(nodes[0]) in model.axes:
            raise line.refused(
                "the displacement must be that of one node of the structure, without *TRANSFORM"
            )
        return Procedure(riks=Riks(factor or np.inf, int(nodes[0]), int(dofs[0]), distance))
    limit = ((first if "DIRECT" in card.parameters else largest) or np.inf) / (period or 1.0)
    if limit < 1 / _MAX_INCREMENTS:
        model.warn(line, f"the increment limit is raised to 1/{_MAX_INCREMENTS:,} of the step.")
    return Procedure(period or 1.0, min(max(limit, 1 / _MAX_INCREMENTS), 1.0))
