"""`solve`: from an Abaqus or CalculiX deck to the displacements of its steps."""

from os import PathLike
from pathlib import Path

from icefem.capacity.analysis import COMPILING
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.commands.solve import COMMAND
from icefem.commands.solve.checks import checked
from icefem.commands.solve.imperfection import with_imperfections
from icefem.commands.solve.result import SolveResult, write_solution
from icefem.commands.solve.steps import solve_steps
from icefem.errors import InputError
from icefem.formats.abaqus.deck import read_deck
from icefem.formats.recognition import ABAQUS, naming_other_formats
from icefem.progress import Progress
from icefem.solver.compiled.jit import must_compile


def solve(
    deck: str | PathLike[str],
    *,
    out: Out = None,
    progress: Progress | None = None,
) -> SolveResult:
    """Run the static and buckling steps of an Abaqus or CalculiX shell deck.

    Args:
        deck: The path of the `.inp` file.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text for each increment.

    Returns:
        Each step's displacements, stress and plastic strain, in the deck's own units; and the
        buckling factors of a `*BUCKLE` step.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: The analysis stopped short. Its `result` has what had converged.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"load.cycles_kn": [20]})
        >>> len(icefem.solve(icefem.export(case, "side.inp").path).steps)  # loading and unloading
        2
    """
    path = Path(deck)
    if path.suffix.lower() in (".toml", ".msh", ".vtu", ".bdf", ".nas", ".dat", ".blk"):
        raise InputError(
            f"{path}: solve takes an Abaqus or CalculiX deck (.inp); for a case file, or a mesh that one "
            "names as model.file, use run"
        )
    with naming_other_formats(path, ABAQUS):
        model = checked(read_deck(path))
    folder = ResultsFolder(COMMAND, out)
    tell = progress or (lambda _: None)
    if must_compile():
        tell(COMPILING)
    solution = solve_steps(with_imperfections(model), tell)
    failure = [f"Not converged: {solution.failure}."] if solution.failure else []
    result = SolveResult(
        deck=path,
        converged=not failure,
        nodes=len(model.mesh.nodes),
        elements=len(model.mesh.elements) + len(model.mesh.beams),
        steps=tuple(solution.steps),
        buckling_factors=next(
            (each.buckling_factors for each in solution.steps if each.buckling_factors), ()
        ),
        warnings=(*failure, *solution.warnings),
        fields=solution.fields,
    )
    return folder.deliver(result, write_solution, failure=solution.failure)
