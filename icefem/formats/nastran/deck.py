"""The cards of a Nastran file by name, the sets that its case control selects, and its obstacles."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

from icefem.formats.includes import Line
from icefem.formats.nastran.cards import BulkCard
from icefem.formats.obstacles import Obstacles

Value = TypeVar("Value")


class BulkDeck:
    def __init__(self, control: list[Line], cards: Iterable[BulkCard]) -> None:
        self.control = control
        self.obstacles = Obstacles()
        self.cards: dict[str, list[BulkCard]] = defaultdict(list)
        for card in cards:
            self.cards[card.name].append(card)

    def named(self, *names: str) -> list[BulkCard]:
        """In the file's order, unless they come from several files."""
        found = [card for name in names for card in self.cards.get(name, ())]
        return sorted(found, key=lambda card: card.line.number) if len(names) > 1 else found

    def by_id(self, *names: str) -> dict[int, BulkCard]:
        found: dict[int, BulkCard] = {}
        for card in self.named(*names):
            with self.obstacles.noting(card.name):
                first = found.setdefault(card.whole(0, "the id"), card)
                if first.fields != card.fields:
                    raise card.line.refused(f"this id is already defined, at {first.line.place}")
        return found

    def read(self, cards: Iterable[BulkCard], reader: Callable[[BulkCard], Value | None]) -> list[Value]:
        """What `reader` makes of each card. It gives None for one whose obstacle is already noted."""
        found = []
        for card in cards:
            with self.obstacles.noting(card.name):
                if (value := reader(card)) is not None:
                    found.append(value)
        return found

    def selections(self, kind: str) -> dict[int, Line]:
        """The sets that the case control names, as by `SPC = 3`."""
        return {
            line.whole(match[1], "the set"): line
            for line in self.control
            if (match := re.match(rf"\s*{kind}\s*=\s*(\S*)", line.text, re.IGNORECASE))
        }

    def in_force(self, what: str, *names: str) -> list[BulkCard]:
        """The cards of the set that the case control selects, or else of the only one that there is."""
        with self.obstacles.noting(kind := names[0]):
            sums = {
                number: {first for first, _ in card.ranges(1)}
                for number, card in self.by_id(f"{kind}ADD").items()
            }
            defined = {card.whole(0, "the set"): card.line for card in self.named(*names, f"{kind}ADD")}
            added = set().union(*sums.values())
            choice = self.selections(kind) or {key: line for key, line in defined.items() if key not in added}
            for count, (number, line) in enumerate(choice.items()):
                if count:
                    raise line.refused(
                        f"there are {what} {sorted(choice)[:10]}; select one alone with {kind} = in the case "
                        "control"
                    )
                if missing := sums.get(number, {number}) - set(defined):
                    raise line.refused(f"there is no {' or '.join(names)} set {min(missing)}")
            chosen = set().union(*(sums.get(number, {number}) for number in choice))
            return [card for card in self.named(*names) if card.whole(0, "the set") in chosen]
        return []
