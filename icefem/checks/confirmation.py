"""The checklist of what a person must confirm, for one ship's class and notations."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from icefem.case.fields import as_typed
from icefem.errors import InputError
from icefem.rules.confirmation import ITEMS
from icefem.rules.scopes import applies


@dataclass(frozen=True)
class ChecklistItem:
    """It is `confirmed` where `rules.confirmed` lists its `key`."""

    key: str
    clause: str
    text: str
    confirmed: bool


def checklist_items(words: Collection[str], confirmed: Collection[str]) -> list[ChecklistItem]:
    """`words` are the ship's, as `rules.scopes` has them."""
    return [
        ChecklistItem(
            item.key,
            f"FSICR {item.fsicr}" if item.fsicr and "fsicr" in words else item.clause,
            item.text,
            item.key in confirmed,
        )
        for item in ITEMS
        if applies(item.scope, words)
    ]


def refuse_unknown_items(confirmed: Iterable[str]) -> None:
    """An item of another class is no error, as the class may be varied."""
    for key in confirmed:
        if not any(item.key == key for item in ITEMS):
            nearest = get_close_matches(key, [item.key for item in ITEMS], n=1)
            hint = f'did you mean "{nearest[0]}"?' if nearest else "icefem check lists the ship's items"
            raise InputError(f"rules.confirmed: {as_typed(key)} is no item of the checklist; {hint}")
