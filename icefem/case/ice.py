"""The `[ice]` table: the ice that a bow collides with."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from icefem.case.fields import Between, InputTable, OneOrMore

# icefem's own round figures in MPa, not a rule's: crushing pressure on 1 m², and flexural strength.
STRENGTHS_MPA = {"first-year": (2.0, 0.7), "multi-year": (4.0, 1.2)}
MAX_THICKNESS_M = 15

Thickness = Annotated[float, Between(0.05, MAX_THICKNESS_M, "m")]
FloeSize = Annotated[float, Between(2, 100_000, "m")]
_THICKNESSES_M = (0.3, 0.5, 0.7, 1.0, 1.2, 1.5, 2.0, 2.5, 3.0)


class Ice(InputTable):
    type: Literal["first-year", "multi-year"] = "first-year"
    crushing_mpa: Annotated[float, Between(0.2, 20, "MPa")] | None = None
    flexural_mpa: Annotated[float, Between(0.05, 5, "MPa")] | None = None
    thickness_m: Annotated[tuple[Thickness, ...], Field(min_length=1, max_length=200), OneOrMore] = (
        _THICKNESSES_M
    )
    floe_m: Annotated[tuple[FloeSize, ...], Field(max_length=10), OneOrMore] = ()
    wedge_angle_deg: Annotated[float, Between(30, 175, "degrees")] = 150
    specific_gravity: Annotated[float, Between(0.6, 1)] = 0.9

    @field_validator("type", mode="before")
    @classmethod
    def _any_spelling(cls, typed: Any) -> Any:
        if not isinstance(typed, str):
            return typed
        letters = "".join(filter(str.isalpha, typed.lower())).removesuffix("ice")
        names = {"firstyear": "first-year", "fy": "first-year", "multiyear": "multi-year", "my": "multi-year"}
        return names.get(letters, typed)

    @property
    def strengths_mpa(self) -> tuple[float, float]:
        """For crushing and for bending: as given, or else those of the `type`."""
        crushing, flexural = STRENGTHS_MPA[self.type]
        return self.crushing_mpa or crushing, self.flexural_mpa or flexural
