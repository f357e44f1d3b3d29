"""`*IMPERFECTION`: nodes moved from their places, by given amounts or in another deck's buckling modes."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icefem.formats.abaqus.cards import Card
from icefem.formats.abaqus.model import DeckModel
from icefem.formats.includes import Line, existing
from icefem.formats.quadratic import AT_CENTRE


@dataclass(frozen=True, eq=False)
class ModalImperfection:
    """The `scales` by mode, from 1, of a buckling `step` in `source`; at the nodes with these `ids`."""

    line: Line
    source: Path
    step: int
    scales: dict[int, float]
    ids: np.ndarray | None


def given_shifts(model: DeckModel, cards: list[Card]) -> np.ndarray:
    """(n, 3), of the cards without a FILE."""
    shifts = np.zeros_like(model.points)
    for card in (card for card in cards if card.keyword == "IMPERFECTION" and "FILE" not in card.parameters):
        for line, (target, *row) in card.rows(4):
            shifts[model.nodes.used(target, line).indices] += [
                line.real(each, "a distance", 0.0) for each in row
            ]
    for centres, around in model.centres:
        shifts[centres] = AT_CENTRE[around.shape[1]] @ shifts[around]
    return shifts


def modal_imperfections(path: Path, model: DeckModel, cards: list[Card]) -> tuple[ModalImperfection, ...]:
    found = []
    for card in (card for card in cards if card.keyword == "IMPERFECTION" and "FILE" in card.parameters):
        name = (
            card.required("FILE")
            .replace("\\", "/")
            .rpartition("/")[2]
            .removesuffix(".FIL")
            .removesuffix(".ODB")
        )
        if not (source := existing(path.parent / f"{name.lower()}.inp")):
            raise card.line.refused(
                f"icefem finds the modes itself, from that job's deck, but there is no "
                f"{name.lower()[:80]}.inp beside this one"
            )
        scales = {
            line.whole(mode, "the mode"): line.real(scale, "the scale")
            for line, (mode, scale) in card.rows(2)
        }
        if not scales:
            raise card.line.refused("must be followed by lines of a mode's number and its scale")
        chosen = (
            model.nodes.used(card.required("NSET"), card.line).indices if "NSET" in card.parameters else None
        )
        ids = None if chosen is None else model.mesh().node_ids[model.with_centres(chosen)]
        found.append(
            ModalImperfection(card.line, source, card.line.whole(card.required("STEP"), "STEP"), scales, ids)
        )
    return tuple(found)
