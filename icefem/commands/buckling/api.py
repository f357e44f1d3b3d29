"""`buckling`, the function behind `icefem buckling`."""

from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING

from icefem.capacity.analysis import COMPILING
from icefem.capacity.weakest import placed_model
from icefem.case.imported_case import OwnCase, read_side
from icefem.case.reading import CaseLike
from icefem.commands.buckling import COMMAND
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.output.result import Result, Table
from icefem.output.view.viewable import Viewable
from icefem.progress import Progress
from icefem.side.fields import Fields
from icefem.side.frame_loads import design_load_kn
from icefem.side.modes import describe_mode
from icefem.solver.compiled.jit import must_compile
from icefem.solver.linear.buckling import buckling_modes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_MODES = 50


@dataclass(frozen=True)
class BucklingLoad:
    """`load_kn` is on one frame, and `safety_factor` is that over the design load."""

    load_kn: float
    safety_factor: float | None
    kind: str
    member: str
    at_mm: tuple[float, float, float]


@dataclass(frozen=True, kw_only=True)
class BucklingResult(Result, Viewable):
    """The elastic buckling loads of the whole side.

    Attributes:
        modes: In rising order: `load_kn` on one frame, `safety_factor` over the design load, and the `kind`,
            `member` and `at_mm` (x, y, z) of what moves most out of its own plane.
        first_yield_kn: By the same linear analysis.
        fields: `at_nodes` has the shapes as `mode_1`, `mode_2` and so on, each with a maximum of 1.
        design_load_kn, nodes, warnings: As in `RunResult`.
    """

    command = COMMAND.name

    name: str
    nodes: int
    modes: tuple[BucklingLoad, ...]
    first_yield_kn: float
    design_load_kn: float | None
    warnings: tuple[str, ...]
    fields: Fields = field(repr=False)
    folder: Path | None = field(default=None, repr=False)

    def tables(self) -> list[Table]:
        columns = ("mode", "kind", "member", "x mm", "y mm", "kN on one frame", "safety factor")
        width = len(columns) - (not self.design_load_kn)
        rows = [
            (
                str(number),
                mode.kind,
                mode.member.replace("_", " "),
                *(f"{place:.0f}" for place in mode.at_mm[:2]),
                f"{mode.load_kn:.1f}",
                f"{mode.safety_factor or 0:.2f}",
            )[:width]
            for number, mode in enumerate(self.modes, 1)
        ]
        return [Table(": ".join(filter(None, (self.name, "elastic buckling"))), rows, columns[:width])]

    def notes(self) -> list[str]:
        meaning = f"By the same linear analysis the steel first yields at {self.first_yield_kn:.1f} kN."
        if self.modes and self.modes[0].load_kn > self.first_yield_kn:
            meaning += (
                " These elastic loads are higher, so the side does not reach them: `icefem run` finds its "
                "capacity."
            )
        return [*super().notes(), meaning]

    def modes_figure(self) -> "Figure":
        """The first six modes, each drawn around the place of its largest displacement."""
        from icefem.commands.buckling.plots import modes_figure

        titles = [f"{n}: {mode.kind}, {mode.load_kn:.0f} kN" for n, mode in enumerate(self.modes, 1)]
        return modes_figure(
            self.fields.mesh, list(zip(titles, self.fields.at_nodes.values(), strict=True))[:6]
        )


def buckling(
    case: CaseLike | OwnCase,
    *,
    modes: int = 4,
    out: Out = None,
    progress: Progress | None = None,
) -> BucklingResult:
    """Find the elastic buckling modes of the whole, perfect side under the case's patch.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        modes: How many of the lowest modes, from 1 to 50.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text as the work goes on.

    Returns:
        Each mode's load in kN on one frame, its kind, its place in mm and its shape.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> first, second = icefem.buckling(case, modes=2).modes
        >>> first.load_kn <= second.load_kn
        True
    """
    if isinstance(modes, bool) or not isinstance(modes, Integral) or not 1 <= modes <= _MAX_MODES:
        raise InputError(f"`modes={modes!r}`: must be a whole number from 1 to {_MAX_MODES}")
    side = placed_model(read_side(case, {"model.symmetry": False, "imperfection": None}), progress)
    folder = ResultsFolder(COMMAND, out)
    if progress:
        progress(COMPILING if must_compile() else "finding the buckling modes")
    found, design = buckling_modes(side.shell, side.unit_force, int(modes)), design_load_kn(side)
    loads = []
    for load, shape in zip(found.factors.tolist(), found.modes, strict=True):
        mode = describe_mode(side, shape)
        loads.append(BucklingLoad(load, design and load / design, mode.kind, mode.member, mode.at_mm))
    warnings = list(side.warnings)
    if side.case.load.moves:
        warnings.append("The patch stands where its first hit or its slide begins.")
    if side.case.load.indenter_mm:
        warnings.append("The indenter is taken as an even pressure over its face.")
    if len(loads) < modes:
        warnings.append(f"The model has only {len(loads)} buckling modes under this load.")
    shapes = {f"mode_{number}": shape[:, :3] for number, shape in enumerate(found.modes, 1)}
    result = BucklingResult(
        name=side.case.name,
        nodes=len(side.shell.mesh.nodes),
        modes=tuple(loads),
        first_yield_kn=found.first_yield,
        design_load_kn=design,
        warnings=tuple(warnings),
        fields=Fields(side.shell.mesh, shapes, {}),
    )
    return folder.deliver(
        result, lambda result, path: result.modes_figure().savefig(path / "modes.png", dpi=110)
    )
