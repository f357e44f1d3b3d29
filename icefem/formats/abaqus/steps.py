"""The history data of a deck: boundary conditions, loads and printed nodes at the end of each step."""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from icefem.case.imported_case import NAMED_SUPPORTS
from icefem.formats.abaqus.amplitudes import amplitude_key, amplitude_of
from icefem.formats.abaqus.cards import CONSTRAINTS, SECTIONS, Card, degree_of_freedom
from icefem.formats.abaqus.loads import Layer, Support
from icefem.formats.abaqus.model import DeckModel
from icefem.formats.abaqus.procedures import Procedure, read_procedure

LOADS = ("CLOAD", "DLOAD", "DSLOAD")
_IN_STEPS = ("STATIC", "BUCKLE", *LOADS, "NODE PRINT", "END STEP")
_BEFORE_STEPS = ("NODE", "ELEMENT", "MATERIAL", "TRANSFORM", "IMPERFECTION", *SECTIONS, *CONSTRAINTS)
# Prescribed rotations below this, in radians, add up alike however they are composed.
_SMALL_ROTATION = 0.02
# Every step keeps its loads and results in memory: about 4 GB at this limit.
_MAX_NODE_STEPS = 30_000_000

# Nodal forces in the global axes, pressures, and prescribed displacements.
Totals = tuple[np.ndarray, np.ndarray, np.ndarray]


@dataclass(frozen=True, eq=False)
class Step:
    """Totals at the step's end. An array that a step leaves alone is shared with the step before.

    Where an amplitude turns within one of the deck's steps, that is several of these. Each has its `span` of
    the deck's step, and only the last is reported.
    """

    name: str
    place: str
    large_deflection: bool
    constrained: np.ndarray  # (n, 6) in each node's own axes
    target: np.ndarray  # (n, 6) where constrained; NaN to stay where the step begins
    force: np.ndarray  # (n, 6)
    pressure: np.ndarray  # (m,) along each element's normal
    printed: np.ndarray
    procedure: Procedure
    span: tuple[float, float] = (0.0, 1.0)


