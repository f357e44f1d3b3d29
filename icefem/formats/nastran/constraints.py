"""Supports, rigid elements and multi-point constraints, taken from each grid's own axes to the basic ones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

import numpy as np

from icefem.formats.nastran.cards import BulkCard
from icefem.formats.nastran.deck import BulkDeck
from icefem.formats.nastran.grids import Grids
from icefem.mesh.constraints import ALL_DOFS, Constraints, Term, distributing, equations, joined, rigid

RIGID = ("RBE2", "RBE3", "RBAR")
# A direction cosine below this is the rounding of eight-character fields.
_ALIGNED = 1e-5


def read_supports(deck: BulkDeck, grids: Grids) -> tuple[np.ndarray, Constraints]:
    """The constrained degrees of freedom (n, 6), and an equation for each support that is askew."""
    fixed = np.zeros((len(grids.points), 6), bool)
    for grid, dofs in grids.permanent:
        fixed[grid, dofs] = True

    def constrain(card: BulkCard) -> None:
        if card.name == "SPC1":
            fixed[grids.among(card, 2)[:, None], card.dofs(1)] = True
            return
        for start in filter(card.text, (1, 4)):
            if card.real(start + 2, "the displacement", 0):
                raise card.line.refused("under an ice patch a prescribed displacement must be zero")
            fixed[grids.at(card, start), card.dofs(start + 1)] = True

    deck.read(deck.in_force("supports", "SPC", "SPC1"), constrain)
    askew = []
    for grid in filter(grids.is_turned, np.flatnonzero(fixed.any(axis=1)).tolist()):
        dofs = np.flatnonzero(fixed[grid]).tolist()
        fixed[grid] = False
        for triple in ([each for each in dofs if each // 3 == kind] for kind in (0, 1)):
            if (basic := _in_basic_axes(grids, grid, triple)) is None:
                askew += [_terms(grids, grid, dof, 1.0) for dof in triple]
            else:
                fixed[grid, basic] = True
    return fixed, equations(askew)


def read_constraints(deck: BulkDeck, grids: Grids) -> Constraints:
    readers = {"RBE2": _rbe2, "RBE3": _rbe3, "RBAR": _rbar, "MPC": _mpc}
    # Under a case control, Nastran applies no MPC that is not selected.
    is_wanted = deck.named("MPC") and (deck.selections("MPC") or not deck.control)
    cards = [*deck.named(*RIGID), *(deck.in_force("constraints", "MPC") if is_wanted else ())]
    return joined(deck.read(cards, lambda card: readers[card.name](card, grids)))


def _in_basic_axes(grids: Grids, grid: int, dofs: list[int]) -> list[int] | None:
    """The basic degrees of freedom that span the same motions as the grid's own `dofs`, if any do."""
    if not grids.is_turned(grid):
        return dofs
    rows = np.kron(np.eye(2), grids.directions(grid))[dofs]
    shares = (rows**2).sum(axis=0)
    is_aligned = np.minimum(shares, 1 - shares).max() < _ALIGNED**2
    return np.flatnonzero(shares > 0.5).tolist() if is_aligned else None


def _aligned(card: BulkCard, grids: Grids, grid: int, dofs: list[int]) -> list[int]:
    if (basic := _in_basic_axes(grids, grid, sorted(set(dofs)))) is None:
        raise card.line.refused(
            f"the axes of grid {grids.numbering.ids[grid]} are askew, so it must be joined in all three "
            "translations or none, and likewise in the rotations"
        )
    return basic


def _terms(grids: Grids, grid: int, dof: int, coefficient: float) -> list[Term]:
    """The largest first."""
    cosines = grids.directions(grid)[dof % 3]
    axes = (axis for axis in np.argsort(-np.abs(cosines)).tolist() if abs(cosines[axis]) > 1e-12)
    return [(grid, dof - dof % 3 + axis, coefficient * cosines[axis]) for axis in axes]


def _rbe2(card: BulkCard, grids: Grids) -> Constraints:
    # A real number after the grids is the thermal expansion.
    listed = replace(card, fields=list(takewhile(lambda word: "." not in word, card.fields)))
    by_dofs: dict[tuple[int, ...], list[int]] = {}
    for grid in grids.among(listed, 3).tolist():
        by_dofs.setdefault(tuple(_aligned(card, grids, grid, card.dofs(2))), []).append(grid)
    return joined(rigid(grids.at(card, 1)[0], followers, dofs) for dofs, followers in by_dofs.items())


def _rbar(card: BulkCard, grids: Grids) -> Constraints:
    ends = grids.at(card, 1, 2)
    independent = [set(card.dofs(index)) if card.text(index).strip("0") else set() for index in (3, 4)]
    if {len(each) for each in independent} - {0, 6} or all(independent):
        raise card.line.refused("all six independent degrees of freedom must be at one end")
    follower = 0 if independent[1] else 1
    dofs = card.dofs(5 + follower) if card.text(5 + follower).strip("0") else list(ALL_DOFS)
    return rigid(ends[1 - follower], [ends[follower]], _aligned(card, grids, ends[follower], dofs))


def _rbe3(card: BulkCard, grids: Grids) -> Constraints:
    """UM only chooses which degrees of freedom are eliminated."""
    weights: dict[int, np.ndarray] = {}
    for weight, listed in _weighted_groups(card):
        for grid in grids.among(listed, 1).tolist():
            weights.setdefault(grid, np.zeros(6))[_aligned(card, grids, grid, listed.dofs(0))] += weight
    table = np.array([*weights.values()])
    if not len(table) or table.min() < 0 or not table.max() > 1e-30:
        raise card.line.refused("needs grids with weights above zero")
    (reference,) = grids.at(card, 2)
    dofs = _aligned(card, grids, reference, card.dofs(3))
    return distributing(grids.points, reference, np.array([*weights]), table / table.max(), dofs)


def _weighted_groups(card: BulkCard) -> Iterator[tuple[float, BulkCard]]:
    """Each weight, with its components and grids as a card."""
    words = list(takewhile(lambda word: word not in ("UM", "ALPHA"), filter(None, card.fields[4:])))
    starts = [index for index, word in enumerate(words) if "." in word or not index]
    for start, end in zip(starts, [*starts[1:], len(words)], strict=False):
        yield card.line.real(words[start], "a weight"), replace(card, fields=words[start + 1 : end])


def _mpc(card: BulkCard, grids: Grids) -> Constraints:
    terms = []
    for start in (row + column for row in range(0, len(card.fields), 8) for column in (1, 4)):
        if card.text(start):
            if len(dofs := card.dofs(start + 1)) > 1:
                raise card.line.refused("each term must have one degree of freedom")
            terms += _terms(
                grids, grids.at(card, start)[0], dofs[0], card.real(start + 2, "a coefficient", 0)
            )
    return equations([terms])
