"""`safe_speed`, the function behind `icefem safe-speed`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from icefem.case.fields import Between, InputTable
from icefem.case.ice import Ice
from icefem.case.imported_case import OwnCase, read_any_case
from icefem.case.reading import CaseLike, naming
from icefem.commands.polaris.outcome import polaris_beside
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.commands.safe_speed import COMMAND
from icefem.commands.safe_speed.assessment import assess_speed
from icefem.commands.safe_speed.bow import read_bow
from icefem.commands.safe_speed.figures import SpeedFigures
from icefem.commands.safe_speed.page import speed_page
from icefem.commands.safe_speed.plots import speed_figure
from icefem.commands.safe_speed.tables import SCOPE, cost_note, speed_tables
from icefem.ice.options import checked
from icefem.output.result import Result, Table
from icefem.output.sheets import write_csv
from icefem.progress import Progress

if TYPE_CHECKING:
    from icefem.output.picture import Picture


class _Options(InputTable):
    speed_knots: Annotated[float, Between(0.1, 60, "knots")] | None = None
    ice_class: str | None = None


@dataclass(frozen=True, kw_only=True)
class SafeSpeedResult(SpeedFigures, Result):
    """The safe speed in each thickness of ice.

    Attributes:
        points: For each floe and thickness: `thickness_m`, `floe_m`, `speed_knots`, the governing
            `station_x_m`, `effective_mass_t`, the whole `force_kn`, `length_mm`, `height_mm`, `pressure_mpa`,
            `frame_load_kn`, `yield_speed_knots` and `yield_station_x_m`. Where the ice breaks first, the
            speed is None, and the force is the one that breaks it at the station nearest its limit. To repeat
            a point with `run`, give the case's load its length and height, and `frame_load_kn` as
            `cycles_kn`.
        breaking_thickness_m, yield_breaking_thickness_m: Thinner ice breaks in bending before any station
            reaches its capacity, or yields.
        speed_knots, limit_thickness_m, limits: At the speed that was asked: the thinnest limit, and for each
            floe those against the capacity and yield. None where that speed is safe in any ice up to 15 m.
        stations: The angles, `mass_reduction`, `effective_mass_t`, `governed_by`, and for `capacity` and
            `first_yield` the force, patch, `speed_knots` in a sheet and `breaking_thickness_m`.
        crushing_mpa, flexural_mpa, inertia, input: What was used.
        polaris, uikku: The limits to compare with.
        runs, elastic_solutions, patch_runs: The cost, without a search for the weakest place; and each run
            under a station's patch.
        unconfirmed: The estimates that the result rests on, as sentences.
    """

    command = COMMAND.name
    has_report = True

    def tables(self) -> list[Table]:
        return speed_tables(self)

    def notes(self) -> list[str]:
        return [
            *super().notes(),
            *(f"Unconfirmed: {each}" for each in self.unconfirmed),
            cost_note(self),
            SCOPE,
        ]

    def speed_figure(self) -> "Picture":
        """The safe speed against the ice thickness, beside POLARIS."""
        return speed_figure(self)


def safe_speed(
    case: CaseLike | OwnCase,
    *,
    speed_knots: float | None = None,
    ice_class: str | None = None,
    out: Out = None,
    progress: Progress | None = None,
) -> SafeSpeedResult:
    """Find the speed at which a glancing collision with ice takes the bow's side to its capacity.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns. Its `[ship]`
            gives the hull form and the bow's stations, and its `[ice]` the ice.
        speed_knots: Also find the limit ice thickness at this speed, in knots.
        ice_class: For the comparison with POLARIS. By default the case's.
        out: The results folder. Without it, nothing is written.
        progress: Called with a line of text as the work goes on.

    Returns:
        For each ice thickness and floe, the safe speed in knots against the capacity and against first
            yield, with the governing station, its force in kN and its patch in mm.

    Raises:
        InputError: The input cannot be used.
        ConvergenceError: A run of the side stopped short.

    Example:
        >>> coarse = {"model.mesh_mm": 200, "ice.thickness_m": [0.3, 3.0]}
        >>> case = icefem.read_case(icefem.new("safe-speed").path, coarse)
        >>> [point.speed_knots is None for point in icefem.safe_speed(case).points]
        [True, False]
    """
    options = checked(_Options, {"speed_knots": speed_knots, "ice_class": ice_class})
    case = read_any_case(case)
    with naming(case.source):
        bow = read_bow(case.ship, case.ice or Ice())
    polaris, warnings = polaris_beside(options.ice_class, [case.ship] if case.ship else [], {})
    folder = ResultsFolder(COMMAND, out)
    figures = assess_speed(case, bow, options.speed_knots, polaris, warnings, progress)

    def write(result: SafeSpeedResult, folder: Path) -> None:
        write_csv(folder / "safe-speed.csv", result.to_dict()["points"])
        result.speed_figure().savefig(plot := folder / "safe-speed.png")
        speed_page(result, plot).write(folder)

    return folder.deliver(SafeSpeedResult(**vars(figures)), write)
