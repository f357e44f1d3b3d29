"""One pass over a deck for all that is not supported, before any of it is interpreted."""

from icefem.formats.abaqus.assembly import Assembly, check_placed
from icefem.formats.abaqus.body_loads import BODY_LOADS
from icefem.formats.abaqus.cards import ON_USE, Card
from icefem.formats.abaqus.constraints import MPC_TYPES
from icefem.formats.abaqus.elements import node_count
from icefem.formats.abaqus.pressures import PRESSURE_LABELS
from icefem.formats.obstacles import Obstacles


def survey(assembly: Assembly, bare: bool) -> None:
    obstacles = Obstacles()
    # A part's cards count once, however many instances it has.
    cards = {id(card): (card, scope) for scope in assembly.scopes for card in scope.cards}
    for card, scope in cards.values():
        if card.keyword in ON_USE:
            continue
        with obstacles.noting(card.keyword):
            card.check()
            check_placed(card, scope)
        if card.keyword == "ELEMENT":
            # An element's nodes may go on in the next line, after a comma.
            count = sum(not line.text.endswith(",") for line in card.data) or len(card.data)
            with obstacles.noting(card.parameters.get("TYPE", ""), max(count, 1)):
                node_count(card, bare)
        elif card.keyword in ("DLOAD", "DSLOAD", "MPC"):
            _note_labels(card, obstacles)
    obstacles.refuse()


def _note_labels(card: Card, obstacles: Obstacles) -> None:
    for line, row in card.rows():
        if card.keyword == "MPC":
            if row[0] not in MPC_TYPES:
                obstacles.add(
                    line, f"this type is not supported; must be one of {', '.join(MPC_TYPES)}", kind=row[0]
                )
            continue
        label, others = "".join(row[1:2]), BODY_LOADS if card.keyword == "DLOAD" else ()
        if label not in (*PRESSURE_LABELS, *others):
            also = f"; and {', '.join(others)}" if others else ""
            obstacles.add(
                line, f"only uniform pressure is supported, written as: name, P, size{also}", kind=label
            )