class History:
    """Reads the cards in order."""

    def __init__(self, model: DeckModel, cards: list[Card]) -> None:
        self.steps: list[Step] = []
        self._model, self._warn = model, model.warn
        self._amplitudes = {
            card.parameters.get("NAME", ""): card for card in cards if card.keyword == "AMPLITUDE"
        }
        self.constrained = np.zeros((len(model.points), 6), bool)
        self._layers, self._time = [Layer(model)], 0.0
        self._reached = self.totals()
        self._printed = np.arange(0)
        self._large = self._is_retimed = False
        self._read(cards)

    def totals(self, time: float | None = None, layers: list[Layer] | None = None) -> Totals:
        first, *others = layers or self._layers
        force, body, pressure, target = first.force, first.body, first.pressures.total, first.target
        for layer in others:
            factor = layer.factor(self._time if time is None else time)
            force, body = force + factor * layer.force, body + factor * layer.body
            pressure, target = pressure + factor * layer.pressures.total, target + factor * layer.target
        if axes := self._model.axes:
            force, nodes = force.copy(), list(axes)
            force[nodes] = (force[nodes].reshape(-1, 2, 3) @ np.array(list(axes.values()))).reshape(-1, 6)
        return force + body if body.any() else force, pressure, target

    def _read(self, cards: list[Card]) -> None:
        opened: Card | None = None
        inside: list[Card] = []
        for card in cards:
            if card.keyword in _IN_STEPS and not opened:
                raise card.line.refused("must stand between *STEP and *END STEP")
            if card.keyword in _BEFORE_STEPS and (opened or self.steps):
                raise card.line.refused("must stand before the first *STEP")
            if card.keyword == "STEP":
                if opened:
                    break
                if self.steps and self.steps[-1].procedure.riks:
                    raise card.line.refused("no step can follow one with RIKS")
                self._check_size(card, 0)
                opened = card
            elif opened and card.keyword == "END STEP":
                self.steps += self._step(opened, inside)
                opened, inside = None, []
            elif opened or self.steps:
                inside.append(card)
            elif card.keyword == "BOUNDARY":
                self._constrain([card], False)
                if np.nan_to_num(self._layers[0].target).any():
                    self._warn(
                        card.line,
                        "a displacement prescribed before the first *STEP is applied in that step, as "
                        "in CalculiX; Abaqus takes only zero there.",
                    )
        if opened:
            raise opened.line.refused("has no *END STEP; is the file whole?")

    def _check_size(self, card: Card, more: int) -> None:
        if (len(self.steps) + len(self._layers) + more) * len(self.constrained) > _MAX_NODE_STEPS:
            raise card.line.refused(f"steps times nodes must stay below {_MAX_NODE_STEPS:,}")

    def _step(self, opening: Card, cards: list[Card]) -> list[Step]:
        of: dict[str, list[Card]] = {name: [] for name in ("BOUNDARY", *_IN_STEPS)}
        for card in cards:
            of.get(card.keyword, []).append(card)
        if len(procedures := of["STATIC"] + of["BUCKLE"]) != 1:
            raise opening.line.refused("a step must have one *STATIC or *BUCKLE")
        procedure = read_procedure(procedures[0], self._model, "PERTURBATION" in opening.parameters)
        if of["NODE PRINT"]:
            self._printed = np.unique(np.concatenate([self._to_print(card) for card in of["NODE PRINT"]]))
        loads = [card for card in cards if card.keyword in LOADS]
        if procedure.is_linear or procedure.riks:
            for card in (card for card in loads + of["BOUNDARY"] if "AMPLITUDE" in card.parameters):
                raise card.line.refused(
                    "an AMPLITUDE has no meaning in a step of *BUCKLE, PERTURBATION or RIKS"
                )
        before = self.constrained, [copy(layer) for layer in self._layers]
        if of["BOUNDARY"]:
            self._constrain_step(of["BOUNDARY"])
        if procedure.is_linear:
            step = self._linear(opening, loads, procedure)
            # Abaqus forgets this step's supports, and CalculiX keeps them.
            if self._model.has_instance:
                self.constrained, self._layers = before
            return [step]
        self._add_layers(loads)
        self._is_retimed |= bool({"TIMERESET", "TOTALTIMEATSTART"} & procedures[0].parameters.keys())
        if self._is_retimed and any(each.amplitude and each.amplitude.in_total_time for each in self._layers):
            raise opening.line.refused("TOTAL TIME is not supported once a *STATIC has reset it")
        renewed = {name for name in LOADS if of[name] and self._is_new(of[name])}
        for layer in self._layers:
            layer.load(loads, renewed)
        self._set_kinematics(opening)
        steps = self._legs(
            opening, self._made(opening, procedure, self.totals(self._time + procedure.period))
        )
        self._time += procedure.period
        self._reached = steps[-1].force, steps[-1].pressure, steps[-1].target * self.constrained
        for layer in self._layers:
            layer.close(self._time)
        self._layers[1:] = [layer for layer in self._layers[1:] if not layer.is_empty]
        return steps

    def _made(self, opening: Card, procedure: Procedure, totals: Totals) -> Step:
        name, (force, pressure, target) = opening.parameters.get("NAME", ""), totals
        return Step(
            name,
            opening.line.place,
            self._large,
            self.constrained,
            target,
            force,
            pressure,
            self._printed,
            procedure,
        )

    def _linear(self, opening: Card, loads: list[Card], procedure: Procedure) -> Step:
        """Its loads are its own, and leave those of the static steps alone."""
        if any(np.nan_to_num(each).any() for each in self._reached):
            if self._model.has_instance or "PERTURBATION" in opening.parameters:
                raise opening.line.refused(
                    "a perturbation on top of earlier loads is not supported; give this step all the loads"
                )
            self._warn(
                opening.line,
                "*BUCKLE leaves out the earlier steps' loads, as in CalculiX; Abaqus would keep them.",
            )
        own = Layer(self._model)
        own.load(loads, set())
        own.target = np.nan_to_num(self.totals()[2])
        return self._made(opening, procedure, self.totals(layers=[own]))

    def _legs(self, opening: Card, step: Step) -> list[Step]:
        """The step, after the totals at each turn of its amplitudes, if the way can bear on the end."""
        start, period = self._time, step.procedure.period
        active = [layer for layer in self._layers[1:] if layer.is_open]
        if not active or not (self._large or any(each.curve for each in self._model.sections.materials.used)):
            return [step]
        turns = (np.concatenate([layer.turns() for layer in active]) - start) / period
        parts = [0.0, *np.unique(turns[(turns > 1e-9) & (turns < 1 - 1e-9)]).tolist()]
        self._check_size(opening, len(parts))
        # What no amplitude governs goes from its last total to its new one in proportion.
        ramped = self.totals(layers=[layer for layer in self._layers if layer not in active])
        governed = [
            self.totals(start + part * period, [Layer(self._model), *active]) for part in [*parts, 1.0]
        ]
        is_ramped = [~np.any([each[k] != 0 for each in governed], axis=0) for k in range(3)]
        legs, last = [], 0.0
        for part, own in zip(parts, governed, strict=False):
            force, pressure, target = totals = [
                own[k] + ramped[k] + (1 - part) * is_ramped[k] * np.nan_to_num(self._reached[k] - ramped[k])
                for k in range(3)
            ]
            if part or not all(map(_is_same, totals, self._reached)):
                legs.append(replace(step, force=force, pressure=pressure, target=target, span=(last, part)))
            last = part
        return [*legs, replace(step, span=(last, 1.0))]

    def _set_kinematics(self, opening: Card) -> None:
        if opening.parameters.get("NLGEOM", "NO") != "NO":
            self._large = True
        elif self._large and "NLGEOM" in opening.parameters:
            self._warn(
                opening.line,
                "NLGEOM stays on after a step that had it, as in Abaqus; CalculiX would switch it off here.",
            )
        if not self._large:
            return
        target = sum(np.abs(layer.target[:, 3:]) for layer in self._layers)
        if (self.constrained[:, 3:] * target > _SMALL_ROTATION).sum(axis=1).max() > 1:
            self._warn(
                opening.line,
                "rotations that are prescribed about several axes are composed increment by increment, as in "
                "Abaqus; CalculiX would take them as one rotation vector.",
            )
        if any(layer.is_spinning for layer in self._layers):
            self._warn(opening.line, "the centrifugal load is that of the undeformed structure.")

    def _is_new(self, cards: list[Card]) -> bool:
        is_new = [card.parameters.get("OP") == "NEW" for card in cards]
        if any(is_new) and not is_new[0]:
            late = cards[is_new.index(True)]
            self._warn(late.line, f"OP=NEW has no effect, as this is not the step's first *{late.keyword}.")
        return is_new[0]

    def _add_layers(self, cards: list[Card]) -> None:
        for card in (card for card in cards if "AMPLITUDE" in card.parameters):
            name = amplitude_key(card)
            if not any(layer.is_open and layer.name == name for layer in self._layers):
                self._check_size(card, 1)
                self._layers.append(
                    Layer(self._model, name, amplitude_of(card, self._amplitudes), self._time)
                )

    def _constrain_step(self, cards: list[Card]) -> None:
        """Abaqus/CAE gives a buckling step's supports twice: for its load, and as case 2 for its modes."""
        of_modes = [card for card in cards if card.parameters.get("LOADCASE") == "2"]
        before = self.constrained
        if others := [card for card in cards if card.parameters.get("LOADCASE") != "2"]:
            self._constrain(others, self._is_new(others))
        if of_modes and not np.array_equal(self.constrained, self._held(before, of_modes)):
            raise of_modes[0].line.refused("other supports for the modes than for the load are not supported")

    def _held(self, before: np.ndarray, cards: list[Card]) -> np.ndarray:
        held = before & (not self._is_new(cards))
        for support in (support for card in cards for support in self._supports(card)):
            held[support.places] = True
        return held

    def _constrain(self, cards: list[Card], is_new: bool) -> None:
        self._add_layers(cards)
        supports = [support for card in cards for support in self._supports(card)]
        self.constrained = self.constrained & (not is_new)
        for support in supports:
            self.constrained[support.places] = True
        for layer in self._layers:
            layer.hold(supports)

    def _supports(self, card: Card) -> list[Support]:
        supports, is_fixed = [], "FIXED" in card.parameters
        for line, (target, first, last, value) in card.rows(4):
            nodes = self._model.nodes.used(target, line).indices
            if first in NAMED_SUPPORTS and not (last or value):
                dofs = [int(digit) - 1 for digit in NAMED_SUPPORTS[first]]
            elif first[:1].isalpha():
                raise line.refused(
                    f"must give degrees of freedom by number, or one of {', '.join(NAMED_SUPPORTS)} alone"
                )
            else:
                dofs = list(range(degree_of_freedom(line, first), degree_of_freedom(line, last or first) + 1))
            if not dofs:
                raise line.refused("the last degree of freedom must not be below the first")
            size = np.nan if is_fixed else line.real(value, "the value", 0.0)
            amplitude = "" if is_fixed else amplitude_key(card)
            supports.append(Support(self._model.places(nodes, dofs, line), size, amplitude))
        return supports

    def _to_print(self, card: Card) -> np.ndarray:
        model = self._model
        if "NSET" not in card.parameters:
            return np.flatnonzero(model.is_attached[: len(model.nodes.numbering.ids)])
        nodes = model.nodes.used(card.required("NSET"), card.line).indices
        return nodes[model.is_attached[nodes]]


def _is_same(first: np.ndarray, second: np.ndarray) -> bool:
    return np.allclose(np.nan_to_num(first), np.nan_to_num(second), atol=0)
