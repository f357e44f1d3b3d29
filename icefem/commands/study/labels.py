"""Short labels for a study's varied values, for its tables and plots."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

from icefem.commands.study.rows import Row, as_text

_LONGEST = 32


def short_labels(values: Sequence[Any]) -> list[str]:
    """One for each value; different values never share one.

    They are the values as typed, or else the part in which they differ, or else numbered as they come.
    """
    distinct = {as_text(value): value for value in values}
    numbered = [f"no. {number}" for number in range(1, len(distinct) + 1)]
    ways = (
        list(distinct),
        _differing_keys(list(distinct.values())),
        _differing_text(list(distinct)),
        numbered,
    )
    fitting = next(
        way
        for way in ways
        if len({*way} - {""}) == len(distinct) and max(map(len, way), default=0) <= _LONGEST
    )
    by_text = dict(zip(distinct, fitting, strict=True))
    return [by_text[as_text(value)] for value in values]


def labelled(rows: Sequence[Row], varied: Sequence[str]) -> list[Row]:
    """The rows with a label in place of each varied value that is no number."""
    found = [dict(row) for row in rows]
    for key in varied:
        for row, label in zip(found, short_labels([row[key] for row in rows]), strict=True):
            row[key] = row[key] if is_number(row[key]) else label
    return found


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _differing_keys(values: Sequence[Any]) -> list[str]:
    leaves = [dict(_leaves(value)) for value in values]
    places = dict.fromkeys(place for each in leaves for place in each if place)
    differing = [place for place in places if len({each.get(place) for each in leaves}) > 1]
    return [
        ", ".join(f"{place[-1]} = {each[place]}" for place in differing if place in each) for each in leaves
    ]


def _leaves(value: Any, place: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _leaves(each, (*place, key))
    elif isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        for number, each in enumerate(value):
            yield from _leaves(each, (*place, str(number)))
    else:
        yield place, as_text(value)


def _differing_text(texts: Sequence[str]) -> list[str]:
    """Without the whole words that all of them start and end with, such as a folder."""
    words = [re.findall(r"[\w.]+|.", text) for text in texts]
    start = _shared(words)
    end = _shared([each[start:][::-1] for each in words])
    return [
        "…" * bool(start) + "".join(each[start : len(each) - end]) + "…" * bool(end)
        for each in words
        if len(words) > 1
    ]


def _shared(lists: Sequence[Sequence[str]]) -> int:
    """How many items all of them start with."""
    return len(list(takewhile(lambda items: len({*items}) == 1, zip(*lists, strict=False))))
