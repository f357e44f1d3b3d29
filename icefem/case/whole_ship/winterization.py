"""The `[winterization]` table: the notation, its temperature, and the exposed components."""

import math
import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from icefem.case.fields import Between, InputTable, OneOrMore, refuse
from icefem.case.rule_options import Name, PlateThickness, Temperature
from icefem.case.side.members import grade_alone
from icefem.case.steel import Steel
from icefem.case.whole_ship.tables import Hyphenated, MaterialClass

_NOTATION = re.compile(r"(H|M|E[123]|D)(?:\((-[1-8]?\d(?:\.\d+)?)(?:°?C)?\))?|(S)\(([ABC])\)|(IR)")
_FORMS = 'H(t), M(t), E1(t), E2(t), E3(t), D(t), S(A), S(B), S(C) or IR, as "H(-30) E2(-35) S(B)"'


def _parts(notation: str) -> dict[str, str]:
    """What each notation has in its brackets."""
    text = re.sub(r"WINTERI[SZ]ATION", " ", re.sub("[\u2010-\u2015\u2212]", "-", notation.upper()))
    text = re.sub(r"\s*\(([^()]*)\)", lambda found: f"({''.join(found[1].split())}) ", text)
    found = {}
    for word in re.findall(r"[^\s,;]+", text):
        if not (match := _NOTATION.fullmatch(word)):
            raise ValueError(f"must be one or more of {_FORMS}")
        if (letters := match[1] or match[3] or match[5]) in found:
            raise ValueError(f"has {letters} twice")
        found[letters] = match[2] or match[4] or ""
    if not found:
        raise ValueError(f"must be one or more of {_FORMS}")
    return found


class Component(InputTable):
    """An exposed part of the equipment, with its Charpy test as certified."""

    name: Name = ""
    kind: Annotated[Literal["plate", "pipe", "forging", "casting"], Hyphenated]
    material_class: MaterialClass
    thickness_mm: PlateThickness | None = None
    steel: Annotated[Steel, BeforeValidator(grade_alone)]
    welded: bool = True
    test_temperature_c: Annotated[float, Between(-200, 30, "degrees Celsius")] | None = None
    energy_j: Annotated[float, Between(1, 500, "J")] | None = None

    @model_validator(mode="after")
    def _has_its_thickness(self) -> Self:
        if self.kind in ("plate", "pipe") and self.thickness_mm is None:
            raise refuse("thickness_mm", f"is missing; the requirement of a {self.kind} depends on it")
        return self


class Winterization(InputTable):
    notation: Name
    mean_daily_low_c: Annotated[float, Between(-70, 10, "degrees Celsius")] | None = None
    temperature_c: Temperature | None = None
    ship_type: Annotated[
        Literal["tanker", "supply-vessel", "gas-carrier", "bulk-carrier", "container-ship", "other"],
        Hyphenated,
    ] = "other"
    components: Annotated[tuple[Component, ...], Field(max_length=1000), OneOrMore] = ()

    @field_validator("notation")
    @classmethod
    def _known(cls, notation: str) -> str:
        _parts(notation)
        return notation

    @model_validator(mode="after")
    def _has_a_temperature(self) -> Self:
        if self.mean_daily_low_c is not None and self.temperature_c is not None:
            raise refuse(
                "temperature_c", "give either this or mean_daily_low_c, which is 10 degrees above it"
            )
        for letters, given in self.parts.items():
            if letters not in ("S", "IR") and not given and self.design_temperature_c is None:
                raise refuse(
                    "notation", f"give {letters} its temperature, as {letters}(-30), or give mean_daily_low_c"
                )
        return self

    @property
    def parts(self) -> dict[str, str]:
        return _parts(self.notation)

    @property
    def design_temperature_c(self) -> float | None:
        """That of the area of operation, rounded down. KR 2024 Ch 4 103.5, 104.2."""
        exact = self.temperature_c if self.mean_daily_low_c is None else self.mean_daily_low_c - 10
        return None if exact is None else float(math.floor(exact))

    def temperature_of(self, letters: str) -> float:
        """The t of one notation."""
        if given := self.parts[letters]:
            return float(math.floor(float(given)))
        assert self.design_temperature_c is not None
        return self.design_temperature_c
