"""The pressures of a deck from step to step, which Abaqus and CalculiX carry over by different rules."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icefem.formats.abaqus.cards import Card
from icefem.formats.abaqus.elements import pieces_of
from icefem.formats.abaqus.model import DeckModel
from icefem.formats.includes import Line

# CalculiX takes a face number for a shell, and ignores it.
PRESSURE_LABELS = ("P", "P1", "P2")
# The key of all *DLOAD pressures. No surface has this name.
_ON_ELEMENTS = ""
_REPLACES = (
    "this pressure replaces an earlier step's on the same faces, though one is a *DLOAD and the other a "
    "*DSLOAD, as in CalculiX; Abaqus would add them."
)
_ADDS = (
    "this pressure adds to an earlier step's on the same faces, given by another keyword or surface, as in "
    "Abaqus; CalculiX would replace it."
)
_RENEWS = (
    "OP=NEW removes only this keyword's pressures, as in Abaqus; CalculiX would remove those of both *DLOAD "
    "and *DSLOAD, and only from a step's first such card."
)


@dataclass(frozen=True, eq=False)
class _Load:
    """The data lines of one step with the same key. Both arrays are (2, m), on SNEG and on SPOS."""

    pressure: np.ndarray
    faces: np.ndarray


class Pressures:
    """`total` (m,) acts along each element's normal. `warn` is told where the two programs differ."""

    def __init__(self, model: DeckModel, warn: Callable[[Line, str], None]) -> None:
        self._model, self._warn = model, warn
        self.total = np.zeros(len(model.corners))
        self._nothing = np.zeros((2, len(model.corners)))
        self._in_force: dict[str, np.ndarray] = {}

    @property
    def in_force(self) -> bool:
        return any(each.any() for each in self._in_force.values())

    def step(self, cards: list[Card], renewed: set[str], share: Callable[[Card], float]) -> None:
        """Take a step's `*DLOAD` and `*DSLOAD` cards, in order. The keywords in `renewed` have OP=NEW.

        Each card replaces earlier pressures, and puts its `share` of its own in their place.
        """
        if not cards:
            return
        loads, line = self._read(cards, share), cards[0].line
        loaded = {"DLOAD": self._nothing != 0, "DSLOAD": self._nothing != 0}
        for key, load in loads.items():
            loaded[_keyword(key)] |= load.faces
        anywhere = loaded["DLOAD"] | loaded["DSLOAD"]
        # CalculiX has one pressure for each face, whichever keyword gave it.
        in_calculix = sum(self._in_force.values(), self._nothing) * ~anywhere
        if cards[0].keyword in renewed:
            in_calculix = self._nothing

        kept = {}
        for key, pressure in self._in_force.items():
            if _keyword(key) in renewed:
                continue
            left = pressure * ~loads[key].faces if key in loads else pressure
            by_other = loaded["DSLOAD" if key == _ON_ELEMENTS else "DLOAD"]
            # Only Abaqus reads parts and instances.
            if (left * by_other).any() and not self._model.has_instance:
                self._warn(line, _REPLACES)
                left = left * ~by_other
            if left.any():
                kept[key] = left
        carried = sum(kept.values(), self._nothing)
        if (carried * anywhere).any():
            self._warn(line, _ADDS)
        if not np.allclose(carried * ~anywhere, in_calculix, atol=0):
            self._warn(line, _RENEWS)

        self._in_force = kept | {key: kept.get(key, 0) + load.pressure for key, load in loads.items()}
        on_negative, on_positive = sum(self._in_force.values(), self._nothing)
        self.total = on_negative - on_positive

    def _read(self, cards: list[Card], share: Callable[[Card], float]) -> dict[str, _Load]:
        loads: dict[str, _Load] = {}
        for card in cards:
            for line, row in card.rows():
                if row[1] not in PRESSURE_LABELS:
                    continue
                if len(row) != 3:
                    raise line.refused("only uniform pressure is supported, written as: name, P, size")
                faces, repeats = self._faces(card.keyword, row[0], line)
                if repeats:
                    self._warn(line, listed_twice(row[0]))
                key = _ON_ELEMENTS if card.keyword == "DLOAD" else row[0]
                if key not in loads:
                    loads[key] = _Load(self._nothing.copy(), self._nothing != 0)
                loads[key].pressure.ravel()[faces] += share(card) * line.real(row[2], "the pressure")
                loads[key].faces.ravel()[faces] = True
        return loads

    def _faces(self, keyword: str, target: str, line: Line) -> tuple[np.ndarray, bool]:
        """The places in a flattened (2, m), and whether the target lists any twice."""
        model = self._model
        if keyword == "DSLOAD" or (target in model.surfaces.named and target not in model.elements.named):
            counts = model.surfaces.faces(target, line)
            return np.flatnonzero(counts), bool((counts > 1).any())
        members = model.elements.used(target, line)
        shells = pieces_of(members.indices, model.topology.shell_parent)
        if len(np.unique(model.topology.shell_parent[shells])) < len(members.indices):
            raise line.refused("a pressure acts on shells alone; load a beam with PX, PY or PZ")
        return shells, members.repeats


def listed_twice(name: str) -> str:
    return (
        f"the set {name} lists some members twice. Each is loaded once, as in Abaqus; "
        "CalculiX would load it twice."
    )


def _keyword(key: str) -> str:
    return "DLOAD" if key == _ON_ELEMENTS else "DSLOAD"
