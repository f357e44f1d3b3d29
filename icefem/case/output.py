"""The `[output]` table: the steps of a run whose fields are kept."""

from typing import Annotated, Literal

from pydantic import Field

from icefem.case.fields import FIRST, SECOND, AnyCase, Between, InputTable, OneOrMore, first_if

Steps = Annotated[tuple[Annotated[int, Between(-100_000, 100_000)], ...], Field(min_length=1), OneOrMore]


class Output(InputTable):
    steps: Annotated[Annotated[Literal["all"], AnyCase(), FIRST] | Annotated[Steps, SECOND], first_if(str)]
