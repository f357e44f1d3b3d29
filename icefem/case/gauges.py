"""The `[[gauges]]` tables: named points at which a run reads displacement, strain and stress."""

import math
import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from icefem.case.fields import Between, Coordinate, InputTable

_MAX_GAUGES = 500
_AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}

Component = Annotated[float, Between(-1e6, 1e6)]


class Gauge(InputTable):
    """`at_mm` and `direction` are in the axes of `load.at_mm`, with z inboard from the plate's mid-plane."""

    name: Annotated[str, Field(max_length=60)]
    at_mm: tuple[Coordinate, Coordinate, Coordinate]
    direction: tuple[Component, Component, Component] | None = None
    shear: bool = False

    @field_validator("name")
    @classmethod
    def _fit_for_a_heading(cls, name: str) -> str:
        if not name.strip() or re.search(r"[\x00-\x1f\x7f-\x9f]", name):
            raise ValueError("must be a name on one line")
        return name.strip()

    @field_validator("direction", mode="before")
    @classmethod
    def _axis_by_name(cls, direction: object) -> object:
        if isinstance(direction, str) and not (direction := _AXES.get(direction.strip().lower())):
            raise ValueError('must be "x", "y" or "z", or a vector, as [0, 1, 1]')
        return direction

    @field_validator("direction")
    @classmethod
    def _not_zero(cls, direction: tuple[float, ...] | None) -> tuple[float, ...] | None:
        if direction and math.hypot(*direction) < 1e-9:
            raise ValueError("must not be zero")
        return direction


def _named_once(gauges: tuple[Gauge, ...]) -> tuple[Gauge, ...]:
    names = [gauge.name.casefold() for gauge in gauges]
    for number, name in enumerate(names):
        if name in names[:number]:
            raise ValueError(f'two are named "{gauges[number].name}"; give each a name of its own')
    return gauges


Gauges = Annotated[
    tuple[Gauge, ...],
    Field(max_length=_MAX_GAUGES),
    BeforeValidator(lambda typed: [typed] if isinstance(typed, dict) else typed),
    AfterValidator(_named_once),
]
