"""The `[size]` table: what `icefem size` may choose from."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator

from icefem.case.fields import AnyCase, Between, InputTable, OneOrMore
from icefem.case.side.fittings import Spacing, Thickness
from icefem.case.side.section import Section
from icefem.errors import InputError

KINDS = ("T", "L", "FB", "HP")


def _section_or_kind(typed: Any) -> str:
    if (word := str(typed).strip().upper()) in KINDS:
        return word
    try:
        return str(Section.parse(str(typed)))
    except InputError as error:
        raise ValueError(f"{error}; or name a standard list: {', '.join(KINDS)}") from None


_Listed = Field(min_length=1, max_length=20_000)
_Entry = Annotated[str, PlainValidator(_section_or_kind, json_schema_input_type=str)]
Sections = Annotated[tuple[_Entry, ...], _Listed, OneOrMore]
Plates = Annotated[tuple[Thickness, ...], _Listed, OneOrMore]
Spacings = Annotated[tuple[Spacing, ...], _Listed, OneOrMore]
PartName = Annotated[Literal["plate", "frames", "intermediate_frames", "stringers", "web_frames"], AnyCase()]


class SizingOptions(InputTable):
    plates_mm: Plates | None = None
    frames: Sections | None = None
    intermediate_frames: Sections | None = None
    stringers: Sections | None = None
    web_frames: Sections | None = None
    spacings_mm: Spacings | None = None
    keep: Annotated[tuple[PartName, ...], OneOrMore] = ()
    target_kn: Annotated[float, Between(10, 100_000, "kN")] | None = None
    waive_frame_strength: bool = False
    max_runs: Annotated[int, Between(1, 1000)] = 40
