"""Where the patch is worst, and the reactions under it, as a report shows them."""

from pathlib import Path
from string import ascii_uppercase

import numpy as np

from icefem.commands.direct.problem import Problem
from icefem.commands.direct.result import DirectResult, Reactions, analysed_checks
from icefem.output.drawings.elevation import elevation
from icefem.output.drawings.scaled import Area
from icefem.output.drawings.sheets import ice_on
from icefem.output.drawings.svg import RED
from icefem.output.html.page import Block, Figure, Grid, grid
from icefem.output.html.plots import picture
from icefem.output.result import Table

# For the patch that governs each group of members.
LETTERS = [*ascii_uppercase, *(first + second for first in ascii_uppercase for second in ascii_uppercase)]


def position_blocks(result: DirectResult, problem: Problem, scan: Path) -> list[Block]:
    """`scan` is the picture of the utilisation over the patch's position."""
    caption = (
        "The highest utilisation by nominal stress, with a patch centred at each place. Only blue passes."
    )
    reactions = [_reactions(result.reactions)] if result.reactions else []
    return [_elevation(result, problem), *reactions, picture(scan.read_bytes(), caption)]


def _elevation(result: DirectResult, problem: Problem) -> Figure:
    named = [(each.name, each.patch) for each in result.reactions]
    if not named and result.governing and result.governing.patch:
        named = [(result.governing.name, result.governing.patch)]
    areas = [Area(*patch.ranges(), letter) for letter, (_, patch) in zip(LETTERS, named, strict=False)]
    at = elevation(problem.layout, ice := ice_on(problem.case, areas))
    for check in analysed_checks(result):
        if check.patch:
            at.dot(check.patch.at_mm, 2.5, RED, "white")
    keys = "; ".join(f"{letter}, {name}" for letter, (name, _) in zip(LETTERS, named, strict=False))
    caption = (
        f"The patch that governs each group of members: {keys}. Dots are the centres for all the checks."
    )
    if not ice.waterlines:
        caption += " The case gives no waterlines, so all heights were searched."
    return Figure(at.drawing.markup(), caption)


def _reactions(found: tuple[Reactions, ...]) -> Grid:
    supports = list(dict.fromkeys(name for each in found for name in each.forces_kn))
    rows = []
    for letter, each in zip(LETTERS, found, strict=False):
        forces = np.array([each.forces_kn.get(name, (0, 0, 0)) for name in supports])
        title = f"{letter}, {each.patch.force_kn:.0f} kN"
        for axis, values in zip("xyz", forces.T, strict=True):
            rows.append(
                (title * (axis == "x"), axis, *(f"{round(kn, 1) + 0:.1f}" for kn in (*values, values.sum())))
            )
    title = "Reactions on the side, kN; x is forward, y up and z inboard"
    return grid(Table(title, rows, ("patch", "along", *supports, "sum")))
