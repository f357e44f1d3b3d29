"""icefem: the ice load that a ship's side can take."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from icefem.commands import commands as _commands
from icefem.errors import ConvergenceError as ConvergenceError, InputError as InputError
from icefem.version import __version__ as __version__

if TYPE_CHECKING:
    # For editors and type checkers, which cannot follow the declarations.
    from icefem.commands.buckling.api import BucklingResult as BucklingResult, buckling as buckling
    from icefem.commands.check.api import ShipResult as ShipResult, check_ship as check_ship
    from icefem.commands.demo.api import demo as demo
    from icefem.commands.dent.api import DentResult as DentResult, dent as dent
    from icefem.commands.direct.api import DirectResult as DirectResult, direct as direct
    from icefem.commands.draw.api import DrawResult as DrawResult, draw as draw
    from icefem.commands.export.api import ExportResult as ExportResult, export as export
    from icefem.commands.frame_loads.api import (
        FrameLoadsResult as FrameLoadsResult,
        frame_loads as frame_loads,
    )
    from icefem.commands.limit_thickness.api import (
        LimitThicknessResult as LimitThicknessResult,
        limit_thickness as limit_thickness,
    )
    from icefem.commands.loads.api import LoadsResult as LoadsResult, fit_loads as fit_loads
    from icefem.commands.machinery.api import MachineryResult as MachineryResult, machinery as machinery
    from icefem.commands.new.api import NewResult as NewResult, new as new
    from icefem.commands.polaris.api import PolarisResult as PolarisResult, polaris as polaris
    from icefem.commands.power.api import PowerResult as PowerResult, required_power as required_power
    from icefem.commands.read_case import read_case as read_case
    from icefem.commands.read_result import read_result as read_result
    from icefem.commands.rules.api import RulesResult as RulesResult, check_rules as check_rules
    from icefem.commands.run.api import RunResult as RunResult, run as run
    from icefem.commands.safe_speed.api import SafeSpeedResult as SafeSpeedResult, safe_speed as safe_speed
    from icefem.commands.size.api import SizeResult as SizeResult, size as size
    from icefem.commands.solve.api import SolveResult as SolveResult, solve as solve
    from icefem.commands.study.api import StudyResult as StudyResult, study as study
    from icefem.commands.write_case import write_case as write_case
else:
    _FILE_FUNCTIONS = ("read_case", "read_result", "write_case")
    _OWNERS = {name: each for each in _commands().values() for name in (each.function, each.result) if name}
    __all__ = sorted(["ConvergenceError", "InputError", "__version__", *_FILE_FUNCTIONS, *_OWNERS])

    def __getattr__(name: str) -> object:
        """Imports a name on first use, so that a rule check does not wait for the solver to load."""
        if name in _FILE_FUNCTIONS:
            return getattr(_import_module(f"icefem.commands.{name}"), name)
        if name in _OWNERS:
            return _OWNERS[name].load("api", name)
        raise AttributeError(f"module 'icefem' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
