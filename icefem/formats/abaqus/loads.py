"""The loads and prescribed displacements that follow one amplitude, or none, from step to step."""

from dataclasses import dataclass

import numpy as np

from icefem.formats.abaqus.amplitudes import Amplitude, amplitude_key
from icefem.formats.abaqus.body_loads import BODY_LOADS, body_load, nodal_forces
from icefem.formats.abaqus.cards import Card, degree_of_freedom
from icefem.formats.abaqus.model import DeckModel
from icefem.formats.abaqus.pressures import Pressures, listed_twice


@dataclass(frozen=True, eq=False)
class Support:
    """One line of `*BOUNDARY`. A `value` of NaN holds the nodes where the step finds them."""

    places: tuple[np.ndarray, np.ndarray]
    value: float
    amplitude: str


class Layer:
    """Within a step loads add up. A later step's replace them, whichever amplitude those have.

    `force` and `target` (n, 6) are in the nodes' own axes, and `body` in the global ones. The layer takes the
    cards that name its amplitude; with one of step time, only in the step that begins at `start`.
    """

    def __init__(
        self, model: DeckModel, name: str = "", amplitude: Amplitude | None = None, start: float = 0.0
    ) -> None:
        self._model, self.name, self.amplitude = model, name, amplitude
        self._start, self._end = 0.0 if amplitude and amplitude.in_total_time else start, np.inf
        self.force = self.body = self.target = np.zeros((len(model.points), 6))
        self.pressures = Pressures(model, model.warn)
        self._fields: dict[str, np.ndarray] = {}

    @property
    def is_open(self) -> bool:
        return self._end == np.inf

    @property
    def is_empty(self) -> bool:
        return not (self.force.any() or self.target.any() or self._fields or self.pressures.in_force)

    def factor(self, time: float) -> float:
        return self.amplitude.at(min(time, self._end) - self._start) if self.amplitude else 1.0

    def turns(self) -> np.ndarray:
        """The times at which the amplitude changes its slope."""
        return self._start + self.amplitude.times if self.amplitude and self.is_open else np.zeros(0)

    def close(self, time: float) -> None:
        """At a step's end, a load of step time stays as it then is."""
        if self.amplitude and not self.amplitude.in_total_time:
            self._end = min(self._end, time)

    def _share(self, amplitude: str) -> float:
        return float(self.is_open and amplitude == self.name)

    def _share_of(self, card: Card) -> float:
        return self._share(amplitude_key(card))

    def hold(self, supports: list[Support]) -> None:
        if supports:
            self.target = self.target.copy()
        for each in supports:
            self.target[each.places] = each.value if self._share(each.amplitude) else 0.0

    def load(self, cards: list[Card], renewed: set[str]) -> None:
        """Take a step's load cards, in order. The keywords in `renewed` have OP=NEW."""
        if concentrated := [card for card in cards if card.keyword == "CLOAD"]:
            self.force = self._forces(concentrated, "CLOAD" in renewed)
        self.pressures.step([card for card in cards if card.keyword != "CLOAD"], renewed, self._share_of)
        self._read_body_loads([card for card in cards if card.keyword == "DLOAD"], "DLOAD" in renewed)

    def _forces(self, cards: list[Card], is_new: bool) -> np.ndarray:
        model = self._model
        added, given = np.zeros_like(self.force), np.full(self.force.shape, is_new)
        for card in cards:
            for line, (target, dof, value) in card.rows(3):
                members = model.nodes.used(target, line)
                if members.repeats:
                    model.warn(line, listed_twice(target))
                nodes, _ = chosen = model.places(members.indices, [degree_of_freedom(line, dof)], line)
                size = line.real(value, "the load")
                if size and len(loose := nodes[~model.is_attached[nodes]]):
                    raise line.refused(f"no element would carry the load on {model.nodes.name(loose)}")
                added[chosen] += size * self._share_of(card)
                given[chosen] = True
        return np.where(given, added, self.force)

    def _read_body_loads(self, cards: list[Card], is_new: bool) -> None:
        lines = [(card, line, row) for card in cards for line, row in card.rows() if row[1] in BODY_LOADS]
        if not lines and not (is_new and self._fields):
            return
        fields, count = {} if is_new else self._fields, len(self._model.topology.rows)
        given = {row[1]: np.zeros(count, bool) for _, _, row in lines}
        for card, line, row in lines:
            chosen, field = body_load(self._model, line, row)
            if row[1] not in fields:
                fields[row[1]] = np.zeros((count, 3, 4))
            fields[row[1]][chosen[~given[row[1]][chosen]]] = 0
            fields[row[1]][chosen] += field * self._share_of(card)
            given[row[1]][chosen] = True
        self._fields = {label: each for label, each in fields.items() if each.any()}
        self.body = sum((nodal_forces(self._model, *each) for each in self._fields.items()), 0 * self.force)

    @property
    def is_spinning(self) -> bool:
        return "CENTRIF" in self._fields
