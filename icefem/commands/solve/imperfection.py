"""A deck's nodes moved in the buckling modes of another deck."""

from dataclasses import replace

import numpy as np

from icefem.commands.solve.checks import checked
from icefem.commands.solve.history import buckled
from icefem.formats.abaqus.deck import Deck, read_deck
from icefem.formats.abaqus.imperfection import ModalImperfection
from icefem.formats.imported_mesh import ImportedMesh, Numbering


def with_imperfections(deck: Deck) -> Deck:
    shifts = sum(_shifts(deck.mesh, each) for each in deck.imperfections)
    return replace(deck, mesh=replace(deck.mesh, nodes=deck.mesh.nodes + shifts), imperfections=())


def _shifts(mesh: ImportedMesh, wanted: ModalImperfection) -> np.ndarray:
    """As in Abaqus, a mode's largest component of translation is 1, and nodes are matched by number."""
    source, line = checked(read_deck(wanted.source)), wanted.line
    steps = [step for step in source.steps if step.span[1] == 1]
    if wanted.step > len(steps) or not (step := steps[wanted.step - 1]).procedure.modes:
        raise line.refused(f"step {wanted.step} of {wanted.source.name} is not a *BUCKLE step")
    if source.imperfections:
        raise line.refused(
            f"{wanted.source.name} takes its own imperfection from a file, which is not supported"
        )
    modes = buckled(source, step).modes[:, :, :3]
    if max(wanted.scales) > len(modes):
        raise line.refused(
            f"{wanted.source.name} has {len(modes)} modes, and mode {max(wanted.scales)} is asked for"
        )
    shape = sum(
        scale * modes[mode - 1] / np.abs(modes[mode - 1]).max() for mode, scale in wanted.scales.items()
    )
    theirs = Numbering("node", source.mesh.node_ids).find(mesh.node_ids.tolist())
    chosen = mesh.member_nodes() & (wanted.ids is None or np.isin(mesh.node_ids, wanted.ids))
    if len(missing := np.flatnonzero(chosen & (theirs < 0))):
        raise line.refused(f"{wanted.source.name} does not have {mesh.name_nodes(missing)}")
    return np.asarray(shape)[theirs] * chosen[:, None]
