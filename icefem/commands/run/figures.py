"""What a run found, before it is judged."""

from dataclasses import dataclass, field
from pathlib import Path

from icefem.capacity.analysis import CycleResult
from icefem.capacity.settling import ImperfectionCheck, Limit
from icefem.capacity.weakest import ScannedPlace
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.checks.assessment import Check
from icefem.output.curve_chart import Curve
from icefem.output.mesh_check import MeshCheck
from icefem.side.fields import Fields
from icefem.side.mesh_changes import MeshChanges
from icefem.side.modes import Mode
from icefem.solver.nonlinear.equilibrium import Effort


@dataclass(frozen=True)
class SafetyFactors:
    """Each load over the design load."""

    first_yield: float | None = None
    three_hinge: float | None = None
    limit_set: float | None = None
    collapse: float | None = None
    capacity: float | None = None


@dataclass(frozen=True, kw_only=True)
class RunFigures:
    name: str
    converged: bool
    nodes: int
    elements: int
    symmetry: tuple[str, ...]
    capacity_kn: float | None = None
    governed_by: Limit | None = None
    imperfection_check: ImperfectionCheck | None = None
    capacity_pull_in_kn: float | None = None
    at_mm: tuple[float, float] | None = None
    location: str = ""
    scanned_places: tuple[ScannedPlace, ...] = ()
    limit_set_mm: float
    load_at_limit_set_kn: float | None
    collapse_kn: float | None
    collapse_mode: Mode | None = None
    limit_point_kn: float | None = None
    measured_kn: float | None = None
    first_yield_kn: float | None
    three_hinge_kn: float | None
    design_pressure_mpa: float | None
    frame_pressure_mpa: float | None = None
    design_load_kn: float | None
    safety_factors: SafetyFactors
    cycles: tuple[CycleResult, ...]
    curve: Curve
    rule_set: str | None = None
    checks: tuple[Check, ...]
    ship_checks: tuple[Check, ...] = ()
    mesh_check: MeshCheck | None = None
    mesh_changes: MeshChanges | None = None
    warnings: tuple[str, ...]
    effort: Effort
    input: Case | OwnCase
    fields: Fields | None = field(default=None, repr=False)
    folder: Path | None = field(default=None, repr=False)
