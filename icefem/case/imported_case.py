"""A case whose structure is an imported mesh, named by `[model] file`."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from icefem.case.analysis import Limits, SolverOptions
from icefem.case.direct import DirectOptions
from icefem.case.fields import AnyCase, Between, OneOrSeveral, PathAsText, refuse
from icefem.case.gauges import Gauges
from icefem.case.ice import Ice
from icefem.case.imperfection import Imperfection
from icefem.case.load import Load
from icefem.case.model import Case, InputFile, imports_mesh
from icefem.case.output import Output
from icefem.case.reading import CaseLike, case_data, validate
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.case.steel import Steel

# The degrees of freedom that each of Abaqus's named boundary conditions constrains.
NAMED_SUPPORTS = {
    "ENCASTRE": "123456",
    "PINNED": "123",
    "XSYMM": "156",
    "YSYMM": "246",
    "ZSYMM": "345",
    "XASYMM": "234",
    "YASYMM": "135",
    "ZASYMM": "126",
}
_SUPPORTS = {"CLAMPED": "123456"} | NAMED_SUPPORTS

FileCoordinate = Annotated[float, Between(-1e7, 1e7)]
Vector = tuple[FileCoordinate, FileCoordinate, FileCoordinate]


class ImportedModelOptions(SolverOptions):
    """The `[model]` table. Positions and directions are in the file's axes."""

    file: Annotated[str, Field(min_length=1), PathAsText]
    surface: Annotated[tuple[str, ...], Field(min_length=1), OneOrSeveral] = ("plate",)
    units: Annotated[Literal["mm", "cm", "m", "in", "ft"], AnyCase()] = "mm"
    thickness_mm: dict[str, Annotated[float, Between(1, 500, "mm")]] = Field(default_factory=dict)
    supports: dict[str, str] = Field(default_factory=dict)
    framing: Annotated[Literal["transverse", "longitudinal"], AnyCase()] | None = None
    frame_spacing_mm: Annotated[float, Between(100, 20_000, "mm")] | None = None
    frame_span_mm: Annotated[float, Between(100, 100_000, "mm")] | None = None
    origin_mm: Vector | None = None
    along: Vector | None = None
    inboard: Vector | None = None
    merge_mm: Annotated[float, Between(0, 20, "mm")] | None = None
    mirror: bool = True
    mesh_mm: Annotated[float, Between(2, 1000, "mm")] | None = None
    refine: bool = True
    stringers: Annotated[tuple[str, ...], OneOrSeveral] | None = None
    web_frames: Annotated[tuple[str, ...], OneOrSeveral] | None = None

    @field_validator("along", "inboard", mode="before")
    @classmethod
    def _axis_by_name(cls, direction: Any) -> Any:
        if not isinstance(direction, str):
            return direction
        if not (match := re.fullmatch(r"([+-]?)([xyz])", direction.strip().lower())):
            raise ValueError('must be an axis of the file, as "x" or "-y", or a vector, as [1, 0.2, 0]')
        return tuple(float(f"{match[1]}1") if axis == match[2] else 0.0 for axis in "xyz")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for key in ("along", "inboard"):
            if (direction := getattr(self, key)) and math.hypot(*direction) < 1e-9:
                raise refuse(key, "must not be zero")
        if self.mesh_mm and not self.refine:
            raise refuse("mesh_mm", "has no effect with refine = false; leave one of them out")
        for name in self.supports:
            if not re.fullmatch(r"[1-6]+", self.constrained_dofs(name)):
                allowed = f'{", ".join(_SUPPORTS).lower()}, or degrees of freedom 1 to 6, as "13"'
                raise refuse(f"supports.{name}", f"must be one of {allowed}")
        return self

    def summary(self) -> str:
        """For a result, where the defaults have been filled in."""
        origin = ", ".join(f"{each:g}" for each in self.origin_mm or ())
        fitted = f", refined to {self.mesh_mm:.3g} mm shells under the patch" if self.mesh_mm else ""
        return (
            f"from {self.file}{fitted}.\nIts frames are {self.framing}, {self.frame_spacing_mm:g} mm apart "
            f"and {self.frame_span_mm:g} mm long. Positions are measured from ({origin}) mm"
        )

    def constrained_dofs(self, name: str) -> str:
        """The degrees of freedom, as digits, that `supports` constrains on this node set."""
        kind = self.supports[name].strip().upper()
        return _SUPPORTS.get(kind, kind)


class OwnCase(InputFile):
    """An imported mesh and its ice load. Without `steel`, the file's materials are used."""

    ship: Ship | None = None
    steel: Steel | None = None
    model: ImportedModelOptions
    load: Load = Load()
    limits: Limits = Limits()
    rules: RuleOptions = RuleOptions()
    imperfection: Imperfection | None = None
    direct: DirectOptions | None = None
    ice: Ice | None = None
    gauges: Gauges | None = None
    output: Output | None = None

    @model_validator(mode="before")
    @classmethod
    def _nothing_to_generate(cls, data: Any) -> Any:
        if imports_mesh(data):
            if "grillage" in data:
                raise refuse("grillage", "cannot stand beside model.file; give the structure in one of them")
            for key in {"flange_offset"} & set(data["model"]):
                raise refuse(f"model.{key}", "has no effect on the mesh of model.file; leave it out")
        return data

    @model_validator(mode="after")
    def _imperfection_fits(self) -> Self:
        if self.imperfection and self.imperfection.shape != "mode":
            raise refuse(
                "imperfection.shape", 'must be "mode" with model.file, as tolerances need a [grillage]'
            )
        return self

    @model_validator(mode="after")
    def _patch_is_placed(self) -> Self:
        if self.load.seeks_weakest:
            raise refuse("load.at_mm", "is sought on a [grillage]; with model.file, give [x, y]")
        return self

    @property
    def path(self) -> Path:
        """The mesh file. A relative name starts from the case file's folder."""
        return Path(self.source).parent / self.model.file.replace("\\", "/")


def read_any_case(case: CaseLike | OwnCase, changes: Mapping[str, Any] | None = None) -> Case | OwnCase:
    """A validated case from a TOML file, a dictionary of the same shape, or another case.

    `changes` replaces values by dotted key, as in `{"grillage.plate_mm": 22}`; `None` removes a key.
    A case that names `[model] file` becomes an `OwnCase`.
    """
    if isinstance(case, Case | OwnCase) and not changes:
        return case
    data, source = case_data(case, changes)
    return validate(OwnCase, data, source) if imports_mesh(data) else validate(Case, data, source)


def read_side(case: CaseLike | OwnCase, changes: Mapping[str, Any] | None = None) -> Case | OwnCase:
    """The case as a shell analysis takes it: a `[ship]` without a class is left out, as it sets no rule."""
    found = read_any_case(case, changes)
    return read_any_case(found, {"ship": None}) if found.ship and not found.ship.has_class else found
