"""A mesh and its load steps, from an Abaqus or CalculiX input deck."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice
from pathlib import Path

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.assembly import assemble
from icefem.formats.abaqus.cards import Card, read_cards
from icefem.formats.abaqus.constraints import read_constraints
from icefem.formats.abaqus.imperfection import ModalImperfection, given_shifts, modal_imperfections
from icefem.formats.abaqus.model import DeckModel
from icefem.formats.abaqus.steps import LOADS, History, Step
from icefem.formats.abaqus.supports import Supports, Twins
from icefem.formats.abaqus.survey import survey
from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.includes import DeckText, check_nodes

# They only say how a step is solved, so they leave the structure alone.
_PROCEDURES = ("STATIC", "BUCKLE", "FREQUENCY", "DYNAMIC", "NODE PRINT")
# CalculiX reads 20 characters of a number, and so may lose its exponent.
_LONG_NUMBER = re.compile(r"(?<![^,\s])(?=[^,\s]{21})[+-]?[0-9]*\.[0-9]+[eE][+-]?[0-9]+(?![^,\s])")


@dataclass(frozen=True, eq=False)
class Deck:
    """The mesh does not yet have the `imperfections`, whose modes must first be found."""

    mesh: ImportedMesh
    steps: tuple[Step, ...]
    twins: Twins
    imperfections: tuple[ModalImperfection, ...] = ()


def read_deck(path: Path) -> Deck:
    """A whole analysis."""
    cards = read_cards(DeckText(path))
    model, history = _read(path, cards, bare=False)
    model.warnings += islice(_long_numbers(cards), 1)
    if not history.steps:
        raise InputError(f"{path}: has no *STEP, so there is nothing to solve")
    supports = Supports(model, reduce(np.logical_or, (step.constrained for step in history.steps)))
    steps = []
    for step in history.steps:
        constrained, target = supports.placed(step.constrained, step.target)
        steps.append(replace(step, constrained=constrained, target=target, force=supports.padded(step.force)))
    imperfections = modal_imperfections(path, model, cards)
    return Deck(supports.mesh(steps[0].constrained), tuple(steps), supports.twins, imperfections)


def read_inp_mesh(path: Path) -> ImportedMesh:
    """The structure alone, with the boundary conditions of the first step."""
    cards = read_cards(DeckText(path))
    model, history = _read(path, kept := _without_loads(cards), bare=True)
    for card in (card for card in kept if card.keyword == "IMPERFECTION" and "FILE" in card.parameters):
        raise card.line.refused("under an ice patch, give the imperfection in the case instead")
    supports = Supports(model, history.constrained)
    mesh = supports.mesh(supports.placed(history.constrained, history.totals()[2])[0])
    if len(
        moved := np.flatnonzero((history.constrained & (np.nan_to_num(history.totals()[2]) != 0)).any(axis=1))
    ):
        raise InputError(
            f"{path}: *BOUNDARY moves {mesh.name_nodes(moved)}; "
            "under an ice patch a prescribed displacement must be zero"
        )
    return mesh.warning_of_loads() if any(card.keyword in LOADS for card in cards) else mesh


def _long_numbers(cards: list[Card]) -> Iterator[str]:
    for line in (line for card in cards for line in card.data):
        for number in _LONG_NUMBER.findall(line.text):
            cut = number[:20]
            if cut[-1].isdigit() and not math.isclose(float(cut), float(number), rel_tol=1e-6):
                yield (
                    f"{line.place}: {number[:40]} is read whole; CalculiX would read its first 20 "
                    f"characters, as {float(cut):g}."
                )


def _without_loads(cards: list[Card]) -> list[Card]:
    """The model data, and what the first step adds to it."""
    keywords = [card.keyword for card in cards]
    end = keywords.index("END STEP") if "END STEP" in keywords else len(cards)
    kept = []
    for card in cards[: end + 1]:
        if card.keyword == "STEP":
            kept += [Card(card.line, "STEP", {}), Card(card.line, "STATIC", {})]
        elif card.keyword not in (*LOADS, *_PROCEDURES):
            kept.append(card)
    return kept


def _read(path: Path, cards: list[Card], bare: bool) -> tuple[DeckModel, History]:
    assembly = assemble(cards)
    survey(assembly, bare)
    check_nodes(path, sum(len(card.data) for card, _ in assembly.scoped("NODE")))
    model = DeckModel(path, assembly, bare)
    model.constrain(read_constraints(model, assembly))
    model.points = model.points + given_shifts(model, cards)
    return model, History(model, assembly.outside.cards)
