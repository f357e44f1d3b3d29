"""The `[model]` and `[limits]` tables: mesh and solver options, and the allowable permanent set."""

import re
from typing import Annotated

from pydantic import field_validator

from icefem.case.fields import Between, InputTable


class SolverOptions(InputTable):
    large_deflection: bool = True
    symmetry: bool = True
    shortcuts: bool = True
    check_imperfection: bool = True


class ModelOptions(SolverOptions):
    mesh_mm: Annotated[float, Between(2, 1000, "mm")] | None = None
    local_refinement: bool = True
    flange_offset: bool = True
    check_pull_in: bool | None = None

    def summary(self) -> str:
        """For a result, where the defaults have been filled in."""
        return f"{self.mesh_mm:.3g} mm elements"


class Limits(InputTable):
    permanent_set: str = "s/12"

    @field_validator("permanent_set", mode="before")
    @classmethod
    def _fraction_or_length(cls, typed: object) -> str:
        text = re.sub(r"\s", "", str(typed).lower()).replace(",", ".")
        if (match := re.fullmatch(r"[sl]/(\d+(?:\.\d+)?)", text)) and 2 <= float(match[1]) <= 10_000:
            return text
        if (match := re.fullmatch(r"(\d+(?:\.\d+)?)mm", text)) and 0.1 <= float(match[1]) <= 1000:
            return f"{match[1]} mm"
        raise ValueError(
            'must be a fraction of the frame spacing or span, as "s/12" or "l/100" (1/2 to 1/10000), '
            'or a length, as "25 mm" (0.1 to 1000)'
        )

    def set_mm(self, spacing_mm: float, span_mm: float) -> float:
        """The allowable permanent set in mm for frames of this spacing and span."""
        if self.permanent_set.endswith("mm"):
            return float(self.permanent_set[:-3])
        return (spacing_mm if self.permanent_set[0] == "s" else span_mm) / float(self.permanent_set[2:])
