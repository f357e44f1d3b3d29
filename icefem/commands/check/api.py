"""`check_ship`, the function behind `icefem check`."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from icefem.case.reading import naming
from icefem.case.ship_file import ShipLike, read_whole_ship
from icefem.checks.assessment import rules_title
from icefem.checks.whole_ship.assessment import ShipAssessment, assess_ship, bow_spacing_m
from icefem.checks.whole_ship.places import locate
from icefem.commands.check import COMMAND
from icefem.commands.check.areas import area_result, check_area
from icefem.commands.check.classes import compare_class, named_classes
from icefem.commands.check.result import AreaResult, ShipResult
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.progress import Progress

__all__ = ["ShipResult", "check_ship"]

_MAX_WORKERS = 1024


def check_ship(
    ship: ShipLike,
    *,
    fe: bool = False,
    classes: str | Sequence[str] = (),
    at: Sequence[tuple[float, float]] = (),
    workers: int | None = None,
    out: Out = None,
    progress: Progress | None = None,
) -> ShipResult:
    """Check all areas of a ship, its ends, its engine output and its machinery against its ice class.

    Args:
        ship: A ship file's path, or a dictionary of the same shape. A case is a ship of one area.
        fe: Also find each area's capacity, and make its direct analysis.
        classes: Other ice classes, to show what each would ask of the same ship.
        at: Places whose region is wanted, each in m abaft the stem and above the base line.
        workers: How many processes share the analyses. The default is one for each core.
        out: The results folder. Each finished analysis is stored there at once, and is never run again.
        progress: Called with a line of text for each analysis.

    Returns:
        Each area's load and checks, the checks of the rest of the ship, what a person must confirm, and
            the verdict.

    Raises:
        InputError: The input cannot be used, or the worker processes were lost.

    Example:
        >>> result = icefem.check_ship(icefem.new("ship-ia").path)
        >>> [area.region for area in result.areas]
        ['bow', 'midbody', 'stern']
    """
    if workers is not None and not (fe and isinstance(workers, int) and 1 <= workers <= _MAX_WORKERS):
        raise InputError(
            f"`workers={workers}`: must be a whole number from 1 to {_MAX_WORKERS}, and needs `fe`"
        )
    file, others = read_whole_ship(ship), named_classes(classes)
    folder = ResultsFolder(COMMAND, out, [ship])
    sides = [check_area(file, index) for index in range(len(file.areas))]
    with naming(file.source):
        found, title = assess_ship(file, sides), rules_title(file.ship, file.rules)
        places = tuple(locate(file, x_m, z_m, bow_spacing_m(sides)) for x_m, z_m in at)
    areas = [
        area_result(file, area, side, found.warnings) for area, side in zip(file.areas, sides, strict=True)
    ]
    if fe:
        from icefem.commands.check.analyses import with_analyses

        areas = with_analyses(areas, sides, folder.path, workers, progress or (lambda _: None))
    result = ShipResult(
        name=file.name,
        ice_class=file.ship.ice_class,
        rule_set=title,
        areas=tuple(areas),
        ship_checks=found.checks,
        waterlines=found.waterlines,
        design_values=found.design_values,
        boundaries=found.boundaries,
        regions=found.regions,
        places=places,
        checklist=found.checklist,
        classes=tuple(compare_class(file, sides, found.regions, each) for each in others),
        machinery_loads=_machinery_loads(found),
        warnings=(*found.warnings, *_of_areas(areas)),
    )

    def write(result: ShipResult, path: Path) -> None:
        from icefem.commands.check.page import ship_page
        from icefem.commands.check.workbook import write_workbook

        write_workbook(result, file, path / "check.xlsx")
        machinery = [*found.machinery.checks, *found.machinery.not_checked] if found.machinery else []
        ship_page(result, file, sides, machinery).write(path)

    return folder.deliver(result, write)


def _machinery_loads(found: ShipAssessment) -> dict[str, float]:
    figures = vars(found.machinery).items() if found.machinery else ()
    return {key: value for key, value in figures if key.endswith(("_kn", "_knm")) and value is not None}


def _of_areas(areas: Sequence[AreaResult]) -> Iterator[str]:
    """Each warning once, after the areas that have it."""
    for warning in dict.fromkeys(each for area in areas for each in area.warnings):
        yield f"{'; '.join(area.name for area in areas if warning in area.warnings)}: {warning}"
