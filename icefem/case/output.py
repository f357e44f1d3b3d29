"""The `[output]` table: the steps of a run whose fields are kept."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from icefem.case.fields import FIRST, SECOND, AnyCase, Between, InputTable, OneOrMore, first_if

Steps = Annotated[tuple[Annotated[int, Between(-100_000, 100_000)], ...], Field(min_length=1), OneOrMore]


class Output(InputTable):
    steps: Annotated[Annotated[Literal["all"], AnyCase(), FIRST] | Annotated[Steps, SECOND], first_if(str)]

    @field_validator("steps", mode="before")
    @classmethod
    def _all_or_numbers(cls, typed: object) -> object:
        if isinstance(typed, str) and typed.strip().lower() != "all":
            raise ValueError('must be "all", or the numbers of steps, as [5, 10, -1]')
        return typed
