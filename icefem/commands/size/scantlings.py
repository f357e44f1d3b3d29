"""One choice of plates, sections and frame spacing."""

import re
from dataclasses import dataclass, replace
from typing import Any

from icefem.case.model import Case
from icefem.case.reading import read_case
from icefem.case.side.grillage import Grillage
from icefem.case.side.section import Section
from icefem.structure.labels import PLATE
from icefem.structure.mass import densities, scantlings

PRIMARY_MEMBERS = ("stringers", "web_frames")

# A plate's thickness in mm, or a member's section.
Size = Any


@dataclass(frozen=True)
class Scantlings:
    """Each of the `parts` is a table that gives a size: "plate", "strakes[1]", "web_frames.at_mm[2]".

    `spacing` is 0 where the frames are listed one by one.
    """

    spacing: float
    parts: tuple[str, ...]
    sizes: tuple[Size, ...]

    @classmethod
    def of(cls, case: Case) -> "Scantlings":
        used = densities(case.grillage)
        given = {part: size for part, size in scantlings(case.grillage).items() if part in used}
        return cls(given_spacing(case.grillage), tuple(given), tuple(given.values()))

    def __getitem__(self, part: str) -> Size:
        return self.sizes[self.parts.index(part)]

    def by_part(self) -> dict[str, Size]:
        return dict(zip(self.parts, self.sizes, strict=True))

    def having(self, part: str, size: Size) -> "Scantlings":
        index = self.parts.index(part)
        return replace(self, sizes=(*self.sizes[:index], size, *self.sizes[index + 1 :]))

    def by_key(self) -> dict[str, float | str]:
        """The values by their dotted keys in a case file."""
        keys: dict[str, float | str] = {"grillage.frames.spacing_mm": self.spacing} if self.spacing else {}
        for part, size in self.by_part().items():
            if isinstance(size, Section):
                keys[f"grillage.{part}.section"] = str(size)
            else:
                keys["grillage.plate_mm" if part == PLATE else f"grillage.{part}.plate_mm"] = size
        return keys

    def put_into(self, case: Case) -> Case:
        return read_case(case, self.by_key())


def given_spacing(grillage: Grillage) -> float:
    return grillage.frames.spacing_mm or 0.0


def kind(part: str) -> str:
    """ "plate", or the kind of member."""
    return PLATE if part.startswith("strakes") else re.split(r"[.\[]", part)[0]


def part_words(part: str) -> str:
    return part.replace("_", " ") if part == kind(part) else part


def size_name(size: Size) -> str:
    return str(size) if isinstance(size, Section) else f"{size:g} mm"
