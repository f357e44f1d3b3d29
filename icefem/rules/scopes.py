"""Which ships a row of a table of requirements is for.

Every word of a scope must be one of the ship's, and "a|b" holds where either does. A ship's words are its
class, its family of classes, its Baltic rule set, its winterization notations and a few of its features.
"""

from collections.abc import Collection

FROM_ARCTIC8 = "Arctic8|Arctic9|Icebreaker"
FROM_ARCTIC6 = f"Arctic6|Arctic7|{FROM_ARCTIC8}"


def as_word(name: str) -> str:
    return name.replace(" ", "_")


def applies(scope: str, words: Collection[str]) -> bool:
    return all(any(word in words for word in choice.split("|")) for choice in scope.split())
