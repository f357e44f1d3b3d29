"""The result of a solved deck, and its files."""

from dataclasses import dataclass, field
from pathlib import Path

from icefem.commands.solve import COMMAND
from icefem.commands.solve.steps import StepResult
from icefem.output.result import Result, Table, flagged
from icefem.output.view.viewable import Viewable
from icefem.side.fields import Fields

_SHOWN_NODES = 10


@dataclass(frozen=True, kw_only=True)
class SolveResult(Result, Viewable):
    """The steps of a deck. All figures are in the deck's own units.

    Attributes:
        steps: For each, at its end: its `name`, in capitals; `displacements` by node id, in the global axes,
            for the nodes of `*NODE PRINT`, whichever variables that asks for; `reactions` at those that are
            constrained, and the model's `total_reaction`; `max_displacement`, `max_displacement_node`,
            `max_von_mises` (a beam's axial stress counts) and `max_plastic_strain`; `increments`; a `*BUCKLE`
            step's `buckling_factors`, and a RIKS step's `load_factors`. With several instances, a node's id
            is text such as "TWO.22"; beside a single instance, a node of the assembly is "ASSEMBLY.1". A `ROT
            NODE` is not printed.
        buckling_factors: Those of the first `*BUCKLE` step, rising.
        fields: Nodes that icefem adds have negative ids. With several instances, the k-th one's ids are k *
            10**15 higher. Beams are drawn, as narrow strips, only in a model without shells.
    """

    command = COMMAND.name

    deck: Path
    converged: bool
    nodes: int
    elements: int
    steps: tuple[StepResult, ...]
    buckling_factors: tuple[float, ...] = ()
    warnings: tuple[str, ...]
    fields: Fields = field(repr=False)
    folder: Path | None = field(default=None, repr=False)

    def tables(self) -> list[Table]:
        summary, printed = [], []
        for number, step in enumerate(self.steps, 1):
            largest = (f"{step.max_displacement:.6g}", str(step.max_displacement_node))
            summary.append(
                (str(number), *largest, f"{step.max_von_mises:.5g}", f"{step.max_plastic_strain:.4f}")
            )
            for node, vector in list(step.displacements.items())[:_SHOWN_NODES]:
                printed.append((str(number), str(node), *(f"{each: .5e}" for each in vector)))
        title = f"{self.deck.name}: {self.nodes:,} nodes, {self.elements:,} elements"
        columns = ("step", "largest displacement", "at node", "von Mises", "plastic strain")
        tables = [Table(flagged(title, self.converged), summary, columns)]
        if printed:
            tables.append(Table("Printed nodes", printed, ("step", "node", " ux", " uy", " uz")))
        numbered = list(enumerate(self.steps, 1))
        if modes := [
            (str(number), str(mode), f"{factor:.6g}")
            for number, step in numbered
            for mode, factor in enumerate(step.buckling_factors, 1)
        ]:
            tables.append(Table("Buckling factors", modes, ("step", "mode", "factor")))
        for number, step in (each for each in numbered if each[1].load_factors):
            row = (str(number), f"{max(step.load_factors):.6g}", f"{step.load_factors[-1]:.6g}")
            tables.append(Table("Load factor of RIKS", [row], ("step", "maximum", "at the end")))
        return tables

    def notes(self) -> list[str]:
        notes = [*super().notes(), "Figures are in the deck's own units."]
        if any(len(step.displacements) > _SHOWN_NODES for step in self.steps):
            notes.append(f"The first {_SHOWN_NODES} printed nodes are shown; --json and the files have all.")
        return notes


def write_solution(result: SolveResult, folder: Path) -> None:
    rows = ["step,node,ux,uy,uz"]
    for number, step in enumerate(result.steps, 1):
        rows += (f"{number},{node},{x:.9g},{y:.9g},{z:.9g}" for node, (x, y, z) in step.displacements.items())
    (folder / "displacements.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
