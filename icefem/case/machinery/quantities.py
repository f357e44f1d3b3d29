"""The kinds of number and word that the machinery's tables share."""

import re
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from icefem.case.fields import Between, InputTable, OneOrMore, refuse

MAX_ENTRIES = 100

Strength = Annotated[float, Between(50, 2500, "MPa")]
Stress = Annotated[float, Between(0.1, 5000, "MPa")]
Safety = Annotated[float, Between(0.01, 1000)]
Force = Annotated[float, Between(1, 50_000, "kN")]
Torque = Annotated[float, Between(0.01, 30_000, "kNm")]
Amplitude = Annotated[float, Between(0, 30_000, "kNm")]
Power = Annotated[float, Between(20, 1e5, "kW")]
Speed = Annotated[float, Between(20, 2000, "rpm")]
Share = Annotated[float, Between(0.01, 0.999)]
GearRatio = Annotated[float, Between(0.005, 200)]
Metres = Annotated[float, Between(0.02, 15, "m")]
Millimetres = Annotated[float, Between(2, 5000, "mm")]
Bore = Annotated[float, Between(0, 2000, "mm", min_magnitude=2)]
Count = Annotated[int, Between(1, 100)]
Few = Field(max_length=MAX_ENTRIES)
Frequencies = Annotated[
    tuple[Annotated[float, Between(0.1, 10_000, "Hz")], ...], Field(min_length=1, max_length=100), OneOrMore
]
Name = Annotated[str, Field(min_length=1, max_length=80), AfterValidator(lambda name: " ".join(name.split()))]


def words(**synonyms: str) -> BeforeValidator:
    """For a `Literal` of hyphenated lower-case words, which may be typed with spaces or underscores."""

    def spelt(typed: Any) -> Any:
        if not isinstance(typed, str):
            return typed
        word = re.sub(r"[\s_\u2010-\u2015-]+", "-", typed.strip().lower())
        return synonyms.get(word.replace("-", "_"), word)

    return BeforeValidator(spelt)


Alloy = Annotated[
    Literal["bronze", "steel"], words(brass="bronze", stainless="steel", stainless_steel="steel")
]


class Metal(InputTable):
    yield_mpa: Strength | None = None
    tensile_mpa: Strength | None = None

    @model_validator(mode="after")
    def _tensile_above_yield(self) -> Self:
        if self.yield_mpa and self.tensile_mpa and self.tensile_mpa < self.yield_mpa:
            raise refuse("tensile_mpa", f"must be at least yield_mpa, {self.yield_mpa:g}")
        return self


def refuse_twins(key: str, names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise refuse(f"{key}.name", f'two are called "{name}"; give each a name of its own')
        seen.add(name)
