"""The warnings of several gauges and cases as one list: each once, and the weightiest first."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple


class Weight(IntEnum):
    MISREAD = 0  # the loads may not be what they were taken for
    TOO_THICK = 1  # the limit is likely to be too thick
    CAPACITY = 2
    FIT = 3
    REMARK = 4


class Doubt(NamedTuple):
    """`subject` is a gauge or a case, and `part` a class of ice."""

    weight: Weight
    text: str
    subject: str = ""
    part: str = ""


# What differs between two warnings of one kind: figures, and headings in quotes.
_PARTICULARS = re.compile(r'("[^"]*"|(?<![\w/])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)')


def attributed(weight: Weight, warning: str, subjects: Iterable[str]) -> Doubt:
    """A warning that may open with the name of one of the `subjects`."""
    for subject in sorted(subjects, key=len, reverse=True):
        if warning.startswith(f"{subject}: "):
            return Doubt(weight, warning.removeprefix(f"{subject}: "), subject)
    return Doubt(weight, warning)


def merged(doubts: Iterable[Doubt], governing: str) -> tuple[str, ...]:
    """Among those of one weight, the warnings about the `governing` gauge come first."""
    kinds: dict[tuple[str, ...], list[Doubt]] = {}
    for doubt in dict.fromkeys(doubts):
        kinds.setdefault(tuple(_PARTICULARS.split(doubt.text)[::2]), []).append(doubt)

    def rank(kind: Sequence[Doubt]) -> tuple[Weight, bool]:
        return min((each.weight, bool(each.subject) and each.subject != governing) for each in kind)

    return tuple(map(_sentence, sorted(kinds.values(), key=rank)))


def _sentence(kind: Sequence[Doubt]) -> str:
    """Figures that differ stand side by side, in the order of their subjects."""
    if len({each.text for each in kind}) == 1:
        parts: dict[str, list[str]] = {}
        for each in kind:
            parts.setdefault(each.subject, []).append(each.part)
        subjects = "; ".join(_named(subject, *own) for subject, own in parts.items())
        text = kind[0].text
    else:
        subjects = " / ".join(_named(each.subject, each.part) for each in kind) if kind[0].subject else ""
        pieces = zip(*(_PARTICULARS.split(each.text) for each in kind), strict=True)
        text = "".join(piece[0] if len(set(piece)) == 1 else " / ".join(piece) for piece in pieces)
    return f"{subjects}: {text}" if subjects else text


def _named(*names: str) -> str:
    return ", ".join(filter(None, names))
