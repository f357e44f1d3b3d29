"""`draw`, the function behind `icefem draw`."""

from dataclasses import dataclass, field
from pathlib import Path

from icefem.case.model import Case
from icefem.case.reading import CaseLike, naming, read_case
from icefem.checks.design_load import design_load
from icefem.checks.patch_place import placed_layout
from icefem.commands.draw import COMMAND
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.output.drawings.scaled import Area, Canvas
from icefem.output.drawings.sheets import side_sheets
from icefem.output.drawings.svg import Drawing
from icefem.output.result import Result, Table
from icefem.side.ice_patch import footprints, ice_patch
from icefem.structure.grillage import build_grillage
from icefem.structure.layout import Layout
from icefem.structure.mass import mass_kg_per_m2


@dataclass(frozen=True)
class DrawResult(Result):
    """Dimensioned drawings of a side.

    Attributes:
        drawings, captions: The files that were written, and what each shows: the elevation from inboard;
            sections at the patch and the nearest web frame; a plan at the loaded longitudinal or the nearest
            stringer; each distinct profile; and one bay of each distinct web with openings or brackets, up to
            eight. A curved shell is drawn rolled out, and leaning webs upright.
        mass_kg_per_m2: Without decks, bulkheads and extras.
    """

    command = COMMAND.name

    name: str
    drawings: tuple[Path, ...]
    captions: tuple[str, ...] = field(repr=False)
    mass_kg_per_m2: float
    warnings: tuple[str, ...] = ()
    folder: Path | None = field(default=None, repr=False)

    def tables(self) -> list[Table]:
        rows = [(str(path), caption) for path, caption in zip(self.drawings, self.captions, strict=True)]
        return [Table(f"{self.name or 'The side'}: {self.mass_kg_per_m2:.1f} kg/m2", rows)]


def draw(case: CaseLike, *, format: str = "svg", out: Out = None) -> DrawResult:
    """Draw a side as built: its elevation, sections, members' profiles, and webs with openings or brackets.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        format: "svg" or "png".
        out: The folder for the drawings. Default: "drawings", in the current folder.

    Returns:
        The drawings' paths, and the side's mass in kg/m2.

    Raises:
        InputError: The input cannot be used.

    Example:
        >>> icefem.draw(icefem.new("small-panel").path).drawings[0].name
        'elevation.svg'
    """
    if (kind := str(format).strip().lower().lstrip(".")) not in ("svg", "png"):
        raise InputError(f"`format={format!r}`: must be svg or png")
    given, canvas = read_case(case), _canvas(kind)
    if given.ship and not given.ship.has_class:
        given = read_case(given, {"ship": None})
    with naming(given.source):
        placed, layout = placed_layout(given)
        structure, mass = build_grillage(placed, layout, {}), mass_kg_per_m2(given)
    patches, warnings = _patches(placed, layout)
    remark = "The patch is in its default place; run seeks the weakest." if given.load.seeks_weakest else ""
    folder = ResultsFolder(COMMAND, out or "drawings")
    assert folder.path
    sheets = side_sheets(placed, layout, structure, patches, remark, canvas)
    paths = tuple(folder.path / f"{sheet.name}.{kind}" for sheet in sheets)

    def write(_: DrawResult, scratch: Path) -> None:
        for sheet, path in zip(sheets, paths, strict=True):
            sheet.drawing.save(scratch / path.name, f"{given.name}: {sheet.caption}".removeprefix(": "))

    return folder.deliver(
        DrawResult(given.name, paths, tuple(each.caption for each in sheets), mass, warnings), write
    )


def _canvas(kind: str) -> Canvas:
    if kind == "svg":
        return Drawing
    from icefem.output.drawings.bitmap import Bitmap

    return Bitmap


def _patches(case: Case, layout: Layout) -> tuple[list[Area], tuple[str, ...]]:
    """A drawing is how a misplaced patch is found, so that is only a warning here."""
    try:
        patch, warnings = ice_patch(case, layout, design_load(case, layout.framing))
    except InputError as error:
        return [], (f"No ice patch is drawn: {str(error).removeprefix(f'{case.source}: ')}.",)
    areas = [Area(*each) for each in footprints(case, patch)]
    return [areas[0]._replace(label=f"{patch.length:.0f} × {patch.height:.0f}"), *areas[1:]], warnings
