"""The boundary conditions on the four edges of a generated side."""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator

from icefem.case.fields import FIRST, SECOND, AnyCase, InputTable, first_if

# By axis: the edge at its lower end, and that at its upper end.
EDGE_NAMES = (("aft", "fore"), ("bottom", "top"))
EdgeName = Annotated[Literal["aft", "fore", "bottom", "top"], AnyCase()]

_SYNONYMS = {"fixed": "clamped", "symmetry": "symmetric", "pullin": "pull-in", "freetopullin": "pull-in"}


def _spelling(word: Any) -> Any:
    if not isinstance(word, str):
        return word
    letters = re.sub(r"[\s_-]", "", word.lower())
    return _SYNONYMS.get(letters, letters)


Condition = Annotated[
    Literal["pinned", "clamped", "symmetric", "free", "pull-in"], BeforeValidator(_spelling)
]
# An edge with one of these stands for a deck or bulkhead, and takes the place of any member there.
SUPPORTING = ("pinned", "clamped", "pull-in")
Conditions = tuple[tuple[str, str], tuple[str, str]]
ALL_PINNED: Conditions = (("pinned", "pinned"), ("pinned", "pinned"))


class Edges(InputTable):
    aft: Condition = "pinned"
    fore: Condition = "pinned"
    bottom: Condition = "pinned"
    top: Condition = "pinned"


AnyEdges = Annotated[Annotated[Edges, FIRST] | Annotated[Condition, SECOND], first_if(dict, BaseModel)]


def conditions(edges: Edges | str) -> Conditions:
    """By axis, and then by end."""
    if isinstance(edges, str):
        return (edges, edges), (edges, edges)
    return (edges.aft, edges.fore), (edges.bottom, edges.top)
